"""Products as they were understood."""

from collections.abc import Iterable, Sequence
from typing import Any

from optimizer.messages import SI, Units
from optimizer.model.market.product import Product
from optimizer.reports.figures import CONFIRM, UNPRICED, counted
from optimizer.reports.render import Block, Column, Document, Entry, Gap, Heading, Statement, Table

COLUMNS: dict[str, type] = {
    **dict.fromkeys(("manufacturer", "product", "technique", "fibre"), str),
    **dict.fromkeys(("width_mm", "thickness_mm", "diameter_mm", "area_mm2"), float),
    **dict.fromkeys(("modulus_MPa", "strength_MPa", "rupture_strain", "roll_length_m", "price_per_m"), float),
    **dict.fromkeys(("currency", "price_assumed", "price_date", "price_source"), object),
    **dict.fromkeys(("basis", "value_type"), str),
    **dict.fromkeys(("confirmed", "prestressable"), bool),
    **dict.fromkeys(("source", "note"), str),
}


def records(products: Iterable[Product]) -> list[dict[str, Any]]:
    """What does not apply or is not known is None."""
    return [_record(product) for product in products]


def show(products: Sequence[Product]) -> None:
    from optimizer.reports.render import terminal  # only here, so that saving a report does not load rich

    columns = [Column("Product"), Column("Kind"), Column("Size", number="0", unit="mm")]
    columns += [Column("E", number="0.#", unit="GPa"), Column("f", number="0", unit="MPa")]
    columns += [Column("Strain", number="0.00", unit="%"), Column("Price per m", number="0")]
    blocks: list[Block] = []
    for maker in dict.fromkeys(product.manufacturer for product in products):
        blocks += [
            Heading(maker),
            Table(columns, (_row(p) for p in products if p.manufacturer == maker)),
            Gap(),
        ]
    blocks += [
        Statement(f"{counted(len(products), 'product')}."),
        Statement(f"! {CONFIRM}" * any(not product.confirmed for product in products)),
        Statement("* assumed price" * any(product.price and product.price.assumed for product in products)),
    ]
    terminal.show(Document("", blocks))


def size(product: Product, units: Units = SI) -> str:
    """In mm or inches."""
    if product.is_round:
        return f"Ø {units.size(product.width, 2)}"
    thickness = units.size(product.thickness, 3)
    return f"{units.size(product.width)} × {thickness}" if product.width else f"{thickness} thick"


def _row(product: Product) -> list[Entry]:
    price = product.price
    return [
        product.name + ("" if product.confirmed else " !"),
        f"{product.fibre} {product.technique}",
        size(product),
        product.modulus / 1e3,
        product.strength,
        100 * product.rupture_strain,
        UNPRICED if price is None else f"{'*' * price.assumed}{price.per_metre:,.2f} {price.currency}",
    ]


def _record(product: Product) -> dict[str, Any]:
    price, flat = product.price, not product.is_round
    return {
        "manufacturer": product.manufacturer,
        "product": product.name,
        "technique": product.technique,
        "fibre": product.fibre,
        "width_mm": product.width if flat and product.width else None,
        "thickness_mm": product.thickness if flat else None,
        "diameter_mm": None if flat else product.width,
        "area_mm2": product.area or None,
        "modulus_MPa": product.modulus,
        "strength_MPa": product.strength,
        "rupture_strain": product.rupture_strain,
        "roll_length_m": None if product.roll_length is None else product.roll_length / 1e3,
        "price_per_m": price.per_metre if price else None,
        "currency": price.currency if price else None,
        "price_assumed": price.assumed if price else None,
        "price_date": price.date if price else None,
        "price_source": price.source if price else None,
        "basis": product.basis,
        "value_type": product.value_type,
        "confirmed": product.confirmed,
        "prestressable": product.prestressable,
        "source": product.source,
        "note": product.note,
    }
