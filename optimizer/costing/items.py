"""The two cost models: what a piece of work uses of each item, and how an item is bought.

Everything here takes plain numbers, columns of candidates or formulas, so the search, the bill and the workbook
share it. No amount falls as a quantity grows; the search relies on that.
"""

from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

import numpy as np

from optimizer.model.design import Anchorage, Role
from optimizer.model.market.anchors import AnchorSystem
from optimizer.model.market.costs import Amount, Kind, MakersResin, Rate, Rates, Resin
from optimizer.model.market.formula import RateFormula, greater, if_at_most, lesser, whole
from optimizer.model.market.product import Product
from optimizer.model.results.findings import Work
from optimizer.model.strips import LAP

MARGIN = 50.0
"""How much wider than the FRP the concrete is prepared, in mm. Assumed."""
RATED_RADIUS = 25.0
"""Of the corners that the rate corner_rounding is for, in mm."""
GROOVE_FILL = 1.7 * 1.2
"""Assumed kg of adhesive for a litre of void: 1.7 kg/l, and a fifth more for overfill."""


@dataclass(frozen=True, eq=False)
class Item:
    """Something to pay for. It is bought in whole `pack`s, each after the first losing `lap`, and at least to the
    `minimum`. Each of `breaks` is a quantity and the rate from there on. An item that is a `lump_sum` is paid once."""

    key: str
    order: int
    kind: Kind
    description: str
    unit: str
    rate: Amount
    pack: Amount | None = None
    lap: Amount = 0.0
    minimum: Amount | None = None
    breaks: tuple[tuple[Amount, Amount], ...] = ()
    lump_sum: bool = False
    supplier: str = ""

    def bought(self, gross: Amount) -> tuple[Amount, Amount]:
        """The quantity to order and its rate. An order is rounded up to a break where that is cheaper."""
        if self.lump_sum:
            return 1.0, self.rate
        needed = gross
        if self.pack is not None:
            needed = greater(whole((gross - self.lap) / (self.pack - self.lap)), 1.0) * self.pack
        if self.minimum is not None:
            needed = greater(needed, self._at_least(self.minimum))
        orders = [(needed, self.rate)]
        orders += [(greater(needed, self._at_least(least)), rate) for least, rate in self.breaks]
        if len(orders) == 1:
            return orders[0]
        costs = [quantity * rate for quantity, rate in orders]
        least_cost = costs[0]
        for cost in costs[1:]:
            least_cost = lesser(least_cost, cost)
        quantity, rate = orders[-1]
        for (other_quantity, other_rate), cost in zip(orders[-2::-1], costs[-2::-1], strict=True):
            quantity = if_at_most(cost, least_cost, other_quantity, quantity)
            rate = if_at_most(cost, least_cost, other_rate, rate)
        return quantity, rate

    @property
    def is_linear(self) -> bool:
        """Whether its cost is its rate times the quantity, whatever else the order holds."""
        return (
            self.pack is None and self.minimum is None and not (self.breaks or self.lump_sum or self.supplier)
        )

    def _at_least(self, quantity: Amount) -> Amount:
        return quantity if self.pack is None else whole(quantity / self.pack) * self.pack


class Use(NamedTuple):
    """`gross` adds waste and offcuts to `net`."""

    item: Item
    net: Amount
    gross: Amount


