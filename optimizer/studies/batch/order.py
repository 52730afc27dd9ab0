"""The strengthened members as one job: the cheapest way to buy it, its types, and their bills."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace

from optimizer.costing import quantities
from optimizer.model.batch import Checked, Order, Row
from optimizer.model.costs import Bill, Rates
from optimizer.model.product import Product
from optimizer.studies.batch import buying, plain, types
from optimizer.studies.batch.members import Member
from optimizer.studies.batch.pricing import Basket, costs_the_same
from optimizer.studies.batch.workers import Workers


def place(
    designs: Mapping[Member, Checked], keys: Mapping[Member, str], rows: list[Row], workers: Workers
) -> Order:
    """Also gives `rows` the designs that are bought, and their types. `keys` are those of the searches."""
    for member in designs:
        # Only the checks can tell whether the FRP needs fire protection, which the bill must have.
        if member.scenario.fire:
            member.scenario = replace(member.scenario, protected=workers.result(keys[member])["protected"])
    rates, bought = _one_job(designs)
    alternatives, changed = buying.compare({member: keys[member] for member in bought}, rates, workers)
    for member, record in changed.items():
        bought[member], row = member.codec.checked(record["design"]), rows[member.row]
        notes = dict.fromkeys(
            (*plain.notes(record["notes"]), *plain.notes(workers.result(keys[member])["bare_notes"]))
        )
        rows[member.row] = replace(row, design=bought[member], notes=tuple(notes))

    kinds, typed = types.group(bought, workers)
    marks = defaultdict(list)
    for kind in kinds:
        for index in kind.rows:
            marks[index].append(kind.mark)
    for member, design in typed.items():
        rows[member.row] = replace(rows[member.row], typed=design, marks=tuple(marks[member.row]))
    return Order(rates, tuple(alternatives), _bill(bought, rates), tuple(kinds), _bill(typed, rates))


def _one_job(designs: Mapping[Member, Checked]) -> tuple[Rates, dict[Member, Checked]]:
    """The rates of most members, and the members that one bill can hold: no rate or product has two prices."""
    markets = defaultdict(list)
    for member in designs:
        markets[member.codec].append(member)
    ranked = sorted(markets.values(), key=len, reverse=True)
    rates, job = ranked[0][0].scenario.rates, set(ranked[0])
    known: dict[buying.Name, Product] = {}
    for members in ranked:
        products = {buying.name_of(product): product for product in members[0].codec.products}
        if all(known.get(name, product) == product for name, product in products.items()):
            known |= products
            job |= {m for m in members if m in job or costs_the_same(designs[m].parts, m.scenario, rates)}
    return rates, {member: design for member, design in designs.items() if member in job}


def _bill(designs: Mapping[Member, Checked], rates: Rates) -> Bill:
    basket = Basket()
    for member, design in designs.items():
        basket.add(quantities.works(design.parts, member.scenario))
    return basket.bill(rates)
