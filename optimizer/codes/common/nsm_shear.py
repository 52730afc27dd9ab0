"""NSM bars in shear, which no code covers: Parretti and Nanni (2004)."""

import numpy as np

from optimizer.codes.clause import Degrees, Mm, Mm2, MPa, Newton, Ratio, clause
from optimizer.codes.control_sections import ControlSections
from optimizer.model.design import Layouts
from optimizer.model.market.product import Product

SOURCE = "Parretti and Nanni (2004)"
BOND_STRESS = 6.9
CLOSE_SPACING = 100.0
"""Below about this spacing, in mm, bars may peel off as a group, which the model leaves out."""


def perimeter(product: Product) -> Mm:
    """A round bar's follows from its area, as its diameter is often a rounded label."""
    if product.is_round:
        return np.sqrt(4 * np.pi * product.area)
    return 2 * (product.width + product.thickness)


@clause(SOURCE, recalled=True)
def bars_in_shear(
    *, h_b: Mm, c: Mm, s: Mm, alpha: Degrees, E_f: MPa, A_bar: Mm2, u: Mm, tau_b: MPa
) -> Newton:
    """Shear carried by NSM bars on both faces.

    Each bar that a 45° crack crosses holds by bond over its shorter part, up to a strain of 0.004. The sum
    has n_1 bars whose upper part is the shorter, then those at the strain limit, then the rest.
    """
    sine: Ratio = np.sin(np.radians(alpha))
    l_net: Mm = np.maximum((h_b - 2 * c) / sine, 0)
    p: Mm = s / (np.cos(np.radians(alpha)) + sine)
    n: Ratio = np.floor(l_net / p)
    l_max: Mm = 0.004 * E_f * A_bar / (u * tau_b)
    l_top: Mm = np.minimum(l_max, l_net / 2)
    n_1: Ratio = np.floor(l_top / p)
    n_2: Ratio = np.floor((l_net - l_top) / p)
    L_tot: Mm = p * n_1 * (n_1 + 1) / 2 + l_top * (n_2 - n_1) + (n - n_2) * (l_net - p * (n + n_2 + 1) / 2)
    V_f: Newton = 2 * u * tau_b * sine * L_tot
    return V_f


def resistance(sections: ControlSections, frp: Layouts) -> Newton:
    product, h = frp.product, sections.h
    cover = sections.member.section.cover or h - sections.d
    return bars_in_shear(
        # In a haunch the bars may reach further below the steel than a crack does.
        h_b=np.minimum(h - sections.h_f, sections.d + 2 * cover),
        c=cover,
        s=frp.spacing,
        alpha=frp.angle,
        E_f=product.modulus,
        A_bar=product.area,
        u=perimeter(product),
        tau_b=BOND_STRESS,
    )
