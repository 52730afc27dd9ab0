"""options.xlsx. First costs, present values and the recommendation follow the Rates sheet."""

from io import BytesIO

from xlsxwriter import Workbook

from optimizer.model import formula
from optimizer.model.options import DISCOUNT_RATES, Curve, Option, OptionFindings, Payer, ranked
from optimizer.reports import bill_sheets, figures, rates
from optimizer.reports import words as single
from optimizer.reports.figures import UNPRICED
from optimizer.reports.options import words
from optimizer.reports.rates import MONEY, Ledger
from optimizer.reports.sheet import NAVY, Book, Cell, Column, Formula, Sheet, Styled
from optimizer.reports.units import Units

_FLOWS = "Cash flows"
_VALUES = "FGHI"
"""The columns of the cash flows' present values: at the scenario's rate, then at the others."""


def render(findings: OptionFindings) -> bytes:
    content, options = BytesIO(), words.in_order(findings)
    bills = [(o.measure.name, o.measure.design.bill) for o in options if o.measure.design]
    curve = findings.curve if findings.curve and findings.curve.steps else None
    with Workbook(content, {"in_memory": True}) as workbook:
        book = Book(workbook, findings.scenario.name, Units.of(findings.scenario))
        for name in ("Options", "Details", *["Capacity"] * bool(curve), _FLOWS, *["Bills"] * bool(bills)):
            workbook.add_worksheet(name)
        advice = "The designs, the lives, the sheet Capacity and the words do not: run again for those."
        used = [*words.rates_used(findings), *(rate for _, bill in bills for rate in bill.rests_on)]
        ledger = rates.write(book, used, advice)
        if bills:
            writer = bill_sheets.Bills(book, ledger, findings.scenario.rates.currency)
            writer.write("Bills", "Bills of quantities", bills)
        _summary(book, findings, ledger, _CashFlows(book, findings, ledger))
        _details(book, findings)
        if curve:
            _capacity(book, curve, findings.scenario.rates.currency)
    return content.getvalue()


class _CashFlows:
    """Writes every option's sums, and then gives other sheets the cells of its present values."""

    def __init__(self, book: Book, findings: OptionFindings, ledger: Ledger) -> None:
        self.rates, currency = (findings.rate, *DISCOUNT_RATES), findings.scenario.rates.currency
        self._rows: dict[Option, tuple[int, int]] = {}
        columns = [
            *(
                Column("Item", 46),
                Column("Borne by", 10),
                Column("From year", 9, "0"),
                Column("To year", 9, "0"),
            ),
            Column(f"Each year [{currency}]", 14, MONEY),
            *(Column(f"Present value [{currency}]", 14, MONEY) for _ in _VALUES),
        ]
        sheet = Sheet(book, _FLOWS, columns)
        sheet.title(_FLOWS, f"{words.METHOD} Year 0 is now. {words.lives(findings)}")
        sheet.header(freeze=True)
        own = ledger.cell(formula.Formula(findings.rate, rate=findings.outlook.discount_rate))
        self._rate_row = sheet.row
        shown = (Styled(rate, "bold", "0.0#%") for rate in (own, *DISCOUNT_RATES))
        sheet.line([Styled("Discount rate", "bold"), *[None] * 4, *shown])
        for option in (option for option in words.in_order(findings) if option.is_open and option.flows):
            sheet.heading(words.name(option.measure))
            first = sheet.row
            for flow in option.flows or ():
                amount = ledger.cell(flow.amount, f"'{_FLOWS}'!E{sheet.row}")
                values = (
                    Formula(self._discounted(sheet.row, column), float(flow.amount) * flow.factor(rate))
                    for column, rate in zip(_VALUES, self.rates, strict=True)
                )
                sheet.line([flow.title, flow.payer, flow.first, flow.last, amount, *values])
            self._rows[option] = first, sheet.row - 1

    def _discounted(self, row: int, column: str) -> str:
        rate = f"{column}${self._rate_row}"
        annuity = f"IF({rate}=0,$D{row}-$C{row}+1,((1+{rate})^(1-$C{row})-(1+{rate})^(-$D{row}))/{rate})"
        return f'=IF(COUNT($E{row},{rate})=2,$E{row}*{annuity},"{UNPRICED}")'

    def value(self, option: Option, which: int, payer: Payer | None = None) -> Formula | float | str:
        """At the rate of this number."""
        value = option.present_value(self.rates[which], payer)
        if value is None or option not in self._rows:
            return UNPRICED if value is None else value
        first, last = self._rows[option]
        cells, payers = (f"'{_FLOWS}'!{c}{first}:{c}{last}" for c in (_VALUES[which], "B"))
        total = f'SUMIF({payers},"{payer}",{cells})' if payer else f"SUM({cells})"
        return Formula(f'=IF(COUNT({cells})={last - first + 1},{total},"{UNPRICED}")', value)


def _least(first: int, count: int, column: str, best: Option) -> Formula:
    """The name beside the least value. An option with an empty rate may be the best, so then none is named."""
    names, values = (f"{c}{first}:{c}{first + count - 1}" for c in ("A", column))
    found = f"INDEX({names},MATCH(MIN({values}),{values},0))"
    return Formula(f'=IF(COUNT({values})={count},{found},"{UNPRICED}")', words.name(best.measure))


