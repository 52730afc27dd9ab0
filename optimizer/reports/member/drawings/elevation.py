"""The member in elevation, with its supports, its steel and the extent of each part."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise

from optimizer.messages import Units
from optimizer.model.design import Part
from optimizer.model.geometry import depth_at, greatest_height, harp_points
from optimizer.model.member import BarGroup, Member
from optimizer.reports.member.drawings.positions import height_of
from optimizer.reports.render import Drawing, Point
from optimizer.reports.render.drawing import LEFT, LETTER, RIGHT, WIDTH

_TOP, _DIMENSION_ROW = 24.0, 22.0
_LEAST_HEIGHT, _ENLARGED_HEIGHT = 36.0, 80.0
"""In pixels. A member that is flatter than the first is drawn again, about as high as the second."""


@dataclass(frozen=True)
class View:
    """From positions and depths in mm to pixels, at the scales `across` and `down`. An `offset` is in pixels."""

    member: Member
    across: float
    down: float

    def at(self, x: float, depth: float, offset: float = 0.0) -> Point:
        return LEFT + x * self.across, _TOP + depth * self.down + offset

    def ends(self, start: float, end: float) -> tuple[float, float]:
        return LEFT + start * self.across, LEFT + end * self.across

    def soffit(self, start: float, end: float, offset: float = 0.0) -> list[Point]:
        corners = sorted({x for h in self.member.haunches for x in (h.start, h.end) if start < x < end})
        sides = [(start, 1.0), *((x, side) for x in corners for side in (-1.0, 1.0)), (end, -1.0)]
        return [self.at(x, height_of(self.member, x, side), offset) for x, side in sides]

    def bar_line(self, bars: BarGroup) -> list[Point]:
        start, end = extent(self.member, bars)
        if bars.follows_soffit:
            return self.soffit(start, end, (bars.depth - self.member.section.height) * self.down)
        return [
            self.at(x, float(depth_at(self.member, bars, x)))
            for x in (start, *harp_points(self.member, bars), end)
        ]


DrawPart = Callable[[Drawing, View, Part, Sequence[Part]], None]
"""Draws one part, given all the parts of its design."""


def elevations(
    member: Member, parts: Sequence[Part], draw_part: DrawPart, key: str, units: Units
) -> list[Drawing]:
    """To scale, and a slender member once more with its heights enlarged. The last has the dimensions and the `key`."""
    deepest = float(greatest_height(member, 0.0, member.length))
    across = (WIDTH - LEFT - RIGHT) / member.length
    slender = deepest * across < _LEAST_HEIGHT
    enlarged = math.floor(_ENLARGED_HEIGHT / (deepest * across)) if slender else 1
    drawings = []
    for factor in (1, enlarged) if slender else (1,):
        view = View(member, across, across * factor)
        drawings.append(drawing := Drawing(WIDTH, _TOP + deepest * view.down + 20, "Elevation, to scale."))
        draw(drawing, view, parts, draw_part)
    _keep_out_labels(drawing, view, units)
    _dimensions(drawing, view, parts, units)
    scale = f"with heights drawn {enlarged} times too large" if slender else "to scale"
    drawing.caption = f"Elevation, {scale}. Positions are in {units.name('m')} from the left end. {key}"
    drawing.caption += " Crosses mark damaged steel." * bool(member.damage)
    if member.keep_outs:
        drawing.caption += (
            " Grey blocks away from the supports are kept free of FRP, to the width given if any."
        )
    return drawings


def draw(drawing: Drawing, view: View, parts: Sequence[Part], draw_part: DrawPart) -> None:
    """The member and its parts, with no words or dimensions."""
    _concrete_and_steel(drawing, view)
    _supports(drawing, view)
    for part in sorted(parts, key=lambda part: ("shear", "flexure", "anchorage").index(part.role)):
        draw_part(drawing, view, part, parts)


def extent(member: Member, bars: BarGroup) -> tuple[float, float]:
    return max(bars.start or 0.0, 0.0), member.length if bars.end is None else min(bars.end, member.length)


def _concrete_and_steel(drawing: Drawing, view: View) -> None:
    """With keep-outs as blocks on their surface, and damaged steel as crosses."""
    member = view.member
    drawing.polygon("concrete", view.at(member.length, 0), view.at(0, 0), *view.soffit(0, member.length))
    edges = sorted({float(depth) for depth, _ in member.section.corners(member.section.height)[1:-1]})
    drawing.lines("thin", ([view.at(0, depth), view.at(member.length, depth)] for depth in edges))
    drawing.lines("bar", map(view.bar_line, member.bars))
    for bend in member.bends:
        depth = member.bars[bend.group].depth
        drawing.line("bar", view.at(bend.foot, depth), view.at(bend.top, depth - bend.rise))
    for keep_out in member.keep_outs:
        height = height_of(member, keep_out.start) * view.down
        top, size = {"top": (-6.0, 6.0), "sides": (0.0, height), "soffit": (height, 6.0)}[keep_out.surface]
        left, right = view.ends(keep_out.start, keep_out.end)
        drawing.box("support", left, _TOP + top, right - left, size)
    for damage in member.damage:
        depth = member.section.height / 2
        if damage.steel == "bars":
            depth = float(depth_at(member, member.bars[damage.group], damage.start))
        for x, y in (view.at(end, depth) for end in sorted({damage.start, damage.end})):
            drawing.lines("bar", [[(x - 4, y - 4), (x + 4, y + 4)], [(x - 4, y + 4), (x + 4, y - 4)]])


def _supports(drawing: Drawing, view: View) -> None:
    member = view.member
    ends = zip((0.0, member.length), (-1, 1), member.ends, strict=True)
    fixed = {x: outward for x, outward, end in ends if end == "fixed"}
    for position, width in member.supports:
        x, y = view.at(position, height_of(member, position))
        if position in fixed:
            drawing.box("support", x, _TOP - 10, 8 * fixed[position], y - _TOP + 20)
        if position in fixed and width * view.across <= 4:
            continue
        if width * view.across > 4:
            # A support that is cast with the member is drawn as concrete.
            look = "concrete" if member.monolithic else "support"
            drawing.box(look, x - width * view.across / 2, y, width * view.across, 16)
        else:
            drawing.polygon("support", (x, y), (x + 8, y + 16), (x - 8, y + 16))


def _label_span(left: float, right: float, label: str) -> tuple[float, float]:
    """The pixels that a label takes up, centred between two others as far as the drawing's edges allow."""
    half = LETTER * len(label) / 2
    centre = min(max((left + right) / 2, half), WIDTH - half)
    return centre - half, centre + half


