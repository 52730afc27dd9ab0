"""The keys of a scenario's [[tendons]] and [bonding], and the values that belong to prestress."""

from typing import Annotated, Literal

from pydantic import BeforeValidator

from optimizer.inputs import units
from optimizer.inputs.schema import value_types as v
from optimizer.inputs.schema.base import Keys

Measure = tuple[Literal["share", "force", "line load"], float]
"""A value that may be given as a share or in units of its own."""


def _share_or(quantity: Literal["force", "line load"], most_share: float, most: float) -> BeforeValidator:
    def read(value: object) -> Measure:
        unit = units.usual_unit(quantity)
        if isinstance(value, str) and "%" in value:
            return "share", v.bounded(value, "ratio", 0, most_share, "%")
        try:
            return quantity, v.bounded(value, quantity, 0, most, unit)
        except ValueError as error:
            raise ValueError(f"{error}; or give a share in %") from error

    return BeforeValidator(read)


def _cracking(value: object) -> float | str:
    if (word := str(value).strip().lower()) in ("uncracked", "decompression"):
        return word
    try:
        return v.bounded(value, "length", 0.05, 1, "mm")
    except ValueError as error:
        raise ValueError(f'{error}; or write "uncracked" or "decompression"') from error


Cracking = Annotated[float | str, BeforeValidator(_cracking)]
Ductility = Annotated[float, v.between("ratio", 1, 10)]
Prestrain = Annotated[float, v.between("ratio", 0, 1.5, "%")]
Prestress = Annotated[Measure, _share_or("force", 100, 2000)]
Level = Annotated[float, v.between("ratio", 0, 65, "%")]
Shrinkage = Annotated[float, v.between("ratio", 0, 0.15, "%")]
_TendonStress = Annotated[float, v.between("stress", 300, 2200, "MPa")]
_LoadAtBonding = Annotated[Measure, _share_or("line load", 300, 5000)]


class TendonKeys(Keys):
    area: v.BarArea
    depth: v.Depth
    strength: _TendonStress
    proof_stress: _TendonStress
    modulus: v.SteelModulus = 195_000.0
    rupture_strain: Annotated[float, v.between("ratio", 1.5, 7, "%")] = 0.035
    effective_prestress: _TendonStress | None = None
    initial_prestress: _TendonStress | None = None
    relaxation: Annotated[float, v.between("ratio", 0, 25, "%")] | None = None
    diameter: v.Diameter | None = None
    transfer_length: v.Size | None = None
    development_length: v.Size | None = None


class BondingKeys(Keys):
    load: _LoadAtBonding = ("share", 1.0)
    propped_load: _LoadAtBonding | None = None
