"""Tasks that run in step, so that one call of a check serves all the products or designs that need it.

A product's search is written for that product alone, and the checker for one design. Where a task needs a check, it
waits while the others run on. The layouts of all that wait for the same one are then stacked, and worked out as one
block. A row's result never depends on the rows beside it, so each task finds what it would have found alone.
"""

from collections.abc import Callable, Hashable, Iterable, Iterator
from contextvars import copy_context
from functools import partial
from typing import Any, NamedTuple, TypeVar

import numpy as np
from greenlet import getcurrent, greenlet

from optimizer.model.arrays import Array
from optimizer.model.design import Layouts
from optimizer.model.stacking import family_of, stack

Given = TypeVar("Given")
Found = TypeVar("Found")

_MOST_ENTRIES = 30_000
"""Of layouts × places in one block. Larger blocks gain nothing, as they no longer fit the processor's cache."""


class _Task(greenlet):
    """One task, which can wait in the middle of a call without a thread of its own."""

    found: Any
    starter: "_Task | None" = None
    unfinished = 0
    """Of the tasks that it has started and waits for."""


class _Request(NamedTuple):
    key: Hashable
    entries: int
    given: Any
    together: Callable[[list[Any]], list[Any]]


def is_in_step() -> bool:
    return isinstance(getcurrent(), _Task)


def with_others(
    key: Hashable, entries: int, given: Given, together: Callable[[list[Given]], list[Found]]
) -> Found:
    """What `together` finds for `given`, in one call for all tasks that wait with this `key`."""
    task = getcurrent()
    if not isinstance(task, _Task) or task.parent is None:
        return together([given])[0]
    return task.parent.switch(_Request(key, entries, given, together))


def once(known: dict[Any, Found | None], key: Hashable, find: Callable[[], Found]) -> Found:
    """`find()`, kept in `known`. A task that asks while another is at it waits until no task needs a check."""
    if key in known and known[key] is None:
        with_others(None, 0, None, list)
    if (found := known.setdefault(key, None)) is None:
        found = known[key] = find()
    return found


def in_block(key: Hashable, frp: Layouts, places: int, table: Callable[[Layouts], Array]) -> Array:
    """`table(frp)`, which has a row for each layout. `key` must hold all else that the table depends on.

    `places` is about how many sections a row takes to work out.
    """
    if frp.bond_force or not is_in_step():
        return table(frp)
    return with_others((key, family_of(frp)), len(frp) * places, frp, partial(_tables, table))


def in_step(tasks: Iterable[Callable[[], Found]]) -> list[Found]:
    """The result of each task. Those that a task starts run in step with all others too."""
    started = [_Task(task) for task in tasks]
    for task in started:
        task.gr_context = copy_context()
    if started and isinstance(starter := getcurrent(), _Task) and starter.parent is not None:
        starter.parent.switch(started)
    else:
        _Round().run(started)
    return [task.found for task in started]


class _Round:
    """Runs tasks until all have ended."""

    def __init__(self) -> None:
        self._numbers: dict[Hashable, float] = {None: np.inf}
        self._waiting: dict[float, list[tuple[_Task, _Request]]] = {}

    def run(self, tasks: list[_Task]) -> None:
        for task in tasks:
            self._resume(task)
        while self._waiting:
            # What was first asked for goes first, so that the tasks that lag catch up with the others.
            for block in _blocks(self._waiting.pop(min(self._waiting))):
                results = block[0][1].together([request.given for _, request in block])
                for (task, _), result in zip(block, results, strict=True):
                    self._resume(task, result)

    def _resume(self, task: _Task, *result: Any) -> None:
        ready = [(task, result)]
        while ready:
            task, result = ready.pop()
            answer = task.switch(*result)
            if task.dead:
                task.found = answer
                if starter := task.starter:
                    starter.unfinished -= 1
                    ready += [] if starter.unfinished else [(starter, ())]
            elif isinstance(answer, _Request):
                number = self._numbers.setdefault(answer.key, len(self._numbers))
                self._waiting.setdefault(number, []).append((task, answer))
            else:
                task.unfinished = len(answer)
                for started in reversed(answer):
                    started.parent, started.starter = getcurrent(), task
                    ready.append((started, ()))


def _blocks(alike: list[tuple[_Task, _Request]]) -> Iterator[list[tuple[_Task, _Request]]]:
    start, entries = 0, 0
    for k, (_, request) in enumerate(alike, 1):
        entries += request.entries
        if entries >= _MOST_ENTRIES or k == len(alike):
            yield alike[start:k]
            start, entries = k, 0


def _tables(table: Callable[[Layouts], Array], several: list[Layouts]) -> list[Array]:
    if len(several) == 1:
        return [table(several[0])]
    frp, rows = stack(several)
    return np.split(table(frp)[rows], np.cumsum([len(frp) for frp in several[:-1]]))
