"""Demand and capacity along the member, before and after, and the forces that were read."""

from collections.abc import Iterator, Sequence

import numpy as np

from optimizer.model.arrays import Array
from optimizer.model.loads import Demands
from optimizer.model.results import Profile
from optimizer.reports.drawings import LEFT, RIGHT, WIDTH, Figure
from optimizer.reports.figures import significant
from optimizer.reports.svg import Canvas, Point, ticks
from optimizer.reports.units import SI, Units

_TOP, _BOTTOM = 26.0, 166.0
_FACES = {"soffit": ", sagging", "top": ", hogging"}
_EFFECTS = (
    ("moment", "Moment, sagging positive", "kNm", 1e6),
    ("shear", "Shear, positive where the moment rises", "kN", 1e3),
    ("axial", "Axial force, tension positive", "kN", 1e3),
)


def plots(
    length: float, before: Sequence[Profile], after: Sequence[Profile], label: str, units: Units = SI
) -> list[Figure]:
    """One for each check and face that has a demand. `label` names the capacity after."""
    bare, strengthened = ({(p.id, p.face): p for p in group} for group in (before, after))
    pairs = [(bare.get(key), strengthened.get(key)) for key in bare | strengthened]
    return [
        _plot(length, *pair, label, units)
        for pair in pairs
        if any(p and _finite(p.demand).any() for p in pair)
    ]


def forces_read(length: float, demands: Demands | None, units: Units = SI) -> list[Figure]:
    """The forces of a table or an export as they were read, to hold against the program's own diagrams."""
    if demands is None:
        return []
    tables = (
        ("before", "permanent", demands.permanent),
        ("after", "variable", demands.variable),
        ("demand", "factored", demands.uls),
    )
    figures = []
    for effect, title, unit, size in _EFFECTS:
        curves = [
            (look, name, np.array(curve.x), np.array([curve.upper, curve.lower]) / size)
            for look, name, table in tables
            if (curve := getattr(table, effect, None))
        ]
        values = np.concatenate([[0.0], *(bounds.ravel() for *_, bounds in curves)])
        if values.any():
            chart = _Chart(length, 1.08 * values.min(), 1.08 * values.max(), unit, units)
            for look, name, x, bounds in curves:
                chart.add(look, name, x, *np.unique(bounds, axis=0))
            figures.append(chart.figure(title))
    return figures


class _Chart:
    """Axes along the member, from `low` to `high`, with a legend above."""

    def __init__(self, length: float, low: float, high: float, unit: str, units: Units) -> None:
        self.canvas = canvas = Canvas()
        self._length, self._low, self._high = length, low, high
        self._legend = LEFT + 10.0
        up, along = units.factor(unit), units.factor("m") / 1e3
        for level in ticks(low * up, high * up, 5):
            y = float(self.pixels(np.zeros(()), np.array(level / up))[1])
            canvas.line("grid" if level else "thin", (LEFT, y), (WIDTH - RIGHT, y))
            canvas.text(LEFT - 6, y + 4, significant(level), "end")
        for position in ticks(0, length * along, 10):
            x = float(self.pixels(np.array(position / along), np.zeros(()))[0])
            canvas.line("grid", (x, _TOP), (x, _BOTTOM))
            canvas.text(x, _BOTTOM + 14, significant(position))
        canvas.text(LEFT - 6, _TOP - 10, units.name(unit), "end")
        canvas.text(WIDTH, _BOTTOM + 14, units.name("m"), "end")

    def pixels(self, x: Array, y: Array) -> tuple[Array, Array]:
        height = (y - self._low) / (self._high - self._low)
        return LEFT + x / self._length * (WIDTH - LEFT - RIGHT), _BOTTOM - height * (_BOTTOM - _TOP)

    def add(self, look: str, name: str, x: Array, *curves: Array) -> None:
        for curve in curves:
            shown = np.where((curve >= self._low) & (curve <= self._high), curve, np.nan)
            self.canvas.lines(look, _runs(*self.pixels(x, shown)))
        self.canvas.line(look, (self._legend, 10), (self._legend + 22, 10))
        self.canvas.text(self._legend + 27, 14, name, "start")
        self._legend += 45 + 5.6 * len(name)

    def figure(self, title: str) -> Figure:
        return Figure(self.canvas.markup(WIDTH, _BOTTOM + 20, title), title)


def _finite(values: Array) -> Array:
    return values[np.isfinite(values)]


def _plot(length: float, bare: Profile | None, after: Profile | None, label: str, units: Units) -> Figure:
    profiles = [profile for profile in (bare, after) if profile is not None]
    last = profiles[-1]
    curves = [("demand", "demand", last.x, last.demand)]
    if bare and after and not _same_demand(bare, after):
        curves.append(("demand earlier", "demand before", bare.x, bare.demand))
    if bare:
        curves.append(("before", "capacity as it stands", bare.x, bare.capacity))
    if after:
        curves.append(("after", label, after.x, after.capacity))
    values = np.concatenate([[0.0], *(_finite(curve[3]) for curve in curves)])
    demand = max(np.abs(_finite(profile.demand)).max(initial=0.0) for profile in profiles)
    # A capacity far above the demand would flatten the part that matters; it runs off the top, but not at the peak.
    ceiling = max([3 * demand, *_finite(last.capacity[last.demand >= 0.99 * demand])[:1]])
    low, high = max(values.min(), -3 * demand), 1.08 * min(values.max(), ceiling)
    chart = _Chart(length, low, high, last.unit, units)
    if bare:
        known = np.isfinite(bare.demand) & np.isfinite(bare.capacity)
        edges = [
            chart.pixels(bare.x[known], y[known].clip(low, high))
            for y in (bare.demand, np.minimum(bare.demand, bare.capacity))
        ]
        upper, lower = (list(zip(x.tolist(), y.tolist(), strict=True)) for x, y in edges)
        chart.canvas.shape("lacking", *upper, *lower[::-1])
    for look, name, stations, curve in curves:
        chart.add(look, name, stations, curve)
    title = last.id.replace("-", " ").capitalize() + _FACES.get(last.face or "", "")
    return chart.figure(title)


def _same_demand(bare: Profile, after: Profile) -> bool:
    """At the stations that both have; a design adds stations at its own ends."""
    _, left, right = np.intersect1d(bare.x, after.x, return_indices=True)
    ours, theirs = bare.demand[left], after.demand[right]
    both = np.isfinite(ours) & np.isfinite(theirs)
    return bool(np.allclose(ours[both], theirs[both], rtol=1e-3))


def _runs(x: Array, y: Array) -> Iterator[list[Point]]:
    """A line breaks where it has no value."""
    known = np.isfinite(y)
    for rows in np.split(np.arange(len(x)), np.flatnonzero(np.diff(known)) + 1):
        if len(rows) and known[rows[0]]:
            yield list(zip(x[rows].tolist(), y[rows].tolist(), strict=True))
