"""The kinds of value in a scenario, each with its unit and the range that real members have."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Annotated, Any

from pydantic import BeforeValidator, Field

from optimizer.inputs import units

_US_NEIGHBOURS = {"psi": "ksi", "ksi": "psi", "in": "ft", "ft": "in", "lb": "kip", "lbf": "kip", "plf": "klf"}


@dataclass(frozen=True)
class Range:
    """The bounds of a quantity, in `unit`. A value nearer to zero than `least`, but not zero, is a slip."""

    quantity: str
    low: float
    high: float
    unit: str = ""
    least: float = 0.0

    def read(self, value: object) -> float:
        size = units.factor(self.unit, self.quantity)
        found = units.parse(value, self.quantity) / size
        if self._holds(found):
            return found * size
        cause = f"is not between {self.low:g} and {self.high:g} {self.unit}"
        if self.low <= found <= self.high:
            cause = f"is too small to be meant: write 0, or at least {self.least:g} {self.unit}"
        meant = next(self._meanings(str(value), found), None)
        raise ValueError(f"{value!r} {cause.rstrip()}." + (f" Did you mean {meant}?" if meant else ""))

    def _holds(self, number: float) -> bool:
        inside = self.low - 1e-9 * abs(self.low) <= number <= self.high + 1e-9 * abs(self.high)
        return inside and not 0 < abs(number) < self.least * (1 - 1e-9)

    def _meanings(self, written: str, found: float) -> Iterator[str]:
        """What would fit: for a US unit its neighbour, else the value after a slip of the decimal point."""
        _, digits, unit = units.split_amount(written)
        other = _US_NEIGHBOURS.get(unit.lower(), "")
        if other and self._holds(
            found * units.factor(other, self.quantity) / units.factor(unit, self.quantity)
        ):
            yield f"{digits} {other}"
        slips = {"ratio": (100, 1000), "area": (100, 1e6)}.get(self.quantity, (1000,))
        for number in (number for slip in slips for number in (found * slip, found / slip)):
            if number and self._holds(number):
                yield f"{number:g} {self.unit}".rstrip()


class _Share(Range):
    def read(self, value: object) -> float:
        if not (isinstance(value, str) and "%" in value) and units.parse(value, "ratio") > 10:
            raise ValueError(f'{value!r} reads as a factor; write "{value} %" for a percentage')
        return super().read(value)


def bounded(value: object, quantity: str, low: float, high: float, unit: str = "") -> float:
    """Read a value that must lie between bounds, which are in `unit`."""
    return Range(quantity, low, high, unit).read(value)


def between(quantity: str, low: float, high: float, unit: str = "", least: float = 0.0) -> BeforeValidator:
    """Makes a key a quantity. The workbook, the JSON Schema and the manual take its unit and range from here."""
    return BeforeValidator(Range(quantity, low, high, unit, least).read)


def _span_ratio(value: object) -> float:
    found = re.fullmatch(r"\s*(?:L|span)\s*/\s*(\d+(?:\.\d+)?)\s*", str(value), re.I)
    if not found or not 50 <= float(found[1]) <= 5000:
        raise ValueError(f'{value!r} is not a share of the span from L/50 to L/5000; write it as in "L/360"')
    return float(found[1])


def _as_list(value: Any) -> Any:
    return value if isinstance(value, list | tuple) else [value]


def _keyword(value: Any) -> Any:
    return value.strip().lower() if isinstance(value, str) else value


OneOrMore = BeforeValidator(_as_list)
Keyword = BeforeValidator(_keyword)

SpanLength = Annotated[float, between("length", 0.2, 150, "m")]
Position = Annotated[float, between("length", 0, 2000, "m", least=0.01)]
Size = Annotated[float, between("length", 20, 15_000, "mm")]
Depth = Annotated[float, between("length", 5, 15_000, "mm")]
Clearance = Annotated[float, between("length", 0, 5000, "mm")]
Cover = Annotated[float, between("length", 5, 150, "mm")]
Diameter = Annotated[float, between("length", 3, 75, "mm")]
StripWidth = Annotated[float, between("length", 1, 5000, "mm")]
Step = Annotated[float, between("length", 10, 2000, "mm")]
AxleSpacing = Annotated[float, between("length", 0.3, 100, "m")]
BarArea = Annotated[float, between("area", 5, 200_000, "mm2")]
ConcreteStrength = Annotated[float, between("stress", 5, 90, "MPa")]
CubeStrength = Annotated[float, between("stress", 7, 105, "MPa")]
StressRange = Annotated[float, between("stress", 10, 2000, "MPa")]
TensileStrength = Annotated[float, between("stress", 0.2, 8, "MPa")]
ConcreteModulus = Annotated[float, between("stress", 8, 60, "GPa")]
YieldStrength = Annotated[float, between("stress", 150, 750, "MPa")]
SteelModulus = Annotated[float, between("stress", 150, 220, "GPa")]
LineLoad = Annotated[float, between("line load", -5000, 5000, "kN/m", least=0.1)]
LaneLoad = Annotated[float, between("line load", 0, 500, "kN/m", least=0.1)]
Pressure = Annotated[float, between("area load", -500, 500, "kN/m2", least=0.05)]
Force = Annotated[float, between("force", -100_000, 100_000, "kN", least=0.5)]
AxleLoad = Annotated[float, between("force", 1, 5000, "kN")]
UnitWeight = Annotated[float, between("unit weight", 20, 40, "kN/m3")]
Angle = Annotated[float, between("angle", 30, 90, "deg")]
GirderShare = Annotated[float, between("ratio", 0.01, 10)]
Dynamic = Annotated[float, between("ratio", 0, 100, "%", least=2)]
Portion = Annotated[float, between("ratio", 1, 100, "%")]
Slenderness = Annotated[float, between("ratio", 1, 2)]
Utilisation = Annotated[float, between("ratio", 0.5, 1)]
Factor = Annotated[float, between("ratio", 0.05, 10)]
Share = Annotated[float, BeforeValidator(_Share("ratio", 0, 1000, "%").read)]
SpanRatio = Annotated[float, BeforeValidator(_span_ratio)]
Count = Annotated[int, Field(strict=True, ge=1, le=1000)]
