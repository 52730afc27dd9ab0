"""The unfactored effects of a scenario's loads, traffic or force tables at any stations."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import pairwise
from typing import Literal

import numpy as np

from optimizer.mechanics import traffic
from optimizer.mechanics.beam import Beam
from optimizer.mechanics.section import gross
from optimizer.mechanics.shape import outline
from optimizer.model.arrays import Array
from optimizer.model.geometry import TOLERANCE, height_at
from optimizer.model.loads import Curve, ForceTable, Load
from optimizer.model.member import Member
from optimizer.model.scenario import Scenario

Kind = Literal["permanent", "pavement", "variable", "axles", "lane", "uls"]

M, V, N, V_REDUCED = range(4)
"""Rows of an action: moment, shear, axial force, and the shear with loads near a support cut down."""

NearSupport = Callable[[float, float], float]
"""The share of a point load that counts in shear, from its distances to a support's line and face."""
Accompanying = Callable[[int, int], Array]
"""From an effect and a sign (+1 its greatest, -1 its least) to the forces that act with that extreme.

They are bounds, as (upper, lower; M, V, N; station), because several load cases may give the same extreme.
"""
_SAME_EXTREME = 1e-9
"""Load cases give the same extreme where they differ by less than this share of its peak along the member."""
_RELIEF_STEPS = 16
"""An axle is tried at this many steps from a support. That finds the peak of its shear to within 0.05 %."""


@dataclass(frozen=True, eq=False)
class Action:
    """Bounds of the four effects, each of shape (4, stations). Different vehicles never act together.

    Without `accompanying` it is a single load case where the bounds are equal, and a mere envelope elsewhere.
    """

    kind: Kind
    upper: Array
    lower: Array
    vehicle: str | None = None
    accompanying: Accompanying | None = None

    def with_extreme(self, effect: int, sign: int) -> Array:
        """See `Accompanying`. Of a mere envelope, the other effects may lie anywhere within their bounds."""
        if self.accompanying:
            return self.accompanying(effect, sign)
        return envelope_with_extreme(self.upper, self.lower, effect, sign)

    def joined(self, other: "Action", order: Array) -> "Action":
        """At its stations and at those of `other`, which is the same action elsewhere, sorted by `order`."""

        def join(first: Array, second: Array) -> Array:
            return np.concatenate([first, second], axis=-1)[..., order]

        def accompanying(effect: int, sign: int) -> Array:
            return join(self.with_extreme(effect, sign), other.with_extreme(effect, sign))

        upper, lower = join(self.upper, other.upper), join(self.lower, other.lower)
        return replace(self, upper=upper, lower=lower, accompanying=self.accompanying and accompanying)


def envelope_with_extreme(upper: Array, lower: Array, effect: int, sign: int) -> Array:
    """The safe bounds: one effect at its extreme, and the others anywhere within their envelopes."""
    bounds = np.array([upper[:V_REDUCED], lower[:V_REDUCED]])
    bounds[:, effect] = (upper if sign > 0 else lower)[effect]
    return bounds


def governing(alternatives: Sequence[Array], effect: int, sign: int) -> Array:
    """Of alternatives in the form of `Accompanying`, the bounds over all that give the effect its extreme."""
    upper, lower = np.swapaxes(alternatives, 0, 1)
    leading = sign * upper[:, effect, None]
    governs = leading >= leading.max(axis=0) - _SAME_EXTREME * abs(leading).max()
    return np.array(
        [upper.max(0, where=governs, initial=-np.inf), lower.min(0, where=governs, initial=np.inf)]
    )


