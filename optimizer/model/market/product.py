"""A manufacturer's product and its price."""

from dataclasses import dataclass, field
from typing import Literal

from optimizer.model.arrays import Array

Technique = Literal["laminate", "sheet", "nsm", "rebar"]
Fibre = Literal["carbon", "glass", "aramid", "basalt"]
Basis = Literal["dry fibre", "cured composite", "unstated"]
ValueType = Literal["guaranteed", "characteristic", "mean", "unstated"]

MEAN_TO_GUARANTEED = 0.85
"""Assumed share of a mean strength or strain that a design code may rely on."""

_DENSITIES = {"carbon": (1.8, 1.6), "glass": (2.6, 2.0), "aramid": (1.45, 1.35), "basalt": (2.7, 2.0)}
"""Assumed, in kg/l: of the bare fibre, and of the cured composite."""


@dataclass(frozen=True)
class Price:
    """Material alone, for one metre of the product at its full width.

    It was given per `unit`, of which a metre holds `units`. `pack` is the roll or piece that it is sold in and
    `minimum` the least order, in metres. Each of `breaks` is a length in metres and the price per metre for an
    order of that much or more. `supplier` is set where the price is from a quote. `origin` is its file and row.
    """

    per_metre: float
    currency: str
    assumed: bool = False
    date: str = ""
    source: str = ""
    unit: str = "m"
    units: float = 1.0
    pack: float | None = None
    minimum: float = 0.0
    breaks: tuple[tuple[float, float], ...] = ()
    supplier: str = ""
    origin: str = field(default="", compare=False)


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

    @property
    def supplier(self) -> str:
        """Who quoted it, else who makes it."""
        return (self.price and self.price.supplier) or self.manufacturer

    @property
    def is_dry(self) -> bool:
        """Whether its thickness is that of the bare fibre. With no stated basis, a thin one is taken to be."""
        return self.basis == "dry fibre" or (self.basis == "unstated" and self.thickness < 0.5)

    @property
    def density(self) -> float:
        """Assumed, in kg/l, on the basis of its thickness."""
        return _DENSITIES[self.fibre][not self.is_dry]


class ProductColumns:
    """Stands in for the `Product` of layouts that are of several products: each figure has a row for each layout.

    The products are `like` one another in all that is no figure. They have no name and no price.
    """

    FIGURES = (
        "width",
        "thickness",
        "area",
        "modulus",
        "strength",
        "rupture_strain",
        "guaranteed_share",
        "is_dry",
    )

    def __init__(self, like: "Product | ProductColumns", figures: Array) -> None:
        self.technique: Technique = like.technique
        self.fibre: Fibre = like.fibre
        self.is_round: bool = like.is_round
        self._figures = figures
        vars(self).update(zip(self.FIGURES, figures, strict=True))

    def __getitem__(self, rows: Array | list[int]) -> "ProductColumns":
        return ProductColumns(self, self._figures[:, rows])
