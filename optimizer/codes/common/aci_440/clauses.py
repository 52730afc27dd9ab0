"""The formulas of ACI 440.2R-17 and ACI 318-19, in their SI forms."""

import numpy as np

from optimizer.codes.clause import Degrees, Mm, Mm2, Mm3, Mm4, MPa, Newton, Nmm, PerMm, Ratio, clause

AASHTO = "AASHTO's guide for bonded FRP"


@clause("ACI 440.2R-17, 9.4")
def design_properties(*, C_E: Ratio, k_g: Ratio, f_star: MPa, eps_star: Ratio) -> tuple[MPa, Ratio]:
    """Design strength and rupture strain.

    k_g brings a mean value down to a guaranteed one.
    """
    f_fu: MPa = C_E * k_g * f_star
    eps_fu: Ratio = C_E * k_g * eps_star
    return f_fu, eps_fu


@clause("ACI 440.2R-17, 10.1.1")
def debonding_strain(*, f_c: MPa, E_f: MPa, t_f: Mm, eps_fu: Ratio) -> Ratio:
    """Strain at which bonded FRP debonds from a crack.

    t_f is all layers together. The factor 0.41 holds for MPa and mm only.
    """
    eps_fd: Ratio = np.minimum(0.41 * np.sqrt(f_c / (E_f * t_f)), 0.9 * eps_fu)
    return eps_fd


@clause("ACI 440.2R-17, 10.1.1")
def nsm_strain(*, eps_fu: Ratio) -> Ratio:
    """Strain at which NSM FRP debonds."""
    eps_fd: Ratio = 0.7 * eps_fu
    return eps_fd


@clause("ACI 318-19, 22.2.2")
def block_depth(*, f_c: MPa) -> Ratio:
    """Depth of the stress block as a share of the compression zone."""
    beta_1: Ratio = np.minimum(np.maximum(0.85 - 0.05 * (f_c - 28) / 7, 0.65), 0.85)
    return beta_1


@clause("ACI 318-19, 21.2.2")
def bare_strength(*, M_n: Nmm, eps_s: Ratio, eps_sy: Ratio) -> tuple[Nmm, Ratio]:
    """Design moment of the bare section."""
    phi: Ratio = 0.65 + 0.25 * np.minimum(np.maximum((eps_s - eps_sy) / 0.003, 0), 1)
    M_R: Nmm = phi * M_n
    return M_R, phi


@clause("ACI 440.2R-17, 10.2.7 and 10.2.10")
def strengthened_strength(
    *, M: Nmm, F_f: Newton, d_f: Mm, y_c: Mm, psi_f: Ratio, eps_s: Ratio, eps_sy: Ratio
) -> tuple[Nmm, Ratio]:
    """Design moment of the strengthened section.

    M is the solve's moment, and y_c the depth of the concrete's force. Steel stronger than the guide foresees
    takes the ramp of ACI 318-19, so that FRP cannot raise φ by much.
    """
    M_nf: Nmm = F_f * (d_f - y_c)
    M_ns: Nmm = M - M_nf
    ramp: Ratio = np.where(eps_sy > 0.0026, 0.003, 0.005 - eps_sy)
    phi: Ratio = 0.65 + 0.25 * np.minimum(np.maximum((eps_s - eps_sy) / ramp, 0), 1)
    M_R: Nmm = phi * (M_ns + psi_f * M_nf)
    return M_R, phi


@clause("ACI 440.2R-17, 10.3.1", recalled=True)
def prestressed_strength(
    *, M: Nmm, F_f: Newton, d_f: Mm, y_c: Mm, psi_f: Ratio, eps_ps: Ratio
) -> tuple[Nmm, Ratio]:
    """Design moment of a strengthened section with bonded tendons.

    eps_ps is the whole strain of the deepest tendon.
    """
    M_nf: Nmm = F_f * (d_f - y_c)
    M_np: Nmm = M - M_nf
    phi: Ratio = 0.65 + 0.25 * np.minimum(np.maximum((eps_ps - 0.010) / 0.003, 0), 1)
    M_R: Nmm = phi * (M_np + psi_f * M_nf)
    return M_R, phi


