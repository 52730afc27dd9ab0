"""What the search of one product for one need comes back with."""

from dataclasses import dataclass, field
from math import ceil, isfinite

from optimizer.checks.tables import Tally
from optimizer.codes.protocol import Outcome, passes
from optimizer.model.design import Part
from optimizer.model.product import Product

TIE = 1e-6
"""Costs closer than this are equal, and the first in a fixed order wins."""


@dataclass(frozen=True)
class Offer:
    """Parts that cure a need, or some of its stretches."""

    cost: float
    parts: tuple[Part, ...] = ()

    def __add__(self, other: "Offer") -> "Offer":
        return Offer(self.cost + other.cost, self.parts + other.parts)


@dataclass(frozen=True)
class Miss:
    """The nearest that a product comes. With no `reason`, its sections pass and the checker knows the rest."""

    reason: str = ""
    utilisation: float = float("inf")
    parts: tuple[Part, ...] = ()


@dataclass
class Answer:
    """`own` uses clamps of the product's own maker only. `miss` is set where there is no `best`."""

    product: Product
    best: Offer | None = None
    own: Offer | None = None
    miss: Miss = field(default_factory=Miss)
    tally: Tally = field(default_factory=Tally)


def shortfall(title: str, check: str, utilisation: float, note: str) -> str:
    """A failed check in words. The utilisation is rounded up, so that it never reads as a pass."""
    used = f"utilisation {ceil(utilisation * 100) / 100:.2f}" if isfinite(utilisation) else "no capacity"
    return f"at best it fails '{title}' ({check}, {used}){': ' if note else ''}{note}"


def explain(outcome: Outcome, utilisation: float) -> str:
    return (
        ""
        if passes(utilisation / outcome.ceiling)
        else shortfall(outcome.limit.title, outcome.limit.id, utilisation, outcome.note)
    )
