"""Prices of products: a catalog's own price column, and price lists."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from difflib import get_close_matches
from pathlib import Path

from optimizer.inputs import units
from optimizer.inputs.columns import YES_OR_NO, adopt_names, all_names, choice, is_caption, is_given
from optimizer.inputs.tables import Row, Table, read_table
from optimizer.model.product import Price, Product

NAME_COLUMNS = {
    "manufacturer": ("maker", "producer", "brand", "supplier"),
    "product": ("product name", "name"),
}
PRICE_COLUMNS = {
    "price": ("unit price", "material price"),
    "currency": (),
    "unit": ("price unit", "per"),
    "assumed": ("price assumed",),
}
_LIST_COLUMNS = {
    **NAME_COLUMNS,
    **PRICE_COLUMNS,
    "price date": ("date",),
    "price source": ("source", "basis"),
}
_NO_PRICE = ("on request", "poa", "tbd")


def identity(product: Product) -> tuple[str, str]:
    """What makes two rows the same product."""
    return product.manufacturer.casefold(), product.name.casefold()


def adopt_price_heading(table: Table) -> None:
    """Understand `price per m [EUR]` and `price/m2` as the price column."""
    for name in table.columns:
        match = re.fullmatch(r"price(?: per | ?/ ?)(.+)", name)
        if match and "price" not in table.headings:
            heading = table.headings.pop(name)
            table.headings["price"] = replace(heading, unit=f"{heading.unit}/{match[1]}")


def read_price(row: Row, product: Product) -> Price | None:
    """The row's price for one metre of the product. None if it has none, or after a fault."""
    if not is_given(row, "price") or row.text("price").casefold() in _NO_PRICE:
        return None
    if (amount := row.amount("price")) is None:
        return None
    before, value, after = amount
    if value <= 0:
        row.fault("price", f"{value:g} is no price; give one above zero, or leave it blank for unpriced")
        return None
    rates = [units.split_rate(text) for text in (row.table.unit("price"), row.text("unit"), after)]
    try:
        currency = units.currency(row.text("currency"), before, *(money for money, _ in rates))
        per_metre = value * _units_in_a_metre([unit for _, unit in rates if unit], product)
    except ValueError as error:
        is_bare = not (before or after or row.text("unit") or row.text("currency"))
        if is_bare and not all(rates[0]):
            row.table.fault("price", f"{error}. A full header reads 'price [EUR/m]' or 'price [EUR/m2]'")
        else:
            row.fault("price", str(error))
        return None
    return Price(
        per_metre=per_metre,
        currency=currency,
        assumed=choice(row, "assumed", YES_OR_NO, False),
        date=row.text("price date"),
        source=row.text("price source"),
        origin=f"{row.table.label}, row {row.line}",
    )


def _units_in_a_metre(written: list[str], product: Product) -> float:
    """How many of the price's units one metre of the product holds."""
    if not written:
        raise ValueError("does not say what the price is for; give its unit: m, m2, ft or ft2")
    if product.width == 0:
        raise ValueError(f"'{product.name}' has no width, so it cannot be priced; give the roll's width")
    counts = []
    for unit in written:
        quantities = units.quantities_of(unit)
        if "length" in quantities:
            counts.append(1e3 / units.factor(unit, "length"))
        elif "area" not in quantities:
            raise ValueError(f"a price per '{unit}' cannot be used; give it per m, m2, ft or ft2")
        elif product.technique in ("nsm", "rebar"):
            raise ValueError(f"'{product.name}' is sold by length; give its price per m or ft")
        else:
            counts.append(1e3 * product.width / units.factor(unit, "area"))
    if len(set(counts)) > 1:
        raise ValueError(f"is both per {' and per '.join(dict.fromkeys(written))}; keep one")
    return counts[0]


def apply_price_list(
    path: Path, products: Sequence[Product], other_products: Callable[[], Sequence[Product]] | None
) -> list[Product]:
    """The products, with the list's price on each one that it names.

    A row that names neither one of them nor one of `other_products()` is a fault. With None, it is skipped.
    """
    table = read_table(path, all_names(_LIST_COLUMNS))
    adopt_price_heading(table)
    adopt_names(table, _LIST_COLUMNS, required=("product", "price"))
    if not table.rows and not table.faults:
        table.fault("", "has no prices; add a row for each product under the header")
    table.raise_faults()

    by_name: dict[str, list[Product]] = {}
    for product in products:
        by_name.setdefault(product.name.casefold(), []).append(product)
    prices: dict[tuple[str, str], Price | None] = {}
    lines: dict[tuple[str, str], int] = {}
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
        elif (key := identity(matches[0])) in lines:
            row.fault("product", f"'{matches[0].name}' is already priced in row {lines[key]}; keep one")
        else:
            prices[key], lines[key] = read_price(row, matches[0]), row.line
    if strangers and other_products:
        _fault_unknown(strangers, [*products, *other_products()])
    table.raise_faults()
    return [replace(product, price=prices.get(identity(product), product.price)) for product in products]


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
