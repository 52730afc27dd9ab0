"""A design's section from bonding to failure, for the reports. N, mm and MPa; no check rests on it."""

from dataclasses import dataclass
from typing import Literal

from optimizer.messages import Message
from optimizer.model.design import Face

StageName = Literal["unloaded", "bonding", "release", "losses", "cracking", "opening", "yield", "failure"]
Points = tuple[tuple[float, float], ...]


@dataclass(frozen=True)
class Stage:
    """One state. "opening" is that of cracks which are there already.

    Moment and curvature are positive where they stretch the strengthened face, which has the stress `face`, or
    None once it is cracked. `opposite` is the concrete's other face. `bars`, `tendons` and `frp` are the greatest
    stress of their kind, and None where there is none. `deflection` is at the middle of a simple span.
    """

    name: StageName
    moment: float
    curvature: float
    opposite: float
    face: float | None
    bars: float | None
    tendons: float | None
    frp: float | None
    deflection: float | None


@dataclass(frozen=True)
class SpanCurve:
    """A simple span under a growing load, stated as the uniform load with the same greatest moment.

    `line` has (deflection, load), and ends where the section at `weakest` fails. `at_limit` is the load that
    lowers midspan to span/250 below the supports. `energy` is the area under the line, times the span.
    """

    line: Points
    weakest: float
    at_limit: float | None
    ductility: float | None
    energy: float


@dataclass(frozen=True)
class History:
    """`line` has (curvature, moment). `ductility` is None where no steel yields before failure."""

    stages: tuple[Stage, ...]
    line: Points
    mode: str
    ductility: float | None
    span: SpanCurve | None


@dataclass(frozen=True)
class Stages:
    """At the station `x`, where `demand` is the factored moment. `laws` says in words what was used."""

    x: float
    face: Face
    demand: float
    laws: Message
    before: History
    after: History
