"""results.xlsx. A sheet with nothing to say is left out."""

from collections.abc import Iterator

from optimizer.messages import Units
from optimizer.model.results.findings import Findings
from optimizer.reports.costs import sensitivity, suppliers
from optimizer.reports.costs.bills import Bills, cutting_list
from optimizer.reports.costs.rates import Ledger
from optimizer.reports.design.parts import products_of
from optimizer.reports.member.chapters import (
    checks,
    inputs,
    products,
    quantities,
    ranking,
    summary,
    trade_offs,
)
from optimizer.reports.member.working import tabulated
from optimizer.reports.procurement import specification
from optimizer.reports.render import Document, Sheet, workbook

_RUN_AGAIN = (
    "So does each column 'Rank now'. The designs and their order do not: at other rates another layout may be "
    "cheaper, so run the search again before you order. No check depends on a rate."
)


def render(findings: Findings) -> bytes:
    units = Units.named(findings.scenario.units)
    return workbook.render(Document(findings.scenario.name, list(_sheets(findings, units)), units))


def _sheets(findings: Findings, units: Units) -> Iterator[Sheet]:
    scenario, currency, bids = findings.scenario, findings.scenario.rates.currency, suppliers.bids(findings)
    ranked = {f"Rank {rank}": design for rank, design in enumerate(findings.designs, 1) if design.parts}
    of_ranked = [
        (f"{rank}. {products_of(design.parts, '*')}", design.bill) for rank, design in ranked.items()
    ]
    of_others = [(best.supplier, best.design.bill) for best in findings.by_supplier]
    of_others += [(products_of(best.parts, "*"), best.bill) for best in findings.by_product]
    ledger = Ledger((rate for _, bill in of_ranked + of_others for rate in bill.rests_on), units)
    bills = Bills(ledger, currency)
    other_bills = bills.sheet("Other bills", "Bills of each supplier's and each product's best", of_others)
    ranked_bills = bills.sheet("Bill", "Bills of quantities", of_ranked)
    ranks = ranking.table(findings, bills) if ranked else None

    yield summary.sheet(findings, bills, ranks)
    if ranks:
        yield ranking.sheet(findings, ranks)
    if findings.front:
        yield trade_offs.sheet(findings.front, currency)
    if ranked:
        yield quantities.sheet(findings.designs)
        yield ranked_bills
        yield cutting_list((rank, design.bill) for rank, design in ranked.items())
    if ranked and findings.swings:
        yield sensitivity.sheet(findings.swings, findings.designs[0].bill, currency, units)
    yield checks.sheet(findings, units)
    yield tabulated.sheet(findings, units)
    if findings.by_product:
        yield ranking.by_product(findings, bills)
    if bids:
        yield ranking.by_supplier(findings, bids, bills)
    if findings.command != "assess" and scenario.rates.quotes:
        yield suppliers.quotes_sheet(scenario.rates.quotes)
    if findings.by_product:
        yield specification.sheet(findings, units)
    if findings.rejected:
        yield products.rejected(findings.rejected)
    yield inputs.sheet(findings)
    if findings.command != "assess" and scenario.products:
        yield products.as_understood(scenario.products, units)
    yield checks.not_checked(findings)
    if of_others:
        yield other_bills
    if of_ranked or of_others or bids:
        yield ledger.sheet(_RUN_AGAIN)
