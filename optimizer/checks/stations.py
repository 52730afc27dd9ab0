"""Where a member is checked, and where FRP may end.

Positions divide the member into cells. A position has one station, or two where something steps there.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from optimizer.model.arrays import Array
from optimizer.model.design import Face, closes
from optimizer.model.geometry import TOLERANCE, height_at, is_multiple
from optimizer.model.member import Member
from optimizer.model.scenario import Scenario

STATIONS_PER_SPAN = 80
"""At least; a finer length step gives more."""

_SAME = 1e-3
"""Positions closer than this, in mm, are merged."""


@dataclass(frozen=True, eq=False)
class Stations:
    member: Member
    positions: Array
    doubled: Array
    is_end: Array
    """The positions at which the search may end a part."""

    @cached_property
    def last(self) -> Array:
        """The station on the right of each position."""
        return np.cumsum(1 + self.doubled) - 1

    @cached_property
    def first(self) -> Array:
        """The station on the left of each position."""
        return self.last - self.doubled

    @cached_property
    def x(self) -> Array:
        return np.repeat(self.positions, 1 + self.doubled)

    @cached_property
    def side(self) -> Array:
        side = np.ones(len(self.x))
        side[self.first[self.doubled]] = side[-1] = -1.0
        return side

    @cached_property
    def middles(self) -> Array:
        return (self.positions[:-1] + self.positions[1:]) / 2

    @cached_property
    def widths(self) -> Array:
        return np.diff(self.positions)

    def bounding(self, cells: Array) -> Array:
        """The stations at both ends of the cells, given by index."""
        return np.union1d(self.last[cells], self.first[cells + 1])

    def at_ends(self, values: Array, stations: Array, cells: Array) -> Array:
        """Values on `stations` (last axis) at the left and right end of each cell, stacked on a first axis."""
        ends = (self.last[cells], self.first[cells + 1])
        return np.array([values[..., np.searchsorted(stations, end)] for end in ends])

    def inside(self, positions: Array, inward: int) -> Array:
        """The station on the FRP's side of an end at each position, given by index."""
        return self.last[positions] if inward > 0 else self.first[positions]

    def index_of(self, x: float) -> int:
        return int(abs(self.positions - x).argmin())

    def cells_within(self, start: float, end: float) -> Array:
        return np.flatnonzero((self.positions[:-1] >= start - _SAME) & (self.positions[1:] <= end + _SAME))

    def cells_touching(self, start: float, end: float) -> Array:
        return np.flatnonzero((self.positions[1:] > start + _SAME) & (self.positions[:-1] < end - _SAME))

    def runs(self, face: Face, kept_off: tuple[Face, ...] | None = None, clear: float = 0.0) -> Array:
        """A number for each cell that is the same along each stretch that one part can follow; -1 for none.

        Supports interrupt all but the top face. Soffit FRP also needs a flat face, as it peels off a kink.
        Keep-outs interrupt the face itself, or those in `kept_off`, unless they fit a `clear` width in the middle.
        """
        if (key := (face, kept_off, clear)) not in self._runs:
            self._runs[key] = self._find_runs(face, kept_off, clear)
        return self._runs[key]

    @cached_property
    def _runs(self) -> dict[object, Array]:
        return {}

    def _find_runs(self, face: Face, kept_off: tuple[Face, ...] | None, clear: float) -> Array:
        x, member = self.middles, self.member
        usable, breaks = np.ones(len(x), dtype=bool), np.zeros(len(x), dtype=bool)
        for closed in (face,) if kept_off is None else kept_off:
            usable &= self.unobstructed(closed, clear)
        if face != "top":
            usable &= self.clear_of_supports
            breaks[1:] |= np.diff(np.searchsorted(member.nodes, x)) != 0
        if face == "soffit":
            left = height_at(member, self.positions[:-1], 1.0)
            right = height_at(member, self.positions[1:], -1.0)
            usable &= abs(left - right) < TOLERANCE
            breaks[1:] |= abs(left[1:] - right[:-1]) > TOLERANCE
        return np.where(usable, np.cumsum(breaks | ~usable), -1)

    def unobstructed(self, face: Face, clear: float = 0.0) -> Array:
        """The cells that no keep-out reaches into. Its edges are no stations, so that it cannot shorten a part."""
        free = np.ones(len(self.middles), dtype=bool)
        for keep_out in self.member.keep_outs:
            if closes(keep_out, face, clear):
                free[self.cells_touching(keep_out.start, keep_out.end)] = False
        return free

    @cached_property
    def clear_of_supports(self) -> Array:
        lines, widths = np.array(self.member.supports).T
        return (abs(self.middles[:, None] - lines) > widths / 2).all(axis=1)

    def with_positions(self, more: Iterable[float]) -> "Stations":
        added = _new(self.positions, more, self.member.length)
        order = np.argsort(np.concatenate([self.positions, added]))
        plain = np.zeros(len(added), dtype=bool)
        columns = ((self.positions, added), (self.doubled, plain), (self.is_end, plain))
        return Stations(self.member, *(np.concatenate(pair)[order] for pair in columns))


