"""The formulas of ACI 440.2R-17. Where the inch-pound edition has other constants, its form follows the SI one."""

import numpy as np

from optimizer.codes.clause import Degrees, Mm, Mm2, MPa, Newton, Nmm, Ratio, clause
from optimizer.codes.common.aci_318.editions import inch_pound_form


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


@inch_pound_form(debonding_strain, recalled=True)
def _debonding_strain_us(*, f_c: MPa, E_f: MPa, t_f: Mm, eps_fu: Ratio, u_in: Mm) -> Ratio:
    eps_fd: Ratio = np.minimum(0.083 * np.sqrt(f_c * u_in / (E_f * t_f)), 0.9 * eps_fu)
    return eps_fd


@clause("ACI 440.2R-17, 10.1.1")
def nsm_strain(*, eps_fu: Ratio) -> Ratio:
    """Strain at which NSM FRP debonds."""
    eps_fd: Ratio = 0.7 * eps_fu
    return eps_fd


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


@clause("ACI 440.2R-17, 14.1.3", recalled=True)
def development_length(*, E_f: MPa, t_f: Mm, f_c: MPa) -> Mm:
    """Development length of bonded FRP."""
    l_df: Mm = np.sqrt(E_f * t_f / np.sqrt(f_c))
    return l_df


@inch_pound_form(development_length, recalled=True)
def _development_length_us(*, E_f: MPa, t_f: Mm, f_c: MPa, u_psi: MPa, u_in: Mm) -> Mm:
    l_df: Mm = 0.057 * np.sqrt(E_f * t_f * u_in / np.sqrt(f_c * u_psi))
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


@clause("ACI 440.2R-17, 11.4.1.2")
def bond_reduction(*, f_c: MPa, E_f: MPa, t_f: Mm, d_fv: Mm, free_ends: Ratio, eps_fu: Ratio) -> Ratio:
    """Bond reduction of a strip with one free end (U-wrap) or two (sides)."""
    L_e: Mm = 23300 / (E_f * t_f) ** 0.58
    k_1: Ratio = (f_c / 27) ** (2 / 3)
    k_2: Ratio = np.maximum((d_fv - free_ends * L_e) / d_fv, 0)
    kappa_v: Ratio = np.minimum(k_1 * k_2 * L_e / (11900 * eps_fu), 0.75)
    return kappa_v


@inch_pound_form(bond_reduction, recalled=True)
def _bond_reduction_us(
    *, f_c: MPa, E_f: MPa, t_f: Mm, d_fv: Mm, free_ends: Ratio, eps_fu: Ratio, u_psi: MPa, u_in: Mm
) -> Ratio:
    L_e: Mm = 2500 * u_in / (E_f * t_f / (u_psi * u_in)) ** 0.58
    k_1: Ratio = (f_c / (4000 * u_psi)) ** (2 / 3)
    k_2: Ratio = np.maximum((d_fv - free_ends * L_e) / d_fv, 0)
    kappa_v: Ratio = np.minimum(k_1 * k_2 * L_e / (468 * u_in * eps_fu), 0.75)
    return kappa_v


@clause("ACI 440.2R-17, 11.4")
def frp_shear(
    *, kappa_v: Ratio, eps_fu: Ratio, E_f: MPa, t_f: Mm, w_f: Mm, s_f: Mm, alpha: Degrees, d_fv: Mm
) -> Newton:
    """Shear carried by bonded FRP.

    A full wrap has 0.75 for kappa_v. So has a U-wrap with fibre anchors, which goes beyond the guide.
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


@inch_pound_form(shear_strength)
def _shear_strength_us(
    *, V_c: Newton, V_s: Newton, V_f: Newton, psi_f: Ratio, phi: Ratio, f_c: MPa, b_w: Mm, d: Mm, u_psi: MPa
) -> Newton:
    V_cap: Newton = 8 * np.sqrt(f_c * u_psi) * b_w * d
    V_R: Newton = phi * (V_c + np.minimum(V_s, V_cap) + psi_f * np.minimum(V_f, np.maximum(V_cap - V_s, 0)))
    return V_R


@clause("ACI 440.2R-17, 11.4.2")
def strip_spacing(*, V_s: Newton, V_f: Newton, f_c: MPa, b_w: Mm, d: Mm) -> Mm:
    """Greatest spacing of shear strips."""
    s_max: Mm = np.minimum(d / 2, 600) * np.where(V_s + V_f > 0.33 * np.sqrt(f_c) * b_w * d, 0.5, 1)
    return s_max


@inch_pound_form(strip_spacing)
def _strip_spacing_us(*, V_s: Newton, V_f: Newton, f_c: MPa, b_w: Mm, d: Mm, u_psi: MPa, u_in: Mm) -> Mm:
    V_heavy: Newton = 4 * np.sqrt(f_c * u_psi) * b_w * d
    s_max: Mm = np.minimum(d / 2, 24 * u_in) * np.where(V_s + V_f > V_heavy, 0.5, 1)
    return s_max
