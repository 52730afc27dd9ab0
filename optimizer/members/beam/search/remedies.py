"""What the search of one product for one need comes back with."""

from dataclasses import dataclass, field
from typing import NamedTuple, Protocol

import numpy as np

from optimizer.checks.tables import Tally
from optimizer.codes.protocol import Outcome, passes
from optimizer.costing.tariff import RUNNING
from optimizer.model.arrays import Array
from optimizer.model.design import Part
from optimizer.model.product import Product
from optimizer.search.candidates import Choice, shortfall

TIE = 1e-6
"""Costs closer than this are equal, and the first in a fixed order wins."""


class Want(NamedTuple):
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
class Offer:
    """Parts that cure a need, or some of its stretches, with their basket.

    Their clamps are only wanted: which product is cheapest for them depends on the rest of the design. `plies`
    is the most that a wrap may have to lie on.
    """

    basket: Array
    parts: tuple[Part, ...] = ()
    wants: tuple[Want, ...] = ()
    plies: int = 0

    def __add__(self, other: "Offer") -> "Offer":
        plies = max(self.plies, other.plies)
        return Offer(self.basket + other.basket, self.parts + other.parts, self.wants + other.wants, plies)


@dataclass(frozen=True)
class Miss:
    """The nearest that a product comes. With no `reason`, its sections pass and the checker knows the rest."""

    reason: str = ""
    utilisation: float = float("inf")
    parts: tuple[Part, ...] = ()


class ShearCures(Protocol):
    """One product's shear FRP, which lies over the parts `under` it and holds the ends that are `clamped`."""

    def least(self, under: tuple[Part, ...], clamped: tuple[Want, ...]) -> Array | None:
        """No cure needs less of anything; None where there is no cure."""

    def beside(
        self, context: Array, bound: float, under: tuple[Part, ...], clamped: tuple[Want, ...]
    ) -> Choice | None:
        """The cheapest parts to add to a basket, with the cost of both, if that is below the bound."""


@dataclass
class Answer:
    """In flexure, `offers` are all that no other offer beats whatever else the job holds.

    In shear there are too many such, so `wraps` works them out on request. No cure needs less of anything than
    `ideal`. `best` is the cheapest cure as a job of its own, and `miss` is set where there is none.
    """

    product: Product
    offers: list[Offer] = field(default_factory=list)
    wraps: ShearCures | None = None
    ideal: Array = field(default_factory=lambda: np.zeros(0))
    best: Choice | None = None
    miss: Miss = field(default_factory=Miss)
    tally: Tally = field(default_factory=Tally)


def undominated(scores: Array) -> Array:
    """The rows that no other is as low as in every column, by rising running cost. Of equals, the first stays."""
    left, kept = np.argsort(np.round(scores[:, RUNNING], 6), kind="stable"), []
    while len(left):
        kept.append(left[0])
        left = left[(scores[left] < scores[left[0]] - 1e-9).any(axis=1)]
    return np.array(kept, dtype=int)


def with_wants(baskets: Array, wants: Array, plies: Array) -> Array:
    """Scores for `undominated`. `wants` is rows × ends × (force, room, section), with NaN for no clamp."""
    wants = np.take_along_axis(wants, np.argsort(-wants[..., :1], axis=1, kind="stable"), axis=1)
    # A cross-section is no better than another, so its number counts with both signs.
    harder = wants[..., [0, 1, 2, 2]] * [1, -1, 1, -1]
    return np.hstack(
        [
            baskets,
            plies[:, None],
            np.where(np.isnan(harder), -np.inf, harder).reshape(len(baskets), 4 * wants.shape[1]),
        ]
    )


def scores_of(offers: list[Offer], ends: int) -> Array:
    wants = np.full((len(offers), ends, 3), np.nan)
    for k, offer in enumerate(offers):
        for end, want in enumerate(offer.wants):
            wants[k, end] = want[:3]
    return with_wants(
        np.array([offer.basket for offer in offers]), wants, np.array([offer.plies for offer in offers])
    )


def frontier(offers: list[Offer]) -> list[Offer]:
    if len(offers) < 2:
        return offers
    return [offers[k] for k in undominated(scores_of(offers, max(len(offer.wants) for offer in offers)))]


def explain(outcome: Outcome, utilisation: float) -> str:
    return (
        ""
        if passes(utilisation / outcome.ceiling)
        else shortfall(outcome.limit.title, outcome.limit.id, utilisation, outcome.note)
    )
