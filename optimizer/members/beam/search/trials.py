"""One trial: given products, prestress levels and a reserve, the cheapest sizes and ends."""

from collections.abc import Sequence
from dataclasses import replace
from math import inf
from typing import NamedTuple

import numpy as np

from optimizer.costing import bill, quantities, suppliers
from optimizer.costing.tariff import Tariff
from optimizer.members.beam.analysis import BeamAnalysis
from optimizer.members.beam.search import combining, deficiencies, exact
from optimizer.members.beam.search.deficiencies import Deficiency
from optimizer.members.beam.search.flexure import families, product_search
from optimizer.members.beam.search.flexure.clamps import Clamps
from optimizer.members.beam.search.remedies import ProductResult
from optimizer.members.beam.search.secondary_check import SecondaryCheck
from optimizer.members.beam.search.shear import zones
from optimizer.model.design import SHEAR_FACES, Face, Part
from optimizer.model.market.product import Product
from optimizer.search.candidates import Solution
from optimizer.search.terms import in_turn

_NEAR, _FAR = 0.01, 10.0
"""The least and the greatest violation that one uncured deficiency counts for."""
_CONDITIONAL = 0.001
"""The violation of a design for each step by which the terms must be eased to admit it."""


class Proposal(NamedTuple):
    """`margin` is the percentage taken off the allowed utilisation.

    For each deficiency that the member then has, `picks` holds the numbers of a product and of a prestress level.
    """

    margin: int
    picks: tuple[tuple[int, int], ...]


class Score(NamedTuple):
    """With a `violation` there is no design, or a conditional one. `products` numbers those used, clamps too."""

    violation: float
    products: tuple[int, ...]
    cost: float = 0.0
    reserve: float = 0.0
    carbon: float = 0.0
    closure: float = 0.0

    @property
    def has_design(self) -> bool:
        return self.violation < _NEAR / 2

    @property
    def aims(self) -> tuple[float, ...]:
        """Each is better when lower."""
        return self.cost, -self.reserve, self.carbon, self.closure


class Solver:
    """Turns proposals into designs. A product is searched when a trial first asks for it, and is remembered."""

    def __init__(self, analysis: BeamAnalysis) -> None:
        self.analysis, scenario = analysis, analysis.scenario
        on_sale = suppliers.on_sale(scenario.products, scenario.rates)
        priced = [product for product in on_sale if product.price]
        self.products = sorted(priced, key=_likeness)
        self._tariff = Tariff(priced, scenario.rates)
        self._clamps = Clamps(analysis, priced, self._tariff)
        self._deficiencies: dict[int, list[Deficiency]] = {}
        self._results: dict[tuple[int, Face, int, int], ProductResult] = {}

    def deficiencies(self, margin: int) -> list[Deficiency]:
        if margin not in self._deficiencies:
            self._deficiencies[margin] = deficiencies.find(self._with_margin(margin))
        return self._deficiencies[margin]

    def pool(self, face: Face) -> list[int]:
        """The numbers of the products that may be used on this face. The face "sides" stands for shear."""

        def serves(product: Product) -> bool:
            if face != "sides":
                return not self.analysis.excluded(product, "flexure", face)
            return not all(
                self.analysis.excluded(product, "shear", scheme, anchored)
                for scheme in SHEAR_FACES
                for anchored in (False, True)
            )

        return [k for k, p in enumerate(self.products) if not exact.unusable(self.analysis, p) and serves(p)]

    def levels(self, face: Face, number: int) -> int:
        """How many prestress levels there are to choose from; passive FRP is tried beside each."""
        stressed = face != "sides" and families.systems(self.analysis, self.products[number])
        return len(self.analysis.scenario.space.prestress) if stressed else 1

    def score(self, proposal: Proposal) -> Score:
        """The score counts the reserve that was asked for. The design has at least that much."""
        if solution := self.solve(proposal):
            score = self.score_of(solution.parts, self._with_margin(proposal.margin).ceiling)
            barring = sum(not terms.admits(solution.parts) for terms in in_turn(self.analysis.scenario.space))
            return score._replace(violation=barring * _CONDITIONAL)
        unmet = [r.attempt.utilisation for r in self._chosen(proposal) if not (r.remedies or r.best)]
        violation = sum(float(np.clip(np.nan_to_num(used - 1, nan=_FAR), _NEAR, _FAR)) for used in unmet)
        return Score(max(violation, _NEAR / 2), tuple(number for number, _ in proposal.picks))

    def score_of(self, parts: Sequence[Part], utilisation: float) -> Score:
        """The reserve is rounded down to a whole per cent."""
        scenario = self.analysis.scenario
        priced = bill.of_works(quantities.works(parts, scenario), scenario.rates, formulas=False)
        return Score(
            0.0,
            tuple(sorted({self.products.index(part.product) for part in parts})),
            round(float(bill.total(priced)), 2),
            max(float(np.floor(100 * (1 - utilisation) + 1e-7)), 0.0) / 100,
            round(float(np.nan_to_num(priced.carbon)), 1),
            float(np.nan_to_num(priced.closure_days)),
        )

    def solve(self, proposal: Proposal) -> Solution | None:
        chosen, analysis = self._chosen(proposal), self._with_margin(proposal.margin)
        if not all(result.remedies or result.best for result in chosen):
            return None
        secondary_check = None if analysis.member.is_determinate else SecondaryCheck(analysis)
        clamps = self._clamps.for_deficiencies(self.deficiencies(proposal.margin))
        found = combining.SearchResults((), analysis.scenario.space, self._tariff, clamps, secondary_check)
        products = [result.product for result in chosen]
        for terms in in_turn(found.space):
            makers = {product.manufacturer for product in products if terms.one_maker}
            admitted = len(makers) < 2 and all(map(terms.admits_product, products))
            if admitted and (solution := combining.cheapest_design(found, chosen, terms)):
                return solution
        return None

    def _chosen(self, proposal: Proposal) -> list[ProductResult]:
        chosen = []
        for deficiency, (number, level) in zip(
            self.deficiencies(proposal.margin), proposal.picks, strict=True
        ):
            if (key := (proposal.margin, deficiency.face, number, level)) not in self._results:
                self._results[key] = self._search(proposal.margin, level, deficiency, number)
            chosen.append(self._results[key])
        return chosen

    def _search(self, margin: int, level: int, deficiency: Deficiency, number: int) -> ProductResult:
        analysis, product, tariff = self._with_margin(margin, level), self.products[number], self._tariff
        if deficiency.role == "shear":
            return exact.in_shear(
                analysis, zones.Stretches(analysis, deficiency), product, tariff, prune=True
            ).finished()
        clamps = self._clamps.for_deficiencies(self.deficiencies(margin))
        return product_search.search(analysis, deficiency, product, tariff, clamps, prune=True)

    def _with_margin(self, margin: int, level: int = 0) -> BeamAnalysis:
        space = self.analysis.scenario.space
        ceiling = space.max_utilisation * (1 - margin / 100)
        return self.analysis.within(
            replace(space, max_utilisation=ceiling, prestress=space.prestress[level : level + 1])
        )


def _likeness(product: Product) -> tuple[object, ...]:
    """An order in which neighbours are alike, so that a sampler can learn from one about the next."""
    area = product.width * product.thickness if product.technique == "sheet" else product.area
    price = product.price.per_metre if product.price else inf
    for_stiffness = price / max(product.modulus * area, 1.0)
    return product.technique, for_stiffness, product.name, product.manufacturer, product.supplier
