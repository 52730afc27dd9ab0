"""Design values under ACI, shared by its checks."""

from dataclasses import dataclass, replace

import numpy as np

from optimizer.codes.common import solves
from optimizer.codes.common.aci_318.editions import SI, Edition
from optimizer.codes.common.aci_440 import clauses
from optimizer.mechanics.laws import Layer
from optimizer.model.arrays import Num
from optimizer.model.design import Layouts
from optimizer.model.member import BarGroup, Member
from optimizer.model.product import Product

ENVIRONMENT = {
    "interior": {"carbon": 0.95, "glass": 0.75, "aramid": 0.85},
    "exterior": {"carbon": 0.85, "glass": 0.65, "aramid": 0.75},
    "aggressive": {"carbon": 0.85, "glass": 0.50, "aramid": 0.70},
}
"""C_E of ACI 440.2R-17, Table 9.4."""

CREEP_RUPTURE = {"carbon": 0.55, "glass": 0.20, "aramid": 0.30}

LEAST_PRESTRESS = 0.1
"""Our own bound on the prestress, as a share of the steel's strength, from which a member is a prestressed one."""

_STRANDS = ((1860.0, 0.0086, 0.007), (1720.0, 0.0076, 0.0064))
"""Of each grade: its strength, the end of its straight line, and the origin of its hyperbola."""


@dataclass(frozen=True)
class Materials:
    """With `factored` off, strengths stand as given and every factor is 1."""

    member: Member
    factored: bool = True
    debonding: bool = True
    condition: float = 1.0
    """φ_c φ_s of the Manual for Bridge Evaluation."""
    edition: Edition = SI

    @property
    def prestressed(self) -> float:
        """1 for a prestressed member, falling to 0 at half the least prestress."""
        bars = self.member.bars
        force = sum(bar.area * bar.tendon.stress for bar in bars if bar.tendon)
        strength = sum(bar.area * (bar.tendon.strength if bar.tendon else bar.yield_strength) for bar in bars)
        return min(max(2 * force / (LEAST_PRESTRESS * strength) - 1, 0.0), 1.0) if force else 0.0

    @property
    def f_c(self) -> float:
        return self.member.concrete.strength

    @property
    def E_c(self) -> float:
        return self.member.concrete.modulus or self.edition.root_modulus * float(np.sqrt(self.f_c))

    @property
    def f_r(self) -> float:
        """The modulus of rupture. In design, a stated tensile strength counts only where it is lower."""
        estimate = self.edition.root_rupture * float(np.sqrt(self.f_c))
        stated = self.member.concrete.tensile_strength
        return min(estimate, stated or estimate) if self.factored else stated or estimate

    def factor(self, value: float) -> float:
        return value if self.factored else 1.0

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
        return self.edition.debonding_strain(
            f_c=self.f_c, E_f=frp.product.modulus, t_f=frp.thickness, eps_fu=eps_fu
        )


def strand_law(bar: BarGroup, gamma_s: float) -> Layer:
    """The guide's curves for strand of grades 1860 and 1720, as chords (10.3.1, recalled)."""
    grades = (grade for grade in _STRANDS if bar.tendon and bar.tendon.strength >= grade[0] - 5)
    if bar.tendon is None or (grade := next(grades, None)) is None:
        return solves.design_law(bar, gamma_s)
    strength, elastic, origin = grade
    strains = origin + (elastic - origin) * np.geomspace(1.0, (0.035 - origin) / (elastic - origin), 12)
    stresses = strength - 0.276 / (strains - origin)
    beyond = strains > 1.02 * stresses[0] / bar.modulus
    strains, stresses = (
        np.r_[stresses[0] / bar.modulus, strains[beyond]],
        np.r_[stresses[0], stresses[beyond]],
    )
    bends = zip(
        strains.tolist(), np.maximum(np.diff(stresses) / np.diff(strains), 1.0).tolist(), strict=False
    )
    return Layer(
        0.0, 0.0, bar.modulus, strain_limit=min(bar.tendon.rupture_strain, 0.035), bends=tuple(bends)
    )


def unbroken_strand_law(bar: BarGroup, gamma_s: float) -> Layer:
    """For the stress block, which holds at crushing alone: a tendon keeps the stress of its strain limit."""
    law = strand_law(bar, gamma_s)
    if bar.tendon is None:
        return law
    bends = [bend for bend in law.bends if bend[0] < law.strain_limit]
    return replace(law, strain_limit=np.inf, bends=(*bends, (law.strain_limit, 1e-3)))
