"""The cheapest bars of one product for a new member."""

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from optimizer.checks import bars as checker
from optimizer.checks import placing, tables
from optimizer.checks.job import Job
from optimizer.checks.tables import Tally
from optimizer.codes.new_member import Cage
from optimizer.codes.protocol import passes
from optimizer.costing.suppliers import why_unpriced
from optimizer.model.arrays import Array
from optimizer.model.bars import Bars
from optimizer.model.design import Part
from optimizer.model.product import Product

_BLOCK = 512
"""How many designs are checked at a time, fewest bars first."""


@dataclass
class Found:
    """`designs` pass: that with the fewest plain bars, and that with the fewest tendons.

    Within either kind, no cost falls as bars are added. Where there is none, there is a `reason`, or else the
    `nearest` attempt, with its utilisation.
    """

    product: Product
    designs: list[tuple[Part, ...]] = field(default_factory=list)
    reason: str = ""
    nearest: tuple[float, tuple[Part, ...]] = (np.inf, ())
    tally: Tally = field(default_factory=Tally)


def search(job: Job, product: Product, *, prune: bool = True) -> Found:
    """With `prune`, only what passes at the worst stations is checked at the others."""
    found, faces, code = (
        Found(product, reason=_left_out(job, product)),
        checker.faces(job),
        checker.code_of(job),
    )
    if found.reason:
        return found
    for kind in zip(*(code.candidates(product, face) for face in faces), strict=True):
        if any(checker.excluded(job, product, bars.face, bars.are_tendons) for bars in kind):
            continue
        screened = [_screen(job, bars, prune, found.tally) for bars in kind]
        cage, used = _fewest(job, [bars for bars, _ in screened])
        used = max(used, *(worst for _, worst in screened))
        parts = tuple(bars.part(0, job.member) for bars in cage.values())
        if passes(used):
            found.designs.append(parts)
        elif not found.nearest[1] or used < found.nearest[0]:
            found.nearest = used, parts
    return found


def _left_out(job: Job, product: Product) -> str:
    if reason := checker.excluded(job, product, "soffit", False) or job.scenario.space.leaves_out(product):
        return reason
    if product.price is None:
        return why_unpriced(job.scenario.rates)
    too_short = placing.longest_piece(product) < job.member.length
    return "its coil is shorter than the member, and bars are not spliced" * too_short


def _screen(job: Job, bars: Bars, prune: bool, tally: Tally) -> tuple[Bars, float]:
    """The layouts that pass every section check; if none does, the nearest, with its utilisation."""

    def worst(some: Bars, stations: Array) -> Array:
        return tables.utilisation(checker.probes(job, some, stations), len(some), stations, tally).max(axis=1)

    tally.candidates += len(bars)
    critical = _critical(job, bars)
    used = worst(bars, critical)
    rows = np.flatnonzero(passes(used) | (not prune))
    tally.evaluated += len(rows)
    if len(rows):
        used[rows] = worst(bars.take(rows), np.arange(len(job.stations.x)))
    if passes(used).any():
        return bars.take(np.flatnonzero(passes(used))), 0.0
    # Bars that can be built are nearer than any that cannot.
    outcomes = (o for probe in checker.probes(job, bars, critical) for o in probe.outcomes())
    misfits = [o.utilisation + np.zeros((len(bars), 1)) for o in outcomes if o.limit.id.startswith("fit-")]
    row = int(np.lexsort((used, ~passes(np.hstack(misfits)).all(axis=1)))[0])
    return bars.take([row]), float(used[row])


def _critical(job: Job, bars: Bars) -> Array:
    """The stations of the greatest moment and shear, and an end, where prestress meets no load."""
    forces, clear = job.sites[bars.face].forces("uls"), job.stations.bounding(job.cells("shear"))
    return np.unique([0, forces.M.argmax(), clear[forces.V[clear].argmax()]])


def _fewest(job: Job, faces: list[Bars]) -> tuple[Cage, float]:
    """The design with the fewest bars that passes the checks of whole designs, or else the nearest to it."""
    best: tuple[Cage, float] | None = None
    for cage in _cages(faces):
        used = np.zeros((len(cage[faces[0].face]), 1))
        for bay in checker.bays(job):
            for outcome in checker.bay_outcomes(job, cage, bay):
                used = np.maximum(used, outcome.utilisation / outcome.ceiling)
        row = int(passes(used).argmax() if passes(used).any() else used.argmin())
        if best is None or used[row].item() < best[1]:
            best = {face: bars.take([row]) for face, bars in cage.items()}, used[row].item()
        if passes(best[1]):
            break
    assert best is not None
    return best


def _cages(faces: list[Bars]) -> Iterator[Cage]:
    """Every choice of a layout for each face, in blocks, by the number of bars."""
    choices = np.indices([len(bars) for bars in faces]).reshape(len(faces), -1)
    pieces = sum((bars.count * bars.layers).ravel()[rows] for bars, rows in zip(faces, choices, strict=True))
    choices = choices[:, np.argsort(pieces, kind="stable")]
    for first in range(0, choices.shape[1], _BLOCK):
        block = choices[:, first : first + _BLOCK]
        yield {bars.face: bars.take(rows) for bars, rows in zip(faces, block, strict=True)}
