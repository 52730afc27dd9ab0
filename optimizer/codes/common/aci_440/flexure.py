"""ACI 440.2R: strength in flexure, stresses in service and deflection."""

from collections.abc import Iterator
from contextlib import nullcontext
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from optimizer.codes.clause import is_recording, recording, scalar
from optimizer.codes.common import diagrams, solves
from optimizer.codes.common.aci_318 import clauses as concrete
from optimizer.codes.common.aci_318.materials import CRUSHING, strand_law, unbroken_strand_law
from optimizer.codes.common.aci_440 import clauses
from optimizer.codes.common.aci_440.materials import CREEP_RUPTURE, FrpMaterials
from optimizer.codes.common.solves import Bonded
from optimizer.codes.control_sections import ControlSections
from optimizer.codes.protocol.checks import Limit, Outcome
from optimizer.codes.protocol.detailing import Detailing
from optimizer.mechanics import laws
from optimizer.mechanics.laws import ConcreteLaw
from optimizer.mechanics.section import StrainState
from optimizer.model.arrays import Array, Num
from optimizer.model.design import Layouts
from optimizer.model.member import BarGroup

PSI_F = 0.85

FLEXURE = Limit("flexure", "Flexural strength", "ACI 440.2R-17, 10.2; ACI 318-19, 22.2", "kNm")
BARE = Limit("bare-flexure", "Flexure with the FRP lost", "ACI 440.2R-17, 9.2", "kNm")
STEEL = Limit("steel-stress", "Steel stress in service", "ACI 440.2R-17, 10.2.8", "MPa", "service")
CONCRETE = Limit(
    "concrete-stress", "Concrete stress in service", "ACI 440.2R-17, 10.2.8", "MPa", "service", True
)
TENDON = Limit("tendon-stress", "Tendon stress in service", "ACI 440.2R-17, 10.3.1", "MPa", "service", True)
FRP = Limit("frp-stress", "FRP stress against creep rupture", "ACI 440.2R-17, 10.2.9", "MPa", "service")
DEFLECTION = Limit("deflection", "Deflection under live load", "ACI 318-19, 24.2", "mm", "service")


