"""Tables as people save them: the header found, its units understood, and every bad cell reported."""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import islice, zip_longest
from pathlib import Path
from typing import TypeVar

from optimizer.inputs import units
from optimizer.inputs.faults import fault, refusal
from optimizer.inputs.files import excel, plain_text
from optimizer.inputs.files.cells import Cell, Grid, cell_of, read_bytes
from optimizer.inputs.ranges import Range
from optimizer.messages import Message, Text, say
from optimizer.model.errors import InputError, reason_of

MAX_TITLE_ROWS = 50
MAX_FAULTS_SHOWN = 50
YES_OR_NO = {
    **dict.fromkeys(("yes", "y", "true", "1", "x", "ja", "oui", "si", "sí", "sim", "wahr", "vrai"), True),
    **dict.fromkeys(("no", "n", "false", "0", "nein", "nej", "non", "não", "falsch", "faux"), False),
}
_NO_CELL = Cell()
_NO_UNIT = ("text", "unitless")
_PLACEHOLDER = re.compile(r"[-–—]*|n/?a|n\.a\.|null|none", re.I)

# A large table is nearly all bare numbers, which these read many times faster than `units` can.
_BARE_NUMBER = {mark: re.compile(rf"-?[0-9]{{1,15}}(?:[{mark}][0-9]+)?") for mark in ".,"}
_BARE_DECIMAL = re.compile(r"-?(?:[1-9][0-9]{0,2}[.,][0-9]{3}|[0-9]+([.,])[0-9]+)")

_factor = lru_cache(maxsize=256)(units.factor)

Meaning = TypeVar("Meaning")


@dataclass(frozen=True)
class Heading:
    """A header cell as written, its unit, and its place in the row."""

    text: str
    unit: str
    position: int


@dataclass
class Table:
    """Columns go by normalised name: lower case, spaces for underscores, no unit."""

    label: str
    headings: dict[str, Heading] = field(default_factory=dict)
    rows: list["Row"] = field(default_factory=list)
    faults: list[Message] = field(default_factory=list)
    decimal: units.DecimalMark | None = None
    separator: str = ""

    @property
    def columns(self) -> list[str]:
        return list(self.headings)

    def unit(self, column: str) -> str:
        """The unit in a column's header, or ""."""
        return self.headings[column].unit if column in self.headings else ""

    def fault(self, column: str, reason: Text, line: int | None = None) -> None:
        """Record a fault of a cell, of a whole column (no line) or of a whole row (blank column)."""
        heading = self.headings[column].text if column in self.headings else column
        found = fault(self.label, reason, row=line, column=heading)
        # A column's fault is met again in every row.
        if found not in self.faults[-MAX_FAULTS_SHOWN:]:
            self.faults.append(found)

    def take_rows(self) -> list["Row"]:
        """The rows, which the table then forgets.

        Each row points back at its table, so those that a table keeps are freed only by a full garbage collection.
        """
        rows, self.rows = self.rows, []
        return rows

    def raise_faults(self) -> None:
        """Raise all faults found so far as one InputError."""
        faults = list(dict.fromkeys(self.faults))
        if (more := len(faults) - MAX_FAULTS_SHOWN) > 0:
            faults[MAX_FAULTS_SHOWN:] = [fault(self.label, say("more-faults", more=more))]
        if faults:
            raise InputError(*faults)


