"""ACI 318: the shear to resist, and what the concrete and the stirrups carry of it."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from optimizer.codes.common import diagrams
from optimizer.codes.common.aci_318 import clauses, prestressed_shear, stirrups
from optimizer.codes.common.aci_318.materials import Materials
from optimizer.codes.control_sections import ControlSections
from optimizer.model.arrays import Array, Num


@dataclass(frozen=True, eq=False)
class ConcreteShear:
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

    def shares(self, sections: ControlSections, situation: str = "uls") -> tuple[Num, Num]:
        """V_c and V_s."""
        V_s, r_v = stirrups.steel_shear(self.materials, sections)
        section = sections.properties
        plain = partial(
            self.materials.edition.form(clauses.concrete_shear),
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
