"""The analysis of an existing beam, with what only FRP that is bonded to it needs."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cached_property, partial
from typing import Self

import numpy as np

from optimizer.checks.analysis import Analysis
from optimizer.checks.bound_check import BoundCheck, CheckOfLayouts
from optimizer.codes.common import fatigue, fit, solves
from optimizer.codes.common.anchors.checks import Anchors
from optimizer.codes.common.fatigue import Fatigue
from optimizer.codes.common.prestress.service import CrackingAndDuctility
from optimizer.codes.common.prestress.strips import PrestressedStrips
from optimizer.codes.control_sections import ControlSections
from optimizer.codes.protocol.checks import Checks, End, EndCheck, Outcome, SectionCheck
from optimizer.codes.protocol.strengthening import ServiceCode, StrengtheningCode
from optimizer.members.beam import symmetry
from optimizer.model.arrays import Array
from optimizer.model.design import Face, Layouts, Role
from optimizer.model.member import Member


class BeamAnalysis(Analysis):
    code: StrengtheningCode

    @property
    def service_code(self) -> ServiceCode:
        """The code, for a caller that has found it to have a `service` situation."""
        assert isinstance(self.code, ServiceCode)
        return self.code

    @cached_property
    def is_symmetric(self) -> bool:
        return symmetry.is_symmetric(self)

    @property
    def mirrors(self) -> bool:
        """Whether the search takes the right half of a design to be the mirror image of the left."""
        matched = len(symmetry.facing(self.stations)[0]) == len(self.stations.positions)
        return self.scenario.space.is_standard and matched and self.is_symmetric

    def without_prestress(self) -> Self:
        """The same analysis, for a search of passive FRP alone."""
        return self.within(replace(self.scenario.space, prestress=()))

    def advisory(self) -> Self | None:
        """The same analysis with only the checks that warn and never reject; None where there are none."""
        other, code, limits = self.for_rating(), self.code, self.scenario.limits
        advice = self.checks.advice or Checks({}, {}, ())
        if self.scenario.vehicles:
            # A range with no known limit is still worked out, to be stated.
            steel = code.steel_range or (fatigue.steel_limit(fatigue.NO_LIMIT), np.inf)
            frp = fatigue.frp_limit(fatigue.NO_LIMIT), np.inf
            ranges = Fatigue(
                code.concrete_modulus,
                code.detailing,
                None if limits.steel_range else steel,
                None if limits.frp_range else frp,
            )
            advice = advice.with_section("flexure", ranges.ranges)
        other.checks = advice
        return other if advice.section else None

    def section_checks(
        self, role: Role, face: Face, frp: Layouts | None, stations: Array, *, strength_only: bool = False
    ) -> Iterator[BoundCheck]:
        yield from super().section_checks(role, face, frp, stations, strength_only=strength_only)
        if frp is None:
            return
        for sections in () if strength_only else self._cold.of(role, face, stations):
            fits = partial(fit.fit, self.code.detailing, role=role)
            yield CheckOfLayouts.of(fits, sections, frp, (fit.fit, role))
        for sections in self._uncracked_at_bonding(face, frp, stations) if role == "flexure" else ():
            for check in self.checks.section.get(role, ())[: 1 if strength_only else None]:
                yield self._bound(check, sections, frp)

    def uncracked(self, face: Face) -> ControlSections:
        """The member as it is if only the load at bonding can have cracked it."""
        return self._uncracked[face]

    def _uncracked_at_bonding(self, face: Face, frp: Layouts, stations: Array) -> Iterator[ControlSections]:
        """Below its cracking moment a section may or may not have cracked before, so both states are checked."""
        whole = self._uncracked[face]
        if whole.uncracked_to:
            state = self.code.concrete_modulus, solves.at_bonding(frp), whole.uncracked_to
            if len(some := stations[whole.over_member(solves.may_be_uncracked, *state)[stations]]):
                yield whole.take(some)

    def end_checks(self, frp: Layouts, end: End, positions: Array) -> Iterator[BoundCheck]:
        """FRP that is bonded to uncracked concrete takes the more stress, so that state counts at its ends."""
        sections = self._uncracked[frp.face].take(self.stations.inside(positions, end.inward))
        held = np.unique(self.code.is_held(frp)).tobytes() if frp.is_bolted else None
        for check in self.checks.end:
            at_end = self._with_ceiling(partial(self._at_end, check, end))
            yield CheckOfLayouts.of(at_end, sections, frp, (check, self.ceiling, end, held))

    def _bound(self, check: SectionCheck, sections: ControlSections, frp: Layouts | None) -> BoundCheck:
        if frp is None:
            return super()._bound(check, sections, frp)
        return CheckOfLayouts.of(self._with_ceiling(check), sections, frp, (check, self.ceiling))

    def _at_end(
        self, check: EndCheck, end: End, sections: ControlSections, frp: Layouts
    ) -> Iterable[Outcome]:
        return check(sections, frp, replace(end, held=self.code.is_held(frp)))

    def _as_counted(self, member: Member) -> Member:
        """A flange counts no further from the web than a fifth of the longest span. All of it has weight."""
        section = member.section
        widest = section.width + 2 * max(member.effective_spans) / 5
        return (
            member
            if section.flange_width <= widest
            else replace(member, section=replace(section, flange_width=widest))
        )

    def _checks(self) -> Checks:
        code, limits = self.code, self.scenario.limits
        checks = code.checks()
        anchors = Anchors(code, checks.section["flexure"][0])
        checks = replace(checks.with_section("shear", anchors.of_wraps), end=[*checks.end, anchors.of_end])
        if isinstance(code, ServiceCode):
            strips, service = PrestressedStrips(code), CrackingAndDuctility(code)
            cracking = [service.cracking] if limits.cracking else []
            checks = checks.with_section(
                "flexure", *cracking, service.ductility, strips.limits, strips.transfer, strips.release
            )
            checks = replace(checks, end=[*checks.end, strips.end])
        if not (limits.steel_range or limits.frp_range):
            return checks
        steel = (fatigue.steel_limit("Scenario"), limits.steel_range) if limits.steel_range else None
        frp = (fatigue.frp_limit("Scenario"), limits.frp_range) if limits.frp_range else None
        return checks.with_section(
            "flexure", Fatigue(code.concrete_modulus, code.detailing, steel, frp).ranges
        )

    def _load(self) -> None:
        super()._load()
        f_t = self.code.tensile_strength if isinstance(self.code, ServiceCode) else 0.0
        self._uncracked = {
            face: replace(sections, uncracked_to=f_t) for face, sections in self.sections.items()
        }
