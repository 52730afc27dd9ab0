"""A scenario as a workbook to fill in: a row for each key, and a column for each item of a list of tables."""

import io
import json
import textwrap
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from itertools import groupby
from typing import Any

from xlsxwriter import Workbook
from xlsxwriter.utility import xl_rowcol_to_cell

from optimizer.inputs import units
from optimizer.inputs.faults import units_named
from optimizer.inputs.feet_and_inches import inches_in
from optimizer.inputs.forms import offered_keys
from optimizer.inputs.schema.reference import Key, scenario_keys
from optimizer.messages import Units

Table = Mapping[str, Any]
_Row = tuple[Key, Key, Sequence[Any]]
"""A table, one of its keys, and the value of that in each item."""

_KEY, _MEANING, _UNIT, _VALUES = range(4)
_HEADER_ROW = 2
_SPARE_ITEMS = 3
_MEANING_WIDTH = 64
_LINE_HEIGHT = 14
_HINTS = {
    False: "Fill in the yellow cells; an empty one takes its default. Put ; between the values of a list.",
    True: "One numbered column for each; add more to the right. Put ; between the values of a list.",
}
_US_UNITS = {
    "m": "ft", "mm": "in", "mm2": "in2", "MPa": "ksi", "GPa": "ksi", "kN": "kip", "kNm": "kip ft", "kN/m": "kip/ft",
    "kN/m2": "psf", "kN/m3": "pcf",
}  # fmt: skip
_CELL = {"valign": "vcenter", "bottom": 1, "bottom_color": "#D5DAE0"}
_INPUT = _CELL | {"bg_color": "#FFFBE6", "font_color": "#0000FF", "align": "center", "text_wrap": True}
_STYLES: Mapping[str, Mapping[str, Any]] = {
    "title": {"bold": True, "font_size": 16, "font_color": "#1F3A5F"},
    "hint": {"font_color": "#5B6570"},
    "header": {"bold": True, "font_color": "white", "bg_color": "#1F3A5F"},
    "item": {"bold": True, "font_color": "white", "bg_color": "#1F3A5F", "align": "center"},
    "band": {"bold": True, "bg_color": "#DCE4EE", "valign": "vcenter", "text_wrap": True},
    "key": _CELL,
    "faded": {"font_color": "#B8BEC5", "bg_color": "#F3F4F6"},
    "required": _CELL | {"bold": True},
    "meaning": _CELL | {"font_color": "#5B6570", "text_wrap": True},
    "number": _INPUT | {"left": 1, "left_color": "#D5DAE0"},
    # As text, so that Excel makes neither a number of 6.10 nor a date of 1-2.
    "text": _INPUT | {"left": 1, "left_color": "#D5DAE0", "num_format": "@"},
}


def render(content: Table) -> bytes:
    """The workbook of a valid scenario."""
    code = content["code"].strip().lower()
    stream, root = io.BytesIO(), scenario_keys(code)
    with Workbook(stream, {"in_memory": True}) as book:
        styles = {name: book.add_format(style) for name, style in _STYLES.items()}
        form = partial(_Form, book, styles, code, units_named(content.get("units")))
        first, later = form("scenario", 0), []
        for table in sorted(_sheet_keys(root), key=lambda table: _sheet_order(table, content)):
            given = _at(content, table.path)
            if table.kind == "rows":
                later.append((table, given))
            elif table.is_list:
                items = _listed(given)
                form(table.path, len(items) + _SPARE_ITEMS).fill(table, items + [{}] * _SPARE_ITEMS)
            else:
                form(table.path, 0).fill(offered_keys.rules_of_all_codes(code), [given or {}])
        first.fill(root, [content])
        for table, rows in later:
            _write_rows(book.add_worksheet(table.path), styles, rows or [])
    return stream.getvalue()


def _needs_sheet(key: Key) -> bool:
    return key.kind == "rows" or (key.kind == "table" and (key.is_list or key.path == "rules"))


def _sheet_keys(table: Key) -> Iterator[Key]:
    for key in table.keys.values():
        yield from [key] if _needs_sheet(key) else _sheet_keys(key)


def _sheet_order(table: Key, content: Table) -> tuple[bool, bool]:
    return table.path not in offered_keys.COMMON_SHEETS, not _at(content, table.path)


def _at(content: Any, path: str) -> Any:
    for name in path.split("."):
        content = (content or {}).get(name)
    return content


def _listed(value: Any) -> list[Any]:
    return [] if value is None else value if isinstance(value, list) else [value]


