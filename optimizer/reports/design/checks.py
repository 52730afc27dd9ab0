"""A check's result in words and as a cell."""

import math
from collections.abc import Iterable

from optimizer.messages import Quantity, Text, joined, say
from optimizer.model.results.findings import CheckResult, governing
from optimizer.reports.figures import CONFIRM, utilisation
from optimizer.reports.render import Cell


def is_recalled(check: CheckResult) -> bool:
    return check.recalled or any(step.recalled for step in check.working)


def remark(check: CheckResult) -> Text:
    """Its note, and whether its rule must be confirmed."""
    note = check.note.rstrip(".") if isinstance(check.note, str) else check.note
    return joined([note, CONFIRM * is_recalled(check)], "; ")


def outcome(check: CheckResult, *, advisory: bool = False) -> Text:
    """Demand against capacity, where, and the utilisation. An `advisory` check is never said to fail."""
    used = "utilisation " * math.isfinite(check.utilisation) + utilisation(check)
    used = used.removesuffix(" fails").rstrip(",") if advisory else used
    if not (math.isfinite(check.demand) and math.isfinite(check.capacity)):
        return used
    return say(
        "check-outcome",
        demand=Quantity(check.demand if abs(check.demand) >= 1e-6 else 0.0, check.unit),
        capacity=Quantity(check.capacity, check.unit),
        x=check.x if math.isfinite(check.x) else None,
        girder=check.girder,
        utilisation=used,
    )


def named_outcome(check: CheckResult) -> Text:
    """For the middle of a sentence."""
    return say("check-named", title=check.title, outcome=outcome(check), clause=None)


def exceeded(advice: Iterable[CheckResult]) -> Text:
    """The sentence that stands beside a verdict where advisory limits are exceeded; else empty."""
    limits = [
        say("check-named", title=check.title, outcome=outcome(check, advisory=True), clause=check.clause)
        for check in advice
        if not check.passed
    ]
    return say("advisory-limits-exceeded", count=len(limits), limits=limits) if limits else ""


def utilisation_cell(check: CheckResult) -> Cell:
    """The number itself. Where the check fails, its format says so, however it rounds."""
    value = check.utilisation if math.isfinite(check.utilisation) else utilisation(check)
    look, number = ("", "0.000") if check.passed else ("bad", '0.000" fails"')
    return Cell(value, look, number, text=utilisation(check))


def summary(checks: tuple[CheckResult, ...], opening: str) -> Text:
    """A sentence on the checks that fail, or else on the one that governs."""
    if failed := [named_outcome(check) for check in checks if not check.passed]:
        return say("checks-failed", opening=opening, count=len(failed), checks=failed)
    return say("check-governing", opening=opening, check=named_outcome(governing(checks)))
