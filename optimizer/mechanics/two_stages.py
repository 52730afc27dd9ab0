"""A precast girder carries its prestress and the wet slab alone. Later loads act on girder and slab together.

The strain plane of a section is the girder's. The slab lacks the first stage of it, and the stress that it thereby
lacks amounts to a fixed force and moment. Adding those to the loads lets the section be solved as if cast in one.
"""

from typing import NamedTuple

from optimizer.mechanics.section import Gross, gross
from optimizer.mechanics.shape import outline, trapezoids
from optimizer.model.arrays import Array
from optimizer.model.member import Section


class Unstressed(NamedTuple):
    """What the slab lacks: the stress at its top, in the girder's concrete; a force; and a moment."""

    stress: Array
    N: Array
    M: Array


def girder_alone(section: Section) -> Gross:
    assert section.precast
    return gross(trapezoids(section.precast.profile))


def composite(section: Section) -> Gross:
    return gross(outline(section, section.height, transformed=True))


def on_concrete(girder: Gross, M_1: Array, steel: Array, arm: Array) -> tuple[Array, Array]:
    """The tension and the moment that `M_1` puts on the girder's concrete, when its bonded steel takes its share.

    `steel` holds areas transformed to concrete, and `arm` their depths below the centroid, in a row for each group.
    """
    area, first = girder.area + steel.sum(axis=0), (steel * arm).sum(axis=0)
    gradient = M_1 / (girder.inertia + (steel * arm**2).sum(axis=0) - first**2 / area)
    return -gradient * first / area * girder.area, gradient * girder.inertia


def unstressed_slab(section: Section, P: Array, M_net: Array) -> Unstressed:
    """`P` compresses the girder alone, and `M_net` bends it. The moment returned is about the composite centroid."""
    girder, whole = girder_alone(section), composite(section)
    gradient = M_net / girder.inertia
    at_centroid = -P / girder.area + gradient * (whole.centroid - girder.centroid)
    # Over the whole section that stress would give these forces. The girder's own part of them is known.
    N = at_centroid * whole.area + P
    M = gradient * whole.inertia - M_net + P * (girder.centroid - whole.centroid)
    return Unstressed(at_centroid - gradient * whole.centroid, N, M)
