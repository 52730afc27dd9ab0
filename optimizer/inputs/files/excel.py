"""The sheets of an Excel workbook as grids of cells."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any

from optimizer.inputs.faults import refusal
from optimizer.inputs.files.cells import MAX_COLUMNS, Cell, Grid, cell_of, too_many_rows
from optimizer.messages import say
from optimizer.model.errors import InputError

MAX_UNPACKED_BYTES = 200_000_000
_FILLED_ROW = re.compile(rb"</(?:v|is)></c>(?:<c [^>]*/>)*</row>")
_HIDDEN = re.compile(rb'<(?:\w+:)?(row|col)( [^>]*\b(?:hidden="(?:1|true)"|(?:ht|width)="0(?:\.0*)?")[^>]*)>')
_STRUCK = re.compile(rb'<(?:\w+:)?strike(?: val="(?:1|true)")? ?/>')
_FORMAT_TEXT = re.compile(r'\[\$([^\]-]*)[^\]]*\]|\[[^\]]*\]|[_*].|"([^"]*)"|\\(.)|(R?\$|[€£¥₹])')


def is_workbook(content: bytes) -> bool:
    return content.startswith(b"PK\x03\x04")


def workbook_grids(path: Path, content: bytes, *, hidden: bool = False) -> list[Grid]:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive, warnings.catch_warnings():
            if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
                raise refusal(path, say("file-unpacks-too-large", megabytes=MAX_UNPACKED_BYTES // 10**6))
            warnings.simplefilter("ignore")
            return list(_sheet_grids(archive, content, hidden))
    except InputError:
        raise
    # A damaged workbook fails in zipfile, the XML parser or openpyxl, with errors of any type.
    except Exception as error:
        raise refusal(path, say("file-damaged", error=error)) from None


def _sheet_grids(archive: zipfile.ZipFile, content: bytes, hidden: bool) -> Iterator[Grid]:
    import openpyxl

    struck = {
        part: any(_STRUCK.search(archive.read(name)) for name in archive.namelist() if part in name)
        for part in ("sharedStrings", "styles")
    }
    stored: Any = openpyxl.load_workbook(
        io.BytesIO(content), read_only=True, data_only=True, rich_text=struck["sharedStrings"]
    )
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
        if fault := too_many_rows(len(_FILLED_ROW.findall(xml))):
            yield Grid(sheet=values.title, fault=fault)
            continue
        pairs = (
            zip(values.iter_rows(), formulas.iter_rows(), strict=True)
            if re.search(rb"[<:]f[\s/>]", xml)
            else ((row, row) for row in values.iter_rows())
        )
        for line, pair in enumerate(pairs, start=1):
            row = [_workbook_cell(*cells, uncalculated) for cells in zip(*pair, strict=True)]
            if struck["styles"]:
                row = [
                    cell._replace(is_struck=True) if cell.text and source.font.strike else cell
                    for cell, source in zip(row, pair[0], strict=True)
                ]
            grid.add(line, row)
            if grid.fault:
                break
        # openpyxl reports merged cells only for a sheet loaded whole, which takes many times the memory.
        _fill_merged(grid, xml)
        _mark_hidden(grid, xml)
        yield grid


def _workbook_cell(stored: Any, written: Any, uncalculated: bool) -> Cell:
    value = stored.value
    is_missing = (value is None and stored.data_type != "str") or (uncalculated and value == 0)
    if written.data_type == "f" and is_missing:
        formula = str(getattr(written.value, "text", written.value))
        return Cell(formula, fault=say("cell-formula-no-value", formula=formula))
    if stored.data_type == "e":
        return Cell(str(value), fault=say("cell-holds-error", value=str(value)))
    if isinstance(value, list):
        return _without_struck_words(value)
    cell = cell_of(value)
    if cell.number is None:
        return cell
    shown = re.sub(r'"[^"]*"|\\.', "", stored.number_format or "")
    if "%" in shown:
        return Cell(f"{100 * cell.number:.15g} %", 100 * cell.number, is_percentage=True)
    if re.fullmatch("00+", shown):
        return cell._replace(text=cell.text.zfill(len(shown)))
    return cell._replace(shown_with=text) if (text := _format_text(stored.number_format or "")) else cell


@cache
def _format_text(number_format: str) -> str:
    """What a number format shows beside a positive number."""
    return "".join(map("".join, _FORMAT_TEXT.findall(number_format.split(";")[0]))).strip()


def _without_struck_words(runs: list[Any]) -> Cell:
    """A cell of several fonts, in which an old price may be struck out beside the new one."""
    standing = cell_of("".join(str(run) for run in runs if isinstance(run, str) or not run.font.strike))
    return standing if standing.text else cell_of("".join(map(str, runs)))._replace(is_struck=True)


def _mark_hidden(grid: Grid, sheet_xml: bytes) -> None:
    hidden: dict[bytes, set[int]] = {b"row": set(), b"col": set()}
    for kind, attributes in _HIDDEN.findall(sheet_xml):
        if ends := [int(end) for end in re.findall(rb' (?:r|min|max)="(\d+)"', attributes)]:
            hidden[kind].update(range(min(ends), min(max(ends), min(ends) + MAX_COLUMNS) + 1))
    for line in grid.rows if hidden[b"col"] else hidden[b"row"] & grid.rows.keys():
        grid.rows[line] = [
            cell._replace(is_hidden=True) if line in hidden[b"row"] or column in hidden[b"col"] else cell
            for column, cell in enumerate(grid.rows[line], start=1)
        ]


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
