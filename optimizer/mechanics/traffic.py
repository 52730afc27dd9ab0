"""Envelopes of a vehicle that crosses a beam in both directions, with the coincident effects.

A train is first swept over the beam in regular steps, which only finds the smooth peaks. Those positions, and
the ones where an influence line has a corner or a jump, are then evaluated exactly, and the worst is kept.

Arrays of `effects` hold M, V and then any neighbouring moments along their first axis, and the stations
along their second. A third axis runs over load positions.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from optimizer.mechanics.axle_group import AxleGroup
from optimizer.mechanics.beam import Beam, LocatedStations
from optimizer.model.arrays import Array, Num
from optimizer.model.geometry import TOLERANCE
from optimizer.model.traffic import AxleTrain, Vehicle

_M, _V = 0, 1
# M_max, M_min, V_max and V_min, each as its effect and its sign.
_EXTREMES = ((_M, 1), (_M, -1), (_V, 1), (_V, -1))
_M_MAX, _M_MIN, _V_MAX, _V_MIN = range(4)
# Effects this close, relative to the load and the longest span, are equal: round-off must not choose.
_TIE = 1e-11
# An axle "leans" where it stands just left (-1) or just right (+1) of a jump in an influence line. This is how far
# it has then moved, when a variable gap is measured.
_LEAN = 3 * TOLERANCE
_STATIONS_IN_A_CHUNK = 512
_VALUES_IN_A_CHUNK = 200_000
_BISECTIONS = 48


@dataclass(frozen=True)
class Extremes:
    """At each station, the extremes and the effects that come with them. The empty beam counts."""

    M_max: Array
    M_min: Array
    V_max: Array
    V_min: Array
    V_with_M_max: Array
    V_with_M_min: Array
    M_with_V_max: Array
    M_with_V_min: Array


@dataclass(frozen=True)
class TrafficEffects:
    """Both include the share, and `axles` the dynamic addition. Their sum is the vehicle's envelope."""

    axles: Extremes
    lane: Extremes


@dataclass(frozen=True)
class MomentSteps:
    """Moments that occur together, axles plus lane, at x - distance, x and x + distance.

    Each array is (3, stations). Its rows are the load positions that give the station its extreme moment,
    its V_max and its V_min.
    """

    before: Array
    at: Array
    after: Array


@dataclass(frozen=True)
class Relief:
    """The reduction of the shear between an axle and a support near it, with one row for each station.

    `line` is the support and `reach` the distance, with its sign, at which an axle counts in full. `shares` lie
    at even steps from one to the other.
    """

    line: Array
    reach: Array
    shares: Array

    def __getitem__(self, rows: Array) -> "Relief":
        return Relief(self.line[rows], self.reach[rows], self.shares[rows])

    @property
    def places(self) -> Array:
        return self.line + self.reach * np.linspace(0.0, 1.0, self.shares.shape[1])

    def applied(self, shear: Array, positions: Array) -> Array:
        """To the shear of unit loads. One that stands between the support and the station has the other sign."""
        last = self.shares.shape[1] - 1
        steps = np.clip((positions - self.line) / self.reach, -1.0, 1.0) * last
        below = np.clip(steps.astype(int), 0, last - 1)
        low, high = (np.take_along_axis(self.shares, k, axis=1) for k in (below, below + 1))
        beyond = (steps > -1e-6) & (shear * self.reach > 0)
        return shear * np.where(beyond, low + (steps - below) * (high - low), 1.0)


def envelope(beam: Beam, vehicle: Vehicle, x: Array, side: Array, step: float = 50.0) -> TrafficEffects:
    """The vehicle's extreme effects at the stations.

    Where several load positions give the same extreme, as on either side of an axle that stands on the
    station, the coincident effect is the one of largest magnitude.
    """
    axles, lane = _worst_effects(beam, vehicle, [beam.locate(x, side)], step)
    return TrafficEffects(_as_extremes(axles), _as_extremes(lane))


def relieved_shear(
    beam: Beam, vehicle: Vehicle, x: Array, side: Array, relief: Relief, step: float = 50.0
) -> tuple[Array, Array]:
    """V_max and V_min of the axles, when those near a support count in part."""
    axles_alone = replace(vehicle, lane_load=0.0, hogging_trains=())
    axles, _ = _worst_effects(beam, axles_alone, [beam.locate(x, side)], step, relief)
    return axles[_V_MAX, _V], axles[_V_MIN, _V]


