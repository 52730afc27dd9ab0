"""The uncracked section with its layers, transformed to concrete. Numbers may be arrays."""

from collections.abc import Sequence
from dataclasses import dataclass

from optimizer.mechanics.laws import Layer, Trapezoid
from optimizer.mechanics.section import gross
from optimizer.model.arrays import Num


@dataclass(frozen=True)
class Transformed:
    """`centroid` is a depth, and `inertia` is about it."""

    area: Num
    centroid: Num
    inertia: Num


def transformed(
    outline: Sequence[Trapezoid], modulus: Num, layers: Sequence[Layer], *, net: bool = False
) -> Transformed:
    """With `net`, each layer displaces its own area of concrete, which in the kernel it does not."""
    concrete = gross(outline)
    added = [
        (layer.area * (layer.modulus / modulus - net), layer.depth - concrete.centroid) for layer in layers
    ]
    area = concrete.area + sum(size for size, _ in added)
    shift = sum(size * arm for size, arm in added) / area
    inertia = concrete.inertia + sum(size * arm**2 for size, arm in added) - area * shift**2
    return Transformed(area, concrete.centroid + shift, inertia)
