"""A scenario's keys and values as the user typed them, for the report to echo."""

from collections.abc import Iterator, Mapping
from typing import Any

_MOST_ITEMS = 30
"""A longer list, such as a table of forces, is only counted."""


def as_typed(table: Mapping[str, Any], path: str = "") -> Iterator[tuple[str, str]]:
    """For each table, its name and its plain keys on one line. Items of a list of tables are numbered."""
    inner = {name: value for name, value in table.items() if _holds_tables(value)}
    if plain := [f"{name} = {_shown(value)}" for name, value in table.items() if name not in inner]:
        yield path or "scenario", "; ".join(plain)
    for name, value in inner.items():
        named = f"{path}.{name}" if path else str(name)
        if isinstance(value, Mapping):
            yield from as_typed(value, named)
        elif len(value) > _MOST_ITEMS:
            yield named, f"{len(value):,} items"
        else:
            for number, item in enumerate(value, 1):
                yield from as_typed(item, f"{named} {number}")


def _holds_tables(value: Any) -> bool:
    items = value if isinstance(value, list | tuple) and value else [value]
    return all(isinstance(item, Mapping) for item in items)


def _shown(value: Any) -> str:
    if isinstance(value, list | tuple):
        return f"{len(value):,} items" if len(value) > _MOST_ITEMS else f"[{', '.join(map(_shown, value))}]"
    return str(value).lower() if isinstance(value, bool) else str(value)
