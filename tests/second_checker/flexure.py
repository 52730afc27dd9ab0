"""Flexure along the member, with the plies that are developed at each section."""

from itertools import product

from second_checker import beam, bond
from second_checker.data import ACI, SOFFIT, TOP
from second_checker.finding import Finding
from second_checker.moments import SIGN
from second_checker.section import Frp, Section

PRESTRESS_LOSS = 0.1


def pulled_face(member, part):
    if part.face in SIGN:
        return part.face
    return SOFFIT if part.depth is None or part.depth > member.height / 2 else TOP


def face_width(member, part):
    if part.face not in SIGN:
        return member.height - member.flange[1]
    return member.flange[0] if part.face == TOP and member.flange[0] else member.width


def cover(member, part):
    """The share of its face that a part covers."""
    return part.width * (part.count if part.face in SIGN else 1) / face_width(member, part)


def area(part, layers):
    return part.count * layers * part.width * part.product.thickness


def anchor_length(part):
    return part.system.length if part.system else 0.0


def groove_force(member, part, length):
    """What all the strips of an NSM part anchor over this length."""
    edge = (face_width(member, part) - (part.count - 1) * (part.gap + part.product.thickness)) / 2
    return part.count * bond.groove_force(member, part.product, part.width, edge, length)


def debonding(member, part, layers):
    return bond.debonding_limit(member, part.product, layers * part.product.thickness, cover(member, part))


def fully_anchored(member, part):
    """Whether bolts are stated to hold the whole force of a prestressed strip at failure."""
    if not part.system or part.system.hold != "bolts" or part.system.force is None:
        return False
    strain = min(part.prestrain + debonding(member, part, 1), bond.rupture_limit(member, part.product))
    return part.width * part.product.thickness * part.product.modulus * strain <= part.system.force


def development(member, part, layers):
    """How far from a part's end this many plies count."""
    if part.product.kind == "nsm" or fully_anchored(member, part):
        return anchor_length(part)
    length = bond.bond_length(member, part.product, layers * part.product.thickness, cover(member, part))
    return (layers - 1) * part.stagger + max(length, anchor_length(part))


def developed(member, part, x):
    inside = min(x - part.start, part.end - x)
    return sum(inside >= development(member, part, n) - 1e-6 for n in range(1, part.layers + 1))


def _depth(section, part):
    if part.depth is not None:
        return section.turned(part.depth)
    if part.face not in SIGN:
        return section.height - section.member.cover - part.width / 2
    return section.height - (part.width / 2 if part.product.kind == "nsm" else 0.0)


def layouts(member, plies, face, x):
    """The section at x, and its FRP for each state that it may have been in at bonding: cracked or not.

    `plies` pairs each part with the number of its layers that count. Bonded parts on one face lie on each other.
    """
    section = Section(member, face, x)
    moment = SIGN[face] * beam.permanent(member, member.bonding).forces(x)[0]
    jacks = [
        (area(part, 1) * part.product.modulus * part.prestrain, _depth(section, part))
        for part, _ in plies
        if part.tensioning == "member"
    ]
    states = [section.cracked_strain]
    if moment < section.cracking_moment():
        states.append(section.uncracked_strain)
    options = []
    for strain_at in states:
        frp = []
        for part, layers in plies:
            depth, prestrain = _depth(section, part), part.prestrain * (1 - PRESTRESS_LOSS)
            stack = sum(n for other, n in plies if other.face == part.face)
            glued = part.system and part.system.hold in ("bond", "wrap") and part.product.kind != "nsm"
            limit = debonding(member, part, stack) + (0.0 if glued else prestrain)
            limit = min(limit, bond.rupture_limit(member, part.product))
            stiffness = area(part, layers) * part.product.modulus
            if part.product.kind == "nsm":
                limit = min(limit, groove_force(member, part, min(x - part.start, part.end - x)) / stiffness)
            locked = prestrain - strain_at(moment, depth, jacks=jacks)
            frp.append(Frp(area(part, layers), depth, part.product.modulus, locked, limit))
        options.append(frp)
    return section, options


def plies_at(member, parts, face, x):
    flexural = [part for part in parts if part.role == "flexure" and pulled_face(member, part) == face]
    return [(part, n) for part in flexural if (n := developed(member, part, x))]


def strength(member, parts, face, x):
    """The design moment. It is never below the bare one under fib 90, nor where a groove's bond gives way first."""
    plies = plies_at(member, parts, face, x)
    section, options = layouts(member, plies, face, x)
    if not plies:
        return section.failure().moment
    moment = min(section.failure(frp).moment for frp in options)
    if member.code != ACI or any(part.product.kind == "nsm" for part, _ in plies):
        return max(moment, section.failure().moment)
    return moment


def check(member, moments, parts, stations):
    """Sections under less than half of the bare strength are passed over."""
    bare = {face: Section(member, face).failure().moment for face in SIGN}
    for x, face in product(stations, SIGN):
        demand = moments.design(face, x)
        if demand > (1.0 if member.tendon else bare[face] / 2):
            yield Finding("flexure", x, face, demand, strength(member, parts, face, x))
