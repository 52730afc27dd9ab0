"""Checks on where whole parts lie: their length, their face, and the room that they share."""

from collections.abc import Iterator, Sequence
from itertools import combinations

import numpy as np

from optimizer.checks.products import COIL, longest_piece
from optimizer.codes.common.fit import soffit_run
from optimizer.codes.common.prestress.strips import PrestressedStrips
from optimizer.codes.protocol.checks import Limit, Outcome
from optimizer.members.beam.analysis import BeamAnalysis
from optimizer.messages import say
from optimizer.model import strips
from optimizer.model.arrays import Array, Num
from optimizer.model.design import SURFACES, Face, Layouts, Part, closes
from optimizer.model.geometry import greatest_height
from optimizer.model.member import Member

LENGTH = Limit(
    "part-length", "Least length of a part", "Development, and the length of a crack", "mm", "detailing"
)
PLACE = Limit("part-place", "The part lies on one free, flat stretch", "Site practice", "mm", "detailing")
KEEP_OUT = Limit("keep-out", "Length of the part within a keep-out", "Scenario", "mm", "detailing")
JACK = Limit("jack-room", "Room for the jack beyond one end", "Anchorage catalog", "mm", "detailing")
ROOM = Limit("room", "Parts keep clear of each other", "Site practice", "mm", "detailing")
STRIPS = Limit("fit-strips", "Whole strips within their zone", "Site practice", "mm", "detailing")
SLIP = Limit("anchor-slip", "Slip that the jack can make up for", "Anchorage catalog", "mm", "detailing")
PLIES = Limit("fit-plies", "Plies of all parts on one spot", "Site practice", "", "detailing", True)


def least_wrap_length(member: Member, start: Num, end: Num) -> Array:
    """Shear FRP earns its strength only over the whole length of a 45° crack."""
    return 0.9 * greatest_height(member, start, end)


def clamp_reach(height: Num, length: Num) -> Array:
    """How far in from the end of a flexural part of this length a U-wrap still counts as its clamp."""
    return np.minimum(height, length / 2)


def overhang(member: Member, angle: float, face: Face = "sides") -> float:
    """How far sloping strips reach past the ends of their part, which are at mid-height of the web."""
    web = float(greatest_height(member, 0.0, member.length)) - member.section.flange_thickness
    return (web / 2 + soffit_run(member, face)) / np.tan(np.radians(angle)) if 0 < angle < 90 else 0.0


def obstructed(member: Member, face: Face, start: Num, end: Num, clear: float = 0.0) -> Array:
    """The longest piece of each stretch that lies within one keep-out."""
    longest = np.zeros(np.broadcast(start, end).shape)
    for keep_out in member.keep_outs:
        if closes(keep_out, face, clear):
            longest = np.maximum(longest, np.minimum(end, keep_out.end) - np.maximum(start, keep_out.start))
    return np.where(longest > 1e-3, longest, 0.0)


def _alike(first: Part, second: Part, *fields: str) -> bool:
    return all(
        getattr(first, name) == getattr(second, name) for name in ("role", "product", "propped", *fields)
    )


def lies_on(part: Part, other: Part) -> bool:
    """Whether `part` is further plies on top of `other`."""
    if part.system or other.system or part.role != "flexure" or part.product.technique == "nsm":
        return False
    inside = other.start < part.start and part.end < other.end
    return inside and _alike(part, other, "face", "count", "width", "gap", "middle_gap", "depth")


def acts_with(part: Part, other: Part) -> bool:
    """Whether one lies on the soffit and the other on the sides, alike in all else."""
    paired = {part.face, other.face} == {"soffit", "sides"}
    return paired and _alike(
        part, other, "start", "end", "layers", "anchorage", "prestrain", "tensioning", "system"
    )


def room_beyond(analysis: BeamAnalysis, face: Face, start: Num, end: Num, clear: float = 0.0) -> Array:
    """For a jack: the free, flat length beyond the better end of each stretch."""
    stations, runs = analysis.stations, analysis.stations.runs(face, clear=clear)
    run = runs[np.clip(np.searchsorted(stations.positions, (start + end) / 2) - 1, 0, len(runs) - 1)]
    first, last = np.full(runs.max() + 2, np.inf), np.full(runs.max() + 2, -np.inf)
    np.minimum.at(first, runs[runs >= 0], stations.positions[:-1][runs >= 0])
    np.maximum.at(last, runs[runs >= 0], stations.positions[1:][runs >= 0])
    return np.maximum(np.maximum(start - first[run], last[run] - end), 0.0)


