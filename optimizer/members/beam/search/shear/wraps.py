"""One product's remedies for the deficiency in shear, over all schemes, angles and anchorages."""

from collections.abc import Hashable, Iterator
from functools import cached_property
from math import floor, inf, log
from operator import le

import numpy as np

from optimizer.checks import tables
from optimizer.checks.tables import SearchCounts
from optimizer.costing.tariff import Tariff
from optimizer.members.beam import clamping
from optimizer.members.beam.analysis import BeamAnalysis
from optimizer.members.beam.search.remedies import ClampDemand, NearestAttempt, ProductResult, explain
from optimizer.members.beam.search.shear import covering, layouts
from optimizer.members.beam.search.shear.covering import PlyLimit
from optimizer.members.beam.search.shear.grids import Stretches, ZoneGrid
from optimizer.members.beam.search.shear.schemes import Scheme, Schemes
from optimizer.members.beam.search.shear.zones import Family, Zoning
from optimizer.messages import say
from optimizer.model.arrays import Array
from optimizer.model.clamping import can_clamp
from optimizer.model.design import Face, Layouts, Part
from optimizer.model.geometry import overlap
from optimizer.model.market.product import Product
from optimizer.search.candidates import Solution

_FORCE_STEP = 1.2


class _Wraps:
    """One product's shear FRP, over whatever else lies on the member. It implements `ShearRemedies`."""

    def __init__(self, stretches: Stretches, tariff: Tariff, counts: SearchCounts, prune: bool) -> None:
        self._analysis, self._stretches = stretches.analysis, stretches
        self._tariff, self._counts, self._prune = tariff, counts, prune
        self.families: list[tuple[Family, Array]] = []
        """Each family, and for each stretch whether any of its layouts passes at the worst station."""
        self._passing: dict[Hashable, Array] = {}
        self._zonings: dict[Hashable, Zoning] = {}
        self._schemes: dict[Hashable, Schemes | None] = {}
        self._capacities: dict[Hashable, Array] = {}
        self._bounds: dict[Hashable, dict[tuple[tuple[float, ...], bool], Array | None]] = {}

    def bounds(self, clamped: tuple[ClampDemand, ...]) -> Iterator[Array | None]:
        """A lesser force gives a lesser bound. Forces are rounded down, so that many ends share their bounds."""
        if not self._prune:
            return
        steps = tuple(floor(log(e.force, _FORCE_STEP)) if 1 < e.force < inf else -inf for e in clamped)
        known = self._bounds.setdefault(tuple((end.x, end.inward, end.reach) for end in clamped), {})
        for (lesser, _), bound in list(known.items()):
            if all(map(le, lesser, steps)):
                yield bound
        for roughly in (True, False):
            if (steps, roughly) not in known:
                ends = tuple(e._replace(force=_FORCE_STEP**k) for e, k in zip(clamped, steps, strict=True))
                if self._stretches.mirrors:
                    ends = covering.with_images((), ends, self._analysis.member.length)[1]
                if schemes := self._find((), ends, roughly=roughly):
                    known[steps, roughly] = schemes.lower_bound if roughly else schemes.close_bound()
                yield known.setdefault((steps, roughly), None)

    @cached_property
    def _clamping(self) -> list[tuple[Family, Array]]:
        return [(family, promising) for family, promising in self.families if can_clamp(family.frp).any()]

    def _share(self, family: Family, end: ClampDemand) -> Array:
        """For each layout, the share of its strength that goes to clamping this end."""
        with np.errstate(all="ignore"):
            if (key := (family, end.x, end.inward, end.reach)) not in self._capacities:
                section = self._analysis.section_at("soffit", end.x, end.inward)
                capacity = clamping.capacity_over(self._analysis, section, family.frp, end.reach)
                self._capacities[key] = np.asarray(capacity)
            return end.force / self._capacities[key]

    def least(self, under: tuple[Part, ...], clamped: tuple[ClampDemand, ...]) -> Array | None:
        schemes = self.schemes(covering.ply_limits(self._analysis, under) if clamped else (), clamped)
        return schemes.lower_bound if schemes else None

    def cheapest_with(
        self, context: Array, bound: float, under: tuple[Part, ...], clamped: tuple[ClampDemand, ...]
    ) -> Solution | None:
        limits = covering.ply_limits(self._analysis, under)
        if not clamped:
            free = self.schemes()
            found = free.cheapest_with(context, bound) if free else None
            if found is None or covering.fits(self._analysis, found.parts, limits):
                return found
        schemes = self.schemes(limits, clamped)
        return schemes.cheapest_with(context, bound) if schemes else None

    def schemes(
        self, limits: tuple[PlyLimit, ...] = (), clamped: tuple[ClampDemand, ...] = ()
    ) -> Schemes | None:
        if self._stretches.mirrors:
            limits, clamped = covering.with_images(limits, clamped, self._analysis.member.length)
        if (key := (limits, clamped)) not in self._schemes:
            self._schemes[key] = self._find(limits, clamped)
        return self._schemes[key]

    def _find(
        self, limits: tuple[PlyLimit, ...], clamped: tuple[ClampDemand, ...], *, roughly: bool = False
    ) -> Schemes | None:
        grids, schemes = self._stretches.grids(clamped), dict[tuple[Face, float], Scheme]()
        for family, promising in (self._clamping if clamped else self.families) if grids else ():
            frp = family.frp
            scheme = schemes.setdefault((frp.face, frp.angle[0, 0]), [[] for _ in promising])
            for grid, found, may_pass in zip(grids or (), scheme, promising, strict=True):
                if may_pass and np.isfinite(
                    (zoning := self._zoning(family, grid, limits, clamped, roughly)).rough_bound[0]
                ):
                    found.append(zoning)
        whole = [scheme for scheme in schemes.values() if all(scheme)]
        return Schemes(whole, self.families[0][0].columns, self._tariff, self._prune) if whole else None

    def _zoning(
        self,
        family: Family,
        grid: ZoneGrid,
        limits: tuple[PlyLimit, ...],
        clamped: tuple[ClampDemand, ...],
        roughly: bool,
    ) -> Zoning:
        analysis, frp, extent = self._analysis, family.frp, (grid.x[0], grid.x[-1])
        met = tuple(covering.met_by(analysis, frp.face, frp.angle[0, 0], limits, extent))
        ends = tuple(demand for demand in clamped if overlap(demand.zone, extent))
        cells = family, grid.cells[0], grid.cells[-1]
        if (key := (cells, grid.start, grid.finish, met, ends, roughly and bool(ends))) not in self._zonings:
            if cells not in self._passing:
                self._passing[cells] = tables.sections_pass(
                    analysis, "shear", frp.face, frp, grid.cells, self._counts
                )
            shares = [(end, self._share(family, end)) for end in ends]
            passing = covering.passing(
                analysis, frp, grid.cells, self._passing[cells], met, shares, roughly=roughly
            )
            self._zonings[key] = Zoning(family, grid, passing, self._prune)
        return self._zonings[key]


