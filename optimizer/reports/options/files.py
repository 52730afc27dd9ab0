"""The three files of an option study."""

from optimizer.model.options import DISCOUNT_RATES, Curve, OptionFindings, ranked
from optimizer.reports import cost_words, figures, identity, page, save
from optimizer.reports import words as single
from optimizer.reports.drawings import RIGHT, WIDTH, Figure
from optimizer.reports.options import document, words, workbook
from optimizer.reports.svg import Canvas, Point, ticks
from optimizer.reports.units import Units

_LEFT, _TOP, _BOTTOM = 70.0, 24.0, 140.0


def contents(findings: OptionFindings) -> dict[str, bytes]:
    return {
        "options.xlsx": workbook.render(findings),
        "options.json": save.as_json(document.document(findings)),
        "report.html": _page(findings).encode(errors="replace"),
    }


def _page(findings: OptionFindings) -> str:
    curve = findings.curve
    return page.template("options.html").render(
        findings=findings,
        scenario=findings.scenario,
        units=Units.of(findings.scenario),
        title_block=identity.title_block(findings.scenario, "options"),
        best_at={rate: ranked(findings.options, rate)[:1] for rate in DISCOUNT_RATES},
        plot=_plot(curve, findings) if curve and curve.steps else None,
        words=words,
        single=single,
        cost_words=cost_words,
        figures=figures,
    )


def _plot(curve: Curve, findings: OptionFindings) -> Figure:
    points = [(target, cost) for target, cost, *_ in words.steps(curve)]
    margin = 0.04 * max(curve.ceiling - points[0][0], 0.1)
    low, high, dearest = points[0][0] - margin, curve.ceiling + margin, 1.1 * max(y for _, y in points) or 1.0

    def at(x: float, y: float) -> Point:
        return _LEFT + (x - low) / (high - low) * (WIDTH - _LEFT - RIGHT), _BOTTOM - y / dearest * (
            _BOTTOM - _TOP
        )

    canvas = Canvas()
    for level in ticks(0, dearest, 5):
        canvas.line("grid" if level else "thin", at(low, level), at(high, level))
        canvas.text(_LEFT - 6, at(low, level)[1] + 4, figures.money(level), "end")
    for target in ticks(low, high, 10):
        canvas.line("grid", at(target, 0), at(target, dearest))
        canvas.text(at(target, 0)[0], _BOTTOM + 14, figures.trimmed(target, 3))
    canvas.text(_LEFT - 6, _TOP - 10, findings.scenario.rates.currency, "end")
    canvas.text(WIDTH - RIGHT, _BOTTOM + 30, "target rating", "end")
    marks = {findings.scenario.target_rating: "target"} | ({curve.ceiling: "ceiling"} if curve.limit else {})
    for x, label in marks.items():
        if low < x < high:
            canvas.line("before", at(x, 0), at(x, dearest))
            canvas.text(at(x, 0)[0], _TOP - 6, label)
    canvas.line("after", *(at(*point) for point in points))
    for point in points:
        canvas.dot("anchor", *at(*point), 3)
    title = "First cost of the cheapest FRP for each target rating"
    return Figure(canvas.markup(WIDTH, _BOTTOM + 36, title), title)
