"""Anchors and stressing: their tables, and the detail of a fibre anchor."""

from collections import defaultdict
from collections.abc import Iterator

from optimizer.messages.numbers import trimmed
from optimizer.model.anchoring import FibreAnchors
from optimizer.reports.design.parts import product_name
from optimizer.reports.drawings import setting_out
from optimizer.reports.drawings.annotation import Rows, heights, tags_beside
from optimizer.reports.drawings.beam.job import Job
from optimizer.reports.drawings.contents import Schedule
from optimizer.reports.member.drawings import positions
from optimizer.reports.render import Drawing


def tables(job: Job) -> list[Schedule]:
    return [_of_fibre(job), _of_specialist(job), _stressing(job)]


def details(job: Job) -> Iterator[Drawing]:
    alike = defaultdict(list)
    for name, part in job.marked.items():
        if part.anchors:
            alike[part.anchors, part.width].append(name)
    for (anchors, width), names in alike.items():
        yield _fans(job, ", ".join(names), anchors, width)
        yield _dowel(job, ", ".join(names), anchors)


def _fans(job: Job, names: str, anchors: FibreAnchors, width: float) -> Drawing:
    """The end of one strip, which runs off to the right."""
    paper, share = job.paper, width / anchors.across
    scale = paper.scale_for(anchors.length, width, (330, 170))
    drawing = Drawing(
        caption=f"Fibre anchors of {names}\nAt each anchored end. The end is on the left.", scale=scale
    )
    drawing.box("strip", 0, 0, anchors.length / scale + 30, width / scale)
    along = [anchors.offset + row * anchors.pitch for row in range(anchors.rows)]
    across = [(k + 0.5) * share for k in range(anchors.across)]
    fan, half = anchors.fan_length / scale, anchors.fan_width / scale / 2
    for x, y in ((x / scale, y / scale) for x in along for y in across):
        drawing.polygon("plate", (x, y), (x + fan, y - half), (x + fan, y + half))
        drawing.dot("anchor", x, y, anchors.hole / scale / 2)
    points, texts = setting_out.pitched(setting_out.distinct([0.0, *along, anchors.length]), paper)
    Rows(drawing, width / scale).chain([x / scale for x in points], texts, width / scale)
    points, texts = setting_out.pitched([0.0, *across, width], paper)
    heights(drawing, [y / scale for y in points], texts, 0, -18)
    tip = anchors.length / scale
    heights(drawing, [y - half, y + half], [f"Fan {paper.length(anchors.fan_width)}"], tip, tip + 48)
    return drawing


def _dowel(job: Job, names: str, anchors: FibreAnchors) -> Drawing:
    paper = job.paper
    scale = paper.scale_for(anchors.fan_length, anchors.embedment, (200, 140))
    half, deep, fan = anchors.hole / scale / 2, anchors.embedment / scale, anchors.fan_length / scale
    edge, core = anchors.edge_radius / scale, anchors.diameter / scale / 2
    drawing = Drawing(
        caption=f"Section of an anchor of {names}\nThe hole is square to the face.", scale=scale
    )
    hole = [
        (-half, 0.0),
        (-half, deep),
        (half, deep),
        (half, edge),
        (half + 0.3 * edge, 0.3 * edge),
        (half + edge, 0),
    ]
    drawing.polygon("concrete", (-30, 0), *hole, (fan + 15, 0), (fan + 15, deep + 15), (-30, deep + 15))
    drawing.line("ply", (-min(anchors.offset / scale, 30), -1.5), (fan + 15, -1.5))
    drawing.polygon(
        "plate",
        (-core, deep),
        (-core, -6),
        (fan, -5),
        (fan, -3),
        (core + edge, -2),
        (core, edge),
        (core, deep),
    )
    heights(drawing, [0, deep], [paper.length(anchors.embedment)], -half, -44)
    tags = [
        ("Fan, on the outer ply", (0.8 * fan, -4.0)),
        (f"Edge rounded to radius {paper.fine(anchors.edge_radius)}", hole[4]),
        (f"Hole Ø {paper.fine(anchors.hole)}", (half, 0.7 * deep)),
    ]
    tags_beside(drawing, tags, fan + 32)
    return drawing


def _of_fibre(job: Job) -> Schedule:
    paper, rows = job.paper, []
    for name, priced in zip(job.marked, job.findings.designs[0].parts, strict=True):
        if own := priced.part.anchors:
            fabric = (
                f"{paper.length(own.fabric_width)} wide × {paper.length(own.embedment + own.fan_length)} long"
            )
            hole = f"Ø {paper.fine(own.hole)} × {paper.length(own.embedment)} deep"
            fan = f"{paper.length(own.fan_length)} long × {paper.length(own.fan_width)} wide"
            counts = str(own.count), str(int(priced.quantities.fibre_anchors))
            rows.append([name, *counts, f"{product_name(priced.part.product)}, {fabric}", hole, fan])
    headers = ["For", "At each end of a strip", "On one member", "Each is rolled from", "Hole", "Fan"]
    return Schedule("Fibre anchors", headers, rows, "Their fabric comes on top of the schedule of pieces.")


def _of_specialist(job: Job) -> Schedule:
    paper, rows = job.paper, []
    for name, priced in zip(job.marked, job.findings.designs[0].parts, strict=True):
        for own in priced.specialist:
            forces = (
                paper.quantity(f / 1e3, "kN") if f else "Not stated"
                for f in (own.force, own.service_force, own.resistance)
            )
            where = " to ".join(
                setting_out.in_words(job.member, x, paper).removeprefix("at ") for x in (own.start, own.end)
            )
            room = f"{paper.length(own.length)} along × {paper.length(own.width)} across"
            depth = paper.length(own.embedment) if own.embedment else "No bolts"
            rows.append([name, str(own.count), f"From {where}", *forces, room, depth])
    headers = [
        "For",
        "Anchors",
        "Where",
        "Factored force",
        "Service force",
        "Tested resistance",
        "Room for each",
        "Least embedment",
    ]
    note = "Forces are for each anchor. The sheets show only where the anchors go."
    return Schedule("Anchors by a specialist", headers, rows, note)


def _stressing(job: Job) -> Schedule:
    paper, rows = job.paper, []
    for name, part in job.marked.items():
        if not part.prestrain:
            continue
        force = part.product.modulus * part.layout.area.item() / (part.count * part.layers) * part.prestrain
        held, room = "Casting bed", "Beyond the member"
        if system := part.system:
            held = (
                f"{system.name}, {paper.length(system.length)} long at each end"
                + " (assumed)" * system.assumed
            )
        if jack := positions.jack(job.member, part):
            room = f"{paper.length(jack[1] - jack[0])} beyond the {'left' if jack[0] < part.start else 'right'} end"
        against = "The member" if part.tensioning == "member" else "A separate frame"
        elongation = part.prestrain * part.length
        stretch = (
            f"{paper.either(trimmed(elongation), paper.length(elongation))} over {paper.length(part.length)}"
        )
        slip = paper.length(system.slip) if system and system.slip else "None stated"
        strain = f"{trimmed(100 * part.prestrain, 3)} %"
        rows.append([name, paper.quantity(force / 1e3, "kN"), strain, stretch, slip, against, held, room])
    headers = [
        "Mark",
        "Force in each",
        "Strain",
        "Elongation",
        "Slip to make up",
        "Jack against",
        "Anchorage",
        "Room for the jack",
    ]
    note = (
        "Force, strain and elongation are those before release. Stretch further by any slip, so that they remain once "
        "the anchorages have gripped, and record them. Any length that the jack needs comes on top of the cut length."
    )
    return Schedule("Stressing", headers, rows, note)
