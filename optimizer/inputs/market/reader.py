"""The products and rates of a scenario."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from optimizer.codes import CODES
from optimizer.inputs.cache import cached
from optimizer.inputs.faults import Faults, nearest
from optimizer.inputs.market import quotes
from optimizer.inputs.market.aliases import read_aliases
from optimizer.inputs.market.catalog import load_products, shipped_catalog_names, shipped_price_list_names
from optimizer.inputs.market.rates import read_rates
from optimizer.inputs.schema.costs import CatalogKeys, CostKeys
from optimizer.inputs.schema.scenario import ScenarioKeys
from optimizer.model.costs import Rates
from optimizer.model.product import Product


def read_market(keys: ScenarioKeys, folder: Path, faults: Faults) -> tuple[tuple[Product, ...], Rates]:
    has_traffic = any(load.kind == "traffic" for load in keys.loads)
    needed = ["fire_protection"] if keys.fire and keys.fire.protection else []
    products, rates = read_prices_and_rates(
        keys.catalog, keys.costs, folder, faults, has_traffic=has_traffic, needed=needed
    )
    return products, replace(rates, groove=CODES[keys.code].detailing.groove)


def read_prices_and_rates(
    catalog: CatalogKeys,
    keys: CostKeys,
    folder: Path,
    faults: Faults,
    *,
    has_traffic: bool,
    needed: Sequence[str] = (),
) -> tuple[tuple[Product, ...], Rates]:
    products = read_products(catalog, folder, faults)
    rates = read_rates(keys, products, folder, faults, "bridge" if has_traffic else "building", needed)
    rates = replace(rates, rank_unquoted=keys.rank_unquoted)
    with faults.at("costs.quotes"):
        if products and keys.aliases:
            rates = replace(rates, aliases=read_aliases(quotes.locate(keys.aliases, folder), products))
        if products:
            rates = quotes.add_quotes(rates, products, [quotes.locate(name, folder) for name in keys.quotes])
    return products, rates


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
        return tuple(cached(load_products, [folder / name for name in keys.files], shipped, prices))
    return ()
