"""What the search of one member finds. Every kind of member answers in these terms, and is ranked alike."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import ceil, isfinite
from typing import Protocol

from optimizer.checks.tables import SearchCounts
from optimizer.model.design import Part, Role
from optimizer.model.results import ProductBest, Rejection


@dataclass(frozen=True)
class Solution:
    """The parts of a design, and their cost as one job."""

    cost: float
    parts: tuple[Part, ...] = ()


class Candidates(Protocol):
    """None of its designs is called feasible before the member's checker has passed it afresh."""

    @property
    def counts(self) -> Sequence[SearchCounts]:
        """The work done, product by product."""

    @property
    def feasible(self) -> int:
        """How many choices of products give a design."""

    def space(self) -> tuple[str, ...]:
        """What was searched, in words."""

    def rank(self, top: int, supplier: str | None = None) -> list[Solution]:
        """The cheapest designs, one for each choice of products; with `supplier`, of its products alone."""

    def proves(self, winner: Solution) -> bool:
        """Whether nothing in the space is cheaper."""

    def suppliers(self) -> list[str]:
        """Those whose products were tried, by name."""

    def by_product(self) -> list[ProductBest]:
        """Each product's cheapest use, in the order of the results."""

    def offers(self) -> Iterator[tuple[Role, list[Solution]]]:
        """For each need of the member, each product's cheapest parts for it. A batch recombines these."""

    def rejected(self) -> Iterator[Rejection]:
        """The products that give no design, each with the reason."""

    def nearest(self) -> Sequence[Part]:
        """The attempt that comes closest, where no design passes."""

    def why_prestress(self, winner: Solution) -> str:
        """Why no passive design wins; empty where one does."""


def shortfall(title: str, check: str, utilisation: float, note: object) -> str:
    """A failed check in words. The utilisation is rounded up, so that it never reads as a pass."""
    used = f"utilisation {ceil(utilisation * 100) / 100:.2f}" if isfinite(utilisation) else "no capacity"
    return f"at best it fails '{title}' ({check}, {used}){': ' if note else ''}{note}"
