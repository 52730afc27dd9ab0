"""One worksheet, filled from the top. Text is always stored as text, and a formula with its value."""

import math
import re
import textwrap
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from xlsxwriter import Workbook

from optimizer.reports import figures
from optimizer.reports.units import SI, Units

NAVY, RED, GREEN, GREY = "#1F3A5F", "#B3261E", "#1B6B3A", "#5B6570"
_LINE_HEIGHT = 13.5
_TALLEST_ROW = 409
_INDENT = 2
_LETTER, _A4 = 1, 9
_LETTERS = 1.27
"""Of running text, in one unit of column width."""
_US_FORMATS = {"mm": "0.00", "m": "#,##0.00", "GPa": "#,##0", "MPa": "0.0"}
_STYLES: Mapping[str, Mapping[str, Any]] = {
    "title": {"bold": True, "font_size": 16, "font_color": NAVY, "valign": "vcenter"},
    "heading": {"bold": True, "font_size": 12, "font_color": NAVY, "valign": "bottom"},
    "header": {"bold": True, "font_color": "white", "bg_color": NAVY},
    "band": {"bold": True, "bg_color": "#DCE4EE"},
    "note": {"font_color": GREY},
    "bold": {"bold": True},
    "ruled": {"bottom": 1, "bottom_color": "#D5DAE0"},
    "left": {"align": "left", "indent": 1},
    "right": {"align": "right", "indent": 1},
    "good": {"bold": True, "font_color": GREEN, "bg_color": "#E6F3EA"},
    "bad": {"bold": True, "font_color": RED, "bg_color": "#FCE9E7"},
    "caution": {"bg_color": "#FFF4D6"},
    "input": {"font_color": "#0000FF", "bg_color": "#FFFBE6"},
    "large": {"font_size": 12, "valign": "vcenter"},
}


class Formula(NamedTuple):
    text: str
    value: float | str


Value = str | float | Formula | None


class Styled(NamedTuple):
    value: Value
    style: str = ""
    number: str = ""


Cell = Value | Styled


@dataclass(frozen=True)
class Column:
    """A column with a `number` format is aligned on the right.

    Its numbers are given in the SI unit that ends its header, as in "At [m]", and are shown in the book's units.
    """

    header: str
    width: float
    number: str = ""

    @property
    def unit(self) -> str:
        found = re.search(r"\[([^][]+)\]", self.header)
        return found[1] if found else ""


def measured(value: float) -> Cell:
    """A number shown with four significant digits."""
    if not math.isfinite(value):
        return figures.significant(value)
    if value and not 1e-6 <= abs(value) < 1e7:
        return Styled(value, number="0.000E+00")
    decimals = figures.decimals_for(value) if value % 1 else 0
    return Styled(value, number=f"0.{'0' * decimals}".rstrip("."))


class Book:
    """A workbook whose sheets share their formats and page set-up."""

    def __init__(self, workbook: Workbook, footer: str, units: Units = SI) -> None:
        self.workbook, self.units = workbook, units
        # An ampersand starts a code in a footer, which holds 255 characters.
        self.footer = "".join(filter(str.isprintable, footer))[:90].replace("&", "&&")
        self._formats: dict[tuple[str, str], Any] = {}

    def format(self, style: str, number: str = "") -> Any:
        if (style, number) not in self._formats:
            properties: dict[str, Any] = {"font_size": 10, "valign": "top", "text_wrap": True}
            for name in style.split():
                properties |= _STYLES[name]
            if number:
                properties["num_format"] = number
            self._formats[style, number] = self.workbook.add_format(properties)
        return self._formats[style, number]


