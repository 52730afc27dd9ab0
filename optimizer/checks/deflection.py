"""Deflection by virtual work: a unit load on the span as a simple beam, or on a cantilever's tip."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from optimizer.checks.stations import Stations
from optimizer.codes.protocol.checks import Deflection
from optimizer.model.arrays import Array
from optimizer.model.design import Face


@dataclass(frozen=True, eq=False)
class Span:
    """`weights` (points × cells) turn each cell's curvature into deflections at `x`."""

    face: Face
    length: float
    x: Array
    cells: Array
    weights: Array
    projection: float = 0.0
    """Of a cantilever, from the face of its support."""

    def allowed(self, deflection: Deflection) -> float:
        doubled = deflection.doubles_cantilevers and self.projection > 0
        return (2 * self.projection if doubled else self.length) / deflection.ratio


def spans_of(stations: Stations) -> tuple[Span, ...]:
    member = stations.member
    x, nodes, found = stations.middles, member.nodes, []
    for index, (left, right) in enumerate(pairwise(nodes)):
        free_left = index == 0 and member.ends[0] == "free"
        face: Face = "soffit"
        projection = 0.0
        if free_left or (right == nodes[-1] and member.ends[1] == "free"):
            tip, root, behind = (left, right, index + 2) if free_left else (right, left, index - 1)
            face, points = "top", np.array([tip])
            projection = right - left - dict(member.supports)[root] / 2
            corners = {tip: 0.0, root: right - left}
            if 0 <= behind < len(nodes):
                corners[nodes[behind]] = 0.0
            at, size = np.array(sorted(corners.items())).T
            moment = np.interp(x, at, size, left=0.0, right=0.0)[None]
        else:
            points = left + (right - left) * np.linspace(0.3, 0.7, 9)
            peaks = (points - left) * (right - points) / (right - left)
            moment = np.array(
                [np.interp(x, (left, p, right), (0, m, 0)) for p, m in zip(points, peaks, strict=True)]
            )
        cells = np.flatnonzero(moment[0] > 0)
        found.append(
            Span(face, right - left, points, cells, (moment * stations.widths)[:, cells], projection)
        )
    return tuple(found)
