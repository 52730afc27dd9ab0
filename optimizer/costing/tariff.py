"""The direct cost of many candidate designs at once, for the search.

A takeoff is a row of numbers that can be added to another. Its first column is the cost of all that is simply
paid by the unit. The second is its running cost: all at the lowest rates, with nothing rounded up. Each further
column is the quantity of an item that comes in rolls, kits or shifts, or from a supplier with discounts or freight.
No cost falls as a column grows, and the total of a bill never falls as its direct cost grows.
"""

from collections.abc import Callable, Iterable
from dataclasses import replace
from math import isnan

import numpy as np

from optimizer.costing.items import Item, Market
from optimizer.model.arrays import Array
from optimizer.model.design import Face
from optimizer.model.market.costs import Rates
from optimizer.model.market.product import Product
from optimizer.model.results.findings import Quantities, Work

LINEAR, RUNNING = 0, 1
_LOOSE, _LUMP_SUM = 1e-10, 1e12
"""Pack sizes that stand for an item sold loose, and for one that is paid once."""
_SAMPLE = Quantities(*[1.0] * 11)


class Tariff:
    """The columns of the takeoffs of some priced products, and their cost."""

    def __init__(self, products: Iterable[Product], rates: Rates) -> None:
        self._market, self._items = Market(rates), dict[str, Item]()
        self._keys: dict[tuple[Product, bool], list[str]] = {}
        for product in products:
            for face in ("soffit", "top"):
                sample = Work(product, "flexure", face, _SAMPLE)
                packed = {
                    use.item.key: use.item for use in self._market.uses(sample) if self._is_packed(use.item)
                }
                self._items |= packed
                self._keys[product, face == "top"] = list(packed)
        self._column = {key: k for k, key in enumerate(self._items, 2)}
        self.empty = np.zeros(len(self._items) + 2)

        suppliers = [quote.supplier for quote in rates.quotes]
        sellers = ["", "", *(item.supplier for item in self._items.values())]
        self._sold_by = np.array([[seller == s for s in suppliers] for seller in sellers], dtype=float)
        freight, charges, self._minimum = (
            np.array([0.0 if rates.marginal else self._market.term(s, name) or 0.0 for s in suppliers])
            for name in ("freight", "charges", "minimum_order")
        )
        self._freight = freight + charges
        self._lowest = {key: self._lowest_rate(item) for key, item in self._items.items()}
        self._stacks: dict[bytes, Item] = {}

    def columns(self, product: Product, face: Face, *, stressed: bool = False) -> Array:
        """Those that work with this product on this face can fill."""
        keys = (
            key for key in self._keys[product, face == "top"] if stressed or not self._items[key].lump_sum
        )
        return np.array([LINEAR, RUNNING, *(self._column[key] for key in keys)])

    def takeoff(self, work: Work, columns: Array) -> Array:
        """The shape of the work's quantities × `columns`. What has no price makes it infinitely dear."""
        place = {column: k for k, column in enumerate(columns.tolist())}
        takeoff = np.zeros((len(columns), *np.shape(work.quantities.length)))
        for item, _, gross in self._market.uses(work):
            if item.key in self._column:
                takeoff[place[self._column[item.key]]] += gross
                takeoff[RUNNING] += gross * self._lowest[item.key]
            elif item.rate != 0:
                rate = self._after_discount(item.rate, item)
                takeoff[LINEAR] += np.where(gross > 0, np.inf, 0.0) if isnan(rate) else gross * rate
        takeoff[RUNNING] += takeoff[LINEAR]
        return takeoff.transpose(*range(1, takeoff.ndim), 0)

    def widened(self, takeoffs: Array, columns: Array) -> Array:
        """With all columns."""
        wide = np.zeros((*takeoffs.shape[:-1], len(self.empty)))
        wide[..., columns] = takeoffs
        return wide

    def price(self, takeoffs: Array) -> Array:
        """The direct cost of takeoffs with all columns."""
        if len(self.empty) == RUNNING + 1:
            # Nothing comes in packs, as at marginal rates.
            return np.fmin(np.maximum(takeoffs[..., LINEAR], takeoffs[..., RUNNING]), np.inf)
        is_used = np.asarray(takeoffs.reshape(-1, len(self.empty)).any(axis=0))
        is_used[: RUNNING + 1] = True
        used = np.flatnonzero(is_used)
        return self.pricer(used, self.empty)(takeoffs[..., used])

    def pricer(self, columns: Array, context: Array) -> Callable[[Array], Array]:
        """The direct cost of takeoffs with these columns, each in one order with the takeoff `context`.

        A takeoff of the least of each column gives a lower bound, which its running cost may raise.
        """
        others = context.copy()
        others[columns] = 0.0
        rest = np.flatnonzero(others)
        amounts = self._amounts(others[rest], rest)
        fixed, goods_so_far, in_context = amounts.sum(), amounts @ self._sold_by[rest], context[columns]

        def price(takeoffs: Array) -> Array:
            takeoffs = takeoffs + in_context
            with np.errstate(invalid="ignore"):
                amounts = self._amounts(takeoffs[..., 2:], columns[2:])
                cost = takeoffs[..., LINEAR] + amounts.sum(axis=-1) + fixed
                if len(self._freight):
                    goods = amounts @ self._sold_by[columns[2:]] + goods_so_far
                    cost += np.where(
                        goods > 0, self._freight + np.maximum(self._minimum - goods, 0.0), 0.0
                    ).sum(axis=-1)
            return np.where(np.isnan(cost), np.inf, np.maximum(cost, takeoffs[..., RUNNING]))

        return price

    def _amounts(self, quantities: Array, columns: Array) -> Array:
        if not len(columns):
            return quantities
        if (key := columns.tobytes()) not in self._stacks:
            self._stacks[key] = self._stacked(columns)
        ordered, rate = self._stacks[key].bought(quantities)
        return np.where(quantities > 0, ordered * rate, 0.0)

    def _stacked(self, columns: Array) -> Item:
        """The items of these columns as one, whose figures are rows."""
        everything = list(self._items.values())
        items = [everything[column - 2] for column in columns]
        scale = np.array(
            [self._after_discount(1 / _LUMP_SUM if item.lump_sum else 1.0, item) for item in items]
        )
        steps = max(len(item.breaks) for item in items)
        breaks = np.array(
            [[*item.breaks, *[(0.0, item.rate)] * (steps - len(item.breaks))] for item in items]
        )
        minimum = np.array([item.minimum or 0.0 for item in items])
        return replace(
            items[0],
            lump_sum=False,
            rate=scale * [item.rate for item in items],
            pack=np.array([_LUMP_SUM if item.lump_sum else item.pack or _LOOSE for item in items]),
            lap=np.array([item.lap if item.pack else 0.0 for item in items]),
            minimum=minimum if minimum.any() else None,
            breaks=tuple((breaks[:, k, 0], scale * breaks[:, k, 1]) for k in range(steps)),
        )

    def _is_packed(self, item: Item) -> bool:
        return not (item.is_linear or item.rate == 0 or self._market.rates.marginal)

    def _after_discount(self, rate: float, item: Item) -> float:
        return rate * (1 - (self._market.term(item.supplier, "discount") or 0.0)) if item.supplier else rate

    def _lowest_rate(self, item: Item) -> float:
        return (
            0.0
            if item.lump_sum
            else self._after_discount(min([item.rate, *(r for _, r in item.breaks)]), item)
        )
