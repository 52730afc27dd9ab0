"""The concrete member as it stands. Positions run from its left end, depths from its top face."""

from dataclasses import dataclass
from itertools import accumulate
from typing import Literal

Shape = Literal["rectangle", "tee", "slab"]
EndCondition = Literal["pinned", "fixed", "free"]
Exposure = Literal["interior", "exterior", "aggressive"]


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


@dataclass(frozen=True)
class BarGroup:
    """Longitudinal bars. `start` and `end` are physical ends; None means anchored beyond the support."""

    area: float
    depth: float
    yield_strength: float
    modulus: float = 200_000.0
    diameter: float | None = None
    start: float | None = None
    end: float | None = None
    development_length: float | None = None
    follows_soffit: bool = False


@dataclass(frozen=True)
class Stirrups:
    """One zone of stirrups. `area` is that of all legs of one stirrup; `angle` is in degrees."""

    area: float
    spacing: float
    yield_strength: float
    start: float
    end: float
    angle: float = 90.0
    diameter: float | None = None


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
