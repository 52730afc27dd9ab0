"""The Luleå method as a list of checks."""

from collections.abc import Iterator, Mapping, Sequence
from typing import ClassVar

import numpy as np

from optimizer.codes.combinations import Combination, Combinations, Forces
from optimizer.codes.common.eurocode_2 import concrete, hogging, stirrups
from optimizer.codes.common.eurocode_2.near_supports import NearLoads
from optimizer.codes.lulea import clauses
from optimizer.codes.lulea.flexure import GLUE, Flexure
from optimizer.codes.lulea.materials import Materials
from optimizer.codes.lulea.shear import Shear
from optimizer.codes.protocol.checks import Checks
from optimizer.codes.protocol.detailing import Detailing, tight_groove
from optimizer.codes.protocol.rules import Rule, least_strength, switch
from optimizer.codes.protocol.strengthening import StrengtheningCode
from optimizer.mechanics.actions import Action, N
from optimizer.messages import Text, say
from optimizer.model.arrays import Array, Num
from optimizer.model.design import Anchorage, Face, Layouts, Part, Role
from optimizer.model.market.product import Product
from optimizer.model.member import BarGroup
from optimizer.model.results.findings import NotChecked
from optimizer.model.scenario import RuleValue, Scenario

GAMMA_N = {"1": 1.0, "2": 1.1, "3": 1.2}
GAMMA_D = {"1": 0.83, "2": 0.91, "3": 1.0}


def _groove(product: Product) -> tuple[float, float]:
    """The study's 10 × 10 mm bar lies in a groove 14 mm wide and 12 mm deep."""
    return tight_groove(product) if product.is_round else (product.thickness + 4.0, product.width + 2.0)


