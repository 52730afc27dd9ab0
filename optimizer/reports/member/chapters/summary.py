"""The first sheet, which is page one with a live cost, and the notes that it points to."""

from collections.abc import Sequence

from optimizer.messages import Units
from optimizer.model.results.findings import Design, Findings
from optimizer.reports.costs.bills import Bills, cost_columns
from optimizer.reports.figures import UNPRICED
from optimizer.reports.member import answer
from optimizer.reports.member.chapters import ranking, ratings, to_confirm
from optimizer.reports.member.first_page import content, fitted
from optimizer.reports.render import (
    Block,
    Bullets,
    Cell,
    Column,
    Entry,
    Facts,
    Formula,
    Gap,
    Heading,
    Sheet,
    Statement,
    Table,
    quoted,
)
from optimizer.reports.title_block import title_block

_WIDTHS = (13, 15, 24, 12, 13, 14, 14, 17)
"""Those of the table of parts. A narrower table puts its figures in the last columns."""


def sheet(
    findings: Findings, bills: Bills, ranks: Table | None, units: Units, hidden: Sequence[str]
) -> Sheet:
    """`ranks` is the table of the Ranking sheet, if there is one. `hidden` are the names of hidden sheets."""
    room = fitted.room_on_a_sheet(findings, units)
    blocks: list[Block] = [
        title_block(findings.scenario, findings.command),
        content.verdict(findings, room, units),
    ]
    blocks += content.elevation(findings, room, units)
    cost = _live_costs(findings, findings.designs[0], bills, ranks) if ranks else []
    for block in content.body(findings, room, units, "the sheet Notes", cost):
        if isinstance(block, Table):
            count = len(block.columns)
            block.spans = [len(_WIDTHS) - count + 1, *[1] * (count - 1)]
        blocks += [Gap(), block] if isinstance(block, Table | Facts) else [block]
    unhide = f"Hidden sheets: {', '.join(hidden)}. To see one, right-click a tab and choose Unhide."
    blocks.append(Statement(unhide * bool(hidden), "note"))
    return Sheet("Summary", blocks, findings.scenario.name, widths=_WIDTHS, portrait=True, one_page=True)


def notes(findings: Findings, units: Units) -> Sheet:
    blocks: list[Block] = [Bullets(answer.as_text(findings, units)), Gap(), answer.basis(findings)]
    blocks += [answer.warnings(findings), *to_confirm.blocks(findings), *ratings.blocks(findings)]
    if findings.search:
        blocks += [Heading("Search"), *ranking.search_space(findings)]
    if findings.assumptions:
        blocks += [Heading("Assumptions"), Bullets(findings.assumptions)]
    note = "Costs here are those of the run."
    return Sheet("Notes", blocks, "The answer in full", [note], widths=(24, 19, 19, 19, 19), portrait=True)


def _live_costs(findings: Findings, design: Design, bills: Bills, ranks: Table) -> list[Block]:
    """The sentence on the cost, and the part that itemises it. Both notice when other rates change the winner."""
    currency, totals = findings.scenario.rates.currency, ranks.cells("Total")
    beaten = f"SUMPRODUCT(({totals}<Best_total-{ranking.TIE})*1)>0"
    before, after = answer.around_the_cost(findings, design)
    priced = f'"{before}"&FIXED(Best_total,0)&{quoted(f" {currency}")}&IF({beaten},".","{after}")'
    sentence = Formula(f'=IF(ISNUMBER(Best_total),{priced},"{before}{UNPRICED}.")', answer.cost(findings))

    total, *shares = bills.costs(design.bill)
    row: list[Entry] = ["This design", Cell(total, "bold", name="Best_total"), *shares]
    blocks: list[Block] = [
        Statement(sentence, "bold"),
        Table([Column("Cost"), *cost_columns(currency)], [row]),
    ]
    if len(findings.designs) > 1 and design.cost is not None:
        now = "at the rates now on the Rates sheet."
        winner = f"INDEX({ranks.cells('Rank')},MATCH(MIN({totals}),{totals},0))"
        lost = f'"Rank "&{winner}&" is CHEAPER {now} A new run may find a better design still."'
        holds = f"No ranked design is cheaper {now}"
        flag = f'=IF(ISNUMBER(Best_total),IF({beaten},{lost},"{holds}"),"This design is unpriced {now}")'
        blocks.append(Statement(Formula(flag, holds), alarm=True))
    return blocks
