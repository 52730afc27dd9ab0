"""Results as pandas frames, with the columns of results.json. An unknown figure is NaN, never 0."""

from collections.abc import Iterable
from itertools import permutations

import pandas as pd

from optimizer.model.market.product import Product
from optimizer.model.results.findings import Design, Findings
from optimizer.reports.costs.records import cost
from optimizer.reports.design import conditions, facts
from optimizer.reports.design.parts import products_of
from optimizer.reports.design.records import check, part, quantities
from optimizer.reports.member import results_json
from optimizer.reports.procurement import catalog as listing
from optimizer.reports.records import Record

Columns = dict[str, type]

_DESIGN: Columns = {
    "products": str,
    **dict.fromkeys(("total", "material", "labour", "other"), float),
    "currency": str,
    "passed": bool,
    "governing": str,
    "utilisation": float,
    "conditions": str,
}
_PART: Columns = {
    **dict.fromkeys(("role", "manufacturer", "product", "supplier", "technique", "face"), str),
    **dict.fromkeys(("count", "layers"), int),
    **dict.fromkeys(("width_mm", "gap_mm", "spacing_mm", "angle_deg", "start_mm", "end_mm"), float),
    **dict.fromkeys(("stagger_mm", "middle_gap_mm", "corner_radius_mm", "depth_mm", "prestrain"), float),
    **dict.fromkeys(("rises", "anchor_system", "girder", "fibre_anchors", "specialist_anchors"), object),
    "anchor_resistance_kN": float,
    "tensioning": str,
    "propped": bool,
    **dict.fromkeys(("anchorage", "anchorage_start", "anchorage_end"), str),
    "confirmed": bool,
    "price_assumed": object,
    "cost": float,
}
_QUANTITIES: Columns = {
    "pieces": int,
    **dict.fromkeys(("longest_piece_mm", "length_m", "purchase_m", "bonded_area_m2"), float),
    "groove_length_m": float,
    **dict.fromkeys(("anchors", "stressed_strips"), int),
}
_CHECK: Columns = {
    **dict.fromkeys(("id", "title", "clause", "kind", "where"), str),
    **dict.fromkeys(("x_mm", "demand", "capacity"), float),
    "unit": str,
    "utilisation": float,
    **dict.fromkeys(("passed", "recalled"), bool),
    "note": str,
    "girder": object,
}


def designs(findings: Findings) -> pd.DataFrame:
    """One row for each design, cheapest first."""
    rows = ({"rank": rank, **_design(design, findings)} for rank, design in enumerate(findings.designs, 1))
    return _frame(rows, {"rank": int, **_DESIGN})


def alternatives(findings: Findings) -> pd.DataFrame:
    """One row for each design that is cheaper than the first, at the price of a condition."""
    rows = (
        {"saving": facts.saving(design, findings.designs[0]), **_design(design, findings)}
        for design in findings.alternatives
    )
    return _frame(rows, {"saving": float, **_DESIGN})


def parts(findings: Findings) -> pd.DataFrame:
    """The parts of every design, with their quantities."""
    rows = (
        {"rank": rank, **part(priced), **quantities(priced)}
        for rank, design in enumerate(findings.designs, 1)
        for priced in design.parts
    )
    return _frame(rows, {"rank": int, **_PART, **_QUANTITIES})


def checks(findings: Findings) -> pd.DataFrame:
    """The checks of every design. With no capacity, the utilisation is infinite."""
    rows = (
        {"rank": rank, **check(result), "utilisation": result.utilisation}
        for rank, design in enumerate(findings.designs, 1)
        for result in design.checks
    )
    return _frame(rows, {"rank": int, **_CHECK})


def assessment(findings: Findings) -> pd.DataFrame:
    """The checks of the bare member."""
    rows = ({**check(c), "utilisation": c.utilisation} for c in findings.assessment.checks)
    return _frame(rows, _CHECK)


def by_product(findings: Findings) -> pd.DataFrame:
    """Each product's main part, with the cost of all its parts."""
    extras: Columns = dict.fromkeys(("frp_force_kN", "frp_shear_kN", "cost_per_m"), float)
    return _frame(map(results_json.product_best, findings.by_product), _PART | extras)


def by_supplier(findings: Findings) -> pd.DataFrame:
    rows = ({"supplier": best.supplier, **_design(best.design, findings)} for best in findings.by_supplier)
    return _frame(rows, {"supplier": str, **_DESIGN})


def rejected(findings: Findings) -> pd.DataFrame:
    columns: Columns = dict.fromkeys(("manufacturer", "product", "role", "reason"), str)
    return _frame(map(results_json.rejection, findings.rejected), columns)


def envelopes(findings: Findings) -> pd.DataFrame:
    """One row for each case and station."""
    rows = []
    for case, forces in findings.envelopes.items():
        table = {"x_mm": findings.x, "N_kN": [0.0] * len(findings.x), **results_json.envelope(forces)}
        rows += [
            {"case": case, **dict(zip(table, row, strict=True))} for row in zip(*table.values(), strict=True)
        ]
    effects = ("x_mm", "M_max_kNm", "M_min_kNm", "V_max_kN", "V_min_kN", "N_kN")
    accompanying = (
        f"{other}_with_{effect}_{extreme}_{'kNm' if other == 'M' else 'kN'}"
        for effect, other in permutations("MVN", 2)
        for extreme in ("max", "min")
    )
    return _frame(
        rows, {"case": str, **dict.fromkeys((*effects, *accompanying), float), "concurrent": object}
    )


def catalog(products: Iterable[Product]) -> pd.DataFrame:
    return _frame(listing.records(products), listing.COLUMNS)


def _design(design: Design, findings: Findings) -> Record:
    return {
        "products": products_of(design.parts),
        **cost(design.cost),
        "currency": findings.scenario.rates.currency,
        "passed": design.passed,
        "governing": design.governing.id,
        "utilisation": design.governing.utilisation,
        "conditions": conditions.ids(design.conditions),
    }


def _frame(rows: Iterable[Record], columns: Columns) -> pd.DataFrame:
    return pd.DataFrame(list(rows), columns=list(columns)).astype(columns)
