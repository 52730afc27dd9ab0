"""The load history of a design where the bare member is weakest in flexure. It explains, and judges nothing."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from math import inf, isfinite

import numpy as np

from optimizer.codes.best_estimate.code import Mean
from optimizer.codes.clause import scalar
from optimizer.codes.common import solves
from optimizer.codes.control_sections import ControlSections
from optimizer.codes.protocol.code import Code
from optimizer.codes.protocol.strengthening import ServiceCode
from optimizer.mechanics.response import Response, deflection, response
from optimizer.mechanics.section import StrainState
from optimizer.mechanics.section_history import (
    BareSection,
    Concrete,
    SectionHistory,
    Strip,
    elastic_in_service,
    history_of,
    stress_in,
)
from optimizer.members.beam.acting_frp import anchored
from optimizer.members.beam.analysis import BeamAnalysis
from optimizer.members.beam.secondary import with_secondary
from optimizer.messages import Message, say
from optimizer.model.arrays import Array
from optimizer.model.design import Face, Part
from optimizer.model.results.stages import History, SpanCurve, Stage, StageName, Stages

DEFLECTION_RATIO = 250.0


def stages(analysis: BeamAnalysis, parts: Sequence[Part]) -> Stages | None:
    """None where no FRP is bonded for flexure, or where the section does not live through bonding and release.

    An I-girder has none either, as the history knows no stages of construction.
    """
    bonded = [part for part in parts if part.role == "flexure" and part.product.technique != "rebar"]
    if not bonded or analysis.member.section.precast:
        return None
    code = analysis.service_code if analysis.code.service else Mean(replace(analysis.scenario, rules={}))
    analysis = with_secondary(analysis, bonded)
    faces = dict.fromkeys(part.tension_face for part in bonded)
    member = max(
        (_solve(analysis, code, face, bonded) for face in faces), key=lambda found: found.utilisation.max()
    )
    station = int(np.round(member.utilisation, 9).argmax())
    after = member.after
    needed = member.before.unloaded, after.before, after.released, after.settled, after.failure
    if member.utilisation[station] <= 0 or not all(state.converged[station] for state in needed):
        return None
    stressed = any(part.prestrain for part in bonded if part.tension_face == member.sections.face)
    return Stages(
        x=float(member.sections.x[station]),
        face=member.sections.face,
        demand=float(member.sections.forces("uls").M[station]),
        laws=_laws(analysis.code, code, member.bare.concrete),
        before=_history(member, member.before, station, ("unloaded",)),
        after=_history(
            member,
            member.after,
            station,
            ("bonding", "release", "losses", "unloaded") if stressed else ("bonding",),
        ),
    )


@dataclass(frozen=True, eq=False)
class _Member:
    """The sections at both ends of every cell, with one face in tension, before and after strengthening.

    `utilisation` is that of the bare section, and zero where no FRP counts. `creep` is the curvature that the
    permanent load had added in time before the FRP came.
    """

    sections: ControlSections
    bare: BareSection
    before: SectionHistory
    after: SectionHistory
    utilisation: Array
    creep: Array


def _solve(analysis: BeamAnalysis, code: ServiceCode, face: Face, parts: Sequence[Part]) -> _Member:
    stations, on_face = analysis.stations, [part for part in parts if part.tension_face == face]
    sections = analysis.sections[face].take(np.column_stack([stations.last[:-1], stations.first[1:]]).ravel())
    law, steel = code.ultimate(sections, None)
    concrete = elastic_in_service(code.concrete_modulus, code.tensile_strength, law)
    permanent = sections.forces("permanent")
    bare = BareSection(sections.outline, concrete, steel, axial=permanent.N, net_outline=sections.net_outline)
    loaded = bare.under(permanent.M)
    bare = bare.after(loaded)
    aged = elastic_in_service(code.concrete_modulus, code.tensile_strength, law, _creep(code))
    creep = replace(bare, concrete=aged).under(permanent.M).curvature - loaded.curvature
    strips = [_strip(analysis, code, sections, part, on_face) for part in on_face]
    moment = np.max([sections.forces(solves.at_bonding(part.layout)).M for part in on_face], axis=0)
    before = history_of(bare, [], 0 * moment)
    counts = sum(strip.area for strip in strips) > 0
    with np.errstate(all="ignore"):
        utilisation = np.nan_to_num(counts * sections.forces("uls").M / before.failure.moment, posinf=0.0)
    return _Member(sections, bare, before, history_of(bare, strips, moment), utilisation, creep)


def _creep(code: Code) -> float:
    return float(code.values.get("creep", 0.0))


def _strip(
    analysis: BeamAnalysis, code: ServiceCode, sections: ControlSections, part: Part, parts: Sequence[Part]
) -> Strip:
    """Prestress acts from the middle of its anchorage. Passive FRP counts where it is developed."""
    frp = anchored(analysis, part, [other for other in parts if other.face == part.face])
    with np.errstate(all="ignore"):
        layer = code.ultimate(sections, frp)[1][-1]
    margin = frp.anchor_length / 2 if part.prestrain else scalar(analysis.code.undeveloped(frp, part.layers))
    counts = abs(analysis.stations.middles - (part.start + part.end) / 2) < part.length / 2 - margin
    limit = np.ravel(layer.strain_limit)
    return Strip(
        area=scalar(part.layout.area) * counts.repeat(2),
        depth=np.ravel(layer.depth),
        modulus=scalar(layer.modulus),
        rupture_strain=part.product.rupture_strain,
        debonding_strain=np.where(limit < part.product.rupture_strain, limit - part.prestrain, inf),
        prestrain=part.prestrain,
        against_member=part.tensioning == "member",
        loss=part.loss,
    )


def _laws(of_checks: Code, used: ServiceCode, concrete: Concrete) -> Message:
    law = concrete.ultimate
    return say(
        "history-laws",
        code=of_checks.title if used is of_checks else None,
        other_code=None if used is of_checks else of_checks.title,
        modulus=used.concrete_modulus,
        cracking=used.tensile_strength,
        law=law.name,
        peak=-min(
            stress_in(law, -strain) for strain in (law.crushing_strain, min(law.softening_strain, 1.0))
        ),
        crushing=law.crushing_strain,
        creep=_creep(used) or None,
        short_term=not _creep(used),
    )


def _history(member: _Member, found: SectionHistory, station: int, first: Sequence[StageName]) -> History:
    sections = member.sections
    beam = sections.member
    simple = len(beam.spans) == 1 and set(beam.ends) == {"pinned"} and sections.face == "soffit"
    shape = np.maximum(sections.forces("uls").M, 0.0)
    curve = response(sections.x, shape, found, member.creep) if simple else None
    moments, curvatures = (rows[:, station] for rows in found.corners())
    known = np.isfinite(moments)
    line = sorted(set(zip(curvatures[known].tolist(), moments[known].tolist(), strict=True)))
    return History(
        stages=tuple(_stages(member, found, station, first, curve)),
        line=tuple(line),
        mode=str(found.mode[station]),
        ductility=_known(found.ductility[station]),
        span=_span(sections.x, shape, curve) if curve else None,
    )


def _stages(
    member: _Member, found: SectionHistory, station: int, first: Sequence[StageName], curve: Response | None
) -> Iterator[Stage]:
    x, unit = member.sections.x, member.sections.forces("uls").M[station]
    early = {"bonding": found.before, "release": found.released, "losses": found.settled}
    for name in first:
        state = early.get(name, found.unloaded)
        lossless = name == "losses" and state.curvature[station] == found.released.curvature[station]
        if state.converged[station] and not lossless:
            sag = _known(deflection(x, state.curvature + member.creep)) if curve else None
            yield _stage(member, name, state, station, sag)
    later: dict[StageName, StrainState] = {
        "opening" if found.cracked[station] else "cracking": found.cracking,
        "yield": found.yielding,
        "failure": found.failure,
    }
    for name, state in later.items():
        if (load := state.moment[station] / unit) > 1e-6:
            reached = curve and load <= curve.load[-1] * (1 + 1e-9)
            sag = float(np.interp(load, curve.load, curve.deflection)) if curve and reached else None
            yield _stage(member, name, state, station, sag)


def _stage(member: _Member, name: StageName, state: StrainState, station: int, sag: float | None) -> Stage:
    bare, bars = member.bare, member.sections.member.bars
    kinds = ["tendons" if bar.tendon else "bars" for bar in bars] + ["frp"] * (len(state.layers) - len(bars))
    stresses: dict[str, float] = {}
    for index, (kind, layer) in enumerate(zip(kinds, state.layers, strict=True)):
        if np.ravel(layer.area)[station] > 0:
            stresses[kind] = max(float(state.layer_stress(index)[station]), stresses.get(kind, -inf))
    law = bare.concrete.ultimate if name in ("yield", "failure") else bare.concrete.uncracked
    strain = float(state.strain_at(bare.height)[station])
    opened = name in ("yield", "failure") or strain > bare.opening_strain[station] + 1e-9
    return Stage(
        name=name,
        moment=float(state.moment[station]),
        curvature=float(state.curvature[station]),
        opposite=stress_in(law, float(state.top_strain[station])),
        face=None if opened else stress_in(law, strain),
        bars=stresses.get("bars"),
        tendons=stresses.get("tendons"),
        frp=stresses.get("frp"),
        deflection=sag,
    )


def _span(x: Array, shape: Array, curve: Response) -> SpanCurve:
    length = x[-1] - x[0]
    uniform = 8 * shape.max() / length**2
    return SpanCurve(
        line=tuple(zip(curve.deflection.tolist(), (uniform * curve.load).tolist(), strict=True)),
        weakest=float(x[curve.weakest]),
        at_limit=_known(uniform * curve.load_at(length / DEFLECTION_RATIO)),
        ductility=_known(curve.ductility),
        energy=float(uniform * length * curve.energy),
    )


def _known(value: float | Array) -> float | None:
    return float(value) if isfinite(value) else None
