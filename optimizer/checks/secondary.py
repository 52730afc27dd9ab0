"""The secondary effects of prestressed parts on a continuous member."""

from collections.abc import Sequence

import numpy as np

from optimizer.checks.job import Job
from optimizer.mechanics.actions import V_REDUCED, M, V
from optimizer.mechanics.secondary import node_moments
from optimizer.model.arrays import Array
from optimizer.model.design import Part


def with_secondary(job: Job, parts: Sequence[Part]) -> Job:
    """They count with the whole prestress where they are adverse, and not at all where they relieve."""
    if job.member.is_determinate or not any(part.system for part in parts):
        return job
    return job.with_restraint(secondary(job, parts))


def secondary(job: Job, parts: Sequence[Part]) -> Array:
    """The four effects at each station."""
    stations = job.stations
    primary, inertia = np.zeros(len(stations.middles)), job.sites["soffit"].section.I[stations.last[:-1]]
    for part in (part for part in parts if part.system):
        face = part.tension_face
        section = job.sites[face].section.take(stations.last[:-1])
        arm = job.code.detailing.depth_of(part.layout, section.h, job.member).ravel() - section.centroid
        cells = stations.cells_within(part.start, part.end)
        primary[cells] += (1 if face == "top" else -1) * part.count * part.jack_force * arm[cells]
    moments = node_moments(job.member, stations.middles, stations.widths, inertia, primary)
    effects = np.zeros((4, len(stations.x)))
    effects[M] = np.interp(stations.x, job.member.nodes, moments)
    effects[[V, V_REDUCED]] = (np.diff(moments) / job.member.spans)[job.sites["soffit"].span]
    return effects
