"""Lets the members of a batch share what they read from the same files. Outside a batch nothing is kept."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, TypeVar

Read = TypeVar("Read")
_MOST_KEPT = 64
_kept: ContextVar[dict[str, Any] | None] = ContextVar("kept", default=None)


@contextmanager
def caching_reads() -> Iterator[None]:
    token = _kept.set({})
    try:
        yield
    finally:
        _kept.reset(token)


def cached(read: Callable[..., Read], *arguments: object) -> Read:
    """`read(*arguments)`, told apart by their `repr`. Callers must not change what it returns."""
    if (kept := _kept.get()) is None:
        return read(*arguments)
    if (key := repr((read, arguments))) not in kept:
        if len(kept) == _MOST_KEPT:
            del kept[next(iter(kept))]
        kept[key] = read(*arguments)
    return kept[key]
