"""The tables of an option study. In the workbook their sums are formulas that follow the Rates sheet."""

from collections.abc import Iterator

from optimizer.messages import Units, joined
from optimizer.model.market import formula
from optimizer.model.results.options import (
    DISCOUNT_RATES,
    Curve,
    Measure,
    Option,
    OptionFindings,
    Payer,
    ranked,
)
from optimizer.reports import figures
from optimizer.reports.costs.bills import Bills
from optimizer.reports.costs.rates import Ledger, if_priced
from optimizer.reports.design import checks, parts
from optimizer.reports.figures import UNPRICED
from optimizer.reports.options import answer
from optimizer.reports.render import (
    MONEY,
    Axis,
    Cell,
    Chart,
    Column,
    Entry,
    Formula,
    Heading,
    Series,
    Statement,
    Table,
)

METHOD = (
    "A present value adds the first cost, upkeep, renewals, the later replacement and the road users' losses, "
    "each discounted from the end of its year, and credits the life that is left when the period ends. "
    "Works are taken to start at once: a load limit or closure until then is not priced. "
    "Carbon is that of the first works alone; for FRP, of the fibre and resin."
)
CAPACITY = "What each step of capacity costs"
_FIRST_VALUE = 5
"""The column of the cash flows that holds the present value at the scenario's rate. The other rates follow it."""


class Costs:
    """The rates, the bills and the cash flows, and the tables whose formulas refer to them."""

    def __init__(self, findings: OptionFindings) -> None:
        self._findings, self._currency = findings, findings.scenario.rates.currency
        self._rates = findings.rate, *DISCOUNT_RATES
        self._rows: dict[Option, tuple[int, int]] = {}
        """The first and the last row of each option's cash flows."""
        bills = [
            (o.measure.name, o.measure.design.bill) for o in answer.in_order(findings) if o.measure.design
        ]
        used = [*answer.rates_used(findings), *(rate for _, bill in bills for rate in bill.rests_on)]
        self.ledger = Ledger(used, Units.named(findings.scenario.units))
        self.bills = (
            Bills(self.ledger, self._currency).sheet("Bills", "Bills of quantities", bills) if bills else None
        )
        self.cash_flows = self._cash_flows()

    def options(self, *, narrow: bool = False) -> Table:
        """A page or a screen has room only for `narrow` headers."""
        columns = [Column("Option", 40), Column("Safe?", 15), Column("Rating", 9, "0.00")]
        columns += [Column(header, 13, MONEY) for header in ("First cost", "Closure [days]", "Life [years]")]
        columns += [Column("CO₂e", 13, MONEY, "kg")]
        wide = "Owner's present value", "Users' present value", "Total present value"
        columns += [
            Column(header, 13, MONEY) for header in (("Owner", "Users", "Present value") if narrow else wide)
        ]
        return Table(columns, map(self._option, answer.in_order(self._findings)))

    def at_other_rates(self) -> Table:
        findings = self._findings
        table = Table(
            [Column("Option"), *(Column(answer.percent(rate), number=MONEY) for rate in DISCOUNT_RATES)]
        )
        for option in ranked(findings.options, findings.rate):
            values = (Cell(self._present_value(option, k), text=self._least(option, k)) for k in (1, 2, 3))
            table.add(answer.name(option.measure), *values)
        return table

    def _least(self, option: Option, which_rate: int) -> str:
        """How a page marks the least present value. A workbook names it by a formula instead."""
        rate = self._rates[which_rate]
        is_least = option is ranked(self._findings.options, rate)[0]
        return f"{figures.money(option.present_value(rate) or 0.0)} (least)" * is_least

    def _option(self, option: Option) -> Iterator[Entry]:
        """An unsafe option is shown with no cost, so that nobody is tempted by it."""
        findings, measure, live = self._findings, option.measure, self.ledger.live
        look = "bad" if not measure.safe else "caution" * answer.needs_caution(measure)
        yield answer.name(measure)
        yield Cell(answer.safety(measure, findings.scenario.target_rating), look)
        yield None if measure.rating is None else rating(measure.rating)
        if measure.safe:
            yield UNPRICED if measure.cost is None else live(measure.cost)
            yield from (live(measure.closure_days), answer.life(findings, measure))
            yield "unknown" if measure.carbon is None else measure.carbon
            yield self._present_value(option, 0, "owner")
            yield self._present_value(option, 0, "users") if findings.outlook.road else "left out"
            yield Cell(self._present_value(option, 0), "bold")

    def _cash_flows(self) -> Table:
        findings = self._findings
        columns = [
            Column("Item", 46),
            Column("Borne by", 10),
            Column("From year", 9, "0"),
            Column("To year", 9, "0"),
        ]
        columns += [
            Column(title, 14, MONEY, self._currency) for title in ("Each year", *["Present value"] * 4)
        ]
        table = Table(columns, frozen=True)
        given = self.ledger.live(formula.RateFormula(findings.rate, rate=findings.outlook.discount_rate))
        rates = (Cell(rate, "bold", "0.0#%") for rate in (given, *DISCOUNT_RATES))
        table.add(Cell("Discount rate", "bold"), *[None] * 4, *rates)
        for option in (option for option in ranked(findings.options, findings.rate) if option.flows):
            table.insert(Heading(answer.name(option.measure)))
            first = len(table.rows)
            for flow in option.flows or ():
                amount = self.ledger.live(flow.amount, table.cell("Each year"))
                values = [
                    Formula(_discounted(table, column), float(flow.amount) * flow.factor(rate))
                    for column, rate in enumerate(self._rates, _FIRST_VALUE)
                ]
                table.add(flow.title, flow.payer, flow.first, flow.last, amount, *values)
            self._rows[option] = first, len(table.rows) - 1
        return table

    def _present_value(
        self, option: Option, which_rate: int, payer: Payer | None = None
    ) -> Formula | float | str:
        value = option.present_value(self._rates[which_rate], payer)
        if value is None or option not in self._rows:
            return UNPRICED if value is None else value
        first, last = self._rows[option]
        values, payers = (
            self.cash_flows.cells(c, first, last) for c in (_FIRST_VALUE + which_rate, "Borne by")
        )
        total = f'SUMIF({payers},"{payer}",{values})' if payer else f"SUM({values})"
        return Formula(if_priced(values, last - first + 1, total), value)


