"""The price of a schedule in words, on screen and as bill.xlsx."""

import math
from collections.abc import Iterator

from optimizer._version import __version__
from optimizer.messages import Text, joined, say
from optimizer.model.results.estimate import Entry, Estimate, Substitute
from optimizer.reports.costs import sensitivity, sentences
from optimizer.reports.costs.bills import Bills, cost_columns, cutting_list
from optimizer.reports.costs.rates import Ledger
from optimizer.reports.costs.suppliers import quotes_sheet
from optimizer.reports.design.parts import offer_name
from optimizer.reports.figures import CONFIRM, UNPRICED, counted, money
from optimizer.reports.render import (
    MONEY,
    Block,
    Bullets,
    Cell,
    Column,
    Document,
    Gap,
    Heading,
    Sheet,
    Statement,
    Table,
    terminal,
    workbook,
)

APPROVAL = "needs the engineer's approval"


def answer(estimate: Estimate) -> list[Text]:
    bill, currency = estimate.bill, estimate.schedule.rates.currency
    unchecked = "The schedule is priced as it is given. No design check is made."
    if bill.cost is None:
        return [f"Cost: {UNPRICED}.", sentences.missing_rates(bill), unchecked]
    cost = f"Cost: {money(bill.cost.total)} {currency}, or {money(bill.net_cost)} before mark-up."
    return [
        cost,
        *filter(None, [sentences.assumed_share(bill), sentences.left_out(bill)]),
        f"It takes {sentences.effort(bill)}",
        unchecked,
    ]


def lines(estimate: Estimate) -> list[Text]:
    """The answer, the cheapest substitute for each product, and the warnings."""
    cheapest = {substitute.specified: substitute for substitute in reversed(estimate.substitutes)}
    swaps = [
        f"In place of {specified.name}: {_name(other)}, total "
        f"{UNPRICED if math.isnan(other.total) else money(other.total)}; {APPROVAL}."
        for specified, other in reversed(cheapest.items())
    ]
    return [*answer(estimate), *swaps, *(joined(["Warning: ", warning], "") for warning in estimate.warnings)]


def show(estimate: Estimate) -> None:
    terminal.show_lines(*lines(estimate), units=estimate.units)


def render(estimate: Estimate) -> bytes:
    name, rates, bill = estimate.schedule.name, estimate.schedule.rates, estimate.bill
    bills = Bills(Ledger(bill.rests_on, estimate.units), rates.currency)
    priced = bills.sheet("Bill", "Bill of quantities", [(name, bill)])
    program = f"frp-optimizer {__version__}, price"
    sheets = [
        Sheet("Summary", list(_summary(estimate, bills)), name, [program], widths=[24] * 4, portrait=True),
        priced,
        cutting_list([(name, bill)]),
        *([_substitutes(estimate)] if estimate.substitutes else []),
        bills.ledger.sheet("The substitutes do not."),
        *(
            [sensitivity.sheet(estimate.swings, bill, rates.currency, estimate.units)]
            if estimate.swings
            else []
        ),
        *([quotes_sheet(rates.quotes)] if rates.quotes else []),
    ]
    return workbook.render(Document(name, sheets, estimate.units))


def _summary(estimate: Estimate, bills: Bills) -> Iterator[Block]:
    total, *kinds = bills.costs(estimate.bill)
    yield Table(cost_columns(estimate.schedule.rates.currency), [[Cell(total, "bold"), *kinds]])
    yield from (Gap(), Bullets(answer(estimate)[1:]))
    yield from (Statement(warning, "caution") for warning in estimate.warnings)
    yield Heading("The schedule as understood")
    for entry in estimate.schedule.entries:
        work = entry.work
        facts = [
            joined([offer_name(work.product), _pieces(entry)], ": "),
            f"{work.role}, {work.face}",
            counted(work.times, "member"),
            f"{work.quantities.anchors:g} anchors on each" * bool(work.quantities.anchors),
            f"prestressed, anchored by {work.system.name}" if work.system else "",
            "protected from fire" * work.protected,
        ]
        yield Statement(joined(facts, "; "), label=entry.mark)


def _substitutes(estimate: Estimate) -> Sheet:
    columns = [Column("Specified", 28), Column("Substitute", 36), Column("Pieces", 44)]
    columns += [Column(f"{name}, of the specified", 13, "0%") for name in ("E·A", "Force")]
    columns += [
        Column("Total of the schedule", 13, MONEY, estimate.schedule.rates.currency),
        Column("Status", 28),
    ]
    table = Table(columns, frozen=True)
    for other in estimate.substitutes:
        pieces = joined((joined([entry.mark, _pieces(entry)], ": ") for entry in other.entries), "\n")
        figures = other.stiffness, other.force, UNPRICED if math.isnan(other.total) else other.total
        table.add(other.specified.name, _name(other), pieces, *figures, Cell(APPROVAL, "caution"))
    note = (
        "Each has at least the specified E·A and tensile force. Its bond, anchorage and fit are not checked."
    )
    return Sheet("Substitutes", [table], "Substitutes", [note])


def _name(substitute: Substitute) -> str:
    return offer_name(substitute.product) + f" [{CONFIRM}]" * (not substitute.product.confirmed)


def _pieces(entry: Entry) -> Text:
    return say(
        "schedule-pieces", count=entry.count, width=entry.width, length=entry.length, layers=entry.layers
    )
