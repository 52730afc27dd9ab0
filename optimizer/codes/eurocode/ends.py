"""The European codes: anchorage of flexural FRP at its ends, and separation of the cover there."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from optimizer.codes.clause import is_recording
from optimizer.codes.common import diagrams
from optimizer.codes.control_sections import ControlSections
from optimizer.codes.eurocode import bond
from optimizer.codes.eurocode.flexure import Flexure
from optimizer.codes.eurocode.frp import LONG_TERM
from optimizer.codes.protocol.checks import End, Limit, NoteIf, Outcome
from optimizer.messages import say
from optimizer.model.arrays import Array, Num
from optimizer.model.design import Layouts
from optimizer.model.geometry import TOLERANCE

_SOURCE = f"{bond.ANNEX_J}, J.11.1"
NSM = Limit("end-force", "Force in NSM where it is first needed", _SOURCE, "kN", recalled=True)
ANCHORS = Limit("end-anchorage", "Force that the mechanical anchors must hold", bond.CNR, "kN", recalled=True)
COVER = Limit("end-shear", "Cover separation at an end with no U-wrap", _SOURCE, "kN", recalled=True)


@dataclass(frozen=True, eq=False)
class EndAnchorage:
    """`adhesive` is its tensile and compressive strength. No anchor raises what bond can anchor."""

    limit: Limit
    flexure: Flexure
    stagger: float
    adhesive: tuple[float, float]
    gamma_BA: float

    def development_length(self, frp: Layouts) -> Num:
        if not frp.is_nsm:
            return self.flexure.rules.anchorage(frp)[1]
        # NSM counts from where it can hold the force that it has when the steel yields.
        product, member = frp.product, self.flexure.materials.member
        force = product.area * product.modulus * max(bar.yield_strain for bar in member.bars)
        return bond.nsm_length(F=force, **self._nsm_values(frp))

    def nsm_force(self, frp: Layouts, length: Num) -> Num:
        return bond.nsm_anchorage(n=frp.count, l_bf=length, **self._nsm_values(frp))

    def anchorage(self, sections: ControlSections, frp: Layouts, end: End) -> Iterator[Outcome]:
        """Prestress has a length of its own, so bond holds what is added to it."""
        if np.all(end.held):
            return
        by_bond, among_cracks = np.logical_not(end.held), self.flexure.rules.may_end_among_cracks
        if among_cracks and end.anchorage == "mechanical" and not frp.system:
            force = frp.area * frp.product.modulus * self.flexure.rules.strain_limit(frp)[0]
            yield Outcome(ANCHORS, force, np.inf, note=say("note-anchors-must-hold"))
            return
        distance, capacity = self.resistance(sections, frp, end)
        stress = self._added_stress(sections, frp, end, distance)
        if frp.is_nsm:
            force = np.where(capacity > 0, stress, np.maximum(stress, frp.prestrain)) * frp.area
            yield Outcome(NSM, force, capacity, by_bond)
            return
        # Slack FRP does not excuse an end among the cracks.
        stress = np.where(capacity > 0, stress, np.maximum(stress, 1.0))
        if among_cracks and not end.outer_plies:
            # CNR limits the stress behind the whole bond length, wherever the cracks are.
            f_b, l_e = self.flexure.rules.anchorage(frp)
            length = frp.anchor_length + self.stagger * (frp.layers - 1) + l_e
            behind = self._added_stress(sections, frp, end, np.maximum(distance, length))
            better = (capacity <= 0) | (behind * capacity < stress * f_b)
            stress, capacity = np.where(better, behind, stress), np.where(better, f_b, capacity)
        note = NoteIf(capacity > 0, "", say("note-must-end-uncracked"))
        yield Outcome(self.limit, stress, capacity, by_bond, note=note)

    def _added_stress(self, sections: ControlSections, frp: Layouts, end: End, distance: Num) -> Array:
        """The FRP's stress beyond its prestress, at `distance` from each end."""
        x = sections.x + end.inward * (distance + 10 * TOLERANCE)
        if not (frp.is_nsm or end.outer_plies) and np.ndim(distance) == 1:
            # Ends among the cracks fail whatever their stress, so one solve serves them all.
            x = np.where(np.equal(distance, 0), x[np.argmin(distance)], x)
        return self._stress_at(sections.whole, frp, x) - frp.lasting_force / frp.area

    def resistance(self, sections: ControlSections, frp: Layouts, end: End) -> tuple[Num, Num]:
        """How far in the section to be anchored lies, and the stress (for NSM, the force) that bond holds there."""
        if frp.is_nsm:
            length = sections.over_member(self._distance_to_need, end.inward)
            bonded = np.maximum(length - frp.anchor_length, 0.0)
            return length, self.nsm_force(frp, bonded)
        f_b, l_e = self.flexure.rules.anchorage(frp)
        to_crack = sections.over_member(self._distance_to_crack, end.inward)
        if end.outer_plies:
            # They may end among cracks, where their whole bond length must hold the stress behind it.
            return np.maximum(to_crack, l_e + self.stagger * (frp.layers - 2)), f_b
        bonded = np.maximum(to_crack - frp.anchor_length - self.stagger * (frp.layers - 1), 0.0)
        return to_crack, bond.short_bond(f_b=f_b, l_b=bonded, l_e=l_e)

    def cover(self, sections: ControlSections, frp: Layouts, end: End) -> Iterator[Outcome]:
        if np.any(loose := end.may_peel(frp)) and not end.outer_plies:
            section, a = (
                sections.properties,
                np.maximum(sections.over_member(diagrams.distance_to_support), 1.0),
            )
            capacity = bond.cover_separation(
                A_s=section.A_s, b_w=sections.b_w, d=section.d, f_ck=self.flexure.materials.f_ck, a=a
            )
            yield Outcome(COVER, sections.forces("uls").V, capacity, loose, note=say("note-end-needs-clamp"))

    def _stress_at(self, whole: ControlSections, frp: Layouts, x: Array) -> Array:
        """The FRP's stress under the shifted moment. `x` may differ by layout and by end. Many ends share a crack."""
        x, moment = np.clip(x, 0.0, whole.x[-1]), whole.over_member(self.flexure.shifted_moment)[0]
        after = np.clip(np.searchsorted(whole.x, x), 1, len(whole.x) - 1)
        if is_recording():
            low, high = (self.flexure.frp_stress(whole.take(k), frp, moment[k]) for k in (after - 1, after))
        else:
            stations = np.union1d(after - 1, after)
            table = self.flexure.frp_stress(whole.take(stations), frp, moment[stations])
            rows = np.arange(len(frp))[:, None]
            low, high = (table[rows, np.searchsorted(stations, k)] for k in (after - 1, after))
        # Each station under its own moment: the stress is convex at yield, so the chord lies on the safe side.
        share = (x - whole.x[after - 1]) / np.maximum(whole.x[after] - whole.x[after - 1], TOLERANCE)
        return low + (high - low) * share

    def _distance_to_crack(self, sections: ControlSections, inward: int) -> Array:
        stress = sections.face_stress("uls")
        # Where the span never cracks, its most stressed section stands in for the crack.
        peak = diagrams.greatest_in_span(sections, stress)
        threshold = np.minimum(
            self.flexure.rules.cracking_stress(sections), np.where(peak > 0, 0.999 * peak, np.inf)
        )
        return diagrams.distance_to(sections, stress - threshold, inward)

    def _distance_to_need(self, sections: ControlSections, inward: int) -> Array:
        """To where the bare section falls short, or else to the span's greatest moment."""
        moment = sections.over_member(self.flexure.shifted_moment)[0]
        strength = np.nan_to_num(self.flexure.bare_strength(sections))
        threshold = np.minimum(strength, 0.999 * diagrams.greatest_in_span(sections, moment))
        return diagrams.distance_to(sections, moment - np.maximum(threshold, 0.0), inward)

    def _nsm_values(self, frp: Layouts) -> dict[str, Num]:
        materials, (f_At, f_Ac) = self.flexure.materials, self.adhesive
        edge = np.clip((materials.member.face_width(frp.face) - frp.spread) / 2, 1.0, 150.0)
        k_t = min((40 / materials.f_ck) ** (1 / 3), 1.0) * LONG_TERM
        tau = bond.nsm_bond_stress(f_At=f_At, f_Ac=f_Ac, k_t=k_t, f_cm=materials.f_cm, gamma_BA=self.gamma_BA)
        return {"b_f": frp.product.width, "tau_bAd": tau, "a_r": edge}
