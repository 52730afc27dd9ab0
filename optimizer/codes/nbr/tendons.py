"""Straight pretensioned tendons: their losses, and the checks of a simple span."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from optimizer.codes.control_sections import ControlSections
from optimizer.codes.nbr import clauses, flexure, states
from optimizer.codes.nbr.ageing import Ageing
from optimizer.codes.nbr.clauses import STUDY
from optimizer.codes.nbr.materials import TENDONS, Materials, guaranteed_strength
from optimizer.codes.protocol.checks import Limit, Outcome
from optimizer.mechanics.laws import Layer
from optimizer.messages import say
from optimizer.model.arrays import Array, Num
from optimizer.model.frp_bars import Bars
from optimizer.model.market.product import Product

_SERVICE = f"{STUDY}, 5.1.2"
JACKING = Limit("jacking", "Stress of the tendons at the jack", f"{STUDY}, Table 5.1", "MPa", "detailing")
DECOMPRESSION = Limit("decompression", "Prestress against decompression", _SERVICE, "kN", "service")
CRACKING = Limit("cracking", "Cracking, frequent load", _SERVICE, "kNm", "service")
SQUEEZED = Limit("transfer-compression", "Compression at transfer", _SERVICE, "MPa", "service")
STRETCHED = Limit("transfer-tension", "Tension at transfer", _SERVICE, "MPa", "service")

GAMMA_P = 0.9


@dataclass(frozen=True, eq=False)
class Prestress:
    """The force at the jack, before release, after it, and at the end of the service life."""

    P_0: Num
    P_a: Num
    P_1: Num
    P_inf: Num


@dataclass(frozen=True, eq=False)
class Strands:
    """`stress` is that at the jack, and `relaxation` the share of it that is lost by an age in days."""

    area: Num
    modulus: float
    stress: Num
    relaxation: Callable[[float], Num]

    @classmethod
    def of(cls, bars: Bars) -> "Strands":
        product = bars.product
        return cls(
            bars.area, product.modulus, bars.prestrain * product.modulus, TENDONS[product.fibre].relaxation
        )


def design_strength(product: Product) -> float:
    return TENDONS[product.fibre].design * guaranteed_strength(product)


def design_stress(materials: Materials, bars: Bars) -> float:
    """Of tendons or of plain bars."""
    return design_strength(bars.product) if bars.are_tendons else materials.f_fud(bars.product)


def jacking_limit(product: Product) -> float:
    return TENDONS[product.fibre].jacking * guaranteed_strength(product)


def eccentricity(sections: ControlSections, bars: Bars) -> Array:
    return sections.properties.I / sections.properties.W - bars.centre


@dataclass(frozen=True)
class Tendons:
    """`bed` is the length between the grips, and `at_release` the concrete as it is then."""

    materials: Materials
    at_release: Materials
    ageing: Ageing
    slip: float
    shrinkage: float
    bed: float
    unit_weight: float

    def losses(self, strands: Strands, A: Num, I_g: Num, e: Num, M_g: Num, theta: float = 0.0) -> Prestress:
        """`theta` is the angle, in radians, through which the strands are turned."""
        ageing, E_ci = self.ageing, self.at_release.E_ci
        early, late = strands.relaxation(ageing.loaded_at), strands.relaxation(ageing.age)
        tendon: dict[str, Num] = {"A_p": strands.area, "E_p": strands.modulus}
        P_a = clauses.force_on_the_bed(
            f_pj=strands.stress, slip=self.slip, L=self.bed, theta=theta, psi=early, **tendon
        )
        P_1 = clauses.force_at_transfer(P_a=P_a, E_ci=E_ci, A=A, I_g=I_g, e=e, **tendon)
        sigma_cp = clauses.stress_at_tendons(P_a=P_a, M_g=M_g, A=A, I_g=I_g, e=e)
        P_inf = clauses.final_force(
            P_1=P_1,
            psi=late,
            eps_sh=self.shrinkage,
            Phi=ageing.creep(),
            sigma_cp=sigma_cp,
            E_ci=E_ci,
            **tendon,
        )
        return Prestress(strands.area * strands.stress, P_a, P_1, P_inf)

    def in_beam(self, sections: ControlSections, bars: Bars, instead: Strands | None = None) -> Prestress:
        """The prestress of the bars, or of other strands in their place."""
        section, M_g = sections.properties, sections.forces("permanent").M
        return self.losses(
            instead or Strands.of(bars), section.A, section.I, eccentricity(sections, bars), M_g
        )

    def layers(self, sections: ControlSections, bars: Bars, P_inf: Num) -> list[Layer]:
        product = bars.product
        prestrain = clauses.design_prestrain(gamma_p=GAMMA_P, P_inf=P_inf, A_p=bars.area, E_p=product.modulus)
        return states.layers_of(sections, bars, design_strength(product), prestrain)

    def strength(self, sections: ControlSections, bars: Bars) -> Iterator[Outcome]:
        materials, M_d, product = self.materials, sections.forces("uls").M, bars.product
        yield Outcome(JACKING, bars.prestrain * product.modulus, jacking_limit(product))
        P_inf = self.in_beam(sections, bars).P_inf
        failure = states.at_failure(sections.outline, materials, self.layers(sections, bars, P_inf))
        yield Outcome(
            flexure.FLEXURE, M_d, failure.moment, M_d > 0, note=flexure.mode(failure, M_d > 0, "tendons")
        )
        least = clauses.least_moment(f_ctm=materials.f_ctm, W=sections.properties.W)
        yield Outcome(flexure.LEAST_MOMENT, least, failure.moment)
        M_cr = flexure.cracking_moment(sections, materials.f_ctm, P=P_inf, e=eccentricity(sections, bars))
        yield flexure.reserve(M_cr, failure)

    def service(self, sections: ControlSections, bars: Bars) -> Iterator[Outcome]:
        """With the eccentricity as built, in the losses too."""
        section, e, P_inf = (
            sections.properties,
            eccentricity(sections, bars),
            self.in_beam(sections, bars).P_inf,
        )
        needed = clauses.force_needed(
            M=sections.forces("quasi-permanent").M, sigma=0.0, A=section.A, W=section.W, e=e
        )
        yield Outcome(DECOMPRESSION, needed, P_inf, note=say("nbr-note-quasi-permanent"))
        M_cr = flexure.cracking_moment(sections, self.materials.f_ctk, P=P_inf, e=e)
        yield Outcome(CRACKING, sections.forces("frequent").M, M_cr)

    def transfer(self, sections: ControlSections, bars: Bars) -> Iterator[Outcome]:
        """Under its own weight alone, with the whole force right up to the ends."""
        section, e, P_1 = sections.properties, eccentricity(sections, bars), self.in_beam(sections, bars).P_1
        M = self.unit_weight * section.A * sections.x * (sections.member.length - sections.x) / 2
        W_top = -section.I / (section.h - section.I / section.W)
        soffit, top = (clauses.face_stress(M=M, P=P_1, A=section.A, W=W, e=e) for W in (section.W, W_top))
        yield Outcome(SQUEEZED, -np.minimum(soffit, top), 0.6 * self.at_release.f_ck)
        yield Outcome(
            STRETCHED, np.maximum(soffit, top), flexure.shape_factor(sections) * self.at_release.f_ctk
        )
