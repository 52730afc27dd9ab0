"""Bills of quantities and cutting lists."""

import math
from collections.abc import Iterable

from optimizer.messages import Text, Units
from optimizer.model.market.costs import Bill
from optimizer.reports.costs import sentences
from optimizer.reports.costs.rates import Ledger, if_priced
from optimizer.reports.design.parts import product_name
from optimizer.reports.figures import UNPRICED, total
from optimizer.reports.render import (
    MONEY,
    Block,
    Cell,
    Cells,
    Column,
    Formula,
    Heading,
    Sheet,
    Statement,
    Table,
)

KINDS = ("material", "labour", "other")
_CENTS = "#,##0.00"


def cost_columns(currency: str) -> list[Column]:
    """For the cells of `Bills.costs`."""
    return [Column(name.capitalize(), 11, MONEY, currency) for name in ("total", *KINDS)]


class Bills:
    """Makes sheets of bills whose amounts follow the rates, and then gives other tables their costs."""

    def __init__(self, ledger: Ledger, currency: str) -> None:
        self.ledger, self._currency = ledger, currency
        self._places: dict[Bill, tuple[Cells, Cells, Cells]] = {}
        """Each bill's total, and the kinds and the amounts of its lines."""

    def sheet(self, name: str, title: str, bills: Iterable[tuple[Text, Bill]]) -> Sheet:
        columns = [Column("Item", 50), Column("Unit", 8)]
        columns += [Column(quantity, 12, _CENTS) for quantity in ("Net", "With waste", "Ordered")]
        columns += [Column(money, 13, _CENTS, self._currency) for money in ("Rate", "Amount")]
        table = Table([*columns, Column("Kind", 10), Column("Rests on", 13)], frozen=True)
        for label, bill in bills:
            table.insert(Heading(label))
            self._add(table, bill)
        note = (
            "Amounts follow the Rates sheet. FRP is a length of its full width. 'Ordered' is rounded up to whole "
            "rolls, kits and shifts."
        )
        return Sheet(name, [table], title, [note])

    def costs(self, bill: Bill) -> list[Formula]:
        """Total, material, labour and other, of a bill that is on a sheet."""
        whole, kinds, amounts = self._places[bill]
        texts = {"total": f"={whole}"}
        texts |= {kind: f'=IF(ISNUMBER({whole}),SUMIF({kinds},"{kind}",{amounts}),{whole})' for kind in KINDS}
        cost = bill.cost
        return [Formula(text, getattr(cost, kind) if cost else UNPRICED) for kind, text in texts.items()]

    def _add(self, table: Table, bill: Bill) -> None:
        first, live, units, cost = len(table.rows), self.ledger.live, self.ledger.units, bill.cost
        for line in bill.lines:
            scale = units.factor(line.unit)
            table.add(
                line.description,
                units.name(line.unit),
                live(line.net, table.cell("Net"), scale),
                live(line.gross, table.cell("With waste"), scale),
                live(line.ordered, table.cell("Ordered"), scale),
                Cell(
                    live(line.rate, table.cell("Rate"), 1 / scale),
                    number="0.0%" * (line.unit == self._currency),
                ),
                live(line.amount, table.cell("Amount")),
                line.kind,
                Cell("assumption", "caution") if line.assumed else None,
            )
        last = len(table.rows) - 1
        sums = (
            ("Net cost, before mark-up", sum(line.stage != "mark-up" for line in bill.lines), bill.net_cost),
            ("Total", len(bill.lines), cost.total if cost else 0.0),
        )
        for label, count, value in sums:
            amounts = table.cells("Amount", first, first + count - 1)
            added = Formula(if_priced(amounts, count, f"SUM({amounts})"), value if cost else UNPRICED)
            table.add(Cell(label, "bold"), *[None] * 5, Cell(added, "bold"))
        self._places[bill] = table.cell("Amount", last + 2), table.cells("Kind", first, last), amounts
        table.insert(Statement(f"At the rates of the run: {sentences.effort(bill)}", "note"))


def printed_bill(bill: Bill, currency: str, units: Units) -> list[Block]:
    """For a page: the lines that cost something, at the rates of the run."""
    quantities = [Column(header, number=_CENTS) for header in ("Net", "Ordered", "Rate")]
    table = Table(
        [Column("Item"), Column("Unit"), *quantities, Column("Amount", number=MONEY, unit=currency)]
    )
    for line in (line for line in bill.lines if float(line.amount) != 0):
        scale = units.factor(line.unit)
        figures = (
            float(line.net) * scale,
            float(line.ordered) * scale,
            float(line.rate) / scale,
            float(line.amount),
        )
        net, ordered, rate, amount = (UNPRICED if math.isnan(figure) else figure for figure in figures)
        item = Cell(line.description, notes=[Statement("†" * line.assumed)])
        table.add(
            item,
            units.name(line.unit),
            net,
            ordered,
            Cell(rate, number="0.0%" * (line.unit == currency)),
            amount,
        )
    table.add(Cell("Total", "bold"), *[None] * 4, Cell(total(bill.cost), "bold"))
    note = "† Rests on an assumption. The workbook's Rates sheet gives each rate's basis."
    return [Heading("Bill of quantities"), table, Statement(note * bool(bill.assumed_share), "note")]


def cutting_list(bills: Iterable[tuple[Text, Bill]]) -> Sheet:
    columns = [Column("Design", 18), Column("Product", 44), Column("Length", 13, "0", "mm")]
    columns += [Column("Width", 13, "0.0", "mm"), Column("Pieces", 10, "0")]
    columns.append(Column("In pairs, lapped by", 12, "0", "mm"))
    rows = (
        (label, product_name(cut.product), cut.length, cut.width, cut.pieces, cut.lap or None)
        for label, bill in bills
        for cut in bill.cuts
    )
    note = "For the whole job. Wraps are cut for the deepest section of their zone and trimmed on site."
    table = Table(columns, rows, frozen=True, filtered=True)
    return Sheet("Cutting list", [table], "Cutting list", [note], portrait=True)
