"""Whether a case's rows describe the whole member, and whether its permanent load points down."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from optimizer.inputs.forces.curves import SLACK, Case, bounds_at, peak
from optimizer.messages import Message, say
from optimizer.model.loads import Curve
from optimizer.model.member import Member


def gaps(case: Case, member: Member) -> Iterator[Message]:
    """What a case leaves uncovered. Only the first gap is told, as its effects mostly share their rows."""
    for effect in ("moment", "shear"):
        if effect not in case:
            yield say("forces-effect-missing", effect=effect)
    for effect in ("moment", "shear", "axial", "shear_reduction"):
        if effect in case and (gap := _gap(np.array(case[effect].x), effect, member)):
            yield gap
            return


def _gap(x: np.ndarray, effect: str, member: Member) -> Message | None:
    half_widths = {line: width / 2 for line, width in member.supports}
    start, end = half_widths.get(0.0, 0.0), member.length - half_widths.get(member.length, 0.0)
    found = say("forces-extent", effect=effect.replace("_", " "), start=x[0], end=x[-1])
    if x[0] < -SLACK or x[-1] > member.length + SLACK:
        return say("forces-beyond-member", found=found, length=member.length)
    if x[0] > start + SLACK or x[-1] < end - SLACK:
        return say("forces-do-not-cover", found=found, start=start, end=end)
    for line in member.nodes[1:-1]:
        near = x[abs(x - line) <= half_widths[line] + SLACK] - line
        # A lone row on the support's line could belong to either side.
        both_sides = (abs(near) <= SLACK).sum() > 1 or ((near < -SLACK).any() and (near > SLACK).any())
        if effect == "moment" and not len(near):
            return say("forces-no-moment-at-support", line=line)
        if effect == "shear" and not both_sides:
            return say("forces-no-shear-at-support", line=line)
    if effect == "moment" and widest_step(x, member) > 0.25:
        return say("forces-too-coarse")
    return None


def widest_step(x: np.ndarray, member: Member) -> float:
    """Between two rows, as a share of the span, and less what rounding may add."""
    return max(
        (np.diff(np.clip(x, left, right)).max() - 2 * SLACK) / (right - left)
        for left, right in pairwise(member.nodes)
    )


def sign_warning(moment: Curve, member: Member) -> Message | None:
    """Weight bends a span down from the line between its end moments, and hogs the root of a cantilever."""
    supported, noise = dict(member.supports), 1e-3 * peak(moment)
    hogs, lifted = [], []
    for number, (left, right) in enumerate(pairwise(member.nodes), start=1):
        # Just inside the faces, as the moment steps over a column.
        start, end = (
            node + way * (supported.get(node, 0.0) / 2 + SLACK) for node, way in ((left, 1), (right, -1))
        )
        moments = bounds_at(moment, np.linspace(start, end, 21), "left").mean(axis=0)
        if left in supported and right in supported:
            hogs.append(moments[10] < -noise)
            upward = moments.mean() < (moments[0] + moments[-1]) / 2 - noise
        else:
            upward = moments.mean() > noise
        if upward:
            lifted.append(number)
    if hogs and all(hogs):
        return say("forces-permanent-hogs")
    if lifted:
        return say("forces-permanent-lifts", lifted=lifted)
    return None
