"""One product's cheapest cure of the need in shear, over all schemes, angles and anchorages."""

from collections.abc import Callable, Hashable
from itertools import product as every

import numpy as np

from optimizer.checks import tables
from optimizer.checks.tables import SearchCounts
from optimizer.costing.items import can_anchor
from optimizer.costing.tariff import RUNNING, Tariff
from optimizer.members.beam import clamping
from optimizer.members.beam.analysis import BeamAnalysis
from optimizer.members.beam.search import space
from optimizer.members.beam.search.remedies import (
    TIE,
    ClampDemand,
    NearestAttempt,
    ProductResult,
    Remedy,
    explain,
    undominated_remedies,
)
from optimizer.members.beam.search.shear import covering, zones
from optimizer.members.beam.search.shear.covering import PlyLimit
from optimizer.members.beam.search.shear.zones import Family, Stretches, ZoneGrid, Zoning
from optimizer.model.arrays import Array
from optimizer.model.design import SHEAR_FACES, Face, Layouts, Part
from optimizer.model.geometry import overlap
from optimizer.model.product import Product
from optimizer.search.candidates import Solution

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
    def lower_bound(self) -> Array:
        return self._tariff.widened(self._floors.min(axis=0), self._columns)

    def cheapest_with(self, context: Array, bound: float) -> Solution | None:
        price, best = self._tariff.pricer(self._columns, context), None

        def affordable(takeoffs: Array) -> Array:
            return price(takeoffs) < bound - TIE

        for k, floor in enumerate(price(self._floors)):
            if self._prune and not floor < bound - TIE:
                continue
            scheme = self._promising(self._schemes[k], affordable)
            if not all(scheme):
                continue
            lower_bounds = [np.min([zoning.lower_bound for zoning in zonings], axis=0) for zonings in scheme]
            if not affordable(np.sum(lower_bounds, axis=0)):
                continue
            plain = (
                min((z.plain for z in zonings), key=lambda o: round(o.takeoff[RUNNING], 6))
                for zonings in scheme
            )
            remedy = sum(plain, Remedy(np.zeros(len(self._columns))))
            if affordable(remedy.takeoff):
                bound = float(price(remedy.takeoff))
                best = Solution(bound, remedy.parts)
            if affordable(np.sum(lower_bounds, axis=0)) and (
                remedies := _within(scheme, lower_bounds, affordable)
            ):
                costs = price(np.array([remedy.takeoff for remedy in remedies]))
                bound = float(costs.min())
                best = Solution(bound, remedies[np.round(costs, 6).argmin()].parts)
        return best

    def _promising(self, scheme: _Scheme, affordable: Callable[[Array], Array]) -> _Scheme:
        """Less the zonings that cannot pay or do not exist. Floors are quicker to find than ideals."""
        floors = [np.min([zoning.floor for zoning in zonings], axis=0) for zonings in scheme]
        return [
            [
                zoning
                for zoning in zonings
                if (not self._prune or len(zonings) == 1 or affordable(sum(floors) - floor + zoning.floor))
                and np.isfinite(zoning.lower_bound[0])
            ]
            for zonings, floor in zip(scheme, floors, strict=True)
        ]


def _within(scheme: _Scheme, lower_bounds: list[Array], affordable: Callable[[Array], Array]) -> list[Remedy]:
    """The affordable zonings of all stretches together."""
    remedies = [Remedy(np.zeros_like(lower_bounds[0]))]
    for k, zonings in enumerate(scheme):
        to_go = sum(lower_bounds[k + 1 :], np.zeros_like(lower_bounds[0]))
        others = np.min([remedy.takeoff for remedy in remedies], axis=0) + to_go

        def fits(takeoffs: Array, others: Array = others) -> Array:
            return affordable(takeoffs + others)

        steps = [step for zoning in zonings if fits(zoning.lower_bound) for step in zoning.within(fits)]
        if not steps:
            return []
        so_far, added = (np.array([remedy.takeoff for remedy in some]) for some in (remedies, steps))
        pairs = np.argwhere(affordable(so_far[:, None] + added + to_go))
        if not (remedies := undominated_remedies([remedies[i] + steps[j] for i, j in pairs])):
            return []
    return remedies


