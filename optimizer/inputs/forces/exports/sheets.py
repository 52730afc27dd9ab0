"""The sheets of a large export. Only the rows that are asked for are turned into cells, which is slow."""

import csv
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from optimizer.inputs.faults import refusal
from optimizer.inputs.files import excel, plain_text
from optimizer.inputs.files.cells import Cell, Grid, cell_of
from optimizer.inputs.files.tables import MAX_TITLE_ROWS
from optimizer.messages import say


@dataclass(frozen=True, eq=False)
class Sheet:
    """For a workbook, `grid` is the whole sheet. For a text file it is the top rows, and `lines` has them all."""

    label: str
    grid: Grid
    lines: Sequence[str] = ()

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
        if not self.lines:
            return [[line] for line in self.grid.rows if line > after]
        mark = re.escape(self.grid.separator)
        cell = f'(?: *+"[^"]*+(?:""[^"]*+)*+")?+[^{mark}]*+{mark}'
        beginning = re.compile(cell * column + (f"[^{stop}]*+{stop}" if stop else cell) + "|.*").match
        groups: dict[str, list[int]] = defaultdict(list)
        for line, found in enumerate(map(beginning, self.lines[after:]), after + 1):
            groups[found[0] if found else ""].append(line)
        return list(groups.values())

    def texts(self, lines: Iterable[int]) -> Iterator[list[str]]:
        """The cells of these rows as written, which is cheaper than making them plain."""
        if not self.lines:
            return ([cell.text for cell in self.grid.rows[line]] for line in lines)
        return self._split(self.lines[line - 1] for line in lines)

    def cells(self, line: int) -> list[Cell]:
        if not self.lines:
            return self.grid.rows[line]
        return [cell_of(text) for text in next(self.texts([line]))]

    def _split(self, lines: Iterable[str]) -> Iterator[list[str]]:
        try:
            yield from csv.reader(lines, delimiter=self.grid.separator, skipinitialspace=True)
        except csv.Error as error:
            raise refusal(self.label, say("export-not-a-table", error=error)) from None


def read_sheets(path: Path, content: bytes) -> list[Sheet]:
    """Each visible sheet of a workbook, or a text file as split by each separator that it might use."""
    if excel.is_workbook(content):
        found = excel.workbook_grids(path, content)
        return [Sheet(f"{path}, sheet '{grid.sheet}'", grid) for grid in found]
    text = plain_text.table_text(path, content)
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    lines = text.split("\n")
    top = "\n".join(lines[: 4 * MAX_TITLE_ROWS])
    return [Sheet(str(path), grid, lines) for grid in plain_text.text_grids(top)]
