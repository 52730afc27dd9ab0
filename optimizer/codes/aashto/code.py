"""Load and resistance factor rating by AASHTO's Manual for Bridge Evaluation, with FRP by ACI 440.2R-17."""

from collections.abc import Iterator, Mapping, Sequence
from typing import ClassVar

from optimizer.codes.aashto import loads
from optimizer.codes.aashto.chord import Chord
from optimizer.codes.aashto.flexure import Flexure
from optimizer.codes.aashto.service import SERVICE_TENSION
from optimizer.codes.aashto.shear import LrfdShear, Shear
from optimizer.codes.combinations import Combinations
from optimizer.codes.common import nsm_shear, solves, supports
from optimizer.codes.common.aci_318.editions import INCH, INCH_POUND
from optimizer.codes.common.aci_318.materials import strand_law
from optimizer.codes.common.aci_440.base_code import Aci440Code
from optimizer.codes.common.aci_440.materials import FrpMaterials
from optimizer.codes.common.prestress.rules import prestress_rules
from optimizer.codes.control_sections import ControlSections
from optimizer.codes.protocol.checks import Checks
from optimizer.codes.protocol.rules import SHEAR_AT_D, Rule, least_strength
from optimizer.codes.protocol.strengthening import StrengtheningCode
from optimizer.mechanics.laws import ConcreteLaw, Layer
from optimizer.messages import Text, say
from optimizer.model.deck import RatedLoad
from optimizer.model.design import Face, Layouts, Part, Role
from optimizer.model.market.product import Product
from optimizer.model.results.findings import NotChecked
from optimizer.model.scenario import Scenario


class Aashto(Aci440Code):
    name = "aashto-lrfr"
    title = "AASHTO LRFD and LRFR, with FRP by ACI 440.2R-17"
    trust = (
        "No AASHTO text was seen. Its loads, distribution, strength and rating were read in public programs; the "
        "clause numbers and the rules that are marked are recalled: confirm against the source. No compliance with "
        "AASHTO's Guide Specifications for bonded FRP is claimed."
    )
    rules: ClassVar[Mapping[str, Rule]] = {
        **StrengtheningCode.rules,
        **prestress_rules(0.65),
        **loads.RULES,
        "frp_strain": Rule(0.005, "cap on the strain of flexural FRP", low=0.002, high=0.02),
        "shear_procedure": Rule(
            "general", "simplified takes β = 2 and θ = 45° where LRFD allows it", ("general", "simplified")
        ),
        "aggregate_size": Rule(
            0.75 * INCH, "for shear with few stirrups", quantity="length", low=4.0, high=40.0
        ),
        "least_strength": least_strength(17.0),
        "shear_at_d": SHEAR_AT_D,
    }
    limits = ("cracking", "ductility")
    service = "service"
    compared = rates_bridges = takes_precast = True
    service_tension = SERVICE_TENSION
    deep_load = 2.0

    flexure: Flexure
    shear: Shear

    def __init__(self, scenario: Scenario) -> None:
        """The ends of the FRP keep ACI 318's V_c, which their rule was written for."""
        super().__init__(scenario)
        self._phi_c, self._phi_s = loads.condition_factor(self), loads.system_factor(self)
        condition = max(self._phi_c * self._phi_s, loads.LEAST_CONDITION)
        self.flexure = Flexure(self.materials, self.detailing, self.number("frp_strain"), condition)
        concrete = LrfdShear(
            self.materials,
            self.is_on("shear_at_d"),
            bool(scenario.vehicles),
            flexure=self.flexure,
            simplified=self.choice("shear_procedure") == "simplified",
            aggregate=self.number("aggregate_size"),
        )
        self.shear = Shear(self.materials, concrete, self._phi_c)
        self.chord = Chord(self.flexure, concrete)

    def _materials(self) -> FrpMaterials:
        return FrpMaterials(self.member, edition=INCH_POUND)

    def combinations(self) -> Combinations:
        return loads.combinations(self)

    def live_factor(self, load: RatedLoad) -> float:
        return loads.live_factor(self, load)

    def checks(self) -> Checks:
        return Checks(
            section={
                "flexure": [self.flexure.strength, self.chord.strength, self.flexure.service],
                "shear": [self.shear.strength],
            },
            bare={"flexure": [self.flexure.without_frp], "shear": [self.shear.without_frp]},
            end=[self.ends.length, self.ends.peeling],
            in_service=[self.flexure.service],
            advice=Checks({"flexure": [self.flexure.ductility]}, {}, ()),
        )

    def ultimate(self, sections: ControlSections, frp: Layouts | None) -> tuple[ConcreteLaw, list[Layer]]:
        layers = solves.steel(sections, 1.0, strand_law)
        return self.flexure.parabola, layers + ([self.flexure.bonded(sections, frp).layer()] if frp else [])

    def uncovered(self, product: Product, role: Role, face: Face, anchored: bool) -> Text | None:
        if self.member.section.precast and face not in ("soffit", "u-wrap"):
            return say("unfit-girder-face")
        return super().uncovered(product, role, face, anchored)

    def not_checked(self, parts: Sequence[Part]) -> Iterator[NotChecked]:
        yield NotChecked("aashto-frp", say("aashto-no-frp-guide"))
        yield NotChecked("crack-width", say("aashto-no-cracks"))
        yield NotChecked("deflection", say("aashto-no-deflection"))

    def warnings(self, parts: Sequence[Part]) -> Iterator[Text]:
        widest = min(0.8 * 0.72 * self.member.section.height, 24 * INCH)
        if any(zone.spacing > widest for zone in self.member.stirrups):
            yield say("aashto-stirrups-far-apart", most=24 * INCH)
        if any(part.role == "shear" and part.layout.is_nsm for part in parts):
            yield say("aci-nsm-in-shear", source=nsm_shear.SOURCE)
        if any(part.system for part in parts):
            yield say("aashto-prestressed-frp")

    def assumptions(self, parts: Sequence[Part]) -> Iterator[Text]:
        yield say("aashto-condition", phi_c=self._phi_c, phi_s=self._phi_s, least=loads.LEAST_CONDITION)
        yield say("aashto-materials", most=self.materials.edition.stirrup_yield)
        yield from supports.assumptions(self.member)
        if self.is_on("shear_at_d"):
            yield say("aashto-shear-at-dv")
        if parts:
            yield say("aashto-frp-limits", cap=self.number("frp_strain"))
