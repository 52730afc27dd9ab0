"""A scenario as a workbook to fill in: a row for each key, and a column for each item of a list of tables."""

import io
import json
import textwrap
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from xlsxwriter import Workbook

from optimizer.inputs import units
from optimizer.inputs.feet_and_inches import inches_in
from optimizer.inputs.schema.reference import Key, scenario_keys

Table = Mapping[str, Any]

_KEY, _MEANING, _UNIT, _VALUES = range(4)
_HEADER_ROW = 2
_SPARE_ITEMS = 3
_MEANING_WIDTH = 64
_LINE_HEIGHT = 14
_HINTS = {
    False: "Fill in the yellow cells; an empty one takes its default. Put ; between the values of a list.",
    True: "One numbered column for each; add more to the right. Put ; between the values of a list.",
}
_CELL = {"valign": "vcenter", "bottom": 1, "bottom_color": "#D5DAE0"}
_INPUT = _CELL | {"bg_color": "#FFFBE6", "font_color": "#0000FF", "align": "center", "text_wrap": True}
_STYLES: Mapping[str, Mapping[str, Any]] = {
    "title": {"bold": True, "font_size": 16, "font_color": "#1F3A5F"},
    "hint": {"font_color": "#5B6570"},
    "header": {"bold": True, "font_color": "white", "bg_color": "#1F3A5F"},
    "item": {"bold": True, "font_color": "white", "bg_color": "#1F3A5F", "align": "center"},
    "band": {"bold": True, "bg_color": "#DCE4EE", "valign": "vcenter", "text_wrap": True},
    "key": _CELL,
    "required": _CELL | {"bold": True},
    "meaning": _CELL | {"font_color": "#5B6570", "text_wrap": True},
    "number": _INPUT | {"left": 1, "left_color": "#D5DAE0"},
    # As text, so that Excel makes neither a number of 6.10 nor a date of 1-2.
    "text": _INPUT | {"left": 1, "left_color": "#D5DAE0", "num_format": "@"},
}


def render(content: Table) -> bytes:
    """The workbook of a valid scenario."""
    stream, root = io.BytesIO(), scenario_keys(content["code"].strip().lower())
    with Workbook(stream, {"in_memory": True}) as book:
        styles = {name: book.add_format(style) for name, style in _STYLES.items()}
        first, later = _Form(book, styles, "scenario", 0), []
        for table in _sheet_keys(root):
            given = _at(content, table.path)
            if table.kind == "rows":
                later.append((table, given))
            elif table.is_list:
                items = _listed(given)
                count = len(items) + _SPARE_ITEMS
                _Form(book, styles, table.path, count).add(table, items + [{}] * _SPARE_ITEMS)
            else:
                _Form(book, styles, table.path, 0).add(table, [given or {}])
        first.add(root, [content])
        for table, rows in later:
            _write_rows(book.add_worksheet(table.path), styles, rows or [])
    return stream.getvalue()


def _needs_sheet(key: Key) -> bool:
    return key.kind == "rows" or (key.kind == "table" and (key.is_list or key.path == "rules"))


def _sheet_keys(table: Key) -> Iterator[Key]:
    for key in table.keys.values():
        yield from [key] if _needs_sheet(key) else _sheet_keys(key)


def _at(content: Any, path: str) -> Any:
    for name in path.split("."):
        content = (content or {}).get(name)
    return content


def _listed(value: Any) -> list[Any]:
    return [] if value is None else value if isinstance(value, list) else [value]


