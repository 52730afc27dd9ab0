"""How one part of a design acts in the checks: together with which others, where, and with what force."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

import numpy as np

from optimizer.codes.clause import scalar
from optimizer.codes.protocol.checks import End
from optimizer.codes.protocol.strengthening import TOKEN_PRESTRESS
from optimizer.members.beam import end_tables, placing
from optimizer.members.beam.analysis import BeamAnalysis
from optimizer.model.arrays import Array
from optimizer.model.design import Layouts, Part


def as_counted(analysis: BeamAnalysis, part: Part) -> Part:
    """A strip with a token of prestress is checked as passive FRP."""
    if (
        part.system
        and part.prestrain * part.product.modulus
        < TOKEN_PRESTRESS * analysis.code.prestress_basis(part.product)
    ):
        return replace(part, prestrain=0.0, system=None, loss=0.0)
    return part


def stacked(part: Part, parts: Sequence[Part]) -> Layouts:
    """The layout of a part together with the plies beneath it, or with its companions on the soffit or sides."""
    if other := next((other for other in parts if placing.acts_with(part, other)), None):
        sides, soffit = (part, other) if part.face == "sides" else (other, part)
        return replace(
            replace(soffit, count=soffit.count + sides.count, depth=sides.depth).layout, on_sides=sides.count
        )
    beneath = sum(other.layers for other in parts if placing.lies_on(part, other))
    return replace(part, layers=part.layers + beneath).layout


def anchored(analysis: BeamAnalysis, part: Part, parts: Sequence[Part]) -> Layouts:
    """The stacked layout, with the force of flexural NSM held to what bond anchors on the way to either end."""
    frp = stacked(part, parts)
    if part.role != "flexure":
        return frp
    ends = (part.start, End(1, part.anchorage[0])), (part.end, End(-1, part.anchorage[1]))
    return end_tables.within_bond(analysis, frp, ends)


def peak_station(analysis: BeamAnalysis, part: Part) -> int:
    """Where the factored moment along a flexural part is greatest."""
    stations = analysis.stations.bounding(analysis.stations.cells_within(part.start, part.end))
    return int(stations[analysis.sections[part.tension_face].forces("uls").M[stations].argmax()])


def frp_force(
    analysis: BeamAnalysis,
    part: Part,
    parts: Sequence[Part],
    station: int,
    pick: Callable[[Iterable[float]], float] = min,
) -> float:
    """What a part gives at a station: its tension in flexure, its resistance in shear. By default, the least."""
    checks = analysis.section_checks(
        part.role, part.tension_face, anchored(analysis, part, parts), np.array([station])
    )
    return pick(scalar(o.frp_force) for bound in checks for o in bound.outcomes() if o.frp_force is not None)


def developed_cells(analysis: BeamAnalysis, part: Part, frp: Layouts) -> Array:
    """The cells that lie wholly within a part whose layout is `frp`; in flexure, within its developed length."""
    margin = scalar(analysis.code.undeveloped(frp, part.layers)) if part.role == "flexure" else 0.0
    return analysis.stations.cells_within(part.start + margin, part.end - margin)
