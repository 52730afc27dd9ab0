"""The speed and memory of a batch, as ratios in one run.

    python benchmarks/batches.py
    python benchmarks/batches.py --only growth --only help

pandas and psutil come with the `benchmark` extra. "workers" and "help" take wall-clock time, so they need two
idle cores; the others take CPU time. Exits with 1 if a target is missed.
"""

import argparse
import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

# Before numpy loads: idle BLAS threads spin, and would be charged to whoever is being timed.
os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")

import psutil

import optimizer

ROUNDS = 3
GIRDER = """
code = "aci-440.2r-17"
exposure = "interior"
member = { spans = ["9 m"], add_self_weight = false }
concrete = { strength = "30 MPa" }
bars = [{ count = 4, diameter = "25 mm", depth = "690 mm", yield_strength = "460 MPa" }]
stirrups = { legs = 2, diameter = "8 mm", spacing = "225 mm", yield_strength = "280 MPa" }
loads = [{ kind = "permanent", uniform = "21 kN/m" }, { kind = "variable", uniform = "22 kN/m" }]
search = { techniques = ["laminate", "sheet", "nsm"] }
[section]
shape = "tee"
width = "300 mm"
height = "750 mm"
flange_width = "1500 mm"
flange_thickness = "150 mm"
cover = "35 mm"
"""
OWN_CATALOG = '[catalog]\nfiles = ["products.csv"]\n[costs]\nlabour = "112 %"\n'
PRODUCTS = [
    *(("laminate", width, 1.2, 165, 2800, 0.4 * width) for width in (50, 80, 100)),
    *(("laminate", width, 1.4, 170, 2700, 0.43 * width) for width in (60, 120)),
    ("laminate", 100, 1.4, 210, 2800, 68),
    ("nsm", 15, 2.5, 165, 2800, 16),
    ("nsm", 20, 1.4, 170, 2700, 13),
    *(("sheet", 300, thickness, 230, 3500, 80 * thickness) for thickness in (0.111, 0.167, 0.222, 0.333)),
]
"""Made up: kind, width, thickness, modulus, strength and price."""


class Figure(NamedTuple):
    title: str
    value: float
    target: float
    is_least: bool = False


def batch_of(folder: Path, members: int, *, copies: int = 1, distinct: int | None = None) -> Path:
    """Unlike girders, all short in flexure and shear. With no `copies` of the products: all shipped, itemised."""
    lines = [
        "manufacturer,product,fibre,kind,width [mm],thickness [mm],modulus [GPa],strength [MPa],price [EUR/m]"
    ]
    for copy in range(copies):
        for k, (kind, width, thickness, modulus, strength, price) in enumerate(PRODUCTS):
            figures = f"{width},{thickness},{modulus + copy},{strength},{price * (1 + copy / 200):.2f}"
            lines.append(f"Maker {k % 3},P{copy}-{k},carbon,{kind},{figures}")
    (folder / "products.csv").write_text("\n".join(lines), encoding="utf-8")
    (folder / "girder.toml").write_text(GIRDER + OWN_CATALOG * bool(copies), encoding="utf-8")
    chance = random.Random(0)
    kinds = [
        f"{chance.uniform(21, 23.5):.4f},{chance.choice((8.9, 9, 9.1, 9.2))}"
        for _ in range(distinct or members)
    ]
    rows = [f"G{k},girder,{kinds[k % len(kinds)]}" for k in range(members)]
    table = folder / "girders.csv"
    table.write_text(
        "\n".join(["name,base,loads.2.uniform [kN/m],member.spans.1 [m]", *rows]), encoding="utf-8"
    )
    return table


def seconds(table: Path, jobs: int = 1, clock: Callable[[], float] = time.process_time) -> float:
    """Of the whole batch: reading, designs, types, bills and the summary."""
    start = clock()
    result = optimizer.batch(table, out=table.parent / "out", jobs=jobs)
    elapsed = clock() - start
    assert all(row["status"] == "strengthened" for row in result.to_dict()["rows"])
    return elapsed


def workers(folder: Path, options: argparse.Namespace) -> Iterator[Figure]:
    seconds(batch_of(folder, options.members), 2)
    table = batch_of(folder, 10 * options.members)
    ratios = [
        seconds(table, 1, time.perf_counter) / seconds(table, 2, time.perf_counter) for _ in range(ROUNDS)
    ]
    yield Figure("speed of two started workers, over one", statistics.median(ratios), 1.7, is_least=True)


def growth(folder: Path, options: argparse.Namespace) -> Iterator[Figure]:
    def time_of(members: int, copies: int) -> float:
        return seconds(batch_of(folder, members, copies=copies))

    count = options.members
    for title, members, copies, target in (("members", 10 * count, 1, 11), ("products", count, 10, 15)):
        ratios = [time_of(members, copies) / time_of(count, 1) for _ in range(ROUNDS)]
        yield Figure(f"time of ten times the {title}", statistics.median(ratios), target)


def memory(folder: Path, options: argparse.Namespace) -> Iterator[Figure]:
    command = [
        sys.executable,
        "-m",
        "optimizer",
        "batch",
        batch_of(folder, options.many, distinct=options.distinct),
        "--out",
        folder / "many",
    ]
    peak = 0
    with psutil.Popen(command, stdout=subprocess.DEVNULL) as batch:
        while batch.poll() is None:
            with suppress(psutil.NoSuchProcess):
                peak = max(peak, *(process.memory_info().rss for process in (batch, *batch.children())))
            time.sleep(0.1)
    assert batch.returncode == 0
    yield Figure(f"GB of the largest process, {options.many:,} members", peak / 1e9, 1)


def start_up(folder: Path, options: argparse.Namespace) -> Iterator[Figure]:
    def wall(*arguments: str) -> float:
        start = time.perf_counter()
        subprocess.run([sys.executable, *arguments], check=True, stdout=subprocess.DEVNULL)
        return time.perf_counter() - start

    ratios = [wall("-m", "optimizer", "--help") / wall("-c", "import pandas") for _ in range(3 * ROUNDS)]
    yield Figure("time of --help, over importing pandas", statistics.median(ratios), 1)


PARTS = {"help": start_up, "growth": growth, "workers": workers, "memory": memory}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--only", action="append", choices=PARTS, help="run this part alone; may be repeated")
    parser.add_argument("--members", type=int, default=20, help="the size of the smallest batch")
    parser.add_argument(
        "--many", type=int, default=10_000, help="the size of the batch whose memory is taken"
    )
    parser.add_argument("--distinct", type=int, help="how many of those differ; by default all")
    options, all_met = parser.parse_args(), True
    if min(options.members, options.many) < 2:
        parser.error("a batch needs 2 members or more")
    with tempfile.TemporaryDirectory() as name:
        seconds(batch_of(Path(name), 2))
        for part in options.only or PARTS:
            for title, value, target, is_least in PARTS[part](Path(name), options):
                met = value >= target if is_least else value <= target
                all_met &= met
                bound = f"at {'least' if is_least else 'most'} {target}"
                print(f"{title:56}{value:8.2f}   {bound:14}{'yes' if met else 'NO'}", flush=True)
    return 0 if all_met else 1


if __name__ == "__main__":
    sys.exit(main())
