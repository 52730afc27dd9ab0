"""The exact search: every product against every deficiency."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from math import inf

from optimizer.costing import suppliers
from optimizer.costing.tariff import Tariff
from optimizer.members.beam.analysis import BeamAnalysis
from optimizer.members.beam.search import deficiencies, space
from optimizer.members.beam.search.combining import SearchResults, cheapest_design, rank_on
from optimizer.members.beam.search.deficiencies import Deficiency
from optimizer.members.beam.search.flexure import product_search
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


def search(analysis: BeamAnalysis, *, prune: bool, jobs: int) -> SearchResults:
    """With `prune` off, every layout is worked out in full. That proves that pruning loses nothing."""
    rounds, restraints = [_search_once(analysis, analysis, prune, jobs)], []
    while (secondary_check := rounds[-1].secondary_check) and len(rounds) < _ROUNDS:
        best = rank(rounds[-1], 1)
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
                solve = partial(in_shear, analysis, zones.Stretches(analysis, deficiency))
            task = delayed(partial(_if_usable, analysis, partial(solve, tariff=tariff, prune=prune)))
            by_deficiency.append((deficiency, parallel(map(task, products))))
    remedies = (remedy for _, results in by_deficiency for result in results for remedy in result.remedies)
    stressed = (part.system for remedy in remedies for part in remedy.parts)
    coupled = not analysis.member.is_determinate and any(stressed)
    found = SearchResults(
        by_deficiency, analysis.scenario.space, tariff, clamps, SecondaryCheck(real) if coupled else None
    )
    for deficiency, results in by_deficiency:
        for result in (result for result in results if result.remedies):
            result.best = _alone(found, deficiency, result)
            if result.best is None:
                result.attempt = NearestAttempt(say("rejected-by-secondary-moments"))
    return found


def rank(found: SearchResults, top: int, supplier: str | None = None) -> list[Solution]:
    """The cheapest whole designs on the strictest terms that give any; with `supplier`, of its products alone."""
    return strictest(partial(rank_on, found), found.space, top, supplier)[1]


def in_shear(
    analysis: BeamAnalysis, stretches: zones.Stretches, product: Product, tariff: Tariff, prune: bool
) -> ProductResult:
    """One product's remedies in shear, and apart from them those with no anchor that the scenario has not accepted."""
    result, options = wraps.search(analysis, stretches, product, tariff, prune), analysis.scenario.space
    wrap = Part("shear", product, "u-wrap", 0.0, 0.0, product.width)
    kept = tuple(
        a for a in options.shear_anchorages if accepts_anchors(options, replace(wrap, anchorage=(a, a)))
    )
    anchored = not all(analysis.excluded(product, "shear", face, True) for face in SHEAR_FACES)
    if result.best and anchored and kept != options.shear_anchorages:
        without = analysis.within(replace(options, shear_anchorages=kept))
        result.unconditional = wraps.search(without, stretches, product, tariff, prune)
        result.best = result.unconditional.best or result.best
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


def _if_usable(
    analysis: BeamAnalysis, solve: Callable[[Product], ProductResult], product: Product
) -> ProductResult:
    reason = unusable(analysis, product)
    return ProductResult(product, attempt=NearestAttempt(reason)) if reason else solve(product)
