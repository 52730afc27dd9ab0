"""Which conditions a ranking admits. It admits more only where fewer give no design."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from math import inf

from optimizer.model.conditions import ConditionId, accepts_product, unaccepted
from optimizer.model.design import Part
from optimizer.model.market.product import Product
from optimizer.model.scenario import SearchSpace
from optimizer.search.candidates import Solution

CONDITIONS: tuple[ConditionId, ...] = ("specialist-anchor", "unconfirmed-product", "mixed-makers")
"""Those that a design in the space of standard practice can have."""
_SAVING = 0.005
"""An alternative saves at least this much money."""


@dataclass(frozen=True)
class Terms:
    """A design may have the `admitted` conditions beside those that its scenario accepts.

    It must cost less than `below` and, if a `supplier` is named, use that supplier's products alone.
    """

    space: SearchSpace
    admitted: frozenset[ConditionId] = frozenset(CONDITIONS)
    supplier: str | None = None
    below: float = inf

    @property
    def one_maker(self) -> bool:
        return self.space.is_standard and "mixed-makers" not in self.admitted

    def admitting(self, *more: ConditionId) -> "Terms":
        return replace(self, admitted=self.admitted | set(more))

    def admits_product(self, product: Product) -> bool:
        confirmed = "unconfirmed-product" in self.admitted or accepts_product(self.space, product)
        return confirmed and self.supplier in (None, product.supplier)

    def admits(self, parts: Sequence[Part]) -> bool:
        return self.admitted.issuperset(unaccepted(self.space, parts))


Rank = Callable[[int, Terms], list[Solution]]
"""Gives so many of the cheapest designs on these terms."""


def in_turn(space: SearchSpace, supplier: str | None = None) -> Iterator[Terms]:
    """First no condition, then the conditions of a standard design, and last several makers as well."""
    for count in (0, 2, 3) if space.is_standard else (3,):
        yield Terms(space, frozenset(CONDITIONS[:count]), supplier)


def strictest(
    rank: Rank, space: SearchSpace, top: int, supplier: str | None = None
) -> tuple[Terms, list[Solution]]:
    """The strictest terms that give a design, and the cheapest designs on them."""
    for terms in in_turn(space, supplier):
        if ranked := rank(top, terms):
            break
    return terms, ranked


def alternatives(rank: Rank, terms: Terms, winner: Solution) -> list[Solution]:
    """For each condition that the terms bar, the cheapest design that adds that one alone and beats the winner.

    Where a condition pays only together with another, the cheapest design of all stands for it.
    """
    terms = replace(terms, below=winner.cost - _SAVING)
    barred = [condition for condition in CONDITIONS if condition not in terms.admitted]
    if not (barred and (cheapest := rank(1, terms.admitting(*barred)))):
        return []
    needed, found = set(unaccepted(terms.space, cheapest[0].parts)), []
    for condition in barred:
        wider = terms.admitting(condition)
        alone = cheapest if needed <= wider.admitted else rank(1, wider)
        found += alone or (cheapest if condition in needed else [])
    return sorted(dict.fromkeys(found), key=lambda solution: round(solution.cost, 4))
