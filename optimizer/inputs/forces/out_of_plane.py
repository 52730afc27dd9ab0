"""Torsion and sideways bending, which no check covers. Each warns, and fails where it cannot be neglected."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from math import hypot, sqrt

from optimizer.inputs.faults import Faults
from optimizer.inputs.forces.curves import Case, peak
from optimizer.messages import say
from optimizer.model.loads import OutOfPlane
from optimizer.model.member import Member

LOAD_FACTOR = 1.5
"""Assumed for all unfactored cases, where no factored one is named."""


def cracking_moments(member: Member) -> dict[str, float]:
    """Of the plain section, in torsion and about its vertical axis: ACI 318, 22.7.5 and 19.2.3, as recalled."""
    section, root = member.section, sqrt(member.concrete.strength)
    corners = [(float(depth), width) for depth, width in section.corners(section.height)]
    area, perimeter, inertia = 0.0, corners[0][1] + corners[-1][1], 0.0
    for (top, upper), (bottom, lower) in pairwise(corners):
        area += (bottom - top) * (upper + lower) / 2
        perimeter += hypot(2 * (bottom - top), upper - lower)
        inertia += (bottom - top) * (upper + lower) * (upper**2 + lower**2) / 48
    # A wide flange adds more to the perimeter than it is worth, so the web alone may be the stronger.
    web = (section.width * section.height) ** 2 / (2 * (section.width + section.height))
    return {
        "torsion": 0.33 * root * max(area**2 / perimeter, web),
        "sideways": 0.62 * root * inertia / (max(width for _, width in corners) / 2),
    }


def check(
    cases: Mapping[str, Case], factored: Sequence[str], member: Member, faults: Faults
) -> tuple[OutOfPlane, ...]:
    """`factored` names the cases that are whole combinations. Returns what is too large to neglect."""
    excess = []
    bending, cracking = max(peak(case["moment"]) for case in cases.values()), cracking_moments(member)
    # Round-off apart, all torsion warns. Every frame has a little sideways bending.
    for effect, share in (("torsion", 1e-4), ("sideways", 0.02)):
        sizes = {name: peak(case.get(effect)) for name, case in cases.items()}
        name = max(sizes, key=lambda name: (sizes[name], name))
        design = max((sizes[case] for case in factored), default=0.0)
        design = design or LOAD_FACTOR * sum(sizes.values())
        found = say(f"export-has-{effect}", moment=sizes[name], case=name)
        negligible = cracking[effect] * (0.75 / 4 if effect == "torsion" else 1.0)
        if design > negligible:
            excess.append(OutOfPlane(effect, design, negligible))
            faults.warn(say("forces-out-of-plane-large", found=found, negligible=negligible))
        elif sizes[name] > share * bending:
            faults.warn(say("forces-out-of-plane-small", found=found))
    return tuple(excess)
