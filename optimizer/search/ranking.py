"""The designs of one search, of any kind of member, sorted into those that win and those shown beside them."""

import sys
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Protocol, runtime_checkable

from optimizer.checks.blocks import in_step
from optimizer.model.scenario import SearchSpace
from optimizer.search.candidates import Candidates, Need, Solution
from optimizer.search.terms import Terms, alternatives, strictest


@runtime_checkable
class Combining(Protocol):
    """Candidates that are put together from several products. They are too many to list and then sift."""

    def rank_on(self, top: int, terms: Terms) -> list[Solution]: ...

    def offers_on(self, terms: Terms) -> Iterator[Need]: ...


class Ranking:
    """`designs` are the cheapest on the strictest `terms` that give any. `space` is the one that was searched."""

    def __init__(self, found: Candidates, space: SearchSpace, top: int) -> None:
        self.found, self.space = found, space
        self.terms, self.designs = strictest(self._rank, space, top)
        self.is_proven = bool(self.designs) and found.proves(self.designs[0])

    def alternatives(self) -> list[Solution]:
        return alternatives(self._rank, self.terms, self.designs[0]) if self.designs else []

    def of_supplier(self, supplier: str) -> list[Solution]:
        """Its cheapest design, if it has one on the same terms as the winner."""
        return self._rank(1, replace(self.terms, supplier=supplier)) if self.designs else []

    def of_suppliers(self, suppliers: Sequence[str]) -> dict[str, Solution]:
        """For each that has one. They share no product, and so can be searched in step."""
        found = in_step(partial(self.of_supplier, supplier) for supplier in suppliers)
        return {name: best for name, some in zip(suppliers, found, strict=True) for best in some}

    def _rank(self, top: int, terms: Terms) -> list[Solution]:
        if isinstance(self.found, Combining):
            return self.found.rank_on(top, terms)
        listed = self.found.rank(sys.maxsize, terms.supplier)
        return [s for s in listed if s.cost < terms.below and terms.admits(s.parts)][:top]


def needs(found: Candidates, terms: Terms) -> Iterator[Need]:
    """With the offers that these terms admit."""
    if isinstance(found, Combining):
        return found.offers_on(terms)
    return (Need(n.role, [s for s in n.offers if terms.admits(s.parts)]) for n in found.offers())
