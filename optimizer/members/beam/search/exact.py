"""The exact search: every product against every need, then the cheapest choices of products."""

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
from optimizer.members.beam.search.deficiencies import Need
from optimizer.members.beam.search.flexure import product_search
from optimizer.members.beam.search.flexure.clamps import Clamps
from optimizer.members.beam.search.remedies import TIE, Answer, Miss, Offer, Want
from optimizer.members.beam.search.secondary_check import Judge
from optimizer.members.beam.search.shear import wraps, zones
from optimizer.members.beam.secondary import secondary
from optimizer.model.arrays import Array
from optimizer.model.product import Product
from optimizer.search.candidates import Choice

_ROUNDING = 1e-3
"""Wider than the rounding of costs in the ranking, so that a bound hides no tie."""
_ROUNDS, _ALLOWANCE = 4, 1.15
"""How often the search runs for secondary moments, and how far it overstates them, so that parts may grow."""


@dataclass(frozen=True)
class Answers:
    """Each product's answer to each need. `clamps` is None where there is no flexural need.

    A `judge` is set where prestress may cause secondary moments, which the tables leave out. `later` holds the
    answers under the secondary moments of the designs that it has failed.
    """

    by_need: Sequence[tuple[Need, Sequence[Answer]]]
    tariff: Tariff
    clamps: Clamps | None
    judge: Judge | None = None
    later: tuple["Answers", ...] = ()

    def proves(self, winner: Choice) -> bool:
        """Whether nothing in the space is cheaper. Ask once the winner has been ranked."""
        return self.judge is None or winner.cost <= self.judge.doubted.cost + TIE


def answers(analysis: BeamAnalysis, *, prune: bool, jobs: int) -> Answers:
    """With `prune` off, no layout is screened or bounded."""
    rounds, restraints = [_answers(analysis, analysis, prune, jobs)], []
    while (judge := rounds[-1].judge) and len(rounds) < _ROUNDS:
        best = _ranked(rounds[-1], 1, None)
        if not judge.doubted.cost < (best[0].cost if best else inf):
            break
        restraints.append(_ALLOWANCE * secondary(analysis, judge.doubted.parts))
        rounds.append(_answers(analysis.with_restraint(*restraints), analysis, prune, jobs))
    return replace(rounds[0], later=tuple(rounds[1:]))


def _answers(analysis: BeamAnalysis, real: BeamAnalysis, prune: bool, jobs: int) -> Answers:
    from joblib import Parallel, delayed

    products, wanted = (
        suppliers.on_sale(analysis.scenario.products, analysis.scenario.rates),
        deficiencies.find(analysis),
    )
    priced = [product for product in products if wanted and product.price]
    tariff, by_need = Tariff(priced, analysis.scenario.rates), []
    clamps = (
        Clamps(analysis, priced, tariff).beside(wanted)
        if any(need.role == "flexure" for need in wanted)
        else None
    )
    with Parallel(n_jobs=jobs, require="sharedmem") as parallel:
        for need in wanted:
            search: Callable[[Product], Answer]
            if clamps and need.role == "flexure":
                search = partial(
                    product_search.search, analysis, need, tariff=tariff, clamps=clamps, prune=prune
                )
            else:
                search = partial(
                    wraps.search, analysis, zones.Stretches(analysis, need), tariff=tariff, prune=prune
                )
            by_need.append(
                (need, parallel(delayed(_answer)(analysis, search, product) for product in products))
            )
    offers = (offer for _, own in by_need for answer in own for offer in answer.offers)
    coupled = not analysis.member.is_determinate and any(
        part.system for offer in offers for part in offer.parts
    )
    found = Answers(by_need, tariff, clamps, Judge(real) if coupled else None)
    for need, own in by_need:
        for answer in (answer for answer in own if answer.offers):
            answer.best = together(found, [answer], alone=need)
            if answer.best is None:
                answer.miss = Miss("its prestress passes only while its own secondary moments are left out")
    return found


def rank(found: Answers, top: int, supplier: str | None = None) -> list[Choice]:
    """The cheapest whole designs, one for each choice of products; with `supplier`, of its products alone."""
    ranked = _ranked(found, top, supplier)
    if not found.later:
        return ranked
    ranked += [
        c for own in found.later for c in _ranked(own, top, supplier) if any(p.system for p in c.parts)
    ]
    distinct: dict[frozenset[object], Choice] = {}
    for choice in sorted(ranked, key=lambda choice: round(choice.cost, 4)):
        own = (part for part in choice.parts if part.role != "anchorage")
        distinct.setdefault(frozenset((p.role, p.face == "top", p.product) for p in own), choice)
    return list(distinct.values())[:top]


