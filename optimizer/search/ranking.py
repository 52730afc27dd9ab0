"""The designs of one search, of any kind of member, sorted into those that win and those shown beside them."""

import sys
from collections.abc import Iterator
from dataclasses import replace
from typing import Protocol, runtime_checkable

from optimizer.model.design import Role
from optimizer.model.scenario import SearchSpace
from optimizer.search.candidates import Candidates, Solution
from optimizer.search.terms import Terms, alternatives, strictest


@runtime_checkable
class Combining(Protocol):
    """Candidates that are put together from several products. They are too many to list and then sift."""

    def rank_on(self, top: int, terms: Terms) -> list[Solution]: ...

    def offers_on(self, terms: Terms) -> Iterator[tuple[Role, list[Solution]]]: ...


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

    def offers(self) -> Iterator[tuple[Role, list[Solution]]]:
        """For each deficiency, each product's cheapest parts on the same terms as the winner."""
        if isinstance(self.found, Combining):
            return self.found.offers_on(self.terms)
        offers = self.found.offers()
        return ((role, [s for s in solutions if self.terms.admits(s.parts)]) for role, solutions in offers)

    def _rank(self, top: int, terms: Terms) -> list[Solution]:
        if isinstance(self.found, Combining):
            return self.found.rank_on(top, terms)
        listed = self.found.rank(sys.maxsize, terms.supplier)
        return [s for s in listed if s.cost < terms.below and terms.admits(s.parts)][:top]