def moment_steps(
    beam: Beam, vehicle: Vehicle, x: Array, side: Array, distance: Num, hogging: bool, step: float = 50.0
) -> MomentSteps:
    """The moments at and around each station under one load position; see `MomentSteps`.

    The extreme moment is M_min if `hogging`, else M_max. Points beyond the member's ends are clipped to them.
    """
    stations = beam.locate(x, side)
    neighbours = [
        beam.locate(np.clip(stations.x[:, 0] + shift, 0, beam.length), stations.side[:, 0])
        for shift in (-distance, distance)
    ]
    axles, lane = _worst_effects(beam, vehicle, [stations, *neighbours], step)
    at, _, before, after = (axles + lane)[[_M_MIN if hogging else _M_MAX, _V_MAX, _V_MIN]].swapaxes(0, 1)
    return MomentSteps(before, at, after)


def _as_extremes(worst: Array) -> Extremes:
    leading = (worst[extreme, effect] for extreme, (effect, _) in enumerate(_EXTREMES))
    coincident = (worst[extreme, 1 - effect] for extreme, (effect, _) in enumerate(_EXTREMES))
    return Extremes(*leading, *coincident)


def _worst_effects(
    beam: Beam, vehicle: Vehicle, points: Sequence[LocatedStations], step: float, relief: Relief | None = None
) -> tuple[Array, Array]:
    """`[extreme, effect, station]` for the axles and for the lane load.

    `points` are the stations, then any neighbours whose moment is wanted with the stations' extremes.
    """
    if not 0 < step < np.inf:
        raise ValueError("the vehicle's step must be greater than zero")
    axles, lane = np.zeros((2, len(_EXTREMES), len(points) + 1, len(points[0])))
    # Each axle stands on the station from several sides. Only axles that may be dropped are then taken one by one.
    most_axles = max(len(train.axles) for train in (*vehicle.trains, *vehicle.hogging_trains))
    positions = (8 + (relief.shares.shape[1] if relief else 0)) * most_axles
    values = positions * (most_axles if vehicle.drop_relieving_axles else 1) + most_axles * len(beam.spans)
    size = int(np.clip(_VALUES_IN_A_CHUNK // values, 1, _STATIONS_IN_A_CHUNK))
    order = np.argsort((points[0].x + TOLERANCE * points[0].side)[:, 0])
    for first in range(0, len(order), size):
        rows = order[first : first + size]
        chunk_relief = relief[rows] if relief else None
        chunk = _PositionSearch(
            beam, [each[rows] for each in points], step, vehicle.drop_relieving_axles, chunk_relief
        )
        axles[..., rows], lane[..., rows] = chunk.worst_of_vehicle(vehicle)
    return axles * vehicle.share, lane * vehicle.share


def _both_directions(train: AxleTrain) -> list[AxleTrain]:
    gap = None if train.variable_gap is None else len(train.spacings) - 1 - train.variable_gap
    turned = AxleTrain(train.axles[::-1], train.spacings[::-1], gap, train.longest_gap)
    return [train] if turned == train else [train, turned]


class _PositionSearch:
    """The search for the worst load positions at some of the stations."""

    def __init__(
        self,
        beam: Beam,
        points: Sequence[LocatedStations],
        step: float,
        drop_relieving: bool,
        relief: Relief | None,
    ) -> None:
        self.beam = beam
        self.relief = relief
        self.stations, *self.neighbours = points
        self.step = step
        self.drop_relieving = drop_relieving
        # Of M and of V, for a unit load.
        self.tie = _TIE * np.array([beam.spans.max(), 1.0])

    def worst_of_vehicle(self, vehicle: Vehicle) -> tuple[Array, Array]:
        axles = self._worst_of_trains(vehicle.trains) * (1 + vehicle.dynamic)
        lane = self._worst_of_lane() * vehicle.lane_load if vehicle.lane_load else np.zeros_like(axles)
        if vehicle.hogging_trains:
            x, side, length = self.stations.x[:, 0], self.stations.side[:, 0], self.beam.length
            uniform, _ = self.beam.distributed(x, side, 0, length, 1 / length, 1 / length)
            more_axles = self._worst_of_trains(vehicle.hogging_trains)[_M_MIN] * (1 + vehicle.dynamic)
            first_case = axles[_M_MIN, _M] + lane[_M_MIN, _M]
            second_case = vehicle.hogging_factor * (more_axles[_M] + lane[_M_MIN, _M])
            governs = (uniform < -self.tie[_M]) & (second_case < first_case)
            axles[_M_MIN] = np.where(governs, vehicle.hogging_factor * more_axles, axles[_M_MIN])
            lane[_M_MIN] *= np.where(governs, vehicle.hogging_factor, 1.0)
        return axles, lane

    def _worst_of_trains(self, trains: Sequence[AxleTrain]) -> Array:
        tie = self.tie * max(sum(train.axles) for train in trains)
        empty_beam = [np.zeros((2 + len(self.neighbours), len(self.stations), 1))] * len(_EXTREMES)
        found = [empty_beam]
        for train in trains:
            for directed in _both_directions(train):
                found.extend(self._candidates(directed, tie))
        return np.stack(
            [
                self._choose(np.concatenate(effects, axis=2), extreme, tie)
                for extreme, effects in enumerate(zip(*found, strict=True))
            ]
        )

    def _candidates(self, train: AxleTrain, tie: Array) -> Iterator[list[Array]]:
        """Lists of effects, one array for each extreme, among which the train's worst must be.

        A variable gap is at one of its limits, or else the axles on each side are each at a peak.
        """
        yield self._peaks(AxleGroup.of(train.axles, train.spacings), tie, only_highest=True)[1]
        gap = train.variable_gap
        if gap is None:
            return
        before, shortest, after = train.spacings[:gap], train.spacings[gap], train.spacings[gap + 1 :]
        longest = train.longest_gap
        # A gap longer than the beam leaves one side alone on it, which the pairs below include.
        if longest <= self.beam.length + self.step:
            yield self._peaks(AxleGroup.of(train.axles, (*before, longest, *after)), tie, only_highest=True)[
                1
            ]

        left = AxleGroup.of(train.axles[: gap + 1], before)
        left_positions, left_effects = self._peaks(left, tie, only_highest=False)
        right = AxleGroup.of(train.axles[gap + 1 :], after)
        right_positions, right_effects = self._peaks(right, tie, only_highest=False)
        worst = []
        for extreme in range(len(_EXTREMES)):
            gaps = right_positions[extreme][:, None, :] - left_positions[extreme][:, :, None] - left.length
            fits = (gaps >= shortest - TOLERANCE) & (gaps <= longest + TOLERANCE)
            pairs = (left_effects[extreme][..., :, None] + right_effects[extreme][..., None, :]) * fits
            worst.append(self._choose(pairs.reshape(*pairs.shape[:2], -1), extreme, tie)[..., None])
        yield worst

    def _peaks(self, group: AxleGroup, tie: Array, only_highest: bool) -> tuple[list[Array], list[Array]]:
        """For each extreme, the group's positions at which it may peak, and the effects there."""
        corners, corner_leans = self._corners(group)
        # The sweep knows no relief, so its highest peak need not stay the highest.
        swept = self._sweep(group, tie, only_highest and not self.relief)
        positions = np.concatenate([corners, *swept], axis=1)
        leans = np.zeros(positions.shape[1])
        leans[: len(corner_leans)] = corner_leans

        bounds = np.cumsum([len(corner_leans), *(each.shape[1] for each in swept)])
        columns = [np.r_[: bounds[0], start:end] for start, end in pairwise(bounds)]
        if self.drop_relieving:
            effects = self._of_adverse_axles(group, positions, leans, columns)
        else:
            whole = self._of_all_axles(group, positions, leans)
            effects = [whole.take(each, axis=2) for each in columns]
        return [(positions + leans * _LEAN)[:, each] for each in columns], effects

    def _of_all_axles(self, group: AxleGroup, positions: Array, leans: Array) -> Array:
        (M, V), *others = group.effects(self.beam, [self.stations, *self.neighbours], positions, leans)
        if relief := self.relief:
            start = relief.line + np.minimum(relief.reach, 0.0)
            axles, loads = group.within(positions, start, abs(relief.reach).max())
            for near, load in zip(np.moveaxis(axles, 2, 0), np.moveaxis(loads, 2, 0), strict=True):
                shear = self.beam.unit_loads(self.stations, near, leans)[_V]
                V += load * (relief.applied(shear, near) - shear)
        return np.stack([M, V, *(moment for moment, _ in others)])

    def _of_adverse_axles(
        self, group: AxleGroup, positions: Array, leans: Array, columns: Sequence[Array]
    ) -> list[Array]:
        """For each extreme, at its `columns` of the positions."""
        axles = (positions[:, None, :] + group.offsets[:, None]).reshape(len(positions), -1)
        each_lean = np.tile(leans, len(group.loads))
        unit = np.stack(
            [
                *self.beam.unit_loads(self.stations, axles, each_lean),
                *(self.beam.unit_loads(neighbour, axles, each_lean)[_M] for neighbour in self.neighbours),
            ]
        )
        if self.relief:
            unit[_V] = self.relief.applied(unit[_V], axles)
        unit = unit.reshape(-1, len(positions), len(group.loads), positions.shape[1])
        effects = []
        for (effect, sign), each in zip(_EXTREMES, columns, strict=True):
            chosen = unit.take(each, axis=3)
            chosen *= sign * chosen[effect] > self.tie[effect]
            effects.append(np.einsum("esap,a->esp", chosen, group.loads))
        return effects

    def _corners(self, group: AxleGroup) -> tuple[Array, Array]:
        """The positions that put an axle on the station, an end or a step of the relief, and how each leans."""
        x = self.stations.x
        # Leaning either way, an axle on the station and one on a tip would never both count.
        leans = (-1, 0, 1) if "free" in self.beam.ends else (-1, 1)
        places = [(x, lean) for lean in leans]
        for end, at, outward in zip(self.beam.ends, (0.0, self.beam.length), (-1, 1), strict=True):
            places += [(np.full_like(x, at), lean) for lean in ((0, outward) if end == "free" else (0,))]
        if self.relief:
            places += [(at[:, None], 0) for at in self.relief.places.T]
        positions = np.concatenate([at - group.offsets for at, _ in places], axis=1)
        return positions, np.repeat([lean for _, lean in places], len(group.offsets))

    def _sweep(self, group: AxleGroup, tie: Array, only_highest: bool) -> list[Array]:
        """For each extreme, the regular steps at which it peaks: a row for each station."""
        # Steps count from the middle of the beam and of the group, so that a mirror image gets the same ones.
        reach = int((self.beam.length + group.length) / 2 // self.step) + 2
        positions = (self.beam.length - group.length) / 2 + self.step * np.arange(-reach, reach + 1)
        found: list[list[tuple[Array, Array]]] = [[] for _ in _EXTREMES]
        for rows, steps, curves in self._swept_curves(group, positions, tie):
            for extreme, (effect, sign) in enumerate(_EXTREMES):
                row, column = _maxima(curves[extreme], sign, tie[effect], only_highest)
                found[extreme].append((rows[row], positions[steps[column]]))
        # Short rows are filled with the position of one of the corners, which adds no new position.
        return [_as_rows(each, len(self.stations), filler=0.0) for each in found]

    def _swept_curves(
        self, group: AxleGroup, positions: Array, tie: Array
    ) -> Iterator[tuple[Array, Array, list[Array]]]:
        """Some stations' rows, the steps that can matter to them, and each extreme's effect at those."""
        if self.drop_relieving:
            all_axles = positions + group.offsets[:, None]
            node_influence = self.beam.node_influence(all_axles)
        else:
            node_moments = group.node_moments(self.beam, positions, 0.0).T
        for span in np.unique(self.stations.span):
            if self.drop_relieving:
                moments = np.stack(node_influence(span)) * group.loads[:, None]
                turning = np.concatenate([np.maximum(moments, 0), np.minimum(moments, 0)]).sum(axis=1)
            else:
                moments = turning = node_moments[span : span + 2]
            start, end = self.beam.nodes[span : span + 2]
            near = (positions + group.length > start - 1.5 * self.step) & (positions < end + 1.5 * self.step)
            # While a train is wholly to one side of a span, every effect in the span is a multiple of the moment
            # at the nearer node, and can peak only where that turns.
            turns = np.concatenate([[True], _slope_changes(turning, tie[_M]).any(axis=0), [True]])
            steps = np.flatnonzero(near | turns)
            left, right = moments.take(steps, axis=-1)
            if self.drop_relieving:
                axles, loads = np.broadcast_arrays(all_axles.take(steps, axis=1), group.loads[:, None])
            else:
                axles, loads = (each.T for each in group.within(positions[steps], start, end - start))
            in_span = np.flatnonzero(self.stations.span == span)
            size = max(_VALUES_IN_A_CHUNK // len(steps), len(axles))
            for first in range(0, len(in_span), size):
                rows = in_span[first : first + size]
                yield rows, steps, self._curves(self.stations[rows], left, right, axles, loads)

    def _curves(
        self, stations: LocatedStations, left: Array, right: Array, axles: Array, loads: Array
    ) -> list[Array]:
        """Each extreme's effect. Where axles may be dropped, `left` and `right` have a row for each."""
        if not self.drop_relieving:
            total = stations.swept(left, right, axles, loads)
            return [total[effect] for effect, _ in _EXTREMES]
        curves = np.zeros((len(_EXTREMES), len(stations), axles.shape[1]))
        for axle in range(len(axles)):
            alone = stations.swept(left[axle], right[axle], axles[axle, None], loads[axle, None])
            for curve, (effect, sign) in zip(curves, _EXTREMES, strict=True):
                np.add(curve, alone[effect], out=curve, where=sign * alone[effect] > 0)
        return list(curves)

    def _choose(self, effects: Array, extreme: int, tie: Array) -> Array:
        """The effects of the worst load position. Each tie is broken as its mirror image would be."""
        effect, sign = _EXTREMES[extreme]
        other = 1 - effect
        keys = [
            (sign * effects[effect], tie[effect]),
            (np.abs(effects[other]), tie[other]),
            (effects[other] * self.stations.side if other == _V else effects[other], tie[other]),
        ]
        if self.neighbours:
            keys.append((np.abs(effects[2:] - effects[_M]).sum(axis=0), tie[_M]))
        leading = np.ones(effects.shape[1:], dtype=bool)
        for key, tolerance in keys:
            key = np.where(leading, key, -np.inf)
            leading = key >= key.max(axis=1, keepdims=True) - tolerance
        chosen = effects[:, np.arange(len(leading)), leading.argmax(axis=1)]
        chosen[effect] *= sign * chosen[effect] > tie[effect]
        return chosen

    def _worst_of_lane(self) -> Array:
        """For a unit lane load on every stretch where the influence line is adverse.

        An influence line keeps one sign over each other span. In the station's own span the shear's changes
        sign at the station, and the moment's at most once on either side of it.
        """
        stations, nodes = self.stations, self.beam.nodes
        start, end = stations.start, stations.start + stations.length
        zeros = self._moment_zeros(np.hstack([start, end]))
        cuts = np.hstack([start, zeros[:, :1], stations.x, zeros[:, 1:], end])
        holds_station = stations.span == np.arange(len(nodes) - 1)
        starts = np.hstack([cuts[:, :-1], np.broadcast_to(nodes[:-1], holds_station.shape)])
        ends = np.hstack([cuts[:, 1:], np.where(holds_station, nodes[:-1], nodes[1:])])
        patches = np.stack(
            [
                *self.beam.unit_patches(stations, starts, ends),
                *(self.beam.unit_patches(neighbour, starts, ends)[_M] for neighbour in self.neighbours),
            ]
        )
        tie = self.tie * self.beam.spans.max()
        return np.stack(
            [(patches * (sign * patches[effect] > tie[effect])).sum(axis=2) for effect, sign in _EXTREMES]
        )

    def _moment_zeros(self, nodes: Array) -> Array:
        """Where the moment's influence line changes sign between each node and the station, if it does."""
        outer, inner = nodes + (self.stations.x - nodes) / 1000, self.stations.x
        sign = np.sign(self.beam.unit_loads(self.stations, outer)[_M])
        for _ in range(_BISECTIONS):
            middle = (outer + inner) / 2
            same = self.beam.unit_loads(self.stations, middle)[_M] * sign > 0
            outer, inner = np.where(same, middle, outer), np.where(same, inner, middle)
        return inner


def _maxima(curves: Array, sign: int, tie: float, only_highest: bool) -> tuple[Array, Array]:
    """Rows and columns of the curves' maxima (minima if `sign` is -1). A level stretch gives its two ends."""
    if only_highest:
        if sign > 0:
            high = curves >= np.maximum(curves.max(axis=1, keepdims=True) - tie, tie)
        else:
            high = curves <= np.minimum(curves.min(axis=1, keepdims=True) + tie, -tie)
        row, column = np.divmod(np.flatnonzero(high), curves.shape[1])
        inner = high[row, column - 1] & high[row, column + 1]
        return row[~inner], column[~inner]
    row, column = np.divmod(np.flatnonzero(sign * _slope_changes(curves, tie) < 0), curves.shape[1] - 2)
    return row, column + 1


def _slope_changes(curves: Array, tie: float) -> Array:
    """The change in the sign of the slope at each inner point: negative at a maximum."""
    rise = np.diff(curves, axis=1)
    return np.diff((rise > tie).view(np.int8) - (rise < -tie).view(np.int8), axis=1)


def _as_rows(found: Sequence[tuple[Array, Array]], count: int, filler: float) -> Array:
    """A table of `count` rows, from arrays of row numbers and of their values."""
    rows, values = (np.concatenate(each) for each in zip(*found, strict=True))
    order = np.argsort(rows, kind="stable")
    rows = rows[order]
    columns = np.arange(len(rows)) - np.searchsorted(rows, rows)
    table = np.full((count, columns.max(initial=-1) + 1), filler)
    table[rows, columns] = values[order]
    return table
