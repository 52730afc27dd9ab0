"""What shear FRP must allow for where it lies over other parts: their plies, and the ends that it clamps."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from optimizer.checks import tables
from optimizer.members.beam import clamping, placing
from optimizer.members.beam.analysis import BeamAnalysis
from optimizer.members.beam.search import space
from optimizer.members.beam.search.remedies import ClampDemand
from optimizer.model.arrays import Array
from optimizer.model.design import SURFACES, Face, Layouts, Part
from optimizer.model.geometry import overlap


class PlyLimit(NamedTuple):
    """A stretch of a face on which shear FRP may have so many plies. At -1 it must keep off, as from a clamp."""

    start: float
    end: float
    face: Face
    plies: int


def spots(analysis: BeamAnalysis, parts: Sequence[Part]) -> tuple[PlyLimit, ...]:
    most = space.most_plies(analysis)
    return tuple(
        PlyLimit(
            p.start, p.end, p.face, -1 if p.role == "anchorage" else most - placing.plies_under(p, parts)
        )
        for p in parts
        if p.plies
    )


def limits(
    analysis: BeamAnalysis, face: Face, angle: float, taken: Sequence[PlyLimit], extent: tuple[float, float]
) -> Iterator[PlyLimit]:
    """The spots that shear FRP of one scheme can meet, each as the stretch of this extent that it bounds."""
    reach = placing.overhang(analysis.member, angle)
    for spot in taken:
        start, end = spot.start - reach, spot.end + reach
        if set(SURFACES[face]) & set(SURFACES[spot.face]) and overlap((start, end), extent):
            yield spot._replace(start=max(start, extent[0]), end=min(end, extent[1]))


def fits(analysis: BeamAnalysis, parts: Sequence[Part], taken: Sequence[PlyLimit]) -> bool:
    return all(
        part.plies <= spot.plies
        for part in parts
        for spot in limits(analysis, part.face, part.angle, taken, (part.start, part.end))
    )


def passing(
    analysis: BeamAnalysis,
    frp: Layouts,
    cells: Array,
    alone: Array,
    taken: Sequence[PlyLimit],
    clamped: Sequence[ClampDemand],
) -> Array:
    """Layouts × cells: of those that pass `alone`, the ones that also fit over the spots and clamp these ends."""
    stations, table = analysis.stations, alone.copy()
    for spot in taken:
        table[:, np.isin(cells, stations.cells_touching(spot.start, spot.end))] &= (
            frp.layers * (not frp.is_nsm) <= spot.plies
        )
    for demand in clamped:
        zone = np.flatnonzero(np.isin(cells, stations.cells_touching(*demand.zone)))
        end = analysis.sections["soffit"].take(
            stations.inside(np.array([stations.index_of(demand.x)]), demand.inward)
        )
        with np.errstate(all="ignore"):
            share = demand.force / np.asarray(clamping.capacity_over(analysis, end, frp, demand.reach))
        table[:, zone] &= clamping.can_clamp(frp) & (share <= 1)
        if len(rows := np.flatnonzero(table[:, zone].any(axis=1))):
            weakened = replace(frp.take(rows), clamping=share[rows])
            table[rows[:, None], zone] &= tables.sections_pass(
                analysis, "shear", frp.face, weakened, cells[zone]
            )
    return table