@clause("Our own rule")
def greatest_gain(*, M_bare: Nmm, F_f: Newton, d_f: Mm, phi: Ratio) -> Nmm:
    """Most that the strengthened section may be credited with.

    The guide's stress block and φ differ from those of the bare section. Very little FRP must not gain by that,
    so it adds at most its force times its depth.
    """
    M_R: Nmm = M_bare + phi * F_f * d_f
    return M_R


@clause("AASHTO Manual for Bridge Evaluation, 6A.4.2.1")
def rated_strength(*, phi_cs: Ratio, M_R: Nmm) -> Nmm:
    """Design moment, reduced for the bridge's condition and redundancy."""
    C: Nmm = phi_cs * M_R
    return C


@clause("ACI 440.2R-17, 10.2.10")
def service_moment(*, M_s: Nmm, eps_bi: Ratio, A_f: Mm2, E_f: MPa, d_f: Mm, y_c: Mm) -> Nmm:
    """Service moment, with the force that the FRP misses because it was bonded under load."""
    M_eq: Nmm = M_s + eps_bi * A_f * E_f * (d_f - y_c)
    return M_eq


@clause("ACI 440.2R-17, 10.2.9")
def service_frp_stress(*, E_f: MPa, eps_c: Ratio, eps_bi: Ratio, k: Ratio, f_fu: MPa) -> tuple[MPa, MPa]:
    """FRP stress in service, and its limit against creep rupture and fatigue.

    For prestressed FRP, eps_bi has the prestrain taken off.
    """
    f_fs: MPa = E_f * (eps_c - eps_bi)
    f_limit: MPa = k * f_fu
    return f_fs, f_limit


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


@clause("ACI 440.2R-17, 14.1.3", recalled=True)
def development_length(*, E_f: MPa, t_f: Mm, f_c: MPa) -> Mm:
    """Development length of bonded FRP."""
    l_df: Mm = np.sqrt(E_f * t_f / np.sqrt(f_c))
    return l_df


@clause("ACI 440.2R-17, 14.3")
def nsm_development_length(*, A_bar: Mm2, u: Mm, E_f: MPa, eps_fd: Ratio, tau_b: MPa) -> Mm:
    """Development length of an NSM bar or strip."""
    l_db: Mm = A_bar * E_f * eps_fd / (u * tau_b)
    return l_db


@clause("ACI 440.2R-17, 14.1.2", recalled=True)
def end_length(*, l_d: Mm, n: Ratio, stagger: Mm) -> Mm:
    """Length that the lowest ply must run on."""
    l_end: Mm = l_d + (n - 1) * stagger
    return l_end


@clause("ACI 440.2R-17, 14.1.2", recalled=True)
def force_to_clamp(*, A_f: Mm2, E_f: MPa, eps_fd: Ratio) -> Newton:
    """Force of the flexural FRP that its clamp must match."""
    F_f: Newton = A_f * E_f * eps_fd
    return F_f


@clause("ACI 440.2R-17, 14.1.2", recalled=True)
def clamp_force(*, t_f: Mm, w_f: Mm, E_f: MPa, kappa_v: Ratio, eps_fu: Ratio) -> Newton:
    """Force that the two legs of a clamping U-wrap hold."""
    A_anchor: Mm2 = 2 * t_f * w_f
    F_anchor: Newton = A_anchor * E_f * kappa_v * eps_fu
    return F_anchor


@clause("ACI 318-19, 22.5.8 and 9.6.3")
def stirrup_shear(
    *, A_v: Mm2, s: Mm, f_yt: MPa, alpha: Degrees, d: Mm, b_w: Mm, f_c: MPa
) -> tuple[Newton, Ratio]:
    """Shear carried by stirrups, and their area as a share of the minimum."""
    V_s: Newton = A_v * f_yt * (np.sin(np.radians(alpha)) + np.cos(np.radians(alpha))) * d / s
    A_vmin: Mm2 = np.maximum(0.062 * np.sqrt(f_c), 0.35) * b_w * s / f_yt
    r_v: Ratio = A_v / A_vmin
    return V_s, r_v


