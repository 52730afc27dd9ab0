"""The FRP formulas of Annex J, fib Bulletin 90 and CNR-DT 200, which borrow from each other."""

import numpy as np

from optimizer.codes.clause import Degrees, Mm, Mm2, Mm3, MPa, Newton, Nmm, NPerMm, Ratio, clause

ANNEX_J = "EN 1992-1-1:2023"
FIB = "fib Bulletin 90"
CNR = "CNR-DT 200 R1/2013"


@clause("Design strength of the FRP", recalled=True)
def design_strength(*, eta: Ratio, k_g: Ratio, f_fk: MPa, gamma_f: Ratio) -> MPa:
    """Design strength.

    k_g brings a mean value down to a characteristic one.
    """
    f_fd: MPa = eta * k_g * f_fk / gamma_f
    return f_fd


@clause("Bond of a short length", recalled=True)
def short_bond(*, f_b: MPa, l_b: Mm, l_e: Mm) -> MPa:
    """Stress that the bonded length l_b anchors."""
    u: Ratio = np.minimum(l_b / l_e, 1)
    f_bl: MPa = u * (2 - u) * f_b
    return f_bl


@clause(f"{FIB}, simplified method", recalled=True)
def fib_bond(*, k_b: Ratio, E_f: MPa, t_f: Mm, f_cm: MPa, gamma_fb: Ratio) -> tuple[MPa, Mm, MPa]:
    """Stress anchored at the end, its bond length, and the limit at an intermediate crack."""
    f_fbd: MPa = 0.17 / gamma_fb * k_b * np.sqrt(2 * E_f * f_cm ** (2 / 3) / t_f)
    l_e: Mm = 1.5 * np.pi / k_b * np.sqrt(E_f * t_f / (8 * f_cm ** (2 / 3)))
    f_fbdIC: MPa = 1.8 * f_fbd
    return f_fbd, l_e, f_fbdIC


@clause(f"{FIB}, shear", recalled=True)
def fib_wrap_bond(
    *, k: Ratio, s_0: Mm, E_f: MPa, t_f: Mm, f_cm: MPa, f_ctm: MPa, gamma_fb: Ratio
) -> tuple[MPa, Mm]:
    """Stress that bond anchors in a shear strip, and its bond length."""
    tau_b: MPa = k * np.sqrt(f_cm * f_ctm)
    f_fbwd: MPa = np.sqrt(E_f * s_0 * tau_b / t_f) / gamma_fb
    l_e: Mm = np.pi / 2 * np.sqrt(E_f * t_f * s_0 / tau_b)
    return f_fbwd, l_e


@clause(f"{ANNEX_J}, J.11.1", recalled=True)
def annex_bond(*, E_f: MPa, t_f: Mm, f_cm: MPa, f_surf: MPa, gamma_BA: Ratio) -> tuple[MPa, Mm]:
    """Stress that bond anchors, and its bond length."""
    q: MPa = np.sqrt(f_cm * f_surf)
    f_bfRd: MPa = 0.2 / gamma_BA * np.sqrt(E_f * q / t_f)
    l_bfmax: Mm = 1.5 * np.sqrt(E_f * t_f / q)
    return f_bfRd, l_bfmax


@clause(f"{ANNEX_J}, J.11.1", recalled=True)
def crack_spacing(*, f_ct: MPa, W: Mm3, h: Mm, u_s: Mm, f_bsm: MPa, s_max: Mm) -> Mm:
    """Spacing of the flexural cracks.

    u_s is the perimeter of all tension bars; s_max bounds the result where they thin out to nothing.
    """
    M_cr: Nmm = np.maximum(1.6 - h / 1000, 1) * f_ct * W
    s_cr: Mm = np.minimum(1.5 * M_cr / (0.85 * h * u_s * f_bsm), s_max)
    return s_cr


