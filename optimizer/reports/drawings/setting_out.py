"""Positions along a member as a site measures them: from the faces of its supports."""

from collections.abc import Iterable, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

from optimizer.model.member import Member
from optimizer.reports.drawings.paper import Paper

_SIDES = {-1: "left face", 0: "centre line", 1: "right face"}
_SAME = 0.5
"""Points closer than this, in mm, are one."""


class Datum(NamedTuple):
    x: float
    support: str
    side: int
    """-1 for a left face, +1 for a right one, and 0 for a centre line."""


def letter(index: int) -> str:
    """Of a support, from the left."""
    return chr(ord("A") + index % 26) * (1 + index // 26)


def faces(member: Member) -> list[Datum]:
    """Those on the member. A support of no stated width has only its centre line."""
    found = []
    for index, (x, width) in enumerate(member.supports):
        found += [Datum(x + side * width / 2, letter(index), side) for side in ((-1, 1) if width else (0,))]
    return [datum for datum in found if 0 <= datum.x <= member.length]


def datum(member: Member, x: float) -> Datum:
    return min(faces(member), key=lambda face: abs(face.x - x))


def in_words(member: Member, x: float, paper: Paper) -> str:
    face = datum(member, x)
    name = f"the {_SIDES[face.side]} of {face.support}"
    distance, way = paper.length(abs(x - face.x)), "right" if x > face.x else "left"
    if abs(x - face.x) < _SAME:
        return f"at {name}"
    if any(abs(x - line) < _SAME for line, _ in member.supports):
        return f"at the centre line of {face.support}"
    if (x - face.x) * face.side < 0:
        return f"{distance} inside {name}"
    return f"{distance} {way} of {'face' if face.side else 'line'} {face.support}"


def distinct(points: Iterable[float]) -> list[float]:
    """In order. Of those that are one, the first that is given stays."""
    kept: list[float] = []
    for point in points:
        kept += [point] * all(abs(point - other) >= _SAME for other in kept)
    return sorted(kept)


def tied(member: Member, start: float, end: float) -> list[float]:
    """The points of a chain that ties both ends of a stretch to the faces nearest them."""
    return distinct([start, end, datum(member, start).x, datum(member, end).x])


def pitched(points: Sequence[float], paper: Paper) -> tuple[list[float], list[str]]:
    """A chain and its figures, with three or more equal steps written as one. The first and last stay apart."""
    kept, texts = [points[0]], []
    figures = {end: paper.length(end - start) for start, end in pairwise(points)}
    outer = (points[1], points[-1])
    for (text, _), group in groupby(points[1:], lambda x: (figures[x], x in outer)):
        ends = list(group)
        if len(ends) > 2:
            ends, text = ends[-1:], steps(len(ends), ends[-1] - kept[-1], paper)
        kept += ends
        texts += [text] * len(ends)
    return kept, texts


def steps(count: int, length: float, paper: Paper) -> str:
    """Equal steps over a length. Where a step is no round figure, the whole length governs."""
    if count == 1:
        return paper.length(length)
    step, unit = length / count, 25.4 / 8 if paper.units.us else 1.0
    if abs(round(step / unit) * unit - step) * count < unit / 2:
        return f"{count} × {paper.length(step)} = {paper.length(length)}"
    return f"{count} equal steps = {paper.length(length)}"
