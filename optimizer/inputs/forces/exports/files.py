"""An export, parsed once into an index of its members, so that each is then read cheaply."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache, cached_property, lru_cache
from pathlib import Path
from typing import NamedTuple

from optimizer.inputs.faults import fault, listed, refusal
from optimizer.inputs.files.cells import Cell, Grid, cell_of, read_bytes
from optimizer.inputs.files.tables import Table, build_table, units_row
from optimizer.inputs.forces.exports.headers import Header, find_header, incomplete_header
from optimizer.inputs.forces.exports.programs import PROGRAMS, RFEM, ROBOT, TITLES
from optimizer.inputs.forces.exports.sheets import Sheet, read_sheets
from optimizer.messages import Message, say
from optimizer.model.errors import InputError

MAX_EXPORT_BYTES = 100_000_000
_NAMES = ("story", "member", "unique")


class Label(NamedTuple):
    """What a file calls a member. Only ETABS has a story and a unique name."""

    story: str = ""
    member: str = ""
    unique: str = ""

    def __str__(self) -> str:
        return "/".join(filter(None, (self.story, self.member))) if self.member else self.unique

    @property
    def in_full(self) -> str:
        return f"{self} (unique name {self.unique})" if self.unique else str(self)


class Block:
    """One sheet's table, and the rows that each member has in it."""

    def __init__(self, path: Path, sheet: Sheet, header: Header) -> None:
        self.path, self.sheet, self.header = path, sheet.whole(), header
        later = [line for line in sheet.grid.rows if line > header.line]
        self._units = later[:1] if later and units_row(header.cells, sheet.grid.rows[later[0]]) else []
        self._top = max([header.line, *self._units])
        self.lines: dict[Label, list[int]] = defaultdict(list)
        strays = self._index_by_first_rows() if header.program is RFEM else self._index()
        self._check_strays(sorted(strays))

    @property
    def case(self) -> str:
        """RFEM names the case only in the title of a sheet, or in the name of a text file."""
        if title := self.sheet.grid.sheet:
            return re.split(r" [-|] ", title)[0].strip()
        numbered = re.search(r"(?<![A-Za-z])(?:LC|CO|RC|LF|LK|EK)\d+", self.path.stem)
        return numbered[0] if numbered else self.path.stem

    def table(self, label: Label) -> Table:
        rows = {self.header.line: self.header.cells}
        rows |= {line: self.sheet.cells(line) for line in (*self._units, *sorted(self.lines[label]))}
        program, grid = self.header.program, Grid(rows, separator=self.sheet.grid.separator)
        table = build_table(self.sheet.label, grid, self.header.line, program.spellings)
        known = {name: heading for name, heading in table.headings.items() if name in program.spellings}
        table.headings = {program.spellings[name]: heading for name, heading in known.items()}
        return table

    def _index(self) -> list[int]:
        """Returns the rows that lack a member or a case."""
        sheet, places, is_robot = self.sheet, self.header.places, self.header.program is ROBOT
        columns = {name: places[name] for name in _NAMES if name in places} or {"member": places["key"]}
        first, case = min(columns.values()), places["key" if is_robot else "case"]
        width, clean = max(case, *columns.values()) + 1, cache(lambda text: cell_of(text).text)
        # A second table's header or units, which SAP2000 begins with "Text", must not pass for a member.
        headings = ("Text", sheet.grid.rows[self.header.line][first].text)

        def owner(row: Sequence[str]) -> Label | None:
            if len(row) < width or clean(row[first]) in headings or not clean(row[case]):
                return None
            if is_robot:
                bar, _, rest = row[first].partition("/")
                return Label(member=clean(bar)) if rest and clean(bar) else None
            names = {name: clean(row[place]) for name, place in columns.items()}
            return Label(**names) if all(names.values()) else None

        groups = sheet.groups(self._top, max(columns.values()), "/" if is_robot else "")
        strays = []
        for lines, row in zip(groups, sheet.texts(lines[0] for lines in groups), strict=True):
            if label := owner(row):
                self.lines[label] += lines
            else:
                for line, other in zip(lines, sheet.texts(lines), strict=True):
                    if label := owner(other):
                        self.lines[label].append(line)
                    elif sum(map(bool, other)) > 1:
                        strays.append(line)
        return strays

    def _index_by_first_rows(self) -> list[int]:
        """RFEM 5 numbers only a member's first row.

        RFEM 6 has a word in place of the number on the first of a member's extremes, and on the first of its two
        rows of totals. The totals have no position, and are passed over.
        """
        places, lines = self.header.places, self.sheet.after(self._top)
        strays, member, totals = [], "", 0
        for line, row in zip(lines, self.sheet.texts(lines), strict=True):
            number, x, extreme = (
                row[places[name]].strip() if places.get(name, len(row)) < len(row) else ""
                for name in ("member", "x", "extreme")
            )
            is_word = bool(number) and not number.isdecimal()
            if "extreme" in places and not x and (is_word or line == totals + 1):
                totals = totals if line == totals + 1 else line
            elif (
                sum(map(bool, row)) > 1
                and (owner := member if is_word and extreme else number or member).isdecimal()
            ):
                member = owner
                self.lines[Label(member=member)].append(line)
            else:
                strays.append(line)
        return strays

    def _check_strays(self, lines: Sequence[int]) -> None:
        """A caption or the header again is harmless. Forces with no owner, or other units, are not."""
        harmless = [_filled(cells) for line, cells in self.sheet.grid.rows.items() if line <= self._top]
        for line in lines:
            filled = _filled(self.sheet.cells(line))
            if len(filled) > 1 and filled not in harmless:
                raise InputError(fault(self.sheet.label, say("export-stray-row"), row=line))


