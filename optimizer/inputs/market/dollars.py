"""What the program only assumes is priced in euros. A job in US dollars takes it at one dated rate.

A price that is not assumed, and any quote, converts only at a rate that the user gives.
"""

from collections.abc import Sequence
from dataclasses import replace

from optimizer.model.market.costs import Rate
from optimizer.model.market.product import Price, Product

DOLLARS_PER_EURO = 1.13
"""The mean of the European Central Bank's daily reference rates of 2025."""
LABEL = (
    f"Assumed: a European figure, converted at {DOLLARS_PER_EURO} (the European Central Bank's mean of 2025)"
)


def converts(given: str, wanted: str) -> bool:
    return (given, wanted) == ("EUR", "USD")


def rate_in(currency: str, rate: Rate) -> Rate:
    """For a rate of the program's own. One that is nothing keeps its basis."""
    if not converts(rate.currency, currency):
        return rate
    basis = LABEL if rate.value and "placeholder" not in rate.basis else rate.basis
    return replace(rate, value=rate.value * DOLLARS_PER_EURO, currency=currency, assumed=True, basis=basis)


def products_in(currency: str, products: Sequence[Product]) -> tuple[Product, ...]:
    return tuple(
        replace(product, price=_in_dollars(price))
        if (price := product.price) and price.assumed and converts(price.currency, currency)
        else product
        for product in products
    )


def _in_dollars(price: Price) -> Price:
    breaks = tuple((length, DOLLARS_PER_EURO * amount) for length, amount in price.breaks)
    per_metre = DOLLARS_PER_EURO * price.per_metre
    return replace(price, per_metre=per_metre, breaks=breaks, currency="USD", source=LABEL)
