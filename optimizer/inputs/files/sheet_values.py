"""The bare values of a workbook's sheets. This reads .xls too, and is many times quicker than `excel`.

It sees neither formats nor formulas, so it serves tables that a program wrote, and never prices.
"""

import io
import re
import zipfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

from optimizer.inputs.faults import refusal
from optimizer.inputs.files import excel
from optimizer.inputs.files.cells import Grid, cell_of
from optimizer.messages import say

_OLD_WORKBOOK = b"\xd0\xcf\x11\xe0"
_FORMULA_OR_ERROR = (re.compile(rb"<(?:\w+:)?f[\s/>]"), re.compile(rb't="e"'))
_WIDE = re.compile(rb'r="([A-Z]{2,3})\d')
_MOST_CELLS = 20_000_000
"""A sheet is held as a full rectangle, which one stray cell can make vast."""


class SheetValues(NamedTuple):
    """`rows` begin with the sheet's first. An empty cell is ""."""

    name: str
    rows: Sequence[Sequence[Any]]

    def grid(self, count: int | None = None) -> Grid:
        """Of the first `count` rows, or of all."""
        grid = Grid(sheet=self.name)
        for line, values in enumerate(self.rows[:count], start=1):
            grid.add(line, [cell_of(value) for value in values])
            if grid.fault:
                break
        return grid


def visible_sheets(path: Path, content: bytes) -> list[SheetValues] | None:
    """None for a file that is no workbook, or whose values cannot be trusted without its formulas."""
    if not (
        content.startswith(_OLD_WORKBOOK) or (excel.is_workbook(content) and _holds_values_only(content))
    ):
        return None
    from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        return [
            _values(book.get_sheet_by_name(sheet.name, load_merged_cells=True))
            for sheet in book.sheets_metadata
            if sheet.visible == SheetVisibleEnum.Visible and sheet.typ == SheetTypeEnum.WorkSheet
        ]
    except PasswordError:
        raise refusal(path, say("file-has-password")) from None
    except (KeyboardInterrupt, SystemExit):
        raise
    # A damaged workbook can make the reader panic, which is no Exception.
    except BaseException as error:
        raise refusal(path, say("file-damaged", error=error)) from None


def _values(sheet: Any) -> SheetValues:
    """A cell merged downwards holds for each of its rows."""
    rows = sheet.to_python(skip_empty_area=False)
    for (top, column), (bottom, _) in sheet.merged_cell_ranges or ():
        for row in rows[top + 1 : bottom + 1]:
            if column < len(row) and any(value != "" for value in row):
                row[column] = rows[top][column]
    return SheetValues(sheet.name, rows)


def _holds_values_only(content: bytes) -> bool:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            if sum(member.file_size for member in archive.infolist()) > excel.MAX_UNPACKED_BYTES:
                return False
            sheets = [name for name in archive.namelist() if re.search(r"worksheets/[^/]+\.xml$", name)]
            return bool(sheets) and all(_is_plain(archive.read(name)) for name in sheets)
    # The slower reader meets the same damage, and names it.
    except Exception:
        return False


def _is_plain(xml: bytes) -> bool:
    if any(pattern.search(xml) for pattern in _FORMULA_OR_ERROR):
        return False
    last_row = re.match(rb'row r="(\d+)', xml[xml.rfind(b'row r="') :])
    width = 26 ** max(map(len, set(_WIDE.findall(xml))), default=1)
    return width * (int(last_row[1]) if last_row else 1) <= _MOST_CELLS
