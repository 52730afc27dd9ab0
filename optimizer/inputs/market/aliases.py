"""What other people call the products of the catalogs."""

import csv
import io
import re
from collections.abc import Mapping, Sequence
from pathlib import Path

from optimizer import files
from optimizer.inputs.faults import did_you_mean
from optimizer.inputs.files.headings import read_columns
from optimizer.inputs.files.tables import YES_OR_NO, Row
from optimizer.inputs.market.matches import Proposal
from optimizer.messages import Message, say
from optimizer.model.errors import InputError
from optimizer.model.market.product import Product

Aliases = Mapping[tuple[str, str], str]
IGNORE = "ignore"
_OTHER_MEANINGS = ("adhesive", "saturant", "primer", "freight", "charges", "discount", "total", IGNORE)
_COLUMNS = {
    "supplier": (),
    "alias": ("quoted as", "name"),
    "product": ("means",),
    "manufacturer": (),
    "confirmed": (),
}
_REQUIRED = ("alias", "product")


def plain(name: str) -> str:
    return " ".join(name.casefold().replace("®", "").replace("™", "").split())


def named(products: Sequence[Product], name: str, maker: str = "") -> list[Product]:
    """The products of exactly this name, which may follow the maker's. `maker` decides between several."""
    found = [p for p in products if plain(name) in (plain(p.name), plain(f"{p.manufacturer} {p.name}"))]
    return [product for product in found if plain(maker) in ("", plain(product.manufacturer))]


def read_aliases(path: Path, products: Sequence[Product], *, strict: bool = True) -> Aliases:
    """Where the table has the column "confirmed", a blank there leaves the row out, and "no" ignores the name.

    Unless it is read `strict`ly, it may name products that the job's catalogs do not have.
    """
    table = read_columns(path, _COLUMNS, _REQUIRED)
    aliases, lines = {}, dict[tuple[str, str], int]()
    for row in table.rows:
        if (is_confirmed := _is_confirmed(row)) is None:
            continue
        key, meaning = _key(row), plain(row.text("product")) if is_confirmed else IGNORE
        found = named(products, meaning, row.text("manufacturer"))
        if not key[1]:
            row.fault("alias", say("alias-blank"))
        elif lines.setdefault(key, row.line) != row.line:
            row.fault("alias", say("cell-repeated", name=row.text("alias"), row=lines[key]))
        elif not found and meaning not in _OTHER_MEANINGS and not strict:
            continue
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


def write_proposals(path: Path, proposals: Sequence[Proposal]) -> Message:
    """Adds them to the file, whose rows all stay as the user left them. Gives what to tell the user."""
    try:
        table = read_columns(path, _COLUMNS, _REQUIRED) if path.exists() else None
        own = [column for column in (table.columns if table else ()) if column not in _COLUMNS]
        columns, rows = [*_COLUMNS, *own], table.rows if table else []
        known = {_key(row) for row in rows}
        lines = [[row.text(column) for column in columns] for row in rows]
        if table and "confirmed" not in table.headings:
            lines = [[*line[:4], "yes", *line[5:]] for line in lines]
        new = {(plain(p.supplier), plain(p.alias)): p for p in proposals}
        if added := [[*map(_as_text, p), ""] for key, p in new.items() if key not in known]:
            content = io.StringIO()
            csv.writer(content).writerows([columns, *lines, *added])
            files.write({path.name: content.getvalue().encode("utf-8-sig")}, path.parent)
    except InputError as error:
        return say("aliases-not-written", count=len(proposals), error=error)
    return say("aliases-to-confirm", count=len(new), file=str(path))


def _as_text(name: str) -> str:
    """A spreadsheet would take a name that begins with a sign for a formula."""
    return f"'{name}" if name.startswith(("=", "+", "-", "@")) else name


def _key(row: Row) -> tuple[str, str]:
    supplier, alias = (re.sub(r"^'(?=[=+@-])", "", row.text(column)) for column in ("supplier", "alias"))
    return plain(supplier), plain(alias)


def _is_confirmed(row: Row) -> bool | None:
    return row.choice("confirmed", YES_OR_NO, None) if "confirmed" in row.table.headings else True