def _ranked(found: Answers, top: int, supplier: str | None) -> list[Choice]:
    """Products are chosen need by need, the most promising choice first, until none can enter the ranking."""
    levels = [
        [
            answer
            for answer in own
            if (answer.best or answer.offers) and supplier in (None, answer.product.supplier)
        ]
        for _, own in found.by_need
    ]
    if not all(levels):
        return []
    ideals = [np.array([answer.ideal for answer in level]) for level in levels]
    ranked: list[tuple[float, list[tuple[str, str, str]], Choice]] = []
    waiting: list[tuple[float, tuple[int, ...]]] = [(0.0, ())]
    while waiting:
        floor, picked = heappop(waiting)
        bound = ranked[-1][0] + _ROUNDING if len(ranked) == top else inf
        if floor >= bound:
            break
        if (depth := len(picked)) < len(levels):
            others = [
                *(ideals[k][i] for k, i in enumerate(picked)),
                *(rest.min(axis=0) for rest in ideals[depth + 1 :]),
            ]
            floors = found.tariff.price(ideals[depth] + sum(others))
            for k in np.flatnonzero(floors < bound):
                heappush(waiting, (floors[k], (*picked, int(k))))
            continue
        chosen = [level[k] for level, k in zip(levels, picked, strict=True)]
        if choice := together(found, chosen, bound, supplier):
            names = [(a.product.name, a.product.manufacturer, a.product.supplier) for a in chosen]
            ranked = sorted([*ranked, (round(choice.cost, 4), names, choice)], key=lambda entry: entry[:2])[
                :top
            ]
    return [choice for *_, choice in ranked]


def together(
    found: Answers,
    chosen: Sequence[Answer],
    bound: float = inf,
    supplier: str | None = None,
    alone: Need | None = None,
) -> Choice | None:
    """The cheapest design from one answer to each need, or to one need `alone`, if it costs less than `bound`."""
    tariff, clamps, best = found.tariff, found.clamps, None
    in_shear = next((answer for answer in chosen if answer.wraps), None)
    wraps = in_shear.wraps if in_shear else None
    offers = [
        sum(some, Offer(tariff.empty)) for some in every(*(a.offers for a in chosen if a is not in_shear))
    ]

    def promising(baskets: Array) -> Iterator[tuple[int, float]]:
        floors = tariff.price(baskets)
        for k in np.argsort(np.round(floors, 6), kind="stable"):
            if not floors[k] < bound - TIE:
                return
            yield int(k), float(floors[k])

    def separate(offer: Offer) -> tuple[Want, ...]:
        return clamps.separate(offer.wants) if clamps and in_shear else offer.wants

    least = np.array([offer.basket + (clamps.least(separate(offer)) if clamps else 0.0) for offer in offers])
    for offer in (offers[k] for k, _ in promising(least + (in_shear.ideal if in_shear else 0.0))):
        numbers, baskets, wants = np.zeros(1, dtype=int), offer.basket[None], separate(offer)
        by_wraps = tuple(want for want in offer.wants if want not in wants)
        if (to_come := wraps.least(offer.parts, by_wraps) if wraps else tariff.empty) is None:
            continue
        if clamps and wants:
            numbers, baskets = clamps.options(wants, supplier)
            baskets = baskets + offer.basket
        for k, floor in promising(baskets + to_come):
            parts = offer.parts + (clamps.parts(wants, numbers[k]) if clamps and wants else ())
            if rest := wraps.beside(baskets[k], bound, parts, by_wraps) if wraps else Choice(floor):
                choice = Choice(rest.cost, parts + rest.parts)
                if found.judge and not found.judge.accepts(choice, alone):
                    break
                best, bound = choice, rest.cost
    return best


def unusable(analysis: BeamAnalysis, product: Product) -> str | None:
    """Why this product is tried for no need; None where it may be."""
    if product.technique == "rebar":
        return "it is an internal bar, not a strengthening product"
    if product.price is None:
        return suppliers.why_unpriced(analysis.scenario.rates)
    if product.technique not in analysis.scenario.space.techniques:
        return f"search.techniques leaves out {product.technique}"
    return analysis.scenario.space.leaves_out(product)


def _answer(analysis: BeamAnalysis, search: Callable[[Product], Answer], product: Product) -> Answer:
    reason = unusable(analysis, product)
    return Answer(product, miss=Miss(reason)) if reason else search(product)
