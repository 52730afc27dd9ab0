"""The choice within a budget beside the designs that it chooses from, in one process and in CPU time.

    python benchmarks/budget.py
    python benchmarks/budget.py --bridges 100

The bridges are made up. They get few products and no prestress, which makes their designs as quick as they come,
and the comparison hard. Exits with 1 if a target is missed.
"""

import argparse
import os
import random
import sys
import tempfile
import time
from pathlib import Path

# Before numpy loads: idle BLAS threads spin, and would be charged to whoever is being timed.
os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")

import psutil

import optimizer
from optimizer.studies.options import stock

SHARES = (0.02, 0.1, 0.3, 0.6)
"""The budgets, as shares of what the best option for every bridge would cost."""
COLUMNS = (
    *("name", "base", "search.include", "search.prestress", "options.replacement.2", "member.quantity"),
    *("member.spans.1 [m]", "options.remaining_life_years", "options.traffic.cars_a_day"),
    *("options.traffic.lorries_a_day", "options.traffic.detour_km", "options.replacement.1.cost [EUR]"),
)
PRODUCTS = "CarboDur S1214; SikaWrap Hex 103C; CarboDur S NSM 2.025"


def stock_of(folder: Path, bridges: int) -> Path:
    chance, lines = random.Random(0), [",".join(COLUMNS)]
    for k in range(bridges):
        girders, cars = chance.randint(2, 6), round(chance.lognormvariate(7, 1))
        traffic = cars, round(cars * chance.uniform(0.02, 0.12)), chance.randint(2, 20)
        bridge = girders, f"{chance.uniform(11.6, 12.8):.2f}", chance.randint(10, 45), *traffic
        cost = girders * chance.randint(140, 220) * 1000
        lines.append(",".join(map(str, (f"B{k}", "bridge-options", PRODUCTS, "0 %", "-", *bridge, cost))))
    table = folder / "stock.csv"
    table.write_text("\n".join(lines), encoding="utf-8")
    return table


def peak_memory() -> float:
    """Of this process, in bytes."""
    if sys.platform == "win32":
        return psutil.Process().memory_info().peak_wset
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--bridges", type=int, default=1000)
    count = parser.parse_args().bridges
    with tempfile.TemporaryDirectory() as name:
        folder, seconds = Path(name), []
        optimizer.batch(stock_of(folder, 2), out=folder / "warm", budget=1e6, jobs=1)
        table = stock_of(folder, count)
        # Resumed, it does everything but the designs.
        for resume in (False, True):
            start = time.process_time()
            found = optimizer.batch(table, out=folder / "out", budget=1e12, jobs=1, resume=resume)._findings
            seconds.append(time.process_time() - start)
    assert all(bridge.fallback for bridge in found.rows), found.rows[0].fault
    designs, slowest = seconds[0] - seconds[1], 0.0
    print(
        f"{count:,} bridges with {sum(len(bridge.works) for bridge in found.rows):,} options: {designs:.1f} s"
    )
    for share in SHARES:
        start = time.process_time()
        funded, gap = stock.fund(found.rows, share * found.spent)
        stock.upgrades(funded)
        elapsed = time.process_time() - start
        slowest, proof = (
            max(slowest, elapsed),
            f"within {gap:,.0f} of the best" if gap else "proven the best",
        )
        print(
            f"  {share:4.0%} of the money: {elapsed:5.2f} s, {sum(bool(b.funded) for b in funded)} funded, {proof}"
        )
    figures = {
        "time of the slowest choice, over the designs": slowest / designs,
        "GB at the peak": peak_memory() / 1e9,
    }
    for title, value in figures.items():
        print(f"{title:48}{value:8.4f}   under 1   {'yes' if value < 1 else 'NO'}")
    return 0 if max(figures.values()) < 1 else 1


if __name__ == "__main__":
    sys.exit(main())
