"""The first sheet: the answer, and all that a reader must know before relying on it."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

from optimizer.model.results import Design, Findings
from optimizer.reports import figures, words
from optimizer.reports.bill_sheets import Bills, cost_columns
from optimizer.reports.cost_sheets import TIE
from optimizer.reports.identity import title_block
from optimizer.reports.sheet import RED, Book, Cell, Column, Formula, Sheet, Styled
from optimizer.reports.units import Verbatim


@dataclass(frozen=True)
class Costs:
    """Where the live costs are: the bills, and the range of the ranked totals."""

    bills: Bills
    totals: str


def write(book: Book, findings: Findings, costs: Costs | None) -> None:
    scenario, design = findings.scenario, words.chosen(findings)
    sheet = Sheet(book, "Summary", [Column("", 24), *[Column("", 19)] * 4], portrait=True)
    sheet.title(scenario.name)
    for label, text in title_block(scenario, findings.command):
        sheet.paragraph(Verbatim(text), label=label)
    verdict, *reasons = words.answer(findings, book.units)
    sheet.paragraph(verdict, f"{words.tone(findings)} large", scale=1.35)
    # Before the list of parts, which may fill more than the first page.
    sheet.paragraph(findings.code_title, label="Code")
    sheet.paragraph(findings.trust, label="How far to trust it")
    _labelled(sheet, "Overrides", [words.override(change) for change in scenario.overrides])
    sheet.gap()
    for line in reasons:
        live = costs and design and line == words.cost_line(findings, design)
        sheet.paragraph(
            _cost_line(findings, design, costs) if live and costs and design else line, "bold" * bool(live)
        )
    sheet.gap()
    _labelled(sheet, "Warnings", findings.warnings)
    if costs and design:
        _cost(sheet, findings, design, costs)
    _ratings(sheet, findings)
    _bases(sheet, findings)
    for heading, lines in (("Search", words.search(findings)), ("Assumptions", findings.assumptions)):
        if lines:
            sheet.heading(heading)
        for line in lines:
            sheet.paragraph(line)


def _labelled(sheet: Sheet, label: str, lines: Iterable[str]) -> None:
    listed = list(lines)
    for index, line in enumerate(listed or ["none"]):
        sheet.paragraph(line, "caution" if listed else "", label=" " if index else label)


def _cost_line(findings: Findings, design: Design, costs: Costs) -> Formula:
    before, after = words.cost_sentence(findings, design)
    currency = findings.scenario.rates.currency.replace('"', '""')[:100]
    priced = f'"{before}"&FIXED(Best_total,0)&" {currency}"&IF({_cheaper(costs)}>0,".","{after}")'
    return Formula(
        f'=IF(ISNUMBER(Best_total),{priced},"{before}{figures.UNPRICED}.")', words.cost_line(findings, design)
    )


def _cheaper(costs: Costs) -> str:
    return f"SUMPRODUCT(({costs.totals}<Best_total-{TIE})*1)"


def _cost(sheet: Sheet, findings: Findings, design: Design, costs: Costs) -> None:
    columns = [Column("", 0), *cost_columns(findings.scenario.rates.currency)]
    sheet.heading("Cost")
    sheet.header(columns)
    sheet.book.workbook.define_name("Best_total", f"=Summary!$B${sheet.row}")
    total, *shares = costs.bills.costs(design.bill)
    sheet.line(["This design", Styled(total, "bold"), *shares], columns)
    if len(findings.designs) > 1 and design.cost is not None:
        holds = "No ranked design is cheaper at the rates now on the Rates sheet."
        lost = "is CHEAPER at the rates now on the Rates sheet. A new run may find a better design still."
        unknown = "This design is unpriced at the rates now on the Rates sheet."
        row = sheet.row
        ranks, totals = costs.totals.replace("$D", "$A"), costs.totals
        winner = f"INDEX({ranks},MATCH(MIN({totals}),{totals},0))"
        flag = f'=IF(ISNUMBER(Best_total),IF({_cheaper(costs)}>0,"Rank "&{winner}&" {lost}","{holds}"),"{unknown}")'
        sheet.paragraph(Formula(flag, holds))
        alarm = sheet.book.workbook.add_format({"font_color": RED})
        rule = {"type": "formula", "criteria": f'=$A${row}<>"{holds}"', "format": alarm}
        sheet.worksheet.conditional_format(row - 1, 0, row - 1, 0, rule)
    sheet.paragraph(
        "Costs follow the Rates sheet. The choice of design, its quantities and the order of rank do not: "
        "after a change of rates, run again.",
        "note",
    )


def _factor(factor: float | None) -> Cell:
    if factor is None or not math.isfinite(factor):
        return figures.rating(factor)
    return Styled(figures.rounded_down(factor, 2), "bad" if factor < 1 else "")


def _ratings(sheet: Sheet, findings: Findings) -> None:
    rows = words.ratings(findings)
    if not rows:
        return
    columns = [Column("Load", 0), Column("As it stands", 0, "0.00"), Column("Governed by", 0)]
    if any(after for _, after in rows):
        columns += [Column("With the FRP", 0, "0.00"), Column("Governed by", 0)]
    sheet.heading("Rating factors")
    sheet.header(columns)
    for before, after in rows:
        cells: list[Cell] = [before.load, _factor(before.factor), words.governed_by(before)]
        cells += [_factor(after.factor), words.governed_by(after)] if after else [None, None]
        sheet.line(cells[: len(columns)], columns)
    sheet.paragraph(words.RATING, "note")


def _bases(sheet: Sheet, findings: Findings) -> None:
    if not findings.assessment.bases:
        return
    columns = [Column("Basis", 0), Column("Tension lacking [kN]", 0, "0.00")]
    columns += [Column("Shear lacking [kN]", 0, "0.00"), Column("Rating factor", 0, "0.00")]
    sheet.heading("The member as it stands, on each basis")
    sheet.header(columns)
    for basis in findings.assessment.bases:
        flexure = None if basis.flexural_shortfall is None else basis.flexural_shortfall / 1e3
        sheet.line([basis.name, flexure, basis.shear_shortfall / 1e3, _factor(basis.rating_factor)], columns)
