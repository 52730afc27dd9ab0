"""ACI: the shear that the concrete of a member with tendons carries, from h/2 of a support on."""

from collections.abc import Callable

import numpy as np

from optimizer.codes import along
from optimizer.codes.aci import clauses
from optimizer.codes.aci.materials import LEAST_PRESTRESS, Materials
from optimizer.codes.sites import Sites
from optimizer.mechanics.actions import M, V
from optimizer.model.arrays import Array, Num
from optimizer.model.member import Member

STRAND_TRANSFER = 50
"""In diameters (ACI 318, 22.5.7)."""


def checked_at(sites: Sites, situation: str, prestressed: float, from_d: bool, traffic: bool) -> Array:
    """For each station, where its shear is read: at h/2 from a support's face, for those that lie nearer.

    With hardly any prestress that distance tends to the one of a member without.
    """
    section = sites.section
    if not from_d:
        return sites.x
    distance = prestressed * section.h / 2 + (1 - prestressed) * (0.0 if traffic else section.d)
    # The envelope of traffic is curved, so the standing loads alone tell whether a point load lies between.
    standing = ("permanent", "variable") if traffic else (situation,)
    places = sites.x.copy()
    for inside, at in along.near_supports(sites, situation, distance, standing):
        places[inside] = at
    return places


def demand(sites: Sites, situation: str, *rule: float) -> Array:
    shear = _read(sites, sites.forces(situation).V, situation, rule)
    return shear + along.chord_shear(sites, situation)


def concrete_shear(
    materials: Materials,
    sites: Sites,
    situation: str,
    rule: tuple[float, ...],
    plain: Callable[[], Num],
    r_v: Num,
) -> Num:
    """`plain` gives what the concrete carries without prestress, and `rule` the last arguments of `checked_at`."""
    section = sites.section
    P, M_p, r_p, V_u, M_u, V_d, M_d = sites.along(_state, situation, *rule)
    # Where nothing but the dead load acts, it is that load which grows until the section cracks.
    grows = M_u - M_d > 1e-6 * abs(M_u)
    V_c = materials.edition.prestressed_shear(
        f_c=materials.f_c,
        b_w=sites.b_w,
        d_p=np.maximum(_tendon_depth(sites), 0.8 * section.h),
        W=section.W,
        f_pe=P / section.A + M_p / section.W,
        f_pc=P / section.A,
        f_d=M_d / section.W,
        f_t=np.maximum(sites.forces(situation).N, 0.0) / section.A,
        V_d=V_d,
        V_i=np.where(grows, V_u - V_d, V_u),
        M_max=np.maximum(np.where(grows, M_u - M_d, M_u), 1.0),
        r_p=r_p,
        r_v=r_v,
    )
    if (r_p >= LEAST_PRESTRESS).all():
        return V_c
    return clauses.slight_prestress(V_0=plain(), V_p=V_c, r_p=r_p, r_least=LEAST_PRESTRESS)


def _read(sites: Sites, values: Array, situation: str, rule: tuple[float, ...]) -> Array:
    places = sites.along(checked_at, situation, *rule)
    return np.where(places == sites.x, values, along.read_at(sites, values, places))


def _state(sites: Sites, situation: str, *rule: float) -> Array:
    """The prestress and the forces where each station's shear is read. The dead shear counts along the whole one."""
    section, forces, dead = sites.section, sites.forces(situation), sites.forces("permanent")
    sign = np.where(forces.upper[V] >= -forces.lower[V], 1, -1)
    mean = (dead.upper + dead.lower) / 2
    rows = (section.P, section.M_p, _prestress_share(sites), forces.V, forces.M, sign * mean[V], mean[M])
    state = np.array([_read(sites, row, situation, rule) for row in rows])
    state[:2] *= _built_up(sites.member, sites.along(checked_at, situation, *rule))
    return state


def _built_up(member: Member, x: Array) -> Array:
    """What is left of the prestress if it builds up from the bearing's centre, over the code's length at least."""
    share, widths = np.ones(len(x)), member.support_widths or (0.0,)
    from_end = np.minimum(x + widths[0] / 2, member.length + widths[-1] / 2 - x)
    for bar in member.bars:
        if bar.tendon and (stated := bar.tendon.transfer_length):
            by_code = np.minimum(x, member.length - x) / max(STRAND_TRANSFER * (bar.diameter or 0.0), stated)
            share = np.minimum(share, by_code / np.clip(from_end / stated, 1e-9, 1.0))
    return share


def _prestress_share(sites: Sites) -> Array:
    """The force of the tendons on the side in tension, over the strength of all steel there."""
    section, force, strength = sites.section, 0.0, 0.0
    for bar, area, counts in zip(sites.member.bars, section.stressed_area, section.in_tension, strict=True):
        strength = strength + counts * area * (bar.tendon.strength if bar.tendon else bar.yield_strength)
        if bar.tendon:
            force = force + counts * area * bar.tendon.stress
    return np.minimum(force, section.P) / np.maximum(strength, 1e-9)


def _tendon_depth(sites: Sites) -> Array:
    """Of the centre of all tendons."""
    section = sites.section
    area = section.stressed_area * np.array([[bar.tendon is not None] for bar in sites.member.bars])
    return (area * section.bar_depth).sum(axis=0) / np.maximum(area.sum(axis=0), 1e-9)
