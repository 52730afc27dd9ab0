"""What the sheets of one member hold."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from optimizer._version import __version__
from optimizer.messages import Units
from optimizer.model.input_hash import input_hash
from optimizer.model.scenario import Scenario
from optimizer.reports.drawings.paper import Paper
from optimizer.reports.render import Drawing
from optimizer.reports.render.drawing import text_width

LINE, PADDING, TITLE = 15.0, 6.0, 24.0
"""In pixels: the pitch of lines, the margin in a cell, and the height of a title."""


def wrapped(text: str, width: float) -> list[str]:
    """Lines of at most so many pixels. Only a word that is longer than a line is broken."""
    lines = [""]
    for word in text.split():
        if text_width(joined := f"{lines[-1]} {word}".strip()) <= width:
            lines[-1] = joined
            continue
        lines += [""] * bool(lines[-1])
        for letter in word:
            lines += [""] * (text_width(lines[-1] + letter) > width)
            lines[-1] += letter
    return lines


@dataclass(frozen=True)
class Schedule:
    """A table of words and figures, as they are to be read."""

    title: str
    headers: Sequence[str]
    rows: Sequence[Sequence[str]]
    note: str = ""

    def widths(self, room: float) -> list[float]:
        """Each column is as wide as its text, and the widest give way until all fit."""
        columns = zip(self.headers, *self.rows, strict=True)
        widths = [
            max(1.15 * text_width(head), *map(text_width, cells)) + 2 * PADDING + 2
            for head, *cells in columns
        ]
        while sum(widths) > room:
            widths[widths.index(max(widths))] -= 10
        return widths

    def cells(self, room: float) -> list[list[list[str]]]:
        """The lines of each cell, with the headers as the first row."""
        widths = self.widths(room)
        rows = (zip(row, widths, strict=True) for row in (self.headers, *self.rows))
        return [[wrapped(text, width - 2 * PADDING) for text, width in row] for row in rows]

    def size(self, room: float) -> tuple[float, float]:
        width = sum(self.widths(room))
        rows = sum(LINE * max(map(len, row)) + PADDING for row in self.cells(room))
        return width, TITLE + rows + LINE * len(wrapped(self.note, width)) * bool(self.note) + PADDING

    def split(self, width: float, height: float) -> Iterator["Schedule"]:
        """In pieces that each fit a sheet."""
        if len(self.rows) < 2 or self.size(width)[1] <= height:
            yield self
            return
        half = len(self.rows) // 2
        yield from replace(self, rows=self.rows[:half]).split(width, height)
        yield from replace(self, rows=self.rows[half:]).split(width, height)


@dataclass(frozen=True)
class Notes:
    """Numbered sentences under a title. A `hold` must be cleared before work starts, and stands on the first sheet."""

    title: str
    items: Sequence[str]
    hold: bool = False

    def lines(self, width: float) -> list[list[str]]:
        return [wrapped(item, width - 30) for item in self.items]

    def height(self, width: float) -> float:
        return TITLE + sum(LINE * len(lines) + 3 for lines in self.lines(width)) + PADDING


@dataclass(frozen=True)
class Contents:
    """The scenario gives the title block its names. The first view is the main one."""

    scenario: Scenario
    views: Sequence[Drawing]
    schedules: Sequence[Schedule] = ()
    notes: Sequence[Notes] = ()
    subject: str = "FRP strengthening"
    whole: Scenario | None = None
    """Of a girder, the scenario of its whole deck, whose hash the report has."""

    @property
    def paper(self) -> Paper:
        return Paper(Units.named(self.scenario.units))

    @property
    def title_block(self) -> dict[str, str]:
        scenario, held = self.scenario, any(notes.hold and notes.items for notes in self.notes)
        return {
            "Project": scenario.project,
            "Title": f"{self.subject}: {scenario.name}"
            + f" ({scenario.quantity} alike)" * (scenario.quantity > 1),
            "Status": "Not for construction until signed" + " and until every hold point is cleared" * held,
            "Dimensions": f"In {self.paper.either('mm', 'feet and inches')}. Do not scale.",
            "Calculation": f"frp-optimizer {__version__}, input hash {input_hash(self.whole or scenario)}",
            "Prepared by, date": scenario.author,
            "Checked by, date": "",
            "Number, revision": "",
        }
