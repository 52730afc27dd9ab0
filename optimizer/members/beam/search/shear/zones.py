"""The zones of shear FRP along one stretch, as paths from end to end."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import pairwise

import numpy as np

from optimizer.codes.protocol.checks import passes
from optimizer.costing import quantities
from optimizer.costing.tariff import RUNNING, Tariff
from optimizer.members.beam import placing
from optimizer.members.beam.analysis import BeamAnalysis
from optimizer.members.beam.search.deficiencies import Deficiency
from optimizer.members.beam.search.remedies import TIE, ClampDemand, Remedy, undominated
from optimizer.model.arrays import Array, Num
from optimizer.model.design import Anchorage, Layouts, Part, strips_over
from optimizer.model.geometry import greatest_height, height_at, overlap

_BLOCK = 200_000
"""The most takeoffs that are held at once."""

_TIE_BREAK = 1e-9
"""A cost per mm that makes the shortest of equally cheap zonings win."""


@dataclass(frozen=True, eq=False)
class ZoneGrid:
    """Where the zones of one stretch may begin and end.

    `ends` are positions, counted from the first of `cells`. The zones start at or before `ends[start]` and finish at
    or after `ends[finish]`. `height`, `possible` and `sign` are ends × ends, for a zone between the two. `sign` is
    that of the shear, or 0 where it changes and sloping strips cannot serve. A `backward` stretch is worst towards its
    right, and is solved from there, so that mirrored stretches get mirrored zones.
    """

    cells: Array
    ends: Array
    x: Array
    start: int
    finish: int
    height: Array
    possible: Array
    sign: Array
    backward: bool


class Stretches:
    """The deficiency in shear, with a grid for each stretch. A stretch grows to cover the ends that it must clamp."""

    def __init__(self, analysis: BeamAnalysis, deficiency: Deficiency) -> None:
        self.analysis, self.deficiency = analysis, deficiency
        self._known: dict[tuple[tuple[int, int], ...], list[ZoneGrid] | None] = {}

    def grids(self, clamped: Sequence[ClampDemand] = ()) -> list[ZoneGrid] | None:
        stations, grown = self.analysis.stations, []
        for stretch in self.deficiency.stretches:
            extent = stations.positions[stretch.start], stations.positions[stretch.end]
            zones = [
                stations.cells_touching(*demand.zone) for demand in clamped if overlap(demand.zone, extent)
            ]
            cells = np.concatenate([[stretch.start, stretch.end - 1], *zones])
            grown.append(replace(stretch, start=int(cells.min()), end=int(cells.max()) + 1))
        if (key := tuple((stretch.start, stretch.end) for stretch in grown)) not in self._known:
            self._known[key] = _grids(self.analysis, replace(self.deficiency, stretches=tuple(grown)))
        return self._known[key]


def _grids(analysis: BeamAnalysis, deficiency: Deficiency) -> list[ZoneGrid] | None:
    """One grid for each stretch; None where a stretch lies where no FRP can go."""
    found, x = [], analysis.stations.positions
    least_length = partial(placing.least_wrap_length, analysis.member)
    for k, stretch in enumerate(deficiency.stretches):
        if not (bounds := deficiency.window(analysis, analysis.stations.runs("sides"), k, k)):
            return None
        ends = bounds[0] + np.flatnonzero(analysis.stations.is_end[bounds[0] : bounds[1] + 1])
        if not len(ends) or ends[0] > stretch.start or ends[-1] < stretch.end:
            return None
        spare = least_length(x[bounds[0]], x[bounds[1]]) + analysis.scenario.space.length_step
        ends = ends[(x[ends] >= x[stretch.start] - spare) & (x[ends] <= x[stretch.end] + spare)]
        a, b = np.meshgrid(x[ends], x[ends], indexing="ij")
        possible = (b > a) & passes(least_length(a, b) / np.maximum(b - a, 1e-9))
        start = int(np.searchsorted(ends, stretch.start, "right")) - 1
        finish = int(np.searchsorted(ends, stretch.end))
        height = greatest_height(analysis.member, a, b)
        positive, negative = (np.cumsum([0, *(analysis.shear * s > 0)])[ends] for s in (1, -1))
        sign = (negative == negative[:, None]).astype(int) - (positive == positive[:, None])
        backward = analysis.stations.x[stretch.worst] > (x[stretch.start] + x[stretch.end]) / 2
        cells = np.arange(ends[0], ends[-1])
        found.append(
            ZoneGrid(cells, ends - ends[0], x[ends], start, finish, height, possible, sign, backward)
        )
    return found


class Family:
    """The layouts of one scheme and anchorage, and what their strips take. Its takeoffs hold only `columns`."""

    def __init__(self, analysis: BeamAnalysis, frp: Layouts, tariff: Tariff) -> None:
        self.analysis, self.frp, self._tariff = analysis, frp, tariff
        self.columns = tariff.columns(frp.product, frp.face)
        self._strips: dict[bytes, Array] = {}

    def takeoffs(self, frp: Layouts, height: Num, length: Num) -> Array:
        net = quantities.transverse(frp, self.analysis.member, height, length)
        return self._tariff.takeoff(quantities.work(frp, "shear", net, self.analysis.scenario), self.columns)

    def per_strip(self, heights: Array) -> Array:
        """Layouts × heights × columns."""
        if (key := heights.tobytes()) not in self._strips:
            self._strips[key] = (
                self.takeoffs(self.frp, heights, quantities.MANY * self.frp.spacing) / quantities.MANY
            )
        return self._strips[key]


class Zoning:
    """The ways to cover one stretch with zones of one family. `passing` is layouts × cells."""

    def __init__(self, family: Family, grid: ZoneGrid, passing: Array, prune: bool) -> None:
        self.family, self.grid, self._passing, self._prune = family, grid, passing, prune
        self._most = family.analysis.scenario.space.zones
        self.rough_bound = self._rough_bound()
        """A take-off that no zoning is below in any quantity. It is quicker to find than `lower_bound`."""

    def _rough_bound(self) -> Array:
        """In each cell the least that any passing layout takes, with no strip rounded up."""
        analysis, grid = self.family.analysis, self.grid
        needed = slice(grid.ends[grid.start], grid.ends[grid.finish])
        cells, passing = grid.cells[needed], self._passing[:, needed]
        if not passing.any(axis=0).all():
            return np.full(len(self.family.columns), np.inf)
        heights, which = np.unique(
            height_at(analysis.member, analysis.stations.middles[cells]), return_inverse=True
        )
        per_mm = self.family.per_strip(heights) / self.family.frp.spacing[:, :, None]
        rows = np.flatnonzero(passing.any(axis=1))
        least = np.where(passing[rows, :, None], per_mm[rows][:, which], np.inf).min(axis=0)
        return 0.999 * analysis.stations.widths[cells] @ least

    @cached_property
    def _rows(self) -> Array:
        """The layouts worth trying. One is dropped if another passes wherever it does, with no more FRP or strips."""
        frp, rows = self.family.frp, np.flatnonzero(self._passing.any(axis=1))
        strip = self.family.per_strip(np.array([self.grid.height.min(), self.grid.height.max()]))
        # Cheapest strips first, then the widest spacing: ties then fall alike with and without pruning.
        rows = rows[np.lexsort((-frp.spacing[rows, 0], np.round(strip[rows, -1, RUNNING], 7)))]
        if not self._prune:
            return rows
        spacing, table = frp.spacing[rows], self._passing[rows].astype(np.float32)
        # A continuous sheet is not rounded up to whole strips, so only another one can stand in for it.
        alike = (frp.gap[rows] == 0) | (frp.gap[rows] > 0).T
        first, second = np.nonzero(np.triu(((1 - table) @ table.T == 0) & (spacing >= spacing.T) & alike, 1))
        for column in strip[rows].reshape(len(rows), -1).T:
            no_more = column[first] <= column[second] + 1e-10
            first, second = first[no_more], second[no_more]
        return np.delete(rows, second)

    def _passing_zones(self) -> Iterator[tuple[Array, Array, Array, Array]]:
        """Blocks of the zones that pass, in order of their ends: first end, last end, layout and takeoff."""
        grid, frp = self.grid, self.family.frp.take(self._rows)
        first, last = np.nonzero(grid.possible & ((frp.angle[0, 0] == 90) | (grid.sign != 0)))
        failed = np.pad(np.cumsum(~self._passing[self._rows], axis=1), ((0, 0), (1, 0)))[:, grid.ends].T
        sizes = np.round(grid.x[last] - grid.x[first], 6) + 1j * grid.height[first, last]
        sizes, size = np.unique(sizes, return_inverse=True)
        takeoffs, step = self.family.takeoffs(frp, sizes.imag, sizes.real), max(_BLOCK // len(frp), 1)
        for k in range(0, len(first), step):
            pair, row = np.nonzero(failed[first[k : k + step]] == failed[last[k : k + step]])
            yield first[k + pair], last[k + pair], self._rows[row], takeoffs[row, size[k + pair]]

    @cached_property
    def _least(self) -> tuple[Array, Array]:
        """For one zone between each pair of ends: the least of each quantity, and the cheapest layout."""
        size = len(self.grid.x)
        least = np.full((size, size, len(self.rough_bound)), np.inf)
        cheapest = np.zeros((size, size), dtype=int)
        for first, last, row, takeoffs in self._passing_zones():
            if len(row):
                starts = np.flatnonzero(np.diff(first * size + last, prepend=-1))
                least[first[starts], last[starts]] = np.minimum.reduceat(takeoffs, starts)
                best = np.flatnonzero(takeoffs[:, RUNNING] <= least[first, last, RUNNING] + 1e-8)
                best = best[np.diff(first[best] * size + last[best], prepend=-1) > 0]
                cheapest[first[best], last[best]] = row[best]
        return least, cheapest

    @cached_property
    def _to_finish(self) -> list[Array]:
        """For each number of zones left, ends × quantities: the least that it takes to finish from that end."""
        done = np.where(np.arange(len(self.grid.x))[:, None] >= self.grid.finish, 0.0, np.inf)
        found = [done + np.zeros_like(self.rough_bound)]
        for _ in range(self._most):
            found.append(np.minimum(found[0], (self._least[0] + found[-1]).min(axis=1)))
        return found

    @cached_property
    def lower_bound(self) -> Array:
        """The least of each quantity, though no one zoning may reach all at once. Infinite where none passes."""
        if not np.isfinite(self.rough_bound[0]):
            return self.rough_bound
        return self._to_finish[-1][: self.grid.start + 1].min(axis=0)

    @cached_property
    def lowest_running(self) -> Remedy:
        """The zoning of least running cost."""
        grid, (least, cheapest) = self.grid, self._least
        weight = np.round(least[:, :, RUNNING], 8) + _TIE_BREAK * (grid.x - grid.x[:, None])
        if grid.backward:
            last = len(grid.x) - 1
            turned = _shortest_path(weight[::-1, ::-1].T, last - grid.finish, last - grid.start, self._most)
            path = [last - end for end in reversed(turned)]
        else:
            path = _shortest_path(weight, grid.start, grid.finish, self._most)
        first, final = np.array(path[:-1]), np.array(path[1:])
        frp = self.family.frp.take(cheapest[first, final])
        takeoffs = self.family.takeoffs(frp, grid.height[first, final, None], np.diff(grid.x[path])[:, None])
        return Remedy(
            takeoffs.sum(axis=(0, 1)), self._parts([(i, j, cheapest[i, j]) for i, j in pairwise(path)])
        )

    def within(self, affordable: Callable[[Array], Array]) -> list[Remedy]:
        """Every affordable zoning that no other beats in all quantities.

        A take-off that is not affordable stays so when more is added, which lets paths be dropped early.
        """
        grid, to_finish, kept = self.grid, self._to_finish, []
        started = np.arange(len(grid.x))[:, None] <= grid.start
        before = np.where(started, np.zeros_like(self.rough_bound), np.inf)
        for _ in range(self._most - 1):
            before = np.minimum(before, (before[:, None] + self._least[0]).min(axis=0))
        for block in self._passing_zones():
            fits = affordable(before[block[0]] + block[3] + to_finish[-2][block[1]])
            kept.append([column[fits] for column in block])
        first, last, row, takeoffs = (np.concatenate(column) for column in zip(*kept, strict=True))
        leaving = np.searchsorted(first, np.arange(len(grid.x) + 1))

        at = np.arange(grid.start + 1)
        held, trails = np.zeros((len(at), len(self.rough_bound))), np.zeros((len(at), 0), dtype=int)
        found: list[tuple[Array, Array]] = []
        for left in reversed(range(self._most)):
            steps = []
            for end in np.unique(at):
                here, zones = np.flatnonzero(at == end), np.arange(leaving[end], leaving[end + 1])
                here = here[undominated(held[here])]
                zones = zones[np.isfinite(to_finish[left][last[zones], 0])]
                path, zone = np.nonzero(
                    affordable(held[here, None] + takeoffs[zones] + to_finish[left][last[zones]])
                )
                steps.append((here[path], zones[zone]))
            if not steps:
                break
            path, zone = (np.concatenate(column) for column in zip(*steps, strict=True))
            at, held, trails = last[zone], held[path] + takeoffs[zone], np.column_stack([trails[path], zone])
            done = np.flatnonzero(at >= grid.finish)
            found += [(held[k], trails[k]) for k in done[undominated(held[done])]]
            going = at < grid.finish
            at, held, trails = at[going], held[going], trails[going]
        best = undominated(np.array([takeoff for takeoff, _ in found])) if found else ()
        return [
            Remedy(found[k][0], self._parts([(first[z], last[z], row[z]) for z in found[k][1]])) for k in best
        ]

    def _parts(self, zones: list[tuple[int, int, int]]) -> tuple[Part, ...]:
        x, sign = self.grid.x, self.grid.sign
        return tuple(part(self.family.frp.take([row]), x[i], x[j], sign[i, j]) for i, j, row in zones)


def _shortest_path(weight: Array, start: int, finish: int, most: int) -> list[int]:
    """The ends of at most `most` zones, from `start` or before to `finish` or beyond; none if there is no way."""
    total = np.where(np.arange(len(weight)) <= start, 0.0, np.inf)
    trail: list[Array] = []
    least, path = np.inf, []
    for _ in range(most):
        paths = np.round(total[:, None] + weight, 8)
        total = paths.min(axis=0)
        trail.append(paths.argmin(axis=0))
        end = finish + int(total[finish:].argmin())
        if total[end] < least - 10 * TIE:
            least, path = total[end], [end]
            for previous in reversed(trail):
                path.insert(0, int(previous[path[0]]))
    return path


def part(frp: Layouts, start: float, end: float, sign: int = 0) -> Part:
    anchorage: Anchorage = "mechanical" if frp.anchored else "bond"
    return Part(
        "shear",
        frp.product,
        frp.face,
        float(start),
        float(end),
        frp.width.item(),
        int(strips_over(end - start, frp.spacing).item()),
        int(frp.layers.item()),
        frp.gap.item(),
        frp.angle.item(),
        (anchorage, anchorage),
        sign=int(sign) if frp.angle.item() < 90 else 0,
    )
