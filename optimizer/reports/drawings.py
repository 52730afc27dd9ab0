from dataclasses import dataclass

from markupsafe import Markup

from optimizer.reports.render.drawing import RIGHT as RIGHT
from optimizer.reports.render.drawing import WIDTH as WIDTH


@dataclass(frozen=True)
class Figure:
    svg: Markup
    caption: str
