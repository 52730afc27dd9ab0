"""ACI 440.2R-17 over ACI 318-19, with ACI 318's loads on buildings and AASHTO's on bridges."""

from collections.abc import Iterator, Mapping, Sequence
from typing import ClassVar

from optimizer.codes.aci import traffic_advice
from optimizer.codes.aci.columns import AciColumns
from optimizer.codes.combinations import Combinations
from optimizer.codes.common import nsm_shear, solves, supports
from optimizer.codes.common.aci_318 import stirrups
from optimizer.codes.common.aci_318.editions import INCH_POUND, SI
from optimizer.codes.common.aci_318.materials import strand_law
from optimizer.codes.common.aci_440 import flexure
from optimizer.codes.common.aci_440.base_code import Aci440Code
from optimizer.codes.common.aci_440.materials import FrpMaterials
from optimizer.codes.common.loads import aashto, aci_318
from optimizer.codes.common.prestress.rules import prestress_rules
from optimizer.codes.control_sections import ControlSections
from optimizer.codes.protocol.checks import Checks, Deflection
from optimizer.codes.protocol.column import COLUMN_RULES
from optimizer.codes.protocol.rules import DEFLECTION_RULE, SHEAR_AT_D, Rule, least_strength
from optimizer.codes.protocol.strengthening import StrengtheningCode
from optimizer.mechanics.laws import ConcreteLaw, Layer
from optimizer.messages import Text, say
from optimizer.model.design import Layouts, Part
from optimizer.model.results.findings import NotChecked


class Aci(Aci440Code):
    name = "aci-440.2r-17"
    title = "ACI 440.2R-17 with ACI 318-19"
    trust = (
        "Strength and most service rules were read in public programs, and reproduce a supplier's worked example. "
        "The guide's own examples, its rules for the ends and for prestressed members, and most clause numbers are "
        "recalled: confirm against the source. No compliance with ACI PRC-440.2-23 or CODE-440.13-24 is claimed."
    )
    rules: ClassVar[Mapping[str, Rule]] = {
        **StrengtheningCode.rules,
        **prestress_rules(0.65),
        **COLUMN_RULES,
        **aci_318.RULES,
        **aashto.RULES,
        "condition_factor": Rule(1.0, "φ_c φ_s of a bridge rating, on every strength", low=0.85, high=1.0),
        "deflection": DEFLECTION_RULE,
        "least_strength": least_strength(17.0),
        "shear_at_d": SHEAR_AT_D,
    }
    limits = ("deflection", "cracking", "ductility")
    service = "service"
    compared = covers_fire = True
    deep_load = 2.0
    column_rules = AciColumns

    def _materials(self) -> FrpMaterials:
        edition = INCH_POUND if self.scenario.units == "us" else SI
        return FrpMaterials(self.member, self.scenario.factored, self.number("condition_factor"), edition)

    def combinations(self) -> Combinations:
        return {**aci_318.combinations(self), **(aashto.combinations(self) if self.scenario.vehicles else {})}

    def checks(self) -> Checks:
        ratio = self.scenario.limits.deflection or 360.0
        deflection = Deflection(
            flexure.DEFLECTION, ratio, self.flexure.live_curvature, doubles_cantilevers=True
        )
        return Checks(
            section={
                "flexure": [self.flexure.strength, self.flexure.service],
                "shear": [self.shear.strength],
            },
            bare={"flexure": [self.flexure.without_frp], "shear": [self.shear.without_frp]},
            end=[self.ends.length, self.ends.peeling],
            in_service=[self.flexure.service],
            deflections=[deflection] if self.is_on("deflection") else [],
            advice=traffic_advice.checks(self.flexure, self.shear) if self.scenario.vehicles else None,
        )

    def ultimate(self, sections: ControlSections, frp: Layouts | None) -> tuple[ConcreteLaw, list[Layer]]:
        layers = solves.steel(sections, 1.0, strand_law)
        return self.flexure.parabola, layers + ([self.flexure.bonded(sections, frp).layer()] if frp else [])

    def not_checked(self, parts: Sequence[Part]) -> Iterator[NotChecked]:
        yield from self.switched_off("deflection")
        yield NotChecked("crack-width", say("aci-no-crack-width"))
        yield NotChecked("long-term-deflection", say("aci-no-long-term-deflection"))
        if self.scenario.vehicles:
            yield NotChecked("aashto-frp", say("aci-no-aashto-guide"))

    def warnings(self, parts: Sequence[Part]) -> Iterator[Text]:
        yield from stirrups.warnings(self.materials)
        for part in parts:
            if part.role == "shear" and part.layout.is_nsm:
                yield say("aci-nsm-in-shear", source=nsm_shear.SOURCE)

    def assumptions(self, parts: Sequence[Part]) -> Iterator[Text]:
        if self.scenario.vehicles:
            yield say("aci-with-traffic")
        if self.materials.edition is INCH_POUND:
            yield (say("aci-inch-pound"))
        yield from supports.assumptions(self.member)
        yield from stirrups.assumptions(self.materials)
        if self.materials.prestressed > 0:
            yield from self._prestress_notes()
        if self.materials.prestressed < 1:
            yield from self.shear_at_d_note()

    def _prestress_notes(self) -> Iterator[Text]:
        yield (say("aci-prestressed-shear"))
        if self.is_on("shear_at_d"):
            yield (say("aci-shear-at-half-h"))
