"""Traffic envelopes beside PyCBA's, and how their cost grows with the number of spans and of axles.

Run `python benchmarks/envelopes.py`. Times are CPU time on one thread. Exits with 1 if a target is missed.
"""

import os

os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1", MKL_NUM_THREADS="1")

import sys
import time
import tracemalloc
from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise
from typing import TypeVar

import numpy as np
import pycba

from optimizer.mechanics.beam import Beam
from optimizer.mechanics.traffic import Extremes, envelope
from optimizer.mechanics.vehicles import named
from optimizer.model.traffic import AxleTrain, Vehicle

SPANS = (12e3, 16e3, 12e3)
TRAIN = AxleTrain((90e3, 160e3, 160e3), (3600.0, 1300.0))
VEHICLE = Vehicle("three axles", (TRAIN,), share=0.75, dynamic=0.2)
STEP = 50.0
STATIONS_IN_A_SPAN = 101

Result = TypeVar("Result")


def ours(spans: tuple[float, ...], vehicle: Vehicle = VEHICLE) -> Extremes:
    beam = Beam(spans)
    x = np.concatenate([np.linspace(*span, STATIONS_IN_A_SPAN) for span in pairwise(beam.nodes)])
    side = np.tile([1] * (STATIONS_IN_A_SPAN - 1) + [-1], len(spans))
    return envelope(beam, vehicle, x, side, STEP).axles


def growth_with_axles(spans: tuple[float, ...]) -> float:
    """The time for 100 unlike axles, about 1.5 m apart, over that for 10."""
    random, times = np.random.default_rng(0), []
    for count in (10, 100):
        train = AxleTrain(
            tuple(random.uniform(60e3, 160e3, count)), tuple(random.uniform(1200, 1800, count - 1))
        )
        vehicle = replace(VEHICLE, trains=(train,))
        times.append(timed(lambda vehicle=vehicle: ours(spans, vehicle), 100 // count)[0])
    return times[1] / times[0]


def peer() -> tuple[float, float]:
    """PyCBA's greatest and least moment, in N mm."""
    axles = np.array(TRAIN.axles) * VEHICLE.share * (1 + VEHICLE.dynamic)
    spacings = np.array(TRAIN.spacings) / 1e3
    runs = []
    for direction in (1, -1):
        analysis = pycba.BeamAnalysis(np.array(SPANS) / 1e3, 1.0, [-1, 0] * (len(SPANS) + 1))
        analysis.npts = STATIONS_IN_A_SPAN - 1
        crossing = pycba.BridgeAnalysis(analysis, pycba.Vehicle(spacings[::direction], axles[::direction]))
        runs.append(crossing.run_vehicle(STEP / 1e3))
    return max(run.Mmax.max() for run in runs) * 1e3, min(run.Mmin.min() for run in runs) * 1e3


def timed(job: Callable[[], Result], repeats: int) -> tuple[float, Result]:
    """The best of three means. A mean, as the CPU clock ticks only every 16 ms on Windows."""
    times = []
    for _ in range(3):
        start = time.process_time()
        for _ in range(repeats):
            result = job()
        times.append((time.process_time() - start) / repeats)
    return min(times), result


def peak_megabytes(job: Callable[[], object]) -> float:
    tracemalloc.start()
    job()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def main() -> int:
    peer_time, (peer_max, peer_min) = timed(peer, 1)
    short_time, extremes = timed(lambda: ours(SPANS), 20)
    long_time, _ = timed(lambda: ours(SPANS * 10), 1)
    difference = max(abs(extremes.M_max.max() / peer_max - 1), abs(extremes.M_min.min() / peer_min - 1))

    print(f"PyCBA {pycba.__version__}, 3 spans: {peer_time * 1e3:.0f} ms")
    print(f"ours, 3 spans: {short_time * 1e3:.1f} ms; 30 spans: {long_time * 1e3:.0f} ms")
    for name in ("lm1", "hl-93"):
        vehicle = replace(named(name), share=VEHICLE.share)
        seconds, _ = timed(lambda vehicle=vehicle: ours(SPANS, vehicle), 3)
        print(f"ours, 3 spans under {name}: {seconds * 1e3:.0f} ms")
    targets = [
        ("difference in the extreme moments, %", difference * 100, 0.5),
        ("time, as a share of PyCBA's", short_time / peer_time, 0.01),
        ("time for ten times the spans, as a multiple", long_time / short_time, 100),
        ("time for ten times the axles, as a multiple", growth_with_axles(SPANS), 15),
        ("the same on 140 m, which hold nearly all of them", growth_with_axles((40e3, 60e3, 40e3)), 15),
        ("memory allocated for ten times the spans, MB", peak_megabytes(lambda: ours(SPANS * 10)), 500),
    ]
    for label, value, limit in targets:
        print(f"{label}: {value:.3g} (at most {limit:g}) {'met' if value <= limit else 'MISSED'}")
    return 0 if all(value <= limit for _, value, limit in targets) else 1


if __name__ == "__main__":
    sys.exit(main())