class Sheet:
    """`row` is the next free row, counted from 1 as formulas count."""

    def __init__(self, book: Book, name: str, columns: Sequence[Column], *, portrait: bool = False) -> None:
        self.book, self.columns, self.row = book, columns, 1
        self._last_height = self._header_height = _LINE_HEIGHT
        self.worksheet = sheet = book.workbook.get_worksheet_by_name(name) or book.workbook.add_worksheet(
            name
        )
        for index, column in enumerate(columns):
            sheet.set_column(index, index, column.width)
        sheet.hide_gridlines(2)
        sheet.set_paper(_LETTER if book.units.us else _A4)
        sheet.set_portrait() if portrait else sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        sheet.set_margins(left=0.5, right=0.5, top=0.6, bottom=0.7)
        sheet.set_footer(f"&L&8 {book.footer}&R&8&A, page &P of &N")

    def title(self, text: str, *notes: str) -> None:
        self.paragraph(text, "title", scale=1.8)
        for note in notes:
            self.paragraph(note, "note")

    def heading(self, text: str) -> None:
        self.gap()
        self.paragraph(text, "heading", scale=1.3)

    def gap(self) -> None:
        self.worksheet.set_row(self.row - 1, 8)
        self.row += 1

    def paragraph(self, text: str | Formula, style: str = "", *, label: str = "", scale: float = 1.0) -> None:
        """Across all columns, or beside a label."""
        first, last = bool(label), len(self.columns) - 1
        text = self.book.units.text(text) if isinstance(text, str) else text
        if label:
            self._put(0, label, self.book.format("bold"))
        look = self.book.format(style)
        if first < last:
            self.worksheet.merge_range(self.row - 1, int(first), self.row - 1, last, "", look)
        self._put(int(first), text, look)
        self._finish(_lines(text, sum(column.width for column in self.columns[first:]) / scale) * scale)

    def header(self, columns: Sequence[Column] = (), *, freeze: bool = False) -> None:
        for index, column in enumerate(columns or self.columns):
            look = self.book.format(f"header {'right' if column.number else 'left'}")
            self._put(
                index,
                column.header.replace(f"[{column.unit}]", f"[{self.book.units.name(column.unit)}]"),
                look,
            )
        if freeze:
            self.worksheet.freeze_panes(self.row, 0)
            self.worksheet.repeat_rows(self.row - 1)
        headers = (column.header for column in columns or self.columns)
        self._finish(
            max(_lines(text, c.width - _INDENT) for text, c in zip(headers, self.columns, strict=False))
        )
        self._header_height = self._last_height

    def line(self, cells: Iterable[Cell], columns: Sequence[Column] = ()) -> None:
        """`columns` give other formats to a table that borrows the sheet's widths."""
        lines = 1
        for index, (column, cell) in enumerate(zip(columns or self.columns, cells, strict=True)):
            value, style, number = cell if isinstance(cell, Styled) else (cell, "", "")
            side = "right" if column.number else "left"
            value, number = self._shown(value, number or column.number, column.unit)
            self._put(index, value, self.book.format(f"ruled {side} {style}", number))
            if isinstance(value, str):
                lines = max(lines, _lines(value, self.columns[index].width - _INDENT))
        self._finish(lines)

    def _shown(self, value: Value, number: str, unit: str) -> tuple[Value, str]:
        """With its format, in the book's units. A formula is left to whoever wrote it."""
        units = self.book.units
        if isinstance(value, str):
            return units.text(value), number
        if value is None or isinstance(value, Formula) or units.name(unit) == unit:
            return value, number
        return value * units.factor(unit), _US_FORMATS.get(unit, number)

    def _finish(self, lines: float) -> None:
        """Neither Excel nor LibreOffice fits every row to its wrapped text, so each gets a height."""
        self._last_height = min(lines * _LINE_HEIGHT + 3, _TALLEST_ROW)
        self.worksheet.set_row(self.row - 1, self._last_height)
        self.row += 1

    def filter(self, first_row: int) -> None:
        """Over the rows from `first_row` to the last one written, under their header."""
        self.worksheet.autofilter(first_row - 2, 0, self.row - 2, len(self.columns) - 1)
        # The buttons sit at the foot of the header, where they would hide its text.
        self.worksheet.set_row(first_row - 2, self._header_height + _LINE_HEIGHT)

    def _put(self, column: int, value: Value, look: Any) -> None:
        sheet, row = self.worksheet, self.row - 1
        if isinstance(value, Formula):
            stored = value.value if isinstance(value.value, str) else float(value.value)
            sheet.write_formula(row, column, value.text, look, stored)
        elif value is None or value == "":
            sheet.write_blank(row, column, None, look)
        elif isinstance(value, str):
            sheet.write_string(row, column, _plain(value), look)
        elif math.isfinite(value):
            sheet.write_number(row, column, value, look)
        else:
            sheet.write_string(row, column, figures.significant(value), look)


def _lines(text: str | Formula, width: float) -> int:
    shown, room = str(text.value) if isinstance(text, Formula) else text, int(width * _LETTERS)
    return sum(len(textwrap.wrap(line, room)) if len(line) > room else 1 for line in shown.split("\n")) or 1


def _plain(text: str) -> str:
    # XlsxWriter takes a string wrapped in this tag for ready-made XML.
    if text.startswith("<r>"):
        text = " " + text
    return text if text.isascii() else text.encode(errors="replace").decode()
