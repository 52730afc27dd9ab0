"""results.xlsx. A sheet with nothing to say is left out."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from optimizer.costing.bill import of_works
from optimizer.messages import Units
from optimizer.model.results.findings import Design, Findings
from optimizer.reports.costs import sensitivity, suppliers
from optimizer.reports.costs.bills import Bills, cutting_list
from optimizer.reports.costs.rates import Ledger
from optimizer.reports.design import facts
from optimizer.reports.design.parts import products_of
from optimizer.reports.member import answer
from optimizer.reports.member.chapters import (
    checks,
    inputs,
    products,
    quantities,
    ranking,
    rating_table,
    summary,
    techniques,
    trade_offs,
)
from optimizer.reports.member.working import tabulated
from optimizer.reports.procurement import specification
from optimizer.reports.render import Document, Sheet, Table, workbook

_ROWS_ROUND_A_BILL = 4
"""Its heading, two sums and a note."""
_RUN_AGAIN = (
    "So does each column 'Rank now'. The designs and their order do not: at other rates another layout may be "
    "cheaper, so run the search again before you order. No check depends on a rate."
)


def render(findings: Findings) -> bytes:
    units = Units.named(findings.scenario.units)
    sheets = _sheets(_with_formulas(findings), units)
    return workbook.render(Document(findings.scenario.name, list(sheets), units))


def _with_formulas(findings: Findings) -> Findings:
    """Only here must the bills of each product's best follow the rates."""
    rates = findings.scenario.rates
    bests = (replace(best, bill=of_works(best.bill.works, rates)) for best in findings.by_product)
    return replace(findings, by_product=tuple(bests))


def _sheets(findings: Findings, units: Units) -> Iterator[Sheet]:
    """The sheets that people use come first."""
    currency = findings.scenario.rates.currency
    ranked: dict[Any, Design] = {
        rank: design for rank, design in enumerate(findings.designs, 1) if design.parts
    }
    designs = ranked | facts.lettered(findings.alternatives)
    names = {label: f"{'Rank' if label in ranked else 'Alternative'} {label}" for label in designs}
    of_designs = [
        (f"{names[k]}. {products_of(design.parts, '*')}", design.bill) for k, design in designs.items()
    ]
    of_others = [(best.supplier, best.design.bill) for best in findings.by_supplier]
    of_others += [(products_of(best.parts, "*"), best.bill) for best in findings.by_product]
    ledger = Ledger((rate for _, bill in of_designs + of_others for rate in bill.rests_on), units)
    bills = Bills(ledger, currency)
    other_bills = bills.sheet("Other bills", "Bills of each supplier's and each product's best", of_others)
    bill_sheet = bills.sheet("Bill", "Bills of quantities", of_designs)
    ranks = ranking.table(ranked, bills, currency) if ranked else None
    hidden = [*_hidden(findings, units), *([other_bills] if of_others else [])]

    yield summary.sheet(findings, bills, ranks, units, [sheet.name for sheet in hidden])
    yield from rating_table.sheets(findings, units)
    if ranks:
        yield ranking.sheet(findings, ranks)
        yield from [ranking.alternatives(findings, bills)] if findings.alternatives else ()
        yield from filter(None, [techniques.sheet(findings, bills)])
        yield quantities.sheet(designs, currency)
        first = findings.designs[0].bill
        yield _first_printed(bill_sheet, len(first.lines) + _ROWS_ROUND_A_BILL)
        yield _first_printed(cutting_list((names[k], d.bill) for k, d in designs.items()), len(first.cuts))
    yield from (checks.sheet(findings, units), summary.notes(findings, units))
    if findings.front:
        yield trade_offs.sheet(findings.front, currency)
    if bids := suppliers.bids(findings):
        yield ranking.by_supplier(findings, bids, bills)
    if of_designs or of_others or bids:
        yield ledger.sheet(_RUN_AGAIN)
    yield from (replace(sheet, standing="back-up") for sheet in _back_up(findings, bills, units))
    yield from (replace(sheet, standing="hidden") for sheet in hidden)


def _back_up(findings: Findings, bills: Bills, units: Units) -> Iterator[Sheet]:
    rates = findings.scenario.rates
    yield from (inputs.sheet(findings), checks.not_checked(findings))
    if findings.swings and answer.design_to_build(findings):
        yield sensitivity.sheet(findings.swings, findings.designs[0].bill, rates.currency, units)
    if findings.command != "assess" and rates.quotes:
        yield suppliers.quotes_sheet(rates.quotes)
    if findings.by_product:
        yield from (specification.sheet(findings, units), ranking.by_product(findings, bills))
    if findings.rejected:
        yield products.rejected(findings.rejected)


def _hidden(findings: Findings, units: Units) -> Iterator[Sheet]:
    yield tabulated.sheet(findings, units)
    if findings.command != "assess" and findings.scenario.products:
        yield products.as_understood(findings.scenario.products, units)


def _first_printed(sheet: Sheet, rows: int) -> Sheet:
    """The sheet's table prints only the rows of the first design."""
    table = next(block for block in sheet.blocks if isinstance(block, Table))
    table.printed_rows = rows
    return replace(
        sheet, notes=[*sheet.notes, "Only the first design is printed." * (rows < len(table.rows))]
    )
