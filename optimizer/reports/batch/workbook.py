"""summary.xlsx. A sheet with nothing to say is left out."""

from collections.abc import Iterator, Sequence

from optimizer.messages import Text, Units, joined
from optimizer.model.design import Part
from optimizer.model.results.batch import BatchFindings, Order, Row
from optimizer.model.results.findings import CheckResult
from optimizer.reports.batch import answer, sweeps
from optimizer.reports.costs.bills import Bills, cutting_list
from optimizer.reports.costs.rates import Ledger
from optimizer.reports.costs.suppliers import quotes_sheet
from optimizer.reports.design import checks, conditions
from optimizer.reports.design.parts import describe
from optimizer.reports.figures import UNPRICED
from optimizer.reports.render import (
    MONEY,
    Block,
    Cell,
    Column,
    Document,
    Entry,
    Heading,
    Sheet,
    Statement,
    Table,
    workbook,
)

_MEMBER, _LIKE_MEMBERS, _TYPES = Column("Member", 26), Column("Like members", 11, "0"), Column("Types", 11)
_SPANS = Column("Spans", 13, unit="m")


def render(findings: BatchFindings) -> bytes:
    return workbook.render(Document(findings.name, list(_sheets(findings)), findings.units))


def _sheets(findings: BatchFindings) -> Iterator[Sheet]:
    summary: list[Block] = [
        *answer.statements(findings),
        *(Statement(w, "caution") for w in findings.warnings),
    ]
    of_the_order: list[Sheet] = []
    if order := findings.order:
        ledger = Ledger((*order.bill.rests_on, *order.typed_bill.rests_on), findings.units)
        bills = Bills(ledger, order.rates.currency)
        labelled = [("As on the sheet Members", order.bill), ("Built as types", order.typed_bill)]
        of_the_order = [
            _types(findings, order),
            _schedule(findings, order.rates.currency),
            bills.sheet("Bill", "Bill of quantities of the order", labelled),
            cutting_list([("Members", order.bill), ("Types", order.typed_bill)]),
            ledger.sheet(
                "The members' marginal costs and the other ways to buy do not: run the batch again for those."
            ),
            *([quotes_sheet(order.rates.quotes)] if order.rates.quotes else []),
        ]
        summary += _alternatives(findings, order, bills)
    yield Sheet("Summary", summary, findings.name, widths=(46, 14, 12, 70))
    yield from sweeps.sheets(findings.rows)
    yield _members(findings)
    yield from of_the_order
    yield from _notes(findings)


def _alternatives(findings: BatchFindings, order: Order, bills: Bills) -> list[Block]:
    table = Table(
        [
            Column("How the order is bought"),
            Column("Total", number=MONEY, unit=order.rates.currency),
            Column("Against the first", number="+0.0%;-0.0%;0.0%"),
            Column("Products, or the members not served"),
        ]
    )
    least, (chosen, *others) = answer.total(order.bill), order.alternatives

    def add(name: str, shown: Entry, amount: float | None, products: Sequence[str]) -> None:
        table.add(
            name, shown, amount / least - 1 if least and amount is not None else None, ", ".join(products)
        )

    typed = sorted({part.product.name for kind in order.types for part in kind.parts})
    for name, bill, products in (
        (f"{answer.sourcing(chosen)}: as on the sheet Members", order.bill, chosen.products),
        ("The same, built as types: as on the sheet Schedule", order.typed_bill, typed),
    ):
        add(name, bills.costs(bill)[0], answer.total(bill), products)
    for other in others:
        if other.unserved:
            table.add(
                answer.sourcing(other),
                "no total",
                None,
                f"No design for {answer.names(findings, other.unserved)}",
            )
        else:
            add(
                answer.sourcing(other),
                UNPRICED if other.total is None else other.total,
                other.total,
                other.products,
            )
    note = (
        "Each total is a whole bill, of designs that were each checked. The first two follow the Rates sheet; "
        "the other figures on this sheet are those of the run."
    )
    return [Heading("The order"), Statement(note, "note"), table]


