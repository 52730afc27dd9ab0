"""Linear analysis of a continuous beam by the force method.

N and mm. Loads are positive downward, sagging is positive, and V = dM/dx.

Each span is a simple span plus the moments at its two nodes. That holds for a cantilever too: the moment at
its root follows from statics, and cancels the reaction that the simple span would put on its tip.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from optimizer.messages import say
from optimizer.model.arrays import Array, Num
from optimizer.model.geometry import TOLERANCE

_END_CONDITIONS = ("pinned", "fixed", "free")
# A cubic through the curvature of each cell is exact for a prismatic span, and good to 1e-6 in a haunch.
_CELLS_IN_A_HAUNCH = 16
_POINTS = (np.polynomial.legendre.leggauss(4)[0] + 1) / 2
_WEIGHTS = np.polynomial.legendre.leggauss(4)[1] / 2


@dataclass(frozen=True)
class LocatedStations:
    """Stations placed in their spans. Every field is a column, to broadcast against rows of loads."""

    x: Array
    side: Array
    span: Array
    start: Array
    length: Array

    def __len__(self) -> int:
        return len(self.x)

    def __getitem__(self, rows: Array | slice) -> "LocatedStations":
        return LocatedStations(
            self.x[rows], self.side[rows], self.span[rows], self.start[rows], self.length[rows]
        )

    def between(self, left: Array, right: Array) -> tuple[Array, Array]:
        """M and V from the moments at the two nodes of each station's span."""
        ratio = (self.x - self.start) / self.length
        return (1 - ratio) * left + ratio * right, (right - left) / self.length

    def simply_supported(self, positions: Array, lean: Num) -> tuple[Array, Array]:
        """M and V under unit loads, were each station's span simply supported. See `Beam.unit_loads`."""
        ratio = (self.x - self.start) / self.length
        load_ratio = np.clip((positions - self.start) / self.length, 0, 1)
        M = np.minimum(load_ratio * (1 - ratio), ratio * (1 - load_ratio)) * self.length
        is_right = positions > self.x - TOLERANCE * np.where(lean == 0, -self.side, lean)
        return M, is_right - load_ratio

    def swept(self, left: Array, right: Array, positions: Array, loads: Array) -> tuple[Array, Array]:
        """M and V as (stations, steps) under a moving train, for stations that all lie in one span.

        `positions` and `loads` are (axles, steps), and `left` and `right` the span's node moments at each step.
        This is the inner loop of an envelope, so it works in place: from the span's start, it takes
        off each axle that lies left of the station. The stations ascend, the left side of a position first.
        """
        start, length = self.start[0, 0], self.length[0, 0]
        distances = positions - start
        in_span = (distances >= -TOLERANCE) & (distances <= length + TOLERANCE)
        cuts = (self.x - start + TOLERANCE * self.side)[:, 0]
        count, step = positions.shape[1], np.nonzero(in_span)[1]
        passed, load = distances[in_span], loads[in_span]
        cells = np.searchsorted(cuts, passed) * count + step
        M, V = (
            np.bincount(cells, change, (len(self) + 1) * count)
            .astype(float, copy=False)
            .reshape(-1, count)[:-1]
            for change in (load * passed, -load)
        )
        M[0] += left
        V[0] += (right - left) / length + np.bincount(step, load * (1 - passed / length), count)
        for row in range(1, len(self)):  # several times faster than cumsum down a column
            M[row] += M[row - 1]
            V[row] += V[row - 1]
        M += (self.x - start) * V
        return M, V


@dataclass(frozen=True)
class _Curves:
    """Two piecewise polynomials. `coefficients[power, curve, cell]`, with each cell running from 0 to 1."""

    edges: Array
    coefficients: Array

    def __call__(self, positions: Array) -> Array:
        cell = np.searchsorted(self.edges[1:-1], positions, "right")
        local = (positions - self.edges[cell]) / np.diff(self.edges)[cell]
        values = self.coefficients[-1].take(cell, axis=1)
        for coefficient in self.coefficients[-2::-1]:
            values *= local
            values += coefficient.take(cell, axis=1)
        return values

    def integral(self) -> "_Curves":
        powers = np.arange(1, len(self.coefficients) + 1)[:, None, None]
        raised = self.coefficients * np.diff(self.edges) / powers
        constant = np.zeros_like(raised[0])
        constant[:, 1:] = raised.sum(axis=0).cumsum(axis=1)[:, :-1]
        return _Curves(self.edges, np.concatenate([constant[None], raised]))


