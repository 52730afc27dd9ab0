"""Known columns under their other names, misspelt columns, and cells that hold one of a few words."""

import re
from collections.abc import Collection, Mapping
from difflib import SequenceMatcher
from typing import TypeVar

from optimizer.inputs.files.tables import Row, Table, normalise

Meaning = TypeVar("Meaning")
Columns = Mapping[str, tuple[str, ...]]
"""Each known column with its other accepted names."""

YES_OR_NO = {
    **dict.fromkeys(("yes", "y", "true", "1", "x", "ja", "oui", "si", "sí", "sim", "wahr", "vrai"), True),
    **dict.fromkeys(("no", "n", "false", "0", "nein", "nej", "non", "não", "falsch", "faux"), False),
}
REMARKS = ("note", "notes", "comment", "comments", "remark", "remarks")
_PLACEHOLDER = re.compile(r"[-–—]*|n/?a|n\.a\.|null|none", re.I)


def all_names(columns: Columns) -> set[str]:
    return {name for column, others in columns.items() for name in (column, *others)}


def adopt_names(table: Table, columns: Columns, required: Collection[str]) -> list[str]:
    """Give known columns their usual names, fault misspelt and missing ones, and return the unrelated ones.

    A misspelt column cannot just be ignored: its default would take the place of what the user wrote.
    """
    for column, others in columns.items():
        present = [name for name in others if name in table.headings]
        if present and column not in table.headings:
            table.headings[column] = table.headings.pop(present[0])

    spellings = all_names(columns)
    unrelated, misspelt = [], set()
    for name in table.columns:
        if name in columns:
            continue
        likeness, column = max(
            (_likeness(name, spelling), column)
            for column, others in columns.items()
            for spelling in (column, *others)
        )
        if name not in spellings and likeness >= (0.9 if column in table.headings else 0.8):
            table.fault(name, f"is not a known column; did you mean '{column}'? If not, give it another name")
            misspelt.add(column)
        else:
            unrelated.append(name)
    for column in required:
        if column not in table.headings and column not in misspelt:
            table.fault(column, f"is missing; add it to the header, which has {', '.join(table.columns)}")
    return unrelated


def _likeness(name: str, known: str) -> float:
    return 1.0 if sorted(name) == sorted(known) else SequenceMatcher(None, name, known).ratio()


def is_given(row: Row, column: str) -> bool:
    """Whether the cell holds more than a blank, a dash or "n/a"."""
    return row.is_unreadable(column) or not _PLACEHOLDER.fullmatch(row.text(column))


def is_caption(row: Row) -> bool:
    """Whether the row is a subheading or footnote: text in its first cell, and nothing else."""
    return not any(cell.text for cell in row.cells[1:])


def choice(row: Row, column: str, words: Mapping[str, Meaning], default: Meaning) -> Meaning:
    """What the cell's word means. A blank gives `default`, and so does an unknown word, after its fault."""
    text = row.text(column)
    if text and normalise(text) not in words:
        usual = {meaning: word for word, meaning in reversed(list(words.items()))}
        row.fault(column, f"'{text}' is not known here; write one of {', '.join(sorted(usual.values()))}")
    return words.get(normalise(text), default) if text else default
