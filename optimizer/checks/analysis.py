"""The analysis of a straight member: its code, control sections and forces, ready for checking."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from copy import copy
from dataclasses import replace
from functools import cached_property, partial
from itertools import product as every
from typing import Self

import numpy as np

from optimizer.checks.bound_check import BoundCheck
from optimizer.checks.deflection import Span, spans_of
from optimizer.checks.existing_steel import Steel
from optimizer.checks.loaded_member import LoadedMember
from optimizer.checks.stations import Stations, lay_out
from optimizer.codes import CODES
from optimizer.codes.combinations import FATIGUE, UNFACTORED, Combination, Combinations, Forces, combine
from optimizer.codes.common import fit
from optimizer.codes.control_sections import ControlSections, section_properties
from optimizer.codes.protocol.checks import Checks, Limit, MemberCheck, Outcome, SectionCheck, passes
from optimizer.mechanics.actions import Action, Loading, V
from optimizer.messages import Text
from optimizer.model.arrays import Array
from optimizer.model.design import TENSION_FACES, Face, Layouts, Role
from optimizer.model.market.product import Product
from optimizer.model.member import Member
from optimizer.model.results.findings import Envelope
from optimizer.model.scenario import Bonding, Scenario, SearchSpace

_WITHOUT_FRP = {*UNFACTORED, "bonding", "propped", "bare", "fire"}


class Analysis:
    """`ends` are positions that need a station besides the usual ones: those of a design to be checked."""

    def __init__(self, scenario: Scenario, ends: Iterable[float] = ()) -> None:
        if scenario.deck:
            raise TypeError("a bridge is analysed girder by girder: see Scenario.of_girder")
        self.scenario = scenario
        self.member = self._as_counted(scenario.member)
        self.code = CODES[scenario.code](replace(scenario, member=self.member))
        self.checks = self._checks()
        self.ceiling = scenario.space.max_utilisation
        self.combinations = {
            **UNFACTORED,
            **FATIGUE,
            **_with_bonding(self.code.combinations(), scenario.bonding),
        }
        self._restraints: Sequence[Array] = ()
        self._loading = Loading(scenario, self.code.near_support)
        self.rated_loads: tuple[str | None, ...] = tuple(v.name for v in scenario.vehicles) or (None,)
        self.scales = dict.fromkeys(self.rated_loads, scenario.target_rating)

        steel = Steel(self.code)
        stations = lay_out(self.code.scenario, steel.kinks(), steel.steps())
        actions = self._actions(stations.x, stations.side)
        peaks = _peaks(stations, combine(actions, self.combinations, self.scales)["uls"].envelope())
        self.stations = stations.with_positions([*peaks, *ends])
        self._all_actions = self._extended(actions, stations)

        x, side = self.stations.x, self.stations.side
        shares, M_1 = steel.shares(x, side), self._loading.moment_before_deck(x, side)
        self._sections = {
            face: section_properties(self.member, face, x, side, shares, self.code.concrete_modulus, M_1)
            for face in TENSION_FACES
        }
        self._load()
        if scenario.fire and scenario.fire.protection:
            self.scenario = replace(scenario, protected=self._fails_in_fire())

    def scaled(self, scales: Mapping[str | None, float]) -> Self:
        """The same analysis with the vehicles, or the variable load, multiplied by other factors."""
        other = copy(self)
        other.scales = dict(scales)
        other._load()
        return other

    def with_restraint(self, *effects: Array) -> Self:
        """The same analysis with the worst of these secondary effects added, unfactored and where adverse.

        They come from prestressed FRP, and so are left out of the situations that have no FRP.
        """
        other = copy(self)
        other._restraints = effects
        other._load()
        return other

    def combined_by_code(self) -> Forces:
        """The factored forces that the code gives, setting aside any that the scenario gives directly."""
        return combine([a for a in self._all_actions if a.kind != "uls"], self.combinations, {})["uls"]

    def within(self, space: SearchSpace) -> Self:
        """The same analysis for another search space, which must have the same length step."""
        other = copy(self)
        other.scenario, other.ceiling = replace(self.scenario, space=space), space.max_utilisation
        return other

    def without_reserve(self) -> Self:
        other = copy(self)
        other.ceiling = 1.0
        return other

    def for_rating(self) -> Self:
        """A rating is of the cold member, by the code's checks of strength alone."""
        other = self.without_reserve()
        other.scenario, other.checks = replace(self.scenario, fire=None), self.checks.for_rating()
        return other

    def _as_counted(self, member: Member) -> Member:
        return member

    def _checks(self) -> Checks:
        return self.code.checks()

    def _bound(self, check: SectionCheck, sections: ControlSections, frp: Layouts | None) -> BoundCheck:
        return BoundCheck(partial(self._with_ceiling(check), frp=frp), sections)

    def _with_ceiling(self, check: Callable[..., Iterable[Outcome]]) -> Callable[..., Iterable[Outcome]]:
        return partial(_with_ceiling, check, self.ceiling)

    def _load(self) -> None:
        self.forces = combine(self._all_actions, self.combinations, self.scales)
        for name in self.forces.keys() - _WITHOUT_FRP if self._restraints else ():
            loads, effects = self.forces[name], np.array(self._restraints)
            self.forces[name] = loads.with_bounds(
                loads.upper + effects.max(0, initial=0), loads.lower + effects.min(0, initial=0)
            )
        self.forces = dict(self.code.at_supports(self.forces, self.stations.x, self.stations.side))
        view = partial(
            LoadedMember,
            self.stations,
            self._sections,
            checked=self.code.tension_faces(),
            traffic_steps=self._traffic_steps,
        )
        self._cold = view(self.forces)
        self._hot = view(self.forces | {"bare": self.forces["fire"]}) if self.scenario.fire else None
        self.sections, self.faces = self._cold.sections, self._cold.faces

    def _traffic_steps(self, face: Face, distance: Array) -> list[Array]:
        steps = self._loading.moment_steps(self.stations.x, self.stations.side, distance, face == "top")
        turn = -1 if face == "top" else 1
        pairs = zip(self.scenario.vehicles, steps, strict=True)
        return [turn * self.scales.get(vehicle.name, 1.0) * moments for vehicle, moments in pairs]

    @property
    def actions(self) -> Sequence[Action]:
        """Unfactored, at the stations."""
        return self._all_actions

    @property
    def roles(self) -> list[tuple[Role, Face]]:
        """Flexure on each face that can be in tension, then shear."""
        flexure: list[tuple[Role, Face]] = [("flexure", face) for face in self.faces]
        return [*flexure, ("shear", "sides")]

    @property
    def shear(self) -> Array:
        """The governing factored shear in each cell, with its sign."""
        uls, stations = self.forces["uls"], self.stations
        both = uls.upper[V] + uls.lower[V]
        left, right = stations.last[:-1], stations.first[1:]
        return np.where(both[left] + both[right] >= 0, 1, -1) * np.maximum(uls.V[left], uls.V[right])

    def section_at(self, face: Face, x: float, inward: int = 1) -> ControlSections:
        """The one control section at `x`. Where something steps there, that on the side `inward`."""
        return self.sections[face].take(self.stations.inside(np.array([self.stations.index_of(x)]), inward))

    def cells(self, role: Role) -> Array:
        """The cells in which a role is checked. There is no shear check over a support."""
        everywhere = np.arange(len(self.stations.middles))
        return everywhere if role == "flexure" else everywhere[self.stations.clear_of_supports]

    def stations_of(self, role: Role) -> Array:
        """The stations at the ends of the cells in which a role is checked."""
        return self.stations.bounding(self.cells(role))

    def section_checks(
        self, role: Role, face: Face, frp: Layouts | None, stations: Array, *, strength_only: bool = False
    ) -> Iterator[BoundCheck]:
        """The checks of one role at these stations. In flexure, `face` is the one in tension."""
        checks = self.checks.section.get(role, ())[: 1 if strength_only else None]
        for sections in self._cold.of(role, face, stations):
            for check in checks:
                yield self._bound(check, sections, frp)
        if frp is None and self.scenario.protected:
            yield from self._fire_checks(role, face, stations)

    def checks_without_frp(self) -> Iterator[BoundCheck]:
        """What the member must pass whatever FRP is added. Fire is among them unless the FRP is insulated."""
        for role, face in self.roles:
            stations = self.stations_of(role)
            for sections in self._cold.of(role, face, stations):
                yield from (BoundCheck(check, sections) for check in self.checks.bare.get(role, ()))
            if not self.scenario.protected:
                yield from self._fire_checks(role, face, stations)

    def _fire_checks(self, role: Role, face: Face, stations: Array) -> Iterator[BoundCheck]:
        if (fire := self.scenario.fire) and self._hot:
            for sections, check in every(self._hot.of(role, face, stations), self.checks.bare.get(role, ())):
                yield BoundCheck(partial(_when_hot, check, role, fire.hot_strength), sections)

    def _fails_in_fire(self) -> bool:
        checks = (
            p for role, face in self.roles for p in self._fire_checks(role, face, self.stations_of(role))
        )
        return not all(passes(outcome.utilisation).all() for bound in checks for outcome in bound.outcomes())

    def excluded(self, product: Product, role: Role, face: Face, anchored: bool = False) -> Text | None:
        """Why this use of a product earns nothing, whatever its size; None where it may."""
        unbuildable = fit.unbuildable(self.member, product, role, face)
        return unbuildable or self.code.uncovered(product, role, face, anchored)

    @cached_property
    def spans(self) -> tuple[Span, ...]:
        return spans_of(self.stations)

    def _actions(self, x: Array, side: Array) -> list[Action]:
        actions = self._loading.actions(x, side)
        return actions + self.code.further_actions(actions)

    def _extended(self, actions: list[Action], known: Stations) -> list[Action]:
        """The actions at all stations, from those at the `known` ones."""
        old = np.isin(self.stations.x, known.x)
        if old.all():
            return actions
        order = np.argsort(np.concatenate([np.flatnonzero(old), np.flatnonzero(~old)]))
        more = self._actions(self.stations.x[~old], self.stations.side[~old])
        return [a.joined(b, order) for a, b in zip(actions, more, strict=True)]


