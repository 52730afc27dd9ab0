"""The target "as before the damage": the rating that the girder has with none of its steel lost."""

from dataclasses import replace
from math import floor

from optimizer.checks import rating
from optimizer.members.beam.analysis import BeamAnalysis
from optimizer.members.bridge.rating_table import RatingTable
from optimizer.messages import say
from optimizer.model.errors import InputError
from optimizer.model.scenario import Scenario

LEAST_TARGET = 0.05


def with_target(scenario: Scenario) -> Scenario:
    """With that target as its `target_rating`, in hundredths. Any other scenario stays as it is."""
    if not (scenario.rating and scenario.rating.as_before):
        return scenario
    sound = BeamAnalysis(replace(scenario, member=replace(scenario.member, damage=())))
    table = RatingTable(sound, replace(scenario.rating, loads=scenario.rating.target_loads))
    before = min(table.rows(()), key=lambda row: row.factor)
    target = floor(100 * min(before.factor, rating.HIGHEST)) / 100
    if target < LEAST_TARGET:
        raise InputError(say("before-damage-unfit", source=scenario.source, check=before.check, x=before.x))
    basis = replace(scenario.rating, as_before=False, before_damage=replace(before, factor=target))
    return replace(scenario, rating=basis, target_rating=target * scenario.target_rating)
