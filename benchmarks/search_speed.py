"""The speed of the search beside release 0.1.0 and beside structuralcodes, as ratios in one run.

    python benchmarks/search_speed.py
    python benchmarks/search_speed.py --only girder --only command --rounds 1

Release 0.1.0 is taken from the repository with `git archive`. Unless a row says "default", practice is "free", so that
a smaller space does not count as speed. "threads" takes wall-clock time and needs two idle cores; the other parts take
CPU time on one thread. It needs the `benchmark` extra and a system with `resource`. Exits with 1 if a target is missed.
"""

import argparse
import io
import os
import resource
import statistics
import subprocess
import sys
import tarfile
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import batches
import section_peers
from batches import Figure

ROOT, RELEASE = Path(__file__).parents[1], "7065c84"
FREE = 'practice = "free"'
TIMER = """
import sys, time, optimizer
clock = getattr(time, sys.argv[1])
for call in sys.argv[2:]:
    start = clock()
    eval(call)
    print(clock() - start)
"""
WARM_UP = "optimizer.run('odensberg-2011', jobs=2)"


class Bench:
    """Each version runs in processes of its own, with its bytecode and its solver compiled beforehand."""

    def __init__(self, folder: Path, rounds: int) -> None:
        self.folder, self.rounds, self.old = folder, rounds, folder / "release"
        archive = subprocess.run(["git", "archive", RELEASE], cwd=ROOT, check=True, capture_output=True)
        with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
            files.extractall(self.old, filter="data")
        self._solve = section_peers.structuralcodes()
        self.solve()

    def solve(self) -> float:
        """The seconds of one structuralcodes solve."""
        start = time.process_time()
        for area in range(100, 2100, 100):
            self._solve(area)
        return (time.process_time() - start) / 20

    def python(self, version: Path, *arguments: str) -> str:
        settings = {"PYTHONPATH": str(version), "PYTHONDONTWRITEBYTECODE": ""}
        command = [sys.executable, *arguments]
        return subprocess.check_output(command, cwd=self.folder, env=os.environ | settings, text=True)

    def seconds(self, version: Path, *calls: str, clock: str = "process_time") -> list[float]:
        """The median for each of these calls, in one warm process."""
        times = self.python(version, "-c", TIMER, clock, WARM_UP, *calls * self.rounds).split()[1:]
        return [statistics.median(map(float, times[k :: len(calls)])) for k in range(len(calls))]

    def set_free(self, name: str) -> Path:
        text = (ROOT / "scenarios" / f"{name}.toml").read_text("utf-8")
        text = (
            text.replace("\n[search]", f"\n[search]\n{FREE}")
            if "\n[search]" in text
            else f"{text}[search]\n{FREE}"
        )
        (path := self.folder / f"{name}-free.toml").write_text(text, "utf-8")
        return path

    def further_member(self, version: Path, members: int, copies: int) -> float:
        """What each member adds to a batch of two. With no `copies` of its own products, it has all shipped ones."""
        calls = []
        for count in (2, 2, 2 + members):
            folder = Path(tempfile.mkdtemp(dir=self.folder))
            table, base = batches.batch_of(folder, count, copies=copies), folder / "girder.toml"
            if version == ROOT:
                base.write_text(
                    base.read_text("utf-8").replace("search = {", f"search = {{ {FREE},"), "utf-8"
                )
            calls.append(f"optimizer.batch({str(table)!r}, out={str(folder / 'out')!r}, jobs=1)")
        _, few, more = self.seconds(version, *calls)
        return (more - few) / members


def run(scenario: Path | str, jobs: int = 1) -> str:
    return f"optimizer.run({str(scenario)!r}, jobs={jobs})"


def girder(bench: Bench) -> Iterator[Figure]:
    """The first call of each version reads the catalogs, and is not counted."""
    _, old = bench.seconds(bench.old, run("floor-girder"), run("floor-girder"))
    _, free, default = bench.seconds(
        ROOT, *map(run, ("floor-girder", bench.set_free("floor-girder"), "floor-girder"))
    )
    yield Figure(f"floor-girder, times faster ({old:.2f} s to {free:.2f} s)", old / free, 8, is_least=True)
    yield Figure(f"the same by default ({default:.2f} s)", old / default, 8, is_least=True)


def few_products(bench: Bench) -> Iterator[Figure]:
    old, new = (bench.further_member(version, 10, 1) for version in (bench.old, ROOT))
    yield Figure(
        f"a member of 12 products, times faster ({old:.2f} s to {new:.2f} s)", old / new, 8, is_least=True
    )


def all_catalogs(bench: Bench) -> Iterator[Figure]:
    new = bench.further_member(ROOT, 2, 0)
    yield Figure(f"a member over all catalogs, in solves ({new:.2f} s)", new / bench.solve(), 12)


def bridge(bench: Bench) -> Iterator[Figure]:
    (new,) = bench.seconds(ROOT, run(bench.set_free("three-span-lm1")))
    yield Figure(f"three-span-lm1, in solves ({new:.1f} s)", new / bench.solve(), 150)


def threads(bench: Bench) -> Iterator[Figure]:
    scenario = bench.set_free("three-span-lm1")
    one, two = bench.seconds(ROOT, run(scenario), run(scenario, 2), clock="perf_counter")
    yield Figure("three-span-lm1, speed of two threads over one", one / two, 1.3, is_least=True)


def command(bench: Bench) -> Iterator[Figure]:
    def cpu(*arguments: str) -> float:
        before = resource.getrusage(resource.RUSAGE_CHILDREN)
        bench.python(ROOT, *arguments)
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
        return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime

    whole = "-m", "optimizer", "run", str(bench.set_free("floor-girder")), "--out", "results"
    pairs = [(cpu(*whole), cpu("-c", "import pandas")) for _ in range(1 + bench.rounds)][1:]
    ratio = statistics.median(ours / peer for ours, peer in pairs)
    yield Figure(f"frpopt run, over import pandas ({pairs[-1][0]:.1f} s)", ratio, 7)
    peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / (1e9 if sys.platform == "darwin" else 1e6)
    yield Figure("GB of the largest process so far", peak, 1)


PARTS = {part.__name__: part for part in (girder, few_products, all_catalogs, bridge, threads, command)}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--only", action="append", choices=PARTS, help="run this part alone; may be repeated")
    parser.add_argument("--rounds", type=int, default=3)
    options, all_met = parser.parse_args(), True
    with tempfile.TemporaryDirectory() as name:
        bench = Bench(Path(name), options.rounds)
        for part in options.only or PARTS:
            for title, value, target, is_least in PARTS[part](bench):
                met = value >= target if is_least else value <= target
                all_met &= met
                bound = f"at {'least' if is_least else 'most'} {target}"
                print(f"{title:64}{value:8.2f}   {bound:14}{'yes' if met else 'NO'}", flush=True)
    return 0 if all_met else 1


if __name__ == "__main__":
    sys.exit(main())
