"""The code `nbr-6118-frp`: new members whose bars or pretensioned tendons are FRP."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import ClassVar

from optimizer.codes.combinations import Combination, Combinations, Forces
from optimizer.codes.common import supports
from optimizer.codes.common.compression import Compression
from optimizer.codes.control_sections import ControlSections
from optimizer.codes.nbr import room, states, ties
from optimizer.codes.nbr.ageing import Ageing
from optimizer.codes.nbr.deflection import SpanDeflection
from optimizer.codes.nbr.figures import further_figures
from optimizer.codes.nbr.flexure import Flexure
from optimizer.codes.nbr.materials import AGGREGATES, TENDONS, Materials, guaranteed_strength
from optimizer.codes.nbr.room import BarPlacing
from optimizer.codes.nbr.shear import WIDEST_SPACING, Shear
from optimizer.codes.nbr.tendons import Tendons, design_stress
from optimizer.codes.nbr.ties import Tie
from optimizer.codes.protocol.checks import Checks, Outcome, SectionCheck
from optimizer.codes.protocol.new_member import BarsByFace, DeflectedSpan, NewMemberCode
from optimizer.codes.protocol.rules import Rule, switch
from optimizer.mechanics.laws import Layer
from optimizer.mechanics.shape import outline
from optimizer.messages import Text, say
from optimizer.model.arrays import Array
from optimizer.model.design import Face, Layouts, Part, Role
from optimizer.model.frp_bars import Bars
from optimizer.model.market.product import Product
from optimizer.model.member import BarGroup
from optimizer.model.results.findings import NotChecked
from optimizer.model.results.further_figures import FurtherFigures
from optimizer.model.scenario import Scenario

ASSUMED_COVER = 30.0
UNIT_WEIGHT = 25e-6


def _on_bars(
    check: Callable[[ControlSections, Bars], Iterable[Outcome]], tendons: bool | None = None
) -> SectionCheck:
    """For tendons alone, for plain bars alone, or for both."""

    def run(sections: ControlSections, bars: Layouts | None) -> Iterable[Outcome]:
        assert isinstance(bars, Bars)
        return check(sections, bars) if tendons in (None, bars.are_tendons) else ()

    return run


class Nbr(NewMemberCode):
    name = "nbr-6118-frp"
    title = "NBR 6118:2014 with FRP bars and tendons, after Barbosa (2020)"
    trust = (
        "Flexure, service and prestress reproduce the study's calculations, with its errata. The study is "
        "no standard. Shear, the least area and the environmental factors are recalled from ACI 440.1R-15."
    )
    rules: ClassVar[Mapping[str, Rule]] = {
        "gamma_c": Rule(1.4, "partial factor of the concrete", low=1.0, high=2.0),
        "gamma_f": Rule(1.25, "partial factor of the bars", low=1.0, high=2.0),
        "environment": switch("reduce the bars' strength by C_E"),
        "psi_1": Rule(0.4, "frequent share of the variable load", high=1.0),
        "psi_2": Rule(0.3, "quasi-permanent share of the variable load", high=1.0),
        "aggregate": Rule("granite", "rock that sets the concrete's modulus", tuple(AGGREGATES)),
        "aggregate_size": Rule(19.0, "size of the coarsest stones", quantity="length", low=4.0, high=40.0),
        "bond_coefficient": Rule(1.4, "K_b of the bars, for crack widths", low=0.6, high=2.0),
        "inertia": Rule("branson", "formula for the effective inertia", ("branson", "bischoff")),
        "shear": switch("check the shear with the stirrups that are given"),
        "stirrup_modulus": Rule(200e3, "modulus of the stirrups", quantity="stress", low=30e3, high=220e3),
        "service_years": Rule(50.0, "age for losses and long-term figures", low=2.0, high=200.0),
        "loading_days": Rule(28.0, "age at loading, and at the release of tendons", low=1.0, high=365.0),
        "humidity": Rule(0.7, "relative humidity", low=0.4, high=1.0),
        "creep_factor": Rule(
            0.9, "factor k on the concrete's creep, for the member's size", low=0.2, high=2.0
        ),
        "shrinkage_factor": Rule(0.81, "K_s of the shrinkage, for the member's size", high=2.0),
        "bar_creep": Rule(
            0.0214, "creep of the bars in each tenfold time, over their elastic strain", high=0.2
        ),
        "release_strength": Rule(
            1.0, "share of its strength that the concrete has at release", low=0.4, high=1.0
        ),
        "anchor_slip": Rule(6.0, "slip of the tendons in their grips", quantity="length", high=30.0),
        "tendon_shrinkage": Rule(0.0006, "shrinkage that the tendons lose", high=0.002),
    }
    limits = ("crack_width", "deflection")
    detailing = BarPlacing()

    def __init__(self, scenario: Scenario) -> None:
        super().__init__(scenario)
        member, number, sheltered = self.member, self.number, scenario.member.exposure == "interior"
        self.materials = materials = Materials(
            member.concrete,
            number("gamma_c"),
            number("gamma_f"),
            AGGREGATES[self.choice("aggregate")],
            not sheltered if self.is_on("environment") else None,
        )
        self.room = self.detailing = BarPlacing(
            to_bars=self._cover + self._stirrup, aggregate=number("aggregate_size")
        )
        time = Ageing(
            365 * number("service_years"),
            number("loading_days"),
            100 * number("humidity"),
            number("creep_factor"),
            number("shrinkage_factor"),
            number("bar_creep"),
            warming=15.0,
        )
        self.tendons = Tendons(
            materials,
            materials.younger(number("release_strength")),
            time,
            number("anchor_slip"),
            number("tendon_shrinkage"),
            member.length,
            scenario.unit_weight or UNIT_WEIGHT,
        )
        cracks = scenario.limits.crack_width or (0.7 if sheltered else 0.5)
        self.flexure = Flexure(materials, number("bond_coefficient"), cracks, bool(scenario.vehicles))
        self.deflection = SpanDeflection(
            materials, self.tendons, self.choice("inertia"), scenario.limits.deflection or 250.0
        )
        self.shear = Shear(materials, number("stirrup_modulus"), self.is_on("shear"))
        self.tie = Tie(materials, self.tendons, cracks) if ties.is_tie(scenario) else None

    @property
    def is_tie(self) -> bool:
        return self.tie is not None

    @property
    def _cover(self) -> float:
        return self.member.section.cover or ASSUMED_COVER

    @property
    def _stirrup(self) -> float:
        """A beam whose stirrups are still to be designed keeps room for them."""
        to_come = not self.is_on("shear") and self.member.section.shape != "slab"
        given = (zone.diameter or room.ASSUMED_STIRRUP for zone in self.member.stirrups)
        return max(given, default=room.ASSUMED_STIRRUP * to_come)

    def combinations(self) -> Combinations:
        def service(variable: float, traffic: float) -> list[Combination]:
            return [Combination(variable=variable, axles=traffic, lane=traffic)]

        return {
            "uls": [Combination(1.4, 1.4, 1.4, 1.5, 1.5)],
            "characteristic": service(1.0, 1.0),
            "frequent": service(self.number("psi_1"), 0.5),
            "quasi-permanent": service(self.number("psi_2"), 0.3),
        }

    def at_supports(self, forces: Mapping[str, Forces], x: Array, side: Array) -> Mapping[str, Forces]:
        """The study has only simple spans, so this is ACI's rule, like those for shear."""
        return supports.at_faces(forces, self.member, x, side)

    def checks(self) -> Checks:
        """Each is a function of its own, so that its working holds nothing of the others."""
        flexure, tendons, fit = self.flexure, self.tendons, _on_bars(self.room.fit)
        if self.tie:
            return Checks({"flexure": [fit, _on_bars(self.tie.checks)]}, {}, ())
        plain = (flexure.strength, flexure.creep, flexure.cracks)
        stressed = (tendons.strength, tendons.service, tendons.transfer)
        bending = [
            *(_on_bars(check, False) for check in plain),
            *(_on_bars(check, True) for check in stressed),
        ]
        squeeze = _on_bars(lambda sections, _: Compression(self).limits(sections))
        return Checks({"flexure": [*bending, squeeze, fit], "shear": [_on_bars(self.shear.strength)]}, {}, ())

    def span_checks(
        self, sections: Mapping[Face, ControlSections], bars_at: BarsByFace, span: DeflectedSpan
    ) -> Iterator[Outcome]:
        return iter([ties.symmetry(bars_at)]) if self.tie else self.deflection.checks(sections, bars_at, span)

    def further_figures(
        self, sections: Mapping[Face, ControlSections], bars_at: BarsByFace, span: DeflectedSpan
    ) -> Iterator[FurtherFigures]:
        if self.tie:
            return further_figures.of_tie(self.tie, sections["soffit"], bars_at["soffit"])
        return further_figures.Beam(self.flexure, self.deflection).figures(sections, bars_at, span)

    @property
    def concrete_modulus(self) -> float:
        return self.materials.E_cs

    def uncovered(self, product: Product, role: Role, face: Face, anchored: bool) -> Text | None:
        if product.technique != "rebar":
            return say("nbr-not-a-bar")
        return None if product.is_round else say("nbr-round-bars-only")

    def cannot_stress(self, product: Product) -> Text | None:
        member = self.member
        if not product.prestressable:
            return say("nbr-not-prestressable")
        if product.fibre not in TENDONS:
            return say("nbr-tendon-fibre", fibre=product.fibre)
        simple = len(member.spans) == 1 and member.ends == ("pinned", "pinned") and not member.haunches
        if not self.tie and not simple:
            return say("nbr-tendons-uncovered")
        return None

    def section_strength(self, bars: BarGroup) -> tuple[float, bool]:
        shape, strain = self.member.section, bars.yield_strength / self.materials.gamma_f / bars.modulus
        layer = Layer(bars.area, bars.depth, bars.modulus, compression=False, strain_limit=strain)
        failure = states.at_failure(outline(shape, shape.height), self.materials, [layer])
        return failure.moment.item(), bool(failure.ruptures)

    def design_force(self, bars: Bars) -> float:
        return bars.area.item() * design_stress(self.materials, bars)

    def least_inset(self, product: Product) -> float:
        return self.room.least_inset(product)

    def candidates(self, product: Product, face: Face) -> Iterator[Bars]:
        space = self.scenario.space
        yield self.room.layouts(self.member, space, product, face, [0.0], raised=False)
        if not self.cannot_stress(product):
            levels = (level for level in space.prestress if level <= TENDONS[product.fibre].jacking)
            if strains := [level * self.prestress_basis(product) / product.modulus for level in levels]:
                yield self.room.layouts(self.member, space, product, face, strains, raised=not self.tie)

    def prestress_basis(self, product: Product) -> float:
        return guaranteed_strength(product)

    def space(self) -> tuple[Text, ...]:
        space = self.scenario.space
        most, levels = space.max_count or None, [100 * level for level in space.prestress]
        return (
            say("nbr-space-product"),
            say("nbr-space-layers", layers=space.max_layers, most=most, unlimited=not most),
            say("nbr-space-tendons", levels=levels, step=room.RAISE_STEP)
            if levels
            else say("nbr-space-no-tendons"),
        )

    def not_checked(self, parts: Sequence[Part]) -> Iterator[NotChecked]:
        if not self.is_on("shear") and not self.tie:
            yield NotChecked("shear", say("nbr-no-stirrups"))
        yield NotChecked("anchorage", say("nbr-no-anchorage"))
        yield NotChecked("secondary-bars", say("nbr-no-secondary-bars"))
        if self.scenario.vehicles:
            yield NotChecked("fatigue", say("nbr-no-fatigue"))
        if any(part.prestrain for part in parts):
            yield NotChecked("end-zone", say("nbr-no-end-zone"))

    def warnings(self, parts: Sequence[Part]) -> Iterator[Text]:
        yield say("nbr-only-frp-priced")
        if not self.is_on("shear") and not self.tie:
            yield say("nbr-shear-off")
        elif self.member.stirrups and self.number("stirrup_modulus") > 180e3:
            yield say("nbr-steel-stirrups")
        if self.materials.f_ck < 20:
            yield say("nbr-weak-concrete")
        if any(part.product.manufacturer == "Generic" for part in parts):
            yield say("nbr-generic-bars")
        if any(part.product.fibre == "basalt" for part in parts):
            yield say("nbr-basalt")

    def assumptions(self, parts: Sequence[Part]) -> Iterator[Text]:
        member = self.member
        yield say("nbr-elastic-forces")
        yield from supports.assumptions(member)
        if self.is_on("shear") and not all(zone.legs for zone in member.stirrups):
            yield say("nbr-legs-assumed", most=WIDEST_SPACING)
        if member.section.cover is None:
            yield say("nbr-cover-assumed", cover=ASSUMED_COVER)
        if self._stirrup and not (member.stirrups and all(zone.diameter for zone in member.stirrups)):
            yield say("nbr-stirrup-assumed", diameter=room.ASSUMED_STIRRUP)
        if not {"psi_1", "psi_2"} & set(self.scenario.rules):
            yield say("nbr-dwellings")
        if self.scenario.vehicles:
            yield say("nbr-traffic")
        if member.haunches:
            yield say("nbr-haunches")
        if member.section.one_sided:
            yield say("nbr-l-section")
        if any(part.prestrain for part in parts):
            yield say("nbr-tendon-bed")
