from typing import Any

from optimizer.messages import SI
from optimizer.reports.drawings import Figure
from optimizer.reports.member.chapters import diagrams as moved
from optimizer.reports.render import plot


def forces_read(length: float, demands: Any) -> list[Figure]:
    return [
        Figure(d.svg(), d.caption)
        for d in (plot.draw(chart, SI) for chart in (moved.forces_read(length, demands) if demands else ()))
    ]
