"""Eurocode 2: stresses, cracks and deflection in service."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from optimizer.codes.common import solves
from optimizer.codes.common.eurocode_2 import clauses
from optimizer.codes.common.eurocode_2.materials import bar_perimeter
from optimizer.codes.common.prestress import clauses as prestress
from optimizer.codes.control_sections import ControlSections
from optimizer.codes.eurocode.flexure import Flexure
from optimizer.codes.protocol.checks import Limit, Outcome
from optimizer.mechanics.elastic import transformed
from optimizer.mechanics.section import StrainState
from optimizer.model.arrays import Array, Num
from optimizer.model.design import Layouts
from optimizer.model.member import BarGroup

_STRESSES = "EN 1992-1-1:2004, 7.2"
STEEL = Limit("steel-stress", "Steel stress, characteristic load", _STRESSES, "MPa", "service")
TENDON = Limit("tendon-stress", "Tendon stress, characteristic load", _STRESSES, "MPa", "service", True)
CONCRETE = Limit("concrete-stress", "Concrete stress, characteristic load", _STRESSES, "MPa", "service")
CREEP = Limit("concrete-creep", "Concrete stress, quasi-permanent load", _STRESSES, "MPa", "service")
CRACKS = Limit("crack-width", "Crack width, quasi-permanent load", "EN 1992-1-1:2004, 7.3.4", "mm", "service")
TENDON_CRACKS = replace(CRACKS, title="Crack width, frequent load")
DEFLECTION = Limit("deflection", "Long-term deflection", "EN 1992-1-1:2004, 7.4", "mm", "service")
FRP_YIELD = Limit(
    "frp-stress",
    "FRP stress added to any prestress, characteristic load",
    "EN 1992-1-1:2023, J.9",
    "MPa",
    "service",
    True,
)
FRP_CREEP = Limit("frp-stress", "FRP stress, quasi-permanent load", "fib Bulletin 14", "MPa", "service", True)

STRAND_BOND = 0.5
"""The share of a tendon's area that controls cracks as bars would (recalled)."""
CREEP_RUPTURE = {"carbon": 0.8, "aramid": 0.5, "glass": 0.3}


class StressLimits(NamedTuple):
    """As shares of each material's strength. `creep` is the concrete's under the quasi-permanent load."""

    concrete: float
    creep: float
    steel: float
    tendon: float


