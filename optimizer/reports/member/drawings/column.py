"""A column and its jacket, in elevation and in section. `scale` is in pixels for a mm."""

from collections.abc import Sequence
from itertools import pairwise
from math import pi, sqrt

import numpy as np

from optimizer.messages import Units
from optimizer.model.column import Column
from optimizer.model.design import Part
from optimizer.reports.figures import counted
from optimizer.reports.render import Drawing, Point

PLY = 2.6
"""The pixels that one layer is drawn thick."""
_TALL, _TOP = 170.0, 22.0


def hoop_edges(jacket: Part) -> list[float]:
    """From the foot. The top hoop is trimmed."""
    return [*(k * jacket.width for k in range(jacket.count)), jacket.end]


def in_elevation(drawing: Drawing, column: Column, jacket: Part | None, foot: Point, scale: float) -> None:
    """Seen square to the plane of bending. `foot` is the middle of its foot."""
    (x, y), half, tall = foot, column.section.height * scale / 2, column.length * scale
    drawing.box("concrete", x - half, y - tall, 2 * half, tall)
    for level in (y, y - tall - 8)[: 1 + column.braced]:
        drawing.box("support", x - half - 14, level, 2 * half + 28, 8)
    for low, high in pairwise(hoop_edges(jacket)) if jacket else ():
        drawing.box("shear", x - half, y - high * scale, 2 * half, (high - low) * scale)


def outline(column: Column, centre: Point, scale: float, radius: float, outside: float = 0.0) -> list[Point]:
    """With corners of this radius in mm, and so many pixels `outside` the concrete. The front face is at the top."""
    radius = scale * (column.section.width / 2 if column.is_round else radius)
    across, down = (size * scale / 2 - radius for size in (column.section.width, column.section.height))
    points = []
    for quarter, (right, low) in enumerate(((1, 1), (-1, 1), (-1, -1), (1, -1))):
        for angle in pi / 2 * (quarter + np.linspace(0, 1, 17 if radius + outside else 1)):
            x, y = (radius + outside) * np.cos(angle), (radius + outside) * np.sin(angle)
            points.append((float(centre[0] + right * across + x), float(centre[1] + low * down + y)))
    return points


def in_section(drawing: Drawing, column: Column, jacket: Part | None, centre: Point, scale: float) -> None:
    radius = jacket.corner_radius if jacket else 0.0
    drawing.polygon("concrete", *outline(column, centre, scale, radius))
    for bars, places in zip(column.bars, column.places, strict=True):
        size = max(scale * sqrt(bars.area / len(places) / pi), 1.5)
        for across, depth in places:
            down = depth - column.section.height / 2
            drawing.dot("anchor bar", centre[0] + across * scale, centre[1] + down * scale, size)
    for layer in range(jacket.layers if jacket else 0):
        drawing.polygon("extent shear", *outline(column, centre, scale, radius, PLY * (layer + 0.6)))


def for_report(column: Column, parts: Sequence[Part], units: Units) -> Drawing:
    """The elevation, and beside it the section."""
    jacket, section, drawing = next(iter(parts), None), column.section, Drawing(height=_TOP + _TALL + 26)
    scale = min(_TALL / column.length, 130 / section.height)
    foot, half = (130.0, _TOP + _TALL), section.height * scale / 2
    in_elevation(drawing, column, jacket, foot, scale)
    left, head = foot[0] - half - 24, foot[1] - column.length * scale
    drawing.dimension((left, head), (left, foot[1]))
    drawing.text(left - 6, (head + foot[1]) / 2 + 4, units.length(column.length), "end")

    thick = PLY * (jacket.layers if jacket else 0)
    scale = min((_TALL - 10 - 2 * thick) / section.height, (190 - 2 * thick) / section.width)
    (x, y), across, down = (
        (370.0, _TOP + _TALL / 2 - 4),
        section.width * scale / 2,
        section.height * scale / 2,
    )
    in_section(drawing, column, jacket, (x, y), scale)
    left, below, right = x - across - thick - 10, y + down + thick + 10, x + across + thick + 14
    drawing.dimension((x - across, below), (x + across, below))
    drawing.text(x, below + 14, "Ø " * column.is_round + units.size(section.width))
    if not column.is_round:
        drawing.dimension((left, y - down), (left, y + down))
        drawing.text(left - 6, y + 4, units.size(section.height), "end")
    drawing.text(x, y - down - thick - 6, "front")
    if jacket:
        lines = [f"(1) {counted(jacket.layers, 'layer')}, {counted(jacket.count, 'hoop')} high"]
        lines += [f"corners rounded to {units.size(jacket.corner_radius)}"] * (not column.is_round)
        for row, line in enumerate(lines):
            drawing.text(right, y + 15 * row, line, "start")
    drawing.caption = (
        f"Elevation and section; sizes in {'inches' if units.us else 'mm'}. A positive moment compresses the front."
        + " The jacket is blue, and its thickness is enlarged." * bool(jacket)
    )
    return drawing
