"""The figures that a result adds about a new member, for the page, the workbook and results.json."""

import math
from collections.abc import Sequence
from typing import Any

from optimizer.model.asides import Aside, Chart
from optimizer.reports import stages
from optimizer.reports.drawings import Figure
from optimizer.reports.sheet import Sheet, measured
from optimizer.reports.units import Units

HEADING = "Figures that reject nothing"


def plot(title: str, chart: Chart, units: Units) -> Figure:
    across, up, names = (chart.across, 1.0), (chart.up, 1.0), ("at a crack", "stiffened")
    return stages.plot(title, chart.plain, chart.stiffened, across, up, units, chart.demand, names)


def record(aside: Aside) -> dict[str, Any]:
    rows = [
        {"name": name, "value": value if math.isfinite(value) else None, "unit": unit}
        for name, value, unit in aside.rows
    ]
    chart = aside.chart and {
        "units": [aside.chart.across, aside.chart.up],
        "plain": [list(point) for point in aside.chart.plain],
        "stiffened": [list(point) for point in aside.chart.stiffened],
    }
    return {"title": aside.title, "note": aside.note, "rows": rows, "curve": chart}


def write(sheet: Sheet, asides: Sequence[Aside]) -> None:
    """Into the columns of the working."""
    units = sheet.book.units
    if asides:
        sheet.heading(HEADING)
    for aside in (aside for aside in asides if aside.rows):
        sheet.paragraph(f"{aside.title}. {aside.note}", "band")
        for name, value, unit in aside.rows:
            sheet.line([None, name, None, measured(value * units.factor(unit)), units.name(unit)])
        sheet.gap()
