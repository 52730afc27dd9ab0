"""report.html of an option study."""

from collections.abc import Iterator

from optimizer.messages import Units
from optimizer.model.results.options import Option, OptionFindings
from optimizer.reports.costs.sentences import rate_value
from optimizer.reports.options import answer, committee, tables
from optimizer.reports.render import (
    MONEY,
    Block,
    Bullets,
    Cell,
    Column,
    Document,
    Facts,
    Group,
    Heading,
    Statement,
    Table,
    page,
)
from optimizer.reports.title_block import footer, override, title_block


def render(findings: OptionFindings) -> bytes:
    scenario = findings.scenario
    head, costs, units = title_block(scenario, "options"), tables.Costs(findings), Units.named(scenario.units)
    blocks: list[Block] = [committee.sheet(findings, costs, units), Heading("The study in full"), head]
    blocks += [*_findings(findings, costs), *_basis(findings)]
    return page.render(Document(f"{scenario.name}: options", blocks, units, footer(head)))


def _findings(findings: OptionFindings, costs: tables.Costs) -> Iterator[Block]:
    best, currency = findings.recommended, findings.scenario.rates.currency
    yield from (Bullets(answer.lines(findings)), costs.options(narrow=True))
    yield Statement(f"{answer.basis(findings)} {answer.lives(findings)}", "note")
    yield Facts(
        [
            ("Warnings", [Statement(warning, "caution") for warning in findings.warnings] or "none"),
            ("Code", findings.code_title),
            ("How far to trust it", findings.trust),
            (
                "Overrides",
                [Statement(override(change), "caution") for change in findings.scenario.overrides] or "none",
            ),
        ]
    )
    capacity: list[Block] = []
    if (curve := findings.curve) and curve.steps:
        steps = tables.capacity(curve, currency)
        capacity = [Heading(tables.CAPACITY), steps, Statement(answer.ceiling(curve), "note")]
    yield from (Heading("The options"), tables.details(findings))
    if best:
        yield Group(
            [Heading(f"Total present value at other discount rates [{currency}]"), costs.at_other_rates()]
        )
    yield Group(capacity)
    if best and best.flows:
        note = Statement(f"{tables.METHOD} The workbook has the same for every option.", "note")
        yield Group(
            [Heading("The recommended option, year by year"), _flows(best, findings.rate, currency), note]
        )


def _flows(option: Option, rate: float, currency: str) -> Table:
    sums = [Column(header, number=MONEY, unit=currency) for header in ("Each year", "Present value")]
    table = Table([Column("Item"), Column("Borne by"), Column("Years", number="0"), *sums])
    for flow in option.flows or ():
        years = flow.first if flow.first == flow.last else f"{flow.first} to {flow.last}"
        table.add(flow.title, flow.payer, years, float(flow.amount), float(flow.amount) * flow.factor(rate))
    return table


def _basis(findings: OptionFindings) -> Iterator[Block]:
    rates = [rate for rate in answer.rates_used(findings) if rate.name.startswith("options.")]
    table = Table([Column("Figure"), Column("Value", number="0"), Column("Basis")])
    for rate in sorted(rates, key=lambda rate: str(rate.title)):
        table.add(rate.title, rate_value(rate), Cell(rate.basis, "caution" * rate.assumed))
    yield from (Heading("What it rests on"), table)
    yield Statement("The workbook has the bills of the FRP designs and their rates.", "note")
    yield Bullets(findings.assumptions)
    yield from (Heading("Not checked"), Bullets([item.reason for item in findings.not_checked]))
