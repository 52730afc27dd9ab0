"""How much of each list page one shows, and in which order it gives room up."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from optimizer.messages import SI, Text, Units, worded

_LETTERS_PER_WORD = 9


@dataclass(frozen=True)
class Room:
    """The most rows or items of each list. `names` are those of what is to be confirmed or was not checked."""

    parts: int = 7
    checks: int = 5
    alternatives: int = 3
    names: int = 4
    warnings: int = 8
    words: int = 45
    """Of one warning, condition or change."""
    labels: bool = True
    """Whether the elevation has its dimensions."""


_CUTS = (
    {"checks": 4},
    {"names": 2},
    {"words": 22},
    {"checks": 3},
    {"alternatives": 1, "words": 16},
    {"checks": 2},
    {"names": 0},
    {"parts": 5},
    {"labels": False},
    {"parts": 3, "words": 12},
    {"checks": 1, "parts": 2},
    {"warnings": 5},
    {"parts": 1, "warnings": 3},
    {"words": 8, "warnings": 2},
)


def ever_less() -> Iterator[Room]:
    """Warnings that call for action are the last to be counted instead of shown."""
    yield (room := Room())
    for cut in _CUTS:
        yield (room := replace(room, **cut))


def clipped(text: Text, words: int, units: Units = SI) -> str:
    """Whole where it is short enough; else its first sentences, or its first words and an ellipsis."""
    whole = " ".join(worded(text, units).split())
    kept = " ".join(whole.split(" ")[:words])[: _LETTERS_PER_WORD * words]
    if kept == whole:
        return whole
    sentences, stop, _ = f"{kept} ".rpartition(". ")
    return f"{sentences}. …" if stop and len(sentences) > len(kept) / 2 else f"{kept.rstrip(',;: ')}…"
