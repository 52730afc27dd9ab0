"""Formulas for prestressed FRP and for uncracked sections."""

import numpy as np

from optimizer.codes.clause import Mm, Mm2, Mm4, MPa, Newton, Nmm, PerMm, Ratio, clause

LAMINATES = "Dyresjö & Eskilsson (2016)"
NSM = "Costa (2014)"


@clause("Our rule for prestressed FRP")
def prestressed_strain(*, eps_p: Ratio, k: Ratio, eps_fd: Ratio, eps_max: Ratio) -> Ratio:
    """Greatest strain of the FRP: debonding bounds what is added to the prestrain, and rupture the sum.

    k is below 1 where some strips lie deeper than the centre of all.
    """
    eps_lim: Ratio = eps_p + k * np.minimum(eps_fd, eps_max - eps_p)
    return eps_lim


@clause(f"{LAMINATES}, corrected")
def jack_force(*, eps_p: Ratio, E_f: MPa, A_1: Mm2) -> tuple[MPa, Newton]:
    """Stress and force in one strip before release."""
    sigma_p: MPa = E_f * eps_p
    P_0: Newton = sigma_p * A_1
    return sigma_p, P_0


@clause("Uncracked elastic section")
def cracking_moment(*, M: Nmm, E_c: MPa, eps_b: Ratio, f_t: MPa, I_t: Mm4, y_t: Mm) -> Nmm:
    """Moment that takes the face to the stress f_t.

    eps_b is the face's strain under M. I_t and y_t, from the centroid to the face, are of the transformed section.
    """
    sigma_b: MPa = E_c * eps_b
    M_cr: Nmm = M + (f_t - sigma_b) * I_t / y_t
    return M_cr


@clause(f"After {LAMINATES}, 6.1.8")
def lifted_curvature(
    *,
    kappa_0: PerMm,
    zeta: Ratio,
    kappa_passive: PerMm,
    kappa_stressed: PerMm,
    P: Newton,
    e: Mm,
    E_c: MPa,
    I_t: Mm4,
) -> PerMm:
    """Curvature, less what the FRP's prestress takes off the uncracked and the cracked section."""
    Delta_I: PerMm = P * e / (E_c * I_t)
    Delta_II: PerMm = np.where(zeta > 0, kappa_passive - kappa_stressed, 0)
    kappa: PerMm = kappa_0 - (1 - zeta) * Delta_I - zeta * Delta_II
    return kappa


@clause(f"{LAMINATES}, Eq. 4.1")
def ductility(*, kappa_u: PerMm, kappa_y: PerMm) -> Ratio:
    """Curvature at failure over that at first yield."""
    mu: Ratio = kappa_u / kappa_y
    return mu
