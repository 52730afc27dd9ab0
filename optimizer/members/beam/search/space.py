"""The buildable layouts of one product, and the space in words."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product as every
from math import ceil

import numpy as np

from optimizer.codes.common.fit import room_beside
from optimizer.members.beam import workmanship
from optimizer.members.beam.analysis import BeamAnalysis
from optimizer.members.beam.departures import MOST_ZONES
from optimizer.messages import Message, say
from optimizer.model.arrays import Array
from optimizer.model.design import ENDS_OF, Anchorage, Face, Layouts, Role
from optimizer.model.market.anchors import AnchorSystem
from optimizer.model.market.product import Product
from optimizer.model.scenario import SearchSpace

_Sizes = list[tuple[int, float]]
"""Numbers of strips, each with their width."""


def flexural(analysis: BeamAnalysis, product: Product, face: Face) -> Layouts:
    """Always at least one layout, so that a product that cannot fit is rejected with its reason."""
    detailing, member = analysis.code.detailing, analysis.member
    room = member.face_width(face) - 2 * detailing.edge_distance(product, member)
    centres = detailing.widest_centres(member, min(member.spans), member.section.height)
    sizes = _side_by_side(analysis, product, room, np.ceil(member.face_width(face) / centres))
    return _spread(analysis, handy(analysis, "flexure", _on_face(analysis, product, face, sizes)))


def in_pairs(analysis: BeamAnalysis, product: Product, face: Face) -> Iterator[Layouts]:
    """For each width of keep-out on this face, strips that pass it on both sides, as close to it as they may."""
    detailing, member = analysis.code.detailing, analysis.member
    for width in sorted({k.width for k in member.keep_outs if k.surface == face and k.width}):
        middle = widened(analysis.scenario.space, product, width + detailing.least_gap(product))
        room = (member.face_width(face) - middle) / 2 - detailing.edge_distance(product, member)
        widest = max(
            room_beside(member, k) for k in member.keep_outs if (k.surface, k.width) == (face, width)
        )
        sizes = _side_by_side(analysis, product, min(room, (widest - middle) / 2))
        yield _spread(
            analysis, replace(_on_face(analysis, product, face, sizes, groups=2), middle_gap=middle)
        )


def _spread(analysis: BeamAnalysis, frp: Layouts) -> Layouts:
    """The strips spread over their face. Under standard practice their centres are rounded down, if they can be."""
    space, detailing = analysis.scenario.space, analysis.code.detailing
    gap = detailing.even_gap(frp, analysis.member)
    if space.is_standard:
        # The even gap is in whole mm, which must not cost centres in inches a whole step.
        face = analysis.member.face_width(frp.face)
        spare = face - 2 * detailing.edge_distance(frp.product, analysis.member) - frp.footprint
        even = np.minimum(face / frp.count, spare / np.maximum(frp.count - 1, 1))
        centres = frp.footprint + gap if frp.middle_gap else even
        rounded = np.floor(centres / space.round_step + 1e-9) * space.round_step - frp.footprint
        least = widened(space, frp.product, detailing.least_gap(frp.product))
        several = frp.count > (2 if frp.middle_gap else 1)
        gap = np.where(several, np.round(np.maximum(rounded, least), 9), gap)
    return replace(frp, gap=gap)


def widened(space: SearchSpace, product: Product, gap: float) -> float:
    """The least gap from this one up that standard practice allows. A sheet's width is round by itself."""
    footprint = {"sheet": 0.0, "nsm": product.thickness}.get(product.technique, product.width)
    centres = ceil((footprint + gap) / space.round_step - 1e-9) * space.round_step
    return round(centres - footprint, 9) if space.is_standard else gap


def _side_by_side(analysis: BeamAnalysis, product: Product, room: float, fewest: float = 0) -> _Sizes:
    """Each number and width of strips that fits the room."""
    if product.technique != "sheet":
        gap = analysis.code.detailing.least_gap(product)
        footprint = product.thickness if product.technique == "nsm" else product.width
        return [(n, product.width) for n in range(1, int((room + gap) / (footprint + gap) + 1e-9) + 1)]
    # One strip more is tried only where fewer cannot give the width, or would lie too far apart.
    widths = sheet_widths(analysis.scenario.space, product, room) if room > 0 else []
    sizes = ((n, width) for width in widths for n in range(1, int(room / width + 1e-9) + 1))
    widest = max(widths, default=0.0) if analysis.scenario.space.is_standard else product.width
    return [(n, width) for n, width in sizes if n <= fewest or n * width > (n - 1) * widest + 1e-9]


def _on_face(analysis: BeamAnalysis, product: Product, face: Face, sizes: _Sizes, groups: int = 1) -> Layouts:
    """So many like groups of strips, in each of these sizes and each number of layers."""
    most = analysis.scenario.space.max_count or np.inf
    sizes = [(n, width) for n, width in sizes if groups * n <= most] or [(1, product.width)]
    rows = [(groups * n, layers, w, 0, 0) for (n, w), layers in every(sizes, _layers(analysis, product))]
    return _layouts(product, face, rows)


def most_plies(analysis: BeamAnalysis) -> int:
    """The most layers that all parts together may put on one spot."""
    return min(analysis.scenario.space.max_layers, analysis.code.detailing.sheet_layers)


def most_zones(options: SearchSpace) -> int:
    return min(options.zones, MOST_ZONES) if options.follows_practice("zones") else options.zones


def shear_angles(options: SearchSpace) -> tuple[float, ...]:
    return (90.0,) if options.follows_practice("angles") else options.angles


