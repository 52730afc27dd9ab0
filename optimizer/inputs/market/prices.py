"""The price of a product, from its rows in a catalog, a price list or a quote."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import pairwise
from math import log

from optimizer.inputs import units
from optimizer.inputs.files.tables import YES_OR_NO, Row, Table
from optimizer.inputs.market import price_units
from optimizer.inputs.market.offers import words
from optimizer.inputs.market.offers.cells import cell_at
from optimizer.messages import say
from optimizer.model.market.product import Price, Product

NAME_COLUMNS = {
    "manufacturer": ("maker", "producer", "brand", "supplier"),
    "product": ("product name", "name"),
}
PRICE_COLUMNS = {
    "price": ("unit price", "material price"),
    "currency": (),
    "unit": ("price unit", "per", "uom"),
    "minimum order": ("moq",),
    "assumed": ("price assumed",),
}
LIST_COLUMNS = {
    **NAME_COLUMNS,
    **PRICE_COLUMNS,
    "pack": ("pack size", "roll length", "kit size"),
    "from quantity": ("from", "quantity break"),
    "price date": ("date",),
    "price source": ("source", "basis"),
}
_LEAST_PRICE = {"carbon": 0.02, "aramid": 0.02, "glass": 0.001, "basalt": 0.001}
"""For a metre of one mm², in any currency: about a twentieth of the usual price in EUR."""


def identity(product: Product) -> tuple[str, str]:
    """What makes two rows the same product."""
    return product.manufacturer.casefold(), product.name.casefold()


def adopt_price_heading(table: Table, other_names: Sequence[str] = PRICE_COLUMNS["price"]) -> None:
    """Understand `price per m [EUR]` and `price/m2` as the price column.

    Beside such a column, or one of the `other_names`, a plain `price` is that of the whole row. Likewise, beside
    a `price unit` a plain `unit` is that of the quantity.
    """
    matches = [m for name in table.columns if (m := re.fullmatch(r"price(?: per | ?/ ?)(.+)", name))]
    if matches:
        heading, per = table.headings.pop(matches[0][0]), matches[0][1]
        table.headings["price"] = heading if per == "unit" else replace(heading, unit=f"{heading.unit}/{per}")
    elif any(name in table.headings for name in other_names):
        table.headings.pop("price", None)
    if any(row.text(name) not in ("", "1") for name in ("price unit", "per") for row in table.rows):
        table.headings.pop("unit", None)


def has_price(row: Row) -> bool:
    """A price that is struck out is withdrawn."""
    is_withheld = cell_at(row, "price").is_struck or words.is_one_of(
        cell_at(row, "price").text, "word.on_request"
    )
    return row.is_given("price") and not is_withheld


def currency_marks(row: Row, column: str) -> list[str]:
    """All that the row, its header and its unit say of the currency of this column."""
    before, digits, after = units.split_amount(row.text(column))
    written = [row.table.unit(column), words.english_unit(row.text("unit")), cell_at(row, column).shown_with]
    written += (before, after) if digits else ()
    return [
        row.text("currency"),
        *(money for text in written if units.currencies_of(money := units.split_rate(text)[0])),
    ]


def currency_of(marks: Sequence[str], usual: str) -> str:
    """The `usual` currency holds where there is no mark, and settles a sign that may stand for it."""
    agrees = all(usual in units.currencies_of(mark) for mark in marks if mark)
    return units.currency(*([usual] if agrees else marks))


def refuse_incredible(row: Row, column: str, value: float, usual: float) -> None:
    """Text such as 1.250 has two readings. The one that is taken must be the nearer to the `usual` figure."""
    cell = cell_at(row, column)
    digits = units.split_amount(cell.text)[1]
    if cell.number is None and re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", digits):
        other = value * 1000 if value < 1000 else value / 1000
        if value > 0 and abs(log(other / usual)) < abs(log(value / usual)):
            row.fault(column, say("price-incredible", text=digits, value=value, other=other))


def read_price(row: Row, product: Product, usual_currency: str = "") -> Price | None:
    """The row's price for one metre of the product. None if it has none, or after a fault."""
    if not has_price(row) or (amount := row.amount("price")) is None:
        return None
    before, value, after = amount
    if value <= 0:
        row.fault("price", say("price-not-positive", value=value))
        return None
    shown = cell_at(row, "price").shown_with
    shown *= bool(units.currencies_of(units.split_rate(shown)[0]))
    rates = [_split(text) for text in (row.table.unit("price"), row.text("unit"), after, shown)]
    marks = [row.text("currency"), before, *(money for money, _ in rates)]
    try:
        currency = currency_of(marks, usual_currency)
        if product.width == 0:
            raise ValueError(say("price-product-no-width", product=product.name))
        per = price_units.price_unit(row, [unit for _, unit in rates if unit], product)
    except ValueError as error:
        is_bare = not (before or after or shown or row.text("unit") or row.text("currency"))
        if is_bare and not all(rates[0]) and "unit" not in row.table.headings:
            row.table.fault("price", say("price-full-header", error=error))
        else:
            row.fault("price", str(error))
        return None
    if (listed := product.price) and listed.currency == currency:
        refuse_incredible(row, "price", value, listed.per_metre * per.size)
    elif value < 1000:
        # The two readings lie 1,000 times apart, so the floor is halfway between them.
        refuse_incredible(
            row, "price", value, _LEAST_PRICE[product.fibre] * product.area * per.size * 1000**0.5
        )
    by_mass = price_units.is_mass(per.unit)
    density = f"at an assumed density of {product.density:g} kg/l" * by_mass
    roll = f"for the catalog's roll of {per.size:g} m" * per.is_assumed
    return Price(
        per_metre=value / per.size,
        currency=currency,
        assumed=row.choice("assumed", YES_OR_NO, False) or by_mass or per.is_assumed,
        date=row.text("price date"),
        source="; ".join(filter(None, (row.text("price source"), density, roll))),
        unit=per.unit,
        units=1 / per.size,
        pack=per.pack,
        minimum=price_units.least_order(row, product, per),
        origin=f"{row.table.label}, row {row.line}",
    )


