"""A chart as a drawing."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from optimizer.messages import Units, worded
from optimizer.model.arrays import Array
from optimizer.reports.render.chart import Axis, Chart, Series
from optimizer.reports.render.drawing import LEFT, LETTER, RIGHT, WIDTH, Drawing, Point
from optimizer.reports.render.table import formatted

_TOP, _BAR_ROW, _LONGEST_NAME = 36.0, 20.0, 52
_WIDE_LETTER = 1.12 * LETTER
"""Leaves room for the widest font that a browser may fall back on."""


@dataclass(frozen=True)
class _Scale:
    """From figures between `low` and `high` to pixels between `start` and `end`."""

    low: float
    high: float
    start: float
    end: float

    @classmethod
    def of(cls, axis: Axis, data: Sequence[Array], units: Units, start: float, end: float) -> "_Scale":
        if axis.limits:
            low, high = axis.figures(axis.limits, units)
            return cls(low, high, start, end)
        figures = np.concatenate([*data, [0.0] * axis.from_zero])
        known = figures[np.isfinite(figures)]
        low, high = (known.min(), known.max()) if len(known) else (0.0, 0.0)
        room = 0.07 * (high - low) or 1.0
        return cls(low - room * bool(low or not axis.from_zero), high + room, start, end)

    def __call__(self, figure: float) -> float:
        return self.start + (figure - self.low) / (self.high - self.low) * (self.end - self.start)

    def ticks(self, number: str, apart: float) -> Iterator[tuple[float, str, str]]:
        """At round figures, at least so many pixels `apart`: the pixel, the look of its line, and its label."""
        rough = (self.high - self.low) * apart / abs(self.end - self.start)
        rough = max(rough, 1.0) if number and "." not in number and "%" not in number else rough
        power = 10.0 ** math.floor(math.log10(rough))
        step = next(factor * power for factor in (1, 2, 5, 10) if factor * power >= rough)
        for index in range(math.ceil(self.low / step - 1e-9), math.floor(self.high / step + 1e-9) + 1):
            yield self(index * step), "grid" if index else "thin", formatted(index * step, number)


def draw(chart: Chart, units: Units) -> Drawing:
    drawing = Drawing(WIDTH / 2 if chart.half else WIDTH, caption=worded(chart.title, units))
    {"lines": _lines, "columns": _columns, "bars": _bars}[chart.kind](drawing, chart, units)
    start = 8.0 if chart.half else LEFT + 10
    for name, series in {worded(s.name, units): s for s in chart.series if s.name}.items():
        if series.style == "dots":
            drawing.dot("anchor", start + 17, 10, 2.4)
        elif chart.kind == "lines":
            drawing.line(series.look, (start, 10), (start + 22, 10))
        else:
            drawing.box(f"filled {series.look}", start, 5, 22, 10)
        drawing.text(start + 27, 14, name, "start")
        start += 36 + _WIDE_LETTER * len(name)
    return drawing


def _level_axis(drawing: Drawing, axis: Axis, scale: _Scale, bottom: float, units: Units) -> None:
    for x, look, label in scale.ticks(axis.number, 55 if "," in axis.number else 40):
        drawing.line(look, (x, _TOP), (x, bottom))
        drawing.text(x, bottom + 14, label)
    drawing.text(scale.end, bottom + 28, axis.label(units), "end")
    drawing.height = bottom + 33


def _upright_axis(
    drawing: Drawing, chart: Chart, data: Sequence[Array], units: Units
) -> tuple[_Scale, float]:
    """Returns the scale and the left edge of the plot, which moves in only for long labels."""
    scale = _Scale.of(chart.y, data, units, _TOP + (170 if chart.half else 140) * (1 + chart.tall), _TOP)
    ticks, title = list(scale.ticks(chart.y.number, 26)), chart.y.label(units)
    left = max([LEFT, *(8 + 1.1 * _WIDE_LETTER * len(label) for *_, label in ticks)])
    for y, look, label in ticks:
        drawing.line(look, (left, y), (drawing.width - RIGHT, y))
        drawing.text(left - 6, y + 4, label, "end")
    drawing.text(max(left - 6 - _WIDE_LETTER * len(title), 0), _TOP - 9, title, "start")
    return scale, left


def _lines(drawing: Drawing, chart: Chart, units: Units) -> None:
    xs = [chart.x.figures(series.x, units) for series in chart.series]
    ys = [chart.y.figures(series.y, units) for series in chart.series]
    up, left = _upright_axis(drawing, chart, ys, units)
    across = _Scale.of(chart.x, xs, units, left, drawing.width - RIGHT)
    _level_axis(drawing, chart.x, across, up.start, units)
    labelled: list[Point] = []
    for series, x, y in zip(chart.series, xs, ys, strict=True):
        # An area is cut off at the axes' limits, and a line breaks there.
        y = y.clip(up.low, up.high) if series.style == "area" else y
        points = [(across(a), up(b)) if up.low <= b <= up.high else None for a, b in zip(x, y, strict=True)]
        _series(drawing, series, points)
        for index, label in series.labels.items():
            if (point := points[index]) and all(math.dist(point, other) > 14 for other in labelled):
                drawing.text(point[0], point[1] - 6, label)
                labelled.append(point)


def _series(drawing: Drawing, series: Series, points: Sequence[Point | None]) -> None:
    runs: list[list[Point]] = [[]]
    for point in points:
        runs[-1].append(point) if point else runs.append([])
    if series.style != "dots":
        drawing.lines(series.look, runs, closed=series.style == "area")
    for point in filter(None, points if "dots" in series.style else ()):
        drawing.dot("anchor", *point, 2.4)


def _columns(drawing: Drawing, chart: Chart, units: Units) -> None:
    heights = np.nan_to_num([chart.y.figures(series.y, units) for series in chart.series])
    tops, names = heights.cumsum(axis=0), chart.categories
    up, left = _upright_axis(drawing, chart, list(tops), units)
    pitch = (drawing.width - left - RIGHT) / len(names)
    for index, name in enumerate(names):
        x = left + pitch * (index + 0.5)
        drawing.text(x, up.start + 14, str(worded(name, units)))
        for series, top, height in zip(chart.series, tops[:, index], heights[:, index], strict=True):
            drawing.box(
                f"filled {series.look}", x - pitch / 3, up(top), pitch / 1.5, up(top - height) - up(top)
            )
    drawing.text(drawing.width - RIGHT, up.start + 28, chart.x.label(units), "end")
    drawing.height = up.start + 33


def _bars(drawing: Drawing, chart: Chart, units: Units) -> None:
    lengths = [np.nan_to_num(chart.y.figures(series.y, units)) for series in chart.series]
    names = [str(worded(name, units)) for name in chart.categories]
    names = [name if len(name) <= _LONGEST_NAME else f"{name[: _LONGEST_NAME - 1]}…" for name in names]
    left = _WIDE_LETTER * max(map(len, names)) + 10
    across = _Scale.of(chart.y, lengths, units, left, drawing.width - RIGHT)
    _level_axis(drawing, chart.y, across, _TOP + _BAR_ROW * len(names), units)
    for index, name in enumerate(names):
        y = _TOP + _BAR_ROW * index
        drawing.text(left - 8, y + 14, name, "end")
        for series, length in zip(chart.series, lengths, strict=True):
            drawing.box(
                f"filled {series.look}", across(0), y + 3, across(length[index]) - across(0), _BAR_ROW - 6
            )
