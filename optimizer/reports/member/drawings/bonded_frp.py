"""Strips, sheets and wraps on an existing member, in elevation and in section."""

import math
from collections.abc import Iterator, Sequence

from optimizer.messages import Units
from optimizer.messages.numbers import trimmed
from optimizer.model.design import Part
from optimizer.model.member import DEFAULT_EDGE, Member
from optimizer.reports.figures import counted
from optimizer.reports.member.drawings.elevation import View, height_of
from optimizer.reports.member.drawings.section import CENTRE, LINE, TOP, Cut
from optimizer.reports.render import Drawing, Point

_PLY = 3.0
"""The pixels between layers, which at their true thickness could not be told apart."""


def in_elevation(drawing: Drawing, view: View, part: Part) -> None:
    (_plies if part.role == "flexure" else _wraps)(drawing, view, part)


def in_section(cut: Cut, parts: Sequence[Part], units: Units) -> Drawing:
    """With the parts that the cut passes through, each named below it by its number."""
    drawing, x = cut.outline(), cut.x or 0.0
    cut.steel(drawing, units)
    for keep_out in cut.member.keep_outs:
        if keep_out.width and keep_out.start <= x <= keep_out.end:
            level, width = TOP - 8 if keep_out.surface == "top" else cut.bottom, keep_out.width * cut.scale
            drawing.box("support", CENTRE - width / 2, level, width, 8)
    met = {number: part for number, part in enumerate(parts, 1) if part.start <= x <= part.end}
    below = _PLY * max((part.layers for part in met.values() if part.face == "soffit"), default=0)
    cut.dimension(drawing, below, units)
    for number, part in met.items():
        layers = sum(start <= x <= end for start, end in _layer_extents(part))
        if part.role == "flexure":
            drawing.lines("ply", _strips_cut(cut, part, layers))
        else:
            drawing.lines(f"wrap {part.role}", _wrap_cut(cut, part, below))
        drawing.height += LINE
        drawing.text(CENTRE, drawing.height - 6, f"({number}) {_label(part, layers, units)}")
    return drawing


def _layer_extents(part: Part) -> list[tuple[float, float]]:
    extents = ((part.start + ply * part.stagger, part.end - ply * part.stagger) for ply in range(part.layers))
    return [(start, end) for start, end in extents if start < end]


def _above_soffit(member: Member, part: Part) -> float:
    """The height of the centre of flexural strips on the sides."""
    if part.depth is not None:
        return height_of(member, part.start) - part.depth
    return (member.section.cover or DEFAULT_EDGE) + part.width / 2


def _plies(drawing: Drawing, view: View, part: Part) -> None:
    lift = _above_soffit(view.member, part) * view.down + 2 if part.face == "sides" else 0.0
    for ply, (start, end) in enumerate(_layer_extents(part)):
        outward = -1.5 if part.product.technique == "nsm" else 2 + ply * _PLY
        top = [view.at(start, 0, -outward), view.at(end, 0, -outward)]
        points = top if part.face == "top" else view.soffit(start, end, outward - lift)
        drawing.line("ply", *points)
        for anchorage, point in zip(part.anchorage, (points[0], points[-1]), strict=True):
            if anchorage == "mechanical" and not ply:
                drawing.dot("anchor", *point, 3.5)


def _wraps(drawing: Drawing, view: View, part: Part) -> None:
    """Sloping strips whose sign is not stated rise towards the nearer support."""
    member, spacing, angle = view.member, part.spacing, math.radians(part.angle)
    middle, top = (part.start + part.end) / 2, member.section.flange_thickness
    support = min((x for x, _ in member.supports), key=lambda x: abs(x - middle))
    lean = math.copysign(1 / math.tan(angle), part.sign or middle - support) / 2
    width = part.layout.footprint.item() / math.sin(angle)
    strips = []
    for index in range(part.count):
        left = min(part.start + index * spacing, part.end)
        edges = [
            (x, height_of(member, x, side)) for x, side in ((left, 1.0), (min(left + width, part.end), -1.0))
        ]
        corners = [(x + lean * (h - top), h) for x, h in edges] + [
            (x - lean * (h - top), top) for x, h in edges[::-1]
        ]
        strips.append([view.at(min(max(x, 0.0), member.length), depth) for x, depth in corners])
    drawing.lines(part.role, strips, closed=True)
    for strip in strips if "mechanical" in part.anchorage else ():
        for (x1, y), (x2, _) in [strip[2:], strip[:2]] if part.face == "sides" else [strip[2:]]:
            drawing.dot("anchor", (x1 + x2) / 2, y, 2)


def _strips_cut(cut: Cut, part: Part, layers: int) -> Iterator[list[Point]]:
    width, gap = part.layout.footprint.item() * cut.scale, part.gap * cut.scale
    if part.face == "sides":
        middle = cut.bottom - cut.scale * _above_soffit(cut.member, part)
        levels = (middle - width / 2, middle + width / 2)
        yield from ([(CENTRE + side * (cut.half_width(y) + 2), y) for y in levels] for side in (-1, 1))
        return
    outward, face = (-1, TOP) if part.face == "top" else (1, cut.bottom)
    first = CENTRE - part.layout.spread.item() * cut.scale / 2
    wider = part.middle_gap * cut.scale - gap if part.middle_gap else 0.0
    for index in range(part.count):
        left = first + index * (width + gap) + wider * (2 * index >= part.count)
        if part.product.technique == "nsm":
            yield [(left + width / 2, y) for y in (face, face - outward * max(part.width * cut.scale, 4))]
        else:
            yield from (
                [(x, face + outward * (2 + ply * _PLY)) for x in (left, left + width)]
                for ply in range(layers)
            )


def _wrap_cut(cut: Cut, part: Part, below: float) -> list[list[Point]]:
    """`below` is the thickness of the flexural FRP that it passes round, in pixels."""
    under_flange = cut.level(cut.member.section.flange_thickness) + 0.01
    top = TOP - 2 if part.face == "full-wrap" else under_flange
    low = cut.bottom + (0 if part.face == "sides" else 2 + below)
    web = [(half, y) for half, y in cut.corners if under_flange < y < cut.bottom]
    leg = [(cut.half_width(under_flange), top), *web, (cut.corners[-1][0], low)]
    left, right = ([(CENTRE + side * (half + 2), y) for half, y in leg] for side in (-1, 1))
    return (
        [left, right]
        if part.face == "sides"
        else [left + right[::-1] + left[:1] * (part.face == "full-wrap")]
    )


def _label(part: Part, layers: int, units: Units) -> str:
    product = part.product
    size = f"{units.size(part.width)} × {units.size(product.thickness, 3)}"
    size = f"Ø {units.size(product.width, 2)}" if product.is_round else size
    words = [f"{part.count} of {size}" if part.role == "flexure" else size]
    words += [counted(layers, "layer")] * (product.technique != "nsm")
    if part.role == "flexure":
        words += [f"gap {units.size(part.gap)}"] * (part.count > 1 + bool(part.middle_gap) and part.gap > 0)
        words += [f"middle gap {units.size(part.middle_gap)}"] * (part.middle_gap > 0)
    else:
        words += [f"at {units.size(part.spacing)} centres" if part.gap else "edge to edge"] * (part.count > 1)
        words.append(f"{trimmed(part.angle)}°")
    return ", ".join(words)
