"""The ranked designs, each product's and each supplier's best, and the space that was searched."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from optimizer.messages import joined, say
from optimizer.model.design import ROLES
from optimizer.model.market.costs import Cost
from optimizer.model.results.findings import Design, Findings
from optimizer.reports.costs import suppliers
from optimizer.reports.costs.bills import Bills, cost_columns
from optimizer.reports.costs.rates import if_priced
from optimizer.reports.design import facts
from optimizer.reports.design.checks import utilisation_cell
from optimizer.reports.design.parts import describe, described, footnote, products_of
from optimizer.reports.figures import UNPRICED
from optimizer.reports.member.chapters import part_facts
from optimizer.reports.render import (
    MONEY,
    Block,
    Bullets,
    Cell,
    Column,
    Formula,
    Heading,
    Sheet,
    Statement,
    Table,
)

TIE = 0.005
"""Costs closer than this share a rank."""
_PRINTED_COLUMNS = 8 + len(part_facts.COLUMNS)
_OF_FURTHER_ROLES = ("Maker", "Product", "Technique", "Width", "Layers", "Anchorage")
_COLUMNS = (
    f"The columns give the largest part of each role; only the first role is printed. {part_facts.MEANING} "
    "The reserve is what the most used strength or service check has left, the bare member's aside."
)
_RANK, _RANK_NOW, _UTILISATION = (
    Column("Rank", 8, "0"),
    Column("Rank now", 9, "0"),
    Column("Utilisation", 13, "0.000"),
)
_LIVE = "Costs and 'Rank now' follow the Rates sheet. The order of the rows is that of the run."


def search_space(findings: Findings) -> list[Block]:
    """What the search covered, and so what "cheapest" means."""
    search = findings.search
    assert search
    counts = say(
        "search-counted",
        method=search.method,
        reason=search.reason,
        layouts=search.candidates,
        evaluated=search.evaluated,
        designs=search.feasible,
        unsolved=search.unsolved or None,
        proven=search.proven_cheapest and findings.status == "strengthened",
    )
    return [Statement(counts), Bullets(search.space)]


def table(designs: Mapping[Any, Design], bills: Bills, currency: str, winner: Design | None = None) -> Table:
    """With live costs, for a workbook. Designs that stand beside a `winner` have a saving in place of a rank."""
    mains = {label: facts.main_parts(design.parts) for label, design in designs.items()}
    roles = sorted({part.role for main in mains.values() for part in main}, key=ROLES.index)
    further = part_facts.named(_OF_FURTHER_ROLES)
    columns = [_RANK, Column("Saving", 10, MONEY, currency) if winner else _RANK_NOW, *cost_columns(currency)]
    columns += [Column("Reserve", 11, "0.0%"), Column("Conditions", 22), *part_facts.COLUMNS]
    for role in roles[1:]:
        columns += [replace(c, header=f"{role.capitalize()} {str(c.header).lower()}") for c in further]
    columns += [Column("Governing check", 34), _UTILISATION, Column("Result", 10), Column("Products", 76)]
    ranks = Table(columns, frozen=True, filtered=True, frozen_columns=1)
    for label, design in designs.items():
        check, of_role = design.governing, {part.role: part for part in mains[label]}
        now = _saving(ranks, design, winner) if winner else _rank_now(ranks, design.cost, _costs(designs))
        conditions = Cell(facts.conditions(design) or "none", "caution" * bool(design.conditions))
        row = [label, now, *bills.costs(design.bill), facts.reserve(design), conditions]
        row += part_facts.entries(of_role.get(roles[0]))
        row += [entry for role in roles[1:] for entry in part_facts.entries(of_role.get(role), further)]
        outcome = check.title, utilisation_cell(check), "passes" if design.passed else "FAILS"
        ranks.add(*row, *outcome, products_of(design.parts, "*"))
    return ranks


def sheet(findings: Findings, ranks: Table) -> Sheet:
    title, note = "Ranking", f"The cheapest design for each choice of products. {_LIVE}"
    if findings.search is None:
        title, note = "Cost of the checked design", "Costs follow the Rates sheet."
    notes = [joined([note, _COLUMNS, footnote(findings.designs)], " ")]
    return Sheet("Ranking", [ranks], title, notes, printed_columns=_PRINTED_COLUMNS)


def alternatives(findings: Findings, bills: Bills) -> Sheet:
    designs, currency = facts.lettered(findings.alternatives), findings.scenario.rates.currency
    conditions: list[Block] = [
        Statement(condition.text, label=letter)
        for letter, design in designs.items()
        for condition in design.conditions
    ]
    note = f"Cheaper than rank 1, and not ranked, because each has a condition. {_COLUMNS}"
    blocks = [table(designs, bills, currency, findings.designs[0]), Heading("Conditions"), *conditions]
    return Sheet("Alternatives", blocks, "Alternatives", [note], printed_columns=_PRINTED_COLUMNS)


def _costs(designs: Mapping[Any, Design]) -> list[Cost | None]:
    return [design.cost for design in designs.values()]


def _saving(ranks: Table, design: Design, winner: Design) -> Formula:
    cell, saved = ranks.cell("Total"), facts.saving(design, winner)
    return Formula(
        if_priced(f"Best_total,{cell}", 2, f"Best_total-{cell}"), UNPRICED if saved is None else saved
    )


def by_product(findings: Findings, bills: Bills) -> Sheet:
    currency, ledger = findings.scenario.rates.currency, bills.ledger
    columns = [
        Column("Role", 10),
        Column("Face", 10),
        _RANK_NOW,
        Column("Manufacturer", 18),
        Column("Product", 24),
    ]
    columns += [Column("Main part", 62), Column("Parts in all", 9, "0"), Column("FRP force", 10, "0.0", "kN")]
    columns += [*cost_columns(currency), Column("Per length of member", 13, MONEY, f"{currency}/m")]
    bests, per_length = Table(columns, frozen=True, filtered=True), ledger.units.factor(f"{currency}/m")
    costs: dict[tuple[str, ...], list[Cost]] = {}
    for best in findings.by_product:
        costs.setdefault(facts.need(best.main.part), []).append(best.cost)
    for best in findings.by_product:
        part, need = best.main.part, facts.need(best.main.part)
        now = _rank_now(bests, best.cost, costs[need], ("Role", "Face")[: len(need)])
        bests.add(
            *(part.role, part.face, now, part.product.manufacturer, part.product.name),
            *(describe(part), len(best.parts), best.force / 1e3, *bills.costs(best.bill)),
            None if best.cost_per_m is None else ledger.live(best.cost_per_m, scale=per_length),
        )
    note = (
        "A row solves one role only and is no whole design. Its parts and clamps are priced as one job. "
        "The force is the main part's tension in flexure, or its resistance in shear. "
        f"{_LIVE} Shear rows rank among themselves, and flexural rows within their face."
    )
    return Sheet("By product", [bests], "Each product's best", [note])


def by_supplier(findings: Findings, bids: Sequence[suppliers.Bid], bills: Bills) -> Sheet:
    rates, designs = findings.scenario.rates, [best.design for best in findings.by_supplier]
    columns = [Column("Supplier", 18), _RANK_NOW, Column("Parts", 58), *cost_columns(rates.currency)]
    columns += [Column("Difference", 12, MONEY, rates.currency), _UTILISATION, *suppliers.TERMS]
    bests = Table(columns, frozen=True, filtered=True)
    for bid in bids:
        if not bid.best:
            bests.add(bid.supplier, None, "no design from its products alone", *[None] * 6, *bid.terms)
            continue
        design, cell = bid.best.design, bests.cell("Total")
        now = _rank_now(bests, design.cost, (rival.cost for rival in designs))
        difference = Formula(
            f"=IF(ISNUMBER({cell}),{cell}-MIN({bests.cells('Total')}),{cell})", bid.difference
        )
        figures = [*bills.costs(design.bill), difference]
        bests.add(
            bid.supplier,
            now,
            joined(described(design.parts), "\n"),
            *figures,
            utilisation_cell(design.governing),
            *bid.terms,
        )
    notes = [f"{suppliers.METHOD} {_LIVE} So is the discount."]
    prices = (priced.part.product.price for design in designs for priced in design.parts)
    if not rates.quotes and any(price and price.assumed for price in prices):
        notes.append(
            "No quote was given. At assumed prices this compares properties and sizes, not suppliers."
        )
    return Sheet("By supplier", [bests], suppliers.TITLE, notes)


def _rank_now(
    ranks: Table, cost: Cost | None, rivals: Iterable[Cost | None], alike: Sequence[str] = ()
) -> Formula:
    """The rank of the next row's total, among the rows that agree with it in the columns `alike`."""
    cell = ranks.cell("Total")
    among = "".join(f"*({ranks.cells(column)}={ranks.cell(column)})" for column in alike) or "*1"
    text = f'=IF(ISNUMBER({cell}),1+SUMPRODUCT(({ranks.cells("Total")}<{cell}-{TIE}){among}),"{UNPRICED}")'
    return Formula(text, 1 + sum(r.total < cost.total - TIE for r in rivals if r) if cost else UNPRICED)