class Market:
    """The items of one set of rates. With `formulas`, every figure remembers the rate that it comes from."""

    def __init__(self, rates: Rates, *, formulas: bool = False) -> None:
        self.rates, self._formulas = rates, formulas
        self._figures: dict[str, Amount] = {}
        self._resins: dict[tuple[str, str, Resin], MakersResin | None] = {}
        self._items: dict[Hashable, tuple[Item, object]] = {}

    def figure(self, rate: Rate | str) -> Amount:
        """A rate's value; money in the bill's currency."""
        if isinstance(rate, str) and rate in self._figures:
            return self._figures[rate]
        rate = self.rates.rate(rate) if isinstance(rate, str) else rate
        if rate.name not in self._figures:
            value = RateFormula(rate.value, rate=rate) if self._formulas else rate.value
            is_foreign = rate.currency not in ("", self.rates.currency)
            if is_foreign and (rate.value != 0 or rate.currency in self.rates.exchange):
                missing = Rate(f"exchange {rate.currency}", f"Exchange rate for {rate.currency}")
                value = value * self.figure(self.rates.exchange.get(rate.currency, missing))
            self._figures[rate.name] = value
        return self._figures[rate.name]

    def term(self, supplier: str, name: str) -> Amount | None:
        """A quote's freight, charges, discount or minimum order, if it has one."""
        terms = next((quote.terms for quote in self.rates.quotes if quote.supplier == supplier), {})
        return self.figure(terms[name]) if name in terms else None

    def uses(self, work: Work) -> Iterator[Use]:
        for use in self._uses(work):
            if not self.rates.marginal:
                yield use
            elif not use.item.lump_sum:
                yield Use(self._loose(use.item), use.net, use.gross)

    def _loose(self, item: Item) -> Item:
        if item.pack is None and item.minimum is None and not item.breaks:
            return item
        return self._once("loose", lambda: replace(item, pack=None, minimum=None, breaks=()), item)

    def _once(self, name: str, make: Callable[[], Item], source: object = None) -> Item:
        """Each item is made once. Its `source` goes by its identity, and is kept so that no other can take that on."""
        if (key := (name, id(source))) not in self._items:
            self._items[key] = make(), source
        return self._items[key][0]

    def _uses(self, work: Work) -> Iterator[Use]:
        net, is_itemised = work.quantities, self.rates.model == "itemised"
        yield from self._itemised(work) if is_itemised else self._by_share(work)
        if np.count_nonzero(net.anchors) and not self.rates.anchors_excluded:
            if np.count_nonzero(mechanical := net.anchors - net.fibre_anchors):
                name = anchor_rate(work.product, work.role, self.rates)
                yield self._plain(name, 50, "other", work.times * mechanical)
            if np.count_nonzero(net.fibre_anchors):
                yield self._plain("fibre_anchor", 50, "other", work.times * net.fibre_anchors)
        if np.count_nonzero(net.stressed):
            rate, ends = self._anchorage(work.system), 2 * work.times * net.stressed
            if work.product.technique != "rebar":  # a casting bed keeps its grips
                yield Use(Item(rate.name, 51, "other", rate.title, "each", self.figure(rate)), ends, ends)
            jack = Item(
                "jack", 52, "other", self.rates.rate("jack").title, "sum", self.figure("jack"), lump_sum=True
            )
            yield Use(jack, net.stressed, net.stressed)
        if np.count_nonzero(net.propped):
            yield self._plain("propping", 53, "other", work.times * net.propped / 1e3)
        if work.protected:
            yield self._plain("fire_protection", 60, "other", _frp_area(work))

    def _anchorage(self, system: AnchorSystem | None) -> Rate:
        if system is None:
            return Rate("anchorage", "Prestress anchorages", unit="each")
        name, title = f"anchorage {system.name}", f"Prestress anchorages, {system.name}"
        return Rate(
            name, title, system.price, "each", self.rates.currency, system.assumed, basis=system.source
        )

    def hours(self, work: Work) -> Amount:
        net, figure = work.quantities, self.figure
        if work.product.technique == "sheet":
            further = net.length * net.width - net.bonded_area
            hours = (net.bonded_area / 1e6) * figure("fabric_time") + (further / 1e6) * figure(
                "further_ply_time"
            )
        else:
            hours = (net.length / 1e3) * figure(f"{work.product.technique}_time")
        return (hours + net.stressed * figure("stressing_time")) * work.times * figure("time_factor")

    def shifts(self, hours: Amount) -> Amount:
        return hours / (self.figure("crew") * self.figure("shift"))

    def resins(self, work: Work) -> Iterator[tuple[Resin, Amount]]:
        """Net kg of each, by the maker's consumption where that is known."""
        net, product, figure = work.quantities, work.product, self.figure
        first, plies = work.times * net.bonded_area / 1e6, work.times * net.length * net.width / 1e6

        def used(role: Resin, area: Amount, length: Amount) -> Amount:
            own = self._makers(product, role)
            rate = own and own.use
            quantity = work.times * length / 1e3 if rate and rate.unit == "kg/m" else area
            return quantity * figure(rate or f"{role}_use")

        if product.technique == "rebar":
            return
        if product.technique == "nsm":
            void = work.times * net.groove_length * (work.groove - product.area) / 1e6 * GROOVE_FILL
            # The code's groove may be larger than the one that the maker's figure is for.
            own = self._makers(product, "adhesive")
            yield (
                "adhesive",
                greater(void, used("adhesive", 0.0, net.groove_length)) if own and own.use else void,
            )
            return
        if (primer := self._makers(product, "primer")) is None or primer.name:
            yield "primer", used("primer", first, net.first_length)
        if product.technique == "sheet":
            own = self._makers(product, "saturant")
            further = (plies - first) * figure((own and own.further_use) or "further_ply_use")
            yield "saturant", used("saturant", first, net.first_length) + further
        else:
            yield "adhesive", used("adhesive", plies, net.length)

    def _makers(self, product: Product, role: Resin) -> MakersResin | None:
        if (key := (product.manufacturer, product.name, role)) not in self._resins:
            self._resins[key] = self.rates.resin_of(product, role)
        return self._resins[key]

    def waste(self, product: Product) -> Amount:
        return self.figure("fabric_waste" if product.technique == "sheet" else "laminate_waste")

    def _by_share(self, work: Work) -> Iterator[Use]:
        product, price = work.product, work.product.price
        item = self._once("frp", lambda: self._frp(product, price.pack if price else None), product)
        net = work.times * work.quantities.purchase / 1e3
        yield Use(item, net, net if item.pack is None else greater(net, _stock(work, item.pack)))
        name = "shear_labour" if work.role in ("shear", "confinement") else "labour"
        share, is_sheet = self.figure(name), product.technique == "sheet"
        if is_sheet:
            share = (1 + share) * (1 + self.figure("sheet_extra")) - 1
        description = self.rates.rate(name).title + (", wet lay-up" if is_sheet else "")
        labour = Item(f"{name} {is_sheet}", 40, "labour", description, self.rates.currency, share)
        yield Use(labour, *[net * item.rate] * 2)

    def _itemised(self, work: Work) -> Iterator[Use]:
        product, net, times = work.product, work.quantities, work.times
        item = self._once("frp", lambda: self._frp(product, self._roll(product)), product)
        cut = _stock(work) if product.technique == "sheet" else times * net.uncut / 1e3
        gross = cut * (1 + self.waste(product))
        if product.technique != "sheet" and item.pack is not None:
            gross = greater(gross, _stock(work, item.pack))
        yield Use(item, times * net.purchase / 1e3, gross)
        for resin, kilograms in self.resins(work):
            item = self._once(resin, partial(self._resin, product, resin), product)
            yield Use(item, kilograms, kilograms * (1 + self.figure("resin_waste")))
        if product.technique == "rebar":
            yield self._plain("wage", 40, "labour", self.hours(work))
            return

        if product.technique == "nsm":
            yield self._plain("groove", 31, "labour", times * net.groove_length / 1e3)
        else:
            yield self._plain("grinding", 30, "labour", _prepared_area(work))
        if np.count_nonzero(net.corners):
            yield self._rounding(net.corner_radius, times * net.corners / 1e3)
        if work.face == "top":
            yield self._plain("surfacing", 32, "other", _prepared_area(work))
        hours = self.hours(work)
        yield self._plain("wage", 40, "labour", hours)
        where, shifts = "top" if work.face == "top" else "below", self.shifts(hours)
        for name in (f"access_{where}", f"closure_{where}"):
            yield self._plain(name, 70, "other", shifts, whole_unit="day")
        yield self._plain("tests", 80, "other", _frp_area(work) / self.figure("test_area"), whole_unit="set")

    def _rounding(self, radius: Amount, metres: Amount) -> Use:
        """The rate is for one radius, and others cost in proportion."""
        rate, share = self.rates.rate("corner_rounding"), float(radius) / RATED_RADIUS
        title = rate.title if share == 1 else f"{rate.title}, at {share:.3g} times the rate's radius"
        return Use(
            Item(f"{rate.name} {share}", 31, "labour", title, "m", self.figure(rate) * share), metres, metres
        )

    def _plain(self, name: str, order: int, kind: Kind, quantity: Amount, whole_unit: str = "") -> Use:
        """An item at the rate of this name. With a `whole_unit`, it is paid for in whole ones."""

        def make() -> Item:
            rate, pack = self.rates.rate(name), 1.0 if whole_unit else None
            return Item(name, order, kind, rate.title, whole_unit or rate.unit, self.figure(rate), pack)

        return Use(self._once(name, make), quantity, quantity)

    def _roll(self, product: Product) -> Amount | None:
        """The length in metres that the product is sold in; None where it is cut to length."""
        if product.price and product.price.pack:
            return product.price.pack
        is_sheet, wanted = product.technique == "sheet", self.rates.whole_rolls
        if wanted == "none" or (wanted == "sheets" and not is_sheet):
            return None
        if product.roll_length:
            return product.roll_length / 1e3
        return self.figure("fabric_roll") if is_sheet else None

    def _frp(self, product: Product, pack: Amount | None) -> Item:
        price, rate = product.price, price_of(product)
        per_metre = self.figure(rate) * (price.units if price else 1.0)
        return Item(
            rate.name,
            10,
            "material",
            rate.title,
            "m",
            per_metre,
            pack,
            LAP / 1e3 if product.technique == "sheet" else 0.0,
            (price and price.minimum) or None,
            tuple((least, per_metre * (lower / price.per_metre)) for least, lower in price.breaks)
            if price
            else (),
            supplier=price.supplier if price else "",
        )

    def _resin(self, product: Product, resin: Resin) -> Item:
        """A maker's FRP and resin are one approved system, so no kit serves two makers."""
        terms = quote.terms if (quote := self.rates.quote_of(product)) else {}
        rate, own = terms.get(resin) or self.rates.rate(resin), self._makers(product, resin)
        is_quoted = quote is not None and quote.states(resin)
        named = f": {own.name}" + " (name to be confirmed)" * (not own.confirmed) if own else ""
        return Item(
            f"{resin} {product.manufacturer} {product.supplier}" + (f" {own.name}" if own else ""),
            20,
            "material",
            f"{resin.capitalize()} for {product.manufacturer}"
            + f" from {product.supplier}" * (product.supplier != product.manufacturer)
            + (named or " (generic)" * (not is_quoted)),
            "kg",
            self.figure(rate),
            self.figure(terms.get(f"{resin}_kit") or (own and own.kit) or "resin_kit"),
            minimum=self.figure(least) if (least := terms.get(f"{resin}_minimum")) else None,
            supplier=product.supplier if is_quoted else "",
        )


