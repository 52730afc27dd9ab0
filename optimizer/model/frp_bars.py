"""FRP bars and tendons that are cast into a new member."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from optimizer.model.arrays import Array
from optimizer.model.design import Face, Layouts, Part
from optimizer.model.market.product import Product
from optimizer.model.member import Member

LEAST_GAP = 20.0
"""Between bars and between layers, in mm, unless the bars are thicker."""


def layer_pitch(product: Product) -> float:
    """From the centre of one layer to that of the next."""
    return product.width + max(LEAST_GAP, product.width)


@dataclass(frozen=True, eq=False)
class Bars(Layouts):
    """`layers` of `count` bars near one face, along the whole member.

    `inset` runs from that face to the centre of the outer layer. `prestrain` is the strain on the casting bed:
    above zero in every row, or in none.
    """

    inset: Array = field(kw_only=True)
    prestrain: Array = field(kw_only=True)

    @classmethod
    def of(cls, part: Part, member: Member) -> "Bars":
        assert part.depth is not None
        inset = part.depth if part.face == "top" else member.section.height - part.depth
        return cls.columns(
            part.product, part.face, [(part.count, part.layers, part.gap, inset, part.prestrain)]
        )

    @classmethod
    def columns(cls, product: Product, face: Face, rows: Sequence[Sequence[float]] | Array) -> "Bars":
        """Each row holds count, layers, gap, inset and prestrain."""
        count, layers, gap, inset, prestrain = np.array(rows, dtype=float).reshape(-1, 5).T[:, :, None]
        width, angle = np.full_like(count, product.width), np.zeros_like(count)
        return cls(product, face, count, layers, width, gap, angle, inset=inset, prestrain=prestrain)

    def take(self, rows: Array | list[int]) -> "Bars":
        sizes = np.hstack([self.count, self.layers, self.gap, self.inset, self.prestrain])
        return self.columns(self.product, self.face, sizes[rows])

    def part(self, row: int, member: Member) -> Part:
        inset = self.inset[row].item()
        return Part(
            "flexure",
            self.product,
            self.face,
            0.0,
            member.length,
            self.product.width,
            count=int(self.count[row].item()),
            layers=int(self.layers[row].item()),
            gap=self.gap[row].item(),
            depth=inset if self.face == "top" else member.section.height - inset,
            prestrain=self.prestrain[row].item(),
        )

    @property
    def are_tendons(self) -> bool:
        return bool(self.prestrain.any())

    @property
    def area(self) -> Array:
        return self.count * self.layers * self.product.area

    @property
    def innermost(self) -> Array:
        """From the face to the centre of the inner layer."""
        return self.inset + (self.layers - 1) * layer_pitch(self.product)

    @property
    def centre(self) -> Array:
        """From the face to the centre of all layers."""
        return (self.inset + self.innermost) / 2
