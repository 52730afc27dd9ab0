"""Sections through every kind of part, with the setting-out across the member."""

from dataclasses import replace
from itertools import pairwise

from optimizer.model.design import Part
from optimizer.model.strips import strip_edges
from optimizer.reports.design.parts import layer_depths
from optimizer.reports.drawings import setting_out
from optimizer.reports.drawings.annotation import Rows, heights, tags_beside
from optimizer.reports.drawings.beam.job import Job
from optimizer.reports.figures import counted
from optimizer.reports.member.drawings import bonded_frp, positions
from optimizer.reports.member.drawings.elevation import extent
from optimizer.reports.member.drawings.section import CENTRE, TOP, Cut
from optimizer.reports.render import Drawing, Point
from optimizer.reports.render.drawing import text_width


def places(job: Job) -> list[float]:
    """The fewest cuts, taken in turn, that show each cross-section of FRP with all its plies."""
    if job.is_new:
        usual = [(a + b) / 2 for a, b in pairwise(job.member.nodes)]
        return [min(usual, key=lambda x: abs(positions.height_of(job.member, x) - job.member.section.height))]
    cuts: list[float] = []
    shown: set[tuple[Part, int]] = set()
    for part in sorted(job.parts, key=lambda part: part.length):
        if _typical(job, part) not in shown:
            inner = (
                positions.plies(part)[-1]
                if part.role == "flexure"
                else strip_edges(part)[(part.count - 1) // 2]
            )
            middle = sum(inner) / 2
            cuts.append(
                x := (inner[0] + middle) / 2 if job.member.is_over_support(middle, middle) else middle
            )
            shown |= {_typical(job, other) for other in job.parts if _shows_whole(other, x)}
    return sorted(cuts)


def _typical(job: Job, part: Part) -> tuple[Part, int]:
    """Without what a section does not show, and with the plies that it lies on."""
    anywhere = replace(part, start=0.0, end=0.0, sign=0)
    if part.role == "flexure":
        return anywhere, positions.plies_beneath(part, job.parts)
    return replace(anywhere, count=1, gap=0.0), 0


def _shows_whole(part: Part, x: float) -> bool:
    start, end = positions.plies(part)[-1] if part.role == "flexure" else (part.start, part.end)
    return start <= x <= end


def view(job: Job, number: int, x: float) -> Drawing:
    member, paper = job.member, job.paper
    widest = max(width for _, width in member.section.corners(member.section.height))
    scale = paper.scale_for(widest, positions.height_of(member, x), (470, 290))
    cut = Cut(member, None if job.is_new else x, 1 / scale)
    drawing = cut.outline()
    drawing.scale, drawing.origin = scale, (CENTRE - widest / 2 / scale, TOP)
    drawing.caption = f"Section {number}\n{setting_out.in_words(member, x, paper)}".replace("\nat", "\nAt")
    _steel(drawing, job, cut)
    met = {
        job.parts[index]: layers for index, layers in job.shapes.cut_through(drawing, cut, job.parts).items()
    }
    below = 0.0 if job.is_new else bonded_frp.below_soffit(cut, job.parts)
    for face, level, rows in (
        ("soffit", cut.bottom, Rows(drawing, cut.bottom + below, 30)),
        ("top", TOP, Rows(drawing, TOP + 4, -32)),
    ):
        width = member.face_width(face)
        chains = [_across(job, part, scale) for part in met if part.face == face]
        whole = face == "soffit" or chains or width != member.face_width("soffit")
        for chain in dict.fromkeys([*chains, *[(-width / 2, width / 2)] * bool(whole)]):
            points, texts = setting_out.pitched(chain, paper)
            rows.chain([cut.middle(width) + y / scale for y in points], texts, level)
    _heights(drawing, job, cut, list(met))
    tags = [(_tag(job, part, layers), _on_part(cut, part)) for part, layers in met.items()]
    for y in sorted({cut.level(depth) for part in met for depth in positions.held_corners(member, part)}):
        tags.append(
            (
                "Specialist's anchor along the corner, both sides",
                (CENTRE + cut.half_width(y - 0.01) + 6, y - 2),
            )
        )
    if any(part.face == "full-wrap" for part in met):
        half = min(member.lap / scale / 2, cut.corners[0][0])
        drawing.line("wrap shear", (CENTRE - half, TOP - 5), (CENTRE + half, TOP - 5))
        tags.append((f"Lap {paper.length(member.lap)}, each ply", (CENTRE + half, TOP - 5)))
    lowest = min((y for _, (_, y) in tags), default=TOP) - 16
    reach = max(half for half, y in [*cut.corners, (cut.half_width(lowest), lowest)] if y >= lowest)
    tags_beside(drawing, tags, CENTRE + reach + 55)
    return drawing


def _steel(drawing: Drawing, job: Job, cut: Cut) -> None:
    member, x = job.member, cut.x or 0.0
    for bars in (bars for bars in member.bars if extent(member, bars)[0] <= x <= extent(member, bars)[1]):
        y = cut.level(cut.depth_of(bars))
        drawing.line("bar", *((CENTRE + side * 0.8 * cut.half_width(y), y) for side in (-1, 1)))
    if job.is_new and member.stirrups and (cover := member.section.cover):
        half, inset = min(half for half, _ in cut.corners), cover * cut.scale
        left = cut.middle(2 * half / cut.scale) - half + inset
        drawing.box("bar", left, TOP + inset, 2 * (half - inset), cut.bottom - TOP - 2 * inset)


def _across(job: Job, part: Part, scale: float) -> tuple[float, ...]:
    """From edge to edge of the face: to the edges of strips where the figures have room, or else to their centres."""
    width, centres = job.member.face_width(part.face), positions.across(part)
    sizes = [size for size in (part.width, part.gap * (part.count > 1)) if size]
    if (
        part.plies
        and not job.is_new
        and all(size / scale > text_width(job.paper.length(size)) for size in sizes)
    ):
        centres = [y + side * part.width / 2 for y in centres for side in (-1, 1)]
    return tuple(setting_out.distinct([-width / 2, width / 2, *centres]))


def _heights(drawing: Drawing, job: Job, cut: Cut, parts: list[Part]) -> None:
    """On the left: the corners of the outline, the bars of a new member, strips on the sides, and the whole."""
    member, left = job.member, CENTRE - max(half for half, _ in cut.corners)
    corners = [float(depth) for depth, _ in member.section.corners(cut.height)]
    own = [depth for part in parts if job.is_new for depth in layer_depths(part)]
    for part in (part for part in parts if (part.role, part.face) == ("flexure", "sides")):
        own += [cut.height - positions.above_soffit(member, part) + side * part.width / 2 for side in (-1, 1)]
    chains = (setting_out.distinct([0.0, cut.height, *depths]) for depths in (own or corners, corners, []))
    for k, chain in enumerate(dict.fromkeys(map(tuple, chains))):
        texts = [job.paper.length(low - high) for high, low in pairwise(chain)]
        heights(
            drawing,
            [cut.level(depth) for depth in chain],
            texts,
            left,
            left - 22 - (84 if job.paper.units.us else 52) * k,
        )


def _on_part(cut: Cut, part: Part) -> Point:
    member = cut.member
    if part.face not in ("soffit", "top"):
        middle = (member.section.web_top + cut.height) / 2
        y = cut.level(cut.height - positions.above_soffit(member, part) if part.role == "flexure" else middle)
        return CENTRE + cut.half_width(y) + 2, y
    x = cut.middle(member.face_width(part.face)) + positions.across(part)[-1] * cut.scale
    if part.product.technique == "rebar":
        return x, cut.level(layer_depths(part)[0])
    return x, TOP - 2 if part.face == "top" else cut.bottom + 2


def _tag(job: Job, part: Part, layers: int) -> str:
    """With the marks of all the parts that have this section."""
    names = ", ".join(
        name for name, other in job.marked.items() if _typical(job, other) == _typical(job, part)
    )
    size, product = job.paper.product_size, part.product
    words = f"Ø {size(part.width)}" if product.is_round else f"{size(part.width)} × {size(product.thickness)}"
    words = f"{size(part.width)} wide" if product.technique == "sheet" else words
    if part.role == "flexure":
        noun = "bar" if product.is_round else "strip" if product.technique == "nsm" else product.technique
        words = f"{counted(part.count, noun)} {words}"
    if product.technique == "nsm":
        return f"{names}: {words}, in grooves"
    if job.is_new:
        return f"{names}: {words}" + f" in each of {layers} layers" * (layers > 1)
    plies = f"{layers} of its {part.layers}" if layers < part.layers else str(layers)
    return f"{names}: {words}, {plies} {'ply' if part.layers == 1 else 'plies'}"
