"""The designs of a whole bridge: one for each kind of girder, priced together as one job."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache
from itertools import product as every

from optimizer.checks.tables import SearchCounts
from optimizer.costing import bill, quantities
from optimizer.members.beam.search.results import BeamCandidates
from optimizer.members.bridge import notes
from optimizer.messages import Text, say
from optimizer.model.design import Part, on_girder
from optimizer.model.loads import GirderName
from optimizer.model.results.findings import PricedPart, ProductBest, Rejection
from optimizer.model.scenario import Scenario
from optimizer.search.candidates import Need, Solution
from optimizer.search.terms import Rank, Terms, strictest

SHORTLIST = 8
"""How many of each girder's cheapest designs are combined, beside its cheapest of each supplier."""


def together(
    scenario: Scenario,
    ranks: Mapping[GirderName | None, Rank],
    suppliers: Sequence[str],
    top: int,
    terms: Terms,
) -> list[Solution]:
    """The cheapest combinations of the girders' designs, one for each choice of products.

    The terms hold for the whole, so under standard practice a bridge keeps to one maker.
    """
    if not all(rank(1, terms) for rank in ranks.values()):
        return []
    short = {name: rank for name, rank in ranks.items() if rank(1, terms)[0].parts}
    if len(short) < 2:
        alone = [_on(name, solution) for name, rank in short.items() for solution in rank(top, terms)]
        return alone or [Solution(0.0)]
    each_supplier = [replace(terms, supplier=supplier) for supplier in suppliers if terms.supplier is None]
    shortlists = []
    for name, rank in short.items():
        listed = [
            *rank(SHORTLIST, terms),
            *(best for narrower in each_supplier for best in rank(1, narrower)),
        ]
        shortlists.append({_named(name, solution.parts): None for solution in listed})
    designs = filter(terms.admits, (sum(chosen, ()) for chosen in every(*shortlists)))
    priced = (
        Solution(bill.amount(quantities.works(parts, scenario), scenario.rates), parts) for parts in designs
    )
    distinct: dict[frozenset[object], Solution] = {}
    for solution in sorted(priced, key=lambda solution: round(solution.cost, 4)):
        distinct.setdefault(frozenset((part.role, part.product) for part in solution.parts), solution)
    return [solution for solution in distinct.values() if solution.cost < terms.below][:top]


class BridgeCandidates:
    def __init__(self, scenario: Scenario, of_girders: Mapping[GirderName, BeamCandidates]) -> None:
        self._scenario, self._found = scenario, of_girders
        self._ranks: dict[GirderName | None, Rank] = {
            name: cache(each.rank_on) for name, each in of_girders.items()
        }

    @property
    def counts(self) -> Sequence[SearchCounts]:
        return [count for each in self._found.values() for count in each.counts]

    @property
    def feasible(self) -> int:
        return max(each.feasible for each in self._found.values())

    def space(self) -> tuple[Text, ...]:
        combined = [say("deck-search-combined", count=SHORTLIST)] if len(self._short()) > 1 else []
        return (*notes.merged({name: each.space() for name, each in self._found.items()}), *combined)

    def rank(self, top: int, supplier: str | None = None) -> list[Solution]:
        return strictest(self.rank_on, self._scenario.space, top, supplier)[1]

    def rank_on(self, top: int, terms: Terms) -> list[Solution]:
        return together(self._scenario, self._ranks, self.suppliers(), top, terms)

    def proves(self, winner: Solution) -> bool:
        """Rolls and shifts are shared, so two girders' cheapest designs need not make the cheapest job."""
        short = self._short()
        return len(short) < 2 and all(self._found[name].proves(winner) for name in short)

    def suppliers(self) -> list[str]:
        return sorted({supplier for each in self._found.values() for supplier in each.suppliers()})

    def by_product(self) -> list[ProductBest]:
        def on(name: GirderName, priced: PricedPart) -> PricedPart:
            return replace(priced, part=replace(priced.part, girder=name))

        return [
            replace(best, main=on(name, best.main), parts=tuple(on(name, priced) for priced in best.parts))
            for name, each in self._found.items()
            for best in each.by_product()
        ]

    def offers(self) -> Iterator[Need]:
        return self.offers_on(Terms(self._scenario.space))

    def offers_on(self, terms: Terms) -> Iterator[Need]:
        for name, each in self._found.items():
            for need in each.offers_on(terms):
                yield replace(need, offers=[_on(name, offer) for offer in need.offers])

    def rejected(self) -> Iterator[Rejection]:
        for name, each in self._found.items():
            for item in each.rejected():
                yield replace(item, reason=say("deck-of-girder", girder=name, text=item.reason))

    def nearest(self) -> Sequence[Part]:
        parts: list[Part] = []
        for name, each in self._found.items():
            ranked = self._cheapest(name)
            parts += _named(name, ranked[0].parts if ranked else each.nearest())
        return parts

    def why_prestress(self, winner: Solution) -> Text:
        reasons = (
            each.why_prestress(replace(winner, parts=on_girder(winner.parts, name)))
            for name, each in self._found.items()
        )
        return next(filter(None, reasons), "")

    def _short(self) -> list[GirderName]:
        """The girders that need FRP."""
        return [name for name in self._found if any(solution.parts for solution in self._cheapest(name))]

    def _cheapest(self, name: GirderName) -> list[Solution]:
        return strictest(self._ranks[name], self._scenario.space, 1)[1]


def _named(name: GirderName | None, parts: Iterable[Part]) -> tuple[Part, ...]:
    return tuple(replace(part, girder=name) for part in parts)


def _on(name: GirderName | None, solution: Solution) -> Solution:
    return replace(solution, parts=_named(name, solution.parts))
