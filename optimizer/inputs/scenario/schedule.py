"""A table of parts from someone else's drawing, with the catalogs and rates to price it by."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from difflib import get_close_matches
from math import isnan
from pathlib import Path
from typing import get_args

from pydantic import ValidationError

from optimizer.codes import CODES
from optimizer.codes.protocol.detailing import tight_groove
from optimizer.inputs import scenario
from optimizer.inputs.faults import Faults, nearest
from optimizer.inputs.files.columns import YES_OR_NO, adopt_names, all_names, choice, is_caption, is_given
from optimizer.inputs.files.tables import Row, Table, normalise, read_table
from optimizer.inputs.market import quotes
from optimizer.inputs.market.aliases import named, plain
from optimizer.inputs.market.anchorages import read_anchorages
from optimizer.inputs.market.reader import read_prices_and_rates
from optimizer.inputs.schema.base import Keys, explain
from optimizer.inputs.schema.costs import CatalogKeys, CostKeys
from optimizer.model.anchors import AnchorSystem
from optimizer.model.costs import Rates
from optimizer.model.design import Face, Role, strips_over
from optimizer.model.errors import InputError
from optimizer.model.estimate import Entry, Schedule
from optimizer.model.product import Product
from optimizer.model.results import Quantities, Work

_COLUMNS = {
    "mark": ("position", "pos"),
    "manufacturer": ("maker",),
    "product": ("product name",),
    "role": (),
    "face": (),
    "count": ("pieces", "strips", "number", "quantity", "qty"),
    "layers": ("plies",),
    "length": ("piece length", "cut length", "girth"),
    "width": (),
    "start": (),
    "end": (),
    "spacing": (),
    "members": (),
    "anchors": (),
    "anchor system": (),
    "fire protection": (),
}
_MUST_NOT_BE_LOST = {"prestrain": "anchor system", "prestress": "anchor system", "anchorage": "anchors"}
"""Columns of a drawing that cost money, each with the column that says what they cost."""
_COUNTED = {
    "layers": ("layer", "layers", "ply", "plies"),
    "members": ("members", "beams", "girders"),
    "anchors": ("anchors", "spikes"),
    "count": ("count", "number", "pieces", "pcs", "strips", "quantity", "qty"),
}
"""The words that give away a column which multiplies the cost."""
_FACES: dict[str, Face] = {normalise(face): face for face in get_args(Face)}
_ROLES: dict[str, Role] = {role: role for role in get_args(Role)}


class _Market(Keys):
    catalog: CatalogKeys = CatalogKeys()
    costs: CostKeys = CostKeys()


def read_schedule(path: Path, source: scenario.Source | None, quote_files: Sequence[Path]) -> Schedule:
    """Of the scenario `source`, only [catalog], [costs] and the code's groove sizes are used."""
    market, systems = _market(source)
    products, rates = market.products, quotes.add_quotes(market.rates, market.products, quote_files)
    table = read_table(path, all_names(_COLUMNS))
    unused = _unused(table, adopt_names(table, _COLUMNS, required=("product",)))
    table.raise_faults()
    entries = [
        _entry(row, products, rates, systems)
        for row in table.rows
        if not (is_caption(row) and row.is_blank("product"))
    ]
    table.raise_faults()
    if not entries:
        raise InputError(f"{table.label}: has no parts; add a row for each under the header")
    parts, warnings = tuple(filter(None, entries)), list(market.warnings)
    if unused:
        warnings.append(f"These columns of {path.name} are not used, and add nothing: {', '.join(unused)}.")
    clamped = any(normalise(row.text("anchorage")) == normalise("u-wrap") for row in table.rows)
    if clamped and not any(entry.work.role == "anchorage" for entry in parts):
        warnings.append("U-wraps at the strips' ends are NOT priced: give them rows with the role anchorage.")
    return replace(market, name=path.stem, entries=parts, rates=rates, warnings=tuple(warnings))


def _unused(table: Table, unrelated: Sequence[str]) -> list[str]:
    """A column such as "No. of plies" is a fault, as the default of its namesake would take its place."""
    names = [name for name in unrelated if name not in _MUST_NOT_BE_LOST]
    for name in names:
        for column, words in _COUNTED.items():
            if column not in table.headings and set(re.findall("[a-z]+", name)) & set(words):
                table.fault(
                    name, f"is not a known column; did you mean '{column}'? If not, give it another name"
                )
                break
    return [table.headings[name].text for name in names]


def _market(source: scenario.Source | None) -> tuple[Schedule, tuple[AnchorSystem, ...]]:
    """A schedule with no entries yet."""
    content, file, folder = scenario.opened({} if source is None else source)
    faults = Faults(file)
    try:
        keys = _Market.model_validate(
            {name: content[name] for name in _Market.model_fields if name in content}
        )
    except ValidationError as error:
        raise InputError(
            *(f"{faults.file}: {key}: {message}" for key, message in explain(error, _Market))
        ) from error
    has_traffic = any(
        isinstance(load, Mapping) and load.get("kind") == "traffic" for load in content.get("loads", ())
    )
    products, rates = read_prices_and_rates(keys.catalog, keys.costs, folder, faults, has_traffic=has_traffic)
    faults.raise_any()
    code = CODES.get(str(content.get("code")).strip().lower())
    rates = replace(rates, groove=code.detailing.groove if code else tight_groove)
    systems = read_anchorages(folder / keys.catalog.anchorages if keys.catalog.anchorages else None, rates)
    return Schedule("", (), products, rates, tuple(faults.warnings)), systems


