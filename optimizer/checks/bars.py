"""Checks a new member, whose only bars are FRP. `design.check` hands such members on to here."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from optimizer.checks import placing
from optimizer.checks.job import Job, Probe
from optimizer.checks.spans import Span
from optimizer.checks.verdicts import Verdicts
from optimizer.codes.new_member import Bay, Cage, NewMemberCode
from optimizer.codes.protocol import Limit, Outcome
from optimizer.codes.sites import Sites
from optimizer.model.arrays import Array
from optimizer.model.asides import Aside
from optimizer.model.bars import Bars
from optimizer.model.design import Face, Part
from optimizer.model.product import Product

MISSING = Limit("flexure", "Flexural strength", "Concrete alone carries no tension", "kNm")
PULLED = Limit("tension-force", "Strength in tension", MISSING.clause, "kN")
NEEDED = Limit(
    "bars-present", "Each face that can be in tension has bars", "Scope of the code", "", "detailing"
)
WHOLE = Limit("part-length", "The bars run from end to end", "Scope of the code", "mm", "detailing")


def code_of(job: Job) -> NewMemberCode:
    assert isinstance(job.code, NewMemberCode)
    return job.code


def faces(job: Job) -> tuple[Face, ...]:
    """Those that need bars: each that can be in tension. A cantilever alone has no use for bottom bars."""
    bent = any(bay.face == "soffit" for bay in job.spans) or (job.forces["uls"].M > 0).any()
    pulled = any(case.any() for case in job.forces["uls"].axial_cases)
    needed = {*job.faces, *(span.face for span in job.spans)}
    return tuple(face for face in job.sites if face in needed and (face == "top" or bent or pulled))


def excluded(job: Job, product: Product, face: Face, stressed: bool) -> str | None:
    """Why these bars earn nothing, however many they are; None where they may."""
    code = code_of(job)
    if reason := code.uncovered(product, "flexure", face, False):
        return reason
    if stressed and not code.is_tie and (face == "top" or "top" in job.faces):
        return "except in a tie, tendons are covered only near the soffit, with no hogging and no axial force"
    return code.cannot_stress(product) if stressed else None


def check(job: Job, parts: Sequence[Part]) -> Verdicts:
    verdicts, length = Verdicts(job.stations.x), job.member.length
    assert len({part.face for part in parts}) == len(parts)
    for part in parts:
        name = _name(part.product, part.face)
        if reason := excluded(job, part.product, part.face, part.prestrain > 0):
            verdicts.add_single(Outcome(placing.COVERED, 1.0, 0.0, note=reason), part.start, name)
        # A position in a file may be rounded to the millimetre.
        verdicts.add_single(Outcome(WHOLE, length, min(part.length + 1.0, length)), part.start, name)
        if np.isfinite(coil := placing.longest_piece(part.product)):
            verdicts.add_single(Outcome(placing.COIL, part.length, coil), part.start, name)
    cage = cage_of(job, parts)
    for face, bars in cage.items():
        for probe in probes(job, bars, np.arange(len(job.stations.x))):
            verdicts.add(probe, _name(bars.product, face))
    missing = [face for face in faces(job) if face not in cage]
    for face in missing:
        verdicts.add(Probe(_without_bars, job.sites[face]), f"no bars, {face}")
    for bay in () if missing else bays(job):
        middle, bars = sum(job.member.nodes[bay.index : bay.index + 2]) / 2, cage[bay.face]
        for outcome in bay_outcomes(job, cage, bay):
            work = partial(_up_to, job, cage, bay, outcome.limit)
            verdicts.add_single(outcome, middle, _name(bars.product, bay.face), work)
    return verdicts


def cage_of(job: Job, parts: Sequence[Part]) -> Cage:
    counted = (part for part in parts if not excluded(job, part.product, part.face, part.prestrain > 0))
    return {part.face: Bars.of(part, job.member) for part in counted}


def probes(job: Job, bars: Bars, stations: Array) -> Iterator[Probe]:
    """Shear is checked with the bars of each face that is in tension there."""
    yield from job.section_probes("flexure", bars.face, bars, stations)
    clear = np.intersect1d(stations, job.stations.bounding(job.cells("shear")))
    yield from (p for p in job.section_probes("shear", "sides", bars, clear) if p.sites.face == bars.face)


def bays(job: Job) -> list[Bay]:
    return [
        Bay(index, span.face, span.length, partial(_sag, job, span)) for index, span in enumerate(job.spans)
    ]


def bay_outcomes(job: Job, cage: Cage, bay: Bay) -> list[Outcome]:
    with np.errstate(all="ignore"):
        found = code_of(job).bay_checks(job.sites, cage, bay)
        return [o if o.limit.kind == "detailing" else replace(o, ceiling=job.ceiling) for o in found]


def asides(job: Job, parts: Sequence[Part]) -> tuple[Aside, ...]:
    """Of the bay with the greatest moment; none for a design that lacks bars."""
    cage = cage_of(job, parts)
    if any(face not in cage for face in faces(job)):
        return ()

    def peak(bay: Bay) -> float:
        sites = job.sites[bay.face]
        return round(float(sites.forces("uls").M[sites.span == bay.index].max()))

    with np.errstate(all="ignore"):
        return tuple(code_of(job).asides(job.sites, cage, max(bays(job), key=peak)))


def _name(product: Product, face: Face) -> str:
    return f"{product.name}, {face}"


def _without_bars(sites: Sites) -> Iterator[Outcome]:
    forces = sites.forces("uls")
    yield Outcome(MISSING, np.maximum(forces.M, 0.0), 0.0, forces.M > 0)
    yield Outcome(PULLED, np.maximum(forces.N, 0.0), 0.0, forces.N > 0)
    yield Outcome(NEEDED, 1.0, 0.0)


def _sag(job: Job, span: Span, curvature: Array) -> Array:
    everywhere = np.arange(len(job.stations.x))
    in_cells = job.stations.at_ends(np.atleast_2d(curvature), everywhere, span.cells).mean(axis=0)
    return (in_cells @ span.weights.T).max(axis=1, keepdims=True)


def _up_to(job: Job, cage: Cage, bay: Bay, limit: Limit) -> None:
    """Runs the clauses as far as this check."""
    next(o for o in code_of(job).bay_checks(job.sites, cage, bay) if o.limit == limit)
