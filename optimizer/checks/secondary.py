"""The secondary effects of prestressed parts on a continuous member."""

from collections.abc import Sequence

import numpy as np

from optimizer.checks.job import Job
from optimizer.mechanics.actions import V_REDUCED, M, V
from optimizer.mechanics.secondary import node_moments
from optimizer.model.design import Part


def with_secondary(job: Job, parts: Sequence[Part]) -> Job:
    """They count with the whole prestress where they are adverse, and not at all where they relieve."""
    stressed = [part for part in parts if part.system]
    if job.member.is_determinate or not stressed:
        return job
    stations = job.stations
    primary, sections = np.zeros(len(stations.middles)), {}
    for part in stressed:
        face = part.tension_face
        section = sections[face] = job.sites[face].section.take(stations.last[:-1])
        arm = job.code.detailing.depth_of(part.layout, section.h, job.member).ravel() - section.centroid
        cells = stations.cells_within(part.start, part.end)
        primary[cells] += (1 if face == "top" else -1) * part.count * part.jack_force * arm[cells]
    moments = node_moments(job.member, stations.middles, stations.widths, section.I, primary)
    effects = np.zeros((4, len(stations.x)))
    effects[M] = np.interp(stations.x, job.member.nodes, moments)
    effects[[V, V_REDUCED]] = (np.diff(moments) / job.member.spans)[job.sites["soffit"].span]
    return job.with_restraint(effects)
