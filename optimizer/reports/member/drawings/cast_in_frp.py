"""FRP bars in a new member: in elevation, in plan and in section."""

from collections.abc import Sequence

from optimizer.model.design import Part
from optimizer.model.member import BarGroup
from optimizer.reports.design.parts import layer_depths
from optimizer.reports.member.drawings import positions
from optimizer.reports.member.drawings.elevation import View
from optimizer.reports.member.drawings.plan import Plan
from optimizer.reports.member.drawings.section import Cut
from optimizer.reports.render import Drawing


def in_elevation(drawing: Drawing, view: View, part: Part, parts: Sequence[Part] = ()) -> None:
    for depth in layer_depths(part):
        layer = BarGroup(0.0, depth, 0.0, start=part.start, end=part.end, follows_soffit=part.face != "top")
        drawing.line("ply", *view.bar_line(layer))


def in_plan(drawing: Drawing, plan: Plan, part: Part) -> None:
    if part.face == plan.face:
        drawing.lines("ply", ([plan.at(part.start, y), plan.at(part.end, y)] for y in positions.across(part)))


def cut_through(drawing: Drawing, cut: Cut, parts: Sequence[Part]) -> dict[int, int]:
    """Draws every bar. Returns the index of each part, with its layers."""
    for part in parts:
        middle, radius = cut.middle(cut.member.face_width(part.face)), max(cut.scale * part.width / 2, 1.5)
        for depth in layer_depths(part):
            for y in positions.across(part):
                drawing.dot("anchor rebar", middle + y * cut.scale, cut.level(depth), radius)
    return {index: part.layers for index, part in enumerate(parts)}
