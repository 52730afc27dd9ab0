"""ACI prints its rules in SI and in inch-pound units, and rounds the constants of each apart."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from math import sqrt

from optimizer.codes.common.aci_440 import clauses, inch_pound
from optimizer.model.arrays import Num

INCH = 25.4
PSI = 4.4482216152605 / INCH**2
_ROOT = sqrt(PSI)
"""Turns a factor on √f'c in psi into one in MPa."""


@dataclass(frozen=True)
class Edition:
    """Its constants in MPa and mm, and its clauses. The `root_` ones are factors on √f'c."""

    root_modulus: float
    root_rupture: float
    root_release: float
    root_bond: tuple[float, float]
    """In the development length of small bars, and of large ones."""
    greatest_root: float
    stirrup_yield: float
    column_yield: float
    least_pull_off: float
    foot: float
    """12 in or 300 mm, of which the limits on lengths are halves and doubles."""

    debonding_strain: Callable[..., Num]
    block_depth: Callable[..., Num]
    development_length: Callable[..., Num]
    stirrup_shear: Callable[..., tuple[Num, Num]]
    bent_bar_shear: Callable[..., Num]
    open_stirrup_shear: Callable[..., Num]
    concrete_shear: Callable[..., Num]
    prestressed_shear: Callable[..., Num]
    bond_reduction: Callable[..., Num]
    shear_strength: Callable[..., Num]
    strip_spacing: Callable[..., Num]


SI = Edition(
    root_modulus=4700.0,
    root_rupture=0.62,
    root_release=0.25,
    root_bond=(2.1, 1.7),
    greatest_root=8.3,
    stirrup_yield=420.0,
    column_yield=550.0,
    least_pull_off=1.4,
    foot=300.0,
    debonding_strain=clauses.debonding_strain,
    block_depth=clauses.block_depth,
    development_length=clauses.development_length,
    stirrup_shear=clauses.stirrup_shear,
    bent_bar_shear=clauses.bent_bar_shear,
    open_stirrup_shear=clauses.open_stirrup_shear,
    concrete_shear=clauses.concrete_shear,
    prestressed_shear=clauses.prestressed_shear,
    bond_reduction=clauses.bond_reduction,
    shear_strength=clauses.shear_strength,
    strip_spacing=clauses.strip_spacing,
)
INCH_POUND = Edition(
    root_modulus=57_000 * _ROOT,
    root_rupture=7.5 * _ROOT,
    root_release=3 * _ROOT,
    root_bond=(25 * _ROOT, 20 * _ROOT),
    greatest_root=100 * _ROOT,
    stirrup_yield=60_000 * PSI,
    column_yield=80_000 * PSI,
    least_pull_off=200 * PSI,
    foot=12 * INCH,
    debonding_strain=partial(inch_pound.debonding_strain, u_in=INCH),
    block_depth=partial(inch_pound.block_depth, u_psi=PSI),
    development_length=partial(inch_pound.development_length, u_psi=PSI, u_in=INCH),
    stirrup_shear=partial(inch_pound.stirrup_shear, u_psi=PSI),
    bent_bar_shear=partial(inch_pound.bent_bar_shear, u_psi=PSI),
    open_stirrup_shear=partial(inch_pound.open_stirrup_shear, u_psi=PSI),
    concrete_shear=partial(inch_pound.concrete_shear, u_psi=PSI, u_in=INCH),
    prestressed_shear=partial(inch_pound.prestressed_shear, u_psi=PSI),
    bond_reduction=partial(inch_pound.bond_reduction, u_psi=PSI, u_in=INCH),
    shear_strength=partial(inch_pound.shear_strength, u_psi=PSI),
    strip_spacing=partial(inch_pound.strip_spacing, u_psi=PSI, u_in=INCH),
)
