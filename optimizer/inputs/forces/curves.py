"""Rows of forces put in order, and curves added and enveloped without losing a step."""

from collections.abc import Sequence
from typing import Literal

import numpy as np

from optimizer.messages import say
from optimizer.model.arrays import Array
from optimizer.model.loads import Curve

SLACK = 5.01
"""How far, in mm, a position may be out: tables round to 0.01 m."""

Case = dict[str, Curve]
"""The curves of one load case, by effect."""


def in_order(rows: Array, sides: Array | None = None) -> Array:
    """Rows of a position and its values, from the left. Two rows at one position are the sides of a step.

    `sides` is -1 for a row that is marked as before its step and 1 for one after; else their order counts.
    """
    sides = np.zeros(len(rows)) if sides is None else sides
    steps = np.diff(rows[:, 0])
    if (steps <= 0).all() and (steps < 0).any():
        rows, sides, steps = rows[::-1], sides[::-1], -steps
    order = np.lexsort((sides, rows[:, 0]))
    rows, sides = rows[order], sides[order]
    is_new = np.append(True, (np.diff(rows, axis=0) != 0).any(axis=1))
    kept, sides = rows[is_new], sides[is_new]
    doubled = np.flatnonzero(np.diff(kept[:, 0]) == 0)
    if not len(doubled):
        return kept
    repeats = np.unique(rows[:, 0], return_counts=True)[1]
    if len(repeats) > 1 and repeats.min() > 1:
        raise ValueError(say("forces-rows-doubled"))
    if len(tripled := doubled[:-1][np.diff(doubled) == 1]):
        raise ValueError(say("forces-rows-tripled", x=kept[tripled[0], 0]))
    if (steps < 0).any() and len(unmarked := doubled[sides[doubled] == sides[doubled + 1]]):
        raise ValueError(say("forces-step-unclear", x=kept[unmarked[0], 0]))
    return kept


def curve_of(x: Array, upper: Array, lower: Array) -> Curve:
    return Curve(*(tuple((values + 0.0).tolist()) for values in (x, upper, lower)))


def peak(curve: Curve | None) -> float:
    """The greatest size, of either sign."""
    return max(max(curve.upper), -min(curve.lower)) if curve else 0.0


def bounds_at(curve: Curve, x: Array, side: Literal["left", "right"]) -> Array:
    """The upper and lower bound just to one side of each position; level beyond the curve's ends."""
    points, values = np.array(curve.x), np.array([curve.upper, curve.lower])
    after = np.searchsorted(points, x, side)
    left, right = (after - 1).clip(0, len(points) - 1), after.clip(0, len(points) - 1)
    width = points[right] - points[left]
    share = np.divide(x - points[left], width, out=np.zeros(len(x)), where=width > 0)
    return values[:, left] * (1 - share) + values[:, right] * share


def merge(curves: Sequence[Curve], how: Literal["sum", "adverse", "worst"]) -> Curve:
    """Their sum; the sum of those that make things worse; or their envelope."""
    if len(curves) == 1:
        return curves[0]
    x = np.unique(np.concatenate([curve.x for curve in curves]))
    sides = [np.stack([bounds_at(curve, x, "left"), bounds_at(curve, x, "right")], -1) for curve in curves]
    uppers, lowers = np.swapaxes(sides, 0, 1)
    if how == "adverse":
        uppers, lowers = np.maximum(uppers, 0.0), np.minimum(lowers, 0.0)
    upper, lower = (uppers.max(0), lowers.min(0)) if how == "worst" else (uppers.sum(0), lowers.sum(0))
    steps = (upper[:, 0] != upper[:, 1]) | (lower[:, 0] != lower[:, 1])
    kept = np.column_stack([np.ones(len(x), dtype=bool), steps])
    return curve_of(np.column_stack([x, x])[kept], upper[kept], lower[kept])
