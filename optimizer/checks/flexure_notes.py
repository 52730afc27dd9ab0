"""Warnings on flexural FRP that passes its checks: a large gain, a brittle failure, unsized anchors, a column."""

from collections.abc import Iterator, Sequence

import numpy as np

from optimizer.checks import design
from optimizer.checks.job import Job
from optimizer.codes.clause import scalar
from optimizer.mechanics import section
from optimizer.model.design import Part

USUAL_GAIN = 0.4
"""Beyond this share of the bare strength, a member leans on its FRP more than is usual (recalled from ACI 440.2R)."""


def warnings(job: Job, parts: Sequence[Part]) -> Iterator[str]:
    flexural = _flexural(job, parts)
    if flexural and (gain := _gain(job, parts)) > USUAL_GAIN:
        yield (
            f"The FRP adds {100 * gain:.0f} % to the strength in flexure. Above {100 * USUAL_GAIN:.0f} % the member "
            "leans heavily on it: review its loss by fire or impact, and what else must carry the new load."
        )
    yield from brittle(job, parts)
    for part in flexural:
        counted = design.as_counted(job, part)
        if part.system and not counted.system:
            yield "A prestress below 1 % of the strip's strength counts as none: the strip is checked as passive."
        if "mechanical" in part.anchorage and not counted.system:
            yield (
                f"Mechanical anchors stand in for checks at the ends of {part.product.name}, and no code sizes them. "
                f"The design passes on condition that each anchored end holds {_force(job, part, parts) / 1e3:.0f} kN. "
                'Use only anchors that tests support, or set search.anchorages = ["bond", "u-wrap"].'
            )
        if part.face == "top" and not job.scenario.vehicles:
            yield from _unstated_supports(job, part)


def brittle(job: Job, parts: Sequence[Part]) -> Iterator[str]:
    for part in _flexural(job, parts):
        if not _steel_yields(job, part, parts):
            yield (
                f"At {job.stations.x[design.peak_station(job, part)] / 1e3:.2f} m the steel has not yielded when the "
                "section reaches its design strength, so a failure would give little warning."
            )


def _flexural(job: Job, parts: Sequence[Part]) -> list[Part]:
    bonded = (part for part in parts if part.role == "flexure" and not job.member.is_new)
    return [part for part in bonded if not job.excluded(part.product, part.role, part.face)]


def _gain(job: Job, parts: Sequence[Part]) -> float:
    """Where the bare member is most short, on either face."""
    bare, strengthened = (
        {p.face: p for p in design.check(job, own, with_bare_limits=False).profiles() if p.face}
        for own in ((), parts)
    )
    gains = [0.0]
    for face, before in bare.items():
        with np.errstate(all="ignore"):
            used = np.nan_to_num(before.demand / before.capacity, posinf=0.0)
        if used[k := int(used.argmax())] > 1:
            gains.append(float(np.nan_to_num(strengthened[face].capacity[k] / before.capacity[k] - 1)))
    return max(gains)


def _steel_yields(job: Job, part: Part, parts: Sequence[Part]) -> bool:
    """Where the moment is greatest. A code that solves no section at failure has a check of its own for this."""
    if job.code.service is None:
        return True
    sites = job.sites[part.tension_face].take(np.array([design.peak_station(job, part)]))
    yields = []
    for state in (sites, job.uncracked(part.tension_face).take(sites.index)):
        with np.errstate(all="ignore"):
            concrete, layers = job.code.ultimate(state, design.anchored(job, part, parts))
        failure = section.at_failure(sites.net_outline, concrete, layers, axial=sites.forces("uls").N)
        steel = enumerate(layers[:-1])
        yields.append(any(not scalar(failure.layer_strain(k)) < scalar(own.yield_strain) for k, own in steel))
    return all(yields)


def _force(job: Job, part: Part, parts: Sequence[Part]) -> float:
    """Of the FRP at failure, where it is most loaded."""
    return design.frp_force(job, part, parts, design.peak_station(job, part), max)


def _unstated_supports(job: Job, part: Part) -> Iterator[str]:
    stated = [keep_out for keep_out in job.member.keep_outs if keep_out.surface == "top"]
    for line, width in job.member.supports:
        faces = line - width / 2, line + width / 2
        over = part.start <= faces[1] and faces[0] <= part.end
        if over and not any(k.start <= faces[1] and faces[0] <= k.end for k in stated):
            yield (
                f"Top FRP runs over the support at {line / 1e3:.2f} m, where a column or a wall may stand. State it as "
                'a keep_out on the top with its width, or with width = "0 mm" if nothing stands there.'
            )
