"""An existing beam or slab, with FRP bonded to it."""

import math
from collections.abc import Sequence

from optimizer.messages import Text, Units, say
from optimizer.model.design import Part
from optimizer.model.member import Member
from optimizer.model.results.findings import CheckResult, Findings
from optimizer.model.scenario import Scenario
from optimizer.reports.costs.sentences import effort
from optimizer.reports.design.checks import summary
from optimizer.reports.drawings import Contents, beam
from optimizer.reports.figures import rating
from optimizer.reports.member.drawings import bonded_frp, elevation, section
from optimizer.reports.member.kinds.protocol import Inputs
from optimizer.reports.render import Drawing

_COLOURS = " Flexural FRP is red, shear FRP blue, clamps green, and anchors are dots. The thickness of FRP is enlarged."


class StrengthenedBeam:
    design_found = "The member can be strengthened. This design passes every check made."

    def existing_checks(self, findings: Findings) -> Sequence[CheckResult]:
        return findings.assessment.checks

    def site_work(self, findings: Findings) -> Text:
        return f"It takes {effort(findings.designs[0].bill)}" * (findings.scenario.rates.model == "itemised")

    def capacity(self, findings: Findings) -> Text:
        bare = findings.assessment
        shortfalls = ((bare.flexural_shortfall, "of tension force"), (bare.shear_shortfall, "in shear"))
        after = [
            rated.factor
            for design in findings.designs[:1]
            if design.parts
            for rated in design.ratings
            if rated.in_target
        ]
        return say(
            "answer-as-it-stands",
            checks=summary(bare.checks, "With no FRP at all" if findings.obstacle else "As it stands"),
            lacks=[
                say("answer-lack", force=f, what=what) for f, what in shortfalls if f and 0 < f < math.inf
            ],
            before=None if bare.rating_factor is None else rating(bare.rating_factor),
            after=f", and {rating(min(after))} with the FRP." if after else ".",
        )

    def inputs(self, scenario: Scenario) -> list[tuple[str, Text]]:
        shares = {"At bonding": scenario.bonding.share, "On props": scenario.bonding.propped_share}
        return [(when, say("understood-load-share", share=s)) for when, s in shares.items() if s is not None]

    def own_inputs(self, scenario: Scenario) -> Inputs | None:
        return None

    def elevations(self, member: Member, parts: Sequence[Part], units: Units) -> list[Drawing]:
        key = "Dashed lines are bars." + _COLOURS * bool(parts)
        return elevation.elevations(member, parts, bonded_frp.in_elevation, key, units)

    def sections(self, member: Member, parts: Sequence[Part], units: Units) -> list[Drawing]:
        return [
            bonded_frp.in_section(section.Cut(member, x), parts, units) for x in section.places(member, parts)
        ]

    def sheets(self, findings: Findings, units: Units) -> list[Contents]:
        return [beam.sheets(findings, units)]
