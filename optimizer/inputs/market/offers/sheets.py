"""The table of prices in a quote or bid, wherever it stands, and the words around it."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice, zip_longest
from pathlib import Path
from typing import NamedTuple

from optimizer.inputs.faults import listed, refusal
from optimizer.inputs.files.cells import Cell, Grid
from optimizer.inputs.files.headings import adopt_names
from optimizer.inputs.files.tables import (
    MAX_TITLE_ROWS,
    Heading,
    Row,
    Table,
    build_table,
    decimal_mark,
    normalise,
    read_grids,
)
from optimizer.inputs.market.offers import cells, words
from optimizer.inputs.market.offers.headers import NAMES, PRICES, Header, header_of, holding, score
from optimizer.messages import Text, say

_FIGURES = ("price", "amount", "quantity", "discount", "pack", "width", "thickness")
_FILLED_IN = ("unit", "pack", "from quantity", "text below")
"""Every table gets these columns, as a description may say what belongs in them."""
_PRICE_BASIS = "priced per"
_OUR_SHEETS = ("Specification", "Members")
"""The further sheets of the blank forms that the program writes."""


class Remark(NamedTuple):
    """On something in the file that is not used."""

    line: int
    text: str
    remark: Text


@dataclass
class Offer:
    """`letterhead` has the texts of each line above the first table. `elsewhere` has those of the other sheets."""

    path: Path
    tables: list[Table] = field(default_factory=list)
    letterhead: dict[int, list[str]] = field(default_factory=dict)
    elsewhere: list[tuple[int, str]] = field(default_factory=list)
    left_out: list[Remark] = field(default_factory=list)

    @property
    def rows(self) -> list[Row]:
        return [row for table in self.tables for row in table.rows]

    @property
    def margins(self) -> list[tuple[int, str]]:
        """Each line outside the tables, with its number."""
        return [*((line, " ".join(texts)) for line, texts in self.letterhead.items()), *self.elsewhere]

    def raise_faults(self) -> None:
        for table in self.tables:
            table.raise_faults()


class _Place(NamedTuple):
    """A header that begins in line `first` and ends in `last`."""

    score: int
    first: int
    last: int
    headers: list[Header]
    grid: Grid


def read_offer(path: Path) -> Offer:
    """Columns go by the names of a price list, and "number" is that of an item. Hidden cells do not count."""
    places = [_find_header(grid) for grid in read_grids(path) if grid.rows or grid.fault]
    if not places:
        raise refusal(path, say("file-empty"))
    best, offer = max(places, key=lambda place: (place.score, len(place.headers))), Offer(path)
    for place in [best] if best.grid.separator else places:
        grid = place.grid
        label = f"{path}, sheet '{grid.sheet}'" if grid.sheet and len(places) > 1 else str(path)
        if grid.fault:
            raise refusal(label, grid.fault)
        meanings = {header.meaning for header in place.headers}
        if place is best or (meanings & {*NAMES} and meanings & {*PRICES}):
            above = {line: texts for line, texts in _texts(grid) if line < place.first}
            if offer.tables:
                offer.elsewhere += [(line, " ".join(texts)) for line, texts in above.items()]
            else:
                offer.letterhead = above
            offer.tables.append(_table(label, place, offer.left_out))
        elif grid.sheet not in _OUR_SHEETS:
            offer.elsewhere += [(line, " ".join(texts)) for line, texts in _texts(grid)]
            offer.left_out.append(Remark(min(grid.rows), grid.sheet, say("offer-sheet-not-read")))
    offer.raise_faults()
    return offer


def _texts(grid: Grid) -> Iterator[tuple[int, list[str]]]:
    for line, row in grid.rows.items():
        if texts := [cell.text for cell in row if cell.text and not (cell.is_hidden or cell.is_struck)]:
            yield line, texts


def _find_header(grid: Grid) -> _Place:
    """A header may take two lines, as "Unit" above "price" does."""
    best = _Place(0, 0, 0, [], grid)
    for line, row in islice(grid.rows.items(), MAX_TITLE_ROWS + 1):
        own = [header_of("" if cell.is_hidden else cell.text) for cell in row]
        options = [_Place(score(own), line, line, own, grid)]
        below = grid.rows.get(line + 1, [])
        if (
            below
            and sum(bool(h.text) for h in own) > 1
            and not any(re.search(r"(?<![a-z])\d", c.text) for c in below)
        ):
            pairs = zip_longest(grid.spread(line, range(len(row))), below, fillvalue=Cell())
            both = [_joined(upper, lower) for upper, lower in pairs]
            if all(header.meaning or not cell.text for header, cell in zip(both, below, strict=False)):
                options.insert(0, _Place(score(both), line, line + 1, both, grid))
        best = max(best, *options, key=lambda place: place.score)
        if best.score > 12 and line > best.last:
            break
    return best


def _joined(upper: Cell, lower: Cell) -> Header:
    if upper.is_hidden or upper.text == lower.text or not (upper.text and lower.text):
        return header_of("" if upper.is_hidden else upper.text or lower.text)
    ways = f"{upper.text} {lower.text}", f"{upper.text} [{lower.text.strip('[]()')}]"
    is_unit = words.english_unit(lower.text.strip("[]()")) in words.meanings("unit") or lower.text[0] in "[("
    found = [header_of(way) for way in (*ways[: 1 + is_unit], upper.text.rstrip("-") + lower.text)]
    return next((header for header in found if header.meaning), Header(ways[0]))


def _table(label: str, place: _Place, left_out: list[Remark]) -> Table:
    grid, headers = place.grid, list(place.headers)
    if not place.score:
        raise refusal(label, say("offer-no-header"))
    repeated = {tuple(cell.text for cell in grid.rows[line]) for line in (place.first, place.last)}
    body = {
        n: row
        for n, row in grid.rows.items()
        if n > place.last and tuple(c.text for c in row) not in repeated
    }
    if not grid.separator:
        headers += [Header("")] * (max(map(len, body.values()), default=0) - len(headers))
    # Numbered names keep `build_table` from judging the headers. It still finds rows that are too long.
    named = [Cell(f"column {k}" if h.text or not grid.separator else "") for k, h in enumerate(headers)]
    table = build_table(label, replace(grid, rows={place.last: named, **body}, merged={}), place.last, ())
    below = {heading.position: heading.unit for heading in table.headings.values()}
    headers = [h._replace(unit=h.unit or below.get(k, "")) for k, h in enumerate(headers)]
    table.rows = list(_shown(table.rows, headers, left_out))
    _name_columns(table, headers, place.last, left_out)
    table.rows = _with_labels(table.rows)
    figures = (cells.cell_at(row, column) for row in table.rows for column in _FIGURES)
    table.decimal = decimal_mark(figures, grid.separator)
    if _PRICE_BASIS in table.headings and "price" in table.headings:
        table.rows = [_priced_singly(row) for row in table.rows]
    return table


def _priced_singly(row: Row) -> Row:
    """Where a column says for how many units a price is, as "100" does."""
    cell, count = cells.cell_at(row, "price"), cells.number(row, _PRICE_BASIS)
    if not count or count == 1 or not re.search(r"\d", cell.text) or not (amount := row.amount("price")):
        return row
    before, value, after = amount
    single = Cell(f"{value / count:.10g}", value / count, shown_with=before + after or cell.shown_with)
    place = row.table.headings["price"].position
    return replace(row, cells=[single if k == place else other for k, other in enumerate(row.cells)])


def _shown(rows: Sequence[Row], headers: Sequence[Header], left_out: list[Remark]) -> Iterator[Row]:
    """The rows without their hidden and struck cells. One whose name or only price is struck out is left out."""
    names = holding(headers, *NAMES)
    money = [k for k, header in enumerate(headers) if header.meaning in (*PRICES, "amount")]
    for row in rows:
        filled = {k: cell for k, cell in enumerate(row.cells) if cell.text}
        struck, prices = {k for k, cell in filled.items() if cell.is_struck}, holding(headers, *PRICES)
        text = next((filled[k].text for k in (*names, *filled) if k in filled), "")
        if all(cell.is_hidden for cell in filled.values()):
            left_out.append(Remark(row.line, text, say("offer-row-hidden")))
        elif struck & {*names, *prices} or (struck and struck >= filled.keys() & {*money}):
            left_out.append(Remark(row.line, text, say("offer-row-struck")))
        else:
            yield replace(row, cells=[Cell() if c.is_hidden or c.is_struck else c for c in row.cells])


def _name_columns(table: Table, headers: list[Header], line: int, left_out: list[Remark]) -> None:
    def filled(place: int) -> list[Cell]:
        return [row.cells[place] for row in table.rows if place < len(row.cells) and row.cells[place].text]

    def is_numeric(place: int) -> bool:
        figures = [
            cell.number is not None or bool(re.fullmatch(r"[-+\d.,% ]+", cell.text)) for cell in filled(place)
        ]
        return 2 * sum(figures) > len(figures)

    def is_worded(place: int) -> bool:
        """Whether it holds names, and not the numbers or codes of articles."""
        names = [bool(re.search(r"[^\W\d]{3}", cell.text)) for cell in filled(place)]
        return 2 * sum(names) > len(names)

    columns = {meaning: holding(headers, meaning) for meaning in words.meanings("column")}
    names = [k for meaning in NAMES for k in columns.pop(meaning)]
    names.sort(key=lambda k: not is_worded(k))
    items = [k for k in names[1:] if headers[k].meaning == "item" and not is_worded(k)]
    bases = {cell.text for k in columns["price unit"] for cell in filled(k)} - {"1"}
    if bases and all(text in ("10", "100", "1000") for text in bases):
        columns[_PRICE_BASIS] = columns["price unit"]
    elif bases:
        columns["unit"] = columns["price unit"]
    prices, plain = holding(headers, *PRICES), columns["price"]
    columns |= {"product": names[:1], "price": prices, "number": columns["number"][:1] or items[:1]}
    columns["amount"] = (
        columns["amount"] or [k for k in plain if k not in prices and not headers[k].is_net]
    )[-1:]
    if after_discount := _after_discount(headers):
        columns |= {"price": after_discount, "discount": []}
    others = [
        k for k in (*names[1:], *columns.pop("details")) if k not in columns["number"] and not is_numeric(k)
    ]
    for meaning in ("unit price", "list price", "price unit", "unused"):
        del columns[meaning]

    table.headings = {}
    for meaning, places in columns.items():
        if len(places) > 1:
            table.fault(headers[places[1]].text, say("column-repeated", first=headers[places[0]].text), line)
        for k in places[:1]:
            table.headings[meaning] = Heading(headers[k].text, headers[k].unit, k)
    unknown = [k for k, header in enumerate(headers) if not header.meaning and filled(k)]
    table.headings |= {
        normalise(headers[k].text): Heading(headers[k].text, "", k) for k in unknown if headers[k].text
    }
    for name in adopt_names(table, dict.fromkeys(columns, ()), required=()):
        heading = table.headings.pop(name)
        if is_numeric(heading.position):
            left_out.append(Remark(line, heading.text, say("offer-column-not-read")))
    for k in (*others, *(k for k in unknown if not is_numeric(k))):
        table.headings[f"details {k}"] = Heading(headers[k].text, "", k)
    if taxed := [h.text for h in headers if h.meaning in PRICES and h.with_tax and not prices]:
        table.fault(taxed[0], say("offer-prices-with-tax", note=None))
    for column in ("product", "price"):
        if column not in table.headings and not table.faults:
            table.fault(
                column, say("offer-column-missing", names=listed([h.text for h in headers if h.text]))
            )
    width = max([len(headers), *(len(row.cells) for row in table.rows)])
    for k, column in enumerate(_FILLED_IN, start=width):
        table.headings.setdefault(column, Heading(column, "", k))


def _after_discount(headers: Sequence[Header]) -> list[int]:
    """The second price, where the columns run: price, discount, net price, amount."""
    prices = [k for k, header in enumerate(headers) if header.meaning in PRICES and not header.with_tax]
    discounts = holding(headers, "discount")
    if len(prices) != 2 or not holding(headers, "amount"):
        return []
    is_between = bool(discounts) and prices[0] < discounts[0] < prices[1]
    return prices[1:] if is_between or (discounts and headers[prices[0]].meaning == "list price") else []


def _with_labels(rows: Sequence[Row]) -> list[Row]:
    """The name of a total or a discount may stand in any column, and a description may run on in the next row."""
    found: list[Row] = []
    for row in rows:
        if "product" in row.table.headings and row.is_blank("product"):
            texts = ((column, cells.cell_at(row, column).text) for column in row.table.headings)
            labels = [(column, text) for column, text in texts if column != "unit" and cells.kind_of(text)]
            if labels and labels[0][0] not in ("exclusions", "lead time"):
                row = cells.amended(row, {labels[0][0]: "", "product": labels[0][1]})
        elif (
            found
            and cells.as_prose(row) == cells.cell_at(row, "product").text
            and found[-1].line == row.line - 1
        ):
            found[-1] = cells.amended(found[-1], {"text below": cells.as_prose(row)})
        found.append(row)
    return found
