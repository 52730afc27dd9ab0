"""A bridge owner's options."""

from __future__ import annotations

from typing import TYPE_CHECKING

from optimizer.api.arguments import Quotes, loaded
from optimizer.api.base import Reports, SavableOutcome, frame
from optimizer.inputs.scenario import Source
from optimizer.model.results.options import OptionFindings
from optimizer.reports.options import answer, options_json, page, terminal, workbook
from optimizer.reports.records import as_json
from optimizer.studies.options import study

if TYPE_CHECKING:
    from pandas import DataFrame


class OptionStudy(SavableOutcome[OptionFindings]):
    """What `options` found. It saves options.xlsx, options.json and report.html."""

    @property
    def recommended(self) -> str | None:
        """The name of the safe option with the least present value; None where none is safe and priced."""
        best = self._findings.recommended
        return best.measure.name if best else None

    @property
    def options(self) -> DataFrame:
        """One row for each option."""
        return frame(options_json.frame_row(self._findings, option) for option in self._findings.options)


def options(scenario: Source, *, quotes: Quotes = ()) -> OptionStudy:
    """Compare doing nothing, a load limit, each FRP technique and the user's own options, over their life."""
    with loaded(scenario, quotes) as bridge:
        findings = study.run(bridge)
    return OptionStudy(
        findings, Reports(options_json.record, answer.lines, terminal.show, files), bridge.name
    )


def files(findings: OptionFindings) -> dict[str, bytes]:
    return {
        "options.xlsx": workbook.render(findings),
        "options.json": as_json(options_json.record(findings)),
        "report.html": page.render(findings),
    }
