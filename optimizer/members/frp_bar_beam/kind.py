"""The new beam with FRP bars as a kind of member."""

from collections.abc import Sequence

from optimizer.checks import notes
from optimizer.checks.analysis import Analysis
from optimizer.members.frp_bar_beam import checker
from optimizer.members.frp_bar_beam.search import BarCandidates
from optimizer.members.protocol import Notes
from optimizer.members.straight import StraightMember
from optimizer.model.design import Part
from optimizer.model.results.findings import Assessment, NotChecked
from optimizer.model.scenario import Scenario


class FrpBarBeam(StraightMember):
    stands_bare = False

    def __init__(self, scenario: Scenario, parts: Sequence[Part] = ()) -> None:
        super().__init__(
            Analysis(scenario, [x for part in parts for x in (part.start, part.end)]), checker.check
        )

    def assess(self) -> Assessment:
        """With no bars it carries nothing, so it has no rating and no curves."""
        return Assessment(self.bare_checks(), (), (), None, 0.0)

    def search(
        self, *, exhaustive: bool = False, jobs: int = 1, every_product: bool = False
    ) -> BarCandidates:
        return BarCandidates(self._analysis, prune=not exhaustive)

    def notes(self, parts: Sequence[Part]) -> Notes:
        topics = checker.further_figures(self._analysis, parts)
        warnings = notes.warnings(self._analysis, parts, (topic.warning for topic in topics if topic.warning))
        return Notes(warnings, notes.assumptions(self._analysis, parts), further_figures=topics)

    def not_checked(self, parts: Sequence[Part]) -> tuple[NotChecked, ...]:
        return notes.not_checked(self._analysis, parts)
