"""Leaves out the rows of a dense table that a straight line stands for, as every row costs a control section."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from optimizer.inputs.forces.curves import bounds_at, curve_of, peak
from optimizer.model.arrays import Array
from optimizer.model.loads import Curve, ForceTable
from optimizer.model.member import Member

MOST_IN_A_SPAN = 250
"""A table with no more positions than this, on average, is left as it is."""
MISS = 2e-4
"""How far a thinned curve may lie inside the table's, as a share of its peak."""


def positions(tables: Mapping[str, ForceTable]) -> Array:
    return np.unique(
        np.concatenate([curve.x for table in tables.values() for curve in _curves(table).values()])
    )


def thinned(tables: Mapping[str, ForceTable], member: Member) -> Mapping[str, ForceTable]:
    """All curves keep the same positions: their ends, each span's extremes, and those that a line would miss.

    Where the positions that are allowed cannot follow a ragged curve, its bounds move apart to enclose it.
    """
    x, most = positions(tables), MOST_IN_A_SPAN * len(member.spans)
    if len(x) <= most:
        return tables
    traces = {
        role: {effect: _Trace(curve, x) for effect, curve in _curves(table).items()}
        for role, table in tables.items()
    }
    kept = _kept([trace for of_role in traces.values() for trace in of_role.values()], x, member, most)
    return {
        role: replace(tables[role], **{effect: trace.through(kept) for effect, trace in of_role.items()})
        for role, of_role in traces.items()
    }


def _curves(table: ForceTable) -> dict[str, Curve]:
    return {effect: curve for effect, curve in vars(table).items() if isinstance(curve, Curve)}


class _Trace:
    """A curve on either side of every position. The lower bound is negated, so that greater is always worse."""

    _OUTWARD = np.array([[1.0], [-1.0]])

    def __init__(self, curve: Curve, x: Array) -> None:
        self.x, self.allowed = x, MISS * peak(curve) or 1.0
        self.left, self.right = (bounds_at(curve, x, side) * self._OUTWARD for side in ("left", "right"))
        self.ends = np.searchsorted(x, [curve.x[0], curve.x[-1]])

    def extremes(self, first: int, last: int) -> Array:
        """Where each bound is worst from one position to another."""
        return first + np.maximum(self.left, self.right)[:, first : last + 1].argmax(axis=1)

    def misses(self, kept: Array) -> Array:
        """How far each side and bound lies outside the line through the `kept` positions."""
        stretch = np.searchsorted(kept[1:-1], np.arange(len(self.x)), "right")
        start, end = kept[stretch], kept[stretch + 1]
        share = (self.x - self.x[start]) / (self.x[end] - self.x[start])
        found = (
            np.array([self.left, self.right]) - self.right[:, start] * (1 - share) - self.left[:, end] * share
        )
        found[..., kept] = 0.0
        return found

    def through(self, kept: Array) -> Curve:
        beyond = np.maximum.reduceat(self.misses(kept).max(axis=0), kept[:-1], axis=1) - self.allowed
        left, right = self.left[:, kept], self.right[:, kept]
        left[:, 1:] += np.maximum(beyond, 0.0)
        right[:, :-1] += np.maximum(beyond, 0.0)
        within = (kept >= self.ends[0]) & (kept <= self.ends[1])
        rows = np.column_stack([within, within & (left != right).any(axis=0)])
        sides = np.stack([left, right], axis=-1) * self._OUTWARD[..., None]
        return curve_of(np.column_stack([self.x[kept]] * 2)[rows], sides[0][rows], sides[1][rows])


def _kept(traces: Sequence[_Trace], x: Array, member: Member, most: int) -> Array:
    """Each round splits every stretch at its worst miss, the worst stretches first."""
    faces = [line + way * width / 2 for line, width in member.supports for way in (-1, 1)]
    nodes, at_faces = (np.searchsorted(x, places).clip(0, len(x) - 1) for places in (member.nodes, faces))
    extremes = [trace.extremes(*span) for trace in traces for span in pairwise(nodes)]
    kept = np.unique(np.concatenate([nodes, at_faces, *extremes, *(trace.ends for trace in traces)]))
    while len(kept) < most:
        miss = np.zeros(len(x))
        for trace in traces:
            np.maximum(miss, abs(trace.misses(kept)).max(axis=(0, 1)) / trace.allowed, out=miss)
        worst = np.array([start + miss[start:end].argmax() for start, end in pairwise(kept)])
        if not len(worst := worst[miss[worst] > 1]):
            break
        kept = np.union1d(kept, worst[np.argsort(-miss[worst], kind="stable")[: most - len(kept)]])
    return kept
