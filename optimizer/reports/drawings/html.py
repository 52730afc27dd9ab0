"""drawing.html: framed sheets of one size, each printed on a page of its own."""

from collections.abc import Iterator, Sequence
from itertools import combinations_with_replacement
from pathlib import Path
from typing import NamedTuple

from markupsafe import Markup, escape

from optimizer.reports.drawings.contents import TITLE, Contents, Notes, Schedule, wrapped
from optimizer.reports.drawings.paper import PIXEL, Paper
from optimizer.reports.render import Drawing
from optimizer.reports.render.drawing import text_width
from optimizer.reports.render.page import tag

_GAP = 22.0
_HEAD = """<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<link rel="icon" href="data:,">
"""


class _Item(NamedTuple):
    """What is placed on a sheet, with its size in pixels."""

    markup: Markup
    width: float
    height: float


class _Place(NamedTuple):
    item: _Item
    left: float
    top: float


def render(members: Sequence[Contents]) -> bytes:
    paper = members[0].paper
    sheets = [(contents, places) for contents in members for places in _packed(contents, paper)]
    width, height = paper.size
    style = Path(__file__).with_name("sheets.css").read_text("utf-8")
    style += f"@page {{ size: {width:g}mm {height:g}mm; margin: 0; }}\n"
    style += f"section {{ width: {width - 20:g}mm; height: {height - 20:g}mm; }}\n"
    body = (
        _sheet(contents, places, f"{number} of {len(sheets)}, {paper.name}")
        for number, (contents, places) in enumerate(sheets, 1)
    )
    title = escape(members[0].scenario.name)
    head = f"{_HEAD}<title>{title}: drawings</title>\n<style>\n{style}</style>\n</head>"
    return f"{head}\n{tag('body', *body)}</html>\n".encode(errors="replace")


def _mm(**pixels: float) -> str:
    return ";".join(f"{name}:{size * PIXEL:.2f}mm" for name, size in pixels.items())


def _sheet(contents: Contents, places: Sequence[_Place], number: str) -> Markup:
    items = (tag("div", item.markup, style=_mm(left=x, top=y, width=item.width)) for item, x, y in places)
    block = contents.title_block | {"Sheet": number}
    cells = (tag("div", tag("small", label), text) for label, text in block.items())
    return tag("section", tag("main", *items), tag("footer", *cells))


def _packed(contents: Contents, paper: Paper) -> list[list[_Place]]:
    """Each item goes to the highest free place of the last sheet, or else starts a new one."""
    width, height = paper.room
    sheets: list[list[_Place]] = [[]]
    for item in _items(contents, paper):
        placed = sheets[-1]
        spots = []
        for left in {0.0, *(place.left + place.item.width + _GAP for place in placed)}:
            above = (
                p
                for p in placed
                if p.left - _GAP < left + item.width - 1 and left < p.left + p.item.width + _GAP
            )
            top = max((place.top + place.item.height + _GAP for place in above), default=0.0)
            if left + item.width <= width + 1 and top + item.height <= height + 1:
                spots.append((top, left))
        if not spots and placed:
            sheets.append([])
        top, left = min(spots, default=(0.0, 0.0))
        sheets[-1].append(_Place(item, left, top))
    return sheets


def _items(contents: Contents, paper: Paper) -> Iterator[_Item]:
    width, height = paper.room
    notes = [notes for notes in contents.notes if notes.items]
    yield from (_notes(group, width) for group in notes if group.hold)
    yield from (_view(view, paper) for view in contents.views)
    for schedule in (schedule for schedule in contents.schedules if schedule.rows):
        yield from (_schedule(piece, width) for piece in schedule.split(width, height))
    if general := [_notes(group, (width - 2 * _GAP) / 3) for group in notes if not group.hold]:
        yield _in_columns(general, width)


def _in_columns(groups: Sequence[_Item], width: float) -> _Item:
    """Three columns in reading order, as even as they can be."""
    cuts = combinations_with_replacement(range(len(groups), 0, -1), 2)
    ways = ((groups[:first], groups[first:second], groups[second:]) for second, first in cuts)

    def height(columns: Sequence[Sequence[_Item]]) -> float:
        return max(sum(group.height for group in column) for column in columns)

    best = min(ways, key=height)
    columns = (tag("div", *(group.markup for group in column)) for column in best)
    return _Item(tag("div", *columns, look="columns"), width, height(best))


def _view(view: Drawing, paper: Paper) -> _Item:
    """One that is too large for the sheet is reduced, and then has no scale."""
    room, _ = paper.room, view.cropped()
    title, _, remark = view.caption.partition("\n")
    width = min(max(view.width, 1.2 * text_width(f"{title} {paper.scale_of(view)}") + 10, 260), room[0])
    lines = wrapped(remark, width) if remark else []
    heading = TITLE + 15 * len(lines)
    share = min(1.0, room[0] / view.width, (room[1] - heading) / view.height)
    scale = paper.scale_of(view) if share == 1 else "not to scale"
    # Views of the whole member keep their place on the sheet, so that each lines up with the one above.
    indent = max(view.corner[0] + 20, 0.0) if view.width > 0.55 * room[0] else 0.0
    indent = min(indent, room[0] - share * view.width)
    picture = tag("div", view.svg(), style=_mm(width=share * view.width, **{"margin-left": indent}))
    markup = tag("h2", title, " ", tag("small", scale)) + tag("p", "\n".join(lines)) + picture
    return _Item(markup, max(width, indent + share * view.width), heading + share * view.height)


def _schedule(schedule: Schedule, room: float) -> _Item:
    width, height = schedule.size(room)
    headers, *rows = (["\n".join(lines) for lines in row] for row in schedule.cells(room))
    head = (
        tag("th", text, style=_mm(width=w)) for text, w in zip(headers, schedule.widths(room), strict=True)
    )
    table = tag("table", tag("tr", *head), *(tag("tr", *(tag("td", text) for text in row)) for row in rows))
    note = tag("p", "\n".join(wrapped(schedule.note, width)))
    return _Item(tag("div", tag("h2", schedule.title), table, note, style=_mm(width=width)), room, height)


def _notes(notes: Notes, width: float) -> _Item:
    items = tag("ol", *(tag("li", "\n".join(lines)) for lines in notes.lines(width)))
    return _Item(
        tag("div", tag("h2", notes.title), items, look="hold" * notes.hold), width, notes.height(width)
    )
