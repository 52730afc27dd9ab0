"""Best estimate: the strain that flexural FRP reaches, and the force that its bond anchors."""

import numpy as np

from optimizer.codes.best_estimate import clauses, fitted
from optimizer.codes.common.bonded_frp import covered_share, width_factor
from optimizer.codes.control_sections import ControlSections
from optimizer.mechanics import laws, section
from optimizer.mechanics.laws import Layer, Trapezoid
from optimizer.mechanics.section import StrainState
from optimizer.model.arrays import Array, Num
from optimizer.model.design import Layouts
from optimizer.model.member import Member


def debonding_strain(sections: ControlSections, frp: Layouts, end_distance: float) -> Num:
    """The FRP stops `end_distance` short of the point of zero moment."""
    product, f_c = frp.product, sections.member.concrete.strength
    if frp.is_nsm:
        return clauses.nsm_debonding_strain(
            f_c=f_c, E_f=product.modulus, A_f=product.area, b_f=product.width, t_f=product.thickness
        )
    length = np.maximum(sections.over_member(shear_span) - end_distance, 1.0)
    strain = clauses.debonding_strain(
        f_c=f_c, E_f=product.modulus, t_f=frp.thickness, r=_covered(sections.member, frp), L_d=length
    )
    return np.maximum(strain, anchored_force(sections.member, frp, length) / (frp.area * product.modulus))


def anchored_force(member: Member, frp: Layouts, length: Num) -> Num:
    return clauses.bond(
        k_G=fitted.FRACTURE_ENERGY,
        Delta=fitted.SPREAD,
        k_b=width_factor(r=_covered(member, frp)),
        f_c=member.concrete.strength,
        E_f=frp.product.modulus,
        t_f=frp.thickness,
        n=frp.count,
        b_f=frp.width,
        b=member.face_width(frp.face),
        l_b=length,
    )


def shear_span(sections: ControlSections) -> Array:
    """For each stretch in tension, the shorter run over which its moment rises to the peak."""
    x, moment, found = sections.x, sections.forces("uls").M, sections.span_length.astype(float)
    edges = np.flatnonzero(np.diff(moment > 0, prepend=False, append=False))
    for first, stop in edges.reshape(-1, 2):
        stretch = moment[first:stop]
        peak = x[first:stop][stretch >= stretch.max() * (1 - 1e-9)]
        runs = peak[0] - x[max(first - 1, 0)], x[min(stop, len(x) - 1)] - peak[-1]
        # At a fixed end the moment has no run on one side.
        found[first:stop] = min((run for run in runs if run > 1.0), default=found[first])
    return found


def with_frp_bars(width: float, f_c: float, layers: list[Layer]) -> StrainState:
    """A rectangle whose first layer is FRP bars. The concrete crushes at ACI 440.1R's 0.003."""
    outline = [Trapezoid(0.0, layers[0].depth, width, width)]
    return section.at_failure(outline, laws.parabola_rectangle(f_c, 0.002, 0.003), layers)


def _covered(member: Member, frp: Layouts) -> Num:
    return np.minimum(covered_share(member, frp), 1.0)
