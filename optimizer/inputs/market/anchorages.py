"""The catalog of anchorages for prestressed strips."""

import re
from dataclasses import replace
from math import inf, nan
from pathlib import Path
from typing import get_args

from optimizer.inputs import units
from optimizer.inputs.cache import cached, read_once
from optimizer.inputs.files.headings import read_columns
from optimizer.inputs.files.tables import YES_OR_NO, Row
from optimizer.inputs.market import dollars
from optimizer.inputs.ranges import Range
from optimizer.inputs.shipped import shipped_folder
from optimizer.messages import say
from optimizer.model.market.anchors import BESIDE, SLIP, AnchorSystem, Hold
from optimizer.model.market.costs import Rates
from optimizer.model.market.product import Technique

_REQUIRED = ("name", "hold", "kinds", "length", "room", "price")
_COLUMNS: dict[str, tuple[str, ...]] = dict.fromkeys(
    (*_REQUIRED, "force limit", "share limit", "beside", "slip", "assumed", "source"), ()
)
_HOLDS: dict[str, Hold] = {hold: hold for hold in get_args(Hold)}
_KINDS: dict[str, Technique] = {"laminate": "laminate", "sheet": "sheet", "nsm": "nsm"}


def read_anchorages(path: Path | None, rates: Rates) -> tuple[AnchorSystem, ...]:
    """Priced in the scenario's currency; with no exchange rate to that, a price is NaN."""
    found = []
    for system, currency in cached(_read, path):
        exchange = rates.exchange[currency].value if currency in rates.exchange else nan
        if currency not in rates.exchange and system.assumed and dollars.converts(currency, rates.currency):
            exchange, system = (
                dollars.DOLLARS_PER_EURO,
                replace(system, source=f"{system.source} {dollars.LABEL}."),
            )
        found.append(replace(system, price=system.price * (1.0 if currency == rates.currency else exchange)))
    return tuple(found)


@read_once
def _read(path: Path | None) -> list[tuple[AnchorSystem, str]]:
    """Each system with the currency of its price. With no path, the shipped catalog."""
    table = read_columns(
        path or shipped_folder() / "catalogs" / "anchorages" / "default.csv", _COLUMNS, _REQUIRED
    )
    found: dict[str, tuple[AnchorSystem, str]] = {}
    for row in table.rows:
        if not row.is_caption:
            system, currency = _system(row)
            if system.name.casefold() in found:
                row.fault("name", say("anchorage-catalog-name-twice", system=system.name))
            found[system.name.casefold()] = system, currency
    table.raise_faults()
    return list(found.values())


def _system(row: Row) -> tuple[AnchorSystem, str]:
    for column in _REQUIRED:
        if not row.is_given(column):
            row.fault(column, say("anchorage-catalog-cell-empty"))
    kinds = re.findall(r"[a-z]+", row.text("kinds").lower())
    if set(kinds) - set(_KINDS):
        row.fault("kinds", say("anchorage-catalog-kinds", kinds=_KINDS))
    hold = row.choice("hold", _HOLDS, "bond")
    if not row.is_given("force limit") and (hold == "bolts" or not row.is_given("share limit")):
        row.fault("force limit", say("anchorage-catalog-limit-missing"))
    before, price, after = row.amount("price") or ("EUR", 1.0, "")
    currency = ""
    with row.at("price"):
        currency = units.currency(
            before, *(units.split_rate(text)[0] for text in (row.table.unit("price"), after))
        )
    if price <= 0:
        row.fault("price", say("anchorage-catalog-price"))
    beside, slip = (
        row.within(name, Range("length", 0, most, "mm")) if row.is_given(name) else usual * (hold == "bolts")
        for name, most, usual in (("beside", 500, BESIDE), ("slip", 20, SLIP))
    )
    system = AnchorSystem(
        name=row.text("name"),
        hold=hold,
        techniques=tuple(_KINDS[kind] for kind in kinds if kind in _KINDS),
        length=row.within("length", Range("length", 50, 3000, "mm")) or 0.0,
        room=row.within("room", Range("length", 0, 3000, "mm")) or 0.0,
        price=price,
        force_limit=row.within("force limit", Range("force", 1, 2000, "kN")) or inf,
        share_limit=row.within("share limit", Range("ratio", 1, 100, "%")) or 1.0,
        assumed=row.choice("assumed", YES_OR_NO, False),
        source=row.text("source"),
        beside=beside or 0.0,
        slip=slip or 0.0,
    )
    return system, currency
