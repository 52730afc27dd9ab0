"""The products and rates of a scenario."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from optimizer.inputs.cache import cached
from optimizer.inputs.faults import Faults, nearest
from optimizer.inputs.market import quotes
from optimizer.inputs.market.aliases import read_aliases
from optimizer.inputs.market.anchorages import read_anchorages
from optimizer.inputs.market.catalog import load_products, shipped_catalog_names, shipped_price_list_names
from optimizer.inputs.market.extras import read_extras
from optimizer.inputs.market.rates import read_rates, with_assumed_prices_converted
from optimizer.inputs.schema.costs import CatalogKeys, CostKeys
from optimizer.messages import say
from optimizer.model.market.anchors import AnchorSystem
from optimizer.model.market.costs import Rates
from optimizer.model.market.product import Product


def read_market(
    catalog: CatalogKeys,
    keys: CostKeys,
    folder: Path,
    faults: Faults,
    *,
    has_traffic: bool,
    needed: Sequence[str] = (),
) -> tuple[tuple[Product, ...], Rates]:
    products = with_assumed_prices_converted(keys, _products(catalog, folder, faults))
    rates = read_rates(keys, products, folder, faults, "bridge" if has_traffic else "building", needed)
    rates = replace(rates, extras=read_extras(keys.items, rates, faults))
    with faults.at("costs.quotes"):
        if products and keys.aliases:
            rates = replace(rates, aliases=read_aliases(quotes.locate(keys.aliases, folder), products))
        if products:
            rates = quotes.add_quotes(rates, products, [quotes.locate(name, folder) for name in keys.quotes])
    return products, rates


def read_anchor_systems(keys: CatalogKeys, folder: Path, rates: Rates) -> tuple[AnchorSystem, ...]:
    return read_anchorages(folder / keys.anchorages if keys.anchorages else None, rates)


def _products(keys: CatalogKeys, folder: Path, faults: Faults) -> tuple[Product, ...]:
    shipped = keys.shipped if keys.shipped is not None else [] if keys.files else ["all"]
    known = ["all", *shipped_catalog_names()]
    if unknown := [name for name in shipped if name.strip().lower() not in known]:
        remedy = nearest(unknown[0], known)
        faults.add("catalog.shipped", say("catalog-shipped-unknown", name=unknown[0], remedy=remedy))
        return ()
    if not shipped and not keys.files:
        faults.add("catalog", say("catalog-none-named"))
    lists = shipped_price_list_names()
    prices = (
        None
        if keys.prices is None
        else [name if name.strip().lower() in lists else folder / name for name in keys.prices]
    )
    with faults.at("catalog"):
        return tuple(cached(load_products, [folder / name for name in keys.files], shipped, prices))
    return ()
