"""What the result of a strengthened beam rests on, and what it leaves out."""

from collections.abc import Iterator, Sequence
from functools import lru_cache

import numpy as np

from optimizer.checks import notes as general
from optimizer.members.beam import checker
from optimizer.members.beam.analysis import BeamAnalysis
from optimizer.members.beam.notes import anchors, flexure, girder, laboratory, prestress
from optimizer.messages import Message, Quantity, Text, say
from optimizer.model.conditions import needs_specialist, of_corners
from optimizer.model.design import Part
from optimizer.model.member import PLAIN_BOND
from optimizer.model.results.findings import CheckResult, NotChecked

_advice = lru_cache(maxsize=1)(checker.advice)


def advice(analysis: BeamAnalysis, parts: tuple[Part, ...]) -> tuple[CheckResult, ...]:
    """The checks that warn and never reject."""
    stated = girder.service_iii(analysis)
    return *_advice(analysis, parts), *([stated.check] if stated else [])


def not_checked(analysis: BeamAnalysis, parts: Sequence[Part]) -> tuple[NotChecked, ...]:
    """`parts` are those of every design that is shown."""
    found = list(general.not_checked(analysis, parts))
    if analysis.scenario.vehicles:
        found.append(NotChecked("fatigue", say("cycles-not-counted")))
    stressed = any(part.system for part in parts)
    applies = {
        "tendon-ends": analysis.member.is_prestressed,
        "prestress-anchorages": stressed,
        "camber": stressed,
        "props": any(part.propped for part in parts),
        "mechanical-anchors": any(needs_specialist(part) and not part.system for part in parts),
        "deck-interface": bool(analysis.member.section.precast),
        "lost-strands": analysis.member.has_cut_strands,
        "core-hole": any(damage.cut for damage in analysis.member.damage)
        and not analysis.member.has_cut_strands,
        "substrate": bool(parts),
    }
    found += general.unchecked(*(subject for subject in applies if applies[subject]))
    if parts and analysis.member.concrete.pull_off_strength is None:
        least = analysis.code.detailing.least_pull_off
        found.append(NotChecked("pull-off", say("pull-off-not-given", least=least)))
    return tuple(found)


def warnings(analysis: BeamAnalysis, parts: Sequence[Part]) -> tuple[Text, ...]:
    """`parts` are those of the best design."""
    return general.warnings(analysis, parts, _warnings(analysis, parts))


def assumptions(analysis: BeamAnalysis, parts: Sequence[Part]) -> tuple[Text, ...]:
    return general.assumptions(analysis, parts, _assumptions(analysis, parts))


def _advised(check: CheckResult) -> Message:
    demand = Quantity(check.demand, check.unit)
    found = {"title": check.title, "demand": demand, "x": check.x, "clause": check.clause}
    if not np.isfinite(check.capacity):
        return say("advice-with-no-limit", **found)
    capacity, verdict = Quantity(check.capacity, check.unit), "within" if check.passed else "above"
    return say("advice-with-limit", capacity=capacity, verdict=verdict, recalled=check.recalled, **found)


def _warnings(analysis: BeamAnalysis, parts: Sequence[Part]) -> Iterator[Message]:
    scenario, section = analysis.scenario, analysis.member.section
    if section.flange_width < scenario.member.section.flange_width:
        yield say("flange-too-wide", counted=section.flange_width)
    yield from girder.warnings(analysis)
    yield from flexure.warnings(analysis, parts)
    yield from anchors.warnings(analysis, parts)
    anchored = any({"fibre", "mechanical"} & {*part.anchorage} for part in parts)
    if scenario.rates.anchors_excluded and (anchored or of_corners(analysis.member, parts)):
        yield say("anchors-left-unpriced")
    yield from (_advised(check) for check in _advice(analysis, tuple(parts)) if not check.passed)
    if any(not damage.cut for damage in analysis.member.damage):
        yield say("corrosion-as-lost-area")
    yield from prestress.warnings(analysis, parts)
    if scenario.protected:
        yield say("insulation-needed")
    yield from laboratory.outside_the_tests(analysis, parts)
    if scenario.best_estimate:
        yield from laboratory.best_estimates(analysis, parts)


def _assumptions(analysis: BeamAnalysis, parts: Sequence[Part]) -> Iterator[Message]:
    member = analysis.member
    if any((bar.start is None or bar.end is None) and not bar.tendon for bar in member.bars):
        yield say("bars-fully-anchored")
    if any(bar.development_length is None and (bar.start, bar.end) != (None, None) for bar in member.bars):
        yield say("curtailed-bars-develop")
    if any(bar.plain for bar in member.bars):
        yield say("plain-bars-develop", factor=PLAIN_BOND)
    if member.bends:
        yield say("bent-up-bars-count")
    if any(zone.angle < 90 and not zone.sign for zone in member.stirrups):
        yield say("sloping-stirrups-lean")
    yield from (_advised(check) for check in _advice(analysis, tuple(parts)) if check.passed)
    if any(part.role == "shear" and part.angle < 90 for part in parts):
        yield say("sloping-strips-measured")
    yield from girder.assumptions(analysis, parts)
    yield from anchors.assumptions(analysis, parts)
    yield from prestress.assumptions(analysis, parts)
