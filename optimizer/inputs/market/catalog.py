"""Catalogs of products, the user's and the shipped ones, joined with their prices."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from optimizer.inputs import units
from optimizer.inputs.cache import read_once
from optimizer.inputs.faults import Faults, did_you_mean, fault, refusal
from optimizer.inputs.files.headings import adopt_names, all_names
from optimizer.inputs.files.tables import YES_OR_NO, Row, Table, normalise, read_tables, spellings
from optimizer.inputs.market.price_lists import apply_price_list
from optimizer.inputs.market.prices import (
    NAME_COLUMNS,
    PRICE_COLUMNS,
    adopt_price_heading,
    identity,
    read_price,
)
from optimizer.inputs.market.product_properties import read_material, read_roll_length, read_sizes
from optimizer.inputs.shipped import shipped_files
from optimizer.messages import Message, say
from optimizer.model.market.product import Basis, Fibre, Product, Technique, ValueType

DEFAULT_PRICE_LIST = "indicative"
_CATALOGS, _PRICE_LISTS = "catalogs/*.csv", "catalogs/prices/*.csv"

_COLUMNS = {
    **NAME_COLUMNS,
    "kind": ("technique", "type"),
    "fibre": ("fiber", "fibre type", "fiber type"),
    "basis": (),
    "value type": (),
    "width": ("roll width",),
    "thickness": (),
    "diameter": (),
    "area": (),
    "modulus": ("elastic modulus", "e modulus", "tensile modulus", "modulus of elasticity"),
    "strength": ("tensile strength",),
    "rupture strain": ("ultimate strain", "strain at break", "elongation at break", "elongation", "strain"),
    "roll length": ("coil length",),
    "prestressable": (),
    "confirmed": ("evidence",),
    "source": (),
    "note": ("notes", "comment", "comments", "remarks"),
    **PRICE_COLUMNS,
    "price date": (),
    "price source": (),
}
_REQUIRED_WORDS = ("manufacturer", "product", "kind", "fibre")

_TECHNIQUES: dict[str, Technique] = spellings(
    {
        "laminate": "laminate|plate",
        "sheet": "sheet|fabric|wrap",
        "nsm": "nsm|nsm strip|nsm bar",
        "rebar": "rebar",
    }
)
_FIBRES: dict[str, Fibre] = spellings(
    {"carbon": "carbon|cfrp", "glass": "glass|e glass|gfrp", "aramid": "aramid|afrp", "basalt": "basalt|bfrp"}
)
_BASES: dict[str, Basis] = spellings(
    {
        "dry fibre": "dry fibre|dry fiber|dry",
        "cured composite": "cured composite|cured",
        "unstated": "unstated",
    }
)
_VALUE_TYPES: dict[str, ValueType] = spellings(
    {
        "guaranteed": "guaranteed|minimum",
        "characteristic": "characteristic",
        "mean": "mean|average|typical",
        "unstated": "unstated",
    }
)
_CONFIRMED = {**YES_OR_NO, "opened": True, "recalled": False}


def shipped_catalog_names() -> list[str]:
    return list(shipped_files(_CATALOGS))


def shipped_price_list_names() -> list[str]:
    return list(shipped_files(_PRICE_LISTS))


def read_catalog(path: Path | str) -> list[Product]:
    """The products of one file in its order, with the prices of its price column."""
    strengths = all_names({column: _COLUMNS[column] for column in ("modulus", "strength")})
    faults, products = Faults(), list[Product]()
    for table in read_tables(path, all_names(_COLUMNS), strengths):
        with faults.at():
            found, earlier = _read_sheet(table), set(map(identity, products))
            twice = [product.name for product in found if identity(product) in earlier]
            faults.found += [
                fault(table.label, say("catalog-product-on-two-sheets", name=name)) for name in twice[:1]
            ]
            products += found
    faults.raise_any()
    if not products:
        raise refusal(path, say("catalog-no-products"))
    return products


def _read_sheet(table: Table) -> list[Product]:
    adopt_price_heading(table)
    header_faults = len(table.faults)
    _fault_lookalikes(table, adopt_names(table, _COLUMNS, (*_REQUIRED_WORDS, "modulus", "strength")))
    if len(table.faults) > header_faults:
        table.raise_faults()

    products = []
    lines: dict[tuple[str, str], int] = {}
    for row in table.rows:
        if row.is_caption and row.is_blank("product"):
            continue
        name = row.text("product")
        first_line = lines.setdefault((row.text("manufacturer").casefold(), name.casefold()), row.line)
        if name and first_line != row.line:
            row.fault("product", say("catalog-product-twice", name=name, row=first_line))
        if product := _read_product(row):
            products.append(product)
    table.raise_faults()
    return products


def _fault_lookalikes(table: Table, unrelated: list[str]) -> None:
    """Refuse a column whose content shows that it is a known one, where ignoring it would change a result."""
    for name in unrelated:
        words = {normalise(row.text(name)) for row in table.rows if not row.is_unreadable(name)}
        is_meant = {
            "value type": any(_VALUE_TYPES.get(word) == "mean" for word in words),
            "rupture strain": "strain" in name or "elongation" in name,
            "price": bool(units.currencies_of(units.split_rate(table.unit(name))[0])),
        }
        for column, seems_so in is_meant.items():
            if seems_so and column not in table.headings:
                table.fault(name, say("catalog-column-misnamed", column=column))


def _read_product(row: Row) -> Product | None:
    for column in _REQUIRED_WORDS:
        if row.is_blank(column):
            row.fault(column, say("catalog-cell-blank", column=column))
    technique = row.choice("kind", _TECHNIQUES, None)
    fibre = row.choice("fibre", _FIBRES, None)
    basis: Basis = row.choice("basis", _BASES, "unstated")
    value_type: ValueType = row.choice("value type", _VALUE_TYPES, "guaranteed")
    confirmed = row.choice("confirmed", _CONFIRMED, True)
    prestressable = row.choice("prestressable", {**YES_OR_NO, "": False}, False)
    sizes = read_sizes(row, technique, basis) if technique else None
    material = read_material(row, fibre) if fibre else None
    roll_length = read_roll_length(row)
    if not (technique and fibre and sizes and material):
        return None
    product = Product(
        manufacturer=row.text("manufacturer"),
        name=row.text("product"),
        technique=technique,
        fibre=fibre,
        **sizes._asdict(),
        modulus=material.modulus,
        strength=material.strength,
        rupture_strain=material.rupture_strain,
        basis=basis,
        value_type=value_type,
        confirmed=confirmed,
        prestressable=prestressable,
        roll_length=roll_length,
        source=row.text("source"),
        note=f"{row.text('note')} {material.note}".strip(),
    )
    return replace(product, price=read_price(row, product))


@read_once
def load_products(
    files: Sequence[Path], shipped: Sequence[str], prices: Sequence[Path | str] | None
) -> list[Product]:
    """The products of the user's files in order, then those of the shipped catalogs by catalog name.

    `shipped` holds catalog names or "all". `prices` holds the user's lists as paths and shipped lists as
    names; each overrides those before it and a catalog's price column. With None, shipped products get the
    indicative prices. The faults of all files are raised together.
    """
    faults = Faults()
    origins: dict[tuple[str, str], Path] = {}
    from_files = _read_catalogs(files, origins, faults)
    bundled = _read_catalogs(_shipped_catalogs(shipped, faults), origins, faults)
    if prices is None:
        products = from_files + (_priced(bundled, [DEFAULT_PRICE_LIST], faults) if bundled else [])
    else:
        products = _priced(from_files + bundled, prices, faults)
    faults.raise_any()
    return products


def _read_catalogs(
    paths: Sequence[Path], origins: dict[tuple[str, str], Path], faults: Faults
) -> list[Product]:
    products = []
    for path in dict.fromkeys(paths):
        with faults.at():
            products += (found := read_catalog(path))
            if repeated := [product for product in found if identity(product) in origins]:
                first, more = repeated[0], len(repeated) - 1 or None
                names = {
                    "product": first.name,
                    "maker": first.manufacturer,
                    "other": origins[identity(first)],
                }
                faults.found.append(fault(path, say("catalog-product-in-two", more=more, **names)))
            origins.update({identity(product): path for product in found})
    return products


def _shipped_catalogs(names: Sequence[str], faults: Faults) -> list[Path]:
    known = shipped_files(_CATALOGS)
    wanted = {name.strip().casefold() for name in names}
    faults.found += [_unknown("catalog", name, ["all", *known]) for name in sorted(wanted - {"all", *known})]
    return [path for name, path in known.items() if wanted & {"all", name}]


def _priced(products: list[Product], lists: Sequence[Path | str], faults: Faults) -> list[Product]:
    # A catalog that could not be read would make every one of its products look misspelt.
    other_products = None if faults.found else lambda: load_products([], ["all"], [])
    for source in lists:
        with faults.at():
            if isinstance(source, Path):
                products = apply_price_list(source, products, other_products)
            elif (name := source.strip().casefold()) in shipped_price_list_names():
                products = apply_price_list(shipped_files(_PRICE_LISTS)[name], products, None)
            else:
                faults.found.append(_unknown("price list", source, shipped_price_list_names()))
    return products


def _unknown(what: str, name: str, known: list[str]) -> Message:
    guess = did_you_mean(name, known)
    return say("catalog-name-unknown", what=what, name=name, guess=guess, no_guess=not guess, known=known)
