"""A document as one HTML file that needs nothing else."""

import math
import re
from collections.abc import Iterable
from html import unescape
from pathlib import Path

from markupsafe import Markup, escape

from optimizer.messages import Text, Units, worded
from optimizer.reports.render import plot
from optimizer.reports.render.chart import Chart
from optimizer.reports.render.document import Block, Document, Group, Html, Sheet
from optimizer.reports.render.drawing import WIDTH, Drawing
from optimizer.reports.render.table import Cell, Column, Table
from optimizer.reports.render.text import Bullets, Facts, Formula, Gap, Heading, Statement

_HEAD = """<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<link rel="icon" href="data:,">
"""
_LETTERS_IN_A_LINE, _PADDING = 115, 0.35
_LINE, _TALLEST_FIGURE = 15.0, 215.0
"""In pixels, as the style sheet has them on page one."""


def render(document: Document) -> bytes:
    # The footer goes into the style sheet, where any other character could end its string.
    footer = "".join(
        c if c.isalnum() or c in " .,;-" else f"\\{ord(c):06x}" for c in document.footer or document.title
    )
    style = Path(__file__).with_name("page.css").read_text("utf-8")
    style += f'@page {{ @bottom-left {{ content: "{footer}"; }} }}\n'
    head = f"{_HEAD}<title>{escape(document.title)}</title>\n<style>\n{style}</style>\n</head>"
    body = tag("body", *_Page(document.units).blocks(document.blocks))
    return f"{head}\n{body}</html>\n".encode(errors="replace")


def extent(blocks: Iterable[Block], units: Units) -> tuple[int, float]:
    """How many words the blocks print on page one, and their height, in lines of a table.

    The height is an estimate, for the widest font that a browser may fall back on.
    """
    markup = "".join(_Page(units).blocks(blocks))
    figures = re.findall(r'<svg viewBox="0 0 (\d+) (\d+)"', markup)
    height = sum(min(int(high) * WIDTH / int(wide), _TALLEST_FIGURE) / _LINE for wide, high in figures)
    for name, inner in re.findall(r"<(tr|p|h1)\b[^>]*>(.*?)</\1>", markup, re.DOTALL):
        found = re.findall(r"<t[dh]\b.*?</t[dh]>", inner, re.DOTALL) or [inner]
        cells = [[len(line) for line in _plain(cell).strip().split("\n")] for cell in found]
        size = {"h1": 2.0, "p": 1.3, "tr": 1.0}[name]
        room = _LETTERS_IN_A_LINE / size / max(1.0, len(cells) / 1.6)
        lines = max(sum(math.ceil(letters / room) for letters in cell) for cell in cells)
        is_crowded = len(cells) > 2 and sum(max(cell) + 2 for cell in cells) > _LETTERS_IN_A_LINE
        height += size * max(lines, 1 + is_crowded) + _PADDING
    return len(_plain(markup).split()), height


def _plain(markup: str) -> str:
    return unescape(re.sub("<[^>]*>", " ", markup))


def tag(name: str, *content: str, look: str = "", **attributes: object) -> Markup:
    """An element. Its content is escaped unless it is `Markup`, and `look` is its class."""
    given = "".join(
        f' {key}="{escape(value)}"' for key, value in {"class": look.strip(), **attributes}.items() if value
    )
    ending = "" if name in ("a", "b", "span", "td", "th") else "\n"
    return Markup(f"<{name}{given}>{''.join(map(escape, content))}</{name}>{ending}")


class _Page:
    def __init__(self, units: Units) -> None:
        self._units = units

    def blocks(self, blocks: Iterable[Block]) -> list[str]:
        return [self._block(block) for block in blocks]

    def _block(self, block: Block) -> str:
        match block:
            case Heading(text, level):
                return tag(f"h{level}", self._text(text))
            case Statement(text, look, label) if text:
                return tag("p", tag("b", f"{label}: ") if label else "", self._text(text), look=look)
            case Bullets(items) if items:
                return tag("ul", *(tag("li", self._text(item)) for item in items))
            case Facts():
                return self._facts(block)
            case Table():
                return self._table(block)
            case Chart(half=half):
                drawing = plot.draw(block, self._units)
                return tag(
                    "figure", tag("figcaption", drawing.caption), drawing.svg(), look="plot" + " half" * half
                )
            case Drawing(width, _, caption):
                return tag(
                    "figure", block.svg(), tag("figcaption", caption), look="half" * (width <= WIDTH / 2)
                )
            case Html(markup):
                return markup
            case Group(blocks, layout, id):
                return tag("div", *self.blocks(blocks), look=layout, id=id)
            case Sheet():
                return tag("section", *self.blocks(block.with_title(2)))
        return ""

    def _text(self, text: Text | Formula) -> str:
        return str(text.value) if isinstance(text, Formula) else worded(text, self._units)

    def _facts(self, facts: Facts) -> Markup:
        rows = [
            (self._text(label), [tag("div", self._text(line.text), look=line.look) for line in lines])
            for label, lines in facts.lines
        ]
        if facts.inline:
            return tag(
                "div", *(tag("div", tag("b", label), *lines) for label, lines in rows), look="note inline"
            )
        return tag(
            "table", *(tag("tr", tag("th", label), tag("td", *lines)) for label, lines in rows), look="facts"
        )

    def _table(self, table: Table) -> Markup:
        columns, rows = table.columns, []
        for row in table.rows:
            if isinstance(row, list):
                rows.append(tag("tr", *(self._cell(*pair) for pair in zip(row, columns, strict=True))))
            elif not isinstance(row, Gap):
                name, look = ("th", "") if isinstance(row, Heading) else ("td", row.look)
                rows.append(tag("tr", tag(name, self._text(row.text), look=look, colspan=len(columns))))
        headers = (
            tag("th", column.shown_title(self._units), look="figure" * bool(column.number))
            for column in columns
        )
        head = tag("thead", tag("tr", *headers)) if any(column.header for column in columns) else ""
        return tag("table", head, *rows)

    def _cell(self, cell: Cell, column: Column) -> Markup:
        text = cell.shown(column, self._units)
        notes = (
            tag("span", self._text(note.text), look=f"note {note.look}") for note in cell.notes if note.text
        )
        content = tag("a", text, href=f"#{cell.link}") if cell.link else text
        return tag(
            "td", Markup(" ").join([content, *notes]), look=f"{'figure' * bool(column.number)} {cell.look}"
        )
