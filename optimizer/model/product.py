"""A manufacturer's product and its price."""

from dataclasses import dataclass
from typing import Literal

Technique = Literal["laminate", "sheet", "nsm", "rebar"]
Fibre = Literal["carbon", "glass", "aramid", "basalt"]
Basis = Literal["dry fibre", "cured composite", "unstated"]
ValueType = Literal["guaranteed", "characteristic", "mean", "unstated"]

MEAN_TO_GUARANTEED = 0.85
"""Assumed share of a mean strength or strain that a design code may rely on."""


@dataclass(frozen=True)
class Price:
    """Material alone, for one metre of the product at its full width."""

    per_metre: float
    currency: str
    assumed: bool = False
    date: str = ""
    source: str = ""


@dataclass(frozen=True)
class Product:
    """One row of a catalog.

    A round bar has its diameter as both width and thickness. An NSM strip stands on edge, so its width
    goes into the groove. A sheet's width is that of the roll, or 0 where the data sheet gives none.
    """

    manufacturer: str
    name: str
    technique: Technique
    fibre: Fibre
    width: float
    thickness: float
    area: float
    modulus: float
    strength: float
    rupture_strain: float
    is_round: bool = False
    basis: Basis = "unstated"
    value_type: ValueType = "guaranteed"
    confirmed: bool = True
    prestressable: bool = False
    roll_length: float | None = None
    source: str = ""
    note: str = ""
    price: Price | None = None

    @property
    def guaranteed_share(self) -> float:
        """The factor that turns the stated strength and rupture strain into guaranteed ones."""
        return MEAN_TO_GUARANTEED if self.value_type in ("mean", "unstated") else 1.0
