"""The sheets that hold costs: the ranking, the parts, and each product's and supplier's best."""

from collections.abc import Sequence

from optimizer.model.costs import Cost
from optimizer.model.results import Findings, PricedPart, ProductBest
from optimizer.reports import figures, procurement, words
from optimizer.reports.bill_sheets import Bills, cost_columns
from optimizer.reports.check_sheets import utilisation
from optimizer.reports.rates import MONEY
from optimizer.reports.sheet import NAVY, Book, Column, Formula, Sheet

TIE = 0.005
"""Costs closer than this share a rank."""
_CHARTED = 20
_ROWS_BESIDE_CHART = 10
"""With more, the chart would be cut by the end of the printed page."""
_RANK_NOW = Column("Rank now", 9, "0")
_LIVE = "Costs and 'Rank now' follow the Rates sheet. The order of the rows is that of the run."


def parts(book: Book, findings: Findings) -> None:
    columns = [
        *(Column("Rank", 8, "0"), Column("Part", 7, "0"), Column("Description", 62)),
        *(Column("Pieces", 9, "0"), Column("Longest piece [m]", 11, "0.00")),
        *(Column("All pieces [m]", 11, "0.00"), Column("Bonded area [m²]", 11, "0.00")),
        *(Column("Grooves [m]", 11, "0.00"), Column("Anchors [number]", 11, "0")),
        Column("Of full width [m]", 10, "0.00"),
    ]
    sheet = Sheet(book, "Parts", columns)
    sheet.title(
        "Parts and quantities",
        "Quantities are net and for one member. The last column is the same material as a length of the product "
        "at its full width. Positions run from the left end of the member.",
    )
    sheet.header(freeze=True)
    first = sheet.row
    for rank, design in enumerate(findings.designs, 1):
        for number, (priced, text) in enumerate(
            zip(design.parts, words.described(design.parts), strict=True), 1
        ):
            net = priced.quantities
            sheet.line(
                [
                    *(rank, number, text, net.pieces, net.longest_piece / 1e3),
                    *(net.length / 1e3, net.bonded_area / 1e6, net.groove_length / 1e3, net.anchors),
                    net.purchase / 1e3,
                ]
            )
    sheet.filter(first)


def ranking(book: Book, findings: Findings, bills: Bills) -> str:
    """Returns the range of the totals."""
    designs, currency = findings.designs, findings.scenario.rates.currency
    columns = [Column("Rank", 8, "0"), _RANK_NOW, Column("Products", 72), *cost_columns(currency)]
    columns += [Column("Governing check", 26), Column("Utilisation", 13, "0.000"), Column("Result", 10)]
    sheet = Sheet(book, "Ranking", columns)
    if findings.search is None:
        sheet.title(
            "Cost of the checked design", f"Costs follow the Rates sheet. {words.footnote(designs)}".strip()
        )
    else:
        scope = "The cheapest design for each choice of products, charted below the table."
        sheet.title("Ranking", f"{scope} {_LIVE} {words.footnote(designs)}".strip())
    sheet.header(freeze=True)
    first = sheet.row
    totals, costs = _range("D", first, len(designs)), [design.cost for design in designs]
    for rank, design in enumerate(designs, 1):
        row, check = sheet.row, design.governing
        sheet.line(
            [
                *(
                    rank,
                    _rank_now(f"D{row}", totals, design.cost, costs),
                    words.products_of(design.parts, "*"),
                ),
                *bills.costs(design.bill),
                *(check.title, utilisation(check), "passes" if design.passed else "FAILS"),
            ]
        )
    sheet.filter(first)
    if len(designs) > 1:
        _chart(sheet, first, min(len(designs), _CHARTED), currency)
    return "Ranking!" + totals


def by_product(book: Book, findings: Findings, bills: Bills) -> None:
    bests, currency = findings.by_product, findings.scenario.rates.currency
    columns = [
        *(
            Column("Role", 10),
            Column("Face", 10),
            _RANK_NOW,
            Column("Manufacturer", 18),
            Column("Product", 24),
        ),
        *(Column("Main part", 62), Column("Parts in all", 9, "0"), Column("FRP force [kN]", 10, "0.0")),
        *(*cost_columns(currency), Column(f"Per length of member [{currency}/m]", 13, MONEY)),
    ]
    sheet = Sheet(book, "By product", columns)
    sheet.title(
        "Each product's best",
        "A row solves one role only and is no whole design. Its parts and clamps are priced as one job. "
        "The force is the main part's tension in flexure, or its resistance in shear. "
        f"{_LIVE} Shear rows rank among themselves, and flexural rows within their face.",
    )
    sheet.header(freeze=True)
    first = sheet.row
    rivals: dict[tuple[str, str], list[Cost | None]] = {}
    for best in bests:
        rivals.setdefault(_contest(best), []).append(best.cost)
    roles, faces, totals = (_range(letter, first, len(bests)) for letter in "ABI")
    for best in bests:
        row, part = sheet.row, best.main.part
        among = f"*({roles}=A{row})" + (f"*({faces}=B{row})" if part.role == "flexure" else "")
        sheet.line(
            [
                *(
                    part.role,
                    part.face,
                    _rank_now(f"I{row}", totals, best.cost, rivals[_contest(best)], among),
                ),
                *(part.product.manufacturer, part.product.name, words.describe(part), len(best.parts)),
                best.force / 1e3,
                *bills.costs(best.bill),
                None
                if best.cost_per_m is None
                else bills.ledger.cell(best.cost_per_m, scale=book.units.factor(f"{currency}/m")),
            ]
        )
    sheet.filter(first)


