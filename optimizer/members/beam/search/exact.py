"""The exact search: every product against every deficiency, then the cheapest combinations of products."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from heapq import heappop, heappush
from itertools import product as every
from math import inf

import numpy as np

from optimizer.costing import suppliers
from optimizer.costing.tariff import Tariff
from optimizer.members.beam.analysis import BeamAnalysis
from optimizer.members.beam.search import deficiencies
from optimizer.members.beam.search.deficiencies import Deficiency
from optimizer.members.beam.search.flexure import product_search
from optimizer.members.beam.search.flexure.clamps import Clamps
from optimizer.members.beam.search.remedies import TIE, ClampDemand, NearestAttempt, ProductResult, Remedy
from optimizer.members.beam.search.secondary_check import SecondaryCheck
from optimizer.members.beam.search.shear import wraps, zones
from optimizer.members.beam.secondary import secondary
from optimizer.messages import Message, say
from optimizer.model.arrays import Array
from optimizer.model.market.product import Product
from optimizer.search.candidates import Solution

_ROUNDING = 1e-3
"""Wider than the rounding of costs in the ranking, so that a bound hides no tie."""
_ROUNDS, _ALLOWANCE = 4, 1.15
"""How often the search runs for secondary moments, and how far it overstates them, so that parts may grow."""


@dataclass(frozen=True)
class SearchResults:
    """Each product's result for each deficiency. `clamps` is None where there is no deficiency in flexure.

    The tables leave out secondary moments, so `secondary_check` is set where prestress may cause some. `later` holds
    the searches that were repeated under the secondary moments of the designs that it failed.
    """

    by_deficiency: Sequence[tuple[Deficiency, Sequence[ProductResult]]]
    tariff: Tariff
    clamps: Clamps | None
    secondary_check: SecondaryCheck | None = None
    later: tuple["SearchResults", ...] = ()

    def proves(self, winner: Solution) -> bool:
        """Whether nothing in the space is cheaper. Ask once the winner has been ranked."""
        return self.secondary_check is None or winner.cost <= self.secondary_check.cheapest_failed.cost + TIE


def search(analysis: BeamAnalysis, *, prune: bool, jobs: int) -> SearchResults:
    """With `prune` off, every layout is worked out in full. That proves that pruning loses nothing."""
    rounds, restraints = [_search_once(analysis, analysis, prune, jobs)], []
    while (secondary_check := rounds[-1].secondary_check) and len(rounds) < _ROUNDS:
        best = _ranked(rounds[-1], 1, None)
        if not secondary_check.cheapest_failed.cost < (best[0].cost if best else inf):
            break
        restraints.append(_ALLOWANCE * secondary(analysis, secondary_check.cheapest_failed.parts))
        rounds.append(_search_once(analysis.with_restraint(*restraints), analysis, prune, jobs))
    return replace(rounds[0], later=tuple(rounds[1:]))


def _search_once(analysis: BeamAnalysis, real: BeamAnalysis, prune: bool, jobs: int) -> SearchResults:
    """`analysis` may have assumed secondary moments. Whole designs are judged on `real`, which has none."""
    from joblib import Parallel, delayed

    products = suppliers.on_sale(analysis.scenario.products, analysis.scenario.rates)
    lacking = deficiencies.find(analysis)
    priced = [product for product in products if lacking and product.price]
    tariff, by_deficiency = Tariff(priced, analysis.scenario.rates), []
    in_flexure = any(deficiency.role == "flexure" for deficiency in lacking)
    clamps = Clamps(analysis, priced, tariff).for_deficiencies(lacking) if in_flexure else None
    with Parallel(n_jobs=jobs, require="sharedmem") as parallel:
        for deficiency in lacking:
            solve: Callable[..., ProductResult]
            if clamps and deficiency.role == "flexure":
                solve = partial(product_search.search, analysis, deficiency, clamps=clamps)
            else:
                solve = partial(wraps.search, analysis, zones.Stretches(analysis, deficiency))
            task = delayed(partial(_if_usable, analysis, partial(solve, tariff=tariff, prune=prune)))
            by_deficiency.append((deficiency, parallel(map(task, products))))
    remedies = (remedy for _, results in by_deficiency for result in results for remedy in result.remedies)
    stressed = (part.system for remedy in remedies for part in remedy.parts)
    coupled = not analysis.member.is_determinate and any(stressed)
    found = SearchResults(by_deficiency, tariff, clamps, SecondaryCheck(real) if coupled else None)
    for deficiency, results in by_deficiency:
        for result in (result for result in results if result.remedies):
            result.best = cheapest_design(found, [result], alone=deficiency)
            if result.best is None:
                result.attempt = NearestAttempt(say("rejected-by-secondary-moments"))
    return found


def rank(found: SearchResults, top: int, supplier: str | None = None) -> list[Solution]:
    """The cheapest whole designs, one for each choice of products; with `supplier`, of its products alone."""
    ranked = _ranked(found, top, supplier)
    if not found.later:
        return ranked
    repeated = (solution for later in found.later for solution in _ranked(later, top, supplier))
    ranked += [solution for solution in repeated if any(part.system for part in solution.parts)]
    distinct: dict[frozenset[object], Solution] = {}
    for solution in sorted(ranked, key=lambda solution: round(solution.cost, 4)):
        main = (part for part in solution.parts if part.role != "anchorage")
        distinct.setdefault(frozenset((p.role, p.face == "top", p.product) for p in main), solution)
    return list(distinct.values())[:top]


def _ranked(found: SearchResults, top: int, supplier: str | None) -> list[Solution]:
    """Branch and bound: choose a product for each deficiency in turn, the lowest bound on cost first."""
    levels = [
        [r for r in results if (r.best or r.remedies) and supplier in (None, r.product.supplier)]
        for _, results in found.by_deficiency
    ]
    if not all(levels):
        return []
    lower_bounds = [np.array([result.lower_bound for result in level]) for level in levels]
    ranked: list[tuple[float, list[tuple[str, str, str]], Solution]] = []
    waiting: list[tuple[float, tuple[int, ...]]] = [(0.0, ())]
    while waiting:
        least_cost, picked = heappop(waiting)
        bound = ranked[-1][0] + _ROUNDING if len(ranked) == top else inf
        if least_cost >= bound:
            break
        if (depth := len(picked)) < len(levels):
            others = [
                *(lower_bounds[k][i] for k, i in enumerate(picked)),
                *(rest.min(axis=0) for rest in lower_bounds[depth + 1 :]),
            ]
            least_costs = found.tariff.price(lower_bounds[depth] + sum(others))
            for k in np.flatnonzero(least_costs < bound):
                heappush(waiting, (least_costs[k], (*picked, int(k))))
            continue
        chosen = [level[k] for level, k in zip(levels, picked, strict=True)]
        if solution := cheapest_design(found, chosen, bound, supplier):
            names = [(r.product.name, r.product.manufacturer, r.product.supplier) for r in chosen]
            ranked.append((round(solution.cost, 4), names, solution))
            ranked = sorted(ranked, key=lambda entry: entry[:2])[:top]
    return [solution for *_, solution in ranked]


def cheapest_design(
    found: SearchResults,
    chosen: Sequence[ProductResult],
    bound: float = inf,
    supplier: str | None = None,
    alone: Deficiency | None = None,
) -> Solution | None:
    """The cheapest design from the chosen products, one for each deficiency, if it costs less than `bound`.

    Each flexural remedy gets its clamps, and then the shear FRP over both. With `alone`, the parts cure only that
    deficiency. With `supplier`, the clamps are of that supplier's sheets.
    """
    tariff, clamps, best = found.tariff, found.clamps, None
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
        if (for_shear := wraps.least(remedy.parts, by_wraps) if wraps else tariff.empty) is None:
            continue
        if clamps and demands:
            numbers, takeoffs = clamps.options(demands, supplier)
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


def unusable(analysis: BeamAnalysis, product: Product) -> Message | None:
    """Why this product is not tried at all; None where it is."""
    if product.technique == "rebar":
        return say("rejected-internal-bar")
    if product.price is None:
        return suppliers.why_unpriced(analysis.scenario.rates)
    if product.technique not in analysis.scenario.space.techniques:
        return say("rejected-by-techniques", technique=product.technique)
    return analysis.scenario.space.leaves_out(product)


def _if_usable(
    analysis: BeamAnalysis, solve: Callable[[Product], ProductResult], product: Product
) -> ProductResult:
    reason = unusable(analysis, product)
    return ProductResult(product, attempt=NearestAttempt(reason)) if reason else solve(product)
