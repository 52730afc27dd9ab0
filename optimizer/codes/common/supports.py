"""The moments over a member's supports, as several codes let them be taken."""

from collections.abc import Iterator, Mapping

import numpy as np

from optimizer.codes.combinations import Forces
from optimizer.mechanics.actions import M
from optimizer.messages import Text, say
from optimizer.model.arrays import Array
from optimizer.model.geometry import TOLERANCE
from optimizer.model.member import Member

_ON_FACE = 1e-2
"""A station this near to a face, in mm, stands at it."""


def at_faces(forces: Mapping[str, Forces], member: Member, x: Array, side: Array) -> Mapping[str, Forces]:
    """Hogging taken at the faces of supports that the member is built into (ACI 318, 9.4.2.1)."""
    if not member.monolithic:
        return forces
    return {name: _at_faces(envelope, member, x, side) for name, envelope in forces.items()}


def assumptions(member: Member) -> Iterator[Text]:
    if member.monolithic:
        yield say("hogging-at-faces")


def _at_faces(forces: Forces, member: Member, x: Array, side: Array) -> Forces:
    """Within each half of a support, no more hogging than at that half's face. Sagging stays as it is.

    The stations must include the faces.
    """
    upper, lower = forces.upper.copy(), forces.lower.copy()
    beside = x + side * 10 * TOLERANCE
    for line, width in member.supports:
        for outward in (1, -1):
            away = outward * (beside - line)
            inside = (away > 0) & (away < width / 2)
            face = abs(x - (line + outward * width / 2)) < _ON_FACE
            for bound in (upper, lower) if face.any() else ():
                bound[M, inside] = np.maximum(bound[M, inside], min(bound[M, face].min(), 0.0))
    return forces.with_bounds(upper, lower)
