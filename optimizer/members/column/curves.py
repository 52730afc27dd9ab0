"""A column's interaction diagram before and after, with its load points."""

from collections.abc import Iterator

import numpy as np

from optimizer.codes.protocol.column_cases import Bending
from optimizer.members.column.analysis import ColumnAnalysis
from optimizer.model.design import Part
from optimizer.model.results.interaction import Interaction, LoadPoint
from optimizer.model.results.stages import Points

_RAYS = np.tan(np.linspace(0.0, np.pi / 2 - 1e-4, 120)) / 3
"""The eccentricities that are drawn, in depths of the section."""


def interaction(analysis: ColumnAnalysis, jacket: Part | None) -> Interaction:
    front, back = analysis.bendings("uls")[:2]
    before = (*_curve(analysis, back, None)[::-1], *_curve(analysis, front, None))
    confined = analysis.confined(front.section, jacket)
    after = (*_curve(analysis, back, jacket)[::-1], *_curve(analysis, front, jacket)) if confined else ()
    # Each combination is shown once, bent the way in which it is the weaker.
    pairs = zip(_points(analysis, front, jacket), _points(analysis, back, jacket), strict=True)
    points = (min(pair, key=lambda point: (round(point.strength), -abs(point.moment))) for pair in pairs)
    distinct = {(point.force, point.checked_moment): point for point in list(points)[::-1]}
    by_use = sorted(distinct.values(), key=lambda point: -point.force / max(point.strength, 1.0))
    return Interaction(before, after, tuple(by_use))


def _points(analysis: ColumnAnalysis, way: Bending, jacket: Part | None) -> Iterator[LoadPoint]:
    (eccentricity, bare), strength = analysis.unconfined(way), analysis.strength(way, jacket)
    if confined := analysis.confined(way.section, jacket):
        # Where the bare column fails as well, the point must not fall within the jacket's curve.
        entered = analysis.eccentricity(way, confined)
        eccentricity = np.where((strength > bare) | (way.force > bare), entered, eccentricity)
    force = way.cases.force
    figures = np.c_[
        force, way.sign * way.moment + 0.0, way.sign * force * eccentricity + 0.0, strength
    ].tolist()
    return (LoadPoint(str(name), *row) for name, row in zip(way.cases.names, figures, strict=True))


def _curve(analysis: ColumnAnalysis, way: Bending, jacket: Part | None) -> Points:
    bare, confined = analysis.bare(way.section), analysis.confined(way.section, jacket)
    rays = way.section.depth * _RAYS
    if confined:
        corners = confined.diagram.eccentricities[:3]
        rays = np.unique(np.r_[rays, corners[corners > 0], confined.reach, confined.reach * (1 + 1e-6)])
    forces = bare.at(rays)
    if confined:
        forces = np.maximum(forces, analysis.gained(confined, rays))
    return tuple(zip((way.sign * rays * forces).tolist(), forces.tolist(), strict=True))