def _keep_out_labels(drawing: Drawing, view: View, units: Units) -> None:
    """Above the member, each where it is clear of the one before."""
    taken = -math.inf
    for keep_out in sorted(view.member.keep_outs, key=lambda keep_out: keep_out.start):
        width = f"{units.size(keep_out.width)} {units.name('mm')} wide" if keep_out.width else ""
        label = ", ".join(filter(None, (keep_out.name, width)))
        first, last = _label_span(*view.ends(keep_out.start, keep_out.end), label)
        if label and first >= taken:
            drawing.text((first + last) / 2, _TOP - 13, label)
            taken = last


def _dimensions(drawing: Drawing, view: View, parts: Sequence[Part], units: Units) -> None:
    """A row for the spans, then a numbered line for each part, in as few rows as leave the labels apart."""

    def dimension(look: str, left: float, right: float, label: str, row: int) -> None:
        level = drawing.height + _DIMENSION_ROW * (row + 1)
        drawing.dimension((left, level), (right, level), look)
        drawing.text(sum(_label_span(left, right, label)) / 2, level - 5, label)

    for start, end in pairwise(view.member.nodes):
        dimension("thin", *view.ends(start, end), units.length(end - start), 0)
    taken: list[tuple[int, float, float]] = []
    for number, part in enumerate(parts, 1):
        left, right = view.ends(part.start, part.end)
        label = f"({number}) {units.position(part.start)}–{units.position(part.end)}"
        first, last = _label_span(left, right, label)
        first, last = min(first, left), max(last, right)
        row = min(set(range(1, number + 1)) - {row for row, a, b in taken if first < b and last > a})
        taken.append((row, first, last))
        dimension(f"extent {part.role}", left, right, label, row)
    drawing.height += _DIMENSION_ROW * (1 + max(taken, default=(0,))[0]) + 10
