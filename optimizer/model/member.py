"""The concrete member as it stands. Positions run from its left end, depths from its top face."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import accumulate
from math import pi, radians, tan
from typing import Literal

from optimizer.model.arrays import Num
from optimizer.model.loads import GirderName
from optimizer.model.precast import Precast

LAPS = {"si": 150.0, "us": 152.4}
"""Of sheets along their fibres, in mm, by the job's units. Assumed."""

Shape = Literal["rectangle", "tee", "slab", "profile", "ell", "circle", "i-girder"]
"""As a scenario gives it. An ell is read into a tee that is `one_sided`."""
EndCondition = Literal["pinned", "fixed", "free"]
Exposure = Literal["interior", "exterior", "aggressive"]
Steel = Literal["bars", "stirrups"]
Surface = Literal["soffit", "top", "sides"]

DEFAULT_EDGE = 30.0
"""Assumed edge distance of a laminate, in mm, where the cover is not given."""
PLAIN_BOND = 2.25
"""How many times longer a plain bar takes to develop than a ribbed one (recalled from Model Code 1990)."""


@dataclass(frozen=True)
class Section:
    """`width` is the web at its narrowest, or the strip of a slab. `cover` is measured to the stirrups.

    A tee's web may taper from `web_top_width` under the flange. A profile lists (depth, width) from the top down.
    """

    shape: Shape
    width: float
    height: float
    flange_width: float = 0.0
    flange_thickness: float = 0.0
    cover: float | None = None
    web_top_width: float | None = None
    profile: tuple[tuple[float, float], ...] = ()
    one_sided: bool = False
    """Whether a tee's flange lies to one side of the web, as in an L-section."""
    precast: Precast | None = None
    """Of an I-girder, whose flange is the deck slab."""

    @property
    def web_top(self) -> float:
        """The depth up to which FRP on the sides reaches."""
        return self.precast.wrapped[0][0] if self.precast else self.flange_thickness

    def corners(self, height: Num) -> Sequence[tuple[Num, float]]:
        """Depth and width at each corner of the outline, from the top down."""
        if self.precast:
            slab = (0.0, self.flange_width), (self.flange_thickness, self.flange_width)
            haunch = [(self.flange_thickness, self.precast.top_width)] * (
                self.precast.top > self.flange_thickness
            )
            return *slab, *haunch, *self.precast.profile[:-1], (height, self.precast.profile[-1][1])
        if self.shape == "profile":
            return *self.profile[:-1], (height, self.profile[-1][1])
        if self.shape != "tee":
            return (0.0, self.width), (height, self.width)
        flange, under = self.flange_width, self.flange_thickness
        return (0.0, flange), (under, flange), (under, self.web_top_width or self.width), (height, self.width)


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
    shrinkage: float = 0.0
    """Of a member whose tendons are given by their initial stress."""


@dataclass(frozen=True)
class Drape:
    """A tendon rises in a straight line from `harp`, measured from each end of the span, to `end_depth` there."""

    end_depth: float
    harp: float


@dataclass(frozen=True)
class Tendon:
    """What makes a bar group a bonded tendon. The group's yield strength is its proof stress.

    `stress` is what is left after relaxation, before the concrete shrinks and shortens; or, if `effective`,
    after all losses. With no `transfer_length` the tendon is anchored at the member's ends.
    """

    strength: float
    rupture_strain: float
    stress: float
    effective: bool = True
    transfer_length: float | None = None
    drape: Drape | None = None
    end_distance: float | None = None
    """How far a pretensioned tendon runs past each end of the member's spans. By default, to the bearing's far edge."""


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
    tendon: Tendon | None = None

    @property
    def yield_strain(self) -> float:
        """What the section must add for the steel to yield. A tendon counts as a bar of 400 MPa at least."""
        if self.tendon is None:
            return self.yield_strength / self.modulus
        return max((self.yield_strength - self.tendon.stress) / self.modulus, 0.002)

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

    @property
    def legs(self) -> int | None:
        """None where the stirrups are given by their area alone."""
        return max(round(self.area / (pi * self.diameter**2 / 4)), 1) if self.diameter else None


@dataclass(frozen=True)
class Damage:
    """A share of the area of one bar group or stirrup zone, corroded or `cut`, over a stretch or at a point."""

    steel: Steel
    group: int
    start: float
    end: float
    loss: float
    cut: bool = False
    girder: GirderName | None = None
    """In a deck, the one kind of girder that has it. Otherwise each does."""


@dataclass(frozen=True)
class KeepOut:
    """With a `width`, it closes only that much of the soffit or the top face, about its middle."""

    surface: Surface
    start: float
    end: float
    width: float | None = None
    name: str = ""


@dataclass(frozen=True)
class Member:
    """A straight member. A free end makes the span beside it a cantilever.

    `support_widths` has one entry for each end of a span, or is empty for knife edges. A `monolithic` member is
    built into its supports, so that hogging is taken at their faces.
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
    monolithic: bool = False
    lap: float = LAPS["si"]
    """The overlap that closes a wrap or a hoop on it, or joins the two pieces of a sloping wrap."""

    @cached_property
    def is_prestressed(self) -> bool:
        return any(bar.tendon for bar in self.bars)

    @cached_property
    def is_draped(self) -> bool:
        return any(bar.tendon and bar.tendon.drape for bar in self.bars)

    @property
    def has_cut_strands(self) -> bool:
        return any(d.cut and d.steel == "bars" and self.bars[d.group].tendon for d in self.damage)

    def beyond_ends(self, tendon: Tendon) -> tuple[float, float]:
        """How far a pretensioned tendon runs past the left end and past the right."""
        widths = self.support_widths or (0.0,)
        return tendon.end_distance or widths[0] / 2, tendon.end_distance or widths[-1] / 2

    @property
    def is_determinate(self) -> bool:
        return len(self.supports) + self.ends.count("fixed") == 2

    def name_of(self, group: int) -> str:
        """As a scenario counts them: its tendons follow its bars."""
        bars = sum(bar.tendon is None for bar in self.bars)
        return f"bars {group + 1}" if group < bars else f"tendons {group + 1 - bars}"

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
    def effective_spans(self) -> tuple[float, ...]:
        """The spans, with each cantilever at twice its length."""
        free = {k for k, end in zip((0, len(self.spans) - 1), self.ends, strict=True) if end == "free"}
        return tuple(span * (1 + (k in free)) for k, span in enumerate(self.spans))

    @property
    def supports(self) -> tuple[tuple[float, float], ...]:
        """Position and width of each support."""
        nodes = tuple(zip(self.nodes, self.support_widths or (0.0,) * len(self.nodes), strict=True))
        return nodes[self.ends[0] == "free" : len(nodes) - (self.ends[1] == "free")]

    def is_over_support(self, start: float, end: float) -> bool:
        return any(start <= line + width / 2 and line - width / 2 <= end for line, width in self.supports)

    def face_width(self, face: str) -> float:
        """Of the soffit or the top face."""
        return self.section.corners(self.section.height)[0 if face == "top" else -1][1]
