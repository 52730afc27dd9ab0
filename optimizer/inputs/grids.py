"""A text file or workbook as grids of cells, before anything is known about its columns."""

import codecs
import csv
import datetime
import io
import re
import unicodedata
import warnings
import zipfile
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from optimizer.model.errors import InputError

MAX_FILE_BYTES = 50_000_000
MAX_UNPACKED_BYTES = 200_000_000
MAX_ROWS = 200_000
MAX_COLUMNS = 500
OPEN_QUOTE = "has a quotation mark that does not close at the end of its cell; close it or remove it"

_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u00ad\u2060"))
_FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
_PLAIN = _INVISIBLE | _FULL_WIDTH
_CONTROLS = [chr(code) for code in (*range(0x09), *range(0x0E, 0x20))]
_FILLED_LINE = re.compile(r"\w()[^\r\n]*")
_FILLED_ROW = re.compile(rb"</(?:v|is)></c>(?:<c [^>]*/>)*</row>")
_SAVE_AS = "save it as .xlsx or as CSV"


class Cell(NamedTuple):
    """`number` is set where the source stores a number, which no decimal mark can then change."""

    text: str = ""
    number: float | None = None
    is_percentage: bool = False
    fault: str = ""


@dataclass
class Grid:
    """The rows that are not empty, by their number in the file. A fault ends the rows early.

    `merged` has the last column of each cell that is merged sideways, by its row and first column.
    """

    rows: dict[int, list[Cell]] = field(default_factory=dict)
    sheet: str = ""
    separator: str = ""
    fault: str = ""
    merged: dict[tuple[int, int], int] = field(default_factory=dict)

    def spread(self, line: int, columns: Collection[int]) -> list[Cell]:
        """A row in which each merged cell that begins in one of these columns is repeated in all of its own."""
        cells = list(self.rows[line])
        for first, cell in enumerate(self.rows[line]):
            last = self.merged.get((line, first), first) if first in columns else first
            cells[first + 1 : last + 1] = [cell] * (last - first)
        return cells

    def add(self, line: int, cells: list[Cell]) -> None:
        if fault := _too_many(len(self.rows) + 1):
            self.fault = fault
        elif any(cell.text for cell in cells[MAX_COLUMNS:]):
            self.fault = f"has more than {MAX_COLUMNS} columns; keep only those that are needed"
        elif any(cell.text for cell in cells):
            self.rows[line] = cells[:MAX_COLUMNS]


def _too_many(rows: int) -> str:
    """Titles and headers do not count against the limit."""
    is_over = rows > MAX_ROWS + MAX_ROWS // 1000
    return f"has more than {MAX_ROWS} rows; keep only those that are needed" if is_over else ""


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
    text = " ".join(unicodedata.normalize("NFC", str(value)).translate(_PLAIN).split())
    # ="0512" is how exports stop Excel from dropping a leading zero.
    return Cell(text[2:-1] if re.fullmatch(r'="[^"]*"', text) else text)


def read_grids(path: Path) -> list[Grid]:
    """Each visible sheet of a workbook, or a text file as split by each separator that it might use."""
    content = read_bytes(path)
    if is_workbook(content):
        return workbook_grids(path, content)
    text = table_text(path, content)
    if fault := _too_many(len(_FILLED_LINE.findall(text))):
        raise InputError(f"{path}: {fault}")
    return text_grids(text)


def is_workbook(content: bytes) -> bool:
    return content.startswith(b"PK\x03\x04")


def plain_text(path: Path, content: bytes) -> str:
    """The text of a file that is no workbook, in whichever encoding it was saved."""
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{path}: is an old .xls workbook or has a password; {_SAVE_AS}, with no password")
    text = _decode(content).rstrip("\x1a")
    # Many times faster than one regular expression.
    if places := [place for control in _CONTROLS if (place := text.find(control)) >= 0]:
        line = text.count("\n", 0, min(places)) + 1
        raise InputError(
            f"{path}: is neither plain text nor an Excel workbook (line {line} holds the control character "
            f"{ord(text[min(places)]):#04x}); {_SAVE_AS}"
        )
    return text


def table_text(path: Path, content: bytes) -> str:
    if not (text := plain_text(path, content)).strip():
        raise InputError(f"{path}: is empty; it needs a header row and the rows under it")
    return text


def text_grids(text: str) -> list[Grid]:
    separators = [separator for separator in ",;\t|" if separator in text] or [","]
    return [_text_grid(text, separator) for separator in separators]


def read_bytes(path: Path, most: int | None = None) -> bytes:
    most = most or MAX_FILE_BYTES
    try:
        if path.is_dir():
            raise InputError(f"{path}: is a folder; name a .csv or .xlsx file")
        with path.open("rb") as file:
            content = file.read(most + 1)
    except FileNotFoundError:
        raise InputError(f"{path}: no such file; check its name and folder") from None
    except OSError as error:
        raise InputError(
            f"{path}: cannot be read ({error.strerror}); check its name, and close it in other programs"
        ) from None
    if len(content) > most:
        raise InputError(f"{path}: is larger than {most // 10**6} MB; keep only what is needed")
    return content


