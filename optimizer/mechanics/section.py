"""Strain planes of a concrete section with layers, for one candidate or for arrays of them.

N, mm and MPa; tension and sagging positive; depth from the top face. The axial force acts at, and moments
are taken about, the centroid of the gross concrete. All numbers broadcast together, and results have the
common shape. Where there is no solution, `converged` is False and every number is NaN.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from math import inf, prod
from typing import NamedTuple

import numpy as np

from optimizer.mechanics.laws import ConcreteLaw, Layer, Trapezoid
from optimizer.model.arrays import Array, Num

_UNREACHED_STRAIN = 1e6  # stands in for a bend at infinity


@dataclass(frozen=True)
class Gross:
    """The concrete alone: `centroid` is a depth, and `inertia` is about it."""

    area: Array
    centroid: Array
    inertia: Array
    height: Array


@dataclass(frozen=True)
class StrainState:
    """A strain plane in equilibrium.

    `governing` names the limit reached at failure: a layer's index, or -1 for the concrete. It is -2 where
    there is no solution, and in states other than failure. `concrete_force` is negative in compression.
    """

    top_strain: Array
    curvature: Array
    moment: Array
    concrete_force: Array
    concrete_depth: Array
    governing: Array
    converged: Array
    layers: tuple[Layer, ...]

    @property
    def neutral_axis(self) -> Array:
        """Depth of zero strain, also under hogging. It may lie outside the section; inf without curvature."""
        with np.errstate(all="ignore"):
            return np.where(self.curvature == 0, inf, -self.top_strain / self.curvature)

    def strain_at(self, depth: Num) -> Array:
        return self.top_strain + self.curvature * depth

    def layer_strain(self, index: int) -> Array:
        """The strain in the layer, including its locked-in strain."""
        layer = self.layers[index]
        with np.errstate(all="ignore"):
            return self.strain_at(layer.depth) + layer.locked_strain

    def layer_stress(self, index: int) -> Array:
        """Zero where the layer has no area."""
        layer = self.layers[index]
        with np.errstate(all="ignore"):
            strain = self.strain_at(layer.depth)
            stress = sum(
                np.minimum(
                    np.maximum(part.modulus * (strain + part.locked_strain), part.least), part.greatest
                )
                for part in _segments(layer)
            )
        return np.where(self.converged & (layer.area == 0), 0.0, stress)

    def layer_force(self, index: int) -> Array:
        return self.layer_stress(index) * self.layers[index].area


def at_failure(
    outline: Sequence[Trapezoid],
    concrete: ConcreteLaw,
    layers: Sequence[Layer],
    *,
    axial: Num = 0.0,
    hogging: Array | bool = False,
) -> StrainState:
    """The first limit reached as curvature grows from zero: crushing, or a layer's strain limit."""
    return _solve("AT_FAILURE", outline, concrete, layers, axial, hogging)


def at_moment(
    outline: Sequence[Trapezoid],
    concrete: ConcreteLaw,
    layers: Sequence[Layer],
    *,
    moment: Num,
    axial: Num = 0.0,
) -> StrainState:
    """The state under a moment of either sign. A moment beyond that at failure has no solution."""
    return _solve("AT_MOMENT", outline, concrete, layers, axial, moment)


def at_curvature(
    outline: Sequence[Trapezoid],
    concrete: ConcreteLaw,
    layers: Sequence[Layer],
    *,
    curvature: Num,
    axial: Num = 0.0,
) -> StrainState:
    """The state at a curvature of either sign. One that passes a strain limit has no solution."""
    return _solve("AT_CURVATURE", outline, concrete, layers, axial, curvature)


def gross(outline: Sequence[Trapezoid]) -> Gross:
    """Properties of the concrete alone."""
    area = first = second = np.zeros(())
    top, bottom = np.array(inf), np.array(-inf)
    with np.errstate(all="ignore"):
        for part in outline:
            thickness, upper, lower = part.bottom - part.top, part.top_width, part.bottom_width
            part_area = thickness * (upper + lower) / 2
            part_first = thickness**2 * (upper + 2 * lower) / 6
            part_second = thickness**3 * (upper + 3 * lower) / 12
            area = area + part_area
            first = first + part_first + part_area * part.top
            second = second + part_second + (2 * part_first + part_area * part.top) * part.top
            top = np.minimum(top, np.where(part_area == 0, inf, part.top))
            bottom = np.maximum(bottom, np.where(part_area == 0, -inf, part.bottom))
        centroid = first / area
        return Gross(area, centroid, second - first * centroid, np.maximum(bottom - top, 0.0))


class _Segment(NamedTuple):
    """One straight stretch of a layer's law, elastic between two stresses, in the kernel's order of rows."""

    area: Num
    depth: Num
    modulus: Num
    least: Num
    greatest: Num
    locked_strain: Num
    strain_limit: Num


def _segments(layer: Layer) -> list[_Segment]:
    """A layer as segments whose stresses add up: each bend starts one where the last has run out."""
    cap, modulus, locked, limit = layer.yield_stress, layer.modulus, layer.locked_strain, layer.strain_limit
    least: Num
    if isinstance(layer.compression, bool):
        least = -cap if layer.compression else 0.0
    else:
        least = np.where(layer.compression, -cap, 0.0)
    segments = []
    start: Num = 0.0
    for strain, beyond in layer.bends:
        with np.errstate(all="ignore"):
            end = np.minimum(strain, _UNREACHED_STRAIN)
            rise = np.minimum(modulus * (end - start), cap)
            segments.append(_Segment(layer.area, layer.depth, modulus, least, rise, locked, limit))
            cap, modulus, least, locked, limit, start = (
                cap - rise,
                beyond,
                0.0,
                layer.locked_strain - end,
                inf,
                end,
            )
    segments.append(_Segment(layer.area, layer.depth, modulus, least, cap, locked, limit))
    return segments


@lru_cache(maxsize=64)
def _pieces(concrete: ConcreteLaw) -> Array:
    return np.array(concrete.pieces, dtype=np.float64)


def _solve(
    mode: str,
    outline: Sequence[Trapezoid],
    concrete: ConcreteLaw,
    layers: Sequence[Layer],
    axial: Num,
    target: Num,
) -> StrainState:
    from optimizer.mechanics import kernel

    rows = [axial, target]
    for part in outline:
        rows += part.top, part.bottom, part.top_width, part.bottom_width
    # Segments past a bend come last, so that the kernel's index of a layer is the caller's.
    later: list[Num] = []
    for layer in layers:
        first, *others = _segments(layer)
        rows += first
        for segment in others:
            later += segment
    rows += later

    varying = [row for row, value in enumerate(rows) if not isinstance(value, (float, int))]
    arrays = [np.asarray(rows[row]) for row in varying]
    shapes = {array.shape for array in arrays}
    shape = shapes.pop() if len(shapes) == 1 else np.broadcast_shapes(*shapes)
    columns = np.empty((len(arrays), *shape))
    for column, row in enumerate(varying):
        columns[column], rows[row] = arrays[column], 0.0

    numbers, governing, converged = kernel.solve(
        getattr(kernel, mode),
        _pieces(concrete),
        concrete.crushing_strain,
        concrete.softening_strain,
        len(outline),
        np.array(rows, dtype=np.float64),
        np.array(varying, dtype=np.int64),
        columns.reshape(len(arrays), prod(shape)),
    )
    strain, curvature, moment, force, depth = (row.reshape(shape) for row in numbers)
    return StrainState(
        strain,
        curvature,
        moment,
        force,
        depth,
        governing.reshape(shape),
        converged.reshape(shape),
        tuple(layers),
    )
