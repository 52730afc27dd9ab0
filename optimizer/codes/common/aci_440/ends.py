"""ACI 440.2R: where flexural FRP may end, and the U-wraps that clamp it there."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from optimizer.codes.common import diagrams, nsm_shear
from optimizer.codes.common.aci_318.shear import ConcreteShear
from optimizer.codes.common.aci_440 import clauses
from optimizer.codes.common.aci_440.materials import FrpMaterials
from optimizer.codes.control_sections import ControlSections
from optimizer.codes.protocol.checks import End, Limit, Outcome
from optimizer.messages import say
from optimizer.model.arrays import Array, Num
from optimizer.model.design import Layouts

NSM_RUN_ON = 50.0
"""Our own margin, in mm, by which an NSM bar passes the last crack."""

_SOURCE = "ACI 440.2R-17, 14.1.2"
LENGTH = Limit("end-length", "Length past the last crack", _SOURCE, "mm", "strength", True)
INFLECTION = Limit("end-inflection", "Length past the point of inflection", _SOURCE, "mm", "detailing", True)
PEELING = Limit("end-shear", "Shear at an end with no U-wrap", _SOURCE, "kN", "strength", True)


@dataclass(frozen=True)
class Termination:
    materials: FrpMaterials
    shear: ConcreteShear
    stagger: float

    def development_length(self, frp: Layouts) -> Num:
        product = frp.product
        if not frp.is_nsm:
            return self.materials.edition.form(clauses.development_length)(
                E_f=product.modulus, t_f=frp.thickness, f_c=self.materials.f_c
            )
        return clauses.nsm_development_length(
            A_bar=product.area,
            u=nsm_shear.perimeter(product),
            E_f=product.modulus,
            eps_fd=self.materials.usable_strain(frp),
            tau_b=nsm_shear.BOND_STRESS,
        )

    def length(self, sections: ControlSections, frp: Layouts, end: End) -> Iterator[Outcome]:
        """No anchor shortens these lengths, but for one that is known to hold the whole force.

        l_df does not develop the debonding strain, so it is measured from the last crack. l_db does, so an
        NSM bar, which counts only l_db in from its end, needs only to reach uncracked concrete.
        """
        if np.all(end.held):
            return
        by_bond = np.logical_not(end.held)
        uncracked = sections.over_member(diagrams.distance_to_crack, self.materials.f_r, end.inward)
        uncracked = np.maximum(uncracked - frp.anchor_length, 0.0)
        l_d = NSM_RUN_ON if frp.is_nsm else self.development_length(frp)
        needed = clauses.end_length(l_d=l_d, n=frp.layers, stagger=self.stagger)
        yield Outcome(LENGTH, needed, uncracked, by_bond)
        continuous = sections.over_member(_reverses_further_out, end.inward)
        if continuous.any():
            l_d = np.maximum(sections.d / 2, self.materials.edition.foot / 2)
            needed = clauses.end_length(l_d=l_d, n=frp.layers, stagger=self.stagger)
            yield Outcome(
                INFLECTION,
                needed,
                sections.over_member(_distance_to_tension, end.inward),
                continuous & by_bond,
            )

    def peeling(self, sections: ControlSections, frp: Layouts, end: End) -> Iterator[Outcome]:
        if np.any(loose := end.may_peel(frp)):
            V_c, _ = sections.cached(self.shear.shares)
            yield Outcome(
                PEELING, sections.forces("uls").V, 0.67 * V_c, loose, note=say("note-end-needs-clamp")
            )


@dataclass(frozen=True)
class Clamp:
    """A U-wrap over the end of flexural FRP. The European codes have no rule for it and borrow this one."""

    materials: FrpMaterials

    def demand(self, frp: Layouts, strain: Num) -> Num:
        return clauses.force_to_clamp(A_f=frp.area, E_f=frp.product.modulus, eps_fd=strain + frp.prestrain)

    def capacity(self, sections: ControlSections, wrap: Layouts) -> Num:
        _, eps_fu = self.materials.rupture(wrap.product)
        return clauses.clamp_force(
            t_f=wrap.thickness,
            w_f=wrap.count * wrap.width,
            E_f=wrap.product.modulus,
            kappa_v=self.materials.bond_reduction(sections, wrap, eps_fu),
            eps_fu=eps_fu,
        )


def _distance_to_tension(sections: ControlSections, inward: int) -> Array:
    return diagrams.distance_to(sections, sections.forces("uls").M, inward)


def _reverses_further_out(sections: ControlSections, inward: int) -> Array:
    """Whether this face is always in compression somewhere between an end and the end of its span.

    It also counts a span that can be in tension all through, from support to support: FRP cannot end in that one.
    """
    found = np.zeros(len(sections.x), dtype=bool)
    moment = sections.forces("uls").M
    for span in np.unique(sections.span):
        stations = np.flatnonzero(sections.span == span)[::inward]
        found[stations] = np.logical_or.accumulate(moment[stations] < 0)
        found[stations] |= 0 < moment[stations].min() < min(moment[stations[[0, -1]]])
    return found
