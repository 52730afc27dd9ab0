"""Elastic peaks of stress in the glue line at the end of a bonded strip.

They are far above what tests on glued ends suggest, so they show that an anchorage is needed and do not size it.
A_0, I_0 and the eccentricity e belong to the uncracked section without the strip, transformed to concrete.
"""

import numpy as np

from optimizer.codes.clause import Mm, Mm2, Mm4, MPa, Newton, Nmm, PerMm, Ratio, clause

SOURCE = "Dyresjö & Eskilsson (2016)"


@clause(f"{SOURCE}, Eq. 4.4, corrected")
def shear_lag(
    *, E_a: MPa, nu_a: Ratio, t_a: Mm, b_f: Mm, E_f: MPa, A_f: Mm2, E_c: MPa, A_0: Mm2, I_0: Mm4, e: Mm
) -> tuple[MPa, PerMm]:
    """Shear modulus of the glue, and the rate at which its stress dies away from the strip's end.

    b_f and A_f are the bonded width and the area of all strips together.
    """
    G_a: MPa = E_a / (2 * (1 + nu_a))
    omega: PerMm = np.sqrt(G_a * b_f / t_a * (1 / (E_f * A_f) + 1 / (E_c * A_0) + e**2 / (E_c * I_0)))
    return G_a, omega


@clause(f"{SOURCE}, Eq. 4.2, corrected")
def shear_from_prestress(*, eps_f0: Ratio, G_a: MPa, t_a: Mm, omega: PerMm, L_f: Mm) -> MPa:
    """Shear in the glue from releasing the prestress of a strip of length L_f."""
    tau_p: MPa = eps_f0 * G_a / t_a * np.tanh(omega * L_f / 2) / omega
    return tau_p


@clause(f"{SOURCE}, Eq. 4.3, corrected")
def shear_from_load(
    *, M_a: Nmm, V_a: Newton, G_a: MPa, t_a: Mm, omega: PerMm, E_c: MPa, I_0: Mm4, e: Mm
) -> MPa:
    """Shear in the glue from load added after bonding.

    M_a stretches the strip at its end, and V_a is the rate at which that moment grows into the strip.
    """
    tau_q: MPa = G_a / t_a * e / (E_c * I_0) * (omega * M_a + V_a) / omega**2
    return tau_q


@clause("After Roberts (1989)", recalled=True)
def peeling(*, tau_p: MPa, tau_q: MPa, E_a: MPa, t_a: Mm, E_f: MPa, t_f: Mm) -> tuple[MPa, MPa, MPa]:
    """Shear, peeling stress and principal tension at the strip's end.

    t_f is the thickness of all layers.
    """
    tau: MPa = np.abs(tau_p + tau_q)
    sigma_peel: MPa = tau * (3 * E_a * t_f / (E_f * t_a)) ** 0.25
    sigma_1: MPa = sigma_peel / 2 + np.sqrt((sigma_peel / 2) ** 2 + tau**2)
    return tau, sigma_peel, sigma_1
