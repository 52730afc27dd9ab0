"""A drawing as a list of shapes, and the same as SVG. The page's style sheet gives each `look` its colours."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from markupsafe import Markup, escape

Point = tuple[float, float]

WIDTH, LEFT, RIGHT = 720.0, 50.0, 20.0
"""A full-width figure and its margins, in pixels. Charts share them, so that they line up with an elevation."""
LETTER = 6.0
"""The width of an average letter of a label."""
TEXT = 12.0
"""The size of a label's letters."""

Box = tuple[float, float, float, float]
"""Left, top, right and bottom."""


def text_width(text: str) -> float:
    """In DejaVu Sans, the widest of the fonts that stand in for Arial."""
    narrow = sum(letter in " .,:;'-/()|fijlt" for letter in text)
    wide = sum(letter.isupper() or letter in "mw%×=" for letter in text)
    very_wide = sum(letter in "mMW%×=" or letter > "\u2e80" for letter in text)
    return 7.6 * len(text) - 3.5 * narrow + 1.2 * wide + 3.0 * very_wide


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
    look: str = ""

    @property
    def box(self) -> Box:
        (x, y), width = self.at, text_width(self.text)
        left = x - width * {"start": 0.0, "middle": 0.5, "end": 1.0}[self.anchor]
        return left, y - 0.8 * TEXT, left + width, y + 0.2 * TEXT


class Dimension(NamedTuple):
    """The level or `upright` distance between two points, written on a line that lies at `level`."""

    look: str
    start: Point
    end: Point
    level: float
    label: Label
    upright: bool = False

    @property
    def paths(self) -> list[Path]:
        """Its witness lines, and its own line with a slash at each end."""
        points = (self.start, self.end)
        ends = [(self.level, y) if self.upright else (x, self.level) for x, y in points]
        slashes = [[(x - 3, y + 3), (x + 3, y - 3)] for x, y in ends]
        witnesses = [[point, end] for point, end in zip(points, ends, strict=True)]
        return [Path("witness", witnesses, False), Path(self.look, [ends, *slashes], False)]

    @property
    def backing(self) -> Path:
        """A blank under its figure, which hides the lines that cross there."""
        left, top, right, bottom = self.label.box
        return Path(
            "backing", [[(left, top - 1), (right, top - 1), (right, bottom - 1), (left, bottom - 1)]], True
        )


Shape = Path | Dot | Label | Dimension


@dataclass
class Drawing:
    """In pixels, from the top left. One that is at most half the full width may share a line with another."""

    width: float = WIDTH
    height: float = 0.0
    caption: str = ""
    shapes: list[Shape] = field(default_factory=list)
    scale: float = 0.0
    """The mm that a pixel stands for, on a contractor's sheet. It is 0 where nothing is drawn to scale."""
    origin: Point = (0.0, 0.0)
    """Where CAD has its zero."""
    to_scale: "Drawing | None" = None
    """Of a drawing whose heights are enlarged: the same with true heights."""
    corner: Point = (0.0, 0.0)
    """The top left of what is shown."""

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

    def text(self, x: float, y: float, text: str, anchor: str = "middle", look: str = "") -> None:
        self.shapes.append(Label(text, (x, y), anchor, look))

    def dimension(self, start: Point, end: Point, look: str = "thin") -> None:
        """A level or upright line, with a stroke across each end."""
        dx, dy = (0, 3) if start[1] == end[1] else (3, 0)
        self.lines(look, [[start, end], *([(x - dx, y - dy), (x + dx, y + dy)] for x, y in (start, end))])

    @property
    def labels(self) -> list[Label]:
        return [shape for shape in self._plain() if isinstance(shape, Label)]

    def bounds(self) -> Box:
        points: list[Point] = []
        for shape in self._plain():
            match shape:
                case Path(_, runs, _):
                    points += [point for run in runs for point in run]
                case Dot(_, (x, y), radius):
                    points += [(x - radius, y - radius), (x + radius, y + radius)]
                case Label():
                    points += [shape.box[:2], shape.box[2:]]
        across, down = zip(*points, strict=True)
        return min(across), min(down), max(across), max(down)

    def cropped(self) -> "Drawing":
        """Sets its size to just what is drawn."""
        left, top, right, bottom = self.bounds()
        self.corner, self.width, self.height = (left - 4, top - 4), right - left + 8, bottom - top + 8
        return self

    def svg(self) -> Markup:
        left, top = self.corner
        size = f'viewBox="{left:.0f} {top:.0f} {self.width:.0f} {self.height:.0f}" width="{self.width:.0f}"'
        lines = [shape for shape in self._plain() if not isinstance(shape, Label)]
        backings = [shape.backing for shape in self.shapes if isinstance(shape, Dimension)]
        shapes = "".join(map(_element, [*lines, *backings, *self.labels]))
        return Markup(f'<svg {size} role="img" aria-label="{escape(self.caption)}">{shapes}</svg>')

    def _plain(self) -> Iterator[Path | Dot | Label]:
        for shape in self.shapes:
            if isinstance(shape, Dimension):
                yield from shape.paths
                yield shape.label
            else:
                yield shape


def _element(shape: Path | Dot | Label) -> str:
    match shape:
        case Path(look, runs, closed):
            outline = "".join(
                f"M{' '.join(f'{x:.1f},{y:.1f}' for x, y in run)}{'Z' * closed}" for run in runs
            )
            return f'<path class="{look}" d="{outline}"/>'
        case Dot(look, (x, y), radius):
            return f'<circle class="{look}" cx="{x:.1f}" cy="{y:.1f}" r="{radius:.1f}"/>'
        case Label(text, (x, y), anchor, look):
            styled = f' class="{look}"' * bool(look)
            return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}"{styled}>{escape(text)}</text>'
