"""Figures that inform the reader and that no check rests on, such as a new member's camber."""

from collections.abc import Iterator, Sequence

import numpy as np

from optimizer.messages import Quantity, Text, say
from optimizer.model.results import further_figures
from optimizer.reports.records import Record, number
from optimizer.reports.render import Axis, Block, Chart, Column, Group, Heading, Series, Statement, Table

HEADING = "Figures that reject nothing"


def printed(topics: Sequence[further_figures.FurtherFigures]) -> Iterator[Block]:
    if topics:
        yield Heading(HEADING)
    for topic in topics:
        rows = ((name, say("quantity", of=Quantity(value, unit))) for name, value, unit in topic.rows)
        table = Table([Column(""), Column("", number="0")], rows)
        shown = Group([_chart(topic.title, topic.chart)], "row") if topic.chart else table
        yield Group([Heading(topic.title, 3), Statement(topic.note, "note"), shown])


def record(topic: further_figures.FurtherFigures) -> Record:
    rows = [{"name": str(name), "value": number(value), "unit": unit} for name, value, unit in topic.rows]
    curve = topic.chart and {
        "units": [topic.chart.across, topic.chart.up],
        "plain": [list(point) for point in topic.chart.plain],
        "stiffened": [list(point) for point in topic.chart.stiffened],
    }
    return {"title": str(topic.title), "note": str(topic.note), "rows": rows, "curve": curve}


def _chart(title: Text, curves: further_figures.Chart) -> Chart:
    plain, stiffened = np.transpose(curves.plain), np.transpose(curves.stiffened)
    reach = max(plain[0].max(), stiffened[0].max())
    series = [
        Series("at a crack", plain[0], plain[1], "before", "line and dots"),
        Series("stiffened", stiffened[0], stiffened[1], "after", "line and dots"),
        Series("factored", [0.0, reach], [curves.demand] * 2, "demand"),
    ]
    return Chart(title, Axis(unit=curves.across), Axis(unit=curves.up), series, half=True)
