"""A whole run on a plain table of 200,000 rows of forces, beside the same run on a table of 111 rows.

Run `python benchmarks/force_table.py`. Times are CPU time. Exits with 1 if a target is missed.
"""

import json
import subprocess
import sys
import tempfile
import time
import tomllib
from pathlib import Path

import numpy as np
import psutil

SPAN, LOADS = 8.0, {"permanent": 20.0, "variable": 22.0, "uls": 59.2}
ROWS, SPIKE = 200_000, 1.02
"""One row of the factored moment is raised to this share of the greatest."""


def write(path: Path, rows: int, spike: float) -> None:
    x = np.linspace(0, SPAN, rows // len(LOADS) | 1)
    with path.open("w") as file:
        file.write("case,x [m],M [kNm],V [kN]\n")
        for case, w in LOADS.items():
            moment = w * x * (SPAN - x) / 2
            if spike and case == "uls":
                moment[len(x) * 4 // 9] = spike * moment.max()
            rows_of_case = zip(x, moment, w * (SPAN / 2 - x), strict=True)
            file.writelines(f"{case},{at:.5f},{M:.3f},{V:.3f}\n" for at, M, V in rows_of_case)


def run(path: str) -> None:
    """In a process of its own, so that the memory is this run's alone."""
    import optimizer
    from optimizer.inputs.scenario import locate

    keys = tomllib.loads(locate("floor-girder").read_text(encoding="utf-8"))
    del keys["loads"]
    keys["member"]["spans"] = [f"{SPAN} m"]
    result = optimizer.run(keys | {"demands": {"file": path}})
    result.save(Path(path).with_suffix(""))
    moment = result._findings.scenario.demands.uls.moment
    found = {"seconds": time.process_time(), "positions": len(moment.x), "peak": max(moment.upper) / 1e6}
    print(json.dumps(found | {"megabytes": peak_megabytes()}))


def peak_megabytes() -> float:
    if sys.platform == "win32":
        return psutil.Process().memory_info().peak_wset / 1e6
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)


def main() -> int:
    found = {}
    with tempfile.TemporaryDirectory() as folder:
        for rows, spike in ((111, 0.0), (ROWS, SPIKE)):
            write(path := Path(folder) / f"{rows}.csv", rows, spike)
            found[rows] = json.loads(subprocess.check_output([sys.executable, __file__, path]))
            print(f"{rows:,} rows:", ", ".join(f"{name} {value:.4g}" for name, value in found[rows].items()))
    large, greatest = found[ROWS], SPIKE * LOADS["uls"] * SPAN**2 / 8
    print(f"time, as a multiple of the small table's: {large['seconds'] / found[111]['seconds']:.2f}")
    targets = [
        ("memory, MB", large["megabytes"], 500),
        ("miss of a peak that stands in one row, kNm", abs(large["peak"] - greatest), 0.001),
    ]
    for label, value, limit in targets:
        print(f"{label}: {value:.3g} (at most {limit:g}) {'met' if value <= limit else 'MISSED'}")
    return 0 if all(value <= limit for _, value, limit in targets) else 1


if __name__ == "__main__":
    sys.exit(run(sys.argv[1]) if sys.argv[1:] else main())
