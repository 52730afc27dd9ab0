"""Keeps what was read from files, so that a catalog is parsed once however many members use it."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from copy import copy
from functools import wraps
from hashlib import file_digest
from pathlib import Path
from threading import Lock
from typing import Any, ParamSpec, TypeVar

Read = TypeVar("Read")
Arguments = ParamSpec("Arguments")
_MOST_KEPT = 64
_kept: ContextVar[dict[str, Any] | None] = ContextVar("kept", default=None)
_keeping = Lock()


@contextmanager
def caching_reads() -> Iterator[None]:
    """Within this, `cached` takes it that no file changes. A batch reads its members so."""
    token = _kept.set({})
    try:
        yield
    finally:
        _kept.reset(token)


def cached(read: Callable[..., Read], *arguments: object) -> Read:
    """`read(*arguments)`, told apart by their `repr`. Callers must not change what it returns."""
    if (kept := _kept.get()) is None:
        return read(*arguments)
    return _recalled(kept, repr((read, arguments)), lambda: read(*arguments))


def read_once(read: Callable[Arguments, Read]) -> Callable[Arguments, Read]:
    """Call a reader again only for other arguments, or if a `Path` among them has other content.

    Content is compared, as a file can change within one tick of its clock. A refusal is never kept.
    """
    kept: dict[str, Read] = {}

    @wraps(read)
    def reader(*arguments: Arguments.args, **named: Arguments.kwargs) -> Read:
        try:
            key = repr((arguments, named, list(_checksums([*arguments, *named.values()]))))
        except OSError:
            return read(*arguments, **named)
        return copy(_recalled(kept, key, lambda: read(*arguments, **named)))

    return reader


def _checksums(argument: object) -> Iterator[bytes]:
    if isinstance(argument, Path):
        if not argument.is_file():
            raise FileNotFoundError(argument)
        with argument.open("rb") as file:
            yield file_digest(file, "sha256").digest()
    elif isinstance(argument, list | tuple):
        for item in argument:
            yield from _checksums(item)


def _recalled(kept: dict[str, Read], key: str, read: Callable[[], Read]) -> Read:
    with _keeping:
        if key in kept:
            return kept[key]
    found = read()
    with _keeping:
        if len(kept) >= _MOST_KEPT:
            del kept[next(iter(kept))]
        kept[key] = found
    return found
