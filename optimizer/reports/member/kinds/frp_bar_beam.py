"""A new beam or slab, with FRP bars cast into it."""

from collections.abc import Sequence

from optimizer.messages import Text, Units
from optimizer.model.design import Part
from optimizer.model.member import Member
from optimizer.model.results.findings import CheckResult, Findings
from optimizer.model.scenario import Scenario
from optimizer.reports.drawings import Contents, beam
from optimizer.reports.figures import rating
from optimizer.reports.member.drawings import cast_in_frp, elevation, section
from optimizer.reports.member.kinds.protocol import Inputs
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

    def own_inputs(self, scenario: Scenario) -> Inputs | None:
        return None

    def elevations(self, member: Member, parts: Sequence[Part], units: Units) -> list[Drawing]:
        return elevation.elevations(member, parts, cast_in_frp.in_elevation, "Red lines are FRP bars.", units)

    def sections(self, member: Member, parts: Sequence[Part], units: Units) -> list[Drawing]:
        """One, at the usual height, with every bar."""
        cut = section.Cut(member)
        drawing = cut.outline()
        cast_in_frp.cut_through(drawing, cut, parts)
        cut.dimension(drawing, 0.0, units)
        drawing.caption += " Stirrups are not drawn."
        return [drawing]

    def sheets(self, findings: Findings, units: Units) -> list[Contents]:
        return [beam.sheets(findings, units)]
