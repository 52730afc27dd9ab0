"""Whether a layout can be built on the member. These section checks hold under every code."""

from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial

import numpy as np

from optimizer.codes.clause import Mm, Ratio, clause
from optimizer.codes.control_sections import ControlSections
from optimizer.codes.protocol.checks import Limit, Outcome
from optimizer.codes.protocol.detailing import Detailing
from optimizer.messages import Text, say
from optimizer.model.arrays import Array
from optimizer.model.design import Face, Layouts, Role, closes
from optimizer.model.market.product import Product
from optimizer.model.member import KeepOut, Member

BESIDE_COLUMN = Limit(
    "fit-column",
    "Width over the strips beside a column",
    "Our rule, after EN 1998-1",
    "mm",
    "detailing",
    True,
)


@clause("Site practice", recalled=True)
def width_taken(*, n: Ratio, w_f: Mm, gap: Mm, extra: Mm, edge: Mm) -> Mm:
    """Width that the strips take up, with their gaps and edge distances.

    Where they pass beside an obstacle, the middle gap is wider by extra.
    """
    b_needed: Mm = n * w_f + (n - 1) * gap + extra + 2 * edge
    return b_needed


def unbuildable(member: Member, product: Product, role: Role, face: Face) -> Text | None:
    """Why this product cannot go on this face in any size; None where it can."""
    shape = member.section.shape
    if product.technique == "rebar":
        return say("unfit-internal-bar")
    if role == "flexure" and face != "sides":
        return None
    if shape == "slab":
        return say("unfit-slab-sides")
    if shape == "profile":
        return say("unfit-profile-sides")
    if role == "flexure":
        return None if product.technique == "laminate" else say("unfit-flexure-on-sides")
    if face != "sides" and product.technique != "sheet":
        return say("unfit-round-a-corner")
    if face == "full-wrap" and shape == "tee":
        return say("unfit-flange-in-the-way")
    return None


@cache
def _limit(source: str, name: str, title: str, unit: str = "mm") -> Limit:
    return Limit(name, title, source, unit, "detailing", recalled=True)


def fit(detailing: Detailing, sections: ControlSections, frp: Layouts, role: Role) -> Iterator[Outcome]:
    limit = partial(_limit, detailing.source)
    product, member = frp.product, sections.member
    concrete = member.concrete
    yield Outcome(
        limit("substrate", "Least concrete strength", "MPa"), detailing.least_strength, concrete.strength
    )
    if stated := [value for value in (concrete.pull_off_strength, concrete.tensile_strength) if value]:
        pull_off = limit("pull-off", "Least pull-off strength", "MPa")
        yield Outcome(pull_off, detailing.least_pull_off, min(stated))
    yield Outcome(limit("fit-layers", "Number of layers", ""), frp.layers, detailing.layer_limit(product))
    if product.technique == "sheet" and np.all(product.width > 0):
        yield Outcome(limit("fit-roll", "Cut width within the roll's"), frp.width, product.width)
    if np.any(least := detailing.least_gap(product)):
        several = frp.count - frp.on_sides > 1 if role == "flexure" else True
        gap = np.minimum(frp.gap, frp.middle_gap or np.inf)
        yield Outcome(limit("fit-gap", "Gap between strips"), least, gap, several)
    if frp.is_nsm:
        yield _cover(limit("fit-cover", "Cover over the groove"), detailing, sections, frp, role)
    if role == "shear" and (frp.angle < 90).any():
        yield from _slope(partial(limit, "fit-slope"), sections, frp)
    if role == "flexure":
        face, edge = sections.face_width, detailing.edge_distance(product, member)
        if member.section.shape == "slab":
            edge = least / 2  # the next strip of the slab carries the same layout
        count = frp.count - frp.on_sides
        extra = frp.middle_gap - frp.gap if frp.middle_gap else 0.0
        needed = width_taken(n=count, w_f=frp.footprint, gap=frp.gap, extra=extra, edge=edge)
        yield from _beside_columns(sections, frp)
        yield Outcome(limit("fit-width", "Room across the face"), needed, face, count > 0)
        if frp.on_sides:
            h = sections.h
            low = h - detailing.side_depth(frp, h, member)
            yield Outcome(limit("fit-edge", "Edge distance of the side strips"), edge, low - frp.width / 2)
            yield Outcome(
                limit("fit-side", "Height of the side strips' upper edge"),
                low + frp.width / 2,
                np.minimum(h / 2, h - sections.h_f),
            )
        # The widest distance is that between two strips or, as if the layout repeated, across the edges.
        pitch = frp.footprint + frp.gap
        between = np.where(count > 1, pitch + np.maximum(extra, 0.0), 0.0)
        centres = np.maximum(between, face - (np.maximum(count, 1) - 1) * pitch - extra)
        widest = detailing.widest_centres(member, sections.span_length, sections.h)
        apart = frp.count * frp.footprint < face
        yield Outcome(limit("fit-spread", "Centres of the strips across the face"), centres, widest, apart)


