"""A document as an Excel workbook. Text is always stored as text, and a formula with its value."""

import math
import re
import textwrap
from collections.abc import Callable, Mapping
from io import BytesIO
from itertools import accumulate, filterfalse, pairwise
from typing import Any

from xlsxwriter import Workbook
from xlsxwriter.utility import quote_sheetname, xl_rowcol_to_cell

from optimizer.messages import Text, worded
from optimizer.reports.render import excel_limits, raster, workbook_chart
from optimizer.reports.render.chart import COLOURS, Chart
from optimizer.reports.render.document import Block, Document, Group, Sheet, flattened
from optimizer.reports.render.drawing import Drawing
from optimizer.reports.render.table import Cell, Column, Table
from optimizer.reports.render.text import Bullets, Facts, Formula, Gap, Heading, Statement

_NAVY, _RED = COLOURS["dark"], "#B3261E"
_LOOKS: Mapping[str, Mapping[str, Any]] = {
    "title": {"bold": True, "font_size": 16, "font_color": _NAVY, "valign": "vcenter"},
    "heading": {"bold": True, "font_size": 12, "font_color": _NAVY, "valign": "bottom"},
    "header": {"bold": True, "font_color": "white", "bg_color": _NAVY},
    "verdict": {"bold": True, "font_size": 12, "valign": "vcenter"},
    "band": {"bold": True, "bg_color": "#DCE4EE"},
    "note": {"font_color": "#5B6570"},
    "bold": {"bold": True},
    "ruled": {"bottom": 1, "bottom_color": "#D5DAE0"},
    "left": {"align": "left", "indent": 1},
    "right": {"align": "right", "indent": 1},
    "good": {"bold": True, "font_color": "#1B6B3A", "bg_color": "#E6F3EA"},
    "bad": {"bold": True, "font_color": _RED, "bg_color": "#FCE9E7"},
    "caution": {"bg_color": "#FFF4D6"},
    "conditional": {"bold": True, "font_color": "#7A4B00", "bg_color": "#FFE08A"},
    "input": {"font_color": "#0000FF", "bg_color": "#FFFBE6"},
}
_LARGER = {"title": 1.8, "heading": 1.3, "verdict": 1.35}
"""How much more room the text of these looks takes."""
_LINE_HEIGHT, _TALLEST_ROW, _ROW_PIXELS, _INDENT = 13.5, 409, 20, 2
_LETTERS_PER_WIDTH = 1.27
_PIXELS_PER_WIDTH = 7
_LETTER_PAPER, _A4_PAPER = 1, 9
_SPARE_ROWS = 1000
"""At the foot of a full sheet, for what follows its table."""
_FIXED = "This is the value of the run. Its formula is too long for Excel, so it does not follow a change."
_ROWS_OF_A_HEADING = 3
"""With its gap and one statement. These go to a new page with the chart that follows them."""
_ROWS_ABOVE_CHART = 14
"""With more, a chart would be cut by the end of the printed page, so it starts a new one."""


def render(document: Document) -> bytes:
    content = BytesIO()
    with Workbook(content, {"in_memory": True}) as file:
        book = _Book(file, document)
        sheets = list(document.blocks)
        for sheet in sheets:
            assert isinstance(sheet, Sheet)
            sheets += [inner for inner in sheet.blocks if _is_hidden_sheet(inner) and _has_rows(inner)]
            writer = _SheetWriter(book, sheet)
            for block in filterfalse(_is_hidden_sheet, sheet.with_title(1)):
                writer.write(block)
            writer.limit_printing()
        for finish in book.deferred:
            finish()
    return content.getvalue()


def _is_hidden_sheet(block: Block) -> bool:
    """A hidden sheet within another becomes a worksheet of its own, after the rest."""
    return isinstance(block, Sheet) and block.standing == "hidden"


def _has_rows(block: Block) -> bool:
    return any(isinstance(inner, Table) and inner.rows for inner in flattened([block]))


class _Book:
    """What the sheets share. Formulas and charts are `deferred` until every table has its place."""

    def __init__(self, file: Workbook, document: Document) -> None:
        self.file, self.units = file, document.units
        # An ampersand starts a code in a footer, which holds 255 characters.
        self.footer = "".join(filter(str.isprintable, document.footer or document.title))[:90].replace(
            "&", "&&"
        )
        self.places: dict[int, tuple[str, list[int], list[int]]] = {}
        """By the id of a table: its sheet, and where each of its rows and columns is."""
        self.deferred: list[Callable[[], object]] = []
        self._formats: dict[tuple[str, str], Any] = {}

    def format(self, look: str, number: str = "") -> Any:
        if (look, number) not in self._formats:
            properties: dict[str, Any] = {"font_size": 10, "valign": "top", "text_wrap": True}
            for name in look.split():
                properties |= _LOOKS.get(name, {})
            self._formats[look, number] = self.file.add_format(
                properties | {"num_format": number or "General"}
            )
        return self._formats[look, number]

    def resolved(self, formula: str, sheet: str = "", row: int = -1) -> str:
        """With addresses for its `Cells`. One in the formula's own row is relative, so that rows can be sorted."""

        def address(found: re.Match[str]) -> str:
            name, rows, columns = self.places[int(found[1])]
            column, first, last = columns[int(found[2])], rows[int(found[3])], rows[int(found[4] or -1)]
            fixed = not (name == sheet and first == last == row)
            cells = dict.fromkeys(xl_rowcol_to_cell(end, column, fixed, fixed) for end in (first, last))
            return f"{quote_sheetname(name)}!" * (name != sheet) + ":".join(cells)

        return re.sub(r"\0(\d+),(\d+),(\d+),(\d*)\0", address, formula)


