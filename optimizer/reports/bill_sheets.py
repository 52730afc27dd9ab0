"""Bills of quantities with live amounts, cutting lists, and the tornado chart."""

from collections.abc import Iterable, Sequence

from optimizer.model.costs import Bill
from optimizer.model.results import Swing
from optimizer.reports import cost_words, words
from optimizer.reports.figures import UNPRICED
from optimizer.reports.rates import MONEY, Ledger
from optimizer.reports.sheet import NAVY, Book, Column, Formula, Sheet, Styled

_KINDS = ("material", "labour", "other")
_CHARTED = 12


def cost_columns(currency: str) -> list[Column]:
    return [Column(f"{name.capitalize()} [{currency}]", 11, MONEY) for name in ("total", *_KINDS)]


class Bills:
    """Writes bills, and then gives other sheets the cells of their costs."""

    def __init__(self, book: Book, ledger: Ledger, currency: str) -> None:
        self._book, self.ledger, self._currency = book, ledger, currency
        self._places: dict[Bill, tuple[str, int, int]] = {}

    def write(self, name: str, title: str, bills: Iterable[tuple[str, Bill]]) -> None:
        columns = [
            *(
                Column("Item", 50),
                Column("Unit", 8),
                *(Column(q, 12, "#,##0.00") for q in ("Net", "With waste", "Ordered")),
            ),
            *(Column(f"{money} [{self._currency}]", 13, "#,##0.00") for money in ("Rate", "Amount")),
            *(Column("Kind", 10), Column("Rests on", 13)),
        ]
        sheet = Sheet(self._book, name, columns)
        sheet.title(
            title,
            "Amounts follow the Rates sheet. FRP is a length of its full width. 'Ordered' is rounded up to whole "
            "rolls, kits and shifts.",
        )
        sheet.header(freeze=True)
        for label, bill in bills:
            sheet.heading(label)
            self._bill(sheet, name, bill)

    def costs(self, bill: Bill) -> list[Formula]:
        """Total, material, labour and other."""
        (name, first, last), cost = self._places[bill], bill.cost
        total, kinds, amounts = (
            f"'{name}'!{cells}" for cells in (f"$G${last + 2}", *(f"${c}${first}:${c}${last}" for c in "HG"))
        )
        texts = [
            f"={total}",
            *(f'=IF(ISNUMBER({total}),SUMIF({kinds},"{kind}",{amounts}),{total})' for kind in _KINDS),
        ]
        values = [UNPRICED if cost is None else getattr(cost, kind) for kind in ("total", *_KINDS)]
        return [Formula(text, value) for text, value in zip(texts, values, strict=True)]

    def _bill(self, sheet: Sheet, name: str, bill: Bill) -> None:
        first, cost = sheet.row, bill.cost
        for line in bill.lines:
            amounts = zip((line.net, line.gross, line.ordered, line.rate, line.amount), "CDEFG", strict=True)
            scale, unit = self._book.units.factor(line.unit), self._book.units.name(line.unit)
            scales = {"F": 1 / scale, "G": 1.0}
            net, gross, ordered, rate, amount = (
                self.ledger.cell(a, f"'{name}'!{c}{sheet.row}", scales.get(c, scale)) for a, c in amounts
            )
            shown = Styled(rate, number="0.0%") if line.unit == self._currency else rate
            status = Styled("assumption", "caution") if line.assumed else None
            sheet.line([line.description, unit, net, gross, ordered, shown, amount, line.kind, status])
        self._places[bill] = name, first, sheet.row - 1
        for label, count, value in (
            (
                "Net cost, before mark-up",
                sum(line.stage != "mark-up" for line in bill.lines),
                bill.net_cost,
            ),
            ("Total", len(bill.lines), cost.total if cost else 0.0),
        ):
            cells = f"G{first}:G{first + count - 1}"
            text = f'=IF(COUNT({cells})={count},SUM({cells}),"{UNPRICED}")'
            sheet.line(
                [
                    Styled(label, "bold"),
                    *[None] * 5,
                    Styled(Formula(text, value if cost else UNPRICED), "bold"),
                    None,
                    None,
                ]
            )
        sheet.paragraph(f"At the rates of the run: {cost_words.effort(bill)}", "note")


def cutting(book: Book, bills: Iterable[tuple[str, Bill]]) -> None:
    columns = [Column("Design", 18), Column("Product", 44), Column("Length [mm]", 13, "0")]
    sheet = Sheet(
        book,
        "Cutting list",
        [*columns, Column("Width [mm]", 13, "0.0"), Column("Pieces", 10, "0")],
        portrait=True,
    )
    sheet.title(
        "Cutting list",
        "For the whole job. Wraps are cut for the deepest section of their zone and trimmed on site.",
    )
    sheet.header(freeze=True)
    first = sheet.row
    for label, bill in bills:
        for cut in bill.cuts:
            sheet.line([label, words.product_name(cut.product), cut.length, cut.width, cut.pieces])
    sheet.filter(first)


def sensitivity(book: Book, swings: Sequence[Swing], bill: Bill, currency: str) -> None:
    columns = [Column("Rate", 44), Column("Value", 11, "#,##0.00"), Column("Unit", 11)]
    columns += [Column(f"At {step} % [{currency}]", 12, "+#,##0;-#,##0;0") for step in ("-30", "+30")]
    sheet = Sheet(book, "Sensitivity", [*columns, Column("Another design is cheaper", 48)])
    sheet.title("How sure is the cost?", f"{cost_words.SWINGS} This sheet does not follow the Rates sheet.")
    sheet.header(freeze=True)
    first, total = sheet.row, bill.cost.total if bill.cost else 0.0
    for swing in swings:
        rate = swing.rate
        value = Styled(
            rate.value * book.units.factor(rate.full_unit), number="0.0%" if rate.unit == "%" else ""
        )
        sheet.line(
            [
                rate.title,
                value,
                book.units.name(rate.full_unit),
                round(swing.low - total, 2),
                round(swing.high - total, 2),
                cost_words.switches(swing, book.units),
            ]
        )
    chart = book.workbook.add_chart({"type": "bar"})
    top, bottom = first - 1, first + min(len(swings), _CHARTED) - 2
    for column, name, colour in ((3, "Rate 30 % lower", "#7FA3CC"), (4, "Rate 30 % higher", NAVY)):
        names, values = (["Sensitivity", top, k, bottom, k] for k in (0, column))
        chart.add_series(
            {
                "name": name,
                "categories": names,
                "values": values,
                "fill": {"color": colour},
                "overlap": 100,
                "gap": 40,
            }
        )
    chart.set_title({"none": True})
    chart.set_y_axis({"reverse": True, "label_position": "low"})
    chart.set_x_axis({"major_gridlines": {"visible": True, "line": {"color": "#E3E6EA"}}})
    chart.set_legend({"position": "bottom"})
    chart.set_chartarea({"border": {"none": True}})
    chart.set_size({"width": 900, "height": 380})
    sheet.worksheet.set_h_pagebreaks([sheet.row - 1])
    sheet.worksheet.insert_chart(sheet.row, 0, chart, {"description": f"Change of the total, in {currency}"})
