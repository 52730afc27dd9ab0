"""The parts of the designs, with their net quantities."""

from collections.abc import Sequence

from optimizer.model.results.findings import Design
from optimizer.reports.design.parts import described, footnote, products_of
from optimizer.reports.figures import UNPRICED, total
from optimizer.reports.render import MONEY, Block, Cell, Column, Sheet, Statement, Table

_PIECES, _LONGEST = Column("Pieces", 9, "0"), Column("Longest piece", 11, "0.00", "m", as_drawn=True)
_FULL_WIDTH = Column("Of full width", 10, "0.00", "m")


def sheet(designs: Sequence[Design]) -> Sheet:
    columns = [Column("Rank", 8, "0"), Column("Part", 7, "0"), Column("Description", 62), _PIECES, _LONGEST]
    columns += [Column("All pieces", 11, "0.00", "m"), Column("Bonded area", 11, "0.00", "m²")]
    columns += [Column("Grooves", 11, "0.00", "m"), Column("Anchors", 11, "0", "number"), _FULL_WIDTH]
    table = Table(columns, frozen=True, filtered=True)
    for rank, design in enumerate(designs, 1):
        for number, (priced, text) in enumerate(zip(design.parts, described(design.parts), strict=True), 1):
            net = priced.quantities
            sizes = net.longest_piece / 1e3, net.length / 1e3, net.bonded_area / 1e6, net.groove_length / 1e3
            table.add(rank, number, text, net.pieces, *sizes, net.anchors, net.purchase / 1e3)
    note = (
        "Quantities are net and for one member. The last column is the same material as a length of the product "
        "at its full width. Positions run from the left end of the member."
    )
    return Sheet("Parts", [table], "Parts and quantities", [note])


def printed(design: Design, currency: str) -> list[Block]:
    columns = [
        Column("Part"),
        Column("Product"),
        _PIECES,
        _LONGEST,
        _FULL_WIDTH,
        Column("Anchors", number="0"),
    ]
    table = Table([*columns, Column("Share of the cost", number=MONEY, unit=currency)])
    for number, priced in enumerate(design.parts, 1):
        net, cost = priced.quantities, UNPRICED if priced.cost is None else priced.cost
        figures = net.pieces, net.longest_piece / 1e3, net.purchase / 1e3, net.anchors + 2 * net.stressed
        table.add(f"({number})", products_of([priced], "*"), *figures, cost)
    table.add(None, Cell("In all", "bold"), *[None] * 4, Cell(total(design.cost), "bold"))
    return [table, Statement(f"Pieces and lengths are those of one member. {footnote([design])}", "note")]
