"""The exact search of one beam, as the candidates that every kind of member gives."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import prod

from optimizer.checks.tables import Tally
from optimizer.costing import bill
from optimizer.members.beam import checker
from optimizer.members.beam.analysis import BeamAnalysis
from optimizer.members.beam.placing import shared_length
from optimizer.members.beam.search import exact, space
from optimizer.members.beam.search.deficiencies import Need
from optimizer.members.beam.search.flexure.clamps import Clamps
from optimizer.members.beam.search.remedies import Answer
from optimizer.model.design import ROLES, Part, Role
from optimizer.model.results import ProductBest, Rejection, governing
from optimizer.search.candidates import Choice, shortfall

_TRIES = 8
"""How many near misses are checked in full to find the nearest design."""


class BeamCandidates:
    def __init__(self, analysis: BeamAnalysis, *, prune: bool, jobs: int) -> None:
        self._analysis, self._jobs = analysis, jobs
        self._found = exact.answers(analysis, prune=prune, jobs=jobs)
        self._answers = [(need, answer) for need, answers in self._found.by_need for answer in answers]
        self._incurable = checker.incurable(analysis)

    @property
    def tallies(self) -> Sequence[Tally]:
        return [answer.tally for _, answer in self._answers]

    @property
    def feasible(self) -> int:
        return prod(sum(answer.best is not None for answer in answers) for _, answers in self._found.by_need)

    def space(self) -> tuple[str, ...]:
        return space.describe(self._analysis)

    def rank(self, top: int, supplier: str | None = None) -> list[Choice]:
        return [] if self._incurable else exact.rank(self._found, top, supplier)

    def proves(self, winner: Choice) -> bool:
        return self._found.proves(winner)

    def suppliers(self) -> list[str]:
        return sorted({answer.product.supplier for _, answer in self._answers})

    def by_product(self) -> list[ProductBest]:
        cures = () if self._incurable else self._answers
        return sorted(
            (_best_of(self._analysis, need, a.best) for need, a in cures if a.best), key=_product_order
        )

    def offers(self) -> Iterator[tuple[Role, list[Choice]]]:
        for need, answers in self._found.by_need:
            yield need.role, [offer for answer in answers if (offer := self._with_own_clamps(need, answer))]

    def _with_own_clamps(self, need: Need, answer: Answer) -> Choice | None:
        """A product's cheapest cure, clamped by itself if it can be, else by its own supplier's sheets if they can."""
        found, product, best = self._found, answer.product, answer.best
        if best is None or all(part.product == product for part in best.parts):
            return best
        if product.technique == "sheet":
            itself = replace(found, clamps=Clamps(self._analysis, [product], found.tariff))
            if choice := exact.together(itself, [answer], alone=need):
                return choice
        return exact.together(found, [answer], supplier=product.supplier, alone=need) or best

    def rejected(self) -> Iterator[Rejection]:
        two_faces = sum(need.role == "flexure" for need, _ in self._found.by_need) > 1
        for need, answer in self._answers:
            if answer.best is None:
                reason = answer.miss.reason or _beyond_sections(self._analysis, need, answer)
            elif self._incurable:
                worst = governing(self._incurable)
                reason = f"the bare member fails '{worst.title}' ({worst.id}), which no FRP can cure"
            else:
                continue
            face = f"{need.face}: " if two_faces and need.role == "flexure" else ""
            yield Rejection(answer.product, need.role, face + reason)

    def nearest(self) -> Sequence[Part]:
        return _nearest(self._analysis, self._found)

    def why_prestress(self, winner: Choice) -> str:
        if not any(part.system for part in winner.parts):
            return ""
        analysis = self._analysis.without_prestress()
        found = exact.answers(analysis, prune=True, jobs=self._jobs)
        for best in exact.rank(found, 1):
            if cost := bill.of_design(best.parts, analysis.scenario)[1].cost:
                return f"The cheapest design without prestress costs {cost.total:,.0f} {analysis.scenario.rates.currency}."
        check = governing(checker.check(analysis, _nearest(analysis, found)).results())
        return f"No design without prestress passes: {shortfall(check.title, check.id, check.utilisation, check.note)}."


def _best_of(analysis: BeamAnalysis, need: Need, choice: Choice) -> ProductBest:
    priced, own_bill = bill.of_design(choice.parts, analysis.scenario)
    station = max(need.stretches, key=lambda stretch: round(stretch.excess, 9)).worst
    beside = analysis.stations.x[station] + 1e-4 * analysis.stations.side[station]
    own = [p for p in priced if p.part.role == need.role]
    main = min(own, key=lambda p: (max(p.part.start - beside, beside - p.part.end, 0.0), p.part.length))
    part, frp = main.part, checker.stacked(main.part, choice.parts)
    force, stiffness = (
        checker.frp_force(analysis, part, choice.parts, station),
        part.product.modulus * frp.area.item(),
    )
    if need.role == "flexure":
        return ProductBest(main, priced, own_bill, force, stiffness)
    per_mm = 2 * stiffness / part.count / part.spacing
    return ProductBest(main, priced, own_bill, force, per_mm, bill.per_metre(part, analysis.scenario))


def _product_order(best: ProductBest) -> tuple[object, ...]:
    part = best.main.part
    return ROLES.index(part.role), part.face == "top", round(best.cost.total, 4), part.product.name


def _beyond_sections(analysis: BeamAnalysis, need: Need, answer: Answer) -> str:
    """Why a product fails although it passes where the member is weakest."""
    failed = [
        check
        for check in checker.of_role(analysis, need.role, need.face, answer.miss.parts)
        if not check.passed
    ]
    if not failed:
        return "no length and anchorage among the search's steps passes"
    worst = governing(tuple(failed))
    return shortfall(worst.title, worst.id, worst.utilisation, worst.note)


def _nearest(analysis: BeamAnalysis, found: exact.Answers) -> list[Part]:
    """The cheapest cure of each need that has one, and the nearest miss of each that has none."""
    parts: list[Part] = []
    for need, answers in found.by_need:
        if cures := [answer.best for answer in answers if answer.best]:
            parts += min(cures, key=lambda cure: round(cure.cost, 4)).parts
            continue
        misses = sorted((a.miss for a in answers if a.miss.parts), key=lambda miss: miss.utilisation)

        def worst(tried: Sequence[Part], need: Need = need) -> float:
            return max(check.utilisation for check in checker.of_role(analysis, need.role, need.face, tried))

        parts += min([(), *(miss.parts for miss in misses[:_TRIES])], key=worst)
    wraps = [part for part in parts if part.role == "shear"]
    return [
        p
        for p in parts
        if p.role != "anchorage" or not any(shared_length(analysis.member, p, w) for w in wraps)
    ]
