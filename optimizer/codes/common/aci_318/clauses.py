"""The formulas of ACI 318-19. Where the inch-pound edition has other constants, its form follows the SI one."""

import numpy as np

from optimizer.codes.clause import Degrees, Mm, Mm2, Mm3, Mm4, MPa, Newton, Nmm, PerMm, Ratio, clause
from optimizer.codes.common.aci_318.editions import inch_pound_form


@clause("ACI 318-19, 22.2.2")
def block_depth(*, f_c: MPa) -> Ratio:
    """Depth of the stress block as a share of the compression zone."""
    beta_1: Ratio = np.minimum(np.maximum(0.85 - 0.05 * (f_c - 28) / 7, 0.65), 0.85)
    return beta_1


@inch_pound_form(block_depth, recalled=True)
def _block_depth_us(*, f_c: MPa, u_psi: MPa) -> Ratio:
    beta_1: Ratio = np.minimum(np.maximum(0.85 - 0.05 * (f_c / u_psi - 4000) / 1000, 0.65), 0.85)
    return beta_1


@clause("ACI 318-19, 21.2.2")
def bare_strength(*, M_n: Nmm, eps_s: Ratio, eps_sy: Ratio) -> tuple[Nmm, Ratio]:
    """Design moment of the bare section."""
    phi: Ratio = 0.65 + 0.25 * np.minimum(np.maximum((eps_s - eps_sy) / 0.003, 0), 1)
    M_R: Nmm = phi * M_n
    return M_R, phi


@clause("ACI 318-19, 24.2.3")
def cracking_moment(*, f_r: MPa, N: Newton, A_g: Mm2, W: Mm3, f_pe: MPa) -> Nmm:
    """Cracking moment of the gross section.

    f_pe is the compression from prestress, raised by half, as the two thirds taken of M_cr do not apply to it.
    """
    M_cr: Nmm = np.maximum(f_r + 1.5 * f_pe - N / A_g, 0) * W
    return M_cr


@clause("ACI 318-19, 24.2.3")
def effective_curvature(*, M: Nmm, M_a: Nmm, M_cr: Nmm, I_cr: Mm4, I_g: Mm4, E_c: MPa) -> PerMm:
    """Curvature with the effective moment of inertia.

    M_a is the span's greatest moment. A moment of the other sign relieves, and meets the gross section.
    """
    r: Ratio = np.minimum(2 * M_cr / (3 * np.maximum(M_a, 1)), 1)
    I_e: Mm4 = np.minimum(I_cr / (1 - r**2 * (1 - I_cr / I_g)), I_g)
    kappa: PerMm = M / (E_c * np.where(M > 0, I_e, I_g))
    return kappa


@clause("ACI 318-19, 24.2.3.9")
def prestressed_curvature(
    *, M: Nmm, M_a: Nmm, f_r: MPa, f_pe: MPa, N: Newton, A_g: Mm2, W: Mm3, I_cr: Mm4, I_g: Mm4, E_c: MPa
) -> PerMm:
    """Curvature of a prestressed member with the effective moment of inertia.

    M_a is the span's greatest moment. A moment of the other sign relieves, and meets the gross section.
    """
    M_cr: Nmm = np.maximum(f_r + f_pe - N / A_g, 0) * W
    r: Ratio = np.minimum(M_cr / M_a, 1)
    I_e: Mm4 = np.minimum(r**3 * I_g + (1 - r**3) * I_cr, I_g)
    kappa: PerMm = M / (E_c * np.where(M > 0, I_e, I_g))
    return kappa


@clause("ACI 318-19, 22.4.2")
def axial_strength(
    *, f_c: MPa, A_g: Mm2, A_st: Mm2, F_y: Newton, F_p: Newton, k: Ratio, phi: Ratio
) -> Newton:
    """Greatest design compression of a tied member.

    F_y is the yield force of all bars, and F_p what the tendons still pull as the concrete crushes.
    """
    P_o: Newton = 0.85 * f_c * (A_g - A_st) + F_y - F_p
    P_R: Newton = phi * k * P_o
    return P_R


