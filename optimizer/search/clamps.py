"""The U-wraps that clamp the ends of soffit FRP."""

from collections.abc import Sequence
from copy import copy
from dataclasses import dataclass

import numpy as np

from optimizer.checks import placing
from optimizer.checks.job import Job
from optimizer.costing import quantities
from optimizer.costing.tariff import RUNNING, Tariff
from optimizer.model.arrays import Array
from optimizer.model.design import Layouts, Part
from optimizer.model.geometry import overlap
from optimizer.model.product import Product
from optimizer.search import space
from optimizer.search.needs import Need
from optimizer.search.offers import Want


@dataclass(frozen=True, eq=False)
class _Sheet:
    """The clamps of one product. Capacities and baskets are by clamp and cross-section."""

    wraps: Layouts
    lengths: Array
    capacities: Array
    baskets: Array
    columns: Array


class Clamps:
    """All clamps of all priced sheets. `section_of` numbers the cross-section at each station.

    `sheared` are the stretches that need shear FRP, whose wraps then clamp any end that lies there.
    """

    def __init__(self, job: Job, products: Sequence[Product], tariff: Tariff) -> None:
        self._job, self._tariff = job, tariff
        self.sheared: list[tuple[float, float]] = []
        options, sites = job.scenario.space, job.sites["soffit"]
        wanted = "u-wrap" in options.anchorages and "u-wrap" in options.faces
        usable = (
            p for p in products if not (job.excluded(p, "anchorage", "u-wrap") or options.leaves_out(p))
        )
        self._products = sorted(usable, key=lambda p: (p.manufacturer, p.name, p.supplier)) if wanted else []
        self.suppliers = np.array([product.supplier for product in self._products], dtype=object)

        depths = np.round([sites.section.h, sites.section.d], 9)
        _, examples, self.section_of = np.unique(depths, axis=1, return_index=True, return_inverse=True)
        self._sections = sites.take(np.tile(examples, 2))
        self.at_support = len(examples)
        """Added to the number of a cross-section where an end has run on to its support, so that it counts apart."""
        self._sheets = [self._sheet(product) for product in self._products]
        self._lengths = np.unique(np.concatenate([[0.0], *(sheet.lengths for sheet in self._sheets)]))
        self._strongest = np.full((len(self._lengths), 2 * len(examples)), -np.inf)
        for sheet in self._sheets:
            np.maximum.at(self._strongest, np.searchsorted(self._lengths, sheet.lengths), sheet.capacities)
        self._strongest = np.maximum.accumulate(self._strongest)
        self._chosen: dict[tuple[float, ...], tuple[Array, Array]] = {}

    def beside(self, needs: Sequence[Need]) -> "Clamps":
        """The same clamps, on a member with these needs."""
        other, x = copy(self), self._job.stations.positions
        other.sheared = [
            (x[s.start], x[s.end]) for need in needs if need.role == "shear" for s in need.stretches
        ]
        return other

    def separate(self, wants: Sequence[Want]) -> tuple[Want, ...]:
        """The ends that get a clamp of their own."""
        return tuple(want for want in wants if not any(overlap(want.zone, zone) for zone in self.sheared))

    def reach(self, section: float, length: float) -> float:
        """Within which a wrap clamps the end of a part of this length."""
        return float(placing.clamp_reach(self._sections.section.h[int(section)], length))

    def _sheet(self, product: Product) -> _Sheet:
        job, height = self._job, self._sections.section.h
        wraps = space.clamps(job, product, float(height.max()))
        length, columns = wraps.count * wraps.width, self._tariff.columns(product, "u-wrap")
        with np.errstate(all="ignore"):
            capacity = np.nan_to_num(job.code.clamp_capacity(self._sections, wraps))
        net = quantities.transverse(wraps, job.member, height, length, wraps.count)
        baskets = self._tariff.basket(quantities.work(wraps, "anchorage", net, job.scenario), columns)
        return _Sheet(
            wraps, length[:, 0], np.where(length <= height + 1e-9, capacity, -np.inf), baskets, columns
        )

    def room(self, x: Array, stations: Array, inward: int) -> Array:
        """The longest clamp that the section's height and the keep-outs allow at these ends."""
        near, far = x[:, None], x[:, None] + inward * self._lengths
        free = (
            placing.obstructed(self._job.member, "u-wrap", np.minimum(near, far), np.maximum(near, far)) == 0
        )
        free &= self._lengths <= self._sections.section.h[self.section_of[stations], None] + 1e-9
        return np.where(free, self._lengths, 0.0).max(axis=1)

    def fitted(self, force: Array, room: Array, section: Array) -> Array:
        """The room, down to the length of a clamp; NaN where no clamp in it holds the force."""
        longest = np.searchsorted(self._lengths, room + 1e-9, "right") - 1
        return np.where(force <= self._strongest[longest, section], self._lengths[longest], np.nan)

    def can_hold(self, wants: Sequence[Want]) -> bool:
        return not wants or bool(len(self.options(wants)[0]))

    def options(self, wants: Sequence[Want], supplier: str | None = None) -> tuple[Array, Array]:
        """The numbers of the products that can clamp all these ends, and the basket of each."""
        chosen = [self._choose(want) for want in wants]
        able = np.all([rows >= 0 for rows, _ in chosen], axis=0) & (
            supplier is None or self.suppliers == supplier
        )
        return np.flatnonzero(able), np.sum([baskets[able] for _, baskets in chosen], axis=0)

    def least(self, wants: Sequence[Want]) -> Array:
        """No product clamps these ends with less of anything."""
        return self.options(wants)[1].min(axis=0, initial=np.inf) if wants else self._tariff.empty

    def parts(self, wants: Sequence[Want], number: int) -> tuple[Part, ...]:
        sheet, found = self._sheets[number], []
        for want in wants:
            row = self._choose(want)[0][number]
            wrap, (start, end) = (
                sheet.wraps.take([row]),
                sorted((want.x, want.x + want.inward * float(sheet.lengths[row]))),
            )
            sizes = wrap.width.item(), int(wrap.count.item()), int(wrap.layers.item())
            found.append(Part("anchorage", wrap.product, "u-wrap", start, end, *sizes, angle=90.0))
        return tuple(found)

    def _choose(self, want: Want) -> tuple[Array, Array]:
        """Each product's clamp of least running cost, or -1, and its basket."""
        if (key := want[:4]) not in self._chosen:
            rows, baskets = (
                np.full(len(self._sheets), -1),
                np.zeros((len(self._sheets), len(self._tariff.empty))),
            )
            for k, sheet in enumerate(self._sheets):
                fits = (sheet.lengths <= want.room) & (
                    sheet.wraps.layers[:, 0] + want.plies <= space.most_plies(self._job)
                )
                holding = np.flatnonzero((sheet.capacities[:, want.section] >= want.force) & fits)
                if len(holding):
                    rows[k] = holding[sheet.baskets[holding, want.section, RUNNING].round(6).argmin()]
                    baskets[k, sheet.columns] = sheet.baskets[rows[k], want.section]
            self._chosen[key] = rows, baskets
        return self._chosen[key]
