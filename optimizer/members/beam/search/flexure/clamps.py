"""The U-wraps that clamp the ends of soffit FRP."""

from collections.abc import Hashable, Iterator, Sequence
from copy import copy
from dataclasses import dataclass
from functools import reduce

import numpy as np

from optimizer.codes.clause import scalar
from optimizer.costing import quantities
from optimizer.costing.tariff import RUNNING, Tariff
from optimizer.members.beam import placing
from optimizer.members.beam.analysis import BeamAnalysis
from optimizer.members.beam.search import space
from optimizer.members.beam.search.deficiencies import Deficiency
from optimizer.members.beam.search.remedies import ClampDemand
from optimizer.model.arrays import Array
from optimizer.model.design import Layouts, Part
from optimizer.model.geometry import overlap
from optimizer.model.market.product import Product
from optimizer.search.terms import Terms


@dataclass(frozen=True, eq=False)
class _Sheet:
    """The clamps of one product. Capacities and takeoffs are by clamp and cross-section."""

    wraps: Layouts
    lengths: Array
    capacities: Array
    takeoffs: Array
    columns: Array


class Clamps:
    """Every clamp that can be made of a priced sheet. `section_of` numbers the cross-section at each station.

    An end in one of the `shear_stretches` needs no clamp, because the shear wraps there hold it.
    """

    def __init__(self, analysis: BeamAnalysis, products: Sequence[Product], tariff: Tariff) -> None:
        self._analysis, self._tariff = analysis, tariff
        self.shear_stretches: list[tuple[float, float]] = []
        options, sections = analysis.scenario.space, analysis.sections["soffit"]
        wanted = "u-wrap" in options.anchorages and "u-wrap" in options.faces
        usable = (
            p
            for p in products
            if not (analysis.excluded(p, "anchorage", "u-wrap") or options.leaves_out(p))
            if not space.too_narrow(options, p)
        )
        self._products = sorted(usable, key=lambda p: (p.manufacturer, p.name, p.supplier)) if wanted else []

        depths = np.round([sections.h, sections.d], 9)
        _, examples, inverse = np.unique(depths, axis=1, return_index=True, return_inverse=True)
        self.section_of = inverse.ravel()  # numpy 2.0.0 gives it the dimensions of `depths`
        self._sections = sections.take(np.tile(examples, 2))
        self.at_support = len(examples)
        """Added to the number of a cross-section where an end has run on to its support, so that it counts apart."""
        self._sheets = [self._sheet(product) for product in self._products]
        self._lengths = np.unique(np.concatenate([[0.0], *(sheet.lengths for sheet in self._sheets)]))
        self._strongest = np.full((len(self._lengths), 2 * len(examples)), -np.inf)
        for sheet in self._sheets:
            np.maximum.at(self._strongest, np.searchsorted(self._lengths, sheet.lengths), sheet.capacities)
        self._strongest = np.maximum.accumulate(self._strongest)
        self._known: dict[tuple[float, ...], tuple[Array, Array]] = {}
        self._separate: dict[Hashable, tuple[ClampDemand, ...]] = {}
        self._admitted: dict[Hashable, Array] = {}
        self._least: dict[Hashable, Array] = {}

    def for_deficiencies(self, deficiencies: Sequence[Deficiency]) -> "Clamps":
        """The same clamps, knowing where shear wraps will lie."""
        other, x = copy(self), self._analysis.stations.positions
        other._separate = {}
        other.shear_stretches = [
            (x[s.start], x[s.end]) for d in deficiencies if d.role == "shear" for s in d.stretches
        ]
        return other

    def separate(self, demands: Sequence[ClampDemand]) -> tuple[ClampDemand, ...]:
        """The demands that shear wraps do not meet, and that so need a clamp made for them."""
        if (key := tuple(demands)) not in self._separate:
            zones = self.shear_stretches
            self._separate[key] = tuple(d for d in key if not any(overlap(d.zone, zone) for zone in zones))
        return self._separate[key]

    def reach(self, section: float, length: float) -> float:
        """How far from the end of a part of this length a wrap still clamps it."""
        return float(placing.clamp_reach(self._sections.properties.h[int(section)], length))

    def demands_of(self, part: Part) -> Iterator[ClampDemand]:
        """What both ends of a part with no further plies would ask of clamps."""
        analysis, stations = self._analysis, self._analysis.stations
        force = scalar(analysis.code.clamp_demand(part.layout)) / analysis.ceiling
        for x, inward in ((part.start, 1), (part.end, -1)):
            station = stations.inside(np.array([stations.index_of(x)]), inward)
            section, room = (
                int(self.section_of[station].item()),
                self.room(np.array([x]), station, inward).item(),
            )
            reach = self.reach(section, part.length)
            yield ClampDemand(force, min(room, reach), section, part.plies, x, inward, reach)

    def _sheet(self, product: Product) -> _Sheet:
        analysis, height = self._analysis, self._sections.properties.h
        wraps = space.clamps(analysis, product, float(height.max()))
        length, columns = wraps.count * wraps.width, self._tariff.columns(product, "u-wrap")
        with np.errstate(all="ignore"):
            capacity = np.nan_to_num(analysis.code.clamp_capacity(self._sections, wraps))
        net = quantities.transverse(wraps, analysis.member, height, length, wraps.count)
        takeoffs = self._tariff.takeoff(quantities.work(wraps, "anchorage", net, analysis.scenario), columns)
        return _Sheet(
            wraps, length[:, 0], np.where(length <= height + 1e-9, capacity, -np.inf), takeoffs, columns
        )

    def room(self, x: Array, stations: Array, inward: int) -> Array:
        """The longest clamp that the section's height and the keep-outs allow at these ends."""
        near, far = x[:, None], x[:, None] + inward * self._lengths
        start, end = np.minimum(near, far), np.maximum(near, far)
        free = placing.obstructed(self._analysis.member, "u-wrap", start, end) == 0
        free &= self._lengths <= self._sections.properties.h[self.section_of[stations], None] + 1e-9
        return np.where(free, self._lengths, 0.0).max(axis=1)

    def fitted(self, force: Array, room: Array, section: Array) -> Array:
        """The longest clamp that fits each room; NaN where none that fits holds the force."""
        longest = np.searchsorted(self._lengths, room + 1e-9, "right") - 1
        return np.where(force <= self._strongest[longest, section], self._lengths[longest], np.nan)

    def can_hold(self, demands: Sequence[ClampDemand]) -> bool:
        return not demands or bool(len(self.options(demands)[0]))

    def admitted(self, terms: Terms, maker: str) -> Array:
        """Which products may clamp this maker's FRP on these terms."""
        if (key := (terms.admitted, terms.supplier, terms.one_maker and maker)) not in self._admitted:
            matching = np.fromiter(
                (p.manufacturer == maker or not terms.one_maker for p in self._products), bool
            )
            self._admitted[key] = matching & np.fromiter(map(terms.admits_product, self._products), bool)
        return self._admitted[key]

    def options(self, demands: Sequence[ClampDemand], admitted: Array | bool = True) -> tuple[Array, Array]:
        """The numbers of the admitted products that can clamp all these ends, and the takeoff of each."""
        chosen = [self._cheapest(demand) for demand in demands]
        able = np.flatnonzero(reduce(np.logical_and, (rows >= 0 for rows, _ in chosen), admitted))
        return able, reduce(np.add, (takeoffs[able] for _, takeoffs in chosen))

    def least(self, demands: Sequence[ClampDemand]) -> Array:
        """A take-off that no product's clamps for these ends are below in any quantity."""
        if not demands:
            return self._tariff.empty
        if (key := tuple(demand[:4] for demand in demands)) not in self._least:
            self._least[key] = self.options(demands)[1].min(axis=0, initial=np.inf)
        return self._least[key]

    def parts(self, demands: Sequence[ClampDemand], number: int) -> tuple[Part, ...]:
        sheet, found = self._sheets[number], []
        for demand in demands:
            row = self._cheapest(demand)[0][number]
            wrap = sheet.wraps.take([row])
            start, end = sorted((demand.x, demand.x + demand.inward * float(sheet.lengths[row])))
            sizes = wrap.width.item(), int(wrap.count.item()), int(wrap.layers.item())
            found.append(Part("anchorage", wrap.product, "u-wrap", start, end, *sizes, angle=90.0))
        return tuple(found)

    def _cheapest(self, demand: ClampDemand) -> tuple[Array, Array]:
        """Each product's clamp of least running cost, or -1, and its takeoff."""
        if (key := demand[:4]) not in self._known:
            rows = np.full(len(self._sheets), -1)
            takeoffs = np.zeros((len(self._sheets), len(self._tariff.empty)))
            most_layers = space.most_plies(self._analysis) - demand.plies
            for k, sheet in enumerate(self._sheets):
                fits = (sheet.lengths <= demand.room) & (sheet.wraps.layers[:, 0] <= most_layers)
                holding = np.flatnonzero((sheet.capacities[:, demand.section] >= demand.force) & fits)
                if len(holding):
                    rows[k] = holding[sheet.takeoffs[holding, demand.section, RUNNING].round(6).argmin()]
                    takeoffs[k, sheet.columns] = sheet.takeoffs[rows[k], demand.section]
            self._known[key] = rows, takeoffs
        return self._known[key]
