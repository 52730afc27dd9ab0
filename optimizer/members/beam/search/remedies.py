"""What the search of one product for one deficiency finds, and which of its remedies are worth keeping."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from typing import NamedTuple, Protocol

import numpy as np

from optimizer.checks.tables import SearchCounts
from optimizer.codes.protocol.checks import Outcome, passes
from optimizer.costing.tariff import RUNNING
from optimizer.members.beam import symmetry
from optimizer.messages import Message, Text
from optimizer.model.arrays import Array
from optimizer.model.design import Part
from optimizer.model.market.product import Product
from optimizer.search.candidates import Solution, shortfall
from optimizer.search.terms import Terms

TIE = 1e-6
"""Costs closer than this are equal, and the first in a fixed order wins."""


class ClampDemand(NamedTuple):
    """An end at `x` that needs a clamp for this `force`. The clamp may be at most `room` long.

    `section` numbers the cross-section there. The clamp lies on so many `plies`, and counts within `reach` of the end.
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
    """Parts that cure a deficiency, or some of its stretches, with their take-off.

    Their clamps are left as demands, because the cheapest product for those depends on the rest of the design. `plies`
    is the most layers that a wrap would have to cross. A `conditional` remedy needs a specialist's anchor that the
    scenario has not accepted, and so never stands in for one that needs none.
    """

    takeoff: Array
    parts: tuple[Part, ...] = ()
    clamp_demands: tuple[ClampDemand, ...] = ()
    plies: int = 0
    conditional: bool = False

    def __add__(self, other: "Remedy") -> "Remedy":
        demands, plies = self.clamp_demands + other.clamp_demands, max(self.plies, other.plies)
        conditional = self.conditional or other.conditional
        return Remedy(self.takeoff + other.takeoff, self.parts + other.parts, demands, plies, conditional)

    def mirrored(self, length: float) -> "Remedy":
        """The same on the other half of a symmetric member of this length."""
        parts = tuple(symmetry.mirrored(part, length) for part in self.parts)
        demands = tuple(d._replace(x=round(length - d.x, 9), inward=-d.inward) for d in self.clamp_demands)
        return replace(self, parts=parts, clamp_demands=demands)


@dataclass(frozen=True)
class NearestAttempt:
    """The closest that a product comes to a remedy.

    It has no `reason` if its sections pass. The checker must then be asked why its `parts` fail.
    """

    reason: Text | None = None
    utilisation: float = float("inf")
    parts: tuple[Part, ...] = ()


class ShearRemedies(Protocol):
    """One product's shear FRP, which lies over the parts `under` it and holds the ends that are `clamped`."""

    def bounds(self, clamped: tuple[ClampDemand, ...]) -> Iterator[Array | None]:
        """Each as `least`, whatever lies under the FRP. Those that take no work come first."""

    def least(self, under: tuple[Part, ...], clamped: tuple[ClampDemand, ...]) -> Array | None:
        """A take-off that no remedy is below in any quantity; None where there is no remedy."""

    def cheapest_with(
        self, context: Array, bound: float, under: tuple[Part, ...], clamped: tuple[ClampDemand, ...]
    ) -> Solution | None:
        """The cheapest parts to add to the take-off `context`, with the cost of both, if that is below `bound`."""


@dataclass(eq=False)
class ProductResult:
    """What one product can do for one deficiency.

    In flexure, `remedies` holds each that could be the cheapest in some job. In shear there are too many, so `wraps`
    works them out on request. No remedy takes less of anything than `lower_bound`. `best` is the cheapest remedy as a
    job by itself, and `attempt` is set where there is none. Where some remedies are conditional, `unconditional` is the
    result without them.

    While there are `steps_left`, the search has stopped at a rough `lower_bound`, and only that is known.
    """

    product: Product
    remedies: list[Remedy] = field(default_factory=list)
    wraps: ShearRemedies | None = None
    lower_bound: Array = field(default_factory=lambda: np.zeros(0))
    best: Solution | None = None
    failure: NearestAttempt | Callable[[], NearestAttempt] = field(default_factory=NearestAttempt)
    counts: SearchCounts = field(default_factory=SearchCounts)
    unconditional: "ProductResult | None" = None
    steps_left: list[Callable[[], None]] = field(default_factory=list)

    @property
    def attempt(self) -> NearestAttempt:
        """It takes about as long to find as a remedy, and so is left until it is asked for."""
        if not isinstance(self.failure, NearestAttempt):
            self.failure = self.failure()
        return self.failure

    def finished(self) -> "ProductResult":
        while self.steps_left:
            self.steps_left.pop(0)()
        return self

    def on(self, terms: Terms) -> "ProductResult":
        """With only the anchors that these terms admit."""
        return self if "specialist-anchor" in terms.admitted else self.unconditional or self


def undominated(scores: Array) -> Array:
    """The rows that no other matches or beats in every column, by rising running cost. Of equals, the first."""
    from optimizer.search import loops

    order = np.argsort(scores[:, RUNNING].round(6), kind="stable").astype(np.int64, copy=False)
    return order[: loops.sift(scores, order)]


def dominance_scores(takeoffs: Array, demands: Array, plies: Array, conditional: Array) -> Array:
    """The rows by which `undominated` compares remedies: lower is better in every column.

    `demands` is remedies × ends × (force, room, section), with NaN where an end needs no clamp.
    """
    demands = np.take_along_axis(demands, np.argsort(-demands[..., :1], axis=1, kind="stable"), axis=1)
    # A cross-section is no better than another, so its number counts with both signs.
    harder = demands[..., [0, 1, 2, 2]] * [1, -1, 1, -1]
    harder = np.where(np.isnan(harder), -np.inf, harder).reshape(len(takeoffs), 4 * demands.shape[1])
    return np.hstack([takeoffs, plies[:, None], conditional[:, None], harder])


def scores_of(remedies: list[Remedy], ends: int) -> Array:
    demands = np.full((len(remedies), ends, 3), np.nan)
    for k, remedy in enumerate(remedies):
        for end, demand in enumerate(remedy.clamp_demands):
            demands[k, end] = demand[:3]
    takeoffs = np.array([remedy.takeoff for remedy in remedies])
    plies, conditional = np.array([(remedy.plies, remedy.conditional) for remedy in remedies]).T
    return dominance_scores(takeoffs, demands, plies, conditional)


def undominated_remedies(remedies: list[Remedy]) -> list[Remedy]:
    if len(remedies) < 2:
        return remedies
    ends = max(len(remedy.clamp_demands) for remedy in remedies)
    return [remedies[k] for k in undominated(scores_of(remedies, ends))]


def explain(outcome: Outcome, utilisation: float) -> Message | None:
    """Why a section check fails; None where it passes."""
    return (
        None
        if passes(utilisation / outcome.ceiling)
        else shortfall(outcome.limit, utilisation, outcome.remark)
    )
