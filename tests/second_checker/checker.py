"""All checks of one design."""

from second_checker import ends, flexure, shear
from second_checker.moments import Moments

NUDGE = 0.01  # mm to either side of a place where something steps


def stations(member, parts, clamping, more):
    even = [
        left + span * i / 40
        for left, span in zip(member.supports, member.spans, strict=False)
        for i in range(41)
    ]
    faces = [x for span in range(len(member.spans)) for x in shear.faces(member, span)]
    steps = [at for _, at in member.points] + [x for start, end, _ in clamping for x in (start, end)]
    for part in parts:
        steps += [part.start, part.end]
        for layers in range(1, part.layers + 1) if part.role == "flexure" else ():
            length = flexure.development(member, part, layers)
            steps += [part.start + length, part.end - length]
    beside = [x + nudge for x in (*steps, *more) for nudge in (-NUDGE, NUDGE)]
    return sorted({x for x in (*even, *faces, *beside) if 0 <= x <= member.length})


def check(member, parts, more=()):
    """Every finding along the member. `more` are further places to look at."""
    moments = Moments(member, parts)
    findings, clamping = ends.check(member, moments, parts)
    places = stations(member, parts, clamping, more)
    findings += flexure.check(member, moments, parts, places)
    findings += shear.check(member, moments.cases, parts, places, clamping)
    return findings


def worst(findings):
    """The finding with the greatest utilisation, for each check."""
    return {finding.check: finding for finding in sorted(findings, key=lambda finding: finding.utilisation)}
