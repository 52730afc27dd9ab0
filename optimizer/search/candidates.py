"""What the search of one member finds. Every kind of member reports in these terms, and is ranked alike."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from math import ceil, inf, isfinite, nan
from typing import Protocol

from optimizer.checks.tables import SearchCounts
from optimizer.codes.protocol.checks import Limit
from optimizer.messages import Message, Text, say
from optimizer.model.design import Part, Role
from optimizer.model.market.product import Product
from optimizer.model.results.findings import CheckResult, ProductBest, Rejection, governing


@dataclass(frozen=True)
class Solution:
    """The parts of a design, or of its remedy for one deficiency, and their cost as one job."""

    cost: float
    parts: tuple[Part, ...] = ()


@dataclass(frozen=True)
class Need:
    """One deficiency, with each product's cheapest parts for it. A batch recombines these.

    A product that was not searched in full has no offer. If it has parts at all, they cost its `least` or more.
    """

    role: Role
    offers: Sequence[Solution]
    least: Mapping[Product, float] = field(default_factory=dict)


class Candidates(Protocol):
    """The designs that a search found. None is called feasible before the member's checker has passed it afresh."""

    @property
    def counts(self) -> Sequence[SearchCounts]:
        """The work done, product by product."""

    @property
    def feasible(self) -> int:
        """How many choices of products give a design."""

    def space(self) -> tuple[Text, ...]:
        """What was searched, in words."""

    def rank(self, top: int, supplier: str | None = None) -> list[Solution]:
        """The cheapest designs, one for each choice of products; with `supplier`, of its products alone."""

    def proves(self, winner: Solution) -> bool:
        """Whether nothing in the space is cheaper."""

    def suppliers(self) -> list[str]:
        """Those whose products were tried, by name."""

    def by_product(self) -> list[ProductBest]:
        """Each product's cheapest use, in the order in which results list them."""

    def offers(self) -> Iterator[Need]:
        """Whatever their conditions."""

    def rejected(self) -> Iterator[Rejection]:
        """The products that give no design, each with the reason."""

    def nearest(self) -> Sequence[Part]:
        """The attempt that comes closest, where no design passes."""

    def why_prestress(self, winner: Solution) -> Text:
        """Why no passive design wins; empty where one does."""


def shortfall(check: CheckResult | Limit, utilisation: float, note: Text) -> Message:
    """A failed check in words. The utilisation is rounded up, so that it never reads as a pass."""
    used = ceil(utilisation * 100) / 100 if isfinite(utilisation) else None
    figures = {"utilisation": used, "no_capacity": used is None, "note": note}
    return say("fails-at-best", title=check.title, check=check.id, **figures)


def unnamed_limit() -> CheckResult:
    """What blocks an attempt that passes every check, where no one limit of the search can be named."""
    return CheckResult(
        id="search-space",
        title="Within the space searched",
        clause="[search]",
        kind="detailing",
        x=nan,
        demand=nan,
        capacity=nan,
        unit="",
        utilisation=inf,
        passed=False,
        note=say("attempt-beyond-space"),
    )


def worst_failure(checks: tuple[CheckResult, ...]) -> Message:
    worst = governing(checks)
    return shortfall(worst, worst.utilisation, worst.note)