def read_prices(
    rows: Sequence[Row],
    product: Product,
    usual_currency: str = "",
    discount: Callable[[Row], float] = lambda _: 0.0,
) -> Price | None:
    """One product's price from all its rows. Each further row is a lower price from a greater quantity."""
    starts: dict[str, Row] = {}
    for row in rows:
        if (first := starts.setdefault(row.text("from quantity"), row)) is not row:
            row.fault("product", say("price-repeated", product=product.name, row=first.line))
    read = [
        (replace(price, per_metre=price.per_metre * (1 - discount(row))), row)
        for row in starts.values()
        if (price := read_price(row, product, usual_currency))
    ]
    read.sort(key=lambda pair: (pair[0].minimum, -pair[0].per_metre))
    for (earlier, first), (price, row) in pairwise(read):
        alike = (price.currency, price.pack) == (earlier.currency, earlier.pack)
        if not alike or price.minimum == earlier.minimum or price.per_metre > earlier.per_metre:
            row.fault("price", say("price-break-invalid", product=product.name, row=first.line))
    return (
        replace(read[0][0], breaks=tuple((price.minimum, price.per_metre) for price, _ in read[1:]))
        if read
        else None
    )


def priced(product: Product, price: Price | None) -> Product:
    """Laminates and bars are never spliced, so none is longer than the pack that it is sold in."""
    if price and price.pack and product.technique != "sheet":
        return replace(product, price=price, roll_length=1e3 * price.pack)
    return replace(product, price=price)


def _split(text: str) -> tuple[str, str]:
    """The currency and the unit. A single word that looks like no currency is a unit."""
    money, unit = units.split_rate(words.english_unit(text))
    return ("", money) if money and not unit and not units.currencies_of(money) else (money, unit)
