"""What fib 90, CNR-DT 200 and Annex J share: EN 1990's combinations over a Eurocode 2 member."""

from abc import abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import ClassVar

from optimizer.codes.combinations import Combinations, Forces
from optimizer.codes.common import fatigue, solves
from optimizer.codes.common.aci_440.ends import Clamp
from optimizer.codes.common.aci_440.materials import FrpMaterials
from optimizer.codes.common.eurocode_2 import concrete, hogging, stirrups
from optimizer.codes.common.eurocode_2.materials import ASSUMED_DIAMETER, Materials
from optimizer.codes.common.eurocode_2.near_supports import NearLoads, least_depth
from optimizer.codes.common.loads import en_1990
from optimizer.codes.common.prestress.rules import prestress_rules
from optimizer.codes.control_sections import ControlSections
from optimizer.codes.eurocode import annexes, bond
from optimizer.codes.eurocode.annexes import RECOMMENDED
from optimizer.codes.eurocode.ends import EndAnchorage
from optimizer.codes.eurocode.flexure import Flexure
from optimizer.codes.eurocode.frp import FrpRules
from optimizer.codes.eurocode.service import (
    CREEP_RUPTURE,
    DEFLECTION,
    FRP_CREEP,
    Serviceability,
    StressLimits,
)
from optimizer.codes.eurocode.shear import Shear
from optimizer.codes.protocol.checks import Checks, Deflection, Limit
from optimizer.codes.protocol.detailing import Detailing
from optimizer.codes.protocol.rules import (
    DEFLECTION_RULE,
    SHEAR_AT_D,
    Rule,
    least_strength,
    partial_factor,
    switch,
)
from optimizer.codes.protocol.strengthening import ServiceCode, StrengtheningCode
from optimizer.mechanics.laws import ConcreteLaw, Layer
from optimizer.messages import Text, say
from optimizer.model.arrays import Array, Num
from optimizer.model.design import Anchorage, Face, Layouts, Part, Role
from optimizer.model.market.product import Product
from optimizer.model.member import BarGroup
from optimizer.model.results.findings import NotChecked
from optimizer.model.scenario import Scenario

NSM_RULES = {
    "adhesive_tensile_strength": Rule(
        30.0, "of the NSM adhesive (assumed)", quantity="stress", low=5.0, high=80.0
    ),
    "adhesive_compressive_strength": Rule(
        90.0, "of the NSM adhesive (assumed)", quantity="stress", low=30.0, high=200.0
    ),
    "gamma_ba": partial_factor(1.5, "partial factor on bond by Annex J"),
}