def shear_anchorages(analysis: BeamAnalysis) -> tuple[Anchorage, ...]:
    """Where what fibre anchors earn goes beyond the code, the scenario must ask for them."""
    options = analysis.scenario.space
    unasked = analysis.code.anchored_wrap_stiffness and "shear_anchorages" not in options.stated
    return tuple(kind for kind in options.shear_anchorages if not (unasked and kind == "fibre"))


def clamps(analysis: BeamAnalysis, product: Product, longest: float) -> Layouts:
    """U-wraps side by side, up to `longest` along the member."""
    sizes = _side_by_side(analysis, product, longest)
    rows = [(n, layers, width, 0, 90) for layers, (n, width) in every(_layers(analysis, product), sizes)]
    return handy(analysis, "anchorage", _layouts(product, "u-wrap", rows))


def handy(analysis: BeamAnalysis, role: Role, frp: Layouts) -> Layouts:
    """Standard practice leaves out the layouts that take narrow sheets in many pieces."""
    if not analysis.scenario.space.is_standard:
        return frp
    fiddly = workmanship.is_fiddly(analysis, role, frp, frp.layers, abutting=frp.gap == 0)
    return frp.take(np.flatnonzero(~fiddly))


def anchor_systems(analysis: BeamAnalysis) -> list[AnchorSystem]:
    """The anchorages that the scenario allows and can price; none where prestress is not tried."""
    scenario = analysis.scenario
    if not (analysis.code.service and scenario.space.prestress):
        return []
    allowed = set(scenario.space.anchorages)
    return [s for s in scenario.anchor_systems if np.isfinite(s.price) and allowed & set(ENDS_OF[s.hold])]


def describe(analysis: BeamAnalysis) -> Iterator[Message]:
    scenario, space = analysis.scenario, analysis.scenario.space
    if space.is_standard:
        sizes = {"narrowest": space.narrowest_sheet if space.cut_sheets else None, "step": space.round_step}
        yield say("searched-standard-practice", symmetric=analysis.mirrors, **sizes)
        if space.cut_sheets:
            yield say("searched-narrow-sheets", wide=space.wide_sheet, plies=workmanship.NARROW_PLIES)
    yield say("searched-techniques", techniques=space.techniques, faces=space.faces)
    yield say("searched-products")
    widths = {"step": space.width_step if space.cut_sheets else None, "uncut": not space.cut_sheets}
    strips = {"count": space.max_count, "any_count": not space.max_count}
    yield say("searched-sizes", plies=space.max_layers, **widths, **strips)
    yield say("searched-ends", step=space.length_step, curtailed=curtails_plies(analysis))
    steps = {"gaps": space.gaps, "pitches": space.nsm_pitches, "angles": shear_angles(space)}
    yield say("searched-shear", zones=most_zones(space), anchorages=shear_anchorages(analysis), **steps)
    if (
        "sides" in space.faces
        and analysis.code.service
        and analysis.member.section.shape in ("rectangle", "tee")
    ):
        yield say("searched-sides")
    if systems := [system.name for system in anchor_systems(analysis)]:
        yield say("searched-prestress", levels=space.prestress, tensioning=space.tensioning, systems=systems)
    elif (
        analysis.code.service
        and space.prestress
        and not all(np.isfinite(s.price) for s in scenario.anchor_systems)
    ):
        yield say("searched-no-prestress", currency=scenario.rates.currency)
    if scenario.bonding.propped_share is not None:
        yield say("searched-props")
    if space.max_utilisation < 1:
        yield say("searched-utilisation", ceiling=space.max_utilisation)
    yield say("searched-clamps", anchorages=space.anchorages)
    yield say("searched-under-wraps")


def too_narrow(space: SearchSpace, product: Product) -> Message | None:
    """Why standard practice can cut nothing from this sheet's roll; None where it can."""
    if space.is_standard and product.technique == "sheet" and not sheet_widths(space, product, np.inf):
        return say("rejected-narrow-roll", least=space.narrowest_sheet)
    return None


def curtails_plies(analysis: BeamAnalysis) -> bool:
    """Whether the outer plies of a flexural part may stop early, which makes three zones of it."""
    return analysis.code.curtails_plies and analysis.scenario.space.zones >= 3


def _layers(analysis: BeamAnalysis, product: Product) -> range:
    most = min(analysis.scenario.space.max_layers, analysis.code.detailing.most_layers(product))
    return range(1, max(most, 1) + 1)


def sheet_widths(space: SearchSpace, product: Product, room: float) -> list[float]:
    """Steps up to the roll's width. The free search adds the widths that fill the roll or the room exactly."""
    if not space.cut_sheets:
        return [product.width]
    widest = min(product.width, room)
    filling = room / np.ceil(room / product.width - 1e-9) if np.isfinite(room) else widest
    steps = np.arange(1, int(widest / space.width_step + 1e-9) + 1) * space.width_step
    if space.is_standard:
        # Where no whole step fits, the widest round size does.
        cuts = steps if len(steps) else np.array([(widest + 1e-6) // space.round_step * space.round_step])
        return [width for width in np.round(cuts, 9).tolist() if width >= space.narrowest_sheet - 1e-6]
    return sorted({*steps.tolist(), widest, float(np.floor(filling * 10 + 1e-6) / 10)})


def _layouts(product: Product, face: Face, rows: list) -> Layouts:
    columns: Array = np.array(rows, dtype=float).reshape(-1, 5).T[:, :, None]
    return Layouts(product, face, columns[0], columns[1], columns[2], columns[3], columns[4])
