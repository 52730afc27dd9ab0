"""A catalog row's sizes and material figures, refused where no real FRP has them."""

import math
from typing import NamedTuple

from optimizer.inputs import units
from optimizer.inputs.files.columns import is_given
from optimizer.inputs.files.tables import Row
from optimizer.model.product import Basis, Fibre, Technique

STRAIN_EXCESS = 1.05
"""FRP is linear up to rupture, so a strain further above strength/modulus than this is not relied on."""


class Range(NamedTuple):
    """Bounds well outside the products on the market, but inside a slip of unit or decimal mark."""

    low: float
    high: float
    unit: str
    quantity: str


class Sizes(NamedTuple):
    width: float
    thickness: float
    area: float
    is_round: bool


class Material(NamedTuple):
    modulus: float
    strength: float
    rupture_strain: float
    note: str


_MODULUS = {
    "carbon": Range(20, 1000, "GPa", "stress"),
    "glass": Range(3, 110, "GPa", "stress"),
    "aramid": Range(10, 200, "GPa", "stress"),
    "basalt": Range(5, 130, "GPa", "stress"),
}
_STRENGTH = Range(50, 7500, "MPa", "stress")
_STRAIN = Range(0.2, 6, "%", "ratio")
_WIDTH = {
    "laminate": Range(10, 1500, "mm", "length"),
    "sheet": Range(20, 3000, "mm", "length"),
    "nsm": Range(3, 60, "mm", "length"),
    "rebar": Range(3, 60, "mm", "length"),
}
_THICKNESS = {
    "laminate": Range(0.5, 8, "mm", "length"),
    "sheet": Range(0.03, 4, "mm", "length"),
    "nsm": Range(0.5, 25, "mm", "length"),
    "rebar": Range(0.5, 60, "mm", "length"),
}
_DRY_THICKNESS = Range(0.03, 1, "mm", "length")
_DIAMETER = Range(2, 60, "mm", "length")
_AREA = Range(1, 15_000, "mm2", "area")
_ROLL_LENGTH = Range(1, 5000, "m", "length")


def read_sizes(row: Row, technique: Technique, basis: Basis) -> Sizes | None:
    """None after a fault."""
    if is_given(row, "diameter") or (technique == "rebar" and not is_given(row, "width")):
        return _round_sizes(row, technique)
    is_dry_sheet = technique == "sheet" and basis == "dry fibre"
    subject = "a sheet's dry fibre" if is_dry_sheet else f"kind '{technique}'"
    thickness = _figure(row, "thickness", _DRY_THICKNESS if is_dry_sheet else _THICKNESS[technique], subject)
    if technique == "sheet" and not is_given(row, "width"):
        return Sizes(0.0, thickness, 0.0, False) if thickness else None
    width = _figure(row, "width", _WIDTH[technique], f"kind '{technique}'")
    if not (width and thickness):
        return None
    if thickness > width:
        row.fault(
            "thickness", f"{thickness:g} mm exceeds the width of {width:g} mm; the width is the longer side"
        )
        return None
    area = _area(row, width * thickness, 0.03, f"{width:g} x {thickness:g} mm")
    # Bonded products are checked by width and thickness, so a rounded area must not differ from them.
    return Sizes(width, thickness, area if technique in ("nsm", "rebar") else width * thickness, False)


def _round_sizes(row: Row, technique: Technique) -> Sizes | None:
    if technique in ("laminate", "sheet"):
        row.fault("diameter", f"a {technique} has no diameter; clear it, or make the kind nsm or rebar")
        return None
    if not (diameter := _figure(row, "diameter", _DIAMETER, "a bar")):
        return None
    for column in ("width", "thickness"):
        size = row.quantity(column, "length") if is_given(row, column) else None
        if size and not math.isclose(size, diameter):
            row.fault(column, "is given beside a diameter; give either a diameter, or width and thickness")
    # A bar's diameter is often a rounded label, or includes its coating.
    area = _area(row, math.pi * diameter**2 / 4, 0.3, f"a diameter of {diameter:g} mm")
    return Sizes(diameter, diameter, area, True)


def _area(row: Row, computed: float, tolerance: float, shape: str) -> float:
    stated = _figure(row, "area", _AREA, "one piece") if is_given(row, "area") else None
    if stated and abs(stated / computed - 1) > tolerance:
        row.fault(
            "area",
            f"{stated:g} mm2 contradicts {shape}, which makes {computed:.4g} mm2; "
            "correct the one that is wrong, or leave the area blank",
        )
    return stated or computed


def read_material(row: Row, fibre: Fibre) -> Material | None:
    """None after a fault."""
    modulus = _figure(row, "modulus", _MODULUS[fibre], f"{fibre} FRP")
    strength = _figure(row, "strength", _STRENGTH, "FRP")
    is_stated = is_given(row, "rupture strain")
    strain = _figure(row, "rupture strain", _STRAIN, "FRP") if is_stated else None
    if not (modulus and strength) or (is_stated and not strain):
        return None

    linear = strength / modulus
    quotient = f"strength/modulus = {strength:g} MPa / {modulus / 1e3:g} GPa = {100 * linear:.3g} %"
    remedy = "check all three against the data sheet, and that all are for dry fibre or all for cured FRP"
    if strain is None:
        if not _STRAIN.low <= 100 * linear <= _STRAIN.high:
            row.fault("strength", f"{quotient} is no plausible rupture strain; check both, and their units")
            return None
        return Material(modulus, strength, linear, "No rupture strain is stated: strength/modulus is used.")
    if not 0.5 <= strain / linear <= 2:
        row.fault("rupture strain", f"{100 * strain:g} % contradicts {quotient}; {remedy}")
        return None
    if strain > STRAIN_EXCESS * linear:
        note = (
            f"The stated rupture strain of {100 * strain:g} % exceeds strength/modulus, "
            f"so {100 * linear:.3g} % is used."
        )
        return Material(modulus, strength, linear, note)
    return Material(modulus, strength, strain, "")


def read_roll_length(row: Row) -> float | None:
    return _figure(row, "roll length", _ROLL_LENGTH, "a roll") if is_given(row, "roll length") else None


def _figure(row: Row, column: str, bounds: Range, subject: str) -> float | None:
    """A figure that must be there and lie within its bounds. None after a fault."""
    if not is_given(row, column):
        if column in row.table.headings:
            row.fault(column, f"has no value; give the {column} from the data sheet")
        else:
            row.table.fault(column, f"is missing; add it to the header, as in '{column} [{bounds.unit}]'")
        return None
    if (value := row.quantity(column, bounds.quantity)) is None:
        return None
    shown = value / units.factor(bounds.unit, bounds.quantity)
    if bounds.low <= round(shown, 9) <= bounds.high:
        return value

    slips = (
        (100, 0.01, 1e-3, 10, 0.1) if bounds.quantity == "ratio" else (1e3, 1e-3, 0.1, 10, 0.01, 100, 1e-6)
    )
    likely = next((shown * slip for slip in slips if bounds.low <= shown * slip <= bounds.high), None)
    written = row.text(column)
    if not units.split_amount(written)[2]:
        written = f"{written} {row.table.unit(column)}".strip()
    question = f"did you mean {likely:g} {bounds.unit}? Check" if likely else "check"
    row.fault(
        column,
        f"{written} is not plausible for {subject} ({bounds.low:g} to {bounds.high:g} {bounds.unit}); "
        f"{question} the figure, its decimal mark and the unit in the header",
    )
    return None
