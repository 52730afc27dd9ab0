"""A grid of cells, before anything is known about its columns, and the limits on what is read."""

import datetime
import re
import unicodedata
from collections.abc import Collection
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from optimizer.inputs.faults import refusal
from optimizer.messages import Text, say

MAX_FILE_BYTES = 50_000_000
MAX_ROWS = 200_000
MAX_COLUMNS = 500

_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u00ad\u2060"))
_FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
_PLAIN = _INVISIBLE | _FULL_WIDTH


class Cell(NamedTuple):
    """`number` is set where the source stores a number, which no decimal mark can then change.

    `shown_with` is the text that a workbook's number format adds to it, such as "£" or "EUR/m".
    """

    text: str = ""
    number: float | None = None
    is_percentage: bool = False
    fault: Text = ""
    shown_with: str = ""
    is_struck: bool = False
    is_hidden: bool = False


_EMPTY = Cell()


@dataclass
class Grid:
    """The rows that are not empty, by their number in the file. A fault ends the rows early.

    `merged` has the last column of each cell that is merged sideways, by its row and first column.
    """

    rows: dict[int, list[Cell]] = field(default_factory=dict)
    sheet: str = ""
    separator: str = ""
    fault: Text = ""
    merged: dict[tuple[int, int], int] = field(default_factory=dict)

    def spread(self, line: int, columns: Collection[int]) -> list[Cell]:
        """The row, with each merged cell that begins in one of `columns` repeated in every column that it spans."""
        cells = list(self.rows[line])
        for first, cell in enumerate(self.rows[line]):
            last = self.merged.get((line, first), first) if first in columns else first
            cells[first + 1 : last + 1] = [cell] * (last - first)
        return cells

    def add(self, line: int, cells: list[Cell]) -> None:
        if fault := too_many_rows(len(self.rows) + 1):
            self.fault = fault
        elif any(cell.text for cell in cells[MAX_COLUMNS:]):
            self.fault = say("file-too-many-columns", most=MAX_COLUMNS)
        elif any(cell.text for cell in cells):
            self.rows[line] = cells[:MAX_COLUMNS]


def too_many_rows(rows: int) -> Text:
    """Titles and headers do not count against the limit."""
    is_over = rows > MAX_ROWS + MAX_ROWS // 1000
    return say("file-too-many-rows", most=MAX_ROWS) if is_over else ""


def cell_of(value: object) -> Cell:
    """The cell for a Python value."""
    if value is None:
        return Cell()
    if isinstance(value, bool):
        return Cell(str(value).lower())
    if isinstance(value, int | float) and abs(value) < 1e100:
        return Cell(f"{value:.15g}", float(value))
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return Cell(value.date().isoformat())
    text = str(value)
    text = " ".join(
        (text if text.isascii() else unicodedata.normalize("NFC", text).translate(_PLAIN)).split()
    )
    if not text:
        return _EMPTY
    # ="0512" is how exports stop Excel from dropping a leading zero.
    return Cell(text[2:-1] if text[0] == "=" and re.fullmatch(r'="[^"]*"', text) else text)


def is_stray_file(path: Path) -> bool:
    """Excel and macOS leave files named ~$... and ._... beside the real ones."""
    return path.name.startswith(("~", "."))


def read_bytes(path: Path, most: int | None = None) -> bytes:
    most = most or MAX_FILE_BYTES
    try:
        if path.is_dir():
            raise refusal(path, say("file-is-a-folder"))
        with path.open("rb") as file:
            content = file.read(most + 1)
    except FileNotFoundError:
        raise refusal(path, say("file-not-found")) from None
    except OSError as error:
        raise refusal(path, say("file-unreadable", strerror=error.strerror)) from None
    if len(content) > most:
        raise refusal(path, say("file-too-large", megabytes=most // 10**6))
    return content
