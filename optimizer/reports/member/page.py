"""report.html."""

from collections.abc import Iterator

from optimizer.messages import Units
from optimizer.model.results.findings import Findings
from optimizer.model.results.girders import each_girder
from optimizer.reports.costs import bills, sensitivity, suppliers
from optimizer.reports.member import answer
from optimizer.reports.member.chapters import (
    checks,
    diagrams,
    further_figures,
    inputs,
    interaction,
    quantities,
    ranking,
    rating_table,
    ratings,
    runners_up,
    stages,
    to_confirm,
    trade_offs,
)
from optimizer.reports.member.first_page.fitted import first_page
from optimizer.reports.member.kinds import kind_of
from optimizer.reports.member.working import typeset
from optimizer.reports.render import Block, Bullets, Document, Group, Heading, Statement, page
from optimizer.reports.title_block import footer, title_block


def render(findings: Findings) -> bytes:
    scenario = findings.scenario
    units, head = Units.named(scenario.units), title_block(scenario, findings.command)
    blocks = [
        first_page(findings, units),
        *_answer(findings, head, units),
        *_calculation(findings, units),
        *_costs(findings, units),
        *inputs.printed(findings),
        typeset.appendix(findings, units),
    ]
    return page.render(Document(scenario.name, blocks, units, footer(head)))


def _answer(findings: Findings, head: Block, units: Units) -> Iterator[Block]:
    """All that page one ranks and caps, and the drawings. A nearest attempt is not drawn, as it is not to be built."""
    design = answer.design_to_build(findings)
    yield from (Heading("The answer in full"), head)
    yield from map(Statement, answer.as_text(findings, units))
    yield from (answer.basis(findings), answer.warnings(findings))
    yield from to_confirm.blocks(findings)
    yield from rating_table.blocks(findings, units)
    earlier = 0
    for girder, each in each_girder(findings):
        yield from _drawn(each, f", {girder} girder" if girder else "", units)
        count = len(each.designs[0].parts) if each.designs else 0
        if earlier and count:
            yield Statement(
                f"Part (1) of this girder is part {earlier + 1} of the design, and so on.", "note"
            )
        earlier += count
    yield from quantities.printed(design, findings.scenario.rates.currency) if design else ()


def _drawn(findings: Findings, which: str, units: Units) -> Iterator[Block]:
    member, design = findings.scenario.member, answer.design_to_build(findings)
    kind, parts = kind_of(findings.scenario), [priced.part for priced in design.parts] if design else []
    examined = answer.examined(findings)
    yield Group(
        [
            Heading((examined[0] if design and examined else "The member") + which),
            *kind.elevations(member, parts, units),
        ]
    )
    yield Group(kind.sections(member, parts, units), "row")


def _calculation(findings: Findings, units: Units) -> Iterator[Block]:
    yield from diagrams.printed(findings)
    yield from interaction.printed(findings)
    yield Group(ratings.blocks(findings))
    yield from checks.printed(findings, units)
    yield checks.not_checked(findings)
    if findings.assumptions:
        yield from (Heading("Assumptions"), Bullets(findings.assumptions))
    if (design := answer.design_to_build(findings)) and design.stages:
        yield from stages.printed(design.stages, findings.scenario.member, units)
    yield from further_figures.printed(findings.further_figures)


def _costs(findings: Findings, units: Units) -> Iterator[Block]:
    design, rates = answer.design_to_build(findings), findings.scenario.rates
    if findings.search:
        yield Heading("Ranking" if design else "Search")
        yield from runners_up.printed(findings, units) if design else ()
        yield from ranking.search_space(findings)
    if design:
        yield from bills.printed_bill(design.bill, rates.currency, units)
    if design and findings.swings:
        yield from sensitivity.printed(findings.swings, design.bill, rates.currency, units)
    if rates.quotes and (bids := suppliers.bids(findings)):
        yield Heading(suppliers.TITLE)
        yield from (suppliers.comparison(bids, rates.currency), Statement(suppliers.METHOD, "note"))
    if findings.front:
        yield from trade_offs.printed(findings.front, rates.currency)
