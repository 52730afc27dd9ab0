"""One kind of girder of a bridge: a strengthened beam that may have a rating table."""

from collections.abc import Sequence

from optimizer.members.beam import assessment
from optimizer.members.beam.kind import StrengthenedBeam
from optimizer.members.bridge.rating_table import RatingTable
from optimizer.members.bridge.restoring import undamaged_ratings, with_target
from optimizer.model.design import Part
from optimizer.model.results.findings import Assessment, Rating
from optimizer.model.scenario import Scenario


class RatedGirder(StrengthenedBeam):
    def __init__(self, scenario: Scenario, parts: Sequence[Part] = ()) -> None:
        self._undamaged = undamaged_ratings(scenario)
        super().__init__(with_target(scenario, self._undamaged), parts)
        self._table = RatingTable(self.analysis, scenario.rating) if scenario.rating else None

    def assess(self) -> Assessment:
        return assessment.assess(self.analysis, self._table.rows(()) if self._table else None)

    def ratings(self, parts: Sequence[Part]) -> tuple[Rating, ...]:
        """A repaired girder may have like ones beside it that were never damaged, and that then govern."""
        rows = self._table.rows(parts) if self._table else super().ratings(parts)
        pairs = zip(rows, self._undamaged or rows, strict=True)
        return tuple(min(pair, key=lambda row: row.factor) for pair in pairs)
