"""What shear FRP must allow for where it lies over other parts: their plies, and the ends that it clamps."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from optimizer.checks import tables
from optimizer.members.beam import placing
from optimizer.members.beam.analysis import BeamAnalysis
from optimizer.members.beam.search import space
from optimizer.members.beam.search.remedies import ClampDemand
from optimizer.model.arrays import Array
from optimizer.model.clamping import can_clamp
from optimizer.model.design import SURFACES, Face, Layouts, Part
from optimizer.model.geometry import overlap


class PlyLimit(NamedTuple):
    """A stretch of a face on which shear FRP may have so many plies. At -1 it must keep off, as from a clamp."""

    start: float
    end: float
    face: Face
    plies: int


def ply_limits(analysis: BeamAnalysis, parts: Sequence[Part]) -> tuple[PlyLimit, ...]:
    most = space.most_plies(analysis)
    free = ((p, -1 if p.role == "anchorage" else most - placing.plies_under(p, parts)) for p in parts)
    return tuple(PlyLimit(part.start, part.end, part.face, plies) for part, plies in free if part.plies)


def with_images(
    limits: Sequence[PlyLimit], clamped: Sequence[ClampDemand], length: float
) -> tuple[tuple[PlyLimit, ...], tuple[ClampDemand, ...]]:
    """Zones that are mirrored must allow for what lies on either half of the member."""

    def image(x: float) -> float:
        return round(length - x, 9)

    return (
        tuple(
            dict.fromkeys([*limits, *(k._replace(start=image(k.end), end=image(k.start)) for k in limits)])
        ),
        tuple(
            dict.fromkeys([*clamped, *(end._replace(x=image(end.x), inward=-end.inward) for end in clamped)])
        ),
    )


def met_by(
    analysis: BeamAnalysis, face: Face, angle: float, given: Sequence[PlyLimit], extent: tuple[float, float]
) -> Iterator[PlyLimit]:
    """The limits that shear FRP of one scheme meets within this extent, each cut down to the extent."""
    reach = placing.overhang(analysis.member, angle, face)
    for limit in given:
        start, end = limit.start - reach, limit.end + reach
        if set(SURFACES[face]) & set(SURFACES[limit.face]) and overlap((start, end), extent):
            yield limit._replace(start=max(start, extent[0]), end=min(end, extent[1]))


def fits(analysis: BeamAnalysis, parts: Sequence[Part], given: Sequence[PlyLimit]) -> bool:
    return all(
        part.plies <= limit.plies
        for part in parts
        for limit in met_by(analysis, part.face, part.angle, given, (part.start, part.end))
    )


def passing(
    analysis: BeamAnalysis,
    frp: Layouts,
    cells: Array,
    alone: Array,
    given: Sequence[PlyLimit],
    clamped: Sequence[tuple[ClampDemand, Array]],
    *,
    roughly: bool = False,
) -> Array:
    """Layouts × cells: which of those that pass `alone` also keep within the plies and clamp these ends.

    Each end comes with the share of each layout's strength that it takes. `roughly` leaves out that this share is
    then missing in shear, and so gives a bound.
    """
    stations, table = analysis.stations, alone.copy()
    for limit in given:
        limited = _among(cells, stations.cells_touching(limit.start, limit.end))
        table[:, limited] &= frp.layers * (not frp.is_nsm) <= limit.plies
    for demand, share in clamped:
        zone = _among(cells, stations.cells_touching(*demand.zone))
        table[:, zone] &= can_clamp(frp) & (share <= 1)
        if not roughly and len(rows := np.flatnonzero(table[:, zone].any(axis=1))):
            weakened = replace(frp.take(rows), clamping=share[rows])
            table[rows, zone] &= tables.sections_pass(analysis, "shear", frp.face, weakened, cells[zone])
    return table


def _among(cells: Array, touched: Array) -> slice:
    """Where the touched cells lie among these. Both run on without a gap."""
    return slice(*np.searchsorted(cells, (touched[0], touched[-1] + 1))) if len(touched) else slice(0)
