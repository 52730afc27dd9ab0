"""The keys of a scenario's [deck] and [rating]."""

from typing import Annotated, Literal

from pydantic import Field, StrictBool

from optimizer.inputs.schema import value_types as v
from optimizer.inputs.schema.base import Keys
from optimizer.inputs.schema.value_types import Keyword
from optimizer.model.deck import Condition, Group
from optimizer.model.loads import GirderName

WhichGirder = Annotated[GirderName, Keyword]
Lanes = Annotated[float, v.between("ratio", 0.01, 5)]
Across = Annotated[float, v.between("length", 2, 60, "m")]


class ShareKeys(Keys):
    moment: Lanes | None = None
    shear: Lanes | None = None
    repaired: v.Count | None = None


class ExteriorKeys(ShareKeys):
    flange_width: v.Size | None = None


class DeckKeys(Keys):
    girders: Annotated[int, Field(strict=True, ge=2, le=50)] | None = None
    spacing: Annotated[float, v.between("length", 0.1, 15, "m")] | None = None
    kerb: Annotated[float, v.between("length", -5, 5, "m")] | None = None
    width: Across | None = None
    roadway: Across | None = None
    skew: Annotated[float, v.between("angle", 0, 75, "deg")] = 0.0
    diaphragms: StrictBool | None = None
    rated: Annotated[Literal["both", "interior", "exterior"], Keyword] = "both"
    interior: ShareKeys = Field(default_factory=ShareKeys)
    exterior: ExteriorKeys = Field(default_factory=ExteriorKeys)


class RatingKeys(Keys):
    target: Annotated[Group, Keyword] = "inventory"
    condition: Annotated[Condition, Keyword] = "good"
    adtt: Annotated[float, v.between("ratio", 0, 100_000)] | None = None
    overlay_measured: StrictBool = False
    as_before: StrictBool = False
