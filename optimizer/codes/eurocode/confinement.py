"""The formulas of Eurocode 2 for short columns, and those of CNR-DT 200 for their jackets."""

import numpy as np

from optimizer.codes.clause import Mm, Mm2, MPa, Newton, Nmm, Ratio, clause

SOURCE = "CNR-DT 200 R1/2013, 4.5"


@clause("EN 1992-1-1:2004, 5.8.3.1")
def short_column_force(*, l_0: Mm, i: Mm, A_c: Mm2, f_cd: MPa, F_yd: Newton, r_m: Ratio) -> Newton:
    """Compression up to which the column is short.

    It is the limit on slenderness, solved for the force, with 0.7 for creep. r_m is the ratio of the end moments.
    """
    lam: Ratio = l_0 / i
    B: Ratio = np.sqrt(1 + 2 * F_yd / (A_c * f_cd))
    C: Ratio = 1.7 - r_m
    N_max: Newton = A_c * f_cd * (20 * 0.7 * B * C / lam) ** 2
    return N_max


@clause("EN 1992-1-1:2004, 5.2 and 6.1", recalled=True)
def design_eccentricity(*, M_Ed: Nmm, N_Ed: Newton, e_i: Mm, h: Mm, e_least: Mm) -> Mm:
    """Eccentricity with the imperfection e_i, and no less than the least."""
    e_0: Mm = np.maximum(h / 30, e_least)
    e: Mm = np.maximum(M_Ed / N_Ed + e_i, e_0)
    return e


@clause(SOURCE)
def shape_efficiency(*, b: Mm, h: Mm, r_c: Mm) -> Ratio:
    """Share of a rectangle that a jacket confines."""
    k_H: Ratio = 1 - ((b - 2 * r_c) ** 2 + (h - 2 * r_c) ** 2) / (3 * b * h)
    return k_H


@clause(SOURCE)
def effective_pressure(
    *, k_H: Ratio, b: Mm, h: Mm, t_f: Mm, w_f: Mm, p_f: Mm, E_f: MPa, f_fd: MPa
) -> tuple[MPa, Ratio, Ratio]:
    """Effective pressure of hoops that are w_f wide and p_f apart. In a jacket the two are equal."""
    eps_rid: Ratio = np.minimum(f_fd / E_f, 0.004)
    rho_f: Ratio = 2 * t_f * (b + h) * w_f / (b * h * p_f)
    k_V: Ratio = (1 - (p_f - w_f) / (2 * b)) ** 2
    f_leff: MPa = k_H * k_V * rho_f * E_f * eps_rid / 2
    return f_leff, rho_f, k_V


@clause(SOURCE)
def confined_strength(*, f_cd: MPa, f_leff: MPa) -> MPa:
    """Design strength of the confined concrete."""
    f_ccd: MPa = f_cd * (1 + 2.6 * (f_leff / f_cd) ** (2 / 3))
    return f_ccd


@clause(SOURCE, recalled=True)
def concentric_resistance(*, A_c: Mm2, f_ccd: MPa, gamma_Rd: Ratio, F_yd: Newton) -> Newton:
    """Resistance with no eccentricity."""
    N_Rd: Newton = A_c * f_ccd / gamma_Rd + F_yd
    return N_Rd


@clause("CNR-DT 200 R1/2013, 4.3.3", recalled=True)
def round_jacket_shear(*, d: Mm, t_f: Mm, E_f: MPa, f_fd: MPa, cot: Ratio, gamma_Rd: Ratio) -> Newton:
    """Shear carried by the jacket of a round section."""
    f_fed: MPa = np.minimum(0.005 * E_f, f_fd)
    V_Rdf: Newton = 0.9 * d * f_fed * np.pi / 2 * t_f * cot / gamma_Rd
    return V_Rdf
