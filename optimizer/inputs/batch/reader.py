"""The members of a batch, from a folder of scenarios or a table of changes. A bad one does not stop the rest."""

import os
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import product as every
from math import inf, prod
from pathlib import Path
from typing import Any

from optimizer.inputs import scenario as scenarios
from optimizer.inputs.batch import changes
from optimizer.inputs.batch.changes import Key
from optimizer.inputs.faults import nearest
from optimizer.inputs.files.columns import REMARKS, is_caption
from optimizer.inputs.files.tables import Row, Table, read_table
from optimizer.inputs.forms.scenario_file import parse
from optimizer.inputs.market.quotes import with_quotes
from optimizer.inputs.shipped import shipped_folder
from optimizer.model.batch import Case
from optimizer.model.errors import InputError

MOST_MEMBERS = 50_000
_NO_MEMBER = re.compile(r"\W+|((grand |sub-?)?totals?|sum|summe?a?|gesamt):?", re.I)
_FOOTNOTE = re.compile(
    r"""[*†‡¹²³].* | \#[^\W\d]\S*\s.* | [(\[]?\w[)\]]\s.*  # a mark
    | (notes?|nb|sources?|remarks?|comments?)\b.* | .*\w:\s.*  # a label
    | .*\s.*\s.*[.!]  # a sentence""",
    re.I | re.X,
)

Pending = Callable[[], Case]
"""Reads one member when it is called."""


@dataclass(frozen=True)
class _Base:
    content: dict[str, Any]
    folder: Path


def locate(source: str | os.PathLike[str]) -> Path:
    shipped = {path.stem: path for path in sorted((shipped_folder() / "scenarios").glob("*.csv"))}
    if os.path.exists(source):
        return Path(source)
    if str(source) in shipped:
        return shipped[str(source)]
    raise InputError(
        f"{source}: there is no such folder or table, and no shipped batch; {nearest(str(source), shipped)}"
    )


def members(path: Path, base: str | os.PathLike[str] | None, quotes: Sequence[Path]) -> list[Pending]:
    """In input order. A fault of the whole input is raised at once."""
    if path.is_dir():
        if base is not None:
            raise InputError(f"{path}: is a folder of whole scenarios, which takes no base; leave --base out")
        return _folder(path, quotes)
    if path.suffix.lower() == ".toml":
        raise InputError(f"{path}: is one scenario; name a folder of them, or a table of changes to it")
    return _Table(path, base, quotes).members()


def _folder(folder: Path, quotes: Sequence[Path]) -> list[Pending]:
    try:
        paths = [path for path in folder.iterdir() if path.suffix.lower() in (".toml", ".xlsx")]
    except OSError as error:
        raise InputError(f"{folder}: cannot be read ({error.strerror})") from error
    # Excel and macOS leave files named ~$... and ._... beside the real ones.
    paths = sorted((path for path in paths if not path.name.startswith(("~", "."))), key=_as_people_sort)
    _limit(len(paths), str(folder))
    found: dict[Path, Pending] = {}
    tables = {"summary.xlsx", *(quote.name.casefold() for quote in quotes)}
    for path in paths:
        try:
            found[path] = partial(_file, path, content := parse(path), quotes)
            tables.update(_workbooks_in(content))
        except InputError as error:
            found[path] = partial(Case, path.stem, path.name, faults=error.faults)
    if not (own := [member for path, member in found.items() if path.name.casefold() not in tables]):
        raise InputError(
            f"{folder}: holds no .toml or .xlsx scenario; `frpopt init NAME` writes one to start from"
        )
    return own


def _workbooks_in(node: object) -> Iterator[str]:
    """A workbook that a scenario names holds its products, prices or forces, and is no member."""
    if isinstance(node, str) and node.lower().endswith(".xlsx"):
        yield Path(node).name.casefold()
    elif isinstance(node, dict | list):
        for inner in node.values() if isinstance(node, dict) else node:
            yield from _workbooks_in(inner)


def _as_people_sort(path: Path) -> tuple[str, str]:
    """B2 before B10."""
    return re.sub("[0-9]+", lambda number: number[0].zfill(12), path.stem.casefold()), path.name


def _file(path: Path, content: dict[str, Any], quotes: Sequence[Path]) -> Case:
    name = str(content.get("name", "")).strip() or path.stem
    try:
        return Case(
            name, path.name, with_quotes(scenarios.from_content(content, str(path), path.parent), quotes)
        )
    except InputError as error:
        return Case(name, path.name, faults=error.faults)


def _limit(count: int, label: str) -> None:
    if count > MOST_MEMBERS:
        raise InputError(f"{label}: has over {MOST_MEMBERS} members, sweeps included; split the batch")


