"""A scenario workbook turned into the keys and values that its TOML form would hold.

Rows go by their dotted keys, so they may be moved, deleted or put on other sheets.
"""

import json
import re
from collections.abc import Mapping, Sequence
from itertools import islice
from pathlib import Path
from typing import Any

from optimizer.inputs import units
from optimizer.inputs.faults import fault, refusal, refuse_newer
from optimizer.inputs.feet_and_inches import inches_in
from optimizer.inputs.files.cells import Cell, Grid, cell_of
from optimizer.inputs.files.excel import workbook_grids
from optimizer.inputs.files.headings import REMARKS
from optimizer.inputs.files.tables import MAX_TITLE_ROWS, YES_OR_NO, decimal_mark, normalise
from optimizer.inputs.schema.reference import Key, scenario_keys
from optimizer.inputs.schema.scenario import FORMAT
from optimizer.messages import Message, say
from optimizer.model.errors import InputError, reason_of

_NOTES = ("meaning", "source", *REMARKS)


def read_form(path: Path, content: bytes) -> dict[str, Any]:
    # A hidden sheet counts too: leaving out its loads or its damage would be unsafe.
    form = _Form(path)
    for grid in workbook_grids(path, content, hidden=True):
        form.read(grid)
    return form.finished()


class _Form:
    """Items of a list of tables are kept by their numbers until all sheets have been read."""

    def __init__(self, path: Path) -> None:
        self._path, self._root = path, scenario_keys()
        self._content: dict[Any, Any] = {}
        self._faults: list[Message] = []
        self._seen: dict[tuple[str | int, ...], str] = {}

    def read(self, grid: Grid) -> None:
        label = f"{self._path}, sheet '{grid.sheet}'"
        if grid.fault:
            raise refusal(label, grid.fault)
        steps, key = self._find(grid.sheet)
        tops = islice(grid.rows.items(), MAX_TITLE_ROWS + 1)
        if header := next((line for line, cells in tops if "key" in _names(cells)), 0):
            self._read_keys(label, grid, header)
        elif key.kind == "rows":
            self._read_rows(label, grid, steps)
        elif any(self._is_inner_key(cell.text) for cells in grid.rows.values() for cell in cells[:3]):
            self._faults.append(fault(label, say("form-no-header")))

    def finished(self) -> dict[str, Any]:
        refuse_newer(self._path, self._content.get("format"), FORMAT)
        if not self._content and not self._faults:
            raise refusal(self._path, say("form-no-scenario"))
        content: dict[str, Any] = self._with_lists(self._content, "")
        if self._faults:
            raise InputError(*dict.fromkeys(self._faults))
        return content

    def _is_inner_key(self, text: str) -> bool:
        return "." in text and bool(self._find(text)[1].meaning)

    def _find(self, written: str) -> tuple[list[str | None], Key]:
        """The steps to a key, with None where an item's number belongs. The models refuse an unknown key."""
        key, words = self._root, [word.strip() for word in written.split(".")]
        steps: list[str | None] = []
        while words and key.kind == "table" and not (key.is_list and None in steps):
            steps += [None] * key.is_list
            name = normalise(words[0]).replace(" ", "_")
            if name not in key.keys:
                break
            key, words = key.keys[name], words[1:]
            steps.append(name)
        if words and key.kind != "table":
            return [written], Key(written, "any")
        return ([*steps, ".".join(words)], Key(written, "any")) if words else (steps, key)

    def _read_keys(self, label: str, grid: Grid, header: int) -> None:
        names = _names(grid.rows[header])
        at = names.index("key")
        items = {place: number for place, name in enumerate(names) if (number := _item_number(name))}
        unit_at = next((place for place, name in enumerate(names) if name in ("unit", "units")), None)
        passed = {at, unit_at, *(place for place, name in enumerate(names) if name in _NOTES)}
        rows = {line: grid.spread(line, items) for line in grid.rows if line > header}
        decimal = decimal_mark(
            cell_of(text)
            for cells in rows.values()
            for place, cell in enumerate(cells)
            if place in items and cell.number is None
            for text in cell.text.split(";")
        )
        for line, cells in rows.items():
            written, unit = (cells[p].text if p is not None and p < len(cells) else "" for p in (at, unit_at))
            if _names(cells) == names:
                continue
            for place, cell in enumerate(cells):
                if not cell.text or place in passed:
                    continue
                address = _address(place, line)
                try:
                    if place not in items:
                        raise ValueError(say("form-cell-without-header"))
                    where = f"{label}, cell {address}"
                    self._enter(written, items[place], cell, unit.strip("[]()-– "), decimal, where)
                except ValueError as error:
                    self._faults.append(fault(label, reason_of(error), cell=address, key=written))

    def _enter(
        self, written: str, item: int, cell: Cell, unit: str, decimal: units.DecimalMark | None, where: str
    ) -> None:
        if not written:
            raise ValueError(say("form-row-without-key"))
        steps, key = self._find(written)
        if None not in steps and item > 1:
            raise ValueError(say("form-one-cell-only"))
        value = _value(key, cell, unit, decimal)
        self._put(tuple(item if step is None else step for step in steps), value, where)

    def _read_rows(self, label: str, grid: Grid, steps: Sequence[str | None]) -> None:
        """A header alone is no table. Empty rows stay, so that messages give the row numbers of the sheet."""
        for line, cells in grid.rows.items():
            self._faults += [
                fault(label, cell.fault, cell=_address(place, line))
                for place, cell in enumerate(cells)
                if cell.fault
            ]
        if len(grid.rows) > 1:
            rows = [
                [cell.text if cell.number is None or cell.is_percentage else cell.number for cell in cells]
                for cells in (grid.rows.get(line, []) for line in range(1, max(grid.rows) + 1))
            ]
            try:
                self._put(tuple(step or 1 for step in steps), rows, label)
            except ValueError as error:
                self._faults.append(fault(label, reason_of(error)))

    def _put(self, steps: tuple[str | int, ...], value: Any, where: str) -> None:
        for other, place in self._seen.items():
            if other[: len(steps)] == steps[: len(other)]:
                first = place.removeprefix(f"{self._path}, ")
                raise ValueError(say("form-key-twice", first=first))
        self._seen[steps] = where
        table = self._content
        for step in steps[:-1]:
            table = table.setdefault(step, {})
        table[steps[-1]] = value

    def _with_lists(self, node: Any, path: str) -> Any:
        """Other keys name items by their numbers, so a gap cannot just be closed."""
        if not isinstance(node, Mapping):
            return node
        if not any(isinstance(step, int) for step in node):
            return {name: self._with_lists(inner, f"{path}{name}.") for name, inner in node.items()}
        if max(node) > len(node):
            empty = min(set(range(1, len(node) + 1)) - set(node))
            last = f"{path}{max(node)}"
            self._faults.append(fault(self._path, say("form-item-gap", last=last), key=f"{path}{empty}"))
        return [node[number] for number in sorted(node)]


