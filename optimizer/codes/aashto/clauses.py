"""The formulas of AASHTO LRFD and of the Manual for Bridge Evaluation, and ours for joining FRP to them.

They work in N and mm. With the arguments u_ksi and u_in, each constant stands as it is printed.
"""

import numpy as np

from optimizer.codes.clause import Degrees, Mm, Mm2, Mm3, MPa, Newton, Nmm, NPerMm, Ratio, clause


@clause("AASHTO LRFD, 5.5.4.2")
def resistance_factor(*, eps_t: Ratio, phi_t: Ratio) -> Ratio:
    """Resistance factor in flexure.

    eps_t is the strain of the outermost steel without its prestrain, and phi_t holds where tension controls.
    """
    phi: Ratio = 0.75 + (phi_t - 0.75) * np.minimum(np.maximum((eps_t - 0.002) / 0.003, 0), 1)
    return phi


@clause("AASHTO LRFD, 5.6.3.2")
def bare_strength(*, M_n: Nmm, phi: Ratio) -> Nmm:
    """Design moment of the bare section."""
    M_r: Nmm = phi * M_n
    return M_r


@clause("Our rule, after ACI 440.2R-17, 10.2.10")
def strengthened_strength(*, M: Nmm, F_f: Newton, d_f: Mm, y_c: Mm, phi: Ratio) -> Nmm:
    """Design moment of the strengthened section.

    M is the solve's moment, and y_c the depth of the concrete's force.
    """
    M_nf: Nmm = F_f * (d_f - y_c)
    M_r: Nmm = phi * (M - M_nf) + 0.85 * np.minimum(phi, 0.9) * M_nf
    return M_r


@clause("Our rule")
def at_least_bare(*, M_frp: Nmm, M_bare: Nmm) -> Nmm:
    """Design moment, which is never below the bare section's."""
    M_r: Nmm = np.maximum(M_frp, M_bare)
    return M_r


@clause("AASHTO LRFD, 5.6.3.3")
def cracking_moment(*, gamma_3: Ratio, f_c: MPa, f_cpe: MPa, W: Mm3, u_ksi: MPa) -> Nmm:
    """Cracking moment for the least reinforcement.

    f_cpe is the compression that prestress puts on the face, and u_ksi is 1 ksi.
    """
    M_cr: Nmm = gamma_3 * (1.6 * 0.24 * np.sqrt(f_c * u_ksi) + 1.1 * f_cpe) * W
    return M_cr


@clause("AASHTO LRFD, 5.6.3.3")
def composite_cracking_moment(*, f_c: MPa, f_cpe: MPa, M_dnc: Nmm, S_c: Mm3, S_nc: Mm3, u_ksi: MPa) -> Nmm:
    """Cracking moment for the least reinforcement, of a prestressed girder that carries M_dnc without its slab.

    f_cpe is the compression that prestress puts on the soffit, and u_ksi is 1 ksi.
    """
    M_cr: Nmm = (1.6 * 0.24 * np.sqrt(f_c * u_ksi) + 1.1 * f_cpe) * S_c - M_dnc * (S_c / S_nc - 1)
    return M_cr


@clause("AASHTO LRFD, C5.7.3.5", recalled=True)
def strands_at_bearing(*, P_e: Newton, l_b: Mm, y_p: Mm, theta: Degrees, l_t: Mm) -> Newton:
    """Force of strands where the crack from a bearing's inner edge crosses them.

    P_e is their force at that edge, l_b from their end. They lie y_p above the soffit, and transfer over l_t.
    """
    l_x: Mm = l_b + y_p / np.tan(np.radians(theta))
    F_ps: Newton = P_e * np.minimum(l_x, l_t) / np.minimum(l_b, l_t)
    return F_ps


@clause("AASHTO Manual for Bridge Evaluation, 6A.4.2.1 and 6A.5.6")
def rated_strength(*, M_r: Nmm, M_cr: Nmm, M_u: Nmm, phi_cs: Ratio) -> tuple[Nmm, Ratio]:
    """Design moment, reduced for light reinforcement and for the bridge's condition and redundancy."""
    K: Ratio = np.minimum(M_r / np.maximum(np.minimum(M_cr, 1.33 * M_u), 1), 1)
    C: Nmm = phi_cs * K * M_r
    return C, K


@clause("AASHTO LRFD, 5.7.2.8")
def shear_depth(*, d_e: Mm, y_c: Mm, h: Mm) -> Mm:
    """Effective depth in shear.

    y_c is the depth of the concrete's force when the bare section fails in flexure.
    """
    d_v: Mm = np.maximum(np.maximum(d_e - y_c, 0.9 * d_e), 0.72 * h)
    return d_v


@clause("AASHTO LRFD, 5.7.3.4.2")
def steel_strain(
    *, M_u: Nmm, V_u: Newton, N_u: Newton, V_p: Newton, F_po: Newton, EA_s: Newton, d_v: Mm
) -> Ratio:
    """Strain of the steel on the side in tension.

    F_po is 0.7 of the strength of the tendons there, but at most 1.4 times their prestress (our rule).
    EA_s is the stiffness of all its steel.
    """
    V_net: Newton = np.abs(V_u - V_p)
    F_s: Newton = np.maximum(M_u / d_v, V_net) + 0.5 * N_u + V_net - F_po
    eps_s: Ratio = np.minimum(np.maximum(F_s, 0) / np.maximum(EA_s, 1), 0.006)
    return eps_s


