"""ACI: the shear that the concrete of a member with tendons carries, from h/2 of a support on."""

from collections.abc import Callable

import numpy as np

from optimizer.codes.common import diagrams
from optimizer.codes.common.aci_318 import clauses
from optimizer.codes.common.aci_318.materials import LEAST_PRESTRESS, Materials
from optimizer.codes.control_sections import ControlSections
from optimizer.mechanics.actions import M, V
from optimizer.model.arrays import Array, Num
from optimizer.model.member import Member

STRAND_TRANSFER = 50
"""In diameters (ACI 318, 22.5.7)."""


def checked_at(
    sections: ControlSections, situation: str, prestressed: float, from_d: bool, traffic: bool
) -> Array:
    """For each station, where its shear is read: at h/2 from a support's face, for those that lie nearer.

    With hardly any prestress that distance tends to the one of a member without.
    """
    section = sections.properties
    if not from_d:
        return sections.x
    distance = prestressed * section.h / 2 + (1 - prestressed) * (0.0 if traffic else section.d)
    # The envelope of traffic is curved, so the standing loads alone tell whether a point load lies between.
    standing = ("permanent", "variable") if traffic else (situation,)
    places = sections.x.copy()
    for inside, at in diagrams.near_supports(sections, situation, distance, standing):
        places[inside] = at
    return places


def demand(sections: ControlSections, situation: str, *rule: float) -> Array:
    shear = _read(sections, sections.forces(situation).V, situation, rule)
    return shear + diagrams.chord_shear(sections, situation)


def concrete_shear(
    materials: Materials,
    sections: ControlSections,
    situation: str,
    rule: tuple[float, ...],
    plain: Callable[[], Num],
    r_v: Num,
) -> Num:
    """`plain` gives what the concrete carries without prestress, and `rule` the last arguments of `checked_at`."""
    section = sections.properties
    P, M_p, r_p, V_u, M_u, V_d, M_d, N_slab, M_slab = sections.over_member(_state, situation, *rule)
    P, M_p = P - N_slab, M_p - M_slab
    # Where nothing but the dead load acts, it is that load which grows until the section cracks.
    grows = M_u - M_d > 1e-6 * abs(M_u)
    V_c = materials.edition.form(clauses.prestressed_shear)(
        f_c=materials.f_c,
        b_w=sections.b_w,
        d_p=np.maximum(_tendon_depth(sections), 0.8 * section.h),
        W=section.W,
        f_pe=P / section.A + M_p / section.W,
        f_pc=P / section.A,
        f_d=M_d / section.W,
        f_t=np.maximum(sections.forces(situation).N, 0.0) / section.A,
        V_d=V_d,
        V_i=np.where(grows, V_u - V_d, V_u),
        M_max=np.maximum(np.where(grows, M_u - M_d, M_u), 1.0),
        r_p=r_p,
        r_v=r_v,
    )
    if (r_p >= LEAST_PRESTRESS).all():
        return V_c
    return clauses.slight_prestress(V_0=plain(), V_p=V_c, r_p=r_p, r_least=LEAST_PRESTRESS)


def _read(sections: ControlSections, values: Array, situation: str, rule: tuple[float, ...]) -> Array:
    places = sections.over_member(checked_at, situation, *rule)
    return np.where(places == sections.x, values, diagrams.read_at(sections, values, places))


def _state(sections: ControlSections, situation: str, *rule: float) -> Array:
    """The prestress and the forces where each station's shear is read. The dead shear counts along the whole one."""
    section, forces, dead = sections.properties, sections.forces(situation), sections.forces("permanent")
    sign = np.where(forces.upper[V] >= -forces.lower[V], 1, -1)
    mean = (dead.upper + dead.lower) / 2
    rows = (section.P, section.M_p, _prestress_share(sections), forces.V, forces.M, sign * mean[V], mean[M])
    state = np.array(
        [_read(sections, row, situation, rule) for row in (*rows, section.N_slab, section.M_slab)]
    )
    state[[0, 1, -2, -1]] *= _built_up(sections.member, sections.over_member(checked_at, situation, *rule))
    return state


def _built_up(member: Member, x: Array) -> Array:
    """What is left of the prestress if it builds up from the bearing's centre, over the code's length at least."""
    share = np.ones(len(x))
    for bar in member.bars:
        if bar.tendon and (stated := bar.tendon.transfer_length):
            left, right = member.beyond_ends(bar.tendon)
            from_end = np.minimum(x + left, member.length + right - x)
            by_code = np.minimum(x, member.length - x) / max(STRAND_TRANSFER * (bar.diameter or 0.0), stated)
            share = np.minimum(share, by_code / np.clip(from_end / stated, 1e-9, 1.0))
    return share


def _prestress_share(sections: ControlSections) -> Array:
    """The force of the tendons on the side in tension, over the strength of all steel there."""
    section, force, strength = sections.properties, 0.0, 0.0
    for bar, area, counts in zip(
        sections.member.bars, section.stressed_area, section.in_tension, strict=True
    ):
        strength = strength + counts * area * (bar.tendon.strength if bar.tendon else bar.yield_strength)
        if bar.tendon:
            force = force + counts * area * bar.tendon.stress
    return np.minimum(force, section.P) / np.maximum(strength, 1e-9)


def _tendon_depth(sections: ControlSections) -> Array:
    """The depth of the centre of all tendons."""
    section = sections.properties
    area = section.stressed_area * np.array([[bar.tendon is not None] for bar in sections.member.bars])
    return (area * section.bar_depth).sum(axis=0) / np.maximum(area.sum(axis=0), 1e-9)
