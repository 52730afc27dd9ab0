"""What time does to the concrete and the bars."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from optimizer.codes.nbr import clauses, states
from optimizer.codes.nbr.materials import Materials
from optimizer.mechanics import section
from optimizer.mechanics.laws import Layer, Trapezoid
from optimizer.model.arrays import Array, Num

_HUMIDITIES = (40, 50, 60, 70, 80, 90, 100)
_K_H = (1.43, 1.29, 1.14, 1.0, 0.86, 0.43, 0.0)
_EXPANSION = 10e-6, 8e-6
"""Of concrete and of glass bars, for each kelvin."""


@dataclass(frozen=True)
class Ageing:
    """Ages are in days and the humidity in per cent. `k` and `K_s` are read from charts.

    In each tenfold time the bars creep by the share `bar_creep` of their elastic strain.
    """

    age: float
    loaded_at: float
    humidity: float
    k: float
    K_s: float
    bar_creep: float = 0.0
    warming: float = 0.0

    def creep(self) -> float:
        return float(clauses.creep_coefficient(k=self.k, H=self.humidity, t_0=self.loaded_at, t=self.age))

    def shrinkage(self) -> float:
        K_h = float(np.interp(self.humidity, _HUMIDITIES, _K_H))
        return float(clauses.shrinkage(K_s=self.K_s, K_h=K_h, t=self.age))

    def slack(self) -> float:
        """The strain that the concrete at the bars takes before they feel any."""
        concrete, bars = _EXPANSION
        return self.shrinkage() + (bars - concrete) * self.warming

    def bar_modulus(self, modulus: float, stress: Num) -> Num:
        beta_cc = self.bar_creep * stress / modulus
        return clauses.crept_modulus(E_f=modulus, f_fs=stress, beta_cc=beta_cc, t=self.age)


def aged_failure(
    outline: Sequence[Trapezoid],
    materials: Materials,
    layers: Sequence[Layer],
    creep: float,
    modulus: Num,
    slack: float,
) -> section.StrainState:
    """The bars keep their strength at their crept modulus. The parabola holds in both modes."""
    aged = [
        replace(
            layer,
            modulus=modulus,
            strain_limit=layer.strain_limit * layer.modulus / modulus,
            locked_strain=-slack,
        )
        for layer in layers
    ]
    return section.at_failure(outline, materials.parabola(creep), aged)


def aged_balance(
    outline: Sequence[Trapezoid], materials: Materials, depth: Num, strain: Num, creep: float, slack: float
) -> Array:
    """The force at which bars of this aged rupture strain and the aged concrete fail together."""
    return states.balanced_force(outline, materials.parabola(creep), depth, strain + slack)
