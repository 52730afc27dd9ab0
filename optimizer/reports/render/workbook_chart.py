"""A chart as one of Excel's own."""

import math
from collections.abc import Callable
from typing import Any

from xlsxwriter import Workbook

from optimizer.messages import Units, worded
from optimizer.reports.render import excel_limits
from optimizer.reports.render.chart import COLOURS, Axis, Chart, Data, Series
from optimizer.reports.render.table import Cells

_DATA = "Chart data"
"""A hidden sheet, for figures that stand in no table."""
_TYPES = {
    "lines": {"type": "scatter", "subtype": "straight_with_markers"},
    "columns": {"type": "column", "subtype": "stacked"},
    "bars": {"type": "bar"},
}


def size(chart: Chart) -> tuple[int, int]:
    """In pixels."""
    return 400 if chart.half else 900, 380 if chart.kind == "bars" else 290


def build(file: Workbook, chart: Chart, units: Units, resolved: Callable[[str], str]) -> Any:
    """`resolved` puts the addresses of `Cells` into a formula."""
    native = file.add_chart(_TYPES[chart.kind])
    shown = [series for series in chart.series if series.style != "area"][: excel_limits.MOST_SERIES]
    for series in shown:
        x, y = (
            resolved(f"={data}") if isinstance(data, Cells) else _stored(file, data, axis, units)
            for data, axis in ((series.x, chart.x), (series.y, chart.y))
        )
        # A name that starts with "=" would be taken for a formula.
        name = worded(series.name, units).lstrip("=") or None
        native.add_series({"name": name, "categories": x, "values": y, **_style(chart, series)})
    x_axis, y_axis = _axis(chart.x, units), _axis(chart.y, units)
    y_axis["major_gridlines"] = {"visible": True, "line": {"color": "#E3E6EA"}}
    if chart.kind == "columns":
        y_axis.setdefault("min", 0)
    if chart.kind == "bars":
        x_axis, y_axis = y_axis, x_axis | {"reverse": True, "label_position": "low"}
    native.set_x_axis(x_axis)
    native.set_y_axis(y_axis)
    native.set_title({"none": True})
    unnamed = [index for index, series in enumerate(shown) if not series.name]
    native.set_legend({"none": len(unnamed) == len(shown), "position": "bottom", "delete_series": unnamed})
    native.set_chartarea({"border": {"none": True}})
    native.set_size(dict(zip(("width", "height"), size(chart), strict=True)))
    return native


def plain(text: str) -> str:
    """Fit to be stored in a cell. XlsxWriter would take a string that starts with this tag for ready-made XML."""
    text = excel_limits.shortened(" " + text if text.startswith("<r>") else text)
    return text if text.isascii() else text.encode(errors="replace").decode()


def _style(chart: Chart, series: Series) -> dict[str, Any]:
    colour = {"color": COLOURS[series.look.split()[0]]}
    if chart.kind != "lines":
        return {"fill": colour, "gap": 50, "overlap": 100}
    dashes = "dash" if series.look == "before" else "solid"
    dots = {"type": "circle", "size": 6, "fill": colour, "border": {"none": True}}
    return {
        "line": {**colour, "width": 1.5, "dash_type": dashes} if "line" in series.style else {"none": True},
        "marker": dots if "dots" in series.style else {"type": "none"},
    }


def _axis(axis: Axis, units: Units) -> dict[str, Any]:
    options = {"name": axis.label(units).lstrip("="), "name_font": {"size": 10, "bold": False}}
    limits = dict(zip(("min", "max"), axis.figures(axis.limits or (), units).tolist(), strict=False))
    return options | limits | ({"num_format": axis.number} if axis.number else {})


def _stored(file: Workbook, data: Data, axis: Axis, units: Units) -> list[object]:
    """Writes the data into the next free column of the hidden sheet, and returns its range."""
    assert not isinstance(data, Cells)
    sheet = file.get_worksheet_by_name(_DATA) or file.add_worksheet(_DATA)
    sheet.hide()
    column = 0 if sheet.dim_colmax is None else sheet.dim_colmax + 1
    for row, value in enumerate(data):
        if not hasattr(value, "__float__"):
            sheet.write_string(row, column, plain(worded(value, units)))
        elif math.isfinite(value):
            sheet.write_number(row, column, value * units.factor(axis.unit))
    return [_DATA, 0, column, len(data) - 1, column]
