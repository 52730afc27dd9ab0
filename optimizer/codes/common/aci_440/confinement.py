"""ACI 440.2R-17, chapter 12: concrete that a jacket confines."""

from math import inf

import numpy as np

from optimizer.codes.clause import Mm, MPa, Newton, Ratio, clause
from optimizer.mechanics.laws import ConcreteLaw, Piece


@clause("ACI 440.2R-17, 12.1.2")
def shape_factors(*, b: Mm, h: Mm, r_c: Mm, rho_g: Ratio) -> tuple[Ratio, Ratio, Mm]:
    """How well a jacket confines a rectangle, whose longer side is h."""
    a_0: Ratio = (b / h * (h - 2 * r_c) ** 2 + h / b * (b - 2 * r_c) ** 2) / (3 * b * h)
    a_e: Ratio = (1 - a_0 - rho_g) / (1 - rho_g)
    kappa_a: Ratio = a_e * (b / h) ** 2
    kappa_b: Ratio = a_e * np.sqrt(h / b)
    D: Mm = np.sqrt(b**2 + h**2)
    return kappa_a, kappa_b, D


@clause("ACI 440.2R-17, 12.1 and 12.2")
def confining_pressure(*, eps_fu: Ratio, eps_max: Ratio, E_f: MPa, t_f: Mm, D: Mm) -> tuple[MPa, Ratio]:
    """Pressure of the jacket at its effective strain.

    t_f is all layers together. With bending, eps_max is 0.004.
    """
    eps_fe: Ratio = np.minimum(0.55 * eps_fu, eps_max)
    f_l: MPa = 2 * E_f * t_f * eps_fe / D
    return f_l, eps_fe


@clause("ACI 440.2R-17, 12.1")
def confined_concrete(
    *, f_c: MPa, f_l: MPa, eps_fe: Ratio, kappa_a: Ratio, kappa_b: Ratio
) -> tuple[MPa, Ratio, MPa]:
    """Strength and ultimate strain of the confined concrete.

    Where the strain is held to 0.01, the strength is read from the same line at that strain.
    """
    eps_u: Ratio = 0.002 * (1.5 + 12 * kappa_b * f_l / f_c * (eps_fe / 0.002) ** 0.45)
    E_2: MPa = 0.95 * 3.3 * kappa_a * f_l / eps_u
    eps_ccu: Ratio = np.minimum(eps_u, 0.01)
    f_cc: MPa = f_c + E_2 * eps_ccu
    return f_cc, eps_ccu, E_2


@clause("ACI 440.2R-17, 11.4")
def jacket_shear(*, m: Ratio, t_f: Mm, E_f: MPa, eps_fu: Ratio, d: Mm) -> Newton:
    """Shear carried by a jacket.

    m is 2 for a rectangle, and π/2 for a round section.
    """
    eps_fe: Ratio = np.minimum(0.004, 0.75 * eps_fu)
    V_f: Newton = m * t_f * E_f * eps_fe * d
    return V_f


def confined_law(f_c: float, E_c: float, E_2: float, eps_ccu: float) -> ConcreteLaw:
    """The curve of Lam and Teng (2003): a parabola, and then a rising line."""
    transition = 2 * f_c / (E_c - E_2)
    pieces = (
        Piece(-inf, -transition, -f_c, E_2),
        Piece(-transition, 0.0, 0.0, E_c, (E_c - E_2) ** 2 / (4 * f_c)),
    )
    return ConcreteLaw("confined", pieces, eps_ccu)
