"""The elevation, and the plans of the soffit and the top face, with the setting-out along the member."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import pairwise

from optimizer.model.design import SURFACES, Part
from optimizer.model.geometry import greatest_height
from optimizer.model.member import Surface
from optimizer.model.strips import strip_edges
from optimizer.reports.drawings import setting_out
from optimizer.reports.drawings.annotation import Rows, spread, tags_above
from optimizer.reports.drawings.beam.job import Job
from optimizer.reports.drawings.beam.tables import strips_in_words
from optimizer.reports.member.drawings import elevation, positions
from optimizer.reports.member.drawings.plan import Plan
from optimizer.reports.render import Drawing, Point
from optimizer.reports.render.drawing import LEFT

_FLATTEST, _ENLARGED = 30.0, 60.0
"""In pixels. A view that is flatter than the first is enlarged across the member to about the second."""


def views(job: Job, cuts: Sequence[float]) -> Iterator[Drawing]:
    member = job.member
    faces: list[Surface] = [f for f in ("soffit", "top") if any(f in SURFACES[p.face] for p in job.parts)]
    if all(part.face != "top" for part in job.parts):
        faces = faces[:1]
    deepest = float(greatest_height(member, 0.0, member.length))
    tallest = max([deepest, *map(member.face_width, faces)])
    scale = job.paper.scale_for(member.length, tallest, (job.paper.room[0] - 125, 380))
    yield _readable(partial(_elevation, job, cuts, scale), deepest / scale)
    for face in faces:
        yield _readable(partial(_plan, job, face, scale), member.face_width(face) / scale)


def _readable(draw: Callable[[float], Drawing], pixels: float) -> Drawing:
    true = draw(1.0)
    if pixels >= _FLATTEST:
        return true
    enlarged = draw(math.floor(_ENLARGED / pixels))
    enlarged.to_scale = true
    return enlarged


def _elevation(job: Job, cuts: Sequence[float], scale: float, enlarged: float) -> Drawing:
    member, view = job.member, elevation.View(job.member, 1 / scale, enlarged / scale)
    remarks = {
        "Stirrups are in the notes.": job.is_new,
        "Existing bars are dashed. FRP is drawn thicker than it is.": not job.is_new,
        "Both sides of the web are alike.": any(part.face not in ("soffit", "top") for part in job.parts),
        "Sloping strips are set out at mid-height of the web.": any(
            0 < part.angle < 90 for part in job.parts
        ),
        "Anchors are black.": any(set(part.anchorage) - {"bond", "u-wrap"} for part in job.parts),
        "Crosses mark damaged steel.": bool(member.damage),
    }
    caption = "Elevation\n" + " ".join(remark for remark, applies in remarks.items() if applies)
    drawing = Drawing(caption=caption, scale=scale, origin=view.at(0, 0))
    elevation.draw(drawing, view, job.parts, job.shapes.in_elevation)
    top, bottom = view.at(0, 0)[1], view.at(0, float(greatest_height(member, 0.0, member.length)))[1]
    tags = [(name + _how_many(part), _on_part(job, view, part)) for name, part in job.marked.items()]
    for number, keep_out in enumerate(member.keep_outs, 1):
        x = (keep_out.start + keep_out.end) / 2
        share = {"top": 0.0, "sides": 0.5, "soffit": 1.0}[keep_out.surface]
        tags.append((f"K{number}", view.at(x, share * positions.height_of(member, x))))
    for part in (part for part in job.parts if part.face == "sides"):
        if room := positions.jack(member, part):
            tags.append(("Room for the jack", (view.at(sum(room) / 2, 0)[0], _on_part(job, view, part)[1])))
    tags_above(drawing, tags, top - 20)
    _axes(drawing, job, cuts, top - 48, bottom + 18)
    rows = Rows(drawing, bottom + 12)
    for part in sorted(job.parts, key=lambda part: part.length):
        _set_out(rows, job, part, bottom)
    clear = setting_out.distinct([0.0, member.length, *(face.x for face in setting_out.faces(member))])
    rows = Rows(drawing, rows.last)
    for points in dict.fromkeys((tuple(clear), member.nodes)):
        _chain(rows, job, points, bottom)
    return drawing


def _how_many(part: Part) -> str:
    return (
        ""
        if part.role == "flexure"
        else f": {strips_in_words(part)}" + f" × {part.layers} plies" * (part.layers > 1)
    )


def _on_part(job: Job, view: elevation.View, part: Part) -> Point:
    """Where the leader of its mark ends."""
    member = job.member
    if part.role != "flexure":
        corners = positions.strip_corners(member, part)[part.count // 2]
        return view.at(sum(x for x, _ in corners) / 4, sum(depth for _, depth in corners) / 4)
    x = part.start + 0.42 * part.length
    if job.is_new and part.depth:
        return view.at(
            x, part.depth + (positions.height_of(member, x) - member.section.height) * (part.face != "top")
        )
    lift = positions.above_soffit(member, part) if part.face == "sides" else 0.0
    return view.at(x, 0 if part.face == "top" else positions.height_of(member, x) - lift)


def _axes(drawing: Drawing, job: Job, cuts: Sequence[float], top: float, bottom: float) -> None:
    """The centre line of each support under its letter, and the line of each section under its number."""
    named = [(setting_out.letter(k), x) for k, (x, _) in enumerate(job.member.supports)]
    named += [(str(number), x) for number, x in enumerate(cuts, 1)]
    lines = [LEFT + x / drawing.scale for _, x in named]
    for (name, _), x, head in zip(named, lines, spread(lines, [24.0] * len(lines)), strict=True):
        below_tags = [[(x, top + 34), (x, top + 44)], [(x, bottom - 12), (x, bottom)]]
        below_tags = below_tags if name.isdigit() else [below_tags[0] + below_tags[1]]
        drawing.lines("axis", [[(head, top + 5), (x, top + 14)], *below_tags])
        drawing.text(head, top, name, look="mark")
        if name.isdigit():
            drawing.box("leader", head - 9, top - 13, 18, 18)
        else:
            drawing.dot("leader", head, top - 4, 9)


def _chain(
    rows: Rows,
    job: Job,
    points: Sequence[float],
    foot: float,
    own: dict[float, tuple[str, str]] | None = None,
) -> None:
    """`own` holds the words and the look of the dimensions that are more than a figure, by their start."""
    steps = [(own or {}).get(start, (job.paper.length(end - start), "")) for start, end in pairwise(points)]
    if steps:
        texts, looks = zip(*steps, strict=True)
        rows.chain([LEFT + x / rows.drawing.scale for x in points], texts, foot, looks)


def _set_out(rows: Rows, job: Job, part: Part, foot: float) -> None:
    """Each ply or zone from the faces of the supports, and then the pitch of a zone's strips."""
    paper, name = job.paper, job.mark_of(part)
    extents = {(part.start, part.end): f"{name}: zone {paper.length(part.length)}"}
    if part.role == "flexure":
        for piece in reversed([piece for piece in job.pieces if piece.part is part]):
            label = piece.mark if part.stagger else name
            extents[piece.start, piece.end] = f"{label}: {paper.length(piece.length)}"
    else:
        _pitch(rows, job, part, foot)
    for (start, end), text in sorted(extents.items(), reverse=True):
        points, own = setting_out.tied(job.member, start, end), {start: (text, f"extent {part.role}")}
        if any(start < x < end for x in points):
            _chain(rows, job, [start, end], foot, own)
            own = {}
        _chain(rows, job, points, foot, own)


