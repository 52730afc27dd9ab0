"""One product's cures of the flexural need of one face."""

import numpy as np

from optimizer.checks import tables
from optimizer.checks.job import Job
from optimizer.codes.protocol import passes
from optimizer.costing.tariff import Tariff
from optimizer.model.product import Product
from optimizer.search import space
from optimizer.search.clamps import Clamps
from optimizer.search.needs import Need
from optimizer.search.offers import Answer, Miss, Offer, explain, frontier
from optimizer.search.strips import Window


def search(job: Job, need: Need, product: Product, tariff: Tariff, clamps: Clamps, prune: bool) -> Answer:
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
                windows[first, last] = Window(
                    job, frp, stretches, bounds, tariff, clamps, answer.tally, prune
                )

    # A path over the stretches: each step is one part that serves one or more of them.
    reached: list[list[Offer]] = [[Offer(tariff.empty)], *([] for _ in range(count))]
    for (first, last), window in windows.items():
        if reached[first]:
            survivors = np.logical_or(screen[:, np.isin(stations, window.worst)].all(axis=1), not prune)
            steps = window.offers(survivors, reached[first], reached[last + 1])
            reached[last + 1] = frontier(reached[last + 1] + [a + b for a in reached[first] for b in steps])

    answer.offers = [offer for offer in reached[count] if clamps.can_hold(offer.wants)]
    if answer.offers:
        answer.ideal = np.min([offer.basket + clamps.least(offer.wants) for offer in answer.offers], axis=0)
    else:
        row, used, outcome = tables.nearest_miss(job, "flexure", frp, stations)
        parts = tuple(windows[k, k].longest(row) for k in range(count) if (k, k) in windows)
        blocked = "the member falls short where a support, a haunch or a keep-out leaves no room for FRP"
        answer.miss = Miss(explain(outcome, used) if len(parts) == count else blocked, used, parts)
    return answer
