"""The checks of fibre anchors, and the room that bolted plates take across a face."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from optimizer.codes.common import diagrams
from optimizer.codes.common.anchors import clauses, sizing
from optimizer.codes.control_sections import ControlSections
from optimizer.codes.protocol.checks import End, Limit, NoteIf, Outcome, SectionCheck
from optimizer.codes.protocol.strengthening import StrengtheningCode
from optimizer.messages import say
from optimizer.model.arrays import Array, Num
from optimizer.model.design import Face, Layouts
from optimizer.model.geometry import greatest_height, within
from optimizer.model.market.anchors import BOLT_ROW
from optimizer.model.member import DEFAULT_EDGE, Member, Section

_OURS = "Our rule for fibre anchors"
OF_WRAP = Limit(
    "anchor", "Fibre anchor against the rupture force of its leg", clauses.WRAPS, "kN", "detailing"
)
OF_END = Limit("anchor", "Fibre anchors against the force of the FRP", clauses.ENDS, "kN", recalled=True)
LAYERS = Limit("anchor-layers", "Layers that a fibre anchor holds", clauses.WRAPS, "", "detailing")
DEPTH = Limit("anchor-depth", "Embedment of a fibre anchor", _OURS, "mm", "detailing", True)
FAN = Limit("anchor-fan", "Room for the fan on the web", _OURS, "mm", "detailing", True)
CONCRETE = Limit("anchor-concrete", "Sound concrete round a fibre anchor", _OURS, "MPa", "detailing")
FIBRE = Limit("anchor-fibre", "Fibre anchors are of carbon", _OURS, "", "detailing")
PLATES = Limit("fit-plates", "Room for plates and jacks beside the strips", "Assumed", "mm", "detailing")

LEAST_STRENGTH = 17.0


@dataclass(frozen=True)
class Anchors:
    """`strength` is the code's check of flexural strength, which tells where the FRP is first needed."""

    code: StrengtheningCode
    strength: SectionCheck

    def of_wraps(self, sections: ControlSections, frp: Layouts | None) -> Iterator[Outcome]:
        if frp is None or not np.any(frp.fibre_anchors):
            return
        member, product, anchors = sections.member, frp.product, sizing.for_wraps(self.code.scenario, frp)
        force, held = clauses.material_ratio(
            s=frp.width / anchors.across,
            n=frp.layers,
            t_f=product.thickness,
            f_fu=product.guaranteed_share * product.strength,
            b_a=anchors.fabric_width,
        )
        yield Outcome(OF_WRAP, force, held)
        stirrup = max((zone.diameter or 0.0 for zone in member.stirrups), default=0.0)
        inside = (member.section.cover or DEFAULT_EDGE) + stirrup
        yield Outcome(DEPTH, max(sizing.LEAST_EMBEDMENT, inside), anchors.embedment)
        yield Outcome(FAN, anchors.length * np.sin(np.radians(frp.angle)), sections.h - sections.h_f)
        yield from _within_the_tests(sections, frp, sections.x, sections.x)

    def of_end(self, sections: ControlSections, frp: Layouts, end: End) -> Iterator[Outcome]:
        if end.anchorage == "fibre":
            yield from self._fibre(sections, frp, end)
        elif frp.system and frp.system.beside:
            yield from _plates(sections, frp, frp.system.beside, 2 * frp.system.beside)
        elif end.anchorage == "mechanical" and not frp.system and frp.product.technique == "laminate":
            yield from _plates(sections, frp, BOLT_ROW, BOLT_ROW)

    def _fibre(self, sections: ControlSections, frp: Layouts, end: End) -> Iterator[Outcome]:
        """Only the rows count whose fans lie before the section that needs the FRP. Bond adds nothing."""
        anchors, section = sizing.for_end(self.code, frp), sections.member.section
        room = sections.over_member(self._distance_to_need, end.inward)
        missing = np.ceil(np.maximum(anchors.length - room, 0.0) / anchors.pitch - 1e-9)
        missing = missing + (_to_edge(sections, end) + anchors.offset < 1.5 * sizing.LEAST_EMBEDMENT - 1e-3)
        rows = np.maximum(anchors.rows - missing, 0.0) * (not end.outer_plies)
        force = self.code.clamp_demand(frp)
        held = rows * anchors.across * frp.count * sizing.resistance(self.code, frp, anchors)
        yield Outcome(OF_END, force, held, note=say("note-anchor-rows", most=sizing.MOST_ROWS))
        over_holes = frp.spread - frp.width / anchors.across + 2 * anchors.hole
        thickness = np.minimum(_thickness(section, frp.face, over_holes), sections.h)
        yield Outcome(DEPTH, anchors.embedment, thickness - (section.cover or DEFAULT_EDGE))
        far = sections.x + end.inward * anchors.length
        stretch = np.minimum(sections.x, far), np.maximum(sections.x, far)
        if sections.member.haunches:
            yield Outcome(DEPTH, least_embedment(sections.member, frp.face, *stretch), anchors.embedment)
        yield from _within_the_tests(sections, frp, *stretch)

    def _distance_to_need(self, sections: ControlSections, inward: int) -> Array:
        """To where the bare section is too weak, or else to where it is most used in the span."""
        outcomes = self.strength(sections, None)
        used = np.max([np.minimum(o.utilisation, 10.0) + np.zeros_like(sections.x) for o in outcomes], axis=0)
        threshold = np.minimum(1.0, 0.999 * diagrams.greatest_in_span(sections, used))
        return diagrams.distance_to(sections, used - threshold, inward)


