"""The plain table of forces: a row for each case and position."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from itertools import islice
from pathlib import Path

import numpy as np

from optimizer.inputs.faults import Faults, listed, refusal
from optimizer.inputs.files.cells import read_bytes
from optimizer.inputs.files.excel import is_workbook
from optimizer.inputs.files.headings import REMARKS, Columns, adopt_names, all_names
from optimizer.inputs.files.sheet_values import visible_sheets
from optimizer.inputs.files.tables import MAX_TITLE_ROWS, Row, Table, best_table, read_grids, split_heading
from optimizer.inputs.forces.curves import Case, bounds_at, curve_of, in_order
from optimizer.inputs.forces.exports.programs import TITLES
from optimizer.inputs.forces.stated_units import state_units
from optimizer.messages import say

COLUMNS: Columns = {
    "case": ("load case",),
    "x": ("position",),
    "m": ("moment",),
    "m max": (),
    "m min": (),
    "v": ("shear",),
    "v max": (),
    "v min": (),
    "n": ("axial", "axial force"),
    "n max": (),
    "n min": (),
    "t": ("torsion",),
    "shear reduction": (),
    "note": REMARKS,
}
_EFFECTS = {
    "moment": ("m", "moment"),
    "shear": ("v", "force"),
    "axial": ("n", "force"),
    "torsion": ("t", "moment"),
    "shear_reduction": ("shear reduction", "ratio"),
}


_QUANTITIES = {"x": "length"} | {
    column + bound: quantity for column, quantity in _EFFECTS.values() for bound in ("", " max", " min")
}
_LARGE_WORKBOOK_BYTES = 1_000_000


def open_table(path: Path) -> Table:
    """The plain table of a file that is no known export. Another program's is refused as such."""
    content, known = read_bytes(path), all_names(COLUMNS)
    is_small_xlsx = is_workbook(content) and len(content) < _LARGE_WORKBOOK_BYTES
    sheets = None if is_small_xlsx else visible_sheets(path, content)
    grids = read_grids(path) if sheets is None else [sheet.grid() for sheet in sheets]
    rows = [
        [cell.text for cell in cells if cell.text]
        for grid in grids
        for cells in islice(grid.rows.values(), MAX_TITLE_ROWS + 1)
    ]
    for row in rows:
        found = known.intersection(split_heading(text, known)[0] for text in row)
        if len(found) > max(1, len(row) / 2) or ({"case", "x"} <= found and found & {"m", "m max", "moment"}):
            return best_table(path, grids, known)
    if not rows:
        return best_table(path, grids, known)
    header = max(rows, key=lambda row: sum(text[0].isalpha() for text in row))
    raise refusal(path, say("forces-layout-unknown", names=listed(header), programs=TITLES))


def read_cases(table: Table, flip: Collection[str], stated_units: Mapping[str, str]) -> dict[str, Case]:
    """Each case by the first spelling of its name."""
    # An unknown column may be a force under another name, so it cannot be passed over.
    for name in adopt_names(table, COLUMNS, ("case", "x")):
        if name not in COLUMNS["note"]:
            table.fault(name, say("forces-unknown-column", known=COLUMNS))
    table.raise_faults()
    state_units(table, _QUANTITIES, stated_units)
    rows: dict[str, list[Row]] = defaultdict(list)
    for row in table.take_rows():
        if row.is_caption:
            continue
        for column in ("case", "x"):
            if row.is_blank(column):
                row.fault(column, say("cell-needed-in-every-row"))
        rows[row.text("case").casefold()].append(row)
    cases = {group[0].text("case"): _case(group, flip) for name, group in rows.items() if name}
    table.raise_faults()
    return cases


def _case(rows: Sequence[Row], flip: Collection[str]) -> Case:
    case, positions = {}, [row.quantity("x", "length") for row in rows]
    for effect, (column, quantity) in _EFFECTS.items():
        bounds = (f"{column} max", f"{column} min")
        if rows[0].table.headings.keys().isdisjoint((column, *bounds)):
            continue
        is_envelope = all(any(not row.is_blank(bound) for row in rows) for bound in bounds)
        points = []
        for row, x in zip(rows, positions, strict=True):
            values = _values(row, column, quantity, is_envelope)
            values = [-value if effect in flip else value for value in values]
            if values and x is not None:
                points.append((x, max(values), min(values)))
        try:
            if points:
                case[effect] = curve_of(*in_order(np.array(points)).T)
        except ValueError as error:
            rows[0].table.fault(
                "", say("forces-rows-unclear", effect=effect, case=rows[0].text("case"), error=error)
            )
    return case


def _values(row: Row, column: str, quantity: str, is_envelope: bool) -> list[float]:
    names = (column, f"{column} max", f"{column} min")
    value, most, least = [
        row.quantity(name, quantity) if name in row.table.headings else None for name in names
    ]
    if quantity == "ratio" and value is not None and not 0.25 <= value <= 1:
        row.fault(column, say("forces-reduction-range"))
    if most is not None and least is not None and most < least:
        row.fault(names[2], say("forces-min-above-max"))
    if is_envelope and row.is_blank(names[1]) != row.is_blank(names[2]):
        blank = names[1] if row.is_blank(names[1]) else names[2]
        row.fault(blank, say("forces-bound-empty"))
    return [found for found in (value, most, least) if found is not None]


def check_shear(cases: Mapping[str, Case], added: Collection[str], faults: Faults) -> None:
    """Hold each shear against the slope of its moment, loosely: a typed table may be a rough envelope.

    The `added` cases are summed, so shears of different conventions would cancel.
    """
    senses = {}
    for name, case in cases.items():
        moment, shear = case["moment"], case["shear"]
        if moment.upper != moment.lower or shear.upper != shear.lower:
            continue
        x = np.array(moment.x)
        rise = np.diff(moment.upper) * (np.diff(x) > 0)
        area = bounds_at(shear, (x[:-1] + x[1:]) / 2, "left")[0] * np.diff(x)
        if not (rise * area).any():
            continue
        if not 1 / 20 < abs(rise).sum() / abs(area).sum() < 20:
            faults.warn(say("forces-no-equilibrium", name=name))
        agreement = (rise * area).sum() / abs(rise * area).sum()
        unsigned = min(shear.lower) >= 0 or max(shear.upper) <= 0
        senses[name] = 0 if unsigned and abs(agreement) < 0.9 else int(np.sign(agreement))
    words = {1: "follows", 0: "one-sign", -1: "against"}
    if len({sense for name, sense in senses.items() if name in added}) > 1:
        found = [say(f"shear-sense-{words[sense]}", case=name) for name, sense in senses.items()]
        faults.add("demands", say("forces-shears-cancel", found=found))
    elif odd := [name for name, sense in senses.items() if sense != 1]:
        faults.warn(say("forces-shear-sign", odd=odd))
