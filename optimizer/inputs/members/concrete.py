"""The concrete's strength, from cylinders, cubes or cores."""

from statistics import mean, stdev

import numpy as np

from optimizer.inputs.faults import Faults
from optimizer.inputs.schema.scenario import ConcreteKeys
from optimizer.messages import Text, Units, say, worded
from optimizer.model.member import Concrete

CLASSES = (
    (8, 10), (12, 15), (16, 20), (20, 25), (25, 30), (30, 37), (35, 45), (40, 50), (45, 55), (50, 60), (55, 67),
    (60, 75), (70, 85), (80, 95), (90, 105),
)  # fmt: skip
"""Cylinder and cube strengths of the classes of EN 206, in MPa."""


def read_concrete(given: ConcreteKeys, units: Units, faults: Faults) -> Concrete:
    if sum(value is not None for value in (given.strength, given.cube_strength, given.cores)) != 1:
        faults.add("concrete.strength", say("concrete-key-one-strength"))
    if (given.cores is None) != (given.core_slenderness is None):
        faults.add("concrete.core_slenderness", say("concrete-key-core-slenderness"))
    strength, average = given.strength or 0.0, None
    origin: Text = ""
    if given.cube_strength:
        cylinders, cubes = np.array([(0, 0), *CLASSES]).T
        strength = float(np.interp(given.cube_strength, cubes, cylinders))
        origin = say("strength-from-cubes", cube_strength=given.cube_strength)
    elif given.cores:
        factor = float(np.interp(given.core_slenderness or 1.0, (1, 2), (0.82, 1.0)))
        strength = _from_cores([factor * core for core in given.cores])
        average = min(strength + 8.0, factor * mean(given.cores))
        origin = say("strength-from-cores", count=len(given.cores))
        if strength < 5:
            faults.add("concrete.cores", say("concrete-key-cores-scatter"))
    tested = given.tensile_strength, given.modulus, given.pull_off_strength
    return Concrete(strength, *tested, average, worded(origin, units), shrinkage=given.shrinkage or 0.0)


def _from_cores(cores: list[float]) -> float:
    """The scatter is taken as at least 8 %, and the result as no more than the weakest core."""
    from scipy.special import stdtrit

    count, average = len(cores), mean(cores)
    k_n = float(stdtrit(count - 1, 0.95)) * (1 + 1 / count) ** 0.5
    return min(average - k_n * max(stdev(cores), 0.08 * average), *cores)
