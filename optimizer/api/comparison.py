"""One member under every design code."""

from __future__ import annotations

from typing import TYPE_CHECKING

from optimizer.api.arguments import Quotes, paths
from optimizer.api.base import Reports, SavableOutcome, frame
from optimizer.inputs import scenario as scenarios
from optimizer.inputs.faults import worded_in
from optimizer.inputs.market.quotes import with_quotes
from optimizer.model.results.comparison import CodeComparison
from optimizer.reports.comparison import compare_json, tables
from optimizer.reports.records import as_json
from optimizer.studies import comparison

if TYPE_CHECKING:
    from pandas import DataFrame


class Comparison(SavableOutcome[CodeComparison]):
    """What `compare` found. It saves compare.xlsx and compare.json."""

    @property
    def codes(self) -> DataFrame:
        """One row for each code."""
        return frame(map(compare_json.frame_row, self._findings.codes))


def compare(scenario: scenarios.Source, *, quotes: Quotes = ()) -> Comparison:
    """Assess and strengthen one member under each design code, and check one design under all of them."""
    (content, file, folder), quoted = scenarios.opened(scenario), paths(quotes)
    with worded_in(content.get("units")):
        found = comparison.compare(
            content, lambda keys: with_quotes(scenarios.from_content(keys, file, folder), quoted)
        )
    return Comparison(found, Reports(compare_json.record, tables.lines, tables.show, _files), found.name)


def _files(found: CodeComparison) -> dict[str, bytes]:
    return {"compare.xlsx": tables.render(found), "compare.json": as_json(compare_json.record(found))}
