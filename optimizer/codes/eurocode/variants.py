"""The three European codes for FRP, each as what it adds to Eurocode 2."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import ClassVar

from optimizer.codes.common.aci_440.materials import ENVIRONMENT
from optimizer.codes.common.eurocode_2.materials import Materials
from optimizer.codes.common.fatigue import Fatigue
from optimizer.codes.eurocode import bond
from optimizer.codes.eurocode.annexes import RECOMMENDED
from optimizer.codes.eurocode.code import NSM_RULES, Eurocode
from optimizer.codes.eurocode.columns import CnrColumns
from optimizer.codes.eurocode.cracks import Cracks
from optimizer.codes.eurocode.fatigue import FrpFatigue
from optimizer.codes.eurocode.frp import AnnexJRules, CnrRules, FibRules, FrpRules
from optimizer.codes.eurocode.service import FRP_YIELD
from optimizer.codes.protocol.checks import Checks
from optimizer.codes.protocol.column import COLUMN_RULES
from optimizer.codes.protocol.detailing import Detailing
from optimizer.codes.protocol.rules import Rule, least_strength, partial_factor
from optimizer.messages import Text, say
from optimizer.model.design import Face, Part, Role
from optimizer.model.market.product import Product


class Fib90(Eurocode):
    name = "fib-90"
    title = "fib Bulletin 90 with EN 1992-1-1:2004"
    trust = "The FRP rules are recalled, and checked against tests, not against the bulletin's text."
    source = bond.FIB
    rules: ClassVar[Mapping[str, Rule]] = {
        **Eurocode.rules,
        **NSM_RULES,
        "gamma_f": partial_factor(1.25, "partial factor on the FRP's strength"),
        "gamma_fb": partial_factor(1.5, "partial factor on debonding"),
    }

    def _frp_rules(self, materials: Materials) -> FrpRules:
        radius, gamma_f, gamma_fb = map(self.number, ("corner_radius", "gamma_f", "gamma_fb"))
        return FibRules(materials, radius, self._environment(), gamma_f, gamma_fb)

    def _environment(self) -> dict[str, float]:
        """None of the bulletin's is known, so glass and aramid lose what they do by ACI on leaving the interior."""
        exposed, indoors = ENVIRONMENT[self.member.exposure], ENVIRONMENT["interior"]
        return {fibre: exposed[fibre] / indoors[fibre] for fibre in ("glass", "aramid")}

    def warnings(self, parts: Sequence[Part]) -> Iterator[Text]:
        yield from super().warnings(parts)
        for fibre, share in self._environment().items():
            if share < 1 and any(part.product.fibre == fibre for part in parts):
                yield (say("fib-exposure", exposure=self.member.exposure, fibre=fibre, share=share))


class Cnr(Eurocode):
    name = "cnr-dt-200-r1"
    title = "CNR-DT 200 R1/2013 with EN 1992-1-1:2004"
    trust = (
        "This is the 2013 edition; its later revision was not seen. Debonding and shear were read in public "
        "programs, not in the text. The factor on a short bond is recalled."
    )
    source = bond.CNR
    recalled = False
    column_rules = CnrColumns
    rules: ClassVar[Mapping[str, Rule]] = {
        **Eurocode.rules,
        **COLUMN_RULES,
        "gamma_f": partial_factor(1.1, "partial factor on the FRP's strength"),
        "gamma_fd": partial_factor(1.2, "partial factor on debonding, 1.2 to 1.5"),
        "least_strength": least_strength(15.0),
        "confidence": partial_factor(1.0, "confidence factor FC of the existing concrete, in bond"),
    }

    def _frp_rules(self, materials: Materials) -> FrpRules:
        scenario = self.scenario
        short = min(self.member.spans) / 2
        local = any(load.point or (load.uniform and load.end - load.start < short) for load in scenario.loads)
        spread = not (scenario.demands or scenario.vehicles or local)
        radius, gamma_f, gamma_fd, FC = map(
            self.number, ("corner_radius", "gamma_f", "gamma_fd", "confidence")
        )
        k_q = 1.25 if spread else 1.0
        return CnrRules(materials, radius, ENVIRONMENT[self.member.exposure], gamma_f, gamma_fd, FC, k_q)

    def uncovered(self, product: Product, role: Role, face: Face, anchored: bool) -> Text | None:
        if product.technique == "nsm":
            return say("cnr-uncovered-nsm", code=self.source)
        return super().uncovered(product, role, face, anchored)

    def warnings(self, parts: Sequence[Part]) -> Iterator[Text]:
        yield from super().warnings(parts)
        if any(part.role == "shear" and part.angle < 90 for part in parts):
            yield say("cnr-inclined-wraps")

    def assumptions(self, parts: Sequence[Part]) -> Iterator[Text]:
        yield from super().assumptions(parts)
        if parts:
            yield say("cnr-bond-factors", gamma_fd=self.number("gamma_fd"), FC=self.number("confidence"))
            yield say("cnr-borrowed-rules")