@dataclass(frozen=True, eq=False)
class Serviceability:
    """`frp_limit` is FRP_YIELD or FRP_CREEP; `crack_limit` is None where cracks are not checked.

    `stays_whole` says that another check keeps the member uncracked under its service load.
    """

    flexure: Flexure
    frp_limit: Limit
    crack_limit: float | None
    creep: float
    shares: StressLimits
    stays_whole: bool = False

    def characteristic(self, sections: ControlSections, frp: Layouts | None) -> Iterator[Outcome]:
        materials, section = self.flexure.materials, sections.properties
        for state, applies in self._states(sections, frp, "characteristic"):
            for stress, most in solves.steel_stress(
                sections, state, lambda bar: self.shares.steel * bar.yield_strength
            ):
                yield Outcome(STEEL, stress, most, applies)
            for stress, most in solves.steel_stress(sections, state, self._tendon_limit, tendons=True):
                yield Outcome(TENDON, stress, most, applies)
            if sections.member.exposure != "interior":
                stress = solves.concrete_stress(sections, state, materials.E_cm)
                yield Outcome(CONCRETE, stress, self.shares.concrete * materials.f_ck, applies)
            if frp and self.frp_limit is FRP_YIELD:
                eps_y = np.where(
                    section.F_y > 0, section.F_y / section.EA_s, sections.member.bars[0].yield_strain
                )
                eps_y = np.minimum(eps_y, 0.0025) if sections.member.is_prestressed else eps_y
                added = state.layer_stress(-1) - frp.lasting_force / frp.area
                yield Outcome(FRP_YIELD, added, 0.8 * eps_y * frp.product.modulus, applies)

    def _tendon_limit(self, bar: BarGroup) -> float:
        return self.shares.tendon * bar.tendon.strength if bar.tendon else np.inf

    def after_creep(self, sections: ControlSections, frp: Layouts | None) -> Iterator[Outcome]:
        """On the long-term modulus. Tendons have had their losses, which that modulus would count again."""
        materials = self.flexure.materials
        E_c = materials.E_cm / (1 if sections.member.is_prestressed else 1 + self.creep)
        for state, applies in self._states(sections, frp, "quasi-permanent", E_c):
            yield Outcome(
                CREEP,
                solves.concrete_stress(sections, state, E_c),
                self.shares.creep * materials.f_ck,
                applies,
            )

    def quasi_permanent(self, sections: ControlSections, frp: Layouts | None) -> Iterator[Outcome]:
        for state, applies in self._states(sections, frp, "quasi-permanent"):
            if frp and (self.frp_limit is FRP_CREEP or frp.system):
                product = frp.product
                most = CREEP_RUPTURE[product.fibre] * product.guaranteed_share * product.strength
                stress = state.layer_stress(-1) + frp.prestrain * frp.loss * product.modulus
                yield Outcome(FRP_CREEP, stress, most, applies)
            if not sections.member.is_prestressed:
                yield from self._cracks(CRACKS, sections, state, applies)
        for state, applies in (
            self._states(sections, frp, "frequent") if sections.member.is_prestressed else ()
        ):
            yield from self._cracks(TENDON_CRACKS, sections, state, applies)

    def _cracks(
        self, limit: Limit, sections: ControlSections, state: StrainState, applies: Array
    ) -> Iterator[Outcome]:
        if self.crack_limit:
            # Cracks that the characteristic load opened do not heal.
            cracked = self.flexure.materials.f_ctm < sections.face_stress("characteristic")
            opened = applies & cracked & ~(state.strain_at(sections.properties.d_s) <= 0)
            yield Outcome(limit, self._crack_width(sections, state), self.crack_limit, opened)

    def curvature(self, sections: ControlSections, frp: Layouts | None) -> Array:
        """The permanent load has crept before the FRP is bonded, so the FRP helps only with the rest.

        Its prestress comes too late to undo that creep, and lifts the member with the short-term modulus.
        """
        materials, section, forces = (
            self.flexure.materials,
            sections.properties,
            sections.forces("quasi-permanent"),
        )
        E_cm, E_eff = materials.E_cm, materials.E_cm / (1 + self.creep)

        def bent(title: str, E_c: float, layout: Layouts | None) -> Array:
            bonded = self.flexure.bonded(sections, layout, E_c) if layout else None
            return solves.in_service(
                sections, title, E_c, np.maximum(forces.M, 0.0), forces.N, bonded
            ).curvature

        held: Num = 0.0
        arm = (
            self.flexure.detailing.depth_of(frp, section.h, sections.member) - section.centroid
            if frp
            else 0.0
        )
        if frp and self.stays_whole:
            # The prestress delays a first crack, but heals none.
            never_cracked = (
                np.maximum(sections.face_stress("bonding"), sections.face_stress("permanent"))
                < materials.f_ctm
            )
            held = never_cracked * frp.lasting_force * (1 / section.A + arm / section.W)
        passive = replace(frp, system=None, prestrain=0.0) if frp else None
        curvature, zeta = clauses.mean_curvature(
            M=forces.M,
            M_p=section.M_p,
            N=forces.N - section.P,
            kappa_II=bent("under the quasi-permanent load", E_eff, passive),
            f_ctm=materials.f_ctm + held,
            A_c=section.A,
            W=section.W,
            I_g=section.I,
            E_eff=E_eff,
        )
        if frp and frp.system:
            curvature = prestress.lifted_curvature(
                kappa_0=curvature,
                zeta=zeta,
                kappa_passive=bent("without the prestress", E_cm, passive),
                kappa_stressed=bent("with the prestress", E_cm, frp),
                P=frp.lasting_force,
                e=arm,
                E_c=E_cm,
                I_t=transformed(
                    sections.outline,
                    E_cm,
                    [*solves.steel(sections, None), self.flexure.bonded(sections, frp).layer()],
                ).inertia,
            )
        return np.asarray(curvature)

    def _states(
        self, sections: ControlSections, frp: Layouts | None, situation: str, E_c: float | None = None
    ) -> Iterator[tuple[StrainState, Array]]:
        forces, E_c = sections.forces(situation), E_c or self.flexure.materials.E_cm
        bonded = self.flexure.bonded(sections, frp, E_c) if frp else None
        for axial in forces.axial_cases:
            state = solves.in_service(
                sections, f"under the {situation} load", E_c, np.maximum(forces.M, 0.0), axial, bonded
            )
            yield state, forces.M >= 0

    def _crack_width(self, sections: ControlSections, state: StrainState) -> Num:
        materials, section = self.flexure.materials, sections.properties
        E_s, diameter = section.EA_s / section.A_s, 4 * section.A_s / bar_perimeter(sections)
        outermost = np.where(section.in_tension & (section.bar_area > 0), section.bar_depth, 0.0).max(axis=0)
        bond = np.array([[STRAND_BOND if bar.tendon else 1.0] for bar in sections.member.bars])
        far, near = state.strain_at(section.h), np.maximum(state.top_strain, 0.0)
        return clauses.crack_width(
            sigma_s=E_s * state.strain_at(section.d_s),
            x=np.where(state.top_strain < 0, state.neutral_axis, -section.h / 2),
            h=section.h,
            d=section.d_s,
            b=sections.face_width,
            A_s=(bond * section.bar_area * section.in_tension).sum(axis=0),
            phi=diameter,
            c=section.h - outermost - diameter / 2,
            k_1=bar_perimeter(sections, 0.8, 1.6) / bar_perimeter(sections),
            k_2=np.minimum((far + near) / (2 * far), 1.0),
            f_ctm=materials.f_ctm,
            E_s=E_s,
            E_cm=materials.E_cm,
        )