class Beam:
    """Spans on rigid knife-edge supports. A free end makes the span beside it a cantilever.

    `stiffness(x)` is the relative EI, smooth between `breaks`.

    A station is `x` and `side`: -1 is just left of x and +1 just right. The member's two ends always take
    the inside. A point load on a support goes into the support.
    """

    def __init__(
        self,
        spans: Sequence[float],
        ends: Sequence[str] = ("pinned", "pinned"),
        stiffness: Callable[[Array], Array] | None = None,
        breaks: Sequence[float] = (),
    ) -> None:
        _require_a_structure(spans, ends)
        self.ends = tuple(ends)
        self.nodes = np.concatenate([[0.0], np.cumsum(spans, dtype=float)])
        self.spans = np.diff(self.nodes)
        self.length = float(self.nodes[-1])

        count = len(self.spans)
        # For each cantilever: its root's node, and its tip's.
        cantilevers = {0: (1, 0)} if ends[0] == "free" else {}
        if ends[1] == "free":
            cantilevers[count - 1] = (count - 1, count)
        flexibility = np.zeros((count + 1, count + 1))
        curves = []
        for span, (start, end) in enumerate(pairwise(self.nodes)):
            if span in cantilevers:
                curves.append(_lever_arm(start, end, root=self.nodes[cantilevers[span][0]]))
            else:
                rotations, span_flexibility = _end_rotations(start, end, stiffness, breaks)
                flexibility[span : span + 2, span : span + 2] += span_flexibility
                curves.append(rotations)

        # A unit load acts on the rest of the beam through two load terms: the end rotations of its span
        # if simply supported, or on a cantilever its lever arm. Node moments are linear in them.
        self._load_terms = _Curves(
            np.concatenate([*(curve.edges[:-1] for curve in curves), [self.length]]),
            np.concatenate([curve.coefficients for curve in curves], axis=2),
        )
        self.edges = self._load_terms.edges
        """Where the influence line of a node moment changes from one polynomial to the next."""
        self._summed_load_terms = self._load_terms.integral()
        self._node_moments = _solve_node_moments(flexibility, self.ends, cantilevers)
        self._is_tip = np.isin(np.arange(count + 1), [tip for _, tip in cantilevers.values()])

    def point(self, x: Array, side: Array, at: float, force: float) -> tuple[Array, Array]:
        """M and V under one point load."""
        self._require_on_beam("a point load", np.array([at]))
        M, V = self.influence(x, side, np.array([at]))
        return force * M[:, 0], force * V[:, 0]

    def distributed(
        self, x: Array, side: Array, start: float, end: float, start_load: float, end_load: float
    ) -> tuple[Array, Array]:
        """M and V under a line load that varies linearly from `start` to `end`."""
        self._require_on_beam("a line load", np.array([start, end]))
        if end < start:
            raise ValueError(f"a line load ends at {end:g} mm, before its start at {start:g} mm")
        stations = self.locate(x, side)
        slope = (end_load - start_load) / (end - start) if end > start else 0.0

        def intensity(positions: Array) -> Array:
            return start_load + slope * (positions - start)

        edges = np.clip(self._load_terms.edges, start, end)
        widths = np.diff(edges)[:, None]
        positions = (edges[:-1, None] + widths * _POINTS).ravel()
        load_terms = self._load_terms(positions) * intensity(positions) * (widths * _WEIGHTS).ravel()
        moments = (self._node_moments[:, :, self._span_of(positions)] * load_terms[:, None]).sum(axis=(0, 2))
        M, V = stations.between(moments[stations.span], moments[stations.span + 1])
        simple_M, simple_V = _simple_line_load(stations, start, end, intensity)
        return (M + simple_M)[:, 0], (V + simple_V)[:, 0]

    def influence(self, x: Array, side: Array, positions: Array) -> tuple[Array, Array]:
        """M and V under a unit load at each position, as (stations, positions). Zero off the beam."""
        return self.unit_loads(self.locate(x, side), np.atleast_1d(np.asarray(positions, dtype=float)))

    def locate(self, x: Array, side: Array) -> LocatedStations:
        """Place stations in their spans, for the methods below."""
        x = np.atleast_1d(np.asarray(x, dtype=float))
        self._require_on_beam("a station", x)
        if not np.all(np.abs(side) == 1):
            raise ValueError("a station's side must be -1 (just left) or +1 (just right)")
        x = self._snap(x)[0]
        side = np.where(x == 0, 1, np.where(x == self.length, -1, side))
        span = np.where(side > 0, self._span_of(x), np.searchsorted(self.nodes[1:-1], x, "left"))[:, None]
        return LocatedStations(x[:, None], side[:, None], span, self.nodes[span], self.spans[span])

    def unit_loads(self, stations: LocatedStations, positions: Array, lean: Num = 0.0) -> tuple[Array, Array]:
        """M and V under unit loads at `positions`: one row for all stations, or a row for each.

        Influence lines jump at the station and at a cantilever's tip. A `lean` of -1 or +1 takes the limit
        from the left or from the right of a position, and 0 the load exactly on it.
        """
        positions, span, load_terms = self._place(positions, lean)
        M, V = stations.between(*self._moments_beside(stations.span, span, load_terms))
        simple_M, simple_V = stations.simply_supported(positions, lean)
        return M + simple_M, V + simple_V

    def unit_patches(self, stations: LocatedStations, start: Array, end: Array) -> tuple[Array, Array]:
        """M and V under unit line loads, a row for each station. No patch may cross a node."""
        load_terms = self._summed_load_terms(end) - self._summed_load_terms(start)
        span = self._span_of((start + end) / 2)
        M, V = stations.between(*self._moments_beside(stations.span, span, load_terms))
        simple_M, simple_V = _simple_line_load(stations, start, end, np.ones_like)
        return M + simple_M, V + simple_V

    def node_influence(self, positions: Array) -> Callable[[int], tuple[Array, Array]]:
        """A function from a span to the moments at its two nodes under unit loads at `positions`."""
        _, loaded_span, load_terms = self._place(positions, 0.0)
        return lambda span: self._moments_beside(span, loaded_span, load_terms)

    def node_moments_under(self, positions: Array, loads: Array, lean: float) -> Array:
        """The moment at every node under each row of point loads, as (rows, nodes)."""
        _, span, load_terms = self._place(positions, lean)
        shape = len(positions), len(self.spans)
        cells = (np.arange(shape[0])[:, None] * shape[1] + span).ravel()
        summed = [np.bincount(cells, (terms * loads).ravel(), shape[0] * shape[1]) for terms in load_terms]
        return (np.reshape(summed, (2, *shape)) @ self._node_moments.swapaxes(1, 2)).sum(axis=0)

    def _place(self, positions: Array, lean: Num) -> tuple[Array, Array, Array]:
        positions, node = self._snap(positions)
        on_tip = self._is_tip[node] & np.where(node == 0, lean >= 0, lean <= 0)
        inside = np.clip(positions, 0, self.length)
        carried = np.where(positions == self.nodes[node], on_tip, positions == inside)
        return positions, self._span_of(inside), self._load_terms(inside) * carried

    def _moments_beside(
        self, span: Array | int, loaded_span: Array, load_terms: Array
    ) -> tuple[Array, Array]:
        first, second = self._node_moments
        left = span * len(self.spans) + loaded_span
        right = left + len(self.spans)
        return (
            first.take(left) * load_terms[0] + second.take(left) * load_terms[1],
            first.take(right) * load_terms[0] + second.take(right) * load_terms[1],
        )

    def _snap(self, positions: Array) -> tuple[Array, Array]:
        node = np.searchsorted(self.nodes[:-1] + self.spans / 2, positions)
        nearest = self.nodes[node]
        return np.where(np.abs(positions - nearest) <= TOLERANCE, nearest, positions), node

    def _span_of(self, positions: Array) -> Array:
        return np.searchsorted(self.nodes[1:-1], positions, "right")

    def _require_on_beam(self, what: str, positions: Array) -> None:
        off = positions[~((positions >= -TOLERANCE) & (positions - self.length <= TOLERANCE))]
        if off.size:
            raise ValueError(f"{what} at {off[0]:g} mm is off the member, which is {self.length:g} mm long")


