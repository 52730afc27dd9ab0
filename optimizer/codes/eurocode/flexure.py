"""Eurocode 2: flexure by strain compatibility, under the shifted moment."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from optimizer.codes import along, solves
from optimizer.codes.clause import recording
from optimizer.codes.control_sections import ControlSections
from optimizer.codes.detailing import Detailing
from optimizer.codes.eurocode.frp import FrpRules
from optimizer.codes.eurocode.materials import Materials
from optimizer.codes.eurocode.shear import Shear
from optimizer.codes.protocol import Limit, Outcome
from optimizer.codes.solves import Bonded
from optimizer.mechanics.laws import Layer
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

    def bonded(self, sites: ControlSections, frp: Layouts, E_c: float | None = None) -> Bonded:
        """With no limit on its strain."""
        return solves.bonded(sites, frp, E_c or self.materials.E_cm, self.detailing)

    def limited(self, sites: ControlSections, frp: Layouts) -> tuple[Layer, str]:
        """At its design strain, with a remark on that."""
        strain, remark = self.rules.strain_limit(frp)
        rupture = (
            self.rules.design_strength(frp.product) / frp.product.modulus
            if frp.system and not frp.is_nsm
            else strain
        )
        return self.bonded(sites, frp).limited(sites, frp, strain, rupture).layer(), remark

    def shifted_moment(self, sites: ControlSections, situation: str = "uls") -> Array:
        """The moment, and where it was read, and a_l."""
        return along.shifted(sites, sites.forces(situation).M, sites.along(self.shear.shift))

    def strength(self, sites: ControlSections, frp: Layouts | None) -> Iterator[Outcome]:
        demand = along.shown(sites.along(self.shifted_moment), "M_Ed", "N·mm")
        materials = self.materials
        if frp:
            layer, remark = self.limited(sites, frp)
        for case, axial in enumerate(sites.forces("uls").axial_cases):
            applies = (demand > 0) | (axial != 0)
            if frp is None:
                yield Outcome(self.limit, demand, self._bare(sites, materials, axial), applies)
                continue
            state = solves.at_failure(sites, materials.law, materials.gamma_s, axial, layer)
            # The FRP may let go before the steel yields; the bare section is then still there.
            with recording(False):
                bare = sites.kept(self.bare_strength, case)
            weaker = bool(np.all(bare > state.moment))
            note = (
                "the FRP debonds below the bare section's strength, which counts instead"
                if weaker
                else remark
            )
            yield Outcome(
                self.limit, demand, np.fmax(state.moment, bare), applies, state.layer_force(-1), note
            )

    def without_frp(self, sites: ControlSections) -> Iterator[Outcome]:
        demand = along.shown(sites.along(self.shifted_moment, "bare"), "M_Ed", "N·mm")
        for axial in sites.forces("bare").axial_cases:
            yield Outcome(
                BARE, demand, self._bare(sites, self.accidental, axial), (demand > 0) | (axial != 0)
            )

    def bare_strength(self, sites: ControlSections, case: int = 0) -> Array:
        return self._bare(sites, self.materials, sites.forces("uls").axial_cases[case])

    def frp_stress(self, sites: ControlSections, frp: Layouts, moment: Num) -> Array:
        """In the cracked section under a factored moment."""
        bonded, materials = self.bonded(sites, frp), self.materials
        axial = sites.forces("uls").N
        # A moment of the other sign leaves the FRP slack, whether or not the other face can carry it.
        state = solves.under_load(
            sites, materials.law, materials.gamma_s, np.maximum(moment, 0.0), axial, bonded.layer()
        )
        return state.layer_stress(-1)

    def _bare(self, sites: ControlSections, materials: Materials, axial: Num) -> Array:
        return solves.at_failure(sites, materials.law, materials.gamma_s, axial).moment
