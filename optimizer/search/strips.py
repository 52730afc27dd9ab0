"""The cheapest flexural part of one product over one window of the member.

Each layout gets a row of the section table and of the end tables. Its two ends are then chosen together, as
they share the coil's length, the room for clamps and the span's deflection.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from optimizer.checks import placing, tables
from optimizer.checks.job import Job
from optimizer.checks.tables import Tally
from optimizer.codes.protocol import End, passes
from optimizer.costing import prices, quantities
from optimizer.model.arrays import Array
from optimizer.model.design import Anchorage, Layouts, Part
from optimizer.search.clamps import Clamps
from optimizer.search.needs import Sag, Stretch
from optimizer.search.offers import TIE, Offer

_SLACK = 1e-3
"""As in `Stations.cells_within`."""


@dataclass(frozen=True, eq=False)
class _Row:
    """One layout along the window. `ends` holds, by direction and anchorage, the end checks at each position."""

    fails: Array
    ends: dict[tuple[int, Anchorage], Array]
    clamp_force: dict[int, Array]
    savings: tuple[Array, ...]
    """For each sag: the deflection saved by counting the layout up to each position (points × positions)."""


@dataclass(frozen=True, eq=False)
class _Ends:
    """The possible ends on one side. `counted` is the position from which the FRP counts."""

    x: Array
    counted: Array
    anchorage: Array
    clamp: Array
    cost: Array


class Window:
    def __init__(
        self,
        job: Job,
        frp: Layouts,
        stretches: tuple[Stretch, ...],
        bounds: tuple[int, int],
        clamps: Clamps,
        tally: Tally,
        prune: bool,
    ) -> None:
        self.job, self.frp, self.clamps, self.tally, self.prune = job, frp, clamps, tally, prune
        self.low, high = bounds
        self.cells = np.arange(self.low, high)
        self.x = job.stations.positions[self.low : high + 1]
        self.need = stretches[0].start - self.low, stretches[-1].end - self.low
        self.sags = tuple(dict.fromkeys(sag for stretch in stretches for sag in stretch.sags))
        self.worst = np.unique([stretch.worst for stretch in stretches])

        ends = np.flatnonzero(job.stations.is_end[self.low : high + 1])
        self.places = {1: ends[ends <= self.need[0]], -1: ends[ends >= self.need[1]]}
        self.anchor = prices.anchor_rate(job.scenario.rates)
        ruled_out = {"u-wrap": frp.face != "soffit", "mechanical": self.anchor is None}
        allowed = job.scenario.space.anchorages
        self.anchorages = [a for a in job.code.end_anchorages if a in allowed and not ruled_out.get(a)]
        self.rate = prices.installed_rate(frp.product, "flexure", job.scenario.rates)
        self.margin = job.code.undeveloped(frp)[:, 0]
        self._rows: dict[int, _Row] = {}

    def material(self, rows: Array | list[int], length: Array | float) -> Array:
        """The installed cost of these layouts at a length."""
        frp = self.frp.take(rows)
        return (
            self.rate
            * quantities.roll_share(frp)
            * quantities.flexural_length(frp, length, self.job.code.stagger)
        )

    def cheapest(self, maker: str | None, survivors: Array, bound: float) -> Offer | None:
        """The cheapest part that costs less than `bound`, with clamps by `maker`, or by any with None."""
        if not (len(self.places[1]) and len(self.places[-1]) and self.anchorages):
            return None
        every = np.arange(len(self.frp))
        length = self.x[self.need[1]] - self.x[self.need[0]] + 2 * self.margin[:, None]
        floors = self.material(every, length)[:, 0]
        best: Offer | None = None

        def beats(cost: float) -> bool:
            return cost < (best.cost if best else bound) - TIE

        def worthwhile(rows: Array) -> Iterator[int]:
            """In a fixed order, so that pruning cannot change which of two equal parts wins."""
            rows = rows[np.argsort(np.round(floors[rows], 6), kind="stable")]
            for k, row in enumerate(rows):
                if self.prune and not beats(floors[row]):
                    return
                if row not in self._rows:
                    self._tabulate(rows[k : k + 4 + k])
                yield int(row)

        for row in worthwhile(np.flatnonzero(survivors)):
            whole = not self._rows[row].fails[slice(*self.need)].any()
            if whole and (offer := self._part(row, maker)) and beats(offer.cost):
                best = offer
        if self.job.code.curtails_plies and self.job.scenario.space.zones >= 3 and not self.sags:
            stacks = {
                row: self._thicker(row, survivors)
                for row in every[self.frp.layers[:, 0] < self.frp.layers.max()]
            }
            for row in worthwhile(
                np.array([row for row, thicker in stacks.items() if len(thicker)], dtype=int)
            ):
                for offer in self._curtailed(row, stacks[row], maker, beats):
                    best = offer
        return best

    def _thicker(self, row: int, survivors: Array) -> Array:
        frp = self.frp
        alike = (frp.count == frp.count[row]) & (frp.width == frp.width[row]) & (frp.layers > frp.layers[row])
        return np.flatnonzero(alike[:, 0] & survivors)

    def _curtailed(
        self, base: int, thicker: Array, maker: str | None, beats: Callable[[float], bool]
    ) -> Iterator[Offer]:
        """Ever cheaper offers of `base` along the whole need, with further plies where it fails."""
        failing = self.need[0] + np.flatnonzero(self._rows[base].fails[slice(*self.need)])
        if not len(failing) or not (alone := self._part(base, maker)):
            return
        first, last, layers = int(failing[0]), int(failing[-1]) + 1, self.frp.layers[base, 0]
        for row in thicker:
            frp = self.frp.take([row])
            plies = replace(frp, layers=frp.layers - layers)
            margin = self.job.code.undeveloped(frp, plies.layers).item()

            def cost(length: float, plies: Layouts = plies) -> float:
                total = quantities.flexural_length(plies, length, self.job.code.stagger)
                return float((self.rate * quantities.roll_share(plies) * total).item())

            if self.prune and not beats(alone.cost + cost(self.x[last] - self.x[first] + 2 * margin)):
                continue
            if row not in self._rows:
                self._tabulate(np.array([row]))
            fails = self._rows[row].fails
            start, end = (
                self._ply_end(frp, fails, margin, first, 1),
                self._ply_end(frp, fails, margin, last, -1),
            )
            if start is None or end is None or fails[first:last].any():
                continue
            back = max(self.job.code.stagger * layers, 1.0)
            offer = self._part(base, maker, (start - back, end + back))
            if offer and beats(offer.cost + cost(end - start)):
                yield offer + Offer(cost(end - start), (self._make(plies, start, end, ("bond", "bond")),))

    def _ply_end(self, frp: Layouts, fails: Array, margin: float, needed: int, inward: int) -> float | None:
        """The innermost end of outer plies that must count from position `needed`."""
        places = np.flatnonzero(self.job.stations.is_end[self.low : self.low + len(self.x)])
        places = places[self._reaches(places, fails, margin, needed, inward)[1]]
        if len(places):
            end = End(inward, "bond", outer_plies=True)
            places = places[tables.ends_pass(self.job, frp, end, self.low + places, self.tally)[0]]
        return float(self.x[places[-1 if inward > 0 else 0]]) if len(places) else None

    def _tabulate(self, rows: Array) -> None:
        job, frp = self.job, self.frp.take(rows)
        self.tally.evaluated += len(rows)
        fails = ~tables.sections_pass(job, "flexure", frp.face, frp, self.cells, self.tally)
        ends, force = {}, {}
        for inward, places in self.places.items():
            for anchorage in self.anchorages:
                ends[inward, anchorage] = tables.ends_pass(
                    job, frp, End(inward, anchorage), self.low + places, self.tally
                )
            if "u-wrap" in self.anchorages:
                sites = job.sites[frp.face].take(job.stations.inside(self.low + places, inward))
                with np.errstate(all="ignore"):
                    force[inward] = job.code.clamp_demand(sites, frp) / job.ceiling + np.zeros(
                        (len(rows), len(places))
                    )
        savings = [self._savings(sag, frp) for sag in self.sags]
        for k, row in enumerate(rows):
            self._rows[int(row)] = _Row(
                fails[k],
                {key: table[k] for key, table in ends.items()},
                {key: table[k] for key, table in force.items()},
                tuple(saving[k] for saving in savings),
            )

    def _savings(self, sag: Sag, frp: Layouts) -> Array:
        shared, here, there = np.intersect1d(self.cells, sag.span.cells, return_indices=True)
        less = sag.curvature[there] - tables.curvature(self.job, sag.deflection, frp.face, frp, shared)
        saving = np.zeros((len(frp), len(sag.span.x), len(self.x)))
        saving[:, :, here + 1] = less[:, None, :] * sag.span.weights[:, there]
        return np.cumsum(saving, axis=2)

    def _reaches(
        self, places: Array, fails: Array, margin: float, needed: int, inward: int
    ) -> tuple[Array, Array]:
        """From which position FRP that ends at each place counts, and whether it passes from there to `needed`."""
        developed = self.x[places] + inward * (margin - _SLACK)
        counted = (
            np.searchsorted(self.x, developed)
            if inward > 0
            else np.searchsorted(self.x, developed, "right") - 1
        )
        failed = np.concatenate([[0], np.cumsum(fails)])
        in_time = inward * (needed - counted) >= 0
        return counted, in_time & (failed[np.where(in_time, counted, needed)] == failed[needed])

    def _ends(self, row: int, inward: int, maker: str | None, limit: float | None) -> _Ends:
        table, places = self._rows[row], self.places[inward]
        counted, reaches = self._reaches(places, table.fails, self.margin[row], self.need[inward < 0], inward)
        if limit is not None:
            reaches &= inward * (limit - self.x[places]) >= -1e-9
        columns = []
        for kind, anchorage in enumerate(self.anchorages):
            clamp, cost = np.full(len(places), -1), np.zeros(len(places))
            if anchorage == "u-wrap":
                stations = self.job.stations.inside(self.low + places, inward)
                clamp, cost = (
                    a[0] for a in self.clamps.cheapest(table.clamp_force[inward][None], stations, maker)
                )
                x, far = self.x[places], self.x[places] + inward * self.clamps.lengths[clamp]
                cost[
                    placing.obstructed(self.job.member, "u-wrap", np.minimum(x, far), np.maximum(x, far)) > 0
                ] = np.inf
            elif anchorage == "mechanical":
                cost += self.frp.count[row, 0] * (self.anchor or 0.0)
            valid = np.flatnonzero(reaches & table.ends[inward, anchorage] & np.isfinite(cost))
            columns.append(
                (self.x[places[valid]], counted[valid], np.full(len(valid), kind), clamp[valid], cost[valid])
            )
        return _Ends(*(np.concatenate(column) for column in zip(*columns, strict=True)))

    def _part(self, row: int, maker: str | None, cover: tuple[float, float] | None = None) -> Offer | None:
        """The best ends of one layout, outside `cover` if that is given."""
        left = self._ends(row, 1, maker, cover[0] if cover else None)
        right = self._ends(row, -1, maker, cover[1] if cover else None)
        length = right.x - left.x[:, None]
        cost = self.material([row], length) + left.cost[:, None] + right.cost
        widest_clamp = np.maximum(self.clamps.lengths[left.clamp][:, None], self.clamps.lengths[right.clamp])
        valid = passes(length / placing.longest_piece(self.frp.product))
        valid &= widest_clamp <= placing.clamp_reach(np.inf, length) + 1e-9
        for sag, saving in zip(self.sags, self._rows[row].savings, strict=True):
            saved = saving[:, None, right.counted] - saving[:, left.counted, None]
            deflection = (sag.span.weights @ sag.curvature)[:, None, None] - saved
            valid &= passes(deflection / sag.allowed).all(axis=0)
        if not valid.any():
            return None
        i, j = np.unravel_index(np.where(valid, np.round(cost, 6), np.inf).argmin(), cost.shape)
        anchorage = self.anchorages[left.anchorage[i]], self.anchorages[right.anchorage[j]]
        parts = [self._make(self.frp.take([row]), float(left.x[i]), float(right.x[j]), anchorage)]
        for ends, k, inward in ((left, i, 1), (right, j, -1)):
            if ends.clamp[k] >= 0:
                parts.append(self.clamps.part(int(ends.clamp[k]), float(ends.x[k]), inward))
        return Offer(float(cost[i, j]), tuple(parts))

    def longest(self, row: int) -> Part:
        """The layout over the whole window, anchored where that helps: the best try where nothing passes."""
        frp, anchorage = self.frp.take([row]), []
        for inward, place in ((1, 0), (-1, len(self.x) - 1)):
            position = np.array([self.low + place])
            kinds = [a for a in self.anchorages if a != "u-wrap"]
            passing = (a for a in kinds if tables.ends_pass(self.job, frp, End(inward, a), position).all())
            anchorage.append(next(passing, kinds[-1] if kinds else "bond"))
        return self._make(frp, float(self.x[0]), float(self.x[-1]), (anchorage[0], anchorage[1]))

    def _make(self, frp: Layouts, start: float, end: float, anchorage: tuple[Anchorage, Anchorage]) -> Part:
        return Part(
            "flexure",
            frp.product,
            frp.face,
            start,
            end,
            frp.width.item(),
            int(frp.count.item()),
            int(frp.layers.item()),
            frp.gap.item(),
            anchorage=anchorage,
            stagger=self.job.code.stagger,
        )
