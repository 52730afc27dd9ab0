"""Checks a whole design, or the bare member. Every result that is called feasible has passed through here."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from optimizer.checks import bars, clamping, placing, tables
from optimizer.checks.job import Job, Probe
from optimizer.checks.secondary import with_secondary
from optimizer.checks.verdicts import Verdicts
from optimizer.codes import fit
from optimizer.codes.clause import scalar
from optimizer.codes.compression import Compression
from optimizer.codes.prestress.strips import unsuitable
from optimizer.codes.protocol import TOKEN_PRESTRESS, End, Limit, Outcome, passes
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


def check(job: Job, parts: Sequence[Part], *, with_bare_limits: bool = True) -> Verdicts:
    if job.member.is_new:
        return bars.check(job, parts)
    verdicts = Verdicts(job.stations.x)
    counted = []
    for part in (as_counted(job, part) for part in parts):
        if reason := _excluded(job, part):
            verdicts.add_single(Outcome(placing.COVERED, 1.0, 0.0, note=reason), part.start, _name(part))
        else:
            counted.append(part)
    bare, job = job, with_secondary(job, counted)
    for face in dict.fromkeys(
        [*job.faces, *(part.tension_face for part in counted if part.role == "flexure")]
    ):
        _role(job, "flexure", face, counted, verdicts)
    _role(job, "shear", "sides", counted, verdicts)
    for part in counted:
        if part.role == "anchorage":
            sites = job.sites["soffit"].take(job.stations.last[[job.stations.index_of(part.start)]])
            fits = partial(fit.fit, job.code.detailing, frp=part.layout, role=part.role)
            verdicts.add(Probe(fits, sites), _name(part))
            _place(job, part, verdicts)
    most_plies = job.code.detailing.sheet_layers
    for part, outcome in (
        *placing.room(counted, job.code.stagger),
        *placing.crossings(job.member, counted, most_plies),
    ):
        verdicts.add_single(outcome, part.start, _name(part))
    return bare_limits(bare, verdicts) if with_bare_limits else verdicts


def bare_limits(job: Job, verdicts: Verdicts | None = None) -> Verdicts:
    """The checks that the member must pass without its FRP."""
    verdicts = verdicts or Verdicts(job.stations.x)
    for probe in job.bare_probes():
        verdicts.add(probe, "bare member")
    for excess in job.scenario.demands.out_of_plane if job.scenario.demands else ():
        verdicts.add_single(
            Outcome(_OUT_OF_PLANE[excess.effect], excess.moment, excess.negligible), 0.0, "member"
        )
    return compression(job, verdicts)


def compression(job: Job, verdicts: Verdicts) -> Verdicts:
    """Adds the limits beyond which the member is a column. A laboratory test has none."""
    if job.scenario.factored and not job.member.is_new:
        verdicts.add(Probe(Compression(job.code).limits, job.sites["soffit"]), "member")
    return verdicts


def as_counted(job: Job, part: Part) -> Part:
    """A strip with a token of prestress is checked as passive FRP."""
    if part.system and part.prestrain * part.product.modulus < TOKEN_PRESTRESS * job.code.prestress_basis(
        part.product
    ):
        return replace(part, prestrain=0.0, system=None, loss=0.0)
    return part


def advice(job: Job, parts: Sequence[Part]) -> tuple[CheckResult, ...]:
    """The checks that warn and never reject."""
    if (adviser := job.adviser()) is None:
        return ()
    verdicts = check(adviser, parts, with_bare_limits=False)
    return tuple(c for c in verdicts.results() if c.kind != "detailing" and c.id != clamping.CLAMP.id)


def of_role(job: Job, role: Role, face: Face, parts: Sequence[Part]) -> tuple[CheckResult, ...]:
    """The checks of one role and face alone, to explain a rejection. They do not make a design feasible."""
    verdicts = Verdicts(job.stations.x)
    _role(with_secondary(job, parts), role, face, parts, verdicts)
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


def anchored(job: Job, part: Part, parts: Sequence[Part]) -> Layouts:
    """The same, with the force of flexural NSM held to what bond anchors on the way to either end."""
    frp = stacked(part, parts)
    if part.role != "flexure":
        return frp
    ends = (part.start, End(1, part.anchorage[0])), (part.end, End(-1, part.anchorage[1]))
    return tables.within_bond(job, frp, ends)


def peak_station(job: Job, part: Part) -> int:
    """Where the factored moment along a flexural part is greatest."""
    stations = job.stations.bounding(job.stations.cells_within(part.start, part.end))
    return int(stations[job.sites[part.tension_face].forces("uls").M[stations].argmax()])


def frp_force(
    job: Job, part: Part, parts: Sequence[Part], station: int, pick: Callable[[Iterable[float]], float] = min
) -> float:
    """What a part gives at a station: its tension in flexure, its resistance in shear. By default, the least."""
    probes = job.section_probes(part.role, part.tension_face, anchored(job, part, parts), np.array([station]))
    return pick(scalar(o.frp_force) for probe in probes for o in probe.outcomes() if o.frp_force is not None)


def _name(part: Part) -> str:
    return f"{part.product.name}, {'clamp' if part.role == 'anchorage' else part.face}"


def _excluded(job: Job, part: Part) -> str | None:
    if part.role == "flexure" and (others := set(part.anchorage) - set(job.code.end_anchorages)):
        return f"the code has no rule for the anchorage {others.pop()!r}"
    if part.system and (reason := unsuitable(part.product, part.system)):
        return reason
    return job.excluded(part.product, part.role, part.face, part.layout.anchored)


def _role(job: Job, role: Role, face: Face, parts: Sequence[Part], verdicts: Verdicts) -> None:
    own = [part for part in parts if part.role == role and (role == "shear" or part.tension_face == face)]
    zones = _zones(job, role, face, own)
    for zone in zones:
        for probe in job.section_probes(role, face, zone.frp, job.stations.bounding(zone.cells)):
            verdicts.add(probe, zone.where)
    if role == "flexure":
        _deflections(job, face, zones, verdicts)
    for part in own:
        if role == "flexure":
            _ends(job, part, parts, verdicts)
        _place(job, part, verdicts)


def _place(job: Job, part: Part, verdicts: Verdicts) -> None:
    for outcome in placing.place(job, part):
        verdicts.add_single(outcome, part.start, _name(part))


def _zones(job: Job, role: Role, face: Face, own: Sequence[Part]) -> list[_Zone]:
    """A part counts in the cells that lie wholly within it; in flexure, within its developed length.

    Sloping strips count only under the sign of shear that they serve.
    """
    free = np.zeros(len(job.stations.middles), dtype=bool)
    free[job.cells(role)] = True
    zones = []
    for part in sorted(own, key=lambda part: part.length):
        frp = anchored(job, part, own)
        margin = scalar(job.code.undeveloped(frp, part.layers)) if role == "flexure" else 0.0
        cells = job.stations.cells_within(part.start + margin, part.end - margin)
        if role == "shear" and part.angle < 90 and len(cells):
            shear = job.shear[cells]
            cells = cells[shear * (part.sign or shear[abs(shear).argmax()]) >= 0]
        zones.append(_Zone(frp, cells[free[cells]], _name(part)))
        free[cells] = False
    zones.append(_Zone(None, np.flatnonzero(free), f"no FRP, {face}" if role == "flexure" else "no FRP"))
    return [zone for zone in zones if len(zone.cells)]


def _ends(job: Job, part: Part, parts: Sequence[Part], verdicts: Verdicts) -> None:
    frp, where = stacked(part, parts), _name(part)
    margin = scalar(job.code.undeveloped(frp, part.layers))
    counts = len(job.stations.cells_within(part.start + margin, part.end - margin)) > 0
    verdicts.add_single(
        Outcome(placing.LENGTH, 2 * margin, part.length if counts else 0.0),
        part.start,
        where,
        partial(job.code.undeveloped, frp, part.layers),
    )
    for x, inward, anchorage in zip((part.start, part.end), (1, -1), part.anchorage, strict=True):
        position = np.array([job.stations.index_of(x)])
        end = End(inward, anchorage, outer_plies=scalar(frp.layers) > part.layers)
        for probe in job.end_probes(frp, end, position):
            verdicts.add(probe, where)
        if anchorage == "u-wrap":
            for probe in _clamp(job, part, frp, end, parts):
                verdicts.add(probe, where)


def _clamp(job: Job, part: Part, frp: Layouts, end: End, parts: Sequence[Part]) -> list[Probe]:
    """A wrap that is too light to clamp an end fails nothing where the end needs no clamp."""
    position = np.array([job.stations.index_of(part.start if end.inward > 0 else part.end)])
    clamped = list(clamping.probes(job, part, frp, end.inward, parts))
    if part.system and part.system.hold == "wrap":
        return clamped
    by_bond = list(job.end_probes(frp, replace(end, anchorage="bond"), position))
    if _failed(clamped) and _failed(by_bond) == _failed(job.end_probes(frp, end, position)):
        return by_bond
    return clamped


def _failed(probes: Iterable[Probe]) -> set[str]:
    outcomes = (outcome for probe in probes for outcome in probe.outcomes())
    return {o.limit.id for o in outcomes if not passes(o.utilisation / o.ceiling).all()}


def _deflections(job: Job, face: Face, zones: list[_Zone], verdicts: Verdicts) -> None:
    spans = [span for span in job.spans if span.face == face]
    for deflection in job.checks.deflections if spans else ():
        curvature = np.zeros(len(job.stations.middles))
        for zone in zones:
            curvature[zone.cells] = tables.curvature(job, deflection, face, zone.frp, zone.cells)[0]
        for span in spans:
            sag = span.weights @ curvature[span.cells]
            cell = span.cells[np.argmax(span.weights[len(sag) // 2] * curvature[span.cells])]
            zone = next(zone for zone in zones if cell in zone.cells)
            working = partial(deflection.curvature, job.sites[face].take(job.stations.last[[cell]]), zone.frp)
            note = "the curvature, worked here where it weighs most, is summed along the member"
            outcome = Outcome(
                deflection.limit, sag.max(), span.allowed(deflection), note=note, ceiling=job.ceiling
            )
            verdicts.add_single(outcome, float(span.x[sag.argmax()]), zone.where, working)
