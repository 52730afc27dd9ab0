"""A quoted row with its unit, pack and least quantity in the columns where a price list has them."""

import re

from optimizer.inputs import units
from optimizer.inputs.files.tables import Row
from optimizer.inputs.market.offers import cells, packs, words
from optimizer.messages import say
from optimizer.model.market.product import Product

PACKS = ("roll", "kit", "piece")


def per(text: str) -> str:
    """A unit in English, without its currency."""
    english = words.english_unit(text)
    return units.split_rate(english)[1] or ("" if units.currencies_of(english) else english)


def written_units(row: Row) -> list[str]:
    """All that the row and its header say of what the price is for."""
    cell = cells.cell_at(row, "price")
    shown = words.english_unit(units.split_rate(cell.shown_with)[1])
    beside = (row.text("unit"), units.split_amount(cell.text)[2], row.table.unit("price"), shown)
    return [unit for text in beside if (unit := per(text))]


def units_of(row: Row) -> list[str]:
    """A price with no unit of its own is for that of the quantity."""
    counted = units.split_amount(cells.cell_at(row, "quantity").text)[2] or row.table.unit("quantity")
    return written_units(row) or [unit for unit in [per(counted)] if unit]


def is_by_size(row: Row) -> bool:
    """Whether it is sold as FRP is, and no resin or service."""
    return any(re.search(r"\b(m|m2|ft|ft2|roll)\b", unit) for unit in units_of(row))


def completed(row: Row, product: Product | None, usual_price: float | None) -> Row:
    """With no product it is a resin. `usual_price` is for a metre or a kg, in the row's currency.

    Raises ValueError where the description leaves the pack in doubt.
    """
    written, measure = units_of(row), "m" if product else "kg"
    texts = {"unit": words.english_unit(row.text("unit")) or ("" if written_units(row) else "".join(written))}
    described = "; ".join([row.text("product"), *cells.details(row)])
    if packs.without_packs(described) == words.folded(described) and not cells.kind_of(
        row.text("text below")
    ):
        described += f"; {row.text('text below')}"
    is_per_pack = not written or all(unit in PACKS for unit in written)
    own = cells.cell_at(row, "pack")
    source = own.text if row.is_given("pack") else described
    if own.number is not None or (row.is_given("pack") and not re.search(r"[^\W\d_]", own.text)):
        return cells.amended(row, texts)
    try:
        sizes = packs.sizes_in(source, product)
        pack = packs.one_pack(sizes, source)
    except ValueError:
        if is_per_pack:
            raise
        sizes, pack = [], None
    if row.is_given("pack") and pack is None and words.is_one_of(own.text, "unit"):
        texts["pack"] = ""
    if (least := max((size.value for size in sizes if size.is_least), default=0)) and not any(
        row.is_given(column) for column in ("minimum order", "from quantity")
    ):
        texts["from quantity"] = f"{units.unambiguous(f'{least:.6g}')} {measure}"
    if pack and not written:
        price = cells.number(row, "price") or 0.0
        if not usual_price or price**2 / pack < usual_price**2:
            raise ValueError(say("quote-row-pack-or-unit", pack=pack, unit=measure))
        texts["unit"] = "piece"
    if pack and (is_per_pack or row.is_given("pack") or _is_sold_whole(row, product, pack, described)):
        texts["pack"] = f"{units.unambiguous(f'{pack:.6g}')} {measure}"
    return cells.amended(row, texts)


def _is_sold_whole(row: Row, product: Product | None, pack: float, described: str) -> bool:
    """Of what is priced by length or mass. A quantity that is no whole number of packs shows that they are split."""
    if product and not words.holds(described, "unit.roll"):
        return False
    size = {"m": 1.0, "kg": 1.0, "ft": 0.3048, "lb": 0.45359237}
    size |= (
        {"m2": 1e3 / product.width, "ft2": 304.8**2 / 1e3 / product.width}
        if product and product.width
        else {}
    )
    count = (cells.number_if_clear(row, "quantity") or 0.0) * size.get(units_of(row)[0], 0.0) / pack
    return abs(count - round(count)) < 0.01