def _require_a_structure(spans: Sequence[float], ends: Sequence[str]) -> None:
    if len(spans) == 0 or not all(TOLERANCE < span < np.inf for span in spans):
        raise ValueError(say("beam-without-span"))
    if len(ends) != 2 or any(end not in _END_CONDITIONS for end in ends):
        raise ValueError(say("beam-ends-unknown", known=_END_CONDITIONS, ends=ends))
    supports = len(spans) + 1 - list(ends).count("free")
    if supports == 0:
        raise ValueError(say("beam-without-support"))
    if supports == 1 and "fixed" not in ends:
        raise ValueError(say("beam-on-one-pin"))


def _end_rotations(
    start: float, end: float, stiffness: Callable[[Array], Array] | None, breaks: Sequence[float]
) -> tuple[_Curves, Array]:
    """A simple span's end rotations under a unit load, and under unit end moments (its flexibility).

    By reciprocity the first are the deflections under unit end moments: their curvature, integrated twice.
    """
    edges = np.array([start, end])
    if stiffness is not None:
        inner = np.unique([at for at in breaks if start + TOLERANCE < at < end - TOLERANCE])
        corners = [start, *inner[np.diff(inner, prepend=start) > TOLERANCE], end]
        cells = (np.linspace(*piece, _CELLS_IN_A_HAUNCH, endpoint=False) for piece in pairwise(corners))
        edges = np.concatenate([*cells, [end]])
    widths = np.diff(edges)
    points = edges[:-1, None] + widths[:, None] * _POINTS
    EI = (
        np.ones(points.size) if stiffness is None else np.broadcast_to(stiffness(points.ravel()), points.size)
    )
    if not np.all(np.isfinite(EI) & (EI > 0)):
        raise ValueError(f"the stiffness between {start:g} and {end:g} mm must be greater than zero")

    ratio = (points - start) / (end - start)
    moment = np.stack([1 - ratio, ratio])
    curvature = moment / EI.reshape(points.shape)
    flexibility = np.einsum("icp,jcp,c,p->ij", moment, curvature, widths, _WEIGHTS)
    cubics = np.einsum("kp,icp->kic", np.linalg.inv(np.vander(_POINTS, increasing=True)), curvature)
    deflection = _Curves(edges, -cubics).integral().integral()
    slope_at_start = flexibility[0][:, None]
    deflection.coefficients[0] += slope_at_start * (edges[:-1] - start)
    deflection.coefficients[1] += slope_at_start * widths
    return deflection, flexibility


