"""One product's cheapest cure of the need in shear, over all schemes, angles and anchorages."""

from collections.abc import Callable, Hashable
from itertools import product as every

import numpy as np

from optimizer.checks import tables
from optimizer.checks.tables import Tally
from optimizer.costing.items import can_anchor
from optimizer.costing.tariff import RUNNING, Tariff
from optimizer.members.beam import clamping
from optimizer.members.beam.analysis import BeamAnalysis
from optimizer.members.beam.search import space
from optimizer.members.beam.search.remedies import TIE, Answer, Miss, Offer, Want, explain, frontier
from optimizer.members.beam.search.shear import covering, zones
from optimizer.members.beam.search.shear.covering import Spot
from optimizer.members.beam.search.shear.zones import Family, Reach, Stretches, Zoning
from optimizer.model.arrays import Array
from optimizer.model.design import SHEAR_FACES, Face, Layouts, Part
from optimizer.model.geometry import overlap
from optimizer.model.product import Product
from optimizer.search.candidates import Choice

_Scheme = list[list[Zoning]]
"""One face and angle: for each stretch, its zonings with and without anchors."""


class _Schemes:
    """The cheapest zones depend on what else the job holds, so they are worked out when they are asked for.

    The zoning of least running cost mostly fills no more rolls, kits and shifts than the ideal one, and is then
    the cheapest. Only where it does are the others tried.
    """

    def __init__(self, schemes: list[_Scheme], columns: Array, tariff: Tariff, prune: bool) -> None:
        self._columns, self._tariff, self._prune = columns, tariff, prune
        floors = np.array(
            [sum(np.min([z.floor for z in zonings], axis=0) for zonings in scheme) for scheme in schemes]
        )
        order = np.argsort(np.round(floors[:, RUNNING], 6), kind="stable")
        self._schemes, self._floors = [schemes[k] for k in order], floors[order]

    @property
    def ideal(self) -> Array:
        return self._tariff.widened(self._floors.min(axis=0), self._columns)

    def beside(self, context: Array, bound: float) -> Choice | None:
        price, best = self._tariff.pricer(self._columns, context), None

        def affordable(baskets: Array) -> Array:
            return price(baskets) < bound - TIE

        for k, floor in enumerate(price(self._floors)):
            if self._prune and not floor < bound - TIE:
                continue
            scheme = self._hopeful(self._schemes[k], affordable)
            if not all(scheme):
                continue
            ideals = [np.min([zoning.ideal for zoning in zonings], axis=0) for zonings in scheme]
            if not affordable(np.sum(ideals, axis=0)):
                continue
            plain = (
                min((z.plain for z in zonings), key=lambda o: round(o.basket[RUNNING], 6))
                for zonings in scheme
            )
            offer = sum(plain, Offer(np.zeros(len(self._columns))))
            if affordable(offer.basket):
                bound = float(price(offer.basket))
                best = Choice(bound, offer.parts)
            if affordable(np.sum(ideals, axis=0)) and (offers := _within(scheme, ideals, affordable)):
                costs = price(np.array([offer.basket for offer in offers]))
                bound = float(costs.min())
                best = Choice(bound, offers[np.round(costs, 6).argmin()].parts)
        return best

    def _hopeful(self, scheme: _Scheme, affordable: Callable[[Array], Array]) -> _Scheme:
        """Less the zonings that cannot pay or do not exist. Floors are quicker to find than ideals."""
        floors = [np.min([zoning.floor for zoning in zonings], axis=0) for zonings in scheme]
        return [
            [
                zoning
                for zoning in zonings
                if (not self._prune or len(zonings) == 1 or affordable(sum(floors) - floor + zoning.floor))
                and np.isfinite(zoning.ideal[0])
            ]
            for zonings, floor in zip(scheme, floors, strict=True)
        ]


def _within(scheme: _Scheme, ideals: list[Array], affordable: Callable[[Array], Array]) -> list[Offer]:
    """The affordable zonings of all stretches together."""
    offers = [Offer(np.zeros_like(ideals[0]))]
    for k, zonings in enumerate(scheme):
        to_go = sum(ideals[k + 1 :], np.zeros_like(ideals[0]))
        others = np.min([offer.basket for offer in offers], axis=0) + to_go

        def fits(baskets: Array, others: Array = others) -> Array:
            return affordable(baskets + others)

        steps = [step for zoning in zonings if fits(zoning.ideal) for step in zoning.within(fits)]
        if not steps:
            return []
        so_far, added = (np.array([offer.basket for offer in some]) for some in (offers, steps))
        pairs = np.argwhere(affordable(so_far[:, None] + added + to_go))
        if not (offers := frontier([offers[i] + steps[j] for i, j in pairs])):
            return []
    return offers


