"""The formulas of Persson and Stigsson (2011), with the errata that docs/odensberg.md lists."""

import numpy as np

from optimizer.codes.clause import Degrees, Mm, Mm2, Mm3, MPa, Newton, Nmm, NPerMm, PerMm, Ratio, clause

STUDY = "Persson and Stigsson (2011)"


@clause(f"{STUDY}, Eq. 11 and 12")
def tension_force(*, M: Nmm, N: Newton, d: Mm, h: Mm, b: Mm, f_cd: MPa) -> tuple[Newton, Mm]:
    """Force that the tension side must carry, and the depth of the stress block.

    N acts at mid-height. There is no result where the concrete cannot carry the moment.
    """
    M_s: Nmm = np.maximum(M - N * (d - h / 2), 0)
    a: Mm = d - np.sqrt(d**2 - 2 * M_s / (f_cd * b))
    F: Newton = f_cd * b * a + N
    return F, a


@clause(f"{STUDY}, Eq. 38 and 39")
def design_properties(*, E_fk: MPa, eps_fuk: Ratio, k_g: Ratio, gamma_frp: Ratio) -> tuple[MPa, Ratio]:
    """Design modulus and rupture strain.

    k_g brings a mean value down to a characteristic one.
    """
    E_f: MPa = E_fk / gamma_frp
    eps_fu: Ratio = k_g * eps_fuk / gamma_frp
    return E_f, eps_fu


@clause(f"{STUDY}, Eq. 41")
def usable_strain(*, f_cd: MPa, E_f: MPa, t_f: Mm, eps_fu: Ratio) -> Ratio:
    """Strain at which a bonded laminate or sheet debonds or ruptures.

    t_f is all layers together. The factor 0.41 holds for MPa and mm only.
    """
    eps_f: Ratio = np.minimum(0.41 * np.sqrt(f_cd / (E_f * t_f)), eps_fu)
    return eps_f


@clause(f"{STUDY}, Eq. 13 and 42")
def tension_capacity(*, F_s: Newton, eps_f: Ratio, E_f: MPa, A_f: Mm2) -> tuple[Newton, Newton]:
    """Force of the yielding steel and the FRP together."""
    F_f: Newton = eps_f * E_f * A_f
    F_R: Newton = F_s + F_f
    return F_R, F_f


@clause(f"{STUDY}, Eq. 43 to 45")
def reinforcement_ratio(
    *, F_R: Newton, b: Mm, h: Mm, f_cd: MPa, eps_f: Ratio, eps_u0: Ratio
) -> tuple[Ratio, Ratio]:
    """Mechanical reinforcement ratio, and its balanced value."""
    omega: Ratio = F_R / (b * h * f_cd)
    omega_bal: Ratio = 0.8 / (1 + (eps_f + eps_u0) / 0.0035)
    return omega, omega_bal


@clause(f"{STUDY}, 3.4")
def strains_at_failure(
    *, F_R: Newton, N: Newton, b: Mm, d: Mm, d_f: Mm, f_cd: MPa, eps_f: Ratio, eps_u0: Ratio
) -> tuple[Ratio, Ratio]:
    """Strains of the concrete and the steel when the FRP reaches its limit."""
    x: Mm = np.minimum(np.maximum(F_R - N, 0) / (0.8 * f_cd * b), d)
    eps_c: Ratio = (eps_f + eps_u0) * x / (d_f - x)
    eps_s: Ratio = (eps_f + eps_u0) * (d - x) / (d_f - x)
    return eps_c, eps_s


@clause("Strain compatibility")
def balanced_block(*, d: Mm, eps_sy: Ratio) -> Mm:
    """Deepest stress block at which the steel of a bare section still yields."""
    a_bal: Mm = 0.8 * d * 0.0035 / (0.0035 + eps_sy)
    return a_bal


@clause(f"{STUDY}, Eq. 53 and 56")
def fracture_energy(*, r: Ratio, f_ck: MPa, f_ctm: MPa) -> tuple[NPerMm, Ratio]:
    """Fracture energy of the bond, where the FRP covers the share r of the concrete."""
    k_b: Ratio = np.sqrt(np.maximum((2 - r) / (1 + r), 1))
    G_f: NPerMm = 0.03 * k_b * np.sqrt(f_ck * f_ctm)
    return G_f, k_b


@clause(f"{STUDY}, Eq. 51 and 52")
def anchorage_length(*, E_f: MPa, t_f: Mm, k_b: Ratio, f_ctm: MPa) -> Mm:
    """Anchorage length of a laminate or sheet."""
    l_e: Mm = 0.6 * np.sqrt(E_f * t_f / np.sqrt(k_b * f_ctm))
    l_a: Mm = np.maximum(l_e, 250)
    return l_a


@clause(f"{STUDY}, Eq. 54 and 55")
def anchorable_force(*, G_f: NPerMm, E_f: MPa, t_f: Mm, A_f: Mm2) -> Newton:
    """Force that bond alone can anchor."""
    eps_fx: Ratio = np.sqrt(2 * G_f / (E_f * t_f))
    F_fe: Newton = eps_fx * E_f * A_f
    return F_fe


@clause(f"{STUDY}, Eq. 57 and 58")
def force_at_last_crack(
    *, M: Nmm, N: Newton, h: Mm, d: Mm, F_s: Newton, EA_s: Newton, EA_f: Newton
) -> Newton:
    """Force in the FRP at the last crack, whether the steel yields there or not."""
    z: Mm = 0.9 * d
    z_f: Mm = 0.9 * h
    M_star: Nmm = M + N * (z_f - h / 2)
    F_fa: Newton = (M_star - F_s * z) / z_f
    F_fb: Newton = M_star / z_f / (1 + EA_s / EA_f * (z / z_f) ** 2)
    F_f: Newton = np.maximum(F_fa, F_fb)
    return F_f


