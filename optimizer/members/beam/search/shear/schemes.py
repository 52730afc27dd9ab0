"""The cheapest shear FRP of one product in a given job, out of all its schemes and their zonings."""

from collections.abc import Callable

import numpy as np

from optimizer.costing.tariff import RUNNING, Tariff
from optimizer.members.beam.search.remedies import TIE, Remedy, undominated_remedies
from optimizer.members.beam.search.shear.zones import Zoning
from optimizer.model.arrays import Array
from optimizer.search.candidates import Solution

Scheme = list[list[Zoning]]
"""One face and angle: for each stretch, its zonings with and without anchors."""


class Schemes:
    """The cheapest zones depend on what else the job buys, so they are worked out on request.

    The zoning of least running cost mostly needs no more rolls, kits and shifts than the lower bound, and is then the
    cheapest. The others are tried only where it needs more.
    """

    def __init__(self, schemes: list[Scheme], columns: Array, tariff: Tariff, prune: bool) -> None:
        self._columns, self._tariff, self._prune = columns, tariff, prune
        rough_bounds = np.array([sum(map(_rough_bound, scheme)) for scheme in schemes])
        order = np.argsort(np.round(rough_bounds[:, RUNNING], 6), kind="stable")
        self._schemes, self._rough_bounds = [schemes[k] for k in order], rough_bounds[order]

    @property
    def lower_bound(self) -> Array:
        return self._tariff.widened(self._rough_bounds.min(axis=0), self._columns)

    def close_bound(self) -> Array:
        """As `lower_bound`, but of whole zones with whole strips. Infinite where none pass."""
        least = np.full(len(self._columns), np.inf)
        for scheme, rough in zip(self._schemes, self._rough_bounds, strict=True):
            if (rough < least).any():
                least = np.minimum(least, sum(map(_close_bound, scheme)))
        return self._tariff.widened(least, self._columns)

    def cheapest_with(self, context: Array, bound: float) -> Solution | None:
        price, best = self._tariff.pricer(self._columns, context), None

        def affordable(takeoffs: Array) -> Array:
            return price(takeoffs) < bound - TIE

        for k, least_cost in enumerate(price(self._rough_bounds)):
            if self._prune and not least_cost < bound - TIE:
                continue
            scheme = self._promising(self._schemes[k], affordable)
            if not all(scheme):
                continue
            least = [np.min([zoning.lower_bound for zoning in zonings], axis=0) for zonings in scheme]
            if not affordable(np.sum(least, axis=0)):
                continue
            cheapest = (min((z.lowest_running for z in zonings), key=_running_cost) for zonings in scheme)
            remedy = sum(cheapest, Remedy(np.zeros(len(self._columns))))
            if affordable(remedy.takeoff):
                bound = float(price(remedy.takeoff))
                best = Solution(bound, remedy.parts)
            if affordable(np.sum(least, axis=0)) and (remedies := _within(scheme, least, affordable)):
                costs = price(np.array([remedy.takeoff for remedy in remedies]))
                bound = float(costs.min())
                best = Solution(bound, remedies[np.round(costs, 6).argmin()].parts)
        return best

    def _promising(self, scheme: Scheme, affordable: Callable[[Array], Array]) -> Scheme:
        """The scheme without the zonings that cannot pass, or whose rough bound is already too dear."""
        total, kept = sum(map(_rough_bound, scheme)), []
        for zonings in scheme:
            if self._prune and len(zonings) > 1:
                others = total - _rough_bound(zonings)
                zonings = [zoning for zoning in zonings if affordable(others + zoning.rough_bound)]
            kept.append([zoning for zoning in zonings if np.isfinite(zoning.lower_bound[0])])
        return kept


def _within(scheme: Scheme, least: list[Array], affordable: Callable[[Array], Array]) -> list[Remedy]:
    """Every affordable way to choose one zoning for each stretch."""
    remedies = [Remedy(np.zeros_like(least[0]))]
    for k, zonings in enumerate(scheme):
        to_finish = sum(least[k + 1 :], np.zeros_like(least[0]))
        others = np.min([remedy.takeoff for remedy in remedies], axis=0) + to_finish

        def fits(takeoffs: Array, others: Array = others) -> Array:
            return affordable(takeoffs + others)

        steps = [step for zoning in zonings if fits(zoning.lower_bound) for step in zoning.within(fits)]
        if not steps:
            return []
        so_far, added = (np.array([remedy.takeoff for remedy in some]) for some in (remedies, steps))
        pairs = np.argwhere(affordable(so_far[:, None] + added + to_finish))
        if not (remedies := undominated_remedies([remedies[i] + steps[j] for i, j in pairs])):
            return []
    return remedies


def _running_cost(remedy: Remedy) -> float:
    return round(remedy.takeoff[RUNNING], 6)


def _rough_bound(zonings: list[Zoning]) -> Array:
    return np.min([zoning.rough_bound for zoning in zonings], axis=0)


def _close_bound(zonings: list[Zoning]) -> Array:
    least = np.full_like(zonings[0].rough_bound, np.inf)
    for zoning in zonings:
        if (zoning.rough_bound < least).any():
            least = np.minimum(least, zoning.lower_bound)
    return least
