"""A column's forces from the tables of ETABS and SAP2000. Each case keeps its own force, moments and shear."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import product
from pathlib import Path

import numpy as np

from optimizer.inputs.faults import Faults
from optimizer.inputs.forces.demands import read_roles
from optimizer.inputs.forces.exports.elements import Element
from optimizer.inputs.forces.exports.envelopes import AXIAL, MOMENT, SHEAR, X
from optimizer.inputs.forces.exports.files import open_export
from optimizer.inputs.forces.exports.programs import EFFECTS, ETABS, SAP2000
from optimizer.inputs.forces.stated_units import by_quantity
from optimizer.inputs.schema.demands import DemandKeys
from optimizer.messages import say
from optimizer.model.arrays import Array
from optimizer.model.column import ColumnDemands, ColumnLoad
from optimizer.model.loads import ForceTable, LoadKind
from optimizer.model.member import Member

_SIDEWAYS = 1 + list(EFFECTS).index("sideways")
_STRAIGHT = 0.01
"""Of its peak: moments that keep this close to a straight line differ from it by round-off."""
_UNFACTORED: tuple[LoadKind, ...] = ("permanent", "variable")


def read_column_table(
    keys: DemandKeys, column: Member, folder: Path, faults: Faults
) -> tuple[tuple[ColumnLoad, ...], ColumnDemands]:
    """The unfactored cases, and the factored ones. A ValueError refuses the table."""
    export = open_export([folder / name for name in keys.file], keys.program) if keys.file else None
    if export is None or export.program not in (ETABS, SAP2000):
        raise ValueError(say("column-table-program"))
    element = Element(export, export.find(keys.member), by_quantity(keys.units))
    if not element.has_axial:
        raise ValueError(say("column-table-no-axial"))
    roles = read_roles(keys, element.case_names, faults, export.unread)
    lines = {name: element.lines(name, keys.flip) for names in roles.values() for name in names}
    for name, steps in lines.items():
        # The stations stop at the beams or run on to the joints, so they need not match the clear height.
        if not 0.9 <= (length := min(np.ptp(line[:, X]) for line in steps.values())) / column.length <= 1.5:
            raise ValueError(say("column-table-other-length", case=name, length=length, height=column.length))
    loads = []
    for kind in _UNFACTORED:
        for name in roles[kind]:
            if "" not in lines[name]:
                raise ValueError(say("column-table-envelope", case=name))
            if name in element.combinations:
                faults.warn(say("column-table-combination", case=name))
            loads.append(_single(kind, name, lines[name][""]))
    factored = tuple(load for name in roles.get("uls", ()) for load in _factored(name, lines[name]))
    named = "; ".join(f"{role}: {', '.join(names)}" for role, names in roles.items())
    origin = f"{element.name} in the {export.program.title} export {export.name} ({named})"
    return tuple(loads), ColumnDemands(
        ForceTable(), ForceTable(), ForceTable() if factored else None, origin, factored=factored
    )


def _single(kind: LoadKind, name: str, line: Array) -> ColumnLoad:
    """With the greatest compression, the first station as the foot, and the size of the shear."""
    bottom, top = line[[0, -1], MOMENT].tolist()
    straight = np.interp(line[:, X], line[[0, -1], X], [bottom, top])
    bulge = float(abs(line[:, MOMENT] - straight).max())
    shear, sideways = abs(line[:, [SHEAR, _SIDEWAYS]]).max(axis=0).tolist()
    return ColumnLoad(
        kind,
        axial=float(line[:, AXIAL].min()),
        name=name,
        top=top,
        bottom=bottom,
        shear=shear,
        sideways=sideways,
        bulge=bulge * (bulge > _STRAIGHT * abs(line[:, MOMENT]).max()),
        gained=float(np.ptp(line[:, AXIAL])),
    )


def _factored(name: str, steps: Mapping[str, Array]) -> Iterator[ColumnLoad]:
    """With its least and its greatest force. Nothing says which bounds of an envelope act together, so all do."""
    singles = [_single("variable", name, line) for line in steps.values()]
    forces = np.concatenate([line[:, AXIAL] for line in steps.values()]).tolist()
    tops, bottoms = [load.top for load in singles], [load.bottom for load in singles]
    # The bounds of straight lines sag towards each other, which is no load between the ends.
    peak = max(abs(line[:, MOMENT]).max() for line in steps.values())
    excess = float(peak - max(map(abs, tops + bottoms)))
    bulge = singles[0].bulge if len(singles) == 1 else excess * (excess > _STRAIGHT * peak)
    shear, sideways = max(load.shear for load in singles), max(load.sideways for load in singles)
    worst = replace(singles[0], shear=shear, sideways=sideways, bulge=bulge)
    for axial, top, bottom in product(*(sorted({min(v), max(v)}) for v in (forces, tops, bottoms))):
        yield replace(worst, axial=axial, top=top, bottom=bottom)