class Eurocode(ServiceCode):
    edition: ClassVar[int] = 2004
    source: ClassVar[str]
    """Of the FRP rules, with whether they are recalled."""
    recalled: ClassVar[bool] = True
    frp_service_limit: ClassVar[Limit] = FRP_CREEP

    rules: ClassVar[Mapping[str, Rule]] = {
        **StrengtheningCode.rules,
        **prestress_rules(0.5),
        "cracking_load": Rule(
            "characteristic",
            'under which "uncracked" or "decompression" holds',
            ("characteristic", "frequent", "quasi-permanent"),
        ),
        **annexes.rules(),
        **en_1990.rules(RECOMMENDED),
        "gamma_c": partial_factor(RECOMMENDED["gamma_c"], "partial factor on concrete"),
        "gamma_s": partial_factor(RECOMMENDED["gamma_s"], "partial factor on steel"),
        "alpha_cc": Rule("1, or 0.85 with traffic", "long-term factor on concrete", low=0.7, high=1.0),
        "max_cot_theta": Rule(
            RECOMMENDED["max_cot_theta"], "flattest struts of the bare member", low=1.0, high=2.5
        ),
        "frp_cot_theta": Rule(
            1.0, "struts with shear FRP; above 1 it departs from the code", low=1.0, high=2.5
        ),
        "corner_radius": Rule(20.0, "of the corners under a wrap", quantity="length", low=10.0, high=50.0),
        "creep": Rule(2.0, "creep coefficient for deflection (assumed)", high=5.0),
        "crack_width": switch("check the width of cracks"),
        "deflection": DEFLECTION_RULE,
        "shear_at_d": SHEAR_AT_D,
        "bearings": Rule(
            "flexible",
            "a load's distance from a support runs from the centre of a flexible bearing, or a rigid one's face",
            ("flexible", "rigid"),
        ),
        "welded_bars": switch("the bars are welded, which halves the range of stress that they take", "off"),
        "least_strength": least_strength(Detailing.least_strength),
    }
    limits = ("cracking", "crack_width", "deflection", "ductility")
    service = "characteristic"
    compared = covers_fire = True
    curtails_plies = True
    detailing = Detailing()

    def __init__(self, scenario: Scenario) -> None:
        super().__init__(scenario)
        self.annex = str(scenario.rules.get("national_annex", "recommended"))
        self.values |= {**RECOMMENDED, **annexes.ANNEXES[self.annex], **scenario.rules}
        number = self.number
        self.steel_range = (
            fatigue.steel_limit("EN 1992-1-1:2004, 6.8.6, with the frequent traffic"),
            number("steel_range_welded" if self.is_on("welded_bars") else "steel_range"),
        )
        rigid = self.member.monolithic or self.choice("bearings") == "rigid"
        # The 2023 edition takes off no more than half (8.2.2, recalled).
        near = NearLoads(scenario, rigid, 0.5 if self.edition == 2023 else 0.25)
        self.near = near if self.is_on("shear_at_d") else None
        materials = Materials(
            self.member,
            scenario.factored,
            self.edition,
            number("gamma_c"),
            number("gamma_s"),
            self._long_term(),
        )
        gamma_c = min(number("gamma_c_accidental"), materials.gamma_c)
        accidental = replace(materials, gamma_c=gamma_c, gamma_s=number("gamma_s_accidental"))
        self.materials, self.frp = materials, self._frp_rules(materials)

        def limit(name: str, title: str, unit: str) -> Limit:
            return Limit(
                name, title, f"EN 1992-1-1:{self.edition}; {self.source}", unit, recalled=self.recalled
            )

        self.shear = Shear(
            limit("shear", "Shear resistance", "kN"),
            materials,
            accidental,
            self.frp,
            cot_max=self.number("max_cot_theta"),
            cot_frp=self.number("frp_cot_theta"),
            aggregate=self.number("aggregate") if "aggregate" in self.rules else 0.0,
            from_d=self.shear_from_d,
            near=self.near,
        )
        bending = limit("flexure", "Flexural resistance, under the shifted moment", "kNm")
        self.flexure = Flexure(bending, materials, accidental, self.frp, self.detailing, self.shear)
        exposure = "interior" if self.member.exposure == "interior" else "exposed"
        cracks = scenario.limits.crack_width or number(
            "w_max_prestressed" if self.member.is_prestressed else f"w_max_{exposure}"
        )
        self.in_service = Serviceability(
            self.flexure,
            self.frp_service_limit,
            cracks if self.is_on("crack_width") else None,
            number("creep"),
            StressLimits(*(number(f"k_{name}") for name in StressLimits._fields)),
            scenario.limits.cracking == "uncracked",
        )
        f_At, f_Ac, gamma_BA = (
            float(self.values.get(name, rule.default)) for name, rule in NSM_RULES.items()
        )
        anchorage = Limit(
            "end-anchorage", "FRP stress at the last crack", self.source, "MPa", recalled=self.recalled
        )
        self.ends = EndAnchorage(anchorage, self.flexure, self.stagger, (f_At, f_Ac), gamma_BA)
        self.clamp = Clamp(FrpMaterials(self.member))

    @abstractmethod
    def _frp_rules(self, materials: Materials) -> FrpRules: ...

    def _long_term(self) -> float:
        usual = "alpha_cc_bridges" if self.scenario.vehicles else "alpha_cc_buildings"
        return self.number("alpha_cc" if "alpha_cc" in self.scenario.rules else usual)

    def combinations(self) -> Combinations:
        return en_1990.combinations(self)

    def near_support(self, to_line: float, to_face: float) -> float:
        return self.near.share(to_line, to_face) if self.near else 1.0

    def at_supports(self, forces: Mapping[str, Forces], x: Array, side: Array) -> Mapping[str, Forces]:
        if self.member.monolithic:
            return hogging.built_in(forces, self.member, x, side)
        return {name: hogging.on_bearings(envelope, self.member, x) for name, envelope in forces.items()}

    def checks(self) -> Checks:
        deflection = Deflection(
            DEFLECTION, self.scenario.limits.deflection or 250.0, self.in_service.curvature
        )
        stresses = (
            self.in_service.characteristic,
            self.in_service.after_creep,
            self.in_service.quasi_permanent,
        )
        return Checks(
            section={"flexure": [self.flexure.strength, *stresses], "shear": [self.shear.strength]},
            in_service=stresses,
            bare={"flexure": [self.flexure.without_frp], "shear": [self.shear.without_frp]},
            end=[self.ends.anchorage, self.ends.cover],
            deflections=[deflection] if self.is_on("deflection") else [],
        )

    @property
    def concrete_modulus(self) -> float:
        return self.materials.E_cm

    @property
    def tensile_strength(self) -> float:
        return self.materials.f_ctm

    @property
    def cracking_situation(self) -> str:
        return self.choice("cracking_load")

    def ultimate(self, sections: ControlSections, frp: Layouts | None) -> tuple[ConcreteLaw, list[Layer]]:
        layers = solves.steel(sections, self.materials.gamma_s)
        return self.materials.law, layers + ([self.flexure.limited(sections, frp)[0]] if frp else [])

    def design_moment(self, sections: ControlSections) -> Array:
        return sections.over_member(self.flexure.shifted_moment)[0]

    def bar_development(self, bar: BarGroup) -> tuple[float, float]:
        materials = self.materials
        f_ctd = 0.7 * materials.f_ctm / materials.gamma_c
        return 0.0, concrete.anchorage_length(self.member, bar, f_ctd, bar.yield_strength / materials.gamma_s)

    def development_length(self, frp: Layouts) -> Num:
        return self.ends.development_length(frp)

    def uncovered(self, product: Product, role: Role, face: Face, anchored: bool) -> Text | None:
        if product.fibre not in CREEP_RUPTURE:
            return say("ec2-uncovered-fibre", code=self.source, fibre=product.fibre)
        if role == "shear" and face == "sides":
            return say("ec2-uncovered-sides", code=self.source)
        if anchored and face != "u-wrap":
            return say("ec2-uncovered-anchors")
        if product.technique == "nsm" and product.width < 2 * product.thickness:
            return say("ec2-uncovered-nsm-bars", code=self.source)
        return None

    def nsm_anchored_force(self, frp: Layouts, length: Num, anchorage: Anchorage) -> Num:
        return self.ends.nsm_force(frp, length)

    def anchored_force(self, frp: Layouts, length: float) -> Num | None:
        f_b, l_e = self.frp.anchorage(frp)
        return bond.short_bond(f_b=f_b, l_b=length, l_e=l_e) * frp.area

    def clamp_demand(self, frp: Layouts) -> Num:
        return self.clamp.demand(frp, self.frp.strain_limit(frp)[0])

    def clamp_capacity(self, sections: ControlSections, wrap: Layouts) -> Num:
        return self.clamp.capacity(sections, wrap)

    def not_checked(self, parts: Sequence[Part]) -> Iterator[NotChecked]:
        yield from self.switched_off("crack_width", "deflection")
        yield from stirrups.not_checked(self.member, least_depth(self.member))
        yield NotChecked("shrinkage", say("ec2-no-shrinkage"))
        if any(part.role == "flexure" and not part.layout.is_nsm for part in parts):
            yield NotChecked("shear-induced-separation", say("ec2-no-shear-peeling"))

    def warnings(self, parts: Sequence[Part]) -> Iterator[Text]:
        if any(bar.diameter is None for bar in self.member.bars):
            yield say("ec2-diameter-assumed", diameter=ASSUMED_DIAMETER)
        depth = least_depth(self.member)
        yield from stirrups.warnings(self.member, depth)
        if any(part.role == "shear" for part in parts) and self.member.section.flange_thickness > 0.3 * depth:
            yield say("ec2-deep-flange")
        if parts and self.materials.f_ck < (usual := float(self.rules["least_strength"].default)):
            yield say("concrete-too-weak-for-bond", least=usual)
        if self.member.bends:
            yield say("ec2-bent-up-bars")
        if any(part.role == "shear" for part in parts) and self.number("frp_cot_theta") > 1:
            yield say("ec2-flat-struts")
        f_At, f_Ac = self.ends.adhesive
        stated = set(NSM_RULES) - {"gamma_ba"} <= set(self.scenario.rules)
        if any(part.layout.is_nsm for part in parts) and not stated:
            yield say("ec2-adhesive-assumed", tension=f_At, compression=f_Ac)

    def assumptions(self, parts: Sequence[Part]) -> Iterator[Text]:
        annex = "" if self.annex == "recommended" else self.annex
        yield say("ec2-edition", edition=self.edition, annex=annex, recommended=not annex)
        yield say(
            "ec2-variable-load", **{name: self.number(name) for name in ("psi_0", "psi_1", "psi_2", "creep")}
        )
        if self.shear_from_d:
            yield (say("ec2-shear-at-d"))
        yield from self.near.notes() if self.near else ()
        if self.near and self.scenario.vehicles:
            yield say("ec2-supported-from-below")
        if self.member.is_prestressed:
            yield (say("ec2-web-cracked"))
        yield from hogging.notes(self.member, bearings=True)
        if self.member.stirrups and self.number("max_cot_theta") > 2:
            yield (say("ec2-ductile-stirrups", cot=self.number("max_cot_theta")))
        if self.scenario.vehicles and not self.is_on("welded_bars"):
            yield say("ec2-bars-not-welded")
        if any(part.role == "anchorage" for part in parts):
            yield say("ec2-clamps-by-aci")
        if any(part.role == "shear" for part in parts):
            yield say("ec2-corner-radius", radius=self.number("corner_radius"))
