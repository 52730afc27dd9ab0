"""The first sheet: the answer, and all that a reader must know before relying on it."""

from optimizer.model.results.findings import Design, Findings
from optimizer.reports.costs.bills import Bills, cost_columns
from optimizer.reports.figures import UNPRICED
from optimizer.reports.member import answer
from optimizer.reports.member.chapters import ranking, ratings
from optimizer.reports.render import (
    Block,
    Bullets,
    Cell,
    Column,
    Entry,
    Formula,
    Gap,
    Heading,
    Sheet,
    Statement,
    Table,
    quoted,
)
from optimizer.reports.title_block import title_block


def sheet(findings: Findings, bills: Bills, ranks: Table | None) -> Sheet:
    """`ranks` is the table of the Ranking sheet, if there is one."""
    cost, costs = _live_costs(findings, findings.designs[0], bills, ranks) if ranks else (Statement(""), [])
    blocks: list[Block] = [title_block(findings.scenario, findings.command), answer.verdict(findings)]
    blocks += [answer.basis(findings), Gap(), cost, Bullets(answer.details(findings)), Gap()]
    blocks += [answer.warnings(findings), *costs, *ratings.blocks(findings)]
    if findings.search:
        blocks += [Heading("Search"), *ranking.search_space(findings)]
    if findings.assumptions:
        blocks += [Heading("Assumptions"), Bullets(findings.assumptions)]
    return Sheet("Summary", blocks, findings.scenario.name, widths=(24, 19, 19, 19, 19), portrait=True)


def _live_costs(
    findings: Findings, design: Design, bills: Bills, ranks: Table
) -> tuple[Statement, list[Block]]:
    """The sentence on the cost, and the part that itemises it. Both notice when other rates change the winner."""
    currency, totals = findings.scenario.rates.currency, ranks.cells("Total")
    beaten = f"SUMPRODUCT(({totals}<Best_total-{ranking.TIE})*1)>0"
    before, after = answer.around_the_cost(findings, design)
    priced = f'"{before}"&FIXED(Best_total,0)&{quoted(f" {currency}")}&IF({beaten},".","{after}")'
    sentence = Formula(f'=IF(ISNUMBER(Best_total),{priced},"{before}{UNPRICED}.")', answer.cost(findings))

    total, *shares = bills.costs(design.bill)
    row: list[Entry] = ["This design", Cell(total, "bold", name="Best_total"), *shares]
    blocks: list[Block] = [Heading("Cost"), Table([Column(""), *cost_columns(currency)], [row])]
    if len(findings.designs) > 1 and design.cost is not None:
        now = "at the rates now on the Rates sheet."
        winner = f"INDEX({ranks.cells('Rank')},MATCH(MIN({totals}),{totals},0))"
        lost = f'"Rank "&{winner}&" is CHEAPER {now} A new run may find a better design still."'
        holds = f"No ranked design is cheaper {now}"
        flag = f'=IF(ISNUMBER(Best_total),IF({beaten},{lost},"{holds}"),"This design is unpriced {now}")'
        blocks.append(Statement(Formula(flag, holds), alarm=True))
    note = (
        "Costs follow the Rates sheet. The choice of design, its quantities and the order of rank do not: "
        "after a change of rates, run again."
    )
    return Statement(sentence, "bold"), [*blocks, Statement(note, "note")]
