"""The keys of a scenario's [demands]."""

from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from optimizer.inputs.files.cells import cell_of
from optimizer.inputs.schema.base import Keys
from optimizer.inputs.schema.value_types import Keyword, OneOrMore, between
from optimizer.messages import say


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


class DemandKeys(Keys):
    table: list[list[Any]] | None = None
    file: str | None = None
    program: Annotated[ProgramName, Keyword] | None = None
    member: Name | None = None
    elements: list[ElementKeys] = []
    permanent: Cases = ["permanent"]
    variable: Cases = ["variable"]
    uls: Cases = ["uls"]
    flip: Annotated[list[Annotated[Literal["moment", "shear", "axial"], Keyword]], OneOrMore] = []
