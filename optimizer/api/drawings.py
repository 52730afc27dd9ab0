"""The contractor's sheets for one design."""

from dataclasses import replace

from optimizer.api import member
from optimizer.api.arguments import AnyPath, Quotes, loaded
from optimizer.api.base import Reports, SavableOutcome
from optimizer.inputs.scenario import Source
from optimizer.model.results.findings import Findings
from optimizer.reports.drawings import answer
from optimizer.reports.member.answer import succeeded


class Drawings(SavableOutcome[Findings]):
    """What `drawings` drew. It saves drawing.html and drawing.dxf, or nothing where there is nothing to build."""

    @property
    def works(self) -> bool:
        """Whether the member passes, as it stands or with the design."""
        return succeeded(self._findings)


def drawings(
    scenario: Source, *, quotes: Quotes = (), design: AnyPath | None = None, rank: int | None = None
) -> Drawings:
    """Draw the design of this `rank` (1) in a results.json; else the scenario's [[design]]; else the search's winner.

    A given design is checked first, and one that fails is not drawn.
    """
    with loaded(scenario) as given:
        is_given = bool(given.design) or design is not None or rank is not None
    if is_given:
        result = member.check(scenario, quotes=quotes, design=design, rank=rank)
    else:
        result = member.run(scenario, quotes=quotes, top=1)
    reports = Reports(answer.record, answer.lines, answer.show, answer.files)
    # A stored design is no input, so its sheets bear the input hash of the report that it came from.
    scenario_as_given = replace(result._findings.scenario, design=given.design)
    return Drawings(replace(result._findings, scenario=scenario_as_given), reports, given.name)
