"""Prices of products: a catalog's own price column, and price lists."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from difflib import get_close_matches
from itertools import pairwise
from pathlib import Path

from optimizer.inputs import units
from optimizer.inputs.files.columns import YES_OR_NO, adopt_names, all_names, choice, is_caption, is_given
from optimizer.inputs.files.tables import Row, Table, read_table
from optimizer.inputs.market import price_units
from optimizer.model.product import Price, Product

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
_NO_PRICE = ("on request", "poa", "tbd")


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
    return is_given(row, "price") and row.text("price").casefold() not in _NO_PRICE


def currency_marks(row: Row, column: str) -> list[str]:
    """All that the row, its header and its unit say of the currency of this column."""
    before, digits, after = units.split_amount(row.text(column))
    written = [row.table.unit(column), row.text("unit"), *((before, after) if digits else ())]
    return [
        row.text("currency"),
        *(money for text in written if units.currencies_of(money := units.split_rate(text)[0])),
    ]


def read_price(row: Row, product: Product, usual_currency: str = "") -> Price | None:
    """The row's price for one metre of the product. None if it has none, or after a fault."""
    if not has_price(row) or (amount := row.amount("price")) is None:
        return None
    before, value, after = amount
    if value <= 0:
        row.fault("price", f"{value:g} is no price; give one above zero, or leave it blank for unpriced")
        return None
    rates = [_split(text) for text in (row.table.unit("price"), row.text("unit"), after)]
    marks = [row.text("currency"), before, *(money for money, _ in rates)]
    try:
        currency = units.currency(*(marks if any(marks) else [usual_currency]))
        if product.width == 0:
            raise ValueError(f"'{product.name}' has no width, so it cannot be priced; give the roll's width")
        per = price_units.measure(row, [unit for _, unit in rates if unit], product)
    except ValueError as error:
        is_bare = not (before or after or row.text("unit") or row.text("currency"))
        if is_bare and not all(rates[0]) and "unit" not in row.table.headings:
            row.table.fault("price", f"{error}. A full header reads 'price [EUR/m]' or 'price [EUR/m2]'")
        else:
            row.fault("price", str(error))
        return None
    by_mass = price_units.is_mass(per.unit)
    density = f"at an assumed density of {product.density:g} kg/l" * by_mass
    roll = f"for the catalog's roll of {per.size:g} m" * per.is_assumed
    return Price(
        per_metre=value / per.size,
        currency=currency,
        assumed=choice(row, "assumed", YES_OR_NO, False) or by_mass or per.is_assumed,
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
            remedy = "keep one, or give each its 'from quantity'"
            row.fault("product", f"'{product.name}' is already priced in row {first.line}; {remedy}")
    read = [
        (replace(price, per_metre=price.per_metre * (1 - discount(row))), row)
        for row in starts.values()
        if (price := read_price(row, product, usual_currency))
    ]
    read.sort(key=lambda pair: (pair[0].minimum, -pair[0].per_metre))
    for (earlier, first), (price, row) in pairwise(read):
        alike = (price.currency, price.pack) == (earlier.currency, earlier.pack)
        if not alike or price.minimum == earlier.minimum or price.per_metre > earlier.per_metre:
            remedy = (
                "a further price must be lower, from a greater quantity, and in the same currency and pack"
            )
            row.fault("price", f"'{product.name}' is already priced in row {first.line}; {remedy}")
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
    money, unit = units.split_rate(text)
    return ("", money) if money and not unit and not units.currencies_of(money) else (money, unit)


def apply_price_list(
    path: Path, products: Sequence[Product], other_products: Callable[[], Sequence[Product]] | None
) -> list[Product]:
    """The products, with the list's price on each one that it names.

    A row that names neither one of them nor one of `other_products()` is a fault. With None, it is skipped.
    """
    table = read_table(path, all_names(LIST_COLUMNS))
    adopt_price_heading(table)
    adopt_names(table, LIST_COLUMNS, required=("product", "price"))
    if not table.rows and not table.faults:
        table.fault("", "has no prices; add a row for each product under the header")
    table.raise_faults()

    by_name: dict[str, list[Product]] = {}
    for product in products:
        by_name.setdefault(product.name.casefold(), []).append(product)
    rows: dict[Product, list[Row]] = {}
    strangers = []
    for row in table.rows:
        if is_caption(row) and row.text("product").casefold() not in by_name:
            continue
        matches = _named_by(row, by_name.get(row.text("product").casefold(), []))
        if not matches:
            strangers.append(row)
        elif len(matches) > 1:
            makers = " and ".join(product.manufacturer for product in matches)
            row.fault("product", f"{makers} each have a '{matches[0].name}'; name the manufacturer")
        else:
            rows.setdefault(matches[0], []).append(row)
    prices = {product: read_prices(own, product) for product, own in rows.items()}
    if strangers and other_products:
        _fault_unknown(strangers, [*products, *other_products()])
    table.raise_faults()
    return [priced(product, prices[product]) if product in prices else product for product in products]


def _named_by(row: Row, products: Sequence[Product]) -> list[Product]:
    manufacturer, name = row.text("manufacturer").casefold(), row.text("product").casefold()
    return [
        product
        for product in products
        if identity(product) == (manufacturer or product.manufacturer.casefold(), name)
    ]


def _fault_unknown(rows: list[Row], known: list[Product]) -> None:
    makers = {product.name: product.manufacturer for product in known}
    for row in rows:
        if _named_by(row, known):
            continue
        name, manufacturer = row.text("product"), row.text("manufacturer")
        nearest = get_close_matches(name, makers, n=1)
        remedy = (
            f"did you mean '{nearest[0]}' of {makers[nearest[0]]}?" if nearest else "use the catalog's name"
        )
        row.fault("product", f"no catalog has '{name}'{manufacturer and f' of {manufacturer}'}; {remedy}")
