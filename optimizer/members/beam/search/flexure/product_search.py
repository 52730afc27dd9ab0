"""One product's cures of the flexural need of one face."""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from optimizer.checks import tables
from optimizer.codes.protocol import passes
from optimizer.costing import quantities
from optimizer.costing.tariff import LINEAR, RUNNING, Tariff
from optimizer.members.beam.analysis import BeamAnalysis
from optimizer.members.beam.search.deficiencies import Need, Stretch
from optimizer.members.beam.search.flexure import families
from optimizer.members.beam.search.flexure.clamps import Clamps
from optimizer.members.beam.search.flexure.window import Window
from optimizer.members.beam.search.remedies import TIE, Answer, Miss, Offer, explain, frontier
from optimizer.model.arrays import Array
from optimizer.model.design import Layouts, closes
from optimizer.model.geometry import overlap
from optimizer.model.product import Product


def search(
    analysis: BeamAnalysis, need: Need, product: Product, tariff: Tariff, clamps: Clamps, prune: bool
) -> Answer:
    if reason := analysis.excluded(product, "flexure", need.face):
        return Answer(product, miss=Miss(reason))
    own = _Search(analysis, need, Answer(product), tariff, clamps, prune)
    if not own.passive:
        return Answer(product, miss=Miss(f"search.faces leaves out the {need.face}"))
    answer = own.answer
    answer.offers = [offer for offer in own.paths() if clamps.can_hold(offer.wants)]
    if answer.offers:
        least = [offer.basket + clamps.least(clamps.separate(offer.wants)) for offer in answer.offers]
        answer.ideal = np.min(least, axis=0)
    else:
        answer.miss = own.nearest_miss()
    return answer


