"""The cheapest jacket of each product: its layers, and the radius of the corners."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from math import inf, isnan

from optimizer.checks.tables import SearchCounts
from optimizer.codes.protocol.checks import passes
from optimizer.costing import bill, quantities
from optimizer.costing.suppliers import on_sale, why_unpriced
from optimizer.mechanics.interaction import ColumnSection
from optimizer.members.column import checker
from optimizer.members.column.analysis import ColumnAnalysis
from optimizer.messages import Text, say
from optimizer.model.design import Part
from optimizer.model.market.product import Product
from optimizer.model.results.findings import CheckResult, ProductBest, Rejection, governing
from optimizer.search.candidates import Need, Solution, worst_failure
from optimizer.search.one_per_product import OnePerProduct

RADII = {"si": (15.0, 20.0, 25.0, 30.0, 40.0, 50.0), "us": (12.7, 19.05, 25.4, 31.75, 38.1, 50.8)}
"""To which corners are ground, in mm."""


@dataclass
class ProductResult:
    """One product's `best` jacket. Where none passes, there is a `reason`, or else the heaviest `attempt`."""

    product: Product
    best: Solution | None = None
    reason: Text | None = None
    attempt: Part | None = None
    counts: SearchCounts = field(default_factory=SearchCounts)


def radii(analysis: ColumnAnalysis) -> tuple[float, ...]:
    """The stated radius, or those from the code's least up to the cover."""
    column, least = analysis.column, analysis.rules.least_radius
    if column.is_round or column.corner_radius is not None:
        return (column.greatest_radius,)
    steps = RADII[analysis.scenario.units]
    return tuple(r for r in steps if least <= r <= column.greatest_radius + 1e-6) or (column.greatest_radius,)


class JacketCandidates(OnePerProduct):
    """One design for each product. `incurable` holds the failed checks that no jacket changes."""

    def __init__(self, analysis: ColumnAnalysis, incurable: Sequence[CheckResult], *, prune: bool) -> None:
        self._analysis, self._prune, scenario = analysis, prune, analysis.scenario
        self._radii = radii(analysis)
        self._is_adequate = governing(checker.check(analysis, ()).results()).passed
        blocked = governing(tuple(incurable)) if incurable else None
        self._blocked = say("rejected-incurable", title=blocked.title, check=blocked.id) if blocked else None
        products = () if self._is_adequate else on_sale(scenario.products, scenario.rates)
        self._results = [self._search(product) for product in products]
        found = (result.best for result in self._results if result.best)
        self._passing = sorted(found, key=_order)
        super().__init__((result.product for result in self._results), [] if self._blocked else self._passing)
        self.counts = [result.counts for result in self._results]
        self.feasible = len(self._ranked) + self._is_adequate

    def _search(self, product: Product) -> ProductResult:
        """At one radius no cost falls as layers are added, so the first jacket that passes is the cheapest."""
        analysis, result = self._analysis, ProductResult(product, reason=self._left_out(product))
        if result.reason:
            return result
        most = min(analysis.scenario.space.max_layers, analysis.code.detailing.most_layers(product))
        result.attempt = analysis.column.jacket(product, most, self._radii[-1])
        result.counts.candidates, passing = most * len(self._radii), []
        for radius in self._radii:
            for layers in range(1, most + 1):
                jacket = analysis.column.jacket(product, layers, radius)
                if self._passes(jacket, result.counts):
                    passing.append(self._priced(jacket))
                    if self._prune:
                        break
        if passing and (best := min(passing, key=_order)).cost < inf:
            result.best = best
        elif passing:
            result.reason = say("rejected-unpriced-bill")
        return result

    def _left_out(self, product: Product) -> Text | None:
        analysis, scenario = self._analysis, self._analysis.scenario
        if product.technique != "sheet":
            return say("unfit-round-a-corner")
        if "sheet" not in scenario.space.techniques:
            return say("rejected-by-techniques", technique="sheet")
        if reason := scenario.space.leaves_out(product):
            return reason
        if not product.width:
            return say("rejected-no-roll-width")
        if uncovered := checker.excluded(analysis, analysis.column.jacket(product, 1, 0.0)):
            return uncovered
        return why_unpriced(scenario.rates) if product.price is None else None

    def _passes(self, jacket: Part, counts: SearchCounts) -> bool:
        analysis = self._analysis
        if not self._prune:
            counts.evaluated += 1
            return governing(checker.check(analysis, [jacket]).results()).passed
        # No point of a diagram lies above its greatest force, which takes no section solve.
        section, force, bare = self._heaviest
        if not passes(force / max(analysis.rules.greatest_force(section, jacket), bare) / analysis.ceiling):
            return False
        counts.evaluated += 1
        return all(check.passes() for check in checker.strength_checks(analysis, jacket)) and all(
            passes(outcome.utilisation) for outcome in checker.detailing(analysis, jacket)
        )

    @cached_property
    def _heaviest(self) -> tuple[ColumnSection, float, float]:
        """The section, the greatest factored force, and the most that the bare column carries."""
        way = self._analysis.bendings("uls")[0]
        return way.section, float(way.force.max()), self._analysis.bare(way.section).greatest

    def _priced(self, jacket: Part) -> Solution:
        scenario = self._analysis.scenario
        cost = bill.amount(quantities.works([jacket], scenario), scenario.rates)
        return Solution(inf if isnan(cost) else cost, (jacket,))

    def space(self) -> tuple[Text, ...]:
        column, layers = self._analysis.column, self._analysis.scenario.space.max_layers
        return (say("jackets-searched", layers=layers, radii=None if column.is_round else self._radii),)

    def rank(self, top: int, supplier: str | None = None) -> list[Solution]:
        return [Solution(0.0)] if self._is_adequate else super().rank(top, supplier)

    def _best_of(self, solution: Solution) -> ProductBest:
        """Its force is the guaranteed one for a metre of height, and its stiffness that for a mm; both on one side."""
        (jacket,) = solution.parts
        product, (priced, whole) = jacket.product, bill.of_design([jacket], self._analysis.scenario)
        thickness = jacket.layers * product.thickness
        force = 1e3 * thickness * product.strength * product.guaranteed_share
        return ProductBest(priced[0], priced, whole, force, thickness * product.modulus)

    def offers(self) -> Iterator[Need]:
        if not self._is_adequate:
            yield Need("confinement", self._ranked)

    @cached_property
    def _failures(self) -> dict[Part, tuple[CheckResult, ...]]:
        """The checks of strength and detailing of each product's heaviest jacket, where none of its jackets passes."""
        failed = (r.attempt for r in self._results if r.attempt and not (r.best or r.reason))
        return {jacket: checker.of_jacket(self._analysis, jacket).results() for jacket in failed}

    def rejected(self) -> Iterator[Rejection]:
        for result in self._results:
            if reason := result.reason or self._blocked:
                yield Rejection(result.product, "confinement", reason)
            elif result.attempt and not result.best:
                yield Rejection(result.product, "confinement", worst_failure(self._failures[result.attempt]))

    def nearest(self) -> Sequence[Part]:
        """Where the column fails whatever its jacket, that is the cheapest which passes all the other checks."""
        if self._passing:
            return self._passing[0].parts
        return sorted(self._failures, key=lambda jacket: governing(self._failures[jacket]).utilisation)[:1]


def _order(solution: Solution) -> tuple[float, str, str, int, float]:
    (jacket,) = solution.parts
    return (
        round(solution.cost, 4),
        jacket.product.name,
        jacket.product.supplier,
        jacket.layers,
        jacket.corner_radius,
    )
