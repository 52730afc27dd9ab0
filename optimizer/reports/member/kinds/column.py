"""A column, with a jacket around it."""

from collections.abc import Sequence

from optimizer.messages import Text, Units
from optimizer.model.design import Part
from optimizer.model.member import Member
from optimizer.model.scenario import Scenario
from optimizer.reports.member.kinds.strengthened_beam import StrengthenedBeam
from optimizer.reports.render import Drawing


class JacketedColumn(StrengthenedBeam):
    design_found = "The column can be strengthened. This design passes every check made."

    def inputs(self, scenario: Scenario) -> list[tuple[str, Text]]:
        return []

    def elevations(self, member: Member, parts: Sequence[Part], units: Units) -> list[Drawing]:
        return []

    def sections(self, member: Member, parts: Sequence[Part], units: Units) -> list[Drawing]:
        return []
