"""Which products to ask suppliers for, and how much of each."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from math import ceil

from optimizer.model.market.product import Product
from optimizer.model.results.findings import Findings
from optimizer.model.results.procurement import Request
from optimizer.model.scenario import Scenario
from optimizer.studies import member


def run(scenario: Scenario) -> Request | None:
    """None where no FRP is needed, or none can help. Earlier quotes are left out, as they narrow the products."""
    findings = member.run(replace(scenario, rates=replace(scenario.rates, quotes=())), top=1)
    return Request(findings, tuple(_lengths(findings))) if findings.status == "strengthened" else None


def _lengths(findings: Findings) -> Iterator[tuple[Product, float | None]]:
    """A product's length is the sum, over the roles, faces and girders that it serves, of the most that each takes."""
    scenario, space = findings.scenario, findings.scenario.space
    needed: dict[tuple[str, str], dict[tuple[object, ...], float]] = defaultdict(dict)
    for best in findings.by_product:
        use = best.main.part.role, best.main.part.face == "top", best.main.part.girder
        for product in {priced.part.product for priced in best.parts}:
            metres = sum(p.quantities.purchase for p in best.parts if p.part.product == product) / 1e3
            uses = needed[product.manufacturer, product.name]
            uses[use] = max(uses.get(use, 0.0), metres * scenario.members_with(best.main.part))
    for product in scenario.products:
        if uses := needed[product.manufacturer, product.name]:
            yield product, ceil(sum(uses.values()))
        elif (
            not product.price
            and product.width
            and product.technique in space.techniques
            and not space.leaves_out(product)
        ):
            yield product, None
