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
from optimizer.codes.nbr.room import Room
from optimizer.codes.nbr.shear import Shear
from optimizer.codes.nbr.tendons import Tendons, design_stress
from optimizer.codes.nbr.ties import Tie
from optimizer.codes.protocol.checks import Checks, Outcome, SectionCheck
from optimizer.codes.protocol.new_member import BarsByFace, DeflectedSpan, NewMemberCode
from optimizer.codes.protocol.rules import Rule, switch
from optimizer.mechanics.laws import Layer
from optimizer.mechanics.shape import outline
from optimizer.model.arrays import Array
from optimizer.model.asides import Aside
from optimizer.model.design import Face, Layouts, Part, Role
from optimizer.model.frp_bars import Bars
from optimizer.model.member import BarGroup
from optimizer.model.product import Product
from optimizer.model.results import NotChecked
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
    detailing = Room()

    def __init__(self, scenario: Scenario) -> None:
        super().__init__(scenario)
        member, number, sheltered = self.member, self.number, scenario.member.exposure == "interior"
        self.materials = materials = Materials(
            member.concrete,
            number("gamma_c"),
            number("gamma_f"),
            AGGREGATES[self.choice("aggregate")],
            None if not self.is_on("environment") else not sheltered,
        )
        self.room = self.detailing = Room(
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
    ) -> Iterator[Aside]:
        if self.tie:
            return further_figures.of_tie(self.tie, sections["soffit"], bars_at["soffit"])
        return further_figures.Beam(self.flexure, self.deflection).figures(sections, bars_at, span)

    @property
    def concrete_modulus(self) -> float:
        return self.materials.E_cs

    def uncovered(self, product: Product, role: Role, face: Face, anchored: bool) -> str | None:
        if product.technique != "rebar":
            return "it is a strengthening product, not an internal bar"
        return None if product.is_round else "only round bars are covered"

    def cannot_stress(self, product: Product) -> str | None:
        member = self.member
        if not product.prestressable:
            return "its catalog does not call it prestressable"
        if product.fibre not in TENDONS:
            return f"{product.fibre} is not used for tendons"
        simple = len(member.spans) == 1 and member.ends == ("pinned", "pinned") and not member.haunches
        if not self.tie and not simple:
            return "tendons are covered in ties, and in simple spans of one height"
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

    def space(self) -> tuple[str, ...]:
        space = self.scenario.space
        levels = ", ".join(f"{100 * level:g}" for level in space.prestress)
        abreast = f"at most {space.max_count}" if space.max_count else "as many as fit"
        return (
            "One product in the whole member, from end to end, near each face that can be in tension.",
            f"Up to {space.max_layers} equal layers at the least cover; in each, two bars or more, "
            f"{abreast}, evenly spread.",
            f"Tendons, where covered: straight, jacked to {levels} % of their strength, and in a beam raised "
            f"in steps of {room.RAISE_STEP:g} mm. They are not mixed with plain bars."
            if levels
            else "No tendons.",
        )

    def not_checked(self, parts: Sequence[Part]) -> Iterator[NotChecked]:
        if not self.is_on("shear") and not self.tie:
            yield NotChecked(
                "shear", "No stirrups are designed or checked, only that the web is large enough for some."
            )
        yield NotChecked(
            "anchorage",
            "Anchorage, bends and laps of the bars are not checked: all count fully from end to end.",
        )
        yield NotChecked(
            "secondary-bars",
            "Bars for shrinkage, the web's sides, the flange and holding the stirrups are not designed.",
        )
        if self.scenario.vehicles:
            yield NotChecked(
                "fatigue",
                "The stress of plain bars under traffic is limited. "
                "Cycles, tendons, concrete and stirrups are not checked.",
            )
        if any(part.prestrain for part in parts):
            yield NotChecked(
                "end-zone", "The transfer length, splitting at the ends, and the grips are not checked."
            )

    def warnings(self, parts: Sequence[Part]) -> Iterator[str]:
        yield "Only the longitudinal FRP is priced: not the concrete, the formwork or the stirrups."
        if not self.is_on("shear") and not self.tie:
            yield "Shear is NOT checked. The stirrups are still to be designed."
        elif self.member.stirrups and self.number("stirrup_modulus") > 180e3:
            yield "The stirrups are taken to be steel, which can corrode. For FRP, set rules.stirrup_modulus."
        if self.materials.f_ck < 20:
            yield "The concrete is weaker than C20, the least class for a new member (NBR 6118, recalled)."
        if any(part.product.manufacturer == "Generic" for part in parts):
            yield "The generic bars are those of a study. Check the design again with a product that can be ordered."
        if any(part.product.fibre == "basalt" for part in parts):
            yield "The study has no basalt bars, so they take the creep limit and C_E of glass."

    def assumptions(self, parts: Sequence[Part]) -> Iterator[str]:
        member = self.member
        yield "FRP carries no compression. Forces are those of the elastic, uncracked member, with no redistribution."
        yield from supports.assumptions(member)
        if self.is_on("shear") and not all(zone.legs for zone in member.stirrups):
            yield "Stirrups of no stated diameter have legs at most d and 600 mm apart, or half that in heavy shear."
        if member.section.cover is None:
            yield f"The cover is not given, and is taken as {ASSUMED_COVER:g} mm."
        if self._stirrup and not (member.stirrups and all(zone.diameter for zone in member.stirrups)):
            yield f"Stirrups of no stated diameter take up {room.ASSUMED_STIRRUP:g} mm."
        if not {"psi_1", "psi_2"} & set(self.scenario.rules):
            yield "The frequent and quasi-permanent shares of the variable load are those of dwellings: 0.4 and 0.3."
        if self.scenario.vehicles:
            yield "Traffic is factored by 1.5, with shares of 0.5 and 0.3 (NBR 8681): confirm against the source."
        if member.haunches:
            yield "The bottom bars follow the soffit. Their pull at its kinks is not checked."
        if member.section.one_sided:
            yield "The slab holds the L-section against bending sideways, so it works as a T."
        if any(part.prestrain for part in parts):
            yield "The tendons are stressed on a bed as long as the member. Prestress earns nothing in shear."