class _Form:
    """One sheet. `count` is the number of its items, or 0 for a single column of values."""

    def __init__(self, book: Any, styles: Mapping[str, Any], name: str, count: int) -> None:
        self._sheet, self._styles, self._row = book.add_worksheet(name), styles, _HEADER_ROW
        self._has_items, self._last = count > 0, _VALUES + max(count, 1) - 1
        sheet = self._sheet
        sheet.hide_gridlines(2)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        sheet.repeat_rows(_HEADER_ROW)
        sheet.freeze_panes(_HEADER_ROW + 1, _MEANING)
        for column, width in ((_KEY, 35), (_MEANING, _MEANING_WIDTH), (_UNIT, 9)):
            sheet.set_column(column, column, width)
        sheet.set_column(_VALUES, self._last, 18 if count else 44)
        sheet.write_string(0, _KEY, name.replace("_", " ").replace(".", ": ").capitalize(), styles["title"])
        sheet.write_string(1, _KEY, f"{_HINTS[count > 0]} Keys in bold are required.", styles["hint"])
        sheet.write_row(_HEADER_ROW, _KEY, ["key", "meaning", "unit"], styles["header"])
        sheet.write_row(_HEADER_ROW, _VALUES, range(1, count + 1) or ["value"], styles["item"])

    def add(self, table: Key, items: Sequence[Table]) -> None:
        """The table's keys, then the tables within it."""
        if table.path:
            self._next_row(table.meaning, 1.15)
            for column in range(self._last + 1):
                text = {_KEY: f"[{table.path}]", _MEANING: table.meaning}.get(column, "")
                self._sheet.write_string(self._row, column, text, self._styles["band"])
        # In an open table what is given comes first, in its order, which the report follows.
        given = {name: Key(f"{table.path}.{name}", "any") for item in items for name in item if table.is_open}
        keys = {**given, **table.keys}
        inner = {name: key for name, key in keys.items() if key.kind == "table" and not key.is_list}
        for name, key in keys.items():
            if name not in inner and (self._has_items or not _needs_sheet(key)):
                self._add_key(key, [item.get(name) for item in items])
        for name, key in inner.items():
            if self._has_items or not _needs_sheet(key):
                self.add(key, [item.get(name, {}) for item in items])

    def _next_row(self, note: str, stretch: float = 1.0, lines: int = 1) -> None:
        self._row += 1
        lines = max(lines, len(textwrap.wrap(note, int(_MEANING_WIDTH * 1.05 / stretch))))
        self._sheet.set_row(self._row, _LINE_HEIGHT * lines + 4)

    def _add_key(self, key: Key, values: Sequence[Any]) -> None:
        sheet, styles, unit = self._sheet, self._styles, _unit(key, values)
        cells = [_cell(key, value, unit) for value in values]
        note = key.meaning + f" By default {key.shown_default}." * bool(key.shown_default)
        width = 18 if self._has_items else 44
        self._next_row(note, lines=max(len(textwrap.wrap(str(cell), width)) for cell in [*cells, "."]))
        row = self._row
        sheet.write_string(row, _KEY, key.path, styles["required" if key.is_required else "key"])
        sheet.write_string(row, _MEANING, note, styles["meaning"])
        sheet.write_string(row, _UNIT, unit, styles["text" if key.kind == "quantity" else "key"])
        if key.kind == "quantity" and key.range:
            choices = units.usual_units(key.range.quantity)
            sheet.data_validation(row, _UNIT, row, _UNIT, _drop_down(choices, insists=False))
        style = styles["text" if key.kind == "text" else "number"]
        for column, cell in enumerate(cells, _VALUES):
            _write(sheet, row, column, cell, style)
        words = ("true", "false") if key.kind == "switch" else key.choices
        rule = _drop_down(words, insists=not key.is_list) if words else {"validate": "any"}
        if key.range or (key.is_list and words):
            rule["input_message"] = key.takes.replace("list:", "One or more, with ; between them:")[:255]
        if len(rule) > 1:
            sheet.data_validation(row, _VALUES, row, self._last, rule)


def _drop_down(words: Sequence[str], *, insists: bool) -> dict[str, Any]:
    return {"validate": "list", "source": list(words), "show_error": insists}


def _unit(key: Key, values: Sequence[Any]) -> str:
    """That of the row's first value, so that a scenario in feet stays in feet."""
    written = [item for value in values for item in _listed(value)]
    if key.kind != "quantity" or not written:
        return key.unit
    return units.split_amount(str(written[0]))[2]


def _cell(key: Key, value: Any, unit: str) -> str | float:
    """What a grid cannot show, such as a table within a list of tables, is written as JSON."""
    if value is None:
        return ""
    items = _listed(value) if key.is_list else [value]
    is_plain = all(isinstance(item, str | int | float) for item in items)
    if not items or not is_plain or (key.is_list and any(set(str(item)) & set(";[{") for item in items)):
        return json.dumps(value, ensure_ascii=False)
    cells = [_item(key, item, unit) for item in items]
    if len(cells) == 1:
        return cells[0]
    # 1.2500 cannot be taken for thousands, whatever decimal mark the other cells use.
    texts = [cell if isinstance(cell, str) else f"{cell:.15g}" for cell in cells]
    return "; ".join(units.unambiguous(text) if key.kind == "quantity" else text for text in texts)


def _item(key: Key, value: str | float, unit: str) -> str | float:
    if isinstance(value, bool):
        return (("off", "on") if key.choices else ("false", "true"))[value]
    if key.kind != "quantity":
        return str(value) if key.kind == "text" else value
    if inches_in(str(value)) is not None:
        return value
    _, digits, written_unit = units.split_amount(str(value))
    number = units.number(digits)
    if written_unit == unit:
        return number
    if not written_unit:
        return number / units.factor(unit, "ratio")
    return f"{units.unambiguous(f'{number:.15g}')} {written_unit}"


def _write(sheet: Any, row: int, column: int, value: Any, style: Any) -> None:
    if value == "":
        sheet.write_blank(row, column, None, style)
    elif isinstance(value, str):
        sheet.write_string(row, column, value, style)
    else:
        sheet.write_number(row, column, value, style)


def _write_rows(sheet: Any, styles: Mapping[str, Any], rows: Sequence[Sequence[Any]]) -> None:
    """With no rows, a header is left to start from."""
    rows = rows or [["case", "x [m]", "M [kNm]", "V [kN]"]]
    sheet.set_column(0, max(map(len, rows)) - 1, 16)
    sheet.freeze_panes(1, 0)
    for row, values in enumerate(rows):
        for column, value in enumerate(values):
            _write(sheet, row, column, value, styles["number" if row else "item"])
