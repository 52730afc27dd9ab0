"""The Pareto front: cost against reserve, carbon and closure time."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from optimizer.messages import Text, joined
from optimizer.model.results.findings import TradeOff
from optimizer.reports.design.parts import described, footnote, products_of
from optimizer.reports.render import (
    MONEY,
    Axis,
    Block,
    Chart,
    Column,
    Group,
    Heading,
    Series,
    Sheet,
    Statement,
    Table,
)

_MEANING = (
    "Of the designs tried, no other is as good as one of these in cost, reserve, carbon and closure time all at "
    "once. Each passes every check made. The reserve is what the most used strength or service check has left, "
    "rounded down; the limits on the bare member are not counted. Carbon is that of the FRP and its resins."
)
_RESERVE = Column("Reserve", 12, "0", "%")
_AIMS = _RESERVE, Column("Carbon", 12, "#,##0", "kg CO₂e"), Column("Closure", 12, "0", "days")


def sheet(front: Sequence[TradeOff], currency: str) -> Sheet:
    parts = [joined((joined([text, "."], "") for text in described(p.design.parts)), "\n") for p in front]
    table = _table(front, currency, Column("Parts", 116), parts)
    note = f"{_MEANING} Costs are those of the run, and do not follow the Rates sheet."
    return Sheet(
        "Trade-offs", [Group([chart for _, chart in _charts(table)], "row"), table], "Trade-offs", [note]
    )


def printed(front: Sequence[TradeOff], currency: str) -> list[Block]:
    table = _table(
        front, currency, Column("Products"), [products_of(point.design.parts, "*") for point in front]
    )
    charts = [replace(chart, series=[*chart.series, _unbeaten(table, aim)]) for aim, chart in _charts(table)]
    note = (
        "A line joins the points that no other beats in cost and in that chart's aim. The workbook lists the parts "
        f"of each point. {footnote(point.design for point in front)}"
    )
    return [
        Group([Heading("Trade-offs"), Statement(_MEANING), Group(charts, "row")]),
        table,
        Statement(note, "note"),
    ]


def _table(front: Sequence[TradeOff], currency: str, last: Column, texts: Sequence[Text]) -> Table:
    table = Table([Column("Point", 8, "0"), Column("Cost", 12, MONEY, currency), *_AIMS, last])
    for number, (point, text) in enumerate(zip(front, texts, strict=True), 1):
        bill = point.design.bill
        assert bill.cost
        table.add(number, bill.cost.total, round(100 * point.reserve), bill.carbon, bill.closure_days, text)
    return table


def _charts(table: Table) -> Iterator[tuple[Column, Chart]]:
    """An aim in which all designs agree is not worth a chart."""
    cost = Axis("Cost", table.columns[1].unit, MONEY, from_zero=False)
    for aim in _AIMS:
        cells, title = table.cells(aim.header), str(aim.header)
        if np.ptp(np.array(cells.values, dtype=float)) > 1e-6:
            across = Axis(title, aim.unit, aim.number, from_zero=False)
            points = Series("", cells, table.cells("Cost"), "dark", "dots")
            yield aim, Chart(f"Cost against {title.lower()}", across, cost, [points], half=True)


def _unbeaten(table: Table, aim: Column) -> Series:
    """The points, cheapest first, that are better in this aim than every cheaper one."""
    figures, costs = (np.array(table.cells(header).values, dtype=float) for header in (aim.header, "Cost"))
    best_yet = np.minimum.accumulate(-figures if aim is _RESERVE else figures)
    rows = np.flatnonzero(np.diff(best_yet, prepend=np.inf) < 0)
    return Series("", figures[rows], costs[rows], labels={k: str(row + 1) for k, row in enumerate(rows)})
