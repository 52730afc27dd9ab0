"""Checks a whole design, or the bare member. Every result that is called feasible has passed through here."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from optimizer.checks import tables
from optimizer.checks.blocks import once
from optimizer.checks.bound_check import BoundCheck
from optimizer.checks.products import COVERED, named
from optimizer.checks.verdicts import Verdicts
from optimizer.codes.clause import scalar
from optimizer.codes.common import fit
from optimizer.codes.common.anchors.sizing import unsized
from optimizer.codes.common.compression import Compression
from optimizer.codes.common.prestress.strips import unsuitable
from optimizer.codes.protocol.checks import End, Limit, Outcome
from optimizer.members.beam import clamping, placing, specialist
from optimizer.members.beam.acting_frp import anchored, as_counted, developed_cells, stacked
from optimizer.members.beam.analysis import BeamAnalysis
from optimizer.members.beam.secondary import with_secondary
from optimizer.messages import Message, Text, say
from optimizer.model.arrays import Array
from optimizer.model.design import Face, Layouts, Part, Role
from optimizer.model.results.findings import CheckResult

BARE_MEMBER, WHOLE_MEMBER = say("checked-bare-member"), say("checked-member")
"""The `where` of the checks that no part of a design bears on."""
Shared = dict[Hashable, Verdicts | None]
"""The verdicts on pieces of other designs, or None while they are being checked. None of them is the search's."""
_OUT_OF_PLANE = {
    "torsion": Limit(
        "torsion", "Torsion that may be neglected", "ACI 318-19, 22.7.4", "kNm", "detailing", True
    ),
    "sideways": Limit(
        "sideways-bending", "Sideways bending that may be neglected", "Our rule", "kNm", "detailing"
    ),
}


@dataclass(frozen=True, eq=False)
class _Zone:
    """The cells in which one layout counts. `frp` is None for the bare section."""

    frp: Layouts | None
    cells: Array
    where: Message


def ends_of(parts: Sequence[Part]) -> list[float]:
    """The positions at which an analysis needs control sections in order to check these parts."""
    return [x for part in parts if part.role != "anchorage" for x in (part.start, part.end)]


def check(
    analysis: BeamAnalysis,
    parts: Sequence[Part],
    *,
    with_bare_limits: bool = True,
    shared: Shared | None = None,
) -> Verdicts:
    """What designs on one analysis with one `shared` have in common runs once."""
    verdicts = Verdicts(analysis.stations.x)
    counted = []
    for part in (as_counted(analysis, part) for part in parts):
        if reason := _excluded(analysis, part):
            verdicts.add_single(Outcome(COVERED, 1.0, 0.0, note=reason), part.start, _name(part))
        else:
            counted.append(part)
    bare, analysis = analysis, with_secondary(analysis, counted)
    in_common = shared if analysis is bare else None
    flexural = [part.tension_face for part in counted if part.role == "flexure"]
    for face in dict.fromkeys([*analysis.faces, *flexural]):
        _check_role(analysis, "flexure", face, counted, verdicts, in_common)
    _check_role(analysis, "shear", "sides", counted, verdicts, in_common)
    for part in counted:
        if part.role == "anchorage":
            fits = partial(fit.fit, analysis.code.detailing, frp=part.layout, role=part.role)
            verdicts.add(BoundCheck(fits, analysis.section_at("soffit", part.start)), _name(part))
            _check_place(analysis, part, verdicts)
    most_plies = analysis.code.detailing.sheet_layers
    for part, outcome in (
        *placing.room(counted, analysis.code.stagger),
        *placing.crossings(analysis.member, counted, most_plies),
    ):
        verdicts.add_single(outcome, part.start, _name(part))
    last = bare_limits if with_bare_limits else _check_compression
    _once(shared, last, verdicts, partial(last, bare), bare)
    return verdicts


def _once(
    shared: Shared | None,
    key: Hashable,
    verdicts: Verdicts,
    run: Callable[[Verdicts], object],
    on: BeamAnalysis,
) -> None:
    """Add the checks that `run` makes, which `key` and the analysis must settle in full."""

    def find() -> Verdicts:
        run(piece := Verdicts(on.stations.x))
        return piece

    if shared is None:
        run(verdicts)
    else:
        verdicts.include(once(shared, (on, key), find))


def bare_limits(analysis: BeamAnalysis, verdicts: Verdicts | None = None) -> Verdicts:
    """The checks that the member must pass without its FRP."""
    verdicts = verdicts or Verdicts(analysis.stations.x)
    for bound in analysis.checks_without_frp():
        verdicts.add(bound, BARE_MEMBER)
    for excess in analysis.scenario.demands.out_of_plane if analysis.scenario.demands else ():
        verdicts.add_single(
            Outcome(_OUT_OF_PLANE[excess.effect], excess.moment, excess.negligible), 0.0, WHOLE_MEMBER
        )
    return _check_compression(analysis, verdicts)


def incurable(analysis: BeamAnalysis, *, working: bool = False) -> tuple[CheckResult, ...]:
    """The checks without FRP that the member fails, so that no design can help."""
    return tuple(check for check in bare_limits(analysis).results(working) if not check.passed)


def _check_compression(analysis: BeamAnalysis, verdicts: Verdicts) -> Verdicts:
    """Adds the limits beyond which the member is a column. A laboratory test has none."""
    if analysis.scenario.factored:
        verdicts.add(BoundCheck(Compression(analysis.code).limits, analysis.sections["soffit"]), WHOLE_MEMBER)
    return verdicts


def advice(analysis: BeamAnalysis, parts: Sequence[Part]) -> tuple[CheckResult, ...]:
    """The checks that warn and never reject."""
    if (advisory := analysis.advisory()) is None:
        return ()
    found = check(advisory, parts, with_bare_limits=False).results()
    return tuple(
        c for c in found if c.kind != "detailing" and c.where != WHOLE_MEMBER and c.id != clamping.CLAMP.id
    )


