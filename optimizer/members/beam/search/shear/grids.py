"""Where the zones of shear FRP may begin and end. On a symmetric member, the left half stands for the right."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from optimizer.codes.protocol.checks import passes
from optimizer.members.beam import placing
from optimizer.members.beam.analysis import BeamAnalysis
from optimizer.members.beam.search.deficiencies import Deficiency
from optimizer.members.beam.search.remedies import ClampDemand
from optimizer.members.beam.search.space import most_zones
from optimizer.model.arrays import Array
from optimizer.model.geometry import greatest_height, overlap
from optimizer.model.strips import joins_supports

_SPARE_STEPS = 8
"""A zone may run so many length steps past its stretch, to end where its strips come out whole."""


@dataclass(frozen=True, eq=False)
class ZoneGrid:
    """Where the zones of one stretch may begin and end.

    `ends` are positions, counted from the first of `cells`. At most `most` zones start at or before `ends[start]` and
    finish at or after `ends[finish]`. `height`, `possible`, `sign` and `times` are ends × ends, for a zone between the
    two. `sign` is that of the shear, or 0 where it changes and sloping strips cannot serve. `times` is 2 for a zone
    that also stands for its mirror image. `needed` are the cells that must be covered, each `copies` times. `room` is
    the length of member that is left to this stretch by its neighbours. A `backward` stretch is worst towards its
    right, and is solved from there, so that mirrored stretches get mirrored zones.
    """

    cells: Array
    ends: Array
    x: Array
    start: int
    finish: int
    most: int
    height: Array
    possible: Array
    between_supports: Array
    sign: Array
    times: Array
    needed: slice
    room: tuple[float, float]
    backward: bool
    copies: int = 1

    @cached_property
    def sizes(self) -> tuple[Array, Array, Array, Array]:
        """The distinct zones' lengths, their heights and whether they join supports; then ends × ends: which it is."""
        first, last = np.nonzero(self.possible)
        figures = np.round(self.x[last] - self.x[first], 6), self.height[first, last]
        distinct, which = np.unique(
            [*figures, self.between_supports[first, last]], axis=1, return_inverse=True
        )
        numbers = np.zeros(self.possible.shape, dtype=int)
        numbers[first, last] = which.ravel()
        return distinct[0], distinct[1], distinct[2] > 0, numbers

    def sloping(self, reach: float) -> Array:
        """Ends × ends: the zones that strips can serve which slope, and so reach this far past their ends."""
        inside = (self.x[:, None] - reach >= self.room[0] - 1e-6) & (self.x + reach <= self.room[1] + 1e-6)
        # Zones that slope against each other would overlap where they meet.
        return np.asarray(
            self.possible & inside & (self.sign != 0) & (self.sign[self.start, self.finish] != 0)
        )


