"""A drawing as a PNG picture, for a workbook. The page's style sheet gives it the same colours."""

import math
import re
from collections.abc import Iterator, Sequence
from functools import cache
from importlib.util import find_spec
from io import BytesIO
from itertools import pairwise
from pathlib import Path as File

from optimizer.reports.render.drawing import Dot, Drawing, Label, Path, Point

SCALE = 3
"""Pixels of the picture to one of the drawing, so that it prints sharply."""
_ANCHORS = {"start": "ls", "middle": "ms", "end": "rs"}
_FONT_SIZE = 12


def png(drawing: Drawing) -> BytesIO:
    from PIL import Image, ImageDraw, ImageFont

    size = round(SCALE * drawing.width), max(round(SCALE * drawing.height), 1)
    image = Image.new("RGB", size, "white")
    pen, font = ImageDraw.Draw(image, "RGBA"), ImageFont.truetype(_font(), SCALE * _FONT_SIZE)
    for shape in drawing.shapes:
        match shape:
            case Path(look, runs, closed):
                style = _style(look)
                fill, stroke = _colour(style, "fill"), _colour(style, "stroke")
                width = round(SCALE * float(style.get("stroke-width", 1)))
                for run in ([(SCALE * x, SCALE * y) for x, y in run] for run in runs if len(run) > 1):
                    if fill:
                        pen.polygon(run, fill)
                    for piece in _dashes(run + run[:1] * closed, style) if stroke else ():
                        pen.line(piece, stroke, width)
            case Dot(look, (x, y), radius):
                box = [SCALE * edge for edge in (x - radius, y - radius, x + radius, y + radius)]
                pen.ellipse(box, _colour(_style(look), "fill") or "black")
            case Label():
                at = SCALE * shape.at[0], SCALE * shape.at[1]
                pen.text(at, " ".join(shape.text.split()), "#1c2228", font, _ANCHORS[shape.anchor])
    content = BytesIO()
    image.save(content, "PNG", compress_level=3)
    return content


def _font() -> str:
    """The one that Matplotlib ships, which is found without the cost of importing it."""
    package = find_spec("matplotlib")
    assert package
    return str(File(str(package.origin)).parent / "mpl-data" / "fonts" / "ttf" / "DejaVuSans.ttf")


@cache
def _style(look: str) -> dict[str, str]:
    style: dict[str, str] = {}
    sheet = File(__file__).with_name("page.css").read_text("utf-8")
    for selectors, rules in re.findall(r"^(svg \..*?) \{(.*?)\}", sheet, re.MULTILINE):
        if any(set(re.findall(r"\.([\w-]+)", each)) <= set(look.split()) for each in selectors.split(",")):
            style |= dict(re.findall(r"([\w-]+): ([^;]+);", rules))
    return style


def _colour(style: dict[str, str], name: str) -> str | None:
    if not re.fullmatch("#[0-9a-fA-F]{6}", colour := style.get(name, "")):
        return None
    return f"{colour}{round(255 * float(style.get(f'{name}-opacity', 1))):02x}"


def _dashes(run: Sequence[Point], style: dict[str, str]) -> Iterator[Sequence[Point]]:
    if "stroke-dasharray" not in style:
        yield run
        return
    dash, gap, *_ = (SCALE * float(length) for length in 2 * style["stroke-dasharray"].split())
    for (x, y), (x_end, y_end) in pairwise(run):
        length = math.hypot(x_end - x, y_end - y)
        for index in range(math.ceil(length / (dash + gap))):
            shares = (min((index * (dash + gap) + along) / length, 1.0) for along in (0.0, dash))
            yield [(x + share * (x_end - x), y + share * (y_end - y)) for share in shares]
