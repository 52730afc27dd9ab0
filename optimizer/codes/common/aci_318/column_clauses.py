"""The formulas of ACI 318-19 for columns."""

import numpy as np

from optimizer.codes.clause import Mm, Mm4, MPa, Newton, Nmm, Ratio, clause


@clause("ACI 318-19, 21.2.2")
def column_factor(*, phi_c: Ratio, eps_t: Ratio, eps_ty: Ratio) -> Ratio:
    """Strength reduction factor, which rises from φ_c as the farthest bars yield."""
    phi: Ratio = phi_c + (0.9 - phi_c) * np.minimum(np.maximum((eps_t - eps_ty) / 0.003, 0), 1)
    return phi


@clause("ACI 318-19, 6.2.5")
def slenderness(*, l_e: Mm, k_r: Ratio, h: Mm, r_M: Ratio, braced: Ratio) -> tuple[Ratio, Ratio]:
    """Slenderness, and that up to which the column is short.

    r_M is the lesser end moment over the greater, positive in single curvature.
    """
    lam: Ratio = l_e / (k_r * h)
    lam_lim: Ratio = np.where(braced > 0, np.minimum(34 - 12 * r_M, 40), 22)
    return lam, lam_lim


@clause("ACI 318-19, 6.6.4.4 and 6.6.4.5")
def critical_force(
    *, E_c: MPa, I_g: Mm4, l_e: Mm, P_u: Newton, P_sus: Newton, r_M: Ratio, braced: Ratio
) -> tuple[Newton, Ratio]:
    """Buckling load under creep, and the factor for the shape of the moments."""
    beta_dns: Ratio = np.minimum(np.maximum(P_sus / P_u, 0), 1)
    P_c: Newton = np.pi**2 * 0.4 * E_c * I_g / ((1 + beta_dns) * l_e**2)
    C_m: Ratio = np.where(braced > 0, 0.6 + 0.4 * r_M, 1)
    return P_c, C_m


@clause("ACI 318-19, 6.6.4.5")
def magnified_eccentricity(*, M_2: Nmm, P_u: Newton, P_c: Newton, C_m: Ratio, e_0: Mm, h: Mm) -> Mm:
    """Eccentricity of a slender column, with its second-order moment."""
    e_min: Mm = e_0 + 0.03 * h
    delta: Ratio = np.maximum(C_m / np.maximum(1 - P_u / (0.75 * P_c), 0.001), 1)
    e: Mm = delta * np.maximum(M_2 / P_u, e_min)
    return e


@clause("ACI 318-19, 6.2.5.3")
def stable_force(*, P_c: Newton, C_m: Ratio) -> Newton:
    """Compression that magnifies the moments by 1.4, which is the most allowed."""
    P_max: Newton = (1 - C_m / 1.4) * 0.75 * P_c
    return P_max
