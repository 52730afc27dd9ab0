"""Deflection with one effective inertia for each span, taken where the gross section curves most."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from optimizer.codes.clause import recording
from optimizer.codes.control_sections import ControlSections
from optimizer.codes.frp_bar_protocol import Bay, Cage
from optimizer.codes.nbr import clauses, flexure, sections, tendons
from optimizer.codes.nbr.clauses import STUDY
from optimizer.codes.nbr.materials import Materials
from optimizer.codes.nbr.tendons import Tendons
from optimizer.codes.protocol import Limit, Outcome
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


def critical(whole: ControlSections, bay: Bay) -> ControlSections:
    curvature = whole.forces("characteristic").M / whole.section.I
    return whole.take(np.array([np.where(whole.span == bay.index, curvature, -np.inf).argmax()]))


@dataclass(frozen=True)
class Deflection:
    materials: Materials
    tendons: Tendons
    model: str
    ratio: float

    def checks(self, sites: Mapping[Face, ControlSections], cage: Cage, bay: Bay) -> Iterator[Outcome]:
        whole, bars = sites[bay.face], cage[bay.face]
        I_g, most = critical(whole, bay).section.I, bay.length / self.ratio
        sustained = clauses.long_term_deflection(
            v_g=self.of_gross(whole, bars, bay, "quasi-permanent"),
            I_g=I_g,
            I_eff=self._of_span(sites, cage, bay, "quasi-permanent"),
            xi=XI,
        )
        yield Outcome(LONG_TERM, sustained, most)
        # The prestress is the same under both loads, so it stays out of the difference.
        added = clauses.added_deflection(
            v_gq=self.of_gross(whole, None, bay, "characteristic"),
            I_gq=self._of_span(sites, cage, bay, "characteristic"),
            v_g=self.of_gross(whole, None, bay, "permanent"),
            I_p=self._of_span(sites, cage, bay, "permanent"),
            I_g=I_g,
        )
        yield Outcome(ADDED, added, bay.length / ADDED_RATIO)
        if bay.face == "soffit" and "top" in cage:
            yield from self._uplift(sites["top"], cage["top"], bay)
        if bars.are_tendons:
            with recording(False):
                lift = self.tendons.in_beam(whole, bars).P_1 * tendons.eccentricity(whole, bars)
            rise = bay.sag((lift - whole.forces("permanent").M) / (self.materials.E_cs * I_g))
            yield Outcome(CAMBER, clauses.long_term_deflection(v_g=rise, I_g=I_g, I_eff=I_g, xi=XI), most)

    def _uplift(self, whole: ControlSections, bars: Bars, bay: Bay) -> Iterator[Outcome]:
        """Of a span that its load or its neighbours lift, with the inertia of the section that hogs most."""
        rise, here = self.of_gross(whole, None, bay, "quasi-permanent"), critical(whole, bay)
        if (rise > 0).any():
            I_eff = self._of_section(here, bars, "quasi-permanent")[0]
            lasting = clauses.long_term_deflection(v_g=rise, I_g=here.section.I, I_eff=I_eff, xi=XI)
            yield Outcome(UPLIFT, lasting, bay.length / self.ratio)

    def of_gross(self, whole: ControlSections, bars: Bars | None, bay: Bay, situation: str) -> Array:
        """Of the uncracked concrete alone. Neither a haunch nor the span behind a cantilever is counted on."""
        moment = whole.forces(situation).M
        if bars is not None and bars.are_tendons:
            with recording(False):
                moment = moment - self.tendons.in_beam(whole, bars).P_inf * tendons.eccentricity(whole, bars)
        if bay.face == "top":
            moment = np.maximum(moment, 0.0)
        inertia = np.minimum(whole.section.I, critical(whole, bay).section.I)
        return bay.sag(moment / (self.materials.E_cs * inertia))

    def _of_span(self, sites: Mapping[Face, ControlSections], cage: Cage, bay: Bay, situation: str) -> Num:
        """A support counts only where the member runs on or is fixed, and has cracked."""
        here = critical(sites[bay.face], bay)
        own, member = self._of_section(here, cage[bay.face], situation)[0], here.member
        if bay.face == "top" or "top" not in cage:
            return own
        ends, last = [], len(member.spans) - 1
        stations = np.flatnonzero(sites["top"].span == bay.index)
        for station, beyond, end in zip(
            stations[[0, -1]], (bay.index, last - bay.index), member.ends, strict=True
        ):
            held = end == "fixed" or beyond > (end == "free")
            inertia, cracked = self._of_section(
                sites["top"].take(np.array([station])), cage["top"], situation
            )
            ends.append(np.where(held & cracked, np.minimum(inertia, here.section.I), own))
        return clauses.continuous_inertia(I_span=own, I_left=ends[0], I_right=ends[1])

    def _of_section(self, sites: ControlSections, bars: Bars, situation: str) -> tuple[Array, Array]:
        """The effective inertia, and whether the section has cracked."""
        materials, product, I_g = self.materials, bars.product, sites.section.I
        P: Num = 0.0
        strength, M = tendons.design_stress(materials, bars), sites.forces(situation).M
        # Without prestress to close them, the cracks of the whole load stay.
        worst = "characteristic" if situation == "quasi-permanent" and not bars.are_tendons else situation
        if bars.are_tendons:
            P = self.tendons.in_beam(sites, bars).P_inf
        N, e = flexure.tension(sites, worst), tendons.eccentricity(sites, bars)
        M_cr = np.maximum(flexure.cracking_moment(sites, materials.f_ctm, N, P, e), 0.0)
        cracked = M_cr < sites.forces(worst).M
        if not cracked.any():
            return I_g, cracked
        I_cr = sections.elastic(sites.outline, materials.E_cs, sections.layers_of(sites, bars)).inertia
        M = np.maximum(M, 1.0)
        if self.model == "bischoff":
            inertia = clauses.bischoff(M=M, M_cr=M_cr, I_g=I_g, I_cr=I_cr)
        else:
            left = (strength - P / bars.area) / product.modulus
            force = sections.balanced_force(
                sites.outline, materials.block, sites.section.h - bars.centre, left
            )
            beta_d = clauses.stiffening(A_f=bars.area, A_b=force / strength)
            inertia = clauses.branson(M=M, M_cr=M_cr, I_g=I_g, I_cr=I_cr, beta_d=beta_d)
        return np.where(cracked, inertia, I_g), cracked
