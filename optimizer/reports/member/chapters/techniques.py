"""The cheapest design of each technique, with a chart of what its cost is made of."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from optimizer.model.conditions import conditions_of
from optimizer.model.market.costs import Bill
from optimizer.model.results.findings import Findings, PricedPart
from optimizer.reports.costs.bills import KINDS, Bills, cost_columns
from optimizer.reports.design import facts
from optimizer.reports.member.chapters import part_facts
from optimizer.reports.render import Axis, Cell, Chart, Column, Series, Sheet, Table

_FACTS = part_facts.named(("Product", "Modulus", "Width", "Count", "Layers", "Length", "Anchorage"))


class _Entry(NamedTuple):
    name: str
    design: str
    parts: Sequence[PricedPart]
    bill: Bill
    conditions: str


def sheet(findings: Findings, bills: Bills) -> Sheet | None:
    """None where there is nothing to compare."""
    entries = list(_entries(findings))
    if len(entries) < 2:
        return None
    currency = findings.scenario.rates.currency
    columns = [Column("Technique", 28), Column("Design", 14), *cost_columns(currency), *_FACTS]
    table = Table([*columns, Column("Shifts", 8, "0"), Column("Conditions", 20)])
    for name, design, parts, bill, conditions in entries:
        main = part_facts.entries(facts.main_parts(parts)[0], _FACTS)
        table.add(
            name, design, *bills.costs(bill), *main, bill.days, Cell(conditions, "caution" * bool(conditions))
        )
    series = [
        Series(kind, table.cells("Technique"), table.cells(kind), look)
        for kind, look in zip(map(str.capitalize, KINDS), ("dark", "light", "accent"), strict=True)
    ]
    chart = Chart(
        "The cheapest of each technique", Axis(), Axis("Cost", currency, "#,##0"), series, "columns"
    )
    note = (
        "Whole designs come first. A row 'By product' meets one need alone and is priced as a job of its own, so "
        "compare it with the others for that need. The columns give the largest part. Costs follow the Rates sheet."
    )
    return Sheet("Techniques", [chart, table], "The cheapest of each technique", [note], one_page=True)


def _entries(findings: Findings) -> Iterator[_Entry]:
    designs = {f"Rank {rank}": design for rank, design in enumerate(findings.designs, 1)}
    designs |= {f"Alternative {k}": design for k, design in facts.lettered(findings.alternatives).items()}
    seen: set[str] = set()
    for label, design in designs.items():
        name = facts.techniques(design.parts) + f" ({label[-1]})" * label.startswith("Alternative")
        if design.parts and design.cost and name not in seen:
            seen.add(name)
            yield _Entry(
                name[0].upper() + name[1:], label, design.parts, design.bill, facts.conditions(design)
            )
    needs = {facts.need(best.main.part) for best in findings.by_product}
    for best in sorted(findings.by_product, key=lambda best: (facts.need(best.main.part), best.cost.total)):
        technique = facts.techniques([best.main])
        name = f"{', '.join(facts.need(best.main.part))} only: " * (len(needs) > 1) + technique
        if name not in seen:
            seen.add(name)
            conditions = facts.named_conditions(conditions_of([priced.part for priced in best.parts]))
            yield _Entry(name[0].upper() + name[1:], "By product", best.parts, best.bill, conditions)
