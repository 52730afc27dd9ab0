"""The products and rates of a scenario."""

from collections.abc import Sequence
from pathlib import Path

from optimizer.inputs import units
from optimizer.inputs.catalog import load_products, shipped_catalog_names, shipped_price_list_names
from optimizer.inputs.cost_keys import CatalogKeys, CostKeys
from optimizer.inputs.faults import Faults
from optimizer.inputs.keys import nearest
from optimizer.inputs.schema import ScenarioKeys
from optimizer.model.costs import Rates
from optimizer.model.product import Product

LABOUR = 1.12
"""Labour as a share of material, from real jobs (Persson and Stigsson, 2011)."""

ANCHOR = 300.0, "EUR"
"""Our assumption for one bolted plate, installed. No published price was found."""


def read_market(keys: ScenarioKeys, folder: Path, faults: Faults) -> tuple[tuple[Product, ...], Rates]:
    products = read_products(keys.catalog, folder, faults)
    return products, read_rates(keys.costs, products, faults)


def read_products(keys: CatalogKeys, folder: Path, faults: Faults) -> tuple[Product, ...]:
    shipped = keys.shipped if keys.shipped is not None else [] if keys.files else ["all"]
    known = ["all", *shipped_catalog_names()]
    if unknown := [name for name in shipped if name.strip().lower() not in known]:
        faults.add(
            "catalog.shipped", f"no shipped catalog is named '{unknown[0]}'; {nearest(unknown[0], known)}"
        )
        return ()
    if not shipped and not keys.files:
        faults.add("catalog", 'names no products; give files, or shipped = ["all"]')
    lists = shipped_price_list_names()
    prices = (
        None
        if keys.prices is None
        else [name if name.strip().lower() in lists else folder / name for name in keys.prices]
    )
    with faults.at("catalog"):
        return tuple(load_products([folder / name for name in keys.files], shipped, prices))
    return ()


def read_rates(keys: CostKeys, products: Sequence[Product], faults: Faults) -> Rates:
    priced = {product.price.currency: product for product in reversed(products) if product.price}
    currency = next(reversed(priced), ANCHOR[1])
    if keys.currency is not None:
        with faults.at("costs.currency"):
            currency = units.currency(keys.currency)
    for other, product in priced.items():
        if other != currency:
            faults.add(
                "costs.currency",
                f"is {currency}, but {product.name} is priced in {other}; use prices in one currency, and name it here",
            )

    excluded = (keys.anchor or "").strip().lower() == "unpriced"
    anchor = ANCHOR[0] if currency == ANCHOR[1] and keys.anchor is None else None
    if keys.anchor is None and anchor is None:
        faults.warnings.append(
            f"Mechanical anchors have no price in {currency} and are not tried. Set costs.anchor."
        )
    elif keys.anchor is not None and not excluded:
        with faults.at("costs.anchor"):
            anchor, paid_in = units.parse_money(keys.anchor)
            if paid_in != currency or anchor <= 0:
                raise ValueError(
                    f'must be a price above zero in {currency}, or "unpriced" to leave anchors out of the cost'
                )

    labour = LABOUR if keys.labour is None else keys.labour
    defaults = {
        "labour": keys.labour is None,
        "shear_labour": keys.labour is None and keys.shear_labour is None,
        "anchor": keys.anchor is None and anchor is not None,
    }
    return Rates(
        currency=currency,
        labour=labour,
        shear_labour=labour if keys.shear_labour is None else keys.shear_labour,
        sheet_extra=keys.sheet_extra,
        anchor=anchor,
        anchors_excluded=excluded,
        assumed=tuple(name for name, is_default in defaults.items() if is_default),
    )
