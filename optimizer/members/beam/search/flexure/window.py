"""The search for one flexural part within a window: the length of member in which that part may lie.

It keeps each part that no other beats in every quantity. A layout has a row in the table of sections and in the two
tables of ends. A row not yet worked out is taken to pass everywhere, and is worked out only if it could then beat what
is known. Both ends are chosen together, as they share the coil, the room for clamps and the deflection.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from optimizer.checks.products import longest_piece
from optimizer.checks.tables import SearchCounts
from optimizer.codes.common.anchors import sizing
from optimizer.codes.protocol.checks import End, passes
from optimizer.costing import quantities
from optimizer.costing.items import can_anchor
from optimizer.costing.tariff import RUNNING, Tariff
from optimizer.members.beam import end_tables, placing
from optimizer.members.beam.analysis import BeamAnalysis
from optimizer.members.beam.search import space
from optimizer.members.beam.search.deficiencies import Stretch
from optimizer.members.beam.search.flexure import families
from optimizer.members.beam.search.flexure.clamps import Clamps
from optimizer.members.beam.search.flexure.ends import EndTable, reaches
from optimizer.members.beam.search.flexure.stiffening import Stiffening
from optimizer.members.beam.search.remedies import (
    ClampDemand,
    Remedy,
    dominance_scores,
    scores_of,
    undominated,
    undominated_remedies,
)
from optimizer.model.arrays import Array, Num
from optimizer.model.design import ENDS_OF, Anchorage, Layouts, Part


@dataclass(frozen=True, eq=False)
class _Stacks:
    """Stacks of plies: each is the layout in `rows`, with so many further `plies` between its two `x`."""

    rows: Array
    plies: Array
    x: Array

    @classmethod
    def plain(cls, rows: Array) -> "_Stacks":
        return cls(rows, np.zeros(len(rows)), np.zeros((len(rows), 2)))


@dataclass(frozen=True, eq=False)
class _Candidates:
    """Stacks with their ends. `x`, `anchorage` and `clamp_demands` are by candidate and end."""

    stack: Array
    x: Array
    anchorage: Array
    clamp_demands: Array
    takeoffs: Array
    plies: Array
    conditional: Array

    @property
    def scores(self) -> Array:
        return dominance_scores(self.takeoffs, self.clamp_demands, self.plies, self.conditional)


def takeoffs_of(
    analysis: BeamAnalysis,
    tariff: Tariff,
    frp: Layouts,
    length: Num,
    bolted: Array | int = 0,
    fibre_anchors: Array | int = 0,
    *,
    outer: bool = False,
) -> Array:
    """Layouts × the product's columns, for parts of this length with so many `bolted` ends, or for `outer` plies."""
    stagger, stressed = analysis.code.stagger, frp.system is not None
    if outer:
        net = quantities.outer_plies(frp, length, stagger)
    else:
        net = quantities.flexural(frp, length, stagger, bolted, stressed, frp.propped, fibre_anchors)
    work = quantities.work(frp, "flexure", net, analysis.scenario, frp.system)
    return tariff.takeoff(work, tariff.columns(frp.product, frp.face, stressed=stressed))[:, 0]


