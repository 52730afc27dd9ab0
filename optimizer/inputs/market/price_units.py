"""What a price is for: a length, an area, a mass, or a roll, piece or kit of some size."""

import re
from typing import NamedTuple

from optimizer.inputs import units
from optimizer.inputs.files.tables import Row
from optimizer.inputs.market.offers.words import english_unit
from optimizer.messages import Message, joined, say
from optimizer.model.market.product import Product

_KILOGRAMS = {"kg": 1.0, "kilogram": 1.0, "g": 1e-3, "t": 1e3, "lb": 0.45359237, "lbs": 0.45359237}
_PACK = re.compile(r"(?<![a-z])(roll|coil|piece|pcs?|each|ea|bar|kit|unit|pack|set)s?\b\.?", re.I)


class PriceUnit(NamedTuple):
    """A price's unit. It holds `size` metres of a product or kg of a resin, and so does a `pack`."""

    unit: str
    size: float
    pack: float | None
    is_assumed: bool = False
    """The row does not say what its roll holds, so the catalog's roll is taken."""


def price_unit(row: Row, written: list[str], product: Product | None) -> PriceUnit:
    """`written` are the units that the row gives its price. With no product, they are those of a resin."""
    if not written:
        raise ValueError(say("price-unit-missing", usual=_usual(product)))
    found = [_price_unit(row, unit, product) for unit in written]
    if len({round(each.size, 9) for each in found}) > 1:
        raise ValueError(say("price-two-units", units=joined(dict.fromkeys(written), " and per ")))
    return found[0]


def is_mass(unit: str) -> bool:
    return unit.casefold() in _KILOGRAMS


def quantity(row: Row, column: str, product: Product | None, per: PriceUnit | None) -> float | None:
    """In metres or kg. With no unit in the cell or its header, the number counts the units of the price."""
    if not row.is_given(column) or (amount := row.amount(column)) is None:
        return None
    before, value, unit = amount
    unit = english_unit(unit or row.table.unit(column))
    with row.at(column):
        if value < 0 or before or (value == 0 and column == "pack"):
            raise ValueError(say("price-quantity-not-positive"))
        if unit and not _PACK.fullmatch(unit):
            return value * _size(unit, product)
        if per is None or (unit and per.pack is None):
            raise ValueError(say("price-quantity-no-unit", example=_example(product)))
        return value * (per.pack if unit and per.pack else per.size)
    return None


def least_order(row: Row, product: Product | None, per: PriceUnit) -> float:
    """The metres or kg from which the row's price holds."""
    return max(quantity(row, column, product, per) or 0.0 for column in ("minimum order", "from quantity"))


def _price_unit(row: Row, unit: str, product: Product | None) -> PriceUnit:
    # A bare quantity, such as "5 kg", is a pack too.
    if not (word := _PACK.search(f"{unit} pack" if unit[:1].isdigit() and not unit.isdigit() else unit)):
        plain = PriceUnit(unit, _size(unit, product), None)
        return plain._replace(pack=quantity(row, "pack", product, plain))
    _, digits, after = units.split_amount(re.sub(r"[()]|\bof\b", " ", _PACK.sub(" ", unit)))
    pack = units.number(digits, row.table.decimal) * _size(after, product) if digits else None
    pack = pack or quantity(row, "pack", product, None)
    if not pack and product and product.roll_length and word[1].casefold() in ("roll", "coil"):
        return PriceUnit(unit, product.roll_length / 1e3, product.roll_length / 1e3, is_assumed=True)
    if not pack or pack < 0:
        example, name = _example(product), word[1]
        raise ValueError(say("price-pack-size-missing", name=name, example=example))
    return PriceUnit(unit, pack, pack)


def _size(unit: str, product: Product | None) -> float:
    if is_mass(unit):
        return _KILOGRAMS[unit.casefold()] / (product.area * product.density / 1e3 if product else 1.0)
    quantities = units.quantities_of(unit) if product else []
    if "length" in quantities:
        return units.factor(unit, "length") / 1e3
    if not product or "area" not in quantities:
        raise ValueError(say("price-unit-unusable", unit=unit, usual=_usual(product)))
    if product.technique in ("nsm", "rebar"):
        raise ValueError(say("price-by-length-only", product=product.name))
    return units.factor(unit, "area") / product.width / 1e3


def _usual(product: Product | None) -> list[str]:
    return ["m", "m2", "ft", "ft2", "kg", "roll", "piece"] if product else ["kg", "lb", "kit"]


def _example(product: Product | None) -> Message:
    return say("example-roll" if product else "example-kit")
