"""Checks as tables of layouts × places, for the search."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import reduce

import numpy as np

from optimizer.checks.job import Job, Probe
from optimizer.codes.protocol import Deflection, End, Outcome, passes
from optimizer.model.arrays import Array, Num
from optimizer.model.design import Face, Layouts, Role


@dataclass
class Tally:
    """Counts of one task's work. `unsolved` are results with no equilibrium, each of which fails its check."""

    candidates: int = 0
    evaluated: int = 0
    unsolved: int = 0


def utilisation(
    probes: Iterable[Probe], rows: int, stations: Array, tally: Tally | None = None, *, hasty: bool = False
) -> Array:
    """The worst utilisation of each layout at each of the sorted stations, as a share of what is allowed.

    With `hasty`, the remaining checks are skipped once every layout has failed at every station.
    """
    worst = np.zeros((rows, len(stations)))
    for probe in probes:
        everywhere = len(probe.sites.x) == len(stations)
        own = worst if everywhere else np.zeros((rows, len(probe.sites.x)))
        outcomes = probe.outcomes()
        for outcome in outcomes:
            used = outcome.utilisation
            np.maximum(own, used if outcome.ceiling == 1 else used / outcome.ceiling, out=own)
        if not outcomes:
            continue
        if tally is not None and own.size and own.max() == np.inf:
            tally.unsolved += sum(int((np.isnan(o.demand + o.capacity) & o.applies).sum()) for o in outcomes)
        if not everywhere:
            columns = np.searchsorted(stations, probe.sites.index)
            worst[:, columns] = np.maximum(worst[:, columns], own)
        if hasty and not passes(worst.min()):
            break
    return worst


def at_stations(
    job: Job, role: Role, face: Face, frp: Layouts | None, stations: Array, tally: Tally | None = None
) -> Array:
    rows = 1 if frp is None else len(frp)
    return utilisation(job.section_probes(role, face, frp, stations), rows, stations, tally)


def screen(job: Job, role: Role, frp: Layouts, stations: Array, tally: Tally | None = None) -> Array:
    """Layouts × stations: whether the section checks pass."""
    probes = job.section_probes(role, frp.face, frp, stations)
    return passes(utilisation(probes, len(frp), stations, tally, hasty=True))


def sections_pass(
    job: Job, role: Role, face: Face, frp: Layouts | None, cells: Array, tally: Tally | None = None
) -> Array:
    """Layouts × cells: whether the section checks pass at both ends of the cell."""
    stations = job.stations.bounding(cells)
    passed = passes(at_stations(job, role, face, frp, stations, tally))
    free = frp is None or np.all(
        [job.stations.unobstructed(own, frp.middle_gap)[cells] for own in frp.faces], axis=0
    )
    return np.logical_and(*job.stations.at_ends(passed, stations, cells)) & free


def ends_pass(job: Job, frp: Layouts, end: End, positions: Array, tally: Tally | None = None) -> Array:
    """Layouts × positions."""
    stations = job.stations.inside(positions, end.inward)
    return passes(utilisation(job.end_probes(frp, end, positions), len(frp), stations, tally))


def within_bond(job: Job, frp: Layouts, ends: Iterable[tuple[Num, End]]) -> Layouts:
    """NSM whose force is at most what bond anchors between each section and these ends, given by position."""
    if not frp.is_nsm or np.all(job.code.is_held(frp)):
        return frp

    def anchored(length: Num, end: End) -> Num:
        """Beyond the prestress, which takes a length of its own and its part of what the whole length anchors."""
        beyond, whole = (
            job.code.nsm_anchored_force(frp, np.maximum(l_b, 0.0), end.anchorage)
            for l_b in (length - frp.anchor_length, length)
        )
        return np.minimum(beyond, np.maximum(whole - frp.lasting_force, 0.0))

    def force(x: Array) -> Num:
        bond = reduce(np.minimum, (anchored(end.inward * (x - at), end) for at, end in ends))
        return np.where(job.code.is_held(frp), np.inf, bond)

    return replace(frp, bond_force=force)


def bond_suffices(job: Job, frp: Layouts, end: End, positions: Array, stations: Array) -> Array | bool:
    """Layouts × positions: whether NSM that ends there gives its strength at all these stations."""
    if not frp.is_nsm or np.isinf(job.code.nsm_anchored_force(frp, 1.0, end.anchorage)).all():
        return True
    each = frp.take(np.repeat(np.arange(len(frp)), len(positions)))
    ends = [(np.tile(job.stations.positions[positions], len(frp))[:, None], end)]
    probes = job.section_probes(
        "flexure", frp.face, within_bond(job, each, ends), stations, strength_only=True
    )
    return passes(utilisation(probes, len(each), stations)).all(axis=1).reshape(len(frp), -1)


def curvature(job: Job, deflection: Deflection, face: Face, frp: Layouts | None, cells: Array) -> Array:
    """Layouts × cells: the mean curvature of the cell."""
    stations = job.stations.bounding(cells)
    with np.errstate(all="ignore"):
        values = deflection.curvature(job.sites[face].take(stations), frp)
    values = np.broadcast_to(values, (1 if frp is None else len(frp), len(stations)))
    return job.stations.at_ends(values, stations, cells).mean(axis=0)


def nearest_miss(job: Job, role: Role, frp: Layouts, stations: Array) -> tuple[int, float, Outcome]:
    """The layout that comes nearest to passing at these stations, its utilisation and the check that sets it.

    A layout that can be built is nearer than any that cannot.
    """
    outcomes = [o for probe in job.section_probes(role, frp.face, frp, stations) for o in probe.outcomes()]
    used = np.array([(o.utilisation + np.zeros((len(frp), 1))).max(axis=1) for o in outcomes])
    detailing = np.array([o.limit.kind == "detailing" for o in outcomes])
    misfit = np.where(passes(used[detailing]), 0.0, used[detailing]).max(axis=0)
    row = int(np.lexsort((used[~detailing].max(axis=0), misfit))[0])
    ranking = np.where(detailing == (misfit[row] > 0), used[:, row], -1.0)
    return row, float(ranking.max()), outcomes[int(ranking.argmax())]