@clause(f"{ANNEX_J}, J.11.1", recalled=True)
def stress_step(
    *, k_t: Ratio, f_cm: MPa, f_surf: MPa, s_cr: Mm, kappa_h: Ratio, h: Mm, t_f: Mm, gamma_BA: Ratio
) -> MPa:
    """Rise in FRP stress that bond, friction and curvature carry between two cracks.

    k_t is the product of η_cc, k_tc and k_tt. kappa_h is 2000, or 0 where prestress takes the curvature away.
    """
    F_bond: NPerMm = np.sqrt(k_t) * 0.84 * np.sqrt(f_cm * f_surf) * np.sqrt(s_cr)
    F_friction: NPerMm = f_cm ** (-0.9) * s_cr ** (4 / 3)
    F_curvature: NPerMm = kappa_h / np.maximum(h, 100) * s_cr ** (1 / 3)
    Delta_fRd: MPa = (F_bond + F_friction + F_curvature) / (gamma_BA * t_f)
    return Delta_fRd


@clause(f"{ANNEX_J}, J.11.1", recalled=True)
def cover_separation(*, A_s: Mm2, b_w: Mm, d: Mm, f_ck: MPa, a: Mm) -> Newton:
    """Shear at which the cover separates at an FRP end, a from the support."""
    rho_l: Ratio = A_s / (b_w * d)
    V_RdcfE: Newton = (
        (0.11 + 2.2 * (100 * rho_l) ** 0.15 / a**0.36) * (100 * rho_l * f_ck) ** (1 / 3) * b_w * d
    )
    return V_RdcfE


@clause(f"{ANNEX_J}, J.11.1", recalled=True)
def nsm_bond_stress(*, f_At: MPa, f_Ac: MPa, k_t: Ratio, f_cm: MPa, gamma_BA: Ratio) -> MPa:
    """Design bond stress of an NSM strip."""
    tau_A: MPa = 0.6 * np.sqrt((2 * f_At - 2 * np.sqrt(f_At**2 + f_Ac * f_At) + f_Ac) * f_At)
    tau_bAd: MPa = np.minimum(0.5 * tau_A, np.sqrt(k_t) * 4.5 * np.sqrt(f_cm)) / gamma_BA
    return tau_bAd


@clause(f"{ANNEX_J}, J.11.1", recalled=True)
def nsm_anchorage(*, n: Ratio, b_f: Mm, tau_bAd: MPa, a_r: Mm, l_bf: Mm) -> Newton:
    """Force that n NSM strips anchor over a length, a_r from the edge."""
    g: Mm = np.where(
        l_bf > 115, 26.2 + 0.065 * np.tanh(a_r / 70) * (l_bf - 115), l_bf * (0.4 - 0.0015 * l_bf)
    )
    F_bfRd: Newton = n * 0.95 * b_f * tau_bAd * a_r**0.25 * g
    return F_bfRd


@clause(f"{ANNEX_J}, J.11.1", recalled=True)
def nsm_length(*, F: Newton, b_f: Mm, tau_bAd: MPa, a_r: Mm) -> Mm:
    """Length over which one NSM strip anchors the force F."""
    g: Mm = F / (0.95 * b_f * tau_bAd * a_r**0.25)
    l_bf: Mm = 115 + np.maximum(g - 26.2, 0) / (0.065 * np.tanh(a_r / 70))
    return l_bf


@clause(f"{ANNEX_J}, J.8.2; {FIB}", recalled=True)
def closed_wrap_stress(*, r: Mm, f_fd: MPa) -> MPa:
    """Usable stress of a wrap round a corner of radius r."""
    k_r: Ratio = 0.5 * (r / 50) * (2 - r / 50)
    f_fwd: MPa = 0.8 * k_r * f_fd
    return f_fwd


