"""The public function that sets the design codes side by side."""

from __future__ import annotations

import os
from pathlib import Path
from typing import TYPE_CHECKING, Any

from optimizer._api import Quotes, paths
from optimizer.inputs import scenario as scenarios
from optimizer.inputs.market.quotes import with_quotes
from optimizer.model.codes import CodeComparison
from optimizer.reports import codes as report
from optimizer.reports import save
from optimizer.studies import comparison as codes

if TYPE_CHECKING:
    from pandas import DataFrame


class Comparison:
    """What `compare` found."""

    def __init__(self, comparison: CodeComparison) -> None:
        self._comparison = comparison

    @property
    def codes(self) -> DataFrame:
        """One row for each code."""
        from pandas import DataFrame

        return DataFrame([report.record(entry) for entry in self._comparison.codes])

    def to_dict(self) -> dict[str, Any]:
        """The content of compare.json."""
        return report.as_record(self._comparison)

    def save(self, folder: str | os.PathLike[str] | None = None) -> list[Path]:
        """Write compare.xlsx and compare.json, by default into results/<scenario name>."""
        default = Path("results") / save.folder_name(self._comparison.name)
        return save.write(report.files(self._comparison), default if folder is None else Path(folder))

    def __repr__(self) -> str:
        return f"<Comparison of codes on {self._comparison.name!r}>"


def compare(scenario: scenarios.Source, *, quotes: Quotes = ()) -> Comparison:
    """Assess and strengthen one member under each design code, and check one design under all of them."""
    content, file, folder = scenarios.opened(scenario)
    files = paths(quotes)
    return Comparison(
        codes.compare(content, lambda keys: with_quotes(scenarios.from_content(keys, file, folder), files))
    )
