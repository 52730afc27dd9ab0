"""The cheapest bars of each product for a new member."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from optimizer.checks import tables
from optimizer.checks.analysis import Analysis
from optimizer.checks.products import longest_piece
from optimizer.checks.tables import SearchCounts
from optimizer.codes.clause import scalar
from optimizer.codes.protocol.checks import passes
from optimizer.codes.protocol.new_member import BarsByFace
from optimizer.costing import bill
from optimizer.costing.suppliers import on_sale, why_unpriced
from optimizer.members.frp_bar_beam import checker
from optimizer.messages import Text, say
from optimizer.model.arrays import Array
from optimizer.model.design import Part
from optimizer.model.frp_bars import Bars
from optimizer.model.market.product import Product
from optimizer.model.results.findings import ProductBest, Rejection
from optimizer.search.candidates import Need, Solution, worst_failure
from optimizer.search.one_per_product import OnePerProduct

_BLOCK = 512
"""How many designs are checked at a time, fewest bars first."""


@dataclass
class ProductResult:
    """One product's passing `designs`: that with the fewest plain bars, and that with the fewest tendons.

    Within either kind, no cost falls as bars are added. Where none passes, there is a `reason`, or else the `nearest`
    attempt with its utilisation.
    """

    product: Product
    designs: list[tuple[Part, ...]] = field(default_factory=list)
    reason: Text | None = None
    nearest: tuple[float, tuple[Part, ...]] = (np.inf, ())
    counts: SearchCounts = field(default_factory=SearchCounts)


class BarCandidates(OnePerProduct):
    """One design for each product."""

    def __init__(self, analysis: Analysis, *, prune: bool) -> None:
        self._analysis, scenario = analysis, analysis.scenario
        self._results = [
            search(analysis, product, prune=prune) for product in on_sale(scenario.products, scenario.rates)
        ]
        self._cheapest = [
            min(map(self._priced, result.designs), key=_order) for result in self._results if result.designs
        ]
        ranked = sorted((solution for solution in self._cheapest if solution.cost < np.inf), key=_order)
        super().__init__((result.product for result in self._results), ranked)
        self.counts, self.feasible = [result.counts for result in self._results], len(self._ranked)

    def _priced(self, parts: tuple[Part, ...]) -> Solution:
        cost = bill.of_design(parts, self._analysis.scenario)[1].cost
        return Solution(cost.total if cost else np.inf, parts)

    def space(self) -> tuple[Text, ...]:
        return checker.code_of(self._analysis).space()

    def _best_of(self, solution: Solution) -> ProductBest:
        priced, whole = bill.of_design(solution.parts, self._analysis.scenario)
        main = max(priced, key=lambda entry: entry.part.count * entry.part.layers)
        bars = Bars.of(main.part, self._analysis.member)
        stiffness = scalar(bars.area) * bars.product.modulus
        return ProductBest(main, priced, whole, checker.code_of(self._analysis).design_force(bars), stiffness)

    def offers(self) -> Iterator[Need]:
        yield Need("flexure", self._ranked)

    def rejected(self) -> Iterator[Rejection]:
        for solution in (solution for solution in self._cheapest if solution.cost == np.inf):
            yield Rejection(solution.parts[0].product, "flexure", say("rejected-unpriced-bill"))
        for result in (result for result in self._results if not result.designs):
            reason = result.reason or worst_failure(
                checker.check(self._analysis, result.nearest[1]).results()
            )
            yield Rejection(result.product, "flexure", reason)

    def nearest(self) -> Sequence[Part]:
        attempts = (result.nearest for result in self._results if result.nearest[1])
        return min(attempts, key=lambda attempt: attempt[0], default=(np.inf, ()))[1]


def _order(solution: Solution) -> tuple[float, str, str]:
    product = solution.parts[0].product
    return round(solution.cost, 4), product.name, product.supplier


def search(analysis: Analysis, product: Product, *, prune: bool = True) -> ProductResult:
    """With `prune`, only what passes at the worst stations is checked at the others."""
    result = ProductResult(product, reason=_left_out(analysis, product))
    faces, code = checker.faces(analysis), checker.code_of(analysis)
    if result.reason:
        return result
    for kind in zip(*(code.candidates(product, face) for face in faces), strict=True):
        if any(checker.excluded(analysis, product, bars.face, bars.are_tendons) for bars in kind):
            continue
        screened = [_screen(analysis, bars, prune, result.counts) for bars in kind]
        bars_at, used = _fewest(analysis, [bars for bars, _ in screened])
        used = max(used, *(worst for _, worst in screened))
        parts = tuple(bars.part(0, analysis.member) for bars in bars_at.values())
        if passes(used):
            result.designs.append(parts)
        elif not result.nearest[1] or used < result.nearest[0]:
            result.nearest = used, parts
    return result


def _left_out(analysis: Analysis, product: Product) -> Text | None:
    scenario = analysis.scenario
    if reason := checker.excluded(analysis, product, "soffit", False) or scenario.space.leaves_out(product):
        return reason
    if product.price is None:
        return why_unpriced(scenario.rates)
    return say("rejected-short-coil") if longest_piece(product) < analysis.member.length else None


def _screen(analysis: Analysis, bars: Bars, prune: bool, counts: SearchCounts) -> tuple[Bars, float]:
    """The layouts that pass every section check; if none does, the nearest, with its utilisation."""

    def worst(some: Bars, stations: Array) -> Array:
        checks = checker.checks(analysis, some, stations)
        return tables.utilisation(checks, len(some), stations, counts).max(axis=1)

    counts.candidates += len(bars)
    critical = _critical(analysis, bars)
    used = worst(bars, critical)
    rows = np.flatnonzero(passes(used) | (not prune))
    counts.evaluated += len(rows)
    if len(rows):
        used[rows] = worst(bars.take(rows), np.arange(len(analysis.stations.x)))
    if passes(used).any():
        return bars.take(np.flatnonzero(passes(used))), 0.0
    # Bars that can be built are nearer than any that cannot.
    outcomes = (o for bound in checker.checks(analysis, bars, critical) for o in bound.outcomes())
    misfits = [o.utilisation + np.zeros((len(bars), 1)) for o in outcomes if o.limit.id.startswith("fit-")]
    row = int(np.lexsort((used, ~passes(np.hstack(misfits)).all(axis=1)))[0])
    return bars.take([row]), float(used[row])


def _critical(analysis: Analysis, bars: Bars) -> Array:
    """The stations of the greatest moment and shear, and an end, where prestress meets no load."""
    forces = analysis.sections[bars.face].forces("uls")
    clear = analysis.stations_of("shear")
    return np.unique([0, forces.M.argmax(), clear[forces.V[clear].argmax()]])


def _fewest(analysis: Analysis, faces: list[Bars]) -> tuple[BarsByFace, float]:
    """The design with the fewest bars that passes the checks of whole designs, or else the nearest to it."""
    best: tuple[BarsByFace, float] | None = None
    for bars_at in _pairings(faces):
        used = np.zeros((len(bars_at[faces[0].face]), 1))
        for span in checker.deflected_spans(analysis):
            for outcome in checker.span_outcomes(analysis, bars_at, span):
                used = np.maximum(used, outcome.utilisation / outcome.ceiling)
        row = int(passes(used).argmax() if passes(used).any() else used.argmin())
        if best is None or used[row].item() < best[1]:
            best = {face: bars.take([row]) for face, bars in bars_at.items()}, used[row].item()
        if passes(best[1]):
            break
    assert best is not None
    return best


def _pairings(faces: list[Bars]) -> Iterator[BarsByFace]:
    """Every choice of a layout for each face, in blocks, by the number of bars."""
    choices = np.indices([len(bars) for bars in faces]).reshape(len(faces), -1)
    pieces = sum((bars.count * bars.layers).ravel()[rows] for bars, rows in zip(faces, choices, strict=True))
    choices = choices[:, np.argsort(pieces, kind="stable")]
    for first in range(0, choices.shape[1], _BLOCK):
        block = choices[:, first : first + _BLOCK]
        yield {bars.face: bars.take(rows) for bars, rows in zip(faces, block, strict=True)}
