"""The ranked designs, each product's and each supplier's best, and the space that was searched."""

from collections.abc import Iterable, Sequence

from optimizer.messages import joined, say
from optimizer.model.market.costs import Cost
from optimizer.model.results.findings import Findings, ProductBest
from optimizer.reports.costs import suppliers
from optimizer.reports.costs.bills import KINDS, Bills, cost_columns
from optimizer.reports.design.checks import utilisation_cell
from optimizer.reports.design.parts import describe, described, footnote, products_of
from optimizer.reports.figures import UNPRICED
from optimizer.reports.render import (
    MONEY,
    Axis,
    Block,
    Bullets,
    Chart,
    Column,
    Formula,
    Series,
    Sheet,
    Statement,
    Table,
)

TIE = 0.005
"""Costs closer than this share a rank."""
_CHARTED = 20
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


def table(findings: Findings, bills: Bills) -> Table:
    """With live costs, for a workbook."""
    columns = [_RANK, _RANK_NOW, Column("Products", 72), *cost_columns(findings.scenario.rates.currency)]
    columns += [Column("Governing check", 26), _UTILISATION, Column("Result", 10)]
    ranks, costs = Table(columns, frozen=True, filtered=True), [design.cost for design in findings.designs]
    for rank, design in enumerate(findings.designs, 1):
        check = design.governing
        outcome = check.title, utilisation_cell(check), "passes" if design.passed else "FAILS"
        now = _rank_now(ranks, design.cost, costs)
        ranks.add(rank, now, products_of(design.parts, "*"), *bills.costs(design.bill), *outcome)
    return ranks


def sheet(findings: Findings, ranks: Table) -> Sheet:
    blocks: list[Block] = [ranks]
    if len(findings.designs) > 1:
        numbers = ranks.cells("Rank").up_to(_CHARTED)
        series = [
            Series(kind, numbers, ranks.cells(kind).up_to(_CHARTED), look)
            for kind, look in zip(map(str.capitalize, KINDS), ("dark", "light", "accent"), strict=True)
        ]
        cost = Axis("Cost", findings.scenario.rates.currency)
        blocks.append(Chart("Cost by rank", Axis("Rank"), cost, series, "columns"))
    title, note = (
        "Ranking",
        f"The cheapest design for each choice of products, charted below the table. {_LIVE}",
    )
    if findings.search is None:
        title, note = "Cost of the checked design", "Costs follow the Rates sheet."
    return Sheet("Ranking", blocks, title, [joined([note, footnote(findings.designs)], " ")])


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
        costs.setdefault(_need(best), []).append(best.cost)
    for best in findings.by_product:
        part, need = best.main.part, _need(best)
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


def _need(best: ProductBest) -> tuple[str, ...]:
    """Products compete within one role, and in flexure within one face."""
    part = best.main.part
    return (part.role, part.face) if part.role == "flexure" else (part.role,)


def _rank_now(
    ranks: Table, cost: Cost | None, rivals: Iterable[Cost | None], alike: Sequence[str] = ()
) -> Formula:
    """The rank of the next row's total, among the rows that agree with it in the columns `alike`."""
    cell = ranks.cell("Total")
    among = "".join(f"*({ranks.cells(column)}={ranks.cell(column)})" for column in alike) or "*1"
    text = f'=IF(ISNUMBER({cell}),1+SUMPRODUCT(({ranks.cells("Total")}<{cell}-{TIE}){among}),"{UNPRICED}")'
    return Formula(text, 1 + sum(r.total < cost.total - TIE for r in rivals if r) if cost else UNPRICED)
