"""The keys of a scenario's [demands]."""

from typing import Any

from optimizer.inputs.keys import Keys


class DemandKeys(Keys):
    table: list[list[Any]] | None = None
    file: str | None = None
    permanent: str = "permanent"
    variable: str = "variable"
    uls: str = "uls"
