"""The sheets that hold checks, and the working behind them."""

import math

from optimizer.model.results import CheckResult
from optimizer.reports import figures
from optimizer.reports.sheet import Cell, Styled


def utilisation(check: CheckResult) -> Cell:
    """The number itself; its format says so where it fails, however it rounds."""
    style = "" if check.passed else "bad"
    if not math.isfinite(check.utilisation):
        return Styled(figures.utilisation(check), style)
    return Styled(check.utilisation, style, "0.000" if check.passed else '0.000" fails"')
