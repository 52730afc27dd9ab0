"""Rules for bonded FRP that several codes have in common."""

import numpy as np

from optimizer.codes.clause import Newton, Ratio, clause
from optimizer.codes.control_sections import ControlSections
from optimizer.model.arrays import Array, Num
from optimizer.model.design import Layouts
from optimizer.model.member import Member


@clause("Our rule")
def shear_beside_clamping(*, V_f: Newton, r_clamp: Ratio) -> Newton:
    """Shear left to a wrap that also clamps an end.

    r_clamp is the share of its strength that the clamping takes.
    """
    V_left: Newton = (1 - r_clamp) * V_f
    return V_left


def left_by_clamping(V_f: Newton, wraps: Layouts) -> Newton:
    """A shear wrap that also clamps the end of flexural FRP has one bond for both."""
    return shear_beside_clamping(V_f=V_f, r_clamp=wraps.clamping) if np.any(wraps.clamping) else V_f


@clause("fib Bulletin 90; CNR-DT 200 R1/2013, 4.1")
def width_factor(*, r: Ratio) -> Ratio:
    """Width factor, where the FRP covers the share r of the concrete."""
    k_b: Ratio = np.sqrt(np.maximum((2 - r) / (1 + r), 1))
    return k_b


def covered_share(member: Member, frp: Layouts) -> Num:
    """The share of its face's width that flexural FRP covers."""
    return frp.count * frp.width / member.face_width(frp.face)


def free_ends(sections: ControlSections, wraps: Layouts) -> int:
    """On each side of the web. Under hogging a U-wrap is open towards the cracks, so it counts as side strips."""
    if wraps.face == "full-wrap":
        return 0
    return 1 if wraps.face == "u-wrap" and sections.face == "soffit" else 2


def slopes_wrong_way(sections: ControlSections, wraps: Layouts, bare: Num) -> Array:
    """Inclined fibres serve one sign of shear, so they earn nothing where the other exceeds the `bare` strength."""
    return (sections.forces("uls").V_reversed > bare) & (wraps.angle < 90)
