"""Annex J: the rise in FRP stress from one crack to the next."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from optimizer.codes.clause import is_recording, recording
from optimizer.codes.common import diagrams
from optimizer.codes.common.eurocode_2.materials import bar_perimeter
from optimizer.codes.control_sections import ControlSections
from optimizer.codes.eurocode import bond
from optimizer.codes.eurocode.flexure import Flexure
from optimizer.codes.eurocode.frp import LONG_TERM
from optimizer.codes.protocol.checks import Limit, Outcome
from optimizer.mechanics.actions import V
from optimizer.model.arrays import Array, Num
from optimizer.model.design import Layouts

STEP = Limit(
    "crack-bond", "Rise in FRP stress between two cracks", f"{bond.ANNEX_J}, J.11.1", "MPa", recalled=True
)


@dataclass(frozen=True, eq=False)
class Cracks:
    """The check is never waived. `traffic_factor` is the greatest load factor on traffic."""

    flexure: Flexure
    gamma_BA: float
    traffic_factor: float

    def check(self, sections: ControlSections, frp: Layouts | None) -> Iterator[Outcome]:
        if frp is None or frp.is_nsm:
            return
        spacing, capacity = self.resistance(sections, frp)
        neighbours = [sections.nearest(sections.x + sign * spacing) for sign in (-1, 1)]
        pairs = [
            (here, there, other)
            for here, *beside in sections.over_member(self._moments)
            for there, other in zip(beside, neighbours, strict=True)
        ]

        def rise(here: Array, there: Array, other: ControlSections) -> Array:
            # The pair counts at the crack with the greater moment; the other crack has a station of its own.
            step = self.flexure.frp_stress(sections, frp, here) - self.flexure.frp_stress(
                other, frp, np.minimum(there, here)
            )
            return np.where(there <= here, abs(step), 0.0)

        with recording(False):
            rises = [rise(*pair) for pair in pairs]
        if is_recording():
            rise(*pairs[int(np.argmax(rises))])
        cracked = self.flexure.materials.f_ctm < sections.face_stress("uls")
        yield Outcome(STEP, np.max(rises, axis=0), capacity, cracked)

    def resistance(self, sections: ControlSections, frp: Layouts) -> tuple[Array, Num]:
        """The spacing of the cracks, and the rise in stress that the FRP can take between two."""
        materials, section = self.flexure.materials, sections.properties
        spacing = sections.over_member_recorded(self._spacing)
        capacity = bond.stress_step(
            k_t=materials.eta_cc * materials.factor(LONG_TERM),
            f_cm=materials.f_cm,
            f_surf=materials.f_surface,
            s_cr=spacing,
            kappa_h=0.0 if sections.member.is_prestressed or frp.system else 2000.0,
            h=section.h,
            t_f=frp.thickness,
            gamma_BA=self.gamma_BA,
        )
        return spacing, capacity

    def _spacing(self, sections: ControlSections) -> Array:
        """With f_ctm, not the pull-off strength: a weaker surface must not bring the cracks closer."""
        materials, section = self.flexure.materials, sections.properties
        f_cm = materials.f_cm
        spacing: Num = bond.crack_spacing(
            f_ct=max(materials.f_ctm, sections.member.concrete.pull_off_strength or 0.0),
            W=section.W,
            h=section.h,
            u_s=bar_perimeter(sections),
            f_bsm=bar_perimeter(sections, 0.43 * f_cm ** (2 / 3), 0.28 * f_cm**0.5)
            / np.maximum(bar_perimeter(sections), 1e-9),
            s_max=sections.span_length / 4,
        )
        return np.asarray(spacing)

    def _moments(self, sections: ControlSections) -> Array:
        """For each load position, the moments that occur together at a station, before it and after it.

        An envelope is flatter than any real moment curve. So the loads that stand still are taken to fall away
        at least as fast as their greatest shear, and traffic is followed in its worst positions.
        """
        spacing, still = self._spacing(sections), sections.forces("uls without traffic")
        turn = -1 if sections.face == "top" else 1
        slopes = turn * still.upper[V], turn * still.lower[V]
        before = np.minimum(
            diagrams.read_at(sections, still.M, sections.x - spacing), still.M - np.maximum(*slopes) * spacing
        )
        after = np.minimum(
            diagrams.read_at(sections, still.M, sections.x + spacing), still.M + np.minimum(*slopes) * spacing
        )
        moments = np.array([[still.M, before, after]])
        if traffic := sections.traffic_steps(spacing):
            moments = moments + self.traffic_factor * np.concatenate(traffic)
            # Factors that never act together may add up to more than the envelope.
            moments -= np.maximum(moments[:, :1] - sections.forces("uls").M, 0.0)
        return moments
