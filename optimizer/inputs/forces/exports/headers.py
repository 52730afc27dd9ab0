"""Finds the header of a table of forces, and the program that wrote it."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import islice, zip_longest

from optimizer.inputs.files.cells import Cell, Grid
from optimizer.inputs.files.tables import MAX_TITLE_ROWS, split_heading
from optimizer.inputs.forces.exports.programs import EFFECTS, ETABS, PROGRAMS, RFEM, ROBOT, Program
from optimizer.messages import Text, say


@dataclass(frozen=True)
class Header:
    """`cells` is the header as one row, which ends on `line`; `places` are its known columns."""

    program: Program
    line: int
    cells: list[Cell]
    places: Mapping[str, int]


def find_header(grid: Grid) -> Header | None:
    """The first row that names a program's moment and shear, and the columns that place them."""
    return next((header for header in _readings(grid) if not _lacking(header)), None)


def incomplete_header(grid: Grid) -> Text:
    """What a header lacks that is plainly a program's."""
    header = max(_readings(grid), key=lambda header: len(header.places), default=None)
    if header is None or len(header.places) < 5:
        return ""
    # Many programs share the names of the forces. Robot's key tells it even where its parts are in another order.
    has_key = header.program is ROBOT and any(cell.text.count("/") == 2 for cell in header.cells)
    if not has_key and header.places.keys() <= EFFECTS.keys():
        return ""
    names = header.program.names(_lacking(header))
    return say("export-column-missing", program=header.program.title, names=names)


def _lacking(header: Header) -> list[str]:
    needed = ["moment", "shear", *header.program.required]
    needed += ["member"] if header.program is ETABS and "unique" not in header.places else []
    return [column for column in needed if column not in header.places]


def _readings(grid: Grid) -> Iterator[Header]:
    """Each of the top rows, taken as the header of each program."""
    above: list[Cell] = []
    for line, written in islice(grid.rows.items(), MAX_TITLE_ROWS + 1):
        is_data = sum(cell.number is not None for cell in written) > 1
        for program in () if is_data else PROGRAMS.values():
            cells = written
            if program is RFEM:
                cells = _two_rows(above, written)
            elif program is ROBOT:
                cells = [_key(cell.text) if _is_key(cell.text) else cell for cell in written]
            names = [_name(cell.text, program) for cell in cells]
            places = {
                program.spellings[name]: at for at, name in enumerate(names) if name in program.spellings
            }
            yield Header(program, line, cells, places)
        above = written


@lru_cache(maxsize=4096)
def _name(text: str, program: Program) -> str:
    return split_heading(text, program.spellings)[0]


def _key(text: str) -> Cell:
    """Where Robot gives the position of a point, its unit is within the key: Member/Point (m)/Case."""
    unit = re.search(r"\((.+?)\)", text)
    return Cell(f"key [{unit[1]}]" if unit else "key")


def _is_key(text: str) -> bool:
    """Bar/Node/Case in any language, but not sorted another way, where the parts would be mistaken."""
    if text.count("/") != 2:
        return False
    parts = [part.partition("(")[0].strip().casefold() for part in text.split("/")]
    late = "cas[eo]?|(last)?fall|przypadek|node|point|noeud|nœud|knoten|punkt|węzeł|nudo|nodo|nó|p[ou]nto"
    early = "bar(re|ra)?|member|stab|pręt|asta|node|point|noeud|nœud|knoten|punkt|węzeł|nudo|nodo|nó|p[ou]nto"
    return not re.fullmatch(late, parts[0]) and not re.fullmatch(early, parts[2])


def _two_rows(above: Sequence[Cell], below: Sequence[Cell]) -> list[Cell]:
    """RFEM's header. A unit stands in the upper row, in a cell that is merged over its columns.

    RFEM 6 writes My as "My / Mu" or "M_y / M_u". In the column before the forces, which has no name, it tells
    which effect a row is the extreme of.
    """
    at = next((place for place, cell in enumerate(below) if _name(cell.text, RFEM) == "x"), 0)
    if at < 2 or len(above) <= at or not above[at - 2].text:
        return []
    cells, group = [Cell("")] * (at - 2) + [Cell("member"), Cell("node")], ""
    for place, (upper, lower) in enumerate(zip_longest(above[at:], below[at:], fillvalue=Cell()), start=at):
        name, unit = split_heading(
            re.sub(r"^([VM])_?([yzT])(?: ?/ ?\w+)?", r"\1\2", lower.text), RFEM.spellings
        )
        group = split_heading(upper.text, ())[1] if upper.text else group
        if name not in RFEM.spellings:
            cells.append(Cell(f"column {place + 1}"))
            continue
        if name == "n" and place > at + 1 and not below[place - 1].text:
            cells[-1] = Cell("extreme")
        cells.append(
            Cell(f"{name.capitalize() if place > at else name} [{unit or group}]".removesuffix(" []"))
        )
    return cells
