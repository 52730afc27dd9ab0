"""Which rows of a quote or bid its sums hold, and which rows are those sums."""

from collections.abc import Iterable

from optimizer.inputs.files.tables import Row
from optimizer.inputs.market.offers import cells, words


def unnamed_totals(rows: Iterable[Row]) -> set[Row]:
    """Rows with an amount alone that is the sum of several above it, whatever they are called."""
    found, whole, section = set[Row](), 0.0, 0.0
    in_whole = in_section = 0
    for row in rows:
        if not (amount := cells.number_if_clear(row, "amount")):
            continue
        kind = cells.kind_of(cells.cell_at(row, "product").text)
        is_bare = not (kind or any(map(row.is_given, ("quantity", "price", "unit"))))
        sums = (whole, in_whole), (section, in_section)
        if is_bare and any(count > 1 and abs(amount - total) < 0.011 for total, count in sums):
            found.add(row)
        if kind == "total" or row in found:
            section, in_section = 0.0, 0
        else:
            amount = -abs(amount) if kind == "discount" else amount
            whole, section = whole + amount, section + amount
            in_whole, in_section = in_whole + 1, in_section + 1
    return found


def is_option(row: Row) -> bool:
    texts = (cells.cell_at(row, "product").text, cells.cell_at(row, "number").text, *cells.details(row))
    return words.holds(" ".join(texts), "word.optional")
