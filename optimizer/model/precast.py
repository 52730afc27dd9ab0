"""A precast girder under a deck slab that was cast on it, and the standard shapes of such girders."""

from dataclasses import dataclass
from itertools import pairwise
from math import atan2
from typing import Literal, NamedTuple

GirderType = Literal["I", "II", "III", "IV"]
Profile = tuple[tuple[float, float], ...]
"""Depth and width at each corner, from the top down."""

_AASHTO: dict[GirderType, Profile] = {
    "I": ((0, 12), (4, 12), (7, 6), (18, 6), (23, 16), (28, 16)),
    "II": ((0, 12), (6, 12), (9, 6), (24, 6), (30, 18), (36, 18)),
    "III": ((0, 16), (7, 16), (11.5, 7), (30.5, 7), (38, 22), (45, 22)),
    "IV": ((0, 20), (8, 20), (14, 8), (37, 8), (46, 26), (54, 26)),
}
"""In inches, without the chamfers. They give the areas and second moments that are tabulated for these types."""


def standard_profile(name: GirderType) -> Profile:
    return tuple((25.4 * depth, 25.4 * width) for depth, width in _AASHTO[name])


class Corner(NamedTuple):
    """A re-entrant corner, at which the surface turns by `turn` radians."""

    depth: float
    turn: float


@dataclass(frozen=True)
class Precast:
    """The girder alone. Its `profile` is measured from the top of the slab, as all depths are.

    `modular_ratio` is the slab's modulus over the girder's. A haunch of the slab's concrete fills any gap between them.
    """

    profile: Profile
    slab_strength: float
    modular_ratio: float
    type: GirderType | None = None

    @property
    def top(self) -> float:
        return self.profile[0][0]

    @property
    def top_width(self) -> float:
        return self.profile[0][1]

    @property
    def wrapped(self) -> Profile:
        """What a U-wrap covers: from the top of the web down."""
        widths = [width for _, width in self.profile]
        return self.profile[widths.index(min(widths)) :]

    @property
    def re_entrant(self) -> tuple[Corner, ...]:
        """The corners under each leg of a U-wrap at which its tension pulls it off the concrete."""
        sides = [(a, b) for a, b in pairwise(self.wrapped) if a != b]
        slopes = [(a[0], atan2((b[1] - a[1]) / 2, b[0] - a[0])) for a, b in sides]
        turns = (Corner(depth, below - above) for (_, above), (depth, below) in pairwise(slopes))
        return tuple(corner for corner in turns if corner.turn > 1e-6)
