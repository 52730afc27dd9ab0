"""What the result of a prestressed bridge girder rests on: its stages, its damage, its target and Service III."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache, partial
from typing import NamedTuple

import numpy as np

from optimizer.checks.bound_check import BoundCheck
from optimizer.checks.verdicts import Verdicts
from optimizer.codes.combinations import UNFACTORED, combine
from optimizer.mechanics import vehicles
from optimizer.mechanics.actions import Loading
from optimizer.members.beam import checker
from optimizer.members.beam.analysis import BeamAnalysis
from optimizer.messages import Message, say
from optimizer.model.design import Part
from optimizer.model.results.findings import CheckResult


class ServiceIII(NamedTuple):
    check: CheckResult
    factor: float
    words: Message


@lru_cache(maxsize=2)
def service_iii(analysis: BeamAnalysis) -> ServiceIII | None:
    """Of the bare member, as passive FRP hardly changes it. A rated bridge takes HL-93, whatever its target."""
    scenario, stations, service = analysis.scenario, analysis.stations, analysis.code.service_tension
    if not (service and analysis.member.is_prestressed):
        return None
    rated = scenario.rating.loads if scenario.rating else ()
    traffic = next((load.vehicles for load in rated if load.group == "inventory"), scenario.vehicles)
    by_design_load = bool(traffic) and all(vehicles.is_one_of(v, ("hl-93",)) for v in traffic)
    gamma = service.design_load_factor if by_design_load else 1.0
    loading = Loading(replace(scenario, vehicles=traffic), analysis.code.near_support)
    sections = analysis.sections["soffit"].under(
        combine(loading.actions(stations.x, stations.side), UNFACTORED, {})
    )
    verdicts = Verdicts(stations.x)
    verdicts.add(BoundCheck(partial(service.check, gamma), sections), checker.BARE_MEMBER)
    (check,), factors = verdicts.results(working=True), np.asarray(service.rating_factors(gamma, sections))
    station = int(np.round(factors, 9).argmin())
    words = say(
        "service-iii-met" if check.passed else "service-iii-exceeded",
        factor=np.floor(100 * factors[station]) / 100 if np.isfinite(factors[station]) else None,
        gamma=gamma,
        load="HL-93" if by_design_load else "the live load",
        stress=check.demand,
        limit=check.capacity,
        x=check.x,
    )
    return ServiceIII(check, float(factors[station]), words)


def warnings(analysis: BeamAnalysis) -> Iterator[Message]:
    if (stated := service_iii(analysis)) and not stated.check.passed:
        yield stated.words
    basis = analysis.scenario.rating
    if basis and basis.before_damage and basis.before_damage.factor < 1:
        yield say("before-damage-below-one", factor=basis.before_damage.factor)


def assumptions(analysis: BeamAnalysis, parts: Sequence[Part]) -> Iterator[Message]:
    member, basis = analysis.member, analysis.scenario.rating
    if basis and (before := basis.before_damage):
        yield say(
            "before-damage-target", factor=before.factor, load=before.load, check=before.check, x=before.x
        )
    if (stated := service_iii(analysis)) and stated.check.passed:
        yield stated.words
    if precast := member.section.precast:
        yield say("girder-two-stages", ratio=precast.modular_ratio)
        yield say("girder-strands-develop")
        if any(part.role != "flexure" for part in parts):
            yield say("girder-wraps-count", depth=member.section.web_top)
    if member.has_cut_strands:
        yield say("cut-strands-develop")
