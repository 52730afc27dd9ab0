"""The ways to buy an order: each member's cheapest design, all from one supplier, or one product everywhere."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from math import inf

from optimizer.costing import quantities
from optimizer.model.design import ROLES, Part, Role, in_order
from optimizer.model.market.costs import Rates
from optimizer.model.market.product import Product
from optimizer.model.results.batch import Alternative, Sourcing
from optimizer.studies.batch import tasks
from optimizer.studies.batch.codec import Record
from optimizer.studies.batch.members import BatchMember
from optimizer.studies.batch.pricing import Basket
from optimizer.studies.batch.workers import Workers

_SHORTLIST = 3
"""Whole rolls and kits can overturn the order of marginal costs, so this many products are priced in full."""

Name = tuple[str, str, str]


@dataclass(frozen=True, eq=False)
class _Plan:
    """`pick` takes a member's parts from the record of its search; None where the plan cannot serve it."""

    sourcing: Sourcing
    supplier: str
    pick: Callable[[BatchMember, Record], list[Record] | None]

    def parts(self, member: BatchMember, record: Record) -> tuple[Part, ...]:
        return in_order(member.codec.parts(self.pick(member, record) or ()))


def name_of(product: Product) -> Name:
    return product.name, product.manufacturer, product.supplier


def compare(
    keys: Mapping[BatchMember, str], rates: Rates, workers: Workers
) -> tuple[list[Alternative], dict[BatchMember, Record]]:
    """The alternatives, cheapest first, and the checked designs in which the first differs from the members' cheapest.

    `keys` are those of the members' searches, whose records are large and so are read one at a time.
    """
    individual = _Plan("own", "", lambda _, record: record["design"]["parts"])
    suppliers, shortlists = _plans(keys, workers)
    priced = _priced(
        [individual, *suppliers, *(plan for rivals in shortlists for plan in rivals)], keys, rates, workers
    )

    def total(plan: _Plan) -> tuple[int, float]:
        return len(priced[plan].unserved), round(priced[plan].total or inf, 2)

    def passing(plan: _Plan, *, trust_suppliers: bool) -> dict[BatchMember, Record] | None:
        designs, failed = _confirmed(plan, keys, workers, trust_suppliers=trust_suppliers)
        if failed:
            priced[plan] = replace(priced[plan], total=None, unserved=failed)
        elif designs:
            priced[plan] = _priced([_as_confirmed(plan, designs)], keys, rates, workers).popitem()[1]
        return None if failed else designs

    finalists = [min(rivals, key=total) for rivals in shortlists]
    for plan in finalists:
        passing(plan, trust_suppliers=True)
    while True:
        best, *_ = ranked = sorted([individual, *finalists, *suppliers], key=total)
        designs = {} if best is individual else passing(best, trust_suppliers=False)
        if designs is not None and best is min(ranked, key=total):
            return [priced[plan] for plan in ranked], designs


def _plans(keys: Mapping[BatchMember, str], workers: Workers) -> tuple[list[_Plan], list[list[_Plan]]]:
    """One for each supplier; and the shortlists of one product for everything, and of one for each role."""
    suppliers: set[str] = set()
    one_maker = False
    needs: Counter[Role] = Counter()
    cured: Counter[tuple[Role, Name]] = Counter()
    costs: dict[tuple[Role, Name], float] = defaultdict(float)
    for member, key in keys.items():
        record = workers.result(key)
        suppliers.update(record["suppliers"])
        one_maker |= record["one_maker"]
        for need in record["needs"]:
            needs[need["role"]] += 1
            for index, cost, _ in need["offers"]:
                offer = need["role"], name_of(member.codec.products[index])
                cured[offer] += 1
                costs[offer] += cost

    def shortlist(sourcing: Sourcing, choices: Iterable[dict[Role, Name]]) -> list[_Plan]:
        serving = (choice for choice in choices if all(cured[o] == needs[o[0]] for o in choice.items()))
        ranked = sorted(serving, key=lambda c: (round(sum(costs[o] for o in c.items()), 4), list(c.values())))
        return [_Plan(sourcing, "", partial(_with_products, choice)) for choice in ranked[:_SHORTLIST]]

    names = {name for _, name in costs}
    shortlists = [shortlist("one product", (dict.fromkeys(needs, name) for name in names))]
    if len(needs) > 1:
        pairs: Iterator[dict[Role, Name]] = (
            dict.fromkeys(needs, b) | {min(needs, key=ROLES.index): a}
            for a in names
            for b in names
            if a != b and (a[1] == b[1] or not one_maker)
        )
        shortlists.append(shortlist("two products", pairs))
    plans = [_Plan("supplier", name, partial(_from_supplier, name)) for name in sorted(suppliers)]
    return plans, [rivals for rivals in shortlists if rivals]


def _as_confirmed(plan: _Plan, designs: Mapping[BatchMember, Record]) -> _Plan:
    """The plan with the designs that the checker passed, which may differ from those it picked."""

    def pick(member: BatchMember, record: Record) -> list[Record] | None:
        return designs[member]["design"]["parts"] if member in designs else plan.pick(member, record)

    return replace(plan, pick=pick)


def _from_supplier(name: str, _: BatchMember, record: Record) -> list[Record] | None:
    return record["suppliers"].get(name)


def _with_products(choice: Mapping[Role, Name], member: BatchMember, record: Record) -> list[Record]:
    return [
        part
        for need in record["needs"]
        for index, _, parts in need["offers"]
        if name_of(member.codec.products[index]) == choice[need["role"]]
        for part in parts
    ]


def _priced(
    plans: Sequence[_Plan], keys: Mapping[BatchMember, str], rates: Rates, workers: Workers
) -> dict[_Plan, Alternative]:
    baskets, unserved = {plan: Basket() for plan in plans}, defaultdict(list)
    for member, key in keys.items():
        record, works = workers.result(key), {}
        for plan, basket in baskets.items():
            if not (parts := plan.parts(member, record)):
                unserved[plan].append(member.row)
                continue
            if parts not in works:
                works[parts] = quantities.works(parts, member.scenario)
            basket.add(works[parts])
    return {
        plan: Alternative(
            plan.sourcing,
            plan.supplier,
            basket.products,
            None if unserved[plan] else basket.total(rates),
            tuple(unserved[plan]),
        )
        for plan, basket in baskets.items()
    }


def _confirmed(
    plan: _Plan, keys: Mapping[BatchMember, str], workers: Workers, *, trust_suppliers: bool
) -> tuple[dict[BatchMember, Record], tuple[int, ...]]:
    """The plan's designs from the checker, and the rows that it refuses.

    A member's cheapest design was checked with its search, and is not sent again. So was each supplier's, but
    without its notes: `trust_suppliers` says that the verdict is enough.
    """
    inputs = {}
    for member, key in keys.items():
        record = workers.result(key)
        passed = (record["design"]["parts"], *(record["suppliers"].values() if trust_suppliers else ()))
        if (parts := plan.parts(member, record)) not in map(member.codec.parts, passed):
            inputs[member] = member.task_input(member.codec.encode_parts(parts))
    done = workers.finish("Checking other products", tasks.confirm, list(inputs.values()))
    found = {member: workers.result(key) for member, key in zip(inputs, done, strict=True)}
    return found, tuple(member.row for member, record in found.items() if not isinstance(record, dict))
