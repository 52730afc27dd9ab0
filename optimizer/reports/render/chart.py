"""What a chart shows. `plot` draws it for a page, and `workbook` as one of Excel's own."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np

from optimizer.messages import Text, Units
from optimizer.model.arrays import Array
from optimizer.reports.render.table import Cells

Data = Sequence[Any] | Array | Cells
"""From the `Cells` of a table, a chart in a workbook follows those cells."""

COLOURS = {
    "dark": "#1F3A5F", "light": "#7FA3CC", "accent": "#D9822B",
    "after": "#2F6FB5", "before": "#6B747D", "demand": "#1C2228",
}  # fmt: skip
"""The looks of a series. The page's style sheet has the same."""


@dataclass(frozen=True)
class Axis:
    """Values and `limits` are in the SI `unit`. With no limits it spans the data, and zero if `from_zero`."""

    title: str = ""
    unit: str = ""
    number: str = ""
    limits: tuple[float, float] | None = None
    from_zero: bool = True

    def label(self, units: Units) -> str:
        unit = units.name(self.unit)
        return f"{self.title} [{unit}]" if self.title and unit else self.title or unit

    def figures(self, data: Data, units: Units) -> Array:
        """In the reader's units. What is not a number, such as "unpriced", is NaN."""
        if isinstance(data, Cells):
            data = [value if isinstance(value, int | float | np.number) else np.nan for value in data.values]
        return np.asarray(data, dtype=float) * units.factor(self.unit)


@dataclass(frozen=True)
class Series:
    """With no `name` it stays out of the legend. A line breaks at NaN. `labels` are by the index of their point.

    An "area" is the polygon through the points, and is drawn on a page only.
    """

    name: Text
    x: Data
    y: Data
    look: str = "after"
    style: Literal["line", "dots", "line and dots", "area"] = "line"
    labels: Mapping[int, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Chart:
    """In "columns", which are stacked, and in level "bars", each series has the same names or numbers as its x.

    On a page, a `half` chart takes half the width, and a `tall` one twice the height.
    A full one lines up with the elevation of a member.
    """

    title: Text
    x: Axis
    y: Axis
    series: Sequence[Series]
    kind: Literal["lines", "columns", "bars"] = "lines"
    half: bool = False
    tall: bool = False

    @property
    def categories(self) -> Sequence[Any]:
        x = self.series[0].x
        return x.values if isinstance(x, Cells) else list(x)
