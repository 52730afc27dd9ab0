"""Section states from the kernel. The first layer is always the deepest."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import inf

import numpy as np

from optimizer.codes.clause import figure_line, is_recording, record
from optimizer.codes.common import solves
from optimizer.codes.control_sections import ControlSections
from optimizer.codes.nbr.materials import Materials
from optimizer.mechanics import laws, section
from optimizer.mechanics.laws import ConcreteLaw, Layer, Trapezoid
from optimizer.messages import say
from optimizer.model.arrays import Array, Num
from optimizer.model.frp_bars import Bars, layer_pitch
from optimizer.model.results.findings import Step

_ANY_MOMENT = 1e6
"""A cracked elastic section is the same under every moment."""
_RIGID = 1e13
"""The stiffness, in N, of a layer that holds the strain at its depth."""


@dataclass(frozen=True, eq=False)
class Failure:
    """`top_strain` is a magnitude, and `bar_strain` that of the deepest layer with its prestrain."""

    moment: Array
    x: Array
    top_strain: Array
    bar_strain: Array
    ruptures: Array


@dataclass(frozen=True, eq=False)
class Elastic:
    """The inertia counts in concrete of this modulus."""

    modulus: float
    x: Array
    inertia: Array


def layers_of(
    sections: ControlSections, bars: Bars, strength: float = inf, prestrain: Num = 0.0
) -> list[Layer]:
    """FRP carries no compression."""
    product, outer = bars.product, sections.h - bars.inset
    return [
        Layer(
            area=bars.count * product.area * (bars.layers > k),
            depth=np.maximum(outer - k * layer_pitch(product), 0.0),
            modulus=product.modulus,
            compression=False,
            locked_strain=prestrain,
            strain_limit=strength / product.modulus,
        )
        for k in range(int(bars.layers.max()))
    ]


def at_failure(
    outline: Sequence[Trapezoid], materials: Materials, layers: Sequence[Layer], axial: Num = 0.0
) -> Failure:
    """The concrete crushes, with the block, unless that overstrains the bars. Then the parabola holds."""
    unlimited = [replace(layer, strain_limit=inf) for layer in layers]
    crushed = section.at_failure(outline, materials.block, unlimited, axial=axial)
    ruptured = section.at_failure(outline, materials.parabola(), layers, axial=axial)
    ruptures = ~(crushed.layer_strain(0) <= layers[0].strain_limit)
    found = Failure(
        np.where(ruptures, ruptured.moment, crushed.moment),
        np.where(ruptures, ruptured.neutral_axis, crushed.neutral_axis),
        -np.where(ruptures, ruptured.top_strain, crushed.top_strain),
        np.where(ruptures, ruptured.layer_strain(0), crushed.layer_strain(0)),
        ruptures,
    )
    if is_recording():
        how = "the bars rupture (parabola)" if ruptures.all() else "the concrete crushes (block)"
        state = ruptured if ruptures.all() else crushed
        solves.show(f"Section at failure: {how}", state, axial, lambda k: f"layer {k + 1}")
    return found


def elastic(
    outline: Sequence[Trapezoid], E_c: float, layers: Sequence[Layer], *, cracked: bool = True
) -> Elastic:
    state = section.at_moment(outline, laws.linear(E_c, tension=not cracked), layers, moment=_ANY_MOMENT)
    found = Elastic(E_c, state.neutral_axis, _ANY_MOMENT / (E_c * state.curvature))
    if is_recording():
        lines = (figure_line("x_cr", found.x, "mm"), figure_line("I_cr", found.inertia, "mm⁴"))
        record(Step(say("solve-cracked", when="", E_c=E_c), "Section solve", lines))
    return found


def balanced_force(outline: Sequence[Trapezoid], concrete: ConcreteLaw, depth: Num, strain: Num) -> Array:
    """The compression of concrete that crushes just as the section reaches `strain` at this depth."""
    pin = Layer(1.0, depth, _RIGID, locked_strain=-strain)
    return -section.at_failure(outline, concrete, [pin]).concrete_force
