"""The members of a batch, from a folder of scenarios or a table of changes. A bad one does not stop the rest."""

import os
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import product
from math import inf, prod
from pathlib import Path
from typing import Any

from optimizer.inputs import scenario
from optimizer.inputs.batch import carried, changes
from optimizer.inputs.batch.changes import Column
from optimizer.inputs.faults import fault, nearest, refusal, units_named
from optimizer.inputs.files import excel, plain_text
from optimizer.inputs.files.cells import is_stray_file, read_bytes
from optimizer.inputs.files.headings import REMARKS
from optimizer.inputs.files.tables import Row, Table, read_table
from optimizer.inputs.forms.scenario_file import parse
from optimizer.inputs.market.quotes import sender_and_file, with_quotes
from optimizer.inputs.shipped import shipped_files
from optimizer.messages import SI, Message, Units, say
from optimizer.model.errors import InputError, reason_of
from optimizer.model.results.batch import Case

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

    @property
    def units(self) -> Units:
        return units_named(self.content.get("units"))


def locate(source: str | os.PathLike[str]) -> Path:
    shipped = shipped_files("scenarios/*.csv")
    if os.path.exists(source):
        return Path(source)
    if str(source) in shipped:
        return shipped[str(source)]
    raise refusal(source, say("batch-input-not-found", remedy=nearest(str(source), shipped)))


def members(
    path: Path,
    base: str | os.PathLike[str] | None,
    quotes: Sequence[Path],
    carry: Sequence[str] = (),
    encoding: str | None = None,
) -> list[Pending]:
    """In input order. A fault of the whole input is raised at once."""
    if path.is_dir():
        if carry or encoding:
            raise refusal(path, say("batch-input-folder-with-table-options"))
        if base is not None:
            raise refusal(path, say("batch-input-folder-with-base"))
        return _folder(path, quotes)
    if path.suffix.lower() == ".toml":
        raise refusal(path, say("batch-input-one-scenario"))
    table = read_table(path, {"name", "base"}, encoding and _text_encoding(encoding))
    return _ChangeTable(path, table, base, quotes, carry).members()


def encoding_warnings(path: Path, encoding: str | None) -> list[Message]:
    """A table that is not in Unicode does not say which letters it means."""
    if encoding or path.is_dir() or excel.is_workbook(content := read_bytes(path)):
        return []
    words = plain_text.guessed_words(content)[:3]
    guess = plain_text.GUESSED_ENCODING
    return [say("batch-encoding-guessed", file=path.name, guess=guess, words=words)] if words else []


def _text_encoding(name: str) -> str:
    try:
        b"name".decode(name, errors="replace")
    except (LookupError, ValueError):
        raise InputError(say("batch-encoding-unknown", name=name)) from None
    return name


def _folder(folder: Path, quotes: Sequence[Path]) -> list[Pending]:
    try:
        paths = [path for path in folder.iterdir() if path.suffix.lower() in (".toml", ".xlsx")]
    except OSError as error:
        raise refusal(folder, say("batch-input-folder-unreadable", strerror=error.strerror)) from error
    paths = sorted((path for path in paths if not is_stray_file(path)), key=_natural_order)
    _refuse_too_many(len(paths), str(folder))
    found: dict[Path, Pending] = {}
    tables = {"summary.xlsx", *(sender_and_file(quote)[1].name.casefold() for quote in quotes)}
    for path in paths:
        try:
            found[path] = partial(_file, path, content := parse(path), quotes)
            tables.update(_workbooks_in(content))
        except InputError as error:
            found[path] = partial(Case, path.stem, path.name, faults=error.faults)
    if not (pending := [member for path, member in found.items() if path.name.casefold() not in tables]):
        raise refusal(folder, say("batch-input-folder-empty"))
    return pending


def _workbooks_in(node: object) -> Iterator[str]:
    """A workbook that a scenario names holds its products, prices or forces, and is no member."""
    if isinstance(node, str) and node.lower().endswith(".xlsx"):
        yield Path(node).name.casefold()
    elif isinstance(node, dict | list):
        for inner in node.values() if isinstance(node, dict) else node:
            yield from _workbooks_in(inner)


def _natural_order(path: Path) -> tuple[str, str]:
    """B2 before B10."""
    return re.sub("[0-9]+", lambda number: number[0].zfill(12), path.stem.casefold()), path.name


def _file(path: Path, content: dict[str, Any], quotes: Sequence[Path]) -> Case:
    case = Case(str(content.get("name", "")).strip() or path.stem, path.name)
    try:
        return replace(
            case, scenario=with_quotes(scenario.from_content(content, str(path), path.parent), quotes)
        )
    except InputError as error:
        return replace(case, faults=error.faults)


def _refuse_too_many(count: int, label: str) -> None:
    if count > MOST_MEMBERS:
        raise refusal(label, say("batch-input-too-many", most=MOST_MEMBERS))