@dataclass(frozen=True)
class Flexure:
    materials: FrpMaterials
    detailing: Detailing

    def bonded(self, sections: ControlSections, frp: Layouts) -> Bonded:
        materials = self.materials
        bonded = solves.bonded(sections, frp, materials.E_c, self.detailing)
        debonding = materials.usable_strain(frp)
        rupture = 0.9 * materials.rupture(frp.product)[1] if frp.system else debonding
        return bonded.limited(sections, frp, debonding, rupture)

    @property
    def parabola(self) -> ConcreteLaw:
        return laws.parabola(self.materials.f_top, 1.7 * self.materials.f_top / self.materials.E_c, CRUSHING)

    def strength(self, sections: ControlSections, frp: Layouts | None) -> Iterator[Outcome]:
        return self.outcomes(FLEXURE, "uls", sections, self.bonded(sections, frp) if frp else None)

    def without_frp(self, sections: ControlSections) -> Iterator[Outcome]:
        return self.outcomes(BARE, "bare", sections, None)

    def outcomes(
        self, limit: Limit, situation: str, sections: ControlSections, frp: Bonded | None
    ) -> Iterator[Outcome]:
        forces = sections.forces(situation)
        for case, axial in enumerate(forces.axial_cases):
            capacity, force = self._capacity(sections, frp, axial)
            if frp is not None and force is not None:
                with recording(False):
                    bare = sections.cached(self._bare_capacity, situation, case)
                    bound = partial(
                        clauses.greatest_gain,
                        M_bare=bare,
                        F_f=force,
                        d_f=frp.depth,
                        phi=self.materials.factor(0.9),
                    )
                    beyond = capacity > bound()
                if np.any(beyond):
                    capacity = np.where(beyond, bound(), capacity)
            if self.materials.condition < 1:
                capacity = clauses.rated_strength(phi_cs=self.materials.condition, M_R=capacity)
            yield Outcome(limit, forces.M, capacity, (forces.M > 0) | (axial != 0), force)

    def _bare_capacity(self, sections: ControlSections, situation: str, case: int) -> Num:
        return self._capacity(sections, None, sections.forces(situation).axial_cases[case])[0]

    def _capacity(
        self, sections: ControlSections, frp: Bonded | None, axial: Array
    ) -> tuple[Num, Num | None]:
        """The design moment, and the FRP's force."""
        # The nominal axial force is N/φ. Where φ is under 0.9, the worse end of its range counts.
        capacity, phi, force = self._moment(sections, frp, axial / 0.9)
        if (doubtful := (phi < 0.9) & (axial != 0)).any():
            other = self._moment(sections, frp, axial / 0.65)[0]
            capacity = np.where(doubtful, np.minimum(capacity, other), capacity)
        return capacity if self.materials.factored else capacity / phi, force

    def _moment(
        self, sections: ControlSections, frp: Bonded | None, axial: Array
    ) -> tuple[Num, Num, Num | None]:
        """Design moment, φ and the FRP's force."""
        if frp is None:
            state = solves.at_failure(sections, self._block(), 1.0, axial, law=unbroken_strand_law)
            return *self._bare_design(sections, state), None
        design = partial(self._design, sections, frp)

        # The parabola holds where the FRP lets go first, and the block where the concrete crushes.
        # Where the two disagree on which comes first, the lower moment counts.
        def solve(as_block: bool) -> StrainState:
            law, strand = (self._block(), unbroken_strand_law) if as_block else (self.parabola, strand_law)
            return solves.at_failure(sections, law, 1.0, axial, frp.layer(capped=as_block), strand)

        with recording(False):
            curved, block = solve(False), solve(True)
            by_parabola, by_block = design(curved), design(block)
        crushes, block_crushes = curved.governing == -1, block.layer_strain(-1) < frp.strain_limit
        use_block = np.where(crushes == block_crushes, crushes, by_block[0] < by_parabola[0])
        if is_recording():
            return design(solve(bool(use_block.item())))
        moment, phi, force = (np.where(use_block, *pair) for pair in zip(by_block, by_parabola, strict=True))
        return moment, phi, force

    def _bare_design(self, sections: ControlSections, state: StrainState) -> tuple[Num, Num]:
        """Design moment and φ of the bare section at failure."""
        section = sections.properties
        return concrete.bare_strength(
            M_n=state.moment, eps_s=state.strain_at(section.d), eps_sy=section.eps_y
        )

    def _design(self, sections: ControlSections, frp: Bonded, state: StrainState) -> tuple[Num, Num, Array]:
        """Design moment, φ and the FRP's force of the strengthened section at failure."""
        section, force = sections.properties, state.layer_force(-1)
        shared: dict[str, Num] = {
            "M": state.moment,
            "F_f": force,
            "d_f": frp.depth,
            "y_c": state.concrete_depth,
        }
        shared["psi_f"] = self.materials.factor(PSI_F)
        tendons = [
            k for k, bar in enumerate(sections.member.bars) if bar.tendon and section.in_tension[k].all()
        ]
        if tendons:
            deepest = max(tendons, key=lambda group: section.bar_depth[group].max())
            return *clauses.prestressed_strength(eps_ps=state.layer_strain(deepest), **shared), force
        eps_s = state.strain_at(section.d)
        return *clauses.strengthened_strength(eps_s=eps_s, eps_sy=section.eps_y, **shared), force

    def _block(self) -> ConcreteLaw:
        f_c = self.materials.f_top
        return laws.block(
            0.85 * f_c, scalar(self.materials.edition.form(concrete.block_depth)(f_c=f_c)), CRUSHING
        )

    def service(self, sections: ControlSections, frp: Layouts | None) -> Iterator[Outcome]:
        """As in the guide's examples, under the whole live load."""
        forces = sections.forces("service")
        bonded = self.bonded(sections, frp) if frp else None
        moment, applies = np.maximum(forces.M, 0.0), forces.M >= 0
        for axial in forces.axial_cases:
            state = self._in_service(sections, bonded, moment, axial)
            for stress, most in solves.steel_stress(sections, state, lambda bar: 0.8 * bar.yield_strength):
                yield Outcome(STEEL, stress, most, applies)
            for stress, most in solves.steel_stress(sections, state, _tendon_limit, tendons=True):
                yield Outcome(TENDON, stress, most, applies)
            share = 0.45 if sections.member.is_prestressed else 0.6
            for stress, f_c in self._compression(sections, state):
                yield Outcome(CONCRETE, stress, share * f_c, applies)
            if frp and bonded:
                f_fs, f_limit = clauses.service_frp_stress(
                    E_f=bonded.modulus,
                    eps_c=state.strain_at(bonded.depth),
                    eps_bi=bonded.eps_bi - frp.prestrain,
                    k=CREEP_RUPTURE[frp.product.fibre],
                    f_fu=self.materials.rupture(frp.product)[0],
                )
                yield Outcome(FRP, f_fs, f_limit, applies)

    def _compression(self, sections: ControlSections, state: StrainState) -> Iterator[tuple[Array, float]]:
        """The greatest in each concrete of an elastic section, with that concrete's strength."""
        E_c, girder = self.materials.E_c, sections.member.section.precast
        if girder is None:
            yield solves.concrete_stress(sections, state, E_c), self.materials.f_c
            return
        yield -E_c * np.minimum(state.strain_at(girder.top), state.strain_at(sections.h)), self.materials.f_c
        yield (
            girder.modular_ratio * (sections.properties.f_slab - E_c * state.top_strain),
            girder.slab_strength,
        )

    def _in_service(
        self, sections: ControlSections, frp: Bonded | None, moment: Num, axial: Num
    ) -> StrainState:
        """The guide finds the neutral axis without ε_bi, and adds to the moment instead. A prestrain reduces ε_bi."""
        E_c = self.materials.E_c
        whole = replace(frp, strain_limit=np.inf) if frp else None
        missed = np.maximum(frp.eps_bi - frp.prestrain, 0.0) if frp else 0.0
        if whole is None or sections.member.is_prestressed or not np.any(missed):
            return solves.in_service(sections, "in service", E_c, moment, axial, whole)
        rest = replace(whole, eps_bi=whole.eps_bi - missed)
        equivalent = clauses.service_moment(
            M_s=moment,
            eps_bi=missed,
            A_f=rest.area,
            E_f=rest.modulus,
            d_f=rest.depth,
            y_c=solves.in_service(sections, "in service", E_c, moment, axial, rest).concrete_depth,
        )
        return solves.in_service(sections, "under that moment", E_c, equivalent, axial, rest)

    def live_curvature(self, sections: ControlSections, frp: Layouts | None) -> Array:
        return np.asarray(
            self._curvature(sections, frp, "service") - self._curvature(sections, frp, "permanent")
        )

    def _curvature(self, sections: ControlSections, frp: Layouts | None, situation: str) -> Num:
        E_c, section, forces = self.materials.E_c, sections.properties, sections.forces(situation)
        M_a = np.maximum(sections.over_member(diagrams.peak_in_span, situation), 1.0)
        layer, f_pe = None, -section.face_stress(0.0, 0.0)
        if frp:
            depth = self.detailing.depth_of(frp, section.h, sections.member)
            layer = Bonded(frp.area, depth, frp.product.modulus).layer()
            f_pe = f_pe + frp.lasting_force * (1 / section.A + (depth - section.centroid) / section.W)
        cubic = self.materials.prestressed == 1
        gross: dict[str, Num] = {
            "f_r": self.materials.f_r,
            "N": forces.N,
            "A_g": section.A,
            "W": section.W,
            "f_pe": f_pe,
        }
        with recording(False) if cubic else nullcontext():
            M_cr = concrete.cracking_moment(**gross)
        slack = replace(sections, properties=replace(section, locked=np.zeros_like(section.locked)))
        cracked = solves.elastic(
            slack, "under the span's greatest moment", E_c, M_a, np.maximum(forces.N, 0), layer
        )
        # A section with no bars on this side stands only while it is uncracked.
        I_cr = np.where(cracked.converged | (M_cr < forces.M), M_a / (E_c * cracked.curvature), section.I)
        if cubic:
            return concrete.prestressed_curvature(
                M=forces.M, M_a=M_a, I_cr=I_cr, I_g=section.I, E_c=E_c, **gross
            )
        return concrete.effective_curvature(M=forces.M, M_a=M_a, M_cr=M_cr, I_cr=I_cr, I_g=section.I, E_c=E_c)


def _tendon_limit(bar: BarGroup) -> float:
    return min(0.82 * bar.yield_strength, 0.74 * bar.tendon.strength if bar.tendon else np.inf)
