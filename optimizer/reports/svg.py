"""A small SVG canvas. The page's style sheet gives each class its look."""

import math
from collections.abc import Iterable

from markupsafe import Markup, escape

Point = tuple[float, float]


class Canvas:
    def __init__(self) -> None:
        self._shapes: list[str] = []

    def line(self, look: str, *points: Point) -> None:
        self.lines(look, [points])

    def lines(self, look: str, runs: Iterable[Iterable[Point]], *, closed: bool = False) -> None:
        """Open or closed polygons, as one path."""
        paths = (" ".join(f"{x:.1f},{y:.1f}" for x, y in run) for run in runs)
        if outline := "".join(f"M{path}{'Z' * closed}" for path in paths if path):
            self._shapes.append(f'<path class="{look}" d="{outline}"/>')

    def shape(self, look: str, *points: Point) -> None:
        self.lines(look, [points], closed=True)

    def box(self, look: str, x: float, y: float, width: float, height: float) -> None:
        self.shape(look, (x, y), (x + width, y), (x + width, y + height), (x, y + height))

    def dot(self, look: str, x: float, y: float, radius: float) -> None:
        self._shapes.append(f'<circle class="{look}" cx="{x:.1f}" cy="{y:.1f}" r="{radius:.1f}"/>')

    def text(self, x: float, y: float, text: str, anchor: str = "middle") -> None:
        self._shapes.append(f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}">{escape(text)}</text>')

    def dimension(self, start: Point, end: Point, look: str = "thin") -> None:
        """A level or upright line, with a stroke across each end."""
        dx, dy = (0, 3) if start[1] == end[1] else (3, 0)
        self.lines(look, [[start, end], *([(x - dx, y - dy), (x + dx, y + dy)] for x, y in (start, end))])

    def markup(self, width: float, height: float, label: str) -> Markup:
        size = f'viewBox="0 0 {width:.0f} {height:.0f}" width="{width:.0f}"'
        return Markup(f'<svg {size} role="img" aria-label="{escape(label)}">{"".join(self._shapes)}</svg>')


def ticks(low: float, high: float, about: int) -> list[float]:
    """Round values from `low` to `high`."""
    rough = (high - low) / about
    power = 10.0 ** math.floor(math.log10(rough))
    step = next(factor * power for factor in (1, 2, 5, 10) if factor * power >= rough)
    return [index * step for index in range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)]
