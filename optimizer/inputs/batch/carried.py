"""The columns of an inventory that set no key, and are only carried into the summary."""

import re
from collections.abc import Sequence
from difflib import get_close_matches

from optimizer.inputs.faults import nearest
from optimizer.inputs.files.tables import Row, Table, normalise
from optimizer.inputs.schema.reference import scenario_keys
from optimizer.messages import say
from optimizer.model.results.batch import Carried

ALL = "all"
_NUMBER = re.compile(r"-?(?:0|[1-9][0-9]{0,14})(?:\.[0-9]{1,2}|\.[0-9]{4,})?")
"""Neither 007, which is a name, nor 1.200, which may be thousands."""


def columns(table: Table, wanted: Sequence[str]) -> list[str]:
    """Those that are named, and with "all" every one that is neither a key nor like one."""
    spellings = {
        normalise(name): column
        for column, heading in table.headings.items()
        for name in (column, heading.text)
        if column not in ("name", "base")
    }
    chosen = set()
    for name in wanted:
        if normalise(name) in spellings:
            chosen.add(spellings[normalise(name)])
        elif normalise(name) == ALL:
            chosen.update(column for column in spellings.values() if not is_like_a_key(column))
        else:
            table.fault("", say("batch-carry-unknown", name=name, remedy=nearest(name, spellings)))
    return [column for column in table.headings if column in chosen]


def is_like_a_key(column: str) -> bool:
    """Whether it begins with a scenario's key or table, perhaps misspelt, or has a key's dots."""
    first = column.partition(".")[0].replace(" ", "_")
    is_dotted = re.fullmatch(r"[^\W\d][\w ]{2,}\w(\.\w[\w ]+\w|\.\d+)+", column)
    return bool(is_dotted or get_close_matches(first, scenario_keys().keys, n=1, cutoff=0.8))


def values(row: Row, chosen: Sequence[str]) -> Carried:
    """As the file has them. Even an error in such a cell does not stop its member."""
    found: list[tuple[str, str | float]] = []
    for heading in (row.table.headings[column] for column in chosen):
        text = row.cells[heading.position].text if heading.position < len(row.cells) else ""
        is_number = _NUMBER.fullmatch(text) or (text and _is_stored_number(row, heading.position))
        found.append(
            (
                heading.text,
                (int(text) if text.lstrip("-").isdecimal() else float(text)) if is_number else text,
            )
        )
    return tuple(found)


def _is_stored_number(row: Row, position: int) -> bool:
    cell = row.cells[position]
    return cell.number is not None and cell.text == f"{cell.number:.15g}"
