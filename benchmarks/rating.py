"""A bridge's whole rating table beside an assessment under HL-93 alone, in one process and in CPU time.

    python benchmarks/rating.py

Both assess one girder of the shipped posted-t-beam, a simple span. Exits with 1 if the target is missed.
"""

import os
import sys
import time
import tomllib
from collections.abc import Mapping
from typing import Any

# Before numpy loads: idle BLAS threads spin, and would be charged to whoever is being timed.
os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")

import optimizer
from optimizer.inputs.scenario.reader import locate

MOST_RATIO, ROUNDS = 3.0, 9


def seconds(keys: Mapping[str, Any]) -> float:
    started = time.process_time()
    optimizer.assess(keys)
    return time.process_time() - started


def main() -> int:
    rated = tomllib.loads(locate("posted-t-beam").read_text("utf-8"))
    rated["deck"]["rated"] = "interior"
    alone = {name: value for name, value in rated.items() if name != "rating"}
    alone["loads"] = [*rated["loads"], {"kind": "traffic", "vehicle": "hl-93"}]
    jobs = {"HL-93 alone": alone}
    jobs |= {
        f"eleven loads, target {t}": rated | {"rating": {"target": t}} for t in ("inventory", "emergency")
    }
    rounds = [[seconds(keys) for keys in jobs.values()] for _ in range(ROUNDS)]
    least = [min(times) for times in zip(*rounds, strict=True)]
    for name, time_taken in zip(jobs, least, strict=True):
        print(f"{name:32} {1e3 * time_taken:6.0f} ms  {time_taken / least[0]:4.1f} times")
    print(f"Target: at most {MOST_RATIO:g} times.")
    return int(max(least) > MOST_RATIO * least[0])


if __name__ == "__main__":
    sys.exit(main())
