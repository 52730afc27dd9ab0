"""Secondary moments: those that the supports of a continuous beam cause by restraining its camber under prestress."""

import numpy as np

from optimizer.model.arrays import Array
from optimizer.model.member import Member


def node_moments(member: Member, middles: Array, widths: Array, inertia: Array, primary: Array) -> Array:
    """At the ends of the spans, from the `primary` moment in each cell. They vary linearly in between."""
    nodes, (left, right) = np.array(member.nodes), member.ends
    redundant = np.array([left == "fixed", *[True] * (len(nodes) - 2), right == "fixed"])
    for end, root in ((left, 1), (right, -2)):
        redundant[root] &= end != "free"
    unit = np.array([np.interp(middles, nodes, row) for row in np.eye(len(nodes))[redundant]])
    moments = np.zeros(len(nodes))
    if redundant.any():
        weighted = unit * widths / inertia
        moments[redundant] = -np.linalg.solve(weighted @ unit.T, weighted @ primary)
    return moments