def _summary(book: Book, findings: OptionFindings, ledger: Ledger, flows: _CashFlows) -> None:
    name, safe, rating, *others = words.HEADERS
    columns = [Column(name, 40), Column(safe, 15), Column(rating, 9, "0.00")]
    sheet = Sheet(book, "Options", [*columns, *(Column(header, 13, MONEY) for header in others)])
    sheet.title(f"{findings.scenario.name}: the owner's options", words.basis(findings))
    (verdict, *lines), order = words.answer(findings), ranked(findings.options, findings.rate)
    exceeded = words.exceeded(order[0].measure.description) if order else ""
    if order:
        sheet.paragraph(
            _least(sheet.row + 2 + bool(exceeded), len(order), "J", order[0]),
            f"{words.tone(findings)} large",
            label="Recommended",
            scale=1.4,
        )
        if exceeded:
            sheet.paragraph(exceeded, "caution")
    else:
        sheet.paragraph(verdict, "bad large", scale=1.4)
    sheet.header()
    for option in words.in_order(findings):
        sheet.line(_row(findings, option, ledger, flows))
    if order:
        sheet.heading("Total present value at other discount rates")
        rated = [*columns[:1], *(Column(words.percent(rate), 13, MONEY) for rate in DISCOUNT_RATES)]
        sheet.header(rated)
        first = sheet.row
        for option in order:
            sheet.line([words.name(option.measure), *(flows.value(option, k) for k in (1, 2, 3))], rated)
        for column, rate in zip("BCD", DISCOUNT_RATES, strict=True):
            best = _least(first, len(order), column, ranked(findings.options, rate)[0])
            sheet.paragraph(best, label=f"Recommended at {words.percent(rate)}")
    sheet.heading("At the rates of the run")
    for line in lines:
        sheet.paragraph(line)
    for warning in findings.warnings:
        sheet.paragraph(f"Warning: {warning}", "caution")


def _row(findings: OptionFindings, option: Option, ledger: Ledger, flows: _CashFlows) -> list[Cell]:
    measure = option.measure
    name, safe, rating, *texts = words.row(findings, option)
    look = "bad" if not measure.safe else "caution" * words.needs_caution(measure)
    head: list[Cell] = [name, Styled(safe, look), float(rating) if rating[:1].isdigit() else rating]
    if not measure.safe or measure.cost is None:
        return [*head, *texts]
    return [
        *head,
        *(ledger.cell(measure.cost), ledger.cell(measure.closure_days), words.life(findings, measure)),
        texts[3] if measure.carbon is None else measure.carbon,
        flows.value(option, 0, "owner"),
        flows.value(option, 0, "users") if findings.outlook.road else texts[5],
        Styled(flows.value(option, 0), "bold"),
    ]


def _details(book: Book, findings: OptionFindings) -> None:
    sheet = Sheet(book, "Details", [Column("Option", 34), Column("What it is", 84), Column("Risk", 32)])
    sheet.title("The options", f"Checked to {findings.code_title}. {findings.trust}")
    sheet.header()
    for measure in (option.measure for option in words.in_order(findings)):
        lines = [measure.description]
        if design := measure.design:
            lines += [f"{text}." for text in single.described(design.parts)]
            lines.append(f"Governing check: {design.governing.title}, {single.outcome(design.governing)}.")
            lines += [f"Warning: {warning}" for warning in words.further_warnings(findings, measure)]
        sheet.line(
            [Styled(words.name(measure), "" if measure.safe else "bad"), "\n".join(lines), measure.risk]
        )
    for heading, texts in (
        ("Overrides", [single.override(change) for change in findings.scenario.overrides]),
        ("Assumptions", findings.assumptions),
        ("Not checked", [item.reason for item in findings.not_checked]),
    ):
        if texts:
            sheet.heading(heading)
        for text in texts:
            sheet.paragraph(str(text))


def _capacity(book: Book, curve: Curve, currency: str) -> None:
    columns = [
        Column("Target rating", 10, "0.00"),
        *(Column(f"{title} [{currency}]", 13, MONEY) for title in ("First cost", "This step")),
        *(Column("Governing check", 44), Column("Products", 70)),
    ]
    sheet = Sheet(book, "Capacity", columns)
    sheet.title("What each step of capacity costs", *words.ceiling(curve), "At the rates of the run.")
    sheet.header()
    top = sheet.row - 1
    for step in words.steps(curve):
        sheet.line(step)
    targets, costs = (["Capacity", top, k, sheet.row - 2, k] for k in (0, 1))
    chart = book.workbook.add_chart({"type": "scatter", "subtype": "straight_with_markers"})
    marker = {"type": "circle", "size": 6, "fill": {"color": NAVY}, "border": {"color": NAVY}}
    chart.add_series({"categories": targets, "values": costs, "line": {"color": NAVY}, "marker": marker})
    chart.set_x_axis({"name": "Target rating", "min": figures.rounded_down(curve.bare or 0.0, 1)})
    chart.set_y_axis(
        {
            "name": f"First cost [{currency}]",
            "major_gridlines": {"visible": True, "line": {"color": "#E3E6EA"}},
        }
    )
    chart.set_legend({"none": True})
    chart.set_size({"width": 760, "height": 300})
    sheet.worksheet.insert_chart(sheet.row, 0, chart, {"description": "First cost against target rating"})
