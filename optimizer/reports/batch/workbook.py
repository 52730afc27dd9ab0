"""summary.xlsx. A sheet with nothing to say is left out."""

from collections.abc import Sequence
from io import BytesIO

from xlsxwriter import Workbook

from optimizer.model.batch import BatchFindings, Order, Row
from optimizer.model.design import Part
from optimizer.reports import bill_sheets, figures, procurement, rates
from optimizer.reports import words as single
from optimizer.reports.batch import words
from optimizer.reports.check_sheets import utilisation
from optimizer.reports.rates import MONEY
from optimizer.reports.sheet import Book, Cell, Column, Sheet, Styled

_OWN, _TYPED = "As on the sheet Members", "Built as types"


def render(findings: BatchFindings) -> bytes:
    content, order = BytesIO(), findings.order
    with Workbook(content, {"in_memory": True}) as workbook:
        book = Book(workbook, findings.name)
        for name in ("Summary", "Members", *(("Types", "Schedule", "Bill", "Cutting list") if order else ())):
            workbook.add_worksheet(name)
        totals = None
        if order:
            _types(book, findings, order)
            _schedule(book, findings, order)
            totals = _bills(book, order)
        _summary(book, findings, totals)
        _members(book, findings)
        _notes(book, findings)
    return content.getvalue()


def _bills(book: Book, order: Order) -> tuple[Cell, Cell]:
    """Returns the two totals."""
    advice = "The members' marginal costs and the other ways to buy do not: run the batch again for those."
    ledger = rates.write(book, (*order.bill.rests_on, *order.typed_bill.rests_on), advice)
    bills = bill_sheets.Bills(book, ledger, order.rates.currency)
    bills.write("Bill", "Bill of quantities of the job", [(_OWN, order.bill), (_TYPED, order.typed_bill)])
    bill_sheets.cutting(book, [("Members", order.bill), ("Types", order.typed_bill)])
    if order.rates.quotes:
        procurement.quotes(book, order.rates.quotes)
    return bills.costs(order.bill)[0], bills.costs(order.typed_bill)[0]


def _summary(book: Book, findings: BatchFindings, totals: tuple[Cell, Cell] | None) -> None:
    order = findings.order
    currency = order.rates.currency if order else ""
    columns = [
        *(Column("How the job is bought", 46), Column(f"Total [{currency}]", 14, MONEY)),
        *(
            Column("Against the first", 12, "+0.0%;-0.0%;0.0%"),
            Column("Products, or the members not served", 70),
        ),
    ]
    sheet = Sheet(book, "Summary", columns)
    sheet.title(findings.name)
    tally, *lines = words.answer(findings)
    sheet.paragraph(tally, f"large {words.tone(findings.rows)}", scale=1.3)
    for text in lines:
        sheet.paragraph(text)
    for warning in findings.warnings:
        sheet.paragraph(warning, "caution")
    if order is None or totals is None:
        return
    own = words.total(order.bill)

    def line(name: str, shown: Cell, amount: float | None, remark: str) -> None:
        sheet.line([name, shown, amount / own - 1 if own and amount is not None else None, remark])

    sheet.heading("The job")
    sheet.paragraph(
        "Each total is a whole bill, of designs that were each checked. The first two follow the Rates sheet; "
        "the other figures on this sheet are those of the run.",
        "note",
    )
    sheet.header()
    chosen, *others = order.alternatives
    typed = ", ".join(sorted({part.product.name for kind in order.types for part in kind.parts}))
    line(f"{words.way(chosen)}: as on the sheet Members", totals[0], own, ", ".join(chosen.products))
    line(
        "The same, built as types: as on the sheet Schedule", totals[1], words.total(order.typed_bill), typed
    )
    for item in others:
        if item.missed:
            line(words.way(item), "no total", None, f"No design for {words.names(findings, item.missed)}")
        else:
            shown = figures.UNPRICED if item.total is None else item.total
            line(words.way(item), shown, item.total, ", ".join(item.products))


