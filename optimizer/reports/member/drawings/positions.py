"""Where each strip and ply of a part lies on the member, in mm."""

from collections.abc import Sequence

from optimizer.model.design import Part, closes
from optimizer.model.geometry import height_at
from optimizer.model.member import DEFAULT_EDGE, Member
from optimizer.model.strips import lean, strip_edges

Stretch = tuple[float, float]


def height_of(member: Member, x: float, side: float = 1.0) -> float:
    return float(height_at(member, x, side)) if member.haunches else member.section.height


def footprint(part: Part) -> float:
    """The width of one strip on the surface. An NSM strip stands on edge."""
    return float(part.layout.footprint.item())


def plies(part: Part) -> list[Stretch]:
    """Of flexural FRP, from the concrete outward."""
    extents = ((part.start + ply * part.stagger, part.end - ply * part.stagger) for ply in range(part.layers))
    return [(start, end) for start, end in extents if start < end]


def plies_beneath(part: Part, parts: Sequence[Part]) -> int:
    """Those of longer flexural parts that it lies on."""
    alike = (other for other in parts if (other.role, other.face) == ("flexure", part.face))
    return sum(other.plies for other in alike if other.start < part.start and part.end < other.end)


def across(part: Part) -> list[float]:
    """The centres of flexural strips or bars, from the middle of their face."""
    width = footprint(part)
    first, wider = (width - part.layout.spread.item()) / 2, (part.middle_gap or part.gap) - part.gap
    return [first + k * (width + part.gap) + wider * (2 * k >= part.count) for k in range(part.count)]


def above_soffit(member: Member, part: Part) -> float:
    """The height of the centre of flexural strips on the sides."""
    if part.depth is not None:
        return height_of(member, part.start) - part.depth
    return (member.section.cover or DEFAULT_EDGE) + part.width / 2


def strip_corners(member: Member, part: Part) -> list[list[tuple[float, float]]]:
    """Position and depth of the corners of each strip on the side of the web: two at its foot, then two at its top."""
    top, half = member.section.web_top, lean(part, member) / 2
    found = []
    for left, right in strip_edges(part):
        edges = [(left, height_of(member, left, 1.0)), (right, height_of(member, right, -1.0))]
        feet = [(x + half * (height - top), height) for x, height in edges]
        heads = [(x - half * (height - top), top) for x, height in edges[::-1]]
        found.append([(min(max(x, 0.0), member.length), depth) for x, depth in feet + heads])
    return found


def held_corners(member: Member, part: Part) -> list[float]:
    """The depths of the re-entrant corners in which a U-wrap is anchored."""
    girder = member.section.precast
    return [corner.depth for corner in girder.re_entrant] if girder and part.face == "u-wrap" else []


def anchorages(part: Part) -> list[Stretch]:
    """What the anchorage of a prestressed strip takes up of it, at each end."""
    length = part.system.length if part.system else 0.0
    return [(part.start, part.start + length), (part.end - length, part.end)] if length else []


def jack(member: Member, part: Part) -> Stretch | None:
    """The room for the jack, beyond the end that has the longer free and flat length."""
    if not (part.system and part.system.room):
        return None
    clear = part.layout.clear_middle.item()
    stops = [0.0, member.length]
    stops += [x for k in member.keep_outs if closes(k, part.face, clear) for x in (k.start, k.end)]
    if part.face != "top":
        stops += [x + side * width / 2 for x, width in member.supports for side in (-1, 1)]
        stops += [x for haunch in member.haunches for x in (haunch.start, haunch.end)]
    before = min(part.start - x for x in stops if x <= part.start + 1e-3)
    after = min(x - part.end for x in stops if x >= part.end - 1e-3)
    room = part.system.room
    return (part.start - room, part.start) if before > after else (part.end, part.end + room)
