"""Finds the header of a table of forces, and the program that wrote it."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice

from optimizer.inputs.files.cells import Cell, Grid
from optimizer.inputs.files.tables import MAX_TITLE_ROWS, split_heading
from optimizer.inputs.forces.exports.programs import ETABS, PROGRAMS, RFEM, ROBOT, Program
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
        for program in PROGRAMS.values():
            cells = written
            if program is RFEM:
                cells = _two_rows(above, written)
            elif program is ROBOT:
                cells = [Cell("key") if _is_key(cell.text) else cell for cell in written]
            names = [split_heading(cell.text, program.spellings)[0] for cell in cells]
            places = {
                program.spellings[name]: at for at, name in enumerate(names) if name in program.spellings
            }
            yield Header(program, line, cells, places)
        above = written


def _is_key(text: str) -> bool:
    """Bar/Node/Case in any language, but not sorted another way, where the parts would be mistaken."""
    parts = [part.strip().casefold() for part in text.split("/")]
    late = "cas[eo]?|(last)?fall|przypadek|node|point|noeud|nœud|knoten|punkt|węzeł|nudo|nodo|nó|p[ou]nto"
    early = "bar(re|ra)?|member|stab|pręt|asta|node|point|noeud|nœud|knoten|punkt|węzeł|nudo|nodo|nó|p[ou]nto"
    return len(parts) == 3 and not re.fullmatch(late, parts[0]) and not re.fullmatch(early, parts[2])


def _two_rows(above: Sequence[Cell], below: Sequence[Cell]) -> list[Cell]:
    """RFEM's header. A unit stands in the upper row, in a cell that is merged over its columns."""
    names = [split_heading(cell.text, RFEM.spellings) for cell in below]
    at = next((place for place, (name, _) in enumerate(names) if name == "x"), 0)
    if at < 2 or len(above) <= at or not above[at - 2].text:
        return []
    cells, group = [Cell("")] * (at - 2) + [Cell("member"), Cell("node")], ""
    for place in range(at, max(len(below), len(above))):
        upper = above[place].text if place < len(above) else ""
        name, unit = names[place] if place < len(names) else ("", "")
        group = split_heading(upper, ())[1] if upper else group
        if name in RFEM.spellings:
            cells.append(Cell(f"{below[place].text} [{group}]") if group and not unit else below[place])
        else:
            cells.append(Cell(f"column {place + 1}"))
    return cells
