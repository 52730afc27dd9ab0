"""Parts and checks as JSON."""

import math
from collections.abc import Iterable

from optimizer.model.anchoring import FibreAnchors, SpecialistAnchor
from optimizer.model.conditions import Condition
from optimizer.model.design import ANCHORAGES, Part
from optimizer.model.results.findings import Change, CheckResult, PricedPart, Rating
from optimizer.reports.design.checks import is_recalled
from optimizer.reports.design.parts import RISES
from optimizer.reports.records import Record, number


def part(priced: PricedPart) -> Record:
    specialist = [_specialist(anchor) for anchor in priced.specialist]
    return part_keys(priced.part) | {"specialist_anchors": specialist, "cost": number(priced.cost)}


def _specialist(anchor: SpecialistAnchor) -> Record:
    sizes = ("start", "end", "length", "width", "embedment", "jack_room")
    return {
        "count": anchor.count,
        **{f"{name}_mm": number(getattr(anchor, name)) for name in sizes},
        **{
            f"{name}_kN": number(getattr(anchor, name), 1e3)
            for name in ("force", "service_force", "resistance")
        },
    }


def _fibre_anchors(anchors: FibreAnchors) -> Record:
    counts = {"across": anchors.across, "rows": anchors.rows}
    return counts | {f"{name}_mm": number(size) for name, size in vars(anchors).items() if name not in counts}


def part_keys(item: Part) -> Record:
    """Sizes and positions are not rounded, so that the part can be read back and checked as it was."""
    return {
        "role": item.role,
        "manufacturer": item.product.manufacturer,
        "product": item.product.name,
        "supplier": item.product.supplier,
        "technique": item.product.technique,
        "face": item.face,
        "girder": item.girder,
        "count": int(item.count),
        "layers": int(item.layers),
        "width_mm": number(item.width),
        "gap_mm": number(item.gap),
        "middle_gap_mm": number(item.middle_gap) or None,
        "spacing_mm": None if item.role == "flexure" else number(item.spacing),
        "angle_deg": number(item.angle),
        "start_mm": number(item.start),
        "end_mm": number(item.end),
        "stagger_mm": number(item.stagger),
        "depth_mm": number(item.depth),
        "corner_radius_mm": number(item.corner_radius) or None,
        "rises": RISES[item.sign],
        "prestrain": number(item.prestrain),
        "tensioning": item.tensioning,
        "anchor_system": item.system.name if item.system else None,
        "propped": bool(item.propped),
        "anchorage": max(item.anchorage, key=ANCHORAGES.index),
        "anchorage_start": item.anchorage[0],
        "anchorage_end": item.anchorage[1],
        "fibre_anchors": item.anchors and _fibre_anchors(item.anchors),
        "anchor_resistance_kN": number(item.anchor_resistance, 1e3),
        "confirmed": bool(item.product.confirmed),
        "price_assumed": None if item.product.price is None else bool(item.product.price.assumed),
    }


def quantities(priced: PricedPart) -> Record:
    net = priced.quantities
    return {
        "pieces": int(net.pieces),
        "longest_piece_mm": number(net.longest_piece),
        "length_m": number(net.length, 1e3),
        "purchase_m": number(net.purchase, 1e3),
        "bonded_area_m2": number(net.bonded_area, 1e6),
        "groove_length_m": number(net.groove_length, 1e3),
        "anchors": int(net.anchors),
        "stressed_strips": int(net.stressed),
    }


def conditions(listed: Iterable[Condition]) -> list[Record]:
    return [{"id": condition.id, "text": str(condition.text)} for condition in listed]


def change(item: Change) -> Record:
    return {
        "key": item.key,
        "value": item.value,
        "text": str(item.text),
        "cost": number(item.cost),
        "conditions": conditions(item.conditions),
    }


def check(result: CheckResult) -> Record:
    return {
        "id": result.id,
        "title": str(result.title),
        "clause": str(result.clause),
        "kind": result.kind,
        "where": str(result.where),
        "girder": result.girder,
        "x_mm": number(result.x),
        "demand": number(result.demand),
        "capacity": number(result.capacity),
        "unit": result.unit,
        "utilisation": number(result.utilisation),
        "passed": bool(result.passed),
        "recalled": is_recalled(result),
        "note": str(result.note),
    }


def rating(rated: Rating) -> Record:
    return {
        "load": str(rated.load),
        "factor": number(rated.factor),
        "over_100": math.isinf(rated.factor),
        "check": rated.check,
        "x_mm": number(rated.x),
        "girder": rated.girder,
        "level": rated.level,
        "in_target": rated.in_target,
        "by_check": {check: number(factor) for check, factor in rated.by_check.items()},
        "load_factor": rated.live_factor,
        "weight_kN": number(rated.weight, 1e3),
        "posting_kN": number(rated.posting, 1e3),
    }
