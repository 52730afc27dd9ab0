"""What fib 90, CNR-DT 200 and Annex J share: EN 1990's combinations over a Eurocode 2 member."""

from abc import abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import ClassVar

from optimizer.codes.combinations import Combination, Combinations, Forces
from optimizer.codes.common import fatigue, solves
from optimizer.codes.common.aci_318.materials import Materials as AciMaterials
from optimizer.codes.common.aci_440.ends import Clamp
from optimizer.codes.common.eurocode_2 import concrete, hogging, stirrups
from optimizer.codes.common.eurocode_2.materials import ASSUMED_DIAMETER, Materials
from optimizer.codes.common.eurocode_2.near_supports import NearLoads, least_depth
from optimizer.codes.common.prestress.rules import prestress_rules
from optimizer.codes.control_sections import ControlSections
from optimizer.codes.eurocode import bond
from optimizer.codes.eurocode.ends import EndAnchorage
from optimizer.codes.eurocode.flexure import Flexure
from optimizer.codes.eurocode.frp import FrpRules
from optimizer.codes.eurocode.service import CREEP_RUPTURE, DEFLECTION, FRP_CREEP, Serviceability
from optimizer.codes.eurocode.shear import Shear
from optimizer.codes.protocol.checks import Checks, Deflection, Limit
from optimizer.codes.protocol.code import Code
from optimizer.codes.protocol.detailing import Detailing
from optimizer.codes.protocol.rules import DEFLECTION_RULE, SHEAR_AT_D, Rule, least_strength, switch
from optimizer.mechanics.laws import ConcreteLaw, Layer
from optimizer.model.arrays import Array, Num
from optimizer.model.design import Anchorage, Face, Layouts, Part, Role
from optimizer.model.member import BarGroup
from optimizer.model.product import Product
from optimizer.model.results import NotChecked
from optimizer.model.scenario import Scenario

TRAFFIC_PSI = {"axles": 0.75, "lane": 0.4}
"""ψ0 and ψ1 of EN 1990, A2. ψ2 is zero."""

NSM_RULES = {
    "adhesive_tensile_strength": Rule(
        30.0, "of the NSM adhesive (assumed)", quantity="stress", low=5.0, high=80.0
    ),
    "adhesive_compressive_strength": Rule(
        90.0, "of the NSM adhesive (assumed)", quantity="stress", low=30.0, high=200.0
    ),
    "gamma_ba": Rule(1.5, "partial factor on bond by Annex J", low=1.0, high=3.0),
}


def factor(default: float | str, meaning: str) -> Rule:
    return Rule(default, meaning, low=1.0, high=3.0)


