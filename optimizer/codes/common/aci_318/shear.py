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
        """V_c and V_s, what the concrete and the steel carry."""
        materials, section = self.materials, sections.properties
        V_s, r_v = stirrups.steel_shear(materials, sections)
        formula, N_t = (
            materials.edition.form(clauses.concrete_shear),
            np.maximum(sections.forces(situation).N, 0.0),
        )
        plain = partial(formula, A_s=section.A_s, r_v=r_v, N_t=N_t, A_g=section.A, **materials.web(sections))
        if not sections.member.is_prestressed:
            return plain(), V_s
        V_c = prestressed_shear.concrete_shear(
            materials, sections, situation, self._near_supports, plain, r_v
        )
        return V_c, V_s
