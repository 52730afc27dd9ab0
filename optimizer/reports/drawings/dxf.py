"""drawing.dxf: every view at true size in model space, one below the other, then the schedules and notes."""

from __future__ import annotations

import io
import re
from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import TYPE_CHECKING

from optimizer.reports.drawings.contents import LINE, PADDING, Contents, Notes, Schedule, wrapped
from optimizer.reports.drawings.paper import INCH, Paper
from optimizer.reports.render import Drawing, Point
from optimizer.reports.render.drawing import TEXT, Dimension, Dot, Label, Path

if TYPE_CHECKING:
    from ezdxf.layouts.layout import Modelspace

_LAYERS = {
    "CONCRETE": (7, "concrete thin"),
    "SUPPORTS-KEEP-OUTS": (8, "support"),
    "STEEL": (8, "bar"),
    "AXES": (8, "axis"),
    "FRP-FLEXURE": (1, "ply strip flexure rebar"),
    "FRP-SHEAR": (150, "shear"),
    "FRP-CLAMPS": (3, "anchorage"),
    "ANCHORS": (6, "anchor plate dowel"),
    "CLEARANCES": (8, "jack"),
    "RESIN": (2, "resin"),
    "DIMENSIONS": (7, ""),
    "MARKS": (7, "mark leader"),
    "TEXT": (7, "rule"),
}
"""The colour of each layer, and the looks that go on it."""
_LAYER_OF = {look: layer for layer, (_, looks) in _LAYERS.items() for look in looks.split()}
_DASHED = ("STEEL", "AXES", "CLEARANCES")
_CAPITALS = 0.7 * TEXT
"""CAD sizes text by the height of its capitals."""


def render(members: Sequence[Contents]) -> bytes:
    """In mm, or in inches for a US job. The first member's left end and top face are at the origin."""
    from ezdxf import zoom
    from ezdxf.filemanagement import new

    paper = members[0].paper
    unit = INCH if paper.units.us else 1.0
    document = new("R2013", units=1 if paper.units.us else 4)
    document.styles.add("FRP", font="arial.ttf")
    document.linetypes.add("DASHED", [8.0, 5.0, -3.0])
    for layer, (colour, _) in _LAYERS.items():
        document.layers.add(layer, color=colour, linetype="DASHED" if layer in _DASHED else "Continuous")
    sizes = {"dimtxt": _CAPITALS, "dimtsz": 3, "dimexe": 3, "dimgap": 1, "dimtad": 0, "dimtmove": 2}
    sizes |= {"dimfxlon": 1, "dimfxl": 12}  # Short witness lines cross no figure of another row.
    figures = {"dimlunit": 4, "dimdec": 3} if paper.units.us else {"dimlunit": 2, "dimdec": 0}
    document.dimstyles.new("FRP", dxfattribs={"dimtxsty": "FRP", "dimlfac": 1, **sizes, **figures})
    space, level, right = document.modelspace(), None, 0.0
    for contents in members:
        for view in _views(contents, paper):
            scale = (view.scale or contents.views[0].scale or 1.0) / unit
            left, top, edge, bottom = view.bounds()
            x, y = view.origin if view.scale else (left, top)
            y = y if level is None else top + level / scale
            _Pen(space, (x, y), scale).draw(view)
            level, right = (y - bottom - 60) * scale, max(right, (edge - x) * scale)
    zoom.window(space, (-0.1 * right, -0.4 * right), (1.1 * right, 0.15 * right))
    text = io.StringIO()
    document.write(text)
    return text.getvalue().encode(errors="replace")


def _views(contents: Contents, paper: Paper) -> Iterator[Drawing]:
    width = paper.room[0]
    for view in (view.to_scale or view for view in contents.views):
        left, top, *_ = view.bounds()
        titled = Drawing(shapes=list(view.shapes), scale=view.scale, origin=view.origin)
        for row, line in enumerate(reversed(view.caption.split("\n")), 1):
            titled.text(left, top - LINE * row, line, "start")
        yield titled
    block = contents.title_block
    yield from (_notes(notes, width) for notes in contents.notes if notes.items and notes.hold)
    yield from (_table(schedule, width) for schedule in contents.schedules if schedule.rows)
    yield from (_notes(notes, width) for notes in contents.notes if notes.items and not notes.hold)
    yield _table(Schedule("Title block", list(block), [list(block.values())]), width)


