"""The plain numbers that the checker takes: a member, the products, and the parts of results.json."""

import csv
from dataclasses import dataclass
from itertools import accumulate
from pathlib import Path

ACI, FIB = "aci-440.2r-17", "fib-90"
SOFFIT, TOP = "soffit", "top"
STEEL_MODULUS, TENDON_MODULUS = 200_000.0, 195_000.0
CATALOG = Path(__file__).parents[1] / "search" / "suppliers.csv"
ANCHORAGES = Path(__file__).parents[2] / "catalogs" / "anchorages" / "default.csv"


@dataclass(frozen=True)
class Bars:
    area: float
    depth: float
    strength: float
    diameter: float = 20.0


@dataclass(frozen=True)
class Stirrups:
    area: float
    spacing: float
    strength: float


@dataclass(frozen=True)
class Tendon:
    area: float
    depth: float
    prestress: float  # after all losses
    transfer: float = 0.0
    strength: float = 1860.0
    proof: float = 1670.0


@dataclass(frozen=True)
class Member:
    code: str
    spans: tuple
    width: float
    height: float
    concrete: float
    bars: tuple = ()
    stirrups: Stirrups | None = None
    tendon: Tendon | None = None
    flange: tuple = (0.0, 0.0)  # its width and thickness
    slab: bool = False
    cover: float = 35.0
    fixed: bool = False  # both ends
    monolithic: bool = False
    support: float = 0.0  # the width of each
    exposure: str = "interior"
    dead: float = 0.0
    live: float = 0.0
    points: tuple = ()  # live loads: the force and its position
    bonding: float = 1.0  # the share of the dead load that acts while the FRP is bonded

    @property
    def supports(self):
        return (0.0, *accumulate(self.spans))

    @property
    def length(self):
        return sum(self.spans)

    def span_at(self, x):
        return sum(x > support for support in self.supports[1:-1])

    def restrained(self, support):
        """Whether the support of this number takes a moment."""
        return self.fixed or 0 < support < len(self.spans)


@dataclass(frozen=True)
class Product:
    kind: str
    fibre: str
    thickness: float
    modulus: float
    strength: float
    rupture: float


@dataclass(frozen=True)
class Anchorage:
    hold: str
    force: float | None
    length: float


@dataclass(frozen=True)
class Part:
    role: str
    product: Product
    face: str
    start: float
    end: float
    width: float
    count: int = 1
    layers: int = 1
    gap: float = 0.0
    spacing: float = 0.0
    angle: float = 90.0
    stagger: float = 0.0
    depth: float | None = None
    prestrain: float = 0.0
    tensioning: str | None = None
    system: Anchorage | None = None
    held: tuple = ("bond", "bond")


def _rows(path):
    with path.open(encoding="utf-8-sig") as file:
        return list(csv.DictReader(file))


def products():
    return {
        row["product"]: Product(
            row["kind"],
            row["fibre"],
            float(row["thickness [mm]"]),
            float(row["modulus [GPa]"]) * 1e3,
            float(row["strength [MPa]"]),
            float(row["rupture strain [%]"]) / 100,
        )
        for row in _rows(CATALOG)
    }


def anchorages():
    return {
        row["name"]: Anchorage(
            row["hold"],
            float(row["force limit [kN]"]) * 1e3 if row["force limit [kN]"] else None,
            float(row["length [mm]"]),
        )
        for row in _rows(ANCHORAGES)
    }


def parts(rows):
    """The parts of a design as results.json gives them."""
    catalog, systems = products(), anchorages()
    return [
        Part(
            role=row["role"],
            product=catalog[row["product"]],
            face=row["face"],
            start=row["start_mm"],
            end=row["end_mm"],
            width=row["width_mm"],
            count=row["count"] or 1,
            layers=row["layers"],
            gap=row["gap_mm"] or 0.0,
            spacing=row["spacing_mm"] or 0.0,
            angle=row["angle_deg"] or 90.0,
            stagger=row["stagger_mm"] or 0.0,
            depth=row["depth_mm"],
            prestrain=row["prestrain"] or 0.0,
            tensioning=row["tensioning"],
            system=systems[row["anchor_system"] or "bond"] if row["prestrain"] else None,
            held=(row["anchorage_start"], row["anchorage_end"]),
        )
        for row in rows
    ]
