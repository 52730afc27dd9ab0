"""One product's cheapest cure of the need in shear, over all schemes, angles and anchorages."""

from dataclasses import dataclass
from itertools import product as every

import numpy as np

from optimizer.checks import tables
from optimizer.checks.job import Job
from optimizer.codes.protocol import passes
from optimizer.costing import prices
from optimizer.model.arrays import Array
from optimizer.model.design import SHEAR_FACES, Face, Layouts
from optimizer.model.product import Product
from optimizer.search import space, zones
from optimizer.search.needs import Need
from optimizer.search.offers import TIE, Answer, Miss, Offer, explain
from optimizer.search.zones import Reach


@dataclass(frozen=True, eq=False)
class _Table:
    """Where each layout passes along one stretch, and a cost that no zoning of them can beat."""

    frp: Layouts
    passing: Array
    floor: float


def search(job: Job, need: Need, product: Product, stretches: list[Reach] | None, prune: bool) -> Answer:
    answer, stations = Answer(product), need.worst_stations
    families, reasons = _families(job, product)
    if not families or stretches is None:
        blocked = "the member falls short where no shear FRP can go"
        return Answer(
            product,
            miss=Miss(blocked if families else next(iter(reasons), "search.faces has no face for shear")),
        )

    schemes: dict[tuple[Face, float], list[list[_Table]]] = {}
    for frp in families:
        answer.tally.candidates += len(frp)
        by_stretch = schemes.setdefault((frp.face, frp.angle[0, 0]), [[] for _ in stretches])
        hopeful = np.asarray(
            passes(tables.at_stations(job, "shear", frp.face, frp, stations)).any(axis=0) | (not prune)
        )
        answer.tally.evaluated += len(frp) * bool(hopeful.any())
        for stretch, reach, found in zip(need.stretches, stretches, by_stretch, strict=True):
            if hopeful[np.searchsorted(stations, stretch.worst)]:
                passing = tables.sections_pass(job, "shear", frp.face, frp, reach.cells, answer.tally)
                found.append(_Table(frp, passing, zones.floor(job, frp, reach, passing)))

    def floor(by_stretch: list[list[_Table]]) -> float:
        return round(sum(min((table.floor for table in found), default=np.inf) for found in by_stretch), 6)

    for by_stretch in sorted(schemes.values(), key=floor):
        if prune and floor(by_stretch) >= (answer.best.cost - TIE if answer.best else np.inf):
            break
        offers = [
            _cheapest(job, reach, found, prune) for reach, found in zip(stretches, by_stretch, strict=True)
        ]
        if all(offers):
            offer = sum(filter(None, offers), Offer(0.0))
            if answer.best is None or offer.cost < answer.best.cost - TIE:
                answer.best = answer.own = offer

    if answer.best is None:
        misses = [(*tables.nearest_miss(job, "shear", frp, stations), frp) for frp in families]
        row, used, outcome, frp = min(misses, key=lambda miss: (miss[2].limit.kind == "detailing", miss[1]))
        parts = tuple(zones.part(frp.take([row]), reach.x[0], reach.x[-1]) for reach in stretches)
        answer.miss = Miss(explain(outcome, used), used, parts)
    return answer


def _cheapest(job: Job, reach: Reach, found: list[_Table], prune: bool) -> Offer | None:
    best = None
    for table in found:
        if not prune or table.floor < (best.cost if best else np.inf):
            offer = zones.cheapest(job, table.frp, reach, table.passing, prune)
            if offer and (best is None or offer.cost < best.cost - TIE):
                best = offer
    return best


def _families(job: Job, product: Product) -> tuple[list[Layouts], list[str]]:
    """The layouts of each scheme, angle and anchorage that may be used, and why the others may not."""
    options, families, reasons = job.scenario.space, [], []
    faces = [face for face in ("u-wrap", *SHEAR_FACES) if face in options.faces]
    for face, anchorage in every(dict.fromkeys(faces), options.shear_anchorages):
        anchored = anchorage == "mechanical"
        if reason := job.excluded(product, "shear", face, anchored):
            reasons.append(reason)
        elif anchored and prices.anchor_rate(job.scenario.rates) is None:
            reasons.append("mechanical anchors have no price")
        else:
            families += [space.shear(job, product, face, angle, anchored) for angle in options.angles]
    return families, reasons
