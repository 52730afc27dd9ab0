"""The sheets of a column's jacket."""

from itertools import pairwise

from optimizer.messages import Text, Units, say, worded
from optimizer.model.column import Column, as_column, perimeter
from optimizer.model.design import Part
from optimizer.model.results.findings import Findings
from optimizer.reports.drawings import notes, schedules, setting_out
from optimizer.reports.drawings.annotation import Rows, heights, tags_beside
from optimizer.reports.drawings.contents import Contents, Notes
from optimizer.reports.drawings.paper import Paper
from optimizer.reports.drawings.pieces import mark, parts_of, pieces
from optimizer.reports.figures import counted
from optimizer.reports.member.drawings import column as shapes
from optimizer.reports.render import Drawing

_UNTRIMMED = 3.2
"""A top hoop that is too wide by no more mm than this is not trimmed: it laps the one below."""


def sheets(findings: Findings, units: Units) -> Contents:
    paper, column, (jacket,) = Paper(units), as_column(findings.scenario.member), parts_of(findings)
    views = [_elevation(column, jacket, paper), _section(column, jacket, paper)]
    listed = [
        schedules.of_pieces(findings, pieces(findings), paper, lambda _: _described(column, jacket, paper)),
        schedules.of_products(findings, paper),
    ]
    groups = [
        Notes(title, [worded(text, units) for text in texts])
        for title, texts in _notes(findings, paper).items()
    ]
    return Contents(findings.scenario, views, listed, [notes.hold_points(findings, paper), *groups])


def _elevation(column: Column, jacket: Part, paper: Paper) -> Drawing:
    scale = paper.scale_for(column.section.height, column.length, (300, 520))
    tall, half = column.length / scale, column.section.height / scale / 2
    drawing = Drawing(caption="Elevation\nFibres run around the column", scale=scale, origin=(-half, tall))
    shapes.in_elevation(drawing, column, jacket, (0.0, tall), 1 / scale)
    whole = int((jacket.length + _UNTRIMMED) // jacket.width)
    points = setting_out.distinct([0.0, jacket.length, min(whole * jacket.width, jacket.length)])
    texts = [setting_out.steps(whole, points[1], paper)] if whole else []
    texts += [paper.length(points[-1] - points[-2])] * (len(points) - 1 - len(texts))
    heights(drawing, [tall - x / scale for x in points[::-1]], texts[::-1], half, half + 30)
    heights(drawing, [0.0, tall], [f"{paper.length(column.length)} clear"], -half, -half - 30)
    low, high = next(pairwise(shapes.hoop_edges(jacket)))
    drawing.text(0.0, tall - (low + high) / 2 / scale + 4, mark(jacket, 0), look="mark")
    Rows(drawing, tall + 4, 28).chain([-half, half], [_size(column, column.section.height, paper)], tall)
    return drawing


def _section(column: Column, jacket: Part, paper: Paper) -> Drawing:
    section = column.section
    scale = paper.scale_for(section.width, section.height, (340, 340))
    across, down, thick = (
        section.width / scale / 2,
        section.height / scale / 2,
        shapes.PLY * (jacket.layers + 1),
    )
    drawing = Drawing(
        caption="Section\nThe plies' thickness is enlarged", scale=scale, origin=(-across, -down)
    )
    shapes.in_section(drawing, column, jacket, (0.0, 0.0), 1 / scale)
    Rows(drawing, down + thick, 26).chain([-across, across], [_size(column, section.width, paper)], down)
    # The outer ply's lap is drawn about the middle of the front.
    ring = shapes.outline(column, (0.0, 0.0), 1 / scale, jacket.corner_radius, thick - 0.4 * shapes.PLY)
    half = min(column.lap / scale / 2, across)
    lap = [p for p in ring if p[1] < 0 and abs(p[0]) <= half] if column.is_round else []
    drawing.line("extent shear", *(lap or [(x, min(y for _, y in ring)) for x in (-half, half)]))
    tags = [
        (f"Lap {paper.length(column.lap)} in each ply", (0.0, -down - thick + 1)),
        (
            f"{mark(jacket, 0)}: {jacket.layers} {'ply' if jacket.layers == 1 else 'plies'}",
            (across + thick / 2, 0.0),
        ),
    ]
    if not column.is_round:
        heights(drawing, [-down, down], [paper.length(section.height)], -across, -across - thick - 20)
        inset = 0.29 * jacket.corner_radius / scale
        tags.append((f"4 corners, radius {paper.fine(jacket.corner_radius)}", (across - inset, down - inset)))
    tags_beside(drawing, tags, across + thick + 30)
    return drawing


def _size(column: Column, size: float, paper: Paper) -> str:
    return "Ø " * column.is_round + paper.length(size)


def _described(column: Column, jacket: Part, paper: Paper) -> str:
    girth, top = perimeter(column.section, jacket.corner_radius), jacket.end - shapes.hoop_edges(jacket)[-2]
    words = counted(jacket.count, "hoop") + f" × {jacket.layers} plies" * (jacket.layers > 1)
    words += f", edge to edge from the foot. Each goes once round ({paper.length(girth)})"
    words += f" and laps {paper.length(column.lap)}"
    return words + f". Trim the top hoop to {paper.length(top)} wide" * (top < jacket.width - _UNTRIMMED)


def _notes(findings: Findings, paper: Paper) -> dict[str, list[Text]]:
    scenario, (jacket,), either = findings.scenario, parts_of(findings), paper.either
    section = scenario.member.section
    cover = paper.in_text(paper.length(section.cover)) if section.cover else None
    radius = paper.in_text(paper.fine(jacket.corner_radius))
    return {
        "General": [
            say("site-code", code=findings.code_title),
            say("column-rules-untested"),
            say("site-concrete", strength=scenario.member.concrete.strength, cover=cover),
            say("site-labels"),
            say("site-survey"),
        ],
        "Preparation": [
            say("site-repair", width=either("0.3 mm", "0.01 in")),
            say("site-jacket-surface"),
            *[say("site-jacket-corners", radius=radius)] * bool(jacket.corner_radius),
        ],
        "Laying": [
            say("site-weather", range=either("10 to 35 °C", "50 to 95 °F"), margin=either("3 °C", "5 °F")),
            say("site-jacket-laying", lap=paper.in_text(paper.length(scenario.member.lap))),
            say("site-jacket-load"),
        ],
        "Tests and records": [say("site-jacket-tap"), say("site-witness"), say("site-records")],
        "Protection": list(notes.protection(findings, paper)),
    }