class Stretches:
    """The deficiency in shear, with a grid for each stretch. A stretch grows to cover the ends that it must clamp."""

    def __init__(self, analysis: BeamAnalysis, deficiency: Deficiency) -> None:
        self.analysis, self.deficiency = analysis, deficiency
        last, pairs = (
            len(analysis.stations.positions) - 1,
            zip(deficiency.stretches, deficiency.stretches[::-1], strict=True),
        )
        self.mirrors = analysis.mirrors and all(left.start + right.end == last for left, right in pairs)
        """Whether only the stretches of the left half, and one across the middle, have grids."""
        self._known: dict[tuple[tuple[int, int], ...], list[ZoneGrid] | None] = {}
        self._by_zones: dict[tuple[tuple[float, float], ...], list[ZoneGrid] | None] = {}

    def grids(self, clamped: Sequence[ClampDemand] = ()) -> list[ZoneGrid] | None:
        """None where a stretch lies where no FRP can go."""
        if (zones := tuple(demand.zone for demand in clamped)) not in self._by_zones:
            self._by_zones[zones] = self._grown_over(zones)
        return self._by_zones[zones]

    def _grown_over(self, clamped: Sequence[tuple[float, float]]) -> list[ZoneGrid] | None:
        stations, grown = self.analysis.stations, []
        for stretch in self.deficiency.stretches:
            extent = stations.positions[stretch.start], stations.positions[stretch.end]
            zones = [stations.cells_touching(*zone) for zone in clamped if overlap(zone, extent)]
            cells = np.concatenate([[stretch.start, stretch.end - 1], *zones])
            grown.append(replace(stretch, start=int(cells.min()), end=int(cells.max()) + 1))
        if (key := tuple((stretch.start, stretch.end) for stretch in grown)) not in self._known:
            deficiency = replace(self.deficiency, stretches=tuple(grown))
            solved = range((len(grown) + 1) // 2 if self.mirrors else len(grown))
            found = [grid for k in solved if (grid := self._grid(deficiency, k))]
            self._known[key] = found if len(found) == len(solved) else None
        return self._known[key]

    def _grid(self, deficiency: Deficiency, k: int) -> ZoneGrid | None:
        analysis, stretch, member = self.analysis, deficiency.stretches[k], self.analysis.member
        x, runs = analysis.stations.positions, analysis.stations.runs("sides")
        if not (bounds := deficiency.window(analysis, runs, k, k)):
            return None
        low, high = bounds
        ends = low + np.flatnonzero(analysis.stations.is_end[low : high + 1])
        if not len(ends) or ends[0] > stretch.start or ends[-1] < stretch.end:
            return None
        step = analysis.scenario.space.length_step
        spare = max(float(placing.least_wrap_length(member, x[low], x[high])) + step, _SPARE_STEPS * step)
        ends = ends[(x[ends] >= x[stretch.start] - spare) & (x[ends] <= x[stretch.end] + spare)]
        a, b = np.meshgrid(x[ends], x[ends], indexing="ij")
        start = int(np.searchsorted(ends, stretch.start, "right")) - 1
        finish = int(np.searchsorted(ends, stretch.end))
        positive, negative = (np.cumsum([0, *(analysis.shear * s > 0)])[ends] for s in (1, -1))
        # Where the run itself ends, at a support or a keep-out, the checks keep sloping strips away.
        run = np.flatnonzero(runs == runs[low])
        grid = ZoneGrid(
            cells=np.arange(ends[0], ends[-1]),
            ends=ends - ends[0],
            x=x[ends],
            start=start,
            finish=finish,
            most=most_zones(analysis.scenario.space),
            height=greatest_height(member, a, b),
            possible=(b > a) & passes(placing.least_wrap_length(member, a, b) / np.maximum(b - a, 1e-9)),
            between_supports=joins_supports(member, a, b),
            sign=(negative == negative[:, None]).astype(int) - (positive == positive[:, None]),
            times=np.ones(a.shape),
            needed=slice(ends[start] - ends[0], ends[finish] - ends[0]),
            room=(x[low] if low > run[0] else -np.inf, x[high] if high <= run[-1] else np.inf),
            backward=analysis.stations.x[stretch.worst] > (x[stretch.start] + x[stretch.end]) / 2,
        )
        if not self.mirrors:
            return grid
        if 2 * k + 1 < len(deficiency.stretches):
            return replace(grid, times=2 * grid.times, copies=2)
        return _folded(grid, member.length)


def _folded(grid: ZoneGrid, length: float) -> ZoneGrid:
    """A stretch across the middle: its zones come in pairs, but for the last, which is its own mirror image."""
    on_left, across = grid.x < length / 2 - 0.01, abs(grid.x[:, None] + grid.x - length) < 0.01
    return replace(
        grid,
        finish=int(np.searchsorted(grid.x, length / 2 + 0.01)),
        most=(grid.most + 1) // 2,
        possible=grid.possible & (on_left | across),
        sign=np.zeros_like(grid.sign),
        times=np.where(across, 1.0, 2.0),
        backward=False,
    )
