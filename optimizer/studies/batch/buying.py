"""The ways to buy an order: each member's cheapest design, all from one supplier, or one product everywhere."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from math import inf

from optimizer.costing import quantities
from optimizer.model.design import Part, Role, in_order
from optimizer.model.market.costs import Rates
from optimizer.model.results.batch import Alternative, Sourcing
from optimizer.studies.batch import tasks
from optimizer.studies.batch.codec import Record
from optimizer.studies.batch.members import BatchMember
from optimizer.studies.batch.pricing import Basket
from optimizer.studies.batch.shortlists import Name, Searches, name_of, shortlisted
from optimizer.studies.batch.workers import Workers


@dataclass(frozen=True, eq=False)
class _Plan:
    """`pick` takes a member's parts from the record of its search; None where the plan cannot serve it."""

    sourcing: Sourcing
    supplier: str
    pick: Callable[[BatchMember, Record], list[Record] | None]

    def parts(self, member: BatchMember, record: Record) -> tuple[Part, ...]:
        return in_order(member.codec.parts(self.pick(member, record) or ()))


@dataclass(frozen=True)
class _Confirmed:
    """A design that the checker passed. Its whole record is large, and stays stored under `key`."""

    key: str
    parts: list[Record]


def compare(
    keys: Mapping[BatchMember, str], rates: Rates, workers: Workers
) -> tuple[list[Alternative], dict[BatchMember, str]]:
    """The alternatives, cheapest first, and the keys of the first one's designs that are not the members' cheapest.

    `keys` are those of the members' searches.
    """
    individual = _Plan("own", "", lambda _, record: record["design"]["parts"])
    searches = Searches(keys, workers)
    suppliers, shortlists = _plans(searches)
    priced = _priced(
        [individual, *suppliers, *(plan for rivals in shortlists for plan in rivals)], searches, rates
    )

    def total(plan: _Plan) -> tuple[int, float]:
        return len(priced[plan].unserved), round(priced[plan].total or inf, 2)

    def passing(plan: _Plan, *, trust_suppliers: bool) -> dict[BatchMember, _Confirmed] | None:
        designs, failed = _confirmed(plan, searches, workers, trust_suppliers=trust_suppliers)
        if failed:
            priced[plan] = replace(priced[plan], total=None, unserved=failed)
        elif designs:
            priced[plan] = _priced([_as_confirmed(plan, designs)], searches, rates).popitem()[1]
        return None if failed else designs

    finalists = [min(rivals, key=total) for rivals in shortlists]
    for plan in finalists:
        passing(plan, trust_suppliers=True)
    while True:
        best, *_ = ranked = sorted([individual, *finalists, *suppliers], key=total)
        designs = {} if best is individual else passing(best, trust_suppliers=False)
        if designs is not None and best is min(ranked, key=total):
            return [priced[plan] for plan in ranked], {member: found.key for member, found in designs.items()}


def _plans(searches: Searches) -> tuple[list[_Plan], list[list[_Plan]]]:
    """One for each supplier; and the shortlists of one product for everything, and of one for each role."""
    suppliers = {name for _, record in searches for name in record["suppliers"]}
    return [_Plan("supplier", name, partial(_from_supplier, name)) for name in sorted(suppliers)], [
        [_Plan(sourcing, "", partial(_with_products, choice)) for choice in choices]
        for sourcing, choices in shortlisted(searches).items()
        if choices
    ]


def _as_confirmed(plan: _Plan, designs: Mapping[BatchMember, _Confirmed]) -> _Plan:
    """The plan with the designs that the checker passed, which may differ from those it picked."""

    def pick(member: BatchMember, record: Record) -> list[Record] | None:
        return designs[member].parts if member in designs else plan.pick(member, record)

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


def _priced(plans: Sequence[_Plan], searches: Searches, rates: Rates) -> dict[_Plan, Alternative]:
    baskets, unserved = {plan: Basket() for plan in plans}, defaultdict(list)
    for member, record in searches:
        works = {}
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
    plan: _Plan, searches: Searches, workers: Workers, *, trust_suppliers: bool
) -> tuple[dict[BatchMember, _Confirmed], tuple[int, ...]]:
    """The plan's designs from the checker, and the rows that it refuses.

    A member's cheapest design was checked with its search, and is not sent again. So was each supplier's, but
    without its notes: `trust_suppliers` says that the verdict is enough.
    """
    inputs = {}
    for member, record in searches:
        passed = (record["design"]["parts"], *(record["suppliers"].values() if trust_suppliers else ()))
        if (parts := plan.parts(member, record)) not in map(member.codec.parts, passed):
            inputs[member] = member.task_input(member.codec.encode_parts(parts))
    done = workers.finish("Checking other products", tasks.confirm, list(inputs.values()))
    found = {
        member: _Confirmed(key, record["design"]["parts"])
        for member, key in zip(inputs, done, strict=True)
        if isinstance(record := workers.result(key), dict)
    }
    return found, tuple(member.row for member in inputs if member not in found)