def search(
    analysis: BeamAnalysis, stretches: Stretches, product: Product, tariff: Tariff, prune: bool
) -> ProductResult:
    """The search stops at a rough bound, with the choice of zones as a step that is left."""
    deficiency, grids = stretches.deficiency, stretches.grids()
    result, stations = ProductResult(product), deficiency.worst_stations
    found = list(layouts.families(analysis, deficiency, product))
    families = [frp for frp in found if isinstance(frp, Layouts)]
    if not families or grids is None:
        reasons = [reason for reason in found if not isinstance(reason, Layouts)]
        no_family = reasons[0] if reasons else say("rejected-no-shear-face")
        result.failure = NearestAttempt(say("rejected-no-room-in-shear") if families else no_family)
        return result

    wraps = _Wraps(stretches, tariff, result.counts, prune)
    worst = np.searchsorted(stations, [stretch.worst for stretch in deficiency.stretches[: len(grids)]])
    for frp in families:
        result.counts.candidates += len(frp)
        promising = np.asarray(tables.screen(analysis, "shear", frp, stations).any(axis=0) | (not prune))
        result.counts.evaluated += len(frp) * bool(promising.any())
        wraps.families.append((Family(analysis, frp, tariff), promising[worst]))

    def nearest_attempt() -> NearestAttempt:
        attempts = [(*tables.nearest_attempt(analysis, "shear", frp, stations), frp) for frp in families]
        row, used, outcome, frp = min(attempts, key=lambda a: (a[2].limit.kind == "detailing", a[1]))
        family = next(family for family, _ in wraps.families if family.frp is frp)
        parts = tuple(part for grid in grids for part in family.covering(row, grid))
        return NearestAttempt(explain(outcome, used), used, parts)

    def choose_zones() -> None:
        result.best = schemes.cheapest_with(tariff.empty, np.inf) if schemes else None
        if result.best is None:
            result.failure = nearest_attempt

    result.steps_left.append(choose_zones)
    if not (schemes := wraps.schemes()):
        return result.finished()
    result.wraps, result.lower_bound = wraps, schemes.lower_bound
    return result
