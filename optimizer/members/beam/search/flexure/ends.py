"""Where flexural FRP may end on one side of a window, and how it is held there."""

from dataclasses import dataclass, replace

import numpy as np

from optimizer.checks.blocks import in_block
from optimizer.checks.tables import SearchCounts
from optimizer.codes.protocol.checks import End
from optimizer.members.beam import end_tables
from optimizer.members.beam.analysis import BeamAnalysis
from optimizer.members.beam.search.flexure.clamps import Clamps
from optimizer.model.arrays import Array
from optimizer.model.design import Anchorage, Layouts
from optimizer.model.grooves import saw_reaches

_SLACK = 1e-3
"""As in `Stations.cells_within`."""


@dataclass(frozen=True, eq=False)
class Ends:
    """The possible ends of each stack of plies, with each anchorage, from the innermost outward.

    `counted` is the position from which the FRP counts. `demand` holds the force, room and cross-section of the end's
    clamp, or NaN for none. Within a `group`, an end further out gains nothing but stiffness.
    """

    stack: Array
    anchorage: Array
    x: Array
    counted: Array
    demand: Array
    group: Array

    def mirrored(self, x: Array) -> "Ends":
        """The same ends on the other side of a symmetric window with these positions."""
        last = len(x) - 1
        return replace(self, x=x[last - np.searchsorted(x, self.x)], counted=last - self.counted)


def reaches(
    x: Array, places: Array, failed: Array, margin: Array, needed: Array, inward: int
) -> tuple[Array, Array]:
    """Layouts × places: from which position FRP that ends there counts, and whether it passes up to `needed`.

    `failed` counts each layout's failing cells up to each position.
    """
    developed = x[places] + inward * (margin - _SLACK)
    counted = np.searchsorted(x, developed) if inward > 0 else np.searchsorted(x, developed, "right") - 1
    in_time, rows = inward * (needed - counted) >= 0, np.arange(len(failed))[:, None]
    return counted, in_time & (failed[rows, np.where(in_time, counted, needed)] == failed[rows, needed])


def shortest(
    analysis: BeamAnalysis, frp: Layouts, window: tuple[int, int], deficient: tuple[int, int]
) -> Array:
    """Layouts × 1: no passive part over the `deficient` positions is shorter, however its ends are held.

    It is infinite where the window has no place for an end.
    """
    x, (low, high) = analysis.stations.positions, window
    places = low + np.flatnonzero(analysis.stations.is_end[low : high + 1])
    kinds = [kind for kind in analysis.code.end_anchorages if kind in analysis.scenario.space.anchorages]

    def table(block: Layouts) -> Array:
        length = np.full((len(block), 1), x[deficient[1]] - x[deficient[0]])
        for needed, inward in zip(deficient, (1, -1), strict=True):
            outside = places[inward * (needed - places) >= 0]
            beyond, able = abs(x[outside] - x[needed]), np.zeros((len(block), len(outside)), dtype=bool)
            for kind in kinds if len(outside) else ():
                able |= end_tables.ends_pass(analysis, block, End(inward, kind), outside)
            able &= ~(beyond < analysis.code.undeveloped(block) - 10 * _SLACK)
            length += np.where(able, beyond, np.inf).min(axis=1, keepdims=True, initial=np.inf)
        return length

    return in_block((shortest, analysis, window, deficient), frp, len(places), table)


def _outermost(analysis: BeamAnalysis, frp: Layouts, x: Array, inward: int) -> int:
    """The last of these ends that FRP runs on to by choice. A standard groove stays where a saw reaches."""
    sawn = np.flatnonzero(saw_reaches(analysis.scenario, frp, x, inward))
    return int(sawn[-1]) if len(sawn) and analysis.scenario.space.is_standard else -1


