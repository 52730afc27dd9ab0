"""The rates of labour, plant and consumables: the shipped table, overridden by the user's file and keys."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path

from optimizer.inputs import units
from optimizer.inputs.faults import Faults, fault, nearest
from optimizer.inputs.files.headings import read_columns
from optimizer.inputs.files.tables import YES_OR_NO, Row
from optimizer.inputs.market import dollars
from optimizer.inputs.market.offers.cells import cell_at
from optimizer.inputs.market.resins import read_resins
from optimizer.inputs.schema.costs import CostKeys
from optimizer.inputs.shipped import shipped_folder
from optimizer.messages import Message, say
from optimizer.model.market.costs import EXTRAS, Model, Rate, Rates, Site
from optimizer.model.market.product import Product

_COLUMNS = {
    "rate": ("name",),
    "value": (),
    "unit": (),
    "site": (),
    "assumed": (),
    "date": (),
    "basis": ("source",),
}
_REQUIRED = ("rate", "value")
_SHARES = {
    "labour": "Labour, flexure and clamps",
    "shear_labour": "Labour, shear",
    "sheet_extra": "Extra for wet lay-up",
}
_LEAST = {
    "resin_kit": 0.1,
    "fabric_roll": 1.0,
    "crew": 1.0,
    "shift": 1.0,
    "test_area": 1.0,
    "time_factor": 0.1,
}
"""For the rates that others are divided by."""
_OCCASIONAL = ("anchor", "spike_anchor", "fibre_anchor", "jack", "propping", "fire_protection", *EXTRAS)
"""A design can do without these, so they need not have a price."""


def read_rates(
    keys: CostKeys,
    products: Sequence[Product],
    folder: Path,
    faults: Faults,
    site: Site,
    needed: Iterable[str] = (),
) -> Rates:
    """`site` holds unless the keys name one. The rates in `needed` must have a price in either model."""
    site, currency = keys.site or site, job_currency(keys, products, faults)
    table = dict(shipped := shipped_rates(site, currency, _prices_the_euro(keys)))
    if keys.rates_file:
        with faults.at("costs.rates_file"):
            table |= _user_rates(folder / keys.rates_file, table, site)
    excluded = (keys.anchor or "").strip().lower() == "unpriced"
    table |= _from_keys(keys, table, faults, excluded)

    model: Model = "itemised" if keys.labour is None else "share"
    for name in keys.model_fields_set & set(_SHARES) if model == "itemised" else ():
        faults.add(f"costs.{name}", say("rate-share-without-labour"))
    exchange = read_exchange(keys.exchange, currency, faults)
    rates = Rates(
        currency, model, table, exchange, site, keys.whole_rolls, excluded, rank_unquoted=keys.rank_unquoted
    )
    overridden = [name for name, rate in table.items() if rate is not shipped.get(name)]
    rates, needed = replace(rates, resins=read_resins(overridden)), [*needed, *overridden]
    _need_exchange(rates, [*needed, *(table.keys() - _OCCASIONAL if model == "itemised" else ())], faults)
    if not (excluded or rates.knows("anchor")):
        faults.warn(say("rate-anchors-unpriced", currency=currency))
    faults.found += unexchanged(products, rates)
    return rates


def job_currency(keys: CostKeys, products: Sequence[Product], faults: Faults) -> str:
    if keys.currency is not None:
        with faults.at("costs.currency"):
            return units.currency(keys.currency)
    return next((product.price.currency for product in products if product.price), "EUR")


def with_assumed_prices_converted(keys: CostKeys, products: Sequence[Product]) -> tuple[Product, ...]:
    """The user's own rate for the euro goes before the shipped one."""
    if _prices_the_euro(keys):
        return tuple(products)
    return dollars.products_in(job_currency(keys, products, Faults()), products)


def _prices_the_euro(keys: CostKeys) -> bool:
    return any(units.currencies_of(name) == ("EUR",) for name in keys.exchange)


@cache
def shipped_rates(site: Site, currency: str, own_exchange: bool) -> Mapping[str, Rate]:
    """Those in US dollars have a table of their own. Any that it lacks are converted, by the user's rate if given."""
    if currency != "USD":
        return default_rates(site)
    table = {
        name: rate if own_exchange else dollars.rate_in(currency, rate)
        for name, rate in default_rates(site).items()
    }
    return table | _user_rates(shipped_folder() / "catalogs" / "rates" / "usd.csv", table, site)


@cache
def default_rates(site: Site) -> Mapping[str, Rate]:
    found = {}
    for row in read_columns(
        shipped_folder() / "catalogs" / "rates" / "default.csv", _COLUMNS, _REQUIRED
    ).rows:
        if _applies(row, site):
            money, unit = units.split_rate(row.text("unit"))
            currency, unit = (money, unit) if units.currencies_of(money) else ("", row.text("unit"))
            found[row.text("rate")] = _of_row(
                row, Rate(row.text("rate"), row.text("description"), 0.0, unit, currency)
            )
    return found


def read_exchange(given: Mapping[str, object], currency: str, faults: Faults) -> dict[str, Rate]:
    found = {}
    for name, value in given.items():
        with faults.at(f"costs.exchange.{name}"):
            other, (worth, paid_in) = units.currency(name), units.parse_money(value)
            if paid_in != currency or other == currency or worth <= 0:
                raise ValueError(say("rate-bad-exchange", currency=currency))
            found[other] = Rate(
                f"exchange {other}", f"Exchange rate for {other}", worth, other, currency, basis="Given"
            )
    return found


