"""Axles that move as one, and their joint effect at a cost that grows little with their number."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from optimizer.mechanics.beam import Beam, LocatedStations
from optimizer.model.arrays import Array
from optimizer.model.geometry import TOLERANCE

_VALUES_IN_A_CHUNK = 50_000
# Between its edges, an influence line of a node moment is a polynomial of the fifth degree at most.
_SAMPLES = np.polynomial.chebyshev.chebpts1(6)
_FIT = np.linalg.inv(np.vander(_SAMPLES))
_AT_AN_EDGE = 1000 * TOLERANCE


@dataclass(frozen=True)
class AxleGroup:
    """From left to right. Its position is that of its leftmost axle.

    Arrays of `positions` have a row for each station, and `leans` one value for each of their columns; see
    `Beam.unit_loads`.
    """

    loads: Array
    offsets: Array

    @classmethod
    def of(cls, loads: Sequence[float], spacings: Sequence[float]) -> "AxleGroup":
        return cls(np.array(loads, dtype=float), np.cumsum([0.0, *spacings]))

    @property
    def length(self) -> float:
        return float(self.offsets[-1])

    def within(self, positions: Array, start: Array | float, length: float) -> tuple[Array, Array]:
        """The places and loads, along a new last axis, of a run of axles that holds all those on a stretch."""
        reached = np.searchsorted(self.offsets, self.offsets + length + 4 * TOLERANCE)
        count = int((reached - np.arange(len(reached))).max())
        first = np.searchsorted(self.offsets, start - positions - 2 * TOLERANCE)
        axles = np.minimum(first, len(self.loads) - count)[..., None] + np.arange(count)
        return positions[..., None] + self.offsets[axles], self.loads[axles]

    def effects(
        self, beam: Beam, points: Sequence[LocatedStations], positions: Array, leans: Array
    ) -> list[tuple[Array, Array]]:
        """M and V at each set of points under all the axles together."""
        moments, rows = self._shared_node_moments(beam, positions, leans)
        found = []
        for stations in points:
            M, V = stations.between(moments[rows, stations.span], moments[rows, stations.span + 1])
            simple_M, simple_V = self._simply_supported(stations, positions, leans)
            found.append((M + simple_M, V + simple_V))
        return found

    def _shared_node_moments(self, beam: Beam, positions: Array, leans: Array) -> tuple[Array, Array]:
        """A row of them for each distinct position, and the row that each of `positions` has."""
        # A lean changes them only where an axle stands on a cantilever's tip.
        leans = leans * ("free" in beam.ends)
        rows, moments, count = np.empty(positions.shape, dtype=int), [], 0
        for lean in np.unique(leans):
            distinct, inverse = np.unique(positions[:, leans == lean].ravel(), return_inverse=True)
            rows[:, leans == lean] = count + inverse.reshape(len(positions), -1)
            count += len(distinct)
            moments.append(self.node_moments(beam, distinct, lean))
        return np.concatenate(moments), rows

    def node_moments(self, beam: Beam, positions: Array, lean: float) -> Array:
        """As (positions, nodes). Until an axle passes an edge they are one polynomial, which six samples fix."""
        breaks = np.unique(beam.edges[:, None] - self.offsets)
        if len(positions) < 2 * len(_SAMPLES) * len(breaks):
            return self._summed(beam, positions, lean)
        middles, halves = (breaks[1:] + breaks[:-1]) / 2, np.diff(breaks) / 2
        samples = self._summed(beam, (middles + halves * _SAMPLES[:, None]).ravel(), 0.0)
        piece = np.searchsorted(breaks[1:-1], positions)
        local = np.clip((positions - middles[piece]) / halves[piece], -1.0, 1.0)
        moments = np.zeros((len(positions), len(beam.nodes)))
        for coefficient in (_FIT @ samples.reshape(len(_SAMPLES), -1)).reshape(
            len(_SAMPLES), len(middles), -1
        ):
            moments = moments * local[:, None] + coefficient[piece]
        if (at_edge := (1 - abs(local)) * halves[piece] < _AT_AN_EDGE).any():
            moments[at_edge] = self._summed(beam, positions[at_edge], lean)
        return moments

    def _summed(self, beam: Beam, positions: Array, lean: float) -> Array:
        chunks = np.array_split(positions, len(positions) * len(self.loads) // _VALUES_IN_A_CHUNK + 1)
        return np.concatenate(
            [beam.node_moments_under(*self.within(chunk, 0.0, beam.length), lean) for chunk in chunks]
        )

    def _simply_supported(
        self, stations: LocatedStations, positions: Array, leans: Array
    ) -> tuple[Array, Array]:
        """From running sums of the loads and of their moments, between the span's ends and the station."""
        weight, moment = (np.append(0.0, np.cumsum(self.loads * arm)) for arm in (1.0, self.offsets))
        start, end = stations.start - positions, stations.start + stations.length - positions
        x = stations.x - positions
        cut = np.searchsorted(
            self.offsets, x - TOLERANCE * np.where(leans == 0, -stations.side, leans), "right"
        )
        first = np.minimum(np.searchsorted(self.offsets, start), cut)
        last = np.maximum(np.searchsorted(self.offsets, end), cut)
        right = (moment[cut] - moment[first] - start * (weight[cut] - weight[first])) / stations.length
        left = (end * (weight[last] - weight[cut]) - moment[last] + moment[cut]) / stations.length
        return right * (end - x) + left * (x - start), left - right
