"""A member's cross-section as the kernel sees it."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from optimizer.mechanics.laws import Trapezoid
from optimizer.model.arrays import Num
from optimizer.model.member import Section


def trapezoids(corners: Sequence[tuple[Num, float]]) -> list[Trapezoid]:
    return [
        Trapezoid(top, bottom, upper, lower)
        for (top, upper), (bottom, lower) in pairwise(corners)
        if not (isinstance(bottom, float) and bottom == top)
    ]


def outline(
    section: Section, height: Num, *, upside_down: bool = False, transformed: bool = False
) -> tuple[Trapezoid, ...]:
    """Where it is `transformed`, the slab on a precast girder is narrowed to as much of the girder's concrete."""
    pieces = trapezoids(section.corners(height))
    if transformed and (girder := section.precast):
        n = girder.modular_ratio
        pieces = [
            replace(p, top_width=n * p.top_width, bottom_width=n * p.bottom_width)
            if p.top < girder.top
            else p
            for p in pieces
        ]
    if upside_down:
        pieces = [
            Trapezoid(height - p.bottom, height - p.top, p.bottom_width, p.top_width) for p in pieces[::-1]
        ]
    return tuple(pieces)


def displaced(area: Num, depth: Num, diameter: float, width: float) -> Trapezoid:
    """The void that bars leave in concrete of this width: as deep as they are thick, or as they need to fit."""
    thickness = np.minimum(np.maximum(diameter, area / (0.8 * width)), 2 * depth)
    return Trapezoid(depth - thickness / 2, depth + thickness / 2, -area / thickness, -area / thickness)
