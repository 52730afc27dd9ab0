"""Where flexural FRP may end on one side of a window, and how it is held there."""

from dataclasses import dataclass

import numpy as np

from optimizer.checks import tables
from optimizer.checks.job import Job
from optimizer.checks.tables import Tally
from optimizer.codes.protocol import End
from optimizer.model.arrays import Array
from optimizer.model.design import Anchorage, Layouts
from optimizer.search.clamps import Clamps

_SLACK = 1e-3
"""As in `Stations.cells_within`."""


@dataclass(frozen=True, eq=False)
class Ends:
    """Possible ends, by stack and anchorage, from the inside out.

    `counted` is the position from which the FRP counts. `want` holds force, room and cross-section of a clamp,
    or NaN. Within a `group`, an end further out gains nothing but stiffness.
    """

    stack: Array
    anchorage: Array
    x: Array
    counted: Array
    want: Array
    group: Array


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


class Side:
    """The end tables of one side. An end that is not worked out yet is taken to pass."""

    def __init__(
        self,
        job: Job,
        frp: Layouts,
        low: int,
        places: Array,
        need: tuple[int, int],
        inward: int,
        anchorages: list[Anchorage],
        clamps: Clamps,
    ) -> None:
        self._job, self._frp, self._inward, self._anchorages = job, frp, inward, anchorages
        self._needed, far = need[::inward]
        self._places = places[inward * (self._needed - places) >= 0][::-inward]
        self._positions = low + self._places
        self._in_need = job.stations.bounding(low + np.arange(*need))
        shape = len(frp), len(anchorages), len(self._places)
        self._passing, self._known = np.ones(shape, dtype=bool), np.zeros(shape[:2], dtype=bool)
        self._want, new = np.full((*shape, 3), np.nan), np.zeros(shape, dtype=bool)
        if "u-wrap" in anchorages:
            x, stations = (
                job.stations.positions[self._positions],
                job.stations.inside(self._positions, inward),
            )
            want = self._want[:, anchorages.index("u-wrap")]
            with np.errstate(all="ignore"):
                force = job.code.clamp_demand(job.sites[frp.face].take(stations), frp) / job.ceiling
            want[..., 0] = np.nan_to_num(force, nan=np.inf, posinf=np.inf)
            want[..., 1], want[..., 2] = (
                (room := clamps.room(x, stations, inward)),
                clamps.section_of[stations],
            )
            # At the support the shear wraps are heaviest anyway, so an end that they must clamp may pay there.
            if len(x) and any(start <= x[-1] <= end for start, end in clamps.sheared):
                want[:, -1, 2] += clamps.at_support
            new[:, anchorages.index("u-wrap"), 1:] = (want[:, 1:] != want[:, :-1]).any(axis=2)
            # A clamp may take half of the part, so a short part may have to grow for it.
            tallest = job.sites[frp.face].section.h.max() if room.any() else 0.0
            new[..., 1:] |= abs(x[:-1] - job.stations.positions[low + far]) < 2 * tallest
        new[..., 0] = True
        self._groups = np.cumsum(new).reshape(shape)

    def tabulate(self, rows: Array, anchorages: list[Anchorage], tally: Tally) -> None:
        along = slice(None, None, -self._inward)
        for anchorage in anchorages:
            kind = self._anchorages.index(anchorage)
            if len(new := rows[~self._known[rows, kind]]):
                end, frp = End(self._inward, anchorage), self._frp.take(new)
                self._passing[new, kind] = tables.ends_pass(
                    self._job, frp, end, self._positions[along], tally
                )[:, along]
                if (ends := self._passing[new, kind].any(axis=0)).any():
                    self._passing[new[:, None], kind, np.flatnonzero(ends)] &= tables.bond_suffices(
                        self._job, frp, end, self._positions[ends], self._in_need
                    )
                self._known[new, kind] = True

    def ends(
        self, rows: Array, x: Array, failed: Array, margin: Array, limit: Array, usable: Array, *, every: bool
    ) -> Ends:
        """Those outside `limit` of the `usable` stacks. Unless `every`, only the innermost of each group."""
        counted, able = reaches(x, self._places, failed, margin, np.array(self._needed), self._inward)
        able &= usable[:, None] & (self._inward * (limit - x[self._places]) >= -1e-9)
        stack, kind, place = np.nonzero(able[:, None] & self._passing[rows])
        group = self._groups[rows[stack], kind, place]
        if not every:
            first = (np.diff(group, prepend=-1) != 0) | (np.diff(stack, prepend=-1) != 0)
            stack, kind, place, group = stack[first], kind[first], place[first], group[first]
        return Ends(
            stack,
            kind,
            x[self._places[place]],
            counted[stack, place],
            self._want[rows[stack], kind, place],
            group,
        )
