"""Where a saw can cut the grooves of flexural NSM."""

import numpy as np

from optimizer.model.arrays import Array, Num
from optimizer.model.design import Layouts, closes
from optimizer.model.scenario import Scenario


def saw_reaches(scenario: Scenario, frp: Layouts, x: Num, inward: int) -> Array:
    """Whether a saw has room to run out beyond grooves that end at each `x`. Other FRP needs none."""
    member, free = scenario.member, np.ones(np.shape(x), dtype=bool)
    obstacles = [(k.start, k.end) for k in member.keep_outs if closes(k, frp.face, frp.middle_gap)]
    if frp.face != "top":
        obstacles += [(line - width / 2, line + width / 2) for line, width in member.supports]
    for start, end in obstacles if frp.is_nsm else ():
        clear = np.subtract(x, end) if inward > 0 else np.subtract(start, x)
        free &= (clear < start - end - 1e-3) | (clear > scenario.space.saw_room - 1e-3)
    return free
