"""The load limit under which the bare member is safe, or else its closure."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import floor

from optimizer.checks import rating
from optimizer.members.beam import checker
from optimizer.messages import Message, say
from optimizer.messages.numbers import rounded_down
from optimizer.messages.units import TONS
from optimizer.model.results.findings import Rating, governing
from optimizer.model.results.girders import governing_ratings, must_close
from optimizer.model.results.options import NAMES, Measure
from optimizer.model.scenario import Scenario
from optimizer.model.traffic import AxleTrain, Vehicle
from optimizer.studies.options.girders import Existing, analyses, prepare, under

VAN = AxleTrain((30e3,), ())
"""A load limit is priced as letting cars pass. A bridge that cannot carry this is as good as closed."""
LEAST_PERCENT = 10
"""Stands for the van where the scenario has no vehicle: its weight over that of a lorry. An assumption."""


def offered(bridge: Existing, ratings: Sequence[Rating]) -> Iterator[Measure]:
    """A load limit; where none will do, closure too. A rated bridge is posted from its trucks' `ratings`."""
    name, risk = NAMES["posting"], "Safe only while it is obeyed."
    if bridge.scenario.rating:
        if posting := _by_legal_loads(bridge, governing_ratings(ratings)):
            yield replace(posting, risk=risk)
            return
    elif _lets_cars_pass(bridge.scenario, percent := allowed(bridge)):
        yield Measure(
            name, "posting", True, _load_limit(bridge.scenario, percent), risk=risk, posted=percent / 100
        )
        return
    worst = governing(under(bridge, 0.0))
    closure = Measure(NAMES["closure"], "closure", worst.passed, risk="All traffic goes round.", posted=0.0)
    if worst.passed:
        yield Measure(name, "posting", False, say("option-too-weak-to-post"))
        yield replace(closure, description=say("option-closed"))
    else:
        yield Measure(name, "posting", False, failed=worst)
        yield replace(closure, failed=worst)


def allowed(bridge: Existing) -> int:
    """The hundredths of the load under which the bare bridge passes every check."""
    shares = (
        rating.load_share(each.without_reserve(), (), checker.check) for each in analyses(bridge).values()
    )
    hundredths = floor(100 * min(min(shares) * bridge.scenario.target_rating, rating.HIGHEST))
    while hundredths and not governing(under(bridge, hundredths / 100)).passed:
        hundredths -= 1
    return hundredths


def _by_legal_loads(bridge: Existing, ratings: Sequence[Rating]) -> Measure | None:
    """None where no truck of three tons may pass.

    A rating is by strength alone. Where another check fails under the posted trucks, every truck, and any vehicle
    of the scenario's own, is held to the share of its load under which all checks pass.
    """
    trucks = [rated for rated in ratings if rated.in_target and rated.weight]
    shares = [(r.factor if r.posting is None else r.posting / (r.weight or 1.0)) for r in trucks]
    basis, most = bridge.scenario.rating, None
    has_own = basis is not None and any(load.group is None for load in basis.loads)
    if has_own or min(shares) >= 1 or not _passes_as_posted(bridge, trucks, shares):
        most = allowed(bridge) / 100
        shares = [min(share, most) for share in shares]
    ton = TONS[bridge.scenario.units]
    limits = [
        replace(rated, posting=share * (rated.weight or 0.0) // ton * ton if share < 1 else None)
        for rated, share in zip(trucks, shares, strict=True)
    ]
    if must_close(limits):
        return None
    description = say("option-posted-for-legal-loads", percent=most and most < 1 and round(100 * most))
    return Measure(NAMES["posting"], "posting", True, description, posted=min(shares), postings=tuple(limits))


def _passes_as_posted(bridge: Existing, trucks: Sequence[Rating], shares: Sequence[float]) -> bool:
    assert bridge.scenario.rating
    of_load = {rated.load: min(share, 1.0) for rated, share in zip(trucks, shares, strict=True)}
    scales: dict[str | None, float] = {
        vehicle.name: of_load[load.name]
        for load in bridge.scenario.rating.target_loads
        for vehicle in load.vehicles
    }
    posted = (each.without_reserve().scaled(scales) for each in analyses(bridge).values())
    return all(governing(checker.check(each, ()).results()).passed for each in posted)


def _lets_cars_pass(scenario: Scenario, percent: int) -> bool:
    """The van takes the place of each vehicle, beside what the limit leaves of its lane load."""
    if not (scenario.vehicles and percent):
        return percent >= LEAST_PERCENT
    vans = tuple(
        replace(vehicle, trains=(VAN,), hogging_trains=(), lane_load=vehicle.lane_load * percent / 100)
        for vehicle in scenario.vehicles
    )
    return governing(under(prepare(replace(scenario, vehicles=vans, target_rating=1.0)), 1.0)).passed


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
