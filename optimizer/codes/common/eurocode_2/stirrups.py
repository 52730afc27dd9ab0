"""Eurocode 2: the detailing of old stirrups that its truss presumes."""

from collections.abc import Iterator
from math import radians, sin, sqrt, tan

import numpy as np

from optimizer.codes.control_sections import ControlSections
from optimizer.messages import Text, say
from optimizer.model.arrays import Array, Num
from optimizer.model.member import DEFAULT_EDGE, Member, Stirrups
from optimizer.model.results.findings import NotChecked

WIDEST_LEGS = 600.0
"""Across a beam's web, in mm (9.2.2(8))."""
SLAB_LEGS = 1.5
"""Across a slab, in effective depths (9.3.2(5), recalled)."""


def leg_spacing(member: Member, legs: int, diameter: float) -> float:
    """The spacing of evenly spread legs across the web."""
    section = member.section
    if legs == 1 or section.shape == "slab":
        return section.width / legs
    return (section.width - 2 * (section.cover or DEFAULT_EDGE) - diameter) / (legs - 1)


def crack_crosses(zone: Stirrups, d: Num, cot: float = 1.0) -> Array:
    """A crack at the slope cot θ can pass between stirrups that lie further apart than it is long."""
    return np.asarray(zone.spacing <= d * (cot + 1 / np.tan(np.radians(zone.angle))))


def counted_stirrups(sections: ControlSections) -> Iterator[tuple[Stirrups, Array]]:
    """Each zone with its area. Legs further apart than d or 600 mm count for the share of the web within that."""
    member, d = sections.member, sections.d
    served = SLAB_LEGS * d if member.section.shape == "slab" else np.minimum(d, WIDEST_LEGS)
    for zone, area in sections.stirrups():
        apart = leg_spacing(member, zone.legs, zone.diameter or 0.0) if zone.legs else 0.0
        yield zone, area * served / np.maximum(apart, served)


def warnings(member: Member, d: float) -> Iterator[Text]:
    for number, zone in enumerate(member.stirrups, 1):
        angle = radians(zone.angle)
        if zone.spacing > 0.75 * d * (1 + 1 / tan(angle)):
            yield (say("ec2-stirrups-far-apart", number=number))
        if zone.legs and (apart := leg_spacing(member, zone.legs, zone.diameter or 0.0)) > _widest(member, d):
            yield (
                say(
                    "ec2-legs-far-apart",
                    number=number,
                    apart=apart,
                    allowed=_widest(member, d),
                    most=WIDEST_LEGS,
                )
            )
        ratio = zone.area / (zone.spacing * member.section.width * sin(angle))
        if ratio < (least := 0.08 * sqrt(member.concrete.strength) / zone.yield_strength):
            yield (say("ec2-too-few-stirrups", number=number, ratio=ratio, least=least))
    if not member.stirrups and member.section.shape != "slab":
        yield say("ec2-no-stirrups")


def not_checked(member: Member, d: float) -> Iterator[NotChecked]:
    widest = _widest(member, d)
    if any(zone.legs is None for zone in member.stirrups) and leg_spacing(member, 2, 0.0) > widest:
        yield NotChecked("stirrup-legs", say("ec2-legs-unknown", allowed=widest))


def _widest(member: Member, d: float) -> float:
    return SLAB_LEGS * d if member.section.shape == "slab" else min(0.75 * d, WIDEST_LEGS)
