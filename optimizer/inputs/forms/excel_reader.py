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
from optimizer.inputs.faults import refuse_newer
from optimizer.inputs.files.cells import Cell, Grid, cell_of
from optimizer.inputs.files.columns import REMARKS, YES_OR_NO
from optimizer.inputs.files.excel import workbook_grids
from optimizer.inputs.files.tables import MAX_TITLE_ROWS, decimal_mark, normalise
from optimizer.inputs.schema.reference import Key, scenario_keys
from optimizer.inputs.schema.scenario import FORMAT
from optimizer.model.errors import InputError

_NOTES = ("meaning", "source", *REMARKS)


def read_form(path: Path, content: bytes) -> dict[str, Any]:
    # A hidden sheet counts too: leaving out its loads or its damage would be unsafe.
    grids = workbook_grids(path, content, hidden=True)
    form = _Form(path)
    for grid in grids:
        form.read(grid)
    return form.finished()


class _Form:
    """Items of a list of tables are kept by their numbers until all sheets have been read."""

    def __init__(self, path: Path) -> None:
        self._path, self._root = path, scenario_keys()
        self._content: dict[Any, Any] = {}
        self._faults: list[str] = []
        self._seen: dict[tuple[str | int, ...], str] = {}

    def read(self, grid: Grid) -> None:
        label = f"{self._path}, sheet '{grid.sheet}'"
        if grid.fault:
            raise InputError(f"{label}: {grid.fault}")
        steps, key = self._find(grid.sheet)
        tops = islice(grid.rows.items(), MAX_TITLE_ROWS + 1)
        if header := next((line for line, cells in tops if "key" in _names(cells)), 0):
            self._read_keys(label, grid, header)
        elif key.kind == "rows":
            self._read_rows(label, grid, steps)
        elif any(self._is_inner_key(cell.text) for cells in grid.rows.values() for cell in cells[:3]):
            self._faults.append(
                f"{label}: holds keys of a scenario but no header; put key, unit and value (or 1, 2, 3) above them"
            )

    def finished(self) -> dict[str, Any]:
        refuse_newer(self._path, self._content.get("format"), FORMAT)
        if not self._content and not self._faults:
            raise InputError(
                f"{self._path}: is no scenario, as no sheet has values under the header key, unit, value; "
                "`frpopt init NAME --excel` writes one to start from"
            )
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
                where = f"{label}, cell {_letters(place)}{line}"
                try:
                    if place not in items:
                        raise ValueError("is under no header; head its column value, a number or notes")
                    self._enter(written, items[place], cell, unit.strip("[]()-– "), decimal, where)
                except ValueError as error:
                    self._faults.append(f"{where}: {written + ': ' if written else ''}{error}")

    def _enter(
        self, written: str, item: int, cell: Cell, unit: str, decimal: units.DecimalMark | None, where: str
    ) -> None:
        if not written:
            raise ValueError("has a value, but its row has no key; add the key, or clear the cell")
        steps, key = self._find(written)
        if None not in steps and item > 1:
            raise ValueError("takes one cell; put ; between the values of a list")
        value = _value(key, cell, unit, decimal)
        self._put(tuple(item if step is None else step for step in steps), value, where)

    def _read_rows(self, label: str, grid: Grid, steps: Sequence[str | None]) -> None:
        """A header alone is no table. Empty rows stay, so that messages give the sheet's own numbers."""
        for line, cells in grid.rows.items():
            self._faults += [
                f"{label}, cell {_letters(place)}{line}: {cell.fault}"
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
                self._faults.append(f"{label}: {error}")

    def _put(self, steps: tuple[str | int, ...], value: Any, where: str) -> None:
        for other, place in self._seen.items():
            if other[: len(steps)] == steps[: len(other)]:
                raise ValueError(f"is also given in {place.removeprefix(f'{self._path}, ')}; keep one")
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
            self._faults.append(
                f"{self._path}: {path}{empty}: is empty although {path}{max(node)} is filled in; close the gap, "
                "and correct any key that names them by number"
            )
        return [node[number] for number in sorted(node)]


def _names(cells: Sequence[Cell]) -> list[str]:
    return [normalise(cell.text) for cell in cells]


def _item_number(name: str) -> int:
    """Which item a column holds; 0 for none."""
    return 1 if name in ("value", "values") else int(name) if re.fullmatch("[0-9]{1,4}", name) else 0


def _letters(place: int) -> str:
    from openpyxl.utils import get_column_letter

    return get_column_letter(place + 1)


def _value(key: Key, cell: Cell, unit: str, decimal: units.DecimalMark | None) -> Any:
    if cell.fault:
        raise ValueError(cell.fault)
    if cell.text.startswith(("[", "{")) and (key.is_list or key.kind in ("table", "any")):
        try:
            return json.loads(cell.text)
        except (ValueError, RecursionError):
            raise ValueError("is not valid JSON; write a list with ; between its values") from None
    if not key.is_list or cell.number is not None:
        value = _item(key, cell, unit, decimal)
        return [value] if key.is_list else value
    if key.kind == "quantity" and "," in cell.text and ";" not in cell.text:
        raise ValueError(
            f"'{cell.text}' may be one value or several; put ; between values, or after a single one"
        )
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
    if before or not digits or (key.kind != "quantity" and after and not units.is_unit(after)):
        return cell.text
    number = units.number(digits, decimal) if cell.number is None else cell.number
    if unit := after or unit:
        return f"{number:.15g} {unit}"
    if key.range and key.range.quantity != "ratio":
        raise ValueError(f"has no unit; choose one in the column unit, such as {key.unit}")
    return int(number) if number.is_integer() else number
