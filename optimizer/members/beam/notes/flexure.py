"""Warnings on flexural FRP that passes its checks: a large gain, a brittle failure, unsized anchors, a column."""

from collections.abc import Iterator, Sequence

import numpy as np

from optimizer.codes.clause import scalar
from optimizer.mechanics import section
from optimizer.members.beam import checker, specialist
from optimizer.members.beam.acting_frp import anchored, as_counted, peak_station
from optimizer.members.beam.analysis import BeamAnalysis
from optimizer.messages import Message, say
from optimizer.model.design import Part

USUAL_GAIN = 0.4
"""Beyond this share of the bare strength, a member leans on its FRP more than is usual (recalled from ACI 440.2R)."""


def warnings(analysis: BeamAnalysis, parts: Sequence[Part]) -> Iterator[Message]:
    flexural = _flexural(analysis, parts)
    if flexural and (gain := _gain(analysis, parts)) > USUAL_GAIN:
        yield say("large-flexural-gain", gain=gain, usual=USUAL_GAIN)
    yield from brittle(analysis, parts)
    for part in flexural:
        counted = as_counted(analysis, part)
        if part.system and not counted.system:
            yield say("token-prestress")
        if "mechanical" in part.anchorage and not (counted.system or part.anchor_resistance):
            force = specialist.greatest_force(analysis, counted, parts)
            yield say("anchors-not-sized", product=part.product.name, force=force)
        if part.face == "top" and not analysis.scenario.vehicles:
            yield from _unstated_supports(analysis, part)


def brittle(analysis: BeamAnalysis, parts: Sequence[Part]) -> Iterator[Message]:
    for part in _flexural(analysis, parts):
        if not _steel_yields(analysis, part, parts):
            yield say("steel-does-not-yield", x=analysis.stations.x[peak_station(analysis, part)])


def _flexural(analysis: BeamAnalysis, parts: Sequence[Part]) -> list[Part]:
    return [p for p in parts if p.role == "flexure" and not analysis.excluded(p.product, p.role, p.face)]


def _gain(analysis: BeamAnalysis, parts: Sequence[Part]) -> float:
    """The share that the FRP adds to the flexural strength where the bare member is weakest, on either face."""
    bare, strengthened = (
        {p.face: p for p in checker.check(analysis, design, with_bare_limits=False).profiles() if p.face}
        for design in ((), parts)
    )
    gains = [0.0]
    for face, before in bare.items():
        with np.errstate(all="ignore"):
            used = np.nan_to_num(before.demand / before.capacity, posinf=0.0)
        if used[k := int(used.argmax())] > 1:
            gains.append(float(np.nan_to_num(strengthened[face].capacity[k] / before.capacity[k] - 1)))
    return max(gains)


def _steel_yields(analysis: BeamAnalysis, part: Part, parts: Sequence[Part]) -> bool:
    """Whether it does where the moment is greatest. A code that solves no section at failure checks this itself."""
    if analysis.code.service is None:
        return True
    sections = analysis.sections[part.tension_face].take(np.array([peak_station(analysis, part)]))
    yields = []
    for state in (sections, analysis.uncracked(part.tension_face).take(sections.index)):
        with np.errstate(all="ignore"):
            concrete, layers = analysis.service_code.ultimate(state, anchored(analysis, part, parts))
        failure = section.at_failure(sections.net_outline, concrete, layers, axial=sections.forces("uls").N)
        steel = enumerate(layers[:-1])
        yields.append(
            any(not scalar(failure.layer_strain(k)) < scalar(layer.yield_strain) for k, layer in steel)
        )
    return all(yields)


def _unstated_supports(analysis: BeamAnalysis, part: Part) -> Iterator[Message]:
    stated = [keep_out for keep_out in analysis.member.keep_outs if keep_out.surface == "top"]
    for line, width in analysis.member.supports:
        faces = line - width / 2, line + width / 2
        over = part.start <= faces[1] and faces[0] <= part.end
        if over and not any(k.start <= faces[1] and faces[0] <= k.end for k in stated):
            yield say("top-frp-over-support", x=line)
