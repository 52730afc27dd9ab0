"""The load limit under which the bare member is safe, or else its closure."""

from collections.abc import Iterator
from dataclasses import replace
from math import floor

from optimizer.checks import rating
from optimizer.members.beam import checker
from optimizer.members.beam.analysis import BeamAnalysis
from optimizer.model.options import NAMES, Measure
from optimizer.model.results import CheckResult, governing
from optimizer.model.scenario import Scenario
from optimizer.model.traffic import AxleTrain, Vehicle
from optimizer.reports import figures, words

VAN = AxleTrain((30e3,), ())
"""A load limit is priced as letting cars pass. A bridge that cannot carry this is as good as closed."""
LEAST_PERCENT = 10
"""Stands for the van where the scenario has no vehicle: its weight over that of a lorry. An assumption."""


def offered(bare: BeamAnalysis) -> Iterator[Measure]:
    """A load limit; where none will do, closure too."""
    name, percent = NAMES["posting"], allowed(bare)
    if _lets_cars_pass(bare.scenario, percent):
        said = f"Passes every check under {percent} % of the {_load(bare.scenario, percent)}."
        yield Measure(name, "posting", True, said, risk="Safe only while it is obeyed.", posted=percent / 100)
        return
    worst = _worst(bare, 0.0)
    if worst.passed:
        said, closed = "Too weak for a van: no limit is of use.", "Passes every check with no traffic."
    else:
        said = closed = f"Even with no traffic it fails '{worst.title}': {words.outcome(worst)}."
    yield Measure(name, "posting", False, said)
    yield Measure(
        NAMES["closure"], "closure", worst.passed, closed, risk="All traffic goes round.", posted=0.0
    )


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
        replace(own, trains=(VAN,), hogging_trains=(), lane_load=own.lane_load * percent / 100)
        for own in scenario.vehicles
    )
    return _worst(
        BeamAnalysis(replace(scenario, vehicles=vans, target_rating=1.0)).without_reserve(), 1.0
    ).passed


def _load(scenario: Scenario, percent: int) -> str:
    if not scenario.vehicles:
        return "variable load"
    return f"traffic ({'; '.join(_limit(vehicle, percent / 100) for vehicle in scenario.vehicles)})"


def _limit(vehicle: Vehicle, factor: float) -> str:
    """A weight holds for its own axles alone: on fewer of them, it would overload the member."""
    weights: dict[int, float] = {}
    for train in sorted(vehicle.trains, key=lambda train: (len(train.axles), sum(train.axles))):
        weights.setdefault(len(train.axles), factor * sum(train.axles) / 1e3)
    each = ", ".join(
        f"{figures.rounded_down(weight, 0):.0f} kN on {figures.counted(axles, 'axle')}"
        for axles, weight in weights.items()
    )
    lane = f", with the lane load cut to {figures.rounded_down(factor * vehicle.lane_load, 2):g} kN/m"
    return f"{vehicle.name}: {each}{lane * bool(vehicle.lane_load)}"