class Loading:
    """A scenario's loads on its beam. `near_support` is the design code's rule for loads close to a support."""

    def __init__(self, scenario: Scenario, near_support: NearSupport) -> None:
        self.scenario = scenario
        self.near_support = near_support
        self.beam = beam_of(scenario.member)
        self._steps: dict[tuple[bool, bytes], list[Array]] = {}

    def actions(self, x: Array, side: Array) -> list[Action]:
        demands = self.scenario.demands
        if demands is None:
            return [*self._static(x, side), *self._traffic(x, side)]
        tables: dict[Kind, ForceTable | None] = {
            "permanent": demands.permanent,
            "variable": demands.variable,
            "uls": demands.uls,
        }
        return [_read(kind, table, x, side) for kind, table in tables.items() if table]

    def moment_before_deck(self, x: Array, side: Array) -> Array:
        """What a precast girder carries alone. Any other member has no such stage."""
        if not self.scenario.member.section.precast:
            return np.zeros(len(x))
        early = (
            case for load in self.scenario.loads if load.before_deck for case in self._cases(load, x, side)
        )
        return sum((case[M] for case in (*early, *self._self_weight(x, side))), np.zeros(len(x)))

    def moment_steps(self, x: Array, side: Array, distance: Array, hogging: bool) -> list[Array]:
        """For each vehicle, `traffic.moment_steps` as (load position; here, before, after; station)."""
        key = hogging, np.concatenate([x, distance]).tobytes()
        if key not in self._steps:
            found = (
                traffic.moment_steps(self.beam, v, x, side, distance, hogging) for v in self.scenario.vehicles
            )
            self._steps[key] = [np.stack([steps.at, steps.before, steps.after], axis=1) for steps in found]
        return self._steps[key]

    def _static(self, x: Array, side: Array) -> Iterator[Action]:
        nothing = np.zeros((4, len(x)))
        for kind in ("permanent", "pavement", "variable"):
            loads = [load for load in self.scenario.loads if load.kind == kind]
            cases = [case for load in loads for case in self._cases(load, x, side)]
            if kind == "variable":
                # Each variable load may be absent from each span.
                upper = sum((np.maximum(case, 0.0) for case in cases), nothing)
                lower = sum((np.minimum(case, 0.0) for case in cases), nothing)
                yield Action(kind, upper, lower, accompanying=partial(_patterned, [nothing, *cases]))
            else:
                cases += self._self_weight(x, side) if kind == "permanent" else []
                total = sum(cases, nothing)
                yield Action(kind, total, total)

    def _cases(self, load: Load, x: Array, side: Array) -> Iterator[Array]:
        if load.uniform:
            for left, right in pairwise(self.scenario.member.nodes):
                start, end = max(left, load.start), min(right, load.end)
                if end > start + TOLERANCE:
                    yield _effects(*self.beam.distributed(x, side, start, end, load.uniform, load.uniform))
        if load.point:
            case = _effects(*self.beam.point(x, side, load.at, load.point))
            line, width = min(self.scenario.member.supports, key=lambda support: abs(support[0] - load.at))
            beside = x + side * 10 * TOLERANCE
            between = (beside > min(line, load.at)) & (beside < max(line, load.at))
            if load.point > 0:
                distance = abs(load.at - line)
                case[V_REDUCED, between] *= self.near_support(distance, distance - width / 2)
            yield case
        if load.axial:
            case = np.zeros((4, len(x)))
            case[N] = load.axial
            yield case

    def _self_weight(self, x: Array, side: Array) -> list[Array]:
        member = self.scenario.member
        cases = []
        for start, end in pairwise(_corners(member)) if self.scenario.unit_weight else ():
            heights = height_at(member, np.array([start, end]), np.array([1.0, -1.0]))
            weight = np.asarray(gross(outline(member.section, heights)).area) * self.scenario.unit_weight
            cases.append(_effects(*self.beam.distributed(x, side, start, end, *weight)))
        return cases

    def _traffic(self, x: Array, side: Array) -> Iterator[Action]:
        near, relief = self._relief(x, side) if self.scenario.vehicles else (x[:0], None)
        for vehicle in self.scenario.vehicles:
            found = traffic.envelope(self.beam, vehicle, x, side)
            parts: dict[Kind, traffic.Extremes] = {"axles": found.axles, "lane": found.lane}
            for (kind, whole), ratio in zip(parts.items(), vehicle.shear_ratios, strict=True):
                part = replace(whole, **{k: ratio * v for k, v in vars(whole).items() if k.startswith("V_")})
                upper, lower = _effects(part.M_max, part.V_max), _effects(part.M_min, part.V_min)
                if kind == "axles" and relief:
                    relieved = traffic.relieved_shear(self.beam, vehicle, x[near], side[near], relief)
                    upper[V_REDUCED, near], lower[V_REDUCED, near] = ratio * np.array(relieved)
                yield Action(kind, upper, lower, vehicle.name, partial(_coincident, part, upper, lower))

    def _relief(self, x: Array, side: Array) -> tuple[Array, traffic.Relief | None]:
        """The stations at which an axle can count in part, and by how much."""
        lines, reaches, shares = self._reliefs
        way = x[:, None] + side[:, None] * 10 * TOLERANCE - lines
        near, support = np.nonzero((way * reaches > 0) & (abs(way) < abs(reaches)))
        relief = traffic.Relief(lines[support, None], reaches[support, None], shares[support])
        return near, relief if len(near) else None

    @cached_property
    def _reliefs(self) -> tuple[Array, Array, Array]:
        """For each side of each support: its line, how far the relief reaches, and the shares up to there."""
        member = self.scenario.member
        widths = dict(member.supports)
        lines, reaches, shares = [], [], []
        for ends in pairwise(member.nodes):
            room = (ends[1] - ends[0]) / sum(end in widths for end in ends)
            for line, inward in zip(ends, (1, -1), strict=True):
                if line in widths:
                    half, short, reach = widths[line] / 2, 0.0, room
                    for _ in range(40):
                        middle = (short + reach) / 2
                        relieved = self.near_support(middle, middle - half) < 1
                        short, reach = (middle, reach) if relieved else (short, middle)
                    steps = np.linspace(0.0, reach, _RELIEF_STEPS, endpoint=False)
                    lines.append(line)
                    reaches.append(inward * reach if short else 0.0)
                    shares.append([*(self.near_support(at, at - half) for at in steps), 1.0])
        return np.array(lines), np.array(reaches), np.array(shares)


