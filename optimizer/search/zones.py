"""The zones of shear FRP along one stretch, as a shortest path."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from optimizer.checks import placing
from optimizer.checks.job import Job
from optimizer.codes.protocol import passes
from optimizer.costing import prices, quantities
from optimizer.model.arrays import Array, Num
from optimizer.model.design import Anchorage, Layouts, Part, strips_over
from optimizer.model.geometry import greatest_height, height_at
from optimizer.search.needs import Need
from optimizer.search.offers import TIE, Offer

_BLOCK = 1_000_000
"""The most costs that are held at once."""

_TIE_BREAK = 1e-9
"""A cost per mm that makes the shortest of equally cheap zonings win."""


@dataclass(frozen=True, eq=False)
class Reach:
    """Where the zones of one stretch may lie.

    `ends` are positions, counted from the first of `cells`. The zones start at or before `ends[start]` and
    finish at or after `ends[finish]`. `height` and `possible` are for a zone from one end to another,
    and so is `sign`: that of the shear all along it, or 0 where that changes and sloping strips cannot serve.
    A `backward` stretch is worst towards its right, and is solved from there, so that mirrored ones agree.
    """

    cells: Array
    ends: Array
    x: Array
    start: int
    finish: int
    height: Array
    possible: Array
    sign: Array
    backward: bool


def reaches(job: Job, need: Need) -> list[Reach] | None:
    """None where a stretch lies where no FRP can go."""
    found, x = [], job.stations.positions
    for k, stretch in enumerate(need.stretches):
        if not (bounds := need.window(job, "sides", k, k)):
            return None
        ends = bounds[0] + np.flatnonzero(job.stations.is_end[bounds[0] : bounds[1] + 1])
        if not len(ends) or ends[0] > stretch.start or ends[-1] < stretch.end:
            return None
        spare = (
            placing.least_wrap_length(job.member, x[bounds[0]], x[bounds[1]]) + job.scenario.space.length_step
        )
        ends = ends[(x[ends] >= x[stretch.start] - spare) & (x[ends] <= x[stretch.end] + spare)]
        a, b = np.meshgrid(x[ends], x[ends], indexing="ij")
        possible = (b > a) & passes(placing.least_wrap_length(job.member, a, b) / np.maximum(b - a, 1e-9))
        start, finish = (
            int(np.searchsorted(ends, stretch.start, "right")) - 1,
            int(np.searchsorted(ends, stretch.end)),
        )
        height = greatest_height(job.member, a, b)
        positive, negative = (np.cumsum([0, *(job.shear * s > 0)])[ends] for s in (1, -1))
        sign = (negative == negative[:, None]).astype(int) - (positive == positive[:, None])
        backward = job.stations.x[stretch.worst] > (x[stretch.start] + x[stretch.end]) / 2
        found.append(
            Reach(
                np.arange(ends[0], ends[-1]),
                ends - ends[0],
                x[ends],
                start,
                finish,
                height,
                possible,
                sign,
                backward,
            )
        )
    return found


def strip_cost(job: Job, frp: Layouts, height: Num) -> Array:
    """Installed, with its anchors, on a section of this height."""
    return _fabric_cost(job, frp, height) + _anchor_cost(job, frp)


def _fabric_cost(job: Job, frp: Layouts, height: Num) -> Array:
    length = frp.layers * quantities.wrap_length(frp, job.member, height) * quantities.roll_share(frp)
    return length * prices.installed_rate(frp.product, "shear", job.scenario.rates)


def _anchor_cost(job: Job, frp: Layouts) -> float:
    return quantities.anchors_per_strip(frp) * (prices.anchor_rate(job.scenario.rates) or 0.0)


def floor(job: Job, frp: Layouts, reach: Reach, passing: Array) -> float:
    """No zoning costs less than the cheapest passing layout in every cell, with no strip rounded up."""
    needed = slice(reach.ends[reach.start], reach.ends[reach.finish])
    cells = reach.cells[needed]
    per_mm = strip_cost(job, frp, height_at(job.member, job.stations.middles[cells])) / frp.spacing
    cheapest = np.where(passing[:, needed], per_mm, np.inf).min(axis=0)
    return 0.999 * float(cheapest @ job.stations.widths[cells])


def _undominated(job: Job, frp: Layouts, reach: Reach, passing: Array, rows: Array) -> Array:
    """Drop a layout where an earlier one passes wherever it does, with strips no closer and no dearer."""
    cost = strip_cost(job, frp.take(rows), np.array([reach.height.min(), reach.height.max()]))
    spacing, table = frp.spacing[rows], passing[rows].astype(np.float32)
    covers = (1 - table) @ table.T == 0
    no_worse = covers & (spacing >= spacing.T) & (cost[:, None] <= cost[None] + 1e-12).all(axis=2)
    # A continuous sheet is not rounded up to whole strips, so only another one can stand in for it.
    no_worse &= (frp.gap[rows] == 0) | (frp.gap[rows] > 0).T
    return rows[~np.triu(no_worse, 1).any(axis=0)]


def cheapest(job: Job, frp: Layouts, reach: Reach, passing: Array, prune: bool) -> Offer | None:
    rows = np.flatnonzero(passing.any(axis=1))
    # Cheapest strips first, then the widest spacing: ties then fall alike with and without pruning.
    price = np.round(strip_cost(job, frp.take(rows), reach.height.max())[:, 0], 9)
    rows = rows[np.lexsort((-frp.spacing[rows, 0], price))]
    rows = _undominated(job, frp, reach, passing, rows) if prune else rows

    size = len(reach.x)
    cost, choice = np.full((size, size), np.inf), np.zeros((size, size), dtype=int)
    for block, costs in _zone_costs(job, frp, reach, passing, rows):
        cheaper = costs.min(axis=0) < cost
        cost, choice = (
            np.where(cheaper, costs.min(axis=0), cost),
            np.where(cheaper, block[costs.argmin(axis=0)], choice),
        )

    weight, last = cost + _TIE_BREAK * (reach.x - reach.x[:, None]), size - 1
    if reach.backward:
        turned = _shortest_path(
            weight[::-1, ::-1].T, last - reach.finish, last - reach.start, job.scenario.space.zones
        )
        path = [last - end for end in reversed(turned)]
    else:
        path = _shortest_path(weight, reach.start, reach.finish, job.scenario.space.zones)
    steps = list(pairwise(path))
    parts = tuple(part(frp.take([choice[i, j]]), reach.x[i], reach.x[j], reach.sign[i, j]) for i, j in steps)
    return Offer(float(sum(cost[step] for step in steps)), parts) if steps else None


def _shortest_path(weight: Array, start: int, finish: int, most: int) -> list[int]:
    """The ends of at most `most` zones, from `start` or before to `finish` or beyond; none if there is no way."""
    total = np.where(np.arange(len(weight)) <= start, 0.0, np.inf)
    trail: list[Array] = []
    least, path = np.inf, []
    for _ in range(most):
        paths = np.round(total[:, None] + weight, 8)
        total = paths.min(axis=0)
        trail.append(paths.argmin(axis=0))
        end = finish + int(total[finish:].argmin())
        if total[end] < least - 10 * TIE:
            least, path = total[end], [end]
            for previous in reversed(trail):
                path.insert(0, int(previous[path[0]]))
    return path


def _zone_costs(
    job: Job, frp: Layouts, reach: Reach, passing: Array, rows: Array
) -> Iterator[tuple[Array, Array]]:
    """Blocks of layouts, each with the cost of a zone from every end to every other."""
    size = len(reach.x)
    length, step = (reach.x - reach.x[:, None]).ravel(), max(_BLOCK // size**2, 1)
    for block in (rows[k : k + step] for k in range(0, len(rows), step)):
        some = frp.take(block)
        failed = np.pad(np.cumsum(~passing[block], axis=1), ((0, 0), (1, 0)))[:, reach.ends]
        costs = _fabric_cost(job, some, reach.height.ravel()) * quantities.strips_charged(some, length)
        costs += _anchor_cost(job, some) * strips_over(length, some.spacing)
        costs = np.round(costs, 8).reshape(-1, size, size)
        possible = reach.possible & ((some.angle[:, :, None] == 90) | (reach.sign != 0))
        yield block, np.where(possible & (failed[:, :, None] == failed[:, None, :]), costs, np.inf)


def part(frp: Layouts, start: float, end: float, sign: int = 0) -> Part:
    anchorage: Anchorage = "mechanical" if frp.anchored else "bond"
    return Part(
        "shear",
        frp.product,
        frp.face,
        float(start),
        float(end),
        frp.width.item(),
        int(strips_over(end - start, frp.spacing).item()),
        int(frp.layers.item()),
        frp.gap.item(),
        frp.angle.item(),
        (anchorage, anchorage),
        sign=int(sign) if frp.angle.item() < 90 else 0,
    )
