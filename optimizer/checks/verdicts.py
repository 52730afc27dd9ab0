"""Collects the outcomes of checks, and keeps the worst station of each, with its working on request."""

from collections.abc import Callable
from functools import partial
from math import isnan
from typing import NamedTuple

import numpy as np

from optimizer.checks.bound_check import BoundCheck
from optimizer.codes.clause import recording, scalar
from optimizer.codes.protocol.checks import ROUND_OFF, Outcome, passes
from optimizer.messages import Message, say
from optimizer.model.arrays import Array, Num
from optimizer.model.design import Face
from optimizer.model.results.findings import CheckResult, Profile, Step

_SCALES = {"kNm": 1e-6, "kN": 1e-3, "‰": 1e3}
_DRAWN = ("flexure", "tension-force", "shear")


class _Worst(NamedTuple):
    """An outcome at one place, with its figures in the unit that they are shown in."""

    outcome: Outcome
    x: float
    where: Message
    demand: float
    capacity: float
    utilisation: float
    working: Callable[[], tuple[Step, ...]]

    @property
    def passed(self) -> bool:
        return self.utilisation / self.outcome.ceiling <= 1.0 + ROUND_OFF

    def result(self, working: bool) -> CheckResult:
        limit, note = self.outcome.limit, self.outcome.remark
        if isnan(self.demand) or isnan(self.capacity):
            note = say("check-has-no-equilibrium")
        elif not self.passed and passes(self.utilisation):
            note = say("check-lacks-reserve", ceiling=self.outcome.ceiling)
        return CheckResult(
            id=limit.id,
            title=limit.title,
            clause=limit.clause,
            kind=limit.kind,
            x=self.x,
            demand=self.demand,
            capacity=self.capacity,
            unit=limit.unit,
            utilisation=self.utilisation,
            passed=self.passed,
            where=self.where,
            note=note,
            recalled=limit.recalled,
            working=self.working() if working else (),
        )


class Verdicts:
    """The worst result of each check so far, and the profiles of demand and capacity along the member."""

    def __init__(self, x: Array) -> None:
        self._x = x
        self.strengths: list[tuple[BoundCheck, list[str]]] = []
        """Each bound check that gave checks of strength, with their ids, so that a rating can run it again."""
        self._worst: dict[str, _Worst] = {}
        self._drawn: list[tuple[Outcome, BoundCheck]] = []

    def add(self, bound: BoundCheck, where: Message) -> None:
        """Run a check that is bound to one layout, or to the bare section."""
        sections, outcomes = bound.sections, bound.outcomes()
        if ids := list(dict.fromkeys(o.limit.id for o in outcomes if o.limit.kind == "strength")):
            self.strengths.append((bound, ids))
        for outcome in outcomes:
            if outcome.limit.id in _DRAWN:
                self._drawn.append((outcome, bound))
            if (k := _worst_station(outcome, len(sections.x))) is not None:
                demand, capacity = _at(outcome.demand, k), _at(outcome.capacity, k)
                worst = Outcome(outcome.limit, demand, capacity, note=outcome.note, ceiling=outcome.ceiling)
                self._keep(
                    _figures(worst, float(sections.x[k]), where, partial(_replay, bound, worst.limit.id, k))
                )

    def add_single(
        self, outcome: Outcome, x: float, where: Message, work: Callable[[], object] = tuple
    ) -> None:
        """`work` runs the clauses behind the outcome, should its working be wanted."""
        self._keep(_figures(outcome, x, where, partial(_recorded, work)))

    def include(self, other: "Verdicts") -> None:
        """Take over the verdicts on another piece of the same design."""
        self.strengths += other.strengths
        self._drawn += other._drawn
        for worst in other._worst.values():
            self._keep(worst)

    def results(self, working: bool = False) -> tuple[CheckResult, ...]:
        found = [worst.result(working) for worst in self._worst.values()]
        return tuple(sorted(found, key=lambda check: ("strength", "service", "detailing").index(check.kind)))

    def profiles(self) -> tuple[Profile, ...]:
        found: dict[tuple[str, Face | None], Profile] = {}
        for outcome, bound in self._drawn:
            self._draw(found, outcome, bound)
        return tuple(found.values())

    def _keep(self, worst: _Worst) -> None:
        if known := self._worst.get(worst.outcome.limit.id):
            # Of figures that are stated with no limit, the greatest is kept.
            unlimited = np.inf == worst.capacity == known.capacity
            greater = unlimited and worst.demand > known.demand * (1 + 1e-11)
            if worst.utilisation <= known.utilisation + 1e-11 and not greater:
                return
        self._worst[worst.outcome.limit.id] = worst

    def _draw(
        self, profiles: dict[tuple[str, Face | None], Profile], outcome: Outcome, bound: BoundCheck
    ) -> None:
        limit, sections = outcome.limit, bound.sections
        face = None if limit.id == "shear" else sections.face
        blank = np.full((2, len(self._x)), np.nan)
        profile = profiles.setdefault((limit.id, face), Profile(limit.id, face, limit.unit, self._x, *blank))
        demand, capacity = (
            _row(v, len(sections.x)) * _SCALES[limit.unit] for v in (outcome.demand, outcome.capacity)
        )
        # Demand and capacity stay a pair: that of the case with the greatest utilisation.
        worse = ~(profile.demand[sections.index] * capacity >= demand * profile.capacity[sections.index])
        stations = sections.index[worse]
        profile.demand[stations], profile.capacity[stations] = demand[worse], capacity[worse]


def _worst_station(outcome: Outcome, stations: int) -> int | None:
    """None where the check applies at no station."""
    used = outcome.utilisation
    if outcome.applies is not True:
        used = np.where(outcome.applies, used, -1.0)
    if used.size == 1:
        return 0 if used.item() >= 0 else None
    used = used.reshape(stations)
    if not (most := used.max()) >= 0:
        return None
    if _at(outcome.capacity, 0) == np.inf and np.all(np.isposinf(outcome.capacity)):
        used = np.where(used >= 0, np.maximum(_row(outcome.demand, stations), 0.0), -1.0)
        most = used.max()
    if not most < np.inf:
        most = used[np.isfinite(used)].max(initial=0.0)
    # Rounding keeps the first of mirrored stations from depending on round-off.
    return int((used / max(most, 1.0)).round(11).argmax())


def _figures(outcome: Outcome, x: float, where: Message, working: Callable[[], tuple[Step, ...]]) -> _Worst:
    scale = _SCALES.get(outcome.limit.unit, 1.0)
    demand, capacity = scalar(outcome.demand) * scale, scalar(outcome.capacity) * scale
    return _Worst(outcome, x, where, demand, capacity, scalar(outcome.utilisation), working)


def _at(value: Num, station: int) -> float:
    if isinstance(value, np.ndarray):
        return float(value.item(station if value.size > 1 else 0))
    return float(value)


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
