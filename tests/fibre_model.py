"""A slow fibre model: the oracle for the section kernel, with which it shares no code.

It sums stresses over thin fibres, and finds failure by loading the section in small steps of curvature.
"""

from dataclasses import dataclass
from math import inf

import numpy as np
from scipy.optimize import brentq


@dataclass(frozen=True)
class Concrete:
    stress: object  # a function of an array of strains, tension positive
    crushing_strain: float = inf


def linear(modulus, tension=False):
    return Concrete(lambda strain: modulus * (strain if tension else np.minimum(strain, 0)))


def parabola_rectangle(strength, peak_strain, crushing_strain, exponent=2.0, tension=False):
    def stress(strain):
        compressive = strength * (1 - (1 - np.clip(-strain / peak_strain, 0, 1)) ** exponent)
        return tension * exponent * strength / peak_strain * np.maximum(strain, 0) - compressive

    return Concrete(stress, crushing_strain)


def parabola(strength, peak_strain, crushing_strain):
    def stress(strain):
        ratio = np.clip(-strain / peak_strain, 0, 2)
        return -strength * (2 * ratio - ratio**2)

    return Concrete(stress, crushing_strain)


def block(stress, depth_factor, crushing_strain):
    edge = -(1 - depth_factor) * crushing_strain
    return Concrete(lambda strain: -stress * (strain < edge), crushing_strain)


def layer_stress(layer, strain):
    if strain < 0:
        return max(layer.modulus * strain, -layer.yield_stress) if layer.compression else 0.0
    stress, start, modulus = 0.0, 0.0, layer.modulus
    for bend, beyond in layer.bends:
        if strain > bend:
            stress, start, modulus = stress + modulus * (bend - start), bend, beyond
    return min(stress + modulus * (strain - start), layer.yield_stress)


@dataclass(frozen=True)
class Plane:
    top_strain: float
    curvature: float
    moment: float
    usage: float  # the largest strain as a share of its limit
    governing: int


class FibreSection:
    def __init__(self, outline, concrete, layers, axial=0.0, fibres=1500):
        self.concrete, self.layers, self.axial = concrete, layers, axial
        self.height = max(part.bottom for part in outline)
        share = (np.arange(fibres) + 0.5) / fibres
        self.depths = np.concatenate([part.top + share * (part.bottom - part.top) for part in outline])
        self.areas = np.concatenate(
            [
                np.interp(share, [0, 1], [part.top_width, part.bottom_width])
                * (part.bottom - part.top)
                / fibres
                for part in outline
            ]
        )
        self.centroid = np.average(self.depths, weights=self.areas)

    def resultants(self, top_strain, curvature):
        """Axial force, and moment about the gross centroid."""
        forces = self.areas * self.concrete.stress(top_strain + curvature * self.depths)
        force, moment = forces.sum(), (forces * (self.depths - self.centroid)).sum()
        for layer in self.layers:
            strain = top_strain + curvature * layer.depth + layer.locked_strain
            pull = layer.area * layer_stress(layer, strain)
            force, moment = force + pull, moment + pull * (layer.depth - self.centroid)
        return force, moment

    def at_curvature(self, curvature):
        """The first balance met when coming from the tension side, whatever the limits; or None."""
        lean = min(0.0, curvature * self.height)

        def excess(face_strain):
            return self.resultants(face_strain - lean, curvature)[0] - self.axial

        above = 1.0
        if excess(above) < 0:
            return None
        for below in (*np.arange(0, -0.005, -0.0005), -0.02, -1.0):
            if excess(below) < 0:
                break
            above = below
        else:
            return None
        face_strain = brentq(excess, below, above, xtol=1e-13)
        top_strain = face_strain - lean
        usages = {-1: -face_strain / self.concrete.crushing_strain}
        for index, layer in enumerate(self.layers):
            if layer.area > 0:
                usages[index] = (
                    top_strain + curvature * layer.depth + layer.locked_strain
                ) / layer.strain_limit
        governing = max(usages, key=usages.get)
        moment = self.resultants(top_strain, curvature)[1]
        return Plane(top_strain, curvature, moment, usages[governing], governing)

    def at_failure(self, hogging=False):
        def overuse(curvature):
            plane = self.at_curvature(curvature)
            return 1.0 if plane is None else plane.usage - 1

        curvature = self._first_root(overuse, -1 if hogging else 1)
        return None if curvature is None else self.at_curvature(curvature)

    def at_moment(self, moment):
        """For a moment that the section can carry."""
        sign = 1 if moment > self.at_curvature(0.0).moment else -1
        failure = self.at_failure(hogging=sign < 0)
        end = failure.curvature if failure else sign / self.height
        return self.at_curvature(brentq(lambda k: self.at_curvature(k).moment - moment, 0, end, xtol=1e-15))

    def _first_root(self, function, sign):
        before = 0.0
        if function(before) > 0:
            return None
        for curvature in sign * np.geomspace(1e-3, 3.0, 50) / self.height:
            if function(curvature) > 0:
                return brentq(function, before, curvature, xtol=1e-15)
            before = curvature
        return None
