"""Eurocode 2: shear of the bare member, and with wraps."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from optimizer.codes import along
from optimizer.codes.clamps import left_by_clamping
from optimizer.codes.eurocode import clauses, concrete
from optimizer.codes.eurocode.frp import FrpRules
from optimizer.codes.eurocode.materials import Materials
from optimizer.codes.eurocode.near_supports import NearLoads, better, design_shear, prestress_force
from optimizer.codes.eurocode.stirrups import counted_stirrups
from optimizer.codes.protocol import Limit, Outcome
from optimizer.codes.sites import Sites
from optimizer.model.arrays import Array, Num
from optimizer.model.design import Layouts
from optimizer.model.geometry import TOLERANCE

STRUT = Limit("shear-strut", "Crushing of the concrete struts", "EN 1992-1-1, truss model", "kN")
BARE = Limit("bare-shear", "Shear with the FRP lost", "EN 1990, accidental combination", "kN")
SPACING = Limit("shear-spacing", "Spacing of the wraps", "Site practice", "mm", "detailing", True)


@dataclass(frozen=True, eq=False)
class Shear:
    """`cot_max` bounds the struts of the bare member; with FRP they lie at `cot_frp`.

    `near` is None where the member hangs from its supports.
    """

    limit: Limit
    materials: Materials
    accidental: Materials
    rules: FrpRules
    cot_max: float
    cot_frp: float
    aggregate: float
    from_d: bool
    near: NearLoads | None

    def strength(self, sites: Sites, frp: Layouts | None) -> Iterator[Outcome]:
        materials, d = self.materials, sites.section.d
        demand = sites.along(design_shear, "uls", self.from_d)
        bare, V_1, V_0, _ = sites.kept(self._bare, materials, "uls")
        reduced, direct, direct_strut = sites.kept(self._direct, materials, "uls")
        cot = sites.along(self._steepest_struts)
        if frp is None:
            yield better(Outcome(self.limit, demand, bare), reduced, direct)
        else:
            V_f = np.where(
                self._credited(sites, frp, bare),
                left_by_clamping(self.rules.wrap_resistance(sites, frp, self.cot_frp), frp),
                0.0,
            )
            strut = concrete.strut_resistance(
                nu=materials.nu, f_cd=materials.f_cd, b_w=sites.b_w, d=d, cot=self.cot_frp
            )
            total, truss = clauses.strengthened_truss(
                V_1=V_1, V_0=V_0, cot=self.cot_frp, V_Rdf=V_f, V_Rdmax=strut, V_bare=bare
            )
            idle = "the bare member at its best strut angle is stronger, so the FRP earns nothing"
            note = idle if np.all(truss <= bare) else ""
            yield better(Outcome(self.limit, demand, total, frp_force=V_f, note=note), reduced, direct)
            widest = np.minimum(frp.width + d / 4, frp.width / 0.33)
            yield Outcome(SPACING, frp.spacing, widest, frp.gap > 0)
            cot = np.where(demand > bare, self.cot_frp, cot)
        # The struts take the whole shear at the support's face.
        strut = concrete.strut_resistance(nu=materials.nu, f_cd=materials.f_cd, b_w=sites.b_w, d=d, cot=cot)
        relieved = (demand > bare) & (reduced <= direct)
        yield Outcome(
            STRUT,
            sites.along(design_shear, "uls", False),
            np.where(relieved, direct_strut, strut),
            (demand <= bare) | relieved if frp is None else True,
        )

    def without_frp(self, sites: Sites) -> Iterator[Outcome]:
        demand = sites.along(design_shear, "bare", self.from_d)
        bare = sites.kept(self._bare, self.accidental, "bare")[0]
        reduced, direct, strut = self._direct(sites, self.accidental, "bare")
        crushed = sites.along(design_shear, "bare", False) > strut
        yield better(Outcome(BARE, demand, bare), reduced, np.where(crushed, 0.0, direct))

    def shift(self, sites: Sites) -> Array:
        """a_l: z (cot θ − cot α)/2 with the flattest struts that the span needs; d in a slab or with no stirrups."""
        member, d = sites.member, sites.section.d
        if member.section.shape == "slab":
            return d
        V_1, V_0 = self._stirrups(sites, self.materials)
        cot = self._steepest_struts(sites)
        # The steepest stirrups set α. Where they fall short, upright wraps may have to help.
        steepest = np.zeros_like(d)
        for zone, area in sites.stirrups():
            steepest = np.maximum(steepest, zone.angle * (area > 0))
        suffice = (V_1 > 0) & (
            sites.along(design_shear, "uls", self.from_d) <= (V_1 * cot + V_0) * (1 + 1e-9)
        )
        slope = cot - 1 / np.tan(np.radians(np.where(suffice, steepest, 90.0)))
        # The shear is not checked over a support, so it asks nothing of the struts there.
        lines, widths = np.array(member.supports).T
        clear = (abs((sites.x + sites.side * 10 * TOLERANCE)[:, None] - lines) > widths / 2).all(axis=1)
        truss = 0.9 * d * along.greatest_in_span(sites, slope * clear) / 2
        return np.where(V_1 > 0, truss, np.maximum(d, 0.9 * d * self.cot_frp / 2))

    def _direct(self, sites: Sites, materials: Materials, situation: str) -> tuple[Num, Num, Num]:
        """Where loads near a support go straight into it: the reduced shear, what carries it, and the strut.

        The concrete carries it, or the stirrups midway to the load. Elsewhere nothing does.
        """
        forces, d = sites.forces(situation), sites.section.d
        less = forces.V_reduced < forces.V
        if self.near is None or not less.any():
            return np.inf, 0.0, 0.0
        allowed = less & sites.along(self.near.anchored, situation, materials.gamma_s)
        reduced = forces.V_reduced + sites.along(along.chord_shear, situation)
        usual, _, _, alone = sites.kept(self._bare, materials, situation)[:4]
        steel = self.near.central_stirrups(sites, materials.gamma_s) if materials.edition == 2004 else 0.0
        # A load that is next to nothing must not make the stirrups stronger for all the others.
        steel = np.minimum(steel, usual)
        capacity, strut = clauses.direct_strut(
            V_red=reduced,
            V_Rdc=alone,
            V_Rds=steel,
            a_v=sites.along(self.near.shear_span),
            nu=min(materials.nu, concrete.strut_efficiency(materials.f_ck)),
            f_cd=materials.f_cd,
            b_w=sites.b_w,
            d=d,
        )
        return np.where(allowed, reduced, np.inf), capacity, strut

    def _steepest_struts(self, sites: Sites) -> Array:
        """The least cot θ at which the stirrups carry the shear."""
        V_1, V_0 = self._stirrups(sites, self.materials)
        needed = (sites.along(design_shear, "uls", self.from_d) - V_0) / np.maximum(V_1, 1.0)
        return np.where(V_1 > 0, np.clip(needed, 1.0, max(self.cot_max, self.cot_frp)), 1.0)

    def _credited(self, sites: Sites, frp: Layouts, bare: Num) -> Array:
        """Inclined fibres serve one sign of shear, and a free end holds only in uncracked concrete."""
        wrong_way = (sites.forces("uls").V_reversed > bare) & (frp.angle < 90)
        cracked = self.materials.f_ctm < sites.face_stress("uls")
        loose = sites.face == "top" and frp.face == "u-wrap" and not frp.anchored
        return ~(wrong_way | (cracked & loose))

    def _stirrups(self, sites: Sites, materials: Materials) -> tuple[Num, Num]:
        d = sites.section.d
        V_1: Num = np.zeros_like(d)
        V_0 = concrete.bent_up_bars(sites, materials.gamma_s)
        for zone, area in counted_stirrups(sites):
            f_ywd = zone.yield_strength / materials.gamma_s
            # A crack can pass between stirrups that lie further apart than it is long.
            crossed = zone.spacing <= d * (1 + 1 / np.tan(np.radians(zone.angle)))
            one, zero = clauses.stirrup_terms(
                A_sw=area * crossed, s=zone.spacing, f_ywd=f_ywd, alpha=zone.angle, d=d
            )
            V_1, V_0 = V_1 + one, V_0 + zero
        return V_1, V_0

    def _bare(self, sites: Sites, materials: Materials, situation: str) -> tuple[Num, Num, Num, Num]:
        """The better of the concrete alone and the truss, the stirrups' two terms, and the concrete alone."""
        section, N = sites.section, sites.forces(situation).N
        shared: dict[str, Num] = {
            "f_ck": materials.f_ck,
            "b_w": sites.b_w,
            "d": section.d,
            "A_s": section.A_s,
            "A_c": section.A,
        }
        if materials.edition == 2023:
            f_yd = max(bar.yield_strength for bar in sites.member.bars) / materials.gamma_s
            d_dg = min(16 + self.aggregate * min(60 / materials.f_ck, 1.0) ** 2, 40.0)
            gamma_V = max(1.4 * materials.gamma_c / 1.5, materials.factor(1.15))
            alone = clauses.shear_without_stirrups_2023(
                f_yd=f_yd, gamma_V=gamma_V, d_dg=d_dg, N_t=np.maximum(N, 0.0), **shared
            )
        else:
            on_top = sites.member.is_prestressed and self.near is not None
            P = sites.along(prestress_force, situation, self.from_d) if on_top else section.P
            alone = concrete.shear_without_stirrups(
                f_cd=materials.f_cd, gamma_c=materials.gamma_c, N=N - P, **shared
            )
        V_1, V_0 = self._stirrups(sites, materials)
        if not np.any(V_1 + V_0):
            return alone, V_1, V_0, alone
        truss = clauses.best_truss(
            V_1=V_1,
            V_0=V_0,
            nu=materials.nu,
            f_cd=materials.f_cd,
            b_w=sites.b_w,
            d=section.d,
            cot=_best_slope(
                V_1, V_0, sites.b_w * 0.9 * section.d * materials.nu * materials.f_cd, self.cot_max
            ),
        )
        return np.maximum(alone, truss), V_1, V_0, alone


def _best_slope(V_1: Num, V_0: Num, K: Num, flattest: float) -> Array:
    """The cot θ at which the steel, V_1 cot θ + V_0, is as strong as the struts, K/(cot θ + tan θ)."""
    cot = np.clip(np.sqrt(np.maximum(K / np.maximum(V_1, 1.0) - 1, 1.0)), 1.0, flattest)
    for _ in range(4 if np.any(V_0) else 0):
        steel, struts = V_1 * cot + V_0, K / (cot + 1 / cot)
        slope = V_1 + K * (cot**2 - 1) / (cot**2 + 1) ** 2
        cot = np.clip(cot - (steel - struts) / np.maximum(slope, 1.0), 1.0, flattest)
    return np.where(np.asarray(V_1) > 0, cot, 1.0)
