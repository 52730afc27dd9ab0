"""Formulas of Eurocode 2 that only the European FRP codes use."""

import numpy as np

from optimizer.codes.clause import Degrees, Mm, Mm2, Mm3, Mm4, MPa, Newton, Nmm, PerMm, Ratio, clause


@clause("EN 1992-1-1:2023, 8.2.2")
def shear_without_stirrups_2023(
    *, f_ck: MPa, f_yd: MPa, gamma_V: Ratio, d_dg: Mm, b_w: Mm, d: Mm, A_s: Mm2, N_t: Newton, A_c: Mm2
) -> Newton:
    """Shear resistance of a member without shear reinforcement.

    Axial tension N_t is taken off as in the 2004 edition; compression is not credited.
    """
    rho_l: Ratio = A_s / (b_w * d)
    tau_min: MPa = 11 * np.sqrt(f_ck * d_dg / (f_yd * d)) / gamma_V
    tau_Rdc: MPa = np.maximum(0.66 * (100 * rho_l * f_ck * d_dg / d) ** (1 / 3) / gamma_V, tau_min)
    V_Rdc: Newton = np.maximum(tau_Rdc - 0.15 * N_t / A_c, 0) * b_w * 0.9 * d
    return V_Rdc


@clause("EN 1992-1-1, truss model")
def stirrup_terms(*, A_sw: Mm2, s: Mm, f_ywd: MPa, alpha: Degrees, d: Mm) -> tuple[Newton, Newton]:
    """What stirrups carry: V_1 for each unit of cot θ, and V_0 by their own slope."""
    F_w: Newton = A_sw / s * 0.9 * d * f_ywd
    V_1: Newton = F_w * np.sin(np.radians(alpha))
    V_0: Newton = F_w * np.cos(np.radians(alpha))
    return V_1, V_0


@clause("EN 1992-1-1, truss model")
def best_truss(*, V_1: Newton, V_0: Newton, nu: Ratio, f_cd: MPa, b_w: Mm, d: Mm, cot: Ratio) -> Newton:
    """Resistance of stirrups and struts at the best slope of the struts."""
    K: Newton = b_w * 0.9 * d * nu * f_cd
    V_Rds: Newton = V_1 * cot + V_0
    V_Rdmax: Newton = K / (cot + 1 / cot)
    V_Rd: Newton = np.minimum(V_Rds, V_Rdmax)
    return V_Rd


@clause("EN 1992-1-1, truss model")
def strengthened_truss(
    *, V_1: Newton, V_0: Newton, cot: Ratio, V_Rdf: Newton, V_Rdmax: Newton, V_bare: Newton
) -> tuple[Newton, Newton]:
    """Resistance with FRP, never less than that of the bare member."""
    V_sum: Newton = np.minimum(V_1 * cot + V_0 + V_Rdf, V_Rdmax)
    V_Rd: Newton = np.maximum(V_sum, V_bare)
    return V_Rd, V_sum


@clause("EN 1992-1-1:2004, 6.2.2(6) and 6.2.3(8)")
def direct_strut(
    *, V_red: Newton, V_Rdc: Newton, V_Rds: Newton, a_v: Mm, nu: Ratio, f_cd: MPa, b_w: Mm, d: Mm
) -> tuple[Newton, Newton]:
    """Resistance to the shear V_red, in which loads within 2 d of the support count in part.

    V_Rds is that of the stirrups in the central three quarters of a_v. The whole shear must stay below V_Rdmax.
    """
    V_Rd: Newton = np.maximum(V_Rdc, V_Rds)
    cot: Ratio = np.maximum(a_v / (0.9 * d), 1)
    V_Rdmax: Newton = np.where(V_red > V_Rdc, 0.9 / (cot + 1 / cot), 0.5) * b_w * d * nu * f_cd
    return V_Rd, V_Rdmax


@clause("EN 1992-1-1:2004, 7.3.4")
def crack_width(
    *, sigma_s: MPa, x: Mm, h: Mm, d: Mm, b: Mm, A_s: Mm2, phi: Mm, c: Mm, k_1: Ratio, k_2: Ratio,
    f_ctm: MPa, E_s: MPa, E_cm: MPa,
) -> Mm:  # fmt: skip
    """Crack width under long-term load.

    FRP lowers the steel's stress and leaves the spacing of the cracks alone.
    """
    h_eff: Mm = np.minimum(np.minimum(2.5 * (h - d), (h - x) / 3), h / 2)
    rho_eff: Ratio = A_s / (b * h_eff)
    s_bars: Mm = b * np.pi * phi**2 / (4 * A_s)
    s_close: Mm = 3.4 * c + 0.425 * k_1 * k_2 * phi / rho_eff
    s_rmax: Mm = np.where(s_bars > 5 * (c + phi / 2), 1.3 * (h - x), s_close)
    sigma_ts: MPa = 0.4 * f_ctm * (1 + E_s / E_cm * rho_eff) / rho_eff
    w_k: Mm = s_rmax * np.maximum(sigma_s - sigma_ts, 0.6 * sigma_s) / E_s
    return w_k


@clause("EN 1992-1-1:2004, 7.4.3")
def mean_curvature(
    *, M: Nmm, M_p: Nmm, N: Newton, kappa_II: PerMm, f_ctm: MPa, A_c: Mm2, W: Mm3, I_g: Mm4, E_eff: MPa
) -> tuple[PerMm, Ratio]:
    """Long-term curvature, between that of the gross and of the cracked section.

    N includes the force of any tendons, and M_p is their moment.
    """
    M_cr: Nmm = np.maximum((f_ctm - N / A_c) * W + M_p, 0)
    zeta: Ratio = np.where(M_cr < M, 1 - 0.5 * (M_cr / np.maximum(M, 1)) ** 2, 0)
    kappa_I: PerMm = (M - M_p) / (E_eff * I_g)
    kappa: PerMm = np.where(zeta > 0, zeta * kappa_II + (1 - zeta) * kappa_I, kappa_I)
    return kappa, zeta