def _table(schedule: Schedule, room: float) -> Drawing:
    table, level = Drawing(), 0.0
    edges = [0.0, *accumulate(schedule.widths(room))]
    table.text(0, -PADDING, schedule.title, "start")
    for row in schedule.cells(room):
        table.line("rule", (0, level), (edges[-1], level))
        for left, lines in zip(edges, row, strict=False):
            for number, line in enumerate(lines, 1):
                table.text(left + PADDING, level + LINE * number, line, "start")
        level += LINE * max(map(len, row)) + PADDING
    table.lines("rule", [[(0, level), (edges[-1], level)], *([(x, 0.0), (x, level)] for x in edges)])
    for number, line in enumerate(wrapped(schedule.note, edges[-1]), 1):
        table.text(0, level + LINE * number, line, "start")
    return table


def _notes(notes: Notes, width: float) -> Drawing:
    drawing, level = Drawing(), 0.0
    drawing.text(0, 0, notes.title, "start")
    for number, lines in enumerate(notes.lines(width), 1):
        drawing.text(0, level + LINE, f"{number}.", "start")
        for line in lines:
            drawing.text(24, level := level + LINE, line, "start")
    return drawing


def _literal(text: str) -> str:
    """With nothing that CAD would take for a control code."""
    text = "".join(letter if letter.isprintable() else " " for letter in text).replace("^", "^ ")
    return re.sub(r"\\(?=[UM]\+)", r"\\U+005C", re.sub(r"%(?=[%<])|(?<=%)%", "%%%", text))


class _Pen:
    """Takes a view's pixels to true size, with the pixel `zero` at the origin."""

    def __init__(self, space: Modelspace, zero: Point, scale: float) -> None:
        self._space, self._zero, self._scale = space, zero, scale

    def draw(self, view: Drawing) -> None:
        from ezdxf.enums import TextEntityAlignment as Align

        aligned = {"start": Align.LEFT, "middle": Align.CENTER, "end": Align.RIGHT}
        for shape in view.shapes:
            looks = reversed(shape.look.split())
            own = {"layer": next((_LAYER_OF[look] for look in looks if look in _LAYER_OF), "TEXT")}
            match shape:
                case Path(_, runs, closed):
                    for run in runs:
                        attributes = {**own, "ltscale": self._scale}
                        self._space.add_lwpolyline(map(self._at, run), close=closed, dxfattribs=attributes)
                case Dot(_, centre, radius):
                    self._space.add_circle(self._at(centre), radius * self._scale, dxfattribs=own)
                case Label(text, at, anchor) if text:
                    attributes = {**own, "style": "FRP", "height": _CAPITALS * self._scale}
                    written = self._space.add_text(_literal(text), dxfattribs=attributes)
                    written.set_placement(self._at(at), align=aligned[anchor])
                case Dimension():
                    self._dimension(shape)

    def _at(self, point: Point) -> Point:
        return (point[0] - self._zero[0]) * self._scale, (self._zero[1] - point[1]) * self._scale

    def _dimension(self, dimension: Dimension) -> None:
        (x, y), (left, top, right, bottom) = dimension.start, dimension.label.box
        ends = self._at(dimension.start), self._at(dimension.end)
        measured = abs(ends[1][dimension.upright] - ends[0][dimension.upright])
        self._space.add_linear_dim(
            self._at((dimension.level, y) if dimension.upright else (x, dimension.level)),
            *ends,
            location=self._at(((left + right) / 2, (top + bottom) / 2)),
            text=re.sub(rf"(?<![\w.]){measured:.0f}$", "<>", dimension.label.text),
            angle=90 * dimension.upright,
            text_rotation=0,
            dimstyle="FRP",
            override={"dimscale": self._scale},
            dxfattribs={"layer": "DIMENSIONS"},
        ).render()
