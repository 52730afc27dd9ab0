"""Mechanics alone: strengths as given and every factor 1. For comparing with tests, never for design."""

from collections.abc import Iterator, Mapping, Sequence
from typing import ClassVar

import numpy as np

from optimizer.codes.best_estimate import flexure as best
from optimizer.codes.best_estimate.shear import Shear
from optimizer.codes.clause import recording
from optimizer.codes.combinations import Combination, Combinations
from optimizer.codes.common import solves, supports
from optimizer.codes.common.aci_440.base_code import Aci440Code
from optimizer.codes.common.aci_440.materials import FrpMaterials
from optimizer.codes.common.prestress.rules import prestress_rules
from optimizer.codes.common.solves import Bonded
from optimizer.codes.control_sections import ControlSections
from optimizer.codes.protocol.checks import Checks, Limit, Note, NoteIf, Outcome
from optimizer.codes.protocol.rules import SHEAR_AT_D, Rule, least_strength, switch
from optimizer.codes.protocol.strengthening import StrengtheningCode
from optimizer.mechanics import laws
from optimizer.mechanics.laws import ConcreteLaw, Layer
from optimizer.messages import Text, say
from optimizer.model.arrays import Num
from optimizer.model.design import Layouts, Part
from optimizer.model.market.product import Product
from optimizer.model.results.findings import NotChecked

FLEXURE = Limit("flexure", "Flexural strength", "Strain compatibility", "kNm")
AT_BONDING = Limit("bonding-flexure", "Flexure of the bare member at bonding", FLEXURE.clause, "kNm")


class Mean(Aci440Code):
    """Debonding and shear are our best estimate. The ends follow ACI's formulas with their factors taken out."""

    name = "mean"
    title = "Mean values, with every factor 1"
    trust = "Not for design: loads and strengths stand as given, with no margin of safety."
    rules: ClassVar[Mapping[str, Rule]] = {
        **StrengtheningCode.rules,
        **prestress_rules(0.65, loss=0.0),
        "debonding": switch("limit the FRP's strain by debonding as well as by rupture"),
        "end_distance": Rule(
            0.0, "from the point of zero moment to the FRP's end, for debonding", quantity="length", high=1e5
        ),
        "shear_at_d": SHEAR_AT_D,
        "least_strength": least_strength(17.0),
    }
    limits = ("cracking", "ductility")
    service = "uls"

    def _materials(self) -> FrpMaterials:
        return FrpMaterials(self.member, factored=False, debonding=self.is_on("debonding"))

    def combinations(self) -> Combinations:
        return {"uls": [Combination(variable=1.0, axles=1.0, lane=1.0)]}

    def checks(self) -> Checks:
        shear = Shear(self.shear_from_d)
        return Checks(
            section={
                "flexure": [self._strength, self._at_bonding],
                "shear": [shear.strength, shear.at_bonding],
            },
            bare={},
            end=[self.ends.length, self.ends.peeling],
        )

    def anchored_force(self, frp: Layouts, length: float) -> Num | None:
        return best.anchored_force(self.member, frp, length)

    def _bonded(self, sections: ControlSections, frp: Layouts) -> Bonded:
        bonded = solves.bonded(sections, frp, self.materials.E_c, self.detailing)
        limit: Num = frp.product.rupture_strain
        if self.materials.debonding:
            limit = np.minimum(limit, best.debonding_strain(sections, frp, self.number("end_distance")))
        return bonded.limited(sections, frp, limit, frp.product.rupture_strain)

    def prestress_basis(self, product: Product) -> float:
        return product.strength

    def ultimate(self, sections: ControlSections, frp: Layouts | None) -> tuple[ConcreteLaw, list[Layer]]:
        return self._concrete, solves.steel(sections, 1.0) + (
            [self._bonded(sections, frp).layer()] if frp else []
        )

    @property
    def _concrete(self) -> ConcreteLaw:
        return laws.parabola_rectangle(self.materials.f_c, 0.002, 0.0035)

    def _strength(self, sections: ControlSections, frp: Layouts | None) -> Iterator[Outcome]:
        concrete, forces = self._concrete, sections.forces("uls")
        layer = self._bonded(sections, frp).layer() if frp else None
        for axial in forces.axial_cases:
            state = solves.at_failure(sections, concrete, 1.0, axial, layer)
            moment, force = state.moment, None
            note: Note = ""
            if layer:
                # The FRP may let go before the steel yields; the bare section is then still there.
                with recording(False):
                    bare = solves.at_failure(sections, concrete, 1.0, axial).moment
                note = NoteIf(bare > moment, say("note-bare-is-stronger"))
                moment, force = np.where(bare > moment, bare, moment), state.layer_force(-1)
            yield Outcome(FLEXURE, forces.M, moment, (forces.M > 0) | (axial != 0), force, note)

    def _at_bonding(self, sections: ControlSections, frp: Layouts | None) -> Iterator[Outcome]:
        """The member must stand until its FRP has cured."""
        if frp is not None:
            situation = solves.at_bonding(frp)
            forces = sections.forces(situation)
            applies = (forces.M > 0) | (forces.N != 0)
            yield Outcome(AT_BONDING, forces.M, sections.cached(self._bare_moment, situation), applies)

    def _bare_moment(self, sections: ControlSections, situation: str) -> Num:
        return solves.at_failure(sections, self._concrete, 1.0, sections.forces(situation).N).moment

    def not_checked(self, parts: Sequence[Part]) -> Iterator[NotChecked]:
        yield NotChecked("service", say("mean-no-service"))
        yield NotChecked("loss-of-frp", say("mean-no-loss-of-frp"))

    def warnings(self, parts: Sequence[Part]) -> Iterator[Text]:
        yield self.trust
        if not self.materials.debonding:
            yield say("mean-debonding-off")

    def assumptions(self, parts: Sequence[Part]) -> Iterator[Text]:
        yield say("mean-models")
        yield from supports.assumptions(self.member)
        yield from self.shear_at_d_note()
