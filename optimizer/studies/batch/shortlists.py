"""The products that could serve a whole order most cheaply: one for everything, or one for each role."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Set
from heapq import nsmallest
from math import inf

from optimizer.model.design import ROLES, Role
from optimizer.model.market.product import Product
from optimizer.model.results.batch import Sourcing
from optimizer.studies.batch import tasks
from optimizer.studies.batch.codec import Record
from optimizer.studies.batch.members import BatchMember
from optimizer.studies.batch.workers import Workers

_SHORTLIST = 3
"""Whole rolls and kits can overturn the order of marginal costs, so this many products are priced in full."""
_FIRST_ASKED = 12
"""Of the choices that have only a bound, where too few others are known to rule any out."""
_SLACK = 1e-3
"""Keeps a bound below the cost that it bounds, whatever the round-off."""

Name = tuple[str, str, str]
Choice = dict[Role, Name]


def name_of(product: Product) -> Name:
    return product.name, product.manufacturer, product.supplier


class Searches:
    """The records of the members' searches, which are large and so are read one at a time."""

    def __init__(self, keys: Mapping[BatchMember, str], workers: Workers) -> None:
        self._keys, self._workers = keys, workers
        self._further: dict[BatchMember, list[tuple[list[int], str]]] = defaultdict(list)

    def __iter__(self) -> Iterator[tuple[BatchMember, Record]]:
        for member, key in self._keys.items():
            record = self._workers.result(key)
            for need in record["needs"]:
                need.setdefault("least", [])
            for asked, further in self._further[member]:
                found = self._workers.result(further)
                for k, need in enumerate(record["needs"]):
                    settled = {index for index, _ in need["least"]}.intersection(asked)
                    need["least"] = [bound for bound in need["least"] if bound[0] not in settled]
                    offers = found[k]["offers"] if isinstance(found, list) else ()
                    need["offers"] += [offer for offer in offers if offer[0] in settled]
            yield member, record

    def search_in_full(self, names: Set[Name]) -> None:
        """On each member that has only a bound for one of these products."""
        inputs = {}
        for member, record in self:
            bounded = {index for need in record["needs"] for index, _ in need["least"]}
            if asked := sorted(index for index in bounded if name_of(member.codec.products[index]) in names):
                inputs[member] = member.task_input({"products": asked, "terms": record["terms"]})
        keys = self._workers.finish("Searching other products", tasks.offers, list(inputs.values()))
        for (member, given), key in zip(inputs.items(), keys, strict=True):
            self._further[member].append((given.data["products"], key))


def shortlisted(searches: Searches) -> dict[Sourcing, list[Choice]]:
    """A product is searched in full on every member only while its bounds leave it a chance of a place."""
    most = _FIRST_ASKED
    while True:
        totals, hopeful = _Totals(searches), set[Name]()
        choices: dict[Sourcing, list[Choice]] = {
            "one product": totals.singles(),
            "two products": totals.pairs(),
        }
        found = {}
        for sourcing, every in choices.items():
            found[sourcing] = nsmallest(_SHORTLIST, filter(totals.is_known, every), key=totals.order)
            is_full = len(found[sourcing]) == _SHORTLIST
            to_beat = totals.order(found[sourcing][-1]) if is_full else (inf, [])
            bounded = [c for c in every if not totals.is_known(c) and totals.order(c) < to_beat]
            for choice in bounded if is_full else nsmallest(most, bounded, key=totals.order):
                hopeful.update(choice.values())
        if not hopeful:
            return found
        searches.search_in_full(hopeful)
        most *= 4


class _Totals:
    """What each product costs in each role over all members. For those that are `_bounded`, it is the least."""

    def __init__(self, searches: Searches) -> None:
        self._one_maker, self._bounded = False, set[tuple[Role, Name]]()
        needs: Counter[Role] = Counter()
        cured: Counter[tuple[Role, Name]] = Counter()
        self._costs: dict[tuple[Role, Name], float] = defaultdict(float)
        for member, record in searches:
            self._one_maker |= record["one_maker"]
            for need in record["needs"]:
                needs[need["role"]] += 1
                for index, cost, *parts in (*need["offers"], *need["least"]):
                    offer = need["role"], name_of(member.codec.products[index])
                    cured[offer] += 1
                    self._costs[offer] += cost if parts else cost - _SLACK
                    self._bounded.update(() if parts else [offer])
        self._serving = {
            role: {name for (served, name), count in cured.items() if served == role and count == needs[role]}
            for role in needs
        }

    def singles(self) -> list[Choice]:
        return [dict.fromkeys(self._serving, name) for name in self._serving_all(list(self._serving))]

    def pairs(self) -> list[Choice]:
        """One product for the first role, and another for the rest."""
        if len(self._serving) < 2:
            return []
        first, *rest = sorted(self._serving, key=ROLES.index)
        return [
            dict.fromkeys(self._serving, b) | {first: a}
            for b in self._serving_all(rest)
            for a in self._serving[first]
            if a != b and (a[1] == b[1] or not self._one_maker)
        ]

    def is_known(self, choice: Choice) -> bool:
        return self._bounded.isdisjoint(choice.items())

    def order(self, choice: Choice) -> tuple[float, list[Name]]:
        return round(sum(map(self._costs.__getitem__, choice.items())), 4), list(choice.values())

    def _serving_all(self, roles: list[Role]) -> set[Name]:
        return set.intersection(*(self._serving[role] for role in roles)) if roles else set()
