"""Whole commands beside `import pandas`, in one run: their time, and the default run's memory.

    python benchmarks/start_up.py [SCENARIO]

Exits with 1 if a target is missed. It needs psutil, which comes with the `benchmark` extra.
"""

import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import psutil
from batches import batch_of

ROUNDS = 3


def measure(*arguments: str) -> tuple[float, float]:
    """Seconds on the clock, and the greatest resident memory in MB."""
    start, peak = time.perf_counter(), 0
    process = psutil.Popen([sys.executable, *arguments], stdout=subprocess.DEVNULL)
    while process.poll() is None:
        try:
            peak = max(peak, process.memory_info().rss)
        except psutil.Error:
            break
        time.sleep(0.005)
    if process.wait():
        raise SystemExit(f"{' '.join(arguments)} failed")
    return time.perf_counter() - start, peak / 1e6


def main() -> int:
    with tempfile.TemporaryDirectory() as folder:

        def run(*scenario: str) -> tuple[str, ...]:
            return "-m", "optimizer", "run", *scenario, "--out", folder

        passive = Path(folder, "passive.toml")
        shipped = Path(__file__).parents[1] / "scenarios" / "floor-girder.toml"
        passive.write_text(
            shipped.read_text("utf-8").replace("[search]", '[search]\nprestress = "0 %"'), "utf-8"
        )
        girder = batch_of(Path(folder), 1).with_name("girder.toml")
        rows = {  # the command, and its targets as a ratio and in MB
            "import pandas": (("-c", "import pandas"), None, None),
            "run, a girder and 12 products": (run(*sys.argv[1:2] or [str(girder)]), 10, None),
            "run, all catalogs": (run(), None, 500),
            "the same without prestress": (run(str(passive)), None, None),
            "run double-tee": (run("double-tee"), None, 1000),
        }
        measure(*run())  # compiles the kernel, if it is not cached yet
        rounds = [{name: measure(*row[0]) for name, row in rows.items()} for _ in range(ROUNDS)]
    met = True
    print(f"{'':32}{'seconds':>8}{'ratio':>8}{'MB':>6}")
    for name, (_, most, most_memory) in rows.items():
        seconds = statistics.median(each[name][0] for each in rounds)
        ratio = statistics.median(each[name][0] / each["import pandas"][0] for each in rounds)
        memory = max(each[name][1] for each in rounds)
        within = ratio <= (most or ratio) and memory <= (most_memory or memory)
        target = f"at most {most} times" if most else f"under {most_memory} MB" if most_memory else ""
        print(f"{name:32}{seconds:8.2f}{ratio:8.1f}{memory:6.0f}  {target}{'' if within else ': MISSED'}")
        met &= within
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
