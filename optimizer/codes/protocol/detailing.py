"""Detailing limits as data. The defaults are site practice; a code replaces those that it has a rule for."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from optimizer.model.arrays import Array, Num
from optimizer.model.design import Layouts
from optimizer.model.market.product import Product
from optimizer.model.member import DEFAULT_EDGE, Member


def tight_groove(product: Product) -> tuple[float, float]:
    """Width and depth."""
    if product.is_round:
        return 1.5 * product.width, 1.5 * product.width
    return product.thickness + 3.0, product.width + 3.0


@dataclass(frozen=True)
class Detailing:
    """Lengths in mm. Groove spacings are in groove depths; `strip_centres` holds shares of span and height."""

    source: str = "Site practice"
    laminate_layers: int = 2
    sheet_layers: int = 10
    laminate_thickness: float = np.inf
    least_strength: float = 17.0
    least_pull_off: float = 1.5
    sheets_keep_edge: bool = False
    strip_gap: float = 20.0
    strip_centres: tuple[float, float] = (0.2, 5.0)
    slab_centres: float = np.inf
    groove: Callable[[Product], tuple[float, float]] = tight_groove
    groove_gap: float = 2.0
    groove_edge: float = 4.0
    groove_clearance: float = 5.0
    least_cover: float = 20.0

    def most_layers(self, product: Product) -> int:
        return int(self.layer_limit(product))

    def layer_limit(self, product: Product) -> Num:
        """The most layers, where the product's figures may be columns."""
        if product.technique == "laminate":
            return np.floor(
                np.minimum(self.laminate_layers, self.laminate_thickness / product.thickness + 1e-9)
            )
        return self.sheet_layers if product.technique == "sheet" else 1

    def edge_distance(self, product: Product, member: Member) -> float:
        """From the member's edge to the FRP. A slab strip has no edges, and a sheet may reach them."""
        if (product.technique == "sheet" and not self.sheets_keep_edge) or member.section.shape == "slab":
            return 0.0
        if product.technique == "nsm":
            width, depth = self.groove(product)
            return self.groove_edge * depth + (width - product.thickness) / 2
        return member.section.cover or DEFAULT_EDGE

    def least_gap(self, product: Product) -> float:
        """Between neighbouring strips or bars themselves, not between their grooves."""
        if product.technique == "nsm":
            width, depth = self.groove(product)
            return self.groove_gap * depth + width - product.thickness
        return self.strip_gap if product.technique == "laminate" else 0.0

    def widest_centres(self, member: Member, span: Num, height: Num) -> Array:
        of_span, of_height = self.strip_centres
        cap = self.slab_centres if member.section.shape == "slab" else np.inf
        return np.minimum(np.minimum(of_span * span, of_height * height), cap)

    def even_gap(self, frp: Layouts, member: Member) -> Array:
        """The gap, in whole mm, that spreads flexural strips over their face as evenly as the edges allow.

        Strips in pairs keep as close to the obstacle between them as they may.
        """
        face, count = member.face_width(frp.face), np.maximum(frp.count - frp.on_sides, 1)
        if frp.middle_gap:
            return np.where(count > 2, self.least_gap(frp.product), frp.middle_gap)
        spare = face - 2 * self.edge_distance(frp.product, member) - count * frp.footprint
        gap = np.minimum(face / count - frp.footprint, spare / np.maximum(count - 1, 1))
        return np.where(count > 1, np.maximum(np.floor(gap), self.least_gap(frp.product)), 0.0)

    def side_depth(self, frp: Layouts, height: Array, member: Member) -> Array:
        """Of strips on the sides: as stated, or as low as the edge distance allows."""
        if frp.depth is not None:
            return np.full_like(height, frp.depth)
        return height - self.edge_distance(frp.product, member) - frp.width / 2

    def depth_of(self, frp: Layouts, height: Array, member: Member) -> Array:
        """Of flexural FRP below the face in compression. A stated depth counts where it is the lesser."""
        if frp.on_sides:
            return height - (height - self.side_depth(frp, height, member)) * frp.on_sides / frp.count
        usual = height - self.groove(frp.product)[1] / 2 if frp.is_nsm else height
        if frp.depth is None:
            return usual
        stated = height - frp.depth if frp.face == "top" else np.full_like(height, frp.depth)
        return np.minimum(stated, height - frp.product.width / 2 if frp.is_nsm else height)
