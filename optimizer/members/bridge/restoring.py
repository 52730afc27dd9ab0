"""The target "as before the damage": the rating that the girder has with none of its steel lost."""

from collections.abc import Sequence
from dataclasses import replace
from math import floor

from optimizer.checks.rating import HIGHEST
from optimizer.members.beam.analysis import BeamAnalysis
from optimizer.members.bridge.rating_table import RatingTable
from optimizer.messages import say
from optimizer.model.errors import InputError
from optimizer.model.results.findings import Rating
from optimizer.model.scenario import Scenario

LEAST_TARGET = 0.05


def undamaged_ratings(scenario: Scenario) -> tuple[Rating, ...]:
    """Empty for a scenario with another target."""
    if not (scenario.rating and scenario.rating.as_before):
        return ()
    sound = BeamAnalysis(replace(scenario, member=replace(scenario.member, damage=())))
    return RatingTable(sound, scenario.rating).rows(())


def with_target(scenario: Scenario, undamaged: Sequence[Rating]) -> Scenario:
    """With the least of these ratings under its target's loads in its `target_rating`, in hundredths."""
    if not (scenario.rating and undamaged):
        return scenario
    before = min((row for row in undamaged if row.in_target), key=lambda row: row.factor)
    target = floor(100 * min(before.factor, HIGHEST)) / 100
    if target < LEAST_TARGET:
        raise InputError(say("before-damage-unfit", source=scenario.source, check=before.check, x=before.x))
    basis = replace(scenario.rating, as_before=False, before_damage=replace(before, factor=target))
    return replace(scenario, rating=basis, target_rating=target * scenario.target_rating)
