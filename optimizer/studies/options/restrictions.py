"""The load limit under which the bare member is safe, or else its closure."""

from collections.abc import Iterator
from dataclasses import replace
from math import floor

from optimizer.checks import rating
from optimizer.members.beam import checker
from optimizer.members.beam.analysis import BeamAnalysis
from optimizer.messages import Message, say
from optimizer.messages.numbers import rounded_down
from optimizer.model.results.findings import CheckResult, governing
from optimizer.model.results.options import NAMES, Measure
from optimizer.model.scenario import Scenario
from optimizer.model.traffic import AxleTrain, Vehicle

VAN = AxleTrain((30e3,), ())
"""A load limit is priced as letting cars pass. A bridge that cannot carry this is as good as closed."""
LEAST_PERCENT = 10
"""Stands for the van where the scenario has no vehicle: its weight over that of a lorry. An assumption."""


def offered(bare: BeamAnalysis) -> Iterator[Measure]:
    """A load limit; where none will do, closure too."""
    name, percent = NAMES["posting"], allowed(bare)
    if _lets_cars_pass(bare.scenario, percent):
        limit = _load_limit(bare.scenario, percent)
        yield Measure(
            name, "posting", True, limit, risk="Safe only while it is obeyed.", posted=percent / 100
        )
        return
    worst = _worst(bare, 0.0)
    closure = Measure(NAMES["closure"], "closure", worst.passed, risk="All traffic goes round.", posted=0.0)
    if worst.passed:
        yield Measure(name, "posting", False, say("option-too-weak-to-post"))
        yield replace(closure, description=say("option-closed"))
    else:
        yield Measure(name, "posting", False, failed=worst)
        yield replace(closure, failed=worst)


def allowed(bare: BeamAnalysis) -> int:
    """The hundredths of the load under which the bare member passes every check."""
    share = rating.load_share(bare, (), checker.check) * bare.scenario.target_rating
    hundredths = floor(100 * min(share, rating.HIGHEST))
    while hundredths and not _worst(bare, hundredths / 100).passed:
        hundredths -= 1
    return hundredths


def _worst(bare: BeamAnalysis, factor: float) -> CheckResult:
    return governing(checker.check(bare.scaled(dict.fromkeys(bare.rated_loads, factor)), ()).results())


def _lets_cars_pass(scenario: Scenario, percent: int) -> bool:
    """The van takes the place of each vehicle, beside what the limit leaves of its lane load."""
    if not (scenario.vehicles and percent):
        return percent >= LEAST_PERCENT
    vans = tuple(
        replace(vehicle, trains=(VAN,), hogging_trains=(), lane_load=vehicle.lane_load * percent / 100)
        for vehicle in scenario.vehicles
    )
    return _worst(
        BeamAnalysis(replace(scenario, vehicles=vans, target_rating=1.0)).without_reserve(), 1.0
    ).passed


def _load_limit(scenario: Scenario, percent: int) -> Message:
    if not scenario.vehicles:
        return say("option-posted", percent=percent)
    limits = [_vehicle_limit(vehicle, percent / 100) for vehicle in scenario.vehicles]
    return say("option-posted-for-traffic", percent=percent, limits=limits)


def _vehicle_limit(vehicle: Vehicle, factor: float) -> Message:
    """A weight holds only for its number of axles: on fewer of them, it would overload the member."""
    weights: dict[int, float] = {}
    for train in sorted(vehicle.trains, key=lambda train: (len(train.axles), sum(train.axles))):
        weights.setdefault(len(train.axles), rounded_down(factor * sum(train.axles), -3))
    return say(
        "option-vehicle-limit",
        vehicle=vehicle.name,
        weights=[
            say("option-weight-on-axles", weight=weight, axles=axles) for axles, weight in weights.items()
        ],
        lane_load=rounded_down(factor * vehicle.lane_load, 2) if vehicle.lane_load else None,
    )