def _names(cells: Sequence[Cell]) -> list[str]:
    return [normalise(cell.text) for cell in cells]


def _item_number(name: str) -> int:
    """Which item a column holds; 0 for none."""
    return 1 if name in ("value", "values") else int(name) if re.fullmatch("[0-9]{1,4}", name) else 0


def _address(place: int, line: int) -> str:
    from openpyxl.utils import get_column_letter

    return f"{get_column_letter(place + 1)}{line}"


def _value(key: Key, cell: Cell, unit: str, decimal: units.DecimalMark | None) -> Any:
    if cell.fault:
        raise ValueError(cell.fault)
    if cell.text.startswith(("[", "{")) and (key.is_list or key.kind in ("table", "any")):
        try:
            return json.loads(cell.text)
        except (ValueError, RecursionError):
            raise ValueError(say("form-bad-json")) from None
    if not key.is_list or cell.number is not None:
        value = _item(key, cell, unit, decimal)
        return [value] if key.is_list else value
    if key.kind == "quantity" and "," in cell.text and ";" not in cell.text:
        raise ValueError(say("form-one-or-several", text=cell.text))
    texts = re.split("[;,]" if key.choices else ";", cell.text)
    return [_item(key, Cell(text.strip()), unit, decimal) for text in texts if text.strip()]


def _item(key: Key, cell: Cell, unit: str, decimal: units.DecimalMark | None) -> Any:
    """What cannot be read here is passed on as it is, for the models to refuse."""
    word = cell.text.casefold()
    if key.kind == "switch":
        return YES_OR_NO.get(word, cell.text)
    if key.kind == "text":
        # Excel keeps the choice 6.10 as the number 6.1.
        alike = [choice for choice in key.choices if "." in choice and choice.rstrip("0") == word]
        return alike[0] if alike else cell.text
    if key.kind == "any" and word in ("true", "false"):
        return word == "true"
    before, digits, after = units.split_amount(cell.text)
    if inches_in(cell.text) is not None:
        return cell.text
    if before or not digits or (key.kind != "quantity" and after and not units.is_unit(after)):
        return cell.text
    number = units.number(digits, decimal) if cell.number is None else cell.number
    if unit := after or unit:
        return f"{number:.15g} {unit}"
    if key.range and key.range.quantity != "ratio":
        raise ValueError(say("form-unit-missing", unit=units.example_unit(key.range.quantity)))
    return int(number) if number.is_integer() else number