def of_role(analysis: BeamAnalysis, role: Role, face: Face, parts: Sequence[Part]) -> tuple[CheckResult, ...]:
    """The checks of one role and face alone, to explain a rejection. They do not make a design feasible."""
    verdicts = Verdicts(analysis.stations.x)
    _check_role(with_secondary(analysis, parts), role, face, parts, verdicts)
    return verdicts.results()


def _name(part: Part) -> Message:
    return named(part.product, "clamp" if part.role == "anchorage" else part.face)


def _excluded(analysis: BeamAnalysis, part: Part) -> Text | None:
    if part.role == "flexure" and (others := set(part.anchorage) - set(analysis.code.end_anchorages)):
        return say("anchorage-has-no-rule", anchorage=others.pop())
    if part.system and (reason := unsuitable(part.product, part.system)):
        return reason
    if "fibre" in part.anchorage and (
        reason := unsized(analysis.scenario, part.product, part.role, part.face)
    ):
        return reason
    bolted = part.role == "shear" and "mechanical" in part.anchorage
    return analysis.excluded(part.product, part.role, part.face, bolted)


def _check_role(
    analysis: BeamAnalysis,
    role: Role,
    face: Face,
    parts: Sequence[Part],
    verdicts: Verdicts,
    shared: Shared | None = None,
) -> None:
    serving = tuple(p for p in parts if p.role == role and (role == "shear" or p.tension_face == face))
    _once(
        shared,
        (role, face, serving),
        verdicts,
        partial(_check_sections, analysis, role, face, serving),
        analysis,
    )
    for part in serving:
        if role == "flexure":
            _check_ends(analysis, part, parts, verdicts)
        for x, outcome in specialist.tested(analysis, part, parts):
            verdicts.add_single(outcome, x, _name(part))
        _check_place(analysis, part, verdicts)


def _check_sections(
    analysis: BeamAnalysis, role: Role, face: Face, serving: Sequence[Part], verdicts: Verdicts
) -> None:
    zones = _zones(analysis, role, face, serving)
    for zone in zones:
        for bound in analysis.section_checks(role, face, zone.frp, analysis.stations.bounding(zone.cells)):
            verdicts.add(bound, zone.where)
    if role == "flexure":
        _check_deflections(analysis, face, zones, verdicts)


def _check_place(analysis: BeamAnalysis, part: Part, verdicts: Verdicts) -> None:
    for outcome in placing.place(analysis, part):
        verdicts.add_single(outcome, part.start, _name(part))


def _zones(analysis: BeamAnalysis, role: Role, face: Face, parts: Sequence[Part]) -> list[_Zone]:
    """A part counts in the cells that lie wholly within it; in flexure, within its developed length.

    Sloping strips count only under the sign of shear that they serve.
    """
    free = np.zeros(len(analysis.stations.middles), dtype=bool)
    free[analysis.cells(role)] = True
    zones = []
    for part in sorted(parts, key=lambda part: part.length):
        frp = anchored(analysis, part, parts)
        cells = developed_cells(analysis, part, frp)
        if role == "shear" and part.angle < 90 and len(cells):
            shear = analysis.shear[cells]
            cells = cells[shear * (part.sign or shear[abs(shear).argmax()]) >= 0]
        zones.append(_Zone(frp, cells[free[cells]], _name(part)))
        free[cells] = False
    without_frp = say("checked-without-frp", face=face if role == "flexure" else None)
    zones.append(_Zone(None, np.flatnonzero(free), without_frp))
    return [zone for zone in zones if len(zone.cells)]


def _check_ends(analysis: BeamAnalysis, part: Part, parts: Sequence[Part], verdicts: Verdicts) -> None:
    frp, where = stacked(part, parts), _name(part)
    margin = scalar(analysis.code.undeveloped(frp, part.layers))
    counts = len(developed_cells(analysis, part, frp)) > 0
    verdicts.add_single(
        Outcome(placing.LENGTH, 2 * margin, part.length if counts else 0.0),
        part.start,
        where,
        partial(analysis.code.undeveloped, frp, part.layers),
    )
    for x, inward, anchorage in zip((part.start, part.end), (1, -1), part.anchorage, strict=True):
        position = np.array([analysis.stations.index_of(x)])
        end = End(inward, anchorage, outer_plies=scalar(frp.layers) > part.layers)
        of_clamp = clamping.checks(analysis, part, frp, end, parts) if anchorage == "u-wrap" else []
        for bound in (*analysis.end_checks(frp, end, position), *of_clamp):
            verdicts.add(bound, where)


def _check_deflections(analysis: BeamAnalysis, face: Face, zones: list[_Zone], verdicts: Verdicts) -> None:
    spans = [span for span in analysis.spans if span.face == face]
    for deflection in analysis.checks.deflections if spans else ():
        curvature = np.zeros(len(analysis.stations.middles))
        for zone in zones:
            curvature[zone.cells] = tables.curvature(analysis, deflection, face, zone.frp, zone.cells)[0]
        for span in spans:
            sag = span.weights @ curvature[span.cells]
            cell = span.cells[np.argmax(span.weights[len(sag) // 2] * curvature[span.cells])]
            zone = next(zone for zone in zones if cell in zone.cells)
            working = partial(
                deflection.curvature, analysis.sections[face].take(analysis.stations.last[[cell]]), zone.frp
            )
            note = say("check-sums-curvature")
            outcome = Outcome(
                deflection.limit, sag.max(), span.allowed(deflection), note=note, ceiling=analysis.ceiling
            )
            verdicts.add_single(outcome, float(span.x[sag.argmax()]), zone.where, working)
