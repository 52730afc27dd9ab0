"""Numbers as text. A figure that decides safety is never rounded towards the safe side."""

import math

from optimizer.messages.numbers import rounded_down
from optimizer.model.market.costs import Cost
from optimizer.model.results.findings import CheckResult

UNPRICED = "unpriced"
CONFIRM = "confirm against the source"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}" if count == 1 else f"{count:,} {noun}s"


def money(amount: float) -> str:
    return f"{amount:,.0f}"


def total(cost: Cost | None) -> str:
    return UNPRICED if cost is None else money(cost.total)


def utilisation(check: CheckResult) -> str:
    """A failure says so, and is rounded up."""
    used = check.utilisation
    if check.passed:
        return f"{used:.3f}" if math.isfinite(used) else "passes"
    if not math.isfinite(used):
        return "no solution, fails" if math.isnan(used) else "no capacity, fails"
    return f"{-rounded_down(-used, 3):.3f} fails"


def rating(factor: float | None) -> str:
    """Rounded down, so that 0.999 does not read as enough."""
    if factor is None or math.isnan(factor):
        return "none"
    return "over 100" if math.isinf(factor) else f"{rounded_down(factor, 2):.2f}"


def in_words(name: str) -> str:
    """An id such as "loss-of-frp", as a reader would write it."""
    words = name.replace("-", " ").replace("pull off", "pull-off")
    return words.replace("frp", "FRP").replace("aashto", "AASHTO")
