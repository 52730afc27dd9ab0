"""The concrete and its steel in section, to scale."""

from collections.abc import Sequence

import numpy as np

from optimizer.messages import Units
from optimizer.model.design import ROLES, Part
from optimizer.model.geometry import depth_at, greatest_height
from optimizer.model.member import BarGroup, Member
from optimizer.reports.member.drawings.elevation import extent
from optimizer.reports.member.drawings.positions import height_of
from optimizer.reports.render import Drawing
from optimizer.reports.render.drawing import WIDTH

CENTRE, TOP, LINE = WIDTH / 4, 34.0, 14.0
"""In pixels: the centre line, the top face, and the pitch of lines of text."""
_MOST_SECTIONS = 4


def places(member: Member, parts: Sequence[Part]) -> list[float]:
    """Where to cut: through the longest part of each role and face, or with no parts through the longest span."""
    longest = {(part.role, part.face): part for part in sorted(parts, key=lambda part: part.length)}
    middles = [
        (p.start + p.end) / 2 for p in sorted(longest.values(), key=lambda part: ROLES.index(part.role))
    ]
    span = member.spans.index(max(member.spans))
    by_parts_met: dict[tuple[bool, ...], float] = {}
    for x in middles or [sum(member.nodes[span : span + 2]) / 2]:
        by_parts_met.setdefault(tuple(part.start <= x <= part.end for part in parts), x)
    return sorted(list(by_parts_met.values())[:_MOST_SECTIONS])


class Cut:
    """The section at `x`, or with no `x` the usual one. `corners` holds half of each width and its level, in pixels."""

    def __init__(self, member: Member, x: float | None = None, scale: float = 0.0) -> None:
        """`scale` is in pixels for a mm. By default the section fits half the report's width."""
        self.member, self.x = member, x
        self.height = member.section.height if x is None else height_of(member, x)
        corners = member.section.corners(self.height)
        self._widest = max(width for _, width in corners)
        self.scale = scale or min(
            260 / self._widest, 150 / float(greatest_height(member, 0.0, member.length))
        )
        self.corners = [(width * self.scale / 2, self.level(float(depth))) for depth, width in corners]
        self.bottom = self.level(self.height)

    def level(self, depth: float) -> float:
        return TOP + depth * self.scale

    def depth_of(self, bars: BarGroup) -> float:
        return bars.depth if self.x is None else float(depth_at(self.member, bars, self.x))

    def half_width(self, level: float) -> float:
        return float(np.interp(level, [y for _, y in self.corners], [half for half, _ in self.corners]))

    def middle(self, width: float) -> float:
        """Of a face that is so many mm wide. Under a flange on one side only, it is off the centre line."""
        return CENTRE - self.scale * (self._widest - width) / 2 * self.member.section.one_sided

    def outline(self) -> Drawing:
        drawing = Drawing(WIDTH / 2)
        left, right = (
            [(self.middle(2 * w / self.scale) + side * w, y) for w, y in self.corners] for side in (-1, 1)
        )
        drawing.polygon("concrete", *right, *left[::-1])
        if girder := self.member.section.precast:
            half, y = girder.top_width * self.scale / 2, self.level(girder.top)
            drawing.line("thin", (CENTRE - half, y), (CENTRE + half, y))
        return drawing

    def steel(self, drawing: Drawing, units: Units) -> None:
        """Each group as a dashed line, with its depth on the left where there is room to write it."""
        member, x, labelled = self.member, self.x or 0.0, -LINE
        present = (bars for bars in member.bars if extent(member, bars)[0] <= x <= extent(member, bars)[1])
        for depth in sorted({self.depth_of(bars) for bars in present}):
            y = self.level(depth)
            half = self.half_width(y)
            drawing.line("bar", (CENTRE - 0.8 * half, y), (CENTRE + 0.8 * half, y))
            if y - labelled > 10:
                drawing.text(CENTRE - half - 7, y + 4, f"d {units.size(depth)}", "end")
                labelled = y

    def dimension(self, drawing: Drawing, below: float, units: Units) -> None:
        """Adds the sizes and the caption, leaving `below` pixels free under the soffit."""
        section, (top, _), (soffit, _) = self.member.section, self.corners[0], self.corners[-1]
        level, middle = self.bottom + below + 12, self.middle(2 * soffit / self.scale)
        drawing.dimension((middle - soffit, level), (middle + soffit, level))
        drawing.text(middle, level + LINE, units.size(2 * soffit / self.scale))
        if top != soffit:
            flange = f" × {units.size(section.flange_thickness)}" * bool(section.flange_thickness)
            drawing.dimension((CENTRE - top, TOP - 15), (CENTRE + top, TOP - 15))
            drawing.text(CENTRE, TOP - 20, units.size(2 * top / self.scale) + flange)
        right = CENTRE + self._widest * self.scale / 2 + 12
        drawing.dimension((right, TOP), (right, self.bottom))
        drawing.text(right + 5, (TOP + self.bottom) / 2 + 4, units.size(self.height), "start")
        place = "" if self.x is None else f" at {units.length(self.x)}"
        drawing.caption = f"Section{place}. Sizes in {'inches' if units.us else 'mm'}."
        drawing.height = level + LINE + 8
