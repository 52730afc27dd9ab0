"""How much axial compression a member may carry and still be checked as a beam."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from optimizer.codes.clause import Mm, Mm2, Mm4, MPa, Newton, clause
from optimizer.codes.control_sections import ControlSections
from optimizer.codes.protocol.checks import Limit, Outcome
from optimizer.codes.protocol.code import Code
from optimizer.mechanics.actions import N
from optimizer.messages import say

AXIAL = Limit("axial", "Strength in axial compression", "ACI 318-19, 22.4.2", "kN")
AS_BEAM = Limit("axial-scope", "Compression within the rules for beams", "ACI 318-19, 9.5.2", "kN")
SLENDER = Limit("slenderness", "Compression with no second-order effects", "Our rule", "kN")


@clause("ACI 318-19, 9.5.2")
def beam_compression(*, f_c: MPa, A_g: Mm2) -> Newton:
    """Greatest compression under which a member is a beam and not a column."""
    P_max: Newton = 0.1 * f_c * A_g
    return P_max


@clause("Our rule")
def first_order_compression(*, E_c: MPa, I_g: Mm4, l_0: Mm) -> Newton:
    """Compression that adds about a tenth to the moments.

    The buckling load P_c takes 0.4 of the gross stiffness, over the span or over twice a cantilever.
    """
    P_c: Newton = np.pi**2 * 0.4 * E_c * I_g / l_0**2
    P_max: Newton = 0.1 * P_c
    return P_max


@dataclass(frozen=True)
class Compression:
    """The limits on axial compression. No FRP for beams changes them."""

    code: Code

    def limits(self, sections: ControlSections) -> Iterator[Outcome]:
        demand, member = -sections.forces("uls").lower[N], sections.member
        if not (squeezed := demand > 0).any():
            return
        if (strength := self.code.axial_strength(sections)) is not None:
            yield Outcome(AXIAL, demand, strength, squeezed)
        note = say("note-is-a-column")
        most = beam_compression(f_c=member.concrete.strength, A_g=sections.properties.A)
        yield Outcome(AS_BEAM, demand, most, squeezed, note=note)
        lengths = np.array(member.effective_spans)
        most = first_order_compression(
            E_c=self.code.concrete_modulus, I_g=sections.properties.I, l_0=lengths[sections.span]
        )
        yield Outcome(SLENDER, demand, most, squeezed, note=say("note-needs-second-order"))
