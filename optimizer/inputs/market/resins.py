"""The makers' own adhesives, primers and saturants, from the shipped table."""

import csv
from collections.abc import Collection
from dataclasses import replace
from functools import cache
from typing import Any

from optimizer.inputs.shipped import shipped_folder
from optimizer.model.market.costs import MakersResin, Rate


def read_resins(overridden: Collection[str]) -> tuple[MakersResin, ...]:
    """A consumption or a kit that the user gives, under one of the `overridden` rates, goes before the maker's."""
    return tuple(
        replace(
            resin,
            use=None if f"{resin.role}_use" in overridden else resin.use,
            further_use=None if "further_ply_use" in overridden else resin.further_use,
            kit=None if "resin_kit" in overridden else resin.kit,
        )
        for resin in _shipped()
        if resin.name or f"{resin.role}_use" not in overridden
    )


@cache
def _shipped() -> tuple[MakersResin, ...]:
    path = shipped_folder() / "catalogs" / "systems" / "default.csv"
    with path.open(encoding="utf-8-sig", newline="") as file:
        return tuple(_resin(row) for row in csv.DictReader(file))


def _resin(row: dict[str, Any]) -> MakersResin:
    name, products = row["resin"], tuple(product.strip() for product in row["products"].split(";"))
    basis = ". ".join(filter(None, (row["note"], row["source"])))

    def rate(column: str, title: str, unit: str, assumed: bool = False) -> Rate | None:
        if not row[column]:
            return None
        return Rate(f"{row['role']} {title}", title, float(row[column]), unit, assumed=assumed, basis=basis)

    served, assumed = " or ".join(products), row["assumed"] == "yes"
    return MakersResin(
        row["manufacturer"],
        products,
        row["role"],
        "" if name == "none" else name,
        rate("use", f"{name} used with {served}", row["unit"], assumed),
        rate("further ply", f"{name} used for a further ply of {served}", row["unit"], assumed),
        rate("kit [kg]", f"Size of a kit of {name}", "kg"),
        row["confirmed"] == "yes",
    )
