"""Checks as tables of layouts × places, for the search."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from optimizer.checks.analysis import Analysis
from optimizer.checks.blocks import in_block
from optimizer.checks.bound_check import BoundCheck
from optimizer.codes.protocol.checks import Deflection, Outcome, passes
from optimizer.model.arrays import Array
from optimizer.model.design import Face, Layouts, Role


@dataclass
class SearchCounts:
    """How many layouts one product's search had and worked out, and how many solves found no equilibrium.

    The solves of a block of several products count with the first of them.
    """

    candidates: int = 0
    evaluated: int = 0
    unsolved: int = 0


def utilisation(
    checks: Iterable[BoundCheck],
    rows: int,
    stations: Array,
    counts: SearchCounts | None = None,
    *,
    stop_early: bool = False,
) -> Array:
    """The worst utilisation of each layout at each of the sorted stations, as a share of what is allowed.

    With `stop_early`, the remaining checks are skipped once every layout has failed at every station.
    """
    worst = np.zeros((rows, len(stations)))
    for bound in checks:
        everywhere = len(bound.sections.x) == len(stations)
        table = worst if everywhere else np.zeros((rows, len(bound.sections.x)))
        outcomes = bound.outcomes()
        for outcome in outcomes:
            used = outcome.utilisation
            np.maximum(table, used if outcome.ceiling == 1 else used / outcome.ceiling, out=table)
        if not outcomes:
            continue
        if counts is not None and table.size and table.max() == np.inf:
            counts.unsolved += sum(int((np.isnan(o.demand + o.capacity) & o.applies).sum()) for o in outcomes)
        if not everywhere:
            columns = np.searchsorted(stations, bound.sections.index)
            worst[:, columns] = np.maximum(worst[:, columns], table)
        if stop_early and not passes(worst.min()):
            break
    return worst


def at_stations(
    analysis: Analysis,
    role: Role,
    face: Face,
    frp: Layouts | None,
    stations: Array,
    counts: SearchCounts | None = None,
) -> Array:
    rows = 1 if frp is None else len(frp)
    return utilisation(analysis.section_checks(role, face, frp, stations), rows, stations, counts)


def screen(
    analysis: Analysis, role: Role, frp: Layouts, stations: Array, counts: SearchCounts | None = None
) -> Array:
    """Layouts × stations: whether the section checks pass."""

    def table(block: Layouts) -> Array:
        checks = analysis.section_checks(role, block.face, block, stations)
        return passes(utilisation(checks, len(block), stations, counts, stop_early=True))

    return in_block((screen, analysis, role, stations.tobytes()), frp, len(stations), table)


def sections_pass(
    analysis: Analysis,
    role: Role,
    face: Face,
    frp: Layouts,
    cells: Array,
    counts: SearchCounts | None = None,
) -> Array:
    """Layouts × cells: whether the cell is free of keep-outs, and the section checks pass at both its ends."""

    def table(block: Layouts) -> Array:
        stations = analysis.stations.bounding(cells)
        passed = passes(at_stations(analysis, role, face, block, stations, counts))
        free = [analysis.stations.unobstructed(side, block.middle_gap)[cells] for side in block.faces]
        return np.logical_and(*analysis.stations.at_ends(passed, stations, cells)) & np.all(free, axis=0)

    return in_block((sections_pass, analysis, role, face, cells.tobytes()), frp, len(cells), table)


def curvature(
    analysis: Analysis, deflection: Deflection, face: Face, frp: Layouts | None, cells: Array
) -> Array:
    """Layouts × cells: the mean curvature of the cell."""
    stations = analysis.stations.bounding(cells)
    with np.errstate(all="ignore"):
        values = deflection.curvature(analysis.sections[face].take(stations), frp)
    values = np.broadcast_to(values, (1 if frp is None else len(frp), len(stations)))
    return analysis.stations.at_ends(values, stations, cells).mean(axis=0)


def nearest_attempt(
    analysis: Analysis, role: Role, frp: Layouts, stations: Array
) -> tuple[int, float, Outcome]:
    """The layout that comes nearest to passing at these stations, its utilisation and the check that sets it.

    A layout that can be built is nearer than any that cannot.
    """
    outcomes = [
        o for bound in analysis.section_checks(role, frp.face, frp, stations) for o in bound.outcomes()
    ]
    used = np.array([(o.utilisation + np.zeros((len(frp), 1))).max(axis=1) for o in outcomes])
    detailing = np.array([o.limit.kind == "detailing" for o in outcomes])
    misfit = np.where(passes(used[detailing]), 0.0, used[detailing]).max(axis=0)
    row = int(np.lexsort((used[~detailing].max(axis=0), misfit))[0])
    ranking = np.where(detailing == (misfit[row] > 0), used[:, row], -1.0)
    return row, float(ranking.max()), outcomes[int(ranking.argmax())]