class Window:
    """One family of layouts within one window. Positions and cells are counted from the window's start, `low`.

    `deficient` holds the positions between which the part must count, and `places` those at which it may end.
    In the middle of a member that is designed as a mirror image, the part is `symmetric`.
    """

    def __init__(
        self,
        analysis: BeamAnalysis,
        frp: Layouts,
        stretches: tuple[Stretch, ...],
        bounds: tuple[int, int],
        tariff: Tariff,
        clamps: Clamps,
        sections_pass: Callable[[Layouts, Array], Array],
        counts: SearchCounts,
        prune: bool,
    ) -> None:
        self.analysis, self.frp, self.counts, self.prune = analysis, frp, counts, prune
        self.tariff, self.clamps, self._takeoffs = tariff, clamps, partial(takeoffs_of, analysis, tariff)
        self.columns = tariff.columns(frp.product, frp.face, stressed=frp.system is not None)
        self._sections_pass = sections_pass
        self.low, high = bounds
        self.cells = np.arange(self.low, high)
        self.x = analysis.stations.positions[self.low : high + 1]
        self.deficient = stretches[0].start - self.low, stretches[-1].end - self.low
        self.symmetric = analysis.mirrors and stretches[0].start + stretches[-1].end == len(
            analysis.stations.middles
        )
        self.deflections = tuple(
            dict.fromkeys(excess for stretch in stretches for excess in stretch.deflections)
        )
        self.worst = np.unique([stretch.worst for stretch in stretches])

        scenario = analysis.scenario
        priced = partial(can_anchor, frp.product, "flexure", scenario.rates)
        ruled_out = {
            "u-wrap": frp.face != "soffit",
            "fibre": sizing.unsized(scenario, frp.product, "flexure", frp.face) or not priced("fibre"),
            "mechanical": not (frp.system or priced("mechanical")),
        }
        allowed = analysis.scenario.space.anchorages
        possible = ENDS_OF[frp.system.hold] if frp.system else analysis.code.end_anchorages
        self.anchorages = [a for a in possible if a in allowed and not ruled_out.get(a)]
        self.margin = analysis.code.undeveloped(frp)
        self._least_length = placing.least_stressed_length(analysis, frp)[:, 0] - 1e-7
        self.places = np.flatnonzero(analysis.stations.is_end[self.low : high + 1])
        self._fails = np.zeros((len(frp), len(self.cells)), dtype=bool)
        self._known = np.zeros(len(frp), dtype=bool)
        self._stiffening = Stiffening(analysis, self.deflections, self.cells)
        self._end_tables: list[EndTable] = []
        self._found: list[Remedy] = []
        self._rivals: list[Remedy] = []

    def remedies(self, survivors: Array, before: list[Remedy], rivals: list[Remedy]) -> list[Remedy]:
        """The parts that may follow one of the remedies `before`, less those that could then not beat `rivals`."""
        survivors = survivors & np.isfinite(self._least_length)
        if "fibre" in self.anchorages and not sizing.can_hold(self.analysis.code, self.frp).any():
            self.anchorages.remove("fibre")
        if not (self.anchorages and survivors.any() and len(self.places)):
            return []
        if self.places[0] > self.deficient[0] or self.places[-1] < self.deficient[1]:
            return []
        table = partial(EndTable, self.analysis, self.frp, self.low, self.places, self.deficient)
        self._end_tables = [
            table(inward, self.anchorages, self.clamps) for inward in (1, -1)[: 2 - self.symmetric]
        ]
        least = np.min([remedy.takeoff for remedy in before], axis=0)
        self._rivals = [replace(rival, takeoff=rival.takeoff - least) for rival in rivals]
        length = self.x[self.deficient[1]] - self.x[self.deficient[0]] + 2 * self.margin
        least_takeoffs = self._takeoffs(self.frp, length)
        order = np.argsort(np.round(least_takeoffs[:, RUNNING], 6), kind="stable")

        for rows in self._worthwhile(order[survivors[order]]):
            self._keep(_Stacks.plain(rows))
        if space.curtails_plies(self.analysis) and not self.deflections:
            frp = self.frp
            alike = (frp.count == frp.count.T) & (frp.width == frp.width.T)
            thicker = alike & (frp.layers < frp.layers.T) & survivors
            for rows in self._worthwhile(order[np.count_nonzero(thicker, axis=1)[order] > 0]):
                self._curtail(rows, thicker[rows])
        return self._found

    def _worthwhile(self, rows: Array) -> Iterator[Array]:
        """Work out the promising layouts in growing batches. The order is fixed, so pruning cannot change a tie."""
        size = 4
        while len(rows := rows[self._promising(_Stacks.plain(rows))]):
            batch, rows, size = rows[:size], rows[size:], 3 * size
            may_save_anchors = "bond" in self.anchorages and len(self.anchorages) > 1
            if self.prune and (self._found or self._rivals) and may_save_anchors:
                # A heavier layout mostly pays only where it needs no anchors, which one table tells.
                for table in self._end_tables:
                    table.tabulate(batch, ["bond"], self.counts)
                batch = batch[self._promising(_Stacks.plain(batch))]
            if len(batch):
                self._tabulate(batch)
                yield batch

    def _promising(self, stacks: _Stacks) -> Array:
        """Which stacks could be better in some quantity than each remedy that is known."""
        if not (self.prune and (known := self._found + self._rivals) and len(stacks.rows)):
            return np.ones(len(stacks.rows), dtype=bool)
        found = self._candidates(stacks, covering=False)
        scores, left = found.scores, found.stack
        # A rival that needs what this window does not, such as a jack, beats nothing in it.
        known = [r for r in known if (r.takeoff > 1e-9).sum() == (r.takeoff[self.columns] > 1e-9).sum()]
        known = [replace(r, takeoff=r.takeoff[self.columns]) for r in known if len(r.clamp_demands) <= 2]
        for score in scores_of(known, 2) if known else ():
            better = (scores < score - 1e-9).any(axis=1)
            scores, left = scores[better], left[better]
        return np.bincount(left, minlength=len(stacks.rows)) > 0

    def _keep(self, stacks: _Stacks) -> None:
        """Choose the ends of these stacks, and add the parts that nothing beats to those found."""
        found, new = self._candidates(stacks, covering=True), []
        for k in undominated(found.scores):
            stack, x, (left, right) = found.stack[k], found.x[k].tolist(), found.anchorage[k]
            frp = self.frp.take([stacks.rows[stack]])
            parts = self.parts(frp, x[0], x[1], (self.anchorages[left], self.anchorages[right]))
            if stacks.plies[stack]:
                start, end = stacks.x[stack].tolist()
                outer = replace(frp, layers=stacks.plies[[stack], None])
                parts += self.parts(outer, start, end, ("bond", "bond"))
            plies, length = int(found.plies[k]), x[1] - x[0]
            ends = zip(found.clamp_demands[k].tolist(), x, (1, -1), strict=True)
            demands = tuple(
                ClampDemand(force, room, int(section), plies, at, inward, self.clamps.reach(section, length))
                for (force, room, section), at, inward in ends
                if not np.isnan(force)
            )
            takeoff = self.tariff.widened(found.takeoffs[k], self.columns)
            new.append(Remedy(takeoff, parts, demands, plies, bool(found.conditional[k])))
        self._found = undominated_remedies(self._found + new)

    def _curtail(self, bases: Array, thicker: Array) -> None:
        """Try each base layout along the whole deficient length, with further plies only where it fails."""
        failing = self._fails[bases, slice(*self.deficient)]
        which, thick = np.nonzero(thicker & np.logical_or.reduce(failing, axis=1, keepdims=True))
        if not len(thick):
            return
        base, first = bases[which], self.deficient[0] + failing.argmax(axis=1)
        last = self.deficient[1] - failing[:, ::-1].argmax(axis=1)
        needed, plies = np.column_stack([first, last])[which], self.frp.layers[thick] - self.frp.layers[base]
        margin = self.analysis.code.undeveloped(self.frp.take(thick), plies)
        promising = self._promising(_Stacks(base, plies[:, 0], self.x[needed] + (margin - 2e-3) * [-1, 1]))
        if not promising.any():
            return
        base, thick, needed, plies, margin = (
            column[promising] for column in (base, thick, needed, plies, margin)
        )
        self._tabulate_sections(np.unique(thick))
        failed = self._failures_up_to(thick)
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
        for table in self._end_tables:
            table.tabulate(rows, self.anchorages, self.counts)

    def _tabulate_sections(self, rows: Array) -> None:
        if len(rows := rows[~self._known[rows]]):
            frp, self._known[rows] = self.frp.take(rows), True
            self.counts.evaluated += len(rows)
            self._fails[rows] = ~self._sections_pass(frp, self.cells)
            self._stiffening.tabulate(frp, rows)

    def _candidates(self, stacks: _Stacks, *, covering: bool) -> _Candidates:
        """Each stack with each pair of ends that may be its best.

        With `covering`, the tables are complete, and a stack with no further plies must pass along the whole deficient
        length. Without it the result is only a bound.
        """
        rows, has_plies = stacks.rows, stacks.plies > 0
        failed = self._failures_up_to(rows)
        back = np.maximum(self.analysis.code.stagger * self.frp.layers[rows], 1.0)
        limits = np.where(has_plies[:, None], stacks.x + back * [-1, 1], [np.inf, -np.inf])
        usable = has_plies | (failed[:, self.deficient[0]] == failed[:, self.deficient[1]]) | (not covering)
        stiffened = covering and bool(self.deflections)
        # Where its anchorages slip, a strip may have to run on beyond the innermost ends that pass.
        least_length = self._least_length[rows] * covering
        every = stiffened or bool((least_length > np.diff(self.x[list(self.deficient)])).any())
        left, *other = (
            table.ends(rows, self.x, failed, self.margin[rows], limits[:, k, None], usable, every=every)
            for k, table in enumerate(self._end_tables)
        )
        right = other[0] if other else left.mirrored(self.x)
        if stiffened:
            stiff_enough = partial(self._stiffening.stiff_enough, symmetric=self.symmetric)
            pairs = [
                stiff_enough(row, left, right, stack, least_length[stack]) for stack, row in enumerate(rows)
            ]
            i, j = (np.concatenate(column) for column in zip(*pairs, strict=True))
        elif self.symmetric:
            i = j = np.arange(len(left.x))
        else:
            starts = np.searchsorted(right.stack, np.arange(len(rows) + 1))
            counts = np.diff(starts)[left.stack]
            i = np.repeat(np.arange(len(counts)), counts)
            j = starts[left.stack[i]] + np.arange(len(i)) - (np.cumsum(counts) - counts)[i]

        x = np.column_stack([left.x[i], right.x[j]])
        demands = np.stack([left.demand[i], right.demand[j]], axis=1)
        length, clamped = np.diff(x), ~np.isnan(demands[..., 0])
        force, room, section = demands[clamped].T
        room = np.minimum(room, np.broadcast_to(placing.clamp_reach(np.inf, length), x.shape)[clamped])
        demands[clamped, 1] = self.clamps.fitted(force, room, section.astype(int))
        valid = passes(length[:, 0] / longest_piece(self.frp.product))
        valid &= length[:, 0] >= least_length[left.stack[i]]
        if system := self.frp.system:
            for face in self.frp.faces:
                for_jack = placing.room_beyond(self.analysis, face, x[:, 0], x[:, 1], self.frp.middle_gap)
                valid &= for_jack >= system.room - 1e-7
        valid &= ~(clamped & np.isnan(demands[..., 1])).any(axis=1)
        stack = left.stack[i][valid]
        anchorage = np.column_stack([left.anchorage[i], right.anchorage[j]])[valid]

        frp = self.frp.take(rows[stack])
        bolted, fanned = (
            (np.array(self.anchorages) == kind)[anchorage].sum(axis=1, keepdims=True)
            for kind in ("mechanical", "fibre")
        )
        fibre_anchors = fanned * self._fibre_anchors[rows[stack]] if fanned.any() else 0
        takeoffs = self._takeoffs(frp, length[valid], bolted, fibre_anchors)
        if has_plies.any():
            plies = replace(self.frp.take(rows), layers=stacks.plies[:, None])
            takeoffs += self._takeoffs(plies, np.diff(stacks.x), outer=True)[stack]
        wrapped = (clamped[valid].any(axis=1) | bool(self.clamps.shear_stretches)) & (not frp.is_nsm)
        beneath = wrapped * (frp.layers[:, 0] + stacks.plies[stack])
        conditional = self._conditional[anchorage].any(axis=1)
        return _Candidates(stack, x[valid], anchorage, demands[valid], takeoffs, beneath, conditional)

    @cached_property
    def _fibre_anchors(self) -> Array:
        """For each layout, at one end of one strip."""
        return np.asarray(sizing.for_end(self.analysis.code, self.frp).count)

    @cached_property
    def _conditional(self) -> Array:
        """For each anchorage, whether it needs a specialist whom the scenario has not accepted."""
        return np.array([families.is_conditional(self.analysis, self.frp, a) for a in self.anchorages])

    def _failures_up_to(self, rows: Array) -> Array:
        """Layouts × positions: how many cells to the left of the position fail."""
        failed = np.zeros((len(rows), len(self.x)), dtype=int)
        np.cumsum(self._fails[rows], axis=1, out=failed[:, 1:])
        return failed

    def parts(
        self, frp: Layouts, start: float, end: float, anchorage: tuple[Anchorage, Anchorage]
    ) -> tuple[Part, ...]:
        """One layout as a part on the face, a part on the sides of the web, or both."""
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
        return tuple(
            sizing.with_anchors(self.analysis.code, placed) for placed in (part, sides) if placed.count
        )
