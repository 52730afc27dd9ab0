"""One product's cheapest cure of the flexural need of one face."""

import numpy as np

from optimizer.checks import tables
from optimizer.checks.job import Job
from optimizer.codes.protocol import passes
from optimizer.model.product import Product
from optimizer.search import space
from optimizer.search.clamps import Clamps
from optimizer.search.needs import Need
from optimizer.search.offers import TIE, Answer, Miss, Offer, explain
from optimizer.search.strips import Window


def search(job: Job, need: Need, product: Product, clamps: Clamps, prune: bool) -> Answer:
    answer, count = Answer(product), len(need.stretches)
    if need.face not in job.scenario.space.faces:
        return Answer(product, miss=Miss(f"search.faces leaves out the {need.face}"))
    if reason := job.excluded(product, "flexure", need.face):
        return Answer(product, miss=Miss(reason))
    frp, stations = space.flexural(job, product, need.face), need.worst_stations
    answer.tally.candidates = len(frp)
    screen = passes(tables.at_stations(job, "flexure", need.face, frp, stations, answer.tally))

    windows: dict[tuple[int, int], Window] = {}
    for last in range(count):
        for first in range(last, -1, -1):
            if bounds := need.window(job, need.face, first, last):
                stretches = need.stretches[first : last + 1]
                windows[first, last] = Window(job, frp, stretches, bounds, clamps, answer.tally, prune)

    def cheapest(maker: str | None) -> Offer | None:
        """A shortest path over the stretches: each step is one part that serves one or more of them."""
        reached = {0: Offer(0.0)}
        for (first, last), window in windows.items():
            if first in reached:
                bound = reached[last + 1].cost - reached[first].cost - TIE if last + 1 in reached else np.inf
                survivors = np.logical_or(screen[:, np.isin(stations, window.worst)].all(axis=1), not prune)
                if offer := window.cheapest(maker, survivors, bound):
                    reached[last + 1] = reached[first] + offer
        return reached.get(count)

    answer.best = answer.own = cheapest(None)
    if answer.best is None:
        row, used, outcome = tables.nearest_miss(job, "flexure", frp, stations)
        parts = tuple(windows[k, k].longest(row) for k in range(count) if (k, k) in windows)
        blocked = "the member falls short where a support, a haunch or a keep-out leaves no room for FRP"
        answer.miss = Miss(explain(outcome, used) if len(parts) == count else blocked, used, parts)
    elif any(part.product.manufacturer != product.manufacturer for part in answer.best.parts):
        answer.own = cheapest(product.manufacturer)
    return answer
