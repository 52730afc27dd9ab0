"""A drawing as a list of shapes, and the same as SVG. The page's style sheet gives each `look` its colours."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from markupsafe import Markup, escape

Point = tuple[float, float]

WIDTH, LEFT, RIGHT = 720.0, 50.0, 20.0
"""A full-width figure and its margins, in pixels. Charts share them, so that they line up with an elevation."""
LETTER = 6.0
"""The width of an average letter of a label."""


class Path(NamedTuple):
    look: str
    runs: list[list[Point]]
    closed: bool


class Dot(NamedTuple):
    look: str
    centre: Point
    radius: float


class Label(NamedTuple):
    text: str
    at: Point
    anchor: str


@dataclass
class Drawing:
    """In pixels, from the top left. One that is at most half the full width may share a line with another."""

    width: float = WIDTH
    height: float = 0.0
    caption: str = ""
    shapes: list[Path | Dot | Label] = field(default_factory=list)

    def lines(self, look: str, runs: Iterable[Iterable[Point]], *, closed: bool = False) -> None:
        if kept := [points for run in runs if (points := list(run))]:
            self.shapes.append(Path(look, kept, closed))

    def line(self, look: str, *points: Point) -> None:
        self.lines(look, [points])

    def polygon(self, look: str, *points: Point) -> None:
        self.lines(look, [points], closed=True)

    def box(self, look: str, x: float, y: float, width: float, height: float) -> None:
        self.polygon(look, (x, y), (x + width, y), (x + width, y + height), (x, y + height))

    def dot(self, look: str, x: float, y: float, radius: float) -> None:
        self.shapes.append(Dot(look, (x, y), radius))

    def text(self, x: float, y: float, text: str, anchor: str = "middle") -> None:
        self.shapes.append(Label(text, (x, y), anchor))

    def dimension(self, start: Point, end: Point, look: str = "thin") -> None:
        """A level or upright line, with a stroke across each end."""
        dx, dy = (0, 3) if start[1] == end[1] else (3, 0)
        self.lines(look, [[start, end], *([(x - dx, y - dy), (x + dx, y + dy)] for x, y in (start, end))])

    def svg(self) -> Markup:
        size = f'viewBox="0 0 {self.width:.0f} {self.height:.0f}" width="{self.width:.0f}"'
        shapes = "".join(map(_element, self.shapes))
        return Markup(f'<svg {size} role="img" aria-label="{escape(self.caption)}">{shapes}</svg>')


def _element(shape: Path | Dot | Label) -> str:
    match shape:
        case Path(look, runs, closed):
            outline = "".join(
                f"M{' '.join(f'{x:.1f},{y:.1f}' for x, y in run)}{'Z' * closed}" for run in runs
            )
            return f'<path class="{look}" d="{outline}"/>'
        case Dot(look, (x, y), radius):
            return f'<circle class="{look}" cx="{x:.1f}" cy="{y:.1f}" r="{radius:.1f}"/>'
        case Label(text, (x, y), anchor):
            return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}">{escape(text)}</text>'
