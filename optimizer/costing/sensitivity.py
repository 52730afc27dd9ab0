"""How sure the winner is. The designs stay as they are; only their prices move."""

from collections.abc import Sequence
from math import isnan

import numpy as np

from optimizer.costing.bill import total
from optimizer.model.market import formula
from optimizer.model.market.costs import Amount, Bill, Rate
from optimizer.model.results.findings import Swing

SWING = 0.3
_STEPS = 300
"""To each side: a change of winner is found to 0.1 % of the rate."""
_TIE = 0.005


def swings(bills: Sequence[Bill]) -> tuple[Swing, ...]:
    """Each rate that moves the first bill or changes the winner, widest first."""
    if not bills or any(bill.cost is None for bill in bills):
        return ()
    totals, factors = [total(bill) for bill in bills], np.linspace(1 - SWING, 1 + SWING, 2 * _STEPS + 1)
    found, rates = [], {rate.name: rate for bill in bills for rate in bill.rests_on}
    swung = {name: rate.value * factors for name, rate in rates.items()}
    changes = [formula.at_each(amount, swung) for amount in totals]
    for name, rate in rates.items():
        values, moved = swung[name], np.empty((len(bills), len(factors)))
        for k, amount in enumerate(totals):
            moved[k] = changes[k].get(name, float(amount))
        cheapest = np.where(moved.min(axis=0) < moved[0] - _TIE, moved.argmin(axis=0), 0)
        below, above = (_first_change(values[_STEPS::step], cheapest[_STEPS::step]) for step in (-1, 1))
        if below or above or np.ptp(moved[0]) > _TIE:
            found.append(Swing(rate, float(moved[0, 0]), float(moved[0, -1]), below, above))
    return tuple(sorted(found, key=lambda swing: (-round(abs(swing.high - swing.low), 4), swing.rate.name)))


def discount_to_match(bill: Bill, goods: Sequence[Rate], target: float) -> float | None:
    """The least share off these prices that brings the bill down to `target`, rounded up to 0.1 %."""
    shares = np.linspace(0, 1, 1001)
    prices: dict[str, Amount] = {
        rate.name: rate.value * (1 - shares) for rate in goods if not isnan(rate.value)
    }
    enough = np.broadcast_to(formula.at(total(bill), prices) <= target + _TIE, shares.shape)
    return float(shares[enough.argmax()]) if enough.any() else None


def _first_change(values: np.ndarray, cheapest: np.ndarray) -> tuple[float, int] | None:
    changed = np.flatnonzero(cheapest)
    return (float(values[changed[0]]), int(cheapest[changed[0]]) + 1) if len(changed) else None
