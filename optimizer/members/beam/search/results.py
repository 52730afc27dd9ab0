"""The exact search of one beam, as the candidates that every kind of member gives."""

from collections.abc import Container, Iterator, Sequence
from dataclasses import replace
from functools import cached_property, partial
from math import prod

from optimizer.checks.blocks import in_step
from optimizer.checks.tables import SearchCounts
from optimizer.costing import bill
from optimizer.members.beam import checker
from optimizer.members.beam.acting_frp import frp_force, stacked
from optimizer.members.beam.analysis import BeamAnalysis
from optimizer.members.beam.search import combining, exact, space
from optimizer.members.beam.search.deficiencies import Deficiency
from optimizer.members.beam.search.flexure.clamps import Clamps
from optimizer.members.beam.search.nearest import nearest
from optimizer.members.beam.search.remedies import ProductResult
from optimizer.messages import Message, Text, say
from optimizer.model.design import ROLES, Part
from optimizer.model.market.product import Product
from optimizer.model.results.findings import ProductBest, Rejection, governing
from optimizer.search.candidates import Need, Solution, worst_failure
from optimizer.search.terms import Terms, in_turn


class BeamCandidates:
    def __init__(
        self,
        analysis: BeamAnalysis,
        *,
        prune: bool,
        jobs: int,
        every_product: bool = True,
        among: Container[Product] | None = None,
    ) -> None:
        self._analysis, self._jobs = analysis, jobs
        self._found = exact.search(analysis, prune=prune, jobs=jobs, every_product=every_product, among=among)
        self._groups = self._found.by_deficiency
        self._results = [(deficiency, result) for deficiency, results in self._groups for result in results]
        self._incurable = checker.incurable(analysis)

    @property
    def counts(self) -> Sequence[SearchCounts]:
        exact.complete(self._found)
        return [result.counts for _, result in self._results]

    @property
    def feasible(self) -> int:
        exact.complete(self._found)
        groups = (combining.choices(self._found, terms) for terms in in_turn(self._found.space))
        return sum(prod(map(len, levels)) for levels in next(filter(None, groups), ()))

    def space(self) -> tuple[Text, ...]:
        return tuple(space.describe(self._analysis))

    def rank(self, top: int, supplier: str | None = None) -> list[Solution]:
        return [] if self._incurable else exact.rank(self._found, top, supplier)

    def rank_on(self, top: int, terms: Terms) -> list[Solution]:
        return [] if self._incurable else combining.rank_on(self._found, top, terms)

    def proves(self, winner: Solution) -> bool:
        return self._found.proves(winner)

    def suppliers(self) -> list[str]:
        return sorted({result.product.supplier for _, result in self._results})

    def by_product(self) -> list[ProductBest]:
        exact.complete(self._found)
        results = () if self._incurable else self._results
        bests = in_step(partial(_best_of, self._analysis, each, r.best) for each, r in results if r.best)
        return sorted(bests, key=_product_order)

    def offers(self) -> Iterator[Need]:
        return self.offers_on(Terms(self._found.space))

    def offers_on(self, terms: Terms) -> Iterator[Need]:
        exact.complete(self._found, lambda r: terms.admits_product(r.product) and not r.steps_left)
        for deficiency, results in self._groups:
            admitted = [r for r in results if terms.admits_product(r.product)]
            solutions = (self._self_clamped(deficiency, r, terms) for r in admitted if r.best)
            least = {
                r.product: float(self._found.tariff.price(r.lower_bound)) for r in admitted if r.steps_left
            }
            yield Need(deficiency.role, [solution for solution in solutions if solution], least)

    def _self_clamped(self, deficiency: Deficiency, result: ProductResult, terms: Terms) -> Solution | None:
        """A product's cheapest remedy, with clamps of the same product if possible, or else of the same supplier."""
        found, product = self._found, result.product
        cheapest = partial(combining.cheapest_design, chosen=[result], terms=terms, alone=deficiency)
        if (best := cheapest(found)) is None or all(part.product == product for part in best.parts):
            return best
        if product.technique == "sheet":
            itself = replace(found, clamps=Clamps(self._analysis, [product], found.tariff))
            if solution := cheapest(itself):
                return solution
        return cheapest(found, terms=replace(terms, supplier=product.supplier)) or best

    def rejected(self) -> Iterator[Rejection]:
        exact.complete(self._found)
        exact.find_attempts(result for _, result in self._results)
        two_faces = sum(deficiency.role == "flexure" for deficiency, _ in self._groups) > 1
        for deficiency, result in self._results:
            if result.best is None:
                reason = result.attempt.reason or _beyond_sections(self._analysis, deficiency, result)
            elif self._incurable:
                worst = governing(self._incurable)
                reason = say("rejected-incurable", title=worst.title, check=worst.id)
            else:
                continue
            if two_faces and deficiency.role == "flexure":
                reason = say("rejected-on-face", face=deficiency.face, reason=reason)
            yield Rejection(result.product, deficiency.role, reason)

    def nearest(self) -> Sequence[Part]:
        return self._nearest

    @cached_property
    def _nearest(self) -> Sequence[Part]:
        return nearest(self._analysis, self._found)

    def why_prestress(self, winner: Solution) -> Text:
        if not any(part.system for part in winner.parts):
            return ""
        analysis = self._analysis.without_prestress()
        found = exact.search(analysis, prune=True, jobs=self._jobs, every_product=False)
        for best in exact.rank(found, 1):
            if cost := bill.of_design(best.parts, analysis.scenario, formulas=False)[1].cost:
                return say(
                    "passive-design-dearer", cost=cost.total, currency=analysis.scenario.rates.currency
                )
        checks = checker.check(analysis, nearest(analysis, found)).results()
        return say("passive-design-fails", reason=worst_failure(checks))


def _best_of(analysis: BeamAnalysis, deficiency: Deficiency, solution: Solution) -> ProductBest:
    priced, whole = bill.of_design(solution.parts, analysis.scenario, formulas=False)
    station = max(deficiency.stretches, key=lambda stretch: round(stretch.utilisation, 9)).worst
    x = analysis.stations.x[station] + 1e-4 * analysis.stations.side[station]
    serving = [p for p in priced if p.part.role == deficiency.role]
    main = min(serving, key=lambda p: (max(p.part.start - x, x - p.part.end, 0.0), p.part.length))
    part, frp = main.part, stacked(main.part, solution.parts)
    force = frp_force(analysis, part, solution.parts, station)
    stiffness = part.product.modulus * frp.area.item()
    if deficiency.role == "flexure":
        return ProductBest(main, priced, whole, force, stiffness)
    per_mm = 2 * stiffness / part.count / part.spacing
    return ProductBest(main, priced, whole, force, per_mm, bill.per_metre(part, analysis.scenario))


def _product_order(best: ProductBest) -> tuple[object, ...]:
    part = best.main.part
    return ROLES.index(part.role), part.face == "top", round(best.cost.total, 4), part.product.name


def _beyond_sections(analysis: BeamAnalysis, deficiency: Deficiency, result: ProductResult) -> Message:
    """Why a product fails although it passes where the member is weakest."""
    checks = checker.of_role(analysis, deficiency.role, deficiency.face, result.attempt.parts)
    return say("rejected-no-length") if all(check.passed for check in checks) else worst_failure(checks)