def _pitch(rows: Rows, job: Job, part: Part, foot: float) -> None:
    """From the first groove's centre to the last one's, or from the first strip's left edge to the last one's."""
    strips, grooved = strip_edges(part), part.product.technique == "nsm"
    first, last = ((left + right) / 2 if grooved else left for left, right in (strips[0], strips[-1]))
    if not part.gap and math.isclose(first, part.start, abs_tol=0.5):
        return
    right = strips[-1][1]
    has_room = (right - last) / rows.drawing.scale > 24
    points = setting_out.distinct([first, last, part.start, *([right, part.end] if has_room else [])])
    own = (
        {first: (setting_out.steps(len(strips) - 1, last - first, job.paper), "")} if len(strips) > 1 else {}
    )
    if len(points) > 2 or own:
        _chain(rows, job, points, foot, own)


def _plan(job: Job, face: Surface, scale: float, enlarged: float) -> Drawing:
    member, plan = job.member, Plan(job.member, face, 1 / scale, enlarged / scale)
    title = {
        "soffit": "Plan of the bottom bars" if job.is_new else "Soffit plan",
        "top": "Plan of the top face",
    }
    caption = f"{title[face]}\nThe sections give the positions across the face."
    if member.section.shape == "slab":
        width = job.paper.in_text(job.paper.length(plan.width))
        caption += f" The layout repeats in every {width} of the slab's width."
    drawing = Drawing(caption=caption, scale=scale, origin=plan.at(0, 0))
    plan.concrete(drawing)
    for part in job.parts:
        job.shapes.in_plan(drawing, plan, part)
    edge, tags = plan.at(0, plan.width / 2)[1], []
    rows = Rows(drawing, edge)
    for name, part in sorted(job.marked.items(), key=lambda marked: marked[1].length):
        if part.face == face:
            y = positions.across(part)[0]
            tags.append((name, plan.at(part.start + 0.42 * part.length, y)))
            if room := positions.jack(member, part):
                tags.append(("Room for the jack", plan.at(sum(room) / 2, y)))
            if held := positions.anchorages(part):
                tags += [("Anchorage", plan.at(sum(stretch) / 2, y)) for stretch in held]
                _chain(rows, job, setting_out.distinct([*held[0], *held[1], *(room or ())]), edge)
            _set_out(rows, job, part, edge)
        elif part.role != "flexure" and face in SURFACES[part.face]:
            (left, _), (right, _), *_ = positions.strip_corners(member, part)[part.count // 2]
            tags.append((name, plan.at((left + right) / 2, -0.4 * plan.width)))
    for number, keep_out in enumerate(member.keep_outs, 1):
        if keep_out.surface == face:
            tags.append((f"K{number}", plan.at((keep_out.start + keep_out.end) / 2, 0)))
    tags_above(drawing, tags, -edge - 14)
    _axes(drawing, job, (), -edge - 40, edge + 6)
    return drawing
