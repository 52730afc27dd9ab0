"""Products as they were understood."""

from collections.abc import Iterable
from typing import Any

from optimizer.messages import SI, Units
from optimizer.model.product import Product
from optimizer.reports.figures import CONFIRM, UNPRICED, counted, trimmed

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


def show(products: Iterable[Product]) -> None:
    from optimizer.reports.console import Screen

    screen, listed = Screen(), list(products)
    makers: dict[str, list[list[str]]] = {}
    for product in listed:
        makers.setdefault(product.manufacturer, []).append(_row(product))
    for maker, rows in makers.items():
        screen.say(maker, "bold")
        headers = ["Product", "Kind", "Size [mm]", "E [GPa]", "f [MPa]", "Strain [%]", "Price per m"]
        screen.table(headers, rows, figures=(2, 3, 4, 5, 6))
        screen.say()
    screen.say(f"{counted(len(listed), 'product')}.")
    if not all(product.confirmed for product in listed):
        screen.say(f"! {CONFIRM}")
    if any(product.price and product.price.assumed for product in listed):
        screen.say("* assumed price")


def size(product: Product, units: Units = SI) -> str:
    """In mm or inches."""
    if product.is_round:
        return f"Ø {units.size(product.width, 2)}"
    thickness = units.size(product.thickness, 3)
    return f"{units.size(product.width)} × {thickness}" if product.width else f"{thickness} thick"


def _row(product: Product) -> list[str]:
    price = product.price
    return [
        product.name + ("" if product.confirmed else " !"),
        f"{product.fibre} {product.technique}",
        size(product),
        trimmed(product.modulus / 1e3),
        trimmed(product.strength, 0),
        f"{100 * product.rupture_strain:.2f}",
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
