"""Best estimate: strength in shear."""

from collections.abc import Iterator
from contextlib import nullcontext
from dataclasses import dataclass

import numpy as np

from optimizer.codes.best_estimate import clauses, fitted
from optimizer.codes.clause import recording
from optimizer.codes.common import diagrams, nsm_shear
from optimizer.codes.common.aci_440.clauses import strip_spacing
from optimizer.codes.common.aci_440.shear import SPACING
from optimizer.codes.common.bonded_frp import free_ends, left_by_clamping, slopes_wrong_way
from optimizer.codes.common.eurocode_2.concrete import bent_up_bars
from optimizer.codes.common.eurocode_2.stirrups import crack_crosses
from optimizer.codes.control_sections import ControlSections
from optimizer.codes.protocol.checks import Limit, Outcome
from optimizer.model.arrays import Num
from optimizer.model.design import Layouts

FLATTEST_CRACK = 2.5
"""As cot θ."""

SHEAR = Limit("shear", "Shear strength", f"Niwa et al. (1986); {clauses.CHEN_TENG}", "kN", recalled=True)
AT_BONDING = Limit("bonding-shear", "Shear of the bare member at bonding", SHEAR.clause, "kN", recalled=True)


@dataclass(frozen=True)
class Shear:
    from_d: bool

    def strength(self, sections: ControlSections, frp: Layouts | None) -> Iterator[Outcome]:
        demand = sections.over_member(diagrams.design_shear, "uls", self.from_d)
        with recording(False) if frp else nullcontext():
            bare = _bare(sections)
        if frp is None:
            yield Outcome(SHEAR, demand, bare)
            return
        loose_ends = free_ends(sections, frp)
        # Strips with two free ends come off before the crack can flatten and reach more stirrups.
        cot = 1.0 if loose_ends == 2 else fitted.CRACK_SLOPE
        V_s = _stirrups(sections, cot)
        V_f = nsm_shear.resistance(sections, frp) if frp.is_nsm else _bonded(sections, frp, loose_ends, cot)
        V_f = left_by_clamping(V_f, frp)
        V_f = np.where(slopes_wrong_way(sections, frp, bare), 0.0, V_f)
        yield Outcome(SHEAR, demand, np.maximum(_total(sections, V_s, V_f), bare), frp_force=V_f)
        f_c = sections.member.concrete.strength
        widest = strip_spacing(V_s=V_s, V_f=V_f, f_c=f_c, b_w=sections.b_w, d=sections.d)
        yield Outcome(SPACING, frp.spacing, widest, frp.gap > 0)

    def at_bonding(self, sections: ControlSections, frp: Layouts | None) -> Iterator[Outcome]:
        """The member must stand until its FRP has cured."""
        if frp is not None:
            demand = sections.over_member(diagrams.design_shear, "bonding", self.from_d)
            yield Outcome(AT_BONDING, demand, sections.cached(_bare))


def _bare(sections: ControlSections) -> Num:
    return _total(sections, _stirrups(sections, fitted.CRACK_SLOPE), 0.0)


def _stirrups(sections: ControlSections, cot: float) -> Num:
    """With any bent-up bars."""
    V_s = bent_up_bars(sections, gamma_s=1.0)
    for zone, area in sections.stirrups():
        crossed = crack_crosses(zone, sections.d, FLATTEST_CRACK)
        V_s = V_s + clauses.stirrup_shear(
            A_sw=area * crossed,
            s=zone.spacing,
            f_y=zone.yield_strength,
            alpha=zone.angle,
            d=sections.d,
            cot=cot,
        )
    return V_s


def _bonded(sections: ControlSections, frp: Layouts, loose_ends: int, cot: float) -> Num:
    product = frp.product
    f_fe, h_e = clauses.wrap_rupture(f_fu=product.strength, y_t=sections.h_f, d=sections.d)
    if loose_ends:
        debonding = clauses.wrap_debonding(
            f_c=sections.member.concrete.strength,
            E_f=product.modulus,
            t_f=frp.thickness,
            f_fu=product.strength,
            r=frp.width / (frp.width + frp.gap),
            h_e=h_e,
            beta=frp.angle,
            free_ends=loose_ends,
        )
        f_fe = debonding if loose_ends == 2 else np.minimum(f_fe, debonding)
    return clauses.wrap_shear(
        f_fe=f_fe, t_f=frp.thickness, w_f=frp.width, s_f=frp.spacing, h_e=h_e, beta=frp.angle, cot=cot
    )


def _total(sections: ControlSections, V_s: Num, V_f: Num) -> Num:
    section, forces, f_c = sections.properties, sections.forces("uls"), sections.member.concrete.strength
    V_c = clauses.concrete_shear(
        f_c=f_c,
        b_w=sections.b_w,
        d=section.d,
        A_s=section.A_s,
        a=forces.M / np.maximum(forces.V, 1e-9),
        N_t=np.maximum(forces.N, 0.0),
        A_g=section.A,
    )
    return clauses.shear_strength(V_c=V_c, V_s=V_s, V_f=V_f, f_c=f_c, b_w=sections.b_w, d=section.d)
