"""Collects the outcomes of checks, and keeps the worst station of each, with its working on request."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from optimizer.checks.analysis import BoundCheck
from optimizer.codes.clause import recording, scalar
from optimizer.codes.protocol.checks import Outcome, passes
from optimizer.messages import Message, say
from optimizer.model.arrays import Array, Num
from optimizer.model.design import Face
from optimizer.model.results.findings import CheckResult, Profile, Step

_SCALES = {"kNm": 1e-6, "kN": 1e-3, "‰": 1e3}
_DRAWN = ("flexure", "tension-force", "shear")


@dataclass(frozen=True, eq=False)
class _Worst:
    result: CheckResult
    working: Callable[[], tuple[Step, ...]]


class Verdicts:
    """The worst result of each check so far, and the profiles of demand and capacity along the member."""

    def __init__(self, x: Array) -> None:
        self._x = x
        self.strengths: list[tuple[BoundCheck, list[str]]] = []
        """Each bound check that gave checks of strength, with their ids, so that a rating can run it again."""
        self._worst: dict[str, _Worst] = {}
        self._profiles: dict[tuple[str, Face | None], Profile] = {}

    def add(self, bound: BoundCheck, where: Message) -> None:
        """Run a check that is bound to one layout, or to the bare section."""
        sections, outcomes = bound.sections, bound.outcomes()
        if ids := list(dict.fromkeys(o.limit.id for o in outcomes if o.limit.kind == "strength")):
            self.strengths.append((bound, ids))
        for outcome in outcomes:
            used = _row(np.where(outcome.applies, outcome.utilisation, -1.0), len(sections.x))
            if used.max() >= 0:
                if np.all(np.isposinf(outcome.capacity)):
                    used = np.where(used >= 0, np.maximum(_row(outcome.demand, len(used)), 0.0), -1.0)
                # Rounding keeps the first of mirrored stations from depending on round-off.
                k = int(np.round(used / max(used[np.isfinite(used)].max(initial=0.0), 1.0), 11).argmax())
                demand, capacity = (_row(value, len(used))[k] for value in (outcome.demand, outcome.capacity))
                worst = replace(outcome, demand=demand, capacity=capacity, applies=True)
                self._keep(worst, float(sections.x[k]), where, partial(_replay, bound, outcome.limit.id, k))
            if outcome.limit.id in _DRAWN:
                self._draw(outcome, bound)

    def add_single(
        self, outcome: Outcome, x: float, where: Message, work: Callable[[], object] = tuple
    ) -> None:
        """`work` runs the clauses behind the outcome, should its working be wanted."""
        self._keep(outcome, x, where, partial(_recorded, work))

    def results(self, working: bool = False) -> tuple[CheckResult, ...]:
        found = [
            replace(worst.result, working=worst.working() if working else ())
            for worst in self._worst.values()
        ]
        return tuple(sorted(found, key=lambda check: ("strength", "service", "detailing").index(check.kind)))

    def profiles(self) -> tuple[Profile, ...]:
        return tuple(self._profiles.values())

    def _keep(
        self, outcome: Outcome, x: float, where: Message, working: Callable[[], tuple[Step, ...]]
    ) -> None:
        limit, used = outcome.limit, scalar(outcome.utilisation)
        scale = _SCALES.get(limit.unit, 1.0)
        demand, capacity = scalar(outcome.demand) * scale, scalar(outcome.capacity) * scale
        if known := self._worst.get(limit.id):
            # Of figures that are stated with no limit, the greatest is kept.
            unlimited = np.inf == capacity == known.result.capacity
            greater = unlimited and demand > known.result.demand * (1 + 1e-11)
            if used <= known.result.utilisation + 1e-11 and not greater:
                return
        note = outcome.note
        if np.isnan(demand) or np.isnan(capacity):
            note = say("check-has-no-equilibrium")
        elif passes(used) and not passes(used / outcome.ceiling):
            note = say("check-lacks-reserve", ceiling=outcome.ceiling)
        result = CheckResult(
            id=limit.id,
            title=limit.title,
            clause=limit.clause,
            kind=limit.kind,
            x=x,
            demand=demand,
            capacity=capacity,
            unit=limit.unit,
            utilisation=used,
            passed=bool(passes(used / outcome.ceiling)),
            where=where,
            note=note,
            recalled=limit.recalled,
        )
        self._worst[limit.id] = _Worst(result, working)

    def _draw(self, outcome: Outcome, bound: BoundCheck) -> None:
        limit, sections = outcome.limit, bound.sections
        face = None if limit.id == "shear" else sections.face
        blank = np.full((2, len(self._x)), np.nan)
        profile = self._profiles.setdefault(
            (limit.id, face), Profile(limit.id, face, limit.unit, self._x, *blank)
        )
        demand, capacity = (
            _row(v, len(sections.x)) * _SCALES[limit.unit] for v in (outcome.demand, outcome.capacity)
        )
        # Demand and capacity stay a pair: that of the case with the greatest utilisation.
        worse = ~(profile.demand[sections.index] * capacity >= demand * profile.capacity[sections.index])
        stations = sections.index[worse]
        profile.demand[stations], profile.capacity[stations] = demand[worse], capacity[worse]


def _row(value: Num, stations: int) -> Array:
    return np.broadcast_to(value, (1, stations))[0]


def _recorded(work: Callable[[], object]) -> tuple[Step, ...]:
    with recording() as steps, np.errstate(all="ignore"):
        work()
    return tuple(steps)


def _replay(bound: BoundCheck, check: str, column: int) -> tuple[Step, ...]:
    """Run a check again at one station alone, with the recorder on."""
    found: list[tuple[float, tuple[Step, ...]]] = []
    with recording() as steps, np.errstate(all="ignore"):
        for outcome in bound.run(bound.sections.take(bound.sections.index[[column]])):
            if outcome.limit.id == check:
                found.append((scalar(outcome.utilisation), tuple(steps)))
    return max(found, key=lambda pair: pair[0])[1]
