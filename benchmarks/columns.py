"""A column over all shipped catalogs beside the floor girder, in CPU time of one run.

    python benchmarks/columns.py

Exits with 1 if a column takes longer than the girder.
"""

import statistics
import sys
import time
import tomllib

import optimizer
from optimizer.inputs.scenario import Source, locate

ROUNDS = 5


def seconds(scenario: Source) -> float:
    start = time.process_time()
    result = optimizer.run(scenario, jobs=1)
    assert result.status == "strengthened", result
    return time.process_time() - start


def main() -> int:
    square = tomllib.loads(locate("column").read_text("utf-8"))
    jobs: dict[str, Source] = {
        "floor girder": "floor-girder",
        "square column": square,
        "round column": square | {"section": {"shape": "circle", "diameter": "490 mm"}},
    }
    # The first round loads the kernel and reads the catalogs.
    rounds = [{name: seconds(job) for name, job in jobs.items()} for _ in range(ROUNDS + 1)][1:]
    times = {name: statistics.median(each[name] for each in rounds) for name in jobs}
    for name, taken in times.items():
        print(
            f"{name:14} {taken:6.2f} s  {taken / times['floor girder']:5.2f} of the girder's time (target 1)"
        )
    return int(max(times.values()) > times["floor girder"])


if __name__ == "__main__":
    sys.exit(main())
