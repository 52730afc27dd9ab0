"""Limits that prestress makes worth asking for. They hold for passive FRP and the bare member alike."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from optimizer.codes.clause import recording
from optimizer.codes.common import diagrams, solves
from optimizer.codes.common.prestress import clauses
from optimizer.codes.control_sections import ControlSections
from optimizer.codes.protocol.checks import Limit, NoteIf, Outcome
from optimizer.codes.protocol.strengthening import ServiceCode
from optimizer.mechanics import section
from optimizer.mechanics.elastic import transformed
from optimizer.messages import say
from optimizer.model.design import Layouts

UNCRACKED = Limit("cracking", "Cracking moment, in service", "Scenario", "kNm", "service")
DECOMPRESSION = Limit("cracking", "Decompression moment, in service", "Scenario", "kNm", "service")
DUCTILITY = Limit(
    "ductility", "Curvature at failure over that at yield", "Our rule, or the scenario's", "", "service"
)

NSM_DUCTILITY = 2.0
"""Of prestressed NSM, which lost ductility in proportion to its level in the tests of Costa (2014)."""


@dataclass(frozen=True)
class CrackingAndDuctility:
    code: ServiceCode

    def cracking(self, sections: ControlSections, frp: Layouts | None) -> Iterator[Outcome]:
        """A section that is cracked at bonding has no tensile strength left, so its cracks must be closed."""
        code, h = self.code, sections.h
        E_c, forces = code.concrete_modulus, sections.forces(code.cracking_situation)
        whole = code.scenario.limits.cracking == "uncracked"
        f_t = code.tensile_strength if whole else 0.0
        layer = solves.bonded(sections, frp, E_c, code.detailing, f_t).layer() if frp else None
        state = solves.uncracked(sections, "in service", E_c, forces.M, forces.N, layer)
        shape = transformed(sections.outline, E_c, state.layers)
        cracked = (
            sections.over_member_recorded(self._cracked_by_permanent_load)
            if whole and frp
            else np.zeros(1, dtype=bool)
        )
        capacity = clauses.cracking_moment(
            M=forces.M,
            E_c=E_c,
            eps_b=state.strain_at(h),
            f_t=np.where(cracked, 0.0, f_t),
            I_t=shape.inertia,
            y_t=h - shape.centroid,
        )
        note = NoteIf(cracked, say("note-cracks-must-close"))
        applies = (forces.M > 0) | (forces.N > 0)
        yield Outcome(UNCRACKED if whole else DECOMPRESSION, forces.M, capacity, applies, note=note)

    def _cracked_by_permanent_load(self, sections: ControlSections) -> np.ndarray:
        E_c, strains = self.code.concrete_modulus, []
        for forces in map(sections.forces, ("permanent", "bonding")):
            with recording(False):
                strains.append(solves.uncracked(sections, "", E_c, forces.M, forces.N).strain_at(sections.h))
        return E_c * np.maximum(*strains) > self.code.tensile_strength

    def ductility(self, sections: ControlSections, frp: Layouts | None) -> Iterator[Outcome]:
        """Unless the scenario asks for more, the steel beside prestressed laminates must at least yield.

        It is least before any prestress is lost, and matters where the moment is near its peak or the strength.
        """
        least = self.code.scenario.limits.ductility
        if frp is None or not (least or frp.system):
            return
        concrete, layers = self.code.ultimate(sections, replace(frp, loss=0.0, bond_force=None))
        forces, outline = sections.forces("uls"), sections.net_outline
        yielding = [replace(layer, strain_limit=layer.yield_strain) for layer in layers[:-1]]
        failure = section.at_failure(outline, concrete, layers, axial=forces.N)
        first = section.at_failure(
            outline, concrete, [*yielding, replace(layers[-1], strain_limit=np.inf)], axial=forces.N
        )
        ratio = clauses.ductility(
            kappa_u=failure.curvature, kappa_y=np.where(first.governing == -1, np.inf, first.curvature)
        )
        strained = (
            0.75 * np.fmin(sections.over_member(diagrams.peak_in_span, "uls"), failure.moment) < forces.M
        )
        yield Outcome(DUCTILITY, least or (NSM_DUCTILITY if frp.is_nsm else 1.0), ratio, strained)
