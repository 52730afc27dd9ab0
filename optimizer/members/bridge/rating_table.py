"""One girder's rating table: for each load, the factor at which each check of strength is reached.

The checker runs once, to tell which checks act where. Each is then run alone under other forces.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache, cached_property, partial
from typing import NamedTuple

import numpy as np

from optimizer.checks import rating
from optimizer.checks.bound_check import BoundCheck
from optimizer.codes.combinations import Forces
from optimizer.codes.protocol.checks import passes
from optimizer.mechanics.actions import Loading
from optimizer.members.beam import checker
from optimizer.members.beam.analysis import BeamAnalysis
from optimizer.members.beam.secondary import with_secondary
from optimizer.model.arrays import Array
from optimizer.model.deck import RatedLoad, RatingBasis
from optimizer.model.design import Part
from optimizer.model.results.findings import Rating

CLOSED_BELOW = 0.3
"""The rating factor under which a bridge is closed to a legal truck."""
_TIE, _SECANTS = 1e-4, 6

Reached = dict[str, tuple[float, float]]
"""For each check, the factor on the load at which it is reached, and where."""


class _Worst(NamedTuple):
    utilisation: float
    station: int


def posting(weight: float, factor: float) -> float | None:
    """The weight that a legal truck is limited to; None where it needs no limit (MBE, 6A.8.3)."""
    return None if factor >= 1 else weight * max(factor - CLOSED_BELOW, 0.0) / (1 - CLOSED_BELOW)


class RatingTable:
    def __init__(self, analysis: BeamAnalysis, basis: RatingBasis) -> None:
        self._analysis, self._loads, self._targets = analysis.for_rating(), basis.loads, basis.target_loads

    def rows(self, parts: Sequence[Part]) -> tuple[Rating, ...]:
        """Under a load that the FRP's ends cannot take, the member still has the rating that it has without it."""
        if not parts:
            return self._bare
        pairs = zip(self._rated(parts), self._bare, strict=True)
        return tuple(after if after.factor >= before.factor - _TIE else before for after, before in pairs)

    @cached_property
    def _bare(self) -> tuple[Rating, ...]:
        return tuple(self._rated(()))

    @cached_property
    def _traffic(self) -> dict[str, Array]:
        """The upper and the lower bound of each vehicle's effects, with its lane load."""
        analysis = self._analysis
        every = {vehicle.name: vehicle for load in self._loads for vehicle in load.vehicles}
        others = tuple(vehicle for name, vehicle in every.items() if name not in analysis.rated_loads)
        loading = Loading(replace(analysis.code.scenario, vehicles=others), analysis.code.near_support)
        found: dict[str, Array] = {}
        for action in (*analysis.actions, *loading.actions(analysis.stations.x, analysis.stations.side)):
            if action.vehicle:
                found[action.vehicle] = found.get(action.vehicle, 0.0) + np.array(
                    [action.upper, action.lower]
                )
        return found

    def _rated(self, parts: Sequence[Part]) -> Iterator[Rating]:
        analysis = self._analysis
        # Under the greatest load that is tried, every face that traffic can stretch is checked.
        heaviest = analysis.scaled(dict.fromkeys(analysis.rated_loads, rating.HIGHEST))
        verdicts = checker.check(heaviest, parts, with_bare_limits=bool(parts))
        rerun = {check for _, checks in verdicts.strengths for check in checks}
        unfit = [c for c in verdicts.results() if c.kind == "strength" and not c.passed and c.id not in rerun]
        standing = with_secondary(analysis.scaled(dict.fromkeys(analysis.rated_loads, 0.0)), parts).forces
        for load in self._loads:
            reached = {check.id: (0.0, check.x) for check in unfit}
            forces = cache(partial(self._forces, standing, load, ("uls", "bare") if parts else ("uls",)))
            for bound, checks in verdicts.strengths:
                reached |= _sooner(bound, checks, forces, reached)
            row = _row(load, reached)
            yield replace(row, live_factor=analysis.code.live_factor(load), in_target=load in self._targets)

    def _forces(
        self, standing: Mapping[str, Forces], load: RatedLoad, situations: Sequence[str], factor: float
    ) -> Mapping[str, Forces]:
        analysis = self._analysis
        uppers, lowers = np.swapaxes([self._traffic[vehicle.name] for vehicle in load.vehicles], 0, 1)
        factors = {"uls": analysis.code.live_factor(load), "bare": analysis.combinations["bare"][0].axles}
        found = {
            name: Forces(
                standing[name].upper + factor * factors[name] * uppers.max(axis=0),
                standing[name].lower + factor * factors[name] * lowers.min(axis=0),
            )
            for name in situations
        }
        return analysis.code.at_supports(found, analysis.stations.x, analysis.stations.side)


def _sooner(
    bound: BoundCheck,
    checks: Sequence[str],
    forces: Callable[[float], Mapping[str, Forces]],
    reached: Reached,
) -> Reached:
    """Those of these checks that are reached here at a lower factor than anywhere so far."""

    @cache
    def used(factor: float) -> dict[str, Array]:
        found = {check: np.zeros(len(bound.sections.x)) for check in checks}
        for outcome in BoundCheck(bound.run, bound.sections.under(forces(factor))).outcomes():
            if (check := outcome.limit.id) in found:
                found[check] = np.maximum(found[check], outcome.utilisation).reshape(-1)
        return found

    def along(check: str, factor: float) -> Array:
        return used(factor)[check]

    sooner = {}
    for check in checks:
        if check not in reached or not passes(along(check, min(reached[check][0], rating.HIGHEST))).all():
            factor, station = _reached_at(partial(along, check))
            sooner[check] = factor, float(bound.sections.x[station])
    return sooner


def _reached_at(along: Callable[[float], Array]) -> tuple[float, int]:
    """The factor up to which no utilisation along the member passes 1, and the station that then does.

    Each is nearly linear in the factor, so secants mostly find it in three or four runs.
    """

    def worst(factor: float) -> _Worst:
        return _Worst(float(along(factor).max()), int(np.round(along(factor), 9).argmax()))

    before, last = 2.0, 1.0
    for _ in range(_SECANTS):
        with np.errstate(all="ignore"):
            slope = (along(last) - along(before)) / (last - before)
            step = float(np.min((1 - along(last)) / slope, where=slope > 0, initial=np.inf))
        if abs(step) < rating.TOLERANCE and abs(worst(last).utilisation - 1) < _TIE:
            factor = last + step - rating.TOLERANCE
            return max(factor, 1.0) if passes(along(1.0)).all() else factor, worst(last).station
        if not (0 < last + step < rating.HIGHEST and step):
            break
        before, last = last, last + step
    factor, beyond = rating.greatest_factor(worst)
    return factor, beyond.station


def _row(load: RatedLoad, reached: Reached) -> Rating:
    """Where two checks are reached together, as flexure and the longitudinal check are, the first is named."""
    least = min(factor for factor, _ in reached.values())
    check = next(check for check, (factor, _) in reached.items() if factor <= least + _TIE)
    return Rating(
        load.name,
        least,
        check,
        reached[check][1],
        level=load.level,
        by_check={check: factor for check, (factor, _) in reached.items()},
        weight=load.weight,
        posting=posting(load.weight, least) if load.weight and load.group == "legal" else None,
        is_postable=load.group == "legal",
    )
