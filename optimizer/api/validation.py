"""The checker against laboratory tests."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from optimizer.api.arguments import AnyPath, results_folder
from optimizer.api.base import Reports, SavableOutcome
from optimizer.inputs.laboratory import read_tests
from optimizer.messages import say
from optimizer.model.errors import InputError
from optimizer.model.laboratory import ValidationFindings
from optimizer.reports.records import as_json
from optimizer.reports.validation import records, summary
from optimizer.studies.validation import study

if TYPE_CHECKING:
    from pandas import DataFrame


class Validation(SavableOutcome[ValidationFindings]):
    """What `validate` found."""

    @property
    def predictions(self) -> DataFrame:
        """One row for each test, indexed by its row in the file. Loads are in the unit of the test column."""
        return records.frame(self._findings)

    def save(self, folder: AnyPath | None = None) -> list[Path]:
        """Write predictions.csv and validation.json, .html and .png, by default into results/<file>-<model>."""
        source = Path(self._findings.records.source)
        target = Path(f"{results_folder(source.stem)}-{self._findings.model}" if folder is None else folder)
        if (target / "predictions.csv").resolve() == source.resolve():
            raise InputError(say("results-would-replace-table", file=source))
        return super().save(target)


def validate(file: AnyPath, *, model: str = "best") -> Validation:
    """Predict a table of laboratory tests.

    `model` is "best", a code's name for its design values, or that name with "-mean" for no factors.
    """
    study.model_named(model)
    findings = study.compare(read_tests(Path(file)), model)
    return Validation(findings, Reports(records.record, summary.lines, summary.show, _files), str(file))


def _files(findings: ValidationFindings) -> dict[str, bytes]:
    return {
        "predictions.csv": records.table(findings),
        "validation.json": as_json(records.record(findings)),
        "validation.html": summary.render(findings),
        "validation.png": summary.as_picture(findings),
    }
