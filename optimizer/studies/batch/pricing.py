"""A member's marginal cost, and the bill of many members."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from math import isclose, isnan

from optimizer.costing import bill, quantities, suppliers
from optimizer.model.design import Part
from optimizer.model.market.costs import Bill, Extra, Rates
from optimizer.model.market.product import Product
from optimizer.model.results.findings import Work
from optimizer.model.scenario import Scenario


def at_the_margin(scenario: Scenario) -> Scenario:
    return replace(scenario, rates=replace(scenario.rates, marginal=True))


def products(scenario: Scenario) -> Sequence[Product]:
    return suppliers.on_sale(scenario.products, scenario.rates)


def cost(parts: Sequence[Part], scenario: Scenario) -> float:
    """What the parts add to a large order, on all the like members of the scenario."""
    return bill.amount(quantities.works(parts, scenario), replace(scenario.rates, marginal=True))


def costs_the_same(parts: Sequence[Part], scenario: Scenario, rates: Rates) -> bool:
    """Whether other rates give these parts the same bill, apart from the items that each member has of its own."""
    works, given = quantities.works(parts, scenario), replace(scenario.rates, extras=rates.extras)
    return given.currency == rates.currency and isclose(bill.amount(works, given), bill.amount(works, rates))


def all_extras(scenarios: Iterable[Scenario]) -> tuple[Extra, ...]:
    """Quantities add up. A sum or share that several members give alike is the job's, and counts once."""
    found: dict[str, Extra] = {}
    for extra in (extra for scenario in scenarios for extra in scenario.rates.extras):
        earlier = found.get(name := extra.rate.name)
        is_added = earlier and extra.rate.unit not in ("", "%")
        found[name] = (
            replace(extra, quantity=extra.quantity + earlier.quantity) if earlier and is_added else extra
        )
    return tuple(found.values())


class Basket:
    """The work of many members. Like work is one entry, done many times over, which keeps a bill small."""

    def __init__(self) -> None:
        self._times: Counter[Work] = Counter()

    def add(self, works: Iterable[Work]) -> None:
        for work in works:
            self._times[replace(work, times=1)] += work.times

    @property
    def products(self) -> tuple[str, ...]:
        return tuple(sorted({work.product.name for work in self._times}))

    def bill(self, rates: Rates) -> Bill:
        return bill.of_works(self._works(), rates)

    def total(self, rates: Rates) -> float | None:
        return None if isnan(amount := bill.amount(self._works(), rates)) else amount

    def _works(self) -> list[Work]:
        return [replace(work, times=times) for work, times in self._times.items()]