@clause("ACI 318-19, 22.5.8.6", recalled=True)
def bent_bar_shear(*, A_v: Mm2, f_y: MPa, alpha: Degrees, d: Mm, b_w: Mm, f_c: MPa) -> Newton:
    """Shear carried by one group of bent-up bars."""
    V_s: Newton = np.minimum(A_v * f_y * np.sin(np.radians(alpha)), 0.25 * np.sqrt(f_c) * b_w * d)
    return V_s


@clause("ACI 318-19, 9.7.6.2.2")
def open_stirrup_shear(*, V_open: Newton, f_c: MPa, b_w: Mm, d: Mm) -> Newton:
    """Most shear of stirrups that lie too far apart for heavy shear, along the member or across it."""
    V_s: Newton = np.minimum(V_open, 0.33 * np.sqrt(f_c) * b_w * d)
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


@clause("Our own rule")
def slight_prestress(*, V_0: Newton, V_p: Newton, r_p: Ratio, r_least: Ratio) -> Newton:
    """Shear carried by concrete with hardly any prestress.

    It runs from V_0, that without prestress, at half of r_least, to V_p, that of a prestressed member, at r_least.
    """
    V_c: Newton = V_0 + np.minimum(np.maximum(2 * r_p / r_least - 1, 0), 1) * (V_p - V_0)
    return V_c


@clause("ACI 440.2R-17, 11.4.1.2")
def bond_reduction(*, f_c: MPa, E_f: MPa, t_f: Mm, d_fv: Mm, free_ends: Ratio, eps_fu: Ratio) -> Ratio:
    """Bond reduction of a strip with one free end (U-wrap) or two (sides)."""
    L_e: Mm = 23300 / (E_f * t_f) ** 0.58
    k_1: Ratio = (f_c / 27) ** (2 / 3)
    k_2: Ratio = np.maximum((d_fv - free_ends * L_e) / d_fv, 0)
    kappa_v: Ratio = np.minimum(k_1 * k_2 * L_e / (11900 * eps_fu), 0.75)
    return kappa_v


@clause("ACI 440.2R-17, 11.4")
def frp_shear(
    *, kappa_v: Ratio, eps_fu: Ratio, E_f: MPa, t_f: Mm, w_f: Mm, s_f: Mm, alpha: Degrees, d_fv: Mm
) -> Newton:
    """Shear carried by bonded FRP.

    A full wrap has 0.75 for kappa_v.
    """
    eps_fe: Ratio = np.minimum(0.004, kappa_v * eps_fu)
    k_a: Ratio = np.sin(np.radians(alpha)) + np.cos(np.radians(alpha))
    V_f: Newton = 2 * t_f * w_f * E_f * eps_fe * k_a * d_fv / s_f
    return V_f


@clause("ACI 440.2R-17, 11.3 and 11.4.3")
def shear_strength(
    *, V_c: Newton, V_s: Newton, V_f: Newton, psi_f: Ratio, phi: Ratio, f_c: MPa, b_w: Mm, d: Mm
) -> Newton:
    """Design shear strength, with stirrups and FRP together held to their limit."""
    V_cap: Newton = 0.66 * np.sqrt(f_c) * b_w * d
    V_R: Newton = phi * (V_c + np.minimum(V_s, V_cap) + psi_f * np.minimum(V_f, np.maximum(V_cap - V_s, 0)))
    return V_R


@clause("ACI 440.2R-17, 11.4.2")
def strip_spacing(*, V_s: Newton, V_f: Newton, f_c: MPa, b_w: Mm, d: Mm) -> Mm:
    """Greatest spacing of shear strips."""
    s_max: Mm = np.minimum(d / 2, 600) * np.where(V_s + V_f > 0.33 * np.sqrt(f_c) * b_w * d, 0.5, 1)
    return s_max
