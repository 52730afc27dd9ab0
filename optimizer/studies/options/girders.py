"""What an option study asks of a bridge, which may be a whole deck or one member that stands for it."""

from collections.abc import Mapping
from dataclasses import replace

from optimizer.members.beam import checker, notes
from optimizer.members.beam.analysis import BeamAnalysis
from optimizer.members.beam.kind import StrengthenedBeam
from optimizer.members.bridge.kind import Bridge, named
from optimizer.model.deck import Group
from optimizer.model.design import Part, on_girder
from optimizer.model.loads import GirderName
from optimizer.model.results.findings import CheckResult
from optimizer.model.scenario import Scenario

Existing = Bridge | StrengthenedBeam


def prepare(scenario: Scenario) -> Existing:
    return Bridge(scenario) if scenario.deck else StrengthenedBeam(scenario)


def analyses(bridge: Existing) -> Mapping[GirderName | None, BeamAnalysis]:
    """By the girder's name. A member with no deck has none."""
    if isinstance(bridge, Bridge):
        return {name: girder.analysis for name, girder in bridge.girders.items()}
    return {None: bridge.analysis}


def aimed_at(scenario: Scenario, level: Group) -> Scenario:
    """An option is priced with no detours, so at whatever level it must also leave no posting."""
    assert scenario.rating
    rating = replace(scenario.rating, target=level, lifts_posting=True)
    return replace(scenario, rating=rating, vehicles=rating.target_vehicles)


def under(bridge: Existing, factor: float) -> tuple[CheckResult, ...]:
    """The checks of the bare bridge under this share of its load."""
    return named(
        {name: checker.check(_scaled(each, factor), ()).results() for name, each in analyses(bridge).items()}
    )


def advice(bridge: Existing, parts: list[Part], factor: float | None) -> tuple[CheckResult, ...]:
    """The advisory checks, under this share of the load if one is given."""
    return named(
        {
            name: notes.advice(each if factor is None else _scaled(each, factor), on_girder(parts, name))
            for name, each in analyses(bridge).items()
        }
    )


def _scaled(analysis: BeamAnalysis, factor: float) -> BeamAnalysis:
    return analysis.without_reserve().scaled(dict.fromkeys(analysis.rated_loads, factor))
