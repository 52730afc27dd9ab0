"""What is hard to build: narrow sheets in many pieces, and grooves that end where no saw reaches."""

import numpy as np

from optimizer.members.beam import placing
from optimizer.members.beam.analysis import BeamAnalysis
from optimizer.model.arrays import Array, Num
from optimizer.model.design import Layouts, Role
from optimizer.model.scenario import Scenario

NARROW_PLIES = 2
"""The most plies of a sheet that is cut narrow."""


def is_fiddly(
    analysis: BeamAnalysis, role: Role, frp: Layouts, plies: Num, *, abutting: Array | bool
) -> Array:
    """Whether sheets are cut narrow and then stacked, or in shear laid edge to edge, where a wider cut would fit."""
    space = analysis.scenario.space
    if frp.product.technique != "sheet" or not space.cut_sheets:
        return np.zeros(frp.width.shape, dtype=bool)
    wider_fits = frp.width + space.width_step <= min(frp.product.width, _room(analysis, role, frp)) + 1e-6
    in_many_pieces = (plies > NARROW_PLIES) | (abutting & (role == "shear"))
    return np.asarray((frp.width < space.wide_sheet - 0.051) & wider_fits & in_many_pieces)


def _room(analysis: BeamAnalysis, role: Role, frp: Layouts) -> float:
    """For the width of one sheet. Strips that pass a keep-out have none to spare."""
    member = analysis.member
    if role != "flexure":
        return member.section.height if role == "anchorage" else np.inf
    edge = analysis.code.detailing.edge_distance(frp.product, member)
    return 0.0 if frp.middle_gap else member.face_width(frp.face) - 2 * edge


def saw_reaches(scenario: Scenario, frp: Layouts, x: Num, inward: int) -> Array:
    """Whether a saw has room to run out beyond flexural grooves that end at each `x`. Other FRP needs none."""
    member, x = scenario.member, np.asarray(x, dtype=float)
    if not frp.is_nsm:
        return np.ones(x.shape, dtype=bool)
    start, end = np.sort([x, x - inward * scenario.space.saw_room], axis=0)
    free = placing.obstructed(member, frp.face, start, end, frp.middle_gap) == 0
    for line, width in member.supports if frp.face != "top" else ():
        free &= (abs(x - line) > width / 2 + scenario.space.saw_room - 1e-3) | (inward * (x - line) < 0)
    return np.asarray(free)
