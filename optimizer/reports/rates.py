"""The Rates sheet, and the formulas that cost parts over it as optimizer.costing does."""

from collections.abc import Iterable, Mapping, Sequence

from optimizer.model.costs import Rates
from optimizer.model.product import Product
from optimizer.model.results import Cost, Findings, PricedPart, ProductBest
from optimizer.reports.figures import UNPRICED
from optimizer.reports.sheet import Book, Column, Formula, Sheet, Styled

EXCLUDED = "excluded"
MONEY = "#,##0"
_NOT_NEGATIVE = {"validate": "decimal", "criteria": ">=", "value": 0}


def cost_columns(currency: str) -> list[Column]:
    return [Column(f"{name} [{currency}]", 11, MONEY) for name in ("Total", "Material", "Labour", "Anchors")]


class Pricing:
    """Makes the four cells of a cost: total, material, labour and anchors, side by side."""

    def __init__(self, rates: Rates, price_cells: Mapping[Product, str]) -> None:
        self._rates, self._prices = rates, price_cells

    def price(self, product: Product) -> Formula:
        cell = self._prices[product]
        value = UNPRICED if product.price is None else product.price.per_metre
        return Formula(f'=IF(ISNUMBER({cell}),{cell},"{UNPRICED}")', value)

    def of_parts(
        self,
        parts: Sequence[PricedPart],
        cost: Cost | None,
        at: tuple[str, int],
        cells: tuple[str, str] | None = None,
    ) -> list[Formula]:
        """`at` is the total's cell. `cells` hold one part's purchase and anchors, else written inline."""
        metres: dict[tuple[str, str], float] = {}
        for priced in parts:
            key = self._prices[priced.part.product], _labour_share(priced)
            metres[key] = metres.get(key, 0.0) + float(priced.quantities.purchase) / 1e3
        anchors = sum(int(priced.quantities.anchors) for priced in parts)
        terms = [
            (f"{cells[0] if cells else format(length, '.12g')}*{price}", share)
            for (price, share), length in metres.items()
        ]
        needed = list(dict.fromkeys(price for price, _ in metres))
        needed += {"Shear_labour" if p.part.role == "shear" else "Labour": None for p in parts}
        known = f"COUNT({','.join(needed)})={len(needed)}" if needed else "TRUE"
        if anchors:
            known = f'AND({known},OR(ISNUMBER(Anchor_price),Anchor_price="{EXCLUDED}"))'
        material = "+".join(term for term, _ in terms) or "0"
        labour = "+".join(f"{term}*{share}" for term, share in terms) or "0"
        return self._cells(known, material, labour, cells[1] if cells else str(anchors), anchors, cost, at)

    def of_rank(
        self,
        rank: str,
        parts: Sequence[PricedPart],
        cost: Cost | None,
        at: tuple[str, int],
        where: Mapping[str, str],
    ) -> list[Formula]:
        """Summed from the Parts sheet, whose ranges are in `where`; either sheet may be sorted."""
        material, labour, count = (
            f"SUMIF({where['rank']},{rank},{where[name]})" for name in ("material", "labour", "anchors")
        )
        known = f'COUNTIFS({where["rank"]},{rank},{where["material"]},"{UNPRICED}")=0'
        anchors = sum(priced.quantities.anchors for priced in parts)
        return self._cells(known, material, labour, count, anchors, cost, at)

    def per_metre(self, best: ProductBest, total: str) -> Formula | None:
        """The main part's cost, scaled to a metre of member. The cell `total` says if it is priced."""
        main = best.main
        if best.cost_per_m is None or main.cost is None:
            return None
        # A part that costs nothing gives no ratio; its own length stands in.
        scale = best.cost_per_m / main.cost.total if main.cost.total else 1e3 / main.part.length
        net = main.quantities
        cost = f"{net.purchase / 1e3:.12g}*{self._prices[main.part.product]}*(1+{_labour_share(main)})"
        if net.anchors:
            cost += f"+{net.anchors}*N(Anchor_price)"
        return Formula(f'=IF(ISNUMBER({total}),{scale:.12g}*({cost}),"{UNPRICED}")', best.cost_per_m)

    def _cells(
        self,
        known: str,
        material: str,
        labour: str,
        count: str,
        anchors: int,
        cost: Cost | None,
        at: tuple[str, int],
    ) -> list[Formula]:
        first, last = (f"{chr(ord(at[0]) + offset)}{at[1]}" for offset in (1, 3))
        other = f'IF(ISNUMBER(Anchor_price),{count}*Anchor_price,"{EXCLUDED}")' if anchors else "0"
        priced = f"ISNUMBER({first})"
        rules = ((priced, f"SUM({first}:{last})"), (known, material), (priced, labour), (priced, other))
        values: Iterable[float | str] = (UNPRICED,) * 4
        if cost is not None:
            left_out = anchors and self._rates.anchors_excluded
            values = (cost.total, cost.material, cost.labour, EXCLUDED if left_out else cost.other)
        return [
            Formula(f'=IF({condition},{amount},"{UNPRICED}")', value)
            for (condition, amount), value in zip(rules, values, strict=True)
        ]


