"""The zones of shear FRP along one stretch, as paths from end to end."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cached_property
from importlib import import_module
from itertools import pairwise
from types import ModuleType

import numpy as np

from optimizer.codes.common.anchors.sizing import with_anchors
from optimizer.costing import quantities
from optimizer.costing.tariff import RUNNING, Tariff
from optimizer.members.beam import placing, symmetry
from optimizer.members.beam.analysis import BeamAnalysis
from optimizer.members.beam.search.remedies import TIE, Remedy, undominated
from optimizer.members.beam.search.shear.grids import Stretches, ZoneGrid
from optimizer.members.beam.search.shear.layouts import slit_to_fit
from optimizer.model import strips
from optimizer.model.arrays import Array, Num
from optimizer.model.design import Anchorage, Layouts, Part, strips_over
from optimizer.model.geometry import height_at

__all__ = ["Family", "Stretches", "Zoning"]

_BLOCK = 200_000
"""The most takeoffs that are held at once."""

_MOST_KEPT = 5_000
"""Of layouts × sizes of zone. A table up to this size is kept for all the zonings on its grid."""

_TIE_BREAK = 1e-9
"""A cost per mm that makes the shortest of equally cheap zonings win."""


class Family:
    """The layouts of one scheme and anchorage, and what their strips take. Its takeoffs hold only `columns`."""

    def __init__(self, analysis: BeamAnalysis, frp: Layouts, tariff: Tariff) -> None:
        self.analysis, self.frp, self._tariff = analysis, frp, tariff
        self.columns = tariff.columns(frp.product, frp.face)
        self.slit = slit_to_fit(analysis.scenario.space, frp)
        self._strips: dict[bytes, Array] = {}
        self._per_mm: dict[ZoneGrid, tuple[Array, Array, Array]] = {}
        self._in_zones: dict[tuple[ZoneGrid, bool], tuple[Array, Array]] = {}

    def counts(self, rows: Array, length: Num, between_supports: Array | bool) -> tuple[Array, Array]:
        """Rows × zones: how many strips each zone takes, and whether they are whole and fill it."""
        frp, slit = self.frp.take(rows), self.slit[rows]
        count, filled = strips.whole_strips(frp, length, between_supports, slack=1e-6)
        covering = np.ceil(length / frp.spacing - 1e-9)
        return np.where(
            slit, covering, np.where(filled, count, strips_over(length, frp.spacing))
        ), filled | slit

    def takeoffs(self, rows: Array, height: Num, length: Num, count: Num) -> Array:
        net = quantities.transverse(
            self._cut(rows, length, count), self.analysis.member, height, length, count
        )
        return self._tariff.takeoff(
            quantities.work(self.frp, "shear", net, self.analysis.scenario), self.columns
        )

    def per_strip(self, heights: Array) -> Array:
        """Layouts × heights × columns."""
        if (key := heights.tobytes()) not in self._strips:
            many, rows = quantities.MANY, np.arange(len(self.frp))
            self._strips[key] = self.takeoffs(rows, heights, many * self.frp.spacing, many) / many
        return self._strips[key]

    def per_mm(self, grid: ZoneGrid) -> tuple[Array, Array, Array]:
        """Layouts × heights × columns, at least. Then for each cell that the grid needs, which height and its width."""
        if grid not in self._per_mm:
            frp, stations, cells = self.frp, self.analysis.stations, grid.cells[grid.needed]
            heights, which = np.unique(
                height_at(self.analysis.member, stations.middles[cells]), return_inverse=True
            )
            per_mm, widths = self.per_strip(heights) / frp.spacing[:, :, None], stations.widths[cells]
            # A zone between supports may have less than its share of strips.
            short = strips.most_bare(frp, bool(grid.between_supports.any())) - strips.most_bare(frp, False)
            self._per_mm[grid] = per_mm * np.maximum(1 - short / widths.sum(), 0.0)[:, :, None], which, widths
        return self._per_mm[grid]

    def in_zones(self, rows: Array, grid: ZoneGrid, *, priced: bool) -> tuple[Array, Array]:
        """Rows × the grid's sizes of zone: whether whole strips fill it, and their number or else their takeoff."""
        length, height, between_supports, _ = grid.sizes

        def table(rows: Array) -> tuple[Array, Array]:
            count, filled = self.counts(rows, length, between_supports)
            return filled, self.takeoffs(rows, height, length, count) if priced else count

        if len(self.frp) * len(length) > _MOST_KEPT:
            return table(rows)
        if (grid, priced) not in self._in_zones:
            self._in_zones[grid, priced] = table(np.arange(len(self.frp)))
        filled, found = self._in_zones[grid, priced]
        return filled[rows], found[rows]

    def possible(self, grid: ZoneGrid) -> Array:
        """Ends × ends: the zones that strips at this family's angle can serve."""
        if (angle := self.frp.angle[0, 0]) == 90:
            return grid.possible
        return grid.sloping(placing.overhang(self.analysis.member, angle, self.frp.face))

    def parts(self, row: int, grid: ZoneGrid, first: int, last: int) -> tuple[Part, ...]:
        """The zone between two ends, and its mirror image where it stands for that too."""
        start, end, rows = float(grid.x[first]), float(grid.x[last]), np.array([row])
        count = self.counts(rows, round(end - start, 6), grid.between_supports[first, last])[0]
        frp = self._cut(rows, end - start, count)
        held: Anchorage = "fibre" if np.any(frp.fibre_anchors) else "mechanical" if frp.anchored else "bond"
        part = Part(
            *("shear", frp.product, frp.face, start, end, frp.width.item()),
            count=int(count.item()),
            layers=int(frp.layers.item()),
            gap=frp.gap.item(),
            angle=frp.angle.item(),
            anchorage=(held, held),
            sign=int(grid.sign[first, last]) if frp.angle.item() < 90 else 0,
        )
        part = with_anchors(self.analysis.code, part)
        image = symmetry.mirrored(part, self.analysis.member.length)
        return (part, image) if grid.times[first, last] == 2 else (part,)

    def covering(self, row: int, grid: ZoneGrid) -> tuple[Part, ...]:
        """One zone over the whole stretch, whether it passes or not: the shortest that whole strips fill, if any."""
        first, last = np.nonzero(grid.possible[: grid.start + 1, grid.finish :])
        if not len(first):
            return self.parts(row, grid, 0, len(grid.x) - 1)
        last = last + grid.finish
        length = np.round(grid.x[last] - grid.x[first], 6)
        filled = self.counts(np.array([row]), length, grid.between_supports[first, last])[1][0]
        best = np.lexsort((length, ~filled))[0]
        return self.parts(row, grid, first[best], last[best])

    def _cut(self, rows: Array, length: Num, count: Num) -> Layouts:
        frp, slit = self.frp.take(rows), self.slit[rows]
        if not slit.any():
            return frp
        narrower = np.round(length / count * np.sin(np.radians(frp.angle)), 9)
        return replace(frp, width=np.where(slit, narrower, frp.width))


