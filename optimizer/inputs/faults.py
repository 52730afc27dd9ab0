"""Faults of the user's files: where each lies, and how they are collected so that all are shown at once."""

from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches
from typing import NoReturn

from optimizer.messages import Message, Text, Units, say
from optimizer.model.errors import InputError, reason_of

MOST_NAMES_SHOWN = 30
_LACKS_EXCHANGE = (
    "rate-no-exchange",
    "rate-anchors-unpriced",
    "girder-anchors-unpriced",
    "schedule-input-system-currency",
)


def fault(
    file: object, reason: Text, *, key: str = "", row: int | None = None, column: str = "", cell: str = ""
) -> Message:
    """A reason with its place. `file` may name a sheet of a workbook too."""
    return say("input-fault", file=str(file), key=key, row=row, column=column, cell=cell, reason=reason)


def refusal(file: object, reason: Text) -> InputError:
    """The error for a file that cannot be read any further."""
    return InputError(fault(file, reason))


class Faults:
    """The faults and warnings that have been found in a file, and in the files that it names.

    Where nothing is to be `priced`, a missing rate of exchange is neither.
    """

    def __init__(self, file: str = "", *, priced: bool = True) -> None:
        self.file, self._priced = file, priced
        self.found: list[Text] = []
        self.warnings: list[Message] = []

    def add(self, key: str, reason: Text) -> None:
        self.found.append(fault(self.file, reason, key=key))

    def warn(self, warning: Message) -> None:
        if self._counts(warning):
            self.warnings.append(warning)

    @contextmanager
    def at(self, key: str = "") -> Iterator[None]:
        """Turn a ValueError into a fault of this key, and take over the faults of another file."""
        try:
            yield
        except InputError as error:
            self.found += error.messages
        except ValueError as error:
            self.add(key, reason_of(error))

    def stop(self, key: str, reason: Text) -> NoReturn:
        """Raise a fault after which reading cannot go on, with those found so far."""
        raise InputError(
            *dict.fromkeys([*filter(self._counts, self.found), fault(self.file, reason, key=key)])
        )

    def raise_any(self) -> None:
        if found := dict.fromkeys(filter(self._counts, self.found)):
            raise InputError(*found)

    def _counts(self, found: object) -> bool:
        if self._priced or not isinstance(found, Message):
            return True
        return found.id not in _LACKS_EXCHANGE and all(self._counts(value) for _, value in found.values)


def units_named(written: object) -> Units:
    """From a scenario's `units`, which need not have been validated yet."""
    return Units.named(str(written).strip().lower())


@contextmanager
def worded_in(units: object) -> Iterator[None]:
    """Word the faults that are raised in these `units` of a scenario."""
    try:
        yield
    except InputError as error:
        raise error.in_units(units_named(units)) from None


def did_you_mean(word: str, known: Iterable[str]) -> Message | None:
    close = get_close_matches(word, list(known), n=1)
    return say("did-you-mean", name=close[0]) if close else None


def nearest(word: str, known: Collection[str]) -> Message:
    """The remedy for a name that is not known."""
    return did_you_mean(word.lower(), known) or say("use-one-of", known=known)


def listed(names: Collection[str]) -> Message:
    """In quotation marks, and cut short where they are many."""
    shown, more = list(names)[:MOST_NAMES_SHOWN], max(len(names) - MOST_NAMES_SHOWN, 0) or None
    return say("some-names", shown=shown, more=more) if names else say("no-names")


def refuse_newer(file: object, found: object, known: int) -> None:
    """Ask before anything else is read: a newer format may be laid out in any way."""
    if isinstance(found, int | float) and found > known:
        raise refusal(file, say("file-newer-format", found=str(found)))