def _filled(cells: Sequence[Cell]) -> list[tuple[int, str]]:
    return [(place, cell.text) for place, cell in enumerate(cells) if cell.text]


class Export:
    """`unread` are the sheets that have no header of a table of forces."""

    def __init__(self, blocks: Sequence[Block], unread: Sequence[str]) -> None:
        self.blocks, self.unread = blocks, unread
        paths = dict.fromkeys(block.path for block in blocks)
        self.name, self.label = " + ".join(path.name for path in paths), " + ".join(map(str, paths))
        self.program = blocks[0].header.program
        self.labels = list(dict.fromkeys(label for block in blocks for label in block.lines))

    @cached_property
    def _by_name(self) -> dict[str, list[Label]]:
        found = defaultdict(list)
        for label in self.labels:
            for name in {_plain(name) for name in (str(label), label.member, label.unique) if name}:
                found[name].append(label)
        return dict(found)

    def find(self, name: str | None) -> Label:
        """The one member of this name, or the only one. A ValueError lists the names."""
        file = self.name
        found = self.labels if name is None else self._by_name.get(_plain(name), [])
        if len(found) == 1:
            return found[0]
        if name is None:
            raise ValueError(say("export-which-member", file=file, count=len(found), names=self._names()))
        if not found:
            raise ValueError(say("export-member-unknown", file=file, name=name, names=self._names()))
        rivals = [label.in_full for label in found]
        raise ValueError(say("export-member-ambiguous", name=name, names=listed(rivals)))

    def tables(self, label: Label) -> Iterator[tuple[Block, Table]]:
        return ((block, block.table(label)) for block in self.blocks if label in block.lines)

    def _names(self) -> Message:
        names = [str(label) for label in self.labels]
        return listed(names if len(set(names)) == len(names) else [label.in_full for label in self.labels])


def _plain(name: str) -> str:
    """A table that went through a script may have 101.0 for 101."""
    return re.sub(r"[\s,;/:+]+", " ", re.sub(r"^(\d+)\.0$", r"\1", name.casefold()))


def open_export(paths: Sequence[Path], program: str | None) -> Export | None:
    """The export in these files; None if there is one file, with no program's layout, and none is asked for."""
    found = [_opened(path, program) for path in paths]
    if len(found) == 1:
        return found[0]
    for path, export in zip(paths, found, strict=True):
        if export is None:
            raise refusal(path, say("export-one-of-several", programs=TITLES))
    exports = list(filter(None, found))
    if len({export.program for export in exports}) > 1:
        raise ValueError(say("export-several-programs"))
    return Export([block for export in exports for block in export.blocks], [])


def _opened(path: Path, program: str | None) -> Export | None:
    export = _parse(path, read_bytes(path, MAX_EXPORT_BYTES))
    if program is None or (export and export.program is PROGRAMS[program]):
        return export
    wanted = PROGRAMS[program]
    if export:
        raise ValueError(
            say("export-other-program", file=path.name, found=export.program.title, wanted=wanted.title)
        )
    names = wanted.names([*wanted.required, "shear", "moment"])
    raise refusal(path, say("export-no-header", wanted=wanted.title, names=names))


# Keyed by the content, as a file can change within one tick of its clock.
@lru_cache(maxsize=8)
def _parse(path: Path, content: bytes) -> Export | None:
    sheets = read_sheets(path, content)
    found = [(sheet, header) for sheet in sheets if (header := find_header(sheet.grid))]
    if not found:
        if faults := [
            fault(sheet.label, lack) for sheet in sheets if (lack := incomplete_header(sheet.grid))
        ]:
            raise InputError(*faults)
        return None
    if len({header.program for _, header in found}) > 1:
        raise refusal(path, say("export-several-programs"))
    unread = [sheet.grid.sheet for sheet in sheets if sheet.grid.sheet and sheet not in dict(found)]
    export = Export([Block(path, sheet, header) for sheet, header in found], unread)
    if not export.labels:
        raise refusal(path, say("export-no-rows"))
    return export