class _Wraps:
    """One product's cures of the need in shear, over whatever else lies on the member."""

    def __init__(self, stretches: Stretches, tariff: Tariff, counts: SearchCounts, prune: bool) -> None:
        self._analysis, self._stretches = stretches.analysis, stretches
        self._tariff, self._tally, self._prune = tariff, counts, prune
        self.families: list[tuple[Family, Array]] = []
        """Each with whether any of its layouts passes at the worst station of each stretch."""
        self._passing: dict[Hashable, Array] = {}
        self._zonings: dict[Hashable, Zoning] = {}
        self._schemes: dict[Hashable, _Schemes | None] = {}

    def least(self, under: tuple[Part, ...], clamped: tuple[ClampDemand, ...]) -> Array | None:
        schemes = self.schemes(covering.spots(self._analysis, under), clamped) if clamped else self.schemes()
        return schemes.lower_bound if schemes else None

    def cheapest_with(
        self, context: Array, bound: float, under: tuple[Part, ...], clamped: tuple[ClampDemand, ...]
    ) -> Solution | None:
        spots = covering.spots(self._analysis, under)
        if not clamped:
            free = self.schemes()
            found = free.cheapest_with(context, bound) if free else None
            if found is None or covering.fits(self._analysis, found.parts, spots):
                return found
        schemes = self.schemes(spots, clamped)
        return schemes.cheapest_with(context, bound) if schemes else None

    def schemes(
        self, spots: tuple[PlyLimit, ...] = (), clamped: tuple[ClampDemand, ...] = ()
    ) -> "_Schemes | None":
        if (key := (spots, clamped)) not in self._schemes:
            self._schemes[key] = self._find(spots, clamped)
        return self._schemes[key]

    def _find(self, spots: tuple[PlyLimit, ...], clamped: tuple[ClampDemand, ...]) -> "_Schemes | None":
        grids, schemes = self._stretches.grids(clamped), dict[tuple[Face, float], _Scheme]()
        for family, promising in self.families if grids else ():
            frp = family.frp
            if clamped and not clamping.can_clamp(frp).any():
                continue
            scheme = schemes.setdefault((frp.face, frp.angle[0, 0]), [[] for _ in promising])
            for grid, found, may_pass in zip(grids or (), scheme, promising, strict=True):
                if may_pass and np.isfinite((zoning := self._zoning(family, grid, spots, clamped)).floor[0]):
                    found.append(zoning)
        whole = [scheme for scheme in schemes.values() if all(scheme)]
        return _Schemes(whole, self.families[0][0].columns, self._tariff, self._prune) if whole else None

    def _zoning(
        self, family: Family, grid: ZoneGrid, spots: tuple[PlyLimit, ...], clamped: tuple[ClampDemand, ...]
    ) -> Zoning:
        analysis, frp, extent = self._analysis, family.frp, (grid.x[0], grid.x[-1])
        limits = tuple(covering.limits(analysis, frp.face, frp.angle[0, 0], spots, extent))
        ends = tuple(demand for demand in clamped if overlap(demand.zone, extent))
        cells = family, grid.cells[0], grid.cells[-1]
        if (key := (cells, grid.start, grid.finish, limits, ends)) not in self._zonings:
            if cells not in self._passing:
                self._passing[cells] = tables.sections_pass(
                    analysis, "shear", frp.face, frp, grid.cells, self._tally
                )
            passing = covering.passing(analysis, frp, grid.cells, self._passing[cells], limits, ends)
            self._zonings[key] = Zoning(family, grid, passing, self._prune)
        return self._zonings[key]


def search(
    analysis: BeamAnalysis, stretches: Stretches, product: Product, tariff: Tariff, prune: bool
) -> ProductResult:
    deficiency, grids = stretches.deficiency, stretches.grids()
    result, stations = ProductResult(product), deficiency.worst_stations
    families, reasons = _families(analysis, product)
    if not families or grids is None:
        blocked = "the member falls short where no shear FRP can go"
        return ProductResult(
            product,
            attempt=NearestAttempt(
                blocked if families else next(iter(reasons), "search.faces has no face for shear")
            ),
        )

    wraps = _Wraps(stretches, tariff, result.counts, prune)
    worst = np.searchsorted(stations, [stretch.worst for stretch in deficiency.stretches])
    for frp in families:
        result.counts.candidates += len(frp)
        promising = np.asarray(tables.screen(analysis, "shear", frp, stations).any(axis=0) | (not prune))
        result.counts.evaluated += len(frp) * bool(promising.any())
        wraps.families.append((Family(analysis, frp, tariff), promising[worst]))
    if cures := wraps.schemes():
        result.wraps, result.lower_bound, result.best = (
            wraps,
            cures.lower_bound,
            cures.cheapest_with(tariff.empty, np.inf),
        )

    if result.best is None:
        attempts = [(*tables.nearest_attempt(analysis, "shear", frp, stations), frp) for frp in families]
        row, used, outcome, frp = min(
            attempts, key=lambda attempt: (attempt[2].limit.kind == "detailing", attempt[1])
        )
        parts = tuple(zones.part(frp.take([row]), grid.x[0], grid.x[-1]) for grid in grids)
        result.attempt = NearestAttempt(explain(outcome, used), used, parts)
    return result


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