def _members(findings: BatchFindings) -> Sheet:
    swept = list(dict.fromkeys(key for row in findings.rows for key in row.case.swept_texts))
    carried = list(dict.fromkeys(heading for row in findings.rows for heading, _ in row.case.carried))
    has_reports = any(row.report for row in findings.rows)
    columns = [_MEMBER, *(Column(key, 18) for key in (*carried, *swept)), Column("Status", 15), _LIKE_MEMBERS]
    columns += [Column("Marginal cost", 11, MONEY), Column("Currency", 11)]
    if swept:
        columns += [Column("Cost as a job of its own", 13, MONEY)]
        columns += [Column(f"{state}: rating", 11, "0.00") for state in ("As built", "With FRP")]
    for state in ("As built", "With FRP"):
        columns += [Column(f"{state}: governing check", 22), Column(f"{state}: utilisation", 13, "0.000")]
    columns += [Column("Design, or why there is none", 90), _TYPES, Column("From", 14)]
    table = Table(
        columns + [Column("Report", 30)] * has_reports, frozen=True, filtered=True, frozen_columns=1
    )
    for row in findings.rows:
        scenario, design = row.case.scenario, row.design
        strengthening = design if design and design.parts else None
        outcome = _described(strengthening.parts) if strengthening else answer.outcome(row)
        alone = row.alone.cost if row.alone else None, *map(sweeps.rating, (row.bare_rating, row.rating))
        held = conditions.sentences(design.conditions if design else ())
        table.add(
            row.case.name,
            *map(dict(row.case.carried).get, carried),
            *map(row.case.swept_texts.get, swept),
            Cell(row.status, answer.look([row])),
            scenario.quantity if scenario else None,
            *((design.cost, scenario.rates.currency) if design and scenario else (None, None)),
            *(alone if swept else ()),
            *_check(row.bare),
            *_check(strengthening.governing if strengthening else None),
            joined([outcome, held, checks.exceeded(row.exceeded), *answer.alternatives(row)], "\n"),
            " + ".join(row.marks),
            row.case.place,
            *[row.report] * has_reports,
        )
    note = (
        "A member's cost is marginal: what it adds to a large order. Whole rolls, kits and shifts, freight and the "
        "least mobilisation are counted once, in the bill. "
        "It covers all the row's like members, at the rates of the run."
    )
    return Sheet("Members", [table], "Members", [note])


def _types(findings: BatchFindings, order: Order) -> Sheet:
    columns = [Column("Type", 9), Column("Parts", 90), Column("As drawn for", 26), _SPANS]
    table = Table([*columns, Column("Rows", 9, "0"), Column("Checked on", 44)], frozen=True)
    for kind in order.types:
        first = findings.rows[kind.rows[0]]
        drawn = _described(kind.parts), first.case.name, _spans(first, findings.units)
        table.add(Cell(kind.mark, "bold"), *drawn, len(kind.rows), answer.names(findings, sorted(kind.rows)))
    note = (
        "F is for flexure, with its clamps, and S for shear. On other spans each end keeps its distance from the "
        "nearest support. A type holds only for the members that it was checked on: see the Schedule."
    )
    return Sheet("Types", [table], "Types", [note])


def _schedule(findings: BatchFindings, currency: str) -> Sheet:
    columns = [_MEMBER, _LIKE_MEMBERS, _SPANS, _TYPES, Column("Parts", 90)]
    columns += [Column("Governing check", 22), Column("Utilisation", 13, "0.000")]
    columns += [Column(cost, 12, MONEY, currency) for cost in ("Marginal cost", "Extra for the types")]
    table = Table(columns, frozen=True, filtered=True)
    for row in findings.rows:
        if (typed := row.typed) and row.design and row.case.scenario:
            member = row.case.name, row.case.scenario.quantity, _spans(row, findings.units)
            design = Cell(" + ".join(row.marks), "bold"), _described(typed.parts), *_check(typed.governing)
            table.add(*member, *design, typed.cost, typed.cost - row.design.cost)
    note = "Each line is a whole design that passed every check made on that member. Positions run from its left end."
    return Sheet("Schedule", [table], "FRP schedule, by types", [note])


def _notes(findings: BatchFindings) -> Iterator[Sheet]:
    table = Table([Column("Kind", 14), Column("Note", 90), Column("Members", 50)], frozen=True, filtered=True)
    designed = sum(row.status != "error" for row in findings.rows)
    for (kind, text), rows in answer.notes(findings, findings.units).items():
        members = "all" if len(rows) == designed else answer.names(findings, rows)
        table.add(Cell(kind, "caution" * (kind == "warning")), text, members)
    if table.rows:
        yield Sheet(
            "Notes", [table], "Warnings, and what was not checked", ["For the designs on the sheet Members."]
        )


def _check(check: CheckResult | None) -> tuple[Entry, Entry]:
    return (check.title, checks.utilisation_cell(check)) if check else (None, None)


def _described(parts: Sequence[Part]) -> Text:
    return joined((describe(part, parts) for part in parts), "\n")


def _spans(row: Row, units: Units) -> str:
    return " + ".join(map(units.position, row.case.scenario.member.spans)) if row.case.scenario else ""
