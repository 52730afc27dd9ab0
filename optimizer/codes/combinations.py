"""Load combinations as data, and the envelopes that they give."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import product
from typing import NamedTuple

import numpy as np

from optimizer.mechanics.actions import V_REDUCED, Action, Kind, M, N, V, envelope_with_extreme, governing
from optimizer.model.arrays import Array
from optimizer.model.results.findings import Envelope

ROUND_OFF = 1e-5
"""An effect below this share of its peak along the member is round-off, and is taken as zero."""


@dataclass(frozen=True)
class Combination:
    """Factors where a load is adverse. Permanent loads that relieve take the `relieving` ones; others, none.

    Where it names `vehicles`, it holds for those alone.
    """

    permanent: float = 1.0
    pavement: float = 1.0
    variable: float = 0.0
    axles: float = 0.0
    lane: float = 0.0
    relieving: tuple[float, float] = (1.0, 1.0)
    vehicles: tuple[str, ...] = ()

    def factors(self, kind: Kind) -> tuple[float, float]:
        relieving = {"permanent": self.relieving[0], "pavement": self.relieving[1]}
        return getattr(self, kind), relieving.get(kind, 0.0)


Combinations = Mapping[str, Sequence[Combination]]
"""For each design situation, the combinations of which the worst counts. "uls" is always there."""

UNFACTORED: Combinations = {
    "permanent": [Combination()],
    "variable": [Combination(0.0, 0.0, variable=1.0, relieving=(0.0, 0.0))],
    "traffic": [Combination(0.0, 0.0, axles=1.0, lane=1.0, relieving=(0.0, 0.0))],
}
FATIGUE: Combinations = {"fatigue": [Combination(axles=1.0, lane=1.0)]}
"""For a code that has no such combination of its own."""


class Concurrent(NamedTuple):
    """The forces that act with one extreme: bounds of M, V and N, each of shape (3, stations).

    The bounds are equal where one load case gives the extreme, and span the cases where several do. At a station
    that is not `known`, a load was given as an envelope, so they are safe bounds that no case need reach.
    """

    upper: Array
    lower: Array
    known: Array


@dataclass(frozen=True, eq=False)
class Forces:
    """Bounds of the effects at stations, each of shape (4, stations).

    `concurrent` serves `with_extreme`, and runs only when that is asked. To alter forces use `with_bounds`, which
    keeps it.
    """

    upper: Array
    lower: Array
    concurrent: Callable[[int, int], Concurrent] | None = None

    def with_extreme(self, effect: int, sign: int) -> Concurrent:
        """The forces that act with the greatest (+1) or the least (-1) of M, V or N.

        They are of the same combination, the same pattern of variable load and the same position of the vehicle.
        """
        upper, lower = envelope_with_extreme(self.upper, self.lower, effect, sign)
        if not self.concurrent:
            return Concurrent(upper, lower, _is_one_case(self))
        found = self.concurrent(effect, sign)
        return Concurrent(found.upper.clip(lower, upper), found.lower.clip(lower, upper), found.known)

    def with_bounds(self, upper: Array, lower: Array) -> "Forces":
        """Other bounds for the same load cases. The accompanying forces widen as these do, and stay within them."""

        def concurrent(effect: int, sign: int) -> Concurrent:
            found = self.with_extreme(effect, sign)
            more, less = np.maximum(upper - self.upper, 0.0), np.minimum(lower - self.lower, 0.0)
            return Concurrent(found.upper + more[:V_REDUCED], found.lower + less[:V_REDUCED], found.known)

        return Forces(upper, lower, concurrent)

    @property
    def M(self) -> Array:
        """The greatest moment that stretches the lower face."""
        return self.upper[M]

    @property
    def M_least(self) -> Array:
        return self.lower[M]

    @property
    def V(self) -> Array:
        """The greatest shear of either sign."""
        return np.maximum(self.upper[V], -self.lower[V])

    @property
    def V_reduced(self) -> Array:
        return np.maximum(self.upper[V_REDUCED], -self.lower[V_REDUCED])

    @property
    def V_reversed(self) -> Array:
        """The greatest shear of the sign that does not govern; negative where it never reverses."""
        return np.minimum(self.upper[V], -self.lower[V])

    @property
    def V_range(self) -> Array:
        return self.upper[V] - self.lower[V]

    def V_of_sign(self, sign: Array) -> "Forces":
        """With the shear of this sign alone, as if it could act either way, so that no sloping FRP counts."""
        upper, lower = self.upper.copy(), self.lower.copy()
        rows = [V, V_REDUCED]
        upper[rows] = np.maximum(np.where(sign > 0, self.upper[rows], -self.lower[rows]), 0.0)
        lower[rows] = -upper[rows]
        return Forces(upper, lower)

    @property
    def N(self) -> Array:
        """The greatest tension, or the least compression."""
        return self.upper[N]

    @cached_property
    def axial_cases(self) -> tuple[Array, ...]:
        """Both bounds of the axial force: which is worse depends on the check."""
        same = np.array_equal(self.upper[N], self.lower[N])
        return (self.upper[N],) if same else (self.upper[N], self.lower[N])

    def take(self, stations: Array) -> "Forces":
        def concurrent(effect: int, sign: int) -> Concurrent:
            return Concurrent(*(rows[..., stations] for rows in self.with_extreme(effect, sign)))

        return Forces(self.upper[:, stations], self.lower[:, stations], concurrent)

    def upside_down(self) -> "Forces":
        def concurrent(effect: int, sign: int) -> Concurrent:
            found = self.with_extreme(effect, -sign if effect == M else sign)
            return Concurrent(*_moment_reversed(found.upper, found.lower), found.known)

        return Forces(*_moment_reversed(self.upper, self.lower), concurrent)

    def envelope(self, *, accompanied: bool = False) -> Envelope:
        """With `accompanied`, it also holds the forces that act with each extreme."""
        upper, lower = self.upper, self.lower
        accompanying: dict[str, Array] = {}
        known = []
        for effect, sign in product((M, V, N), (1, -1)) if accompanied else ():
            found = self.with_extreme(effect, sign)
            larger = np.where(found.upper >= -found.lower, found.upper, found.lower)
            extreme = f"{'MVN'[effect]}_{'max' if sign > 0 else 'min'}"
            accompanying |= {
                f"{'MVN'[row]}_with_{extreme}": larger[row] for row in (M, V, N) if row != effect
            }
            known.append(found.known)
        concurrent = np.all(known, axis=0) if accompanied else None
        return Envelope(upper[M], lower[M], upper[V], lower[V], upper[N], lower[N], accompanying, concurrent)


def combine(
    actions: Sequence[Action], combinations: Combinations, scales: Mapping[str | None, float]
) -> dict[str, Forces]:
    """The envelope of each situation.

    `scales` multiplies a vehicle by its name, and the variable load under the key None.
    """
    given = next((action for action in actions if action.kind == "uls"), None)
    actions = [action for action in actions if action is not given]
    forces = {
        name: Forces(
            *_without_round_off(*_worst(actions, cases, scales)),
            partial(_concurrent, actions, cases, dict(scales)),
        )
        for name, cases in combinations.items()
    }
    if given is not None:
        bounds = _rescaled(given, actions, combinations["uls"], scales.get(None, 1.0))
        forces["uls"] = forces["uls without traffic"] = Forces(*_without_round_off(*bounds))
    return forces


def _rescaled(
    given: Action, actions: Sequence[Action], cases: Sequence[Combination], scale: float
) -> tuple[Array, Array]:
    """Factored forces stand as given. A change of the variable load takes the code's factor, or theirs if worse."""
    factor, worse = max(case.variable for case in cases), np.maximum if scale > 1 else np.minimum
    variable, dead = (
        _worst(actions, UNFACTORED["variable"], {}),
        _worst(actions, [case for case in cases if case.variable == factor], {None: 0.0}),
    )
    upper, lower = (
        total
        + sign
        * (scale - 1)
        * worse(sign * factor * live, np.maximum(sign * (total - still), 0.0) * (live != 0))
        for sign, total, live, still in zip((1, -1), (given.upper, given.lower), variable, dead, strict=True)
    )
    return upper, lower