class AnnexJ(Eurocode):
    name = "en1992-2023"
    title = "EN 1992-1-1:2023 with its Annex J"
    trust = "Annex J is provisional: not checked against the standard's text."
    edition = 2023
    source = f"{bond.ANNEX_J}, Annex J"
    frp_service_limit = FRP_YIELD
    rules: ClassVar[Mapping[str, Rule]] = {
        **{name: rule for name, rule in Eurocode.rules.items() if name != "alpha_cc"},
        **NSM_RULES,
        "least_strength": least_strength(12.0),
        "k_tc": Rule(RECOMMENDED["k_tc"], "long-term factor on concrete", low=0.7, high=1.0),
        "aggregate": Rule(16.0, "size of the coarsest aggregate (assumed)", quantity="length", high=63.0),
        "gamma_f": partial_factor(1.3, "partial factor on the strength of strips"),
        "gamma_f_sheet": partial_factor(1.4, "partial factor on the strength of sheets"),
    }
    detailing = Detailing(
        f"{bond.ANNEX_J}, J.12; site practice",
        sheet_layers=5,
        laminate_thickness=3.0,
        least_pull_off=1.0,
        sheets_keep_edge=True,
        strip_centres=(0.2, 3.0),
        slab_centres=400.0,
    )

    def _long_term(self) -> float:
        return self.number("k_tc")

    def _frp_rules(self, materials: Materials) -> FrpRules:
        radius, strip, sheet, gamma_BA = map(
            self.number, ("corner_radius", "gamma_f", "gamma_f_sheet", "gamma_ba")
        )
        return AnnexJRules(materials, radius, strip, sheet, gamma_BA)

    def checks(self) -> Checks:
        checks = super().checks()
        cracks = Cracks(self.flexure, self.number("gamma_ba"), self.number("gamma_traffic"))
        cyclic = FrpFatigue(Fatigue(self.concrete_modulus, self.detailing), cracks, self.ends)
        advice = Checks({"flexure": [cyclic.section]}, {}, [cyclic.end]) if self.scenario.vehicles else None
        return replace(checks.with_section("flexure", cracks.check), advice=advice)

    def uncovered(self, product: Product, role: Role, face: Face, anchored: bool) -> Text | None:
        if product.fibre != "carbon":
            return say("annex-j-carbon-only")
        return super().uncovered(product, role, face, anchored)

    def warnings(self, parts: Sequence[Part]) -> Iterator[Text]:
        yield from super().warnings(parts)
        if parts and self.member.concrete.pull_off_strength is None:
            yield say("annex-j-no-pull-off")
        if self.member.is_prestressed:
            yield say("annex-j-tendons")
        if parts and self.materials.f_ck > 50:
            yield say("annex-j-strong-concrete")
        low, high = 150e3, 250e3
        for product in (part.product for part in parts if part.product.technique != "sheet"):
            if not low <= product.modulus <= high:
                yield say("annex-j-modulus", product=product.name, low=low, high=high)
