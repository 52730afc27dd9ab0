"""Searches that run in step, so that one call of a check serves all the products that need it.

A product's search is written for that product alone. Where it needs a table of checks, it waits while the other
searches run on. The layouts of all that wait for the same table are then stacked, and worked out as one block. A row's
result never depends on the rows beside it, so each search finds what it would have found alone.
"""

from collections.abc import Callable, Hashable, Iterable, Iterator
from contextvars import copy_context
from typing import Any, NamedTuple, TypeVar

import numpy as np
from greenlet import getcurrent, greenlet

from optimizer.model.arrays import Array
from optimizer.model.design import Layouts
from optimizer.model.stacking import family_of, stack

Found = TypeVar("Found")

_MOST_ENTRIES = 30_000
"""Of layouts × places in one block. Larger blocks gain nothing, as they no longer fit the processor's cache."""


class _Search(greenlet):
    """One search, which can wait in the middle of a call without a thread of its own."""


class _Request(NamedTuple):
    key: Hashable
    frp: Layouts
    places: int
    table: Callable[[Layouts], Array]


def in_block(key: Hashable, frp: Layouts, places: int, table: Callable[[Layouts], Array]) -> Array:
    """`table(frp)`, which has a row for each layout. `key` must hold all else that the table depends on.

    `places` is about how many sections a row takes to work out.
    """
    search = getcurrent()
    if not isinstance(search, _Search) or frp.bond_force or search.parent is None:
        return table(frp)
    return search.parent.switch(_Request((key, family_of(frp)), frp, places, table))


def in_step(tasks: Iterable[Callable[[], Found]]) -> list[Found]:
    """The result of each task."""
    searches = [_Search(task) for task in tasks]
    found: dict[_Search, Found] = {}
    numbers: dict[Hashable, int] = {}
    waiting: dict[int, list[tuple[_Search, _Request]]] = {}

    def resume(search: _Search, *table: Array) -> None:
        answer: Any = search.switch(*table)
        if search.dead:
            found[search] = answer
        else:
            waiting.setdefault(numbers.setdefault(answer.key, len(numbers)), []).append((search, answer))

    for search in searches:
        search.gr_context = copy_context()
        resume(search)
    while waiting:
        # The table that was first asked for goes first, so that the searches that lag catch up with the others.
        for block in _blocks(waiting.pop(min(waiting))):
            for (search, _), table in zip(block, _tables([request for _, request in block]), strict=True):
                resume(search, table)
    return [found[search] for search in searches]


def _blocks(alike: list[tuple[_Search, _Request]]) -> Iterator[list[tuple[_Search, _Request]]]:
    start, entries = 0, 0
    for k, (_, request) in enumerate(alike, 1):
        entries += len(request.frp) * request.places
        if entries >= _MOST_ENTRIES or k == len(alike):
            yield alike[start:k]
            start, entries = k, 0


def _tables(requests: list[_Request]) -> list[Array]:
    first = requests[0]
    if len(requests) == 1:
        return [first.table(first.frp)]
    frp, rows = stack([request.frp for request in requests])
    return np.split(first.table(frp)[rows], np.cumsum([len(request.frp) for request in requests[:-1]]))