@dataclass(frozen=True, eq=False)
class Row:
    """`line` is the row's number as a spreadsheet shows it. A bad cell adds a fault and reads as blank."""

    table: Table = field(repr=False)
    line: int
    cells: Sequence[Cell]

    def fault(self, column: str, reason: Text) -> None:
        self.table.fault(column, reason, self.line)

    @contextmanager
    def at(self, column: str) -> Iterator[None]:
        """Turn a ValueError into a fault of this cell."""
        try:
            yield
        except ValueError as error:
            self.fault(column, reason_of(error))

    @property
    def is_caption(self) -> bool:
        """Whether the row is a subheading or footnote: text in its first cell, and nothing else."""
        return not any(cell.text for cell in self.cells[1:])

    def is_given(self, column: str) -> bool:
        """Whether the cell holds more than a blank, a dash or "n/a"."""
        return self.is_unreadable(column) or not _PLACEHOLDER.fullmatch(self.text(column))

    def is_blank(self, column: str) -> bool:
        """Whether nothing at all is written there, as opposed to something unreadable."""
        return not self._cell(column).text

    def is_unreadable(self, column: str) -> bool:
        """Whether the cell holds an error or a formula with no value. Asking adds no fault."""
        return bool(self._cell(column).fault)

    def text(self, column: str) -> str:
        cell = self._cell(column)
        if cell.fault:
            self.fault(column, cell.fault)
            return ""
        return cell.text

    def choice(self, column: str, words: Mapping[str, Meaning], default: Meaning) -> Meaning:
        """What the cell's word means. A blank gives `default`, and so does an unknown word, after its fault."""
        text = self.text(column)
        if text and normalise(text) not in words:
            usual = {meaning: word for word, meaning in reversed(list(words.items()))}
            self.fault(column, say("cell-unknown-word", text=text, known=sorted(usual.values())))
        return words.get(normalise(text), default) if text else default

    def amount(self, column: str) -> tuple[str, float, str] | None:
        """What is written before a cell's number, the number, and what is written after it."""
        if not (text := self.text(column)):
            return None
        cell = self._cell(column)
        if cell.number is not None:
            return "", cell.number, "%" if cell.is_percentage else ""
        if (bare := _BARE_NUMBER.get(self.table.decimal or ".")) and bare.fullmatch(text):
            return "", float(text.replace(",", ".")), ""
        before, digits, after = units.split_amount(text)
        if (before and not units.currencies_of(before)) or re.match(r"[-+*/:]?\s*\d", after):
            digits = text
        with self.at(column):
            return before, units.number(digits or text, self.table.decimal), after
        return None

    def quantity(self, column: str, quantity: str) -> float | None:
        """The cell in N, mm, MPa or degrees. A unit written in the cell goes before the header's."""
        if (amount := self.amount(column)) is None:
            return None
        before, value, cell_unit = amount
        try:
            return value * _factor(before or cell_unit or self.table.unit(column), quantity)
        except ValueError as error:
            if before or cell_unit:
                self.fault(column, str(error))
            else:
                unit = units.example_unit(quantity)
                self.table.fault(column, say("column-unit-in-header", error=error, column=column, unit=unit))
            return None

    def optional(self, column: str, quantity: str) -> float | None:
        """As `quantity`, where a dash or "n/a" counts as a blank."""
        return self.quantity(column, quantity) if self.is_given(column) else None

    def within(self, column: str, limits: Range) -> float | None:
        """As `optional`, with a fault if the value is out of range."""
        value = self.optional(column, limits.quantity)
        if value is not None and not limits.holds(number := value / limits.size):
            self.fault(column, say("cell-out-of-range", value=limits.shown(number), **limits.bounds))
        return value

    def _cell(self, column: str) -> Cell:
        heading = self.table.headings.get(column)
        return self.cells[heading.position] if heading and heading.position < len(self.cells) else _NO_CELL


def read_table(path: Path | str, expected: Collection[str], encoding: str | None = None) -> Table:
    """Read a .csv, .tsv, .txt or .xlsx file. Its header is the row that names most `expected` columns."""
    return best_table(path, read_grids(Path(path), encoding), expected)