@clause("ACI 318-19, 22.5.8 and 9.6.3")
def stirrup_shear(
    *, A_v: Mm2, s: Mm, f_yt: MPa, alpha: Degrees, d: Mm, b_w: Mm, f_c: MPa
) -> tuple[Newton, Ratio]:
    """Shear carried by stirrups, and their area as a share of the minimum."""
    V_s: Newton = A_v * f_yt * (np.sin(np.radians(alpha)) + np.cos(np.radians(alpha))) * d / s
    A_vmin: Mm2 = np.maximum(0.062 * np.sqrt(f_c), 0.35) * b_w * s / f_yt
    r_v: Ratio = A_v / A_vmin
    return V_s, r_v


@inch_pound_form(stirrup_shear, recalled=True)
def _stirrup_shear_us(
    *, A_v: Mm2, s: Mm, f_yt: MPa, alpha: Degrees, d: Mm, b_w: Mm, f_c: MPa, u_psi: MPa
) -> tuple[Newton, Ratio]:
    V_s: Newton = A_v * f_yt * (np.sin(np.radians(alpha)) + np.cos(np.radians(alpha))) * d / s
    A_vmin: Mm2 = np.maximum(0.75 * np.sqrt(f_c * u_psi), 50 * u_psi) * b_w * s / f_yt
    r_v: Ratio = A_v / A_vmin
    return V_s, r_v


@clause("ACI 318-19, 22.5.8.6", recalled=True)
def bent_bar_shear(*, A_v: Mm2, f_y: MPa, alpha: Degrees, d: Mm, b_w: Mm, f_c: MPa) -> Newton:
    """Shear carried by one group of bent-up bars."""
    V_s: Newton = np.minimum(A_v * f_y * np.sin(np.radians(alpha)), 0.25 * np.sqrt(f_c) * b_w * d)
    return V_s


@inch_pound_form(bent_bar_shear, recalled=True)
def _bent_bar_shear_us(*, A_v: Mm2, f_y: MPa, alpha: Degrees, d: Mm, b_w: Mm, f_c: MPa, u_psi: MPa) -> Newton:
    V_s: Newton = np.minimum(A_v * f_y * np.sin(np.radians(alpha)), 3 * np.sqrt(f_c * u_psi) * b_w * d)
    return V_s


@clause("ACI 318-19, 9.7.6.2.2")
def open_stirrup_shear(*, V_open: Newton, f_c: MPa, b_w: Mm, d: Mm) -> Newton:
    """Most shear of stirrups that lie too far apart for heavy shear, along the member or across it."""
    V_s: Newton = np.minimum(V_open, 0.33 * np.sqrt(f_c) * b_w * d)
    return V_s


@inch_pound_form(open_stirrup_shear)
def _open_stirrup_shear_us(*, V_open: Newton, f_c: MPa, b_w: Mm, d: Mm, u_psi: MPa) -> Newton:
    V_s: Newton = np.minimum(V_open, 4 * np.sqrt(f_c * u_psi) * b_w * d)
    return V_s


@clause("ACI 318-19, 22.5.5.1")
def concrete_shear(*, f_c: MPa, b_w: Mm, d: Mm, A_s: Mm2, r_v: Ratio, N_t: Newton, A_g: Mm2) -> Newton:
    """Shear carried by the concrete.

    r_v is the stirrups' area over the minimum. Axial tension N_t lowers it; compression is not credited.
    """
    rho_w: Ratio = A_s / (b_w * d)
    lam_s: Ratio = np.minimum(np.sqrt(2 / (1 + 0.004 * d)), 1)
    k: Ratio = np.where(r_v >= 1, np.maximum(0.17, 0.66 * rho_w ** (1 / 3)), 0.66 * lam_s * rho_w ** (1 / 3))
    root: MPa = np.where(r_v >= 1, np.sqrt(f_c), np.minimum(np.sqrt(f_c), 8.3))
    V_c: Newton = np.maximum(np.minimum(k, 0.42) * root - N_t / (6 * A_g), 0) * b_w * d
    return V_c


