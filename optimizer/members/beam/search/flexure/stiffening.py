"""How far flexural FRP must run to keep the deflection of a span within its limit."""

from collections.abc import Sequence

import numpy as np

from optimizer.checks import tables
from optimizer.codes.protocol.checks import passes
from optimizer.members.beam.analysis import BeamAnalysis
from optimizer.members.beam.search.deficiencies import ExcessDeflection
from optimizer.members.beam.search.flexure.ends import Ends
from optimizer.model.arrays import Array
from optimizer.model.design import Layouts


class Stiffening:
    """The deflection that each layout saves if it counts up to each position of a window with these cells."""

    def __init__(self, analysis: BeamAnalysis, deflections: Sequence[ExcessDeflection], cells: Array) -> None:
        self._analysis, self._deflections, self._cells = analysis, deflections, cells
        self._savings: dict[int, list[Array]] = {}

    def tabulate(self, frp: Layouts, rows: Array) -> None:
        savings = [self._saved(excess, frp) for excess in self._deflections]
        self._savings |= {int(row): [saving[k] for saving in savings] for k, row in enumerate(rows)}

    def _saved(self, excess: ExcessDeflection, frp: Layouts) -> Array:
        """Layouts × points of the span × positions."""
        shared, here, there = np.intersect1d(self._cells, excess.span.cells, return_indices=True)
        curvature = tables.curvature(self._analysis, excess.deflection, frp.face, frp, shared)
        saving = np.zeros((len(frp), len(excess.span.x), len(self._cells) + 1))
        less = excess.curvature[there] - curvature
        saving[:, :, here + 1] = less[:, None, :] * excess.span.weights[:, there]
        return np.cumsum(saving, axis=2)

    def stiff_enough(
        self, row: int, left: Ends, right: Ends, stack: int, least_length: float, *, symmetric: bool
    ) -> tuple[Array, Array]:
        """The innermost pairs of ends of one stack, so far apart at least, that keep every span stiff enough.

        In a `symmetric` part, each left end goes with the right end of the same number.
        """
        i, j = np.flatnonzero(left.stack == stack), np.flatnonzero(right.stack == stack)
        first, a = np.unique(left.counted[i], return_inverse=True)
        last, b = np.unique(right.counted[j], return_inverse=True)
        stiff = np.ones((len(first), len(last)), dtype=bool)
        for excess, saving in zip(self._deflections, self._savings[row], strict=True):
            bare = (excess.span.weights @ excess.curvature)[:, None, None]
            saved = saving[:, None, last] - saving[:, first, None]
            stiff &= passes((bare - saved) / excess.allowed).all(axis=0)
        valid = stiff[a[:, None], b] & (right.x[j] - left.x[i, None] >= least_length)
        if symmetric:
            kept = np.flatnonzero(valid.diagonal())
            kept = kept[np.diff(left.group[i[kept]], prepend=-1) != 0]
            return i[kept], j[kept]
        beaten = np.zeros_like(valid)
        beaten[1:] = valid[:-1] & (np.diff(left.group[i]) == 0)[:, None]
        beaten[:, 1:] |= valid[:, :-1] & (np.diff(right.group[j]) == 0)
        a, b = np.nonzero(valid & ~beaten)
        return i[a], j[b]
