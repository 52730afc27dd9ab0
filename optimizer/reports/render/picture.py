"""Charts of lines, dots and areas as one PNG picture."""

import io
import warnings
from collections.abc import Sequence

from optimizer.messages import SI, worded
from optimizer.reports.render.chart import COLOURS, Chart

_ACROSS = 3
_SHADE = "#FBE9E7"


def render(title: str, charts: Sequence[Chart]) -> bytes:
    from matplotlib.figure import Figure

    rows = -(-len(charts) // _ACROSS)
    figure = Figure(figsize=(13, 4.4 * rows), layout="constrained")
    for place, chart in enumerate(charts, 1):
        axes = figure.add_subplot(rows, _ACROSS, place)
        for series in chart.series:
            x, y = chart.x.figures(series.x, SI), chart.y.figures(series.y, SI)
            if series.style == "area":
                axes.fill(x, y, color=_SHADE)
            else:
                axes.plot(
                    x,
                    y,
                    "." * ("dots" in series.style) + "-" * ("line" in series.style),
                    color=COLOURS[series.look],
                )
        axes.set(xlim=chart.x.limits, ylim=chart.y.limits, xlabel=chart.x.label(SI), ylabel=chart.y.label(SI))
        axes.set_title(worded(chart.title, SI), parse_math=False)
    figure.suptitle(title, parse_math=False)
    picture = io.BytesIO()
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # a name in a script that the font lacks
        figure.savefig(picture, format="png", dpi=120, metadata={"Software": None})
    return picture.getvalue()
