"""The doubtful matches of the quotes that a command reads, kept until it can ask the user to confirm them."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path
from typing import NamedTuple


class Proposal(NamedTuple):
    """A row of an alias file that the user has yet to confirm."""

    supplier: str
    alias: str
    product: str
    manufacturer: str


_proposed: ContextVar[dict[Path, list[Proposal]] | None] = ContextVar("proposed", default=None)


def beside(quote: Path) -> Path:
    """The alias file of one quote, which is read with it."""
    return quote.with_name(f"{quote.stem}.aliases.csv")


@contextmanager
def proposing() -> Iterator[dict[Path, list[Proposal]]]:
    """Collects what the quotes that are read within it propose, by their alias files."""
    found: dict[Path, list[Proposal]] = {}
    token = _proposed.set(found)
    try:
        yield found
    finally:
        _proposed.reset(token)


def propose(quote: Path, proposals: Sequence[Proposal]) -> None:
    if proposals and (found := _proposed.get()) is not None:
        found.setdefault(beside(quote), []).extend(proposals)
