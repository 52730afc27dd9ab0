"""Luleå: flexure as a comparison of tension forces, and the ends of the FRP. The flange is not counted."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from optimizer.codes.common import diagrams, solves
from optimizer.codes.common.bonded_frp import covered_share
from optimizer.codes.control_sections import ControlSections
from optimizer.codes.lulea import clauses
from optimizer.codes.lulea.clauses import STUDY
from optimizer.codes.lulea.materials import Materials
from optimizer.codes.protocol.checks import End, Limit, Outcome
from optimizer.codes.protocol.detailing import Detailing
from optimizer.model.arrays import Array, Num
from optimizer.model.design import Anchorage, Layouts

TENSION = Limit(
    "tension-force", "Tension force, shifted towards the supports", f"{STUDY}, Eq. 11–13, 42", "kN"
)
BLOCK = Limit("compression-zone", "Depth of the stress block", "Strain compatibility", "mm")
RATIO = Limit("over-reinforcement", "Reinforcement ratio against the balanced one", f"{STUDY}, Eq. 43", "")
CRUSHING = Limit("concrete-strain", "Concrete strain when the FRP reaches its limit", f"{STUDY}, 3.4", "‰")
YIELD = Limit("steel-yield", "The steel yields before the FRP reaches its limit", f"{STUDY}, 3.4", "‰")
LENGTH = Limit("end-length", "Length past the last crack", f"{STUDY}, Eq. 49–52, 64", "mm")
FORCE = Limit("end-force", "FRP force at the last crack", f"{STUDY}, Eq. 54–58, 69", "kN")
PEELING = Limit("end-peeling", "Peeling stress at the end", f"{STUDY}, Eq. 59–63", "MPa")
GLUE = {"laminate": 2.0, "sheet": 1.0}
"""The thickness of the adhesive, in mm."""


@dataclass(frozen=True)
class Flexure:
    materials: Materials
    detailing: Detailing
    stagger: float

    def strength(self, sections: ControlSections, frp: Layouts | None) -> Iterator[Outcome]:
        materials, section = self.materials, sections.properties
        _, block = sections.over_member_recorded(self._unshifted_force)
        demand = diagrams.recorded_shift(sections.over_member(self._shifted_force), "F_t", "N")
        F_s = section.F_y / materials.gamma_s
        eps_sy = section.eps_y / materials.gamma_s
        if frp is None:
            yield Outcome(TENSION, demand, F_s)
            yield Outcome(BLOCK, block, clauses.balanced_block(d=section.d, eps_sy=eps_sy))
            return
        E_f, eps_f = materials.frp(frp.product)
        if not frp.is_nsm:
            eps_f = clauses.usable_strain(f_cd=materials.f_cd, E_f=E_f, t_f=frp.thickness, eps_fu=eps_f)
        anchored = (
            np.minimum(eps_f, frp.bond_force(sections.x) / (E_f * frp.area)) if frp.bond_force else eps_f
        )
        F_R, F_f = clauses.tension_capacity(F_s=F_s, eps_f=anchored, E_f=E_f, A_f=frp.area)
        yield Outcome(TENSION, demand, F_R, frp_force=F_f)
        F_R = F_s + eps_f * E_f * frp.area

        d_f = self.detailing.depth_of(frp, section.h, sections.member)
        eps_u0 = solves.strain_at_bonding(sections, materials.E_cd, d_f, solves.at_bonding(frp))
        shared = {"F_R": F_R, "b": sections.b_w, "f_cd": materials.f_cd, "eps_f": eps_f, "eps_u0": eps_u0}
        yield Outcome(RATIO, *clauses.reinforcement_ratio(h=section.h, **shared))
        for axial in sections.forces("uls").axial_cases:
            eps_c, _ = clauses.strains_at_failure(N=axial, d=section.d, d_f=d_f, **shared)
            yield Outcome(CRUSHING, eps_c, 0.0035)
            # A section that is uncracked at bonding leaves the steel less strain when the FRP lets go.
            least = solves.strain_at_bonding(
                sections, materials.E_cd, d_f, solves.at_bonding(frp), materials.f_ctm
            )
            _, eps_s = clauses.strains_at_failure(N=axial, d=section.d, d_f=d_f, **shared | {"eps_u0": least})
            yield Outcome(YIELD, eps_sy, eps_s)

    def _unshifted_force(self, sections: ControlSections) -> Array:
        """The tension force and the depth of the block at each station itself."""
        forces, section = sections.forces("uls"), sections.properties
        cases = [
            clauses.tension_force(
                M=forces.M, N=axial, d=section.d, h=section.h, b=sections.b_w, f_cd=self.materials.f_cd
            )
            for axial in forces.axial_cases
        ]
        force, block = np.array(cases).max(axis=0)
        # A tie's force is shared by both faces, and the moment takes from this face's part.
        tie = forces.N / 2 + forces.M / np.maximum(2 * section.d - section.h, 1.0)
        return np.array([np.where((block == 0) & (forces.N > 0), np.minimum(force, tie), force), block])

    def _shifted_force(self, sections: ControlSections) -> Array:
        force = np.maximum(sections.over_member_recorded(self._unshifted_force)[0], 0.0)
        return diagrams.shifted(sections, force, self.materials.shift(sections.d))

    def bond(self, frp: Layouts) -> tuple[Num, Num]:
        """The anchorage length, and the force that it anchors."""
        materials, product = self.materials, frp.product
        E_f, _ = materials.frp(product)
        if frp.is_nsm:
            t_g, b_g = self.detailing.groove(product)
            # The study has square bars only: a round one counts as the square of its area.
            side = np.sqrt(product.area)
            b_f, t_f = (side, side) if product.is_round else (product.width, product.thickness)
            L_e, P_max = clauses.nsm_bond(
                f_cd=materials.f_cd, b_f=b_f, t_f=t_f, b_g=b_g, t_g=t_g, EA_bar=E_f * product.area
            )
            return L_e, frp.count * P_max
        covered = covered_share(materials.member, frp)
        G_f, k_b = clauses.fracture_energy(r=covered, f_ck=materials.f_ck, f_ctm=materials.f_surface)
        length = clauses.anchorage_length(E_f=E_f, t_f=frp.thickness, k_b=k_b, f_ctm=materials.f_surface)
        return length, clauses.anchorable_force(G_f=G_f, E_f=E_f, t_f=frp.thickness, A_f=frp.area)

    def nsm_force(self, frp: Layouts, length: Num, anchorage: Anchorage) -> Num:
        """What bond anchors over a length. A mechanical anchor takes over from it."""
        if anchorage == "mechanical":
            return np.inf
        L_e, P_max = self.bond(frp)
        return P_max * np.sin(np.pi / 2 * np.minimum(length / L_e, 1.0))

    def ends(self, sections: ControlSections, frp: Layouts, end: End) -> Iterator[Outcome]:
        """A mechanical anchor takes over from all of these, and is listed as not checked."""
        if end.anchorage == "mechanical":
            return
        materials, section = self.materials, sections.properties
        length, anchorable = self.bond(frp)
        uncracked = sections.over_member(self._distance_to_crack, end.inward)
        yield Outcome(LENGTH, length + self.stagger * (frp.layers - 1), uncracked)

        EA_f = materials.frp(frp.product)[0] * frp.area
        M, N, F_y, EA_s = sections.over_member(self._at_last_crack, end.inward)
        force = clauses.force_at_last_crack(
            M=M, N=N, h=section.h, d=section.d, F_s=F_y / materials.gamma_s, EA_s=EA_s, EA_f=EA_f
        )
        yield Outcome(FORCE, force, anchorable)
        if frp.is_nsm:
            return
        forces = sections.forces("uls")
        stress = clauses.peeling_stress(
            M_max=sections.over_member(diagrams.peak_in_span, "uls"),
            L=sections.span_length,
            a=sections.over_member(diagrams.distance_to_support),
            M=forces.M,
            N=forces.N,
            b_f=frp.count * frp.width,
            EA_f=EA_f,
            s_a=GLUE[frp.product.technique],
            E_cd=materials.E_cd,
            A_c=section.A,
            W=section.W,
            z_0=section.I / section.W,
        )
        yield Outcome(PEELING, stress, materials.f_surface)

    def _distance_to_crack(self, sections: ControlSections, inward: int) -> Array:
        """The study takes no credit for axial compression here."""
        forces, section = sections.forces("uls"), sections.properties
        stress = forces.M / section.W + np.maximum(forces.N, 0.0) / section.A
        return diagrams.distance_to(sections, stress - self.materials.f_ctm, inward)

    def _at_last_crack(self, sections: ControlSections, inward: int) -> Array:
        """M and N, read a_l further in, and the steel at the crack itself."""
        forces, section = sections.forces("uls"), sections.properties
        crack = sections.x + inward * sections.over_member(self._distance_to_crack, inward)
        further = crack + inward * self.materials.shift(section.d)
        readings = ((forces.M, further), (forces.N, further), (section.F_y, crack), (section.EA_s, crack))
        return np.array([diagrams.read_at(sections, values, x) for values, x in readings])
