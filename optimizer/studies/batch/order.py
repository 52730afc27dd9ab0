"""The strengthened members as one order: the cheapest way to buy it, its types, and their bills."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace

from optimizer.costing import quantities
from optimizer.model.market.costs import Bill, Rates
from optimizer.model.market.product import Product
from optimizer.model.results.batch import CheckedDesign, Order, Row
from optimizer.studies.batch import buying, codec, types
from optimizer.studies.batch.members import BatchMember
from optimizer.studies.batch.pricing import Basket, all_extras, costs_the_same
from optimizer.studies.batch.shortlists import Name, name_of
from optimizer.studies.batch.workers import Workers


def place(
    designs: Mapping[BatchMember, CheckedDesign],
    keys: Mapping[BatchMember, str],
    rows: list[Row],
    workers: Workers,
) -> Order:
    """Also gives `rows` the designs that are bought, and their types. `keys` are those of the searches."""
    for member in designs:
        # Only the checks can tell whether the FRP needs fire protection, which the bill must have.
        if member.scenario.fire:
            member.scenario = replace(member.scenario, protected=workers.result(keys[member])["protected"])
    rates, bought = _one_bill(designs)
    alternatives, changed = buying.compare({member: keys[member] for member in bought}, rates, workers)
    for member, key in changed.items():
        record = workers.result(key)
        rows[member.row] = with_design(rows[member.row], member, record, workers.result(keys[member]))
        bought[member] = member.codec.design(record["design"])

    kinds, typed = types.group(bought, workers)
    marks = defaultdict(list)
    for kind in kinds:
        for index in kind.rows:
            marks[index].append(kind.mark)
    for member, design in typed.items():
        rows[member.row] = replace(rows[member.row], typed=design, marks=tuple(marks[member.row]))
    return Order(rates, tuple(alternatives), _bill(bought, rates), tuple(kinds), _bill(typed, rates))


def with_design(row: Row, member: BatchMember, record: codec.Record, search: codec.Record) -> Row:
    """The row with the passing design of `record`. The member's `search` has the notes on it as it stands."""
    return replace(
        row,
        design=member.codec.design(record["design"]),
        alternatives=tuple(map(member.codec.design, search["alternatives"])),
        notes=codec.notes([*record["notes"], *search["bare_notes"]]),
        exceeded=tuple(map(codec.check, record["exceeded"])),
    )


def _one_bill(designs: Mapping[BatchMember, CheckedDesign]) -> tuple[Rates, dict[BatchMember, CheckedDesign]]:
    """The rates of most members, and the members that one bill can hold: no rate or product has two prices."""
    markets = defaultdict(list)
    for member in designs:
        markets[member.codec].append(member)
    ranked = sorted(markets.values(), key=len, reverse=True)
    rates, held = ranked[0][0].scenario.rates, set(ranked[0])
    known: dict[Name, Product] = {}
    for members in ranked:
        products = {name_of(product): product for product in members[0].codec.products}
        if all(known.get(name, product) == product for name, product in products.items()):
            known |= products
            held |= {m for m in members if m in held or costs_the_same(designs[m].parts, m.scenario, rates)}
    bought = {member: design for member, design in designs.items() if member in held}
    return replace(rates, extras=all_extras(member.scenario for member in bought)), bought


def _bill(designs: Mapping[BatchMember, CheckedDesign], rates: Rates) -> Bill:
    basket = Basket()
    for member, design in designs.items():
        basket.add(quantities.works(design.parts, member.scenario))
    return basket.bill(rates)
