"""The simple cost model: material, labour as a share of it, and anchors by the piece."""

from collections.abc import Iterable

from optimizer.costing import quantities
from optimizer.model.costs import Rates
from optimizer.model.design import Part, Role
from optimizer.model.product import Product
from optimizer.model.results import Cost, PricedPart
from optimizer.model.scenario import Scenario


def labour_share(product: Product, role: Role, rates: Rates) -> float:
    """Labour per unit of material cost. The extra for wet lay-up counts as labour."""
    share = rates.shear_labour if role == "shear" else rates.labour
    extra = rates.sheet_extra if product.technique == "sheet" else 0.0
    return (1 + share) * (1 + extra) - 1


def installed_rate(product: Product, role: Role, rates: Rates) -> float:
    """Material and labour for one mm of a priced product at its full width."""
    assert product.price is not None
    return product.price.per_metre / 1000 * (1 + labour_share(product, role, rates))


def anchor_rate(rates: Rates) -> float | None:
    """What one mechanical anchor adds to the cost; None where that is unknown."""
    return 0.0 if rates.anchors_excluded else rates.anchor


def price(part: Part, scenario: Scenario) -> PricedPart:
    net = quantities.of_part(part, scenario.member)
    anchor = anchor_rate(scenario.rates) if net.anchors else 0.0
    if part.product.price is None or anchor is None:
        return PricedPart(part, net, None)
    material = net.purchase / 1000 * part.product.price.per_metre
    labour = material * labour_share(part.product, part.role, scenario.rates)
    return PricedPart(part, net, Cost(material, labour, net.anchors * anchor))


def total(parts: Iterable[PricedPart]) -> Cost | None:
    """The cost of a whole design, or None if any part is unpriced."""
    material = labour = other = 0.0
    for part in parts:
        if part.cost is None:
            return None
        material += part.cost.material
        labour += part.cost.labour
        other += part.cost.other
    return Cost(material, labour, other)
