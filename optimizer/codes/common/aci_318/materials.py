"""Design values of the concrete and the steel under ACI 318."""

from dataclasses import dataclass, replace

import numpy as np

from optimizer.codes.common import solves
from optimizer.codes.common.aci_318 import clauses
from optimizer.codes.common.aci_318.editions import SI, Edition
from optimizer.codes.control_sections import ControlSections
from optimizer.mechanics.laws import Layer
from optimizer.model.arrays import Array, Num
from optimizer.model.member import BarGroup, Member

CRUSHING = 0.003
LEAST_PRESTRESS = 0.1
"""Our own bound on the prestress, as a share of the steel's strength, from which a member is a prestressed one."""

_STRANDS = ((1860.0, 0.0086, 0.007), (1720.0, 0.0076, 0.0064))
"""Of each grade: its strength, the end of its straight line, and the origin of its hyperbola."""


@dataclass(frozen=True)
class Materials:
    """With `factored` off, strengths stand as given and every factor is 1."""

    member: Member
    factored: bool = True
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
    def f_top(self) -> float:
        """The strength of the zone in compression. Over a transformed slab's width it gives the slab's own force."""
        girder = self.member.section.precast
        return min(girder.slab_strength / girder.modular_ratio, self.f_c) if girder else self.f_c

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

    @property
    def release_tension(self) -> float:
        """ACI 318-19, 24.5.3.2 (recalled)."""
        return min(self.f_r, self.edition.root_release * self.f_c**0.5 if self.factored else np.inf)

    def web(self, sections: ControlSections) -> dict[str, Num]:
        """The arguments that all clauses for shear share."""
        return {"f_c": self.f_c, "b_w": sections.b_w, "d": sections.d}

    def bar_development(self, bar: BarGroup) -> tuple[float, float]:
        """ACI 318-19, 9.7.3.3 and Table 25.4.2.3, both recalled; top bars need 1.3 times the length."""
        height, diameter = self.member.section.height, bar.diameter or 0.0
        edition = self.edition
        root = min(float(np.sqrt(self.f_c)), edition.greatest_root)
        length = bar.yield_strength * diameter / (edition.root_bond[diameter >= 20] * root)
        length *= 1.3 if height - bar.depth > edition.foot else 1.0
        return max(bar.depth, height - bar.depth, 12 * diameter), max(bar.bond_factor * length, edition.foot)

    def axial_strength(self, sections: ControlSections) -> Array:
        """φ P_n,max of a tied member, in N."""
        nothing = np.zeros(len(sections.x))
        most = self.edition.column_yield if self.factored else np.inf
        A_st, F_y, F_p = nothing, nothing, nothing
        for (bar, area, _), stressed in zip(sections.bars(), sections.properties.stressed_area, strict=True):
            A_st = A_st + area
            if bar.tendon:
                F_p = F_p + stressed * max(bar.tendon.stress - CRUSHING * bar.modulus, 0.0)
            else:
                F_y = F_y + area * min(bar.yield_strength, most)
        k, phi = self.factor(0.8), self.factor(0.65) * self.condition
        return np.asarray(
            clauses.axial_strength(
                f_c=self.f_c, A_g=sections.properties.A, A_st=A_st, F_y=F_y, F_p=F_p, k=k, phi=phi
            )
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
