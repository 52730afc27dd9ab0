"""Section solves as the codes ask for them. While a recorder is on, each prints its strain plane and forces."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, fields, replace
from functools import partial

import numpy as np

from optimizer.codes.clause import Newton, Nmm, clause, figure_line, is_recording, record, recording, scalar
from optimizer.codes.common.prestress import clauses
from optimizer.codes.control_sections import ControlSections
from optimizer.codes.protocol.detailing import Detailing
from optimizer.mechanics import laws, section
from optimizer.mechanics.laws import ConcreteLaw, Layer
from optimizer.mechanics.section import StrainState
from optimizer.messages import Text, say
from optimizer.model.arrays import Array, Num
from optimizer.model.design import Layouts
from optimizer.model.member import BarGroup
from optimizer.model.results.findings import Step

SteelLaw = Callable[[BarGroup, float], Layer]
"""A bar group's law at a partial factor, as a layer with no place yet."""


@dataclass(frozen=True, eq=False)
class Bonded:
    """Flexural FRP in a section, with design values. `eps_bi` is the concrete's strain there at bonding.

    `prestrain` is the strip's lasting prestrain. `strain_limit` bounds the sum of that and what is added.
    """

    area: Num
    depth: Num
    modulus: Num
    eps_bi: Num = 0.0
    strain_limit: Num = np.inf
    prestrain: Num = 0.0

    def layer(self, *, capped: bool = False) -> Layer:
        """A capped layer keeps its stress at the strain limit and does not end the solve there."""
        stress, limit = (self.modulus * self.strain_limit, np.inf) if capped else (np.inf, self.strain_limit)
        return Layer(self.area, self.depth, self.modulus, stress, False, self.prestrain - self.eps_bi, limit)

    def limited(self, sections: ControlSections, frp: Layouts, debonding: Num, rupture: Num) -> "Bonded":
        """With its strain limit: `debonding` for passive FRP, which prestress may raise up to `rupture`."""
        if frp.bond_force:
            debonding = np.minimum(debonding, frp.bond_force(sections.x) / (frp.area * self.modulus))
        if frp.system is None and not frp.on_sides:
            return replace(self, strain_limit=debonding)
        # Strips on the soffit are stretched more than the centre of all strips.
        half = sections.h / 2
        reach = np.where(frp.count > frp.on_sides, (self.depth - half) / half, 1.0) if frp.on_sides else 1.0
        held = frp.is_nsm or (frp.system is not None and frp.system.takes_prestress)
        most = np.maximum(rupture, debonding) if held else debonding
        limit = clauses.prestressed_strain(eps_p=self.prestrain, k=reach, eps_fd=debonding, eps_max=most)
        return replace(self, strain_limit=limit)


def bonded(
    sections: ControlSections, frp: Layouts, E_c: float, detailing: Detailing, f_t: float | None = None
) -> Bonded:
    """The FRP as a layer of the section, with no limit on its strain yet.

    The section is taken as uncracked at bonding up to the stress `f_t`, by default `sections.uncracked_to`.
    """
    depth, situation = detailing.depth_of(frp, sections.h, sections.member), at_bonding(frp)
    f_t = (sections.uncracked_to or None) if f_t is None else f_t
    if frp.system and frp.tensioning == "member":
        # The jack bears on the member, which has already shortened when the strip is fixed.
        force = frp.prestrain * frp.product.modulus * frp.area
        top, curvature = _plane_under_jack(sections, (E_c, situation, f_t), force, depth)
    else:
        top, curvature = sections.over_member_recorded(plane_at_bonding, E_c, situation, f_t)
    strain = _at_depth(top, curvature, depth)
    return Bonded(frp.area, depth, frp.product.modulus, strain, prestrain=frp.prestrain * (1 - frp.loss))


def _plane_under_jack(
    sections: ControlSections, state: tuple[float, str, float | None], force: Array, depth: Array
) -> Array:
    """Several checks of the same layouts ask for it, so the last one for each state is kept."""
    planes, given = (
        sections.cached(_last_planes),
        [(array.shape, array.tobytes()) for array in (force, depth)],
    )
    if (last := planes.get(state)) is None or last[0] != given:
        planes[state] = last = given, plane_at_bonding(sections, *state, force, depth)
    return last[1]


def _last_planes(sections: ControlSections) -> dict[object, tuple[object, Array]]:
    """Empty at first, and whenever a recorder is on."""
    return {}


def at_bonding(frp: Layouts) -> str:
    """The situation in which this FRP is bonded."""
    return "propped" if frp.propped else "bonding"


