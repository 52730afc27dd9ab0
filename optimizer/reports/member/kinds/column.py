"""A column, with a jacket around it."""

from collections.abc import Iterator, Sequence

from optimizer.messages import Text, Units, say
from optimizer.model.column import ColumnLoad, as_column
from optimizer.model.design import Part
from optimizer.model.member import Member
from optimizer.model.results.findings import Findings
from optimizer.model.scenario import Scenario
from optimizer.reports.drawings import Contents, column
from optimizer.reports.member.drawings.column import for_report
from optimizer.reports.member.kinds.protocol import Inputs
from optimizer.reports.member.kinds.strengthened_beam import StrengthenedBeam
from optimizer.reports.render import Drawing


class JacketedColumn(StrengthenedBeam):
    """It is an existing member too, and its capacity and site work are told in the same words."""

    design_found = "The column can be strengthened. This design passes every check made."

    def inputs(self, scenario: Scenario) -> list[tuple[str, Text]]:
        return []

    def own_inputs(self, scenario: Scenario) -> Inputs:
        loads = (load for load in scenario.loads if isinstance(load, ColumnLoad))
        rows = ((f"{load.kind.capitalize()}: {load.name}", _load(load)) for load in loads)
        return Inputs(_member(scenario.member), _bars(scenario.member), rows)

    def elevations(self, member: Member, parts: Sequence[Part], units: Units) -> list[Drawing]:
        return [for_report(as_column(member), parts, units)]

    def sections(self, member: Member, parts: Sequence[Part], units: Units) -> list[Drawing]:
        """The section stands beside the elevation."""
        return []

    def sheets(self, findings: Findings, units: Units) -> list[Contents]:
        return [column.sheets(findings, units)]


def _member(member: Member) -> Iterator[tuple[Text, Text]]:
    given, section = as_column(member), member.section
    yield "Column", say("understood-column", height=given.length, braced=given.braced, sways=not given.braced)
    lengths = given.effective_length, given.sideways_length
    yield "Effective lengths", say("understood-effective-lengths", along=lengths[0], across=lengths[1])
    if given.is_round:
        yield "Section", say("understood-circle", diameter=section.width)
    else:
        sizes = {"width": section.width, "height": section.height}
        yield "Section", say("understood-column-section", **sizes, radius=given.corner_radius)
    yield "Transverse steel", "a spiral" if given.spiral else "ties"


def _bars(member: Member) -> Iterator[tuple[Text, Text]]:
    for number, (bars, places) in enumerate(zip(member.bars, as_column(member).places, strict=True), 1):
        depths = sorted({round(depth, 1) for _, depth in places})
        around = len(places) if len(depths) > 1 else None
        figures = {
            "area": bars.area,
            "diameter": bars.diameter,
            "strength": bars.yield_strength,
            "modulus": bars.modulus,
        }
        yield f"Bars {number}", say("understood-column-bars", **figures, around=around, depths=depths)


def _load(load: ColumnLoad) -> Text:
    return say(
        "understood-column-load",
        force=abs(load.axial),
        sense="tension" if load.axial > 0 else "compression",
        top=load.top,
        bottom=load.bottom,
        shear=load.shear,
        sideways=load.sideways or None,
        bulge=load.bulge or None,
    )