def read_tables(path: Path | str, expected: Collection[str], telling: Collection[str]) -> list[Table]:
    """The table of every sheet whose header names one of the `telling` columns, or else that of `read_table`."""
    grids, found = read_grids(Path(path)), []
    for grid in grids:
        header = grid.rows.get(line := _find_header(grid, expected)[1], [])
        names = {split_heading(cell.text, expected)[0] for cell in header}.intersection(expected)
        if grid.sheet and len(names) > 2 and names.intersection(telling):
            found.append((f"{path}, sheet '{grid.sheet}'", grid, line))
    if len(found) < 2:
        return [best_table(path, grids, expected)]
    for label, grid, _ in found:
        if grid.fault:
            raise refusal(label, grid.fault)
    return [build_table(*sheet, expected) for sheet in found]


def best_table(path: Path | str, grids: Iterable[Grid], expected: Collection[str]) -> Table:
    found = [(*_find_header(grid, expected), grid) for grid in grids if grid.rows or grid.fault]
    if not found:
        raise refusal(path, say("file-empty"))
    score, header_line, grid = max(found, key=lambda item: (item[0], len(item[2].rows.get(item[1], ()))))
    label = f"{path}, sheet '{grid.sheet}'" if grid.sheet and len(found) > 1 else str(path)
    if grid.fault:
        raise refusal(label, grid.fault)
    if expected and not score:
        raise refusal(path, say("table-no-header", names=sorted(expected)))
    rivals = [other.sheet for other_score, _, other in found if other.sheet and other_score == score]
    if len(rivals) > 1:
        raise refusal(path, say("table-on-several-sheets", rivals=rivals))
    return build_table(label, grid, header_line, expected)


def read_grids(path: Path, encoding: str | None = None) -> list[Grid]:
    """Each visible sheet of a workbook, or a text file as split by each separator that it might use."""
    content = read_bytes(path)
    if excel.is_workbook(content):
        return excel.workbook_grids(path, content)
    plain_text.refuse_too_long(path, text := plain_text.table_text(path, content, encoding))
    return plain_text.text_grids(text)


def table_from_rows(label: str, rows: Sequence[Sequence[object]]) -> Table:
    """A table written inline. Its first row is the header."""
    grid = Grid()
    for line, values in enumerate(rows, start=1):
        grid.add(line, [cell_of(value) for value in values])
    if grid.fault or not grid.rows:
        raise refusal(label, grid.fault or say("file-empty"))
    return build_table(label, grid, min(grid.rows), ())


def normalise(name: str) -> str:
    """A name in lower case, with single spaces for underscores and hyphens."""
    return " ".join(re.sub(r"[_\-]", " ", name).casefold().split()).strip(" #*:?,.")


def spellings(words: Mapping[Meaning, str]) -> dict[str, Meaning]:
    """What `Row.choice` takes, from each meaning's spellings joined by "|". Messages show the first."""
    return {word: meaning for meaning, written in words.items() for word in written.split("|")}


def split_heading(text: str, expected: Collection[str]) -> tuple[str, str]:
    """A header cell's normalised name and its unit."""
    if bracketed := re.fullmatch(r"(.+?)(?:\[([^\[\]]*)\]|\(([^()]*)\))[ *:]*", text):
        return normalise(bracketed[1]), (bracketed[2] or bracketed[3] or "").strip()
    if normalise(text) not in expected:
        for gap in islice(re.finditer("[_ ]+", text), 1 if text.startswith("_") else 0, 10):
            name, unit = normalise(text[: gap.start()]), text[gap.end() :]
            # Beside an unknown name, "max_M" is a moment and "built in" is no length.
            if units.is_unit(unit) and (name in expected or (gap[0] == "_" and unit not in ("M", "n"))):
                return name, unit
    return normalise(text), ""


def _find_header(grid: Grid, expected: Collection[str]) -> tuple[int, int]:
    """How many expected columns the best row names, and its number."""
    scores = [
        (len({split_heading(cell.text, expected)[0] for cell in cells}.intersection(expected)), line)
        for line, cells in islice(grid.rows.items(), MAX_TITLE_ROWS + 1)
    ]
    return max(scores, key=lambda score: score[0], default=(0, 0))