@dataclass
class _Search:
    analysis: BeamAnalysis
    need: Need
    answer: Answer
    tariff: Tariff
    clamps: Clamps
    prune: bool
    _screens: dict[Hashable, dict[tuple[float, ...], Array]] = field(default_factory=dict)

    @cached_property
    def passive(self) -> list[Layouts]:
        return self._counted(families.passive(self.analysis, self.answer.product, self.need.face))

    @cached_property
    def prestressed(self) -> list[Layouts]:
        return self._counted(families.prestressed(self.analysis, self.answer.product, self.need.face))

    def _counted(self, found: Iterator[Layouts]) -> list[Layouts]:
        listed = list(found)
        self.answer.tally.candidates += sum(map(len, listed))
        return listed

    def paths(self) -> list[Offer]:
        """A path over the stretches: each step is one part that serves one or more of them."""
        count = len(self.need.stretches)
        reached: list[list[Offer]] = [[Offer(self.tariff.empty)], *([] for _ in range(count))]
        for last in range(count):
            for first in (first for first in range(last, -1, -1) if reached[first]):
                stretches, before = self.need.stretches[first : last + 1], reached[first]
                for frp in self._families(stretches, before, reached, last + 1):
                    if window := self._window(frp, first, last):
                        steps = window.offers(self._survivors(frp, window), before, reached[last + 1])
                        reached[last + 1] = frontier(
                            reached[last + 1] + [a + b for a in before for b in steps]
                        )
        return reached[count]

    def _families(
        self, stretches: tuple[Stretch, ...], before: list[Offer], reached: list[list[Offer]], goal: int
    ) -> Iterator[Layouts]:
        """Those that might pay. Each is judged against what the earlier ones have put into `reached[goal]`."""
        x = self.analysis.stations.positions
        length = x[stretches[-1].end] - x[stretches[0].start]

        def may_pay(frp: Layouts) -> bool:
            return not (self.prune and self._outpriced(frp, length, before, reached[goal]))

        if self.analysis.scenario.space.passive:
            yield from filter(may_pay, self.passive)
        if systems := families.systems(self.analysis, self.answer.product):
            cheapest, one = min(systems, key=lambda system: system.price), np.ones((1, 1))
            if may_pay(
                replace(self.passive[0].take([0]), count=one, prestrain=0.0, system=cheapest, propped=False)
            ):
                yield from filter(may_pay, self.prestressed)

    def _outpriced(self, frp: Layouts, length: float, before: list[Offer], rivals: list[Offer]) -> bool:
        """Whether a rival costs less in any job, even if all that it needs more of must be bought for it alone."""
        if not self.analysis.member.is_determinate:
            # Secondary moments may yet fail a prestressed rival.
            rivals = [rival for rival in rivals if not any(part.system for part in rival.parts)]
        if not (rivals := [rival for rival in rivals if not rival.wants]):
            return False
        columns = self.tariff.columns(frp.product, frp.face, stressed=frp.system is not None)
        net = quantities.flexural(
            frp, length, self.analysis.code.stagger, 0, frp.system is not None, frp.propped
        )
        work = quantities.work(frp, "flexure", net, self.analysis.scenario, frp.system)
        least = self.tariff.widened(self.tariff.basket(work, columns)[:, 0].min(axis=0), columns)
        more = (
            np.array([rival.basket for rival in rivals]) - least - np.min([o.basket for o in before], axis=0)
        )
        saving, more = -more[:, LINEAR], np.maximum(more, 0.0)
        more[:, [LINEAR, RUNNING]] = 0.0
        return bool((self.tariff.price(more) < saving - TIE).any())

    def _window(self, frp: Layouts, first: int, last: int) -> Window | None:
        analysis, stretches = self.analysis, self.need.stretches[first : last + 1]
        if bounds := self.need.window(
            analysis, analysis.stations.runs(frp.face, frp.faces, frp.middle_gap), first, last
        ):
            return Window(
                analysis, frp, stretches, bounds, self.tariff, self.clamps, self.answer.tally, self.prune
            )
        return None

    def _survivors(self, frp: Layouts, window: Window) -> Array:
        if not self.prune:
            return np.ones(len(frp), dtype=bool)
        return np.asarray(self._screen(frp)[:, np.isin(self.need.worst_stations, window.worst)].all(axis=1))

    def _screen(self, frp: Layouts) -> Array:
        """Layouts × the worst station of each stretch. Anchorages that hold alike share their results."""
        system = frp.system and (frp.system if frp.is_nsm else frp.system.takes_prestress)
        known = self._screens.setdefault(
            (frp.on_sides, frp.middle_gap, frp.propped, frp.tensioning, system), {}
        )
        rows = [
            *map(tuple, np.hstack([frp.count, frp.layers, frp.width, frp.prestrain + 0 * frp.count]).tolist())
        ]
        if new := [k for k, row in enumerate(rows) if row not in known]:
            stations, tally = self.need.worst_stations, self.answer.tally
            passed = tables.screen(self.analysis, "flexure", frp.take(new), stations, tally)
            known |= {rows[k]: own for k, own in zip(new, passed, strict=True)}
        return np.array([known[row] for row in rows])

    def nearest_miss(self) -> Miss:
        """Of the passive layouts on the face itself, and of those that the strongest anchorage prestresses."""
        misses = [self._miss(frp) for frp in self.passive if not (frp.on_sides or frp.propped)] or [
            self._miss(self.passive[0])
        ]
        if self.prestressed:
            held = [frp for frp in self.prestressed if frp.is_bolted] or self.prestressed
            strongest = max(held, key=lambda frp: np.max(frp.prestrain))
            misses.append(self._miss(strongest))
        return min(misses, key=lambda miss: (not miss.parts, max(miss.utilisation, 1.0)))

    def _miss(self, frp: Layouts) -> Miss:
        stretches = self.need.stretches
        windows = [self._window(frp, k, k) for k in range(len(stretches))]
        ending = np.all([window.can_end() for window in windows if window], axis=0)
        if frp.system is None and ending.any() and not ending.all():
            return self._miss(frp.take(np.flatnonzero(ending)))
        row, used, outcome = tables.nearest_miss(self.analysis, "flexure", frp, self.need.worst_stations)
        if passes(used) and any(stretch.sags for stretch in stretches):
            passing = self._screen(frp).all(axis=1, keepdims=True)
            row = int(np.argmax(passing * frp.area * (1e-6 + frp.prestrain)))
        parts = tuple(part for window in windows if window for part in window.longest(row))
        return Miss(explain(outcome, used) if all(windows) else self._blocked(frp), used, parts)

    def _blocked(self, frp: Layouts) -> str:
        x = self.analysis.stations.positions
        short = [(x[stretch.start], x[stretch.end]) for stretch in self.need.stretches]
        for k in self.analysis.member.keep_outs:
            if closes(k, frp.face, frp.middle_gap) and any(overlap((k.start, k.end), own) for own in short):
                remedy = "; give its width if strips may pass beside it" if k.width is None else ""
                where = f"from {k.start / 1e3:g} to {k.end / 1e3:g} m"
                return f"the member falls short where the keep-out {where} closes the {k.surface}{remedy}"
        return "the member falls short where a support or a haunch leaves no room for FRP"
