"""Rows of a catalog or a price list that the workbook hides or strikes out."""

from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from optimizer.inputs.files.tables import Table
from optimizer.inputs.market.offers.cells import cell_at
from optimizer.messages import Message, say

_MOST_NAMED = 5


class Withdrawn(NamedTuple):
    table: str
    line: int
    name: str
    is_hidden: bool


def take_out(table: Table) -> list[Withdrawn]:
    """Removes the hidden rows, and those whose product is struck out. A hidden column still counts."""
    shown, found = [], []
    for row in table.rows:
        name, is_hidden = cell_at(row, "product"), all(cell.is_hidden for cell in row.cells if cell.text)
        if not (is_hidden or name.is_struck):
            shown.append(row)
        elif name.text:
            found.append(Withdrawn(table.label, row.line, name.text, is_hidden))
    table.rows = shown
    return found


def remarks(rows: Iterable[Withdrawn]) -> list[Message]:
    """One for each table and cause, as a filter may hide hundreds of rows."""
    groups: dict[tuple[str, bool], list[str]] = defaultdict(list)
    for row in rows:
        groups[row.table, row.is_hidden].append(f"{row.name} (row {row.line})")
    return [
        say(
            "catalog-rows-hidden" if is_hidden else "catalog-rows-struck",
            table=Path(table).name,
            count=len(names),
            names=", ".join(names[:_MOST_NAMED]),
            more=len(names[_MOST_NAMED:]) or None,
        )
        for (table, is_hidden), names in groups.items()
    ]
