"""Shear over FRP bars. The study has none, so these are the rules of ACI 440.1R-15, as recalled."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from optimizer.codes.common import diagrams
from optimizer.codes.common.aci_318.stirrups import leg_spacing
from optimizer.codes.control_sections import ControlSections
from optimizer.codes.nbr import clauses, flexure, states
from optimizer.codes.nbr.clauses import ACI
from optimizer.codes.nbr.materials import Materials
from optimizer.codes.protocol.checks import Limit, Outcome
from optimizer.model.arrays import Num
from optimizer.model.frp_bars import Bars

SHEAR = Limit("shear", "Shear strength", f"{ACI}, 8.2", "kN", recalled=True)
WEB = Limit("shear-strut", "Most shear that stirrups could give the web", f"{ACI}, 8.2", "kN", recalled=True)
LEAST = Limit(
    "minimum-stirrups", "Least stirrups, as a stress in the web", f"{ACI}, 8.2", "MPa", "detailing", True
)
SPACING = Limit("stirrup-spacing", "Spacing of the stirrups", f"{ACI}, 8.3", "mm", "detailing", True)
LEGS = Limit("stirrup-legs", "Spacing of the legs across the web", "ACI 318-19, 9.7.6.2.2", "mm", "detailing")
WIDEST_SPACING = 600.0


@dataclass(frozen=True)
class Shear:
    """Prestress earns nothing. Without `with_stirrups`, only the size of the web is checked."""

    materials: Materials
    stirrup_modulus: float
    with_stirrups: bool

    def strength(self, sections: ControlSections, bars: Bars) -> Iterator[Outcome]:
        f_ck, section, b_w = self.materials.f_ck, sections.properties, sections.b_w
        demand, d = sections.over_member(diagrams.design_shear, "uls", False), section.h - bars.centre
        cracked = states.elastic(sections.outline, self.materials.E_cs, states.layers_of(sections, bars))
        V_c = clauses.concrete_shear(
            f_ck=f_ck, b_w=b_w, x_cr=cracked.x, N=flexure.tension(sections, "uls"), A=section.A
        )
        if not self.with_stirrups:
            yield Outcome(
                WEB, demand, clauses.shear_strength(V_c=V_c, V_f=f_ck * b_w * d, f_ck=f_ck, b_w=b_w, d=d)
            )
            return
        V_f: Num = 0.0
        spacing: Num = 0.0
        legs: Num = 0.0
        for zone, area in sections.stirrups():
            # Sloping stirrups count for their share square to the axis, and none that a crack can pass between.
            upright = area * np.sin(np.radians(zone.angle)) * (zone.spacing <= d)
            f_y = min(zone.yield_strength, 420.0)
            V_f = V_f + clauses.stirrup_shear(
                A_v=upright, s=zone.spacing, f_y=f_y, E_v=self.stirrup_modulus, d=d
            )
            spacing = np.maximum(spacing, zone.spacing * (area > 0))
            if zone.legs:
                legs = np.maximum(legs, leg_spacing(zone, sections.member.section) * (area > 0))
        yield Outcome(SHEAR, demand, clauses.shear_strength(V_c=V_c, V_f=V_f, f_ck=f_ck, b_w=b_w, d=d))
        needed = demand > 0.75 * V_c * (1.0 if sections.member.section.shape == "slab" else 0.5)
        yield Outcome(LEAST, 0.35, V_f / (b_w * d), needed)
        close = demand / 0.75 - V_c > 0.33 * np.sqrt(f_ck) * b_w * d
        yield Outcome(
            SPACING,
            spacing,
            np.minimum(d / 2, WIDEST_SPACING) / (1 + close),
            needed & (np.asarray(spacing) > 0),
        )
        yield Outcome(
            LEGS, legs, np.minimum(d, WIDEST_SPACING) / (1 + close), needed & (np.asarray(legs) > 0)
        )
