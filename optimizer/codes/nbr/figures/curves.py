"""Moment against curvature, and a tie's force against strain. Design values, with tension stiffening."""

from collections.abc import Sequence

import numpy as np

from optimizer.codes.clause import scalar
from optimizer.codes.nbr.materials import Materials
from optimizer.mechanics import section, section_history
from optimizer.mechanics.laws import Layer, Trapezoid
from optimizer.model.arrays import Array, Num

POINTS = 30
_PASSES = 4
"""The stiffening changes the strain that it depends on so little that a few passes settle it."""


def stiffening(materials: Materials, strain: Array) -> Array:
    """The mean stress of cracked concrete round the bars (Barbosa 2020, Eq. 5.5)."""
    return 0.7 * materials.f_ctk / materials.gamma_c / (1 + np.sqrt(500 * np.maximum(strain, 0.0)))


def _cracking_strain(materials: Materials) -> float:
    return materials.f_ctk / materials.gamma_c / materials.initial_slope


def moment_curvature(
    outline: Sequence[Trapezoid], materials: Materials, layers: Sequence[Layer], depth: Num, area: Num
) -> tuple[Array, Array]:
    """Curvatures and moments from no load to failure. Cracked concrete of this `area` and `depth` stiffens it.

    Failure comes at a crack, so no moment is taken above the strength that the section has without that concrete.
    """
    law = materials.parabola()
    concrete = section_history.Concrete(
        materials.parabola(tension=True), law, law, _cracking_strain(materials)
    )
    history = section_history.history_of(section_history.BareSection(outline, concrete, layers))
    start = [
        (scalar(s.curvature), scalar(s.moment))
        for s in (history.unloaded, history.cracking)
        if s.converged.all()
    ]
    first, last = max([0.0, *(curvature for curvature, _ in start)]), scalar(history.failure.curvature)
    curvature = first + (last - first) * np.linspace(0, 1, POINTS + 1)[1:] ** 2
    state = section.at_curvature(outline, law, layers, curvature=curvature)
    for _ in range(_PASSES):
        stress = stiffening(materials, state.strain_at(depth))
        between = Layer(area, depth, materials.initial_slope, stress, False)
        state = section.at_curvature(outline, law, [*layers, between], curvature=curvature)
    strength, moment = scalar(history.failure.moment), state.moment.ravel()
    below = moment < (1 - 1e-6) * strength
    points = [*start, *zip(curvature[below], moment[below], strict=True), (last, strength)]
    curvatures, moments = np.array(points).T
    return curvatures, moments


def force_strain(
    materials: Materials, A_c: float, stiffness: float, prestress: float, strength: float, A_cr: float
) -> tuple[Array, Array]:
    """Strains of the concrete, and forces, from no load to rupture.

    The bars have the `stiffness` E·A, and carry `prestress` where the concrete has no strain. Of the concrete's
    area `A_c`, `A_cr` stiffens them once it has cracked.
    """
    whole, cracking = stiffness + materials.initial_slope * A_c, _cracking_strain(materials)
    uncracked = np.array([-prestress / whole, 0.0, cracking][not prestress :])
    cracked = cracking + ((strength - prestress) / stiffness - cracking) * np.linspace(0, 1, POINTS) ** 2
    stiffened = prestress + stiffness * cracked + A_cr * stiffening(materials, cracked)
    forces = np.concatenate([prestress + whole * uncracked, np.minimum(stiffened, strength)])
    return np.concatenate([uncracked, cracked]), forces
