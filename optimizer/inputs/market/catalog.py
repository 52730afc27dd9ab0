"""Catalogs of products, the user's and the shipped ones, joined with their prices."""

from collections.abc import Sequence
from dataclasses import replace
from difflib import get_close_matches
from pathlib import Path

from optimizer.inputs import units
from optimizer.inputs.files.columns import YES_OR_NO, adopt_names, all_names, choice, is_caption
from optimizer.inputs.files.tables import Row, Table, normalise, read_table
from optimizer.inputs.market.prices import (
    NAME_COLUMNS,
    PRICE_COLUMNS,
    adopt_price_heading,
    apply_price_list,
    identity,
    read_price,
)
from optimizer.inputs.market.product_properties import read_material, read_roll_length, read_sizes
from optimizer.inputs.shipped import shipped_folder
from optimizer.model.errors import InputError
from optimizer.model.product import Basis, Fibre, Product, Technique, ValueType

DEFAULT_PRICE_LIST = "indicative"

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

_TECHNIQUES: dict[str, Technique] = {
    "laminate": "laminate",
    "plate": "laminate",
    "sheet": "sheet",
    "fabric": "sheet",
    "wrap": "sheet",
    "nsm": "nsm",
    "nsm strip": "nsm",
    "nsm bar": "nsm",
    "rebar": "rebar",
}
_FIBRES: dict[str, Fibre] = {
    "carbon": "carbon",
    "cfrp": "carbon",
    "glass": "glass",
    "e glass": "glass",
    "gfrp": "glass",
    "aramid": "aramid",
    "afrp": "aramid",
    "basalt": "basalt",
    "bfrp": "basalt",
}
_BASES: dict[str, Basis] = {
    "dry fibre": "dry fibre",
    "dry fiber": "dry fibre",
    "dry": "dry fibre",
    "cured composite": "cured composite",
    "cured": "cured composite",
    "unstated": "unstated",
}
_VALUE_TYPES: dict[str, ValueType] = {
    "guaranteed": "guaranteed",
    "minimum": "guaranteed",
    "characteristic": "characteristic",
    "mean": "mean",
    "average": "mean",
    "typical": "mean",
    "unstated": "unstated",
}
_CONFIRMED = {**YES_OR_NO, "opened": True, "recalled": False}


def shipped_catalog_names() -> list[str]:
    return _stems(shipped_folder() / "catalogs")


def shipped_price_list_names() -> list[str]:
    return _stems(shipped_folder() / "catalogs" / "prices")


def _stems(folder: Path) -> list[str]:
    # Excel and macOS leave files named ~$... and ._... beside the real ones.
    return sorted(path.stem for path in folder.glob("*.csv") if not path.name.startswith(("~", ".")))


def read_catalog(path: Path | str) -> list[Product]:
    """The products of one file in its order, with the prices of its own price column."""
    table = read_table(path, all_names(_COLUMNS))
    adopt_price_heading(table)
    header_faults = len(table.faults)
    _fault_lookalikes(table, adopt_names(table, _COLUMNS, (*_REQUIRED_WORDS, "modulus", "strength")))
    if len(table.faults) > header_faults:
        table.raise_faults()

    products = []
    lines: dict[tuple[str, str], int] = {}
    for row in table.rows:
        if is_caption(row) and row.is_blank("product"):
            continue
        name = row.text("product")
        first_line = lines.setdefault((row.text("manufacturer").casefold(), name.casefold()), row.line)
        if name and first_line != row.line:
            row.fault("product", f"'{name}' is already in row {first_line}; remove or rename one")
        if product := _read_product(row):
            products.append(product)
    table.raise_faults()
    if not products:
        raise InputError(f"{table.label}: has no products; add a row for each under the header")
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
                table.fault(name, f"seems to hold the {column}; name it '{column}', or add that column")


def _read_product(row: Row) -> Product | None:
    for column in _REQUIRED_WORDS:
        if row.is_blank(column):
            row.fault(column, f"is blank; every row needs its {column}")
    technique = choice(row, "kind", _TECHNIQUES, None)
    fibre = choice(row, "fibre", _FIBRES, None)
    basis: Basis = choice(row, "basis", _BASES, "unstated")
    value_type: ValueType = choice(row, "value type", _VALUE_TYPES, "guaranteed")
    confirmed = choice(row, "confirmed", _CONFIRMED, True)
    prestressable = choice(row, "prestressable", {**YES_OR_NO, "": False}, False)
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
        width=sizes.width,
        thickness=sizes.thickness,
        area=sizes.area,
        is_round=sizes.is_round,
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


def load_products(
    files: Sequence[Path], shipped: Sequence[str], prices: Sequence[Path | str] | None
) -> list[Product]:
    """The products of the user's files in order, then those of the shipped catalogs by catalog name.

    `shipped` holds catalog names or "all". `prices` holds the user's lists as paths and shipped lists as
    names; each overrides those before it and a file's own column. With None, shipped products get the
    indicative prices. The faults of all files are raised together.
    """
    faults: list[str] = []
    origins: dict[tuple[str, str], Path] = {}
    own = _read_catalogs(files, origins, faults)
    bundled = _read_catalogs(_shipped_catalogs(shipped, faults), origins, faults)
    if prices is None:
        products = own + (_priced(bundled, [DEFAULT_PRICE_LIST], faults) if bundled else [])
    else:
        products = _priced(own + bundled, prices, faults)
    if faults:
        raise InputError(*faults)
    return products


def _read_catalogs(
    paths: Sequence[Path], origins: dict[tuple[str, str], Path], faults: list[str]
) -> list[Product]:
    products = []
    for path in dict.fromkeys(paths):
        try:
            products += (found := read_catalog(path))
        except InputError as error:
            faults += error.faults
            continue
        if repeated := [product for product in found if identity(product) in origins]:
            more = f" (as are {len(repeated) - 1} more)" if len(repeated) > 1 else ""
            faults.append(
                f"{path}: '{repeated[0].name}' of {repeated[0].manufacturer} is also in "
                f"{origins[identity(repeated[0])]}{more}; use only one of the catalogs, or rename the product"
            )
        origins.update({identity(product): path for product in found})
    return products


def _shipped_catalogs(names: Sequence[str], faults: list[str]) -> list[Path]:
    known = shipped_catalog_names()
    wanted = {name.strip().casefold() for name in names}
    faults += [_unknown("catalog", name, ["all", *known]) for name in sorted(wanted - {"all", *known})]
    return [shipped_folder() / "catalogs" / f"{name}.csv" for name in known if wanted & {"all", name}]


def _all_shipped_products() -> list[Product]:
    return load_products([], ["all"], [])


def _priced(products: list[Product], lists: Sequence[Path | str], faults: list[str]) -> list[Product]:
    # A catalog that could not be read would make every one of its products look misspelt.
    other_products = None if faults else _all_shipped_products
    for source in lists:
        try:
            if isinstance(source, Path):
                products = apply_price_list(source, products, other_products)
            elif (name := source.strip().casefold()) in shipped_price_list_names():
                path = shipped_folder() / "catalogs" / "prices" / f"{name}.csv"
                products = apply_price_list(path, products, None)
            else:
                faults.append(_unknown("price list", source, shipped_price_list_names()))
        except InputError as error:
            faults += error.faults
    return products


def _unknown(what: str, name: str, known: list[str]) -> str:
    nearest = get_close_matches(name, known, n=1)
    question = f"did you mean '{nearest[0]}'? Use" if nearest else "use"
    return f"no shipped {what} is named '{name}'; {question} one of {', '.join(known)}"
