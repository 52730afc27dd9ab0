"""The ranking of a new member's bars: one design for each product."""

from collections.abc import Callable, Iterator, Sequence
from math import inf
from time import perf_counter
from typing import Any

from optimizer.checks import bars as checker
from optimizer.checks import rating
from optimizer.checks.job import Job
from optimizer.codes.clause import scalar
from optimizer.costing import suppliers
from optimizer.model.bars import Bars
from optimizer.model.design import Part
from optimizer.model.results import Assessment, Design, Obstacle, ProductBest, Rejection, SearchSummary
from optimizer.search import bars
from optimizer.search.bars import Found
from optimizer.search.offers import shortfall

Checker = Callable[..., Design]
"""Checks and prices parts; with `in_full`, it adds the working and the ratings."""


def ranking(job: Job, checked: Checker, *, top: int, exhaustive: bool) -> dict[str, Any]:
    """The fields of `Findings` that a search fills."""
    started, rates = perf_counter(), job.scenario.rates
    found = [
        bars.search(job, product, prune=not exhaustive)
        for product in suppliers.on_sale(job.scenario.products, rates)
    ]
    seconds = perf_counter() - started
    cheapest = [
        min((_proven(checked, parts) for parts in own.designs), key=_order) for own in found if own.designs
    ]
    ranked = sorted((design for design in cheapest if design.cost), key=_order)
    shown = [checked(_parts(ranked[0]), in_full=True), *ranked[1:top]] if ranked else []
    of_supplier = {_parts(design)[0].product.supplier: design for design in reversed(ranked)}
    return {
        "designs": tuple(shown),
        "search": SearchSummary(
            method="exhaustive" if exhaustive else "exact",
            candidates=sum(own.tally.candidates for own in found),
            evaluated=sum(own.tally.evaluated for own in found),
            feasible=len(ranked),
            unsolved=sum(own.tally.unsolved for own in found),
            proven_cheapest=bool(ranked),
            seconds=seconds,
            space=checker.code_of(job).space(),
        ),
        "by_product": tuple(_best_of(job, design) for design in ranked),
        "by_supplier": suppliers.compare(list(of_supplier.items()), rates),
        "rejected": tuple(_rejected(job, checked, found, cheapest)),
        "obstacle": None if ranked else _obstacle(job, checked, found),
    }


def without_bars(job: Job) -> Assessment:
    """It carries nothing, so it has no rating and no curves."""
    return Assessment(checker.check(job, ()).results(), (), (), None, 0.0)


def _parts(design: Design) -> list[Part]:
    return [priced.part for priced in design.parts]


def _order(design: Design) -> tuple[float, str, str]:
    product = design.parts[0].part.product
    return round(design.cost.total, 4) if design.cost else inf, product.name, product.supplier


def _proven(checked: Checker, parts: Sequence[Part]) -> Design:
    design = checked(parts)
    if not design.passed:
        raise RuntimeError(f"the search offered a design that fails the check {design.governing.id!r}")
    return design


def _best_of(job: Job, design: Design) -> ProductBest:
    main = max(design.parts, key=lambda priced: priced.part.count * priced.part.layers)
    layout = Bars.of(main.part, job.member)
    stiffness = scalar(layout.area) * main.part.product.modulus
    return ProductBest(main, design.parts, design.bill, checker.code_of(job).design_force(layout), stiffness)


def _rejected(
    job: Job, checked: Checker, found: Sequence[Found], cheapest: Sequence[Design]
) -> Iterator[Rejection]:
    for design in (design for design in cheapest if design.cost is None):
        yield Rejection(design.parts[0].part.product, "flexure", "unpriced: a rate of its bill has no figure")
    for own in (own for own in found if not own.designs):
        reason = own.reason
        if not reason:
            worst = checked(own.nearest[1]).governing
            reason = shortfall(worst.title, worst.id, worst.utilisation, worst.note)
        yield Rejection(own.product, "flexure", reason)


def _obstacle(job: Job, checked: Checker, found: Sequence[Found]) -> Obstacle:
    attempts = (own.nearest for own in found if own.nearest[1])
    _, parts = min(attempts, key=lambda attempt: attempt[0], default=(inf, ()))
    nearest = checked(parts, in_full=True)
    return Obstacle(nearest.governing, nearest, rating.load_share(job, parts))
