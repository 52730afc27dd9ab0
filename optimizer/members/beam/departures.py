"""The ways in which the layout of a design departs from standard practice.

The search keeps to that practice by the space that it tries. This says so of any design, found or given.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from optimizer.checks.stations import is_set_out
from optimizer.members.beam import placing, symmetry, workmanship
from optimizer.members.beam.analysis import BeamAnalysis
from optimizer.messages import Message, say
from optimizer.model import strips
from optimizer.model.design import Part
from optimizer.model.geometry import is_multiple
from optimizer.model.member import Member
from optimizer.model.scenario import SearchSpace

MOST_ZONES = 2


def departures(analysis: BeamAnalysis, parts: Sequence[Part]) -> tuple[Message, ...]:
    """What the scenario's own keys ask for is no departure."""
    found = [departure for part in parts for departure in _of_part(analysis, part)]
    space, length = analysis.scenario.space, analysis.member.length
    if "zones" not in space.stated and _most_zones(analysis.member, parts) > MOST_ZONES:
        found.append(say("departs-zones", most=MOST_ZONES))
    if any(_is_fiddly(analysis, part, parts) for part in parts):
        found.append(say("departs-narrow-stack", wide=space.wide_sheet, plies=workmanship.NARROW_PLIES))
    if _could_be_wraps(analysis, parts):
        found.append(say("departs-side-strips"))
    images = Counter(_as_drawn(symmetry.mirrored(part, length)) for part in parts)
    if images != Counter(map(_as_drawn, parts)) and analysis.is_symmetric:
        found.append(say("departs-symmetry"))
    return tuple(dict.fromkeys(found))


def _of_part(analysis: BeamAnalysis, part: Part) -> Iterator[Message]:
    space, member = analysis.scenario.space, analysis.member
    if part.product.technique == "sheet" and space.cut_sheets:
        if part.width < space.narrowest_sheet - 0.051:
            yield say("departs-narrow-sheet", least=space.narrowest_sheet)
        if not _is_round(space, part.width, space.width_step):
            yield say("departs-widths")
    steps = space.round_step, space.length_step
    ends = () if part.role == "anchorage" else (part.start, part.end)
    if not all(any(is_set_out(member, x, step) for step in steps) for x in ends):
        yield say("departs-ends")
    if not _has_round_centres(analysis, part):
        yield say("departs-centres")
    if part.role == "shear" and part.angle != 90 and "angles" not in space.stated:
        yield say("departs-sloping")
    if part.role == "shear" and strips.overrun(part):
        yield say("departs-whole-strips")


def _is_fiddly(analysis: BeamAnalysis, part: Part, parts: Sequence[Part]) -> bool:
    plies, abutting = placing.plies_under(part, parts), part.count > 1 and not part.gap
    return bool(workmanship.is_fiddly(analysis, part.role, part.layout, plies, abutting=abutting).any())


def _could_be_wraps(analysis: BeamAnalysis, parts: Sequence[Part]) -> bool:
    """One scheme serves the whole member, so side strips are standard if a keep-out stops a wrap at any of them."""
    space, on_sides = analysis.scenario.space, [p for p in parts if (p.role, p.face) == ("shear", "sides")]
    blocked = any(placing.obstructed(analysis.member, "u-wrap", part.start, part.end) for part in on_sides)
    return bool(on_sides) and not blocked and "faces" not in space.stated and "sheet" in space.techniques


def _has_round_centres(analysis: BeamAnalysis, part: Part) -> bool:
    space, frp = analysis.scenario.space, part.layout
    if part.count < 2 or not part.gap or (part.role, part.face) == ("flexure", "sides"):
        return True
    if part.role != "flexure":
        chosen = "gaps" in space.stated or part.angle != 90 or not space.cut_sheets
        return chosen or part.spacing in space.nsm_pitches or _is_round(space, part.spacing, space.width_step)
    # A given part that names no gap is spread evenly, and is not to be blamed for the figure.
    given = any((p.start, p.end, p.gap) == (part.start, part.end, part.gap) for p in analysis.scenario.design)
    if given and part.gap == analysis.code.detailing.even_gap(frp, analysis.member).item():
        return True
    in_one_pair = part.middle_gap and part.count == 2
    return bool(in_one_pair) or is_multiple(frp.footprint.item() + part.gap, space.round_step)


def _is_round(space: SearchSpace, size: float, step: float) -> bool:
    return is_multiple(size, step) or is_multiple(size, space.round_step)


def _most_zones(member: Member, parts: Sequence[Part]) -> int:
    """The longest row of shear parts that adjoin. A support begins a new row, however narrow it is."""
    row, most, end = 0, 0, -1.0
    for part in sorted((part for part in parts if part.role == "shear"), key=lambda part: part.start):
        adjoins = abs(part.start - end) < 1.0 and not member.is_over_support(end - 1.0, end + 1.0)
        row, end = row + 1 if adjoins else 1, part.end
        most = max(most, row)
    return most


def _as_drawn(part: Part) -> Part:
    return replace(part, start=round(part.start + 0.001, 1), end=round(part.end + 0.001, 1))
