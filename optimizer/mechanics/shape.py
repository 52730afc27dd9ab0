"""A member's cross-section as the kernel sees it."""

from itertools import pairwise

from optimizer.mechanics.laws import Trapezoid
from optimizer.model.arrays import Num
from optimizer.model.member import Section


def outline(section: Section, height: Num, *, upside_down: bool = False) -> tuple[Trapezoid, ...]:
    pieces = [
        Trapezoid(top, bottom, upper, lower)
        for (top, upper), (bottom, lower) in pairwise(section.corners(height))
        if not (isinstance(bottom, float) and bottom == top)
    ]
    if upside_down:
        pieces = [
            Trapezoid(height - p.bottom, height - p.top, p.bottom_width, p.top_width) for p in pieces[::-1]
        ]
    return tuple(pieces)
