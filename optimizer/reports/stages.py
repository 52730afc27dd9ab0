from typing import Any

from optimizer.messages import SI
from optimizer.reports.drawings import Figure
from optimizer.reports.member.chapters import stages as moved
from optimizer.reports.render import plot

record = moved.record


def curves(stages: Any) -> list[Figure]:
    return [Figure(d.svg(), d.caption) for d in (plot.draw(chart, SI) for chart in moved.curves(stages))]
