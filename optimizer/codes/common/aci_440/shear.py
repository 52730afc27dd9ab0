"""ACI 440.2R: strength in shear."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from optimizer.codes.common import nsm_shear
from optimizer.codes.common.aci_318.shear import ConcreteShear
from optimizer.codes.common.aci_440 import clauses
from optimizer.codes.common.aci_440.materials import FrpMaterials, bonded_depth
from optimizer.codes.common.bonded_frp import left_by_clamping, slopes_wrong_way
from optimizer.codes.control_sections import ControlSections
from optimizer.codes.protocol.checks import Limit, Outcome
from optimizer.model.arrays import Num
from optimizer.model.design import Layouts

ANCHORED_STIFFNESS = 150_000.0
"""Our limit, in N/mm, on E_f t of a U-wrap that takes the strain of a full wrap because it has fibre anchors."""

SHEAR = Limit("shear", "Shear strength", "ACI 440.2R-17, 11.3; ACI 318-19, 22.5", "kN")
BARE = Limit("bare-shear", "Shear with the FRP lost", "ACI 440.2R-17, 9.2", "kN")
SPACING = Limit("shear-spacing", "Spacing of shear strips", "ACI 440.2R-17, 11.4.2", "mm", "detailing")
NSM_SPACING = Limit(
    "shear-nsm-spacing",
    "Least spacing of NSM bars, lest they peel off together",
    "Our own rule",
    "mm",
    "detailing",
)


@dataclass(frozen=True, eq=False)
class Shear:
    """Shear FRP adds its share to those that the rules for `concrete` give."""

    materials: FrpMaterials
    concrete: ConcreteShear

    def strength(self, sections: ControlSections, frp: Layouts | None) -> Iterator[Outcome]:
        demand = self.concrete.demand(sections, "uls")
        V_c, V_s = sections.cached(self.concrete.shares)
        if frp is None:
            yield Outcome(SHEAR, demand, self._capacity(sections, V_c, V_s))
            return
        V_f = nsm_shear.resistance(sections, frp) if frp.is_nsm else self._bonded(sections, frp)
        V_f = left_by_clamping(V_f, frp)
        if (frp.angle < 90).any():
            V_f = np.where(slopes_wrong_way(sections, frp, self._capacity(sections, V_c, V_s)), 0.0, V_f)
        psi_f = 0.95 if frp.face == "full-wrap" else 0.85
        yield Outcome(SHEAR, demand, self._capacity(sections, V_c, V_s, V_f, psi_f), frp_force=V_f)
        widest = self.materials.edition.form(clauses.strip_spacing)(
            V_s=V_s, V_f=V_f, **self.materials.web(sections)
        )
        yield Outcome(SPACING, frp.spacing, widest, frp.gap > 0)
        if frp.is_nsm and self.materials.factored:
            yield Outcome(NSM_SPACING, nsm_shear.CLOSE_SPACING, frp.spacing)

    def without_frp(
        self, sections: ControlSections, limit: Limit = BARE, situation: str = "bare"
    ) -> Iterator[Outcome]:
        demand = self.concrete.demand(sections, situation)
        yield Outcome(limit, demand, self._capacity(sections, *self.concrete.shares(sections, situation)))

    def _bonded(self, sections: ControlSections, frp: Layouts) -> Num:
        _, eps_fu = self.materials.rupture(frp.product)
        kappa_v = self.materials.bond_reduction(sections, frp, eps_fu)
        if np.any(frp.fibre_anchors):
            kappa_v = np.where(frp.product.modulus * frp.thickness <= ANCHORED_STIFFNESS, 0.75, kappa_v)
        return clauses.frp_shear(
            kappa_v=kappa_v,
            eps_fu=eps_fu,
            E_f=frp.product.modulus,
            t_f=frp.thickness,
            w_f=frp.width,
            s_f=frp.spacing,
            alpha=frp.angle,
            d_fv=bonded_depth(sections),
        )

    def _capacity(
        self, sections: ControlSections, V_c: Num, V_s: Num, V_f: Num = 0.0, psi_f: float = 1.0
    ) -> Num:
        materials = self.materials
        psi_f, phi = materials.factor(psi_f), materials.factor(0.75) * materials.condition
        strength = materials.edition.form(clauses.shear_strength)
        return strength(V_c=V_c, V_s=V_s, V_f=V_f, psi_f=psi_f, phi=phi, **materials.web(sections))
