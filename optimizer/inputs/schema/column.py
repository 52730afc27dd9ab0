"""The keys of a scenario's [column]."""

from typing import Annotated, Literal

from pydantic import Field, StrictBool

from optimizer.inputs.schema.base import Keys
from optimizer.inputs.schema.value_types import Keyword, OneOrMore, between

Height = Annotated[float, between("length", 0.3, 100, "m")]
CornerRadius = Annotated[float, between("length", 0, 500, "mm", least=1)]
EndMoments = Annotated[
    list[Annotated[float, between("moment", -500_000, 500_000, "kNm")]],
    OneOrMore,
    Field(min_length=1, max_length=2),
]


class ColumnKeys(Keys):
    height: Height
    braced: StrictBool = True
    effective_length: Height | None = None
    effective_length_sideways: Height | None = None
    transverse: Annotated[Literal["ties", "spiral"], Keyword] = "ties"
    add_self_weight: StrictBool = True
    quantity: Annotated[int, Field(strict=True, ge=1, le=100_000)] = 1
