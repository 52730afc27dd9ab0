"""bill.xlsx, bill.json and the summary on screen."""

import math
from io import BytesIO

from xlsxwriter import Workbook

from optimizer._version import __version__
from optimizer.model.estimate import Entry, Estimate, Substitute
from optimizer.reports import bill_sheets, cost_words, document, figures, procurement, rates, words
from optimizer.reports.document import Record, number
from optimizer.reports.sheet import Book, Column, Sheet, Styled

APPROVAL = "needs the engineer's approval"
_MATCHED = (
    "Each has at least the specified E·A and tensile force. Its bond, anchorage and fit are not checked."
)


def answer(estimate: Estimate) -> list[str]:
    bill, currency = estimate.bill, estimate.schedule.rates.currency
    unchecked = "The schedule is priced as it is given. No design check is made."
    if bill.cost is None:
        return [f"Cost: {figures.UNPRICED}.", cost_words.unpriced(bill), unchecked]
    cost = f"Cost: {figures.money(bill.cost.total)} {currency}, or {figures.money(bill.net_cost)} before mark-up."
    return [cost, *filter(None, [cost_words.assumed(bill)]), f"It takes {cost_words.effort(bill)}", unchecked]


def screen(estimate: Estimate) -> list[str]:
    cheapest = {substitute.specified: substitute for substitute in reversed(estimate.substitutes)}
    swaps = [
        f"In place of {specified.name}: {_name(other)}, total {_total(other)}; {APPROVAL}."
        for specified, other in reversed(cheapest.items())
    ]
    return [*answer(estimate), *swaps, *(f"Warning: {warning}" for warning in estimate.warnings)]


def record(estimate: Estimate) -> Record:
    schedule = estimate.schedule
    return {
        "format": document.FORMAT,
        "version": __version__,
        "name": schedule.name,
        "answer": answer(estimate),
        "currency": schedule.rates.currency,
        "cost": document.cost(estimate.bill.cost),
        "bill": document.bill(estimate.bill),
        "parts": [_entry(entry) for entry in schedule.entries],
        "substitutes": [
            {
                "replaces": substitute.specified.name,
                "parts": [_entry(entry) for entry in substitute.entries],
                "stiffness_ratio": substitute.stiffness,
                "force_ratio": substitute.force,
                "total": number(substitute.total),
                "status": APPROVAL,
            }
            for substitute in estimate.substitutes
        ],
        "rates": document.rates(schedule.rates, [estimate.bill]),
        "quotes": [document.quote(quote) for quote in schedule.rates.quotes],
        "sensitivity": [document.swing(swing) for swing in estimate.swings],
        "warnings": list(estimate.warnings),
    }


def workbook(estimate: Estimate) -> bytes:
    schedule, bill, content = estimate.schedule, estimate.bill, BytesIO()
    with Workbook(content, {"in_memory": True}) as file:
        book, currency = Book(file, schedule.name), schedule.rates.currency
        for name in ("Summary", "Bill", "Cutting list", *["Substitutes"] * bool(estimate.substitutes)):
            file.add_worksheet(name)
        bills = bill_sheets.Bills(book, rates.write(book, bill.rests_on, "The substitutes do not."), currency)
        bills.write("Bill", "Bill of quantities", [(schedule.name, bill)])
        bill_sheets.cutting(book, [(schedule.name, bill)])
        _summary(book, estimate, bills)
        if estimate.substitutes:
            _substitutes(book, estimate)
        if estimate.swings:
            bill_sheets.sensitivity(book, estimate.swings, bill, currency)
        if schedule.rates.quotes:
            procurement.quotes(book, schedule.rates.quotes)
    return content.getvalue()


def _summary(book: Book, estimate: Estimate, bills: bill_sheets.Bills) -> None:
    sheet = Sheet(book, "Summary", [Column("", 24)] * 4, portrait=True)
    sheet.title(estimate.schedule.name, f"frp-optimizer {__version__}, price")
    columns = bill_sheets.cost_columns(estimate.schedule.rates.currency)
    sheet.header(columns)
    total, *kinds = bills.costs(estimate.bill)
    sheet.line([Styled(total, "bold"), *kinds], columns)
    sheet.gap()
    for line in answer(estimate)[1:]:
        sheet.paragraph(line)
    for warning in estimate.warnings:
        sheet.paragraph(warning, "caution")
    sheet.heading("The schedule as understood")
    for entry in estimate.schedule.entries:
        work = entry.work
        extras = [f"{work.role}, {work.face}", figures.counted(work.times, "member")]
        extras += [f"{work.quantities.anchors:g} anchors on each"] if work.quantities.anchors else []
        extras += [f"prestressed, anchored by {work.system.name}"] if work.system else []
        extras += ["protected from fire"] if work.protected else []
        sheet.paragraph(
            f"{words.offer_name(work.product)}: {'; '.join([_sizes(entry), *extras])}", label=entry.mark
        )


def _substitutes(book: Book, estimate: Estimate) -> None:
    columns = [Column("Specified", 28), Column("Substitute", 36), Column("Pieces", 44)]
    columns += [Column(f"{name}, of the specified", 13, "0%") for name in ("E·A", "Force")]
    total = Column(f"Total of the job [{estimate.schedule.rates.currency}]", 13, rates.MONEY)
    sheet = Sheet(book, "Substitutes", [*columns, total, Column("Status", 28)])
    sheet.title("Substitutes", _MATCHED)
    sheet.header(freeze=True)
    for other in estimate.substitutes:
        pieces = "\n".join(f"{entry.mark}: {_sizes(entry)}" for entry in other.entries)
        cost = figures.UNPRICED if math.isnan(other.total) else other.total
        sheet.line(
            [
                other.specified.name,
                _name(other),
                pieces,
                other.stiffness,
                other.force,
                cost,
                Styled(APPROVAL, "caution"),
            ]
        )


def _total(substitute: Substitute) -> str:
    return figures.UNPRICED if math.isnan(substitute.total) else figures.money(substitute.total)


def _name(substitute: Substitute) -> str:
    product = substitute.product
    name = words.offer_name(product)
    return name if product.confirmed else f"{name} [{figures.CONFIRM}]"


def _sizes(entry: Entry) -> str:
    size = f"{figures.trimmed(entry.width)} × {figures.trimmed(entry.length)} mm"
    return f"{entry.count} of {size}, in {figures.counted(entry.layers, 'layer')}"


def _entry(entry: Entry) -> Record:
    work, product = entry.work, entry.work.product
    return {
        "mark": entry.mark,
        "role": work.role,
        "manufacturer": product.manufacturer,
        "product": product.name,
        "supplier": product.supplier,
        "face": work.face,
        "count": entry.count,
        "layers": entry.layers,
        "width_mm": entry.width,
        "length_mm": entry.length,
        "members": work.times,
        "anchors": number(work.quantities.anchors),
        "anchor_system": work.system.name if work.system else None,
    }
