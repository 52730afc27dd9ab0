"""The blocks of a document that hold words.

A `look` is any of these, apart by spaces: good, caution, conditional, bad, bold, note (small print), verdict (large),
band (a shaded line within a table) and input (a cell for the reader to change). A page also knows unbroken (lines that
never wrap), screen (not printed) and chosen (a link that looks like one).
"""

from collections.abc import Sequence
from dataclasses import dataclass

from optimizer.messages import Text


@dataclass(frozen=True)
class Formula:
    """Live in a workbook. `value` is stored with it and shown elsewhere, so it is in the reader's units."""

    text: str
    value: float | str


def quoted(text: str) -> str:
    """Any text as a constant within a formula, which holds at most 255 characters."""
    return '"' + "".join(filter(str.isprintable, text))[:250].replace('"', '""') + '"'


@dataclass(frozen=True)
class Heading:
    """Level 1 is the title of a document."""

    text: Text
    level: int = 2


@dataclass(frozen=True)
class Statement:
    """A paragraph, or nothing where its text is empty. An `alarm` turns red once its formula changes its value."""

    text: Text | Formula
    look: str = ""
    label: str = ""
    alarm: bool = False


@dataclass(frozen=True)
class Bullets:
    items: Sequence[Text]


@dataclass(frozen=True)
class Facts:
    """Labels, each with one line or a list of lines. On a page, those that are `inline` share a line."""

    rows: Sequence[tuple[Text, Text | Statement | Sequence[Text | Statement]]]
    inline: bool = False

    @property
    def lines(self) -> list[tuple[Text, list[Statement]]]:
        listed = ((label, [v] if isinstance(v, Text | Statement) else v) for label, v in self.rows)
        return [
            (label, [v if isinstance(v, Statement) else Statement(v) for v in lines])
            for label, lines in listed
        ]


@dataclass(frozen=True)
class Gap:
    """An empty line on a sheet or a screen."""
