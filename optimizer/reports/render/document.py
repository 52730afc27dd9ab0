"""A document, and the blocks that hold other blocks."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias

from markupsafe import Markup

from optimizer.messages import SI, Text, Units
from optimizer.reports.render.chart import Chart
from optimizer.reports.render.drawing import Drawing
from optimizer.reports.render.table import Table
from optimizer.reports.render.text import Bullets, Facts, Gap, Heading, Statement


@dataclass(frozen=True)
class Html:
    """What only a page can show, such as typeset formulas."""

    markup: Markup


@dataclass(frozen=True)
class Group:
    """Blocks that are printed "together" on one page, figures in a "row", or an "appendix" on a new page.

    A "first-page" has its sheet to itself. A "choice" is never printed, and shows once a link to its `id` is followed.
    """

    blocks: Sequence["Block"]
    layout: Literal["together", "row", "appendix", "first-page", "choice"] = "together"
    id: str = ""


@dataclass(frozen=True)
class Sheet:
    """One sheet of a workbook; on a page or a screen, a part under its title.

    Its columns are as wide as those of its first table, unless it has `widths`. A sheet of "back-up" has a grey
    tab, and a "hidden" one is neither seen nor printed until the reader asks for it.
    """

    name: str
    blocks: Sequence["Block"]
    title: Text = ""
    notes: Sequence[Text] = ()
    widths: Sequence[float] = ()
    portrait: bool = False
    one_page: bool = False
    printed_columns: int | None = None
    standing: Literal["main", "back-up", "hidden"] = "main"

    def with_title(self, level: int) -> list["Block"]:
        notes = (Statement(note, "note") for note in self.notes)
        return [*([Heading(self.title, level)] if self.title else []), *notes, *self.blocks]


Block: TypeAlias = (
    Heading | Statement | Bullets | Facts | Gap | Table | Chart | Drawing | Html | Group | Sheet
)


@dataclass(frozen=True)
class Document:
    """The blocks of a workbook are all sheets. `footer` stands on every printed page; by default the title does."""

    title: str
    blocks: Sequence[Block]
    units: Units = SI
    footer: str = ""


def flattened(blocks: Iterable[Block]) -> Iterator[Block]:
    for block in blocks:
        if isinstance(block, Group | Sheet):
            yield from flattened(block.with_title(2) if isinstance(block, Sheet) else block.blocks)
        else:
            yield block
