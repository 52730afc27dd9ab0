"""A part in a workbook, with one fact to a column, so that designs can be sorted and filtered."""

from collections.abc import Callable, Collection, Iterable

from optimizer.model.design import Part
from optimizer.reports.design import facts
from optimizer.reports.render import Cell, Column, Entry

_FACTS: dict[Column, Callable[[Part], Entry]] = {
    Column("Maker", 16): lambda part: part.product.manufacturer,
    Column("Product", 28): lambda part: part.product.name,
    Column("Technique", 12): facts.technique,
    Column("Face", 10): facts.face,
    Column("Modulus", 11, "0", "GPa"): lambda part: part.product.modulus / 1e3,
    Column("Width", 9, "0.0", "mm"): lambda part: part.width,
    Column("Thickness", 12, "0.000", "mm"): lambda part: Cell(part.product.thickness, number="0.000#"),
    Column("Count", 9, "0"): lambda part: part.count,
    Column("Layers", 9, "0"): lambda part: part.layers,
    Column("Length", 10, "0.00", "m"): lambda part: part.length / 1e3,
    Column("Prestress", 11, "0%"): lambda part: part.prestrain * part.product.modulus / part.product.strength,
    Column("Anchorage", 18): facts.anchorage,
}
COLUMNS = list(_FACTS)
MEANING = "Length is that along the member. Prestress is a share of the product's strength."


def named(headers: Collection[str]) -> list[Column]:
    return [column for column in COLUMNS if column.header in headers]


def entries(part: Part | None, columns: Iterable[Column] = COLUMNS) -> list[Entry]:
    return [_FACTS[column](part) if part else None for column in columns]
