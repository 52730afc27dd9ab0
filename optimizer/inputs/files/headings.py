"""The headings of a table: known columns under their other names, and misspelt or missing ones."""

from collections.abc import Collection, Mapping
from difflib import SequenceMatcher
from pathlib import Path

from optimizer.inputs.files.tables import Table, read_table
from optimizer.messages import say

Columns = Mapping[str, tuple[str, ...]]
"""Each known column with its other accepted names."""

REMARKS = ("note", "notes", "comment", "comments", "remark", "remarks")


def all_names(columns: Columns) -> set[str]:
    return {name for column, others in columns.items() for name in (column, *others)}


def read_columns(path: Path, columns: Columns, required: Collection[str]) -> Table:
    """A table whose header is sound, with its columns under their usual names."""
    table = read_table(path, all_names(columns))
    adopt_names(table, columns, required)
    table.raise_faults()
    return table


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
            table.fault(name, say("column-misspelt", column=column))
            misspelt.add(column)
        else:
            unrelated.append(name)
    for column in required:
        if column not in table.headings and column not in misspelt:
            table.fault(column, say("column-missing", columns=table.columns))
    return unrelated


def _likeness(name: str, known: str) -> float:
    return 1.0 if sorted(name) == sorted(known) else SequenceMatcher(None, name, known).ratio()
