"""Mean-value formulas. f_c is the mean cylinder strength, and t_f all layers together."""

import numpy as np

from optimizer.codes.clause import Degrees, Mm, Mm2, MPa, Newton, NPerMm, Ratio, clause

CHEN_TENG = "Chen and Teng (2003)"


@clause("Lu et al. (2007); Said and Wu (2008)", recalled=True)
def debonding_strain(*, f_c: MPa, E_f: MPa, t_f: Mm, r: Ratio, L_d: Mm) -> Ratio:
    """Strain at which bonded FRP debonds from a crack: the average of two models.

    The FRP covers the share r of the face and runs L_d past the loaded section. No test has an alpha above
    1.25, so beyond it the mean bond stress is held and the strain falls with the length.
    """
    K: NPerMm = E_f * t_f
    alpha: Ratio = 3.41 * 0.228 * np.sqrt(K) / L_d
    f_t: MPa = 0.395 * (f_c / 0.8) ** 0.55
    tau_max: MPa = 1.5 * np.sqrt((2.25 - r) / (1.25 + r)) * f_t
    eps_Lu: Ratio = 0.114 * (4.41 - np.minimum(alpha, 1.25)) * tau_max / np.sqrt(K)
    eps_SW: Ratio = 0.23 * f_c**0.2 / K**0.35
    eps_db: Ratio = (eps_Lu + eps_SW) / 2 * np.minimum(1.25 / alpha, 1)
    return eps_db


@clause("Seracino et al. (2007)")
def nsm_debonding_strain(*, f_c: MPa, E_f: MPa, A_f: Mm2, b_f: Mm, t_f: Mm) -> Ratio:
    """Strain at which one NSM strip, b_f deep in its slot, pulls out."""
    d_p: Mm = b_f + 1
    b_p: Mm = t_f + 2
    eps_db: Ratio = 0.85 * (d_p / b_p) ** 0.25 * f_c**0.33 * np.sqrt((2 * d_p + b_p) / (E_f * A_f))
    return eps_db


@clause("Fracture mechanics, after Dai et al. (2005) and fib Bulletin 90; fitted", recalled=True)
def bond(
    *, k_G: Ratio, Delta: Mm, k_b: Ratio, f_c: MPa, E_f: MPa, t_f: Mm, n: Ratio, b_f: Mm, b: Mm, l_b: Mm
) -> Newton:
    """Force that n strips anchor over the length l_b.

    The fracture spreads Delta beyond each edge of a strip, as far as the concrete's width b allows.
    """
    G_f: NPerMm = k_G * f_c**0.236
    b_e: Mm = np.minimum(n * (b_f + 2 * Delta), b)
    l_e: Mm = np.pi / k_b * np.sqrt(E_f * t_f / (8 * f_c ** (2 / 3)))
    u: Ratio = np.minimum(l_b / l_e, 1)
    F_b: Newton = u * (2 - u) * b_e * np.sqrt(2 * G_f * E_f * t_f)
    return F_b


@clause("Niwa et al. (1986)", recalled=True)
def concrete_shear(*, f_c: MPa, b_w: Mm, d: Mm, A_s: Mm2, a: Mm, N_t: Newton, A_g: Mm2) -> Newton:
    """Shear carried by the concrete, where the moment over the shear is a.

    Axial tension N_t is taken off as in ACI 318; compression is not credited.
    """
    rho_l: Ratio = A_s / (b_w * d)
    k_a: Ratio = 0.75 + 1.4 / np.maximum(a / d, 1.5)
    v_c: MPa = 0.2 * (100 * rho_l * f_c) ** (1 / 3) * (1000 / d) ** 0.25 * k_a
    V_c: Newton = np.maximum(v_c - N_t / (6 * A_g), 0) * b_w * d
    return V_c


@clause("Truss model")
def stirrup_shear(*, A_sw: Mm2, s: Mm, f_y: MPa, alpha: Degrees, d: Mm, cot: Ratio) -> Newton:
    """Shear carried by the stirrups that cross a crack of the slope cot."""
    V_s: Newton = A_sw * f_y * d / s * (cot * np.sin(np.radians(alpha)) + np.cos(np.radians(alpha)))
    return V_s


@clause(CHEN_TENG)
def wrap_rupture(*, f_fu: MPa, y_t: Mm, d: Mm) -> tuple[MPa, Mm]:
    """Mean stress along the crack when shear FRP ruptures, and the height that the crack crosses.

    The FRP begins y_t below the top. The crack's tip lies 0.1 d down.
    """
    z_t: Mm = np.maximum(y_t - 0.1 * d, 0)
    h_e: Mm = np.maximum(0.9 * d - z_t, 0.001)
    f_fe: MPa = f_fu * (1 + z_t / (0.9 * d)) / 2
    return f_fe, h_e


@clause(CHEN_TENG)
def wrap_debonding(
    *, f_c: MPa, E_f: MPa, t_f: Mm, f_fu: MPa, r: Ratio, h_e: Mm, beta: Degrees, free_ends: Ratio
) -> MPa:
    """Mean stress along the crack when shear FRP debonds. It covers the share r of the web."""
    L_e: Mm = np.sqrt(E_f * t_f / np.sqrt(f_c))
    lam: Ratio = h_e / (free_ends * L_e * np.sin(np.radians(beta)))
    beta_L: Ratio = np.sin(np.pi * np.minimum(lam, 1) / 2)
    sigma_db: MPa = 0.427 * np.sqrt((2 - r) / (1 + r)) * beta_L * np.sqrt(E_f * np.sqrt(f_c) / t_f)
    D_short: Ratio = 2 * (1 - np.cos(np.pi * lam / 2)) / (np.pi * lam * beta_L)
    D: Ratio = np.where(lam > 1, 1 - (np.pi - 2) / (np.pi * lam), D_short)
    f_fe: MPa = D * np.minimum(sigma_db, f_fu)
    return f_fe


@clause(CHEN_TENG)
def wrap_shear(*, f_fe: MPa, t_f: Mm, w_f: Mm, s_f: Mm, h_e: Mm, beta: Degrees, cot: Ratio) -> Newton:
    """Shear carried by the FRP that crosses a crack of the slope cot."""
    k_a: Ratio = cot * np.sin(np.radians(beta)) + np.cos(np.radians(beta))
    V_f: Newton = 2 * f_fe * t_f * w_f / s_f * h_e * k_a
    return V_f


@clause("Sum of the parts, up to the crushing of the web")
def shear_strength(*, V_c: Newton, V_s: Newton, V_f: Newton, f_c: MPa, b_w: Mm, d: Mm) -> Newton:
    """Shear strength."""
    V_max: Newton = 0.27 * (1 - f_c / 250) * f_c * b_w * d
    V_R: Newton = np.minimum(V_c + V_s + V_f, V_max)
    return V_R
