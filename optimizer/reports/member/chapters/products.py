"""The products that were read, and those that were rejected."""

from collections.abc import Sequence

from optimizer.messages import Units
from optimizer.model.market.product import Product
from optimizer.model.results.findings import Rejection
from optimizer.reports.figures import CONFIRM
from optimizer.reports.procurement import catalog
from optimizer.reports.render import Cell, Column, Sheet, Table


def as_understood(products: Sequence[Product], units: Units) -> Sheet:
    columns = [
        Column("Manufacturer", 18),
        Column("Product", 30),
        Column("Kind", 16),
        Column("Size", 13, unit="mm"),
    ]
    columns += [Column("Modulus", 11, "0.0", "GPa"), Column("Strength", 11, "0", "MPa")]
    columns += [Column("Rupture strain", 11, "0.00%"), Column("Figures", 46), Column("Source", 56)]
    table = Table(columns, frozen=True, filtered=True)
    for product in products:
        names = product.manufacturer, product.name, f"{product.fibre} {product.technique}"
        figures = (
            catalog.size(product, units),
            product.modulus / 1e3,
            product.strength,
            product.rupture_strain,
        )
        basis = f"{product.basis}, {product.value_type}"
        table.add(
            *names,
            *figures,
            basis if product.confirmed else Cell(f"{basis}; {CONFIRM}", "caution"),
            product.source,
        )
    return Sheet(
        "Products", [table], "The products as understood", ["The manufacturers' figures, before any factor."]
    )


def rejected(rejections: Sequence[Rejection]) -> Sheet:
    columns = [Column("Manufacturer", 20), Column("Product", 32), Column("Role", 11), Column("Reason", 90)]
    rows = ((item.product.manufacturer, item.product.name, item.role, item.reason) for item in rejections)
    table = Table(columns, rows, frozen=True, filtered=True)
    return Sheet(
        "Rejected", [table], "Rejected products", ["Each product that is not ranked in a role, and why."]
    )