def _with_bonding(of_code: Combinations, bonding: Bonding) -> Combinations:
    """The bare member must also carry whatever more than its permanent load acts at bonding."""
    shares = {"bonding": bonding.share, "propped": bonding.propped_share}
    found = {name: [Combination(k, k, relieving=(k, k))] for name, k in shares.items() if k is not None}
    if bonding.share > 1 and "bare" in of_code:
        k = bonding.share * max(case.permanent for case in of_code["bare"])
        found["bare"] = [*of_code["bare"], Combination(k, k)]
    return {**of_code, **found}


def _with_ceiling(
    check: SectionCheck, ceiling: float, sections: ControlSections, frp: Layouts | None
) -> Iterable[Outcome]:
    for outcome in check(sections, frp):
        has_reserve = ceiling != 1 and outcome.limit.kind != "detailing"
        yield replace(outcome, ceiling=ceiling) if has_reserve else outcome


def _when_hot(check: MemberCheck, role: Role, share: float, sections: ControlSections) -> Iterator[Outcome]:
    for outcome in check(sections):
        source = f"{outcome.limit.clause}; the scenario's hot strength"
        title = f"{role.capitalize()} in a fire, with no FRP"
        limit = Limit(f"fire-{role}", title, source, outcome.limit.unit, recalled=True)
        yield replace(outcome, limit=limit, capacity=share * outcome.capacity)


def _peaks(stations: Stations, envelope: Envelope) -> Iterator[float]:
    """Where the moment peaks between stations, from a parabola through the three nearest."""
    x = stations.x
    for moment in (envelope.M_max, -envelope.M_min):
        before, here, after = moment[:-2], moment[1:-1], moment[2:]
        apart = (x[1:-1] > x[:-2]) & (x[2:] > x[1:-1])
        for k in np.flatnonzero(apart & (here > 0) & (here >= before) & (here >= after)) + 1:
            rise, fall = np.diff(moment[k - 1 : k + 2]) / np.diff(x[k - 1 : k + 2])
            if rise > fall:
                peak = (x[k - 1] + x[k]) / 2 + (x[k + 1] - x[k - 1]) / 2 * rise / (rise - fall)
                if abs(peak - x[k]) > 1.0:
                    yield round(float(peak), 3)