def lay_out(scenario: Scenario, kinks: Iterable[float], jumps: Iterable[float]) -> Stations:
    """`kinks` and `jumps` are further positions at which a capacity changes its slope or its value."""
    member = scenario.member
    faces = [line + sign * width / 2 for line, width in member.supports for sign in (-1, 1)]
    corners = [end for haunch in member.haunches for end in (haunch.start, haunch.end)]
    edges = [0.0, member.length, *faces, *corners]
    steps = [*edges, *member.nodes, *_steps(scenario), *jumps]
    ends, between = _grid(member, scenario.space.length_step)

    # A moment that is rounded off over a bearing reaches its peak a quarter of the width from the centre.
    inner = [(line, width) for line, width in member.supports if 0 < line < member.length]
    shoulders = [line + sign * width / 4 for line, width in inner for sign in (-1, 1)]

    positions = np.array([0.0, member.length])
    for group in (member.nodes, steps, ends, between, kinks, shoulders):
        positions = np.sort(np.concatenate([positions, _new(positions, group, member.length)]))
    doubled = _among(positions, steps)
    doubled[[0, -1]] = False
    if scenario.space.is_standard:
        edges = [x for x in edges if is_set_out(member, x, scenario.space.round_step)]
    return Stations(member, positions, doubled, _among(positions, [*edges, *ends]))


def is_set_out(member: Member, x: float, step: float) -> bool:
    """Whether a position is an end of the member, or whole steps from the face of a support."""
    faces = (line + sign * width / 2 for line, width in member.supports for sign in (-1, 1))
    return min(x, member.length - x) < _SAME or any(is_multiple(x - face, step) for face in faces)


def _steps(scenario: Scenario) -> Iterator[float]:
    for zone in scenario.member.stirrups:
        yield from (zone.start, zone.end)
    for load in scenario.loads:
        yield from (load.start, load.end, load.at)
    if demands := scenario.demands:
        for table in filter(None, (demands.permanent, demands.variable, demands.uls)):
            for curve in filter(None, (table.moment, table.shear, table.axial, table.shear_reduction)):
                yield from curve.x


def _grid(member: Member, step: float) -> tuple[list[float], list[float]]:
    """Possible ends of FRP, and all regular stations. Both step from the nearest support's face."""
    half_widths = {line: width / 2 for line, width in member.supports}
    ends: list[float] = []
    stations: list[float] = []
    for left, right in pairwise(member.nodes):
        start, end = left + half_widths.get(left, 0.0), right - half_widths.get(right, 0.0)
        origins = [
            (face, sign) for node, face, sign in ((left, start, 1), (right, end, -1)) if node in half_widths
        ]
        reach = (end - start) / len(origins)
        divisions = int(np.ceil(step * STATIONS_PER_SPAN / (right - left) - 1e-9))
        for face, sign in origins:
            offsets = np.arange(int(reach / step * divisions + 1e-9) + 1) * step / divisions
            stations += [*(face + sign * offsets), face + sign * reach]
            ends += list(face + sign * offsets[::divisions])
    return ends, stations


def _new(positions: Array, more: Iterable[float], length: float) -> Array:
    wanted = np.sort(np.round([x for x in more if 0 < x < length], 9))
    wanted = wanted[np.diff(wanted, prepend=-1.0) > _SAME]
    return wanted[~_among(wanted, positions)]


def _among(positions: Array, others: Iterable[float]) -> Array:
    ordered = np.sort(np.fromiter(others, dtype=float))
    return np.searchsorted(ordered, positions + _SAME) > np.searchsorted(ordered, positions - _SAME)
