"""The tornado chart of the report."""

from collections.abc import Sequence

from markupsafe import Markup

from optimizer.model.costs import Bill
from optimizer.model.results import Swing
from optimizer.reports.svg import Canvas, ticks

_WIDTH, _LABELS, _ROW, _ROWS = 820.0, 340.0, 20.0, 12


def chart(swings: Sequence[Swing], bill: Bill) -> Markup:
    canvas, shown, total = Canvas(), swings[:_ROWS], bill.cost.total if bill.cost else 0.0
    reach = max(1.0, *(abs(end - total) for swing in shown for end in (swing.low, swing.high)))
    middle, scale, bottom = (_LABELS + _WIDTH) / 2, (_WIDTH - _LABELS - 50) / 2 / reach, _ROW * len(shown)
    for tick in ticks(-reach, reach, 7):
        canvas.line("grid" if tick else "thin", (middle + scale * tick, 0), (middle + scale * tick, bottom))
        canvas.text(middle + scale * tick, bottom + 14, f"{tick:+,g}" if tick else "0")
    for k, swing in enumerate(shown):
        title = swing.rate.title
        canvas.text(_LABELS, _ROW * k + 14, title if len(title) <= 56 else f"{title[:55]}…", "end")
        for look, end in (("lower", swing.low), ("higher", swing.high)):
            canvas.box(look, middle, _ROW * k + 3, scale * (end - total), _ROW - 6)
    return canvas.markup(_WIDTH, bottom + 20, "Change of the total with each rate")
