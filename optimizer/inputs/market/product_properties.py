"""A catalog row's sizes and material figures, refused where no real FRP has them."""

import math
from typing import NamedTuple

from optimizer.inputs import units
from optimizer.inputs.files.tables import Row
from optimizer.inputs.ranges import Range
from optimizer.messages import Message, Text, say
from optimizer.model.market.product import Basis, Fibre, Technique

STRAIN_EXCESS = 1.05
"""FRP is linear up to rupture, so a strain further above strength/modulus than this is not relied on."""


class Sizes(NamedTuple):
    width: float
    thickness: float
    area: float
    is_round: bool


class Material(NamedTuple):
    modulus: float
    strength: float
    rupture_strain: float
    note: Text


# The bounds lie well outside the products on the market, but inside a slip of unit or decimal mark.
_MODULUS = {
    "carbon": Range("stress", 20, 1000, "GPa"),
    "glass": Range("stress", 3, 110, "GPa"),
    "aramid": Range("stress", 10, 200, "GPa"),
    "basalt": Range("stress", 5, 130, "GPa"),
}
_STRENGTH = Range("stress", 50, 7500, "MPa")
_STRAIN = Range("ratio", 0.2, 6, "%")
_WIDTH = {
    "laminate": Range("length", 10, 1500, "mm"),
    "sheet": Range("length", 20, 3000, "mm"),
    "nsm": Range("length", 3, 60, "mm"),
    "rebar": Range("length", 3, 60, "mm"),
}
_THICKNESS = {
    "laminate": Range("length", 0.5, 8, "mm"),
    "sheet": Range("length", 0.03, 4, "mm"),
    "nsm": Range("length", 0.5, 25, "mm"),
    "rebar": Range("length", 0.5, 60, "mm"),
}
_DRY_THICKNESS = Range("length", 0.03, 1, "mm")
_DIAMETER = Range("length", 2, 60, "mm")
_AREA = Range("area", 1, 15_000, "mm2")
_ROLL_LENGTH = Range("length", 1, 5000, "m")


def read_sizes(row: Row, technique: Technique, basis: Basis) -> Sizes | None:
    """None after a fault."""
    if row.is_given("diameter") or (technique == "rebar" and not row.is_given("width")):
        return _round_sizes(row, technique)
    is_dry_sheet = technique == "sheet" and basis == "dry fibre"
    subject = say("catalog-dry-fibre") if is_dry_sheet else f"kind '{technique}'"
    thickness = _figure(row, "thickness", _DRY_THICKNESS if is_dry_sheet else _THICKNESS[technique], subject)
    if technique == "sheet" and not row.is_given("width"):
        return Sizes(0.0, thickness, 0.0, False) if thickness else None
    width = _figure(row, "width", _WIDTH[technique], f"kind '{technique}'")
    if not (width and thickness):
        return None
    if thickness > width:
        row.fault("thickness", say("catalog-thicker-than-wide", thickness=thickness, width=width))
        return None
    area = _area(row, width * thickness, 0.03, say("catalog-strip-size", width=width, thickness=thickness))
    # Bonded products are checked by width and thickness, so a rounded area must not differ from them.
    return Sizes(width, thickness, area if technique in ("nsm", "rebar") else width * thickness, False)


def _round_sizes(row: Row, technique: Technique) -> Sizes | None:
    if technique in ("laminate", "sheet"):
        row.fault("diameter", say("catalog-has-no-diameter", technique=technique))
        return None
    if not (diameter := _figure(row, "diameter", _DIAMETER, "a bar")):
        return None
    for column in ("width", "thickness"):
        size = row.optional(column, "length")
        if size and not math.isclose(size, diameter):
            row.fault(column, say("catalog-size-beside-diameter"))
    # A bar's diameter is often a rounded label, or includes its coating.
    area = _area(row, math.pi * diameter**2 / 4, 0.3, say("catalog-bar-size", diameter=diameter))
    return Sizes(diameter, diameter, area, True)


def _area(row: Row, computed: float, tolerance: float, shape: Message) -> float:
    stated = _figure(row, "area", _AREA, "one piece") if row.is_given("area") else None
    if stated and abs(stated / computed - 1) > tolerance:
        row.fault("area", say("catalog-area-contradicts", stated=stated, shape=shape, computed=computed))
    return stated or computed


def read_material(row: Row, fibre: Fibre) -> Material | None:
    """None after a fault."""
    modulus = _figure(row, "modulus", _MODULUS[fibre], f"{fibre} FRP")
    strength = _figure(row, "strength", _STRENGTH, "FRP")
    is_stated = row.is_given("rupture strain")
    strain = _figure(row, "rupture strain", _STRAIN, "FRP") if is_stated else None
    if not (modulus and strength) or (is_stated and not strain):
        return None

    linear = strength / modulus
    quotient = say("catalog-linear-strain", strength=strength, modulus=modulus, strain=linear)
    if strain is None:
        if not _STRAIN.holds(100 * linear):
            row.fault("strength", say("catalog-strain-implausible", quotient=quotient))
            return None
        return Material(modulus, strength, linear, say("catalog-strain-derived"))
    if not 0.5 <= strain / linear <= 2:
        row.fault("rupture strain", say("catalog-strain-contradicts", strain=strain, quotient=quotient))
        return None
    if strain > STRAIN_EXCESS * linear:
        return Material(modulus, strength, linear, say("catalog-strain-lowered", stated=strain, used=linear))
    return Material(modulus, strength, strain, "")


def read_roll_length(row: Row) -> float | None:
    return _figure(row, "roll length", _ROLL_LENGTH, "a roll") if row.is_given("roll length") else None


def _figure(row: Row, column: str, limits: Range, subject: Text) -> float | None:
    """A figure that must be there and lie within its bounds. None after a fault."""
    if not row.is_given(column):
        if column in row.table.headings:
            row.fault(column, say("catalog-figure-blank", column=column))
        else:
            row.table.fault(column, say("catalog-figure-missing", column=column, unit=limits.unit))
        return None
    if (value := row.quantity(column, limits.quantity)) is None:
        return None
    shown = value / limits.size
    if limits.holds(shown):
        return value

    slips = (
        (100, 0.01, 1e-3, 10, 0.1) if limits.quantity == "ratio" else (1e3, 1e-3, 0.1, 10, 0.01, 100, 1e-6)
    )
    likely = next((limits.shown(shown * slip) for slip in slips if limits.holds(shown * slip)), None)
    written = row.text(column)
    if not units.split_amount(written)[2]:
        written = f"{written} {row.table.unit(column)}".strip()
    remedy = say("catalog-figure-meant", likely=likely) if likely else say("catalog-figure-check")
    row.fault(column, say("catalog-implausible", written=written, of=subject, remedy=remedy, **limits.bounds))
    return None
