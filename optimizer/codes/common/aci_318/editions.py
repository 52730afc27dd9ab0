"""ACI prints its rules in SI and in inch-pound units, and rounds the constants of each apart."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from math import sqrt
from typing import Any, cast

from optimizer.codes.clause import CLAUSES, P, R, clause

INCH = 25.4
PSI = 4.4482216152605 / INCH**2
_ROOT = sqrt(PSI)
"""Turns a factor on √f'c in psi into one in MPa."""


_INCH_POUND_FORMS: dict[Callable[..., Any], Callable[..., Any]] = {}


def inch_pound_form(
    si_clause: Callable[..., Any], *, recalled: bool = False
) -> Callable[[Callable[P, R]], Callable[P, R]]:
    """Mark a clause as the inch-pound form of an SI one, whose source and description it takes.

    It works in N and mm like all others. With the arguments u_psi and u_in, each constant stands as it is printed.
    """

    def mark(function: Callable[P, R]) -> Callable[P, R]:
        units = {
            name: unit for name, unit in (("u_psi", PSI), ("u_in", INCH)) if name in function.__annotations__
        }
        meaning = ", and ".join(f"{name} is 1 {name[2:]}" for name in units)
        function.__doc__ = f"{si_clause.__doc__}\n{meaning}."
        marked = clause(f"{CLAUSES[si_clause]}, inch-pound", recalled=recalled)(function)
        _INCH_POUND_FORMS[si_clause] = partial(cast(Callable[..., R], marked), **units)
        return marked

    return mark


@dataclass(frozen=True)
class Edition:
    """An edition's constants, in MPa and mm. The `root_` ones are factors on √f'c."""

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

    def form(self, si_clause: Callable[P, R]) -> Callable[P, R]:
        """A clause as this edition prints it."""
        return si_clause if self is SI else _INCH_POUND_FORMS[si_clause]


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
)
