"""The keys of a scenario's [demands]."""

import re
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BeforeValidator, Field

from optimizer.inputs.files.cells import cell_of
from optimizer.inputs.schema.base import Keys
from optimizer.inputs.schema.value_types import Keyword, OneOrMore, between
from optimizer.messages import say

MOST_IN_A_RANGE = 5000


def _name(value: object) -> str:
    """Programs number their members and cases, so a whole number is a name too."""
    if isinstance(value, bool) or not isinstance(value, str | int) or not cell_of(value).text:
        raise ValueError(say("key-not-a-name", value=repr(value)))
    return cell_of(value).text


Name = Annotated[str, BeforeValidator(_name)]
Cases = Annotated[list[Name], Field(min_length=1), OneOrMore]
ElementLength = Annotated[float, between("length", 0.02, 2000, "m")]
ProgramName = Literal["etabs", "sap2000", "rfem", "robot", "midas"]


class ElementKeys(Keys):
    id: Name
    length: ElementLength | None = None
    reversed: Annotated[bool, Field(strict=True)] | None = None


def _one_by_one(elements: list[ElementKeys]) -> list[ElementKeys]:
    """An id such as "101 to 120" stands for each of those elements, counted up or down."""
    found = []
    for element in elements:
        if ends := re.fullmatch(r"([0-9]{1,9}) ?to ?([0-9]{1,9})", element.id):
            first, last = int(ends[1]), int(ends[2])
            if abs(last - first) >= MOST_IN_A_RANGE:
                raise ValueError(say("export-range-too-long", name=element.id, most=MOST_IN_A_RANGE))
            way = 1 if last >= first else -1
            found += [element.model_copy(update={"id": str(k)}) for k in range(first, last + way, way)]
        else:
            found.append(element)
    return found


class DemandKeys(Keys):
    table: list[list[Any]] | None = None
    file: Annotated[list[str], Field(min_length=1), OneOrMore] | None = None
    units: Annotated[list[str], OneOrMore] = []
    program: Annotated[ProgramName, Keyword] | None = None
    member: Name | None = None
    elements: Annotated[list[ElementKeys], AfterValidator(_one_by_one)] = []
    permanent: Cases = ["permanent"]
    variable: Cases = ["variable"]
    uls: Cases = ["uls"]
    flip: Annotated[list[Annotated[Literal["moment", "shear", "axial"], Keyword]], OneOrMore] = []
