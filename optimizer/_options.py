"""The public function that compares a bridge owner's options."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Any

from optimizer._api import AnyPath, Quotes, paths
from optimizer.inputs import scenario as scenarios
from optimizer.inputs.market.quotes import with_quotes
from optimizer.model.options import OptionFindings
from optimizer.reports import save
from optimizer.reports.options import document, files, words
from optimizer.studies.options import study

if TYPE_CHECKING:
    from pandas import DataFrame


class OptionStudy:
    """What `options` found."""

    def __init__(self, findings: OptionFindings) -> None:
        self._findings = findings

    @property
    def recommended(self) -> str | None:
        """The name of the safe option with the least present value; None where none is safe and priced."""
        best = self._findings.recommended
        return best.measure.name if best else None

    @property
    def options(self) -> DataFrame:
        """One row for each option."""
        from pandas import DataFrame

        return DataFrame([document.brief(self._findings, option) for option in self._findings.options])

    def to_dict(self) -> dict[str, Any]:
        """The content of options.json."""
        return document.document(self._findings)

    def save(self, folder: AnyPath | None = None) -> list[Path]:
        """Write options.xlsx, options.json and report.html, by default into results/<scenario name>."""
        default = Path("results") / save.folder_name(self._findings.scenario.name)
        return save.write(files.contents(self._findings), default if folder is None else Path(folder))

    def __str__(self) -> str:
        return "\n".join(words.answer(self._findings))

    def __repr__(self) -> str:
        return f"<OptionStudy of {self._findings.scenario.name!r}: {self.recommended or 'nothing is safe'}>"


def options(scenario: scenarios.Source, *, quotes: Quotes = ()) -> OptionStudy:
    """Compare doing nothing, a load limit, each FRP technique and the user's own options, over their life."""
    return OptionStudy(study.run(with_quotes(scenarios.load(scenario), paths(quotes))))
