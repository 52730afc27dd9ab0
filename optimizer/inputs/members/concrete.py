"""The concrete's strength, from cylinders, cubes or cores."""

from statistics import mean, stdev

import numpy as np

from optimizer.inputs.faults import Faults
from optimizer.inputs.schema.scenario import ConcreteKeys
from optimizer.model.member import Concrete

CLASSES = (
    (8, 10), (12, 15), (16, 20), (20, 25), (25, 30), (30, 37), (35, 45), (40, 50), (45, 55), (50, 60), (55, 67),
    (60, 75), (70, 85), (80, 95), (90, 105),
)  # fmt: skip
"""Cylinder and cube strengths of the classes of EN 206, in MPa."""


def read_concrete(given: ConcreteKeys, faults: Faults) -> Concrete:
    if sum(value is not None for value in (given.strength, given.cube_strength, given.cores)) != 1:
        faults.add("concrete.strength", "give one of strength (of cylinders), cube_strength and cores")
    if (given.cores is None) != (given.core_slenderness is None):
        faults.add(
            "concrete.core_slenderness", "goes with cores: their length over their diameter, from 1 to 2"
        )
    strength, origin = given.strength or 0.0, ""
    average = None
    if given.cube_strength:
        cylinders, cubes = np.array([(0, 0), *CLASSES]).T
        strength = float(np.interp(given.cube_strength, cubes, cylinders))
        origin = f"a cube strength of {given.cube_strength:g} MPa, by the classes of EN 206"
    elif given.cores:
        factor = float(np.interp(given.core_slenderness or 1.0, (1, 2), (0.82, 1.0)))
        strength = _from_cores([factor * core for core in given.cores])
        average = min(strength + 8.0, factor * mean(given.cores))
        origin = f"{len(given.cores)} cores, as a 5 % fractile after EN 13791 (recalled: confirm against the source)"
        if strength < 5:
            faults.add(
                "concrete.cores", "scatter too widely to give a strength; take more cores, or state one"
            )
    return Concrete(strength, given.tensile_strength, given.modulus, given.pull_off_strength, average, origin)


def _from_cores(cores: list[float]) -> float:
    """The scatter is taken as at least 8 %, and the result as no more than the weakest core."""
    from scipy.special import stdtrit

    count, average = len(cores), mean(cores)
    k_n = float(stdtrit(count - 1, 0.95)) * (1 + 1 / count) ** 0.5
    return min(average - k_n * max(stdev(cores), 0.08 * average), *cores)