def design_law(bar: BarGroup, gamma_s: float) -> Layer:
    """Bars are elastic, then flat. A tendon rises on towards its strength, and fails at 0.9 of its strain."""
    f_yd = bar.yield_strength / gamma_s
    if bar.tendon is None:
        return Layer(0.0, 0.0, bar.modulus, f_yd)
    eps_y, eps_u = f_yd / bar.modulus, bar.tendon.rupture_strain
    slope = (bar.tendon.strength / gamma_s - f_yd) / (eps_u - eps_y)
    return Layer(0.0, 0.0, bar.modulus, strain_limit=0.9 * eps_u, bends=((eps_y, max(slope, 1.0)),))


def steel(sections: ControlSections, gamma_s: float | None, law: SteelLaw = design_law) -> list[Layer]:
    """Bars and tendons at their design strength; with no factor, elastic without end, so that an excess shows."""
    return list(sections.cached(_steel, gamma_s, law))


def _steel(sections: ControlSections, gamma_s: float | None, law: SteelLaw) -> list[Layer]:
    section, stressed = sections.properties, sections.member.is_prestressed
    areas = section.bar_area if gamma_s else section.stressed_area
    return [
        replace(
            law(bar, gamma_s) if gamma_s else Layer(0.0, 0.0, bar.modulus),
            area=areas[group],
            depth=section.bar_depth[group],
            locked_strain=section.locked[group] if stressed else 0.0,
        )
        for group, bar in enumerate(sections.member.bars)
    ]


def at_failure(
    sections: ControlSections,
    concrete: ConcreteLaw,
    gamma_s: float,
    axial: Num,
    frp: Layer | None = None,
    law: SteelLaw = design_law,
) -> StrainState:
    layers = steel(sections, gamma_s, law) + ([frp] if frp else [])
    state = section.at_failure(sections.net_outline, concrete, layers, axial=axial)
    if is_recording():
        show(say("solve-at-failure", law=concrete.name), state, axial, sections.layer_name)
    return state


def under_load(
    sections: ControlSections,
    concrete: ConcreteLaw,
    gamma_s: float,
    moment: Num,
    axial: Num,
    frp: Layer | None = None,
) -> StrainState:
    """The cracked section under a factored moment, with the design laws."""
    layers = steel(sections, gamma_s) + ([frp] if frp else [])
    state = section.at_moment(sections.net_outline, concrete, layers, moment=moment, axial=axial)
    show(say("solve-under-factored-moment", law=concrete.name), state, axial, sections.layer_name)
    return state


@clause("Equilibrium")
def two_stages(*, M_s: Nmm, N_s: Newton, M_slab: Nmm, N_slab: Newton) -> tuple[Nmm, Newton]:
    """Forces that strain a section cast in one as the girder is strained in its two stages.

    M_slab and N_slab are what the slab would carry if it had shared the strain of the girder alone.
    """
    M_e: Nmm = M_s + M_slab
    N_e: Newton = N_s + N_slab
    return M_e, N_e


def elastic(
    sections: ControlSections,
    title: str,
    E_c: float,
    moment: Num,
    axial: Num,
    frp: Layer | None = None,
    *,
    cracked: bool = True,
) -> StrainState:
    """The elastic section under a moment. Uncracked, its FRP may be in compression, so that states add up."""
    layers = steel(sections, None) + ([frp if cracked else replace(frp, compression=True)] if frp else [])
    outline = sections.net_outline if cracked else sections.outline
    if sections.member.section.precast:
        M_slab, N_slab = sections.properties.M_slab, sections.properties.N_slab
        moment, axial = two_stages(M_s=moment, N_s=axial, M_slab=M_slab, N_slab=N_slab)
    state = section.at_moment(
        outline, laws.linear(E_c, tension=not cracked), layers, moment=moment, axial=axial
    )
    if is_recording():
        heading = say("solve-cracked" if cracked else "solve-uncracked", when=title, E_c=E_c)
        show(heading, state, axial, sections.layer_name)
    return state


uncracked = partial(elastic, cracked=False)


def in_service(
    sections: ControlSections,
    title: str,
    E_c: float,
    moment: Num,
    axial: Num,
    frp: Bonded | None = None,
    f_t: float = 0.0,
) -> StrainState:
    """Cracked, but whole where prestress keeps the face's stress below `f_t`."""
    layer = frp.layer() if frp else None
    if not (sections.member.is_prestressed or f_t or (frp and np.any(frp.prestrain))):
        return elastic(sections, title, E_c, moment, axial, layer)
    with recording(False):
        whole = uncracked(sections, title, E_c, moment, axial, layer)
    closed = E_c * whole.strain_at(sections.h) <= f_t
    if is_recording():
        return elastic(sections, title, E_c, moment, axial, layer, cracked=not closed.all())
    cracked = elastic(sections, title, E_c, moment, axial, layer)
    numbers = (field.name for field in fields(StrainState) if field.name != "layers")
    return replace(cracked, **{n: np.where(closed, getattr(whole, n), getattr(cracked, n)) for n in numbers})


