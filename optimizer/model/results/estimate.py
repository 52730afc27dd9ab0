"""The price of a design that someone else made."""

from dataclasses import dataclass

from optimizer.messages import SI, Text, Units
from optimizer.model.market.costs import Bill, Rates
from optimizer.model.market.product import Product
from optimizer.model.results.findings import Swing, Work


@dataclass(frozen=True)
class Entry:
    """One row of a schedule: `count` pieces of this size, in mm, in each of `layers`. `work` has the quantities."""

    mark: str
    count: int
    layers: int
    length: float
    width: float
    work: Work


@dataclass(frozen=True)
class Schedule:
    name: str
    entries: tuple[Entry, ...]
    products: tuple[Product, ...]
    rates: Rates
    warnings: tuple[Text, ...] = ()


@dataclass(frozen=True)
class Substitute:
    """Another product in all the entries of `specified`, and the schedule's total with it; NaN where that is unpriced.

    `stiffness` and `force` are its least ratios of E·A and of tensile force to the specified ones.
    """

    specified: Product
    entries: tuple[Entry, ...]
    stiffness: float
    force: float
    total: float

    @property
    def product(self) -> Product:
        return self.entries[0].work.product


@dataclass(frozen=True)
class Estimate:
    """The whole result of `price`."""

    schedule: Schedule
    bill: Bill
    substitutes: tuple[Substitute, ...]
    swings: tuple[Swing, ...]
    warnings: tuple[Text, ...]
    units: Units = SI
