"""Failure moments per CPU second: the section kernel beside other programs, in one run on one core.

    python benchmarks/kernel.py

The peers come with the `benchmark` extra. Exits with 1 if a moment disagrees or the target is missed.
"""

import argparse
import os
import statistics
import sys
import time
from collections.abc import Callable

# Before numpy loads: idle BLAS threads spin, and would be charged to whoever is being timed.
os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")

import numpy as np
import section_peers as job

from optimizer.mechanics.laws import Layer, Trapezoid, parabola_rectangle
from optimizer.mechanics.section import at_failure

TARGET = 350  # times the scipy loop, with AVX2
AGREEMENT = 1e-3
ROUNDS = 7
CONCRETE = parabola_rectangle(job.STRENGTH, job.PEAK_STRAIN, job.CRUSHING_STRAIN)

Solver = Callable[[np.ndarray], np.ndarray]


def kernel(areas: np.ndarray) -> np.ndarray:
    outline = [
        Trapezoid(0.0, job.FLANGE_THICKNESS, job.FLANGE_WIDTH, job.FLANGE_WIDTH),
        Trapezoid(job.FLANGE_THICKNESS, job.HEIGHT, job.WEB_WIDTH, job.WEB_WIDTH),
    ]
    layers = [
        Layer(job.BAR_AREA, job.BAR_DEPTH, job.STEEL_MODULUS, job.YIELD_STRESS),
        Layer(areas, job.HEIGHT, job.FRP_MODULUS, compression=False, strain_limit=job.FRP_LIMIT),
    ]
    return at_failure(outline, CONCRETE, layers).moment


def one_by_one(peer: job.Peer) -> Solver:
    return lambda areas: np.array([peer(area) for area in areas.tolist()])


def shuffled_areas(count: int) -> np.ndarray:
    """In order, neighbours would converge together and flatter the kernel."""
    return np.random.default_rng(0).permutation(np.linspace(job.LEAST_AREA, job.GREATEST_AREA, count))


def rate(solver: Solver, areas: np.ndarray, seconds: float) -> float:
    solved, start = 0, time.process_time()
    while (elapsed := time.process_time() - start) < seconds:
        solved += len(solver(areas))
    return solved / elapsed


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--seconds", type=float, default=1.5, help="CPU seconds for each row")
    seconds = parser.parse_args().seconds
    if seconds <= 0:
        parser.error("--seconds must be positive")

    rows = {f"kernel, blocks of {size}": (kernel, shuffled_areas(size)) for size in (4096, 256, 1)}
    main_row = next(iter(rows))
    for name, build in job.PEERS.items():
        try:
            rows[name] = one_by_one(build()), shuffled_areas(16)
        except (ImportError, OSError, RuntimeError) as error:
            print(f"{name} is left out: {error}")
    sample = shuffled_areas(16)
    differences = {name: abs(solver(sample) / kernel(sample) - 1).max() for name, (solver, _) in rows.items()}
    # The rows take turns, so that a busy spell on the machine slows them alike.
    rounds = [{name: rate(*row, seconds / ROUNDS) for name, row in rows.items()} for _ in range(ROUNDS)]
    ratios = {name: statistics.median(each[main_row] / each[name] for each in rounds) for name in rows}

    print(f"{'':24}{'solves/s':>12}{'first row is':>15}{'moments differ':>17}")
    for name in rows:
        speed = statistics.median(each[name] for each in rounds)
        print(f"{name:24}{speed:12,.0f}{ratios[name]:13,.0f} x{differences[name]:17.4%}")
    agree, fast = all(value <= AGREEMENT for value in differences.values()), ratios["scipy loop"] >= TARGET
    print(f"Moments within {AGREEMENT:.1%}: {'yes' if agree else 'NO'}.", end=" ")
    print(f"At least {TARGET} times the scipy loop: {'yes' if fast else 'NO'}.")
    return 0 if agree and fast else 1


if __name__ == "__main__":
    sys.exit(main())
