"""Eurocode 2: stresses, cracks and deflection in service."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from optimizer.codes import solves
from optimizer.codes.eurocode import clauses
from optimizer.codes.eurocode.flexure import Flexure
from optimizer.codes.eurocode.materials import bar_perimeter
from optimizer.codes.protocol import Limit, Outcome
from optimizer.codes.sites import Sites
from optimizer.mechanics.section import State
from optimizer.model.arrays import Array, Num
from optimizer.model.design import Layouts

_STRESSES = "EN 1992-1-1:2004, 7.2"
STEEL = Limit("steel-stress", "Steel stress, characteristic load", _STRESSES, "MPa", "service", True)
CONCRETE = Limit("concrete-stress", "Concrete stress, characteristic load", _STRESSES, "MPa", "service", True)
CREEP = Limit("concrete-creep", "Concrete stress, quasi-permanent load", _STRESSES, "MPa", "service", True)
CRACKS = Limit("crack-width", "Crack width, quasi-permanent load", "EN 1992-1-1:2004, 7.3.4", "mm", "service")
DEFLECTION = Limit("deflection", "Long-term deflection", "EN 1992-1-1:2004, 7.4", "mm", "service", True)
FRP_YIELD = Limit(
    "frp-stress", "FRP stress, characteristic load", "EN 1992-1-1:2023, J.9", "MPa", "service", True
)
FRP_CREEP = Limit("frp-stress", "FRP stress, quasi-permanent load", "fib Bulletin 14", "MPa", "service", True)

CREEP_RUPTURE = {"carbon": 0.8, "aramid": 0.5, "glass": 0.3}


@dataclass(frozen=True, eq=False)
class Service:
    """`frp_limit` is FRP_YIELD or FRP_CREEP; `crack_limit` is None where cracks are not checked."""

    flexure: Flexure
    frp_limit: Limit
    crack_limit: float | None
    creep: float

    def characteristic(self, sites: Sites, frp: Layouts | None) -> Iterator[Outcome]:
        materials = self.flexure.materials
        for state, applies in self._states(sites, frp, "characteristic"):
            stress, f_yk = solves.steel_stress(sites, state)
            yield Outcome(STEEL, stress, 0.8 * f_yk, applies)
            if sites.member.exposure != "interior":
                yield Outcome(
                    CONCRETE,
                    solves.concrete_stress(sites, state, materials.E_cm),
                    0.6 * materials.f_ck,
                    applies,
                )
            if frp and self.frp_limit is FRP_YIELD:
                eps_y = np.where(
                    sites.section.F_y > 0, sites.section.F_y / sites.section.EA_s, f_yk / 200_000
                )
                yield Outcome(FRP_YIELD, state.layer_stress(-1), 0.8 * eps_y * frp.product.modulus, applies)

    def quasi_permanent(self, sites: Sites, frp: Layouts | None) -> Iterator[Outcome]:
        materials = self.flexure.materials
        for state, applies in self._states(sites, frp, "quasi-permanent"):
            yield Outcome(
                CREEP, solves.concrete_stress(sites, state, materials.E_cm), 0.45 * materials.f_ck, applies
            )
            if frp and self.frp_limit is FRP_CREEP:
                product = frp.product
                most = CREEP_RUPTURE[product.fibre] * product.guaranteed_share * product.strength
                yield Outcome(FRP_CREEP, state.layer_stress(-1), most, applies)
            if self.crack_limit:
                # Cracks that the characteristic load opened do not heal.
                worst, section = sites.forces("characteristic"), sites.section
                cracked = materials.f_ctm < worst.M / section.W + worst.N / section.A
                opened = applies & cracked & ~(state.strain_at(section.d_s) <= 0)
                yield Outcome(CRACKS, self._crack_width(sites, state), self.crack_limit, opened)

    def curvature(self, sites: Sites, frp: Layouts | None) -> Array:
        """The permanent load has crept before the FRP is bonded, so the FRP helps only with the rest."""
        materials, section, forces = self.flexure.materials, sites.section, sites.forces("quasi-permanent")
        E_eff = materials.E_cm / (1 + self.creep)
        layer = self.flexure.bonded(sites, frp, E_eff).layer() if frp else None
        cracked = solves.elastic(
            sites, "under the quasi-permanent load", E_eff, np.maximum(forces.M, 0.0), forces.N, layer
        )
        return np.asarray(
            clauses.mean_curvature(
                M=forces.M,
                N=forces.N,
                kappa_II=cracked.curvature,
                f_ctm=materials.f_ctm,
                A_c=section.A,
                W=section.W,
                I_g=section.I,
                E_eff=E_eff,
            )
        )

    def _states(self, sites: Sites, frp: Layouts | None, situation: str) -> Iterator[tuple[State, Array]]:
        forces, E_cm = sites.forces(situation), self.flexure.materials.E_cm
        layer = self.flexure.bonded(sites, frp).layer() if frp else None
        for axial in forces.axial_cases:
            state = solves.elastic(
                sites, f"under the {situation} load", E_cm, np.maximum(forces.M, 0.0), axial, layer
            )
            yield state, forces.M >= 0

    def _crack_width(self, sites: Sites, state: State) -> Num:
        materials, section = self.flexure.materials, sites.section
        E_s, diameter = section.EA_s / section.A_s, 4 * section.A_s / bar_perimeter(sites)
        outermost = np.where(section.in_tension & (section.bar_area > 0), section.bar_depth, 0.0).max(axis=0)
        far, near = state.strain_at(section.h), np.maximum(state.top_strain, 0.0)
        return clauses.crack_width(
            sigma_s=E_s * state.strain_at(section.d_s),
            x=np.where(state.top_strain < 0, state.neutral_axis, -section.h / 2),
            h=section.h,
            d=section.d_s,
            b=sites.face_width,
            A_s=section.A_s,
            phi=diameter,
            c=section.h - outermost - diameter / 2,
            k_1=bar_perimeter(sites, 0.8, 1.6) / bar_perimeter(sites),
            k_2=np.minimum((far + near) / (2 * far), 1.0),
            f_ctm=materials.f_ctm,
            E_s=E_s,
            E_cm=materials.E_cm,
        )
