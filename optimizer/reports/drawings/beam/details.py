"""Enlarged details: grooves, and the corner under a wrap."""

import math
from collections import defaultdict
from collections.abc import Iterator

from optimizer.model.design import SURFACES
from optimizer.model.market.product import Product
from optimizer.reports.drawings.annotation import Rows, heights, tags_beside
from optimizer.reports.drawings.beam.job import Job
from optimizer.reports.drawings.notes import corner_radius
from optimizer.reports.render import Drawing, Point


def views(job: Job) -> Iterator[Drawing]:
    grooves = defaultdict(list)
    for name, part in job.marked.items():
        if part.product.technique == "nsm":
            grooves[part.product, job.groove(part)].append(name)
    for (product, size), names in grooves.items():
        yield _groove(job, ", ".join(names), product, *size)
    if wraps := [name for name, part in job.marked.items() if len(SURFACES[part.face]) > 1]:
        yield _corner(job, ", ".join(wraps))


def _groove(job: Job, names: str, product: Product, width: float, depth: float) -> Drawing:
    paper = job.paper
    scale = paper.scale_for(width, depth, (110, 130))
    half, deep = width / scale / 2, depth / scale
    drawing = Drawing(caption=f"Groove for {names}\nCut it no smaller, and no deeper.", scale=scale)
    groove = [(-half, 0.0), (-half, -deep), (half, -deep), (half, 0.0)]
    edge, back = half + 30, -deep - 24
    drawing.polygon("concrete", (-edge, 0), *groove, (edge, 0), (edge, back), (-edge, back))
    drawing.polygon("resin", *groove)
    thick, wide = product.thickness / scale, product.width / scale
    if product.is_round:
        drawing.dot("rebar", 0, -deep / 2, wide / 2)
    else:
        drawing.box("rebar", -thick / 2, -(deep + wide) / 2, thick, wide)
    Rows(drawing, 0, 24).chain([-half, half], [paper.fine(width)], 0)
    heights(drawing, [-deep, 0], [paper.fine(depth)], -half, -edge - 14)
    size = paper.product_size(product.width)
    size = f"Bar Ø {size}" if product.is_round else f"Strip {size} × {paper.product_size(product.thickness)}"
    tags = [(f"{size}, centred", (0.0, -deep / 2)), ("Adhesive, struck flush", (half - 2, -3.0))]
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
