"""The strengthened beam as a kind of member."""

from collections.abc import Iterator, Sequence, Set

from optimizer.checks.verdicts import Verdicts
from optimizer.members.beam import assessment, checker, load_history, notes, specialist
from optimizer.members.beam.analysis import BeamAnalysis
from optimizer.members.beam.departures import departures
from optimizer.members.beam.search.nearest import too_many_plies
from optimizer.members.beam.search.results import BeamCandidates
from optimizer.members.protocol import Notes
from optimizer.members.straight import StraightMember
from optimizer.messages import Text
from optimizer.model.anchoring import SpecialistAnchor
from optimizer.model.design import Part
from optimizer.model.market.product import Product
from optimizer.model.results.findings import Assessment, CheckResult, NotChecked
from optimizer.model.results.stages import Stages
from optimizer.model.scenario import Scenario
from optimizer.search.candidates import Need
from optimizer.search.terms import Terms


class StrengthenedBeam(StraightMember):
    has_trials = True

    def __init__(self, scenario: Scenario, parts: Sequence[Part] = ()) -> None:
        self.analysis = BeamAnalysis(scenario, checker.ends_of(parts))
        super().__init__(self.analysis, checker.check)
        self._shared: checker.Shared = {}

    def check(self, parts: Sequence[Part]) -> Verdicts:
        return checker.check(self.analysis, parts, shared=self._shared)

    def assess(self) -> Assessment:
        return assessment.assess(self.analysis)

    def bare_checks(self) -> tuple[CheckResult, ...]:
        return checker.check(self.analysis.without_reserve(), ()).results()

    def incurable(self, *, working: bool = False) -> tuple[CheckResult, ...]:
        return checker.incurable(self.analysis, working=working)

    def search(
        self, *, exhaustive: bool = False, jobs: int = 1, every_product: bool = False
    ) -> BeamCandidates:
        return BeamCandidates(self.analysis, prune=not exhaustive, jobs=jobs, every_product=every_product)

    def offers(self, products: Set[Product], terms: Terms) -> Iterator[Need]:
        return BeamCandidates(self.analysis, prune=True, jobs=1, among=products).offers_on(terms)

    def notes(self, parts: Sequence[Part]) -> Notes:
        analysis = self.analysis
        return Notes(
            notes.warnings(analysis, parts),
            notes.assumptions(analysis, parts),
            notes.advice(analysis, tuple(parts)),
        )

    def departures(self, parts: Sequence[Part]) -> tuple[Text, ...]:
        return departures(self.analysis, parts)

    def specialist_anchors(self, part: Part, parts: Sequence[Part]) -> tuple[SpecialistAnchor, ...]:
        return specialist.anchors(self.analysis, part, parts)

    def attempt_warnings(self, parts: Sequence[Part]) -> tuple[Text, ...]:
        return tuple(notes.flexure.brittle(self.analysis, parts))

    def beyond_space(self, parts: Sequence[Part]) -> tuple[CheckResult, ...]:
        return too_many_plies(self.analysis, parts)

    def not_checked(self, parts: Sequence[Part]) -> tuple[NotChecked, ...]:
        return notes.not_checked(self.analysis, parts)

    def load_history(self, parts: Sequence[Part]) -> Stages | None:
        return load_history.stages(self.analysis, parts)
