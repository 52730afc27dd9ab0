"""How the time to read a quote and to level bids grows with their rows.

Run `python benchmarks/offers.py`. Times are CPU time, the least of three. Exits with 1 if ten times the rows take
more than twelve times as long.
"""

import csv
import sys
import tempfile
import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from pathlib import Path

import xlsxwriter

import optimizer
from optimizer.inputs.market.quotes import add_quotes
from optimizer.inputs.scenario import load

FEW, MANY, MOST_GROWTH = 100, 1000, 12
SCENARIO = load("floor-girder")


def save(path: Path, rows: Iterable[Sequence[object]]) -> Path:
    if path.suffix == ".csv":
        with path.open("w", encoding="utf-8", newline="") as file:
            csv.writer(file).writerows(rows)
        return path
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet()
        for line, row in enumerate(rows):
            sheet.write_row(line, 0, row)
    return path


def quote(path: Path, count: int, run: int) -> Callable[[], None]:
    """A whole price list. Each row has a name of its own, so that no cache helps, and most must be guessed."""
    names = ("CFK-Lamelle {} 80 x 1,2 mm", "Gewebe Typ {}, Rolle 50 m", "Bohrer {}")
    rows = [(k, names[k % 3].format(f"{run}-{count}-{k}"), 10, "m", 40, 400) for k in range(count - 1)]
    header = "Pos.", "Bezeichnung", "Menge", "Einheit", "EP [EUR]", "GP [EUR]"
    save(path, [["Muster GmbH"], header, (0, "Sika CarboDur S812", 10, "m", 41, 410), *rows])

    def read() -> None:
        [found] = add_quotes(replace(SCENARIO.rates, quotes=()), SCENARIO.products, [path]).quotes
        if len(found.lines) != count or len(found.products) != 1:
            sys.exit("the quote was misread")

    return read


def bids(path: Path, count: int, run: int) -> Callable[[], None]:
    """Three bids are read and levelled, and their workbook is written."""
    header, files = ("Item", "Description", "Unit", "Quantity", "Rate [EUR]", "Amount"), []
    for rate in (10, 11, 12):
        rows = [(k + 1, f"Work {run}-{count}-{k}", "m", 2, rate, 2 * rate) for k in range(count)]
        files.append(save(path.with_stem(f"bid{rate}"), [header, *rows]))

    def level() -> None:
        found = optimizer.bids(files)
        found.save(path.parent / "results")
        if found.to_dict()["bids"][0]["evaluated"] != 20 * count:
            sys.exit("the bids were misread")

    return level


def seconds(job: Callable[[], None]) -> float:
    start = time.process_time()
    job()
    return time.process_time() - start


def main() -> None:
    missed = False
    with tempfile.TemporaryDirectory() as folder:
        for make in (quote, bids):
            for suffix in (".csv", ".xlsx"):
                path = Path(folder) / f"offer{suffix}"
                few, many = (
                    min(seconds(make(path, count, run)) for run in range(3)) for count in (FEW, MANY)
                )
                missed |= many > MOST_GROWTH * few
                times = f"{FEW} rows {few:.2f} s, {MANY} rows {many:.2f} s"
                print(f"{make.__name__}{suffix}: {times}, {many / few:.1f} times", flush=True)
    sys.exit(int(missed))


if __name__ == "__main__":
    main()