class Zoning:
    """The ways to cover one stretch with zones of one family. `passing` is layouts × cells."""

    def __init__(self, family: Family, grid: ZoneGrid, passing: Array, prune: bool) -> None:
        self.family, self.grid, self._passing, self._prune = family, grid, passing, prune
        self._most = grid.most
        self.rough_bound = self._rough_bound()
        """A take-off that no zoning is below in any quantity. It is quicker to find than `lower_bound`."""

    def _rough_bound(self) -> Array:
        """In each cell the least that any passing layout takes, with no strip rounded up."""
        grid, passing = self.grid, self._passing[:, self.grid.needed]
        if not (passing.any(axis=0).all() and grid.possible.any()):
            return np.full(len(self.family.columns), np.inf)
        per_mm, which, widths = self.family.per_mm(grid)
        least = np.full((len(widths), len(self.family.columns)), np.inf)
        _loops().least_in_cells(passing, per_mm, which, least)
        return 0.999 * grid.copies * widths @ least

    @cached_property
    def _rows(self) -> Array:
        """The layouts worth trying. One is dropped if another serves wherever it does, with no more FRP or strips."""
        frp, rows = self.family.frp, np.flatnonzero(self._passing.any(axis=1))
        strip = self.family.per_strip(np.array([self.grid.height.min(), self.grid.height.max()]))
        # The widest spacing first, then the cheapest strips: a tie goes to the fewest, with or without pruning.
        rows = rows[np.lexsort((np.round(strip[rows, -1, RUNNING], 7), -frp.spacing[rows, 0]))]
        if not self._prune:
            return rows
        filled, count = self.family.in_zones(rows, self.grid, priced=False)
        scores = np.hstack(
            [strip[rows].reshape(len(rows), -1), np.where(filled, count, np.inf), ~self._passing[rows]]
        )
        # The strips of a sheet that is slit to fit change with the zone, so only another such can stand in for it.
        outdone = np.zeros(len(rows), dtype=bool)
        _loops().mark_outdone(scores, self.family.slit[rows, 0].astype(np.int64), outdone)
        return rows[~outdone]

    @cached_property
    def _tables(self) -> tuple[Array, Array, Array]:
        """Ends × rows: the failing cells up to each end. Rows × sizes: whether strips fill a zone, and its takeoff."""
        grid, rows = self.grid, self._rows
        failed = np.zeros((len(grid.cells) + 1, len(rows)), dtype=np.int64)
        np.cumsum(~self._passing[rows].T, axis=0, out=failed[1:])
        return failed[grid.ends], *self.family.in_zones(rows, grid, priced=True)

    def _passing_zones(self) -> Iterator[tuple[Array, Array, Array, Array]]:
        """Blocks of the zones that pass, in order of their ends: first end, last end, layout and takeoff."""
        grid, rows, (failed, filled, takeoffs) = self.grid, self._rows, self._tables
        first, last = np.nonzero(self.family.possible(grid))
        size, step = grid.sizes[3], max(_BLOCK // len(rows), 1)
        for k in range(0, len(first), step):
            i, j = first[k : k + step], last[k : k + step]
            pair, row = np.nonzero((failed[i] == failed[j]) & filled.T[size[i, j]])
            i, j = i[pair], j[pair]
            yield i, j, rows[row], takeoffs[row, size[i, j]] * grid.times[i, j, None]

    @cached_property
    def _least(self) -> tuple[Array, Array]:
        """For one zone between each pair of ends: the least of each quantity, and the cheapest layout."""
        grid, size = self.grid, len(self.grid.x)
        least = np.full((size, size, len(self.rough_bound)), np.inf)
        cheapest = np.zeros((size, size), dtype=np.int64)
        first, last = np.argwhere(self.family.possible(grid)).astype(np.int64).T
        _loops().least_of_zones(
            first, last, grid.sizes[3], grid.times, *self._tables, RUNNING, least, cheapest
        )
        return least, self._rows[cheapest]

    @cached_property
    def _to_finish(self) -> list[Array]:
        """For each number of zones left, ends × quantities: the least that it takes to finish from that end."""
        done = np.where(np.arange(len(self.grid.x))[:, None] >= self.grid.finish, 0.0, np.inf)
        found = [done + np.zeros_like(self.rough_bound)]
        for _ in range(self._most):
            found.append(found[0].copy())
            _loops().one_zone_more(self._least[0], *found[-2:])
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
        rows, zones = cheapest[first, final], (first, final, None)
        length = np.round(np.diff(grid.x[path]), 6)[:, None]
        count = self.family.counts(rows, length, grid.between_supports[zones])[0]
        takeoffs = self.family.takeoffs(rows, grid.height[zones], length, count)[:, 0] * grid.times[zones]
        return Remedy(takeoffs.sum(axis=0), self._parts([(i, j, cheapest[i, j]) for i, j in pairwise(path)]))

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
        if not kept:
            return []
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
        return tuple(part for i, j, row in zones for part in self.family.parts(row, self.grid, i, j))


def _shortest_path(weight: Array, start: int, finish: int, most: int) -> list[int]:
    """The ends of at most `most` zones, from `start` or before to `finish` or beyond; none if there is no way."""
    totals, previous = np.full((most + 1, len(weight)), np.inf), np.zeros((most + 1, len(weight)), np.int64)
    totals[0, : start + 1] = 0.0
    _loops().shortest_paths(weight, totals, previous)
    least, path = np.inf, []
    for zones in range(1, most + 1):
        end = finish + int(totals[zones, finish:].argmin())
        if totals[zones, end] < least - 10 * TIE:
            least, path = totals[zones, end], [end]
            for before in previous[zones:0:-1]:
                path.insert(0, int(before[path[0]]))
    return path


def _loops() -> ModuleType:
    """Loaded on first use, so that a command that searches nothing does not wait for numba."""
    return import_module("optimizer.search.loops")
