"""The checks of a prestressed strip: its level, its release and its anchorage."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from optimizer.codes.common import solves
from optimizer.codes.common.prestress import clauses, glue_line, nsm_transfer
from optimizer.codes.common.prestress.clauses import LAMINATES, NSM
from optimizer.codes.common.prestress.rules import adhesive
from optimizer.codes.control_sections import ControlSections
from optimizer.codes.protocol.checks import End, Limit, NoteIf, Outcome
from optimizer.codes.protocol.strengthening import ServiceCode
from optimizer.mechanics import section
from optimizer.mechanics.elastic import transformed
from optimizer.messages import Text, say
from optimizer.model.arrays import Num
from optimizer.model.design import Layouts
from optimizer.model.market.anchors import AnchorSystem
from optimizer.model.market.product import Product

_CATALOG = "Anchorage catalog"
LEVEL = Limit("prestress-level", "Prestress within the product's limit", LAMINATES, "MPa", "detailing")
ANCHOR_LEVEL = Limit("anchor-level", "Prestress within the anchorage's limit", _CATALOG, "MPa", "detailing")
JACK = Limit("anchor-prestress", "Jack force within the anchorage's limit", _CATALOG, "kN", "detailing")
LAYERS = Limit("prestress-layers", "Layers of a prestressed strip", "Site practice", "", "detailing")
TESTED = Limit("prestress-tested", "Prestrain within what was tested in grooves", NSM, "‰", "detailing")
CURING = Limit("curing", "Curing before release", NSM, "h", "detailing")
TRANSFER = Limit("transfer-length", "Length that builds up the prestress", NSM, "mm", "detailing")
OPPOSITE = Limit("opposite-face", "Tension on the face opposite the prestress", LAMINATES, "MPa", "service")
SQUEEZE = Limit("prestress-compression", "Compression beside the prestress", LAMINATES, "MPa", "service")
ANCHOR = Limit("anchor-force", "Force in a bolted anchorage under the factored load", _CATALOG, "kN")
GLUE = Limit("glue-line", "Principal tension at an unanchored end", LAMINATES, "MPa", "service", True)

GLUE_POISSON = 0.3
MOST_SLIP = 0.2
"""Our limit on the slip as a share of the elongation. The slip is an estimate, so the force must not hang on it."""


def unsuitable(product: Product, system: AnchorSystem) -> Text | None:
    """Why this product cannot be prestressed with this anchorage; None where it can."""
    if not product.prestressable:
        return say("unfit-not-prestressable")
    if product.fibre == "glass":
        return say("unfit-glass-prestressed")
    if product.technique not in system.techniques:
        return say("unfit-anchorage", anchorage=system.name, technique=product.technique)
    return None


@dataclass(frozen=True)
class PrestressedStrips:
    code: ServiceCode

    def limits(self, sections: ControlSections, frp: Layouts | None) -> Iterator[Outcome]:
        """On the prestress itself, wherever the strip lies."""
        if frp is None or frp.system is None:
            return
        product, system = frp.product, frp.system
        strength = self.code.prestress_basis(product)
        stress, force = clauses.jack_force(eps_p=frp.prestrain, E_f=product.modulus, A_1=product.area)
        yield Outcome(LEVEL, stress, self.code.number("max_prestress") * strength)
        yield Outcome(LAYERS, frp.layers, 1.0)
        if system.share_limit < 1:
            yield Outcome(ANCHOR_LEVEL, stress, system.share_limit * strength)
        if np.isfinite(system.force_limit):
            yield Outcome(JACK, force, system.force_limit)
        if frp.is_nsm:
            yield Outcome(TESTED, frp.prestrain, nsm_transfer.HIGHEST_TESTED_PRESTRAIN)
            yield Outcome(CURING, nsm_transfer.LEAST_CURING_HOURS, self.code.number("curing_hours"))

    def spare_strain(self, frp: Layouts, system: AnchorSystem) -> Num:
        """How far beyond its prestrain the jack may stretch a strip, to make up for the slip of its anchorage."""
        product, share = frp.product, min(self.code.number("max_prestress"), system.share_limit)
        most = min(share * self.code.prestress_basis(product), system.force_limit / product.area)
        return np.clip(most / product.modulus - frp.prestrain, 0.0, MOST_SLIP * frp.prestrain)

    def transfer(self, sections: ControlSections, frp: Layouts | None) -> Iterator[Outcome]:
        if frp and frp.system and frp.is_nsm:
            length = self.transfer_length(sections, frp.product)
            unfit = NoteIf(~np.isnan(length), "", say("note-no-transfer-length"))
            yield Outcome(TRANSFER, np.where(np.isnan(length), np.inf, length), frp.system.length, note=unfit)

    def transfer_length(
        self, sections: ControlSections, product: Product, hours: float = nsm_transfer.TESTED_HOURS
    ) -> Num:
        return nsm_transfer.creep_length(
            E_c=self.code.concrete_modulus,
            E_f=product.modulus,
            E_a=adhesive(self.code).modulus(hours),
            A_s=sections.properties.A_s,
            w_g=self.code.detailing.groove(product)[0],
        )

    def release(self, sections: ControlSections, frp: Layouts | None) -> Iterator[Outcome]:
        """With the whole prestress: just after release, and under the least moment in service."""
        if frp is None or frp.system is None:
            return
        code, E_c = self.code, self.code.concrete_modulus
        f_t = 0.0 if code.scenario.limits.cracking == "decompression" else code.tensile_strength
        # A section that was whole at bonding takes the most from the strip.
        layer = solves.bonded(sections, replace(frp, loss=0.0), E_c, code.detailing, np.inf).layer()
        at_release = 0.0 if code.choice("opposite_face") == "decompression" else code.release_tension
        cases = (
            (solves.at_bonding(frp), "just after release", at_release),
            (code.service, "under the least moment in service", f_t),
        )
        for situation, title, tension in cases:
            forces = sections.forces(situation)
            for axial in forces.axial_cases:
                state = solves.uncracked(sections, title, E_c, forces.M_least, axial, layer)
                yield Outcome(OPPOSITE, E_c * state.top_strain, tension)
                yield Outcome(
                    SQUEEZE, -E_c * state.strain_at(sections.h), 0.45 * code.member.concrete.strength
                )

    def end(self, sections: ControlSections, frp: Layouts, end: End) -> Iterator[Outcome]:
        """The prestress counts against the concrete from the strip's very end, however gently it is fed in."""
        if frp.system is None:
            return
        yield from self.release(sections, frp)
        if frp.is_bolted:
            yield from self._bolted(sections, frp, frp.system, end)
        elif frp.system.hold == "bond" and not frp.is_nsm:
            stress, most = self.glue_line(sections, frp)[2], self.code.tensile_strength
            yield Outcome(GLUE, stress, most, note=say("note-needs-anchorage"))

    def _bolted(
        self, sections: ControlSections, frp: Layouts, system: AnchorSystem, end: End
    ) -> Iterator[Outcome]:
        """The anchorage holds the whole force of the cracked section behind it, with no help from bond."""
        whole, x = sections.whole, sections.x + end.inward * system.length
        behind = sections.nearest(x)
        moment = np.maximum(np.interp(x, whole.x, self.code.design_moment(whole)), 0.0)
        concrete, (*steel, strip) = self.code.ultimate(behind, replace(frp, loss=0.0))
        layers = [*steel, replace(strip, strain_limit=np.inf)]
        axial = behind.forces("uls").N
        state = section.at_moment(behind.net_outline, concrete, layers, moment=moment, axial=axial)
        solves.show(say("solve-behind-anchorage"), state, axial, behind.layer_name)
        yield Outcome(ANCHOR, state.layer_force(-1) / frp.count, system.force_limit)

    def glue_line(self, sections: ControlSections, frp: Layouts) -> tuple[Num, Num, Num]:
        """Shear, peeling and principal tension at the end of a long laminate, under the factored load."""
        code, product, E_c = self.code, frp.product, self.code.concrete_modulus
        E_a, t_a = code.number("glue_modulus"), code.number("glue_thickness")
        shape = transformed(sections.outline, E_c, solves.steel(sections, None), net=True)
        e = code.detailing.depth_of(frp, sections.h, sections.member) - shape.centroid
        G_a, omega = glue_line.shear_lag(
            E_a=E_a,
            nu_a=GLUE_POISSON,
            t_a=t_a,
            b_f=frp.count * frp.width,
            E_f=product.modulus,
            A_f=frp.area,
            E_c=E_c,
            A_0=shape.area,
            I_0=shape.inertia,
            e=e,
        )
        shared: dict[str, Num] = {"G_a": G_a, "t_a": t_a, "omega": omega}
        uls, before = sections.forces("uls"), sections.forces(solves.at_bonding(frp))
        M_a, V_a = np.maximum(uls.M - before.M, 0.0), np.maximum(uls.V - before.V, 0.0)
        return glue_line.peeling(
            tau_p=glue_line.shear_from_prestress(eps_f0=frp.prestrain, L_f=sections.span_length, **shared),
            tau_q=glue_line.shear_from_load(M_a=M_a, V_a=V_a, E_c=E_c, I_0=shape.inertia, e=e, **shared),
            E_a=E_a,
            t_a=t_a,
            E_f=product.modulus,
            t_f=frp.thickness,
        )
