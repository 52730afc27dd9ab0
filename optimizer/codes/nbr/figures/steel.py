"""The same section with steel, for comparison."""

from collections.abc import Sequence

import numpy as np

from optimizer.codes.clause import scalar
from optimizer.codes.nbr import clauses, states
from optimizer.codes.nbr.materials import Materials
from optimizer.codes.nbr.states import Failure
from optimizer.codes.nbr.tendons import GAMMA_P, Strands
from optimizer.mechanics import section
from optimizer.mechanics.laws import Layer, Trapezoid
from optimizer.model.arrays import Num

MODULUS = 200_000.0
BAR_GRADE, STRAND_GRADE = 500.0, 1818.0
BAR_STRENGTH = BAR_GRADE / 1.15
STRAND_STRENGTH, STRAND_JACKING = 0.9 * STRAND_GRADE / 1.15, 0.72 * STRAND_GRADE
FURTHER_STRAIN = 0.010
"""What a strand may take beyond its prestrain."""


def strength(outline: Sequence[Trapezoid], materials: Materials, area: Num, depth: Num) -> float:
    bars = Layer(area, depth, MODULUS, BAR_STRENGTH)
    return scalar(section.at_failure(outline, materials.block, [bars]).moment)


def greatest_area(outline: Sequence[Trapezoid], materials: Materials, depth: Num) -> float:
    """The most steel that leaves the section ductile: its neutral axis lies at 0.45 d, or at 0.35 d above C50."""
    share = 0.45 if materials.f_ck <= 50 else 0.35
    strain = materials.block.crushing_strain * (1 - share) / share
    return scalar(states.balanced_force(outline, materials.block, depth, strain)) / BAR_STRENGTH


def area_needed(outline: Sequence[Trapezoid], materials: Materials, moment: float, depth: Num) -> float:
    """The area of steel for this moment; NaN where it needs compression bars too."""
    from scipy.optimize import brentq

    most = greatest_area(outline, materials, depth)

    def spare(area: float) -> float:
        return strength(outline, materials, area, depth) - moment

    return (
        float(brentq(spare, 1e-4 * most, most, rtol=1e-6))
        if spare(1e-4 * most) < 0 <= spare(most)
        else np.nan
    )


def strands(force: Num) -> Strands:
    """Steel strands that are jacked to this force."""
    return Strands(
        force / STRAND_JACKING, MODULUS, STRAND_JACKING, lambda days: 0.035 * (0.024 * days) ** 0.15
    )


def strands_at_failure(
    outline: Sequence[Trapezoid], materials: Materials, area: Num, depth: Num, P_inf: Num
) -> Failure:
    prestrain = clauses.design_prestrain(gamma_p=GAMMA_P, P_inf=P_inf, A_p=area, E_p=MODULUS)
    layer = Layer(area, depth, MODULUS, STRAND_STRENGTH, False, prestrain, prestrain + FURTHER_STRAIN)
    return states.at_failure(outline, materials, [layer])