def _factored(
    actions: Sequence[Action], cases: Sequence[Combination], scales: Mapping[str | None, float]
) -> Iterator[list[tuple[Action, float, float]]]:
    """For each combination with each vehicle: the actions, each with its adverse and its relieving factor."""
    vehicles = dict.fromkeys(action.vehicle for action in actions if action.vehicle) or [""]
    for case, vehicle in product(cases, vehicles):
        if case.vehicles and vehicle not in case.vehicles:
            continue
        terms = []
        for action in actions:
            if action.vehicle in (None, vehicle):
                scale = 1.0 if action.kind in ("permanent", "pavement") else scales.get(action.vehicle, 1.0)
                adverse, relieving = case.factors(action.kind)
                terms.append((action, scale * adverse, scale * relieving))
        yield terms


def _worst(
    actions: Sequence[Action], cases: Sequence[Combination], scales: Mapping[str | None, float]
) -> tuple[Array, Array]:
    uppers, lowers = [], []
    for terms in _factored(actions, cases, scales):
        upper = lower = np.zeros_like(actions[0].upper)
        for action, adverse, relieving in terms:
            upper = upper + np.maximum(adverse * action.upper, relieving * action.upper)
            lower = lower + np.minimum(adverse * action.lower, relieving * action.lower)
        uppers.append(upper)
        lowers.append(lower)
    return np.max(uppers, axis=0), np.min(lowers, axis=0)


def _concurrent(
    actions: Sequence[Action],
    cases: Sequence[Combination],
    scales: Mapping[str | None, float],
    effect: int,
    sign: int,
) -> Concurrent:
    """Makes the choices of `_worst` for one effect, and lets the other effects follow them."""
    unfactored = {action: action.with_extreme(effect, sign) for action in actions}
    totals, known = [], np.ones(actions[0].upper.shape[1], dtype=bool)
    for terms in _factored(actions, cases, scales):
        factored = []
        for action, *factors in terms:
            factored.append(governing([factor * unfactored[action] for factor in factors], effect, sign))
            if any(factors) and not action.accompanying:
                known &= _is_one_case(action)
        totals.append(np.sum(factored, axis=0))
    upper, lower = governing(totals, effect, sign)
    return Concurrent(upper, lower, known)


def _is_one_case(bounds: Action | Forces) -> Array:
    return np.all(bounds.upper == bounds.lower, axis=0)


def _moment_reversed(upper: Array, lower: Array) -> tuple[Array, Array]:
    new_upper, new_lower = upper.copy(), lower.copy()
    new_upper[M], new_lower[M] = -lower[M], -upper[M]
    return new_upper, new_lower


def _without_round_off(upper: Array, lower: Array) -> tuple[Array, Array]:
    noise = ROUND_OFF * np.maximum(abs(upper), abs(lower)).max(axis=1, keepdims=True)
    return np.where(abs(upper) <= noise, 0.0, upper), np.where(abs(lower) <= noise, 0.0, lower)
