"""The predictions as data: predictions.csv, a frame, and the content of validation.json."""

import csv
import io
import re
from collections.abc import Iterator
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING

from optimizer.model.laboratory import ValidationFindings
from optimizer.reports.records import Record

if TYPE_CHECKING:
    from pandas import DataFrame

FORMAT = 1
_ADDED = ("predicted", "predicted_mode", "test_over_predicted", "prediction_note")
_NUMBER = re.compile(r"[-+]?[\d.,]*([eE][-+]?\d+)?")


def _added(findings: ValidationFindings) -> Iterator[tuple[float | None, str, float | None, str]]:
    for prediction, ratio, doubtful in zip(
        findings.predictions, findings.ratios, findings.doubtful, strict=True
    ):
        value = None if prediction.value is None else prediction.value / findings.records.scale
        doubt = "doubtful: the test lies below the calculated bare beam" if doubtful else ""
        yield value, prediction.mode, ratio, str(prediction.note) or doubt


def table(findings: ValidationFindings) -> bytes:
    """The input's rows, with its decimal mark. An earlier run's columns are replaced."""
    records, text = findings.records, io.StringIO()
    kept = [place for place, name in enumerate(records.header) if name not in _ADDED]
    mark = "," if records.decimal_comma else "."
    writer = csv.writer(text, delimiter=";" if records.decimal_comma else ",")
    writer.writerow([*(_as_text(records.header[place]) for place in kept), *_ADDED])
    for row, added in zip(records.rows, _added(findings), strict=True):
        results = (f"{cell:.6g}".replace(".", mark) if isinstance(cell, float) else cell for cell in added)
        writer.writerow([*(_as_text(row.cells[place]) for place in kept), *results])
    return text.getvalue().encode(errors="replace")


def _as_text(cell: str) -> str:
    """A spreadsheet would run these as formulas."""
    return f"'{cell}" if cell.startswith(("=", "+", "-", "@")) and not _NUMBER.fullmatch(cell) else cell


def frame(findings: ValidationFindings) -> "DataFrame":
    import pandas as pd

    records = findings.records
    rows = [
        (row.labels.get("series", ""), row.measured / records.scale, row.mode, *added)
        for row, added in zip(records.rows, _added(findings), strict=True)
    ]
    index = pd.Index([row.line for row in records.rows], name="row")
    return pd.DataFrame(rows, index=index, columns=["series", "test", "test_mode", *_ADDED])


def record(findings: ValidationFindings) -> Record:
    records = findings.records
    return {
        "format": FORMAT,
        "file": Path(records.source).name,
        "kind": records.kind,
        "model": findings.model,
        "title": str(findings.title),
        "unit": records.unit,
        "rows": len(records.rows),
        **asdict(findings.overall),
        **{key: asdict(figures) for key, figures in findings.subsets.items()},
        **{
            f"by_{name}": {label: asdict(figures) for label, figures in split.items()}
            for name, split in findings.splits.items()
        },
        "modes": {mode: dict(counts) for mode, counts in findings.modes.items()},
        "not_predicted": [
            {"reason": str(why), "count": count} for why, count in findings.not_predicted.items()
        ],
        "assumptions": list(map(str, records.notes)),
    }
