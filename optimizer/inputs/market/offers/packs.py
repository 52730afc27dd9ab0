"""What a roll or kit holds, and from which quantity a price is valid, as a description says it."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from optimizer.inputs import units
from optimizer.inputs.market.offers import words
from optimizer.messages import say
from optimizer.model.market.product import Product

_SIZE = re.compile(
    rf"(?<![\d.,/^])(?P<number>{words.NUMBER}(?: ?\+ ?{words.NUMBER})?)[ -]?"
    r"(?P<unit>(?:sq|lin|lfd)\.? ?[a-z]+|[a-z]+2?)(?!\w| ?/ ?(?:m|ft|l)2?\b)"
)
_IN_METRES = {"m": 1.0, "ft": 0.3048}
_IN_SQUARE_METRES = {"m2": 1.0, "ft2": 0.3048**2}
_IN_KILOGRAMS = {"kg": 1.0, "lb": 0.45359237}


class Size(NamedTuple):
    """In metres of a product, or in kg of a resin."""

    value: float
    is_least: bool
    """Whether it is the least quantity to order, and not a pack."""


def _in_order(text: str) -> str:
    """Folded, with 300' as feet, and with a unit that Italian puts first, as in "da kg 6", after its number."""
    text = re.sub(r"(?<=\d)['’′](?![\w'’′]|[ -]\d+ ?\")", " ft", words.folded(text))
    return re.sub(rf"\bda (kg|m|ml|mt|mq)\.? ?({words.NUMBER})", r"da \2 \1", text)


def _sizes(text: str) -> Iterator[tuple[re.Match[str], str]]:
    for found in _SIZE.finditer(_in_order(text)):
        if (unit := words.english_unit(found["unit"])) in _IN_METRES | _IN_SQUARE_METRES | _IN_KILOGRAMS:
            yield found, unit


def without_packs(text: str) -> str:
    """Folded, and with no length, area or mass that could be that of a pack. A width in metres stays, in mm."""
    rest = _in_order(text)
    for found, unit in reversed(list(_sizes(text))):
        width = re.fullmatch(r"0[.,]\d+|1([.,]\d+)?", found["number"]) if unit == "m" else None
        kept = f"{1e3 * float(width[0].replace(',', '.')):g} mm" if width else ""
        rest = f"{rest[: found.start()]} {kept} {rest[found.end() :]}"
    return rest


def is_by_mass(text: str) -> bool:
    return any(unit in _IN_KILOGRAMS for _, unit in _sizes(text))


def sizes_in(text: str, product: Product | None) -> list[Size]:
    """With no product, the masses of a resin."""
    factors = _IN_KILOGRAMS if product is None else dict(_IN_METRES)
    if product and product.technique == "sheet" and product.width:
        factors |= {unit: size / product.width * 1e3 for unit, size in _IN_SQUARE_METRES.items()}
    found = []
    for match, unit in _sizes(text):
        if unit not in factors:
            continue
        value = factors[unit] * sum(units.number(part, "unknown") for part in match["number"].split("+"))
        before = match.string[: match.start()]
        times = re.search(rf"(?<![\w.,])({words.NUMBER}) ?[x×*] ?$", before)
        if (
            times
            and times[1] != "1"
            and not (product and _is_size(float(times[1].replace(",", ".")), product))
        ):
            raise ValueError(say("pack-unclear", text=text))
        if value and not (
            product and unit in _IN_METRES and abs(1e3 * value - product.width) < 0.02 * product.width
        ):
            found.append(
                Size(value, bool(re.search(f"{words.pattern('word.from').pattern}$", words.bare(before))))
            )
    return found


def _is_size(figure: float, product: Product) -> bool:
    sizes = (product.thickness, product.width, product.width / 10, product.width / 1e3)
    return any(abs(figure - size) <= 0.02 * size for size in sizes)


def one_pack(sizes: list[Size], text: str) -> float | None:
    """A whole may be stated beside its components. Any other two sizes leave the pack in doubt."""
    values = sorted(size.value for size in sizes if not size.is_least)
    if (
        len(values) > 1
        and values[0] < 0.98 * values[-1]
        and abs(sum(values[:-1]) - values[-1]) > 0.02 * values[-1]
    ):
        raise ValueError(say("pack-unclear", text=text))
    return values[-1] if values else None
