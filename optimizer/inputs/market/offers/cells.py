"""What the cells of one row of a quote or bid hold."""

import re
from dataclasses import replace
from math import prod

from optimizer.inputs import units
from optimizer.inputs.files.cells import Cell
from optimizer.inputs.files.tables import Row
from optimizer.inputs.market.offers import words

_CHAIN = re.compile(rf"{words.NUMBER}(?: ?%? ?\+ ?{words.NUMBER})+")
_AND = re.compile(r"[&+/]| (?:and|und|u\.|et|e|y|och) ")


def cell_at(row: Row, column: str) -> Cell:
    heading = row.table.headings.get(column)
    return row.cells[heading.position] if heading and heading.position < len(row.cells) else Cell()


def amended(row: Row, texts: dict[str, str]) -> Row:
    """A copy with other texts in these columns."""
    places = {row.table.headings[column].position: text for column, text in texts.items()}
    cells = [*row.cells, *[Cell()] * (max(places, default=0) + 1 - len(row.cells))]
    return replace(row, cells=[Cell(places[k]) if k in places else cell for k, cell in enumerate(cells)])


def number(row: Row, column: str) -> float | None:
    """None where the cell holds words. A figure that cannot be read is a fault."""
    amount = row.amount(column) if row.is_unreadable(column) or re.search(r"\d", row.text(column)) else None
    return amount[1] if amount else None


def number_if_clear(row: Row, column: str) -> float | None:
    """For a figure that only serves as a check, and so need not be readable."""
    count = len(row.table.faults)
    value = number(row, column)
    del row.table.faults[count:]
    return value


def has_money(row: Row) -> bool:
    """Whether the row says anything of a price, if only that there is none."""
    return any(row.is_given(column) for column in ("price", "amount", "discount"))


def details(row: Row) -> list[str]:
    """The texts that describe the row beside its name, such as a size or a remark."""
    columns = (column for column in row.table.headings if column.startswith("details"))
    return [cell.text for column in columns if (cell := cell_at(row, column)).text and not cell.fault]


def as_prose(row: Row) -> str:
    """All that the row says, in one line."""
    own = row.cells[: row.table.headings["text below"].position]
    return " ".join(dict.fromkeys(cell.text for cell in own if cell.text and not cell.fault))


def kind_of(label: str) -> str:
    """A row of words.toml, "tax", or "" for what may be a product."""
    start = re.sub(r"^(\d+ )+", "", words.bare(label))
    if words.pattern("word.tax").match(
        re.sub(f"^{words.pattern('word.excluded').pattern} (\\d+ )*", "", start)
    ):
        return "tax"
    kinds = words.found_in(start, "row")
    parts = _AND.split(words.folded(label))
    if kinds[:1] == ("charges",) and any(words.holds(part, "row.freight") for part in parts):
        return "freight"
    return kinds[0] if kinds else ""


def chained_discount(text: str) -> float | None:
    """The share that "20+5" takes off: 20 %, and then 5 % of what is left."""
    if not (found := _CHAIN.search(text)):
        return None
    steps = [units.number(step.replace(",", ".")) / 100 for step in re.findall(r"\d+(?:[.,]\d+)?", found[0])]
    return 1 - prod(max(1 - step, 0.0) for step in steps)


def own_discount(row: Row) -> float:
    """The share in the row's column of discounts."""
    return chained_discount(row.text("discount")) or abs(row.optional("discount", "ratio") or 0.0)


def is_general_discount(row: Row) -> bool:
    """One whose name has other words may be for some goods only, or on a condition. So may one with such a remark."""
    limits = "word.condition", "word.duration", "word.optional", "technique", "row.adhesive", "word.resin"
    if any(words.holds(text, *limits) for text in details(row)):
        return False
    return not words.without(
        re.sub(r"\d[\d.,]* ?%", " ", _CHAIN.sub(" ", row.text("product"))), "word.general_discount"
    )


def says_free(text: str) -> bool:
    """Whether a price cell says that there is nothing to pay, as in "FOC" or "included in the rates"."""
    groups = "word.free", "word.included", "word.carriage_paid"
    return words.holds(text, *groups) and not words.without(text, *groups, "word.to_site")


def is_close(first: float, second: float) -> bool:
    """Apart from the rounding of prices."""
    return abs(first - second) <= 0.005 * abs(second) + 0.01
