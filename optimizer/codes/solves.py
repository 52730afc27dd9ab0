"""Section solves as the codes ask for them. While a recorder is on, each prints its strain plane and forces."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from optimizer.codes.clause import is_recording, record, scalar
from optimizer.codes.sites import Sites
from optimizer.mechanics import laws, section
from optimizer.mechanics.laws import ConcreteLaw, Layer
from optimizer.mechanics.section import State
from optimizer.model.arrays import Array, Num
from optimizer.model.results import Line, Step


@dataclass(frozen=True, eq=False)
class Bonded:
    """Flexural FRP in a section, with design values. `eps_bi` is the concrete's strain there at bonding."""

    area: Num
    depth: Num
    modulus: Num
    eps_bi: Num = 0.0
    strain_limit: Num = np.inf

    def layer(self, *, capped: bool = False) -> Layer:
        """A capped layer keeps its stress at the strain limit and does not end the solve there."""
        stress, limit = (self.modulus * self.strain_limit, np.inf) if capped else (np.inf, self.strain_limit)
        return Layer(self.area, self.depth, self.modulus, stress, False, -self.eps_bi, limit)


def steel(sites: Sites, gamma_s: float | None) -> list[Layer]:
    """The bars at their design strength; with no factor, elastic without end, so that an excess shows."""
    return [
        Layer(area, depth, bar.modulus, bar.yield_strength / gamma_s if gamma_s else np.inf)
        for bar, area, depth in sites.bars()
    ]


def at_failure(
    sites: Sites, concrete: ConcreteLaw, gamma_s: float, axial: Num, frp: Layer | None = None
) -> State:
    layers = steel(sites, gamma_s) + ([frp] if frp else [])
    state = section.at_failure(sites.outline, concrete, layers, axial=axial)
    _print(f"Section at failure, concrete law: {concrete.name}", sites, state, layers, axial)
    return state


def under_load(
    sites: Sites, concrete: ConcreteLaw, gamma_s: float, moment: Num, axial: Num, frp: Layer | None = None
) -> State:
    """The cracked section under a factored moment, with the design laws."""
    layers = steel(sites, gamma_s) + ([frp] if frp else [])
    state = section.at_moment(sites.outline, concrete, layers, moment=moment, axial=axial)
    _print(
        f"Cracked section under the factored moment, concrete law: {concrete.name}",
        sites,
        state,
        layers,
        axial,
    )
    return state


def elastic(sites: Sites, title: str, E_c: float, moment: Num, axial: Num, frp: Layer | None = None) -> State:
    """The cracked elastic section under a moment."""
    layers = steel(sites, None) + ([frp] if frp else [])
    state = section.at_moment(sites.outline, laws.linear(E_c), layers, moment=moment, axial=axial)
    _print(f"Cracked elastic section {title}, E_c = {E_c:.0f} MPa", sites, state, layers, axial)
    return state


def plane_at_bonding(sites: Sites, E_c: float) -> Array:
    """Top strain and curvature under the permanent load, for use through `Sites.once`."""
    forces, whole = sites.forces("permanent"), sites.section
    moment = np.where(forces.M > 0, forces.M, forces.M_least)
    state = elastic(sites, "at bonding", E_c, moment, forces.N)
    # Where this face is in compression and the other has no bars, that other face fails its own check.
    uncracked = ~state.converged & (moment < 0)
    curvature = moment / (E_c * whole.I)
    top = forces.N / (E_c * whole.A) - curvature * (whole.h - whole.I / whole.W)
    return np.where(uncracked, [top, curvature], [state.top_strain, state.curvature])


def strain_at_bonding(sites: Sites, E_c: float, depth: Num) -> Array:
    top, curvature = sites.once(plane_at_bonding, E_c)
    strain = top + curvature * depth
    if is_recording():
        lines = (_line("d_f", depth, "mm"), _line("ε_bi", strain, ""))
        record(Step("Strain of the concrete at the FRP's depth at bonding", "Section solve", lines))
    return strain


def steel_stress(sites: Sites, state: State) -> tuple[Array, Array]:
    """The tensile stress and the yield strength of the bar group that is nearest to yielding."""
    stress, strength = (
        np.zeros_like(state.moment),
        np.full_like(state.moment, sites.member.bars[0].yield_strength),
    )
    for group, (bar, area, _) in enumerate(sites.bars()):
        own = np.where(area > 0, state.layer_stress(group), 0.0)
        worse = own / bar.yield_strength > stress / strength
        stress, strength = np.where(worse, own, stress), np.where(worse, bar.yield_strength, strength)
    return np.where(state.converged, stress, np.nan), strength


def concrete_stress(sites: Sites, state: State, E_c: float) -> Array:
    """The greatest compression of an elastic section."""
    return -E_c * np.minimum(np.minimum(state.top_strain, state.strain_at(sites.section.h)), 0.0)


def _line(symbol: str, value: Num, unit: str) -> Line:
    return Line(symbol, "", "", scalar(value), unit)


def _print(title: str, sites: Sites, state: State, layers: Sequence[Layer], axial: Num) -> None:
    if not is_recording():
        return
    lines = [
        _line("strain of the compressed face", state.top_strain, ""),
        _line("curvature", state.curvature, "1/mm"),
        _line("depth of the neutral axis", state.neutral_axis, "mm"),
        _line("concrete: force", state.concrete_force, "N"),
        _line("concrete: depth of the force", state.concrete_depth, "mm"),
    ]
    for index, layer in enumerate(layers):
        if scalar(layer.area) > 0:
            name = f"bars {index + 1}" if index < len(sites.member.bars) else "FRP"
            lines += [
                _line(f"{name}: depth", layer.depth, "mm"),
                _line(f"{name}: strain", state.layer_strain(index), ""),
                _line(f"{name}: force", state.layer_force(index), "N"),
            ]
    lines += [_line("axial force", axial, "N"), _line("moment", state.moment, "N·mm")]
    record(Step(title, "Section solve", tuple(lines)))
