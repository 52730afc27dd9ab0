"""Net quantities of parts. The array functions serve the search; `of_part` applies them to one part."""

import numpy as np

from optimizer.model.arrays import Array, Num
from optimizer.model.design import Layouts, Part, strips_over
from optimizer.model.geometry import greatest_height
from optimizer.model.member import Member
from optimizer.model.results import Quantities

LAP = 150.0
"""Assumed overlap, in mm, that closes a full wrap."""


def roll_share(frp: Layouts) -> Array:
    """The share of the product's width that one strip uses. Offcuts are not charged."""
    if frp.product.technique == "sheet" and frp.product.width > 0:
        return frp.width / frp.product.width
    return np.ones_like(frp.width)


def flexural_length(frp: Layouts, length: Num, stagger: float) -> Array:
    """Of all strips and plies, where each ply stops `stagger` short of the one beneath at both ends."""
    return frp.count * frp.layers * (length - stagger * (frp.layers - 1))


def wrap_length(frp: Layouts, member: Member, height: Num) -> Array:
    """Of one layer of one shear strip, on both sides of a section of this height."""
    section = member.section
    legs = 2 * (height - section.flange_thickness) / np.sin(np.radians(frp.angle))
    across = {"u-wrap": section.width, "full-wrap": 2 * section.width + LAP}
    return legs + across.get(frp.face, 0.0)


def strips_charged(frp: Layouts, length: Num) -> Array:
    """Whole strips over a stretch, except that a continuous sheet is charged for its length."""
    continuous = (frp.gap == 0) & (frp.product.technique == "sheet")
    return np.where(continuous, length / frp.spacing, strips_over(length, frp.spacing))


def anchors_per_strip(frp: Layouts) -> int:
    """An anchored shear strip has one anchor at each free end."""
    return 0 if not frp.anchored else 4 if frp.face == "sides" else 2


def of_part(part: Part, member: Member) -> Quantities:
    frp = part.layout
    if part.role == "flexure":
        pieces, longest = part.count * part.layers, part.length
        first_layer = part.count * part.length
        length = max(flexural_length(frp, part.length, part.stagger).item(), first_layer)
        anchors = part.count * part.anchorage.count("mechanical")
    else:
        # All strips of a part are cut for its deepest section.
        strip = wrap_length(frp, member, greatest_height(member, part.start, part.end)).item()
        halves = 2 if part.face == "sides" else 1
        pieces, longest = part.count * part.layers * halves, strip / halves
        first_layer = strips_charged(frp, part.length).item() * strip
        length = first_layer * part.layers
        anchors = part.count * anchors_per_strip(frp)
    return Quantities(
        pieces=pieces,
        longest_piece=longest,
        length=length,
        purchase=length * roll_share(frp).item(),
        bonded_area=0.0 if frp.is_nsm else first_layer * part.width,
        groove_length=first_layer if frp.is_nsm else 0.0,
        anchors=anchors,
    )