class _ChangeTable:
    def __init__(
        self,
        path: Path,
        table: Table,
        base: str | os.PathLike[str] | None,
        quotes: Sequence[Path],
        carry: Sequence[str],
    ) -> None:
        self.path, self.table, self.quotes = path, table, quotes
        self.overlong = _take_overlong_rows(table)
        self.footnotes = _footnotes(table)
        self.carried = carried.columns(table, carry)
        self.keys: dict[str, Column] = {}
        for column, heading in table.headings.items():
            if column not in ("name", "base", *REMARKS, *self.carried):
                try:
                    self._add_key(column, changes.key_of(heading))
                except ValueError as error:
                    own = None if carried.is_like_a_key(column) else heading.text
                    table.fault(column, say("batch-input-bad-column", error=error, own=own))
        if "name" not in table.headings:
            table.fault("name", say("batch-input-no-names"))
        if unit := table.unit("name"):
            table.fault("name", say("batch-input-name-with-unit", unit=unit))
        if base is None and "base" not in table.headings:
            table.fault("", say("batch-input-no-base"))
        if not table.rows and not self.overlong:
            table.fault("", say("batch-input-no-members"))
        table.raise_faults()
        self.decimal_commas = changes.has_decimal_commas(
            table, [c for c, key in self.keys.items() if key.is_list]
        )
        self.bases = {} if base is None else {"": _base(scenario.locate(base))}

    def _add_key(self, column: str, key: Column) -> None:
        for other, known in self.keys.items():
            if [step or 1 for step in known.path] == [step or 1 for step in key.path]:
                raise ValueError(say("column-repeated", first=self.table.headings[other].text))
        self.keys[column] = key

    def members(self) -> list[Pending]:
        by_line: dict[int, list[Pending]] = {
            line: [partial(Case, f"row {line}", f"row {line}", faults=(str(found),))]
            for line, found in self.overlong.items()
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
            row.fault("name", say("batch-input-name-empty"))
        elif name and _NO_MEMBER.fullmatch(name):
            row.fault("name", say("batch-input-not-a-member", name=name))
        elif row.line in self.footnotes:
            row.fault("name", say("batch-input-footnote", name=name))
        cells, own = {}, carried.values(row, self.carried)
        for column, key in self.keys.items():
            with row.at(column):
                if found := changes.cell_values(row, column, key, self.path.parent, self.decimal_commas):
                    cells[key] = found
        if base is None or self.table.faults:
            faults = tuple(found.text(base.units if base else SI) for found in self.table.faults)
            yield partial(Case, name or place, place, faults=faults, carried=own)
            return
        _refuse_too_many(so_far + prod(map(len, cells.values())), self.table.label)
        for choice in product(*cells.values()):
            chosen = dict(zip(cells, choice, strict=True))
            swept = tuple(
                changes.swept_value(key, *one) for key, one in chosen.items() if len(cells[key]) > 1
            )
            title = f"{name} ({', '.join(value.text for value in swept)})" if swept else name
            values = [(key, value) for key, (_, value) in chosen.items()]
            yield partial(
                self._member, Case(title, place, swept=swept, variant_of=name, carried=own), base, values
            )

    def _base_of(self, row: Row) -> _Base | None:
        name = row.text("base")
        if name not in self.bases:
            beside = self.path.parent / name
            is_beside = os.path.isfile(beside) or os.path.isfile(f"{beside}.toml")
            with row.at("base"):
                if not name:
                    raise ValueError(say("batch-input-base-empty"))
                self.bases[name] = _base(scenario.locate(beside if is_beside else name))
        return self.bases.get(name)

    def _member(self, case: Case, base: _Base, values: Sequence[tuple[Column, Any]]) -> Case:
        label = f"{self.table.label}, {case.place}"
        try:
            content = changes.applied(base.content, values) | {"name": case.name}
        except ValueError as error:
            return replace(case, faults=(fault(label, reason_of(error)).text(base.units),))
        try:
            read = with_quotes(scenario.from_content(content, label, base.folder), self.quotes)
        except InputError as error:
            return replace(case, faults=error.faults)
        return replace(case, scenario=replace(read, source=f"{self.path.name}, {case.place}"))


def _base(path: Path) -> _Base:
    return _Base(parse(path), path.parent)


def _footnotes(table: Table) -> set[int]:
    """The rows with a name alone that read as prose. They are refused, since a name alone is also a member.

    Below the last row with values, it is enough that a row is set apart or wordier than the members' names.
    """
    words = {row.line: len(row.cells[0].text.split()) for row in table.rows}
    filled = [row.line for row in table.rows if not row.is_caption]
    usual = max((words[line] for line in filled), default=inf)
    found: set[int] = set()
    for row in (row for row in table.rows if row.is_caption):
        is_apart = row.line - 1 not in words or row.line - 1 in found
        is_wordy = words[row.line] > (1 if is_apart else usual + 1)
        if _FOOTNOTE.fullmatch(row.cells[0].text) or (filled and row.line > filled[-1] and is_wordy):
            found.add(row.line)
    return found


def _take_overlong_rows(table: Table) -> dict[int, Message]:
    """A row with too many cells is a fault of that member alone, and not of the whole table."""
    overlong = [found for found in table.faults if getattr(found.value("reason"), "id", "") == "row-too-long"]
    table.faults = [found for found in table.faults if found not in overlong]
    return {found.value("row"): found for found in overlong}
