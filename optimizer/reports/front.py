"""The Pareto front, for results.json, the workbook and the page."""

from collections.abc import Callable, Sequence
from itertools import accumulate
from math import dist
from typing import NamedTuple

from optimizer.model.results import Findings, TradeOff
from optimizer.reports import words
from optimizer.reports.drawings import WIDTH, Figure
from optimizer.reports.figures import money, significant
from optimizer.reports.rates import MONEY
from optimizer.reports.sheet import NAVY, Book, Column, Sheet
from optimizer.reports.svg import Canvas, Point, ticks

SHEET = "Trade-offs"
MEANING = (
    "Of the designs tried, no other is as good as one of these in cost, reserve, carbon and closure time all at "
    "once. Each passes every check made. The reserve is what the most used strength or service check has left, "
    "rounded down; the limits on the bare member are not counted. Carbon is that of the FRP and its resins."
)
_WIDTH, _LEFT, _RIGHT, _TOP, _BOTTOM = WIDTH / 2, 58.0, 16.0, 24.0, 214.0
_CHART_ROWS, _CHART_PIXELS = 16, (400, 300)


class Aim(NamedTuple):
    title: str
    number: str
    of: Callable[[TradeOff], float]
    sense: int = 1
    """-1 where more is better."""


AIMS = (
    Aim("Reserve [%]", "0", lambda point: round(100 * point.reserve), -1),
    Aim("Carbon [kg CO₂e]", "#,##0", lambda point: point.design.bill.carbon),
    Aim("Closure [days]", "0", lambda point: point.design.bill.closure_days),
)


def cost(point: TradeOff) -> float:
    assert point.design.cost
    return point.design.cost.total


def plots(findings: Findings) -> list[Figure]:
    return [_plot(findings.front, aim, findings.scenario.rates.currency) for aim in _varying(findings.front)]


def write(book: Book, findings: Findings) -> None:
    front, money_title = findings.front, f"Cost [{findings.scenario.rates.currency}]"
    columns = [Column("Point", 8, "0"), Column(money_title, 12, MONEY)]
    columns += [*(Column(aim.title, 12, aim.number) for aim in AIMS), Column("Parts", 116)]
    sheet = Sheet(book, SHEET, columns)
    sheet.title("Trade-offs", f"{MEANING} Costs are those of the run, and do not follow the Rates sheet.")
    aims, top = _varying(front), sheet.row - 1
    sheet.row += _CHART_ROWS * bool(aims)
    sheet.header()
    first = sheet.row - 1
    for number, point in enumerate(front, 1):
        parts = "\n".join(f"{text}." for text in words.described(point.design.parts))
        sheet.line([number, cost(point), *(aim.of(point) for aim in AIMS), parts])
    last = sheet.row - 2
    for place, aim in enumerate(aims):
        chart, column = book.workbook.add_chart({"type": "scatter"}), 2 + AIMS.index(aim)
        chart.add_series(
            {
                "categories": [SHEET, first, column, last, column],
                "values": [SHEET, first, 1, last, 1],
                "marker": {"type": "circle", "size": 6, "fill": {"color": NAVY}, "border": {"none": True}},
            }
        )
        chart.set_x_axis({"name": aim.title, "num_format": aim.number})
        grid = {"visible": True, "line": {"color": "#E3E6EA"}}
        chart.set_y_axis({"name": money_title, "num_format": "#,##0", "major_gridlines": grid})
        chart.set_legend({"none": True})
        chart.set_size(dict(zip(("width", "height"), _CHART_PIXELS, strict=True)))
        offset = {"x_offset": place * (_CHART_PIXELS[0] + 8), "y_offset": 8}
        sheet.worksheet.insert_chart(top, 0, chart, offset | {"description": f"Cost against {aim.title}"})


def _varying(front: Sequence[TradeOff]) -> list[Aim]:
    """An aim in which all designs agree is not worth a chart."""
    return [aim for aim in AIMS if any(abs(aim.of(point) - aim.of(front[0])) > 1e-6 for point in front)]


def _plot(front: Sequence[TradeOff], aim: Aim, currency: str) -> Figure:
    across, up = [aim.of(point) for point in front], [cost(point) for point in front]
    (left, right), (low, high), canvas = _range(across), _range(up), Canvas()

    def pixel(x: float, y: float) -> Point:
        return (
            _LEFT + (x - left) / (right - left) * (_WIDTH - _LEFT - _RIGHT),
            _BOTTOM - (y - low) / (high - low) * (_BOTTOM - _TOP),
        )

    for level in ticks(low, high, 6):
        canvas.line("grid", pixel(left, level), pixel(right, level))
        canvas.text(_LEFT - 6, pixel(left, level)[1] + 4, money(level), "end")
    for position in ticks(left, right, min(6, round(right - left) or 6)):
        canvas.line("grid", pixel(position, low), pixel(position, high))
        canvas.text(pixel(position, low)[0], _BOTTOM + 14, significant(position))
    canvas.text(_LEFT - 6, _TOP - 10, currency, "end")
    canvas.text(_WIDTH - _RIGHT, _BOTTOM + 30, aim.title, "end")
    places = [pixel(x, y) for x, y in zip(across, up, strict=True)]
    least = list(accumulate((aim.sense * value for value in across), min))
    best = [k for k in range(len(front)) if k == 0 or least[k] < least[k - 1]]
    canvas.line("after", *(places[k] for k in best))
    for place in places:
        canvas.dot("anchor", *place, 2.6)
    for k in _legible(places, best):
        canvas.text(places[k][0] - 6 * aim.sense, places[k][1] + 11, str(k + 1))
    title = f"Cost against {aim.title.partition(' [')[0].lower()}"
    return Figure(canvas.markup(_WIDTH, _BOTTOM + 36, title), title)


def _range(values: Sequence[float]) -> tuple[float, float]:
    room = 0.07 * (max(values) - min(values)) or 1.0
    return min(values) - room, max(values) + room


def _legible(places: Sequence[Point], wanted: Sequence[int]) -> list[int]:
    """Those whose label would not cover an earlier one."""
    kept: list[int] = []
    for k in wanted:
        if all(dist(places[k], places[other]) > 14 for other in kept):
            kept.append(k)
    return kept
