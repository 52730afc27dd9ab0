"""A column of a batch table as a scenario's key, its cells as values, and a base with those values put in."""

import re
from collections.abc import Collection, Mapping, Sequence
from copy import deepcopy
from dataclasses import dataclass
from math import floor
from pathlib import Path
from typing import Any

from optimizer.inputs import units
from optimizer.inputs.faults import nearest
from optimizer.inputs.files.tables import YES_OR_NO, Heading, Row, Table, decimal_mark
from optimizer.inputs.schema.reference import Key, Kind, scenario_keys
from optimizer.messages import say
from optimizer.model.results.batch import SweptValue

MOST_STEPS = 10_000
REMOVE = object()

_RANGE = re.compile(r"(.*\d.*?) to (.*\d.*?) step (.*\d.*)", re.I)
_AMOUNT = re.compile(r"(-?[0-9]+(?:\.[0-9]+)?) ([^0-9\s]\S*)")
_FRACTION = re.compile(r"([0-9]+) ([0-9]+)/(2|3|4|8|16)")
_FILE = re.compile(r".+\.(csv|tsv|txt|xls|xlsx|xlsm)", re.I)


@dataclass(frozen=True)
class Column:
    """The key that a column sets. `path` counts lists from 1, and has 0 for a list whose item is not named."""

    path: tuple[str | int, ...]
    kind: Kind
    is_list: bool = False
    unit: str = ""

    def __str__(self) -> str:
        return ".".join(str(step) for step in self.path if step)


def key_of(heading: Heading) -> Column:
    """The key that a header names. A unit after an underscore is one only where the whole is no key."""
    text = heading.text.rstrip(" *:")
    if bracketed := re.fullmatch(r"(.+?)\s*(?:\[[^\[\]]*\]|\([^()]*\))", text):
        return _key(bracketed[1], heading.unit)
    is_suffix = bool(heading.unit) and text.endswith(f"_{heading.unit}")
    try:
        return _key(text, "" if is_suffix else heading.unit)
    except ValueError:
        for gap in re.finditer("[_ ]", text):
            if units.is_unit(unit := text[gap.end() :]):
                return _key(text[: gap.start()], unit)
        raise


def has_decimal_commas(table: Table, lists: Collection[str]) -> bool:
    """Whether `8,9` is one number in the columns that hold `lists`, where it could as well be two."""
    if table.decimal != "," or table.separator not in ("", ","):
        return table.decimal == ","
    places = {table.headings[column].position for column in lists}
    others = (cell for row in table.rows for place, cell in enumerate(row.cells) if place not in places)
    return decimal_mark(others) == ","


def swept_value(key: Column, text: str, value: Any) -> SweptValue:
    single = value[0] if isinstance(value, list) and len(value) == 1 else value
    if isinstance(single, int | float) and not isinstance(single, bool):
        return SweptValue(str(key), text, float(single))
    if isinstance(single, str) and key.kind != "text" and (amount := _AMOUNT.fullmatch(single)):
        return SweptValue(str(key), text, float(amount[1]), amount[2])
    return SweptValue(str(key), text)


def cell_values(
    row: Row, column: str, key: Column, folder: Path, decimal_commas: bool
) -> list[tuple[str, Any]]:
    """What a cell asks for, as text and as the scenario takes it: nothing, one value, or those of a sweep."""
    if not (text := row.text(column)):
        return []
    number = row.cells[row.table.headings[column].position].number
    decimal = row.table.decimal if number is None else "."
    if span := _RANGE.fullmatch(text):
        texts, decimal = _steps(span.groups(), decimal), "."
    else:
        texts = [item.strip() for item in text.split("|")]
    found = []
    for item in texts:
        if not item:
            raise ValueError(say("sweep-empty-value", text=text))
        if re.fullmatch("[-–—−]", item):
            found.append(("removed", REMOVE))
            continue
        if (
            key.is_list
            and not decimal_commas
            and ";" not in text
            and (pair := re.fullmatch(r"(\d+),(\d{1,2})\D*", item))
        ):
            raise ValueError(say("change-list-or-decimal", text=item, first=pair[1], second=pair[2]))
        items = [
            _value(one.strip(), key, decimal, folder) for one in (item.split(";") if key.is_list else [item])
        ]
        found.append(
            (f"{item} {key.unit}".strip() if item[-1].isdigit() else item, items if key.is_list else items[0])
        )
    return found


def applied(base: Mapping[str, Any], changes: Sequence[tuple[Column, Any]]) -> dict[str, Any]:
    """A copy of the base with the changes made. Removing an item does not renumber the row's other changes."""
    content = deepcopy(dict(base))
    for key, value in sorted(changes, key=lambda change: (change[1] is REMOVE, _order(change[0]))):
        _put(content, key, value)
    return _without_removed(content)


