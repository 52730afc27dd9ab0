"""A column or pier as it stands, and what acts on it. Positions run from its foot.

Depths run from the front face, which a positive moment compresses.
"""

from dataclasses import dataclass
from math import pi, sqrt

from optimizer.model.design import Part, strips_over
from optimizer.model.loads import Demands, Load
from optimizer.model.market.product import Product
from optimizer.model.member import Member, Section

Places = tuple[tuple[float, float], ...]
"""The centres of like bars: across from the middle of the section, and the depth."""
MOST_ROUNDED_OFF = 0.03
"""Our limit on the share of a rectangle that its rounded corners take, as the codes count the whole of it."""


@dataclass(frozen=True, kw_only=True)
class Column(Member):
    """Its one span is its clear height. A round section has its diameter as both width and height.

    `places` has an entry for each group of bars. The effective lengths are in the plane of bending and square to it.
    """

    places: tuple[Places, ...]
    effective_length: float
    sideways_length: float
    braced: bool = True
    spiral: bool = False
    corner_radius: float | None = None
    """Where the scenario states it, and the search may not choose."""

    @property
    def is_round(self) -> bool:
        return self.section.shape == "circle"

    @property
    def greatest_radius(self) -> float:
        """To which the corners may be rounded."""
        if self.is_round:
            return 0.0
        return self.corner_radius or min(self.section.cover or 0.0, self.harmless_radius)

    @property
    def harmless_radius(self) -> float:
        """Up to which rounding a rectangle takes little of its area, and leaves concrete over the corner bars."""
        width, height = self.section.width, self.section.height
        edge = min(min(width / 2 - abs(x), y, height - y) for group in self.places for x, y in group)
        return min(sqrt(MOST_ROUNDED_OFF * width * height / (4 - pi)), 2 * edge)

    def jacket(self, product: Product, layers: int, radius: float, width: float | None = None) -> Part:
        """Hoops that touch each other over the clear height; by default as wide as the roll."""
        width = width or product.width
        hoops = int(strips_over(self.length, width))
        return Part(
            *("confinement", product, "full-wrap", 0.0, self.length, width, hoops, layers),
            angle=90.0,
            corner_radius=radius,
        )


@dataclass(frozen=True)
class ColumnLoad(Load):
    """Forces that act together. End moments of opposite sign bend the column in double curvature.

    `sideways` is the size of the moment about the other axis. `bulge` is the most by which a load between the
    ends takes the moment off the straight line that joins them. `axial` has the greatest compression, of which
    so much is `gained` on the way down from the head.
    """

    name: str = ""
    top: float = 0.0
    bottom: float = 0.0
    shear: float = 0.0
    sideways: float = 0.0
    bulge: float = 0.0
    gained: float = 0.0


@dataclass(frozen=True)
class ColumnDemands(Demands):
    """The `factored` combinations of an analysis program. Its unfactored cases are the scenario's loads."""

    factored: tuple[ColumnLoad, ...] = ()


def as_column(member: Member) -> Column:
    assert isinstance(member, Column)
    return member


def perimeter(section: Section, corner_radius: float) -> float:
    if section.shape == "circle":
        return pi * section.width
    return 2 * (section.width + section.height) - (8 - 2 * pi) * corner_radius