class _Form:
    """One sheet. `count` is the number of its items, or 0 for a single column of values."""

    def __init__(
        self, book: Any, styles: Mapping[str, Any], code: str, shown: Units, name: str, count: int
    ) -> None:
        self._book, self._code, self._units = book, code, shown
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

    def fill(self, table: Key, items: Sequence[Table]) -> None:
        """First the keys that are common or given, then the rest."""
        rows = list(self._rows(table, items))
        is_sorted = any(key.path in offered_keys.COMMON for _, key, _ in rows)
        common = [row for row in rows if not is_sorted or _comes_first(*row)]
        self._add(common)
        if rest := [row for row in rows if is_sorted and not _comes_first(*row)]:
            self._row += 1
            self._band("More keys", "Most members need none of these.", "header")
            self._add(rest)

    def _rows(self, table: Key, items: Sequence[Table]) -> Iterator[_Row]:
        """The table's keys, then those of the tables within it."""
        # In an open table what is given comes first, in its order, which the report follows.
        given = {name: Key(f"{table.path}.{name}", "any") for item in items for name in item if table.is_open}
        keys = {
            name: key
            for name, key in {**given, **table.keys}.items()
            if self._has_items or not _needs_sheet(key)
        }
        inner = {name: key for name, key in keys.items() if key.kind == "table" and not key.is_list}
        for name, key in keys.items():
            if name not in inner:
                yield table, key, [item.get(name) for item in items]
        for name, key in inner.items():
            yield from self._rows(key, [item.get(name, {}) for item in items])
        if table.is_open and not keys:
            yield table, Key("", "any"), [None] * len(items)

    def _add(self, rows: Sequence[_Row]) -> None:
        for table, own in groupby(rows, key=lambda row: row[0]):
            if table.path:
                self._band(f"[{table.path}]", table.meaning, "band")
            for _, key, values in own:
                self._add_key(key, values)

    def _band(self, title: str, meaning: str, style: str) -> None:
        self._next_row(meaning, 1.15)
        for column in range(self._last + 1):
            text = {_KEY: title, _MEANING: meaning}.get(column, "")
            self._sheet.write_string(self._row, column, text, self._styles[style])

    def _follow_the_code(self, notes: Mapping[str, str]) -> None:
        """A rule's meaning is that of the code in the first sheet, and its row fades where that code lacks it."""
        row, other = self._row, offered_keys.OTHER_CODE
        formula, shown = offered_keys.choice_formula(notes), notes.get(self._code, other)
        self._sheet.write_formula(row, _MEANING, formula, self._styles["meaning"], shown)
        rule = {"type": "formula", "criteria": f'=$B${row + 1}="{other}"', "format": self._styles["faded"]}
        self._sheet.conditional_format(row, _KEY, row, self._last, rule)

    def _next_row(self, note: str, stretch: float = 1.0, lines: int = 1) -> None:
        self._row += 1
        lines = max(lines, len(textwrap.wrap(note, int(_MEANING_WIDTH * 1.05 / stretch))))
        self._sheet.set_row(self._row, _LINE_HEIGHT * lines + 4)

    def _add_key(self, key: Key, values: Sequence[Any]) -> None:
        sheet, styles, unit = self._sheet, self._styles, _unit(key, values, self._units)
        cells = [_cell(key, value, unit) for value in values]
        by_code = offered_keys.notes_by_code(key.name) if key.path.startswith("rules.") else {}
        note = max([offered_keys.note(key), *by_code.values()], key=len)
        width = 18 if self._has_items else 44
        self._next_row(note, lines=max(len(textwrap.wrap(str(cell), width)) for cell in [*cells, "."]))
        row = self._row
        sheet.write_string(row, _KEY, key.path, styles["required" if key.is_required else "key"])
        sheet.write_string(row, _MEANING, note, styles["meaning"])
        if by_code:
            self._follow_the_code(by_code)
        if key.path == "code":
            self._book.define_name("Code", f"=scenario!{xl_rowcol_to_cell(row, _VALUES, True, True)}")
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


def _comes_first(table: Key, key: Key, values: Sequence[Any]) -> bool:
    is_needed = key.is_required and (table.is_list or table.is_required or not table.path)
    return is_needed or key.path in offered_keys.COMMON or any(value is not None for value in values)


def _drop_down(words: Sequence[str], *, insists: bool) -> dict[str, Any]:
    return {"validate": "list", "source": list(words), "show_error": insists}


def _unit(key: Key, values: Sequence[Any], shown: Units) -> str:
    """That of the row's first value, so that a scenario in feet stays in feet; with none, the reader's."""
    written = [str(item) for value in values for item in _listed(value)]
    if key.kind != "quantity":
        return key.unit
    if not written:
        return _US_UNITS.get(key.unit, key.unit) if shown.us else key.unit
    return (
        "ft" if (inches_in(written[0]) or 0) >= 12 and key.unit == "m" else units.split_amount(written[0])[2]
    )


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