class EndTable:
    """Layouts × anchorages × places: whether one end passes. An entry not yet worked out is taken to pass."""

    def __init__(
        self,
        analysis: BeamAnalysis,
        frp: Layouts,
        low: int,
        places: Array,
        deficient: tuple[int, int],
        inward: int,
        anchorages: list[Anchorage],
        clamps: Clamps,
    ) -> None:
        self._analysis, self._frp, self._inward, self._anchorages = analysis, frp, inward, anchorages
        self._needed, far = deficient[::inward]
        self._places = places[inward * (self._needed - places) >= 0][::-inward]
        self._positions = low + self._places
        self._deficient_stations = analysis.stations.bounding(low + np.arange(*deficient))
        shape = len(frp), len(anchorages), len(self._places)
        self._passing, self._known = np.ones(shape, dtype=bool), np.zeros(shape[:2], dtype=bool)
        self._demand, new = np.full((*shape, 3), np.nan), np.zeros(shape, dtype=bool)
        if "u-wrap" in anchorages:
            x = analysis.stations.positions[self._positions]
            stations = analysis.stations.inside(self._positions, inward)
            demand = self._demand[:, anchorages.index("u-wrap")]
            with np.errstate(all="ignore"):
                force = analysis.code.clamp_demand(frp)
            demand[..., 0] = np.nan_to_num(force / analysis.ceiling, nan=np.inf, posinf=np.inf)
            room = clamps.room(x, stations, inward)
            demand[..., 1], demand[..., 2] = room, clamps.section_of[stations]
            # At the support the shear wraps are heaviest anyway, so an end that they must clamp may pay there.
            if len(x) and any(start <= x[-1] <= end for start, end in clamps.shear_stretches):
                demand[:, _outermost(analysis, frp, x, inward) :, 2] += clamps.at_support
            new[:, anchorages.index("u-wrap"), 1:] = (demand[:, 1:] != demand[:, :-1]).any(axis=2)
            # A clamp may take half of the part, so a short part may have to grow for it.
            tallest = analysis.sections[frp.face].properties.h.max() if room.any() else 0.0
            new[..., 1:] |= abs(x[:-1] - analysis.stations.positions[low + far]) < 2 * tallest
        new[..., 0] = True
        self._groups = np.cumsum(new).reshape(shape)

    def tabulate(self, rows: Array, anchorages: list[Anchorage], counts: SearchCounts) -> None:
        rising = slice(None, None, -self._inward)
        for anchorage in anchorages:
            kind = self._anchorages.index(anchorage)
            if len(new := rows[~self._known[rows, kind]]):
                end, frp = End(self._inward, anchorage), self._frp.take(new)
                self._passing[new, kind] = end_tables.ends_pass(
                    self._analysis, frp, end, self._positions[rising], counts
                )[:, rising]
                if (ends := self._passing[new, kind].any(axis=0)).any():
                    self._passing[new[:, None], kind, np.flatnonzero(ends)] &= end_tables.bond_suffices(
                        self._analysis, frp, end, self._positions[ends], self._deficient_stations
                    )
                self._known[new, kind] = True

    def ends(
        self, rows: Array, x: Array, failed: Array, margin: Array, limit: Array, usable: Array, *, every: bool
    ) -> Ends:
        """The passing ends of the `usable` stacks that lie outside `limit`.

        Only the innermost of each group is returned, unless `every` is set.
        """
        counted, able = reaches(x, self._places, failed, margin, np.array(self._needed), self._inward)
        able &= usable[:, None] & (self._inward * (limit - x[self._places]) >= -1e-9)
        stack, kind, place = np.nonzero(able[:, None] & self._passing[rows])
        group = self._groups[rows[stack], kind, place]
        if not every:
            first = np.ones(len(group), dtype=bool)
            first[1:] = (group[1:] != group[:-1]) | (stack[1:] != stack[:-1])
            stack, kind, place, group = stack[first], kind[first], place[first], group[first]
        demand = self._demand[rows[stack], kind, place]
        return Ends(stack, kind, x[self._places[place]], counted[stack, place], demand, group)