def _lever_arm(start: float, end: float, root: float) -> _Curves:
    coefficients = np.zeros((len(_POINTS) + 2, 2, 1))
    coefficients[:2, 0, 0] = abs(start - root), abs(end - root) - abs(start - root)
    return _Curves(np.array([start, end]), coefficients)


def _solve_node_moments(
    flexibility: Array, ends: Sequence[str], cantilevers: dict[int, tuple[int, int]]
) -> Array:
    """`[load term, node, loaded span]`: the moment at a node for one unit of a load term."""
    count = len(flexibility) - 1
    moments = np.zeros((2, count + 1, count))
    rotations = np.zeros_like(moments)
    redundant = np.array([ends[0] == "fixed", *[True] * (count - 1), ends[1] == "fixed"])
    for span in range(count):
        if span in cantilevers:
            root = cantilevers[span][0]
            redundant[root] = False
            moments[0, root, span] = -1
        else:
            rotations[0, span, span] = rotations[1, span + 1, span] = 1
    if redundant.any():
        kinks = (rotations + flexibility @ moments)[:, redundant]
        moments[:, redundant] = -np.linalg.solve(flexibility[np.ix_(redundant, redundant)], kinks)
    return moments


def _simple_line_load(
    stations: LocatedStations, start: Num, end: Num, intensity: Callable[[Array], Array]
) -> tuple[Array, Array]:
    """M and V under a linear line load, were each station's span simply supported."""
    span_end = stations.start + stations.length

    def reaction(low: Array, high: Array, pivot: Array) -> Array:
        """Of the load between `low` and `high`, at the support across the span from `pivot`."""
        first, last = np.clip(start, low, high), np.clip(end, low, high)
        first_term, middle_term, last_term = (
            intensity(at) * np.abs(at - pivot) for at in (first, (first + last) / 2, last)
        )
        return (first_term + 4 * middle_term + last_term) * (last - first) / (6 * stations.length)

    right = reaction(stations.start, stations.x, pivot=stations.start)
    left = reaction(stations.x, span_end, pivot=span_end)
    return right * (span_end - stations.x) + left * (stations.x - stations.start), left - right
