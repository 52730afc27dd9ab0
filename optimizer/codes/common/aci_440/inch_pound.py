"""The formulas whose constants the inch-pound editions of ACI 440.2R-17 and ACI 318-19 round differently.

Each has its namesake in `clauses`. They work in N and mm like all others: u_psi is 1 psi and u_in is 1 in, so that
every constant stands as it is printed.
"""

import numpy as np

from optimizer.codes.clause import Degrees, Mm, Mm2, Mm3, MPa, Newton, Nmm, Ratio, clause


@clause("ACI 440.2R-17, 10.1.1, inch-pound", recalled=True)
def debonding_strain(*, f_c: MPa, E_f: MPa, t_f: Mm, eps_fu: Ratio, u_in: Mm) -> Ratio:
    """Strain at which bonded FRP debonds from a crack.

    t_f is all layers together, and u_in is 1 in.
    """
    eps_fd: Ratio = np.minimum(0.083 * np.sqrt(f_c * u_in / (E_f * t_f)), 0.9 * eps_fu)
    return eps_fd


@clause("ACI 318-19, 22.2.2, inch-pound", recalled=True)
def block_depth(*, f_c: MPa, u_psi: MPa) -> Ratio:
    """Depth of the stress block as a share of the compression zone.

    u_psi is 1 psi.
    """
    beta_1: Ratio = np.minimum(np.maximum(0.85 - 0.05 * (f_c / u_psi - 4000) / 1000, 0.65), 0.85)
    return beta_1


@clause("ACI 440.2R-17, 14.1.3, inch-pound", recalled=True)
def development_length(*, E_f: MPa, t_f: Mm, f_c: MPa, u_psi: MPa, u_in: Mm) -> Mm:
    """Development length of bonded FRP.

    u_psi is 1 psi, and u_in is 1 in.
    """
    l_df: Mm = 0.057 * np.sqrt(E_f * t_f * u_in / np.sqrt(f_c * u_psi))
    return l_df


@clause("ACI 318-19, 22.5.8 and 9.6.3, inch-pound", recalled=True)
def stirrup_shear(
    *, A_v: Mm2, s: Mm, f_yt: MPa, alpha: Degrees, d: Mm, b_w: Mm, f_c: MPa, u_psi: MPa
) -> tuple[Newton, Ratio]:
    """Shear carried by stirrups, and their area as a share of the minimum.

    u_psi is 1 psi.
    """
    V_s: Newton = A_v * f_yt * (np.sin(np.radians(alpha)) + np.cos(np.radians(alpha))) * d / s
    A_vmin: Mm2 = np.maximum(0.75 * np.sqrt(f_c * u_psi), 50 * u_psi) * b_w * s / f_yt
    r_v: Ratio = A_v / A_vmin
    return V_s, r_v


@clause("ACI 318-19, 22.5.8.6, inch-pound", recalled=True)
def bent_bar_shear(*, A_v: Mm2, f_y: MPa, alpha: Degrees, d: Mm, b_w: Mm, f_c: MPa, u_psi: MPa) -> Newton:
    """Shear carried by one group of bent-up bars.

    u_psi is 1 psi.
    """
    V_s: Newton = np.minimum(A_v * f_y * np.sin(np.radians(alpha)), 3 * np.sqrt(f_c * u_psi) * b_w * d)
    return V_s


@clause("ACI 318-19, 9.7.6.2.2, inch-pound")
def open_stirrup_shear(*, V_open: Newton, f_c: MPa, b_w: Mm, d: Mm, u_psi: MPa) -> Newton:
    """Most shear of stirrups that lie too far apart for heavy shear, along the member or across it.

    u_psi is 1 psi.
    """
    V_s: Newton = np.minimum(V_open, 4 * np.sqrt(f_c * u_psi) * b_w * d)
    return V_s


