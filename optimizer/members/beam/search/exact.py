"""The exact search: every product against every deficiency."""

from collections.abc import Callable, Container, Iterable, Sequence
from dataclasses import replace
from functools import partial
from itertools import product as every
from math import inf

from optimizer.checks.blocks import in_step
from optimizer.costing import suppliers
from optimizer.costing.tariff import Tariff
from optimizer.members.beam.analysis import BeamAnalysis
from optimizer.members.beam.search import deficiencies, space
from optimizer.members.beam.search.combining import SearchResults, cheapest_design, rank_on
from optimizer.members.beam.search.deficiencies import Deficiency
from optimizer.members.beam.search.flexure import families, product_search
from optimizer.members.beam.search.flexure.clamps import Clamps
from optimizer.members.beam.search.remedies import NearestAttempt, ProductResult
from optimizer.members.beam.search.secondary_check import SecondaryCheck
from optimizer.members.beam.search.shear import wraps, zones
from optimizer.members.beam.secondary import secondary
from optimizer.messages import Message, say
from optimizer.model.conditions import accepts_anchors, accepts_product
from optimizer.model.design import SHEAR_FACES, Part
from optimizer.model.market.product import Product
from optimizer.search.candidates import Solution
from optimizer.search.terms import in_turn, strictest

_ROUNDS, _ALLOWANCE = 4, 1.15
"""How often the search runs for secondary moments, and how far it overstates them, so that parts may grow."""


def search(
    analysis: BeamAnalysis,
    *,
    prune: bool,
    jobs: int,
    every_product: bool = True,
    among: Container[Product] | None = None,
) -> SearchResults:
    """With `prune` off, every layout is worked out in full. That proves that pruning loses nothing.

    Without `every_product`, a product is searched in full only once a ranking cannot rule it out by its bound, and
    `complete` must be called before any product's own result is read. A product that is not `among` those given
    serves only as a clamp.
    """
    once = partial(_search_once, real=analysis, prune=prune, jobs=jobs, among=among)
    rounds = [once(analysis, bound_only=prune and not every_product)]
    restraints = []
    if every_product:
        complete(rounds[0])
    while (secondary_check := rounds[-1].secondary_check) and len(rounds) < _ROUNDS:
        best = rank(rounds[-1], 1)
        if not secondary_check.cheapest_failed.cost < (best[0].cost if best else inf):
            break
        restraints.append(_ALLOWANCE * secondary(analysis, secondary_check.cheapest_failed.parts))
        rounds.append(once(analysis.with_restraint(*restraints), bound_only=prune))
    return replace(rounds[0], later=tuple(rounds[1:]))


def _search_once(
    analysis: BeamAnalysis,
    real: BeamAnalysis,
    prune: bool,
    jobs: int,
    among: Container[Product] | None,
    bound_only: bool,
) -> SearchResults:
    """`analysis` may have assumed secondary moments. Whole designs are judged on `real`, which has none."""
    products = suppliers.on_sale(analysis.scenario.products, analysis.scenario.rates)
    lacking = deficiencies.find(analysis)
    priced = [product for product in products if lacking and product.price]
    tariff = Tariff(priced, analysis.scenario.rates)
    products = [product for product in products if among is None or product in among]
    in_flexure = any(deficiency.role == "flexure" for deficiency in lacking)
    clamps = Clamps(analysis, priced, tariff).for_deficiencies(lacking) if in_flexure else None
    stretches = {each: zones.Stretches(analysis, each) for each in lacking if each.role == "shear"}

    def solve(deficiency: Deficiency, product: Product) -> ProductResult:
        if reason := unusable(analysis, product):
            return ProductResult(product, failure=NearestAttempt(reason))
        if clamps and deficiency.role == "flexure":
            return product_search.search(analysis, deficiency, product, tariff, clamps, prune, bound_only)
        result = in_shear(analysis, stretches[deficiency], product, tariff, prune)
        return result if bound_only else result.finished()

    # Only products of one technique share their tables, so each technique is a task for a thread.
    groups: dict[tuple[Deficiency, str], list[int]] = {}
    for deficiency, (number, product) in every(lacking, enumerate(products)):
        groups.setdefault((deficiency, product.technique), []).append(number)
    tasks = [[partial(solve, key[0], products[k]) for k in numbers] for key, numbers in groups.items()]
    results = {
        (deficiency, number): result
        for ((deficiency, _), numbers), found in zip(groups.items(), _on_threads(tasks, jobs), strict=True)
        for number, result in zip(numbers, found, strict=True)
    }
    by_deficiency = [(each, [results[each, k] for k in range(len(products))]) for each in lacking]
    coupled = not analysis.member.is_determinate and any(
        map(partial(_may_prestress, analysis), results.values())
    )
    return SearchResults(
        by_deficiency, analysis.scenario.space, tariff, clamps, SecondaryCheck(real) if coupled else None
    )


