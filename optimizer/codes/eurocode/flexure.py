"""Eurocode 2: flexure by strain compatibility, under the shifted moment."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from optimizer.codes.clause import recording
from optimizer.codes.common import diagrams, solves
from optimizer.codes.common.eurocode_2.materials import Materials
from optimizer.codes.common.solves import Bonded
from optimizer.codes.control_sections import ControlSections
from optimizer.codes.eurocode.frp import FrpRules
from optimizer.codes.eurocode.shear import Shear
from optimizer.codes.protocol.checks import Limit, Note, NoteIf, Outcome
from optimizer.codes.protocol.detailing import Detailing
from optimizer.mechanics.laws import Layer
from optimizer.messages import say
from optimizer.model.arrays import Array, Num
from optimizer.model.design import Layouts

BARE = Limit("bare-flexure", "Flexure with the FRP lost", "EN 1990, accidental combination", "kNm")


@dataclass(frozen=True, eq=False)
class Flexure:
    limit: Limit
    materials: Materials
    accidental: Materials
    rules: FrpRules
    detailing: Detailing
    shear: Shear

    def bonded(self, sections: ControlSections, frp: Layouts, E_c: float | None = None) -> Bonded:
        """The FRP as a layer of the section, with no limit on its strain."""
        return solves.bonded(sections, frp, E_c or self.materials.E_cm, self.detailing)

    def limited(self, sections: ControlSections, frp: Layouts) -> tuple[Layer, Note]:
        """The FRP as a layer that fails at its design strain, and a remark on what sets that strain."""
        strain, remark = self.rules.strain_limit(frp)
        rupture = (
            self.rules.design_strength(frp.product) / frp.product.modulus
            if frp.system and not frp.is_nsm
            else strain
        )
        return self.bonded(sections, frp).limited(sections, frp, strain, rupture).layer(), remark

    def shifted_moment(self, sections: ControlSections, situation: str = "uls") -> Array:
        """The moment, and where it was read, and a_l."""
        return diagrams.shifted(
            sections, sections.forces(situation).M, sections.over_member(self.shear.shift)
        )

    def strength(self, sections: ControlSections, frp: Layouts | None) -> Iterator[Outcome]:
        demand = diagrams.recorded_shift(sections.over_member(self.shifted_moment), "M_Ed", "N·mm")
        materials = self.materials
        if frp:
            layer, remark = self.limited(sections, frp)
        for case, axial in enumerate(sections.forces("uls").axial_cases):
            applies = (demand > 0) | (axial != 0)
            if frp is None:
                yield Outcome(self.limit, demand, self._bare(sections, materials, axial), applies)
                continue
            state = solves.at_failure(sections, materials.law, materials.gamma_s, axial, layer)
            # The FRP may let go before the steel yields; the bare section is then still there.
            with recording(False):
                bare = sections.cached(self.bare_strength, case)
            note = NoteIf(bare > state.moment, say("note-debonds-below-bare"), remark)
            yield Outcome(
                self.limit, demand, np.fmax(state.moment, bare), applies, state.layer_force(-1), note
            )

    def without_frp(self, sections: ControlSections) -> Iterator[Outcome]:
        demand = diagrams.recorded_shift(sections.over_member(self.shifted_moment, "bare"), "M_Ed", "N·mm")
        for axial in sections.forces("bare").axial_cases:
            yield Outcome(
                BARE, demand, self._bare(sections, self.accidental, axial), (demand > 0) | (axial != 0)
            )

    def bare_strength(self, sections: ControlSections, case: int = 0) -> Array:
        return self._bare(sections, self.materials, sections.forces("uls").axial_cases[case])

    def frp_stress(self, sections: ControlSections, frp: Layouts, moment: Num) -> Array:
        """The FRP's stress in the cracked section under a factored moment."""
        bonded, materials = self.bonded(sections, frp), self.materials
        axial = sections.forces("uls").N
        # A moment of the other sign leaves the FRP slack, whether or not the other face can carry it.
        state = solves.under_load(
            sections, materials.law, materials.gamma_s, np.maximum(moment, 0.0), axial, bonded.layer()
        )
        return state.layer_stress(-1)

    def _bare(self, sections: ControlSections, materials: Materials, axial: Num) -> Array:
        return solves.at_failure(sections, materials.law, materials.gamma_s, axial).moment