def no_exchange(other: str, currency: str) -> Message:
    return say("rate-no-exchange", other=other, currency=currency)


def unexchanged(products: Iterable[Product], rates: Rates) -> Iterable[Message]:
    """A fault for the first price in each currency that cannot be converted."""
    found: dict[str, Message] = {}
    for price in (product.price for product in products if product.price):
        if price.currency not in (rates.currency, *rates.exchange):
            found.setdefault(price.currency, fault(price.origin, no_exchange(price.currency, rates.currency)))
    return found.values()


def _need_exchange(rates: Rates, names: Iterable[str], faults: Faults) -> None:
    lacking: dict[str, list[str]] = {}
    for rate in map(rates.rate, sorted(set(names))):
        if rate.value and not rates.knows(rate.name):
            lacking.setdefault(rate.currency, []).append(rate.name)
    for other, names in lacking.items():
        lack = no_exchange(other, rates.currency)
        faults.add("costs.exchange", say("rate-or-rates", lack=lack, currency=rates.currency, names=names))


def _from_keys(keys: CostKeys, table: Mapping[str, Rate], faults: Faults, excluded: bool) -> dict[str, Rate]:
    def given(rate: Rate) -> Rate:
        return replace(rate, assumed=False, date="", basis="Given in [costs]")

    found = {}
    if keys.labour is not None:
        shares = (
            keys.labour,
            keys.labour if keys.shear_labour is None else keys.shear_labour,
            keys.sheet_extra or 0.0,
        )
        found = {
            name: given(Rate(name, _SHARES[name], share, "%"))
            for name, share in zip(_SHARES, shares, strict=True)
        }
    if keys.anchor is not None and not excluded:
        with faults.at("costs.anchor"):
            names = ("anchor", "spike_anchor", "fibre_anchor")
            found |= {name: given(parsed_rate(keys.anchor, table[name])) for name in names}
            if not found["anchor"].value:
                raise ValueError(say("rate-anchor-price"))
    for name, value in keys.rates.items():
        with faults.at(f"costs.rates.{name}"):
            found[name] = given(parsed_rate(value, _known(name, table)))
    return found


def _known(name: str, table: Mapping[str, Rate]) -> Rate:
    if name in _SHARES:
        raise ValueError(say("rate-is-a-share", name=name))
    if name not in table:
        raise ValueError(say("rate-unknown", name=name, remedy=nearest(name, table)))
    return table[name]


def parsed_rate(value: object, like: Rate) -> Rate:
    before, digits, after = units.split_amount(str(value))
    if not digits or isinstance(value, bool):
        raise ValueError(say("rate-not-a-number", value=repr(value), example=_example(like)))
    return _converted(units.number(digits), f"{before}{after}", like)


def _example(rate: Rate) -> str:
    return f"{100 * rate.value if rate.unit == '%' else rate.value:g} {rate.full_unit}".strip()


def _converted(value: float, unit: str, like: Rate) -> Rate:
    """A figure in this unit, as a rate in the unit of `like`. Its currency may be any."""
    wrong = ValueError(
        say("rate-unit-misfit" if unit else "rate-unit-missing", unit=unit, example=_example(like))
    )
    currency, unit = "", unit.replace("²", "2").strip()
    if like.currency:
        money, unit = units.split_rate(unit)
        if not money:
            raise wrong
        currency, unit = units.currency(money), unit or (like.unit if like.unit in ("each", "set") else "")
    if unit.casefold() == like.unit:
        value /= 100 if unit == "%" else 1
    elif shared := set(units.quantities_of(unit)) & set(units.quantities_of(like.unit)) & {"length", "area"}:
        size = units.factor(unit, min(shared)) / units.factor(like.unit, min(shared))
        value = value / size if like.currency else value * size
    else:
        raise wrong
    if value < (least := _LEAST.get(like.name, 0.0)):
        raise ValueError(say("rate-too-low", value=value, least=least))
    return replace(like, value=value, currency=currency)


def _applies(row: Row, site: Site) -> bool:
    sites = row.text("site").casefold().replace(",", " ").split()
    if set(sites) - {"building", "bridge", "night"}:
        row.fault("site", say("rate-site-unknown"))
    return not sites or site in sites


def _of_row(row: Row, like: Rate) -> Rate:
    if (amount := row.amount("value")) is None:
        raise ValueError(say("rate-no-value"))
    rate = _converted(amount[1], amount[0] + amount[2] or row.text("unit"), like)
    if rate.currency and units.currencies_of(shown := units.split_rate(cell_at(row, "value").shown_with)[0]):
        units.currency(rate.currency, shown)  # It refuses a cell that is shown in another currency.
    return replace(
        rate, assumed=row.choice("assumed", YES_OR_NO, False), date=row.text("date"), basis=row.text("basis")
    )


def _user_rates(path: Path, defaults: Mapping[str, Rate], site: Site) -> dict[str, Rate]:
    table, found, lines = read_columns(path, _COLUMNS, _REQUIRED), {}, dict[str, int]()
    for row in table.rows:
        name = row.text("rate").casefold()
        if not _applies(row, site):
            continue
        if lines.setdefault(name, row.line) != row.line:
            row.fault("rate", say("cell-repeated", name=name, row=lines[name]))
        with row.at(""):
            found[name] = _of_row(row, _known(name, defaults))
    table.raise_faults()
    return found