def anchor_rate(product: Product, role: Role, rates: Rates) -> str:
    """The name of the rate for this product's mechanical anchors."""
    is_spike = rates.model == "itemised" and role != "flexure" and product.technique == "sheet"
    return "spike_anchor" if is_spike else "anchor"


def can_anchor(product: Product, role: Role, rates: Rates, anchorage: Anchorage = "mechanical") -> bool:
    """Anchors with no price are not tried, unless the user leaves them out of the cost."""
    name = "fibre_anchor" if anchorage == "fibre" else anchor_rate(product, role, rates)
    return rates.anchors_excluded or rates.knows(name)


def price_of(product: Product) -> Rate:
    """A product's price as it was given."""
    price, name = product.price, f"price {product.supplier}/{product.manufacturer}/{product.name}"
    title = (
        product.name
        if product.name.startswith(product.manufacturer)
        else f"{product.name} ({product.manufacturer})"
    )
    title += f" from {product.supplier}" * (product.supplier != product.manufacturer)
    if price is None:
        return Rate(name, title, unit="m")
    value = price.per_metre / price.units
    return Rate(name, title, value, price.unit, price.currency, price.assumed, price.date, price.source)


def _stock(work: Work, coil: Amount = None) -> Amount:
    """The metres of roll or coil that the pieces use up, with offcuts that no other part is counted on to use."""
    net, product = work.quantities, work.product
    pieces = work.times * net.pieces
    if product.technique != "sheet":
        # A piece longer than a pack is made to order, from as many packs as it takes.
        in_one, packs = np.floor(1e3 * coil / net.longest_piece + 1e-9), whole(net.longest_piece / coil / 1e3)
        return pieces * coil * packs / np.maximum(in_one, 1.0)
    abreast = strips_abreast(product, net.width)
    return np.where(abreast > 1, np.ceil(pieces / abreast) * net.longest_piece, work.times * net.uncut) / 1e3


def strips_abreast(product: Product, width: Amount) -> Amount:
    """How many strips of this width one roll is slit into."""
    return np.maximum(np.floor(product.width / width + 1e-9), 1.0)


def _prepared_area(work: Work) -> Amount:
    net = work.quantities
    footprint = work.product.thickness if work.product.technique == "nsm" else net.width
    return work.times * net.first_length * (footprint + MARGIN) / 1e6


def _frp_area(work: Work) -> Amount:
    """What is tested and protected: the bonded area, or the strip of concrete round a groove."""
    return (
        _prepared_area(work)
        if work.product.technique == "nsm"
        else work.times * work.quantities.bonded_area / 1e6
    )
