"""The ways to buy the job: each member's own cheapest design, all from one supplier, or one product everywhere."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from math import inf

from optimizer.costing import quantities
from optimizer.model.batch import Alternative, Way
from optimizer.model.costs import Rates
from optimizer.model.design import Part, Role, in_order
from optimizer.model.product import Product
from optimizer.studies.batch import tasks
from optimizer.studies.batch.members import Member
from optimizer.studies.batch.plain import Record
from optimizer.studies.batch.pricing import Basket
from optimizer.studies.batch.workers import Workers

_SHORTLIST = 3
"""Whole rolls and kits can overturn the order of marginal costs, so this many products are priced in full."""

Name = tuple[str, str, str]


@dataclass(frozen=True, eq=False)
class _Plan:
    """`pick` takes a member's parts from the record of its search; None where the plan cannot serve it."""

    way: Way
    name: str
    pick: Callable[[Member, Record], list[Record] | None]

    def parts(self, member: Member, record: Record) -> tuple[Part, ...]:
        return in_order(member.codec.parts(self.pick(member, record) or ()))


def name_of(product: Product) -> Name:
    return product.name, product.manufacturer, product.supplier


def compare(
    keys: Mapping[Member, str], rates: Rates, workers: Workers
) -> tuple[list[Alternative], dict[Member, Record]]:
    """The alternatives, cheapest first, and the checked designs in which the first differs from the members' own.

    `keys` are those of the members' searches, whose records are large and so are read one at a time.
    """
    own = _Plan("own", "", lambda _, record: record["design"]["parts"])
    suppliers, contests = _plans(keys, workers)
    priced = _priced(
        [own, *suppliers, *(plan for contest in contests for plan in contest)], keys, rates, workers
    )

    def total(plan: _Plan) -> tuple[int, float]:
        return len(priced[plan].missed), round(priced[plan].total or inf, 2)

    def passing(plan: _Plan, *, trust_suppliers: bool) -> dict[Member, Record] | None:
        designs, failed = _confirmed(plan, keys, workers, trust_suppliers=trust_suppliers)
        if failed:
            priced[plan] = replace(priced[plan], total=None, missed=failed)
        elif designs:
            priced[plan] = _priced([_as_confirmed(plan, designs)], keys, rates, workers).popitem()[1]
        return None if failed else designs

    finalists = [min(contest, key=total) for contest in contests]
    for plan in finalists:
        passing(plan, trust_suppliers=True)
    while True:
        best, *_ = ranked = sorted([own, *finalists, *suppliers], key=total)
        designs = {} if best is own else passing(best, trust_suppliers=False)
        if designs is not None and best is min(ranked, key=total):
            return [priced[plan] for plan in ranked], designs


def _plans(keys: Mapping[Member, str], workers: Workers) -> tuple[list[_Plan], list[list[_Plan]]]:
    """One for each supplier; and the shortlists of one product for everything, and of one for each role."""
    suppliers: set[str] = set()
    needs: Counter[Role] = Counter()
    cured: Counter[tuple[Role, Name]] = Counter()
    costs: dict[tuple[Role, Name], float] = defaultdict(float)
    for member, key in keys.items():
        record = workers.result(key)
        suppliers.update(record["suppliers"])
        for need in record["needs"]:
            needs[need["role"]] += 1
            for place, cost, _ in need["offers"]:
                offer = need["role"], name_of(member.codec.products[place])
                cured[offer] += 1
                costs[offer] += cost

    def shortlist(way: Way, choices: Iterable[dict[Role, Name]]) -> list[_Plan]:
        serving = (choice for choice in choices if all(cured[o] == needs[o[0]] for o in choice.items()))
        ranked = sorted(serving, key=lambda c: (round(sum(costs[o] for o in c.items()), 4), list(c.values())))
        return [_Plan(way, "", partial(_with_products, choice)) for choice in ranked[:_SHORTLIST]]

    names = {name for _, name in costs}
    contests = [shortlist("one product", (dict.fromkeys(needs, name) for name in names))]
    if len(needs) > 1:
        pairs: Iterator[dict[Role, Name]] = (
            {"flexure": a, "shear": b} for a in names for b in names if a != b
        )
        contests.append(shortlist("two products", pairs))
    plans = [_Plan("supplier", name, partial(_from_supplier, name)) for name in sorted(suppliers)]
    return plans, [contest for contest in contests if contest]


def _as_confirmed(plan: _Plan, designs: Mapping[Member, Record]) -> _Plan:
    """The plan with the designs that the checker passed, which may differ from those it picked."""

    def pick(member: Member, record: Record) -> list[Record] | None:
        return designs[member]["design"]["parts"] if member in designs else plan.pick(member, record)

    return replace(plan, pick=pick)


def _from_supplier(name: str, _: Member, record: Record) -> list[Record] | None:
    return record["suppliers"].get(name)


def _with_products(choice: Mapping[Role, Name], member: Member, record: Record) -> list[Record]:
    return [
        part
        for need in record["needs"]
        for place, _, parts in need["offers"]
        if name_of(member.codec.products[place]) == choice[need["role"]]
        for part in parts
    ]


def _priced(
    plans: Sequence[_Plan], keys: Mapping[Member, str], rates: Rates, workers: Workers
) -> dict[_Plan, Alternative]:
    baskets, missed = {plan: Basket() for plan in plans}, defaultdict(list)
    for member, key in keys.items():
        record, works = workers.result(key), {}
        for plan, basket in baskets.items():
            if not (parts := plan.parts(member, record)):
                missed[plan].append(member.row)
                continue
            if parts not in works:
                works[parts] = quantities.works(parts, member.scenario)
            basket.add(works[parts])
    return {
        plan: Alternative(
            plan.way,
            plan.name,
            basket.products,
            None if missed[plan] else basket.total(rates),
            tuple(missed[plan]),
        )
        for plan, basket in baskets.items()
    }


def _confirmed(
    plan: _Plan, keys: Mapping[Member, str], workers: Workers, *, trust_suppliers: bool
) -> tuple[dict[Member, Record], tuple[int, ...]]:
    """The plan's designs from the checker, and the rows that it refuses.

    A member's own design is not sent again. Nor, with `trust_suppliers`, is a supplier's, which has passed too
    but has no notes.
    """
    asks = {}
    for member, key in keys.items():
        record = workers.result(key)
        passed = (record["design"]["parts"], *(record["suppliers"].values() if trust_suppliers else ()))
        if (parts := plan.parts(member, record)) not in map(member.codec.parts, passed):
            asks[member] = member.ask(member.codec.of_parts(parts))
    done = workers.finish("Checking other products", tasks.confirm, list(asks.values()))
    found = {member: workers.result(key) for member, key in zip(asks, done, strict=True)}
    return found, tuple(member.row for member, record in found.items() if not isinstance(record, dict))
