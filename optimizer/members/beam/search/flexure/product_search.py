"""One product's remedies for the deficiency in flexure of one face."""

from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property, partial

import numpy as np

from optimizer.checks import tables
from optimizer.codes.protocol.checks import passes
from optimizer.costing.tariff import LINEAR, RUNNING, Tariff
from optimizer.members.beam.analysis import BeamAnalysis
from optimizer.members.beam.search import space
from optimizer.members.beam.search.deficiencies import Deficiency, Stretch
from optimizer.members.beam.search.flexure import attempts, families
from optimizer.members.beam.search.flexure.clamps import Clamps
from optimizer.members.beam.search.flexure.ends import shortest
from optimizer.members.beam.search.flexure.window import Window, takeoffs_of
from optimizer.members.beam.search.remedies import (
    TIE,
    NearestAttempt,
    ProductResult,
    Remedy,
    explain,
    undominated_remedies,
)
from optimizer.messages import say
from optimizer.model.arrays import Array, Num
from optimizer.model.design import ENDS_OF, Layouts
from optimizer.model.market.product import Product


def search(
    analysis: BeamAnalysis,
    deficiency: Deficiency,
    product: Product,
    tariff: Tariff,
    clamps: Clamps,
    prune: bool,
    bound_only: bool = False,
) -> ProductResult:
    """With `bound_only`, the search stops at a rough bound wherever the product may have a remedy."""
    if reason := analysis.excluded(product, "flexure", deficiency.face):
        return ProductResult(product, failure=NearestAttempt(reason))
    searcher = _Search(analysis, deficiency, ProductResult(product), tariff, clamps, prune)
    if not searcher.passive:
        return ProductResult(product, failure=NearestAttempt(say("rejected-by-faces", face=deficiency.face)))
    searcher.result.steps_left.append(searcher.finish)
    if bound_only and np.isfinite(bound := searcher.rough_bound()).all():
        searcher.result.lower_bound = bound
        return searcher.result
    return searcher.result.finished()


