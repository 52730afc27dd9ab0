"""Eurocode 2: what counts of the shear beside a support that carries the member from below.

The functions that take `sections` need all stations, and are for use through `ControlSections.over_member`.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from optimizer.codes.common import diagrams
from optimizer.codes.common.eurocode_2.stirrups import counted_stirrups
from optimizer.codes.control_sections import ControlSections
from optimizer.codes.protocol.checks import NoteIf, Outcome
from optimizer.mechanics.actions import V
from optimizer.messages import Text, say
from optimizer.model.arrays import Array, Num
from optimizer.model.geometry import TOLERANCE
from optimizer.model.member import BarGroup, Member
from optimizer.model.scenario import Scenario


@dataclass(frozen=True, eq=False)
class NearLoads:
    """Point loads and axles within 2 d of a support (EN 1992-1-1, 6.2.2(6) and 6.2.3(8)).

    a_v runs from the face of a `rigid` support, and from the centre of any other. `least` bounds the share.
    """

    scenario: Scenario
    rigid: bool
    least: float = 0.25

    @cached_property
    def d(self) -> float:
        return least_depth(self.scenario.member)

    def share(self, to_line: float, to_face: float) -> float:
        return min(max((to_face if self.rigid else to_line) / (2 * self.d), self.least), 1.0)

    def anchored(self, sections: ControlSections, situation: str, gamma_s: float) -> Array:
        """Which stations lie near a support at whose face fully anchored bars can tie the strut of the whole shear."""
        allowed, section = np.zeros(len(sections.x), dtype=bool), sections.properties
        f_yd = np.array([bar.yield_strength / gamma_s for bar in sections.member.bars])
        for _, _, beside, away in _beside_supports(sections):
            near = beside[away <= 2 * section.d[beside[0]]]
            area = section.bar_area[:, near] * section.in_tension[:, near]
            whole = area[:, 0] >= 0.999 * area.max(axis=1)
            allowed[near] |= (whole * area[:, 0]) @ f_yd >= sections.forces(situation).V[beside[0]] / 0.9
        return allowed

    def shear_span(self, sections: ControlSections) -> Array:
        """From the support's face to the nearest place beyond each station at which a load can stand."""
        scenario, found = self.scenario, np.zeros(len(sections.x))
        for face, inward, beside, away in _beside_supports(sections):
            if not (scenario.vehicles or scenario.demands):
                loads = np.array([inward * (load.at - face) for load in scenario.loads if load.point > 0])
                past = away + inward * sections.side[beside] * 10 * TOLERANCE
                nearest = np.where(loads > past[:, None], loads, np.inf).min(axis=1, initial=np.inf)
                away = np.where(np.isfinite(nearest), nearest, 0.0)
            found[beside] = np.where(away <= 2 * sections.d[beside], away, 0.0)
        return found

    def central_stirrups(self, sections: ControlSections, gamma_s: float) -> Num:
        """What the whole stirrups in the central three quarters of the shear span carry."""
        length = 0.75 * sections.over_member(self.shear_span)
        return sum(
            area
            * np.floor(length / zone.spacing + 1e-9)
            * (zone.yield_strength / gamma_s * np.sin(np.radians(zone.angle)))
            for zone, area in counted_stirrups(sections)
        )

    def notes(self) -> Iterator[Text]:
        scenario = self.scenario
        reduced = any(
            load.point > 0 and self.share(abs(load.at - line), abs(load.at - line) - width / 2) < 1
            for load in scenario.loads
            for line, width in scenario.member.supports
        )
        if reduced or scenario.vehicles:
            origin = "face" if self.rigid else "centre"
            yield (say("ec2-loads-near-supports", origin=origin))


def or_reduced_shear(whole: Outcome, reduced: Num, capacity: Num) -> Outcome:
    """The check of the whole shear, or that of the reduced shear, which is infinite where it may not be used."""
    if not np.isfinite(reduced).any():
        return whole
    with np.errstate(invalid="ignore"):
        lower = np.less(reduced * whole.capacity, whole.demand * capacity)
    return replace(
        whole,
        demand=np.where(lower, reduced, whole.demand),
        capacity=np.where(lower, capacity, whole.capacity),
        frp_force=None if whole.frp_force is None else np.where(lower, 0.0, whole.frp_force),
        note=NoteIf(lower, say("note-loads-near-support"), whole.note),
    )


