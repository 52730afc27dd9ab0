"""The sizes of fibre anchors, in round figures of the job's units.

For layouts, the figures of the `FibreAnchors` that are returned are columns, with a row for each layout.
"""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from optimizer.codes.clause import recording
from optimizer.codes.common.aci_440.materials import ENVIRONMENT
from optimizer.codes.common.anchors import clauses
from optimizer.codes.protocol.strengthening import StrengtheningCode
from optimizer.messages import Text, say
from optimizer.model.anchoring import FibreAnchors
from optimizer.model.arrays import Array, Num
from optimizer.model.design import Face, Layouts, Part, Role
from optimizer.model.market.product import Product
from optimizer.model.member import Member
from optimizer.model.scenario import Scenario

FIBRE_SHARE = 0.36
"""Of a cured dowel's area, as in Sika's cord FX-50 C: 28 of 78 mm²."""
WIDEST_SHARE, NARROWEST_SHARE = 254.0, 100.0
"""The width of a wrap that one anchor holds, in mm. The lower bound is ours, and keeps the holes apart."""
HALF_FAN, LEAST_FAN, MOST_LAYERS = 30.0, 150.0, 2
LEAST_EMBEDMENT, WRAP_EMBEDMENT, BEYOND_BARS = 100.0, 150.0, 50.0
MOST_ROWS = 4
"""Our own limit at the end of flexural FRP, so that the anchors stay near the end that they hold down."""


@dataclass(frozen=True)
class _Steps:
    """Dowels, the one of them that formulas for an end allow, and the steps of holes, depths and other lengths."""

    dowels: tuple[float, ...]
    end_dowel: float
    hole: float
    depth: float
    length: float


_STEPS = {
    "si": _Steps(tuple(range(8, 24, 2)), 14.0, 2.0, 5.0, 25.0),
    "us": _Steps(tuple(eighths * 25.4 / 8 for eighths in range(3, 8)), 12.7, 25.4 / 8, 25.4 / 4, 25.4),
}


def unsized(scenario: Scenario, product: Product, role: Role, face: Face) -> Text | None:
    """Why fibre anchors cannot be sized for this use of a product; None where they can."""
    if product.technique != "sheet" or face not in (("u-wrap",) if role == "shear" else ("soffit", "top")):
        return say("fibre-anchors-hold-sheets")
    if scenario.vehicles:
        return say("fibre-anchors-in-fatigue")
    return None


def with_anchors(code: StrengtheningCode, part: Part) -> Part:
    """The part, with its fibre anchors sized if it has any."""
    if "fibre" not in part.anchorage or unsized(code.scenario, part.product, part.role, part.face):
        return part
    columns = for_end(code, part.layout) if part.role == "flexure" else for_wraps(code.scenario, part.layout)
    sizes: dict[str, Any] = {name: round(float(np.asarray(v).item()), 9) for name, v in vars(columns).items()}
    whole = {name: int(sizes[name]) for name in ("across", "rows")}
    return replace(part, anchors=FibreAnchors(**sizes | whole))


def for_wraps(scenario: Scenario, frp: Layouts) -> FibreAnchors:
    """The fewest and thinnest anchors with twice the fibre of the leg. Holes stop at the middle of the web."""
    steps, section = _STEPS[scenario.units], scenario.member.section
    areas = np.pi / 4 * np.array(steps.dowels) ** 2
    needed = 2 * frp.width * frp.layers * _cured_thickness(frp.product)
    by_area = np.minimum(_up(needed / areas[-1]), np.floor(frp.width / NARROWEST_SHARE))
    across = np.maximum(_up(frp.width / WIDEST_SHARE), by_area)
    size = np.minimum(np.searchsorted(areas, needed / across - 1e-9), len(areas) - 1)
    half_web = steps.depth * np.floor(section.width / 2 / steps.depth + 1e-9)
    embedment = np.minimum(_up(WRAP_EMBEDMENT, steps.depth), half_web)
    return _anchors(steps, frp, across, np.array(steps.dowels)[size], embedment, LEAST_FAN)


