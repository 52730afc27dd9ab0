"""Numbers as text."""

import math
from fractions import Fraction


def trimmed(value: float, decimals: int = 1) -> str:
    """With at most this many decimals: trailing zeros are dropped."""
    text = f"{round(value, decimals) + 0.0:.{decimals}f}"
    return text.rstrip("0").rstrip(".") if decimals else text


def decimals_for(value: float, digits: int = 4) -> int:
    """The decimals that show this many significant digits."""
    return max(digits - 1 - math.floor(math.log10(abs(value))), 0) if value else 0


def significant(value: float, digits: int = 4) -> str:
    """With this many digits, or all those before the point. What is not a finite number is put in words."""
    if math.isnan(value):
        return "no solution"
    if math.isinf(value):
        return "unlimited" if value > 0 else "-unlimited"
    if value and not 1e-6 <= abs(value) < 1e7:
        return f"{value:.{digits - 1}e}"
    return trimmed(value, decimals_for(value, digits))


def rounded_down(value: float, decimals: int) -> float:
    return math.floor(value * 10**decimals + 1e-9) / 10**decimals


def feet_and_inches(inches: float) -> str:
    """As on a drawing, to the nearest eighth of an inch: 28'-11 1/2"."""
    feet, eighths = divmod(round(8 * abs(inches)), 96)
    sign = "-" if inches < 0 < feet + eighths else ""
    fraction = f" {Fraction(eighths % 8, 8)}" if eighths % 8 else ""
    return f"{sign}{feet}'-{eighths // 8}{fraction}\""
