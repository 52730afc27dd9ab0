"""How much axial compression a member may carry and still be checked as a beam."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np

from optimizer.codes.clause import Mm, Mm2, Mm4, MPa, Newton, Ratio, clause
from optimizer.codes.protocol import Code, Limit, Outcome
from optimizer.codes.sites import Sites
from optimizer.mechanics.actions import N

AXIAL = Limit("axial", "Strength in axial compression", "ACI 318-19, 22.4.2", "kN")
AS_BEAM = Limit("axial-scope", "Compression within the rules for beams", "ACI 318-19, 9.5.2", "kN")
SLENDER = Limit("slenderness", "Compression with no second-order effects", "Our rule", "kN")
SIDEWAYS = Limit("slenderness-sideways", "Compression well below buckling sideways", "Our rule", "kN")

STOCKY = 22.0
"""The length over the radius of gyration up to which slenderness is neglected (recalled from ACI 318)."""
NEGLIGIBLE = 1.05
"""The magnification of the moments that is left out."""


@clause("ACI 318-19, 9.5.2")
def beam_compression(*, f_c: MPa, A_g: Mm2) -> Newton:
    """Greatest compression under which a member is a beam and not a column."""
    P_max: Newton = 0.1 * f_c * A_g
    return P_max


@clause("Our rule, after ACI 318-19, 6.6.4", recalled=True)
def first_order_compression(*, E_c: MPa, I_g: Mm4, l_0: Mm, beta_d: Ratio, delta: Ratio) -> Newton:
    """Compression that magnifies the moments by δ.

    l_0 is the span or twice a cantilever, and beta_d the share of the compression that is permanent.
    """
    P_c: Newton = np.pi**2 * 0.4 * E_c * I_g / ((1 + beta_d) * l_0**2)
    P_max: Newton = (1 - 1 / delta) * 0.75 * P_c
    return P_max


@dataclass(frozen=True)
class Compression:
    """No FRP for beams changes these limits."""

    code: Code

    def limits(self, sites: Sites) -> Iterator[Outcome]:
        demand, member = -sites.forces("uls").lower[N], sites.member
        if not (squeezed := demand > 0).any():
            return
        if (strength := self.code.axial_strength(sites)) is not None:
            yield Outcome(AXIAL, demand, strength, squeezed)
        note = "beyond this it is a column, whose rules are not checked"
        most = beam_compression(f_c=member.concrete.strength, A_g=sites.section.A)
        yield Outcome(AS_BEAM, demand, most, squeezed, note=note)
        l_0, section = np.array(member.effective_spans)[sites.span], sites.section
        lasting = np.clip(-sites.forces("permanent").lower[N] / np.maximum(demand, 1.0), 0.0, 1.0)
        limit = partial(first_order_compression, E_c=self.code.concrete_modulus, l_0=l_0, beta_d=lasting)
        slender = squeezed & (l_0 > STOCKY * np.sqrt(section.I / section.A))
        note = "beyond this it needs a second-order analysis"
        yield Outcome(SLENDER, demand, limit(I_g=section.I, delta=NEGLIGIBLE), slender, note=note)
        if member.section.shape == "rectangle":
            yield Outcome(
                SIDEWAYS, demand, limit(I_g=section.h * sites.b_w**3 / 12, delta=1.4), squeezed, note=note
            )
