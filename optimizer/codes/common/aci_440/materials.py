"""Design values of the FRP under ACI 440.2R."""

from dataclasses import dataclass

import numpy as np

from optimizer.codes.common.aci_318.materials import Materials
from optimizer.codes.common.aci_440 import clauses
from optimizer.codes.common.bonded_frp import free_ends
from optimizer.codes.control_sections import ControlSections
from optimizer.model.arrays import Num
from optimizer.model.design import Layouts
from optimizer.model.market.product import Product

ENVIRONMENT = {
    "interior": {"carbon": 0.95, "glass": 0.75, "aramid": 0.85},
    "exterior": {"carbon": 0.85, "glass": 0.65, "aramid": 0.75},
    "aggressive": {"carbon": 0.85, "glass": 0.50, "aramid": 0.70},
}
"""C_E of ACI 440.2R-17, Table 9.4."""
CREEP_RUPTURE = {"carbon": 0.55, "glass": 0.20, "aramid": 0.30}


@dataclass(frozen=True)
class FrpMaterials(Materials):
    """With `debonding` off, flexural FRP is limited by rupture alone."""

    debonding: bool = True

    def rupture(self, product: Product) -> tuple[Num, Num]:
        """Design strength and strain."""
        return clauses.design_properties(
            C_E=ENVIRONMENT[self.member.exposure][product.fibre] if self.factored else 1.0,
            k_g=self.factor(product.guaranteed_share),
            f_star=product.strength,
            eps_star=product.rupture_strain,
        )

    def usable_strain(self, frp: Layouts) -> Num:
        _, eps_fu = self.rupture(frp.product)
        if not self.debonding:
            return eps_fu
        if frp.is_nsm:
            return clauses.nsm_strain(eps_fu=eps_fu)
        return self.edition.form(clauses.debonding_strain)(
            f_c=self.f_c, E_f=frp.product.modulus, t_f=frp.thickness, eps_fu=eps_fu
        )

    def bond_reduction(self, sections: ControlSections, wraps: Layouts, eps_fu: Num) -> Num:
        """κ_v of shear FRP."""
        if wraps.face == "full-wrap":
            return 0.75
        return self.edition.form(clauses.bond_reduction)(
            f_c=self.f_c,
            E_f=wraps.product.modulus,
            t_f=wraps.thickness,
            d_fv=bonded_depth(sections),
            free_ends=free_ends(sections, wraps),
            eps_fu=eps_fu,
        )


def bonded_depth(sections: ControlSections) -> Num:
    """d_fv, the depth of the web that shear FRP covers."""
    return np.maximum(sections.d - sections.h_f, 1e-3)