class Eurocode(Code):
    edition: ClassVar[int] = 2004
    source: ClassVar[str]
    """Of the FRP rules, with whether they are recalled."""
    recalled: ClassVar[bool] = True
    frp_service_limit: ClassVar[Limit] = FRP_CREEP

    rules: ClassVar[Mapping[str, Rule]] = {
        **Code.rules,
        **prestress_rules(0.5),
        "cracking_load": Rule(
            "characteristic",
            'under which "uncracked" or "decompression" holds',
            ("characteristic", "frequent", "quasi-permanent"),
        ),
        "combination": Rule(
            "6.10", "EN 1990's expression, or the worse of 6.10a and 6.10b", ("6.10", "6.10ab")
        ),
        "gamma_g": factor(1.35, "partial factor on permanent load"),
        "gamma_q": factor(1.5, "partial factor on variable load"),
        "gamma_traffic": factor(1.35, "partial factor on traffic"),
        "xi": Rule(0.85, "reduction of the permanent load in 6.10b", low=0.8, high=1.0),
        "psi_0": Rule(0.7, "combination factor of the variable load (offices)", high=1.0),
        "psi_1": Rule(0.5, "frequent share of the variable load (offices)", high=1.0),
        "psi_2": Rule(0.3, "quasi-permanent share of the variable load (offices)", high=1.0),
        "gamma_c": factor(1.5, "partial factor on concrete"),
        "gamma_s": factor(1.15, "partial factor on steel"),
        "alpha_cc": Rule("1, or 0.85 with traffic", "long-term factor on concrete", low=0.7, high=1.0),
        "max_cot_theta": Rule(2.5, "flattest struts of the bare member", low=1.0, high=2.5),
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
        self.detailing = replace(self.detailing, least_strength=self.number("least_strength"))
        self.steel_range = (
            fatigue.steel_limit("EN 1992-1-1:2004, 6.8.6, with the frequent traffic"),
            35.0 if self.choice("welded_bars") == "on" else 70.0,
        )
        rigid = self.member.monolithic or self.choice("bearings") == "rigid"
        # The 2023 edition takes off no more than half (8.2.2, recalled).
        near = NearLoads(scenario, rigid, 0.5 if self.edition == 2023 else 0.25)
        self.near = near if self.choice("shear_at_d") == "on" else None
        materials = Materials(
            self.member,
            self.edition,
            self.number("gamma_c"),
            self.number("gamma_s"),
            self._long_term(),
            scenario.factored,
        )
        accidental = replace(materials, gamma_c=min(1.2, materials.gamma_c), gamma_s=1.0)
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
        cracks = scenario.limits.crack_width or (
            0.2 if self.member.is_prestressed else 0.4 if self.member.exposure == "interior" else 0.3
        )
        self.in_service = Serviceability(
            self.flexure,
            self.frp_service_limit,
            cracks if self.choice("crack_width") == "on" else None,
            self.number("creep"),
            scenario.limits.cracking == "uncracked",
        )
        f_At, f_Ac, gamma_BA = (
            float(self.values.get(name, rule.default)) for name, rule in NSM_RULES.items()
        )
        anchorage = Limit(
            "end-anchorage", "FRP stress at the last crack", self.source, "MPa", recalled=self.recalled
        )
        self.ends = EndAnchorage(anchorage, self.flexure, self.stagger, (f_At, f_Ac), gamma_BA)
        self.clamp = Clamp(AciMaterials(self.member))

    @abstractmethod
    def _frp_rules(self, materials: Materials) -> FrpRules: ...

    def _long_term(self) -> float:
        return (
            self.number("alpha_cc")
            if "alpha_cc" in self.scenario.rules
            else 0.85
            if self.scenario.vehicles
            else 1.0
        )

    def combinations(self) -> Combinations:
        psi_0, psi_1, psi_2 = (self.number(f"psi_{k}") for k in range(3))
        axles, lane = TRAFFIC_PSI["axles"], TRAFFIC_PSI["lane"]
        g, q, t = (self.number(f"gamma_{load}") for load in ("g", "q", "traffic"))

        def leading(g: float, q: float, t: float) -> list[Combination]:
            return [Combination(g, g, q, t * axles, t * lane), Combination(g, g, q * psi_0, t, t)]

        uls = leading(g, q, t)
        if self.choice("combination") == "6.10ab":
            uls = [Combination(g, g, q * psi_0, t * axles, t * lane), *leading(self.number("xi") * g, q, t)]
        frequent = [Combination(variable=psi_1), Combination(variable=psi_2, axles=axles, lane=lane)]
        return {
            "uls": uls,
            "uls without traffic": [replace(case, axles=0.0, lane=0.0) for case in uls],
            "bare": frequent,
            "frequent": frequent,
            "characteristic": leading(1.0, 1.0, 1.0),
            "quasi-permanent": [Combination(variable=psi_2)],
            "fire": [Combination(variable=psi_2)],
            "fatigue": [Combination(axles=axles, lane=lane)],
        }

    def near_support(self, to_line: float, to_face: float) -> float:
        return self.near.share(to_line, to_face) if self.near else 1.0

    def at_supports(self, forces: Mapping[str, Forces], x: Array, side: Array) -> Mapping[str, Forces]:
        if self.member.monolithic:
            return hogging.built_in(forces, self.member, x, side)
        return {name: hogging.on_bearings(own, self.member, x) for name, own in forces.items()}

    def checks(self) -> Checks:
        deflection = Deflection(
            DEFLECTION, self.scenario.limits.deflection or 250.0, self.in_service.curvature
        )
        return Checks(
            section={
                "flexure": [
                    self.flexure.strength,
                    self.in_service.characteristic,
                    self.in_service.after_creep,
                    self.in_service.quasi_permanent,
                ],
                "shear": [self.shear.strength],
            },
            bare={"flexure": [self.flexure.without_frp], "shear": [self.shear.without_frp]},
            end=[self.ends.anchorage, self.ends.cover],
            deflections=[deflection] if self.choice("deflection") == "on" else [],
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

    def uncovered(self, product: Product, role: Role, face: Face, anchored: bool) -> str | None:
        if product.fibre not in CREEP_RUPTURE:
            return f"{self.source} has no limits for {product.fibre} fibre"
        if role == "shear" and face == "sides":
            return f"{self.source} does not cover side strips or NSM in shear"
        if anchored and face != "u-wrap":
            return "a full wrap has no free ends to anchor"
        if product.technique == "nsm" and product.width < 2 * product.thickness:
            return f"{self.source} has a bond rule for NSM strips only, not for bars"
        return None

    def nsm_anchored_force(self, frp: Layouts, length: Num, anchorage: Anchorage) -> Num:
        return self.ends.nsm_force(frp, length)

    def anchored_force(self, frp: Layouts, length: float) -> Num | None:
        f_b, l_e = self.frp.anchorage(frp)
        return bond.short_bond(f_b=f_b, l_b=length, l_e=l_e) * frp.area

    def clamp_demand(self, sections: ControlSections, frp: Layouts) -> Num:
        return self.clamp.demand(frp, self.frp.strain_limit(frp)[0])

    def clamp_capacity(self, sections: ControlSections, wrap: Layouts) -> Num:
        return self.clamp.capacity(sections, wrap)

    def not_checked(self, parts: Sequence[Part]) -> Iterator[NotChecked]:
        yield from self.switched_off("crack_width", "deflection")
        yield from stirrups.not_checked(self.member, least_depth(self.member))
        yield NotChecked(
            "shrinkage", "Shrinkage, temperature and settlement are left out of forces and deflection."
        )
        if any(part.role == "flexure" and not part.layout.is_nsm for part in parts):
            reason = (
                "Peeling by the step across a shear crack is not checked: its limits are not known to us."
            )
            yield NotChecked("shear-induced-separation", reason)

    def warnings(self, parts: Sequence[Part]) -> Iterator[str]:
        if any(bar.diameter is None for bar in self.member.bars):
            yield f"Bars with no diameter are taken as {ASSUMED_DIAMETER:g} mm thick for cracks. Give their own."
        depth = least_depth(self.member)
        yield from stirrups.warnings(self.member, depth)
        if any(part.role == "shear" for part in parts) and self.member.section.flange_thickness > 0.3 * depth:
            yield "The flange leaves under 0.7 d of the web to wrap, so the wraps earn less in proportion."
        if parts and self.materials.f_ck < (usual := float(self.rules["least_strength"].default)):
            yield f"The concrete is weaker than {usual:g} MPa, below which the rules for bond are not known to hold."
        if self.member.bends:
            yield "Bent-up bars count in full. In a new design, stirrups would have to carry half of the shear."
        if any(part.role == "shear" for part in parts) and self.number("frp_cot_theta") > 1:
            yield "Struts flatter than 45° with shear FRP are a departure from the code."
        if any(part.layout.is_nsm for part in parts) and not set(NSM_RULES) - {"gamma_ba"} <= set(
            self.scenario.rules
        ):
            yield "The NSM adhesive is assumed to have 30 MPa in tension and 90 MPa in compression. See [rules]."

    def assumptions(self, parts: Sequence[Part]) -> Iterator[str]:
        yield f"The bare member is rated by EN 1992-1-1:{self.edition}, with recommended values and no national annex."
        psi = ", ".join(f"ψ{k} = {self.number(f'psi_{k}'):g}" for k in range(3))
        yield f"The variable load has {psi}, and the creep coefficient is {self.number('creep'):g}."
        yield from self.shear_at_d_note()
        yield from self.near.notes() if self.near else ()
        if self.near and self.scenario.vehicles:
            yield 'The supports carry the member from below. For a hung end, set rules.shear_at_d = "off".'
        if self.member.is_prestressed:
            yield (
                "The web is taken as cracked in shear. Where prestress keeps it whole, EN 1992-1-1:2004, 6.2.2(2) "
                "may give more."
            )
        yield from hogging.notes(self.member, bearings=True)
        if self.member.stirrups and self.number("max_cot_theta") > 2:
            yield (
                "The stirrups are anchored, and ductile enough for struts at cot θ = "
                f"{self.number('max_cot_theta'):g}. For steel of class A, such as cold-drawn wire, set "
                "rules.max_cot_theta = 2."
            )
        if self.scenario.vehicles and self.choice("welded_bars") == "off":
            yield 'The bars are not welded. If they are, set rules.welded_bars = "on".'
        if any(part.role == "anchorage" for part in parts):
            yield "Clamping U-wraps are sized by ACI 440.2R-17, 14.1.2."
        if any(part.role == "shear" for part in parts):
            yield f"The corners under the wraps are rounded to {self.number('corner_radius'):g} mm."