def _entry(
    row: Row, products: Sequence[Product], rates: Rates, systems: Sequence[AnchorSystem]
) -> Entry | None:
    if not (product := _product(row, products, rates)):
        return None
    role = choice(row, "role", _ROLES, None)
    wrap: Face = "u-wrap" if product.technique == "sheet" else "sides"
    face = choice(row, "face", _FACES, "soffit" if role in (None, "flexure") else wrap)
    role = role or ("flexure" if face in ("soffit", "top") else "shear")
    for column, priced_by in _MUST_NOT_BE_LOST.items():
        if row.text(column).strip("0.,% ").casefold() not in (
            "",
            "-",
            "bond",
            "none",
            "u-wrap",
        ) and not is_given(row, priced_by):
            row.fault(column, f"cannot be priced as it is; fill in a column '{priced_by}'")

    start, end = (
        row.quantity(column, "length") if is_given(row, column) else None for column in ("start", "end")
    )
    stretch = end - start if start is not None and end is not None else None
    if stretch is not None and not 0 < stretch <= 250_000:
        row.fault("end", "must lie beyond start, by up to 250 m; check its unit")
        return None
    length = _size(row, "length", 50, 250_000) or (stretch if role == "flexure" else None)
    width, count, spacing = (
        _size(row, "width", 1, 5000) or product.width,
        _count(row, "count"),
        _size(row, "spacing", 10, 5000),
    )
    if role != "flexure" and not count and stretch and spacing:
        count = int(strips_over(stretch, spacing)) * (2 if face == "sides" else 1)
    if not length:
        row.fault(
            "length",
            "give the length of one piece as it is cut" + (", or start and end" * (role == "flexure")),
        )
    elif role != "flexure" and not count:
        row.fault("count", "give the number of pieces in one layer, or start, end and spacing")
    elif product.technique != "sheet" and abs(width - product.width) > 0.01 * product.width:
        row.fault(
            "width", f"only sheets are cut, and {product.name} is {product.width:g} mm wide; leave it blank"
        )
    elif not width or (product.width and product.technique == "sheet" and width > product.width):
        row.fault("width", f"give the width of one piece, within that of the roll of {product.name}")
    else:
        net = replace(Quantities(*[0.0] * 10), anchors=_count(row, "anchors", 0) or 0)
        protected, system = choice(row, "fire protection", YES_OR_NO, False), _system(row, systems)
        work = Work(product, role, face, net, _count(row, "members") or 1, protected, system=system)
        return Entry(
            row.text("mark") or f"Row {row.line}", count or 1, _count(row, "layers") or 1, length, width, work
        )
    return None


def _product(row: Row, products: Sequence[Product], rates: Rates) -> Product | None:
    name = row.text("product")
    alias = rates.aliases.get(("", plain(name)))
    found = named(products, alias or name, "" if alias else row.text("manufacturer"))
    if len(found) == 1:
        return found[0]
    close = get_close_matches(name, [product.name for product in products], n=1)
    remedy = (
        f"did you mean '{close[0]}'?"
        if close
        else "`frpopt catalog` lists the names, and --scenario can name other catalogs"
    )
    row.fault(
        "product",
        "several makers have it; add the manufacturer"
        if found
        else f"the catalogs have no '{name}'; {remedy}",
    )
    return None


def _system(row: Row, systems: Sequence[AnchorSystem]) -> AnchorSystem | None:
    if not is_given(row, "anchor system"):
        return None
    known, name = {plain(system.name): system for system in systems}, plain(row.text("anchor system"))
    if name not in known:
        row.fault("anchor system", f"'{name}' is not known; {nearest(name, known)}")
    elif isnan(known[name].price):
        row.fault("anchor system", f"'{name}' is priced in another currency; add its rate to costs.exchange")
    return known.get(name)


def _size(row: Row, column: str, low: float, high: float) -> float | None:
    value = row.quantity(column, "length") if is_given(row, column) else None
    if value is not None and not low <= value <= high:
        row.fault(column, f"{value:g} mm is not between {low:g} and {high:g} mm; check its unit")
    return value


def _count(row: Row, column: str, least: int = 1) -> int | None:
    if not is_given(row, column) or (amount := row.amount(column)) is None:
        return None
    if amount[0] or amount[2] or row.table.unit(column) or amount[1] % 1 or not least <= amount[1] <= 100_000:
        row.fault(column, f"must be a whole number with no unit, from {least} to 100000")
    return int(amount[1])
