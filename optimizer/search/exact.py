"""The exact search: every product against every need, then the cheapest choices of products."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

from optimizer.checks.job import Job
from optimizer.model.product import Product
from optimizer.search import flexure, needs, shear, zones
from optimizer.search.clamps import Clamps
from optimizer.search.needs import Need
from optimizer.search.offers import Answer, Miss, Offer

Answers = Sequence[tuple[Need, Sequence[Answer]]]


@dataclass(frozen=True)
class _Choice:
    offer: Offer
    names: tuple[tuple[str, str], ...] = ()


def answers(job: Job, *, prune: bool, jobs: int) -> Answers:
    """Each product's answer to each need. With `prune` off, nothing is screened or bounded."""
    from joblib import Parallel, delayed

    found = []
    with Parallel(n_jobs=jobs, require="sharedmem") as parallel:
        for need in needs.find(job):
            search: Callable[[Product], Answer]
            if need.role == "flexure":
                search = partial(flexure.search, job, need, clamps=Clamps(job), prune=prune)
            else:
                search = partial(shear.search, job, need, stretches=zones.reaches(job, need), prune=prune)
            found.append((need, parallel(delayed(_answer)(job, search, p) for p in job.scenario.products)))
    return found


def rank(found: Answers, top: int, maker: str | None = None) -> list[Offer]:
    """The cheapest whole designs, one for each choice of products; with `maker`, of that maker's alone.

    Under the simple cost model the needs do not share any cost, so the best choices extend the best choices.
    """
    choices = [_Choice(Offer(0.0))]
    for _, products in found:
        options = [
            (offer, (answer.product.name, answer.product.manufacturer))
            for answer in products
            if maker in (None, answer.product.manufacturer)
            and (offer := answer.own if maker else answer.best)
        ]
        extended = [_Choice(c.offer + offer, (*c.names, name)) for c in choices for offer, name in options]
        choices = sorted(extended, key=lambda choice: (round(choice.offer.cost, 4), choice.names))[:top]
    return [choice.offer for choice in choices]


def _answer(job: Job, search: Callable[[Product], Answer], product: Product) -> Answer:
    if product.technique == "rebar":
        return Answer(product, miss=Miss("it is an internal bar, not a strengthening product"))
    if product.price is None:
        return Answer(product, miss=Miss("unpriced: it has no price, so it is not ranked"))
    if product.technique not in job.scenario.space.techniques:
        return Answer(product, miss=Miss(f"search.techniques leaves out {product.technique}"))
    if reason := job.scenario.space.leaves_out(product):
        return Answer(product, miss=Miss(reason))
    return search(product)
