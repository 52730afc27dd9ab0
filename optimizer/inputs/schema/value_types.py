"""The kinds of value in a scenario, each with its unit and the range that real members have."""

import re
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from optimizer.codes.protocol.rules import Rule
from optimizer.inputs import units
from optimizer.inputs.ranges import Range
from optimizer.messages import say


class _Share(Range):
    def read(self, value: object) -> float:
        if not (isinstance(value, str) and "%" in value) and units.parse(value, "ratio") > 10:
            raise ValueError(say("value-reads-as-factor", value=repr(value), number=str(value)))
        return super().read(value)


def between(quantity: str, low: float, high: float, unit: str = "", least: float = 0.0) -> BeforeValidator:
    """Makes a key a quantity. The workbook, the JSON Schema and the manual take its unit and range from here."""
    return BeforeValidator(Range(quantity, low, high, unit, least).read)


def range_of(rule: Rule) -> Range:
    unit = "" if rule.quantity == "ratio" else units.usual_unit(rule.quantity)
    return Range(rule.quantity, rule.low, rule.high, unit)


def _span_ratio(value: object) -> float:
    found = re.fullmatch(r"\s*(?:L|span)\s*/\s*(\d+(?:\.\d+)?)\s*", str(value), re.I)
    if not found or not 50 <= float(found[1]) <= 5000:
        raise ValueError(say("value-not-a-span-ratio", value=repr(value)))
    return float(found[1])


Measure = tuple[Literal["share", "force", "line load"], float]
"""A value that may be given as a share or as a force or a line load."""


def _share_or(quantity: Literal["force", "line load"], most_share: float, most: float) -> BeforeValidator:
    def read(value: object) -> Measure:
        unit = units.usual_unit(quantity)
        if isinstance(value, str) and "%" in value:
            return "share", Range("ratio", 0, most_share, "%").read(value)
        try:
            return quantity, Range(quantity, 0, most, unit).read(value)
        except ValueError as error:
            raise ValueError(say("value-or-share", error=error)) from error

    return BeforeValidator(read)


def _cracking(value: object) -> float | str:
    if (word := str(value).strip().lower()) in ("uncracked", "decompression"):
        return word
    try:
        return Range("length", 0.05, 1, "mm").read(value)
    except ValueError as error:
        raise ValueError(say("value-or-cracking", error=error)) from error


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
Step = Annotated[float, between("length", 10, 2000, "mm")]
AxleSpacing = Annotated[float, between("length", 0.3, 100, "m")]
BarArea = Annotated[float, between("area", 5, 200_000, "mm2")]
CubeStrength = Annotated[float, between("stress", 7, 105, "MPa")]
StressRange = Annotated[float, between("stress", 10, 2000, "MPa")]
TensileStrength = Annotated[float, between("stress", 0.2, 8, "MPa")]
YieldStrength = Annotated[float, between("stress", 150, 750, "MPa")]
SteelModulus = Annotated[float, between("stress", 150, 220, "GPa")]
Force = Annotated[float, between("force", -100_000, 100_000, "kN", least=0.5)]
AxleLoad = Annotated[float, between("force", 1, 5000, "kN")]
Angle = Annotated[float, between("angle", 30, 90, "deg")]
Portion = Annotated[float, between("ratio", 1, 100, "%")]
Factor = Annotated[float, between("ratio", 0.05, 10)]
Share = Annotated[float, BeforeValidator(_Share("ratio", 0, 1000, "%").read)]
SpanRatio = Annotated[float, BeforeValidator(_span_ratio)]
Count = Annotated[int, Field(strict=True, ge=1, le=1000)]
Cracking = Annotated[float | str, BeforeValidator(_cracking)]
Prestress = Annotated[Measure, _share_or("force", 100, 2000)]
Level = Annotated[float, between("ratio", 0, 65, "%")]
TendonStress = Annotated[float, between("stress", 300, 2200, "MPa")]
LoadAtBonding = Annotated[Measure, _share_or("line load", 300, 5000)]
