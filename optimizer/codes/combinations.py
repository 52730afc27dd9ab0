"""Load combinations as data, and the envelopes that they give."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from optimizer.mechanics.actions import V_REDUCED, Action, Kind, M, N, V
from optimizer.model.arrays import Array
from optimizer.model.results import Envelope

ROUND_OFF = 1e-5
"""An effect below this share of its peak along the member is round-off, and is taken as zero."""


@dataclass(frozen=True)
class Combination:
    """Factors where a load is adverse. Permanent loads that relieve take the `relieving` ones; others, none."""

    permanent: float = 1.0
    pavement: float = 1.0
    variable: float = 0.0
    axles: float = 0.0
    lane: float = 0.0
    relieving: tuple[float, float] = (1.0, 1.0)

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


@dataclass(frozen=True, eq=False)
class Forces:
    """Bounds of the effects at stations, each of shape (4, stations)."""

    upper: Array
    lower: Array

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
        return Forces(self.upper[:, stations], self.lower[:, stations])

    def upside_down(self) -> "Forces":
        upper, lower = self.upper.copy(), self.lower.copy()
        upper[M], lower[M] = -self.lower[M], -self.upper[M]
        return Forces(upper, lower)

    def envelope(self) -> Envelope:
        upper, lower = self.upper, self.lower
        return Envelope(upper[M], lower[M], upper[V], lower[V], upper[N], lower[N])


def combine(
    actions: Sequence[Action], combinations: Combinations, scales: Mapping[str | None, float]
) -> dict[str, Forces]:
    """The envelope of each situation.

    `scales` multiplies a vehicle by its name, and the variable load under the key None.
    """
    given = next((action for action in actions if action.kind == "uls"), None)
    actions = [action for action in actions if action is not given]
    bounds = {name: _worst(actions, cases, scales) for name, cases in combinations.items()}
    if given is not None:
        bounds["uls"] = _rescaled(given, actions, combinations["uls"], scales.get(None, 1.0))
        bounds["uls without traffic"] = bounds["uls"]
    return {name: _without_round_off(*both) for name, both in bounds.items()}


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


def _worst(
    actions: Sequence[Action], cases: Sequence[Combination], scales: Mapping[str | None, float]
) -> tuple[Array, Array]:
    vehicles = dict.fromkeys(action.vehicle for action in actions if action.vehicle) or [""]
    uppers, lowers = [], []
    for case in cases:
        for vehicle in vehicles:
            upper = lower = np.zeros_like(actions[0].upper)
            for action in actions:
                if action.vehicle in (None, vehicle):
                    scale = (
                        1.0 if action.kind in ("permanent", "pavement") else scales.get(action.vehicle, 1.0)
                    )
                    adverse, relieving = (scale * factor for factor in case.factors(action.kind))
                    upper = upper + np.maximum(adverse * action.upper, relieving * action.upper)
                    lower = lower + np.minimum(adverse * action.lower, relieving * action.lower)
            uppers.append(upper)
            lowers.append(lower)
    return np.max(uppers, axis=0), np.min(lowers, axis=0)


def _without_round_off(upper: Array, lower: Array) -> Forces:
    noise = ROUND_OFF * np.maximum(abs(upper), abs(lower)).max(axis=1, keepdims=True)
    return Forces(np.where(abs(upper) <= noise, 0.0, upper), np.where(abs(lower) <= noise, 0.0, lower))
