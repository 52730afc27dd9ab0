"""A document on any console. Text is never markup, and a character that the console lacks is spelled out."""

import unicodedata

from rich import box, table
from rich.console import Console
from rich.text import Text as Printed

from optimizer.messages import SI, Text, Units, worded
from optimizer.reports.render.document import Block, Document, flattened
from optimizer.reports.render.table import Cell, Column, Table
from optimizer.reports.render.text import Bullets, Facts, Formula, Gap, Heading, Statement

_SPELLED = {
    "≤": "<=", "≥": ">=", "−": "-", "–": "-", "—": "-", "×": "x", "·": "*", "°": " deg", "√": "sqrt", "⌀": "dia ",
}  # fmt: skip
_STYLES = {
    "good": "green", "caution": "yellow", "conditional": "black on yellow", "bad": "bold red", "bold": "bold",
    "verdict": "bold",
}  # fmt: skip


def show(document: Document) -> None:
    """Charts and drawings are left out."""
    screen = _Screen(document.units)
    for block in flattened(document.blocks):
        screen.show(block)


def show_lines(*lines: Text, units: Units = SI) -> None:
    show(Document("", [Statement(line) for line in lines], units))


class _Screen:
    def __init__(self, units: Units) -> None:
        self._units = units
        self._console = Console(markup=False, highlight=False, emoji=False)
        if not self._console.is_terminal:
            # A pipe has no width of its own, and a folded name cannot be searched for.
            self._console.width = 160

    def show(self, block: Block) -> None:
        match block:
            case Gap():
                self._console.print()
            case Heading(text):
                self.show(Statement(text, "bold"))
            case Statement(text, look, label) if text:
                self._console.print(self._printed(text, look, f"{label}: " * bool(label)), soft_wrap=True)
            case Bullets(items):
                for item in items:
                    self._console.print(self._printed(item, before="– "), soft_wrap=True)
            case Facts():
                for name, lines in block.lines:
                    for line in lines:
                        self.show(Statement(line.text, line.look, worded(name, self._units)))
            case Table():
                self._table(block)

    def _table(self, block: Table) -> None:
        grid = table.Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
        for column in block.columns:
            header = self._printed(column.shown_title(self._units))
            grid.add_column(header, justify="right" if column.number else "left", overflow="fold")
        footing = next((row for row in block.rows[-1:] if isinstance(row, Statement)), None)
        for row in block.rows:
            if isinstance(row, list):
                cells = zip(row, block.columns, strict=True)
                grid.add_row(*(self._cell(cell, column) for cell, column in cells))
            elif not (isinstance(row, Gap) or row is footing):
                grid.add_row(self._printed(row.text, "bold"))
        self._console.print(grid)
        if isinstance(footing, Statement):
            self.show(footing)

    def _cell(self, cell: Cell, column: Column) -> Printed:
        lines = cell.shown(column, self._units).split("\n")
        return Printed("\n").join(self._printed(line, cell.look) for line in lines)

    def _printed(self, text: Text | Formula, look: str = "", before: str = "") -> Printed:
        plain = before + (str(text.value) if isinstance(text, Formula) else worded(text, self._units))
        if not (plain.isascii() and plain.isprintable()):
            plain = "".join(map(self._character, plain))
        return Printed(plain, " ".join(_STYLES[name] for name in look.split() if name in _STYLES))

    def _character(self, character: str) -> str:
        if unicodedata.category(character) == "Cc":
            return " "
        try:
            character.encode(self._console.encoding)
        except UnicodeEncodeError:
            name = unicodedata.name(character, "")
            if name.startswith("GREEK"):
                return name.split()[-1].lower()
            bare = unicodedata.normalize("NFKD", character).encode("ascii", "ignore").decode()
            return _SPELLED.get(character, bare or "?")
        return character
