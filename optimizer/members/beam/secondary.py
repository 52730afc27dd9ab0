"""The secondary effects of prestressed parts on a continuous member."""

from collections.abc import Sequence

import numpy as np

from optimizer.mechanics.actions import V_REDUCED, M, V
from optimizer.mechanics.secondary import node_moments
from optimizer.members.beam.analysis import BeamAnalysis
from optimizer.model.arrays import Array
from optimizer.model.design import Part


def with_secondary(analysis: BeamAnalysis, parts: Sequence[Part]) -> BeamAnalysis:
    """The analysis with the secondary effects of the whole prestress where adverse, and none where they relieve."""
    if analysis.member.is_determinate or not any(part.system for part in parts):
        return analysis
    return analysis.with_restraint(secondary(analysis, parts))


def secondary(analysis: BeamAnalysis, parts: Sequence[Part]) -> Array:
    """The secondary moment and shears at each station, in the rows of `mechanics.actions`."""
    stations = analysis.stations
    primary = np.zeros(len(stations.middles))
    inertia = analysis.sections["soffit"].properties.I[stations.last[:-1]]
    for part in (part for part in parts if part.system):
        face = part.tension_face
        section = analysis.sections[face].properties.take(stations.last[:-1])
        depth = analysis.code.detailing.depth_of(part.layout, section.h, analysis.member)
        arm = depth.ravel() - section.centroid
        cells = stations.cells_within(part.start, part.end)
        primary[cells] += (1 if face == "top" else -1) * part.count * part.jack_force * arm[cells]
    moments = node_moments(analysis.member, stations.middles, stations.widths, inertia, primary)
    effects = np.zeros((4, len(stations.x)))
    effects[M] = np.interp(stations.x, analysis.member.nodes, moments)
    effects[[V, V_REDUCED]] = (np.diff(moments) / analysis.member.spans)[analysis.sections["soffit"].span]
    return effects
