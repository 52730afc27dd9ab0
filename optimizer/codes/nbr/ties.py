"""A member in pure tension. It has the same bars near both faces, and each face is checked for its half."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from optimizer.codes.control_sections import ControlSections
from optimizer.codes.nbr import clauses, flexure, tendons
from optimizer.codes.nbr.clauses import STUDY
from optimizer.codes.nbr.materials import BARS, Materials
from optimizer.codes.nbr.tendons import Prestress, Strands, Tendons
from optimizer.codes.protocol.checks import Limit, Outcome
from optimizer.codes.protocol.new_member import BarsByFace
from optimizer.messages import say
from optimizer.model.arrays import Array
from optimizer.model.frp_bars import Bars
from optimizer.model.scenario import Scenario

_HALF = say("nbr-note-half-tie")
FORCE = Limit("tension-force", "Strength of the tie", f"{STUDY}, 5.1.1", "kN")
LEAST = Limit("minimum-force", "Strength beyond cracking", "Our own rule", "kN", "detailing")
CRACKS = Limit("crack-width", "Crack width, frequent load", f"{STUDY}, Eq. 5.6", "mm", "service")
ALIKE = Limit(
    "tie-symmetry", "Both faces of the tie have the same bars", "Scope of the code", "", "detailing"
)

STRAND_BOND = 1.2
"""η_1 of a strand. Ribbed steel has 2.25, which no FRP bar is credited with."""


def is_tie(scenario: Scenario) -> bool:
    """A rectangle of one height, whose only loads are axial and pull."""
    member, loads = scenario.member, scenario.loads
    bent = scenario.unit_weight or scenario.vehicles or any(load.uniform or load.point for load in loads)
    pulled = any(load.axial for load in loads) and all(load.axial >= 0 for load in loads)
    return pulled and not bent and not member.haunches and member.section.shape == "rectangle"


def embedding_area(sections: ControlSections, bars: Bars) -> Array:
    """The concrete within 7.5 diameters of the bars, on their half of the section."""
    reach = 7.5 * bars.width
    across = bars.count * np.minimum(bars.width + bars.gap, 2 * reach) + np.maximum(
        2 * reach - bars.width - bars.gap, 0
    )
    depth = np.minimum(bars.innermost + reach, sections.h / 2) - np.maximum(bars.inset - reach, 0.0)
    return np.minimum(across, sections.face_width) * depth


def symmetry(bars_at: BarsByFace) -> Outcome:
    """The demand counts what differs."""
    one, other = bars_at["soffit"], bars_at["top"]
    names = ("count", "layers", "inset", "prestrain")
    differ = sum(~np.isclose(getattr(one, name), getattr(other, name)) for name in names)
    return Outcome(ALIKE, np.asarray(differ, dtype=float) + (one.product != other.product), 0.0)


@dataclass(frozen=True)
class Tie:
    materials: Materials
    tendons: Tendons
    crack_limit: float

    def prestress(self, sections: ControlSections, bars: Bars) -> Prestress:
        if not bars.are_tendons:
            return Prestress(0.0, 0.0, 0.0, 0.0)
        return self.tendons.losses(
            Strands.of(bars), sections.properties.A / 2, sections.properties.I, 0.0, 0.0
        )

    def checks(self, sections: ControlSections, bars: Bars) -> Iterator[Outcome]:
        materials, product, A_c = self.materials, bars.product, sections.properties.A / 2
        N_d, N_k, N_fc, N_apc = (
            sections.forces(name).N / 2 for name in ("uls", "characteristic", "frequent", "quasi-permanent")
        )
        strength = bars.area * tendons.design_stress(materials, bars)
        yield Outcome(FORCE, N_d, strength, note=_HALF)
        force = self.prestress(sections, bars)
        yield Outcome(LEAST, 1.3 * materials.f_ctm * A_c + force.P_inf, strength, note=_HALF)
        if bars.are_tendons:
            yield Outcome(tendons.JACKING, bars.prestrain * product.modulus, tendons.jacking_limit(product))
            yield Outcome(tendons.SQUEEZED, force.P_1 / A_c, 0.6 * self.tendons.at_release.f_ck)
            yield Outcome(tendons.DECOMPRESSION, N_apc, force.P_inf, note=_HALF)
        else:
            most = clauses.sustained_limit(k_cr=BARS[product.fibre].creep, f_fu=materials.f_fu(product))
            yield Outcome(flexure.CREEP, N_apc / bars.area, most)
        width = clauses.tie_crack_width(
            f=np.maximum(N_fc - force.P_inf, 0.0) / bars.area,
            E_f=product.modulus,
            phi=product.width,
            eta_1=STRAND_BOND,
            f_ctm=materials.f_ctm,
            A_f=bars.area,
            A_cr=embedding_area(sections, bars),
        )
        yield Outcome(CRACKS, width, self.crack_limit, N_k - force.P_inf > materials.f_ctk * A_c)
