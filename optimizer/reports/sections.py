"""The member with its FRP in section, to scale."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from optimizer.model.design import Part
from optimizer.model.geometry import greatest_height
from optimizer.model.member import Member
from optimizer.reports import bars as cast_in
from optimizer.reports.drawings import PLY, Figure, extent, height_of, side_lift
from optimizer.reports.figures import counted, trimmed
from optimizer.reports.svg import Canvas, Point
from optimizer.reports.units import Units

_MOST = 4
_WIDTH, _CENTRE, _TOP, _LINE = 360.0, 180.0, 34.0, 14.0


@dataclass(frozen=True)
class _Cut:
    """The section at `x`. `half` is its right half in pixels, as distances from the centre line and levels."""

    member: Member
    x: float
    scale: float
    half: list[Point]

    @property
    def bottom(self) -> float:
        return self.half[-1][1]

    def reach(self, level: float) -> float:
        """From the centre line to the side face."""
        return float(np.interp(level, [y for _, y in self.half], [dx for dx, _ in self.half]))


def sections(member: Member, parts: Sequence[Part], units: Units) -> list[Figure]:
    """Through the longest part of each role and face; with no parts, through the longest span."""
    if member.is_new:
        caption = f"Section. Sizes in {_unit(units)}; stirrups are not drawn."
        return [Figure(cast_in.section(member, parts, units), caption)]
    longest = {(part.role, part.face): part for part in sorted(parts, key=lambda part: part.length)}
    cuts = sorted(longest.values(), key=lambda part: ("flexure", "shear", "anchorage").index(part.role))
    span = member.spans.index(max(member.spans))
    places = [(part.start + part.end) / 2 for part in cuts] or [sum(member.nodes[span : span + 2]) / 2]
    distinct: dict[tuple[bool, ...], float] = {}
    for x in places:
        distinct.setdefault(tuple(part.start <= x <= part.end for part in parts), x)
    return [_section(member, parts, x, units) for x in sorted(list(distinct.values())[:_MOST])]


def _unit(units: Units) -> str:
    return "inches" if units.us else "mm"


def _section(member: Member, parts: Sequence[Part], x: float, units: Units) -> Figure:
    corners = member.section.corners(height_of(member, x))
    widest = max(width for _, width in corners)
    scale = min(260 / widest, 150 / float(greatest_height(member, 0.0, member.length)))
    cut = _Cut(
        member, x, scale, [(width * scale / 2, _TOP + float(depth) * scale) for depth, width in corners]
    )
    canvas = Canvas()
    canvas.shape(
        "concrete",
        *((_CENTRE + dx, y) for dx, y in cut.half),
        *((_CENTRE - dx, y) for dx, y in cut.half[::-1]),
    )
    _bars(canvas, cut, units)
    for keep_out in member.keep_outs:
        if keep_out.width and keep_out.start <= x <= keep_out.end:
            level, width = _TOP - 8 if keep_out.surface == "top" else cut.bottom, keep_out.width * scale
            canvas.box("support", _CENTRE - width / 2, level, width, 8)
    met = {number: part for number, part in enumerate(parts, 1) if part.start <= x <= part.end}
    below = PLY * max((part.layers for part in met.values() if part.face == "soffit"), default=0)
    for part in met.values():
        if part.role == "flexure":
            canvas.lines("ply", _strips(cut, part))
        else:
            canvas.lines(f"wrap {part.role}", _wrap(cut, part, below))
    level = _sizes(canvas, cut, cut.bottom + below + 12, units)
    for number, part in met.items():
        level += _LINE
        canvas.text(_CENTRE, level, f"({number}) {_label(part, x, units)}")
    caption = f"Section at {units.position(x)} {units.name('m')}. Sizes in {_unit(units)}."
    return Figure(canvas.markup(_WIDTH, level + 6, "Section"), caption)


def _bars(canvas: Canvas, cut: _Cut, units: Units) -> None:
    """Each group as a dashed line, with its depth on the left where there is room to write it."""
    member, labelled = cut.member, -_LINE
    haunch = height_of(member, cut.x) - member.section.height
    present = (bars for bars in member.bars if extent(member, bars)[0] <= cut.x <= extent(member, bars)[1])
    for depth in sorted({bars.depth + bars.follows_soffit * haunch for bars in present}):
        y = _TOP + cut.scale * depth
        reach = cut.reach(y)
        canvas.line("bar", (_CENTRE - 0.8 * reach, y), (_CENTRE + 0.8 * reach, y))
        if y - labelled > 10:
            canvas.text(_CENTRE - reach - 7, y + 4, f"d {units.size(depth)}", "end")
            labelled = y


def _sizes(canvas: Canvas, cut: _Cut, level: float, units: Units) -> float:
    """The height, and the widths of the soffit and the top. Returns the level of the lowest text."""
    section, (top, _), (soffit, _) = cut.member.section, cut.half[0], cut.half[-1]
    canvas.dimension((_CENTRE - soffit, level), (_CENTRE + soffit, level))
    canvas.text(_CENTRE, level + _LINE, units.size(2 * soffit / cut.scale))
    if top != soffit:
        flange = f" × {units.size(section.flange_thickness)}" * (section.shape == "tee")
        canvas.dimension((_CENTRE - top, _TOP - 15), (_CENTRE + top, _TOP - 15))
        canvas.text(_CENTRE, _TOP - 20, units.size(2 * top / cut.scale) + flange)
    right = _CENTRE + max(dx for dx, _ in cut.half) + 12
    canvas.dimension((right, _TOP), (right, cut.bottom))
    canvas.text(right + 5, (_TOP + cut.bottom) / 2 + 4, units.size(height_of(cut.member, cut.x)), "start")
    return level + _LINE + 2


def _layers_at(part: Part, x: float) -> int:
    return sum(
        part.start + ply * part.stagger <= x <= part.end - ply * part.stagger for ply in range(part.layers)
    )


def _label(part: Part, x: float, units: Units) -> str:
    product = part.product
    size = f"{units.size(part.width)} × {units.size(product.thickness, 3)}"
    words = [f"Ø {units.size(product.width, 2)}" if product.is_round else size]
    if product.technique != "nsm":
        words.append(counted(_layers_at(part, x), "layer"))
    if part.role == "flexure":
        words[0] = f"{part.count} of {words[0]}"
        words += [f"gap {units.size(part.gap)}"] * (part.count > 1 + bool(part.middle_gap) and part.gap > 0)
        words += [f"middle gap {units.size(part.middle_gap)}"] * (part.middle_gap > 0)
    elif part.count > 1:
        words.append(f"at {units.size(part.spacing)} centres" if part.gap else "edge to edge")
    words += [f"{trimmed(part.angle)}°"] * (part.role != "flexure")
    return ", ".join(words)


def _strips(cut: _Cut, part: Part) -> Iterator[list[Point]]:
    width, gap = part.layout.footprint.item() * cut.scale, part.gap * cut.scale
    if part.face == "sides":
        middle = cut.bottom - cut.scale * side_lift(cut.member, part)
        levels = (middle - width / 2, middle + width / 2)
        yield from ([(_CENTRE + side * (cut.reach(y) + 2), y) for y in levels] for side in (-1, 1))
        return
    outward, face = (-1, _TOP) if part.face == "top" else (1, cut.bottom)
    first = _CENTRE - part.layout.spread.item() * cut.scale / 2
    wider = part.middle_gap * cut.scale - gap if part.middle_gap else 0.0
    for index in range(part.count):
        left = first + index * (width + gap) + wider * (2 * index >= part.count)
        if part.product.technique == "nsm":
            yield [
                (left + width / 2, face),
                (left + width / 2, face - outward * max(part.width * cut.scale, 4)),
            ]
            continue
        for ply in range(_layers_at(part, cut.x)):
            y = face + outward * (2 + ply * PLY)
            yield [(left, y), (left + width, y)]


def _wrap(cut: _Cut, part: Part, below: float) -> list[list[Point]]:
    under = _TOP + cut.member.section.flange_thickness * cut.scale
    top = _TOP - 2 if part.face == "full-wrap" else under
    low = cut.bottom + (0 if part.face == "sides" else 2 + below)
    web = [(dx, y) for dx, y in cut.half if under + 0.01 < y < cut.bottom]
    leg = [(cut.reach(under + 0.01), top), *web, (cut.half[-1][0], low)]
    left, right = ([(_CENTRE + side * (dx + 2), y) for dx, y in leg] for side in (-1, 1))
    if part.face == "sides":
        return [left, right]
    return [left + right[::-1] + left[:1] * (part.face == "full-wrap")]
