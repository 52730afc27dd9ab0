"""Strips, sheets and wraps on an existing member: in elevation, in plan and in section."""

import math
from collections.abc import Iterator, Sequence

from optimizer.messages import Units
from optimizer.messages.numbers import trimmed
from optimizer.model.design import SURFACES, Part
from optimizer.model.strips import anchor_places, lean, strip_edges
from optimizer.reports.figures import counted
from optimizer.reports.member.drawings import positions
from optimizer.reports.member.drawings.elevation import View
from optimizer.reports.member.drawings.plan import Plan
from optimizer.reports.member.drawings.section import CENTRE, LINE, TOP, Cut
from optimizer.reports.render import Drawing, Point

PLY = 3.0
"""The pixels between layers, which at their true thickness could not be told apart."""


def in_elevation(drawing: Drawing, view: View, part: Part, parts: Sequence[Part] = ()) -> None:
    if part.role == "flexure":
        _plies(drawing, view, part, positions.plies_beneath(part, parts))
    else:
        _wraps(drawing, view, part)


def in_plan(drawing: Drawing, plan: Plan, part: Part) -> None:
    """What lies on the plan's face. FRP on the sides shows at the edges of the soffit."""
    on_face, half = plan.face in SURFACES[part.face], plan.width / 2
    if not on_face and (part.face, plan.face) != ("sides", "soffit"):
        return
    if part.role != "flexure":
        drawing.lines(part.role, _wraps_in_plan(plan, part, on_face), closed=True)
        return
    if not on_face:
        drawing.lines("ply", ([plan.at(part.start, y), plan.at(part.end, y)] for y in (-half, half)))
        return
    width = positions.footprint(part)
    held = width + max(2 * part.system.beside if part.system else 0.0, 6 / plan.down)
    for y in positions.across(part):
        drawing.lines("strip", (plan.rectangle(*ply, y, width) for ply in positions.plies(part)), closed=True)
        for stretch in positions.anchorages(part):
            drawing.polygon("plate", *plan.rectangle(*stretch, y, held))
        if room := positions.jack(plan.member, part):
            drawing.polygon("jack", *plan.rectangle(*room, y, held))
        for x, anchorage in zip((part.start, part.end), part.anchorage, strict=True):
            if anchorage == "mechanical" and not part.system:
                drawing.dot("anchor", *plan.at(x, y), 3.5)
    for x, y, inward in anchor_places(part, plan.member):
        assert part.anchors
        tip, spread = x + inward * part.anchors.fan_length, part.anchors.fan_width / 2
        drawing.polygon("plate", plan.at(x, y), plan.at(tip, y - spread), plan.at(tip, y + spread))
        drawing.dot("anchor", *plan.at(x, y), 1.5)


def _wraps_in_plan(plan: Plan, part: Part, on_face: bool) -> Iterator[list[Point]]:
    """A sloping wrap comes round each corner as a piece of its own, and laps the other at the middle."""
    half, on_top = plan.width / 2, plan.face == "top"
    reach = half + plan.member.lap / 2
    shift = lean(part, plan.member) * reach * (-1 if on_top else 1)
    for corners in positions.strip_corners(plan.member, part):
        left, right = sorted(x for x, _ in (corners[2:] if on_top else corners[:2]))
        if not on_face:
            yield from (plan.rectangle(left, right, y, 4 / plan.down) for y in (-half, half))
        elif not shift:
            yield plan.rectangle(left, right, 0.0, plan.width)
        for side in (-1, 1) if on_face and shift else ():
            edge, lap = side * half, side * (half - reach)
            yield [
                plan.at(left, edge),
                plan.at(right, edge),
                plan.at(right + shift, lap),
                plan.at(left + shift, lap),
            ]


def in_section(cut: Cut, parts: Sequence[Part], units: Units) -> Drawing:
    """With the parts that the cut passes through, each named below it by its number."""
    drawing = cut.outline()
    cut.steel(drawing, units)
    met = cut_through(drawing, cut, parts)
    cut.dimension(drawing, below_soffit(cut, parts), units)
    for index, layers in met.items():
        drawing.height += LINE
        drawing.text(CENTRE, drawing.height - 6, f"({index + 1}) {_label(parts[index], layers, units)}")
    return drawing


def cut_through(drawing: Drawing, cut: Cut, parts: Sequence[Part]) -> dict[int, int]:
    """Draws the keep-outs and parts that the cut meets. Returns the index of each part, with its layers there."""
    x, met = cut.x or 0.0, {}
    for keep_out in cut.member.keep_outs:
        if keep_out.width and keep_out.start <= x <= keep_out.end:
            level, width = TOP - 8 if keep_out.surface == "top" else cut.bottom, keep_out.width * cut.scale
            drawing.box("support", CENTRE - width / 2, level, width, 8)
    for index, part in enumerate(parts):
        if not part.start <= x <= part.end:
            continue
        if part.role == "flexure":
            met[index] = sum(start <= x <= end for start, end in positions.plies(part))
            beneath = positions.plies_beneath(part, parts)
            drawing.lines("ply", _strips_cut(cut, part, range(beneath, beneath + met[index])))
        else:
            met[index] = part.layers
            drawing.lines(f"wrap {part.role}", _wrap_cut(cut, part, parts))
            drawing.lines("dowel", _dowels_cut(cut, part))
            for y in map(cut.level, positions.held_corners(cut.member, part)):
                for side in (-1, 1):
                    drawing.dot("anchor", CENTRE + side * (cut.half_width(y - 0.01) + 4), y - 2, 3)
    return met


