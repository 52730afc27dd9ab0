"""A table of parts from someone else's drawing, with the catalogs and rates to price it by."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from math import isnan
from pathlib import Path
from typing import Any, get_args

from optimizer.codes import CODES
from optimizer.codes.protocol.detailing import tight_groove
from optimizer.inputs import scenario
from optimizer.inputs.faults import Faults, did_you_mean, nearest, refusal, worded_in
from optimizer.inputs.files.headings import adopt_names, all_names
from optimizer.inputs.files.tables import YES_OR_NO, Row, Table, normalise, read_table
from optimizer.inputs.market import quotes
from optimizer.inputs.market.aliases import named, plain
from optimizer.inputs.market.reader import read_anchor_systems, read_market
from optimizer.inputs.ranges import Range
from optimizer.inputs.schema.base import Keys, validated
from optimizer.inputs.schema.costs import CatalogKeys, CostKeys
from optimizer.messages import say
from optimizer.model.design import Face, Role, strips_over
from optimizer.model.market.anchors import AnchorSystem
from optimizer.model.market.costs import Rates
from optimizer.model.market.product import Product
from optimizer.model.results.estimate import Entry, Schedule
from optimizer.model.results.findings import Quantities, Work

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
_LENGTH = Range("length", 50, 250_000, "mm")
_FACES: dict[str, Face] = {normalise(face): face for face in get_args(Face)}
_ROLES: dict[str, Role] = {role: role for role in get_args(Role)}

Systems = Sequence[AnchorSystem]


class _Market(Keys):
    catalog: CatalogKeys = CatalogKeys()
    costs: CostKeys = CostKeys()


def read_schedule(path: Path, source: scenario.Source | None, quote_files: Sequence[Path]) -> Schedule:
    """Of the scenario `source`, only [catalog], [costs] and the code's groove sizes are used."""
    content, file, folder = scenario.opened({} if source is None else source)
    with worded_in(content.get("units")):
        products, rates, systems = _market(content, folder, faults := Faults(file))
        rates = quotes.add_quotes(rates, products, quote_files)
        entries = _entries(path, products, rates, systems, faults)
    return Schedule(path.stem, entries, products, rates, tuple(map(str, faults.warnings)))


def _entries(
    path: Path, products: Sequence[Product], rates: Rates, systems: Systems, faults: Faults
) -> tuple[Entry, ...]:
    table = read_table(path, all_names(_COLUMNS))
    unused = _unused(table, adopt_names(table, _COLUMNS, required=("product",)))
    table.raise_faults()
    rows = [row for row in table.rows if not (row.is_caption and row.is_blank("product"))]
    entries = tuple(entry for row in rows if (entry := _entry(row, products, rates, systems)))
    table.raise_faults()
    if not entries:
        raise refusal(table.label, say("schedule-input-no-parts"))
    if unused:
        faults.warn(say("schedule-input-columns-unused", file=path.name, unused=unused))
    clamped = any(normalise(row.text("anchorage")) == normalise("u-wrap") for row in table.rows)
    if clamped and not any(entry.work.role == "anchorage" for entry in entries):
        faults.warn(say("schedule-input-wraps-unpriced"))
    return entries


def _unused(table: Table, unrelated: Sequence[str]) -> list[str]:
    """A column such as "No. of plies" is a fault, as the default of its namesake would take its place."""
    names = [name for name in unrelated if name not in _MUST_NOT_BE_LOST]
    for name in names:
        for column, words in _COUNTED.items():
            if column not in table.headings and set(re.findall("[a-z]+", name)) & set(words):
                table.fault(name, say("column-misspelt", column=column))
                break
    return [table.headings[name].text for name in names]


def _market(
    content: Mapping[str, Any], folder: Path, faults: Faults
) -> tuple[tuple[Product, ...], Rates, Systems]:
    given = {name: content[name] for name in _Market.model_fields if name in content}
    keys = validated(_Market, given, faults)
    has_traffic = "deck" in content or any(
        isinstance(load, Mapping) and load.get("kind") == "traffic" for load in content.get("loads", ())
    )
    products, rates = read_market(keys.catalog, keys.costs, folder, faults, has_traffic=has_traffic)
    faults.raise_any()
    code = CODES.get(str(content.get("code")).strip().lower())
    rates = replace(rates, groove=code.detailing.groove if code else tight_groove)
    return products, rates, read_anchor_systems(keys.catalog, folder, rates)


def _entry(row: Row, products: Sequence[Product], rates: Rates, systems: Systems) -> Entry | None:
    if not (product := _product(row, products, rates)):
        return None
    role = row.choice("role", _ROLES, None)
    wrap: Face = "u-wrap" if product.technique == "sheet" else "sides"
    face = row.choice("face", _FACES, "soffit" if role in (None, "flexure") else wrap)
    role = role or ("flexure" if face in ("soffit", "top") else "shear")
    for column, priced_by in _MUST_NOT_BE_LOST.items():
        is_free = row.text(column).strip("0.,% ").casefold() in ("", "-", "bond", "none", "u-wrap")
        if not is_free and not row.is_given(priced_by):
            row.fault(column, say("schedule-input-cell-unpriced", priced_by=priced_by))

    start, end = row.optional("start", "length"), row.optional("end", "length")
    stretch = end - start if start is not None and end is not None else None
    if stretch is not None and not 0 < stretch <= _LENGTH.high:
        row.fault("end", say("schedule-input-extent", most=_LENGTH.high))
        return None
    length = row.within("length", _LENGTH) or (stretch if role == "flexure" else None)
    width = row.within("width", Range("length", 1, 5000, "mm")) or product.width
    count, spacing = _count(row, "count"), row.within("spacing", Range("length", 10, 5000, "mm"))
    if role != "flexure" and not count and stretch and spacing:
        count = int(strips_over(stretch, spacing)) * (2 if face == "sides" else 1)
    if not length:
        row.fault("length", say("schedule-input-length-missing", flexural=role == "flexure"))
    elif role != "flexure" and not count:
        row.fault("count", say("schedule-input-count-missing"))
    elif product.technique != "sheet" and abs(width - product.width) > 0.01 * product.width:
        row.fault("width", say("schedule-input-width-not-cut", product=product.name, width=product.width))
    elif not width or (product.width and product.technique == "sheet" and width > product.width):
        row.fault("width", say("schedule-input-width-missing", product=product.name))
    else:
        net = replace(Quantities(*[0.0] * 10), anchors=_count(row, "anchors", 0) or 0)
        protected, system = row.choice("fire protection", YES_OR_NO, False), _system(row, systems)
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
    if found:
        row.fault("product", say("schedule-input-several-makers"))
    else:
        remedy = did_you_mean(name, (p.name for p in products)) or say("schedule-input-see-catalog")
        row.fault("product", say("product-unknown", name=name, remedy=remedy))
    return None


def _system(row: Row, systems: Systems) -> AnchorSystem | None:
    if not row.is_given("anchor system"):
        return None
    known, name = {plain(system.name): system for system in systems}, plain(row.text("anchor system"))
    if name not in known:
        row.fault("anchor system", say("schedule-unknown-anchor", name=name, remedy=nearest(name, known)))
    elif isnan(known[name].price):
        row.fault("anchor system", say("schedule-input-system-currency", name=name))
    return known.get(name)


def _count(row: Row, column: str, least: int = 1) -> int | None:
    if not row.is_given(column) or (amount := row.amount(column)) is None:
        return None
    if amount[0] or amount[2] or row.table.unit(column) or amount[1] % 1 or not least <= amount[1] <= 100_000:
        row.fault(column, say("schedule-input-not-whole", least=least))
    return int(amount[1])
