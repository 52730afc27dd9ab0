"""The families of one product's shear layouts, and what standard practice leaves of them."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product as every

import numpy as np

from optimizer.codes.common.anchors import sizing
from optimizer.costing.items import can_anchor
from optimizer.members.beam.analysis import BeamAnalysis
from optimizer.members.beam.search import space
from optimizer.members.beam.search.deficiencies import Deficiency
from optimizer.messages import Text, say
from optimizer.model.arrays import Array
from optimizer.model.design import SHEAR_FACES, Anchorage, Face, Layouts
from optimizer.model.market.product import Product
from optimizer.model.scenario import SearchSpace


def allows_side_strips(analysis: BeamAnalysis, cells: Array) -> bool:
    """Whether strips on the sides alone may serve these cells: by practice, only where no wrap can go."""
    options = analysis.scenario.space
    no_sheets = "sheet" not in options.techniques
    blocked = not analysis.stations.unobstructed("u-wrap")[cells].all()
    return no_sheets or blocked or not options.follows_practice("faces")


def families(analysis: BeamAnalysis, deficiency: Deficiency, product: Product) -> Iterator[Layouts | Text]:
    """The layouts of each scheme, anchorage and angle, or the reason why there are none."""
    scenario, options = analysis.scenario, analysis.scenario.space
    cells = np.concatenate([np.arange(stretch.start, stretch.end) for stretch in deficiency.stretches])
    faces = [face for face in ("u-wrap", *SHEAR_FACES) if face in options.faces]
    for face, anchorage in every(dict.fromkeys(faces), space.shear_anchorages(analysis)):
        reason = analysis.excluded(product, "shear", face, anchorage == "mechanical")
        if not reason and anchorage == "fibre":
            reason = sizing.unsized(scenario, product, "shear", face)
        if reason:
            yield reason
        elif anchorage != "bond" and not can_anchor(product, "shear", scenario.rates, anchorage):
            yield say("rejected-unpriced-anchors")
        elif face == "sides" and not allows_side_strips(analysis, cells):
            yield say("rejected-side-strips")
        elif narrow := space.too_narrow(options, product):
            yield narrow
        else:
            sizes = _sizes(options, product)
            yield from (
                _layouts(analysis, product, face, angle, anchorage, sizes)
                for angle in space.shear_angles(options)
            )


def slit_to_fit(options: SearchSpace, frp: Layouts) -> Array:
    """Which layouts are continuous sheets from the whole roll, whose strips are all slit alike to fill their zone."""
    may_slit = frp.product.technique == "sheet" and not (options.is_standard or np.any(frp.fibre_anchors))
    return may_slit & (frp.gap == 0) & (abs(frp.width - frp.product.width) < 1e-6)


def _sizes(options: SearchSpace, product: Product) -> list[tuple[float, float]]:
    """The widths of strips, widest first, each with a gap."""
    if product.technique == "sheet":
        return list(every(space.sheet_widths(options, product, np.inf)[::-1], options.gaps))
    if product.technique == "nsm":
        return [(product.width, pitch - product.thickness) for pitch in options.nsm_pitches]
    gaps = (
        options.gaps
        if "gaps" in options.stated
        else (space.widened(options, product, g) for g in options.gaps)
    )
    return [(product.width, gap) for gap in dict.fromkeys(gaps)]


def _layouts(
    analysis: BeamAnalysis,
    product: Product,
    face: Face,
    angle: float,
    anchorage: Anchorage,
    sizes: list[tuple[float, float]],
) -> Layouts:
    most = max(min(space.most_plies(analysis), analysis.code.detailing.most_layers(product)), 1)
    most = min(most, sizing.MOST_LAYERS) if anchorage == "fibre" else most
    rows = [(1, layers, *size, angle) for layers, size in every(range(1, most + 1), sizes)]
    count, layers, width, gap, slope = np.array(rows, dtype=float).T[:, :, None]
    frp = Layouts(product, face, count, layers, width, gap, slope, anchorage != "bond")
    frp = space.handy(analysis, "shear", frp)
    if anchorage == "fibre":
        return replace(frp, fibre_anchors=sizing.for_wraps(analysis.scenario, frp).across)
    return frp