def _key(text: str, unit: str) -> Column:
    path: list[str | int] = []
    known, is_list = scenario_keys(), False
    for word in (word.strip() for word in text.split(".")):
        if is_list and word.isdecimal():
            if int(word) == 0:
                raise ValueError(say("change-counted-from-1"))
            path.append(int(word))
            is_list = False
            continue
        if known.kind != "table":
            raise ValueError(say("change-key-has-no-keys", word=word, path=known.path))
        spelt = re.sub(r"[\s-]+", "_", word.lower())
        name = word if word in known.keys else next((n for n in known.keys if n.lower() == spelt), "")
        if not name and not (known.is_open and word and not known.keys):
            raise ValueError(say("change-unknown-key", word=word, remedy=nearest(spelt, known.keys)))
        path += [0] * is_list + [name or word]
        known = known.keys.get(name) or Key(word, "any")
        is_list = known.is_list
    return Column(tuple(path), known.kind, is_list, unit.strip("-"))


def _value(text: str, key: Column, decimal: units.DecimalMark | None, folder: Path) -> Any:
    if key.kind in ("table", "rows"):
        raise ValueError(say("change-of-a-table", key=str(key)))
    if key.kind == "switch" or (key.kind == "any" and text.lower() in ("true", "false")):
        if text.lower() not in YES_OR_NO:
            raise ValueError(say("change-not-yes-or-no", text=text))
        return YES_OR_NO[text.lower()]
    if _FILE.fullmatch(text):
        return str((folder / text).absolute())
    if key.kind == "quantity" and key.unit and (mixed := _FRACTION.fullmatch(text)):
        return f"{int(mixed[1]) + int(mixed[2]) / int(mixed[3]):.15g} {key.unit}"
    before, digits, after = units.split_amount(text)
    is_amount = digits and not before and (not after or units.is_unit(after) or units.currencies_of(after))
    if not is_amount or (key.kind == "text" and not key.unit):
        return text
    number = units.number(digits, decimal)
    if key.kind == "whole":
        if number % 1 or after:
            raise ValueError(say("change-not-whole", text=text))
        return int(number)
    if unit := after or key.unit:
        return f"{number:.15g} {unit}"
    return number if number % 1 else int(number)


def _steps(texts: Sequence[str], decimal: units.DecimalMark | None) -> list[str]:
    before, digits, after = zip(*map(units.split_amount, texts), strict=True)
    if any(before) or len(set(after) - {""}) > 1:
        raise ValueError(say("sweep-three-numbers"))
    first, last, step = (units.number(text, decimal) for text in digits)
    if step <= 0 or last < first:
        raise ValueError(say("sweep-runs-upwards"))
    if (steps := (last - first) / step + 1e-9) >= MOST_STEPS:
        raise ValueError(say("sweep-too-long", most=MOST_STEPS))
    return [f"{round(first + k * step, 12):.12g} {max(after)}".strip() for k in range(floor(steps) + 1)]


def _order(key: Column) -> list[str]:
    return [f"{step:09}" if isinstance(step, int) else step for step in key.path]


def _put(content: dict[str, Any], key: Column, value: Any) -> None:
    node: Any = content
    for depth, step in enumerate(key.path):
        above = ".".join(str(name) for name in key.path[:depth] if name)
        if isinstance(step, int):
            if step == 0 and len(node) > 1:
                raise ValueError(say("change-which-item", key=str(key), count=len(node), above=above))
            place: str | int = max(step, 1) - 1
            is_new = max(step, 1) > len(node)
            if step > len(node) + 1 and value is not REMOVE:
                raise ValueError(
                    say("change-skips-an-item", key=str(key), above=above, count=len(node), new=len(node) + 1)
                )
        elif isinstance(node, dict):
            place, is_new = step, step not in node
        else:
            raise ValueError(say("change-base-no-table", key=str(key), above=above))
        if is_new and value is REMOVE:
            return
        if is_new and isinstance(node, list):
            node.append(None)
        if depth == len(key.path) - 1:
            node[place] = value
            return
        wants_list = isinstance(key.path[depth + 1], int)
        if is_new:
            node[place] = [] if wants_list else {}
        elif node[place] is REMOVE:
            return
        elif wants_list and not isinstance(node[place], list):
            node[place] = [node[place]]
        node = node[place]


def _without_removed(node: Any) -> Any:
    if isinstance(node, dict):
        return {name: _without_removed(item) for name, item in node.items() if item is not REMOVE}
    if isinstance(node, list):
        return [_without_removed(item) for item in node if item is not REMOVE]
    return node
