"""A new beam or slab, with FRP bars cast into it."""

from collections.abc import Sequence

from optimizer.messages import Text, Units
from optimizer.model.design import Part
from optimizer.model.member import BarGroup, Member
from optimizer.model.results.findings import CheckResult, Findings
from optimizer.model.scenario import Scenario
from optimizer.reports.design.parts import layer_depths
from optimizer.reports.figures import rating
from optimizer.reports.member.drawings import elevation, section
from optimizer.reports.render import Drawing


class FrpBarBeam:
    design_found = "This design passes every check made."

    def existing_checks(self, findings: Findings) -> Sequence[CheckResult]:
        return ()

    def site_work(self, findings: Findings) -> Text:
        return ""

    def capacity(self, findings: Findings) -> Text:
        factors = [rated.factor for design in findings.designs[:1] for rated in design.ratings]
        return f"Its rating factor, by strength alone, is {rating(min(factors))}." if factors else ""

    def inputs(self, scenario: Scenario) -> list[tuple[str, Text]]:
        return []

    def elevations(self, member: Member, parts: Sequence[Part], units: Units) -> list[Drawing]:
        return elevation.elevations(member, parts, _in_elevation, "Red lines are FRP bars.", units)

    def sections(self, member: Member, parts: Sequence[Part], units: Units) -> list[Drawing]:
        """One, at the usual height, with every bar."""
        cut = section.Cut(member)
        drawing = cut.outline()
        for part in parts:
            pitch, radius = part.width + part.gap, max(cut.scale * part.width / 2, 1.5)
            middle = cut.middle(member.face_width(part.face))
            for depth in layer_depths(part):
                for bar in range(part.count):
                    across = cut.scale * pitch * (bar - (part.count - 1) / 2)
                    drawing.dot("anchor rebar", middle + across, cut.level(depth), radius)
        cut.dimension(drawing, 0.0, units)
        drawing.caption += " Stirrups are not drawn."
        return [drawing]


def _in_elevation(drawing: Drawing, view: elevation.View, part: Part) -> None:
    for depth in layer_depths(part):
        layer = BarGroup(0.0, depth, 0.0, start=part.start, end=part.end, follows_soffit=part.face != "top")
        drawing.line("ply", *view.bar_line(layer))
