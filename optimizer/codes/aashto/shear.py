"""Strength in shear by LRFD's general or simplified procedure, with ACI 440.2R's share of the FRP."""

from collections.abc import Iterator
from contextlib import nullcontext
from dataclasses import dataclass, field, replace
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from optimizer.codes.aashto import clauses
from optimizer.codes.aashto.flexure import GUIDE, KSI, Flexure
from optimizer.codes.clause import recording
from optimizer.codes.common import diagrams
from optimizer.codes.common.aci_318.editions import INCH
from optimizer.codes.common.aci_318.shear import ConcreteShear
from optimizer.codes.common.aci_440 import shear
from optimizer.codes.control_sections import ControlSections, SectionProperties
from optimizer.codes.protocol.checks import Limit, Outcome
from optimizer.mechanics.actions import V
from optimizer.model.arrays import Array, Num
from optimizer.model.design import Layouts
from optimizer.model.member import Tendon

SHEAR = Limit("shear", "Shear strength", "AASHTO LRFD, 5.7.3; ACI 440.2R-17, 11.3", "kN")
BARE = Limit("bare-shear", "Shear with the FRP lost", GUIDE, "kN", recalled=True)
SHALLOW = 16 * INCH
"""Below this height the simplified procedure needs no stirrups."""


class Web(NamedTuple):
    """A web under one situation. `V_u` and `N_u` are read at the critical section, for a station nearer a support."""

    V_u: Array
    N_u: Array
    V_c: Num
    V_s: Num
    V_p: Num
    theta: Num
    d_v: Num


@dataclass(frozen=True, eq=False, kw_only=True)
class LrfdShear(ConcreteShear):
    """What the concrete and the old steel carry. It falls as the load rises, and FRP does not change it."""

    flexure: Flexure
    simplified: bool
    aggregate: float
    _force_depths: WeakKeyDictionary[SectionProperties, Array] = field(default_factory=WeakKeyDictionary)

    def demand(self, sections: ControlSections, situation: str) -> Array:
        return sections.over_member(self._demand, situation)

    def shares(self, sections: ControlSections, situation: str = "uls") -> tuple[Num, Num]:
        web = sections.cached(self.web, situation)
        return web.V_c, web.V_s

    def depth(self, sections: ControlSections) -> Array:
        """d_v. No load changes its section solve, so a rating solves it once."""
        whole = sections.whole
        if whole.properties not in self._force_depths:
            with recording(False):
                found = self.flexure.at_failure(whole, None).concrete_depth
            self._force_depths[whole.properties] = np.where(np.isfinite(found), found, whole.d).reshape(-1)
        y_c = self._force_depths[whole.properties][sections.index]
        return np.asarray(clauses.shear_depth(d_e=sections.d, y_c=y_c, h=sections.h))

    def draped_shear(self, sections: ControlSections) -> Num:
        """V_p, the upward part of the prestress. Straight tendons have none."""
        return sections.over_member(self._draped_shear) if sections.member.is_draped else 0.0

    def _draped_shear(self, sections: ControlSections) -> Array:
        """It adds to shear of the other sign. So it counts only as far as that shear stays the lesser."""
        whole = sections.properties.V_p
        V_p = abs(whole)
        for forces in map(sections.forces, ("uls", "bare")):
            against = np.where(whole > 0, -forces.lower[V], forces.upper[V])
            V_p = np.minimum(V_p, forces.V - against - abs(whole))
        return np.where(whole == 0, 0.0, V_p)

    def web(self, sections: ControlSections, situation: str) -> Web:
        M_u, V_u, N_u, F_po, EA_s = sections.over_member(self._at_critical_sections, situation)
        d_v, V_p = self.depth(sections), self.draped_shear(sections)
        concrete: dict[str, Num] = {"f_c": self.materials.f_c, "b_v": sections.b_w, "u_ksi": KSI}
        most = self.materials.edition.stirrup_yield
        # A crack can pass between stirrups that lie further apart than it is long.
        zones = [
            (zone, area * (zone.spacing <= d_v * (1 + 1 / np.tan(np.radians(zone.angle))) + 1e-6))
            for zone, area in sections.stirrups()
        ]
        q_v = sum(area * min(zone.yield_strength, most) / zone.spacing for zone, area in zones)
        r_v = clauses.stirrup_share(q_v=q_v, **concrete)
        plain = self.simplified and not sections.member.is_prestressed
        simple = plain & (N_u <= 0) & ((r_v >= 1) | (sections.h < SHALLOW))
        with recording(False) if simple.all() else nullcontext():
            eps_s = clauses.steel_strain(M_u=M_u, V_u=V_u, N_u=N_u, V_p=V_p, F_po=F_po, EA_s=EA_s, d_v=d_v)
            beta, theta = clauses.general_procedure(
                eps_s=eps_s, r_v=r_v, d_v=d_v, a_g=self.aggregate, u_in=INCH
            )
        if plain:
            beta, theta = np.where(simple, 2.0, beta), np.where(simple, 45.0, theta)
        V_c = clauses.concrete_shear(beta=beta, d_v=d_v, **concrete)
        V_s: Num = 0.0
        for zone, area in zones:
            V_s = V_s + clauses.stirrup_shear(
                A_v=area,
                f_y=min(zone.yield_strength, most),
                s=zone.spacing,
                alpha=zone.angle,
                theta=theta,
                d_v=d_v,
            )
        for bars, angle, area in sections.bends():
            f_y = min(bars.yield_strength, most)
            V_s = V_s + clauses.bent_bar_shear(A_v=area, f_y=f_y, alpha=angle, d_v=d_v, **concrete)
        return Web(V_u, N_u, V_c, V_s, V_p, theta, d_v)

    def _demand(self, sections: ControlSections, situation: str) -> Array:
        V_u = sections.over_member(self._at_critical_sections, situation)[1]
        return V_u + diagrams.chord_shear(sections, situation) if sections.member.haunches else V_u

    def _at_critical_sections(self, sections: ControlSections, situation: str) -> Array:
        """M_u, V_u, N_u, F_po and EA_s. Within d_v of a support's face they are those at d_v.

        Compression is not counted, as it may be absent when the shear is greatest.
        """
        forces, section = sections.forces(situation), sections.properties
        f_po = np.array([[_locked_stress(bar.tendon)] for bar in sections.member.bars])
        F_po = (f_po * section.bar_area * section.in_tension).sum(axis=0)
        rows = np.array([np.maximum(forces.M, 0.0), forces.V, np.maximum(forces.N, 0.0), F_po, section.EA_s])
        found = rows.copy()
        # The envelope of traffic is curved, so the standing loads alone tell whether a point load lies between.
        standing = ("permanent", "variable") if self.traffic else (situation,)
        near = diagrams.near_supports(sections, situation, self.depth(sections), standing)
        for inside, at in near if self.from_d else ():
            found[:, inside] = [[diagrams.read_at(sections, row, at)] for row in rows]
        return found


