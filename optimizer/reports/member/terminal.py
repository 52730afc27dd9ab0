"""The summary on screen."""

from optimizer.messages import Units, joined
from optimizer.model.results.findings import Findings
from optimizer.reports.costs import suppliers
from optimizer.reports.member import answer
from optimizer.reports.member.chapters import ranking
from optimizer.reports.render import Block, Document, Gap, Heading, Statement, terminal
from optimizer.reports.title_block import override

_RANKS_SHOWN = 5


def show(findings: Findings) -> None:
    scenario = findings.scenario
    blocks: list[Block] = [
        Heading(scenario.name, 1),
        Statement(joined([findings.code_title, findings.trust], ". ")),
    ]
    blocks += [Statement(override(change), "caution", "Override") for change in scenario.overrides]
    blocks += [
        Gap(),
        answer.verdict(findings),
        *map(Statement, [answer.cost(findings), *answer.details(findings)]),
    ]
    if len(findings.designs) > 1:
        blocks += [Gap(), *ranking.brief(findings.designs[:_RANKS_SHOWN], scenario.rates.currency)]
    if scenario.rates.quotes and (bids := suppliers.bids(findings)):
        blocks += [Gap(), suppliers.comparison(bids, scenario.rates.currency)]
    if findings.warnings:
        blocks += [Gap(), *(Statement(warning, "caution", "Warning") for warning in findings.warnings)]
    terminal.show(Document(scenario.name, blocks, Units.named(scenario.units)))
