"""Strength in flexure: ACI 440.2R's section solve, with LRFD's resistance factors and a cap on the FRP's strain."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from optimizer.codes.aashto import clauses
from optimizer.codes.clause import recording
from optimizer.codes.common import solves
from optimizer.codes.common.aci_318.editions import PSI
from optimizer.codes.common.aci_318.materials import strand_law, unbroken_strand_law
from optimizer.codes.common.aci_440 import flexure
from optimizer.codes.common.solves import Bonded
from optimizer.codes.control_sections import ControlSections
from optimizer.codes.protocol.checks import Limit, Outcome
from optimizer.mechanics import two_stages
from optimizer.mechanics.section import StrainState
from optimizer.model.arrays import Array, Num
from optimizer.model.design import Layouts

KSI = 1000 * PSI
GUIDE = "Our rule, after AASHTO's guide for bonded FRP"

FLEXURE = Limit("flexure", "Flexural strength", "AASHTO LRFD, 5.6.3; ACI 440.2R-17, 10.2", "kNm")
BARE = Limit("bare-flexure", "Flexure with the FRP lost", GUIDE, "kNm", recalled=True)
PRESTRAIN = Limit("frp-prestrain", "Prestrain within the cap on strain", GUIDE, "‰", "detailing", True)
DUCTILITY = Limit(
    "aashto-ductility",
    "2.5 times the FRP's strain at first yield, against that at failure",
    "AASHTO's guide for bonded FRP",
    "‰",
    "service",
    True,
)


@dataclass(frozen=True)
class Flexure(flexure.Flexure):
    """`condition` is φ_c φ_s of the Manual for Bridge Evaluation."""

    strain_cap: float
    condition: float

    def bonded(self, sections: ControlSections, frp: Layouts) -> Bonded:
        bonded = super().bonded(sections, frp)
        return replace(bonded, strain_limit=np.minimum(bonded.strain_limit, self.strain_cap))

    def strength(self, sections: ControlSections, frp: Layouts | None) -> Iterator[Outcome]:
        yield from self.outcomes(FLEXURE, "uls", sections, self.bonded(sections, frp) if frp else None)
        if frp and frp.system:
            yield Outcome(PRESTRAIN, frp.prestrain, self.strain_cap)

    def without_frp(self, sections: ControlSections) -> Iterator[Outcome]:
        return self.outcomes(BARE, "bare", sections, None)

    def outcomes(
        self, limit: Limit, situation: str, sections: ControlSections, frp: Bonded | None
    ) -> Iterator[Outcome]:
        for case, outcome in enumerate(super().outcomes(limit, situation, sections, frp)):
            capacity = outcome.capacity
            if frp is not None:
                with recording(False):
                    bare = sections.cached(self._bare_capacity, situation, case)
                capacity = clauses.at_least_bare(M_frp=capacity, M_bare=np.nan_to_num(bare))
            capacity, _ = clauses.rated_strength(
                M_r=np.maximum(capacity, 0.0),
                M_cr=self._cracking_moment(sections),
                M_u=outcome.demand,
                phi_cs=self.condition,
            )
            # Under axial tension a section can lack strength with no moment at all, which must still fail.
            yield replace(outcome, capacity=np.where(outcome.capacity < 0, outcome.capacity, capacity))

    def service(self, sections: ControlSections, frp: Layouts | None) -> Iterator[Outcome]:
        """ACI's limits are those of a strengthened section. A bare one is rated by its strength alone."""
        return super().service(sections, frp) if frp else iter(())

    def ductility(self, sections: ControlSections, frp: Layouts | None) -> Iterator[Outcome]:
        if frp is None or frp.system or sections.member.is_prestressed:
            return
        bonded, section, moment = self.bonded(sections, frp), sections.properties, sections.forces("uls").M
        fresh = Bonded(bonded.area, bonded.depth, bonded.modulus).layer()
        cracked = solves.elastic(sections, "at first yield", self.materials.E_c, moment, 0.0, fresh)
        at_yield = clauses.strain_at_yield(
            eps_y=section.eps_y,
            eps_s=cracked.strain_at(section.d),
            eps_c=cracked.strain_at(bonded.depth),
            eps_bi=bonded.eps_bi,
        )
        at_failure = self.at_failure(sections, bonded).layer_strain(-1)
        yield Outcome(DUCTILITY, 2.5 * at_yield, at_failure, (moment > 0) & (section.F_y > 0))

    def at_failure(self, sections: ControlSections, frp: Bonded | None) -> StrainState:
        """The section as it fails under a moment alone."""
        if frp is None:
            return solves.at_failure(sections, self._block(), 1.0, 0.0, law=unbroken_strand_law)
        return solves.at_failure(sections, self.parabola, 1.0, 0.0, frp.layer(), strand_law)

    def resistance_factor(self, sections: ControlSections, state: StrainState) -> Num:
        section = sections.properties
        outermost = np.where(section.in_tension & (section.bar_area > 0), section.bar_depth, 0.0).max(axis=0)
        return clauses.resistance_factor(
            eps_t=state.strain_at(outermost), phi_t=np.where(self._has_tendons(sections), 1.0, 0.9)
        )

    def _bare_design(self, sections: ControlSections, state: StrainState) -> tuple[Num, Num]:
        phi = self.resistance_factor(sections, state)
        return clauses.bare_strength(M_n=state.moment, phi=phi), phi

    def _design(self, sections: ControlSections, frp: Bonded, state: StrainState) -> tuple[Num, Num, Array]:
        phi, force = self.resistance_factor(sections, state), state.layer_force(-1)
        moment = clauses.strengthened_strength(
            M=state.moment, F_f=force, d_f=frp.depth, y_c=state.concrete_depth, phi=phi
        )
        return moment, phi, force

    def _has_tendons(self, sections: ControlSections) -> Array:
        """Whether tendons on the side in tension make each section a prestressed one."""
        section = sections.properties
        tendons = np.array([[bar.tendon is not None] for bar in sections.member.bars])
        stressed = (tendons & section.in_tension & (section.bar_area > 0)).any(axis=0)
        return np.asarray(stressed & (self.materials.prestressed == 1))

    def _cracking_moment(self, sections: ControlSections) -> Num:
        section = sections.properties
        if sections.member.section.precast:
            girder = two_stages.girder_alone(sections.member.section)
            S_nc = girder.inertia / (sections.h - girder.centroid)
            f_cpe = section.M_1 / S_nc - section.face_stress(section.M_1, 0.0)
            return clauses.composite_cracking_moment(
                f_c=self.materials.f_c, f_cpe=f_cpe, M_dnc=section.M_1, S_c=section.W, S_nc=S_nc, u_ksi=KSI
            )
        return clauses.cracking_moment(
            gamma_3=np.where(self._has_tendons(sections), 1.0, 0.67),
            f_c=self.materials.f_c,
            f_cpe=np.maximum(-section.face_stress(0.0, 0.0), 0.0),
            W=section.W,
            u_ksi=KSI,
        )
