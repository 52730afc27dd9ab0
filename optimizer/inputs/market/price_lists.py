"""A price list: a table that prices the products of the catalogs by name."""

from collections.abc import Callable, Sequence
from difflib import get_close_matches
from pathlib import Path

from optimizer.inputs.files.headings import adopt_names, all_names
from optimizer.inputs.files.tables import Row, read_table
from optimizer.inputs.market.prices import LIST_COLUMNS, adopt_price_heading, identity, priced, read_prices
from optimizer.messages import say
from optimizer.model.market.product import Product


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
        table.fault("", say("price-list-empty"))
    table.raise_faults()

    by_name: dict[str, list[Product]] = {}
    for product in products:
        by_name.setdefault(product.name.casefold(), []).append(product)
    rows: dict[Product, list[Row]] = {}
    unknown = []
    for row in table.rows:
        if row.is_caption and row.text("product").casefold() not in by_name:
            continue
        matches = _named_by(row, by_name.get(row.text("product").casefold(), []))
        if not matches:
            unknown.append(row)
        elif len(matches) > 1:
            makers = [product.manufacturer for product in matches]
            row.fault("product", say("price-several-makers", makers=makers, name=matches[0].name))
        else:
            rows.setdefault(matches[0], []).append(row)
    prices = {product: read_prices(offers, product) for product, offers in rows.items()}
    if unknown and other_products:
        _fault_unknown(unknown, [*products, *other_products()])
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
        close = get_close_matches(name, makers, n=1)
        guess = close and say("price-did-you-mean", name=close[0], maker=makers[close[0]])
        remedy = guess or say("price-use-catalog-name")
        row.fault("product", say("price-product-unknown", name=name, maker=manufacturer, remedy=remedy))
