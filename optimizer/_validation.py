"""The public function that sets the checker against laboratory tests."""

from __future__ import annotations

import os
from pathlib import Path
from typing import TYPE_CHECKING, Any

from optimizer.inputs.laboratory import read_tests
from optimizer.model.laboratory import Comparison
from optimizer.reports import validation as report
from optimizer.studies.validation.study import compare, model_named

if TYPE_CHECKING:
    from pandas import DataFrame


class Validation:
    """What `validate` found."""

    def __init__(self, comparison: Comparison) -> None:
        self._comparison = comparison

    @property
    def predictions(self) -> DataFrame:
        """One row for each test, indexed by its row in the file. Loads are in the unit of the test column."""
        return report.frame(self._comparison)

    def to_dict(self) -> dict[str, Any]:
        """The content of validation.json."""
        return report.document(self._comparison)

    def save(self, folder: str | os.PathLike[str] | None = None) -> list[Path]:
        """Write predictions.csv, validation.json and validation.png, by default into results/<file>-<model>."""
        return report.save(self._comparison, None if folder is None else Path(folder))

    def __str__(self) -> str:
        return report.headline(self._comparison)

    def __repr__(self) -> str:
        return f"<Validation of {self._comparison.model} on {self._comparison.records.source!r}>"


def validate(file: str | os.PathLike[str], *, model: str = "best") -> Validation:
    """Predict a table of laboratory tests.

    `model` is "best", a code's name for its design values, or that name with "-mean" for no factors.
    """
    model_named(model)
    return Validation(compare(read_tests(Path(file)), model))
