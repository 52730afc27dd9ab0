"""Enlarged details: grooves, and the corner under a wrap."""

import math
from collections import defaultdict
from collections.abc import Iterator

from optimizer.messages import say, worded
from optimizer.model.design import SURFACES
from optimizer.model.grooves import saw_reaches
from optimizer.model.market.product import Product
from optimizer.reports.drawings.annotation import Rows, heights, tags_beside
from optimizer.reports.drawings.beam.job import Job
from optimizer.reports.drawings.contents import Notes
from optimizer.reports.drawings.notes import corner_radius
from optimizer.reports.render import Drawing, Point


def views(job: Job) -> Iterator[Drawing]:
    grooves = defaultdict(list)
    for name, part in job.marked.items():
        if part.product.technique == "nsm":
            grooves[part.product, job.groove(part), part.face == "top"].append(name)
    for (product, size, on_top), names in grooves.items():
        yield _groove(job, ", ".join(names), product, *size, on_top=on_top)
    if wraps := [name for name, part in job.marked.items() if len(SURFACES[part.face]) > 1]:
        yield _corner(job, ", ".join(wraps))


def cut_by_hand(job: Job) -> Notes:
    """The ends of grooves that no saw reaches."""
    room, items = job.paper.in_text(job.paper.length(job.scenario.space.saw_room)), []
    for name, part in ((name, part) for name, part in job.marked.items() if part.role == "flexure"):
        ends = {"left": (part.start, 1), "right": (part.end, -1)}
        if tight := [side for side, end in ends.items() if not saw_reaches(job.scenario, part.layout, *end)]:
            items.append(say("site-groove-ends", mark=name, ends=tight, room=room))
    return Notes("Ends of grooves", [worded(item, job.paper.units) for item in items])


def _groove(job: Job, names: str, product: Product, width: float, depth: float, *, on_top: bool) -> Drawing:
    """It opens downward, or upward in the top face."""
    paper, into = job.paper, 1 if on_top else -1
    scale = paper.scale_for(width, depth, (110, 130))
    half, deep = width / scale / 2, depth / scale
    drawing = Drawing(caption=f"Groove for {names}\nCut it no smaller, and no deeper.", scale=scale)
    floor = into * deep
    groove = [(-half, 0.0), (-half, floor), (half, floor), (half, 0.0)]
    edge, back = half + 30, floor + into * 24
    drawing.polygon("concrete", (-edge, 0), *groove, (edge, 0), (edge, back), (-edge, back))
    drawing.polygon("resin", *groove)
    thick, wide = product.thickness / scale, product.width / scale
    if product.is_round:
        drawing.dot("rebar", 0, floor / 2, wide / 2)
    else:
        drawing.box("rebar", -thick / 2, (floor - wide) / 2, thick, wide)
    Rows(drawing, 0, -into * 24).chain([-half, half], [paper.fine(width)], 0)
    heights(drawing, sorted([floor, 0]), [paper.fine(depth)], -half, -edge - 14)
    size = paper.product_size(product.width)
    size = f"Bar Ø {size}" if product.is_round else f"Strip {size} × {paper.product_size(product.thickness)}"
    tags = [(f"{size}, centred", (0.0, floor / 2)), ("Adhesive, struck flush", (half - 2, into * 3.0))]
    tags_beside(drawing, tags, edge + 16)
    return drawing


def _corner(job: Job, names: str) -> Drawing:
    radius = corner_radius(job.scenario)
    scale = job.paper.scale_for(radius, radius, (60, 60))
    r, side = radius / scale, 100.0

    def round_corner(out: float) -> list[Point]:
        turns = (math.radians(degrees) for degrees in range(0, 91, 10))
        arc = [(-r + (r + out) * math.cos(turn), -r + (r + out) * math.sin(turn)) for turn in turns]
        return [(out, -side), *arc, (-side, out)]

    drawing = Drawing(caption=f"Corner under {names}\nEvery corner that a wrap passes.", scale=scale)
    drawing.polygon("concrete", (-side, -side), *round_corner(0))
    drawing.line("wrap shear", *round_corner(3))
    tags = [
        ("Wrap, with no fold or void", (3.0, -0.8 * side)),
        (f"Radius {job.paper.fine(radius)} at least (recalled)", round_corner(0)[5]),
    ]
    tags_beside(drawing, tags, 24)
    return drawing
