"""Whether a case's rows describe the whole member, and whether its permanent load points down."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from optimizer.inputs.forces.curves import SLACK, Case, bounds_at, peak
from optimizer.model.loads import Curve
from optimizer.model.member import Member

_WIDTHS = "add rows, or give member.support_widths if they stop at the faces of the supports"


def gaps(case: Case, member: Member) -> Iterator[str]:
    """What a case leaves uncovered. Only the first gap is told, as its effects mostly share their rows."""
    for effect in ("moment", "shear"):
        if effect not in case:
            yield f"has no {effect}; give it, even where it is zero"
    for effect in ("moment", "shear", "axial", "shear_reduction"):
        if effect in case and (gap := _gap(np.array(case[effect].x), effect, member)):
            yield gap
            return


def _gap(x: np.ndarray, effect: str, member: Member) -> str | None:
    half_widths = {line: width / 2 for line, width in member.supports}
    start, end = half_widths.get(0.0, 0.0), member.length - half_widths.get(member.length, 0.0)
    found = f"gives the {effect.replace('_', ' ')} from {x[0] / 1e3:g} to {x[-1] / 1e3:g} m"
    if x[0] < -SLACK or x[-1] > member.length + SLACK:
        return f"{found}, but the member runs from 0 to {member.length / 1e3:g} m; check member.spans"
    if x[0] > start + SLACK or x[-1] < end - SLACK:
        return f"{found}, but must cover {start / 1e3:g} to {end / 1e3:g} m; {_WIDTHS}"
    for line in member.nodes[1:-1]:
        near = x[abs(x - line) <= half_widths[line] + SLACK] - line
        # A lone row on the support's line could belong to either side.
        both_sides = (abs(near) <= SLACK).sum() > 1 or ((near < -SLACK).any() and (near > SLACK).any())
        if effect == "moment" and not len(near):
            return f"gives no moment at the support at {line / 1e3:g} m; {_WIDTHS}"
        if effect == "shear" and not both_sides:
            return f"does not give the shear on both sides of the support at {line / 1e3:g} m; {_WIDTHS}"
    if effect == "moment" and widest_step(x, member) > 0.25:
        return "has moments over a quarter of a span apart, which may miss its peak; add rows"
    return None


def widest_step(x: np.ndarray, member: Member) -> float:
    """Between two rows, as a share of the span, and less what rounding may add."""
    return max(
        (np.diff(np.clip(x, left, right)).max() - 2 * SLACK) / (right - left)
        for left, right in pairwise(member.nodes)
    )


def sign_warning(moment: Curve, member: Member) -> str | None:
    """Weight bends a span down from the line between its end moments, and hogs the root of a cantilever."""
    supported, noise = dict(member.supports), 1e-3 * peak(moment)
    hogs, lifted = [], []
    for number, (left, right) in enumerate(pairwise(member.nodes), start=1):
        # Just inside the faces, as the moment steps over a column.
        start, end = (
            node + way * (supported.get(node, 0.0) / 2 + SLACK) for node, way in ((left, 1), (right, -1))
        )
        along = bounds_at(moment, np.linspace(start, end, 21), "left").mean(axis=0)
        if left in supported and right in supported:
            hogs.append(along[10] < -noise)
            upward = along.mean() < (along[0] + along[-1]) / 2 - noise
        else:
            upward = along.mean() > noise
        if upward:
            lifted.append(str(number))
    remedy = 'Check the signs: sagging must be positive, and demands.flip = ["moment", "shear"] turns them.'
    if hogs and all(hogs):
        return f"The permanent load hogs in every span. {remedy}"
    if lifted:
        return f"The permanent load seems to act upward in span {', '.join(lifted)}. {remedy}"
    return None
