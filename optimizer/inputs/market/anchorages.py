"""The catalog of anchorages for prestressed strips."""

import re
from dataclasses import replace
from math import inf, nan
from pathlib import Path
from typing import get_args

from optimizer.inputs import units
from optimizer.inputs.cache import cached
from optimizer.inputs.files.columns import YES_OR_NO, adopt_names, all_names, choice, is_caption, is_given
from optimizer.inputs.files.tables import Row, read_table
from optimizer.inputs.shipped import shipped_folder
from optimizer.model.anchors import AnchorSystem, Hold
from optimizer.model.costs import Rates
from optimizer.model.product import Technique

_REQUIRED = ("name", "hold", "kinds", "length", "room", "price")
_COLUMNS: dict[str, tuple[str, ...]] = dict.fromkeys(
    (*_REQUIRED, "force limit", "share limit", "assumed", "source"), ()
)
_HOLDS: dict[str, Hold] = {hold: hold for hold in get_args(Hold)}
_KINDS: dict[str, Technique] = {"laminate": "laminate", "sheet": "sheet", "nsm": "nsm"}


def read_anchorages(path: Path | None, rates: Rates) -> tuple[AnchorSystem, ...]:
    """Priced in the job's currency; with no exchange rate to that, a price is NaN."""
    found = []
    for system, currency in cached(_read, path):
        exchange = rates.exchange[currency].value if currency in rates.exchange else nan
        found.append(replace(system, price=system.price * (1.0 if currency == rates.currency else exchange)))
    return tuple(found)


def _read(path: Path | None) -> list[tuple[AnchorSystem, str]]:
    """Each system with the currency of its price. With no path, the shipped catalog."""
    table = read_table(
        path or shipped_folder() / "catalogs" / "anchorages" / "default.csv", all_names(_COLUMNS)
    )
    adopt_names(table, _COLUMNS, _REQUIRED)
    table.raise_faults()
    found: dict[str, tuple[AnchorSystem, str]] = {}
    for row in table.rows:
        if not is_caption(row):
            system, currency = _system(row)
            if system.name.casefold() in found:
                row.fault("name", f"'{system.name}' is listed twice; give each anchorage a name of its own")
            found[system.name.casefold()] = system, currency
    table.raise_faults()
    return list(found.values())


def _system(row: Row) -> tuple[AnchorSystem, str]:
    def size(column: str, quantity: str, low: float, high: float, unit: str, default: float) -> float:
        value = row.quantity(column, quantity) if is_given(row, column) else None
        if value is not None and not low <= value / units.factor(unit, quantity) <= high:
            row.fault(column, f"must lie between {low:g} and {high:g} {unit}; check its unit")
        return default if value is None else value

    for column in _REQUIRED:
        if not is_given(row, column):
            row.fault(column, "is empty; fill it in")
    kinds = re.findall(r"[a-z]+", row.text("kinds").lower())
    if set(kinds) - set(_KINDS):
        row.fault("kinds", f"lists the kinds of product that it holds, of {', '.join(_KINDS)}")
    hold = choice(row, "hold", _HOLDS, "bond")
    if not is_given(row, "force limit") and (hold == "bolts" or not is_given(row, "share limit")):
        row.fault("force limit", "is empty; an anchorage needs a limit, and a bolted one its force")
    before, price, after = row.amount("price") or ("EUR", 1.0, "")
    currency = ""
    try:
        currency = units.currency(
            before, *(units.split_rate(text)[0] for text in (row.table.unit("price"), after))
        )
    except ValueError as error:
        row.fault("price", str(error))
    if price <= 0:
        row.fault("price", "must be above zero")
    system = AnchorSystem(
        name=row.text("name"),
        hold=hold,
        techniques=tuple(_KINDS[kind] for kind in kinds if kind in _KINDS),
        length=size("length", "length", 50, 3000, "mm", 0.0),
        room=size("room", "length", 0, 3000, "mm", 0.0),
        price=price,
        force_limit=size("force limit", "force", 1, 2000, "kN", inf),
        share_limit=size("share limit", "ratio", 1, 100, "%", 1.0),
        assumed=choice(row, "assumed", YES_OR_NO, False),
        source=row.text("source"),
    )
    return system, currency
