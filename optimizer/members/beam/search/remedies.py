"""What the search of one product for one need comes back with."""

from dataclasses import dataclass, field
from typing import NamedTuple, Protocol

import numpy as np

from optimizer.checks.tables import SearchCounts
from optimizer.codes.protocol.checks import Outcome, passes
from optimizer.costing.tariff import RUNNING
from optimizer.model.arrays import Array
from optimizer.model.design import Part
from optimizer.model.product import Product
from optimizer.search.candidates import Solution, shortfall

TIE = 1e-6
"""Costs closer than this are equal, and the first in a fixed order wins."""


class ClampDemand(NamedTuple):
    """An end at `x` that needs a clamp for this force, at most `room` long, on a cross-section of this number.

    The clamp lies on so many `plies`, and counts within `reach` of the end.
    """

    force: float
    room: float
    section: int
    plies: int
    x: float
    inward: int
    reach: float

    @property
    def zone(self) -> tuple[float, float]:
        far = self.x + self.inward * self.reach
        return min(self.x, far), max(self.x, far)


@dataclass(frozen=True, eq=False)
class Remedy:
    """Parts that cure a need, or some of its stretches, with their takeoff.

    Their clamps are only wanted: which product is cheapest for them depends on the rest of the design. `plies`
    is the most that a wrap may have to lie on.
    """

    takeoff: Array
    parts: tuple[Part, ...] = ()
    clamp_demands: tuple[ClampDemand, ...] = ()
    plies: int = 0

    def __add__(self, other: "Remedy") -> "Remedy":
        plies = max(self.plies, other.plies)
        return Remedy(
            self.takeoff + other.takeoff,
            self.parts + other.parts,
            self.clamp_demands + other.clamp_demands,
            plies,
        )


@dataclass(frozen=True)
class NearestAttempt:
    """The nearest that a product comes. With no `reason`, its sections pass and the checker knows the rest."""

    reason: str = ""
    utilisation: float = float("inf")
    parts: tuple[Part, ...] = ()


class ShearRemedies(Protocol):
    """One product's shear FRP, which lies over the parts `under` it and holds the ends that are `clamped`."""

    def least(self, under: tuple[Part, ...], clamped: tuple[ClampDemand, ...]) -> Array | None:
        """No cure needs less of anything; None where there is no cure."""

    def cheapest_with(
        self, context: Array, bound: float, under: tuple[Part, ...], clamped: tuple[ClampDemand, ...]
    ) -> Solution | None:
        """The cheapest parts to add to a takeoff, with the cost of both, if that is below the bound."""


@dataclass
class ProductResult:
    """In flexure, `remedies` are all that no other offer beats whatever else the job holds.

    In shear there are too many such, so `wraps` works them out on request. No cure needs less of anything than
    `lower_bound`. `best` is the cheapest cure as a job of its own, and `attempt` is set where there is none.
    """

    product: Product
    remedies: list[Remedy] = field(default_factory=list)
    wraps: ShearRemedies | None = None
    lower_bound: Array = field(default_factory=lambda: np.zeros(0))
    best: Solution | None = None
    attempt: NearestAttempt = field(default_factory=NearestAttempt)
    counts: SearchCounts = field(default_factory=SearchCounts)


def undominated(scores: Array) -> Array:
    """The rows that no other is as low as in every column, by rising running cost. Of equals, the first stays."""
    left, kept = np.argsort(np.round(scores[:, RUNNING], 6), kind="stable"), []
    while len(left):
        kept.append(left[0])
        left = left[(scores[left] < scores[left[0]] - 1e-9).any(axis=1)]
    return np.array(kept, dtype=int)


def dominance_scores(takeoffs: Array, demands: Array, plies: Array) -> Array:
    """Scores for `undominated`. `demands` is rows × ends × (force, room, section), with NaN for no clamp."""
    demands = np.take_along_axis(demands, np.argsort(-demands[..., :1], axis=1, kind="stable"), axis=1)
    # A cross-section is no better than another, so its number counts with both signs.
    harder = demands[..., [0, 1, 2, 2]] * [1, -1, 1, -1]
    return np.hstack(
        [
            takeoffs,
            plies[:, None],
            np.where(np.isnan(harder), -np.inf, harder).reshape(len(takeoffs), 4 * demands.shape[1]),
        ]
    )


def scores_of(remedies: list[Remedy], ends: int) -> Array:
    demands = np.full((len(remedies), ends, 3), np.nan)
    for k, remedy in enumerate(remedies):
        for end, demand in enumerate(remedy.clamp_demands):
            demands[k, end] = demand[:3]
    return dominance_scores(
        np.array([remedy.takeoff for remedy in remedies]),
        demands,
        np.array([remedy.plies for remedy in remedies]),
    )


def undominated_remedies(remedies: list[Remedy]) -> list[Remedy]:
    if len(remedies) < 2:
        return remedies
    return [
        remedies[k]
        for k in undominated(scores_of(remedies, max(len(remedy.clamp_demands) for remedy in remedies)))
    ]


def explain(outcome: Outcome, utilisation: float) -> str:
    return (
        ""
        if passes(utilisation / outcome.ceiling)
        else shortfall(outcome.limit.title, outcome.limit.id, utilisation, outcome.note)
    )