@clause(f"{STUDY}, Eq. 59 to 63")
def peeling_stress(
    *,
    M_max: Nmm,
    L: Mm,
    a: Mm,
    M: Nmm,
    N: Newton,
    b_f: Mm,
    EA_f: Newton,
    s_a: Mm,
    E_cd: MPa,
    A_c: Mm2,
    W: Mm3,
    z_0: Mm,
) -> MPa:
    """Principal tension in the concrete at the FRP's end, a from the support.

    G_a is the adhesive's shear modulus, from its elastic modulus and its Poisson's ratio.
    """
    G_a: MPa = 7000 / (2 * (1 + 0.2))
    lam: PerMm = np.sqrt(G_a * b_f / s_a * (1 / EA_f + 1 / (E_cd * A_c) + z_0 / (E_cd * W)))
    P: Newton = 4 * M_max / L
    tau: MPa = P / 2 * G_a * (a * lam + 1) / (s_a * E_cd * W * lam**2)
    sigma_x: MPa = M / W + N / A_c
    sigma_1: MPa = (sigma_x + tau) / 2 + np.sqrt(((sigma_x - tau) / 2) ** 2 + tau**2)
    return sigma_1


@clause(f"{STUDY}, Eq. 64 to 69")
def nsm_bond(*, f_cd: MPa, b_f: Mm, t_f: Mm, b_g: Mm, t_g: Mm, EA_bar: Newton) -> tuple[Mm, Newton]:
    """Bond length of one NSM bar, and the force that it anchors."""
    L_per: Mm = 2 * b_g + t_g
    tau_f: MPa = 0.54 * np.sqrt(f_cd) * b_f**0.4 * t_f**0.3
    delta_f: Mm = 0.78 * f_cd**0.27 / t_g**0.3
    lam_n: PerMm = np.sqrt(tau_f * L_per / (delta_f * EA_bar))
    L_e: Mm = np.pi / (2 * lam_n)
    P_max: Newton = tau_f * L_per / lam_n
    return L_e, P_max


@clause(f"{STUDY}, Eq. 29 and 34")
def stirrup_shear(*, A_sw: Mm2, s: Mm, f_ywd: MPa, alpha: Degrees, d: Mm, cot: Ratio) -> Newton:
    """Shear carried by stirrups, with struts at the given cotangent."""
    V_s: Newton = A_sw * f_ywd * 0.9 * d / s * (cot * np.sin(np.radians(alpha)) + np.cos(np.radians(alpha)))
    return V_s


@clause(f"{STUDY}, Eq. 20 to 28")
def addition_model(*, b: Mm, d: Mm, A_s: Mm2, f_ctd: MPa, k_r: Ratio, N: Newton, V_s: Newton) -> Newton:
    """Shear resistance by BBK 04.

    k_r is the shear over the shear with loads near the support reduced. The study has no case with axial
    tension, so the concrete then gets no credit.
    """
    xi: Ratio = np.maximum(np.maximum(np.minimum(1.6 - d / 1000, 1.4), 1.3 - 0.4 * d / 1000), 0.9)
    rho: Ratio = np.minimum(A_s / (b * d), 0.02)
    f_v: MPa = np.minimum(0.3 * xi * (1 + 50 * rho) * f_ctd * k_r, f_ctd)
    V_c: Newton = np.where(N > 0, 0, b * d * f_v)
    V_Rd: Newton = V_c + np.where(V_s >= 0.2 * b * d * f_ctd, V_s, 0)
    return V_Rd


@clause(f"{STUDY}, Eq. 55")
def bonded_wrap_strain(*, G_f: NPerMm, E_f: MPa, t_f: Mm, eps_fu: Ratio) -> Ratio:
    """Usable strain of a U-wrap held by bond alone."""
    eps_f: Ratio = np.minimum(np.sqrt(2 * G_f / (E_f * t_f)), eps_fu)
    return eps_f


@clause(f"{STUDY}, Eq. 72 to 80")
def wrap_shear(
    *, eps_f: Ratio, E_f: MPa, t_f: Mm, b_f: Mm, s_f: Mm, beta: Degrees, d_f: Mm, d: Mm, f_ctm: MPa
) -> tuple[Newton, Mm, Mm]:
    """Shear carried by U-wraps, with their bond length and effective depth."""
    A_f: Mm = 2 * t_f * b_f / s_f
    l_ef: Mm = np.sqrt(E_f * t_f / (2 * f_ctm))
    d_ef: Mm = np.maximum(np.minimum(d_f - l_ef, 0.9 * d), 0)
    L_ef: Mm = d_ef * (1 + 1 / np.tan(np.radians(beta)))
    V_Rdf: Newton = A_f * eps_f * E_f * L_ef * np.sin(np.radians(beta))
    return V_Rdf, l_ef, d_ef


@clause(f"{STUDY}, Eq. 5 and 6")
def eurocode_braking(*, L: Mm) -> Newton:
    """Braking force of Load Model 1 in lane 1."""
    Q_lk: Newton = np.minimum(np.maximum(0.6 * 2 * 300000 + 0.1 * 27 * L, 180000), 900000)
    return Q_lk


@clause(f"{STUDY}, 3.1.1")
def classification_braking(*, L: Mm) -> Newton:
    """Braking force of the Swedish classification, which rises with the bridge's length."""
    first: Ratio = np.minimum(np.maximum((L - 20000) / 20000, 0), 1)
    second: Ratio = np.minimum(np.maximum((L - 40000) / 130000, 0), 1)
    Q_lk: Newton = 70000 + 100000 * first + 300000 * second
    return Q_lk