def by_supplier(book: Book, findings: Findings, bills: Bills) -> None:
    rates, bids = findings.scenario.rates, procurement.bids(findings)
    columns = [Column("Supplier", 18), _RANK_NOW, Column("Parts", 58), *cost_columns(rates.currency)]
    columns += [Column(f"Difference [{rates.currency}]", 12, MONEY), Column("Utilisation", 12, "0.000")]
    columns += map(Column, procurement.HEADERS, (11, 11, 18, 22))
    sheet = Sheet(book, "By supplier", columns)
    prices = (p.part.product.price for best in findings.by_supplier for p in best.design.parts)
    caveat = [procurement.SHARED_RATES] * (
        not rates.quotes and any(price and price.assumed for price in prices)
    )
    sheet.title("The suppliers side by side", f"{procurement.COMPARED} {_LIVE} So is the discount.", *caveat)
    sheet.header(freeze=True)
    first, costs = sheet.row, [best.design.cost for best in findings.by_supplier]
    totals = _range("D", first, len(bids))
    for bid in bids:
        if not bid.best:
            sheet.line([bid.supplier, None, procurement.NO_DESIGN, *[None] * 6, *bid.texts])
            continue
        total, design = f"D{sheet.row}", bid.best.design
        difference = Formula(f"=IF(ISNUMBER({total}),{total}-MIN({totals}),{total})", bid.difference)
        sheet.line(
            [
                *(bid.supplier, _rank_now(total, totals, design.cost, costs), _listed(design.parts)),
                *(*bills.costs(design.bill), difference, utilisation(design.governing), *bid.texts),
            ]
        )
    sheet.filter(first)


def _contest(best: ProductBest) -> tuple[str, str]:
    part = best.main.part
    return part.role, part.face if part.role == "flexure" else ""


def _listed(items: Sequence[PricedPart]) -> str:
    return "\n".join(words.described(items))


def _range(letter: str, first: int, rows: int) -> str:
    return f"${letter}${first}:${letter}${first + rows - 1}"


def _rank_now(
    cell: str, totals: str, cost: Cost | None, rivals: Sequence[Cost | None], among: str = "*1"
) -> Formula:
    text = f'=IF(ISNUMBER({cell}),1+SUMPRODUCT(({totals}<{cell}-{TIE}){among}),"{figures.UNPRICED}")'
    if cost is None:
        return Formula(text, figures.UNPRICED)
    limit = cost.total - TIE
    return Formula(text, 1 + sum(rival.total < limit for rival in rivals if rival is not None))


def _chart(sheet: Sheet, first: int, rows: int, currency: str) -> None:
    chart = sheet.book.workbook.add_chart({"type": "column", "subtype": "stacked"})
    top, bottom = first - 1, first + rows - 2
    for column, name, colour in ((4, "Material", NAVY), (5, "Labour", "#7FA3CC"), (6, "Other", "#D9822B")):
        chart.add_series(
            {
                "name": name,
                "categories": ["Ranking", top, 0, bottom, 0],
                "values": ["Ranking", top, column, bottom, column],
                "fill": {"color": colour},
                "gap": 50,
            }
        )
    plain = {"size": 10, "bold": False}
    grid = {"visible": True, "line": {"color": "#E3E6EA"}}
    chart.set_title({"none": True})
    chart.set_x_axis({"name": "Rank", "name_font": plain})
    chart.set_y_axis({"name": f"Cost [{currency}]", "name_font": plain, "major_gridlines": grid, "min": 0})
    chart.set_legend({"position": "bottom"})
    chart.set_chartarea({"border": {"none": True}})
    chart.set_size({"width": 900, "height": 280})
    if rows > _ROWS_BESIDE_CHART:
        sheet.worksheet.set_h_pagebreaks([sheet.row - 1])
    # Object position 2 keeps the chart's size when a filter hides the rows above it.
    sheet.worksheet.insert_chart(sheet.row, 0, chart, {"object_position": 2, "description": "Cost by rank"})
