"""The U-wrap over an end of flexural FRP: a clamp of its own, or a shear wrap that serves for both forces."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from optimizer.checks.analysis import BoundCheck
from optimizer.codes.clause import scalar
from optimizer.codes.control_sections import ControlSections
from optimizer.codes.protocol.checks import Limit, Outcome
from optimizer.members.beam import placing
from optimizer.members.beam.analysis import BeamAnalysis
from optimizer.model.arrays import Array, Num
from optimizer.model.design import Layouts, Part

CLAMP = Limit("end-clamp", "U-wrap that clamps the end", "ACI 440.2R-17, 14.1.2", "kN", recalled=True)
OFFSET = 50.0
"""The fabric of a clamp must begin within this many mm of the end that it holds."""


def can_clamp(wraps: Layouts) -> Array:
    """Which shear layouts can: upright sheets round the soffit, with no gap that could leave the end bare."""
    wrapped = wraps.product.technique == "sheet" and wraps.face in ("u-wrap", "full-wrap")
    return wrapped & (wraps.angle == 90) & (wraps.gap <= OFFSET)


def capacity_over(analysis: BeamAnalysis, sections: ControlSections, wraps: Layouts, length: float) -> Num:
    """What shear wraps hold as a clamp over this length, if it begins with a gap."""
    strips, rest = np.divmod(length, wraps.spacing)
    count = strips + np.maximum(rest - wraps.gap, 0.0) / wraps.width
    return analysis.code.clamp_capacity(sections, replace(wraps, face="u-wrap", count=count))


def checks(
    analysis: BeamAnalysis, part: Part, frp: Layouts, inward: int, parts: Sequence[Part]
) -> Iterator[BoundCheck]:
    """The checks of the clamp at one end of a part, whose layout with any companions is `frp`."""
    x = part.start if inward > 0 else part.end
    sections = analysis.sections[part.tension_face].take(
        analysis.stations.inside(np.array([analysis.stations.index_of(x)]), inward)
    )
    reach = scalar(placing.clamp_reach(sections.h, part.length))
    placed = [] if part.face == "top" else sorted(_near(parts, x, inward, reach), key=lambda entry: entry[0])

    wraps: list[Part] = []
    start, end = np.inf, OFFSET
    for first, last, wrap in placed:
        if wrap.role == "shear" and can_clamp(wrap.layout).all() and first <= end + 1e-3:
            wraps, start, end = [*wraps, wrap], min(start, max(first, 0.0)), min(last, reach)
    clamps = [entry for entry in placed if entry[2].role == "anchorage" and entry[0] <= OFFSET]
    if clamps or not wraps:
        yield BoundCheck(partial(_own_clamp, analysis, frp, clamps, reach), sections)
        return
    for wrap in wraps:
        # Each wrap takes the force as if it alone covered the length that they cover together.
        yield (clamp := BoundCheck(partial(_shear_wrap, analysis, frp, wrap, end - start), sections))
        share = min(scalar(clamp.outcomes()[0].utilisation) / analysis.ceiling, 1.0)
        zone = analysis.stations.cells_touching(*sorted((x + inward * start, x + inward * end)))
        cells = np.intersect1d(
            np.intersect1d(zone, analysis.stations.cells_within(wrap.start, wrap.end)),
            analysis.cells("shear"),
        )
        if len(cells):
            weakened = replace(wrap.layout, clamping=share)
            yield from analysis.section_checks("shear", "sides", weakened, analysis.stations.bounding(cells))


def _near(parts: Sequence[Part], x: float, inward: int, reach: float) -> Iterator[tuple[float, float, Part]]:
    """The wraps within reach of an end, each with how far in from it they begin and end."""
    for wrap in (part for part in parts if part.role != "flexure"):
        first, last = sorted((inward * (wrap.start - x), inward * (wrap.end - x)))
        if last > 1e-3 and first < reach - 1e-3:
            yield first, last, wrap


def _own_clamp(
    analysis: BeamAnalysis,
    frp: Layouts,
    clamps: Sequence[tuple[float, float, Part]],
    reach: float,
    sections: ControlSections,
) -> Iterator[Outcome]:
    demand, held = analysis.code.clamp_demand(frp), []
    for first, last, wrap in clamps:
        # Only the fabric that lies on the FRP, near its end, holds it.
        fabric = min(1.0, wrap.length / (wrap.count * wrap.width))
        share = fabric * (min(last, reach) - max(first, 0.0)) / wrap.length
        held.append(share * scalar(analysis.code.clamp_capacity(sections, wrap.layout)))
    missing = (
        "a U-wrap cannot clamp the top face" if frp.face == "top" else "no upright U-wrap lies over this end"
    )
    yield Outcome(
        CLAMP, demand, max(held, default=0.0), note="" if held else missing, ceiling=analysis.ceiling
    )


def _shear_wrap(
    analysis: BeamAnalysis, frp: Layouts, wrap: Part, length: float, sections: ControlSections
) -> Iterator[Outcome]:
    note = "the shear wrap clamps this end, and only the rest of its strength counts in shear"
    demand, capacity = (
        analysis.code.clamp_demand(frp),
        capacity_over(analysis, sections, wrap.layout, length),
    )
    yield Outcome(CLAMP, demand, capacity, note=note, ceiling=analysis.ceiling)