def for_end(code: StrengtheningCode, frp: Layouts) -> FibreAnchors:
    """As many rows of the largest anchor as the force needs. The first row goes through all plies.

    The rows are three depths apart at least, and each fan runs on to the next row.
    """
    steps = _STEPS[code.scenario.units]
    across = np.maximum(np.floor(frp.width / (3 * LEAST_EMBEDMENT) + 1e-9), 1.0)
    embedment = _up(past_bars(code.member, frp.face), steps.depth)
    one_row = _anchors(steps, frp, across, steps.end_dowel, embedment, 3 * LEAST_EMBEDMENT)
    with recording(False), np.errstate(all="ignore"):
        held = frp.count * across * resistance(code, frp, one_row) * code.scenario.space.max_utilisation
        rows = np.nan_to_num(_up(code.clamp_demand(frp) / held), nan=MOST_ROWS)
    sizes: dict[str, Any] = {
        "rows": np.clip(rows, 1, MOST_ROWS),
        "pitch": one_row.fan_length,
        "offset": one_row.offset + code.stagger * (frp.layers - 1),
    }
    return replace(one_row, **sizes)


def can_hold(code: StrengtheningCode, frp: Layouts) -> Array:
    """Which layouts have anchors enough for their force, where there is room for all their rows."""
    anchors = for_end(code, frp)
    held = frp.count * anchors.count * resistance(code, frp, anchors)
    return np.asarray((frp.layers <= MOST_LAYERS) & (code.clamp_demand(frp) <= held * (1 + 1e-6)))


def resistance(code: StrengtheningCode, frp: Layouts, anchors: FibreAnchors) -> Num:
    """Of one anchor at an end. Near an edge or a neighbour, only the depth counts whose cone has room."""
    member, product, share = code.member, frp.product, frp.width / anchors.across
    outside = member.face_width(frp.face) - frp.spread + share
    edge = outside / 2 if member.section.shape != "slab" else np.inf
    between_strips = np.where(frp.count > 1, share + np.minimum(frp.gap, frp.middle_gap or np.inf), np.inf)
    # The next strip of a slab carries the same layout.
    apart = np.minimum(np.where(anchors.across > 1, share, between_strips), outside)
    weathered = ENVIRONMENT[member.exposure].get(product.fibre, ENVIRONMENT[member.exposure]["glass"])
    return clauses.anchor_resistance(
        E_a=product.modulus * product.thickness / _cured_thickness(product),
        eps_a=weathered * product.guaranteed_share * product.rupture_strain,
        A_a=np.pi / 4 * anchors.diameter**2,
        alpha=np.degrees(np.arctan(anchors.fan_width / 2 / anchors.fan_length)),
        h_ef=np.minimum(np.minimum(edge / 1.5, apart / 3), LEAST_EMBEDMENT),
        d_0=anchors.hole,
        f_c=member.concrete.strength,
        A_fan=share * anchors.fan_length / 2,
    )


def past_bars(member: Member, face: Face) -> float:
    """The least depth of an anchor in this face. One that stops short of the tension bars comes off with the cover."""
    height = member.section.height
    depths = (
        (bar.depth if face == "top" else height - bar.depth, bar.diameter or 0.0) for bar in member.bars
    )
    inside = max((depth + diameter / 2 for depth, diameter in depths if depth <= height / 2), default=0.0)
    return max(inside + BEYOND_BARS, LEAST_EMBEDMENT)


def _anchors(
    steps: _Steps, frp: Layouts, across: Array, diameter: Num, embedment: Num, least_fan: float
) -> FibreAnchors:
    """One row. The fan overlaps its share of the sheet by 25 mm, and opens by 60° at most."""
    hole, fan = _up(np.sqrt(1.4) * diameter, steps.hole), _up(frp.width / across + 25.0, steps.depth)
    sizes: dict[str, Any] = {
        "across": across,
        "offset": 2 * steps.length,
        "diameter": diameter,
        "hole": hole,
        "edge_radius": _up(np.maximum(0.7 * hole, 13.0), steps.hole / 2),
        "embedment": embedment,
        "fan_length": _up(np.maximum(fan / 2 / np.tan(np.radians(HALF_FAN)), least_fan), steps.length),
        "fan_width": fan,
        "fabric_width": _up(np.pi / 4 * diameter**2 / _cured_thickness(frp.product), steps.depth),
    }
    return FibreAnchors(rows=1, pitch=0.0, **sizes)


def _cured_thickness(product: Product) -> Num:
    return product.thickness / np.where(product.is_dry, FIBRE_SHARE, 1.0)


def _up(value: Num, step: float = 1.0) -> Array:
    return np.asarray(step * np.ceil(value / step - 1e-9))