def below_soffit(cut: Cut, parts: Sequence[Part]) -> float:
    """The pixels that flexural FRP takes up under the section."""
    x = cut.x or 0.0
    return PLY * sum(part.plies for part in parts if part.face == "soffit" and part.start <= x <= part.end)


def _plies(drawing: Drawing, view: View, part: Part, beneath: int) -> None:
    lift = positions.above_soffit(view.member, part) * view.down + 2 if part.face == "sides" else 0.0

    def along(start: float, end: float, outward: float) -> list[Point]:
        top = [view.at(start, 0, -outward), view.at(end, 0, -outward)]
        return top if part.face == "top" else view.soffit(start, end, outward - lift)

    for ply, extent in enumerate(positions.plies(part)):
        points = along(*extent, -1.5 if part.product.technique == "nsm" else 2 + (beneath + ply) * PLY)
        drawing.line("ply", *points)
        for anchorage, point in zip(part.anchorage, (points[0], points[-1]), strict=True):
            if anchorage == "mechanical" and not ply and not part.system:
                drawing.dot("anchor", *point, 3.5)
    for x in sorted({place.x for place in anchor_places(part, view.member)}):
        assert part.anchors
        drawing.line("dowel", along(x, x, 2)[0], along(x, x, -part.anchors.embedment * view.down)[0])
    if part.face == "sides":
        half, room = part.width * view.down / 2, positions.jack(view.member, part)
        for look, (start, end) in {
            "strip": (part.start, part.end),
            **({"jack": room} if room else {}),
        }.items():
            drawing.polygon(look, *along(start, end, 2 - half), *along(start, end, 2 + half)[::-1])
    for stretch in positions.anchorages(part) if "mechanical" in part.anchorage else ():
        drawing.polygon("anchor", *along(*stretch, 0), *along(*stretch, 6)[::-1])


def _wraps(drawing: Drawing, view: View, part: Part) -> None:
    strips = [[view.at(*corner) for corner in strip] for strip in positions.strip_corners(view.member, part)]
    drawing.lines(part.role, strips, closed=True)
    for depth in positions.held_corners(view.member, part):
        for left, right in strip_edges(part):
            drawing.dot("anchor", *view.at((left + right) / 2, depth), 2)
    angle, slope = math.radians(part.angle), lean(part, view.member)
    for x, depth, _ in anchor_places(part, view.member):
        assert part.anchors
        drop, spread = part.anchors.fan_length * math.sin(angle), part.anchors.fan_width / 2
        tips = (view.at(x + slope * drop + side * spread, depth + drop) for side in (-1, 1))
        drawing.polygon("plate", view.at(x, depth), *tips)
        drawing.dot("anchor", *view.at(x, depth), 1.5)
    for strip in strips if "mechanical" in part.anchorage else ():
        for (x1, y), (x2, _) in [strip[2:], strip[:2]] if part.face == "sides" else [strip[2:]]:
            drawing.dot("anchor", (x1 + x2) / 2, y, 2)


def _strips_cut(cut: Cut, part: Part, plies: range) -> Iterator[list[Point]]:
    half = positions.footprint(part) * cut.scale / 2
    if part.face == "sides":
        middle = cut.bottom - cut.scale * positions.above_soffit(cut.member, part)
        for out, side in ((2 + ply * PLY, side) for ply in plies for side in (-1, 1)):
            yield [(CENTRE + side * (cut.half_width(y) + out), y) for y in (middle - half, middle + half)]
        return
    outward, face = (-1, TOP) if part.face == "top" else (1, cut.bottom)
    for x in (CENTRE + y * cut.scale for y in positions.across(part)):
        if part.product.technique == "nsm":
            yield [(x, face), (x, face - outward * max(part.width * cut.scale, 4))]
        else:
            yield from ([(x + s * half, face + outward * (2 + ply * PLY)) for s in (-1, 1)] for ply in plies)


def _wrap_cut(cut: Cut, part: Part, parts: Sequence[Part]) -> list[list[Point]]:
    """It follows the section's outline. On the soffit it passes over the flexural FRP."""
    under_flange = cut.level(cut.member.section.web_top) + 0.01
    top = TOP - 2 if part.face == "full-wrap" else under_flange
    low = cut.bottom + (0 if part.face == "sides" else 2)
    web = [(half, y) for half, y in cut.corners if under_flange < y < cut.bottom]
    leg = [(cut.half_width(under_flange), top), *web, (cut.corners[-1][0], low)]
    out = -2 if part.product.technique == "nsm" else 2
    left, right = ([(CENTRE + side * (half + out), y) for half, y in leg] for side in (-1, 1))
    if part.face == "sides":
        return [left, right]
    x, below = cut.x or 0.0, below_soffit(cut, parts)
    spreads = [
        p.layout.spread.item() for p in parts if p.face == "soffit" and p.plies and p.start <= x <= p.end
    ]
    if spreads:
        over, corner = max(spreads) * cut.scale / 2 + 1, cut.corners[-1][0] + 2
        for side, points in ((-1, left), (1, right)):
            points += [(CENTRE + side * min(over + below, corner), low), (CENTRE + side * over, low + below)]
    return [left + right[::-1] + left[:1] * (part.face == "full-wrap")]


def _dowels_cut(cut: Cut, part: Part) -> Iterator[list[Point]]:
    for place in anchor_places(part, cut.member)[:1]:
        assert part.anchors
        y, deep = cut.level(place.across), part.anchors.embedment * cut.scale
        yield from (
            [(CENTRE + side * (cut.half_width(y) - into), y) for into in (-2, deep)] for side in (-1, 1)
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
