"""The sheets of a large export. Only the rows that are asked for are turned into cells, which is slow."""

import csv
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any

from optimizer.inputs.faults import refusal
from optimizer.inputs.files import excel, plain_text
from optimizer.inputs.files.cells import Cell, Grid, cell_of
from optimizer.inputs.files.sheet_values import visible_sheets
from optimizer.inputs.files.tables import MAX_TITLE_ROWS
from optimizer.messages import say

_TOP_ROWS = 4 * MAX_TITLE_ROWS
_shared_cell = lru_cache(maxsize=4096, typed=True)(cell_of)
"""Most cells of a row repeat the row above, and are then kept once."""


@dataclass(frozen=True, eq=False)
class Sheet:
    """`grid` has the top rows, and either a text file's `lines` or a workbook's `values` has them all.

    With neither, as for a workbook with formulas, `grid` is the whole sheet.
    """

    label: str
    grid: Grid
    lines: Sequence[str] = ()
    values: Sequence[Sequence[Any]] = ()

    def after(self, line: int) -> Sequence[int]:
        """The numbers of the later rows, some of which may be empty."""
        count = len(self.lines or self.values)
        return range(line + 1, count + 1) if count else [later for later in self.grid.rows if later > line]

    def whole(self) -> "Sheet":
        """The sheet with one row to each line, where a quoted cell ran over several."""
        if not self.lines and self.grid.fault:
            raise refusal(self.label, self.grid.fault)
        if not any(count % 2 for count in {line.count('"') for line in self.lines if '"' in line}):
            return self
        lines = [plain_text.tighten_quotes(line, self.grid.separator) for line in self.lines]
        reader = csv.reader(lines, delimiter=self.grid.separator, skipinitialspace=True, strict=True)
        rows: list[str] = []
        start = 0
        try:
            for _ in reader:
                rows.append(" ".join(lines[start : reader.line_num]))
                start = reader.line_num
        except csv.Error:
            raise refusal(self.label, say("file-open-quote", row=len(rows) + 1)) from None
        return Sheet(self.label, self.grid, rows)

    def groups(self, after: int, column: int, stop: str = "") -> list[list[int]]:
        """The later rows, grouped by how they begin: up to the end of `column`, or to a `stop` within it."""
        groups: dict[object, list[int]] = defaultdict(list)
        if self.values:
            for line, row in enumerate(self.values[after:], after + 1):
                last = str(row[column])
                groups[*row[:column], last.partition(stop)[:2] if stop else last].append(line)
            return list(groups.values())
        if not self.lines:
            return [[line] for line in self.after(after)]
        mark = re.escape(self.grid.separator)
        cell = f'(?: *+"[^"]*+(?:""[^"]*+)*+")?+[^{mark}]*+{mark}'
        beginning = re.compile(cell * column + (f"[^{stop}]*+{stop}" if stop else cell) + "|.*").match
        for line, found in enumerate(map(beginning, self.lines[after:]), after + 1):
            groups[found[0] if found else ""].append(line)
        return list(groups.values())

    def texts(self, lines: Iterable[int]) -> Iterator[list[str]]:
        """The cells of these rows as written, which is cheaper than making them plain."""
        if self.values:
            rows = (self.values[line - 1] for line in lines)
            return (
                [f"{item:.15g}" if isinstance(item, float) else str(item) for item in row] for row in rows
            )
        if not self.lines:
            return ([cell.text for cell in self.grid.rows[line]] for line in lines)
        return self._split(self.lines[line - 1] for line in lines)

    def cells(self, line: int) -> list[Cell]:
        if self.values:
            return [_shared_cell(value) for value in self.values[line - 1]]
        if not self.lines:
            return self.grid.rows[line]
        return [_shared_cell(text) for text in next(self.texts([line]))]

    def _split(self, lines: Iterable[str]) -> Iterator[list[str]]:
        try:
            yield from csv.reader(lines, delimiter=self.grid.separator, skipinitialspace=True)
        except csv.Error as error:
            raise refusal(self.label, say("export-not-a-table", error=error)) from None


def read_sheets(path: Path, content: bytes) -> list[Sheet]:
    """Each visible sheet of a workbook, or a text file as split by each separator that it might use."""
    if (sheets := visible_sheets(path, content)) is not None:
        return [
            Sheet(f"{path}, sheet '{sheet.name}'", sheet.grid(_TOP_ROWS), values=sheet.rows)
            for sheet in sheets
        ]
    if excel.is_workbook(content):
        found = excel.workbook_grids(path, content)
        return [Sheet(f"{path}, sheet '{grid.sheet}'", grid) for grid in found]
    text = plain_text.table_text(path, content)
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    lines = text.split("\n")
    top = "\n".join(lines[:_TOP_ROWS])
    return [Sheet(str(path), grid, lines) for grid in plain_text.text_grids(top)]
