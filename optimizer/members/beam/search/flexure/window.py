"""The flexural parts of one product over one window of the member that no other beats in every quantity.

Each layout has a row of the section table and of the end tables. A row that is not worked out yet is taken to
pass everywhere, and is worked out only if it could then beat what is known. A part's two ends are chosen
together, as they share the coil's length, the room for clamps and the span's deflection.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from optimizer.checks import tables
from optimizer.checks.products import longest_piece
from optimizer.checks.tables import SearchCounts
from optimizer.codes.protocol.checks import End, passes
from optimizer.costing import quantities
from optimizer.costing.items import can_anchor
from optimizer.costing.tariff import RUNNING, Tariff
from optimizer.members.beam import end_tables, placing
from optimizer.members.beam.analysis import BeamAnalysis
from optimizer.members.beam.search.deficiencies import ExcessDeflection, Stretch
from optimizer.members.beam.search.flexure.clamps import Clamps
from optimizer.members.beam.search.flexure.ends import Ends, EndTable, reaches
from optimizer.members.beam.search.remedies import (
    ClampDemand,
    Remedy,
    dominance_scores,
    scores_of,
    undominated,
    undominated_remedies,
)
from optimizer.model.arrays import Array
from optimizer.model.design import ENDS_OF, Anchorage, Layouts, Part
from optimizer.model.results import Quantities


@dataclass(frozen=True, eq=False)
class _Stacks:
    """Layouts, each with this many further `plies` (or none) from one x to another."""

    rows: Array
    plies: Array
    x: Array

    @classmethod
    def plain(cls, rows: Array) -> "_Stacks":
        return cls(rows, np.zeros(len(rows)), np.zeros((len(rows), 2)))


@dataclass(frozen=True, eq=False)
class _Candidates:
    """Stacks with their ends. `x`, `anchorage` and `demands` are by candidate and end."""

    stack: Array
    x: Array
    anchorage: Array
    clamp_demands: Array
    takeoffs: Array
    plies: Array


class Window:
    def __init__(
        self,
        analysis: BeamAnalysis,
        frp: Layouts,
        stretches: tuple[Stretch, ...],
        bounds: tuple[int, int],
        tariff: Tariff,
        clamps: Clamps,
        counts: SearchCounts,
        prune: bool,
    ) -> None:
        self.analysis, self.frp, self.counts, self.prune = analysis, frp, counts, prune
        self.tariff, self.clamps = tariff, clamps
        self.columns = tariff.columns(frp.product, frp.face, stressed=frp.system is not None)
        self.low, high = bounds
        self.cells = np.arange(self.low, high)
        self.x = analysis.stations.positions[self.low : high + 1]
        self.deficient = stretches[0].start - self.low, stretches[-1].end - self.low
        self.sags = tuple(dict.fromkeys(sag for stretch in stretches for sag in stretch.sags))
        self.worst = np.unique([stretch.worst for stretch in stretches])

        priced = frp.system or can_anchor(frp.product, "flexure", analysis.scenario.rates)
        ruled_out, allowed = (
            {"u-wrap": frp.face != "soffit", "mechanical": not priced},
            analysis.scenario.space.anchorages,
        )
        possible = ENDS_OF[frp.system.hold] if frp.system else analysis.code.end_anchorages
        self.anchorages = [a for a in possible if a in allowed and not ruled_out.get(a)]
        self.margin = analysis.code.undeveloped(frp)
        self.places = np.flatnonzero(analysis.stations.is_end[self.low : high + 1])
        self._fails = np.zeros((len(frp), len(self.cells)), dtype=bool)
        self._known = np.zeros(len(frp), dtype=bool)
        self._savings: dict[int, list[Array]] = {}
        """By row and sag: the deflection saved by counting the layout up to each position (points × positions)."""
        self._end_tables: list[EndTable] = []
        self._found: list[Remedy] = []
        self._rivals: list[Remedy] = []

    def remedies(self, survivors: Array, before: list[Remedy], rivals: list[Remedy]) -> list[Remedy]:
        """Parts to follow one of `before`. Those that could then not beat `rivals` may be left out."""
        if not (self.anchorages and survivors.any() and len(self.places)):
            return []
        if self.places[0] > self.deficient[0] or self.places[-1] < self.deficient[1]:
            return []
        self._end_tables = [
            EndTable(
                self.analysis,
                self.frp,
                self.low,
                self.places,
                self.deficient,
                inward,
                self.anchorages,
                self.clamps,
            )
            for inward in (1, -1)
        ]
        least = np.min([remedy.takeoff for remedy in before], axis=0)
        self._rivals = [replace(rival, takeoff=rival.takeoff - least) for rival in rivals]
        length = self.x[self.deficient[1]] - self.x[self.deficient[0]] + 2 * self.margin
        floors = self._takeoffs(self.frp, self._quantities(self.frp, length))
        order = np.argsort(np.round(floors[:, RUNNING], 6), kind="stable")

        for rows in self._worthwhile(order[survivors[order]]):
            self._keep(_Stacks.plain(rows))
        if self.analysis.code.curtails_plies and self.analysis.scenario.space.zones >= 3 and not self.sags:
            frp = self.frp
            thicker = (
                (frp.count == frp.count.T)
                & (frp.width == frp.width.T)
                & (frp.layers < frp.layers.T)
                & survivors
            )
            for rows in self._worthwhile(order[np.count_nonzero(thicker, axis=1)[order] > 0]):
                self._curtail(rows, thicker[rows])
        return self._found

    def _worthwhile(self, rows: Array) -> Iterator[Array]:
        """Growing batches, tabulated. The order is fixed, so pruning cannot change which of two equals wins."""
        size = 4
        while len(rows := rows[self._promising(_Stacks.plain(rows))]):
            batch, rows, size = rows[:size], rows[size:], 3 * size
            if (
                self.prune
                and (self._found or self._rivals)
                and "bond" in self.anchorages
                and len(self.anchorages) > 1
            ):
                # A heavier layout mostly pays only where it needs no anchors, which one table tells.
                for side in self._end_tables:
                    side.tabulate(batch, ["bond"], self.counts)
                batch = batch[self._promising(_Stacks.plain(batch))]
            if len(batch):
                self._tabulate(batch)
                yield batch

    def _promising(self, stacks: _Stacks) -> Array:
        """Which stacks could beat all that is known in some way."""
        if not (self.prune and (known := self._found + self._rivals) and len(stacks.rows)):
            return np.ones(len(stacks.rows), dtype=bool)
        found = self._candidates(stacks, covering=False)
        scores, left = dominance_scores(found.takeoffs, found.clamp_demands, found.plies), found.stack
        # A rival that needs what this window does not, such as a jack, beats nothing in it.
        known = [
            o
            for o in known
            if len(o.clamp_demands) <= 2 and not (np.delete(o.takeoff, self.columns) > 1e-9).any()
        ]
        known = [replace(o, takeoff=o.takeoff[self.columns]) for o in known]
        for score in scores_of(known, 2) if known else ():
            better = (scores < score - 1e-9).any(axis=1)
            scores, left = scores[better], left[better]
        return np.isin(np.arange(len(stacks.rows)), left)

    def _keep(self, stacks: _Stacks) -> None:
        found, new = self._candidates(stacks, covering=True), []
        for k in undominated(dominance_scores(found.takeoffs, found.clamp_demands, found.plies)):
            stack, x, (left, right) = found.stack[k], found.x[k].tolist(), found.anchorage[k]
            frp = self.frp.take([stacks.rows[stack]])
            parts = self._make(frp, x[0], x[1], (self.anchorages[left], self.anchorages[right]))
            if stacks.plies[stack]:
                start, end = stacks.x[stack].tolist()
                outer = replace(frp, layers=stacks.plies[[stack], None])
                parts += self._make(outer, start, end, ("bond", "bond"))
            plies = int(found.plies[k])
            demands = tuple(
                ClampDemand(
                    force, room, int(section), plies, at, inward, self.clamps.reach(section, x[1] - x[0])
                )
                for (force, room, section), at, inward in zip(
                    found.clamp_demands[k].tolist(), x, (1, -1), strict=True
                )
                if not np.isnan(force)
            )
            new.append(Remedy(self.tariff.widened(found.takeoffs[k], self.columns), parts, demands, plies))
        self._found = undominated_remedies(self._found + new)

    def _curtail(self, bases: Array, thicker: Array) -> None:
        """Each base along the whole need, with further plies where it fails."""
        failing = self._fails[bases, slice(*self.deficient)]
        which, thick = np.nonzero(thicker & np.logical_or.reduce(failing, axis=1, keepdims=True))
        if not len(thick):
            return
        base, first, last = (
            bases[which],
            self.deficient[0] + failing.argmax(axis=1),
            self.deficient[1] - failing[:, ::-1].argmax(axis=1),
        )
        needed, plies = np.column_stack([first, last])[which], self.frp.layers[thick] - self.frp.layers[base]
        margin = self.analysis.code.undeveloped(self.frp.take(thick), plies)
        promising = self._promising(_Stacks(base, plies[:, 0], self.x[needed] + (margin - 2e-3) * [-1, 1]))
        if not promising.any():
            return
        base, thick, needed, plies, margin = (
            column[promising] for column in (base, thick, needed, plies, margin)
        )
        self._tabulate_sections(np.unique(thick))
        failed = np.pad(np.cumsum(self._fails[thick], axis=1), ((0, 0), (1, 0)))
        valid = np.diff(np.take_along_axis(failed, needed, axis=1))[:, 0] == 0
        x, (distinct, which) = np.zeros((len(thick), 2)), np.unique(thick, return_inverse=True)
        for k, inward in enumerate((1, -1)):
            able = reaches(self.x, self.places, failed, margin, needed[:, k, None], inward)[1]
            end = End(inward, "bond", outer_plies=True)
            able &= end_tables.ends_pass(
                self.analysis, self.frp.take(distinct), end, self.low + self.places, self.counts
            )[which]
            x[:, k] = self.x[self.places[::-inward][able[:, ::-inward].argmax(axis=1)]]
            valid &= able.any(axis=1)
        if valid.any():
            self._keep(_Stacks(base[valid], plies[valid, 0], x[valid]))

    def _tabulate(self, rows: Array) -> None:
        self._tabulate_sections(rows)
        for side in self._end_tables:
            side.tabulate(rows, self.anchorages, self.counts)

    def _tabulate_sections(self, rows: Array) -> None:
        if len(rows := rows[~self._known[rows]]):
            frp, self._known[rows] = self.frp.take(rows), True
            self.counts.evaluated += len(rows)
            self._fails[rows] = ~tables.sections_pass(
                self.analysis, "flexure", frp.face, frp, self.cells, self.counts
            )
            savings = [self._saved(sag, frp) for sag in self.sags]
            self._savings |= {int(row): [saving[k] for saving in savings] for k, row in enumerate(rows)}

    def _saved(self, sag: ExcessDeflection, frp: Layouts) -> Array:
        shared, here, there = np.intersect1d(self.cells, sag.span.cells, return_indices=True)
        less = sag.curvature[there] - tables.curvature(self.analysis, sag.deflection, frp.face, frp, shared)
        saving = np.zeros((len(frp), len(sag.span.x), len(self.x)))
        saving[:, :, here + 1] = less[:, None, :] * sag.span.weights[:, there]
        return np.cumsum(saving, axis=2)

    def _candidates(self, stacks: _Stacks, *, covering: bool) -> _Candidates:
        """With `covering`, the tables are complete, and a layout with no plies must pass along the whole need."""
        rows, has_plies = stacks.rows, stacks.plies > 0
        failed = np.pad(np.cumsum(self._fails[rows], axis=1), ((0, 0), (1, 0)))
        back = np.maximum(self.analysis.code.stagger * self.frp.layers[rows], 1.0)
        limits = np.where(has_plies[:, None], stacks.x + back * [-1, 1], [np.inf, -np.inf])
        usable = has_plies | (failed[:, self.deficient[0]] == failed[:, self.deficient[1]]) | (not covering)
        stiffened = covering and bool(self.sags)
        left, right = (
            side.ends(rows, self.x, failed, self.margin[rows], limits[:, k, None], usable, every=stiffened)
            for k, side in enumerate(self._end_tables)
        )
        if stiffened:
            pairs = [self._stiff_enough(row, left, right, stack) for stack, row in enumerate(rows)]
            i, j = (np.concatenate(column) for column in zip(*pairs, strict=True))
        else:
            starts = np.searchsorted(right.stack, np.arange(len(rows) + 1))
            counts = np.diff(starts)[left.stack]
            i = np.repeat(np.arange(len(counts)), counts)
            j = starts[left.stack[i]] + np.arange(len(i)) - (np.cumsum(counts) - counts)[i]

        x, demands = (
            np.column_stack([left.x[i], right.x[j]]),
            np.stack([left.demand[i], right.demand[j]], axis=1),
        )
        length, clamped = np.diff(x), ~np.isnan(demands[..., 0])
        force, room, section = demands[clamped].T
        room = np.minimum(room, np.broadcast_to(placing.clamp_reach(np.inf, length), x.shape)[clamped])
        demands[clamped, 1] = self.clamps.fitted(force, room, section.astype(int))
        valid = passes(length[:, 0] / longest_piece(self.frp.product))
        if system := self.frp.system:
            for face in self.frp.faces:
                valid &= (
                    placing.room_beyond(self.analysis, face, x[:, 0], x[:, 1], self.frp.middle_gap)
                    >= system.room - 1e-7
                )
        valid &= ~(clamped & np.isnan(demands[..., 1])).any(axis=1)
        stack, anchorage = (
            left.stack[i][valid],
            np.column_stack([left.anchorage[i], right.anchorage[j]])[valid],
        )

        frp, stagger = self.frp.take(rows[stack]), self.analysis.code.stagger
        bolted = np.array([kind == "mechanical" for kind in self.anchorages])[anchorage].sum(
            axis=1, keepdims=True
        )
        takeoffs = self._takeoffs(frp, self._quantities(frp, length[valid], bolted))
        if has_plies.any():
            plies = replace(self.frp.take(rows), layers=stacks.plies[:, None])
            takeoffs += self._takeoffs(plies, quantities.outer_plies(plies, np.diff(stacks.x), stagger))[
                stack
            ]
        wrapped = (clamped[valid].any(axis=1) | bool(self.clamps.sheared)) & (not frp.is_nsm)
        beneath = wrapped * (frp.layers[:, 0] + stacks.plies[stack])
        return _Candidates(stack, x[valid], anchorage, demands[valid], takeoffs, beneath)

    def _stiff_enough(self, row: int, left: Ends, right: Ends, stack: int) -> tuple[Array, Array]:
        """The innermost pairs of ends of one stack that keep every span's deflection within its limit."""
        i, j = np.flatnonzero(left.stack == stack), np.flatnonzero(right.stack == stack)
        (first, a), (last, b) = (
            np.unique(c, return_inverse=True) for c in (left.counted[i], right.counted[j])
        )
        stiff = np.ones((len(first), len(last)), dtype=bool)
        for sag, saving in zip(self.sags, self._savings[row], strict=True):
            saved = saving[:, None, last] - saving[:, first, None]
            stiff &= passes(((sag.span.weights @ sag.curvature)[:, None, None] - saved) / sag.allowed).all(
                axis=0
            )
        valid = stiff[a[:, None], b]
        beaten = np.zeros_like(valid)
        beaten[1:] = valid[:-1] & (np.diff(left.group[i]) == 0)[:, None]
        beaten[:, 1:] |= valid[:, :-1] & (np.diff(right.group[j]) == 0)
        a, b = np.nonzero(valid & ~beaten)
        return i[a], j[b]

    def _quantities(self, frp: Layouts, length: Array, bolted: Array | int = 0) -> Quantities:
        return quantities.flexural(
            frp, length, self.analysis.code.stagger, bolted, frp.system is not None, frp.propped
        )

    def _takeoffs(self, frp: Layouts, net: Quantities) -> Array:
        work = quantities.work(frp, "flexure", net, self.analysis.scenario, frp.system)
        return self.tariff.takeoff(work, self.columns)[:, 0]

    def can_end(self) -> Array:
        """Which passive layouts pass the checks of their ends when they are as long as they can be."""
        kinds: list[Anchorage] = [a for a in self.anchorages if a != "u-wrap"] or ["bond"]
        if self.frp.system or kinds == ["bond"] != self.anchorages:
            return np.ones(len(self.frp), dtype=bool)
        left, right = (
            end_tables.ends_pass(
                self.analysis, self.frp, End(inward, kinds[-1]), np.array([self.low + place])
            )[:, 0]
            for inward, place in ((1, 0), (-1, len(self.x) - 1))
        )
        return left & right

    def longest(self, row: int) -> tuple[Part, ...]:
        """The best try where nothing passes: as long as the end checks allow, anchored where that helps."""
        frp, kinds = self.frp.take([row]), [a for a in self.anchorages if a != "u-wrap"] or ["bond"]
        x, anchorage = [], []
        for inward, limit in zip((1, -1), self.deficient, strict=True):
            places = np.arange(len(self.x))[::inward]
            places = places[inward * (limit - places) >= 0] if frp.system else places[:1]
            tries = ((p, a) for a in kinds for p in places[self._ends_pass(frp, End(inward, a), places)])
            place, kind = next(tries, (places[0], kinds[-1]))
            x.append(float(self.x[place]))
            anchorage.append(kind)
        return self._make(frp, x[0], x[1], (anchorage[0], anchorage[1]))

    def _ends_pass(self, frp: Layouts, end: End, places: Array) -> Array:
        along = slice(None, None, end.inward)
        return end_tables.ends_pass(self.analysis, frp, end, self.low + places[along])[0, along]

    def _make(
        self, frp: Layouts, start: float, end: float, anchorage: tuple[Anchorage, Anchorage]
    ) -> tuple[Part, ...]:
        """A part on the face, one on the sides, or both."""
        part = Part(
            *("flexure", frp.product, frp.face, start, end, frp.width.item()),
            count=int(frp.count.item()) - frp.on_sides,
            layers=int(frp.layers.item()),
            gap=frp.gap.item(),
            anchorage=anchorage,
            stagger=self.analysis.code.stagger,
            prestrain=np.asarray(frp.prestrain).item(),
            tensioning=frp.tensioning,
            system=frp.system,
            loss=frp.loss,
            propped=frp.propped,
            middle_gap=frp.middle_gap,
        )
        sides = replace(part, face="sides", count=frp.on_sides, gap=0.0)
        return tuple(own for own in (part, sides) if own.count)
