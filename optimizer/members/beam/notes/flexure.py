"""Warnings on flexural FRP that passes its checks: a large gain, a brittle failure, unsized anchors, a column."""

from collections.abc import Iterator, Sequence

import numpy as np

from optimizer.codes.clause import scalar
from optimizer.mechanics import section
from optimizer.members.beam import checker
from optimizer.members.beam.analysis import BeamAnalysis
from optimizer.model.design import Part

USUAL_GAIN = 0.4
"""Beyond this share of the bare strength, a member leans on its FRP more than is usual (recalled from ACI 440.2R)."""


def warnings(analysis: BeamAnalysis, parts: Sequence[Part]) -> Iterator[str]:
    flexural = [part for part in parts if part.role == "flexure"]
    flexural = [part for part in flexural if not analysis.excluded(part.product, part.role, part.face)]
    if flexural and (gain := _gain(analysis, parts)) > USUAL_GAIN:
        yield (
            f"The FRP adds {100 * gain:.0f} % to the strength in flexure. Above {100 * USUAL_GAIN:.0f} % the member "
            "leans heavily on it: review its loss by fire or impact, and what else must carry the new load."
        )
    for part in flexural:
        counted = checker.as_counted(analysis, part)
        if part.system and not counted.system:
            yield "A prestress below 1 % of the strip's strength counts as none: the strip is checked as passive."
        if not _steel_yields(analysis, part, parts):
            yield (
                f"At {analysis.stations.x[checker.peak_station(analysis, part)] / 1e3:.2f} m the steel has not yielded when the "
                "section reaches its design strength, so a failure would give little warning."
            )
        if "mechanical" in part.anchorage and not counted.system:
            yield (
                f"Mechanical anchors stand in for checks at the ends of {part.product.name}, and no code sizes them. "
                f"The design passes on condition that each anchored end holds {_force(analysis, part, parts) / 1e3:.0f} kN. "
                'Use only anchors that tests support, or set search.anchorages = ["bond", "u-wrap"].'
            )
        if part.face == "top" and not analysis.scenario.vehicles:
            yield from _unstated_supports(analysis, part)


def _gain(analysis: BeamAnalysis, parts: Sequence[Part]) -> float:
    """Where the bare member is most short, on either face."""
    bare, strengthened = (
        {p.face: p for p in checker.check(analysis, own, with_bare_limits=False).profiles() if p.face}
        for own in ((), parts)
    )
    gains = [0.0]
    for face, before in bare.items():
        with np.errstate(all="ignore"):
            used = np.nan_to_num(before.demand / before.capacity, posinf=0.0)
        if used[k := int(used.argmax())] > 1:
            gains.append(float(np.nan_to_num(strengthened[face].capacity[k] / before.capacity[k] - 1)))
    return max(gains)


def _steel_yields(analysis: BeamAnalysis, part: Part, parts: Sequence[Part]) -> bool:
    """Where the moment is greatest. A code that solves no section at failure has a check of its own for this."""
    if analysis.code.service is None:
        return True
    sections = analysis.sections[part.tension_face].take(np.array([checker.peak_station(analysis, part)]))
    yields = []
    for state in (sections, analysis.uncracked(part.tension_face).take(sections.index)):
        with np.errstate(all="ignore"):
            concrete, layers = analysis.service_code.ultimate(state, checker.anchored(analysis, part, parts))
        failure = section.at_failure(sections.net_outline, concrete, layers, axial=sections.forces("uls").N)
        steel = enumerate(layers[:-1])
        yields.append(any(not scalar(failure.layer_strain(k)) < scalar(own.yield_strain) for k, own in steel))
    return all(yields)


def _force(analysis: BeamAnalysis, part: Part, parts: Sequence[Part]) -> float:
    """Of the FRP at failure, where it is most loaded."""
    return checker.frp_force(analysis, part, parts, checker.peak_station(analysis, part), max)


def _unstated_supports(analysis: BeamAnalysis, part: Part) -> Iterator[str]:
    stated = [keep_out for keep_out in analysis.member.keep_outs if keep_out.surface == "top"]
    for line, width in analysis.member.supports:
        faces = line - width / 2, line + width / 2
        over = part.start <= faces[1] and faces[0] <= part.end
        if over and not any(k.start <= faces[1] and faces[0] <= k.end for k in stated):
            yield (
                f"Top FRP runs over the support at {line / 1e3:.2f} m, where a column or a wall may stand. State it as "
                'a keep_out on the top with its width, or with width = "0 mm" if nothing stands there.'
            )
