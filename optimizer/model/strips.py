"""Where the strips of a shear part or a clamp lie, and where a part's fibre anchors stand."""

from typing import NamedTuple

import numpy as np

from optimizer.model.arrays import Array, Num
from optimizer.model.design import Layouts, Part, strips_over
from optimizer.model.geometry import height_at
from optimizer.model.member import Member

LAP = 150.0
"""Assumed overlap, in mm, that joins two rolls."""
SLACK = 2.0
"""By how many mm strips may overrun their zone, as sizes that were rounded for a drawing make them."""


class AnchorPlace(NamedTuple):
    """A hole at `x`. On a web it lies `across` below the top face, on both sides; on the soffit or the top face it
    lies `across` from the middle. Its fan points along the strip: to the right or down with `inward` at +1."""

    x: float
    across: float
    inward: int


def extent(frp: Layouts, count: Num) -> Array:
    """The length of member that so many whole strips take up."""
    return count * frp.spacing - frp.gap / np.sin(np.radians(frp.angle))


def joins_supports(member: Member, start: Num, end: Num) -> Array:
    """Whether each stretch runs from the face of one support to that of the next."""
    lines, widths = np.array(member.supports).T
    from_face = (abs(np.asarray(start)[..., None] - lines - widths / 2) < 1e-3).any(axis=-1)
    return np.asarray(from_face & (abs(np.asarray(end)[..., None] - lines + widths / 2) < 1e-3).any(axis=-1))


def most_bare(frp: Layouts, between_supports: Array | bool) -> Array:
    """What whole strips may leave bare at the two ends of their zone together.

    Half a gap at each end keeps the pattern going into the next zone. A zone between supports has no neighbour and
    cannot grow, so it may begin and end with a whole gap.
    """
    gap = frp.gap / np.sin(np.radians(frp.angle))
    return np.where(between_supports, 2 * gap, gap)


def whole_strips(
    frp: Layouts, length: Num, between_supports: Array | bool = False, slack: float = SLACK
) -> tuple[Array, Array]:
    """How many whole strips lie within a zone of this length, and whether they fill it."""
    count = np.floor((length + slack - extent(frp, 0.0)) / frp.spacing)
    return count, (count > 0) & (length - extent(frp, count) <= most_bare(frp, between_supports) + slack)


def strip_count(part: Part, member: Member) -> int:
    """The whole strips that fill a part's stretch; where none do, so many that the last overruns it."""
    count, filled = whole_strips(part.layout, part.length, joins_supports(member, part.start, part.end))
    return int((count if filled.item() else strips_over(part.length, part.spacing)).item())


def overrun(part: Part) -> float:
    """By how much its strips, left whole, would be longer than the part's stretch."""
    excess = extent(part.layout, part.count).item() - part.length
    return excess if excess > SLACK else 0.0


def strip_edges(part: Part) -> list[tuple[float, float]]:
    """Both edges of each strip, along the member at mid-height of the web.

    Whole strips are centred in their stretch. Where they do not fit, they start with it and the last is trimmed.
    """
    width = extent(part.layout, 1.0).item()
    first = part.start + max(part.length - extent(part.layout, part.count).item(), 0.0) / 2
    lefts = (min(first + index * part.spacing, part.end) for index in range(part.count))
    return [(left, min(left + width, part.end)) for left in lefts]


def lean(part: Part, member: Member) -> float:
    """How far a strip runs to the right for each mm down the web. With no sign it rises to the nearer support."""
    middle = (part.start + part.end) / 2
    support = min((x for x, _ in member.supports), key=lambda x: abs(x - middle))
    slope = float(1 / np.tan(np.radians(part.angle))) if part.angle < 90 else 0.0
    return float(np.copysign(slope, part.sign or middle - support))


def anchor_places(part: Part, member: Member) -> list[AnchorPlace]:
    """The holes of a part's fibre anchors: in flexure all of them, and in shear those on one side of the web."""
    if (anchors := part.anchors) is None:
        return []
    shares = (np.arange(anchors.across) + 0.5) / anchors.across
    if part.role != "flexure":
        top, slope = member.section.web_top, lean(part, member)
        depth = top + anchors.offset * float(np.sin(np.radians(part.angle)))
        middles = (left + share * (right - left) for left, right in strip_edges(part) for share in shares)
        return [
            AnchorPlace(float(x + slope * (depth - (top + height_at(member, x)) / 2)), depth, 1)
            for x in middles
        ]
    wider = part.middle_gap - part.gap if part.middle_gap else 0.0
    edges = [
        index * (part.width + part.gap) + wider * (2 * index >= part.count) - part.layout.spread.item() / 2
        for index in range(part.count)
    ]
    ends = zip((part.start, part.end), (1, -1), part.anchorage, strict=True)
    return [
        AnchorPlace(
            x + inward * (anchors.offset + row * anchors.pitch), float(edge + share * part.width), inward
        )
        for x, inward, anchorage in ends
        for row in range(anchors.rows if anchorage == "fibre" else 0)
        for edge in edges
        for share in shares
    ]