def _on_threads(
    groups: Sequence[Iterable[Callable[[], ProductResult]]], jobs: int
) -> list[list[ProductResult]]:
    if jobs == 1 or len(groups) < 2:
        return list(map(in_step, groups))
    from joblib import Parallel, delayed

    return Parallel(n_jobs=jobs, require="sharedmem")(map(delayed(in_step), groups))


def _may_prestress(analysis: BeamAnalysis, result: ProductResult) -> bool:
    if result.steps_left and not result.wraps:
        return bool(families.systems(analysis, result.product))
    return any(part.system for remedy in result.remedies for part in remedy.parts)


def complete(found: SearchResults, wanted: Callable[[ProductResult], bool] = lambda _: True) -> None:
    """Search each wanted product in full, and give it its `best` remedy if it has one."""
    results = [(each, r) for each, results in found.by_deficiency for r in results if wanted(r)]
    in_step(result.finished for _, result in results if result.steps_left)
    for deficiency, result in results:
        if result.remedies and not (result.best or result.attempt.reason):
            result.best = _alone(found, deficiency, result)
            if result.best is None:
                result.failure = NearestAttempt(say("rejected-by-secondary-moments"))


def find_attempts(results: Iterable[ProductResult]) -> None:
    """Work out the nearest attempts of several products in step, which is quicker than asking each in turn."""
    in_step(partial(getattr, result, "attempt") for result in results if callable(result.failure))


def rank(found: SearchResults, top: int, supplier: str | None = None) -> list[Solution]:
    """The cheapest whole designs on the strictest terms that give any; with `supplier`, of its products alone."""
    return strictest(partial(rank_on, found), found.space, top, supplier)[1]


def in_shear(
    analysis: BeamAnalysis, stretches: zones.Stretches, product: Product, tariff: Tariff, prune: bool
) -> ProductResult:
    """One product's remedies in shear, and apart from them those with no anchor that the scenario has not accepted.

    The search stops at a rough bound, until the result is `finished`.
    """
    result, options = wraps.search(analysis, stretches, product, tariff, prune), analysis.scenario.space
    wrap = Part("shear", product, "u-wrap", 0.0, 0.0, product.width)
    kept = tuple(
        a for a in options.shear_anchorages if accepts_anchors(options, replace(wrap, anchorage=(a, a)))
    )
    anchored = not all(analysis.excluded(product, "shear", face, True) for face in SHEAR_FACES)

    def search_without_anchors() -> None:
        if result.best and anchored and kept != options.shear_anchorages:
            without = analysis.within(replace(options, shear_anchorages=kept))
            result.unconditional = wraps.search(without, stretches, product, tariff, prune).finished()
            result.best = result.unconditional.best or result.best

    if result.steps_left:
        result.steps_left.append(search_without_anchors)
    return result


def _alone(found: SearchResults, deficiency: Deficiency, result: ProductResult) -> Solution | None:
    """A product's cheapest remedy as a job by itself, with as few conditions as it can have."""
    for terms in in_turn(found.space):
        if not accepts_product(found.space, result.product):
            terms = terms.admitting("unconfirmed-product")
        if solution := cheapest_design(found, [result], terms, deficiency):
            return solution
    return None


def unusable(analysis: BeamAnalysis, product: Product) -> Message | None:
    """Why this product is not tried at all; None where it is."""
    if product.technique == "rebar":
        return say("rejected-internal-bar")
    if product.price is None:
        return suppliers.why_unpriced(analysis.scenario.rates)
    if product.technique not in analysis.scenario.space.techniques:
        return say("rejected-by-techniques", technique=product.technique)
    return analysis.scenario.space.leaves_out(product) or space.too_narrow(analysis.scenario.space, product)