def least_embedment(member: Member, face: Face, start: Num, end: Num) -> Array:
    """Of anchors within each stretch. A haunch takes the soffit further from bars that run straight."""
    height = member.section.height
    straight = any(bar.depth >= height / 2 and not bar.follows_soffit for bar in member.bars)
    deeper = np.maximum(greatest_height(member, start, end) - height, 0.0)
    return np.asarray(sizing.past_bars(member, face) + deeper * (straight and face != "top"))


def _to_edge(sections: ControlSections, end: End) -> Array:
    """From an end of the FRP, outward to where the concrete stops. A cone needs 1.5 depths of it."""
    member, side = sections.member, 0 if end.inward > 0 else -1
    beyond = {"free": 0.0, "pinned": member.supports[side][1] / 2, "fixed": np.inf}[member.ends[side]]
    return np.asarray(abs(sections.x - member.nodes[side]) + beyond)


def _thickness(section: Section, face: Face, width: Num) -> Array:
    """How far in from a face the section stays this wide. It has no limit where that is all the way through."""
    corners = np.array(section.corners(section.height), dtype=float)
    if face != "top":
        corners = np.c_[section.height - corners[::-1, 0], corners[::-1, 1]]
    found = np.full(np.shape(width), np.inf)
    for (near, wide), (far, narrow) in pairwise(corners):
        if narrow < wide:
            depth = near + (far - near) * np.maximum((wide - width) / (wide - narrow), 0.0)
            found = np.where(width > narrow, np.minimum(found, depth), found)
    return found


def _plates(sections: ControlSections, frp: Layouts, beside: float, between: float) -> Iterator[Outcome]:
    """Room `beside` the outer strips and `between` the others. On a web, the plate need not be centred."""
    count = frp.count - frp.on_sides
    edges = between if sections.member.section.shape == "slab" else 2 * beside
    needed = count * frp.footprint + (count - 1) * between + edges
    yield Outcome(PLATES, needed, sections.face_width, count > 0)
    yield Outcome(PLATES, between, np.minimum(frp.gap, frp.middle_gap or np.inf), count > 1)
    if frp.on_sides:
        yield Outcome(PLATES, frp.footprint + 2 * beside, sections.h - sections.h_f)


def _within_the_tests(sections: ControlSections, frp: Layouts, start: Array, end: Array) -> Iterator[Outcome]:
    """The anchors lie between `start` and `end`. Rusting steel splits the concrete, so none counts there."""
    member, damaged = sections.member, np.zeros(np.shape(start), dtype=bool)
    for rust in (damage for damage in member.damage if not damage.cut):
        damaged |= within(start, sections.side, rust.start - (end - start), rust.end)
    if frp.product.fibre != "carbon":
        yield Outcome(FIBRE, 1.0, 0.0, note=say("note-anchors-of-carbon"))
    yield Outcome(LAYERS, frp.layers, sizing.MOST_LAYERS)
    note = NoteIf(~damaged, "", say("note-anchors-in-damage"))
    yield Outcome(CONCRETE, LEAST_STRENGTH, np.where(damaged, 0.0, member.concrete.strength), note=note)
