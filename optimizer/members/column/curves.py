"""A column's interaction diagram before and after, with its load points."""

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
    points = {}
    for way in (front, back):
        cases, lever = way.cases, way.sign * way.cases.force
        bare = lever * analysis.unconfined(way)[0]
        jacketed = (c := analysis.confined(way.section, jacket)) and (
            lever * analysis.eccentricity(way, c)
        ).tolist()
        for row in np.flatnonzero((way.moment > 0) | ((cases.moment == 0) & (way is front))):
            figures = float(cases.force[row]), way.sign * float(way.moment[row]), float(bare[row])
            points[figures] = LoadPoint(str(cases.names[row]), *figures, jacketed[row] if jacketed else None)
    return Interaction(before, after, tuple(points.values()))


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