class Lulea(StrengtheningCode):
    name = "lulea-2011"
    title = "Luleå guideline (Täljsten, Blanksvärd and Sas, 2011), after Persson and Stigsson (2011)"
    trust = (
        "Follows the study of Persson and Stigsson (2011) with its errata, and repeats its tables. The guideline "
        "itself was not seen. The method has no checks in service and none for the loss of the FRP."
    )
    rules: ClassVar[Mapping[str, Rule]] = {
        **StrengtheningCode.rules,
        "basis": Rule("eurocode", "TK Bro, or BBK 04 as in the Swedish classifications", ("eurocode", "bbk")),
        "safety_class": Rule("3", "Swedish safety class", tuple(GAMMA_N)),
        "cot_theta": Rule(1.0, "slope of the struts on the Eurocode basis", low=1.0, high=2.5),
        "psi_0": Rule(
            0.75, "combination factor of variable load and traffic on the Eurocode basis", high=1.0
        ),
        "least_strength": least_strength(Detailing.least_strength),
        "near_loads": switch("count loads near a support in part in shear; off for a hung end"),
        "hogging": switch("check the top face"),
        "braking": switch("add each vehicle's share of the braking force as axial force", "off"),
        "shear_depth_loss": Rule(
            0.0,
            "how much less the effective depth is in shear than in bending",
            quantity="length",
            high=100.0,
        ),
    }
    compared = True
    end_anchorages = ("bond", "mechanical")
    bases: ClassVar[Mapping[str, Mapping[str, RuleValue]]] = {
        "BBK 04": {"basis": "bbk"},
        "TK Bro (Eurocode)": {"basis": "eurocode"},
    }
    detailing = Detailing(f"{clauses.STUDY}; site practice", groove=_groove, least_cover=25.0)

    def __init__(self, scenario: Scenario) -> None:
        super().__init__(scenario)
        self.bbk = self.choice("basis") == "bbk"
        gamma_n = GAMMA_N[self.choice("safety_class")] if self.bbk else 1.0
        self.materials = Materials(
            self.member, scenario.factored, self.bbk, gamma_n, self.number("cot_theta")
        )
        self.near = NearLoads(scenario, rigid=True)
        self.flexure = Flexure(self.materials, self.detailing, self.stagger)
        self.shear = Shear(self.materials, self.number("shear_depth_loss"), self.near)

    def combinations(self) -> Combinations:
        if self.bbk:
            return {
                "uls": [
                    Combination(1.0, 1.2, 1.3, 0.7, 0.7, (1.0, 0.8)),
                    Combination(1.0, 1.2, 0.7, 1.3, 1.3, (1.0, 0.8)),
                ]
            }
        gamma_d = GAMMA_D[self.choice("safety_class")]
        main, other = gamma_d * 1.5, gamma_d * 1.5 * self.number("psi_0")

        def case(xi: float, variable: float, traffic: float) -> Combination:
            dead = gamma_d * xi * 1.35
            return Combination(dead, 1.1 * dead, variable, traffic, traffic, (1.0, 0.9))

        return {"uls": [case(1.0, other, other), case(0.89, main, other), case(0.89, other, main)]}

    def further_actions(self, actions: Sequence[Action]) -> list[Action]:
        if not self.is_on("braking"):
            return []
        axial = np.zeros_like(actions[0].upper)
        axial[N] = self._braking()
        return [Action("axles", v.share * axial, -v.share * axial, v.name) for v in self.scenario.vehicles]

    def _braking(self) -> Num:
        return (clauses.classification_braking if self.bbk else clauses.eurocode_braking)(
            L=self.member.length
        )

    def near_support(self, to_line: float, to_face: float) -> float:
        if not self.is_on("near_loads"):
            return 1.0
        return min(to_line / (3 * self.near.d), 1.0) if self.bbk else self.near.share(to_line, to_face)

    def at_supports(self, forces: Mapping[str, Forces], x: Array, side: Array) -> Mapping[str, Forces]:
        return hogging.built_in(forces, self.member, x, side) if self.member.monolithic else forces

    def tension_faces(self) -> tuple[Face, ...]:
        return ("soffit", "top") if self.is_on("hogging") else ("soffit",)

    def checks(self) -> Checks:
        return Checks(
            section={"flexure": [self.flexure.strength], "shear": [self.shear.strength]},
            bare={},
            end=[self.flexure.ends],
        )

    @property
    def concrete_modulus(self) -> float:
        return concrete.modulus(self.member.concrete)

    def bar_development(self, bar: BarGroup) -> tuple[float, float]:
        f_yd = bar.yield_strength / self.materials.gamma_s
        return 0.0, concrete.anchorage_length(self.member, bar, self.materials.f_ctd, f_yd)

    def development_length(self, frp: Layouts) -> Num:
        return self.flexure.bond(frp)[0]

    def nsm_anchored_force(self, frp: Layouts, length: Num, anchorage: Anchorage) -> Num:
        return self.flexure.nsm_force(frp, length, anchorage)

    def anchored_force(self, frp: Layouts, length: float) -> Num | None:
        needed, force = self.flexure.bond(frp)
        return force if np.all(length >= needed) else None

    def uncovered(self, product: Product, role: Role, face: Face, anchored: bool) -> Text | None:
        if product.fibre != "carbon":
            return say("lulea-carbon-only")
        if role == "flexure":
            return None if face == "soffit" else say("lulea-soffit-only")
        if role == "anchorage":
            return say("lulea-no-clamps")
        return None if face == "u-wrap" else say("lulea-u-wraps-only")

    def not_checked(self, parts: Sequence[Part]) -> Iterator[NotChecked]:
        yield NotChecked("service", say("lulea-no-service"))
        yield NotChecked("loss-of-frp", say("lulea-no-loss-of-frp"))
        yield from stirrups.not_checked(self.member, self.near.d)
        if not self.is_on("hogging"):
            yield NotChecked("hogging", say("lulea-hogging-off"))
        if self.scenario.vehicles and not self.is_on("braking"):
            yield NotChecked("braking", say("lulea-braking-off"))

    def warnings(self, parts: Sequence[Part]) -> Iterator[Text]:
        # BBK has its own least amount of stirrups, below which they do not count.
        yield from () if self.bbk else stirrups.warnings(self.member, self.near.d)
        if parts and self.materials.f_ck < (usual := Detailing.least_strength):
            yield say("concrete-too-weak-for-bond", least=usual)

    def assumptions(self, parts: Sequence[Part]) -> Iterator[Text]:
        basis = "BBK 04" if self.bbk else "TK Bro (Eurocode)"
        yield say("lulea-basis", basis=basis, safety_class=self.choice("safety_class"))
        yield from hogging.notes(self.member, bearings=False)
        points = self.scenario.vehicles or any(load.point > 0 for load in self.scenario.loads)
        if points and self.is_on("near_loads"):
            reach = "3 d of a support's centre" if self.bbk else "2 d of a support's face"
            yield (say("lulea-loads-near-supports", reach=reach))
        if self.scenario.vehicles and self.is_on("braking"):
            yield say("lulea-braking", force=self._braking())
        if parts:
            yield say("lulea-adhesive", modulus=7e3, laminate=GLUE["laminate"], sheet=GLUE["sheet"])