@dataclass(frozen=True, eq=False)
class Shear(shear.Shear):
    """`condition` is φ_c of the Manual for Bridge Evaluation."""

    concrete: LrfdShear
    condition: float

    def strength(self, sections: ControlSections, frp: Layouts | None) -> Iterator[Outcome]:
        for outcome in super().strength(sections, frp):
            if outcome.limit.id == SHEAR.id:
                outcome = replace(outcome, limit=SHEAR, applies=_in_tension(sections))
            yield outcome

    def without_frp(
        self, sections: ControlSections, limit: Limit = BARE, situation: str = "bare"
    ) -> Iterator[Outcome]:
        for outcome in super().without_frp(sections, limit, situation):
            yield replace(outcome, applies=_in_tension(sections))

    def _capacity(
        self, sections: ControlSections, V_c: Num, V_s: Num, V_f: Num = 0.0, psi_f: float = 1.0
    ) -> Num:
        return clauses.shear_strength(
            V_c=V_c,
            V_s=V_s,
            V_p=self.concrete.draped_shear(sections),
            V_f=V_f,
            psi_f=psi_f,
            phi_c=self.condition,
            f_c=self.materials.f_c,
            b_v=sections.b_w,
            d_v=self.concrete.depth(sections),
        )


def _locked_stress(tendon: Tendon | None) -> float:
    """f_po. LRFD's 0.7 f_pu is for the usual prestress, so by our own rule it falls with one below 0.5 f_pu."""
    return 0.7 * min(tendon.strength, 2 * tendon.stress) if tendon else 0.0


def _in_tension(sections: ControlSections) -> Array:
    """Where this face may be in tension. Elsewhere the other face's steel decides the shear strength."""
    forces = sections.forces("uls")
    return (forces.M > 0) | (forces.M_least >= 0)
