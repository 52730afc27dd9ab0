"""The exact search of one beam, as the candidates that every kind of member gives."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import prod

from optimizer.checks.tables import SearchCounts
from optimizer.costing import bill
from optimizer.members.beam import checker
from optimizer.members.beam.analysis import BeamAnalysis
from optimizer.members.beam.placing import shared_length
from optimizer.members.beam.search import exact, space
from optimizer.members.beam.search.deficiencies import Deficiency
from optimizer.members.beam.search.flexure.clamps import Clamps
from optimizer.members.beam.search.remedies import ProductResult
from optimizer.model.design import ROLES, Part, Role
from optimizer.model.results import ProductBest, Rejection, governing
from optimizer.search.candidates import Solution, shortfall

_TRIES = 8
"""How many near misses are checked in full to find the nearest design."""


class BeamCandidates:
    def __init__(self, analysis: BeamAnalysis, *, prune: bool, jobs: int) -> None:
        self._analysis, self._jobs = analysis, jobs
        self._found = exact.search(analysis, prune=prune, jobs=jobs)
        self._results = [
            (deficiency, result) for deficiency, results in self._found.by_deficiency for result in results
        ]
        self._incurable = checker.incurable(analysis)

    @property
    def counts(self) -> Sequence[SearchCounts]:
        return [result.counts for _, result in self._results]

    @property
    def feasible(self) -> int:
        return prod(
            sum(result.best is not None for result in results) for _, results in self._found.by_deficiency
        )

    def space(self) -> tuple[str, ...]:
        return space.describe(self._analysis)

    def rank(self, top: int, supplier: str | None = None) -> list[Solution]:
        return [] if self._incurable else exact.rank(self._found, top, supplier)

    def proves(self, winner: Solution) -> bool:
        return self._found.proves(winner)

    def suppliers(self) -> list[str]:
        return sorted({result.product.supplier for _, result in self._results})

    def by_product(self) -> list[ProductBest]:
        cures = () if self._incurable else self._results
        return sorted(
            (_best_of(self._analysis, deficiency, a.best) for deficiency, a in cures if a.best),
            key=_product_order,
        )

    def offers(self) -> Iterator[tuple[Role, list[Solution]]]:
        for deficiency, results in self._found.by_deficiency:
            yield (
                deficiency.role,
                [remedy for result in results if (remedy := self._with_own_clamps(deficiency, result))],
            )

    def _with_own_clamps(self, deficiency: Deficiency, result: ProductResult) -> Solution | None:
        """A product's cheapest cure, clamped by itself if it can be, else by its own supplier's sheets if they can."""
        found, product, best = self._found, result.product, result.best
        if best is None or all(part.product == product for part in best.parts):
            return best
        if product.technique == "sheet":
            itself = replace(found, clamps=Clamps(self._analysis, [product], found.tariff))
            if solution := exact.cheapest_design(itself, [result], alone=deficiency):
                return solution
        return exact.cheapest_design(found, [result], supplier=product.supplier, alone=deficiency) or best

    def rejected(self) -> Iterator[Rejection]:
        two_faces = sum(deficiency.role == "flexure" for deficiency, _ in self._found.by_deficiency) > 1
        for deficiency, result in self._results:
            if result.best is None:
                reason = result.attempt.reason or _beyond_sections(self._analysis, deficiency, result)
            elif self._incurable:
                worst = governing(self._incurable)
                reason = f"the bare member fails '{worst.title}' ({worst.id}), which no FRP can cure"
            else:
                continue
            face = f"{deficiency.face}: " if two_faces and deficiency.role == "flexure" else ""
            yield Rejection(result.product, deficiency.role, face + reason)

    def nearest(self) -> Sequence[Part]:
        return _nearest(self._analysis, self._found)

    def why_prestress(self, winner: Solution) -> str:
        if not any(part.system for part in winner.parts):
            return ""
        analysis = self._analysis.without_prestress()
        found = exact.search(analysis, prune=True, jobs=self._jobs)
        for best in exact.rank(found, 1):
            if cost := bill.of_design(best.parts, analysis.scenario)[1].cost:
                return f"The cheapest design without prestress costs {cost.total:,.0f} {analysis.scenario.rates.currency}."
        check = governing(checker.check(analysis, _nearest(analysis, found)).results())
        return f"No design without prestress passes: {shortfall(check.title, check.id, check.utilisation, check.note)}."


def _best_of(analysis: BeamAnalysis, deficiency: Deficiency, solution: Solution) -> ProductBest:
    priced, own_bill = bill.of_design(solution.parts, analysis.scenario)
    station = max(deficiency.stretches, key=lambda stretch: round(stretch.excess, 9)).worst
    beside = analysis.stations.x[station] + 1e-4 * analysis.stations.side[station]
    own = [p for p in priced if p.part.role == deficiency.role]
    main = min(own, key=lambda p: (max(p.part.start - beside, beside - p.part.end, 0.0), p.part.length))
    part, frp = main.part, checker.stacked(main.part, solution.parts)
    force, stiffness = (
        checker.frp_force(analysis, part, solution.parts, station),
        part.product.modulus * frp.area.item(),
    )
    if deficiency.role == "flexure":
        return ProductBest(main, priced, own_bill, force, stiffness)
    per_mm = 2 * stiffness / part.count / part.spacing
    return ProductBest(main, priced, own_bill, force, per_mm, bill.per_metre(part, analysis.scenario))


def _product_order(best: ProductBest) -> tuple[object, ...]:
    part = best.main.part
    return ROLES.index(part.role), part.face == "top", round(best.cost.total, 4), part.product.name


def _beyond_sections(analysis: BeamAnalysis, deficiency: Deficiency, result: ProductResult) -> str:
    """Why a product fails although it passes where the member is weakest."""
    failed = [
        check
        for check in checker.of_role(analysis, deficiency.role, deficiency.face, result.attempt.parts)
        if not check.passed
    ]
    if not failed:
        return "no length and anchorage among the search's steps passes"
    worst = governing(tuple(failed))
    return shortfall(worst.title, worst.id, worst.utilisation, worst.note)


def _nearest(analysis: BeamAnalysis, found: exact.SearchResults) -> list[Part]:
    """The cheapest cure of each need that has one, and the nearest miss of each that has none."""
    parts: list[Part] = []
    for deficiency, results in found.by_deficiency:
        if cures := [result.best for result in results if result.best]:
            parts += min(cures, key=lambda cure: round(cure.cost, 4)).parts
            continue
        attempts = sorted(
            (a.attempt for a in results if a.attempt.parts), key=lambda attempt: attempt.utilisation
        )

        def worst(tried: Sequence[Part], deficiency: Deficiency = deficiency) -> float:
            return max(
                check.utilisation
                for check in checker.of_role(analysis, deficiency.role, deficiency.face, tried)
            )

        parts += min([(), *(attempt.parts for attempt in attempts[:_TRIES])], key=worst)
    wraps = [part for part in parts if part.role == "shear"]
    return [
        p
        for p in parts
        if p.role != "anchorage" or not any(shared_length(analysis.member, p, w) for w in wraps)
    ]