@clause("AASHTO LRFD, 5.7.2.5")
def stirrup_share(*, q_v: NPerMm, f_c: MPa, b_v: Mm, u_ksi: MPa) -> Ratio:
    """Stirrups as a share of the least that the code asks for.

    q_v is their yield force for each length of member, and u_ksi is 1 ksi.
    """
    r_v: Ratio = q_v / (0.0316 * np.sqrt(f_c * u_ksi) * b_v)
    return r_v


@clause("AASHTO LRFD, 5.7.3.4.2")
def general_procedure(*, eps_s: Ratio, r_v: Ratio, d_v: Mm, a_g: Mm, u_in: Mm) -> tuple[Ratio, Degrees]:
    """Factor on the concrete's shear, and the angle of the struts.

    With less than the least stirrups the cracks' spacing counts. a_g is the aggregate's size, and u_in is 1 in.
    """
    s_xe: Mm = np.minimum(np.maximum(1.38 * d_v / (a_g / u_in + 0.63), 12 * u_in), 80 * u_in)
    beta: Ratio = 4.8 / (1 + 750 * eps_s) * np.where(r_v < 1, np.minimum(51 / (39 + s_xe / u_in), 1), 1)
    theta: Degrees = 29 + 3500 * eps_s
    return beta, theta


@clause("AASHTO LRFD, 5.7.3.3")
def concrete_shear(*, beta: Ratio, f_c: MPa, b_v: Mm, d_v: Mm, u_ksi: MPa) -> Newton:
    """Shear carried by the concrete.

    u_ksi is 1 ksi.
    """
    V_c: Newton = 0.0316 * beta * np.sqrt(f_c * u_ksi) * b_v * d_v
    return V_c


@clause("AASHTO LRFD, 5.7.3.3")
def stirrup_shear(*, A_v: Mm2, f_y: MPa, s: Mm, alpha: Degrees, theta: Degrees, d_v: Mm) -> Newton:
    """Shear carried by stirrups."""
    k_a: Ratio = np.sin(np.radians(alpha)) / np.tan(np.radians(theta)) + np.cos(np.radians(alpha))
    V_s: Newton = A_v * f_y * d_v * k_a / s
    return V_s


@clause("AASHTO LRFD, 5.7.3.3", recalled=True)
def bent_bar_shear(*, A_v: Mm2, f_y: MPa, alpha: Degrees, f_c: MPa, b_v: Mm, d_v: Mm, u_ksi: MPa) -> Newton:
    """Shear carried by one group of bent-up bars.

    u_ksi is 1 ksi.
    """
    V_s: Newton = np.minimum(A_v * f_y * np.sin(np.radians(alpha)), 0.095 * np.sqrt(f_c * u_ksi) * b_v * d_v)
    return V_s


@clause("AASHTO LRFD, 5.7.3.3; for the FRP, our rule after ACI 440.2R-17, 11.3")
def shear_strength(
    *,
    V_c: Newton,
    V_s: Newton,
    V_p: Newton,
    V_f: Newton,
    psi_f: Ratio,
    phi_c: Ratio,
    f_c: MPa,
    b_v: Mm,
    d_v: Mm,
) -> Newton:
    """Design shear strength, with concrete, stirrups and FRP together held to what the web can take.

    phi_c is the factor for the bridge's condition.
    """
    V_cap: Newton = 0.25 * f_c * b_v * d_v
    V_n: Newton = np.minimum(V_c + V_s, V_cap) + V_p
    V_r: Newton = phi_c * (0.9 * V_n + 0.75 * psi_f * np.minimum(V_f, np.maximum(V_cap - V_c - V_s, 0)))
    return V_r


@clause("AASHTO LRFD, 5.7.3.5")
def chord_demand(
    *,
    M_u: Nmm,
    V_u: Newton,
    N_u: Newton,
    V_p: Newton,
    V_s: Newton,
    theta: Degrees,
    d_v: Mm,
    phi: Ratio,
    F_peak: Newton,
) -> Newton:
    """Tension that moment, shear and axial force put on the longitudinal reinforcement.

    F_peak is the span's greatest moment over its d_v, which bending and shear together need not pass.
    """
    V_t: Newton = np.abs(V_u / 0.9 - V_p) - 0.5 * np.minimum(V_s, V_u / 0.9)
    F_mv: Newton = M_u / (phi * d_v) + np.maximum(V_t, 0) / np.tan(np.radians(theta))
    T_u: Newton = np.minimum(F_mv, F_peak / phi) + 0.5 * N_u / 0.75
    return T_u


@clause("AASHTO LRFD, 5.7.3.5; for the FRP, our rule")
def chord_strength(*, F_y: Newton, F_ps: Newton, F_f: Newton, phi_cs: Ratio) -> Newton:
    """Tension that the developed bars, tendons and FRP can take."""
    T_r: Newton = phi_cs * (F_y + F_ps + 0.85 * F_f)
    return T_r


@clause("AASHTO's guide for bonded FRP", recalled=True)
def strain_at_yield(*, eps_y: Ratio, eps_s: Ratio, eps_c: Ratio, eps_bi: Ratio) -> Ratio:
    """Strain of the FRP when the bars begin to yield.

    eps_s and eps_c are the strains of the cracked, elastic section at the bars and at the FRP.
    """
    eps_fy: Ratio = eps_y * eps_c / eps_s - eps_bi
    return eps_fy