def beam_of(member: Member) -> Beam:
    """The member as a beam with the stiffness of its gross section."""

    def stiffness(x: Array) -> Array:
        return np.asarray(gross(outline(member.section, height_at(member, x))).inertia)

    if not member.haunches:
        return Beam(member.spans, member.ends)
    return Beam(member.spans, member.ends, stiffness, _corners(member)[1:-1])


def _corners(member: Member) -> list[float]:
    ends = {end for haunch in member.haunches for end in (haunch.start, haunch.end)}
    return [0.0, *sorted(x for x in ends if TOLERANCE < x < member.length - TOLERANCE), member.length]


def _effects(moment: Array, shear: Array) -> Array:
    return np.array([moment, shear, np.zeros_like(moment), shear])


def _patterned(cases: Sequence[Array], effect: int, sign: int) -> Array:
    """Each load case acts where it adds to the extreme. One that does not alter it may act or not."""
    present = (np.array([case[:V_REDUCED]] * 2) for case in cases)
    return np.sum([governing([case, 0 * case], effect, sign) for case in present], axis=0)


def _coincident(found: traffic.Extremes, upper: Array, lower: Array, effect: int, sign: int) -> Array:
    """Under the vehicle's worst position. Where it never causes the effect at all, it may stand anywhere."""
    bounds = envelope_with_extreme(upper, lower, effect, sign)
    caused = upper[effect] > lower[effect]
    if effect == M:
        bounds[:, V, caused] = (found.V_with_M_max if sign > 0 else found.V_with_M_min)[caused]
    elif effect == V:
        bounds[:, M, caused] = (found.M_with_V_max if sign > 0 else found.M_with_V_min)[caused]
    return bounds


def _read(kind: Kind, table: ForceTable, x: Array, side: Array) -> Action:
    bounds = np.zeros((2, 4, len(x)))
    for row, curve in ((M, table.moment), (V, table.shear), (N, table.axial)):
        if curve:
            bounds[:, row] = _interpolate(curve, x, side)
    share = _interpolate(table.shear_reduction, x, side)[0] if table.shear_reduction else 1.0
    bounds[:, V_REDUCED] = bounds[:, V] * share
    return Action(kind, bounds[0], bounds[1])


def _interpolate(curve: Curve, x: Array, side: Array) -> Array:
    """Upper and lower bound, taking the proper side of each step, and level beyond the table's ends."""
    points, values = np.array(curve.x), np.array([curve.upper, curve.lower])
    after = np.searchsorted(points, x + side * 10 * TOLERANCE)
    left, right = np.clip(after - 1, 0, len(points) - 1), np.clip(after, 0, len(points) - 1)
    share = np.clip((x - points[left]) / np.maximum(points[right] - points[left], TOLERANCE), 0.0, 1.0)
    return values[:, left] + share * (values[:, right] - values[:, left])