@clause(f"{ANNEX_J}, J.8.2; {FIB}", recalled=True)
def open_wrap_stress(
    *, f_closed: MPa, f_b: MPa, l_e: Mm, h_f: Mm, s_f: Mm, gap: Mm, alpha: Degrees, cot: Ratio
) -> MPa:
    """Usable stress of a U-wrap, whose free ends hold by bond.

    n strips cross the crack, and m of them have less than their bond length.
    """
    H: Mm = h_f / np.sin(np.radians(alpha))
    p: Mm = s_f / (cot * np.sin(np.radians(alpha)) + np.cos(np.radians(alpha)))
    n: Ratio = np.floor(H / p + 1e-9)
    m: Ratio = np.floor(l_e / p)
    c_long: Ratio = np.where(n > 0, 1 - (1 - 2 * m * p / (3 * l_e)) * m / np.maximum(n, 1), 0)
    c_strips: Ratio = np.where(l_e <= H, c_long, 2 * n * p / (3 * l_e))
    c_sheet: Ratio = np.where(l_e <= H, 1 - l_e / (3 * H), 2 * H / (3 * l_e))
    f_fwd: MPa = np.minimum(f_closed, np.where(gap > 0, c_strips, c_sheet) * f_b)
    return f_fwd


@clause(f"{ANNEX_J}, J.8.2; {FIB}", recalled=True)
def wrap_shear(
    *, n: Ratio, t_1: Mm, b_f: Mm, s_f: Mm, z: Mm, f_fwd: MPa, alpha: Degrees, cot: Ratio
) -> Newton:
    """Shear carried by wraps of n layers."""
    t_f: Mm = t_1 * np.where(n > 3, n**0.85, n)
    V_Rdf: Newton = (
        2 * t_f * b_f / s_f * z * f_fwd * (cot * np.sin(np.radians(alpha)) + np.cos(np.radians(alpha)))
    )
    return V_Rdf


@clause(f"{CNR}, 4.1")
def cnr_bond(
    *, k_b: Ratio, k_G: Mm, E_f: MPa, t_f: Mm, f_cm: MPa, f_ctm: MPa, FC: Ratio, gamma_fd: Ratio
) -> tuple[MPa, Mm]:
    """Stress at which the end debonds (mode 1), and its bond length."""
    Gamma: NPerMm = k_b * k_G * np.sqrt(f_cm * f_ctm) / FC
    f_bd: MPa = 2 * Gamma / 0.25
    l_ed: Mm = np.maximum(200, np.sqrt(np.pi**2 * E_f * t_f * Gamma / 2) / (1.25 * f_bd))
    f_fdd: MPa = np.sqrt(2 * E_f * Gamma / t_f) / gamma_fd
    return f_fdd, l_ed


@clause(f"{CNR}, 4.1")
def cnr_intermediate(
    *, k_b: Ratio, k_q: Ratio, E_f: MPa, t_f: Mm, f_cm: MPa, f_ctm: MPa, FC: Ratio, gamma_fd: Ratio
) -> MPa:
    """Stress at which the FRP debonds from an intermediate crack (mode 2)."""
    f_fdd2: MPa = k_q / gamma_fd * np.sqrt(2 * E_f * k_b * 0.1 * np.sqrt(f_cm * f_ctm) / (FC * t_f))
    return f_fdd2


@clause(f"{CNR}, 4.3.3")
def cnr_wrap_shear(
    *, closed: Ratio, f_fdd: MPa, f_fd: MPa, l_ed: Mm, r: Mm, b_w: Mm, h_w: Mm, d: Mm, t_f: Mm, b_f: Mm, p_f: Mm,
    beta: Degrees, cot: Ratio, gamma_Rd: Ratio,
) -> Newton:  # fmt: skip
    """Shear carried by wraps, p_f apart square to their fibres.

    No stress is credited beyond the design strength f_fd.
    """
    sine: Ratio = np.sin(np.radians(beta))
    v: Ratio = l_ed * sine / np.minimum(0.9 * d, h_w)
    phi_R: Ratio = np.minimum(0.2 + 1.6 * r / b_w, 1)
    f_closed: MPa = f_fdd * (1 - v / 6) + np.maximum(phi_R * f_fd - f_fdd, 0) * np.maximum(1 - v, 0) / 2
    f_fed: MPa = np.minimum(np.maximum(np.where(closed > 0, f_closed, f_fdd * (1 - v / 3)), 0), f_fd)
    V_Rdf: Newton = (
        0.9 * d * f_fed * 2 * t_f * b_f / p_f * (cot * sine + np.cos(np.radians(beta))) * sine / gamma_Rd
    )
    return V_Rdf
