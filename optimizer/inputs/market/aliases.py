"""What other people call the products of the catalogs."""

import re
from collections.abc import Mapping, Sequence
from difflib import get_close_matches
from pathlib import Path

from optimizer.inputs.faults import did_you_mean
from optimizer.inputs.files.columns import read_columns
from optimizer.messages import say
from optimizer.model.market.product import Product

Aliases = Mapping[tuple[str, str], str]
IGNORE = "ignore"
_OTHER_MEANINGS = ("adhesive", "saturant", "primer", "freight", "charges", "discount", "total", IGNORE)
_COLUMNS = {"supplier": (), "alias": ("quoted as", "name"), "product": ("means",), "manufacturer": ()}


def plain(name: str) -> str:
    return " ".join(name.casefold().replace("®", "").replace("™", "").split())


def named(products: Sequence[Product], name: str, maker: str = "") -> list[Product]:
    """The products of exactly this name, which may follow the maker's. `maker` decides between several."""
    found = [p for p in products if plain(name) in (plain(p.name), plain(f"{p.manufacturer} {p.name}"))]
    return [product for product in found if plain(maker) in ("", plain(product.manufacturer))]


def suggested(products: Sequence[Product], name: str) -> str:
    """The nearest name, or "". One that has all the same figures comes first, as they tell the size."""

    def figures(text: str) -> set[str]:
        return set(re.findall(r"\d+(?:\.\d+)?", text.replace(",", ".")))

    names = {plain(product.name): product.name for product in products}
    close = get_close_matches(plain(name), names, n=len(names), cutoff=0.5)
    return names[max(close, key=lambda known: figures(name) <= figures(known))] if close else ""


def read_aliases(path: Path, products: Sequence[Product]) -> Aliases:
    table = read_columns(path, _COLUMNS, required=("alias", "product"))
    aliases, lines = {}, dict[tuple[str, str], int]()
    for row in table.rows:
        key, meaning = (plain(row.text("supplier")), plain(row.text("alias"))), plain(row.text("product"))
        found = named(products, meaning, row.text("manufacturer"))
        if not key[1]:
            row.fault("alias", say("alias-blank"))
        elif lines.setdefault(key, row.line) != row.line:
            row.fault("alias", say("cell-repeated", name=row.text("alias"), row=lines[key]))
        elif len(found) > 1:
            row.fault("product", say("alias-several-makers", makers=[p.manufacturer for p in found]))
        elif not found and meaning not in _OTHER_MEANINGS:
            name = row.text("product")
            guess = did_you_mean(name, (product.name for product in products))
            remedy = guess or say("alias-known-meanings", words=_OTHER_MEANINGS)
            row.fault("product", say("product-unknown", name=name, remedy=remedy))
        aliases[key] = f"{found[0].manufacturer} {found[0].name}" if found else meaning
    table.raise_faults()
    return aliases
