"""Design values of the bare member under either edition of Eurocode 2."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from optimizer.codes.common.eurocode_2 import concrete
from optimizer.codes.control_sections import ControlSections
from optimizer.mechanics import laws
from optimizer.mechanics.laws import ConcreteLaw
from optimizer.model.arrays import Array, Num
from optimizer.model.member import Member

ASSUMED_DIAMETER = 32.0
"""Of bars given by their area alone, in mm. A large one gives wide cracks, far apart."""


@dataclass(frozen=True, eq=False)
class Strengths:
    """The concrete's strengths before any partial factor. With `factored` off, every factor is 1."""

    member: Member
    factored: bool

    def factor(self, value: float) -> float:
        return value if self.factored else 1.0

    @property
    def f_ck(self) -> float:
        return self.member.concrete.strength

    @property
    def f_cm(self) -> float:
        return concrete.mean_strength(self.member.concrete)

    @property
    def f_ctm(self) -> float:
        return concrete.tensile_strength(self.member.concrete)

    @property
    def f_surface(self) -> float:
        """The pull-off strength, never taken above f_ctm."""
        return min(self.member.concrete.pull_off_strength or self.f_ctm, self.f_ctm)


@dataclass(frozen=True, eq=False)
class Materials(Strengths):
    """`long_term` is α_cc of the 2004 edition, or k_tc of the 2023 one."""

    edition: int
    gamma_c: float
    gamma_s: float
    long_term: float

    @property
    def eta_cc(self) -> float:
        return min((40 / self.f_ck) ** (1 / 3), 1.0) if self.edition == 2023 else 1.0

    @property
    def f_cd(self) -> float:
        return self.eta_cc * self.long_term * self.f_ck / self.gamma_c

    @property
    def E_cm(self) -> float:
        if self.edition == 2023:
            return self.member.concrete.modulus or 9500 * self.f_cm ** (1 / 3)
        return concrete.modulus(self.member.concrete)

    @property
    def nu(self) -> float:
        return 0.5 if self.edition == 2023 else concrete.strut_efficiency(self.f_ck)

    def struts(self, sections: ControlSections) -> dict[str, Num]:
        """The arguments that all clauses for the web's struts share."""
        return {"nu": self.nu, "f_cd": self.f_cd, "b_w": sections.b_w, "d": sections.d}

    @cached_property
    def law(self) -> ConcreteLaw:
        """Table 3.1 of the 2004 edition, which is the more cautious one above C50."""
        return laws.parabola_rectangle(self.f_cd, *concrete.parabola_shape(self.f_ck))


def bar_perimeter(sections: ControlSections, ribbed: float = 1.0, plain: float = 1.0) -> Array:
    """The perimeter of all bars in tension, with a weight for `ribbed` bars and one for `plain` ones."""
    section = sections.properties
    diameters = np.array([[bar.diameter or ASSUMED_DIAMETER] for bar in sections.member.bars])
    weights = np.array([[plain if bar.plain or bar.tendon else ribbed] for bar in sections.member.bars])
    return (4 * weights * section.bar_area * section.in_tension / diameters).sum(axis=0)
