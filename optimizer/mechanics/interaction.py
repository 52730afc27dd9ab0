"""A column's section under axial force and bending. Here compression is positive, and moments are about mid-depth."""

from dataclasses import dataclass, replace
from functools import cached_property
from math import inf, pi
from typing import NamedTuple

import numpy as np

from optimizer.mechanics import laws, section
from optimizer.mechanics.laws import ConcreteLaw, Layer, Trapezoid
from optimizer.mechanics.shape import displaced
from optimizer.model.arrays import Array, Num

_SLICES = 24
"""Of a round section. They are widened to its true area, which leaves its inertia within 0.1 %."""
_RIGID = 1e8
"""The modulus, in MPa, of a layer as large as the section that hardly strains under the section's strength."""


class BarLayer(NamedTuple):
    depth: float
    area: float
    yield_strength: float
    modulus: float


@dataclass(frozen=True)
class ColumnSection:
    """The section as it is bent one way: depths run from the compressed face."""

    width: float
    depth: float
    is_round: bool
    bars: tuple[BarLayer, ...]

    @property
    def area(self) -> float:
        return self.width * self.depth * (pi / 4 if self.is_round else 1.0)

    @property
    def inertia(self) -> float:
        return self.area * self.depth**2 / (16 if self.is_round else 12)

    @cached_property
    def steel_area(self) -> float:
        return sum(bar.area for bar in self.bars)

    @cached_property
    def farthest(self) -> BarLayer:
        """The bars that lie farthest from the compressed face."""
        return max(self.bars)

    @cached_property
    def outline(self) -> tuple[Trapezoid, ...]:
        if not self.is_round:
            return (Trapezoid(0.0, self.depth, self.width, self.width),)
        angles, step = np.linspace(0.0, pi, _SLICES + 1), pi / _SLICES
        depths = (self.depth * (1 - np.cos(angles)) / 2).tolist()
        widths = (self.width * abs(np.sin(angles)) * step / np.sin(step)).tolist()
        return tuple(Trapezoid(*depths[k : k + 2], *widths[k : k + 2]) for k in range(_SLICES))

    @cached_property
    def net_outline(self) -> tuple[Trapezoid, ...]:
        """Less the concrete that the bars displace."""
        voids = (displaced(bar.area, bar.depth, 20.0, self.width) for bar in self.bars if bar.area)
        return (*self.outline, *voids)

    def layers(self, gamma_s: float = 1.0, most: float = inf) -> list[Layer]:
        """Elastic and then plastic, at a yield strength of no more than `most`."""
        return [Layer(b.area, b.depth, b.modulus, min(b.yield_strength, most) / gamma_s) for b in self.bars]

    def forces(
        self, law: ConcreteLaw, bars: list[Layer], face_strain: Num, neutral_axis: Array, *, net: bool = False
    ) -> tuple[Array, Array]:
        """The force and the moment of these strain planes.

        The kernel finds the strains under a given force. So a rigid layer holds the compressed face at its strain,
        and the force in that layer is what the section carries.
        """
        holder = Layer(self.area, 0.0, _RIGID, locked_strain=face_strain)
        state = section.at_curvature(
            self.net_outline if net else self.outline,
            replace(law, crushing_strain=inf),
            [holder, *bars],
            curvature=face_strain / neutral_axis,
        )
        force = self.area * _RIGID * (state.top_strain + face_strain)
        return force, state.moment + force * self.depth / 2

    def elastic_stresses(self, modulus: float, force: Array, moment: Array) -> tuple[Array, Array]:
        """In the cracked section: the concrete's greatest compression, and each layer's stress without its sign."""
        bars = [Layer(bar.area, bar.depth, bar.modulus) for bar in self.bars]
        offset = self.depth / 2 - section.gross(self.net_outline).centroid
        state = section.at_moment(
            self.net_outline, laws.linear(modulus), bars, moment=moment - force * offset, axial=-force
        )
        concrete = -modulus * np.minimum(state.top_strain, state.strain_at(self.depth))
        return concrete, np.array([abs(state.layer_stress(k)) for k in range(len(bars))])


@dataclass(frozen=True, eq=False)
class Diagram:
    """Design strengths by rising eccentricity, joined by straight lines and cut off at the `greatest` force."""

    eccentricities: Array
    forces: Array
    greatest: float

    @classmethod
    def through(cls, forces: Array, moments: Array, greatest: float) -> "Diagram":
        """From points in order of falling force. It ends where they reach pure bending."""
        if (count := int(np.argmin(np.append(forces, 0.0) > 0))) < len(forces):
            least, crossing = 1e-9 * greatest, [count, count - 1]
            bending = np.interp(least, forces[crossing], moments[crossing])
            forces, moments = np.append(forces[:count], least), np.append(moments[:count], bending)
        # Where a rising φ outruns the falling force, a greater eccentricity must still not be the stronger.
        return cls(np.maximum.accumulate(moments / forces), np.minimum.accumulate(forces), greatest)

    def at(self, eccentricity: Num) -> Array:
        """The force that is carried at this eccentricity; none beyond the last point."""
        # Along a straight line between two points, 1/P is linear in the eccentricity.
        inverse = np.interp(eccentricity, self.eccentricities, 1 / self.forces, right=inf)
        return np.asarray(np.minimum(1 / inverse, self.greatest))
