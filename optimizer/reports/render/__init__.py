"""One model of a document, and its three renderers.

A report is built from the blocks that this package exports, and then drawn by `terminal.show`, `page.render` or
`workbook.render`. All text may be plain or a `Message`. It is only ever shown as text, never as markup or a formula.

    parts = Table([Column("Product", 30), Column("Length", 10, "0.00", "m"), Column("Cost", 10, MONEY, "EUR")])
    parts.add("Plate 100", 7.0, Cell(350, "bold"))
    total = Statement(Formula(f"=SUM({parts.cells('Cost')})", 350), label="Total")
    workbook.render(Document("Hall", [Sheet("Parts", [parts, total], title="Parts")], units))

A formula names cells through their table, so the sheets may be built in any order and nobody counts rows.
"""

from optimizer.reports.render.chart import Axis, Chart, Series
from optimizer.reports.render.document import Block, Document, Group, Html, Sheet
from optimizer.reports.render.drawing import Drawing, Point
from optimizer.reports.render.table import MONEY, Cell, Cells, Column, Entry, Table
from optimizer.reports.render.text import Bullets, Facts, Formula, Gap, Heading, Statement, quoted

__all__ = [
    "MONEY", "Axis", "Block", "Bullets", "Cell", "Cells", "Chart", "Column", "Document", "Drawing", "Entry", "Facts",
    "Formula", "Gap", "Group", "Heading", "Html", "Point", "Series", "Sheet", "Statement", "Table", "quoted",
]  # fmt: skip
