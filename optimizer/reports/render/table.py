"""Tables with typed cells, and how a cell reads in the reader's units."""

import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import TypeAlias

from optimizer.messages import Message, Quantity, Text, Units, worded
from optimizer.messages.numbers import decimals_for, significant
from optimizer.reports.render.text import Formula, Gap, Heading, Statement

MONEY = "#,##0"
_US_FORMATS = {"mm": "0.00", "m": "#,##0.00", "GPa": "#,##0", "MPa": "0.0"}
"""Where a US unit is much larger or smaller than the SI one, it needs other decimals."""

Value: TypeAlias = Text | float | Quantity | Formula | None


@dataclass(frozen=True)
class Column:
    """`width` is in letters, for a workbook. A column with a `number` format, in Excel's notation, is aligned on
    the right. Its numbers are given in the SI `unit`, which the header then names in the reader's units.
    """

    header: Text
    width: float = 12
    number: str = ""
    unit: str = ""
    not_negative: bool = False
    """Whether a workbook refuses any other entry."""
    as_drawn: bool = False
    """Whether a page or a screen shows its metres as positions, which in US units are feet and inches."""

    def title(self, units: Units) -> str:
        return worded(self.header, units) + f" [{units.name(self.unit)}]" * bool(self.unit)

    def shown_title(self, units: Units) -> str:
        """On a page or a screen, where feet and inches carry their own marks."""
        return worded(self.header, units) if self.as_drawn and units.us else self.title(units)


@dataclass(frozen=True)
class Cell:
    """A value that needs more than its column gives. A `Quantity` is shown with four digits and no unit.

    `number` replaces the column's format. `text` is shown on a page or a screen in place of the value. `notes`
    follow the value. `link` is the id of a place on the page, and `name` is how formulas may call the cell.
    """

    value: Value
    look: str = ""
    number: str = ""
    text: Text = ""
    notes: Sequence[Statement] = ()
    link: str = ""
    name: str = ""

    def converted(self, column: Column, units: Units) -> tuple[str | float | Formula | None, str]:
        """The value in the reader's units, with its number format."""
        value, number = self.value, self.number or column.number
        if value is None or isinstance(value, Formula):
            return value, number
        if isinstance(value, str | Message):
            return worded(value, units), number
        unit = value.unit if isinstance(value, Quantity) else column.unit
        figure = float(value.value if isinstance(value, Quantity) else value) * units.factor(unit)
        if not math.isfinite(figure):
            return significant(figure), number
        if isinstance(value, Quantity):
            return figure, _four_digits(figure)
        return figure, number if self.number or units.name(unit) == unit else _US_FORMATS.get(unit, number)

    def shown(self, column: Column, units: Units) -> str:
        """As a page or a screen shows it, without its notes."""
        if self.text:
            return worded(self.text, units)
        if isinstance(self.value, Quantity):
            return units.number(self.value.value, self.value.unit)
        if column.as_drawn and isinstance(self.value, int | float):
            return units.position(1e3 * self.value)
        value, number = self.converted(column, units)
        value = value.value if isinstance(value, Formula) else value
        return value or "" if value is None or isinstance(value, str) else formatted(value, number)


Entry: TypeAlias = Value | Cell
Row: TypeAlias = list[Cell] | Heading | Statement | Gap


@dataclass(eq=False)
class Table:
    """In a workbook, a `frozen` header stays in view and on every printed page, and `filtered` adds a filter."""

    columns: Sequence[Column]
    entries: Iterable[Iterable[Entry]] = ()
    frozen: bool = False
    filtered: bool = False
    frozen_columns: int = 0
    spans: Sequence[int] = ()
    """How many of a sheet's columns each of its own takes, where it shares the sheet with a wider table."""
    printed_rows: int | None = None
    """Where a workbook prints only its first rows, and nothing below them."""
    rows: list[Row] = field(init=False, default_factory=list)

    def __post_init__(self) -> None:
        for entries in self.entries:
            self.add(*entries)

    def add(self, *entries: Entry) -> None:
        """A row. The columns after its last entry stay empty."""
        padded = (*entries, *[None] * (len(self.columns) - len(entries)))
        self.rows.append([entry if isinstance(entry, Cell) else Cell(entry) for entry in padded])

    def insert(self, *lines: Heading | Statement | Gap) -> None:
        """Lines that run across all columns."""
        self.rows += lines

    def cells(self, column: Text | int, first: int = 0, last: int | None = None) -> "Cells":
        """Of a column, by its header or index. Rows count from 0; with no `last`, to the table's final end."""
        headers = [own.header for own in self.columns]
        return Cells(self, column if isinstance(column, int) else headers.index(column), first, last)

    def cell(self, column: Text | int, row: int | None = None) -> "Cells":
        """By default in the row that is added next."""
        row = len(self.rows) if row is None else row
        return self.cells(column, row, row)


@dataclass(frozen=True)
class Cells:
    """Cells of one column: the data of a chart, or a reference where it is put into the f-string of a formula."""

    table: Table
    column: int
    first: int
    last: int | None

    def __str__(self) -> str:
        return f"\0{id(self.table)},{self.column},{self.first},{'' if self.last is None else self.last}\0"

    def up_to(self, count: int) -> "Cells":
        return replace(self, last=min(self.first + count, len(self.table.rows)) - 1)

    @property
    def values(self) -> list[Value]:
        rows = self.table.rows[self.first : None if self.last is None else self.last + 1]
        values = (row[self.column].value for row in rows if isinstance(row, list))
        return [value.value if isinstance(value, Formula | Quantity) else value for value in values]


def formatted(value: float, number: str) -> str:
    """As Excel shows it, for the formats with digits, a thousands comma, a plus sign, a percent sign and text."""
    found = re.match(r'(\+?)(#,##)?0(?:\.(0*)(#*))?(%?)(?:"(.*?)")?', number)
    if not found:
        return significant(value)
    plus, comma, fixed, optional, percent, words = (group or "" for group in found.groups())
    decimals = len(fixed + optional)
    value = round(value * (100 if percent else 1), decimals) + 0.0
    text = format(value, f"{plus * bool(value)}{',' * bool(comma)}.{decimals}f")
    return re.sub(f"0{{0,{len(optional)}}}$", "", text, count=1).rstrip(".") + " %" * bool(percent) + words


def _four_digits(value: float) -> str:
    if value and not 1e-6 <= abs(value) < 1e7:
        return "0.000E+00"
    return f"0.{'0' * decimals_for(value)}".rstrip(".") if value % 1 else "0"