def write(book: Book, findings: Findings) -> Pricing:
    rates = findings.scenario.rates
    columns = [Column("Item", 36), Column("Rate", 12, "0.0%"), Column("Unit", 16), Column("Basis", 12)]
    sheet = Sheet(book, "Rates", [*columns, Column("Note", 84)])
    sheet.title(
        "Rates",
        "Change a blue figure, and every cost in this workbook follows, as does each column 'Rank now'. "
        "The designs, their order and their quantities do not: at other rates another layout may be cheaper, "
        "so run the search again before you order. No check depends on a rate. An empty price is unpriced.",
    )
    sheet.header(freeze=True)
    _shares(sheet, rates)
    sheet.heading("Material, for one metre of the product at its full width")
    cells, first = {}, sheet.row
    for product in _products(findings):
        price, cells[product] = product.price, f"Rates!$B${sheet.row}"
        basis = UNPRICED if price is None else "assumed" if price.assumed else "given"
        note = "; ".join(filter(None, (product.manufacturer, *((price.date, price.source) if price else ()))))
        figure = Styled(price.per_metre if price else None, "input", "#,##0.00")
        sheet.line([product.name, figure, f"{rates.currency}/m", basis, note])
    if cells:
        sheet.worksheet.data_validation(first - 1, 1, sheet.row - 2, 1, dict(_NOT_NEGATIVE))
    return Pricing(rates, cells)


def _shares(sheet: Sheet, rates: Rates) -> None:
    def enter(name: str, key: str, item: str, figure: Styled, unit: str, note: str, rule: dict) -> None:
        sheet.book.workbook.define_name(name, f"=Rates!$B${sheet.row}")
        sheet.worksheet.data_validation(sheet.row - 1, 1, sheet.row - 1, 1, dict(rule))
        basis = "assumed" if key in rates.assumed and figure.value != EXCLUDED else "given"
        sheet.line([item, figure, unit, UNPRICED if figure.value is None else basis, note])

    for key, item, unit, note in (
        ("labour", "Labour, flexure and clamps", "of material", ""),
        ("shear_labour", "Labour, shear", "of material", ""),
        (
            "sheet_extra",
            "Extra for wet lay-up",
            "of both",
            "On the material and labour of sheets; shown as labour.",
        ),
    ):
        enter(key.capitalize(), key, item, Styled(getattr(rates, key), "input"), unit, note, _NOT_NEGATIVE)
    cell = f"B{sheet.row}"
    enter(
        "Anchor_price",
        "anchor",
        "Mechanical anchor, installed",
        Styled(EXCLUDED if rates.anchors_excluded else rates.anchor, "input", "#,##0.00"),
        f"{rates.currency} each",
        f"The word '{EXCLUDED}' leaves the anchors out of the cost.",
        {"validate": "custom", "value": f'=IF(ISNUMBER({cell}),{cell}>=0,{cell}="{EXCLUDED}")'},
    )


def _labour_share(priced: PricedPart) -> str:
    share = "Shear_labour" if priced.part.role == "shear" else "Labour"
    return f"((1+{share})*(1+Sheet_extra)-1)" if priced.part.product.technique == "sheet" else share


def _products(findings: Findings) -> list[Product]:
    """Those that some cost in the workbook rests on."""
    groups = [
        *(design.parts for design in findings.designs),
        *(best.design.parts for best in findings.by_supplier),
        *((best.main, *best.parts) for best in findings.by_product),
    ]
    products = dict.fromkeys(priced.part.product for parts in groups for priced in parts)
    return sorted(products, key=lambda product: (product.manufacturer, product.name))
