"""ACI 440.2R-17 as a list of checks."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import ClassVar

import numpy as np

from optimizer.codes.combinations import Combination, Combinations, Forces
from optimizer.codes.common import nsm_shear, solves
from optimizer.codes.common.aci_318 import stirrups
from optimizer.codes.common.aci_318.editions import INCH_POUND, SI
from optimizer.codes.common.aci_318.materials import CREEP_RUPTURE, Materials, strand_law
from optimizer.codes.common.aci_440 import clauses, flexure
from optimizer.codes.common.aci_440.ends import Clamp, Termination
from optimizer.codes.common.aci_440.flexure import Flexure
from optimizer.codes.common.aci_440.shear import Shear
from optimizer.codes.common.prestress.rules import prestress_rules
from optimizer.codes.common.supports import AT_FACES, at_faces
from optimizer.codes.control_sections import ControlSections
from optimizer.codes.protocol.checks import Checks, Deflection
from optimizer.codes.protocol.code import Code
from optimizer.codes.protocol.detailing import Detailing
from optimizer.codes.protocol.rules import DEFLECTION_RULE, SHEAR_AT_D, Rule, least_strength, switch
from optimizer.mechanics.laws import ConcreteLaw, Layer
from optimizer.model.arrays import Array, Num
from optimizer.model.design import Face, Layouts, Part, Role
from optimizer.model.member import BarGroup
from optimizer.model.product import Product
from optimizer.model.results import NotChecked
from optimizer.model.scenario import Scenario


def _groove(product: Product) -> tuple[float, float]:
    return (1.5 if product.is_round else 3.0) * product.thickness, 1.5 * product.width


class Aci(Code):
    name = "aci-440.2r-17"
    title = "ACI 440.2R-17 with ACI 318-19"
    trust = (
        "Strength and most service rules were read in public programs, and reproduce a supplier's worked example. "
        "The guide's own examples, its rules for the ends and for prestressed members, and most clause numbers are "
        "recalled: confirm against the source. No compliance with ACI PRC-440.2-23 or CODE-440.13-24 is claimed."
    )
    rules: ClassVar[Mapping[str, Rule]] = {
        **Code.rules,
        **prestress_rules(0.65),
        "dead_factor": Rule(1.2, "load factor on dead load, with live load", low=1.0, high=2.0),
        "live_factor": Rule(1.6, "load factor on live load", low=1.0, high=2.5),
        "traffic_factor": Rule(1.75, "load factor on traffic (AASHTO Strength I)", low=1.0, high=2.5),
        "sustained_live_load": switch(
            "the bare member carries 1.0 L, not 0.75 L, as in stores and libraries", "off"
        ),
        "condition_factor": Rule(1.0, "φ_c φ_s of a bridge rating, on every strength", low=0.85, high=1.0),
        "deflection": DEFLECTION_RULE,
        "least_strength": least_strength(17.0),
        "shear_at_d": SHEAR_AT_D,
    }
    limits: ClassVar[tuple[str, ...]] = ("deflection", "cracking", "ductility")
    service: ClassVar[str | None] = "service"
    compared = covers_fire = True
    deep_beam, deep_load = 4.0, 2.0
    detailing = Detailing("ACI 440.2R-17, 1.2 and 14.3; site practice", least_pull_off=1.4, groove=_groove)

    def __init__(self, scenario: Scenario) -> None:
        super().__init__(scenario)
        self.materials = self._materials()
        edition = self.materials.edition
        self.detailing = replace(
            self.detailing,
            least_pull_off=edition.least_pull_off,
            least_strength=self.number("least_strength"),
        )
        if "ply_stagger" not in scenario.rules:
            self.stagger = self.values["ply_stagger"] = edition.foot / 2
        self.flexure = Flexure(self.materials, self.detailing)
        self.shear = Shear(self.materials, self.choice("shear_at_d") == "on", bool(scenario.vehicles))
        self.clamp = Clamp(self.materials)
        self.ends = Termination(self.materials, self.shear, self.stagger)

    def _materials(self) -> Materials:
        return Materials(
            self.member,
            self.scenario.factored,
            condition=self.number("condition_factor"),
            edition=INCH_POUND if self.scenario.units == "us" else SI,
        )

    def combinations(self) -> Combinations:
        def with_live(dead: float, live: float, relieving: float) -> Combination:
            return Combination(dead, dead, live, live, live, (relieving, relieving))

        if self.scenario.vehicles:
            live = self.number("traffic_factor")
            uls = [Combination(1.25, 1.5, live, live, live, (0.9, 0.65))]
        else:
            uls = [
                with_live(self.number("dead_factor"), self.number("live_factor"), 0.9),
                with_live(1.4, 0, 0.9),
            ]
        return {
            "uls": uls,
            "bare": [with_live(1.1, 1.0 if self.choice("sustained_live_load") == "on" else 0.75, 0.9)],
            "service": [with_live(1.0, 1.0, 1.0)],
            "fire": [with_live(1.0, 1.0, 1.0)],
        }

    def at_supports(self, forces: Mapping[str, Forces], x: Array, side: Array) -> Mapping[str, Forces]:
        """ACI 318, 9.4.2.1. Over a bearing it takes nothing off."""
        if not self.member.monolithic:
            return forces
        return {name: at_faces(own, self.member, x, side) for name, own in forces.items()}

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
            deflections=[deflection] if self.choice("deflection") == "on" else [],
            advice=Checks({"flexure": [self.flexure.aashto], "shear": [self.shear.aashto]}, {}, ())
            if self.scenario.vehicles
            else None,
        )

    @property
    def concrete_modulus(self) -> float:
        return self.materials.E_c

    @property
    def tensile_strength(self) -> float:
        return self.materials.f_r

    @property
    def release_tension(self) -> float:
        """ACI 318-19, 24.5.3.2 (recalled)."""
        materials = self.materials
        most = materials.edition.root_release * materials.f_c**0.5 if materials.factored else np.inf
        return min(materials.f_r, most)

    def axial_strength(self, sections: ControlSections) -> Array:
        """φ P_n,max of a tied member, in N."""
        materials, nothing = self.materials, np.zeros(len(sections.x))
        most = materials.edition.column_yield if materials.factored else np.inf
        A_st, F_y, F_p = nothing, nothing, nothing
        for (bar, area, _), stressed in zip(sections.bars(), sections.properties.stressed_area, strict=True):
            A_st = A_st + area
            if bar.tendon:
                F_p = F_p + stressed * max(bar.tendon.stress - flexure.CRUSHING * bar.modulus, 0.0)
            else:
                F_y = F_y + area * min(bar.yield_strength, most)
        k, phi = materials.factor(0.8), materials.factor(0.65) * materials.condition
        return np.asarray(
            clauses.axial_strength(
                f_c=materials.f_c, A_g=sections.properties.A, A_st=A_st, F_y=F_y, F_p=F_p, k=k, phi=phi
            )
        )

    def ultimate(self, sections: ControlSections, frp: Layouts | None) -> tuple[ConcreteLaw, list[Layer]]:
        layers = solves.steel(sections, 1.0, strand_law)
        return self.flexure.parabola, layers + ([self.flexure.bonded(sections, frp).layer()] if frp else [])

    def bar_development(self, bar: BarGroup) -> tuple[float, float]:
        """ACI 318-19, 9.7.3.3 and Table 25.4.2.3, both recalled; top bars need 1.3 times the length."""
        height, diameter = self.member.section.height, bar.diameter or 0.0
        edition = self.materials.edition
        root = min(float(np.sqrt(self.materials.f_c)), edition.greatest_root)
        length = bar.yield_strength * diameter / (edition.root_bond[diameter >= 20] * root)
        length *= 1.3 if height - bar.depth > edition.foot else 1.0
        return max(bar.depth, height - bar.depth, 12 * diameter), max(bar.bond_factor * length, edition.foot)

    def development_length(self, frp: Layouts) -> Num:
        return self.ends.development_length(frp)

    def uncovered(self, product: Product, role: Role, face: Face, anchored: bool) -> str | None:
        if self.materials.factored and product.fibre not in CREEP_RUPTURE:
            return f"ACI 440.2R-17 has no factors for {product.fibre} fibre"
        if anchored:
            return "ACI 440.2R-17 credits anchors on shear strips only where tests support it"
        return None

    def clamp_demand(self, sections: ControlSections, frp: Layouts) -> Num:
        return self.clamp.demand(frp, self.materials.usable_strain(frp))

    def clamp_capacity(self, sections: ControlSections, wrap: Layouts) -> Num:
        return self.clamp.capacity(sections, wrap)

    def not_checked(self, parts: Sequence[Part]) -> Iterator[NotChecked]:
        yield from self.switched_off("deflection")
        yield NotChecked("crack-width", "ACI limits the stresses in service, not the width of cracks.")
        yield NotChecked("long-term-deflection", "Only the deflection under live load is checked.")
        if self.scenario.vehicles:
            yield NotChecked(
                "aashto-frp",
                "AASHTO's Guide Specifications for Design of Bonded FRP Systems are not covered.",
            )

    def warnings(self, parts: Sequence[Part]) -> Iterator[str]:
        yield from stirrups.warnings(self.materials)
        for part in parts:
            if part.role == "shear" and part.layout.is_nsm:
                yield f"ACI 440.2R-17 does not cover NSM bars in shear: they are checked by {nsm_shear.SOURCE}."

    def assumptions(self, parts: Sequence[Part]) -> Iterator[str]:
        if self.scenario.vehicles:
            yield "ACI 440.2R is calibrated to building loads. With traffic it takes AASHTO's Strength I factors."
        if self.materials.edition is INCH_POUND:
            yield (
                "This is a US job, so it takes the constants of ACI's inch-pound editions, which differ from the SI "
                "ones by up to 3 %. Those of debonding, bond, development, β1 and the stirrups' limits are recalled: "
                "confirm against the source."
            )
        yield from self.faces_note()
        yield from stirrups.assumptions(self.materials)
        if self.materials.prestressed > 0:
            yield from self._prestress_notes()
        if self.materials.prestressed < 1:
            yield from self.shear_at_d_note()

    def faces_note(self) -> Iterator[str]:
        if self.member.monolithic:
            yield AT_FACES

    def shear_at_d_note(self) -> Iterator[str]:
        if self.shear_from_d:
            yield (
                "The supports compress the member's ends and the loads act near its top, so shear is taken at d from "
                'their faces where no point load lies between. For a hung end or load, set rules.shear_at_d = "off".'
            )

    def _prestress_notes(self) -> Iterator[str]:
        yield (
            "V_c is the lesser of V_ci and V_cw, of a section cast in one with straight tendons. In shear, a "
            "transfer length is at least 50 diameters, that of strand; for wire, state 100."
        )
        if self.shear.from_d:
            yield (
                "The supports compress the member's ends and the loads act near its top, so the shear is taken at h/2 "
                "from their faces where no fixed point load lies between. By a rule of our own, so is V_c. For a hung "
                'end or load, set rules.shear_at_d = "off".'
            )
