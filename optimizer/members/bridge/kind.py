"""The bridge as a kind of member. Each part, check and rating names its girder."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any, TypeVar

from optimizer.checks.verdicts import Verdicts
from optimizer.members.bridge import notes
from optimizer.members.bridge.girder import RatedGirder
from optimizer.members.bridge.search import BridgeCandidates
from optimizer.members.protocol import Notes, PreparedMember
from optimizer.messages import Text, say
from optimizer.model.design import Part, on_girder
from optimizer.model.loads import GirderName
from optimizer.model.results.findings import (
    Assessment,
    CheckResult,
    Envelope,
    GirderForces,
    NotChecked,
    Profile,
    Rating,
    governing,
)
from optimizer.model.results.stages import Stages
from optimizer.model.scenario import Scenario

Found = TypeVar("Found", CheckResult, Profile, Rating)
Name = TypeVar("Name", bound=GirderName | None)


class Bridge(PreparedMember):
    """Its stations and envelopes are those of the girder that is weakest as it stands."""

    def __init__(self, scenario: Scenario, parts: Sequence[Part] = ()) -> None:
        assert scenario.deck
        self.deck = scenario.deck
        self.girders = {
            girder.name: RatedGirder(scenario.of_girder(girder), on_girder(parts, girder.name))
            for girder in self.deck.girders
        }
        self._weakest = next(iter(self.girders))
        if len(self.girders) > 1:
            self._weakest = governing(self.bare_checks()).girder or self._weakest
        # Where one girder's FRP must be insulated against fire, all FRP is billed with it.
        protected = any(girder.scenario.protected for girder in self.girders.values())
        self.scenario = replace(scenario, protected=protected)
        self.code, self.x = self.girders[self._weakest].code, self.girders[self._weakest].x

    def envelopes(self) -> Mapping[str, Envelope]:
        return self.girders[self._weakest].envelopes()

    def assess(self) -> Assessment:
        found = {name: girder.assess() for name, girder in self.girders.items()}
        return replace(
            found[self._weakest],
            checks=named({name: each.checks for name, each in found.items()}),
            ratings=named({name: each.ratings for name, each in found.items()}),
            profiles=named({name: each.profiles for name, each in found.items()}),
            shear_shortfall=max(each.shear_shortfall for each in found.values()),
            girders=tuple(GirderForces(name, g.x, g.envelopes()) for name, g in self.girders.items()),
        )

    def check(self, parts: Sequence[Part]) -> Verdicts:
        return _BridgeVerdicts({name: g.check(on_girder(parts, name)) for name, g in self.girders.items()})

    def bare_checks(self) -> tuple[CheckResult, ...]:
        return named({name: girder.bare_checks() for name, girder in self.girders.items()})

    def incurable(self, *, working: bool = False) -> tuple[CheckResult, ...]:
        return named({name: girder.incurable(working=working) for name, girder in self.girders.items()})

    def ratings(self, parts: Sequence[Part]) -> tuple[Rating, ...]:
        return named({name: girder.ratings(on_girder(parts, name)) for name, girder in self.girders.items()})

    def load_share(self, parts: Sequence[Part]) -> float:
        return min(girder.load_share(on_girder(parts, name)) for name, girder in self.girders.items())

    def search(
        self, *, exhaustive: bool = False, jobs: int = 1, every_product: bool = False
    ) -> BridgeCandidates:
        found = {
            name: girder.search(exhaustive=exhaustive, jobs=jobs, every_product=every_product)
            for name, girder in self.girders.items()
        }
        return BridgeCandidates(self.scenario, found)

    def notes(self, parts: Sequence[Part]) -> Notes:
        found = {name: girder.notes(on_girder(parts, name)) for name, girder in self.girders.items()}
        warnings = notes.merged({name: each.warnings for name, each in found.items()})
        assumptions = notes.merged({name: each.assumptions for name, each in found.items()})
        return Notes(
            (*notes.warnings(self.scenario), *warnings),
            (*notes.assumptions(self.scenario), *assumptions),
            named({name: each.advice for name, each in found.items()}),
        )

    def attempt_warnings(self, parts: Sequence[Part]) -> tuple[Text, ...]:
        return self._said(RatedGirder.attempt_warnings, parts)

    def beyond_space(self, parts: Sequence[Part]) -> tuple[CheckResult, ...]:
        return named({name: g.beyond_space(on_girder(parts, name)) for name, g in self.girders.items()})

    def departures(self, parts: Sequence[Part]) -> tuple[Text, ...]:
        return self._said(RatedGirder.departures, parts)

    def not_checked(self, parts: Sequence[Part]) -> tuple[NotChecked, ...]:
        found = (item for name, g in self.girders.items() for item in g.not_checked(on_girder(parts, name)))
        return tuple(dict.fromkeys([*notes.not_checked(self.deck), *found]))

    def load_history(self, parts: Sequence[Part]) -> Stages | None:
        return self.girders[self._weakest].load_history(on_girder(parts, self._weakest))

    def _said(
        self, ask: Callable[[RatedGirder, Sequence[Part]], Sequence[Text]], parts: Sequence[Part]
    ) -> tuple[Text, ...]:
        return notes.merged({name: ask(g, on_girder(parts, name)) for name, g in self.girders.items()})


class _BridgeVerdicts(Verdicts):
    def __init__(self, of_girders: Mapping[GirderName, Verdicts]) -> None:
        self._of_girders = of_girders

    def results(self, working: bool = False) -> tuple[CheckResult, ...]:
        return named({name: each.results(working) for name, each in self._of_girders.items()})

    def profiles(self) -> tuple[Profile, ...]:
        return named({name: each.profiles() for name, each in self._of_girders.items()})


def named(of_girders: Mapping[Name, Iterable[Found]]) -> tuple[Found, ...]:
    """All girders' results in one list. Those of a member with no deck, which has no name, stay as they are."""
    return tuple(_named(name, result) for name, results in of_girders.items() for result in results)


def _named(name: GirderName | None, result: Found) -> Found:
    changes: dict[str, Any] = {"girder": name}
    if name and isinstance(result, CheckResult):
        changes["where"] = say("deck-where", girder=name, where=result.where)
    return replace(result, **changes)
