"""The kinds of value in a scenario, each with its unit and the range that real members have."""

import re
from typing import Annotated, Any

from pydantic import BeforeValidator, Field

from optimizer.inputs import units


def bounded(value: object, quantity: str, low: float, high: float, unit: str = "") -> float:
    """Read a value that must lie between bounds, which are in `unit`."""
    size = units.factor(unit, quantity)
    found = units.parse(value, quantity) / size

    def fits(number: float) -> bool:
        return low - 1e-9 * abs(low) <= number <= high + 1e-9 * abs(high)

    if not fits(found):
        slips = (100, 1000) if quantity == "ratio" else (1000,)
        meant = [n for slip in slips for n in (found * slip, found / slip) if fits(n) and n]
        hint = f" Did you mean {meant[0]:g} {unit}".rstrip() + "?" if meant else ""
        raise ValueError(f"{value!r} is not between {low:g} and {high:g} {unit}".rstrip() + f".{hint}")
    return found * size


def _between(quantity: str, low: float, high: float, unit: str = "") -> BeforeValidator:
    return BeforeValidator(lambda value: bounded(value, quantity, low, high, unit))


def _share(value: object) -> float:
    if not (isinstance(value, str) and "%" in value) and units.parse(value, "ratio") > 10:
        raise ValueError(f'{value!r} reads as a factor; write "{value} %" for a percentage')
    return bounded(value, "ratio", 0, 1000, "%")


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

SpanLength = Annotated[float, _between("length", 0.2, 150, "m")]
Position = Annotated[float, _between("length", 0, 2000, "m")]
Size = Annotated[float, _between("length", 20, 15_000, "mm")]
Depth = Annotated[float, _between("length", 5, 15_000, "mm")]
Clearance = Annotated[float, _between("length", 0, 5000, "mm")]
Cover = Annotated[float, _between("length", 5, 150, "mm")]
Diameter = Annotated[float, _between("length", 3, 75, "mm")]
StripWidth = Annotated[float, _between("length", 1, 5000, "mm")]
Step = Annotated[float, _between("length", 10, 2000, "mm")]
AxleSpacing = Annotated[float, _between("length", 0.3, 100, "m")]
CrackWidth = Annotated[float, _between("length", 0.05, 1, "mm")]
BarArea = Annotated[float, _between("area", 5, 200_000, "mm2")]
ConcreteStrength = Annotated[float, _between("stress", 5, 90, "MPa")]
CubeStrength = Annotated[float, _between("stress", 7, 105, "MPa")]
StressRange = Annotated[float, _between("stress", 10, 2000, "MPa")]
TensileStrength = Annotated[float, _between("stress", 0.2, 8, "MPa")]
ConcreteModulus = Annotated[float, _between("stress", 8, 60, "GPa")]
YieldStrength = Annotated[float, _between("stress", 150, 750, "MPa")]
SteelModulus = Annotated[float, _between("stress", 150, 220, "GPa")]
LineLoad = Annotated[float, _between("line load", -5000, 5000, "kN/m")]
LaneLoad = Annotated[float, _between("line load", 0, 500, "kN/m")]
Pressure = Annotated[float, _between("area load", -500, 500, "kN/m2")]
Force = Annotated[float, _between("force", -100_000, 100_000, "kN")]
AxleLoad = Annotated[float, _between("force", 1, 5000, "kN")]
UnitWeight = Annotated[float, _between("unit weight", 20, 40, "kN/m3")]
Angle = Annotated[float, _between("angle", 30, 90, "deg")]
GirderShare = Annotated[float, _between("ratio", 0.01, 10)]
Dynamic = Annotated[float, _between("ratio", 0, 100, "%")]
Portion = Annotated[float, _between("ratio", 1, 100, "%")]
Slenderness = Annotated[float, _between("ratio", 1, 2)]
Utilisation = Annotated[float, _between("ratio", 0.5, 1)]
Factor = Annotated[float, _between("ratio", 0.05, 10)]
Share = Annotated[float, BeforeValidator(_share)]
SpanRatio = Annotated[float, BeforeValidator(_span_ratio)]
Count = Annotated[int, Field(strict=True, ge=1, le=1000)]
