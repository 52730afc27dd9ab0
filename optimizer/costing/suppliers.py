"""Who sells what, and the suppliers side by side."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from math import inf, isnan
from statistics import median

from optimizer.costing import quantities
from optimizer.costing.bill import amount
from optimizer.costing.items import price_of
from optimizer.costing.sensitivity import discount_to_match
from optimizer.messages import Message, Quantity, say
from optimizer.model.design import Part
from optimizer.model.market.costs import RESINS, Bill, Quote, Rates
from optimizer.model.market.product import Product
from optimizer.model.results.findings import Design, SupplierBest, Work
from optimizer.model.scenario import Scenario

FAR_OFF = 2.0
"""A price is pointed out where it is more than so many times another, or so many times less."""


def offers(product: Product, rates: Rates) -> list[Product]:
    """The product as each supplier quotes it."""
    name = product.manufacturer, product.name
    return [p for quote in rates.quotes for p in quote.products if (p.manufacturer, p.name) == name]


def on_sale(products: Iterable[Product], rates: Rates) -> list[Product]:
    """A product once for each quote of it. With quotes, the others lose their price, unless they are wanted."""
    keep = not rates.quotes or rates.rank_unquoted
    return [
        offer
        for product in products
        for offer in offers(product, rates) or [product if keep else replace(product, price=None)]
    ]


def why_unpriced(rates: Rates) -> Message:
    return say("unpriced-by-quotes" if rates.quotes and not rates.rank_unquoted else "unpriced-in-catalog")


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
        bought = works(choice)
        spliced = (
            w.quantities.longest_piece > (w.product.roll_length or inf)
            for w in bought
            if w.product.technique != "sheet"
        )
        return sum(spliced), inf if isnan(total := amount(bought, rates)) else total

    best = {product: offered[0] for product, offered in options.items()}
    if all(len(offered) == 1 for offered in options.values()):
        return best
    for quote in rates.quotes:
        choice = {
            p: next((o for o in sold if o.supplier == quote.supplier), sold[0]) for p, sold in options.items()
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
        missing = missing_prices(quote, design.bill, (p.part.product for p in design.parts)) if quote else ()
        discount = discount_to_match(design.bill, goods, priced[0][0])
        found.append(SupplierBest(supplier, design, discount, quote, tuple(map(str, missing))))
    return tuple(found)


def missing_prices(quote: Quote, bill: Bill, products: Iterable[Product]) -> Iterator[Message]:
    """What the bill needs from this supplier, and its quote does not price."""
    supplied = [product for product in dict.fromkeys(products) if product.supplier == quote.supplier]
    yield from (say("stand-in-catalog", item=p.name) for p in supplied if p.price and not p.price.supplier)
    makers, keys = {product.manufacturer for product in supplied}, {line.key for line in bill.lines}
    for resin in RESINS:
        if not quote.states(resin) and keys & {f"{resin} {maker} {quote.supplier}" for maker in makers}:
            yield say("stand-in-other-quote" if resin in quote.terms else "stand-in-rates", item=resin)
    if makers and not quote.states("freight"):
        yield say("stand-in-other-quote" if "freight" in quote.terms else "stand-in-none", item="freight")


def far_off(rates: Rates, used: Sequence[Product]) -> Iterator[Message]:
    """Quoted prices that are far from the catalog's or from their rivals', those of the `used` products first.

    A dear one counts too, as it may have cost its supplier the order. With no rival for the product itself, those
    of its technique and fibre are compared by stiffness.
    """

    def worth(value: float, currency: str) -> float:
        return value * (rates.exchange[currency].value if currency in rates.exchange else 1.0)

    quoted = [
        (p, worth(p.price.per_metre, p.price.currency)) for q in rates.quotes for p in q.products if p.price
    ]
    alike: dict[tuple[str, str], dict[str, list[float]]] = defaultdict(lambda: defaultdict(list))
    for product, price in quoted:
        for group in (product.manufacturer, product.name), (product.technique, product.fibre):
            alike[group][product.supplier].append(price / (product.area * product.modulus))
    catalog = {name: price for quote in rates.quotes for name, price in quote.listed.items()}
    typical = {group: {name: median(each) for name, each in sold.items()} for group, sold in alike.items()}
    for product, price in sorted(quoted, key=lambda pair: pair[0] not in used):
        groups = (product.manufacturer, product.name), (product.technique, product.fibre)
        rivals = ([each for name, each in typical[g].items() if name != product.supplier] for g in groups)
        others = next((median(each) * product.area * product.modulus for each in rivals if each), None)
        listed = catalog.get((product.manufacturer, product.name))
        yield from _far_off(product.supplier, product.name, price, listed, others, "m", rates.currency)
    for resin in RESINS:
        sold = {
            q.supplier: worth(q.terms[resin].value, q.terms[resin].currency)
            for q in rates.quotes
            if q.states(resin)
        }
        table = worth(rates.rate(resin).value, rates.rate(resin).currency) if rates.knows(resin) else None
        for supplier, price in sold.items():
            rest = [each for name, each in sold.items() if name != supplier and each]
            if price:
                yield from _far_off(
                    supplier, resin, price, table, median(rest) if rest else None, "kg", rates.currency
                )


def _far_off(
    supplier: str,
    item: str,
    price: float,
    listed: float | None,
    rivals: float | None,
    unit: str,
    currency: str,
) -> Iterator[Message]:
    """A price that agrees with the catalog is not blamed for a rival's."""

    def is_far(other: float | None, factor: float) -> bool:
        return other is not None and other > 0 and not 1 / factor <= price / other <= factor

    from_rivals = is_far(rivals, FAR_OFF) and (listed is None or is_far(listed, FAR_OFF**0.5))
    if is_far(listed, FAR_OFF) or from_rivals:
        shown = {"price": price, "listed": listed, "rivals": rivals}
        figures = {name: value and Quantity(value, f"{currency}/{unit}") for name, value in shown.items()}
        yield say("price-far-off", supplier=supplier, item=item, **figures)


def warnings(rates: Rates, bill: Bill, products: Sequence[Product]) -> Iterator[Message]:
    """What a reader must know of the quotes and assumptions behind this bill."""
    yield from far_off(rates, products)
    for quote in rates.quotes:
        for line in quote.lines:
            if line.remark:
                yield say(
                    "quote-row-warning", file=line.file, row=line.row, text=line.text, remark=line.remark
                )
        if missing := list(missing_prices(quote, bill, products)):
            yield say("quote-lacks-prices", supplier=quote.supplier, items=missing)
    for product in dict.fromkeys(products) if rates.quotes else ():
        if product.price and not product.price.supplier:
            yield say("product-not-quoted", product=product.name)
    for rate in bill.rests_on:
        if rate.name in ("fire_protection", "propping", "coating") and rate.assumed:
            yield say("rate-is-placeholder", rate=rate.name)
