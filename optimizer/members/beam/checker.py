"""Checks a whole design, or the bare member. Every result that is called feasible has passed through here."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from optimizer.checks import tables
from optimizer.checks.analysis import BoundCheck
from optimizer.checks.products import COVERED
from optimizer.checks.verdicts import Verdicts
from optimizer.codes.clause import scalar
from optimizer.codes.common import fit
from optimizer.codes.common.compression import Compression
from optimizer.codes.common.prestress.strips import unsuitable
from optimizer.codes.protocol.checks import End, Limit, Outcome, passes
from optimizer.codes.protocol.strengthening import TOKEN_PRESTRESS
from optimizer.members.beam import clamping, end_tables, placing
from optimizer.members.beam.analysis import BeamAnalysis
from optimizer.members.beam.secondary import with_secondary
from optimizer.model.arrays import Array
from optimizer.model.design import Face, Layouts, Part, Role
from optimizer.model.results import CheckResult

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
    """The cells in which one layout counts; None is the bare section."""

    frp: Layouts | None
    cells: Array
    where: str


def ends_of(parts: Sequence[Part]) -> list[float]:
    """The positions that a job needs as stations in order to check these parts."""
    return [x for part in parts if part.role != "anchorage" for x in (part.start, part.end)]


def check(analysis: BeamAnalysis, parts: Sequence[Part], *, with_bare_limits: bool = True) -> Verdicts:
    verdicts = Verdicts(analysis.stations.x)
    counted = []
    for part in (as_counted(analysis, part) for part in parts):
        if reason := _excluded(analysis, part):
            verdicts.add_single(Outcome(COVERED, 1.0, 0.0, note=reason), part.start, _name(part))
        else:
            counted.append(part)
    bare, analysis = analysis, with_secondary(analysis, counted)
    for face in dict.fromkeys(
        [*analysis.faces, *(part.tension_face for part in counted if part.role == "flexure")]
    ):
        _role(analysis, "flexure", face, counted, verdicts)
    _role(analysis, "shear", "sides", counted, verdicts)
    for part in counted:
        if part.role == "anchorage":
            sections = analysis.sections["soffit"].take(
                analysis.stations.last[[analysis.stations.index_of(part.start)]]
            )
            fits = partial(fit.fit, analysis.code.detailing, frp=part.layout, role=part.role)
            verdicts.add(BoundCheck(fits, sections), _name(part))
            _place(analysis, part, verdicts)
    most_plies = analysis.code.detailing.sheet_layers
    for part, outcome in (
        *placing.room(counted, analysis.code.stagger),
        *placing.crossings(analysis.member, counted, most_plies),
    ):
        verdicts.add_single(outcome, part.start, _name(part))
    return bare_limits(bare, verdicts) if with_bare_limits else _compression(bare, verdicts)


def bare_limits(analysis: BeamAnalysis, verdicts: Verdicts | None = None) -> Verdicts:
    """The checks that the member must pass without its FRP."""
    verdicts = verdicts or Verdicts(analysis.stations.x)
    for bound in analysis.checks_without_frp():
        verdicts.add(bound, "bare member")
    for excess in analysis.scenario.demands.out_of_plane if analysis.scenario.demands else ():
        verdicts.add_single(
            Outcome(_OUT_OF_PLANE[excess.effect], excess.moment, excess.negligible), 0.0, "member"
        )
    return _compression(analysis, verdicts)


def incurable(analysis: BeamAnalysis, *, working: bool = False) -> tuple[CheckResult, ...]:
    """Those of them that fail, so that no FRP can help."""
    return tuple(check for check in bare_limits(analysis).results(working) if not check.passed)


def _compression(analysis: BeamAnalysis, verdicts: Verdicts) -> Verdicts:
    """Adds the limits beyond which the member is a column. A laboratory test has none."""
    if analysis.scenario.factored:
        verdicts.add(BoundCheck(Compression(analysis.code).limits, analysis.sections["soffit"]), "member")
    return verdicts


def as_counted(analysis: BeamAnalysis, part: Part) -> Part:
    """A strip with a token of prestress is checked as passive FRP."""
    if (
        part.system
        and part.prestrain * part.product.modulus
        < TOKEN_PRESTRESS * analysis.code.prestress_basis(part.product)
    ):
        return replace(part, prestrain=0.0, system=None, loss=0.0)
    return part


def advice(analysis: BeamAnalysis, parts: Sequence[Part]) -> tuple[CheckResult, ...]:
    """The checks that warn and never reject."""
    if (adviser := analysis.adviser()) is None:
        return ()
    verdicts = check(adviser, parts, with_bare_limits=False)
    return tuple(
        c
        for c in verdicts.results()
        if c.kind != "detailing" and c.where != "member" and c.id != clamping.CLAMP.id
    )


def of_role(analysis: BeamAnalysis, role: Role, face: Face, parts: Sequence[Part]) -> tuple[CheckResult, ...]:
    """The checks of one role and face alone, to explain a rejection. They do not make a design feasible."""
    verdicts = Verdicts(analysis.stations.x)
    _role(with_secondary(analysis, parts), role, face, parts, verdicts)
    return verdicts.results()


def stacked(part: Part, parts: Sequence[Part]) -> Layouts:
    """The layout of a part together with the plies beneath it, or with its companions on the soffit or sides."""
    if other := next((other for other in parts if placing.acts_with(part, other)), None):
        sides, soffit = (part, other) if part.face == "sides" else (other, part)
        return replace(
            replace(soffit, count=soffit.count + sides.count, depth=sides.depth).layout, on_sides=sides.count
        )
    beneath = sum(other.layers for other in parts if placing.lies_on(part, other))
    return replace(part, layers=part.layers + beneath).layout


def anchored(analysis: BeamAnalysis, part: Part, parts: Sequence[Part]) -> Layouts:
    """The same, with the force of flexural NSM held to what bond anchors on the way to either end."""
    frp = stacked(part, parts)
    if part.role != "flexure":
        return frp
    ends = (part.start, End(1, part.anchorage[0])), (part.end, End(-1, part.anchorage[1]))
    return end_tables.within_bond(analysis, frp, ends)


def peak_station(analysis: BeamAnalysis, part: Part) -> int:
    """Where the factored moment along a flexural part is greatest."""
    stations = analysis.stations.bounding(analysis.stations.cells_within(part.start, part.end))
    return int(stations[analysis.sections[part.tension_face].forces("uls").M[stations].argmax()])


def frp_force(
    analysis: BeamAnalysis,
    part: Part,
    parts: Sequence[Part],
    station: int,
    pick: Callable[[Iterable[float]], float] = min,
) -> float:
    """What a part gives at a station: its tension in flexure, its resistance in shear. By default, the least."""
    checks = analysis.section_checks(
        part.role, part.tension_face, anchored(analysis, part, parts), np.array([station])
    )
    return pick(scalar(o.frp_force) for bound in checks for o in bound.outcomes() if o.frp_force is not None)


def _name(part: Part) -> str:
    return f"{part.product.name}, {'clamp' if part.role == 'anchorage' else part.face}"


def _excluded(analysis: BeamAnalysis, part: Part) -> str | None:
    if part.role == "flexure" and (others := set(part.anchorage) - set(analysis.code.end_anchorages)):
        return f"the code has no rule for the anchorage {others.pop()!r}"
    if part.system and (reason := unsuitable(part.product, part.system)):
        return reason
    return analysis.excluded(part.product, part.role, part.face, part.layout.anchored)


def _role(analysis: BeamAnalysis, role: Role, face: Face, parts: Sequence[Part], verdicts: Verdicts) -> None:
    own = [part for part in parts if part.role == role and (role == "shear" or part.tension_face == face)]
    zones = _zones(analysis, role, face, own)
    for zone in zones:
        for bound in analysis.section_checks(role, face, zone.frp, analysis.stations.bounding(zone.cells)):
            verdicts.add(bound, zone.where)
    if role == "flexure":
        _deflections(analysis, face, zones, verdicts)
    for part in own:
        if role == "flexure":
            _ends(analysis, part, parts, verdicts)
        _place(analysis, part, verdicts)


def _place(analysis: BeamAnalysis, part: Part, verdicts: Verdicts) -> None:
    for outcome in placing.place(analysis, part):
        verdicts.add_single(outcome, part.start, _name(part))


def _zones(analysis: BeamAnalysis, role: Role, face: Face, own: Sequence[Part]) -> list[_Zone]:
    """A part counts in the cells that lie wholly within it; in flexure, within its developed length.

    Sloping strips count only under the sign of shear that they serve.
    """
    free = np.zeros(len(analysis.stations.middles), dtype=bool)
    free[analysis.cells(role)] = True
    zones = []
    for part in sorted(own, key=lambda part: part.length):
        frp = anchored(analysis, part, own)
        margin = scalar(analysis.code.undeveloped(frp, part.layers)) if role == "flexure" else 0.0
        cells = analysis.stations.cells_within(part.start + margin, part.end - margin)
        if role == "shear" and part.angle < 90 and len(cells):
            shear = analysis.shear[cells]
            cells = cells[shear * (part.sign or shear[abs(shear).argmax()]) >= 0]
        zones.append(_Zone(frp, cells[free[cells]], _name(part)))
        free[cells] = False
    zones.append(_Zone(None, np.flatnonzero(free), f"no FRP, {face}" if role == "flexure" else "no FRP"))
    return [zone for zone in zones if len(zone.cells)]


def _ends(analysis: BeamAnalysis, part: Part, parts: Sequence[Part], verdicts: Verdicts) -> None:
    frp, where = stacked(part, parts), _name(part)
    margin = scalar(analysis.code.undeveloped(frp, part.layers))
    counts = len(analysis.stations.cells_within(part.start + margin, part.end - margin)) > 0
    verdicts.add_single(
        Outcome(placing.LENGTH, 2 * margin, part.length if counts else 0.0),
        part.start,
        where,
        partial(analysis.code.undeveloped, frp, part.layers),
    )
    for x, inward, anchorage in zip((part.start, part.end), (1, -1), part.anchorage, strict=True):
        position = np.array([analysis.stations.index_of(x)])
        end = End(inward, anchorage, outer_plies=scalar(frp.layers) > part.layers)
        for bound in analysis.end_checks(frp, end, position):
            verdicts.add(bound, where)
        if anchorage == "u-wrap":
            for bound in _clamp(analysis, part, frp, end, parts):
                verdicts.add(bound, where)


def _clamp(
    analysis: BeamAnalysis, part: Part, frp: Layouts, end: End, parts: Sequence[Part]
) -> list[BoundCheck]:
    """A wrap that is too light to clamp an end fails nothing where the end needs no clamp."""
    position = np.array([analysis.stations.index_of(part.start if end.inward > 0 else part.end)])
    clamped = list(clamping.checks(analysis, part, frp, end.inward, parts))
    if part.system and part.system.hold == "wrap":
        return clamped
    by_bond = list(analysis.end_checks(frp, replace(end, anchorage="bond"), position))
    if _failed(clamped) and _failed(by_bond) == _failed(analysis.end_checks(frp, end, position)):
        return by_bond
    return clamped


def _failed(checks: Iterable[BoundCheck]) -> set[str]:
    outcomes = (outcome for bound in checks for outcome in bound.outcomes())
    return {o.limit.id for o in outcomes if not passes(o.utilisation / o.ceiling).all()}


def _deflections(analysis: BeamAnalysis, face: Face, zones: list[_Zone], verdicts: Verdicts) -> None:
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
            note = "the curvature, worked here where it weighs most, is summed along the member"
            outcome = Outcome(
                deflection.limit, sag.max(), span.allowed(deflection), note=note, ceiling=analysis.ceiling
            )
            verdicts.add_single(outcome, float(span.x[sag.argmax()]), zone.where, working)
