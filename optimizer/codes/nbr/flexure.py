"""Beams and slab strips with plain FRP bars: strength, least reinforcement, creep rupture and cracks."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from optimizer.codes.control_sections import ControlSections
from optimizer.codes.nbr import clauses, states
from optimizer.codes.nbr.clauses import ACI, STUDY
from optimizer.codes.nbr.materials import BARS, Materials
from optimizer.codes.nbr.states import Elastic, Failure
from optimizer.codes.protocol.checks import Limit, Outcome
from optimizer.messages import Text, say
from optimizer.model.arrays import Array, Num
from optimizer.model.frp_bars import Bars

FLEXURE = Limit("flexure", "Flexural strength", f"{STUDY}, 2.5", "kNm")
LEAST_MOMENT = Limit("minimum-moment", "Least flexural strength", f"{STUDY}, Eq. 2.26", "kNm", "detailing")
LEAST_AREA = Limit(
    "minimum-area", "Least area of bars that rupture", f"{ACI}, 7.2.4", "mm²", "detailing", True
)
RESERVE = Limit(
    "minimum-reserve", "Strength beyond cracking", "ACI 318-19, 9.6.2", "kNm", "detailing", recalled=True
)
CREEP = Limit("frp-stress", "Creep rupture, quasi-permanent load", f"{STUDY}, Table 3.1", "MPa", "service")
FATIGUE = Limit(
    "frp-fatigue", "Bar stress, permanent load and traffic", f"{ACI}, 7.4", "MPa", "service", True
)
CRACKS = Limit("crack-width", "Crack width, frequent load", f"{STUDY}, Eq. 2.38", "mm", "service")


def mode(failure: Failure, applies: Array, what: str) -> Text:
    ruptures = (failure.ruptures | ~applies).all()
    crushes = not (failure.ruptures & applies).any()
    return say("nbr-note-rupture", what=what) if ruptures else say("nbr-note-crushing") if crushes else ""


def shape_factor(sections: ControlSections) -> float:
    """The factor that turns the tensile strength into that in bending."""
    return 1.5 if sections.member.section.shape in ("rectangle", "slab") else 1.2


def tension(sections: ControlSections, situation: str) -> Array:
    """Axial compression is not counted on in service."""
    return np.maximum(sections.forces(situation).N, 0.0)


def cracking_moment(sections: ControlSections, f_ct: float, N: Num = 0.0, P: Num = 0.0, e: Num = 0.0) -> Num:
    section = sections.properties
    return clauses.cracking_moment(
        alpha=shape_factor(sections), f_ct=f_ct, W=section.W, A=section.A, N=N, P=P, e=e
    )


def reserve(M_cr: Num, failure: Failure, applies: Array | bool = True) -> Outcome:
    """Bars that rupture must outlast the first crack. No least area on the web sees to that under a wide flange."""
    return Outcome(
        RESERVE, 1.2 * M_cr, failure.moment, applies & failure.ruptures, note=say("nbr-note-reserve")
    )


@dataclass(frozen=True)
class Flexure:
    materials: Materials
    K_b: float
    crack_limit: float
    traffic: bool

    def strength(self, sections: ControlSections, bars: Bars) -> Iterator[Outcome]:
        materials, forces, product = self.materials, sections.forces("uls"), bars.product
        layers = states.layers_of(sections, bars, materials.f_fud(product))
        applies = (forces.M > 0) | np.any(forces.axial_cases, axis=0)
        for axial in forces.axial_cases:
            failure = states.at_failure(sections.outline, materials, layers, axial)
            yield Outcome(FLEXURE, forces.M, failure.moment, applies, note=mode(failure, applies, "bars"))
        if any(axial.any() for axial in forces.axial_cases):
            failure = states.at_failure(sections.outline, materials, layers)
        least = clauses.least_moment(f_ctm=materials.f_ctm, W=sections.properties.W)
        yield Outcome(LEAST_MOMENT, least, failure.moment, applies)
        d = sections.h - bars.centre
        area = clauses.least_area(f_ck=materials.f_ck, b_w=sections.b_w, d=d, f_fu=materials.f_fu(product))
        yield Outcome(LEAST_AREA, area, bars.area, applies & failure.ruptures)
        yield reserve(cracking_moment(sections, materials.f_ctm), failure, applies)

    def creep(self, sections: ControlSections, bars: Bars) -> Iterator[Outcome]:
        materials, product = self.materials, bars.product
        cracked = states.elastic(sections.outline, materials.E_cs, states.layers_of(sections, bars))
        most = clauses.sustained_limit(k_cr=BARS[product.fibre].creep, f_fu=materials.f_fu(product))
        yield Outcome(CREEP, self.stress(sections, bars, cracked, "quasi-permanent"), most)
        if self.traffic:
            yield Outcome(FATIGUE, self.stress(sections, bars, cracked, "fatigue"), most)

    def cracks(self, sections: ControlSections, bars: Bars) -> Iterator[Outcome]:
        cracked = states.elastic(sections.outline, self.materials.E_cs, states.layers_of(sections, bars))
        yield Outcome(
            CRACKS, self.crack_width(sections, bars, cracked), self.crack_limit, self.has_cracked(sections)
        )

    def has_cracked(self, sections: ControlSections) -> Array:
        """Cracks that the whole load opened do not heal."""
        M_cr = cracking_moment(sections, self.materials.f_ctk, tension(sections, "characteristic"))
        return M_cr < sections.forces("characteristic").M

    def stress(self, sections: ControlSections, bars: Bars, cracked: Elastic, situation: str) -> Num:
        return clauses.bar_stress(
            M=np.maximum(sections.forces(situation).M, 0.0),
            N=tension(sections, situation),
            d=sections.h - bars.inset,
            x_cr=cracked.x,
            I_cr=cracked.inertia,
            A_f=bars.area,
            E_f=bars.product.modulus,
            E_c=cracked.modulus,
        )

    def crack_width(self, sections: ControlSections, bars: Bars, cracked: Elastic) -> Num:
        """Bars bunched in the middle leave wider cracks at the edges, or between one strip of a slab and the next."""
        centres = bars.width + bars.gap
        edges = sections.face_width - (bars.count - 1) * centres
        beside = edges if sections.member.section.shape == "slab" else edges - 2 * bars.inset
        return clauses.crack_width(
            f_f=self.stress(sections, bars, cracked, "frequent"),
            E_f=bars.product.modulus,
            K_b=self.K_b,
            h=sections.h,
            x_cr=cracked.x,
            d_c=bars.inset,
            s=np.maximum(np.where(bars.count > 1, centres, 0.0), beside),
        )
