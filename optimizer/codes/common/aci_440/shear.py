"""ACI: strength in shear."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np

from optimizer.codes.common import diagrams, nsm_shear
from optimizer.codes.common.aci_318 import prestressed_shear, stirrups
from optimizer.codes.common.aci_318.editions import SI, Edition
from optimizer.codes.common.aci_318.materials import Materials
from optimizer.codes.common.aci_440 import clauses
from optimizer.codes.common.aci_440.clauses import AASHTO
from optimizer.codes.common.bonded_frp import left_by_clamping
from optimizer.codes.control_sections import ControlSections
from optimizer.codes.protocol.checks import Limit, Outcome
from optimizer.model.arrays import Array, Num
from optimizer.model.design import Layouts

SHEAR = Limit("shear", "Shear strength", "ACI 440.2R-17, 11.3; ACI 318-19, 22.5", "kN")
BARE = Limit("bare-shear", "Shear with the FRP lost", "ACI 440.2R-17, 9.2", "kN")
AASHTO_BARE = Limit(
    "aashto-bare-shear", "Shear of the bare member under unfactored loads", AASHTO, "kN", recalled=True
)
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
    """With `from_d`, the supports compress the member's ends and the loads act near its top."""

    materials: Materials
    from_d: bool
    traffic: bool = False

    def demand(self, sections: ControlSections, situation: str) -> Array:
        """Without prestress there is no relief under traffic: an axle can stand within d of the support."""
        if sections.member.is_prestressed:
            return sections.over_member(prestressed_shear.demand, situation, *self._near_supports)
        return sections.over_member(diagrams.design_shear, situation, self.from_d and not self.traffic)

    @property
    def _near_supports(self) -> tuple[float, bool, bool]:
        return self.materials.prestressed, self.from_d, self.traffic

    def bare_parts(self, sections: ControlSections, situation: str = "uls") -> tuple[Num, Num]:
        """V_c and V_s."""
        V_s, r_v = stirrups.steel_shear(self.materials, sections)
        section = sections.properties
        plain = partial(
            self.materials.edition.concrete_shear,
            f_c=self.materials.f_c,
            b_w=sections.b_w,
            d=section.d,
            A_s=section.A_s,
            r_v=r_v,
            N_t=np.maximum(sections.forces(situation).N, 0.0),
            A_g=section.A,
        )
        if not sections.member.is_prestressed:
            return plain(), V_s
        return prestressed_shear.concrete_shear(
            self.materials, sections, situation, self._near_supports, plain, r_v
        ), V_s

    def strength(self, sections: ControlSections, frp: Layouts | None) -> Iterator[Outcome]:
        demand = self.demand(sections, "uls")
        V_c, V_s = sections.cached(self.bare_parts)
        if frp is None:
            yield Outcome(SHEAR, demand, self._capacity(sections, V_c, V_s))
            return
        V_f = nsm_shear.resistance(sections, frp) if frp.is_nsm else self._bonded(sections, frp)
        V_f = left_by_clamping(V_f, frp)
        if (frp.angle < 90).any():
            # Inclined fibres serve one sign of shear only.
            reverses = sections.forces("uls").V_reversed > self._capacity(sections, V_c, V_s)
            V_f = np.where(reverses & (frp.angle < 90), 0.0, V_f)
        psi_f = 0.95 if frp.face == "full-wrap" else 0.85
        yield Outcome(SHEAR, demand, self._capacity(sections, V_c, V_s, V_f, psi_f), frp_force=V_f)
        widest = self.materials.edition.strip_spacing(
            V_s=V_s, V_f=V_f, f_c=self.materials.f_c, b_w=sections.b_w, d=sections.d
        )
        yield Outcome(SPACING, frp.spacing, widest, frp.gap > 0)
        if frp.is_nsm and self.materials.factored:
            yield Outcome(NSM_SPACING, nsm_shear.CLOSE_SPACING, frp.spacing)

    def without_frp(self, sections: ControlSections) -> Iterator[Outcome]:
        demand = self.demand(sections, "bare")
        yield Outcome(BARE, demand, self._capacity(sections, *self.bare_parts(sections, "bare")))

    def aashto(self, sections: ControlSections, frp: Layouts | None) -> Iterator[Outcome]:
        demand = self.demand(sections, "service")
        yield Outcome(AASHTO_BARE, demand, self._capacity(sections, *self.bare_parts(sections, "service")))

    def _bonded(self, sections: ControlSections, frp: Layouts) -> Num:
        _, eps_fu = self.materials.rupture(frp.product)
        return clauses.frp_shear(
            kappa_v=bond_reduction(sections, frp, self.materials.f_c, eps_fu, self.materials.edition),
            eps_fu=eps_fu,
            E_f=frp.product.modulus,
            t_f=frp.thickness,
            w_f=frp.width,
            s_f=frp.spacing,
            alpha=frp.angle,
            d_fv=_bonded_depth(sections),
        )

    def _capacity(
        self, sections: ControlSections, V_c: Num, V_s: Num, V_f: Num = 0.0, psi_f: float = 1.0
    ) -> Num:
        factor = self.materials.factor
        return self.materials.edition.shear_strength(
            V_c=V_c,
            V_s=V_s,
            V_f=V_f,
            psi_f=factor(psi_f),
            phi=factor(0.75) * self.materials.condition,
            f_c=self.materials.f_c,
            b_w=sections.b_w,
            d=sections.d,
        )


def bond_reduction(
    sections: ControlSections, frp: Layouts, f_c: float, eps_fu: Num, edition: Edition = SI
) -> Num:
    if frp.face == "full-wrap":
        return 0.75
    # Under hogging a U-wrap is open towards the cracks, so it counts as two side strips.
    return edition.bond_reduction(
        f_c=f_c,
        E_f=frp.product.modulus,
        t_f=frp.thickness,
        d_fv=_bonded_depth(sections),
        free_ends=1 if frp.face == "u-wrap" and sections.face == "soffit" else 2,
        eps_fu=eps_fu,
    )


def _bonded_depth(sections: ControlSections) -> Num:
    return np.maximum(sections.d - sections.h_f, 1e-3)