def plane_at_bonding(
    sections: ControlSections,
    E_c: float,
    situation: str = "bonding",
    f_t: float | None = None,
    jack: Num = 0.0,
    depth: Num = 0.0,
) -> Array:
    """Top strain and curvature while FRP is bonded, with the force of a `jack` that bears on the member."""
    forces, whole = sections.forces(situation), sections.properties
    moment = np.where(forces.M > 0, forces.M, forces.M_least) - jack * (depth - whole.centroid)
    axial = forces.N - jack
    # A jack closes the cracks before it lifts this face into compression.
    threshold = f_t or (1e-9 if np.any(jack) else 0.0)
    state = in_service(sections, "at bonding", E_c, moment, axial, f_t=threshold)
    # Where this face is in compression and the other has no bars, that other face fails its own check.
    unbarred = ~state.converged & (moment < 0)
    curvature = moment / (E_c * whole.I)
    top = axial / (E_c * whole.A) - curvature * whole.centroid
    return np.where(unbarred, [top, curvature], [state.top_strain, state.curvature])


def strain_at_bonding(
    sections: ControlSections, E_c: float, depth: Num, situation: str = "bonding", f_t: float | None = None
) -> Array:
    top, curvature = sections.over_member_recorded(plane_at_bonding, E_c, situation, f_t)
    return _at_depth(top, curvature, depth)


def may_be_uncracked(sections: ControlSections, E_c: float, situation: str, f_t: float) -> Array:
    """Where the load at bonding stretches the face, but not enough to crack it."""
    forces = sections.forces(situation)
    stress = E_c * uncracked(sections, "at bonding", E_c, forces.M, forces.N).strain_at(sections.h)
    return (stress > 0) & (stress <= f_t)


def _at_depth(top: Array, curvature: Array, depth: Num) -> Array:
    strain = top + curvature * depth
    if is_recording():
        lines = (figure_line("d_f", depth, "mm"), figure_line("ε_bi", strain, ""))
        record(Step("Strain of the concrete at the FRP's depth at bonding", "Section solve", lines))
    return strain


def steel_stress(
    sections: ControlSections, state: StrainState, limit: Callable[[BarGroup], float], tendons: bool = False
) -> Iterator[tuple[Array, Array]]:
    """The tensile stress of the bars, or tendons, that are nearest to their limit, and that limit, if there are any."""
    groups = [
        (k, bar, area) for k, (bar, area, _) in enumerate(sections.bars()) if bool(bar.tendon) == tendons
    ]
    if groups:
        stress, most = np.zeros_like(state.moment), np.full_like(state.moment, limit(groups[0][1]))
        for group, bar, area in groups:
            of_group = np.where(area > 0, state.layer_stress(group), 0.0)
            worse = of_group / limit(bar) > stress / most
            stress, most = np.where(worse, of_group, stress), np.where(worse, limit(bar), most)
        yield np.where(state.converged, stress, np.nan), most


def concrete_stress(sections: ControlSections, state: StrainState, E_c: float) -> Array:
    """The greatest compression of an elastic section."""
    return -E_c * np.minimum(np.minimum(state.top_strain, state.strain_at(sections.h)), 0.0)


def show(title: Text, state: StrainState, axial: Num, name_of: Callable[[int], str]) -> None:
    """Record a solve's strain plane and forces, if a recorder is on. `name_of` names a layer by its index."""
    if not is_recording():
        return
    lines = [
        figure_line("strain of the compressed face", state.top_strain),
        figure_line("curvature", state.curvature, "1/mm"),
        figure_line("depth of the neutral axis", state.neutral_axis, "mm"),
        figure_line("concrete: force", state.concrete_force, "N"),
        figure_line("concrete: depth of the force", state.concrete_depth, "mm"),
    ]
    for index, layer in enumerate(state.layers):
        if scalar(layer.area) > 0:
            lines += [
                figure_line(f"{name_of(index)}: depth", layer.depth, "mm"),
                figure_line(f"{name_of(index)}: strain", state.layer_strain(index)),
                figure_line(f"{name_of(index)}: force", state.layer_force(index), "N"),
            ]
    lines += [figure_line("axial force", axial, "N"), figure_line("moment", state.moment, "N·mm")]
    record(Step(title, "Section solve", tuple(lines)))
