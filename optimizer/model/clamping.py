"""Which wraps hold an end of flexural FRP: clamps made for it, or else shear wraps that serve for both forces."""

from collections.abc import Sequence
from typing import NamedTuple

from optimizer.model.arrays import Array
from optimizer.model.design import Layouts, Part

OFFSET = 50.0
"""The fabric of a clamp must begin within this many mm of the end that it holds."""


class Holder(NamedTuple):
    """A wrap that lies on the flexural FRP from `near` to `far`, both measured inward from its end."""

    near: float
    far: float
    wrap: Part


def can_clamp(wraps: Layouts) -> Array:
    """Which shear layouts can: upright sheets round the soffit, with no gap that could leave the end bare."""
    wrapped = wraps.product.technique == "sheet" and wraps.face in ("u-wrap", "full-wrap")
    return wrapped & (wraps.angle == 90) & (wraps.gap <= OFFSET)


def holders(part: Part, inward: int, design: Sequence[Part], reach: float) -> list[Holder]:
    """The clamps over one end of a part; failing those, the unbroken row of shear wraps within `reach` of it."""
    x, placed = part.start if inward > 0 else part.end, []
    for wrap in (other for other in design if other.role != "flexure" and part.face != "top"):
        near, far = sorted((inward * (wrap.start - x), inward * (wrap.end - x)))
        if far > 1e-3 and near < reach - 1e-3:
            placed.append(Holder(max(near, 0.0), min(far, reach), wrap))
    row: list[Holder] = []
    for holder in sorted(placed, key=lambda holder: holder.wrap.start if inward > 0 else -holder.wrap.end):
        adjoins = holder.near <= (row[-1].far if row else OFFSET) + 1e-3
        if adjoins and holder.wrap.role == "shear" and can_clamp(holder.wrap.layout).all():
            row.append(holder)
    return [holder for holder in placed if holder.wrap.role == "anchorage" and holder.near <= OFFSET] or row


def ends_held_by(wrap: Part, design: Sequence[Part]) -> list[float]:
    """The ends of flexural FRP on which this shear wrap lies as their clamp."""
    ends = {
        x
        for part in design
        for x, inward, anchorage in zip((part.start, part.end), (1, -1), part.anchorage, strict=True)
        if wrap.role == "shear" and part.role == "flexure" and anchorage == "u-wrap"
        if any(holder.wrap == wrap for holder in holders(part, inward, design, OFFSET + 0.01))
    }
    return sorted(ends)
