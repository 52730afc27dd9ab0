"""Figures that inform the reader of a report. No check rests on them."""

from dataclasses import dataclass

from optimizer.messages import Text
from optimizer.model.results.stages import Points


@dataclass(frozen=True)
class Chart:
    """A curve without tension stiffening and with it, and the factored load, in the units `across` and `up`."""

    across: str
    up: str
    plain: Points
    stiffened: Points
    demand: float


@dataclass(frozen=True)
class FurtherFigures:
    """Each of `rows` is a name, a value and its unit. A `warning` belongs on the first page."""

    title: Text
    note: Text
    rows: tuple[tuple[Text, float, str], ...] = ()
    chart: Chart | None = None
    warning: Text = ""