def least_stressed_length(analysis: BeamAnalysis, frp: Layouts) -> Array:
    """A shorter strip would lose too much of its elongation as its anchorages slip."""
    if not (frp.system and frp.system.slip):
        return np.zeros_like(frp.count)
    with np.errstate(divide="ignore"):
        return np.asarray(
            frp.system.slip / PrestressedStrips(analysis.service_code).spare_strain(frp, frp.system)
        )


def can_be_trimmed(part: Part) -> bool:
    """Whether the last strip of a given shear part may be cut narrower, to end with its zone."""
    return part.product.technique == "sheet" and part.angle == 90


def place(analysis: BeamAnalysis, part: Part) -> Iterator[Outcome]:
    cells = analysis.stations.cells_touching(part.start, part.end)
    runs = analysis.stations.runs(part.tension_face, ())[cells]
    widths = analysis.stations.widths[cells]
    longest = max((widths[runs == run].sum() for run in np.unique(runs[runs >= 0])), default=0.0)
    yield Outcome(PLACE, part.length, part.length * longest / widths.sum(), note=say("stretch-interrupted"))
    clear = part.layout.clear_middle.item() if part.role == "flexure" else 0.0
    if any(keep_out.surface in SURFACES[part.face] for keep_out in analysis.member.keep_outs):
        yield Outcome(KEEP_OUT, obstructed(analysis.member, part.face, part.start, part.end, clear), 0.0)
    if part.role == "shear":
        yield Outcome(LENGTH, least_wrap_length(analysis.member, part.start, part.end), part.length)
        if not can_be_trimmed(part):
            yield Outcome(
                STRIPS, part.length + strips.overrun(part), part.length, note=say("note-strips-overrun")
            )
    if part.role == "flexure" and np.isfinite(coil := longest_piece(part.product)):
        yield Outcome(COIL, part.length, coil)
    if part.system and part.system.slip:
        spare = part.system.slip * part.length / least_stressed_length(analysis, part.layout)
        yield Outcome(SLIP, part.system.slip, spare.item(), note=say("note-slip"))
    if part.system and part.system.room:
        yield Outcome(JACK, part.system.room, room_beyond(analysis, part.face, part.start, part.end, clear))


def shared_length(member: Member, first: Part, second: Part) -> float:
    """The length over which two parts lie on the same surface."""
    if not set(SURFACES[first.face]) & set(SURFACES[second.face]):
        return 0.0
    a, b = overhang(member, first.angle, first.face), overhang(member, second.angle, second.face)
    length = min(first.end + a, second.end + b) - max(first.start - a, second.start - b)
    return length if length > 1e-3 else 0.0


def plies_under(part: Part, parts: Sequence[Part]) -> int:
    """The plies that a wrap crosses on a flexural part: its own, and any that it lies on."""
    return part.plies + sum(other.plies for other in parts if lies_on(part, other))


def crossings(member: Member, parts: Sequence[Part], most_plies: int) -> Iterator[tuple[Part, Outcome]]:
    """Wraps may cross flexural FRP, up to a number of plies. A clamp and shear FRP cannot share one bond.

    Neighbouring zones whose strips slope differently must leave each other room.
    """
    for first, second in combinations((part for part in parts if part.role == "shear"), 2):
        unlike = abs(strips.lean(first, member) - strips.lean(second, member)) > 1e-9
        if unlike and (length := shared_length(member, first, second)):
            yield second, Outcome(ROOM, length, 0.0, note=say("parts-overlap"))
    for wrap in (part for part in parts if part.role != "flexure"):
        for other in (other for other in parts if other.role != wrap.role):
            if not (length := shared_length(member, wrap, other)):
                continue
            if other.role == "flexure":
                yield wrap, Outcome(PLIES, wrap.plies + plies_under(other, parts), most_plies)
            elif wrap.role == "anchorage":
                yield wrap, Outcome(ROOM, length, 0.0, note=say("clamp-on-shear-frp"))


def room(parts: Sequence[Part], stagger: float) -> Iterator[tuple[Part, Outcome]]:
    """Parts of one role may not overlap on a face, except as plies."""
    for first, second in combinations(parts, 2):
        if first.role != second.role or (
            first.role == "flexure" and first.tension_face != second.tension_face
        ):
            continue
        if acts_with(first, second) and sum(acts_with(first, p) + acts_with(second, p) for p in parts) == 2:
            continue
        for top, base in ((first, second), (second, first)):
            if lies_on(top, base):
                margin = min(top.start - base.start, base.end - top.end)
                yield top, Outcome(ROOM, stagger * base.layers, margin, note=say("plies-step-back"))
                break
        else:
            extent = max(first.end, second.end) - min(first.start, second.start)
            if first.length + second.length > extent:
                yield second, Outcome(ROOM, first.length + second.length, extent, note=say("parts-overlap"))
