"""Eurocode 2: shear of the bare member, and with wraps."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from optimizer.codes.common import diagrams
from optimizer.codes.common.bonded_frp import left_by_clamping, slopes_wrong_way
from optimizer.codes.common.eurocode_2 import clauses, concrete
from optimizer.codes.common.eurocode_2.materials import Materials
from optimizer.codes.common.eurocode_2.near_supports import (
    NearLoads,
    design_shear,
    or_reduced_shear,
    prestress_force,
)
from optimizer.codes.common.eurocode_2.stirrups import counted_stirrups, crack_crosses
from optimizer.codes.control_sections import ControlSections
from optimizer.codes.eurocode.frp import FrpRules
from optimizer.codes.protocol.checks import Limit, NoteIf, Outcome
from optimizer.messages import say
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

    def strength(self, sections: ControlSections, frp: Layouts | None) -> Iterator[Outcome]:
        materials, d = self.materials, sections.d
        demand = sections.over_member(design_shear, "uls", self.from_d)
        bare, V_1, V_0, _ = sections.cached(self._bare, materials, "uls")
        reduced, direct, direct_strut = sections.cached(self._direct, materials, "uls")
        cot = sections.over_member(self._steepest_struts)
        if frp is None:
            yield or_reduced_shear(Outcome(self.limit, demand, bare), reduced, direct)
        else:
            V_f = np.where(
                self._credited(sections, frp, bare),
                left_by_clamping(self.rules.wrap_resistance(sections, frp, self.cot_frp), frp),
                0.0,
            )
            strut = concrete.strut_resistance(**materials.struts(sections), cot=self.cot_frp)
            total, truss = clauses.strengthened_truss(
                V_1=V_1, V_0=V_0, cot=self.cot_frp, V_Rdf=V_f, V_Rdmax=strut, V_bare=bare
            )
            note = NoteIf(truss <= bare, say("note-wraps-earn-nothing"))
            yield or_reduced_shear(
                Outcome(self.limit, demand, total, frp_force=V_f, note=note), reduced, direct
            )
            widest = np.minimum(frp.width + d / 4, frp.width / 0.33)
            yield Outcome(SPACING, frp.spacing, widest, frp.gap > 0)
            cot = np.where(demand > bare, self.cot_frp, cot)
        # The struts take the whole shear at the support's face.
        strut = concrete.strut_resistance(**materials.struts(sections), cot=cot)
        relieved = (demand > bare) & (reduced <= direct)
        yield Outcome(
            STRUT,
            sections.over_member(design_shear, "uls", False),
            np.where(relieved, direct_strut, strut),
            (demand <= bare) | relieved if frp is None else True,
        )

    def without_frp(self, sections: ControlSections) -> Iterator[Outcome]:
        demand = sections.over_member(design_shear, "bare", self.from_d)
        bare = sections.cached(self._bare, self.accidental, "bare")[0]
        reduced, direct, strut = self._direct(sections, self.accidental, "bare")
        crushed = sections.over_member(design_shear, "bare", False) > strut
        yield or_reduced_shear(Outcome(BARE, demand, bare), reduced, np.where(crushed, 0.0, direct))

    def shift(self, sections: ControlSections) -> Array:
        """a_l: z (cot θ − cot α)/2 with the flattest struts that the span needs; d in a slab or with no stirrups."""
        member, d = sections.member, sections.d
        if member.section.shape == "slab":
            return d
        V_1, V_0 = self._stirrups(sections, self.materials)
        cot = self._steepest_struts(sections)
        # The steepest stirrups set α. Where they fall short, upright wraps may have to help.
        steepest = np.zeros_like(d)
        for zone, area in sections.stirrups():
            steepest = np.maximum(steepest, zone.angle * (area > 0))
        suffice = (V_1 > 0) & (
            sections.over_member(design_shear, "uls", self.from_d) <= (V_1 * cot + V_0) * (1 + 1e-9)
        )
        slope = cot - 1 / np.tan(np.radians(np.where(suffice, steepest, 90.0)))
        # The shear is not checked over a support, so it asks nothing of the struts there.
        lines, widths = np.array(member.supports).T
        clear = (abs((sections.x + sections.side * 10 * TOLERANCE)[:, None] - lines) > widths / 2).all(axis=1)
        truss = 0.9 * d * diagrams.greatest_in_span(sections, slope * clear) / 2
        return np.where(V_1 > 0, truss, np.maximum(d, 0.9 * d * self.cot_frp / 2))

    def _direct(
        self, sections: ControlSections, materials: Materials, situation: str
    ) -> tuple[Num, Num, Num]:
        """Where loads near a support go straight into it: the reduced shear, what carries it, and the strut.

        The concrete carries it, or the stirrups midway to the load. Elsewhere nothing does.
        """
        forces, d = sections.forces(situation), sections.d
        less = forces.V_reduced < forces.V
        if self.near is None or not less.any():
            return np.inf, 0.0, 0.0
        allowed = less & sections.over_member(self.near.anchored, situation, materials.gamma_s)
        reduced = forces.V_reduced + sections.over_member(diagrams.chord_shear, situation)
        usual, _, _, alone = sections.cached(self._bare, materials, situation)[:4]
        steel = self.near.central_stirrups(sections, materials.gamma_s) if materials.edition == 2004 else 0.0
        # A load that is next to nothing must not make the stirrups stronger for all the others.
        steel = np.minimum(steel, usual)
        capacity, strut = clauses.direct_strut(
            V_red=reduced,
            V_Rdc=alone,
            V_Rds=steel,
            a_v=sections.over_member(self.near.shear_span),
            nu=min(materials.nu, concrete.strut_efficiency(materials.f_ck)),
            f_cd=materials.f_cd,
            b_w=sections.b_w,
            d=d,
        )
        return np.where(allowed, reduced, np.inf), capacity, strut

    def _steepest_struts(self, sections: ControlSections) -> Array:
        """The least cot θ at which the stirrups carry the shear."""
        V_1, V_0 = self._stirrups(sections, self.materials)
        needed = (sections.over_member(design_shear, "uls", self.from_d) - V_0) / np.maximum(V_1, 1.0)
        return np.where(V_1 > 0, np.clip(needed, 1.0, max(self.cot_max, self.cot_frp)), 1.0)

    def _credited(self, sections: ControlSections, frp: Layouts, bare: Num) -> Array:
        """Inclined fibres serve one sign of shear, and a free end holds only in uncracked concrete."""
        cracked = self.materials.f_ctm < sections.face_stress("uls")
        loose = sections.face == "top" and frp.face == "u-wrap" and not frp.anchored
        return ~(slopes_wrong_way(sections, frp, bare) | (cracked & loose))

    def _stirrups(self, sections: ControlSections, materials: Materials) -> tuple[Num, Num]:
        d = sections.d
        V_1: Num = np.zeros_like(d)
        V_0 = concrete.bent_up_bars(sections, materials.gamma_s)
        for zone, area in counted_stirrups(sections):
            f_ywd = zone.yield_strength / materials.gamma_s
            one, zero = clauses.stirrup_terms(
                A_sw=area * crack_crosses(zone, d), s=zone.spacing, f_ywd=f_ywd, alpha=zone.angle, d=d
            )
            V_1, V_0 = V_1 + one, V_0 + zero
        return V_1, V_0

    def _bare(
        self, sections: ControlSections, materials: Materials, situation: str
    ) -> tuple[Num, Num, Num, Num]:
        """The bare resistance, the stirrups' terms V_1 and V_0, and the resistance of the concrete alone."""
        section, N = sections.properties, sections.forces(situation).N
        shared: dict[str, Num] = {
            "f_ck": materials.f_ck,
            "b_w": sections.b_w,
            "d": section.d,
            "A_s": section.A_s,
            "A_c": section.A,
        }
        if materials.edition == 2023:
            f_yd = max(bar.yield_strength for bar in sections.member.bars) / materials.gamma_s
            d_dg = min(16 + self.aggregate * min(60 / materials.f_ck, 1.0) ** 2, 40.0)
            gamma_V = max(1.4 * materials.gamma_c / 1.5, materials.factor(1.15))
            alone = clauses.shear_without_stirrups_2023(
                f_yd=f_yd, gamma_V=gamma_V, d_dg=d_dg, N_t=np.maximum(N, 0.0), **shared
            )
        else:
            on_top = sections.member.is_prestressed and self.near is not None
            P = sections.over_member(prestress_force, situation, self.from_d) if on_top else section.P
            alone = concrete.shear_without_stirrups(
                f_cd=materials.f_cd, gamma_c=materials.gamma_c, N=N - P, **shared
            )
        V_1, V_0 = self._stirrups(sections, materials)
        if not np.any(V_1 + V_0):
            return alone, V_1, V_0, alone
        cot = best_slope(
            V_1, V_0, sections.b_w * 0.9 * section.d * materials.nu * materials.f_cd, self.cot_max
        )
        truss = clauses.best_truss(V_1=V_1, V_0=V_0, cot=cot, **materials.struts(sections))
        return np.maximum(alone, truss), V_1, V_0, alone


def best_slope(V_1: Num, V_0: Num, K: Num, flattest: float) -> Array:
    """The cot θ at which the steel, V_1 cot θ + V_0, is as strong as the struts, K/(cot θ + tan θ)."""
    cot = np.clip(np.sqrt(np.maximum(K / np.maximum(V_1, 1.0) - 1, 1.0)), 1.0, flattest)
    for _ in range(4 if np.any(V_0) else 0):
        steel, struts = V_1 * cot + V_0, K / (cot + 1 / cot)
        slope = V_1 + K * (cot**2 - 1) / (cot**2 + 1) ** 2
        cot = np.clip(cot - (steel - struts) / np.maximum(slope, 1.0), 1.0, flattest)
    return np.where(np.asarray(V_1) > 0, cot, 1.0)