def units_row(header: list[Cell], below: list[Cell]) -> dict[int, str]:
    """The units by position, if the row under the header holds nothing else, or little else and no number."""
    names = {cell.text for cell in header}
    written = {place: cell.text.strip("[]() ") for place, cell in enumerate(below) if cell.text not in names}
    written = {place: text for place, text in written.items() if text.casefold() not in _NO_UNIT}
    filled = [text for text in written.values() if text.strip("-")]
    others = [text for text in filled if not units.is_unit(text)]
    is_mostly = len(filled) - len(others) > max(2, len(others)) and not any(
        text[-1].isdigit() for text in others
    )
    return written if filled and (is_mostly or not others) else {}


def build_table(label: str, grid: Grid, header_line: int, expected: Collection[str]) -> Table:
    """The table whose header is this row of the grid."""
    table = Table(label, separator=grid.separator)
    header = grid.rows[header_line]
    body = {line: cells for line, cells in grid.rows.items() if line > header_line and cells != header}
    header = _with_names_above(header, grid.rows.get(header_line - 1, []), expected)
    if units_below := units_row(header, next(iter(body.values()), [])):
        del body[min(body)]

    for position, cell in enumerate(header):
        name, unit = split_heading(cell.text, expected)
        unit = unit or units_below.get(position, "") or _unit_above(grid, header_line, position)
        if cell.fault:
            table.fault("", cell.fault, header_line)
        elif name in table.headings:
            table.fault(cell.text, say("column-repeated", first=table.headings[name].text), header_line)
        elif name:
            table.headings[name] = Heading(cell.text, unit, position)

    width = max(position for position, cell in enumerate(header) if cell.text) + 1
    body = {line: cells for line, cells in body.items() if not _is_comment(cells)}
    # A split cell pushes the rest along. If the last one is blank, only the row's length shows it.
    usual_length = max(len(header), min(map(len, body.values()), default=0))
    for line, cells in body.items():
        if any(cell.text for cell in cells[width:]) or (grid.separator and len(cells) > usual_length):
            separator = grid.separator and repr(grid.separator)
            table.fault("", say("row-too-long", width=width, separator=separator), line)
        else:
            table.rows.append(Row(table, line, cells))
    table.decimal = decimal_mark((cell for row in table.rows for cell in row.cells), grid.separator)
    return table


def _with_names_above(header: list[Cell], above: list[Cell], expected: Collection[str]) -> list[Cell]:
    """Saved as text, a heading that was merged over two rows stands in the upper one only."""
    if sum(bool(cell.text) for cell in above) < 2:
        return header
    return [
        upper if not lower.text and split_heading(upper.text, expected)[0] in expected else lower
        for lower, upper in zip_longest(header, above, fillvalue=Cell())
    ]


def _unit_above(grid: Grid, header_line: int, position: int) -> str:
    """That of a cell merged over several headings, such as "Size [mm]"."""
    for (line, first), last in grid.merged.items():
        if line == header_line - 1 and first <= position <= last:
            unit = split_heading(grid.rows[line][first].text, ())[1]
            return unit if units.is_unit(unit) else ""
    return ""


def _is_comment(cells: list[Cell]) -> bool:
    return cells[0].text.startswith(("# ", "```")) and not any(cell.text for cell in cells[1:])


def decimal_mark(cells: Iterable[Cell], separator: str = "") -> units.DecimalMark | None:
    """The mark that the table's numbers prove. Semicolons hint at decimal commas, but prove nothing."""
    marks = set()
    for text in {
        cell.text for cell in cells if cell.number is None and ("," in cell.text or "." in cell.text)
    }:
        if bare := _BARE_DECIMAL.fullmatch(text):
            marks.add(bare[1])
            continue
        before, digits, after = units.split_amount(text)
        if all(not word or units.is_unit(word) for word in (before, after)):
            marks.add(units.proven_decimal_mark(digits))
    if "," in marks:
        return "unknown" if "." in marks else ","
    if "." in marks:
        return "."
    return "unknown" if separator == ";" else None