def soffit_run(member: Member, face: Face) -> float:
    """How far each piece of a sloping wrap goes across the soffit, to the end of its lap."""
    return 0.0 if face == "sides" else (member.section.width + member.lap) / 2


def _slope(limit: Callable[[str], Limit], sections: ControlSections, frp: Layouts) -> Iterator[Outcome]:
    """A part's ends are at mid-height of the web, and sloping strips reach past them."""
    member, sloping, run = sections.member, frp.angle < 90, 1 / np.tan(np.radians(frp.angle))

    def clear_of(stretches: Sequence[tuple[float, float]]) -> Array:
        start, end = np.array(stretches).T[:, :, None]
        return np.maximum(np.maximum(start - sections.x, sections.x - end), 0.0).min(axis=0)

    half_web = (sections.h - sections.h_f) / 2
    supports = [(line - width / 2, line + width / 2) for line, width in member.supports]
    clear = clear_of([*supports, (0.0, 0.0), (member.length, member.length)])
    yield Outcome(
        limit("Reach of sloping strips towards a support or an end"), half_web * run, clear, sloping
    )
    if closed := [(k.start, k.end) for k in member.keep_outs if closes(k, frp.face)]:
        reach = (half_web + soffit_run(member, frp.face)) * run
        yield Outcome(limit("Reach of sloping strips towards a keep-out"), reach, clear_of(closed), sloping)


def room_beside(member: Member, keep_out: KeepOut) -> float:
    """The width over strips that pass it. At a column they lie within two flange thicknesses, or on the web."""
    section = member.section
    if not (
        keep_out.surface == "top" and keep_out.width and member.is_over_support(keep_out.start, keep_out.end)
    ):
        return np.inf
    if section.shape == "slab":
        return keep_out.width + 4 * section.height
    if section.shape == "tee":
        return max(keep_out.width + 4 * section.flange_thickness, section.width)
    return member.face_width("top")


def _beside_columns(sections: ControlSections, frp: Layouts) -> Iterator[Outcome]:
    for column in sections.member.keep_outs if frp.face == "top" else ():
        if np.isfinite(room := room_beside(sections.member, column)):
            beside = (column.start - 1.0 <= sections.x) & (sections.x <= column.end + 1.0)
            yield Outcome(BESIDE_COLUMN, frp.spread, room, beside)


def _cover(
    limit: Limit, detailing: Detailing, sections: ControlSections, frp: Layouts, role: Role
) -> Outcome:
    depth = detailing.groove(frp.product)[1]
    needed = np.maximum(depth + detailing.groove_clearance, detailing.least_cover)
    cover = sections.member.section.cover
    if cover is None:
        return Outcome(limit, needed, 0.0, note=say("note-no-cover"))
    if role != "flexure":
        return Outcome(limit, needed, cover)
    h = sections.h
    deepest = h - detailing.depth_of(frp, h, sections.member) + frp.product.width / 2
    needed = np.maximum(needed, deepest + detailing.groove_clearance)
    # The bars' own depths may leave less than the stated cover.
    stirrup = max((zone.diameter or 0.0 for zone in sections.member.stirrups), default=0.0)
    left = np.full_like(h, cover)
    for bar, _, bar_depth in sections.bars():
        left = np.minimum(left, h - bar_depth - (bar.diameter or 0.0) / 2 - stirrup)
    return Outcome(limit, needed, left)
