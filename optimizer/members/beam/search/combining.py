"""The cheapest whole designs that can be put together from each product's remedies."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from heapq import heappop, heappush
from itertools import product as every

import numpy as np

from optimizer.checks.blocks import in_step
from optimizer.costing.tariff import Tariff
from optimizer.members.beam.search.deficiencies import Deficiency
from optimizer.members.beam.search.flexure.clamps import Clamps
from optimizer.members.beam.search.remedies import TIE, ClampDemand, ProductResult, Remedy
from optimizer.members.beam.search.secondary_check import SecondaryCheck
from optimizer.model.arrays import Array
from optimizer.model.scenario import SearchSpace
from optimizer.search.candidates import Solution
from optimizer.search.terms import Terms

_ROUNDING = 1e-3
"""Wider than the rounding of costs in the ranking, so that a bound hides no tie."""

_MOST_IN_STEP = 48
_FIRST_BATCH = 1
"""Of the products that are searched in full for one deficiency, before a winner bounds the others."""

_Choices = list[list[ProductResult]]
"""For each deficiency, the products that may cure it."""
_Entry = tuple[float, list[tuple[str, str, str]], Solution]
"""A design after its rounded cost and the names of its products, which settle a tie."""


@dataclass(frozen=True)
class SearchResults:
    """Each product's result for each deficiency. `clamps` is None where there is no deficiency in flexure.

    The tables leave out secondary moments, so `secondary_check` is set where prestress may cause some. `later` holds
    the searches that were repeated under the secondary moments of the designs that it failed.
    """

    by_deficiency: Sequence[tuple[Deficiency, Sequence[ProductResult]]]
    space: SearchSpace
    tariff: Tariff
    clamps: Clamps | None
    secondary_check: SecondaryCheck | None = None
    later: tuple["SearchResults", ...] = ()

    def proves(self, winner: Solution) -> bool:
        """Whether nothing in the space is cheaper. Ask once the winner has been ranked."""
        return self.secondary_check is None or winner.cost <= self.secondary_check.cheapest_failed.cost + TIE


def rank_on(found: SearchResults, top: int, terms: Terms) -> list[Solution]:
    """The cheapest whole designs on these terms, one for each choice of products."""
    ranked = _ranked(found, top, terms)
    if not found.later:
        return ranked
    repeated = (solution for later in found.later for solution in _ranked(later, top, terms))
    ranked += [solution for solution in repeated if any(part.system for part in solution.parts)]
    distinct: dict[frozenset[object], Solution] = {}
    for solution in sorted(ranked, key=lambda solution: round(solution.cost, 4)):
        main = (part for part in solution.parts if part.role != "anchorage")
        distinct.setdefault(frozenset((p.role, p.face == "top", p.product) for p in main), solution)
    return list(distinct.values())[:top]


def choices(found: SearchResults, terms: Terms) -> list[_Choices]:
    """The groups of products within which any choice is admitted: one for each maker, or else one of all."""
    levels = [
        [r.on(terms) for r in results if terms.admits_product(r.product)]
        for _, results in found.by_deficiency
    ]
    levels = [[r for r in level if r.best or r.remedies or r.steps_left] for level in levels]
    groups = [levels]
    if terms.one_maker and levels:
        makers = sorted({result.product.manufacturer for result in levels[0]})
        groups = [[[r for r in level if r.product.manufacturer == m] for level in levels] for m in makers]
    return [group for group in groups if all(group)]


def _ranked(found: SearchResults, top: int, terms: Terms) -> list[Solution]:
    """The products that have only a bound are searched in growing batches, for as long as one of them could rank."""
    size, bound = _FIRST_BATCH if top == 1 else None, terms.below
    batch = _most_promising(found, terms, bound, size)
    ranked: list[_Entry] = []
    earlier: set[ProductResult] = set()
    while True:
        in_step(result.finished for result in batch)
        searched = [
            [[r for r in level if not r.steps_left] for level in each] for each in choices(found, terms)
        ]
        ranked = _branch_and_bound(found, list(filter(all, searched)), top, terms, ranked, earlier)
        earlier = {result for each in searched for level in each for result in level}
        if len(ranked) == top:
            bound = min(ranked[-1][0] + 2 * _ROUNDING, terms.below)
        if not (batch := _most_promising(found, terms, bound, size := size and 3 * size)):
            return [solution for *_, solution in ranked]


def _most_promising(
    found: SearchResults, terms: Terms, bound: float, size: int | None
) -> list[ProductResult]:
    """For each deficiency, so many of the unfinished products that could be in a design for less than `bound`."""
    hopeful: list[list[tuple[float, ProductResult]]] = [[] for _ in found.by_deficiency]
    unfinished = any(result.steps_left for _, results in found.by_deficiency for result in results)
    for group in choices(found, terms) if unfinished else ():
        bounds = [np.array([result.lower_bound for result in level]) for level in group]
        for depth, level in enumerate(group):
            others = sum(rest.min(axis=0) for k, rest in enumerate(bounds) if k != depth)
            priced = zip(found.tariff.price(bounds[depth] + others), level, strict=True)
            hopeful[depth] += [
                (cost, result) for cost, result in priced if result.steps_left and cost < bound
            ]
    return [result for level in hopeful for _, result in sorted(level, key=lambda pair: pair[0])[:size]]


def _branch_and_bound(
    found: SearchResults,
    groups: list[_Choices],
    top: int,
    terms: Terms,
    ranked: list[_Entry],
    earlier: set[ProductResult],
) -> list[_Entry]:
    """Choose a product for each deficiency in turn, the lowest bound on cost first.

    `ranked` holds the best of the choices among the `earlier` products, which are not tried again.
    """

    def to_beat() -> float:
        return min(ranked[-1][0] + _ROUNDING, terms.below) if len(ranked) == top else terms.below

    bounds = [[np.array([result.lower_bound for result in level]) for level in group] for group in groups]
    waiting: list[tuple[float, int, tuple[int, ...]]] = [(0.0, group, ()) for group in range(len(groups))]
    bound, leaves, tried = to_beat(), list[list[ProductResult]](), 0
    while leaves or (waiting and waiting[0][0] < bound):
        # Choices are tried in step. Late ones seldom lower the bound, so ever more of them go together.
        if len(leaves) > min(tried // 4, _MOST_IN_STEP) or not (waiting and waiting[0][0] < bound):
            below = replace(terms, below=bound)
            solutions = in_step(partial(cheapest_design, found, chosen, below) for chosen in leaves)
            for chosen, solution in zip(leaves, solutions, strict=True):
                names = [(r.product.name, r.product.manufacturer, r.product.supplier) for r in chosen]
                ranked += [(round(solution.cost, 4), names, solution)] if solution else []
            ranked, leaves, tried = sorted(ranked, key=lambda entry: entry[:2])[:top], [], tried + len(leaves)
            bound = to_beat()
            continue
        _, group, picked = heappop(waiting)
        levels, lower_bounds = groups[group], bounds[group]
        if (depth := len(picked)) == len(levels):
            chosen = [level[k] for level, k in zip(levels, picked, strict=True)]
            leaves += [] if earlier and earlier.issuperset(chosen) else [chosen]
            continue
        others = [
            *(lower_bounds[k][i] for k, i in enumerate(picked)),
            *(rest.min(axis=0) for rest in lower_bounds[depth + 1 :]),
        ]
        least_costs = found.tariff.price(lower_bounds[depth] + sum(others))
        for k in np.flatnonzero(least_costs < bound):
            heappush(waiting, (least_costs[k], group, (*picked, int(k))))
    return ranked


def cheapest_design(
    found: SearchResults,
    chosen: Sequence[ProductResult],
    terms: Terms,
    alone: Deficiency | None = None,
) -> Solution | None:
    """The cheapest design from the chosen products, one for each deficiency, if the terms allow one.

    Each flexural remedy gets its clamps, and then the shear FRP over both. With `alone`, the parts cure only that
    deficiency. The terms choose among anchors and clamps; the products themselves are taken as admitted.
    """
    tariff, clamps, best, bound = found.tariff, found.clamps, None, terms.below
    chosen = [result.on(terms) for result in chosen]
    if not all(result.remedies or result.wraps for result in chosen):
        return None
    in_shear = next((result for result in chosen if result.wraps), None)
    wraps = in_shear.wraps if in_shear else None
    in_flexure = [result.remedies for result in chosen if result is not in_shear]
    remedies = [sum(some, Remedy(tariff.empty)) for some in every(*in_flexure)]

    def promising(takeoffs: Array) -> Iterator[tuple[int, float]]:
        least_costs = tariff.price(takeoffs)
        for k in np.argsort(np.round(least_costs, 6), kind="stable"):
            if not least_costs[k] < bound - TIE:
                return
            yield int(k), float(least_costs[k])

    def separate(remedy: Remedy) -> tuple[ClampDemand, ...]:
        return clamps.separate(remedy.clamp_demands) if clamps and in_shear else remedy.clamp_demands

    least = np.array([r.takeoff + (clamps.least(separate(r)) if clamps else 0.0) for r in remedies])
    for remedy in (remedies[k] for k, _ in promising(least + (in_shear.lower_bound if in_shear else 0.0))):
        numbers, takeoffs, demands = np.zeros(1, dtype=int), remedy.takeoff[None], separate(remedy)
        by_wraps = tuple(demand for demand in remedy.clamp_demands if demand not in demands)
        bounds = wraps.bounds(by_wraps) if wraps and by_wraps and bound < np.inf else ()
        if any(some is None or not tariff.price(remedy.takeoff + some) < bound - TIE for some in bounds):
            continue
        if (for_shear := wraps.least(remedy.parts, by_wraps) if wraps else tariff.empty) is None:
            continue
        if clamps and demands:
            numbers, takeoffs = clamps.options(
                demands, clamps.admitted(terms, chosen[0].product.manufacturer)
            )
            takeoffs = takeoffs + remedy.takeoff
        for k, least_cost in promising(takeoffs + for_shear):
            parts = remedy.parts + (clamps.parts(demands, numbers[k]) if clamps and demands else ())
            if (
                rest := wraps.cheapest_with(takeoffs[k], bound, parts, by_wraps)
                if wraps
                else Solution(least_cost)
            ):
                solution = Solution(rest.cost, parts + rest.parts)
                if found.secondary_check and not found.secondary_check.accepts(solution, alone):
                    break
                best, bound = solution, rest.cost
    return best
