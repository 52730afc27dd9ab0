"""What a specialist needs in order to design the bolted plates and the prestress anchorages of a design."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from optimizer.checks.tables import utilisation
from optimizer.codes.clause import recording, scalar
from optimizer.codes.common import solves
from optimizer.codes.common.anchors.checks import least_embedment
from optimizer.codes.common.anchors.sizing import LEAST_EMBEDMENT
from optimizer.codes.protocol.checks import Limit, Outcome, passes
from optimizer.members.beam.acting_frp import anchored, as_counted, peak_station, stacked
from optimizer.members.beam.analysis import BeamAnalysis
from optimizer.model.anchoring import SpecialistAnchor
from optimizer.model.arrays import Array
from optimizer.model.design import Part
from optimizer.model.market.anchors import BOLT_ROW
from optimizer.model.member import Member

TESTED = Limit("anchor", "Force in an anchor against its tested resistance", "Scenario", "kN")
PLATE_LENGTH, BAR_WIDTH = 250.0, 100.0
"""Assumed, in mm along the fibres: of a bolted plate on flexural FRP, and of the bar over the free end of a wrap."""


def anchors(analysis: BeamAnalysis, part: Part, parts: Sequence[Part]) -> tuple[SpecialistAnchor, ...]:
    """Empty for a part that has none, or that the code does not count."""
    if part.role != "flexure":
        return *[_of_wraps(part)] * ("mechanical" in part.anchorage), *at_corners(analysis.member, part)
    if not (part.system or "mechanical" in part.anchorage):
        return ()
    if analysis.excluded(part.product, part.role, part.face):
        return ()
    counted = as_counted(analysis, part)
    stations, frp, system = _relied_on(analysis, part), stacked(counted, parts), part.system
    with recording(False), np.errstate(all="ignore"):
        force = greatest_force(analysis, counted, parts) / scalar(frp.count)
        in_service = _service_force(analysis, counted, parts, stations)
    length, beside = (system.length, system.beside) if system else (PLATE_LENGTH, BOLT_ROW)
    ends = zip((part.start, part.end - length), part.anchorage, strict=True)
    return tuple(
        SpecialistAnchor(
            start=start,
            end=start + length,
            count=part.count,
            force=max(force, part.jack_force),
            service_force=in_service,
            length=length,
            width=scalar(frp.footprint) + 2 * beside,
            embedment=scalar(least_embedment(analysis.member, part.tension_face, start, start + length))
            if anchorage == "mechanical"
            else 0.0,
            jack_room=system.room if system else 0.0,
            resistance=part.anchor_resistance,
        )
        for start, anchorage in ends
        if system or anchorage == "mechanical"
    )


def tested(analysis: BeamAnalysis, part: Part, parts: Sequence[Part]) -> Iterator[tuple[float, Outcome]]:
    """The check of each anchor whose resistance the user has entered, with its position."""
    if part.anchor_resistance:
        for anchor in (anchor for anchor in anchors(analysis, part, parts) if anchor.resistance):
            yield (
                anchor.start,
                Outcome(TESTED, anchor.force, part.anchor_resistance, ceiling=analysis.ceiling),
            )


def greatest_force(analysis: BeamAnalysis, part: Part, parts: Sequence[Part]) -> float:
    """Of a flexural part at failure. Where steel has rusted or stops, it may be greater than at the peak moment."""
    frp, stations = anchored(analysis, part, parts), _relied_on(analysis, part)
    checks = analysis.section_checks("flexure", part.tension_face, frp, stations, strength_only=True)
    forces = (o.frp_force for bound in checks for o in bound.outcomes() if o.frp_force is not None)
    return float(np.fmax.reduce(np.concatenate([np.ravel(force) for force in forces])))


def _relied_on(analysis: BeamAnalysis, part: Part) -> Array:
    """The stations of a flexural part at which the bare section is too weak, and that of the greatest moment."""
    stations = analysis.stations.bounding(analysis.stations.cells_within(part.start, part.end))
    bare = analysis.section_checks("flexure", part.tension_face, None, stations, strength_only=True)
    with recording(False):
        (used,) = utilisation(bare, 1, stations)
    return np.union1d(stations[~passes(used)], [peak_station(analysis, part)])


def _of_wraps(part: Part) -> SpecialistAnchor:
    """Each holds the rupture force of its leg, as the strain at a crack goes far beyond the mean."""
    product, count = part.product, part.count * (4 if part.face == "sides" else 2)
    force = scalar(part.layout.area) / part.count * product.strength
    sizes = BAR_WIDTH, part.width + 2 * BOLT_ROW, LEAST_EMBEDMENT
    return SpecialistAnchor(
        part.start, part.end, count, force, None, *sizes, resistance=part.anchor_resistance
    )


def at_corners(member: Member, part: Part) -> Iterator[SpecialistAnchor]:
    """Those that hold the legs of U-wraps into each re-entrant corner, against the pull of a leg at rupture."""
    precast = member.section.precast
    for corner in precast.re_entrant if precast and part.face == "u-wrap" else ():
        leg = _of_wraps(part)
        pull, half_web = 2 * leg.force * float(np.sin(corner.turn / 2)), member.section.width / 2
        yield replace(leg, force=pull, embedment=min(leg.embedment, half_web), resistance=None)


def _service_force(
    analysis: BeamAnalysis, part: Part, parts: Sequence[Part], stations: Array
) -> float | None:
    """In one strip, at its most loaded section, and never less than the jack's."""
    if analysis.code.service is None:
        return None
    code, frp = analysis.service_code, stacked(part, parts)
    sections = analysis.sections[part.tension_face].take(stations)
    forces, bonded = (
        sections.forces(code.service),
        solves.bonded(sections, frp, code.concrete_modulus, code.detailing),
    )
    state = solves.in_service(
        sections, "", code.concrete_modulus, np.maximum(forces.M, 0.0), forces.N, bonded
    )
    return max(float(np.max(state.layer_force(-1) / frp.count)), part.jack_force, 0.0)