def _decode(content: bytes) -> str:
    head = content[:200]
    if content.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        encoding = "utf-32"
    elif content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "utf-16"
    elif head.count(0) > len(head) / 3:
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    else:
        encoding = "utf-8-sig"
    try:
        return content.decode(encoding)
    except UnicodeDecodeError:
        return content.removeprefix(codecs.BOM_UTF8).decode("cp1252", errors="replace")


def _text_grid(text: str, separator: str) -> Grid:
    grid = _split(text, separator)
    if grid.fault:
        return _split(tighten_quotes(text, separator), separator)
    return grid


def tighten_quotes(text: str, separator: str) -> str:
    """Strict parsing catches a quote that swallows rows, but also objects to spaces after a closing one."""
    return re.sub(rf'" +(?=[{separator}\r\n]|\Z)', '"', text)


def _split(text: str, separator: str) -> Grid:
    grid = Grid(separator=separator)
    reader = csv.reader(
        io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True, strict=True
    )
    line = 0
    try:
        for line, values in enumerate(reader, start=1):
            grid.add(line, [cell_of(value) for value in values])
            if grid.fault:
                break
    except csv.Error:
        grid.fault = f"row {line + 1} {OPEN_QUOTE}"
    return grid


def workbook_grids(path: Path, content: bytes, *, hidden: bool = False) -> list[Grid]:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive, warnings.catch_warnings():
            if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
                raise InputError(
                    f"{path}: unpacks to more than {MAX_UNPACKED_BYTES // 10**6} MB; "
                    "copy the table into a workbook of its own"
                )
            warnings.simplefilter("ignore")
            return list(_sheet_grids(archive, content, hidden))
    except InputError:
        raise
    # A damaged workbook fails in zipfile, the XML parser or openpyxl, with errors of any type.
    except Exception as error:
        raise InputError(f"{path}: is damaged or is not an Excel workbook ({error}); {_SAVE_AS}") from None


def _sheet_grids(archive: zipfile.ZipFile, content: bytes, hidden: bool) -> Iterator[Grid]:
    import openpyxl

    stored: Any = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
    written: Any = openpyxl.load_workbook(io.BytesIO(content), read_only=True)
    # Programs that write formulas without computing them store 0, and ask Excel to recalculate.
    uncalculated = bool(re.search(rb'fullCalcOnLoad="(1|true)"', archive.read("xl/workbook.xml")))
    for values, formulas in zip(stored.worksheets, written.worksheets, strict=True):
        if values.sheet_state != "visible" and not hidden:
            continue
        values.reset_dimensions()
        formulas.reset_dimensions()
        grid = Grid(sheet=values.title)
        xml = archive.read(values._worksheet_path)
        if fault := _too_many(len(_FILLED_ROW.findall(xml))):
            yield Grid(sheet=values.title, fault=fault)
            continue
        pairs = (
            zip(values.iter_rows(), formulas.iter_rows(), strict=True)
            if re.search(rb"[<:]f[\s/>]", xml)
            else ((row, row) for row in values.iter_rows())
        )
        for line, pair in enumerate(pairs, start=1):
            grid.add(line, [_workbook_cell(*cells, uncalculated) for cells in zip(*pair, strict=True)])
            if grid.fault:
                break
        # openpyxl reports merged cells only for a sheet loaded whole, which takes many times the memory.
        _fill_merged(grid, xml)
        yield grid


def _workbook_cell(stored: Any, written: Any, uncalculated: bool) -> Cell:
    value = stored.value
    is_missing = (value is None and stored.data_type != "str") or (uncalculated and value == 0)
    if written.data_type == "f" and is_missing:
        formula = str(getattr(written.value, "text", written.value))
        remedy = "open the workbook in Excel and save it, or type the value"
        return Cell(formula, fault=f"the formula {formula} has no stored value; {remedy}")
    if stored.data_type == "e":
        return Cell(str(value), fault=f"holds the error {value}; mend the formula or type the value")
    cell = cell_of(value)
    if cell.number is None:
        return cell
    shown = re.sub(r'"[^"]*"|\\.', "", stored.number_format or "")
    if "%" in shown:
        return Cell(f"{100 * cell.number:.15g} %", 100 * cell.number, is_percentage=True)
    if re.fullmatch("00+", shown):
        return cell._replace(text=cell.text.zfill(len(shown)))
    return cell


def _fill_merged(grid: Grid, sheet_xml: bytes) -> None:
    """A cell merged downwards, such as a manufacturer's name, holds for each of its rows."""
    from openpyxl.utils import column_index_from_string

    last_line = max(grid.rows, default=0)
    for left, top, right, bottom in re.findall(rb'mergeCell ref="([A-Z]+)(\d+):([A-Z]+)(\d+)"', sheet_xml):
        column, last = (column_index_from_string(letters.decode()) - 1 for letters in (left, right))
        first = grid.rows.get(int(top), [])
        if column >= len(first):
            continue
        for line in range(int(top), min(int(bottom), last_line) + 1):
            if cells := grid.rows.get(line):
                cells.extend([Cell()] * (column + 1 - len(cells)))
                cells[column] = first[column]
                if last > column:
                    grid.merged[line, column] = min(last, MAX_COLUMNS - 1)
