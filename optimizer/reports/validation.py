"""Predictions of laboratory tests as a table, as JSON and on screen."""

from __future__ import annotations

import csv
import io
import json
import re
from collections.abc import Iterator
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Any

from optimizer.model.errors import InputError
from optimizer.model.laboratory import Comparison, Figures

if TYPE_CHECKING:
    from pandas import DataFrame

FORMAT = 1
TESTS = {
    "flexure": "beams strengthened in flexure",
    "shear": "beams strengthened in shear",
    "bond": "lap-shear tests",
    "frp-bars": "beams with FRP bars",
}
_APART = {
    "without_doubtful": "without those below the bare beam",
    "with_end_check": "with the check of unclamped ends",
    "frp_share": "the FRP's share alone",
}
_ADDED = ("predicted", "predicted_mode", "test_over_predicted", "prediction_note")
_NUMBER = re.compile(r"[-+]?[\d.,]*([eE][-+]?\d+)?")


def save(comparison: Comparison, folder: Path | None) -> list[Path]:
    from optimizer.reports import validation_plot
    from optimizer.reports.save import folder_name, write

    source = Path(comparison.records.source)
    folder = folder or Path("results") / f"{folder_name(source.stem)}-{comparison.model}"
    if (folder / "predictions.csv").resolve() == source.resolve():
        raise InputError(f"{source}: the results would replace this table; choose another folder with --out")
    contents = {
        "predictions.csv": table(comparison),
        "validation.json": (json.dumps(document(comparison), indent=1, allow_nan=False) + "\n").encode(),
        "validation.png": validation_plot.render(comparison, headline(comparison)),
    }
    return write(contents, folder)


def _added(comparison: Comparison) -> Iterator[tuple[float | None, str, float | None, str]]:
    for prediction, ratio, doubtful in zip(
        comparison.predictions, comparison.ratios, comparison.doubtful, strict=True
    ):
        value = None if prediction.value is None else prediction.value / comparison.records.scale
        doubt = "doubtful: the test lies below the calculated bare beam" if doubtful else ""
        yield value, prediction.mode, ratio, prediction.note or doubt


def table(comparison: Comparison) -> bytes:
    """The input's rows, in its own way of writing numbers. An earlier run's columns are replaced."""
    records, text = comparison.records, io.StringIO()
    kept = [place for place, name in enumerate(records.header) if name not in _ADDED]
    mark = "," if records.decimal_comma else "."
    writer = csv.writer(text, delimiter=";" if records.decimal_comma else ",")
    writer.writerow([*(_as_text(records.header[place]) for place in kept), *_ADDED])
    for row, added in zip(records.rows, _added(comparison), strict=True):
        own = (f"{cell:.6g}".replace(".", mark) if isinstance(cell, float) else cell for cell in added)
        writer.writerow([*(_as_text(row.cells[place]) for place in kept), *own])
    return text.getvalue().encode(errors="replace")


def _as_text(cell: str) -> str:
    """A spreadsheet would run these as formulas."""
    return f"'{cell}" if cell.startswith(("=", "+", "-", "@")) and not _NUMBER.fullmatch(cell) else cell


def frame(comparison: Comparison) -> DataFrame:
    import pandas as pd

    records = comparison.records
    rows = [
        (row.labels.get("series", ""), row.measured / records.scale, row.mode, *added)
        for row, added in zip(records.rows, _added(comparison), strict=True)
    ]
    index = pd.Index([row.line for row in records.rows], name="row")
    return pd.DataFrame(rows, index=index, columns=["series", "test", "test_mode", *_ADDED])


def document(comparison: Comparison) -> dict[str, Any]:
    records = comparison.records
    return {
        "format": FORMAT,
        "file": Path(records.source).name,
        "kind": records.kind,
        "model": comparison.model,
        "title": comparison.title,
        "unit": records.unit,
        "rows": len(records.rows),
        **asdict(comparison.overall),
        **{key: asdict(figures) for key, figures in comparison.apart.items()},
        **{
            f"by_{name}": {label: asdict(figures) for label, figures in split.items()}
            for name, split in comparison.splits.items()
        },
        "modes": {mode: dict(counts) for mode, counts in comparison.modes.items()},
        "not_predicted": [{"reason": why, "count": count} for why, count in comparison.not_predicted.items()],
        "assumptions": list(records.notes),
    }


def headline(comparison: Comparison) -> str:
    overall, total = comparison.overall, len(comparison.records.rows)
    count = f"{total}" if overall.count == total else f"{overall.count} of {total}"
    scatter = "" if overall.cov is None else f" and a COV of {overall.cov:.3f}"
    return (
        f"{count} {TESTS[comparison.records.kind]}: test/predicted has a mean of {overall.mean:.3f}{scatter}; "
        f"{_percent(overall.over_predicted)} failed below the prediction."
    )


def show(comparison: Comparison) -> None:
    from optimizer.reports.console import Screen

    screen = Screen()
    screen.say(comparison.title, "bold")
    screen.say(headline(comparison))
    screen.say()
    groups = {"all": comparison.overall} | {_APART[key]: value for key, value in comparison.apart.items()}
    for name in ("mode", "scheme", "size"):
        groups |= {f"{name}: {label}": value for label, value in comparison.splits.get(name, {}).items()}
    headers = ["Tests", "Count", "Mean", "COV", "Median", "Least", "Below", "Mode right"]
    rows = [[label, *_cells(figures)] for label, figures in groups.items()]
    width = len(headers) - (comparison.overall.mode_hit_rate is None)
    screen.table(headers[:width], [row[:width] for row in rows], figures=tuple(range(1, width)))
    screen.say()
    for reason, count in comparison.not_predicted.items():
        screen.say(f"Not predicted: {count}, as {reason}.", "yellow")
    for note in comparison.records.notes:
        screen.say(f"Assumed: {note}")


def _cells(figures: Figures) -> list[str]:
    ratios = (figures.mean, figures.cov, figures.median, figures.least)
    return [
        str(figures.count),
        *("" if ratio is None else f"{ratio:.3f}" for ratio in ratios),
        _percent(figures.over_predicted),
        _percent(figures.mode_hit_rate),
    ]


def _percent(share: float | None) -> str:
    return "" if share is None else f"{100 * share:.1f} %"
