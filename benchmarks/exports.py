"""One member read from an ETABS export of 200,000 rows, beside pandas.read_csv on the same file.

Run `python benchmarks/exports.py`. Times are CPU time. Exits with 1 if a target is missed.
"""

import csv
import sys
import tempfile
import time
import tracemalloc
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from optimizer.inputs.faults import Faults
from optimizer.inputs.forces.demands import read_demands
from optimizer.inputs.forces.exports import files
from optimizer.inputs.scenario import load
from optimizer.inputs.schema.demands import DemandKeys

STORIES, BEAMS, STATIONS = 20, 100, 25
LOADS = {"Dead": 15.0, "SDL": 6.0, "Live": 22.0, "1.2D+1.6L": 60.4}
HEADER = "Story,Beam,Unique Name,Output Case,Case Type,Station,P,V2,V3,T,M2,M3,Element,Elem Station,Location"
UNITS = ",,,,,m,kN,kN,kN,kN-m,kN-m,kN-m,,m,"
FORMS = {
    "commas": (",", "utf-8", csv.QUOTE_MINIMAL),
    "quoted text": (",", "utf-8", csv.QUOTE_NONNUMERIC),
    "tabs in UTF-16": ("\t", "utf-16", csv.QUOTE_MINIMAL),
}
MEMBER = load("floor-girder").member


def rows() -> Iterator[list[object]]:
    yield from (["TABLE:  Element Forces - Beams"], [*HEADER.split(",")], [*UNITS.split(",")])
    span, random = MEMBER.length / 1e3, np.random.default_rng(0)
    for number in range(STORIES * BEAMS):
        names = [f"Story{number // BEAMS + 1}", f"B{number % BEAMS + 1}", str(number + 1)]
        for case, w in LOADS.items():
            w *= 1 + number / 1e4
            P, V3, T, M2 = random.normal(size=4).round(4).tolist()
            for x in np.linspace(0, span, STATIONS).round(4).tolist():
                V2, M3 = round(w * (x - span / 2), 4), round(w * x * (span - x) / 2, 4)
                yield [*names, case, "LinStatic", x, P, V2, V3, T, M2, M3, f"{number + 1}-1", x, ""]


def read(path: Path, number: int = 1234, *, afresh: bool = True) -> None:
    """From the file's bytes to checked curves."""
    if afresh:
        files._parse.cache_clear()
    keys = DemandKeys.model_validate(
        {
            "file": path.name,
            "member": number + 1,
            "permanent": ["Dead", "SDL"],
            "variable": "Live",
            "uls": "1.2D+1.6L",
        }
    )
    faults = Faults("benchmark")
    demands = read_demands(keys, MEMBER, path.parent, faults)
    faults.raise_any()
    expected = 60.4 * (1 + number / 1e4) * MEMBER.length**2 / 8
    if abs(max(demands.uls.moment.upper) / expected - 1) > 1e-5:
        sys.exit("the wrong forces were read")


def seconds(job: Callable[[], object]) -> float:
    start = time.process_time()
    job()
    return time.process_time() - start


def measure(path: Path, separator: str, encoding: str) -> tuple[float, float, float, float]:
    """The best of five times for pandas, for us and for a further member; and our peak memory in MB."""
    jobs = (
        lambda: pd.read_csv(path, sep=separator, encoding=encoding, skiprows=[0, 2]),
        lambda: read(path),
        lambda: read(path, 77, afresh=False),
    )
    peer, ours, further = np.min([[seconds(job) for job in jobs] for _ in range(5)], axis=0)
    tracemalloc.start()
    read(path)
    peak = tracemalloc.get_traced_memory()[1] / 1e6
    tracemalloc.stop()
    return peer, ours, further, peak


def main() -> int:
    targets = []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "forces.csv"
        for form, (separator, encoding, quoting) in FORMS.items():
            with path.open("w", newline="", encoding=encoding) as file:
                csv.writer(file, delimiter=separator, quoting=quoting).writerows(rows())
            peer, ours, further, peak = measure(path, separator, encoding)
            print(
                f"{form}, {path.stat().st_size / 1e6:.0f} MB: pandas {pd.__version__} {peer * 1e3:.0f} ms, "
                f"ours {ours * 1e3:.0f} ms, a further member {further * 1e3:.0f} ms"
            )
            targets += [(f"{form}: time, as a multiple of pandas'", ours / peer, 3)]
            targets += [(f"{form}: memory allocated, MB", peak, 1000)]
    for label, value, limit in targets:
        print(f"{label}: {value:.3g} (at most {limit:g}) {'met' if value <= limit else 'MISSED'}")
    return 0 if all(value <= limit for _, value, limit in targets) else 1


if __name__ == "__main__":
    sys.exit(main())
