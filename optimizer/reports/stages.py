"""A design's stages: their words and curves for the page, and their record for results.json."""

from dataclasses import asdict
from typing import Any

import numpy as np

from optimizer.model.stages import History, Points, Stages
from optimizer.reports.drawings import LEFT, RIGHT, WIDTH, Figure
from optimizer.reports.figures import metres, significant, trimmed
from optimizer.reports.svg import Canvas, Point, ticks
from optimizer.reports.units import SI, Units

NAMES = {
    "unloaded": "With no load",
    "bonding": "At bonding",
    "release": "Just after release",
    "losses": "After losses",
    "cracking": "Cracking",
    "opening": "Old cracks open",
    "yield": "First yield",
    "failure": "Failure",
}
MODES = {
    "crushing": "the concrete crushes",
    "steel rupture": "a tendon reaches its strain limit",
    "FRP rupture": "the FRP ruptures",
    "debonding": "the FRP reaches its usable strain",
}
_PER = {"kNm": 1e6, "per_mm": 1.0, "MPa": 1.0, "mm": 1.0}
_SIZES = {"kNm": 1e6, "1/km": 1e-6}
_UNITS = {"moment": "kNm", "curvature": "per_mm", "deflection": "mm"}
_WIDTH, _TOP, _BOTTOM = WIDTH / 2, 40.0, 210.0


def histories(stages: Stages) -> dict[str, History]:
    return {"As it stands": stages.before, "With the FRP": stages.after}


def cell(value: float | None, unit: str, units: Units, decimals: int = 1) -> str:
    """Inches and ksi are large units, and get a decimal more."""
    if value is None:
        return ""
    decimals += units.us and unit in ("mm", "MPa")
    return f"{round(value / _SIZES.get(unit, 1.0) * units.factor(unit), decimals) + 0.0:.{decimals}f}"


def summary(stages: Stages) -> list[tuple[str, str, str]]:
    """Rows of a figure before and after."""

    def ratio(value: float | None) -> str:
        return "no steel yields first" if value is None else trimmed(value)

    def rows(history: History) -> dict[str, str]:
        found = {
            "How the section fails": MODES[history.mode],
            "Curvature at failure / at yield": ratio(history.ductility),
        }
        if span := history.span:
            found |= {
                "The span fails under": f"{significant(span.line[-1][1], 3)} kN/m, at {metres(span.weakest)} m",
                "Deflection at failure / at yield": ratio(span.ductility),
                "Load at a sag of span/250": (
                    "not on the curve" if span.at_limit is None else f"{significant(span.at_limit, 3)} kN/m"
                ),
                "Energy up to failure": f"{significant(span.energy / 1e6, 3)} kNm",
            }
        return found

    before, after = rows(stages.before), rows(stages.after)
    return [(name, before.get(name, ""), after.get(name, "")) for name in before | after]


def curves(stages: Stages, units: Units = SI) -> list[Figure]:
    before, after = stages.before, stages.after
    title = f"Moment against curvature at {metres(stages.x)} m"
    figures = [plot(title, before.line, after.line, ("1/km", 1e-6), ("kNm", 1e6), units)]
    if before.span and after.span:
        title = "Equivalent uniform load against deflection at midspan"
        figures.append(plot(title, before.span.line, after.span.line, ("mm", 1.0), ("kN/m", 1.0), units))
    return figures


def record(stages: Stages) -> dict[str, Any]:
    return {
        "x_mm": stages.x,
        "face": stages.face,
        "factored_moment_kNm": stages.demand / 1e6,
        "laws": stages.laws,
        "before": _history(stages.before),
        "after": _history(stages.after),
    }


def _history(history: History) -> dict[str, Any]:
    states = []
    for stage in history.stages:
        figures = asdict(stage)
        state = {"name": figures.pop("name")}
        for key, value in figures.items():
            unit = _UNITS.get(key, "MPa")
            state[f"{key}_{unit}"] = None if value is None else value / _PER[unit]
        states.append(state)
    span = history.span and {
        "deflection_mm": [deflection for deflection, _ in history.span.line],
        "load_kN_per_m": [load for _, load in history.span.line],
        "fails_at_mm": history.span.weakest,
        "load_at_span_over_250_kN_per_m": history.span.at_limit,
        "ductility": history.span.ductility,
        "energy_kNm": history.span.energy / 1e6,
    }
    return {"states": states, "mode": history.mode, "ductility": history.ductility, "span": span}


def plot(
    title: str,
    before: Points,
    after: Points,
    across: tuple[str, float],
    up: tuple[str, float],
    units: Units,
    demand: float | None = None,
    names: tuple[str, str] = ("as it stands", "with the FRP"),
) -> Figure:
    """`across` and `up` are each axis's SI unit and its size."""
    across, up = ((units.name(unit), size / units.factor(unit)) for unit, size in (across, up))
    lines = [np.array(line) / (across[1], up[1]) for line in (before, after)]
    every = np.vstack([*lines, (0.0, (demand or 0.0) / up[1]), (0.0, 0.0)])
    (left, low), (right, high) = every.min(axis=0), 1.06 * every.max(axis=0)

    def pixel(x: float, y: float) -> Point:
        return (
            LEFT + (x - left) / (right - left) * (_WIDTH - LEFT - RIGHT),
            _BOTTOM - (y - low) / (high - low) * (_BOTTOM - _TOP),
        )

    canvas = Canvas()
    for level in ticks(low, high, 6):
        canvas.line("grid" if level else "thin", pixel(left, level), pixel(right, level))
        canvas.text(LEFT - 6, pixel(left, level)[1] + 4, significant(level), "end")
    for position in ticks(left, right, 7):
        canvas.line("grid" if position else "thin", pixel(position, low), pixel(position, high))
        canvas.text(pixel(position, low)[0], _BOTTOM + 14, significant(position))
    canvas.text(LEFT - 6, _TOP - 10, up[0], "end")
    canvas.text(_WIDTH - RIGHT, _BOTTOM + 28, across[0], "end")
    legend = dict(zip(("before", "after"), names, strict=True))
    if demand is not None:
        canvas.line("demand", pixel(left, demand / up[1]), pixel(right, demand / up[1]))
        legend["demand"] = "factored"
    for look, line in zip(("before", "after"), lines, strict=True):
        points = [pixel(x, y) for x, y in line]
        canvas.line(look, *points)
        for point in points:
            canvas.dot("anchor", *point, 2.0)
    for index, (look, name) in enumerate(legend.items()):
        start = LEFT + 105 * index
        canvas.line(look, (start, 12), (start + 22, 12))
        canvas.text(start + 27, 16, name, "start")
    return Figure(canvas.markup(_WIDTH, _BOTTOM + 34, title), title)
