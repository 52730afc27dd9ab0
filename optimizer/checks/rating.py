"""How much of a load a member can carry. A root search, because capacity can depend on demand."""

from collections.abc import Callable, Sequence
from functools import cache
from typing import Protocol, TypeVar

import numpy as np

from optimizer.checks.analysis import Analysis
from optimizer.checks.verdicts import Verdicts
from optimizer.codes.protocol.checks import passes
from optimizer.model.design import Part
from optimizer.model.results.findings import CheckResult, Rating

HIGHEST = 100.0
TOLERANCE = 1e-5

Checker = Callable[..., Verdicts]
"""Checks parts on an analysis. With `with_bare_limits`, also what the member must carry without them."""


class _Utilised(Protocol):
    @property
    def utilisation(self) -> float: ...


Worst = TypeVar("Worst", bound=_Utilised)


def ratings(analysis: Analysis, parts: Sequence[Part], check: Checker) -> tuple[Rating, ...]:
    """By the strength checks, for each vehicle alone, or for the variable load where there is no traffic."""
    analysis = analysis.for_rating()
    variable = analysis.scaled({}).forces["variable"]
    if not analysis.scenario.vehicles and not (variable.upper.any() or variable.lower.any()):
        return ()
    found = []
    for load in analysis.rated_loads:

        def worst(factor: float, load: str | None = load) -> CheckResult:
            scaled = analysis.scaled(dict.fromkeys(analysis.rated_loads, 0.0) | {load: factor})
            checks = check(scaled, parts, with_bare_limits=bool(parts)).results()
            return max((c for c in checks if c.kind == "strength"), key=lambda c: c.utilisation)

        factor, failing = greatest_factor(worst)
        found.append(Rating(load or "variable load", factor, failing.id, failing.x))
    return tuple(found)


def load_share(analysis: Analysis, parts: Sequence[Part], check: Checker) -> float:
    """The share of the scenario's traffic or variable load under which every check passes."""

    def worst(share: float) -> CheckResult:
        scaled = analysis.scaled({load: share * scale for load, scale in analysis.scales.items()})
        return max(check(scaled, parts).results(), key=lambda c: c.utilisation)

    return greatest_factor(worst)[0]


def greatest_factor(worst: Callable[[float], Worst]) -> tuple[float, Worst]:
    """The factor up to which the checks pass, and the check that fails just beyond it."""
    from scipy.optimize import brentq

    worst = cache(worst)

    def excess(factor: float) -> float:
        # A check that is met exactly whatever the load, such as the number of layers, is no root.
        used = worst(factor).utilisation
        return min(used - 1.0, -1e-6) if passes(used) else min(used - 1.0, 10.0)

    low, high = 0.0, 1.0
    while excess(high) < 0:
        if high >= HIGHEST:
            return np.inf, worst(high)
        low, high = high, min(2 * high, HIGHEST)
    if excess(low) > 0:
        return 0.0, worst(low)
    root = float(brentq(excess, low, high, xtol=TOLERANCE))
    return max(root - TOLERANCE, low), worst(min(root + 2 * TOLERANCE, high))
