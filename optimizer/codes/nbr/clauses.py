"""The closed formulas. Equation numbers are those of Barbosa (2020), with its misprints put right."""

import numpy as np

from optimizer.codes.clause import Mm, Mm2, Mm3, Mm4, MPa, Newton, Nmm, Ratio, clause

STUDY = "Barbosa (2020)"
ACI = "ACI 440.1R-15"


@clause(f"{STUDY}, Eq. 2.26")
def least_moment(*, f_ctm: MPa, W: Mm3) -> Nmm:
    """Least moment to design for."""
    M_dmin: Nmm = 0.8 * 1.3 * f_ctm * W
    return M_dmin


@clause(f"{ACI}, 7.2.4", recalled=True)
def least_area(*, f_ck: MPa, b_w: Mm, d: Mm, f_fu: MPa) -> Mm2:
    """Least area of bars that fail by rupture."""
    A_fmin: Mm2 = np.maximum(0.41 * np.sqrt(f_ck), 2.3) * b_w * d / f_fu
    return A_fmin


@clause(f"{STUDY}, Eq. 2.27 to 2.34")
def bar_stress(*, M: Nmm, N: Newton, d: Mm, x_cr: Mm, I_cr: Mm4, A_f: Mm2, E_f: MPa, E_c: MPa) -> MPa:
    """Stress of the outer bars in the cracked section, which also take all axial tension."""
    f_f: MPa = E_f / E_c * M * (d - x_cr) / I_cr + N / A_f
    return f_f


@clause(f"{STUDY}, Table 3.1")
def sustained_limit(*, k_cr: Ratio, f_fu: MPa) -> MPa:
    """Stress that the bars sustain without creep rupture."""
    f_lim: MPa = k_cr * f_fu
    return f_lim


@clause(f"{STUDY}, Eq. 2.38")
def crack_width(*, f_f: MPa, E_f: MPa, K_b: Ratio, h: Mm, x_cr: Mm, d_c: Mm, s: Mm) -> Mm:
    """Width of the cracks at FRP bars."""
    beta: Ratio = (h - x_cr) / (h - d_c - x_cr)
    w: Mm = 2 * f_f / E_f * K_b * beta * np.sqrt(d_c**2 + (s / 2) ** 2)
    return w


@clause(f"{STUDY}, Eq. 5.6")
def tie_crack_width(*, f: MPa, E_f: MPa, phi: Mm, eta_1: Ratio, f_ctm: MPa, A_f: Mm2, A_cr: Mm2) -> Mm:
    """Width of the cracks in a tie, from the stress beyond decompression."""
    rho_r: Ratio = A_f / A_cr
    w: Mm = phi / (12.5 * eta_1) * f / E_f * np.minimum(3 * f / f_ctm, 4 / rho_r + 45)
    return w


@clause(f"{STUDY}, 2.6")
def cracking_moment(*, alpha: Ratio, f_ct: MPa, W: Mm3, A: Mm2, N: Newton, P: Newton, e: Mm) -> Nmm:
    """Cracking moment of the gross section."""
    M_cr: Nmm = (alpha * f_ct + (P - N) / A) * W + P * e
    return M_cr


@clause(f"{STUDY}, Eq. 2.35")
def stiffening(*, A_f: Mm2, A_b: Mm2) -> Ratio:
    """Share of the uncracked inertia that FRP bars keep, from their balanced area."""
    beta_d: Ratio = np.minimum(0.2 * A_f / A_b, 1)
    return beta_d


@clause(f"{STUDY}, Eq. 2.35")
def branson(*, M: Nmm, M_cr: Nmm, I_g: Mm4, I_cr: Mm4, beta_d: Ratio) -> Mm4:
    """Effective inertia of a cracked member, by Branson, and no less than that of the cracked section."""
    r: Ratio = np.minimum(M_cr / M, 1)
    I_eff: Mm4 = np.minimum(np.maximum(r**3 * beta_d * I_g + (1 - r**3) * I_cr, I_cr), I_g)
    return I_eff


@clause(f"{STUDY}, Eq. 2.36")
def bischoff(*, M: Nmm, M_cr: Nmm, I_g: Mm4, I_cr: Mm4) -> Mm4:
    """Effective inertia of a cracked member, by Bischoff."""
    r: Ratio = np.minimum(M_cr / M, 1)
    I_eff: Mm4 = np.minimum(I_cr / (1 - (1.72 - 0.72 * r) * r**2 * (1 - I_cr / I_g)), I_g)
    return I_eff


@clause(f"{STUDY}, 2.6")
def continuous_inertia(*, I_span: Mm4, I_left: Mm4, I_right: Mm4) -> Mm4:
    """Effective inertia of a continuous span."""
    I_eff: Mm4 = 0.7 * I_span + 0.15 * (I_left + I_right)
    return I_eff


@clause(f"{STUDY}, Eq. 2.37, which gives only the added part")
def long_term_deflection(*, v_g: Mm, I_g: Mm4, I_eff: Mm4, xi: Ratio) -> Mm:
    """Long-term deflection, from that of the gross section."""
    v_0: Mm = v_g * I_g / I_eff
    v_lt: Mm = (1 + xi) * v_0
    return v_lt


@clause(f"{STUDY}, 2.6")
def added_deflection(*, v_gq: Mm, I_gq: Mm4, v_g: Mm, I_p: Mm4, I_g: Mm4) -> Mm:
    """Deflection that the variable load adds, from those of the gross section."""
    v_q: Mm = v_gq * I_g / I_gq - v_g * I_g / I_p
    return v_q


