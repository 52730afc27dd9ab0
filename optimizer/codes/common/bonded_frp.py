"""A shear wrap that also clamps the end of flexural FRP has one bond for both."""

import numpy as np

from optimizer.codes.clause import Newton, Ratio, clause
from optimizer.model.design import Layouts


@clause("Our rule")
def shear_beside_clamping(*, V_f: Newton, r_clamp: Ratio) -> Newton:
    """Shear left to a wrap that also clamps an end.

    r_clamp is the share of its strength that the clamping takes.
    """
    V_left: Newton = (1 - r_clamp) * V_f
    return V_left


def left_by_clamping(V_f: Newton, wraps: Layouts) -> Newton:
    return shear_beside_clamping(V_f=V_f, r_clamp=wraps.clamping) if np.any(wraps.clamping) else V_f


@clause("fib Bulletin 90; CNR-DT 200 R1/2013, 4.1")
def width_factor(*, r: Ratio) -> Ratio:
    """Width factor, where the FRP covers the share r of the concrete."""
    k_b: Ratio = np.sqrt(np.maximum((2 - r) / (1 + r), 1))
    return k_b
