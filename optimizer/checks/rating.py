"""How much of a load a member can carry. A root search, because capacity can depend on demand."""

from collections.abc import Callable, Sequence
from functools import cache

import numpy as np

from optimizer.checks import design
from optimizer.checks.job import Job
from optimizer.codes.protocol import passes
from optimizer.model.design import Part
from optimizer.model.results import CheckResult, Rating

HIGHEST = 100.0
TOLERANCE = 1e-5


def ratings(job: Job, parts: Sequence[Part]) -> tuple[Rating, ...]:
    """By the strength checks, for each vehicle alone, or for the variable load where there is no traffic."""
    job = job.for_rating()
    variable = job.scaled({}).forces["variable"]
    if not job.scenario.vehicles and not (variable.upper.any() or variable.lower.any()):
        return ()
    found = []
    for load in job.rated_loads:

        def worst(factor: float, load: str | None = load) -> CheckResult:
            scaled = job.scaled(dict.fromkeys(job.rated_loads, 0.0) | {load: factor})
            verdicts = design.check(scaled, parts, with_bare_limits=bool(parts))
            checks = design.compression(scaled, verdicts).results()
            return max((check for check in checks if check.kind == "strength"), key=lambda c: c.utilisation)

        factor, check = _greatest_factor(worst)
        found.append(Rating(load or "variable load", factor, check.id, check.x))
    return tuple(found)


def load_share(job: Job, parts: Sequence[Part]) -> float:
    """The share of the scenario's traffic or variable load under which every check passes."""

    def worst(share: float) -> CheckResult:
        scaled = job.scaled({load: share * scale for load, scale in job.scales.items()})
        return max(design.check(scaled, parts).results(), key=lambda check: check.utilisation)

    return _greatest_factor(worst)[0]


def _greatest_factor(worst: Callable[[float], CheckResult]) -> tuple[float, CheckResult]:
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
