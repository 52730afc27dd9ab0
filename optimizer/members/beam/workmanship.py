"""Narrow sheets in many pieces, which standard practice leaves out of the search and notes in a given design."""

import numpy as np

from optimizer.members.beam.analysis import BeamAnalysis
from optimizer.model.arrays import Array, Num
from optimizer.model.design import Layouts, Role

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
    stacked = (frp.width < space.wide_sheet - 0.051) & (plies > NARROW_PLIES)
    # Nobody slits a roll into narrow strips in order to lay them edge to edge again.
    widest = (frp.product.width + 1e-6) // space.width_step * space.width_step
    butted = (frp.width < 2 / 3 * widest - 0.051) & abutting & (role == "shear")
    return np.asarray(wider_fits & (stacked | butted))


def _room(analysis: BeamAnalysis, role: Role, frp: Layouts) -> float:
    """For the width of one sheet. Strips that pass a keep-out have none to spare."""
    member = analysis.member
    if role != "flexure":
        return member.section.height if role == "anchorage" else np.inf
    edge = analysis.code.detailing.edge_distance(frp.product, member)
    return 0.0 if frp.middle_gap else member.face_width(frp.face) - 2 * edge
