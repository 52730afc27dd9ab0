"""Shear along the member, between the faces of its supports."""

from math import sqrt

from second_checker import beam, bond
from second_checker.data import ACI, SOFFIT, TOP
from second_checker.finding import Finding
from second_checker.section import Section


def faces(member, span):
    left, right = member.supports[span : span + 2]
    return left + member.support / 2, right - member.support / 2


def checked_at(member, x, span, depth):
    """Where the shear is taken for a section at x: no nearer to a face than the depth, if no point load is."""
    left, right = faces(member, span)
    if not any(left <= at <= left + depth for _, at in member.points):
        x = max(x, left + depth)
    if not any(right - depth <= at <= right for _, at in member.points):
        x = min(x, right - depth)
    return x


def aci_concrete(section):
    """V_c of ACI 318-19, Table 22.5.5.1."""
    member, stirrups = section.member, section.member.stirrups
    root, area = sqrt(member.concrete), member.width * section.d
    by_steel = 0.66 * (section.steel / area) ** (1 / 3)
    least = max(0.062 * root, 0.35) * member.width
    if stirrups and stirrups.area * min(stirrups.strength, 420) / stirrups.spacing >= least:
        return min(0.42, max(0.17, by_steel)) * root * area
    return min(0.42, by_steel * min(1.0, sqrt(2 / (1 + 0.004 * section.d)))) * min(root, 8.3) * area


def aci_prestressed_concrete(section, case, x):
    """The lesser of V_ci and V_cw."""
    member, tendon = section.member, section.tendon
    root, depth = sqrt(member.concrete), max(section.tendon_depth, 0.8 * member.height)
    dead_moment, dead_shear = beam.permanent(member).forces(x)
    moment, shear = case.forces(x)
    modulus = section.inertia / (member.height - section.centroid)
    cracking = modulus * (0.5 * root + section.squeeze(member.height)) - dead_moment
    slope = (abs(shear) - abs(dead_shear)) / max(moment - dead_moment, 1e-9)
    bars = sum(area * strength for area, y, strength in section.bars if y > member.height / 2)
    least = 0.17 if section.prestress >= 0.4 * (tendon.area * tendon.strength + bars) else 0.14
    flexural = 0.05 * root * member.width * depth + abs(dead_shear) + slope * cracking
    web = (0.29 * root + 0.3 * section.prestress / section.area) * member.width * depth
    return min(max(flexural, least * root * member.width * max(section.d, 0.8 * member.height)), web)


def eurocode_concrete(section):
    member = section.member
    k, ratio = min(2.0, 1 + sqrt(200 / section.d)), min(0.02, section.steel / (member.width * section.d))
    stress = max(
        0.12 * k * (100 * ratio * member.concrete) ** (1 / 3), 0.035 * k**1.5 * sqrt(member.concrete)
    )
    squeeze = min(section.prestress / section.area, 0.2 * member.concrete / 1.5)
    return (stress + 0.15 * squeeze) * member.width * section.d


def eurocode_stirrups(section):
    """V_Rd,s at 45°."""
    stirrups = section.member.stirrups
    return stirrups.area / stirrups.spacing * 0.9 * section.d * stirrups.strength / 1.15 if stirrups else 0.0


def eurocode_strut(section, cot):
    member = section.member
    strength = 0.6 * (1 - member.concrete / 250) * member.concrete / 1.5
    return member.width * 0.9 * section.d * strength / (cot + 1 / cot)


def eurocode_bare(section):
    slopes = (1 + i / 100 for i in range(151))
    truss = max(min(eurocode_stirrups(section) * cot, eurocode_strut(section, cot)) for cot in slopes)
    return max(eurocode_concrete(section), truss)


def leg_depth(section):
    """From the wrap's edge on the compression side to the tension steel. A flange cuts the leg short."""
    flange = section.member.flange[1]
    return section.d - flange if section.face == SOFFIT else min(section.d, section.height - flange)


def _aci(section, case, x, wrap, share):
    member, stirrups = section.member, section.member.stirrups
    depth = max(section.d, 0.8 * member.height) if section.tendon else section.d
    concrete = aci_prestressed_concrete(section, case, x) if section.tendon else aci_concrete(section)
    steel = stirrups.area * min(stirrups.strength, 420) * depth / stirrups.spacing if stirrups else 0.0
    frp, psi = 0.0, 0.85
    if wrap and wrap.product.kind == "nsm":
        frp = bond.groove_shear(wrap, member.height - member.flange[1], member.cover)
    elif wrap and wrap.face == "full-wrap":
        frp, psi = bond.aci_wrap_shear(member, wrap, leg_depth(section), 0), 0.95
    elif wrap:
        free_ends = 1 if wrap.face == "u-wrap" and section.face == SOFFIT else 2
        frp = bond.aci_wrap_shear(member, wrap, leg_depth(section), free_ends)
    most = 0.66 * sqrt(member.concrete) * member.width * depth
    # Stirrups or strips that miss the halved limit on spacing count only up to half as much.
    close = _spacing_limit(section, wrap) / 2
    steel = min(steel, most / 2 if stirrups and stirrups.spacing > close else most)
    if wrap and wrap.spacing > max(close, wrap.width + 1e-6):
        most = max(steel, most / 2)
    return 0.75 * (concrete + steel + psi * min(share * frp, most - steel))


def _fib(section, cracked, wrap, share):
    bare = eurocode_bare(section)
    if not wrap or wrap.face == "sides":
        return bare
    closed = wrap.face == "full-wrap"
    if not closed and section.face == TOP and cracked and "mechanical" not in wrap.held:
        return bare
    edge = section.member.flange[1] if section.face == SOFFIT else 0.0  # of the wrap, on the compression side
    height = leg_depth(section) - max(0.0, 0.1 * section.d - edge)
    frp = share * bond.fib_wrap_shear(section.member, wrap, height, closed)
    return max(bare, min(eurocode_stirrups(section) + frp, eurocode_strut(section, 1.0)))


def _spacing_limit(section, wrap):
    member = section.member
    if member.code != ACI:
        return wrap.width + section.d / 4
    return min(600.0, 0.75 * member.height if section.tendon else section.d / 2)


def check(member, cases, parts, stations, clamping=()):
    """`clamping` lists the start, the end and the share of each stretch of wraps that a clamp takes."""
    aci = member.code == ACI
    for x in stations:
        span = member.span_at(x)
        left, right = faces(member, span)
        if not left <= x <= right:
            continue
        wrap = next((p for p in parts if p.role == "shear" and p.start <= x <= p.end), None)
        share = max(0.0, 1 - sum(taken for start, end, taken in clamping if start <= x <= end))
        worst = {}
        for face in (SOFFIT, TOP):
            section = Section(member, face, x)
            at = checked_at(member, x, span, member.height / 2 if aci and member.tendon else section.d)
            if member.tendon:
                section = Section(member, face, at)
            for case in cases:
                moment, shear = case.forces(x, span)
                if (moment >= -1.0) != (face == SOFFIT):
                    continue
                if aci:
                    capacity = _aci(section, case, at, wrap, share)
                else:
                    cracked = abs(moment) > section.cracking_moment()
                    if (face, cracked) not in worst:
                        worst[face, cracked] = _fib(section, cracked, wrap, share)
                    capacity = worst[face, cracked]
                    yield Finding("shear-strut", x, face, abs(shear), eurocode_strut(section, 1.0))
                yield Finding("shear", x, face, abs(case.forces(at, span)[1]), capacity)
                if wrap and wrap.spacing > wrap.width + 1e-6:
                    yield Finding("shear-spacing", x, face, wrap.spacing, _spacing_limit(section, wrap))
