"""Eurocode 2: the hogging moment over a support (EN 1992-1-1, 5.3.2.2)."""

from collections.abc import Iterator, Mapping
from itertools import pairwise

import numpy as np

from optimizer.codes.combinations import Forces
from optimizer.codes.common.supports import at_faces
from optimizer.mechanics.actions import M
from optimizer.messages import Text, say
from optimizer.model.arrays import Array
from optimizer.model.geometry import TOLERANCE
from optimizer.model.member import Member

LEAST_SHARE = 0.65
"""Of the fixed-end moment, at the face of a support that the member is built into."""
_FOR_STRENGTH = ("uls", "uls without traffic", "bare", "fire")


def built_in(forces: Mapping[str, Forces], member: Member, x: Array, side: Array) -> Mapping[str, Forces]:
    """Hogging at the supports' faces. For strength it is at least 0.65 of the fixed-end moment, or the centre's."""
    found = at_faces(forces, member, x, side)
    beside = x + side * 10 * TOLERANCE
    for name in forces.keys() & _FOR_STRENGTH:
        envelope, lower = forces[name], found[name].lower
        # The two bounds hold each variable load once, and the permanent load once more, unfactored.
        loaded = envelope.upper[M] + envelope.lower[M] - forces["permanent"].upper[M]
        loaded = envelope.upper[M] if np.array_equal(envelope.upper[M], envelope.lower[M]) else loaded
        for line, face, fixed in _fixed_end_moments(member, x, beside, loaded):
            centre = envelope.lower[M, abs(beside - line - np.sign(face - line) * 10 * TOLERANCE).argmin()]
            over = ((beside - line) * (face - beside) > 0) | (abs(x - face) < 1e-2)
            least = max(LEAST_SHARE * fixed, centre)
            if least < 0 and face != line:
                lower[M, over] = np.minimum(lower[M, over], least)
    return found


def on_bearings(forces: Forces, member: Member, x: Array) -> Forces:
    """F t/8 less than at the centre of each bearing that the member runs on over.

    F is read off the fall of the moment towards both faces. Where those are bounds from other positions of the
    load, that gives too small a reaction, never too large a one.
    """
    upper, lower = forces.upper.copy(), forces.lower.copy()
    for line, width in member.supports:
        if width > 0 and 0 < line < member.length:
            over = abs(x - line) < width / 2
            for bound in (upper, lower):
                left, centre, right = (
                    bound[M, abs(x - at) <= abs(x - at).min() + TOLERANCE].min()
                    for at in (line - width / 2, line, line + width / 2)
                )
                rounded = min(centre / 2 + (left + right) / 4, left, right, 0.0)
                bound[M, over] = np.maximum(bound[M, over], rounded)
    return forces.with_bounds(upper, lower)


def notes(member: Member, bearings: bool) -> Iterator[Text]:
    if member.monolithic:
        yield say("ec2-hogging-at-faces")
    elif bearings and any(width > 0 and 0 < line < member.length for line, width in member.supports):
        yield say("ec2-hogging-on-bearings")


def _fixed_end_moments(
    member: Member, x: Array, beside: Array, moment: Array
) -> Iterator[tuple[float, float, float]]:
    """Each support's line, its face, and the moment there were the clear span fixed at both ends.

    Fixing them takes off the straight line that fits the span's moments best, as neither end may then turn.
    """
    for (left, left_width), (right, right_width) in pairwise(member.supports):
        start, end = left + left_width / 2, right - right_width / 2
        clear = (beside > start) & (beside < end)
        at = np.linspace(start, end, 401)
        curve = np.interp(at, x[clear], moment[clear])
        fit = np.polynomial.Polynomial.fit((at[1:] + at[:-1]) / 2, (curve[1:] + curve[:-1]) / 2, 1)
        yield left, start, curve[0] - fit(start)
        yield right, end, curve[-1] - fit(end)
