"""results.xlsx. A sheet with nothing to say is left out."""

from io import BytesIO

from xlsxwriter import Workbook

from optimizer.model.results import Findings
from optimizer.reports import catalog, check_sheets, cost_sheets, rates, summary_sheet, understood
from optimizer.reports.figures import CONFIRM
from optimizer.reports.sheet import Book, Column, Sheet, Styled


def render(findings: Findings) -> bytes:
    costed = any(design.parts for design in findings.designs)
    present = {
        "Summary": True,
        "Ranking": costed,
        "Parts": costed,
        "Checks": True,
        "Working": True,
        "By product": findings.by_product,
        "By supplier": findings.by_supplier,
        "Rejected": findings.rejected,
        "Inputs": True,
        "Products": findings.command != "assess" and findings.scenario.products,
        "Not checked": True,
        "Rates": costed or findings.by_product or findings.by_supplier,
    }
    content = BytesIO()
    with Workbook(content, {"in_memory": True}) as workbook:
        # The sheets are filled in the order in which their formulas need each other.
        for name in filter(present.get, present):
            workbook.add_worksheet(name)
        book, costs = Book(workbook, findings.scenario.name), None
        if present["Rates"]:
            pricing = rates.write(book, findings)
            if costed:
                where = cost_sheets.parts(book, findings, pricing)
                costs = summary_sheet.Costs(
                    pricing, where, cost_sheets.ranking(book, findings, pricing, where)
                )
            if findings.by_product:
                cost_sheets.by_product(book, findings, pricing)
            if findings.by_supplier:
                cost_sheets.by_supplier(book, findings, pricing)
        summary_sheet.write(book, findings, costs)
        for name, fill in (
            ("Checks", check_sheets.checks),
            ("Working", check_sheets.working),
            ("Rejected", _rejected),
            ("Inputs", _inputs),
            ("Products", _products),
            ("Not checked", _not_checked),
        ):
            if present[name]:
                fill(book, findings)
    return content.getvalue()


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
                *(catalog.size(product), product.modulus / 1e3, product.strength, product.rupture_strain),
                basis if product.confirmed else Styled(f"{basis}; {CONFIRM}", "caution"),
                product.source,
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
