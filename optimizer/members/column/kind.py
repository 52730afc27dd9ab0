"""The column as a kind of member."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from optimizer.checks.rating import greatest_factor
from optimizer.checks.verdicts import Verdicts
from optimizer.codes.combinations import UNFACTORED
from optimizer.codes.protocol import column_cases
from optimizer.codes.protocol.column_cases import Cases
from optimizer.members.column import checker, curves, notes
from optimizer.members.column.analysis import ColumnAnalysis
from optimizer.members.column.search import JacketCandidates
from optimizer.members.protocol import Notes, PreparedMember
from optimizer.messages import say
from optimizer.model.design import Part
from optimizer.model.results.findings import Assessment, CheckResult, Envelope, NotChecked, Rating
from optimizer.model.results.interaction import Interaction
from optimizer.model.scenario import Scenario
from optimizer.search.ranking import Ranking


class JacketedColumn(PreparedMember):
    """Its control sections are its foot and its head."""

    def __init__(self, scenario: Scenario, parts: Sequence[Part] = ()) -> None:
        self.analysis = analysis = ColumnAnalysis(scenario)
        if scenario.fire and scenario.fire.protection:
            in_fire = all(check.passes() for check in checker.fire_checks(analysis))
            analysis.scenario = replace(scenario, protected=not in_fire)
        self.scenario, self.code = analysis.scenario, analysis.code
        self.x = np.array([0.0, scenario.member.length])

    @property
    def trust(self) -> str:
        return f"{self.analysis.rules.trust} {say('column-rules-untested')}"

    def envelopes(self) -> Mapping[str, Envelope]:
        unfactored = {
            name: column_cases.combine(self.scenario, cases, 1.0) for name, cases in UNFACTORED.items()
        }
        every = {"uls": self.analysis.bendings("uls")[0].cases, **unfactored}
        return {name: _envelope(cases) for name, cases in every.items()}

    def assess(self) -> Assessment:
        checks = self._as_it_stands().results(working=True)
        lack = max((1e3 * (c.demand - c.capacity) for c in checks if c.id == "shear"), default=0.0)
        return Assessment(checks, self.ratings(()), (), None, max(lack, 0.0))

    def bare_checks(self) -> tuple[CheckResult, ...]:
        return self._as_it_stands().results()

    def _as_it_stands(self) -> Verdicts:
        return checker.check(self.analysis.scaled(self.analysis.scale), ())

    def check(self, parts: Sequence[Part]) -> Verdicts:
        return checker.check(self.analysis, parts)

    def incurable(self, *, working: bool = False) -> tuple[CheckResult, ...]:
        results = checker.collected(self.analysis, checker.whatever_the_jacket(self.analysis)).results(
            working
        )
        return tuple(check for check in results if not check.passed)

    def ratings(self, parts: Sequence[Part]) -> tuple[Rating, ...]:
        """By the strength checks of the cold column. With a jacket, the limits for its loss are among them."""
        if not any(load.kind == "variable" for load in self.scenario.loads):
            return ()

        def worst(factor: float) -> CheckResult:
            scaled = self.analysis.scaled(factor)
            checks = [*checker.strength_checks(scaled, checker.counted(scaled, parts))]
            checks += [*checker.stability_checks(scaled), *(checker.bare_checks(scaled) if parts else ())]
            return _most_used(checker.collected(scaled, checks))

        factor, failing = greatest_factor(worst)
        return (Rating("variable load", factor, failing.id, failing.x),)

    def load_share(self, parts: Sequence[Part]) -> float:
        def worst(share: float) -> CheckResult:
            scaled = self.analysis.scaled(share * self.analysis.scale, self.analysis.ceiling)
            return _most_used(checker.check(scaled, parts))

        return greatest_factor(worst)[0]

    def search(
        self, *, exhaustive: bool = False, jobs: int = 1, every_product: bool = False
    ) -> JacketCandidates:
        return JacketCandidates(self.analysis, self.incurable(), prune=not exhaustive)

    def ranking(
        self, top: int = 1, *, exhaustive: bool = False, jobs: int = 1, every_product: bool = False
    ) -> Ranking:
        """Every jacket is standard practice, so a free search would find no more."""
        return Ranking(self.search(exhaustive=exhaustive), self.scenario.space, top)

    def notes(self, parts: Sequence[Part]) -> Notes:
        return Notes(
            tuple(notes.warnings(self.analysis, parts)), tuple(notes.assumptions(self.analysis, parts))
        )

    def not_checked(self, parts: Sequence[Part]) -> tuple[NotChecked, ...]:
        return notes.not_checked(self.analysis, parts)

    def interaction(self, parts: Sequence[Part]) -> Interaction:
        return curves.interaction(self.analysis, checker.counted(self.analysis, parts))


def _most_used(verdicts: Verdicts) -> CheckResult:
    return max(verdicts.results(), key=lambda check: check.utilisation)


def _envelope(cases: Cases) -> Envelope:
    """Tension is positive here, as in every result."""
    effects = (
        np.array([cases.bottom, cases.top]),
        np.array([cases.shear] * 2),
        np.array([0.0 - cases.force] * 2),
    )
    M, V, N = ((values.max(axis=1), values.min(axis=1)) for values in effects)
    return Envelope(*M, *V, *N)
