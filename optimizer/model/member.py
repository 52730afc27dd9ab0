"""The concrete member as it stands. Positions run from its left end, depths from its top face."""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import accumulate
from math import radians, tan
from typing import Literal

Shape = Literal["rectangle", "tee", "slab"]
EndCondition = Literal["pinned", "fixed", "free"]
Exposure = Literal["interior", "exterior", "aggressive"]
Steel = Literal["bars", "stirrups"]
Surface = Literal["soffit", "top", "sides"]

PLAIN_BOND = 2.25
"""How many times longer a plain bar takes to develop than a ribbed one (recalled from Model Code 1990)."""


@dataclass(frozen=True)
class Section:
    """`width` is the web, or the strip of a slab. `cover` is measured to the stirrups."""

    shape: Shape
    width: float
    height: float
    flange_width: float = 0.0
    flange_thickness: float = 0.0
    cover: float | None = None


@dataclass(frozen=True)
class Haunch:
    """A stretch whose height changes linearly. The top face stays level."""

    start: float
    end: float
    start_height: float
    end_height: float


@dataclass(frozen=True)
class Concrete:
    """`strength` is the specified cylinder strength. The code estimates what is left as None."""

    strength: float
    tensile_strength: float | None = None
    modulus: float | None = None
    pull_off_strength: float | None = None
    mean_strength: float | None = None
    origin: str = ""
    """What the strength was worked out from, where it was not given."""


@dataclass(frozen=True)
class BarGroup:
    """Longitudinal bars. `start` and `end` are physical ends; None means anchored beyond the support.

    With a bend, in degrees, the bars do not stop at that end but turn up towards the top face.
    """

    area: float
    depth: float
    yield_strength: float
    modulus: float = 200_000.0
    diameter: float | None = None
    start: float | None = None
    end: float | None = None
    development_length: float | None = None
    follows_soffit: bool = False
    plain: bool = False
    start_bend: float | None = None
    end_bend: float | None = None

    @property
    def bond_factor(self) -> float:
        """On the development length of a ribbed bar."""
        return PLAIN_BOND if self.plain else 1.0

    @property
    def straight(self) -> "BarGroup":
        """Without a stated development length, which may rest on a hook."""
        return replace(self, development_length=None)


@dataclass(frozen=True)
class Bend:
    """The sloping part of a bar group, from `foot` at the bottom to `top`. It serves shear of this `sign`."""

    group: int
    angle: float
    sign: int
    foot: float
    rise: float

    @property
    def top(self) -> float:
        return self.foot - self.sign * self.rise / tan(radians(self.angle))

    @property
    def crossed(self) -> tuple[float, float]:
        """The middles of the 45° cracks that cross its central three quarters."""
        middle, reach = (self.foot + self.top) / 2, 0.375 * (self.rise + abs(self.top - self.foot))
        return middle - reach, middle + reach


@dataclass(frozen=True)
class Stirrups:
    """One zone of stirrups. `area` is that of all legs of one stirrup; `angle` is in degrees.

    Sloping stirrups serve shear of one `sign`: +1 if they rise to the left, and with 0 that of the permanent load.
    """

    area: float
    spacing: float
    yield_strength: float
    start: float
    end: float
    angle: float = 90.0
    diameter: float | None = None
    sign: int = 0


@dataclass(frozen=True)
class Damage:
    """A share of the area of one bar group or stirrup zone, lost to corrosion over a stretch or `cut` at a point."""

    steel: Steel
    group: int
    start: float
    end: float
    loss: float
    cut: bool = False


@dataclass(frozen=True)
class KeepOut:
    surface: Surface
    start: float
    end: float


@dataclass(frozen=True)
class Member:
    """A straight member. A free end makes the span beside it a cantilever.

    `support_widths` has one entry for each end of a span, or is empty for knife edges.
    """

    spans: tuple[float, ...]
    section: Section
    concrete: Concrete
    bars: tuple[BarGroup, ...]
    stirrups: tuple[Stirrups, ...] = ()
    haunches: tuple[Haunch, ...] = ()
    ends: tuple[EndCondition, EndCondition] = ("pinned", "pinned")
    support_widths: tuple[float, ...] = ()
    exposure: Exposure = "interior"
    damage: tuple[Damage, ...] = ()
    keep_outs: tuple[KeepOut, ...] = ()

    @cached_property
    def bends(self) -> tuple[Bend, ...]:
        """Bent-up bars rise until they have as much cover above them as they had below."""
        return tuple(
            Bend(group, angle, sign, foot, 2 * bar.depth - self.section.height)
            for group, bar in enumerate(self.bars)
            for angle, sign, foot in ((bar.start_bend, 1, bar.start), (bar.end_bend, -1, bar.end))
            if angle and foot is not None
        )

    @property
    def nodes(self) -> tuple[float, ...]:
        """The ends of all spans."""
        return (0.0, *accumulate(self.spans))

    @property
    def length(self) -> float:
        return self.nodes[-1]

    @property
    def supports(self) -> tuple[tuple[float, float], ...]:
        """Position and width of each support."""
        nodes = tuple(zip(self.nodes, self.support_widths or (0.0,) * len(self.nodes), strict=True))
        return nodes[self.ends[0] == "free" : len(nodes) - (self.ends[1] == "free")]

    def face_width(self, face: str) -> float:
        """Of the soffit or the top face."""
        on_flange = face == "top" and self.section.shape == "tee"
        return self.section.flange_width if on_flange else self.section.width
