"""The member with its FRP, in elevation."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from markupsafe import Markup

from optimizer.model.design import Part
from optimizer.model.geometry import greatest_height, height_at
from optimizer.model.member import DEFAULT_EDGE, BarGroup, Member
from optimizer.reports import bars as cast_in
from optimizer.reports.svg import Canvas, Point
from optimizer.reports.units import SI, Units

WIDTH, LEFT, RIGHT = 720.0, 50.0, 20.0
"""In pixels. The plots share them, so that their stations line up with the elevation."""
PLY = 3.0
"""The pixels between layers, which at their own thickness could not be told apart."""
_TOP, _LEAST_HEIGHT, _EASY_HEIGHT = 24.0, 36.0, 80.0


@dataclass(frozen=True)
class Figure:
    svg: Markup
    caption: str


@dataclass(frozen=True)
class _View:
    """From a position and a depth in mm to pixels."""

    member: Member
    across: float
    down: float

    def at(self, x: float, depth: float, offset: float = 0.0) -> Point:
        return LEFT + x * self.across, _TOP + depth * self.down + offset

    def soffit(self, start: float, end: float, offset: float = 0.0) -> list[Point]:
        corners = sorted({x for h in self.member.haunches for x in (h.start, h.end) if start < x < end})
        sides = [(start, 1.0), *((x, side) for x in corners for side in (-1.0, 1.0)), (end, -1.0)]
        return [self.at(x, height_of(self.member, x, side), offset) for x, side in sides]


def elevations(member: Member, parts: Sequence[Part], units: Units = SI) -> list[Figure]:
    """To scale; a slender member once more, with its heights enlarged. The last has the dimensions."""
    deepest = float(greatest_height(member, 0.0, member.length))
    across = (WIDTH - LEFT - RIGHT) / member.length
    figures, stretch, scale = [], 1, "to scale"
    if deepest * across < _LEAST_HEIGHT:
        outline = _drawn(_View(member, across, across), parts).markup(
            WIDTH, _TOP + deepest * across + 20, "Elevation"
        )
        figures.append(Figure(outline, "Elevation, to scale."))
        stretch = math.floor(_EASY_HEIGHT / (deepest * across))
        scale = f"with heights drawn {stretch} times too large"
    view, unit = _View(member, across, across * stretch), units.name("m")
    canvas, level = _drawn(view, parts), _TOP + deepest * view.down + 42
    _keep_out_labels(canvas, view, units)
    for start, end in pairwise(member.nodes):
        _dimension(
            canvas,
            "thin",
            view.at(start, 0)[0],
            view.at(end, 0)[0],
            level,
            f"{units.position(end - start)} {unit}",
        )
    level = _extents(canvas, view, parts, level, units)
    caption = f"Elevation, {scale}. Positions are in {unit} from the left end."
    return [*figures, Figure(canvas.markup(WIDTH, level + 10, "Elevation"), caption)]


def _drawn(view: _View, parts: Sequence[Part]) -> Canvas:
    member, canvas = view.member, Canvas()
    canvas.shape("concrete", view.at(member.length, 0), view.at(0, 0), *view.soffit(0, member.length))
    if flange := member.section.flange_thickness:
        canvas.line("thin", view.at(0, flange), view.at(member.length, flange))
    for bars in member.bars:
        canvas.line("bar", *_bar_line(view, bars))
    for bend in member.bends:
        depth = member.bars[bend.group].depth
        canvas.line("bar", view.at(bend.foot, depth), view.at(bend.top, depth - bend.rise))
    _obstacles(canvas, view)
    _supports(canvas, view)
    for part in sorted(parts, key=lambda part: ("shear", "flexure", "anchorage").index(part.role)):
        (_plies if part.role == "flexure" else _wraps)(canvas, view, part)
    return canvas


def height_of(member: Member, x: float, side: float = 1.0) -> float:
    return float(height_at(member, x, side)) if member.haunches else member.section.height


def extent(member: Member, bars: BarGroup) -> tuple[float, float]:
    return max(bars.start or 0.0, 0.0), member.length if bars.end is None else min(bars.end, member.length)


def _bar_line(view: _View, bars: BarGroup) -> list[Point]:
    start, end = extent(view.member, bars)
    if bars.follows_soffit:
        return view.soffit(start, end, (bars.depth - view.member.section.height) * view.down)
    return [view.at(start, bars.depth), view.at(end, bars.depth)]


def _obstacles(canvas: Canvas, view: _View) -> None:
    """Keep-outs as blocks on their surface, and damaged bars as crosses."""
    member = view.member
    for keep_out in member.keep_outs:
        height = height_of(member, keep_out.start) * view.down
        top, size = {"top": (-6.0, 6.0), "sides": (0.0, height), "soffit": (height, 6.0)}[keep_out.surface]
        left, right = (view.at(x, 0)[0] for x in (keep_out.start, keep_out.end))
        canvas.box("support", left, _TOP + top, right - left, size)
    for damage in member.damage:
        depth = member.bars[damage.group].depth if damage.steel == "bars" else member.section.height / 2
        for x, y in (view.at(end, depth) for end in sorted({damage.start, damage.end})):
            canvas.lines("bar", [[(x - 4, y - 4), (x + 4, y + 4)], [(x - 4, y + 4), (x + 4, y - 4)]])


def _keep_out_labels(canvas: Canvas, view: _View, units: Units) -> None:
    """Above the member, each where it is clear of the one before."""
    taken = -math.inf
    for keep_out in sorted(view.member.keep_outs, key=lambda keep_out: keep_out.start):
        width = f"{units.size(keep_out.width)} {units.name('mm')} wide" if keep_out.width else ""
        label = ", ".join(filter(None, (keep_out.name, width)))
        centre = _label_centre(view.at(keep_out.start, 0)[0], view.at(keep_out.end, 0)[0], label)
        if label and centre - 3 * len(label) >= taken:
            canvas.text(centre, _TOP - 13, label)
            taken = centre + 3 * len(label)


def _supports(canvas: Canvas, view: _View) -> None:
    member = view.member
    fixed = {
        x: side
        for x, side, end in zip((0.0, member.length), (-1, 1), member.ends, strict=True)
        if end == "fixed"
    }
    for position, width in member.supports:
        x, y = view.at(position, height_of(member, position))
        if position in fixed:
            canvas.box("support", x, _TOP - 10, 8 * fixed[position], y - _TOP + 20)
        elif width * view.across > 4:
            # A support that is cast with the member is drawn as concrete.
            look = "concrete" if member.monolithic else "support"
            canvas.box(look, x - width * view.across / 2, y, width * view.across, 16)
        else:
            canvas.shape("support", (x, y), (x + 8, y + 16), (x - 8, y + 16))


def _plies(canvas: Canvas, view: _View, part: Part) -> None:
    if view.member.is_new:
        for depth in cast_in.depths(part):
            layer = BarGroup(
                0.0, depth, 0.0, start=part.start, end=part.end, follows_soffit=part.face != "top"
            )
            canvas.line("ply", *_bar_line(view, layer))
        return
    outward = -1 if part.face == "top" else 1
    for ply in range(part.layers):
        start, end = part.start + ply * part.stagger, part.end - ply * part.stagger
        if end <= start:
            break
        offset = outward * (-1.5 if part.product.technique == "nsm" else 2 + ply * PLY)
        top = [view.at(start, 0, offset), view.at(end, 0, offset)]
        lift = side_lift(view.member, part) * view.down + 2 if part.face == "sides" else 0.0
        points = top if part.face == "top" else view.soffit(start, end, offset - lift)
        canvas.line("ply", *points)
        for anchorage, point in zip(part.anchorage, (points[0], points[-1]), strict=True):
            if anchorage == "mechanical" and not ply:
                canvas.dot("anchor", *point, 3.5)


def side_lift(member: Member, part: Part) -> float:
    """From the soffit to the centre of flexural strips on the sides."""
    if part.depth is not None:
        return height_of(member, part.start) - part.depth
    return (member.section.cover or DEFAULT_EDGE) + part.width / 2


def _wraps(canvas: Canvas, view: _View, part: Part) -> None:
    """Sloping strips whose sign is not stated rise towards the nearer support."""
    member, spacing = view.member, part.spacing
    middle, top = (part.start + part.end) / 2, member.section.flange_thickness
    support = min((x for x, _ in member.supports), key=lambda x: abs(x - middle))
    angle = math.radians(part.angle)
    lean = math.copysign(1 / math.tan(angle), part.sign or middle - support) / 2
    width = part.layout.footprint.item() / math.sin(angle)
    strips = []
    for index in range(part.count):
        left = min(part.start + index * spacing, part.end)
        right = min(left + width, part.end)
        low = [(x, height_of(member, x, side)) for x, side in ((left, 1.0), (right, -1.0))]
        corners = [(x + lean * (h - top), h) for x, h in low] + [
            (x - lean * (h - top), top) for x, h in low[::-1]
        ]
        strips.append([view.at(min(max(x, 0.0), member.length), depth) for x, depth in corners])
    canvas.lines(part.role, strips, closed=True)
    if "mechanical" in part.anchorage:
        for strip in strips:
            for (x1, y), (x2, _) in [strip[2:], strip[:2]][: 2 if part.face == "sides" else 1]:
                canvas.dot("anchor", (x1 + x2) / 2, y, 2)


def _dimension(canvas: Canvas, look: str, left: float, right: float, level: float, label: str) -> None:
    canvas.dimension((left, level), (right, level), look)
    canvas.text(_label_centre(left, right, label), level - 5, label)


def _label_centre(left: float, right: float, label: str) -> float:
    return min(max((left + right) / 2, 3 * len(label)), WIDTH - 3 * len(label))


def _extents(canvas: Canvas, view: _View, parts: Sequence[Part], level: float, units: Units) -> float:
    """One numbered dimension line for each part, in as few rows as leave the labels apart."""
    rows: list[list[tuple[float, float]]] = []
    for number, part in enumerate(parts, 1):
        left, right = view.at(part.start, 0)[0], view.at(part.end, 0)[0]
        label = f"({number}) {units.position(part.start)}–{units.position(part.end)}"
        centre = _label_centre(left, right, label)
        low, high = min(left, centre - 3 * len(label)), max(right, centre + 3 * len(label))
        free = (index for index, row in enumerate(rows) if all(high <= a or low >= b for a, b in row))
        index = next(free, len(rows))
        if index == len(rows):
            rows.append([])
        rows[index].append((low, high))
        _dimension(canvas, f"extent {part.role}", left, right, level + 22 * (index + 1), label)
    return level + 22 * len(rows)
