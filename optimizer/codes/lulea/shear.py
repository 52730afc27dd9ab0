"""Luleå: shear by BBK's addition model or the Eurocode's truss, with U-wraps added."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from optimizer.codes import along
from optimizer.codes.eurocode import concrete
from optimizer.codes.eurocode.near_supports import NearLoads, better
from optimizer.codes.eurocode.stirrups import counted_stirrups
from optimizer.codes.lulea import clauses
from optimizer.codes.lulea.clauses import STUDY
from optimizer.codes.lulea.materials import Materials
from optimizer.codes.protocol import Limit, Outcome
from optimizer.codes.sites import Sites
from optimizer.model.arrays import Num
from optimizer.model.design import Layouts

SHEAR = Limit("shear", "Shear resistance", f"{STUDY}, Eq. 20–37, 72–80", "kN")
STRUT = Limit("shear-strut", "Crushing of the concrete struts", f"{STUDY}, Eq. 36", "kN")
COVERAGE = Limit("shear-coverage", "Width of the wraps over their spacing", f"{STUDY}, 3.5", "", "detailing")
GAP = Limit("shear-spacing", "Gap between wraps, within a crack's length", "Truss model", "mm", "detailing")
BOND = Limit("shear-bond", "Bond length of a wrap with no anchors", f"{STUDY}, 3.5", "mm", "detailing")


@dataclass(frozen=True)
class Shear:
    """`depth_loss` is how much less the effective depth of the bare member is in shear than in bending."""

    materials: Materials
    depth_loss: float
    near: NearLoads

    def strength(self, sites: Sites, frp: Layouts | None) -> Iterator[Outcome]:
        materials, section, forces = self.materials, sites.section, sites.forces("uls")
        d, chord = section.d - self.depth_loss, sites.along(along.chord_shear, "uls")
        cot = 1.0 if materials.bbk else materials.cot_theta
        V_s = concrete.bent_up_bars(sites, materials.gamma_s)
        for zone, area in counted_stirrups(sites):
            crossed = zone.spacing <= d * (cot + 1 / np.tan(np.radians(zone.angle)))
            f_ywd = zone.yield_strength / materials.gamma_s
            V_s = V_s + clauses.stirrup_shear(
                A_sw=area * crossed, s=zone.spacing, f_ywd=f_ywd, alpha=zone.angle, d=d, cot=cot
            )
        # A force table states its own reduction, which stands as given. Any other needs anchored bars.
        stated = self.near.scenario.demands is not None
        reduced = np.minimum(forces.V_reduced, forces.V)
        if not (stated or materials.bbk):
            reduced = np.where(sites.along(self.near.anchored, "uls", materials.gamma_s), reduced, forces.V)
        direct: tuple[Num, Num] = np.inf, 0.0
        if materials.bbk:
            k_r = np.where(reduced > 0, forces.V / reduced, 1.0)
            demand = forces.V + chord
            bare = added_to = clauses.addition_model(
                b=sites.b_w, d=d, A_s=section.A_s, f_ctd=materials.f_ctd, k_r=k_r, N=forces.N, V_s=V_s
            )
        else:
            # The study takes the truss alone wherever there are stirrups, however few.
            alone = 0.0 if np.all(V_s > 0) else np.where(V_s > 0, 0.0, self._without_stirrups(sites, d))
            demand, added_to, bare = (reduced if stated else forces.V) + chord, V_s, V_s + alone
            if not stated:
                central = np.minimum(self.near.central_stirrups(sites, materials.gamma_s), V_s)
                direct = np.where(reduced < forces.V, reduced + chord, np.inf), np.maximum(alone, central)
        if frp is None:
            yield better(Outcome(SHEAR, demand, bare), *direct)
        else:
            V_f, l_ef, d_ef = self._wraps(sites, frp)
            V_f = np.where((forces.V_reversed > bare) & (frp.angle < 90), 0.0, V_f)
            yield better(Outcome(SHEAR, demand, np.maximum(bare, added_to + V_f), frp_force=V_f), *direct)
            yield Outcome(COVERAGE, 0.33, frp.width / frp.spacing)
            angle = np.radians(frp.angle)
            yield Outcome(GAP, frp.gap / np.sin(angle), (section.d - sites.h_f) * (1 + 1 / np.tan(angle)))
            yield Outcome(BOND, l_ef, d_ef, not frp.anchored)
        nu = concrete.strut_efficiency(materials.f_ck)
        strut = concrete.strut_resistance(nu=nu, f_cd=materials.f_cd, b_w=sites.b_w, d=d, cot=cot)
        yield Outcome(STRUT, forces.V + chord, strut)

    def _without_stirrups(self, sites: Sites, d: Num) -> Num:
        materials, section = self.materials, sites.section
        return concrete.shear_without_stirrups(
            f_ck=materials.f_ck,
            f_cd=materials.f_cd,
            gamma_c=materials.factor(1.5),
            b_w=sites.b_w,
            d=d,
            A_s=section.A_s,
            N=sites.forces("uls").N,
            A_c=section.A,
        )

    def _wraps(self, sites: Sites, frp: Layouts) -> tuple[Num, Num, Num]:
        materials, d = self.materials, sites.section.d
        E_f, eps_fu = materials.frp(frp.product, shear=True)
        if frp.anchored:
            eps_f = 0.6 * eps_fu
        else:
            G_f, _ = clauses.fracture_energy(
                r=frp.width / frp.spacing, f_ck=materials.f_ck, f_ctm=materials.f_bond
            )
            eps_f = clauses.bonded_wrap_strain(G_f=G_f, E_f=E_f, t_f=frp.thickness, eps_fu=eps_fu)
        return clauses.wrap_shear(
            eps_f=eps_f,
            E_f=E_f,
            t_f=frp.thickness,
            b_f=frp.width,
            s_f=frp.spacing,
            beta=frp.angle,
            d_f=d - sites.h_f,
            d=d,
            f_ctm=materials.f_bond,
        )