@clause(f"{ACI}, 8.2", recalled=True)
def concrete_shear(*, f_ck: MPa, b_w: Mm, x_cr: Mm, N: Newton, A: Mm2) -> Newton:
    """Shear that the uncracked depth over FRP bars carries, less the effect of axial tension."""
    V_c: Newton = 0.4 * np.sqrt(f_ck) * b_w * x_cr * np.maximum(1 - N / (3.5 * A), 0)
    return V_c


@clause(f"{ACI}, 8.2", recalled=True)
def stirrup_shear(*, A_v: Mm2, s: Mm, f_y: MPa, E_v: MPa, d: Mm) -> Newton:
    """Shear that stirrups carry at a strain of up to 0.004."""
    f_v: MPa = np.minimum(f_y, 0.004 * E_v)
    V_f: Newton = A_v * f_v * d / s
    return V_f


@clause(f"{ACI}, 8.2", recalled=True)
def shear_strength(*, V_c: Newton, V_f: Newton, f_ck: MPa, b_w: Mm, d: Mm) -> Newton:
    """Design shear strength over FRP bars."""
    V_Rd: Newton = 0.75 * (V_c + np.minimum(V_f, 0.66 * np.sqrt(f_ck) * b_w * d))
    return V_Rd


@clause(f"{STUDY}, Eq. 4.3")
def creep_coefficient(*, k: Ratio, H: Ratio, t_0: Ratio, t: Ratio) -> Ratio:
    """Creep of the concrete, with ages in days and the humidity in per cent."""
    Phi: Ratio = 3.5 * k * (1.58 - H / 120) * t_0**-0.118 * (t - t_0) ** 0.6 / (10 + (t - t_0) ** 0.6)
    return Phi


@clause(f"{STUDY}, Eq. 4.7")
def shrinkage(*, K_s: Ratio, K_h: Ratio, t: Ratio) -> Ratio:
    """Shrinkage of the concrete, with its age in days."""
    eps_sh: Ratio = 0.00051 * K_s * K_h * t / (35 + t)
    return eps_sh


@clause(f"{STUDY}, Eq. 2.3, as one law for the whole time")
def crept_modulus(*, E_f: MPa, f_fs: MPa, beta_cc: Ratio, t: Ratio) -> MPa:
    """Modulus of bars that have crept for t days."""
    E_feff: MPa = f_fs / (f_fs / E_f + beta_cc * np.log10(24 * t))
    return E_feff


@clause(f"{STUDY}, Eq. 2.7 and 2.8")
def relaxation(*, a: Ratio, b: Ratio, t: Ratio) -> Ratio:
    """Share of a tendon's stress that relaxes in t days."""
    psi: Ratio = (a + b * np.log10(24 * t)) / 100
    return psi


@clause(f"{STUDY}, Tables 5.3 and 5.4")
def force_on_the_bed(*, A_p: Mm2, f_pj: MPa, E_p: MPa, slip: Mm, L: Mm, theta: Ratio, psi: Ratio) -> Newton:
    """Prestress just before release: after slip, friction over a turn of θ radians, and relaxation."""
    P_0: Newton = A_p * f_pj
    P_a: Newton = P_0 * np.maximum(np.exp(-0.21 * theta) - slip * E_p / (L * f_pj) - psi, 0)
    return P_a


@clause(f"{STUDY}, Tables 5.3 and 5.4")
def force_at_transfer(*, P_a: Newton, A_p: Mm2, E_p: MPa, E_ci: MPa, A: Mm2, I_g: Mm4, e: Mm) -> Newton:
    """Prestress after the concrete has shortened."""
    P_1: Newton = P_a / (1 + (1 / A + e**2 / I_g) * A_p * E_p / E_ci)
    return P_1


@clause(f"{STUDY}, Table 5.4")
def stress_at_tendons(*, P_a: Newton, M_g: Nmm, A: Mm2, I_g: Mm4, e: Mm) -> MPa:
    """Lasting compression of the concrete at the tendons."""
    sigma_cp: MPa = np.maximum((1 / A + e**2 / I_g) * P_a - M_g * e / I_g, 0)
    return sigma_cp


@clause(f"{STUDY}, Eq. 5.10, as its tables use it")
def final_force(
    *, P_1: Newton, psi: Ratio, A_p: Mm2, E_p: MPa, eps_sh: Ratio, Phi: Ratio, sigma_cp: MPa, E_ci: MPa
) -> Newton:
    """Prestress after relaxation, shrinkage and creep."""
    P_inf: Newton = np.maximum(P_1 * (1 - psi) - A_p * E_p * (eps_sh + (1 - psi) * Phi * sigma_cp / E_ci), 0)
    return P_inf


@clause(f"{STUDY}, Eq. 5.7 and 5.8")
def force_needed(*, M: Nmm, sigma: MPa, A: Mm2, W: Mm3, e: Mm) -> Newton:
    """Prestress that keeps the tension of the soffit down to σ."""
    P: Newton = (M / W - sigma) / np.maximum(1 / A + e / W, 1e-12)
    return P


@clause(f"{STUDY}, Eq. 5.11 to 5.14")
def face_stress(*, M: Nmm, P: Newton, A: Mm2, W: Mm3, e: Mm) -> MPa:
    """Tension at a face of the gross section; W is negative for the top face."""
    sigma: MPa = M / W - P * (1 / A + e / W)
    return sigma


@clause(f"{STUDY}, Eq. 5.15")
def design_prestrain(*, gamma_p: Ratio, P_inf: Newton, A_p: Mm2, E_p: MPa) -> Ratio:
    """Strain of the tendons at decompression."""
    eps_pre: Ratio = gamma_p * P_inf / (A_p * E_p)
    return eps_pre
