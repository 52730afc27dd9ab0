"""What every view and table of one member is made from."""

from optimizer.model.design import Part
from optimizer.model.results.findings import Findings
from optimizer.reports.drawings.paper import Paper
from optimizer.reports.drawings.pieces import mark, parts_of, pieces
from optimizer.reports.member.drawings import bonded_frp, cast_in_frp


class Job:
    def __init__(self, findings: Findings, paper: Paper) -> None:
        self.findings, self.paper = findings, paper
        self.scenario, self.member = findings.scenario, findings.scenario.member
        self.parts, self.pieces = parts_of(findings), pieces(findings)
        self.marked = {mark(part, index): part for index, part in enumerate(self.parts)}
        self.is_new = all(part.product.technique == "rebar" for part in self.parts)
        self.shapes = cast_in_frp if self.is_new else bonded_frp

    def mark_of(self, part: Part) -> str:
        return next(name for name, own in self.marked.items() if own is part)

    def groove(self, part: Part) -> tuple[float, float]:
        """Width and depth. It is deeper than the code's least where the strip's own depth is stated."""
        assert self.scenario.rates.groove
        width, depth = self.scenario.rates.groove(part.product)
        if part.depth is None:
            return width, depth
        centre = part.depth if part.face == "top" else self.member.section.height - part.depth
        return width, max(depth, centre + part.width / 2)