@clause("ACI 318-19, 22.5.5.1, inch-pound")
def concrete_shear(
    *, f_c: MPa, b_w: Mm, d: Mm, A_s: Mm2, r_v: Ratio, N_t: Newton, A_g: Mm2, u_psi: MPa, u_in: Mm
) -> Newton:
    """Shear carried by the concrete.

    r_v is the stirrups' area over the minimum. Axial tension N_t lowers it; compression is not credited.
    u_psi is 1 psi, and u_in is 1 in.
    """
    rho_w: Ratio = A_s / (b_w * d)
    lam_s: Ratio = np.minimum(np.sqrt(2 / (1 + d / (10 * u_in))), 1)
    k: Ratio = np.where(r_v >= 1, np.maximum(2, 8 * rho_w ** (1 / 3)), 8 * lam_s * rho_w ** (1 / 3))
    root: MPa = np.where(r_v >= 1, np.sqrt(f_c * u_psi), np.minimum(np.sqrt(f_c * u_psi), 100 * u_psi))
    V_c: Newton = np.maximum(np.minimum(k, 5) * root - N_t / (6 * A_g), 0) * b_w * d
    return V_c


@clause("ACI 318-19, 22.5.6.3, inch-pound")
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
    u_psi: MPa,
) -> Newton:
    """Shear carried by prestressed concrete: the lesser of flexure-shear and web-shear cracking.

    r_p is the prestress over the strength of the steel in tension, and r_v the stirrups' area over the minimum.
    The stress f_t from axial tension lowers it. u_psi is 1 psi.
    """
    root: MPa = np.where(r_v >= 1, np.sqrt(f_c * u_psi), np.minimum(np.sqrt(f_c * u_psi), 100 * u_psi))
    M_cre: Nmm = W * (6 * root + f_pe - f_d - f_t)
    V_least: Newton = (np.where(r_p >= 0.4, 2, 1.7) * root - f_t / 6) * b_w * d_p
    V_ci: Newton = np.maximum(0.6 * root * b_w * d_p + V_d + V_i * M_cre / M_max, V_least)
    V_cw: Newton = (3.5 * root + 0.3 * (f_pc - f_t)) * b_w * d_p
    V_c: Newton = np.maximum(np.minimum(V_ci, V_cw), 0)
    return V_c


@clause("ACI 440.2R-17, 11.4.1.2, inch-pound", recalled=True)
def bond_reduction(
    *, f_c: MPa, E_f: MPa, t_f: Mm, d_fv: Mm, free_ends: Ratio, eps_fu: Ratio, u_psi: MPa, u_in: Mm
) -> Ratio:
    """Bond reduction of a strip with one free end (U-wrap) or two (sides).

    u_psi is 1 psi, and u_in is 1 in.
    """
    L_e: Mm = 2500 * u_in / (E_f * t_f / (u_psi * u_in)) ** 0.58
    k_1: Ratio = (f_c / (4000 * u_psi)) ** (2 / 3)
    k_2: Ratio = np.maximum((d_fv - free_ends * L_e) / d_fv, 0)
    kappa_v: Ratio = np.minimum(k_1 * k_2 * L_e / (468 * u_in * eps_fu), 0.75)
    return kappa_v


@clause("ACI 440.2R-17, 11.3 and 11.4.3, inch-pound")
def shear_strength(
    *, V_c: Newton, V_s: Newton, V_f: Newton, psi_f: Ratio, phi: Ratio, f_c: MPa, b_w: Mm, d: Mm, u_psi: MPa
) -> Newton:
    """Design shear strength, with stirrups and FRP together held to their limit.

    u_psi is 1 psi.
    """
    V_cap: Newton = 8 * np.sqrt(f_c * u_psi) * b_w * d
    V_R: Newton = phi * (V_c + np.minimum(V_s, V_cap) + psi_f * np.minimum(V_f, np.maximum(V_cap - V_s, 0)))
    return V_R


@clause("ACI 440.2R-17, 11.4.2, inch-pound")
def strip_spacing(*, V_s: Newton, V_f: Newton, f_c: MPa, b_w: Mm, d: Mm, u_psi: MPa, u_in: Mm) -> Mm:
    """Greatest spacing of shear strips.

    u_psi is 1 psi, and u_in is 1 in.
    """
    V_heavy: Newton = 4 * np.sqrt(f_c * u_psi) * b_w * d
    s_max: Mm = np.minimum(d / 2, 24 * u_in) * np.where(V_s + V_f > V_heavy, 0.5, 1)
    return s_max
