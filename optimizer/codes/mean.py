"""Mechanics alone: strengths as given and every factor 1. For comparing with tests, never for design."""

from collections.abc import Iterator, Mapping, Sequence
from typing import ClassVar

from optimizer.codes import solves
from optimizer.codes.aci.code import SHEAR_AT_D, Aci
from optimizer.codes.aci.materials import Materials
from optimizer.codes.combinations import Combination, Combinations
from optimizer.codes.protocol import Checks, Code, Limit, Outcome, Rule
from optimizer.codes.sites import Sites
from optimizer.mechanics import laws
from optimizer.model.design import Layouts, Part
from optimizer.model.results import NotChecked

FLEXURE = Limit("flexure", "Flexural strength", "Strain compatibility", "kNm")


class Mean(Aci):
    """Debonding, shear and the ends follow ACI's formulas with their factors taken out."""

    name = "mean"
    title = "Mean values, with every factor 1"
    trust = "Not for design: loads and strengths stand as given, with no margin of safety."
    rules: ClassVar[Mapping[str, Rule]] = {
        **Code.rules,
        "debonding": Rule("on", "limit the FRP's strain by debonding as well as by rupture", ("on", "off")),
        "shear_at_d": SHEAR_AT_D,
    }
    limits = ()

    def _materials(self) -> Materials:
        return Materials(self.member, factored=False, debonding=self.choice("debonding") == "on")

    def combinations(self) -> Combinations:
        return {"uls": [Combination(variable=1.0, axles=1.0, lane=1.0)]}

    def checks(self) -> Checks:
        return Checks(
            section={"flexure": [self._strength], "shear": [self.shear.strength]},
            bare={},
            end=[self.ends.length, self.ends.peeling],
        )

    def _strength(self, sites: Sites, frp: Layouts | None) -> Iterator[Outcome]:
        concrete, forces = laws.parabola_rectangle(self.materials.f_c, 0.002, 0.0035), sites.forces("uls")
        layer = self.flexure.bonded(sites, frp).layer() if frp else None
        for axial in forces.axial_cases:
            state = solves.at_failure(sites, concrete, 1.0, axial, layer)
            force = state.layer_force(-1) if layer else None
            yield Outcome(FLEXURE, forces.M, state.moment, (forces.M > 0) | (axial != 0), force)

    def not_checked(self, parts: Sequence[Part]) -> Iterator[NotChecked]:
        yield NotChecked("service", "With mean values there are no limits on stress, cracks or deflection.")
        yield NotChecked("loss-of-frp", "With mean values there is no limit on the bare member.")

    def warnings(self, parts: Sequence[Part]) -> Iterator[str]:
        yield self.trust
        if not self.materials.debonding:
            yield "Debonding is switched off, although it is how most strengthened beams fail."

    def assumptions(self, parts: Sequence[Part]) -> Iterator[str]:
        yield "Debonding, shear and the ends follow the formulas of ACI 440.2R-17 with every factor 1."
