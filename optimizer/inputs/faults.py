"""Collects the faults of one file, so that the user sees them all at once."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from difflib import get_close_matches

from optimizer.model.errors import InputError


class Faults:
    def __init__(self, file: str) -> None:
        self.file = file
        self.found: list[str] = []
        self.warnings: list[str] = []

    def add(self, key: str, message: str) -> None:
        self.found.append(f"{self.file}: {key}: {message}")

    @contextmanager
    def at(self, key: str) -> Iterator[None]:
        """Turn a ValueError into a fault of this key, and take over the faults of another file."""
        try:
            yield
        except InputError as error:
            self.found += error.faults
        except ValueError as error:
            self.add(key, str(error))

    def raise_any(self) -> None:
        if self.found:
            raise InputError(*dict.fromkeys(self.found))


def nearest(word: str, known: Mapping[str, object] | list[str] | tuple[str, ...]) -> str:
    """The remedy for a name that is not known."""
    close = get_close_matches(word.lower(), list(known), n=1)
    return f"did you mean '{close[0]}'?" if close else f"use one of {', '.join(known)}"


def refuse_newer(file: object, found: object, known: int) -> None:
    """Ask before anything else is read: a newer format may be laid out in any way."""
    if isinstance(found, int | float) and found > known:
        raise InputError(f"{file}: has format {found}, which a newer frp-optimizer wrote; upgrade to read it")


def position(faults: Faults, key: str, x: float, length: float) -> float:
    """Rounding may take a position 1 mm past the member's end."""
    if x > length + 1.0:
        faults.add(key, f"{x / 1e3:g} m lies beyond the member, which ends at {length / 1e3:g} m")
    return min(x, length)


def stretch(
    faults: Faults, key: str, start: float | None, end: float | None, length: float
) -> tuple[float, float]:
    """A stretch of the member; by default all of it."""
    start, end = start or 0.0, position(faults, f"{key}.end", length if end is None else end, length)
    if end < start + 1.0:
        faults.add(f"{key}.start", f"{start / 1e3:g} m must lie before the end, at {end / 1e3:g} m")
    return start, end