class _Table:
    def __init__(self, path: Path, base: str | os.PathLike[str] | None, quotes: Sequence[Path]) -> None:
        self.path, self.quotes = path, quotes
        self.table = table = read_table(path, {"name", "base"})
        self.overlong = _take_overlong_rows(table)
        self.footnotes = _footnotes(table)
        self.keys: dict[str, Key] = {}
        for column, heading in table.headings.items():
            if column not in ("name", "base", *REMARKS):
                try:
                    self._add_key(column, changes.key_of(heading))
                except ValueError as error:
                    hint = "" if "." in column else " (remarks go in a column 'note')"
                    table.fault(column, f"{error}{hint}")
        if "name" not in table.headings:
            table.fault("name", "is missing; add it, with a name for each member")
        if unit := table.unit("name"):
            table.fault("name", f"takes no unit; if '{unit}' is the first member, give it a longer name")
        if base is None and "base" not in table.headings:
            table.fault("", "holds changes to a scenario; name that with --base, or in a column 'base'")
        if not table.rows and not self.overlong:
            table.fault("", "has no members; add a row for each under the header")
        table.raise_faults()
        self.bases = {} if base is None else {"": _base(scenarios.locate(base))}

    def _add_key(self, column: str, key: Key) -> None:
        for other, known in self.keys.items():
            if [step or 1 for step in known.path] == [step or 1 for step in key.path]:
                raise ValueError(f"repeats the column '{self.table.headings[other].text}'; keep one")
        self.keys[column] = key

    def members(self) -> list[Pending]:
        by_line: dict[int, list[Pending]] = {
            line: [partial(Case, f"row {line}", f"row {line}", faults=(fault,))]
            for line, fault in self.overlong.items()
        }
        count = len(by_line)
        for row in self.table.rows:
            by_line[row.line] = list(self._of_row(row, count))
            count += len(by_line[row.line])
        return [member for line in sorted(by_line) for member in by_line[line]]

    def _of_row(self, row: Row, so_far: int) -> Iterator[Pending]:
        self.table.faults.clear()
        name, place, base = row.text("name"), f"row {row.line}", self._base_of(row)
        if row.is_blank("name"):
            row.fault("name", "is empty; every member needs a name")
        elif name and _NO_MEMBER.fullmatch(name):
            row.fault("name", f"'{name}' seems to name no member; remove the row, or rename it")
        elif row.line in self.footnotes:
            row.fault(
                "name",
                f"'{name}' reads as a footnote. Put '# ' before it to make it a comment; "
                "if it is a member, fill in another of its cells",
            )
        cells = {}
        for column, key in self.keys.items():
            try:
                if found := changes.values(row, column, key, self.path.parent):
                    cells[key] = found
            except ValueError as error:
                row.fault(column, str(error))
        if base is None or self.table.faults:
            yield partial(Case, name or place, place, faults=tuple(self.table.faults))
            return
        _limit(so_far + prod(map(len, cells.values())), self.table.label)
        for choice in every(*cells.values()):
            chosen = dict(zip(cells, choice, strict=True))
            swept = tuple((str(key), text) for key, (text, _) in chosen.items() if len(cells[key]) > 1)
            title = f"{name} ({', '.join(text for _, text in swept)})" if swept else name
            values = [(key, value) for key, (_, value) in chosen.items()]
            yield partial(self._member, Case(title, place, swept=swept), base, values)

    def _base_of(self, row: Row) -> _Base | None:
        name = row.text("base")
        if name not in self.bases:
            beside = self.path.parent / name
            is_beside = os.path.isfile(beside) or os.path.isfile(f"{beside}.toml")
            try:
                if not name:
                    raise InputError("is empty; name a scenario here, or give --base")
                self.bases[name] = _base(scenarios.locate(beside if is_beside else name))
            except InputError as error:
                row.fault("base", str(error))
        return self.bases.get(name)

    def _member(self, case: Case, base: _Base, values: Sequence[tuple[Key, Any]]) -> Case:
        label = f"{self.table.label}, {case.place}"
        try:
            content = changes.applied(base.content, values) | {"name": case.name}
        except ValueError as error:
            return replace(case, faults=(f"{label}: {error}",))
        try:
            scenario = with_quotes(scenarios.from_content(content, label, base.folder), self.quotes)
        except InputError as error:
            return replace(case, faults=error.faults)
        return replace(case, scenario=replace(scenario, source=f"{self.path.name}, {case.place}"))


def _base(path: Path) -> _Base:
    return _Base(parse(path), path.parent)


def _footnotes(table: Table) -> set[int]:
    """A name alone is a member like the base. Text that may be prose is neither designed nor dropped.

    Under the last row with values, it is enough that it is set apart or wordier than the members' names.
    """
    words = {row.line: len(row.cells[0].text.split()) for row in table.rows}
    filled = [row.line for row in table.rows if not is_caption(row)]
    usual = max((words[line] for line in filled), default=inf)
    found: set[int] = set()
    for row in filter(is_caption, table.rows):
        is_apart = row.line - 1 not in words or row.line - 1 in found
        is_wordy = words[row.line] > (1 if is_apart else usual + 1)
        if _FOOTNOTE.fullmatch(row.cells[0].text) or (filled and row.line > filled[-1] and is_wordy):
            found.add(row.line)
    return found


def _take_overlong_rows(table: Table) -> dict[int, str]:
    """The reader sets a row with too many cells aside, with a fault. Here that is the row's alone."""
    pattern = re.compile(rf"{re.escape(table.label)}, row (\d+): has more cells")
    overlong = {int(found[1]): fault for fault in table.faults if (found := pattern.match(fault))}
    table.faults = [fault for fault in table.faults if not pattern.match(fault)]
    return overlong
