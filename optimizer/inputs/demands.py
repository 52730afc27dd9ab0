"""Forces given as a table of cases, positions and effects."""

from collections import defaultdict
from collections.abc import Mapping
from itertools import pairwise
from pathlib import Path

import numpy as np

from optimizer.inputs.columns import Columns, adopt_names, all_names
from optimizer.inputs.demand_keys import DemandKeys
from optimizer.inputs.faults import Faults
from optimizer.inputs.tables import Row, Table, read_table, table_from_rows
from optimizer.model.loads import Curve, Demands, ForceTable
from optimizer.model.member import Member

_COLUMNS: Columns = {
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
    "shear reduction": (),
}
_EFFECTS = {
    "moment": ("m", "moment"),
    "shear": ("v", "force"),
    "axial": ("n", "force"),
    "shear_reduction": ("shear reduction", "ratio"),
}

Points = list[tuple[float, float, float]]
"""Position, upper and lower bound, in the order of the rows."""


def read_demands(keys: DemandKeys, member: Member, folder: Path, faults: Faults) -> Demands | None:
    if (keys.table is None) == (keys.file is None):
        faults.add("demands", "needs either table or file")
        return None
    with faults.at("demands"):
        if keys.file is not None:
            table = read_table(folder / keys.file, all_names(_COLUMNS))
        else:
            table = table_from_rows(f"{faults.file}: demands.table", keys.table or [])
        return _demands(keys, _cases(table), member, faults)
    return None


def _cases(table: Table) -> dict[str, dict[str, Points]]:
    for name in adopt_names(table, _COLUMNS, ("case", "x")):
        table.fault(name, f"is not a known column; use {', '.join(_COLUMNS)}")
    table.raise_faults()
    cases: dict[str, dict[str, Points]] = defaultdict(lambda: defaultdict(list))
    for row in table.rows:
        x = row.quantity("x", "length")
        for column in ("case", "x"):
            if row.is_blank(column):
                row.fault(column, "is empty; every row needs it")
        for effect, (column, quantity) in _EFFECTS.items():
            if (values := _values(row, column, quantity)) and x is not None:
                cases[row.text("case")][effect].append((x, max(values), min(values)))
    table.raise_faults()
    return cases


def _values(row: Row, column: str, quantity: str) -> list[float]:
    values = [row.quantity(name, quantity) for name in (column, f"{column} max", f"{column} min")]
    found = [value for value in values if value is not None]
    if quantity == "ratio" and found and not 0.25 <= found[0] <= 1:
        row.fault(column, "must lie between 0.25 and 1: it is the reduced shear over the whole shear")
    return found


def _demands(
    keys: DemandKeys, cases: Mapping[str, Mapping[str, Points]], member: Member, faults: Faults
) -> Demands | None:
    by_name = {name.casefold(): effects for name, effects in cases.items()}
    tables = {}
    for role in ("permanent", "variable", "uls"):
        name, key = getattr(keys, role), f"demands.{role}"
        effects = by_name.get(name.strip().casefold())
        if effects is None:
            if role != "uls" or role in keys.model_fields_set:
                why = (
                    ""
                    if role == "uls"
                    else " Factored forces alone give neither the strain at bonding nor the service stresses."
                )
                faults.add(
                    key,
                    f"the table has no case '{name}'; it has {', '.join(map(repr, cases)) or 'none'}.{why}",
                )
            continue
        curves = {effect: _curve(points, effect, member, key, faults) for effect, points in effects.items()}
        for effect in ("moment", "shear"):
            if effect not in curves:
                faults.add(key, f"case '{name}' has no {effect}; give it, even where it is zero")
        tables[role] = ForceTable(**curves)
    used = {getattr(keys, role).strip().casefold() for role in tables}
    if unused := [name for name in cases if name.casefold() not in used]:
        faults.warnings.append(f"These cases of the force table are not used: {', '.join(unused)}.")
    axial = any(any(table.axial.upper + table.axial.lower) for table in tables.values() if table.axial)
    if axial and "uls" in tables and tables["uls"].axial is None:
        faults.add("demands.uls", "has no axial force although another case has one; give it")
    if "permanent" in tables and "variable" in tables:
        return Demands(tables["permanent"], tables["variable"], tables.get("uls"))
    return None


def _curve(points: Points, effect: str, member: Member, key: str, faults: Faults) -> Curve:
    """Rows at one position are the two sides of a step, in order."""
    if points[0][0] > points[-1][0]:
        points = points[::-1]
    x, upper, lower = np.array(sorted(points, key=lambda point: point[0])).T
    _, repeats = np.unique(x, return_counts=True)
    if repeats.max() > 2 or (repeats.min() > 1 and len(repeats) > 1 and effect != "shear_reduction"):
        faults.add(
            key,
            f"the {effect} is given more than once at a position; for an envelope use columns such as M_max and M_min",
        )
    _coverage(x, effect, member, key, faults)
    return Curve(tuple(x.tolist()), tuple(upper.tolist()), tuple(lower.tolist()))


def _coverage(x: np.ndarray, effect: str, member: Member, key: str, faults: Faults) -> None:
    widths = member.support_widths or (0.0,) * len(member.nodes)
    start, end = widths[0] / 2, member.length - widths[-1] / 2
    found = f"the {effect} is given from {x[0] / 1e3:g} to {x[-1] / 1e3:g} m"
    if x[0] > start + 1.0 or x[-1] < end - 1.0:
        faults.add(
            key,
            f"{found}, but must cover {start / 1e3:g} to {end / 1e3:g} m; add rows, or give member.support_widths",
        )
    elif x[0] < -1.0 or x[-1] > member.length + 1.0:
        faults.add(
            key, f"{found}, but the member runs from 0 to {member.length / 1e3:g} m; check member.spans"
        )
    elif effect == "moment":
        for left, right in pairwise(member.nodes):
            gap = np.diff(np.clip(x, left, right)).max() / (right - left)
            if gap > 0.25 + 1e-6:
                faults.add(
                    key,
                    "the moment's rows lie over a quarter of a span apart and may miss its peak; add rows",
                )
            elif gap > 0.1 + 1e-6:
                faults.warnings.append(
                    "The force table has fewer than ten steps in a span, so it may miss a peak between its rows."
                )
