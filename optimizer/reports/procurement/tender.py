"""tender.xlsx, the blank bill that contractors price, and estimate.json, which stays with us."""

from dataclasses import asdict

from optimizer._version import __version__
from optimizer.costing.pay_items import SECTIONS
from optimizer.messages import Units, joined
from optimizer.model.results.tender import Tender
from optimizer.reports.records import as_json
from optimizer.reports.render import Cell, Column, Document, Formula, Gap, Sheet, Statement, Table, workbook

FORMAT = 1
CENTS = "#,##0.00"
_TERMS = (
    "Fill in the yellow cells: your name, and a rate without VAT for each item. Quantities are net. Rates cover waste, "
    "laps, resins, overhead, profit and all work that has no item. Where a rate is part of another, write 'included'.",
    "Rates govern amounts, and the quantities stay as they are. An item with no rate is evaluated at the highest "
    "rate of the other bids. Name any other product under Remarks: it must be designed anew.",
)


def files(tender: Tender, units: Units) -> dict[str, bytes]:
    return {"tender.xlsx": _blank_bill(tender, units), "estimate.json": as_json(_record(tender))}


def _blank_bill(tender: Tender, units: Units) -> bytes:
    """It holds no price of ours."""
    columns = [
        Column("Item", 9),
        Column("Description", 62),
        Column("Unit", 8),
        Column("Quantity", 12, "#,##0.0"),
    ]
    columns += [Column(money, 15, CENTS, tender.currency) for money in ("Rate", "Amount")]
    table, section = Table([*columns, Column("Remarks", 30)], frozen=True), ""
    for item in tender.items:
        if item.number[0] != section:
            section = item.number[0]
            table.insert(Statement(SECTIONS[int(section)], "band"))
        rate = table.cell("Rate")
        amount = Formula(f'=IF(ISNUMBER({rate}),ROUND({table.cell(3)}*{rate},2),"")', "")
        blank = Cell(None, "input")
        table.add(item.number, item.description, item.unit, item.quantity, blank, amount, blank)
    total = Formula(f"=SUM({table.cells('Amount', 0, len(table.rows) - 1)})", 0.0)
    table.add(None, Cell("Total without VAT", "bold"), None, None, None, Cell(total, "bold"))
    bidder = Statement(" ", "input", label="Bidder")
    notes = [f"Tender reference: {tender.reference}", *_TERMS]
    bill = Sheet("Bill", [bidder, Gap(), table], f"Bill of pay items: {tender.name}", notes)

    rows = ((name, count, joined(parts, "\n")) for name, count, parts in tender.members)
    members = Table(
        [Column("Member", 26), Column("Number", 9, "0"), Column("Work on each", 110)], rows, frozen=True
    )
    sheets = [
        bill,
        Sheet("Members", [members], "Where the work is", ["Build to the drawings, not to this list."]),
    ]
    return workbook.render(Document(tender.name, sheets, units))


def _record(tender: Tender) -> dict[str, object]:
    return {
        "format": FORMAT,
        "version": __version__,
        "name": tender.name,
        "reference": tender.reference,
        "currency": tender.currency,
        "total": tender.estimate,
        "overhead": tender.overhead,
        "mobilisation": tender.mobilisation,
        "exchange": dict(tender.exchange),
        "items": [asdict(item) for item in tender.items],
        "warnings": list(map(str, tender.warnings)),
    }
