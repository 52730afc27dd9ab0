"""LRFD's longitudinal check: the tension that moment and shear together put on the bars, tendons and FRP."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from optimizer.codes.aashto import clauses
from optimizer.codes.aashto.flexure import Flexure
from optimizer.codes.aashto.shear import LrfdShear
from optimizer.codes.clause import is_recording, recording
from optimizer.codes.common import diagrams
from optimizer.codes.common.solves import Bonded
from optimizer.codes.control_sections import ControlSections
from optimizer.codes.protocol.checks import Limit, Outcome
from optimizer.model.arrays import Array, Num
from optimizer.model.design import Layouts

LONGITUDINAL = Limit(
    "longitudinal", "Longitudinal tension from moment and shear", "AASHTO LRFD, 5.7.3.5", "kN"
)
_ON_EDGE = 1e-2
"""A station this near to a bearing's edge, in mm, stands at it."""


@dataclass(frozen=True, eq=False)
class Chord:
    flexure: Flexure
    shear: LrfdShear

    def strength(self, sections: ControlSections, frp: Layouts | None) -> Iterator[Outcome]:
        """FRP lowers φ, so where the bare section does better without it, that counts."""
        beyond = sections.over_member(_beyond_end_bearings)
        at_edge = (abs(beyond) < _ON_EDGE) & (sections.face == "soffit")
        applies = ((sections.forces("uls").M > 0) & (beyond > 0)) | at_edge
        with recording(False):
            demand, capacity = sections.cached(self._tension, None)
        if frp is None:
            yield Outcome(LONGITUDINAL, *sections.cached(self._tension, None), applies)
            return
        with_frp = self._tension(sections, self.flexure.bonded(sections, frp))
        helps = with_frp[0] * capacity <= demand * with_frp[1]
        if is_recording() and not np.all(helps):
            self._tension(sections, None)
        demand, capacity = np.where(helps, with_frp[0], demand), np.where(helps, with_frp[1], capacity)
        yield Outcome(LONGITUDINAL, demand, capacity, applies)

    def _tension(self, sections: ControlSections, frp: Bonded | None) -> tuple[Num, Num]:
        """Demand and capacity. Tendons and FRP count with the force that they have when the section fails."""
        web, state = sections.cached(self.shear.web, "uls"), self.flexure.at_failure(sections, frp)
        at_bearing = sections.over_member(_beyond_end_bearings) < _ON_EDGE
        demand = clauses.chord_demand(
            M_u=np.where(at_bearing, 0.0, np.maximum(sections.forces("uls").M, 0.0)),
            V_u=web.V_u,
            N_u=web.N_u,
            V_p=web.V_p,
            V_s=web.V_s,
            theta=web.theta,
            d_v=web.d_v,
            phi=np.nan_to_num(self.flexure.resistance_factor(sections, state), nan=0.75),
            F_peak=np.where(at_bearing, np.inf, sections.over_member(self._peak_force)),
        )
        F_y: Num = 0.0
        F_ps: Num = 0.0
        for group, (bar, area, _) in enumerate(sections.bars()):
            counts = sections.properties.in_tension[group]
            if bar.tendon:
                force = state.layer_force(group)
                if sections.member.section.precast and at_bearing.any():
                    force = np.where(at_bearing, _at_crack(sections, group, web.theta), force)
                F_ps = F_ps + np.where(counts & (area > 0), force, 0.0)
            else:
                F_y = F_y + counts * area * bar.yield_strength
        F_f = 0.0 if frp is None else state.layer_force(-1)
        return demand, clauses.chord_strength(F_y=F_y, F_ps=F_ps, F_f=F_f, phi_cs=self.flexure.condition)

    def _peak_force(self, sections: ControlSections) -> Array:
        """The cap needs supports that compress the member and loads near its top, as the critical section does."""
        if not self.shear.from_d:
            return np.full(len(sections.x), np.inf)
        return diagrams.greatest_in_span(sections, sections.forces("uls").M / self.shear.depth(sections))


def _at_crack(sections: ControlSections, group: int, theta: Num) -> Num:
    """The force of pretensioned strands over a bearing, which is their prestress at most."""
    member, section, tendon = sections.member, sections.properties, sections.member.bars[group].tendon
    assert tendon
    assert tendon.transfer_length
    left, right = member.beyond_ends(tendon)
    return clauses.strands_at_bearing(
        P_e=tendon.stress * section.stressed_area[group],
        l_b=np.minimum(sections.x + left, member.length + right - sections.x),
        y_p=sections.h - section.bar_depth[group],
        theta=theta,
        l_t=tendon.transfer_length,
    )


def _beyond_end_bearings(sections: ControlSections) -> Array:
    """The distance from the inner edge of the nearer bearing at a pinned end. It is negative over the bearing."""
    member, x = sections.member, sections.x
    widths, beyond = member.support_widths or (0.0,), np.full(len(x), np.inf)
    for end, width, distance in zip(
        member.ends, (widths[0], widths[-1]), (x, member.length - x), strict=True
    ):
        if end == "pinned":
            beyond = np.minimum(beyond, distance - width / 2)
    return beyond