def _discounted(flows: Table, column: int) -> str:
    """The formula of an annuity, for the row that is added next."""
    rate, (first, last, amount) = (
        flows.cell(column, 0),
        map(flows.cell, ("From year", "To year", "Each year")),
    )
    annuity = f"IF({rate}=0,{last}-{first}+1,((1+{rate})^(1-{first})-(1+{rate})^(-{last}))/{rate})"
    return if_priced(f"{amount},{rate}", 2, f"{amount}*{annuity}")


def rating(factor: float | None) -> float | str:
    """Rounded down, and in words where it is no finite number."""
    text = figures.rating(factor)
    return float(text) if text[0].isdigit() else text


def details(findings: OptionFindings) -> Table:
    table = Table([Column("Option", 34), Column("What it is", 84), Column("Risk", 32)])
    for measure in (option.measure for option in answer.in_order(findings)):
        table.add(
            Cell(answer.name(measure), "" if measure.safe else "bad"),
            _what_it_is(findings, measure),
            measure.risk,
        )
    return table


def _what_it_is(findings: OptionFindings, measure: Measure) -> Cell:
    if not (design := measure.design):
        return Cell(answer.description(measure))
    governing = joined(
        ["Governing check: ", design.governing.title, ", ", checks.outcome(design.governing), "."], ""
    )
    further = (warning for warning in measure.warnings if warning not in findings.warnings)
    return Cell(
        joined([answer.description(measure), *answer.part_sentences(measure), governing], "\n"),
        notes=[Statement(joined(["Warning: ", warning], ""), "caution") for warning in further],
    )


def capacity(curve: Curve, currency: str) -> Table:
    columns = [Column(cost, 13, MONEY, currency) for cost in ("First cost", "This step")]
    table = Table(
        [Column("Target rating", 10, "0.00"), *columns, Column("Governing check", 44), Column("Products", 70)]
    )
    if curve.bare is not None:
        table.add(curve.bare, 0.0, 0.0, "", "no FRP")
    before = 0.0
    for step in curve.steps:
        if cost := step.design.cost:
            design = step.design.governing.title, parts.products_of(step.design.parts)
            table.add(step.target, cost.total, cost.total - before, *design)
            before = cost.total
    return table


def capacity_chart(steps: Table, curve: Curve, findings: OptionFindings) -> Chart:
    targets, costs = steps.cells("Target rating"), steps.cells("First cost")
    marks = {findings.scenario.target_rating: "target"} | ({curve.ceiling: "ceiling"} if curve.limit else {})
    labels = {
        k: label for at, label in marks.items() for k, x in enumerate(targets.values) if x == round(at, 2)
    }
    return Chart(
        "First cost of the cheapest FRP for each target rating",
        Axis("Target rating", from_zero=False),
        Axis("First cost", findings.scenario.rates.currency, MONEY),
        [Series("", targets, costs, style="line and dots", labels=labels)],
    )


def with_columns(table: Table, *kept: int) -> Table:
    """Only those that there is room for."""
    rows = ([row[k] for k in kept] for row in table.rows if isinstance(row, list))
    return Table([table.columns[k] for k in kept], rows)