@inch_pound_form(concrete_shear)
def _concrete_shear_us(
    *, f_c: MPa, b_w: Mm, d: Mm, A_s: Mm2, r_v: Ratio, N_t: Newton, A_g: Mm2, u_psi: MPa, u_in: Mm
) -> Newton:
    rho_w: Ratio = A_s / (b_w * d)
    lam_s: Ratio = np.minimum(np.sqrt(2 / (1 + d / (10 * u_in))), 1)
    k: Ratio = np.where(r_v >= 1, np.maximum(2, 8 * rho_w ** (1 / 3)), 8 * lam_s * rho_w ** (1 / 3))
    root: MPa = np.where(r_v >= 1, np.sqrt(f_c * u_psi), np.minimum(np.sqrt(f_c * u_psi), 100 * u_psi))
    V_c: Newton = np.maximum(np.minimum(k, 5) * root - N_t / (6 * A_g), 0) * b_w * d
    return V_c


@clause("ACI 318-19, 22.5.6.3")
def prestressed_shear(
    *,
    f_c: MPa,
    b_w: Mm,
    d_p: Mm,
    W: Mm3,
    f_pe: MPa,
    f_pc: MPa,
    f_d: MPa,
    f_t: MPa,
    V_d: Newton,
    V_i: Newton,
    M_max: Nmm,
    r_p: Ratio,
    r_v: Ratio,
) -> Newton:
    """Shear carried by prestressed concrete: the lesser of flexure-shear and web-shear cracking.

    r_p is the prestress over the strength of the steel in tension, and r_v the stirrups' area over the minimum.
    The stress f_t from axial tension lowers it.
    """
    root: MPa = np.where(r_v >= 1, np.sqrt(f_c), np.minimum(np.sqrt(f_c), 8.3))
    M_cre: Nmm = W * (0.5 * root + f_pe - f_d - f_t)
    V_least: Newton = (np.where(r_p >= 0.4, 0.17, 0.14) * root - f_t / 6) * b_w * d_p
    V_ci: Newton = np.maximum(0.05 * root * b_w * d_p + V_d + V_i * M_cre / M_max, V_least)
    V_cw: Newton = (0.29 * root + 0.3 * (f_pc - f_t)) * b_w * d_p
    V_c: Newton = np.maximum(np.minimum(V_ci, V_cw), 0)
    return V_c


@inch_pound_form(prestressed_shear)
def _prestressed_shear_us(
    *,
    f_c: MPa,
    b_w: Mm,
    d_p: Mm,
    W: Mm3,
    f_pe: MPa,
    f_pc: MPa,
    f_d: MPa,
    f_t: MPa,
    V_d: Newton,
    V_i: Newton,
    M_max: Nmm,
    r_p: Ratio,
    r_v: Ratio,
    u_psi: MPa,
) -> Newton:
    root: MPa = np.where(r_v >= 1, np.sqrt(f_c * u_psi), np.minimum(np.sqrt(f_c * u_psi), 100 * u_psi))
    M_cre: Nmm = W * (6 * root + f_pe - f_d - f_t)
    V_least: Newton = (np.where(r_p >= 0.4, 2, 1.7) * root - f_t / 6) * b_w * d_p
    V_ci: Newton = np.maximum(0.6 * root * b_w * d_p + V_d + V_i * M_cre / M_max, V_least)
    V_cw: Newton = (3.5 * root + 0.3 * (f_pc - f_t)) * b_w * d_p
    V_c: Newton = np.maximum(np.minimum(V_ci, V_cw), 0)
    return V_c


@clause("Our own rule")
def slight_prestress(*, V_0: Newton, V_p: Newton, r_p: Ratio, r_least: Ratio) -> Newton:
    """Shear carried by concrete with hardly any prestress.

    It runs from V_0, that without prestress, at half of r_least, to V_p, that of a prestressed member, at r_least.
    """
    V_c: Newton = V_0 + np.minimum(np.maximum(2 * r_p / r_least - 1, 0), 1) * (V_p - V_0)
    return V_c
