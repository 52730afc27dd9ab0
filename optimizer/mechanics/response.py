"""Load against deflection of a simple span, from the history of its section at each station.

The load is the factor on a given shape of moment. Deflections are at midspan, downward from the line between
the supports, so camber is negative. Shear deformation and the concrete's tension between cracks are left out.
"""

from dataclasses import dataclass

import numpy as np

from optimizer.mechanics.section_history import SectionHistory
from optimizer.model.arrays import Array, Num


@dataclass(frozen=True, eq=False)
class Response:
    """Straight lines between the stages, from no load to failure. A stage that is not reached has the load NaN.

    `weakest` is the station that fails.
    """

    load: Array
    deflection: Array
    cracking_load: float
    yield_load: float
    weakest: int

    def travel(self, load: float) -> float:
        """The deflection that a load adds to the unloaded shape."""
        return float(np.interp(load, self.load, self.deflection) - self.deflection[0])

    def load_at(self, deflection: float) -> float:
        """NaN where the span fails first, or lies that low with no load."""
        return float(np.interp(deflection, self.deflection, self.load, left=np.nan, right=np.nan))

    @property
    def ductility(self) -> float:
        return self.travel(self.load[-1]) / self.travel(self.yield_load)

    @property
    def energy(self) -> float:
        """The area under the line."""
        return float(np.trapezoid(self.load, self.deflection))


def deflection(x: Array, curvature: Num) -> Array:
    """By virtual work, for curvature that is linear between stations. `x` holds a position twice at a step."""
    curvature = curvature + np.zeros_like(x)
    start, end, first, last = x[:-1], x[1:], curvature[..., :-1], curvature[..., 1:]

    def unit_moment(at: Array) -> Array:
        return np.minimum(at - x[0], x[-1] - at) / 2

    middle = unit_moment((start + end) / 2)
    simpson = first * unit_moment(start) + 2 * (first + last) * middle + last * unit_moment(end)
    return (simpson * (end - start) / 6).sum(axis=-1)


def rising(moments: Array, curvatures: Array) -> tuple[Array, Array]:
    """Of one station's corners, those that a growing moment passes: it jumps a dip, and ends at the peak."""
    known = np.isfinite(moments)
    order = np.argsort(curvatures[known], kind="stable")
    moments, curvatures = moments[known][order], curvatures[known][order]
    passed = moments >= np.maximum.accumulate(moments)
    return moments[passed], curvatures[passed]


def response(x: Array, shape: Array, history: SectionHistory, creep: Num = 0.0) -> Response | None:
    """`shape` is the moment at each station under a unit load, and `creep` a curvature that is there already.

    None where a loaded station has no solution.
    """
    moments, curvatures = (
        np.broadcast_to(rows.reshape(len(rows), -1), (len(rows), len(x))) for rows in history.corners()
    )
    loaded = shape > 1e-9 * shape.max()
    if not loaded.any() or np.isnan(moments[0, loaded]).any() or np.isnan(creep).any():
        return None
    lines = [rising(*corners) for corners in zip(moments.T, curvatures.T, strict=True)]

    def loads_at(moment: Num) -> Array:
        return np.where(loaded & (moment > 0), moment / np.where(loaded, shape, 1.0), np.inf)

    # A section with no equilibrium once it has cracked fails as it cracks.
    peaks = np.array([line[0].max(initial=0.0) for line in lines])
    limits = np.where(loaded & (peaks <= 0), 0.0, loads_at(peaks))
    failure = float(limits.min())
    if failure <= 0:
        return None
    cracking, yielding = (
        float(loads_at(state.moment).min()) for state in (history.cracking, history.yielding)
    )
    peak = int(shape.argmax())
    loads = np.array([0.0, cracking, yielding, failure, *(lines[peak][0] / shape[peak])])
    loads = np.unique(loads[(loads >= 0) & (loads <= failure)])
    bent = [
        np.interp(loads * size, *line) if len(line[0]) else np.zeros_like(loads)
        for size, line in zip(shape, lines, strict=True)
    ]
    return Response(
        loads,
        deflection(x, np.transpose(bent) + creep),
        cracking if cracking <= failure else np.nan,
        yielding if yielding <= failure else np.nan,
        int(limits.argmin()),
    )
