"""Printing that takes any text on any console."""

import unicodedata

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from optimizer.reports.units import SI, Units

_SPELLED = {"≤": "<=", "≥": ">=", "−": "-", "–": "-", "—": "-", "×": "x", "·": "*", "°": " deg", "√": "sqrt"}


class Screen:
    """Text is never markup, and a character that the console lacks is spelled out."""

    def __init__(self, units: Units = SI) -> None:
        self._units = units
        self._console = Console(markup=False, highlight=False, emoji=False)
        if not self._console.is_terminal:
            # A pipe has no width of its own, and a folded name cannot be searched for.
            self._console.width = 160

    def say(self, text: str = "", style: str = "") -> None:
        self._console.print(self._text(text, style), soft_wrap=True)

    def table(self, headers: list[str], rows: list[list[str]], figures: tuple[int, ...]) -> None:
        """`figures` are the columns to align on the right."""
        table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
        for index, header in enumerate(headers):
            table.add_column(
                self._text(header), justify="right" if index in figures else "left", overflow="fold"
            )
        for row in rows:
            table.add_row(*map(self._text, row))
        self._console.print(table)

    def _text(self, text: str, style: str = "") -> Text:
        text = self._units.text(text)
        if not (text.isascii() and text.isprintable()):
            text = "".join(map(self._character, text))
        return Text(text, style)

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
