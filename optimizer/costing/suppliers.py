"""Who sells what, and the suppliers side by side."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from math import inf, isnan

from optimizer.costing import quantities
from optimizer.costing.bill import amount
from optimizer.costing.items import price_of
from optimizer.costing.sensitivity import discount_to_match
from optimizer.model.costs import RESINS, Bill, Quote, Rates
from optimizer.model.design import Part
from optimizer.model.product import Product
from optimizer.model.results import Design, SupplierBest, Work
from optimizer.model.scenario import Scenario

_STAND_IN = "the dearest other quote stands in"


def offers(product: Product, rates: Rates) -> list[Product]:
    """The product as each supplier quotes it."""
    name = product.manufacturer, product.name
    return [own for quote in rates.quotes for own in quote.products if (own.manufacturer, own.name) == name]


def on_sale(products: Iterable[Product], rates: Rates) -> list[Product]:
    """A product once for each quote of it. With quotes, the others lose their price, unless they are wanted."""
    keep = not rates.quotes or rates.rank_unquoted
    return [
        offer
        for product in products
        for offer in offers(product, rates) or [product if keep else replace(product, price=None)]
    ]


def why_unpriced(rates: Rates) -> str:
    if rates.quotes and not rates.rank_unquoted:
        return "unpriced: no quote has it, so it is not ranked; costs.rank_unquoted takes its catalog price"
    return "unpriced: it has no price, so it is not ranked"


def sourced(parts: Sequence[Part], scenario: Scenario) -> tuple[Part, ...]:
    """A given design, bought where that is cheapest."""

    def bought(sources: dict[Product, Product]) -> tuple[Part, ...]:
        return tuple(replace(part, product=sources[part.product]) for part in parts)

    def works(sources: dict[Product, Product]) -> Sequence[Work]:
        return quantities.works(bought(sources), scenario)

    return bought(cheapest_sources([part.product for part in parts], scenario.rates, works))


def cheapest_sources(
    products: Iterable[Product], rates: Rates, works: Callable[[dict[Product, Product]], Sequence[Work]]
) -> dict[Product, Product]:
    """Whom to buy each product from, given the works of each choice. An unquoted one keeps its catalog price.

    Starts from each supplier in turn and swaps one product at a time, as freight and kits couple the choices.
    """
    options = {product: offers(product, rates) or [product] for product in products}

    def cost(choice: dict[Product, Product]) -> tuple[int, float]:
        """First, how many pieces are longer than the supplier sells."""
        own = works(choice)
        spliced = (
            w.quantities.longest_piece > (w.product.roll_length or inf)
            for w in own
            if w.product.technique != "sheet"
        )
        return sum(spliced), inf if isnan(total := amount(own, rates)) else total

    best = {product: offered[0] for product, offered in options.items()}
    if all(len(offered) == 1 for offered in options.values()):
        return best
    for quote in rates.quotes:
        choice = {
            p: next((o for o in own if o.supplier == quote.supplier), own[0]) for p, own in options.items()
        }
        for product, offered in options.items():
            choice = min((choice | {product: offer} for offer in offered), key=cost)
        best = min(best, choice, key=cost)
    return best


def compare(designs: Sequence[tuple[str, Design]], rates: Rates) -> tuple[SupplierBest, ...]:
    """Cheapest first."""
    priced = [(design.cost.total, supplier, design) for supplier, design in designs if design.cost]
    priced.sort(key=lambda entry: (round(entry[0], 4), entry[1]))
    found = []
    for _, supplier, design in priced:
        quote = next((quote for quote in rates.quotes if quote.supplier == supplier), None)
        goods = [price_of(priced.part.product) for priced in design.parts]
        goods += [quote.terms[name] for name in RESINS if quote.states(name)] if quote else []
        missing = (
            tuple(missing_prices(quote, design.bill, (p.part.product for p in design.parts))) if quote else ()
        )
        discount = discount_to_match(design.bill, goods, priced[0][0])
        found.append(SupplierBest(supplier, design, discount, quote, missing))
    return tuple(found)


def missing_prices(quote: Quote, bill: Bill, products: Iterable[Product]) -> Iterator[str]:
    """What the bill needs from this supplier, and its quote does not price."""
    own = [product for product in dict.fromkeys(products) if product.supplier == quote.supplier]
    yield from (f"{p.name} (its catalog price stands in)" for p in own if p.price and not p.price.supplier)
    makers = {product.manufacturer for product in own}
    keys = {line.key for line in bill.lines}
    for resin in RESINS:
        if not quote.states(resin) and keys & {f"{resin} {maker} {quote.supplier}" for maker in makers}:
            yield f"{resin} ({_STAND_IN if resin in quote.terms else 'the rates table stands in'})"
    if makers and not quote.states("freight"):
        yield f"freight ({_STAND_IN if 'freight' in quote.terms else 'not in the total'})"


def warnings(rates: Rates, bill: Bill, products: Sequence[Product]) -> Iterator[str]:
    """What a reader must know of the quotes and assumptions behind this bill."""
    for quote in rates.quotes:
        for line in quote.lines:
            if line.remark:
                yield f"{line.file}, row {line.row}: '{line.text}' {line.remark}."
        if missing := list(missing_prices(quote, bill, products)):
            yield f"{quote.supplier} gives no price for {'; '.join(missing)}."
    if rates.quotes:
        for product in dict.fromkeys(products):
            if product.price and not product.price.supplier:
                yield f"No quote has {product.name}: its catalog price is used."
    for rate in bill.rests_on:
        if rate.name in ("fire_protection", "propping") and rate.assumed:
            yield f"The rate '{rate.name}' is a placeholder, as no price is known. Set it in [costs.rates]."
