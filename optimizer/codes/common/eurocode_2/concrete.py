"""Formulas of EN 1992-1-1:2004 that more than one code uses."""

import numpy as np

from optimizer.codes.clause import Degrees, Mm, Mm2, MPa, Newton, Ratio, clause
from optimizer.codes.control_sections import ControlSections
from optimizer.model.arrays import Num
from optimizer.model.member import BarGroup, Concrete, Member


def mean_strength(concrete: Concrete) -> float:
    return concrete.mean_strength or concrete.strength + 8.0


def tensile_strength(concrete: Concrete) -> float:
    """f_ctm: as stated, or from Table 3.1."""
    if concrete.tensile_strength:
        return concrete.tensile_strength
    if concrete.strength <= 50:
        return float(0.3 * concrete.strength ** (2 / 3))
    return float(2.12 * np.log(1 + mean_strength(concrete) / 10))


def modulus(concrete: Concrete) -> float:
    """E_cm: as stated, or from Table 3.1."""
    return concrete.modulus or float(22_000 * (mean_strength(concrete) / 10) ** 0.3)


def parabola_shape(f_ck: float) -> tuple[float, float, float]:
    """ε_c2, ε_cu2 and the exponent n of Table 3.1."""
    if f_ck <= 50:
        return 0.002, 0.0035, 2.0
    u = ((90 - f_ck) / 100) ** 4
    crushing = (2.6 + 35 * u) / 1000
    return min((2 + 0.085 * (f_ck - 50) ** 0.53) / 1000, crushing), crushing, 1.4 + 23.4 * u


def anchorage_length(member: Member, bar: BarGroup, f_ctd: float, f_yd: float) -> float:
    """The anchorage length of a straight bar (8.4.2 to 8.4.4, recalled). Bars high in a deep pour bond less well."""
    diameter, height = bar.diameter or 0.0, member.section.height
    poor = height - bar.depth > 250 and bar.depth < 300
    f_bd = 2.25 * (0.7 if poor else 1.0) * min((132 - diameter) / 100, 1.0) * f_ctd
    return max(bar.bond_factor * diameter / 4 * f_yd / f_bd, 10 * diameter, 100.0)


@clause("EN 1992-1-1:2004, 6.2.2")
def shear_without_stirrups(
    *, f_ck: MPa, f_cd: MPa, gamma_c: Ratio, b_w: Mm, d: Mm, A_s: Mm2, N: Newton, A_c: Mm2
) -> Newton:
    """Shear resistance of a member without shear reinforcement."""
    k: Ratio = np.minimum(1 + np.sqrt(200 / d), 2)
    rho_l: Ratio = np.minimum(A_s / (b_w * d), 0.02)
    sigma_cp: MPa = np.minimum(-N / A_c, 0.2 * f_cd)
    v: MPa = np.maximum(0.18 / gamma_c * k * (100 * rho_l * f_ck) ** (1 / 3), 0.035 * k**1.5 * np.sqrt(f_ck))
    V_Rdc: Newton = np.maximum(v + 0.15 * sigma_cp, 0) * b_w * d
    return V_Rdc


@clause("Truss model")
def bent_bar_shear(*, A_s: Mm2, f_yd: MPa, alpha: Degrees) -> Newton:
    """Shear carried by bent-up bars that a 45° crack crosses."""
    V_b: Newton = A_s * f_yd * np.sin(np.radians(alpha))
    return V_b


def bent_up_bars(sections: ControlSections, gamma_s: float) -> Num:
    """The shear that bent-up bars carry. Flatter struts add nothing to it."""
    return sum(
        (
            bent_bar_shear(A_s=area, f_yd=bars.yield_strength / gamma_s, alpha=angle)
            for bars, angle, area in sections.bends()
        ),
        np.zeros_like(sections.x),
    )


def strut_efficiency(f_ck: float) -> float:
    """ν of 6.2.2."""
    return 0.6 * (1 - f_ck / 250)


@clause("EN 1992-1-1, truss model")
def strut_resistance(*, nu: Ratio, f_cd: MPa, b_w: Mm, d: Mm, cot: Ratio) -> Newton:
    """Shear at which the concrete struts crush."""
    V_Rdmax: Newton = b_w * 0.9 * d * nu * f_cd / (cot + 1 / cot)
    return V_Rdmax