def _members(book: Book, findings: BatchFindings) -> None:
    rows = findings.rows
    swept = list(dict.fromkeys(key for row in rows for key, _ in row.case.swept))
    has_reports = any(row.report for row in rows)
    columns = [
        *(Column("Member", 26), *(Column(key, 18) for key in swept), Column("Status", 15)),
        *(Column("Like members", 11, "0"), Column("Marginal cost", 11, MONEY), Column("Currency", 11)),
        *(Column("As built: governing check", 22), Column("As built: utilisation", 13, "0.000")),
        *(Column("With FRP: governing check", 22), Column("With FRP: utilisation", 13, "0.000")),
        *(
            Column("Design, or why there is none", 90),
            Column("Types", 11),
            Column("From", 14),
        ),
        *([Column("Report", 30)] if has_reports else []),
    ]
    sheet = Sheet(book, "Members", columns)
    sheet.title("Members", f"{words.MARGINAL} It covers all the row's like members, at the rates of the run.")
    sheet.header(freeze=True)
    sheet.worksheet.freeze_panes(sheet.row - 1, 1)
    first = sheet.row
    for row in rows:
        scenario, design, values = row.case.scenario, row.design, dict(row.case.swept)
        after = design.governing if design and design.parts else None
        sheet.line(
            [
                *(row.case.name, *map(values.get, swept), Styled(row.status, words.tone([row]))),
                scenario.quantity if scenario else None,
                *((design.cost, scenario.rates.currency) if design and scenario else (None, None)),
                *((row.bare.title, utilisation(row.bare)) if row.bare else (None, None)),
                *((after.title, utilisation(after)) if after else (None, None)),
                "\n".join(
                    [
                        _described(design.parts) if design and design.parts else words.message(row),
                        *words.exceeded(row),
                    ]
                ),
                *(" + ".join(row.marks), row.case.place, *([row.report] if has_reports else [])),
            ]
        )
    sheet.filter(first)


def _described(parts: Sequence[Part]) -> str:
    return "\n".join(single.describe(part, parts) for part in parts)


def _types(book: Book, findings: BatchFindings, order: Order) -> None:
    columns = [Column("Type", 9), Column("Parts", 90), Column("As drawn for", 26), Column("Spans [m]", 13)]
    sheet = Sheet(book, "Types", [*columns, Column("Rows", 9, "0"), Column("Checked on", 44)])
    sheet.title(
        "Types",
        "F is for flexure, with its clamps, and S for shear. On other spans each end keeps its distance from the "
        "nearest support. A type holds only for the members that it was checked on: see the Schedule.",
    )
    sheet.header(freeze=True)
    for kind in order.types:
        leader = findings.rows[kind.rows[0]]
        drawn: list[Cell] = [
            Styled(kind.mark, "bold"),
            _described(kind.parts),
            leader.case.name,
            _spans(leader),
        ]
        sheet.line([*drawn, len(kind.rows), words.names(findings, sorted(kind.rows))])


def _spans(row: Row) -> str:
    return " + ".join(map(figures.metres, row.case.scenario.member.spans)) if row.case.scenario else ""


def _schedule(book: Book, findings: BatchFindings, order: Order) -> None:
    currency = order.rates.currency
    columns = [
        *(
            Column("Member", 26),
            Column("Like members", 11, "0"),
            Column("Spans [m]", 13),
            Column("Types", 11),
        ),
        *(Column("Parts", 90), Column("Governing check", 22), Column("Utilisation", 13, "0.000")),
        *(
            Column(f"Marginal cost [{currency}]", 12, MONEY),
            Column(f"Extra for the types [{currency}]", 12, MONEY),
        ),
    ]
    sheet = Sheet(book, "Schedule", columns)
    sheet.title(
        "FRP schedule, by types",
        "Each line is a whole design that passed every check made on that member. Positions run from its left end.",
    )
    sheet.header(freeze=True)
    first = sheet.row
    for row in findings.rows:
        if (typed := row.typed) and row.design and row.case.scenario:
            sheet.line(
                [
                    *(
                        row.case.name,
                        row.case.scenario.quantity,
                        _spans(row),
                        Styled(" + ".join(row.marks), "bold"),
                    ),
                    *(_described(typed.parts), typed.governing.title, utilisation(typed.governing)),
                    *(typed.cost, typed.cost - row.design.cost),
                ]
            )
    sheet.filter(first)


def _notes(book: Book, findings: BatchFindings) -> None:
    if not (notes := words.notes(findings)):
        return
    sheet = Sheet(book, "Notes", [Column("Kind", 14), Column("Note", 90), Column("Members", 50)])
    sheet.title("Warnings, and what was not checked", "For the designs on the sheet Members.")
    sheet.header(freeze=True)
    first, designed = sheet.row, sum(row.status != "error" for row in findings.rows)
    for (kind, text), rows in notes.items():
        members = "all" if len(rows) == designed else words.names(findings, rows)
        sheet.line([Styled(kind, "caution" if kind == "warning" else ""), text, members])
    sheet.filter(first)
