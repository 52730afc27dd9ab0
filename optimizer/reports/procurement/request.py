"""request.xlsx: a blank quote, which can be read back once it is filled in, and the specification."""

from optimizer.messages import Units
from optimizer.model.results.procurement import Request
from optimizer.reports.procurement import catalog, specification
from optimizer.reports.render import Cell, Column, Document, Entry, Sheet, Table, workbook

_BLANK = Cell(None, "input")


def render(request: Request) -> bytes:
    scenario = request.findings.scenario
    units = Units.named(scenario.units)
    length, area, mass = ("ft", "ft2", "lb") if units.us else ("m", "m2", "kg")
    items: list[tuple[list[Entry], str]] = [
        (
            [p.manufacturer, p.name, catalog.size(p, units), Cell(metres, number="#,##0")],
            area if p.technique == "sheet" else length,
        )
        for p, metres in request.lengths
    ]
    others = {"Adhesive": mass, "Saturant": mass, "Primer": mass, "Freight": "sum", "Discount": "%"}
    items += [([None, name, None, None], unit) for name, unit in others.items()]

    columns = [
        Column("Supplier", 18),
        Column("Manufacturer", 16),
        Column("Product", 36),
        Column("Size", 18, unit="mm"),
    ]
    columns += [
        Column("Needed, about", 11, "#,##0", "m"),
        Column("Price", 10, "#,##0.00"),
        Column("Currency", 11),
    ]
    columns += [Column("Unit", 10), Column("Pack", 9), Column("Minimum order", 11), Column("Lead time", 12)]
    table = Table([*columns, Column("Exclusions", 22)], frozen=True)
    for described, unit in items:
        terms = Cell(None if unit == "%" else scenario.rates.currency, "input"), Cell(unit, "input")
        table.add(None if table.rows else _BLANK, *described, _BLANK, *terms, *[_BLANK] * 4)
    note = (
        "Fill in the yellow cells, without VAT: your name once, and the price of each product that you offer. The "
        f"products are alternatives. You may change a currency or a unit ({length}, {area}, {mass}, roll, piece). The "
        f"pack is what a roll, piece or kit holds, as in 50 {length} or 5 {mass}. "
        "Needed lengths are net, at the full width."
    )
    quote = Sheet("Quote", [table], f"Request for quotation: {scenario.name}", [note])
    return workbook.render(
        Document(scenario.name, [quote, specification.sheet(request.findings, units)], units)
    )
