"""Page one on a screen, with the next ranks."""

from optimizer.messages import Units
from optimizer.model.results.findings import Findings
from optimizer.reports.costs import suppliers
from optimizer.reports.design.parts import footnote
from optimizer.reports.member.chapters import runners_up
from optimizer.reports.member.first_page import content
from optimizer.reports.member.first_page.room import Room
from optimizer.reports.render import Block, Document, Gap, Heading, Statement, Table, terminal

_ROOM = Room(checks=3, words=70)
_RANKS_SHOWN = 3


def show(findings: Findings) -> None:
    scenario, units = findings.scenario, Units.named(findings.scenario.units)
    blocks: list[Block] = [Heading(scenario.name, 1), content.verdict(findings, _ROOM, units)]
    *body, facts, pointer = content.body(findings, _ROOM, units, "report.html")
    if len(findings.designs) > 1:
        first = {str(rank): design for rank, design in enumerate(findings.designs[:_RANKS_SHOWN], 1)}
        body.append(runners_up.table(first, scenario.rates.currency, narrow=True))
        body.append(Statement(footnote(first.values()), "note"))
    if scenario.rates.quotes and (bids := suppliers.bids(findings)):
        body.append(suppliers.comparison(bids, scenario.rates.currency))
    for block in body:
        blocks += [Gap(), block] if isinstance(block, Table) else [block]
    terminal.show(Document(scenario.name, [*blocks, Gap(), facts, pointer], units))
