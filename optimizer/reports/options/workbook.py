"""options.xlsx. First costs, present values and the recommendation follow the Rates sheet."""

from collections.abc import Iterator

from optimizer.messages import joined
from optimizer.model.results.options import DISCOUNT_RATES, Option, OptionFindings, ranked
from optimizer.reports.costs.rates import if_priced
from optimizer.reports.options import answer, tables
from optimizer.reports.render import (
    Block,
    Bullets,
    Document,
    Formula,
    Heading,
    Sheet,
    Statement,
    Table,
    workbook,
)
from optimizer.reports.title_block import override


def render(findings: OptionFindings) -> bytes:
    costs, scenario = tables.Costs(findings), findings.scenario
    trust = joined(["Checked to ", findings.code_title, ". ", findings.trust], "")
    sheets = [
        Sheet("Options", list(_summary(findings, costs)), answer.title(findings), [answer.basis(findings)]),
        Sheet("Details", list(_details(findings)), "The options", [trust]),
    ]
    if (curve := findings.curve) and curve.steps:
        steps = tables.capacity(curve, scenario.rates.currency)
        notes = [answer.ceiling(curve), "At the rates of the run."]
        sheets.append(
            Sheet("Capacity", [steps, tables.capacity_chart(steps, curve, findings)], tables.CAPACITY, notes)
        )
    method = f"{tables.METHOD} Year 0 is now. {answer.lives(findings)}"
    sheets += [
        Sheet("Cash flows", [costs.cash_flows], "Cash flows", [method]),
        *filter(None, [costs.bills]),
        costs.ledger.sheet(
            "The designs, the lives, the sheet Capacity and the words do not: run again for those."
        ),
    ]
    return workbook.render(Document(scenario.name, sheets, costs.ledger.units))


def _summary(findings: OptionFindings, costs: tables.Costs) -> Iterator[Block]:
    options, verdict, eligible = (
        costs.options(),
        answer.verdict(findings),
        ranked(findings.options, findings.rate),
    )
    if eligible:
        yield Statement(_least(options, "Total present value", eligible), verdict.look, "Recommended")
        yield Statement(answer.cautions(eligible[0].measure), "caution")
        others = costs.at_other_rates()
        yield from (options, Heading("Total present value at other discount rates"), others)
        for rate in DISCOUNT_RATES:
            best = _least(others, answer.percent(rate), ranked(findings.options, rate))
            yield Statement(best, label=f"Recommended at {answer.percent(rate)}")
    else:
        yield from (verdict, options)
    yield from (Heading("At the rates of the run"), Bullets(answer.reasons(findings)))
    yield from (Statement(joined(["Warning: ", warning], ""), "caution") for warning in findings.warnings)


def _least(table: Table, column: str, eligible: list[Option]) -> Formula:
    """The name beside the least value. An option with an empty rate may be the best, so then none is named."""
    names, values = (table.cells(header, 0, len(eligible) - 1) for header in ("Option", column))
    found = f"INDEX({names},MATCH(MIN({values}),{values},0))"
    return Formula(if_priced(values, len(eligible), found), answer.name(eligible[0].measure))


def _details(findings: OptionFindings) -> Iterator[Block]:
    yield tables.details(findings)
    for heading, texts in (
        ("Overrides", [override(change) for change in findings.scenario.overrides]),
        ("Assumptions", findings.assumptions),
        ("Not checked", [item.reason for item in findings.not_checked]),
    ):
        yield from (Heading(heading), Bullets(texts)) if texts else ()