class _Wraps:
    """One product's cures of the need in shear, over whatever else lies on the member."""

    def __init__(self, stretches: Stretches, tariff: Tariff, tally: Tally, prune: bool) -> None:
        self._analysis, self._stretches = stretches.analysis, stretches
        self._tariff, self._tally, self._prune = tariff, tally, prune
        self.families: list[tuple[Family, Array]] = []
        """Each with whether any of its layouts passes at the worst station of each stretch."""
        self._passing: dict[Hashable, Array] = {}
        self._zonings: dict[Hashable, Zoning] = {}
        self._schemes: dict[Hashable, _Schemes | None] = {}

    def least(self, under: tuple[Part, ...], clamped: tuple[Want, ...]) -> Array | None:
        schemes = self.schemes(covering.spots(self._analysis, under), clamped) if clamped else self.schemes()
        return schemes.ideal if schemes else None

    def beside(
        self, context: Array, bound: float, under: tuple[Part, ...], clamped: tuple[Want, ...]
    ) -> Choice | None:
        spots = covering.spots(self._analysis, under)
        if not clamped:
            free = self.schemes()
            found = free.beside(context, bound) if free else None
            if found is None or covering.fits(self._analysis, found.parts, spots):
                return found
        schemes = self.schemes(spots, clamped)
        return schemes.beside(context, bound) if schemes else None

    def schemes(self, spots: tuple[Spot, ...] = (), clamped: tuple[Want, ...] = ()) -> "_Schemes | None":
        if (key := (spots, clamped)) not in self._schemes:
            self._schemes[key] = self._find(spots, clamped)
        return self._schemes[key]

    def _find(self, spots: tuple[Spot, ...], clamped: tuple[Want, ...]) -> "_Schemes | None":
        reaches, schemes = self._stretches.reaches(clamped), dict[tuple[Face, float], _Scheme]()
        for family, hopeful in self.families if reaches else ():
            frp = family.frp
            if clamped and not clamping.can_clamp(frp).any():
                continue
            scheme = schemes.setdefault((frp.face, frp.angle[0, 0]), [[] for _ in hopeful])
            for reach, found, may_pass in zip(reaches or (), scheme, hopeful, strict=True):
                if may_pass and np.isfinite((zoning := self._zoning(family, reach, spots, clamped)).floor[0]):
                    found.append(zoning)
        whole = [scheme for scheme in schemes.values() if all(scheme)]
        return _Schemes(whole, self.families[0][0].columns, self._tariff, self._prune) if whole else None

    def _zoning(
        self, family: Family, reach: Reach, spots: tuple[Spot, ...], clamped: tuple[Want, ...]
    ) -> Zoning:
        analysis, frp, extent = self._analysis, family.frp, (reach.x[0], reach.x[-1])
        limits = tuple(covering.limits(analysis, frp.face, frp.angle[0, 0], spots, extent))
        ends = tuple(want for want in clamped if overlap(want.zone, extent))
        cells = family, reach.cells[0], reach.cells[-1]
        if (key := (cells, reach.start, reach.finish, limits, ends)) not in self._zonings:
            if cells not in self._passing:
                self._passing[cells] = tables.sections_pass(
                    analysis, "shear", frp.face, frp, reach.cells, self._tally
                )
            passing = covering.passing(analysis, frp, reach.cells, self._passing[cells], limits, ends)
            self._zonings[key] = Zoning(family, reach, passing, self._prune)
        return self._zonings[key]


def search(
    analysis: BeamAnalysis, stretches: Stretches, product: Product, tariff: Tariff, prune: bool
) -> Answer:
    need, reaches = stretches.need, stretches.reaches()
    answer, stations = Answer(product), need.worst_stations
    families, reasons = _families(analysis, product)
    if not families or reaches is None:
        blocked = "the member falls short where no shear FRP can go"
        return Answer(
            product,
            miss=Miss(blocked if families else next(iter(reasons), "search.faces has no face for shear")),
        )

    wraps = _Wraps(stretches, tariff, answer.tally, prune)
    worst = np.searchsorted(stations, [stretch.worst for stretch in need.stretches])
    for frp in families:
        answer.tally.candidates += len(frp)
        hopeful = np.asarray(tables.screen(analysis, "shear", frp, stations).any(axis=0) | (not prune))
        answer.tally.evaluated += len(frp) * bool(hopeful.any())
        wraps.families.append((Family(analysis, frp, tariff), hopeful[worst]))
    if cures := wraps.schemes():
        answer.wraps, answer.ideal, answer.best = wraps, cures.ideal, cures.beside(tariff.empty, np.inf)

    if answer.best is None:
        misses = [(*tables.nearest_miss(analysis, "shear", frp, stations), frp) for frp in families]
        row, used, outcome, frp = min(misses, key=lambda miss: (miss[2].limit.kind == "detailing", miss[1]))
        parts = tuple(zones.part(frp.take([row]), reach.x[0], reach.x[-1]) for reach in reaches)
        answer.miss = Miss(explain(outcome, used), used, parts)
    return answer


def _families(analysis: BeamAnalysis, product: Product) -> tuple[list[Layouts], list[str]]:
    """The layouts of each scheme, angle and anchorage that may be used, and why the others may not."""
    options, families, reasons = analysis.scenario.space, [], []
    faces = [face for face in ("u-wrap", *SHEAR_FACES) if face in options.faces]
    for face, anchorage in every(dict.fromkeys(faces), options.shear_anchorages):
        anchored = anchorage == "mechanical"
        if reason := analysis.excluded(product, "shear", face, anchored):
            reasons.append(reason)
        elif anchored and not can_anchor(product, "shear", analysis.scenario.rates):
            reasons.append("mechanical anchors have no price")
        else:
            families += [space.shear(analysis, product, face, angle, anchored) for angle in options.angles]
    return families, reasons
