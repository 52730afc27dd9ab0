"""Formulas for fibre anchors."""

import numpy as np

from optimizer.codes.clause import Degrees, Mm, Mm2, MPa, Newton, Ratio, clause

WRAPS = "Shekarchi et al."
ENDS = "del Rey Castillo et al. (2019); Kim & Smith (2010)"


@clause(WRAPS)
def material_ratio(*, s: Mm, n: Ratio, t_f: Mm, f_fu: MPa, b_a: Mm) -> tuple[Newton, Newton]:
    """Rupture force of the sheet that one anchor holds, and half that of the anchor.

    The sheet is s wide, in n layers. The anchor is rolled from a width b_a of the same fabric.
    """
    T_s: Newton = s * n * t_f * f_fu
    R_a: Newton = b_a * t_f * f_fu / 2
    return T_s, R_a


@clause(f"{ENDS}; our factors", recalled=True)
def anchor_resistance(
    *, E_a: MPa, eps_a: Ratio, A_a: Mm2, alpha: Degrees, h_ef: Mm, d_0: Mm, f_c: MPa, A_fan: Mm2
) -> Newton:
    """Design resistance of one bent fibre anchor: by rupture, a concrete cone, cone and bond, and the fan's bond.

    alpha is half the fan's angle. The resin under the fan is taken to hold 5 MPa.
    """
    N_r: Newton = 2.2 * E_a * eps_a * A_a**0.62 * (90 - alpha) / 90
    N_c: Newton = 9.68 * h_ef**1.5 * np.sqrt(f_c)
    N_cb: Newton = np.where(f_c < 20, 4.62, 9.07) * np.pi * d_0 * h_ef
    N_f: Newton = 0.35 * 5 * A_fan
    R_a: Newton = np.minimum(0.75 * np.minimum(N_r, N_f), 0.45 * np.minimum(N_c, N_cb))
    return R_a
