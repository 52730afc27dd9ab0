"""All that the reports ask of a kind of member."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple, Protocol

from optimizer.messages import Text, Units
from optimizer.model.design import Part
from optimizer.model.member import Member
from optimizer.model.results.findings import CheckResult, Findings
from optimizer.model.scenario import Scenario
from optimizer.reports.drawings import Contents
from optimizer.reports.render import Drawing


class Inputs(NamedTuple):
    """Rows of the inputs as understood: each is an item and its words."""

    member: Iterator[tuple[Text, Text]]
    bars: Iterator[tuple[Text, Text]]
    loads: Iterator[tuple[Text, Text]]


class MemberReport(Protocol):
    design_found: str
    """The verdict where a search has found a design."""

    def existing_checks(self, findings: Findings) -> Sequence[CheckResult]:
        """Those of the member as it stands; none where it is yet to be built."""

    def site_work(self, findings: Findings) -> Text:
        """A sentence on what the best design takes on site, or none."""

    def capacity(self, findings: Findings) -> Text:
        """A paragraph on what the member can carry, or none."""

    def inputs(self, scenario: Scenario) -> list[tuple[str, Text]]:
        """Loads that only this kind has, among the inputs as understood."""

    def own_inputs(self, scenario: Scenario) -> Inputs | None:
        """The member, its bars and its loads, where the words for spans and supports do not fit them."""

    def elevations(self, member: Member, parts: Sequence[Part], units: Units) -> list[Drawing]: ...

    def sections(self, member: Member, parts: Sequence[Part], units: Units) -> list[Drawing]: ...

    def sheets(self, findings: Findings, units: Units) -> list[Contents]:
        """What the contractor's drawings hold of the first design: one entry for each member that is drawn."""