class _SheetWriter:
    """Fills one worksheet from the top."""

    def __init__(self, book: _Book, sheet: Sheet) -> None:
        self._book, self._units, self._name, self._row = book, book.units, sheet.name, 0
        self._one_page, self._heading_row = sheet.one_page, 0
        tables = (block for block in flattened(sheet.blocks) if isinstance(block, Table))
        self._widths = sheet.widths or next(([c.width for c in table.columns] for table in tables), [24, 80])
        self._last_printed = (sheet.printed_columns or len(self._widths)) - 1
        self._last_printed_row: int | None = None
        self._sheet = page = book.file.add_worksheet(sheet.name)
        for index, width in enumerate(self._widths):
            page.set_column(index, index, width)
        page.hide_gridlines(2)
        page.set_paper(_LETTER_PAPER if book.units.us else _A4_PAPER)
        page.set_portrait() if sheet.portrait else page.set_landscape()
        page.fit_to_pages(1, int(sheet.one_page))
        if sheet.standing != "main":
            page.set_tab_color("#A6ADB5")
        if sheet.standing == "hidden":
            page.hide()
        page.set_margins(left=0.5, right=0.5, top=0.6, bottom=0.7)
        page.set_footer(f"&L&8 {book.footer}&R&8&A, page &P of &N")

    def limit_printing(self) -> None:
        if self._last_printed_row or self._last_printed < len(self._widths) - 1:
            self._sheet.print_area(0, 0, self._last_printed_row or self._row - 1, self._last_printed)

    def write(self, block: Block) -> None:
        match block:
            case Gap():
                self._sheet.set_row(self._row, 8)
                self._row += 1
            case Heading(text, 1):
                self._statement(Statement(text, "title"))
            case Heading(text):
                self._heading_row = self._row
                self.write(Gap())
                self._statement(Statement(text, "heading"))
            case Statement(text, label=label) if text:
                self._statement(block, label)
            case Bullets(items):
                for item in items:
                    self._statement(Statement(item))
            case Facts():
                for name, lines in block.lines:
                    for index, line in enumerate(lines):
                        self._statement(line, " " if index else name)
            case Table():
                self._table(block)
            case Chart():
                self._charts([block])
            case Drawing():
                self._picture(block)
            case Group(blocks, "row"):
                self._charts([chart for chart in blocks if isinstance(chart, Chart)])
            case Group() | Sheet():
                for inner in flattened([block]):
                    self.write(inner)

    def _statement(self, statement: Statement, label: Text = "") -> None:
        """Across all printed columns, or beside its label."""
        first, last, look = int(bool(label)), self._last_printed, self._book.format(statement.look)
        text = statement.text if isinstance(statement.text, Formula) else worded(statement.text, self._units)
        if label:
            self._put(0, worded(label, self._units), self._book.format("bold"))
        if first < last:
            self._sheet.merge_range(self._row, first, self._row, last, "", look)
        self._put(first, text, look)
        shown = str(text.value) if isinstance(text, Formula) else text
        if statement.alarm and len(shown) <= excel_limits.LONGEST_LITERAL:
            red = self._book.file.add_format({"font_color": _RED})
            rule = {"type": "cell", "criteria": "!=", "value": f'"{shown}"', "format": red}
            self._sheet.conditional_format(self._row, first, self._row, first, rule)
        larger = max(_LARGER.get(name, 1.0) for name in ("", *statement.look.split()))
        self._finish_row(_lines(shown, sum(self._widths[first : last + 1]) / larger) * larger)

    def _table(self, table: Table) -> None:
        header, columns = self._row, table.columns
        titles = [Cell(column.title(self._units)) for column in columns]
        # A filter's buttons sit at the foot of the header, where they would hide its text.
        self._finish_row(self._cells(titles, table, "header") + table.filtered)
        rows = []
        room = max(excel_limits.MOST_ROWS - _SPARE_ROWS - self._row, 0)
        for row in table.rows[:room]:
            rows.append(self._row)
            self._finish_row(self._cells(row, table, "ruled")) if isinstance(row, list) else self.write(row)
        self._book.places[id(table)] = self._name, rows, _edges(table)
        if table.frozen:
            self._sheet.freeze_panes(header + 1, table.frozen_columns)
            self._sheet.repeat_rows(header)
        if table.printed_rows is not None and table.printed_rows < len(rows):
            self._last_printed_row = rows[table.printed_rows] - 1
        if table.filtered:
            self._sheet.autofilter(header, 0, self._row - 1, len(columns) - 1)
        for index, column in enumerate(columns):
            if column.not_negative and rows:
                rule = {"validate": "decimal", "criteria": ">=", "value": 0}
                self._sheet.data_validation(rows[0], index, rows[-1], index, rule)
        if (more := len(table.rows) - room) > 0:
            self.write(
                Statement(f"{more:,} more rows do not fit on a sheet. The JSON file has them all.", "bad")
            )

    def _cells(self, cells: list[Cell], table: Table, look: str) -> int:
        """Writes one row, and returns how many lines of text it needs."""
        rows = zip(pairwise(_edges(table)), cells, table.columns, strict=True)
        return max(self._cell(index, end, cell, column, look) for (index, end), cell, column in rows)

    def _cell(self, index: int, end: int, cell: Cell, column: Column, look: str) -> int:
        value, number = cell.converted(column, self._units)
        if cell.notes:
            notes = (
                worded(note.text, self._units) for note in cell.notes if not isinstance(note.text, Formula)
            )
            value = "\n".join(filter(None, (cell.shown(column, self._units), *notes)))
        if cell.name:
            place = xl_rowcol_to_cell(self._row, index, True, True)
            self._book.file.define_name(cell.name, f"={quote_sheetname(self._name)}!{place}")
        style = self._book.format(f"{look} {'right' if column.number else 'left'} {cell.look}", number)
        if end > index + 1:
            self._sheet.merge_range(self._row, index, self._row, end - 1, "", style)
        self._put(index, value, style)
        return _lines(value, sum(self._widths[index:end]) - _INDENT) if isinstance(value, str) else 1

    def _picture(self, drawing: Drawing) -> None:
        size = min(_PIXELS_PER_WIDTH * sum(self._widths) / drawing.width, 1.1)
        scales = dict.fromkeys(("x_scale", "y_scale"), size / raster.SCALE)
        options = {"image_data": raster.png(drawing), "description": drawing.caption, "object_position": 2}
        self._sheet.insert_image(self._row, 0, "drawing.png", {**options, **scales, "y_offset": 4})
        self._row += math.ceil((size * drawing.height + 4) / _ROW_PIXELS)
        self.write(Statement(drawing.caption, "note"))

    def _charts(self, charts: list[Chart]) -> None:
        """Side by side."""
        row, left = self._row, 0
        if charts and row > _ROWS_ABOVE_CHART and not self._one_page:
            start = self._heading_row if row - self._heading_row <= _ROWS_OF_A_HEADING else row
            self._sheet.set_h_pagebreaks([*self._sheet.hbreaks, start])
        for chart in charts:
            width, height = workbook_chart.size(chart)
            # Position 2 keeps the chart's size when a filter hides the rows above it.
            placing = {"x_offset": left, "y_offset": 8, "object_position": 2}
            self._defer_chart(row, chart, {**placing, "description": worded(chart.title, self._units)})
            left += width + 8
            self._row = max(self._row, row + math.ceil(height / _ROW_PIXELS) + 1)

    def _defer_chart(self, row: int, chart: Chart, placing: Mapping[str, object]) -> None:
        book = self._book

        def insert() -> None:
            native = workbook_chart.build(book.file, chart, book.units, book.resolved)
            self._sheet.insert_chart(row, 0, native, placing)

        book.deferred.append(insert)

    def _finish_row(self, lines: float) -> None:
        """Neither Excel nor LibreOffice fits every row to its wrapped text, so each gets a height."""
        self._sheet.set_row(self._row, min(lines * _LINE_HEIGHT + 3, _TALLEST_ROW))
        self._row += 1

    def _put(self, column: int, value: str | float | Formula | None, look: Any) -> None:
        sheet, row, book = self._sheet, self._row, self._book
        if isinstance(value, Formula):
            text, stored = value.text, value.value if isinstance(value.value, str) else float(value.value)
            book.deferred.append(lambda: self._put_formula(row, column, text, stored, look))
        elif value is None or value == "":
            sheet.write_blank(row, column, None, look)
        elif isinstance(value, str):
            sheet.write_string(row, column, workbook_chart.plain(value), look)
        else:
            sheet.write_number(row, column, value, look)

    def _put_formula(self, row: int, column: int, text: str, stored: str | float, look: Any) -> None:
        """One that Excel would refuse gives way to its value, and a comment says so."""
        stored = workbook_chart.plain(stored) if isinstance(stored, str) else stored
        if excel_limits.takes(formula := self._book.resolved(text, self._name, row)):
            self._sheet.write_formula(row, column, formula, look, stored)
            return
        write = self._sheet.write_string if isinstance(stored, str) else self._sheet.write_number
        write(row, column, stored, look)
        self._sheet.write_comment(row, column, _FIXED)


def _edges(table: Table) -> list[int]:
    """The sheet's column at which each of the table's starts, and the one after its last."""
    return [0, *accumulate(table.spans or [1] * len(table.columns))]


def _lines(text: str, width: float) -> int:
    room = int(width * _LETTERS_PER_WIDTH)
    return sum(len(textwrap.wrap(line, room)) if len(line) > room else 1 for line in text.split("\n")) or 1
