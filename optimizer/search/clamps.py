"""The cheapest U-wrap that clamps an end of soffit FRP."""

from dataclasses import dataclass

import numpy as np

from optimizer.checks.job import Job
from optimizer.costing import prices, quantities
from optimizer.model.arrays import Array
from optimizer.model.design import Layouts, Part
from optimizer.search import space


@dataclass(frozen=True, eq=False)
class _Ladder:
    """Clamps on one cross-section, each dearer and stronger than the last."""

    clamp: Array
    cost: Array
    capacity: Array


class Clamps:
    """All clamps of all priced sheets, numbered, with a ladder for each cross-section and maker."""

    def __init__(self, job: Job) -> None:
        scenario, sites = job.scenario, job.sites["soffit"]
        wanted = "u-wrap" in scenario.space.anchorages and "u-wrap" in scenario.space.faces
        sheets = [
            p
            for p in scenario.products
            if wanted
            and p.price
            and not (job.excluded(p, "anchorage", "u-wrap") or scenario.space.leaves_out(p))
        ]
        depths = np.round([sites.section.h, sites.section.d], 9)
        _, examples, self._section_of = np.unique(depths, axis=1, return_index=True, return_inverse=True)
        sections = sites.take(examples)
        height = sections.section.h

        self._rows: list[tuple[Layouts, int]] = []
        costs, capacities, lengths = [], [], []
        for product in sorted(sheets, key=lambda p: (p.manufacturer, p.name)):
            wraps = space.clamps(job, product, float(height.max()))
            strips = wraps.count * wraps.layers * quantities.roll_share(wraps)
            rate = prices.installed_rate(product, "anchorage", scenario.rates)
            length = wraps.count * wraps.width
            with np.errstate(all="ignore"):
                capacity = np.nan_to_num(job.code.clamp_capacity(sections, wraps))
            costs.append(rate * strips * quantities.wrap_length(wraps, job.member, height))
            capacities.append(np.where(length <= height + 1e-9, capacity, 0.0))
            lengths.append(length[:, 0])
            self._rows += [(wraps, row) for row in range(len(wraps))]

        self.lengths = np.concatenate([*lengths, [0.0]])
        """Along the member. The last entry stands for no clamp, which has the number -1."""
        self._ladders: dict[str | None, list[_Ladder]] = {}
        if self._rows:
            cost, capacity = np.vstack(costs), np.vstack(capacities)
            makers = np.array([wraps.product.manufacturer for wraps, _ in self._rows])
            for maker in (None, *np.unique(makers).tolist()):
                rows = np.flatnonzero(makers == maker) if maker is not None else np.arange(len(makers))
                self._ladders[maker] = [
                    _ladder(rows, cost[rows, k], capacity[rows, k]) for k in range(len(examples))
                ]

    def cheapest(self, force: Array, stations: Array, maker: str | None) -> tuple[Array, Array]:
        """The number and cost of the clamp for each force (layouts × stations); -1 and infinity for none."""
        clamp, cost = np.full(force.shape, -1), np.full(force.shape, np.inf)
        sections = self._section_of[stations]
        for section in np.unique(sections) if maker in self._ladders else ():
            ladder, columns = self._ladders[maker][section], sections == section
            rung = np.searchsorted(ladder.capacity, force[:, columns])
            clamp[:, columns] = np.append(ladder.clamp, -1)[rung]
            cost[:, columns] = np.append(ladder.cost, np.inf)[rung]
        return clamp, cost

    def part(self, clamp: int, x: float, inward: int) -> Part:
        wraps, row = self._rows[clamp]
        start, end = sorted((x, x + inward * float(self.lengths[clamp])))
        count, layers, width = int(wraps.count[row, 0]), int(wraps.layers[row, 0]), float(wraps.width[row, 0])
        return Part("anchorage", wraps.product, "u-wrap", start, end, width, count, layers, angle=90.0)


def _ladder(clamps: Array, cost: Array, capacity: Array) -> _Ladder:
    order = np.argsort(np.round(cost, 6), kind="stable")
    stronger = np.diff(np.maximum.accumulate(capacity[order]), prepend=0.0) > 0
    return _Ladder(clamps[order][stronger], cost[order][stronger], capacity[order][stronger])
