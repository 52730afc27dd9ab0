"""results.xlsx. A sheet with nothing to say is left out."""

from io import BytesIO

from xlsxwriter import Workbook

from optimizer.model.results import Findings
from optimizer.reports import (
    bill_sheets,
    catalog,
    check_sheets,
    cost_sheets,
    front,
    procurement,
    rates,
    summary_sheet,
    understood,
    words,
)
from optimizer.reports.figures import CONFIRM
from optimizer.reports.sheet import Book, Column, Sheet, Styled
from optimizer.reports.units import Units, Verbatim


def render(findings: Findings) -> bytes:
    costed = any(design.parts for design in findings.designs)
    present = {
        "Summary": True,
        "Ranking": costed,
        front.SHEET: findings.front,
        "Parts": costed,
        "Bill": costed,
        "Cutting list": costed,
        "Sensitivity": findings.swings,
        "Checks": True,
        "Working": True,
        "By product": findings.by_product,
        "By supplier": procurement.bids(findings),
        "Quotes": findings.command != "assess" and findings.scenario.rates.quotes,
        "Specification": findings.by_product,
        "Rejected": findings.rejected,
        "Inputs": True,
        "Products": findings.command != "assess" and findings.scenario.products,
        "Not checked": True,
        "Other bills": findings.by_product or findings.by_supplier,
        "Rates": costed or findings.by_product or procurement.bids(findings),
    }
    content = BytesIO()
    with Workbook(content, {"in_memory": True}) as workbook:
        # The sheets are filled in the order in which their formulas need each other.
        for name in filter(present.get, present):
            workbook.add_worksheet(name)
        book = Book(workbook, findings.scenario.name, Units.of(findings.scenario))
        costs = _costs(book, findings) if present["Rates"] else None
        summary_sheet.write(book, findings, costs)
        for name, fill in (
            (front.SHEET, front.write),
            ("Checks", check_sheets.checks),
            ("Working", check_sheets.working),
            ("Quotes", _quotes),
            ("Specification", procurement.specification),
            ("Rejected", _rejected),
            ("Inputs", _inputs),
            ("Products", _products),
            ("Not checked", _not_checked),
        ):
            if present[name]:
                fill(book, findings)
    return content.getvalue()


def _costs(book: Book, findings: Findings) -> summary_sheet.Costs | None:
    currency = findings.scenario.rates.currency
    ranked = [(f"Rank {rank}", design) for rank, design in enumerate(findings.designs, 1) if design.parts]
    own = [(f"{rank}. {words.products_of(design.parts, '*')}", design.bill) for rank, design in ranked]
    others = [(best.supplier, best.design.bill) for best in findings.by_supplier]
    others += [(words.products_of(best.parts, "*"), best.bill) for best in findings.by_product]
    advice = (
        "So does each column 'Rank now'. The designs and their order do not: at other rates another layout may be "
        "cheaper, so run the search again before you order. No check depends on a rate."
    )
    ledger = rates.write(book, (rate for _, bill in own + others for rate in bill.rests_on), advice)
    bills = bill_sheets.Bills(book, ledger, currency)
    if others:
        bills.write("Other bills", "Bills of each supplier's and each product's best", others)
    if findings.by_product:
        cost_sheets.by_product(book, findings, bills)
    if procurement.bids(findings):
        cost_sheets.by_supplier(book, findings, bills)
    if not own:
        return None
    bills.write("Bill", "Bills of quantities", own)
    cost_sheets.parts(book, findings)
    bill_sheets.cutting(book, [(rank, design.bill) for rank, design in ranked])
    if findings.swings:
        bill_sheets.sensitivity(book, findings.swings, own[0][1], currency)
    return summary_sheet.Costs(bills, cost_sheets.ranking(book, findings, bills))


def _quotes(book: Book, findings: Findings) -> None:
    procurement.quotes(book, findings.scenario.rates.quotes)


def _rejected(book: Book, findings: Findings) -> None:
    columns = [Column("Manufacturer", 20), Column("Product", 32), Column("Role", 11), Column("Reason", 90)]
    sheet = Sheet(book, "Rejected", columns)
    sheet.title("Rejected products", "Each product that is not ranked in a role, and why.")
    sheet.header(freeze=True)
    first = sheet.row
    for item in findings.rejected:
        sheet.line([item.product.manufacturer, item.product.name, item.role, item.reason])
    sheet.filter(first)


def _inputs(book: Book, findings: Findings) -> None:
    sheet = Sheet(book, "Inputs", [Column("Item", 28), Column("As understood", 80)], portrait=True)
    source = findings.scenario.source
    sheet.title(
        "The inputs as understood", f"{f'From {source}. ' * bool(source)}Changes here change nothing."
    )
    sheet.header(freeze=True)
    for heading, rows in understood.inputs(findings).items():
        sheet.heading(heading)
        for row in rows:
            sheet.line(row)


def _products(book: Book, findings: Findings) -> None:
    columns = [
        *(Column("Manufacturer", 18), Column("Product", 30), Column("Kind", 16), Column("Size [mm]", 13)),
        *(Column("Modulus [GPa]", 11, "0.0"), Column("Strength [MPa]", 11, "0")),
        *(Column("Rupture strain", 11, "0.00%"), Column("Figures", 46), Column("Source", 56)),
    ]
    sheet = Sheet(book, "Products", columns)
    sheet.title("The products as understood", "The manufacturers' figures, before any factor.")
    sheet.header(freeze=True)
    first = sheet.row
    for product in findings.scenario.products:
        basis = f"{product.basis}, {product.value_type}"
        sheet.line(
            [
                *(product.manufacturer, product.name, f"{product.fibre} {product.technique}"),
                *(
                    catalog.size(product, book.units),
                    product.modulus / 1e3,
                    product.strength,
                    product.rupture_strain,
                ),
                basis if product.confirmed else Styled(f"{basis}; {CONFIRM}", "caution"),
                Verbatim(product.source),
            ]
        )
    sheet.filter(first)


def _not_checked(book: Book, findings: Findings) -> None:
    sheet = Sheet(book, "Not checked", [Column("Check", 28), Column("Reason", 80)], portrait=True)
    sheet.title("Not checked", "These have neither passed nor failed. They are left to the engineer.")
    sheet.header(freeze=True)
    for item in findings.not_checked:
        sheet.line([item.id, item.reason])
    if not findings.not_checked:
        sheet.paragraph("The code lists nothing as left out for this member.")
