"""The checks of the U-wraps that clamp an end of flexural FRP. `model.clamping` says which wraps those are."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from optimizer.checks.bound_check import BoundCheck
from optimizer.codes.clause import scalar
from optimizer.codes.control_sections import ControlSections
from optimizer.codes.protocol.checks import End, Limit, Outcome, passes
from optimizer.members.beam import placing
from optimizer.members.beam.analysis import BeamAnalysis
from optimizer.messages import say
from optimizer.model.arrays import Num
from optimizer.model.clamping import Holder, holders
from optimizer.model.design import Layouts, Part

CLAMP = Limit("end-clamp", "U-wrap that clamps the end", "ACI 440.2R-17, 14.1.2", "kN", recalled=True)


def capacity_over(analysis: BeamAnalysis, sections: ControlSections, wraps: Layouts, length: float) -> Num:
    """The force that shear wraps hold as a clamp over this length, at worst: when it begins with a gap."""
    strips, rest = np.divmod(length, wraps.spacing)
    count = strips + np.maximum(rest - wraps.gap, 0.0) / wraps.width
    return analysis.code.clamp_capacity(sections, replace(wraps, face="u-wrap", count=count))


def checks(
    analysis: BeamAnalysis, part: Part, frp: Layouts, end: End, parts: Sequence[Part]
) -> list[BoundCheck]:
    """The checks of the clamp at one end of a part, whose stacked layout is `frp`.

    A wrap that is too light to clamp the end fails nothing if bond alone would hold the end as well.
    """
    x = part.start if end.inward > 0 else part.end
    clamped = list(_of_holders(analysis, part, frp, x, end.inward, parts))
    if part.system and part.system.hold == "wrap":
        return clamped
    position = np.array([analysis.stations.index_of(x)])
    by_bond = list(analysis.end_checks(frp, replace(end, anchorage="bond"), position))
    if _failed(clamped) and _failed(by_bond) == _failed(analysis.end_checks(frp, end, position)):
        return by_bond
    return clamped


def _failed(checks: Iterable[BoundCheck]) -> set[str]:
    outcomes = (outcome for bound in checks for outcome in bound.outcomes())
    return {o.limit.id for o in outcomes if not passes(o.utilisation / o.ceiling).all()}


def _of_holders(
    analysis: BeamAnalysis, part: Part, frp: Layouts, x: float, inward: int, parts: Sequence[Part]
) -> Iterator[BoundCheck]:
    at_end, stations = analysis.section_at(part.tension_face, x, inward), analysis.stations
    wraps = holders(part, inward, parts, scalar(placing.clamp_reach(at_end.properties.h, part.length)))
    if not wraps or wraps[0].wrap.role == "anchorage":
        yield BoundCheck(partial(_separate_clamp, analysis, frp, wraps), at_end)
        return
    near, far = wraps[0].near, wraps[-1].far
    zone = np.intersect1d(
        stations.cells_touching(*sorted((x + inward * near, x + inward * far))), analysis.cells("shear")
    )
    for *_, wrap in wraps:
        # Each wrap takes the force as if it alone covered the length that they cover together.
        yield (clamp := BoundCheck(partial(_shear_wrap, analysis, frp, wrap, far - near), at_end))
        share = min(scalar(clamp.outcomes()[0].utilisation) / analysis.ceiling, 1.0)
        if len(cells := np.intersect1d(zone, stations.cells_within(wrap.start, wrap.end))):
            weakened = replace(wrap.layout, clamping=share)
            yield from analysis.section_checks("shear", "sides", weakened, stations.bounding(cells))


def _separate_clamp(
    analysis: BeamAnalysis, frp: Layouts, clamps: Sequence[Holder], sections: ControlSections
) -> Iterator[Outcome]:
    demand, held = analysis.code.clamp_demand(frp), []
    for near, far, wrap in clamps:
        # Only the fabric that lies on the FRP, near its end, holds it.
        share = min(1.0, wrap.length / (wrap.count * wrap.width)) * (far - near) / wrap.length
        held.append(share * scalar(analysis.code.clamp_capacity(sections, wrap.layout)))
    note = "" if held else say("clamp-on-top-face" if frp.face == "top" else "clamp-missing")
    yield Outcome(CLAMP, demand, max(held, default=0.0), note=note, ceiling=analysis.ceiling)


def _shear_wrap(
    analysis: BeamAnalysis, frp: Layouts, wrap: Part, length: float, sections: ControlSections
) -> Iterator[Outcome]:
    demand = analysis.code.clamp_demand(frp)
    capacity = capacity_over(analysis, sections, wrap.layout, length)
    yield Outcome(CLAMP, demand, capacity, note=say("clamp-by-shear-wrap"), ceiling=analysis.ceiling)
