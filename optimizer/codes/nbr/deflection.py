"""Deflection with one effective inertia for each span, taken where the gross section curves most."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from optimizer.codes.clause import recording
from optimizer.codes.control_sections import ControlSections
from optimizer.codes.nbr import clauses, flexure, states, tendons
from optimizer.codes.nbr.clauses import STUDY
from optimizer.codes.nbr.materials import Materials
from optimizer.codes.nbr.tendons import Tendons
from optimizer.codes.protocol.checks import Limit, Outcome
from optimizer.codes.protocol.new_member import BarsByFace, DeflectedSpan
from optimizer.model.arrays import Array, Num
from optimizer.model.design import Face
from optimizer.model.frp_bars import Bars

LONG_TERM = Limit("deflection", "Long-term deflection", f"{STUDY}, 2.6", "mm", "service")
ADDED = Limit("deflection-variable", "Deflection under the variable load", LONG_TERM.clause, "mm", "service")
UPLIFT = Limit("uplift", "Long-term upward deflection", LONG_TERM.clause, "mm", "service")
CAMBER = Limit("camber", "Long-term camber, permanent load", LONG_TERM.clause, "mm", "service")

XI = 2.0
"""What creep and shrinkage add, as a multiple of the immediate deflection."""
ADDED_RATIO = 350.0


def critical(whole: ControlSections, span: DeflectedSpan) -> ControlSections:
    curvature = whole.forces("characteristic").M / whole.properties.I
    return whole.take(np.array([np.where(whole.span == span.index, curvature, -np.inf).argmax()]))


@dataclass(frozen=True)
class SpanDeflection:
    materials: Materials
    tendons: Tendons
    model: str
    ratio: float

    def checks(
        self, sections: Mapping[Face, ControlSections], bars_at: BarsByFace, span: DeflectedSpan
    ) -> Iterator[Outcome]:
        whole, bars = sections[span.face], bars_at[span.face]
        I_g, most = critical(whole, span).properties.I, span.length / self.ratio
        sustained = clauses.long_term_deflection(
            v_g=self.of_gross(whole, bars, span, "quasi-permanent"),
            I_g=I_g,
            I_eff=self._of_span(sections, bars_at, span, "quasi-permanent"),
            xi=XI,
        )
        yield Outcome(LONG_TERM, sustained, most)
        # The prestress is the same under both loads, so it stays out of the difference.
        added = clauses.added_deflection(
            v_gq=self.of_gross(whole, None, span, "characteristic"),
            I_gq=self._of_span(sections, bars_at, span, "characteristic"),
            v_g=self.of_gross(whole, None, span, "permanent"),
            I_p=self._of_span(sections, bars_at, span, "permanent"),
            I_g=I_g,
        )
        yield Outcome(ADDED, added, span.length / ADDED_RATIO)
        if span.face == "soffit" and "top" in bars_at:
            yield from self._uplift(sections["top"], bars_at["top"], span)
        if bars.are_tendons:
            with recording(False):
                lift = self.tendons.in_beam(whole, bars).P_1 * tendons.eccentricity(whole, bars)
            rise = span.sag((lift - whole.forces("permanent").M) / (self.materials.E_cs * I_g))
            yield Outcome(CAMBER, clauses.long_term_deflection(v_g=rise, I_g=I_g, I_eff=I_g, xi=XI), most)

    def _uplift(self, whole: ControlSections, bars: Bars, span: DeflectedSpan) -> Iterator[Outcome]:
        """Of a span that its load or its neighbours lift, with the inertia of the section that hogs most."""
        rise, here = self.of_gross(whole, None, span, "quasi-permanent"), critical(whole, span)
        if (rise > 0).any():
            I_eff = self._of_section(here, bars, "quasi-permanent")[0]
            lasting = clauses.long_term_deflection(v_g=rise, I_g=here.properties.I, I_eff=I_eff, xi=XI)
            yield Outcome(UPLIFT, lasting, span.length / self.ratio)

    def of_gross(
        self, whole: ControlSections, bars: Bars | None, span: DeflectedSpan, situation: str
    ) -> Array:
        """The deflection of the uncracked concrete. Neither a haunch nor the span behind a cantilever is counted on."""
        moment = whole.forces(situation).M
        if bars is not None and bars.are_tendons:
            with recording(False):
                moment = moment - self.tendons.in_beam(whole, bars).P_inf * tendons.eccentricity(whole, bars)
        if span.face == "top":
            moment = np.maximum(moment, 0.0)
        inertia = np.minimum(whole.properties.I, critical(whole, span).properties.I)
        return span.sag(moment / (self.materials.E_cs * inertia))

    def _of_span(
        self,
        sections: Mapping[Face, ControlSections],
        bars_at: BarsByFace,
        span: DeflectedSpan,
        situation: str,
    ) -> Num:
        """A support counts only where the member runs on or is fixed, and has cracked."""
        here = critical(sections[span.face], span)
        I_span, member = self._of_section(here, bars_at[span.face], situation)[0], here.member
        if span.face == "top" or "top" not in bars_at:
            return I_span
        ends, last = [], len(member.spans) - 1
        stations = np.flatnonzero(sections["top"].span == span.index)
        for station, beyond, end in zip(
            stations[[0, -1]], (span.index, last - span.index), member.ends, strict=True
        ):
            held = end == "fixed" or beyond > (end == "free")
            inertia, cracked = self._of_section(
                sections["top"].take(np.array([station])), bars_at["top"], situation
            )
            ends.append(np.where(held & cracked, np.minimum(inertia, here.properties.I), I_span))
        return clauses.continuous_inertia(I_span=I_span, I_left=ends[0], I_right=ends[1])

    def _of_section(self, sections: ControlSections, bars: Bars, situation: str) -> tuple[Array, Array]:
        """The effective inertia, and whether the section has cracked."""
        materials, product, I_g = self.materials, bars.product, sections.properties.I
        P: Num = 0.0
        strength, M = tendons.design_stress(materials, bars), sections.forces(situation).M
        # Without prestress to close them, the cracks of the whole load stay.
        worst = "characteristic" if situation == "quasi-permanent" and not bars.are_tendons else situation
        if bars.are_tendons:
            P = self.tendons.in_beam(sections, bars).P_inf
        N, e = flexure.tension(sections, worst), tendons.eccentricity(sections, bars)
        M_cr = np.maximum(flexure.cracking_moment(sections, materials.f_ctm, N, P, e), 0.0)
        cracked = M_cr < sections.forces(worst).M
        if not cracked.any():
            return I_g, cracked
        I_cr = states.elastic(sections.outline, materials.E_cs, states.layers_of(sections, bars)).inertia
        M = np.maximum(M, 1.0)
        if self.model == "bischoff":
            inertia = clauses.bischoff(M=M, M_cr=M_cr, I_g=I_g, I_cr=I_cr)
        else:
            left = (strength - P / bars.area) / product.modulus
            force = states.balanced_force(sections.outline, materials.block, sections.h - bars.centre, left)
            beta_d = clauses.stiffening(A_f=bars.area, A_b=force / strength)
            inertia = clauses.branson(M=M, M_cr=M_cr, I_g=I_g, I_cr=I_cr, beta_d=beta_d)
        return np.where(cracked, inertia, I_g), cracked
