"""The parts of the designs, with their net quantities."""

from collections.abc import Mapping
from typing import Any

from optimizer.model.results.findings import Design, PricedPart
from optimizer.reports.design import facts
from optimizer.reports.design.parts import described, footnote, products_of
from optimizer.reports.figures import UNPRICED, total
from optimizer.reports.member.chapters import part_facts
from optimizer.reports.render import MONEY, Block, Cell, Column, Sheet, Statement, Table

_PIECES, _LONGEST = Column("Pieces", 9, "0"), Column("Longest piece", 11, "0.00", "m", as_drawn=True)
_FULL_WIDTH = Column("Of full width", 10, "0.00", "m")


def sheet(designs: Mapping[Any, Design], currency: str) -> Sheet:
    """By rank, or by the letter of an alternative."""
    columns = [Column("Rank", 8, "0"), Column("Part", 7, "0"), Column("Role", 10), *part_facts.COLUMNS]
    columns += [Column(end, 9, "0.00", "m") for end in ("From", "To")]
    columns += [Column("Spacing", 10, "0", "mm"), Column("Angle", 9, "0", "°"), _PIECES, _LONGEST]
    columns += [Column("All pieces", 11, "0.00", "m"), Column("Bonded area", 11, "0.00", "m²")]
    columns += [Column("Grooves", 11, "0.00", "m"), Column("Anchors", 11, "0", "number"), _FULL_WIDTH]
    columns += [*(Column(name, 11, MONEY, currency) for name in ("Material", "Labour", "Other", "Total"))]
    columns += [Column("Reserve", 11, "0.0%"), Column("Conditions", 22), Column("Description", 100)]
    table = Table(columns, frozen=True, filtered=True, frozen_columns=2)
    for rank, design in designs.items():
        whole = facts.reserve(design), facts.conditions(design) or "none"
        for number, (priced, text) in enumerate(zip(design.parts, described(design.parts), strict=True), 1):
            part, net = priced.part, priced.quantities
            across = (None, None) if part.role == "flexure" else (part.spacing, part.angle)
            named = (
                rank,
                number,
                facts.use(part),
                *part_facts.entries(part),
                part.start / 1e3,
                part.end / 1e3,
            )
            sizes = net.longest_piece / 1e3, net.length / 1e3, net.bonded_area / 1e6, net.groove_length / 1e3
            amounts = net.pieces, *sizes, net.anchors, net.purchase / 1e3
            table.add(*named, *across, *amounts, *_shares(priced, design), *whole, text)
        table.printed_rows = table.printed_rows or len(table.rows)
    note = (
        "Quantities are net and for one member. 'Of full width' is the same material as a length of the whole "
        f"product. Positions run from the left end. {part_facts.MEANING} A part's share of the total is split as "
        "the design's is, at the rates of the run. The reserve and the conditions are the design's. Only the first "
        "design is printed."
    )
    return Sheet("Parts", [table], "Parts and quantities", [note], printed_columns=columns.index(_PIECES) + 1)


def _shares(priced: PricedPart, design: Design) -> list[float | str]:
    """Material, labour, other and total."""
    if priced.cost is None or not (cost := design.cost) or not cost.total:
        return [UNPRICED if priced.cost is None else 0.0] * 4
    return [
        priced.cost * amount / cost.total for amount in (cost.material, cost.labour, cost.other, cost.total)
    ]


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