@dataclass
class _Search:
    analysis: BeamAnalysis
    deficiency: Deficiency
    result: ProductResult
    tariff: Tariff
    clamps: Clamps
    prune: bool
    _screens: dict[Layouts, Array] = field(default_factory=dict)
    _rows: dict[Hashable, dict[tuple[float, ...], Array]] = field(default_factory=dict)

    @cached_property
    def passive(self) -> list[Layouts]:
        return self._counted(families.passive(self.analysis, self.result.product, self.deficiency.face))

    @cached_property
    def prestressed(self) -> list[Layouts]:
        return self._counted(families.prestressed(self.analysis, self.result.product, self.deficiency.face))

    def _counted(self, found: Iterator[Layouts]) -> list[Layouts]:
        listed = list(found)
        self.result.counts.candidates += sum(map(len, listed))
        return listed

    def finish(self) -> None:
        result, clamps = self.result, self.clamps
        result.remedies = remedies = [r for r in self.paths() if clamps.can_hold(r.clamp_demands)]
        if not remedies:
            result.failure = self.nearest_attempt
            return
        least = np.array([r.takeoff + clamps.least(clamps.separate(r.clamp_demands)) for r in remedies])
        result.lower_bound = least.min(axis=0)
        if len(kept := [k for k, remedy in enumerate(remedies) if not remedy.conditional]) < len(remedies):
            bound = least[kept].min(axis=0, initial=np.inf)
            result.unconditional = ProductResult(
                result.product, [remedies[k] for k in kept], lower_bound=bound
            )

    def rough_bound(self) -> Array:
        """A take-off that no remedy is below in any quantity, from the worst stations and the ends alone."""
        reached = [self.tariff.empty]
        for last in range(len(self.deficiency.stretches)):
            reached.append(np.min([reached[k] + self._least_part(k, last) for k in range(last + 1)], axis=0))
        return reached[-1]

    def _least_part(self, first: int, last: int) -> Array:
        """The least of each quantity in a part over these stretches, with no anchor and no length to spare."""
        analysis, stretches = self.analysis, self.deficiency.stretches[first : last + 1]
        length = np.diff(analysis.stations.positions[[stretches[0].start, stretches[-1].end]]).item()
        served = np.isin(self.deficiency.worst_stations, [stretch.worst for stretch in stretches])
        found = [self.tariff.empty + np.inf]
        for frp in self.passive if analysis.scenario.space.passive else ():
            able = self._screen(frp)[:, served].all(axis=1)
            if space.curtails_plies(analysis):
                # Fewer plies than pass at the worst station may run the whole length.
                able = ((frp.count == frp.count.T) & (frp.width == frp.width.T) & able).any(axis=1)
            if able.any() and (bounds := self._bounds(frp, first, last)):
                some = frp.take(np.flatnonzero(able))
                least = shortest(analysis, some, bounds, (stretches[0].start, stretches[-1].end))
                if len(rows := np.flatnonzero(np.isfinite(least))):
                    found.append(self._least_takeoff(some.take(rows), least[rows]))
        if strip := self._cheapest_strip:
            found.append(self._least_takeoff(strip, length))
        return np.min(found, axis=0)

    def _least_takeoff(self, frp: Layouts, length: Num) -> Array:
        columns = self.tariff.columns(frp.product, frp.face, stressed=frp.system is not None)
        return self.tariff.widened(takeoffs_of(self.analysis, self.tariff, frp, length).min(axis=0), columns)

    @cached_property
    def _cheapest_strip(self) -> Layouts | None:
        """No prestressed layout takes less of anything. None where the product cannot be prestressed."""
        if not (systems := families.systems(self.analysis, self.result.product)):
            return None
        one = replace(self.passive[0].take([0]), count=np.ones((1, 1)), prestrain=0.0, propped=False)
        return replace(one, system=min(systems, key=lambda system: system.price))

    def paths(self) -> list[Remedy]:
        """The remedies, as paths over the stretches: each step is one part that serves one or more of them.

        On a symmetric member a path over the left half is mirrored, and one more part may lie across the middle.
        """
        count, mirrors = len(self.deficiency.stretches), self.analysis.mirrors
        reached: list[list[Remedy]] = [[Remedy(self.tariff.empty)]]
        for last in range(count // 2 if mirrors else count):
            reached.append([])
            for first in range(last, -1, -1):
                self._step(first, last, reached[first], reached[-1])
        if not mirrors:
            return reached[count]
        both = [[half + half.mirrored(self.analysis.member.length) for half in some] for some in reached]
        whole = [] if count % 2 else both[-1]
        for first in reversed(range((count + 1) // 2)):
            self._step(first, count - 1 - first, both[first], whole)
        return whole

    def _step(self, first: int, last: int, before: list[Remedy], found: list[Remedy]) -> None:
        """Add to `found` the remedies `before`, each with one more part over the stretches `first` to `last`."""
        for frp in (
            self._families(self.deficiency.stretches[first : last + 1], before, found) if before else ()
        ):
            if window := self._window(frp, first, last):
                steps = window.remedies(self._survivors(frp, window), before, found)
                found[:] = undominated_remedies(found + [a + b for a in before for b in steps])

    def _families(
        self, stretches: tuple[Stretch, ...], before: list[Remedy], found: list[Remedy]
    ) -> Iterator[Layouts]:
        """The families that might be cheapest. Each is set against what earlier ones have put into `found`."""
        analysis, x = self.analysis, self.analysis.stations.positions
        length = x[stretches[-1].end] - x[stretches[0].start]

        def may_pay(frp: Layouts, *, conditional: bool = False) -> bool:
            rivals = [rival for rival in found if conditional or not rival.conditional]
            return not (self.prune and self._outpriced(frp, length, before, rivals))

        if analysis.scenario.space.passive:
            yield from filter(may_pay, self.passive)
        if one := self._cheapest_strip:
            systems = families.systems(analysis, self.result.product)
            held = (
                (replace(one, system=system), ends) for system in systems for ends in ENDS_OF[system.hold]
            )
            stressed = partial(may_pay, conditional=all(families.is_conditional(analysis, *h) for h in held))
            if stressed(one):
                yield from filter(stressed, self.prestressed)

    def _outpriced(self, frp: Layouts, length: float, before: list[Remedy], rivals: list[Remedy]) -> bool:
        """Whether some rival is cheaper in every job, even if what it needs more of is bought for it alone."""
        if not self.analysis.member.is_determinate:
            # Secondary moments may yet fail a prestressed rival.
            rivals = [rival for rival in rivals if not any(part.system for part in rival.parts)]
        if not (rivals := [rival for rival in rivals if not rival.clamp_demands]):
            return False
        least = self._least_takeoff(frp, length)
        so_far = np.min([remedy.takeoff for remedy in before], axis=0)
        more = np.array([rival.takeoff for rival in rivals]) - least - so_far
        saving, more = -more[:, LINEAR], np.maximum(more, 0.0)
        more[:, [LINEAR, RUNNING]] = 0.0
        return bool((self.tariff.price(more) < saving - TIE).any())

    def _bounds(self, frp: Layouts, first: int, last: int) -> tuple[int, int] | None:
        runs = self.analysis.stations.runs(frp.face, frp.faces, frp.middle_gap)
        return self.deficiency.window(self.analysis, runs, first, last)

    def _window(self, frp: Layouts, first: int, last: int) -> Window | None:
        analysis, stretches = self.analysis, self.deficiency.stretches[first : last + 1]
        if not (bounds := self._bounds(frp, first, last)):
            return None
        counts, sections_pass = self.result.counts, self._sections_pass
        return Window(
            analysis, frp, stretches, bounds, self.tariff, self.clamps, sections_pass, counts, self.prune
        )

    def _survivors(self, frp: Layouts, window: Window) -> Array:
        if not self.prune:
            return np.ones(len(frp), dtype=bool)
        served = np.isin(self.deficiency.worst_stations, window.worst)
        return np.asarray(self._screen(frp)[:, served].all(axis=1))

    def _screen(self, frp: Layouts) -> Array:
        """Layouts × stretches: whether the worst station passes."""
        if frp not in self._screens:
            stations, counts = self.deficiency.worst_stations, self.result.counts
            screen = partial(tables.screen, self.analysis, "flexure", stations=stations, counts=counts)
            self._screens[frp] = self._shared("worst stations", frp, screen)
        return self._screens[frp]

    def _sections_pass(self, frp: Layouts, cells: Array) -> Array:
        table = partial(tables.sections_pass, self.analysis, "flexure", frp.face, counts=self.result.counts)
        return self._shared(cells.tobytes(), frp, partial(table, cells=cells))

    def _shared(self, places: Hashable, frp: Layouts, table: Callable[[Layouts], Array]) -> Array:
        """A table of section checks. Anchorages that hold alike share its rows."""
        if frp.system is None:
            return table(frp)
        system = frp.system if frp.is_nsm else frp.system.takes_prestress
        family = places, frp.on_sides, frp.middle_gap, frp.propped, frp.tensioning, system
        known = self._rows.setdefault(family, {})
        sizes = np.hstack([frp.count, frp.layers, frp.width, frp.prestrain + 0 * frp.count])
        rows = list(map(tuple, sizes.tolist()))
        if new := [k for k, row in enumerate(rows) if row not in known]:
            known |= {rows[k]: verdicts for k, verdicts in zip(new, table(frp.take(new)), strict=True)}
        return np.array([known[row] for row in rows])

    def nearest_attempt(self) -> NearestAttempt:
        """The best of the passive layouts on the face itself, and of those with the strongest anchorage."""
        plain = [frp for frp in self.passive if not (frp.on_sides or frp.propped)] or self.passive[:1]
        tried = [self._attempt(frp) for frp in plain]
        if self.prestressed:
            held = [frp for frp in self.prestressed if frp.is_bolted] or self.prestressed
            strongest = max(held, key=lambda frp: np.max(frp.prestrain))
            tried.append(self._attempt(strongest))
        return min(tried, key=lambda attempt: (not attempt.parts, max(attempt.utilisation, 1.0)))

    def _attempt(self, frp: Layouts) -> NearestAttempt:
        stretches = self.deficiency.stretches
        windows = [self._window(frp, k, k) for k in range(len(stretches))]
        ending = np.all([attempts.can_end(window) for window in windows if window], axis=0)
        if frp.system is None and ending.any() and not ending.all():
            return self._attempt(frp.take(np.flatnonzero(ending)))
        row, used, outcome = tables.nearest_attempt(
            self.analysis, "flexure", frp, self.deficiency.worst_stations
        )
        if passes(used) and any(stretch.deflections for stretch in stretches):
            passing = self._screen(frp).all(axis=1, keepdims=True)
            row = int(np.argmax(passing * frp.area * (1e-6 + frp.prestrain)))
        parts = tuple(part for window in windows if window for part in attempts.longest(window, row))
        blocked = None if all(windows) else attempts.why_blocked(self.analysis, self.deficiency, frp)
        return NearestAttempt(blocked or explain(outcome, used), used, parts)