def least_depth(member: Member) -> float:
    """The least effective depth at any support: the deeper the member, the more a load near one is relieved."""
    h = member.section.height
    hogs = len(member.spans) > 1 or "fixed" in member.ends
    faces: list[list[tuple[BarGroup, float]]] = [
        [(bar, bar.depth) for bar in member.bars if bar.depth >= h / 2],
        [(bar, h - bar.depth) for bar in member.bars if hogs and bar.depth <= h / 2],
    ]
    through = [[(bar, d) for bar, d in face if bar.start is None or bar.end is None] for face in faces]
    depths = [
        np.average([d for _, d in group], weights=[bar.area * bar.yield_strength for bar, _ in group])
        for group in (*faces, *through)
        if group
    ]
    lowest = min([h, *(min(haunch.start_height, haunch.end_height) for haunch in member.haunches)])
    return float(max(min(depths, default=0.8 * h) - (h - lowest), lowest / 2))


def design_shear(sections: ControlSections, situation: str, from_d: bool) -> Array:
    """Taken at d from a support only in a span whose load is mainly uniform (6.2.1(8))."""
    whole = sections.forces(situation).V + diagrams.chord_shear(sections, situation)
    if not from_d:
        return whole
    return np.where(
        _mainly_uniform(sections, situation), diagrams.design_shear(sections, situation, True), whole
    )


def prestress_force(sections: ControlSections, situation: str, from_d: bool) -> Array:
    """The tendons' force, read no nearer to an end's support than the shear is, nor than h/2 from its face.

    Only its build-up is passed over: a damaged tendon counts as it is.
    """
    member, section = sections.member, sections.properties
    force, forces = section.P.copy(), sections.forces(situation)
    moved = design_shear(sections, situation, from_d) < design_shear(sections, situation, False)
    for face, inward, beside, away in _beside_supports(sections):
        first = beside[0]
        reach = section.d[first] if moved[first] else section.h[first] / 2
        start, end = sorted((face - inward * reach, face + inward * reach))
        damaged = any(d.steel == "bars" and d.start <= end and d.end >= start for d in member.damage)
        if inward * (forces.upper[V, first] + forces.lower[V, first]) > 0 and not damaged:
            inside = beside[away < reach]
            force[inside] = np.maximum(force[inside], np.interp(reach, away, section.P[beside]))
    return force


def _mainly_uniform(sections: ControlSections, situation: str) -> Array:
    """Whether the usual fall of the shear along each station's span makes up half of its whole fall."""
    forces = sections.forces(situation)
    # The two bounds hold each variable load once, and the permanent load once more, unfactored.
    shear = forces.upper[V] + forces.lower[V] - sections.forces("permanent").upper[V]
    uniform = np.zeros(len(sections.x), dtype=bool)
    for span in np.unique(sections.span):
        in_span = sections.span == span
        run, fall = np.diff(sections.x[in_span]), -np.diff(shear[in_span])
        usual = np.median(fall[run > TOLERANCE] / run[run > TOLERANCE])
        uniform[in_span] = usual * run.sum() >= 0.5 * abs(fall).sum()
    return uniform


def _beside_supports(sections: ControlSections) -> Iterator[tuple[float, int, Array, Array]]:
    """For each side of a support: its face, the direction into the span, its nearest stations and their distances."""
    lines = np.array([line for line, _ in sections.member.supports])
    beside = sections.x + sections.side * 10 * TOLERANCE
    nearest = abs(beside[:, None] - lines).argmin(axis=1)
    for support, (line, width) in enumerate(sections.member.supports):
        for inward in (1, -1):
            face = line + inward * width / 2
            stations = np.flatnonzero((inward * (beside - face) > 0) & (nearest == support))[::inward]
            if len(stations):
                yield face, inward, stations, inward * (sections.x[stations] - face)
