"""One kind of girder of a bridge: a strengthened beam that may have a rating table."""

from collections.abc import Sequence

from optimizer.members.beam import assessment
from optimizer.members.beam.kind import StrengthenedBeam
from optimizer.members.bridge.rating_table import RatingTable
from optimizer.members.bridge.restoring import with_target
from optimizer.model.design import Part
from optimizer.model.results.findings import Assessment, Rating
from optimizer.model.scenario import Scenario


class RatedGirder(StrengthenedBeam):
    def __init__(self, scenario: Scenario, parts: Sequence[Part] = ()) -> None:
        super().__init__(with_target(scenario), parts)
        self._table = RatingTable(self.analysis, scenario.rating) if scenario.rating else None

    def assess(self) -> Assessment:
        return assessment.assess(self.analysis, self._table.rows(()) if self._table else None)

    def ratings(self, parts: Sequence[Part]) -> tuple[Rating, ...]:
        return self._table.rows(parts) if self._table else super().ratings(parts)
