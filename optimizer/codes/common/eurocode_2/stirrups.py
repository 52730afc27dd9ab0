"""Eurocode 2: the detailing of old stirrups that its truss presumes."""

from collections.abc import Iterator
from math import radians, sin, sqrt, tan

import numpy as np

from optimizer.codes.control_sections import ControlSections
from optimizer.model.arrays import Array, Num
from optimizer.model.member import DEFAULT_EDGE, Member, Stirrups
from optimizer.model.results import NotChecked

WIDEST_LEGS = 600.0
"""Across a beam's web, in mm (9.2.2(8))."""
SLAB_LEGS = 1.5
"""Across a slab, in effective depths (9.3.2(5), recalled)."""


def leg_spacing(member: Member, legs: int, diameter: float) -> float:
    """Across the web, with the legs evenly spread."""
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


def warnings(member: Member, d: float) -> Iterator[str]:
    for number, zone in enumerate(member.stirrups, 1):
        angle = radians(zone.angle)
        if zone.spacing > 0.75 * d * (1 + 1 / tan(angle)):
            yield (
                f"Stirrups {number} lie over 0.75 d (1 + cot α) apart (EN 1992-1-1, 9.2.2). They count for nothing "
                "where a crack can pass between them."
            )
        if zone.legs and (apart := leg_spacing(member, zone.legs, zone.diameter or 0.0)) > _widest(member, d):
            yield (
                f"The legs of stirrups {number} lie {apart:.0f} mm apart across the web, where EN 1992-1-1 allows "
                f"{_widest(member, d):.0f} mm. In a beam they count in full up to d or 600 mm. Beyond that, and in "
                "a slab, they count in proportion."
            )
        ratio = zone.area / (zone.spacing * member.section.width * sin(angle))
        if ratio < (least := 0.08 * sqrt(member.concrete.strength) / zone.yield_strength):
            yield (
                f"Stirrups {number} make up {ratio:.3%} of the web, below the least ratio of {least:.3%} "
                "(EN 1992-1-1, 9.2.2(5), recalled). They are counted, but a failure in shear may give no warning."
            )
    if not member.stirrups and member.section.shape != "slab":
        yield "The beam has no stirrups, where EN 1992-1-1 asks for some. A failure in shear gives no warning."


def not_checked(member: Member, d: float) -> Iterator[NotChecked]:
    widest = _widest(member, d)
    if any(zone.legs is None for zone in member.stirrups) and leg_spacing(member, 2, 0.0) > widest:
        reason = (
            f"Stirrups with no diameter count in full, though their legs may lie only {widest:.0f} mm apart "
            "across the web. Give their legs and diameter."
        )
        yield NotChecked("stirrup-legs", reason)


def _widest(member: Member, d: float) -> float:
    return SLAB_LEGS * d if member.section.shape == "slab" else min(0.75 * d, WIDEST_LEGS)
