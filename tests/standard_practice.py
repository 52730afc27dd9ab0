"""Standard practice, judged from results.json alone, and by brute force on a simple span."""

import random
from collections import Counter
from itertools import accumulate

from beams import ACI, ANNEX_J, FIB, LULEA, beam, only, point, stirrups, uniform
from brute_force import BruteForce

import optimizer


def faults(design, keys, *, symmetric, step=10.0, narrowest=100.0):
    """The rows of standard practice that a design of results.json breaks. `keys` only say where things are."""
    parts, spans = design["parts"], [_mm(span) for span in keys["member"]["spans"]]
    half, length = _mm(keys["member"].get("support_widths", "0 mm")) / 2, sum(spans)
    faces = [line + side for line in (0, *accumulate(spans)) for side in (-half, half)]
    sheets = [part for part in parts if part["technique"] == "sheet"]
    in_shear = sorted((part for part in parts if part["role"] == "shear"), key=lambda part: part["start_mm"])
    closed = [(_mm(k["start"]), _mm(k["end"])) for k in keys.get("keep_out", ()) if k["face"] == "soffit"]

    def is_round(size):
        return abs(size / step - round(size / step)) < 1e-6

    def set_out(x):
        return x in (0, length) or any(is_round(x - face) for face in faces)

    rows = {
        "one maker": len({part["manufacturer"] for part in parts}) <= 1,
        "confirmed": all(part["confirmed"] for part in parts),
        "sized anchors": not any(part["prestrain"] or part["anchorage"] == "mechanical" for part in parts),
        "symmetry": not symmetric or _drawn(parts) == _drawn(parts, mirrored_in=length),
        "round widths": all(is_round(part["width_mm"]) for part in sheets),
        "wide sheets": all(part["width_mm"] >= narrowest - 1e-6 for part in sheets),
        "few pieces": not any(
            part["layers"] > 2 or (part["role"] == "shear" and part["count"] > 1 and not part["gap_mm"])
            for part in sheets
            if part["width_mm"] < 2 * narrowest - 1e-6
        ),
        "round centres": all(is_round(_centres(part)) for part in parts),
        "round ends": all(set_out(part[end]) for part in parts for end in ("start_mm", "end_mm")),
        "upright": all(part["angle_deg"] == 90 for part in in_shear),
        "wraps": all(
            _may_lie_on_sides(part, in_shear, closed) for part in in_shear if part["face"] == "sides"
        ),
        "two zones": not any(
            a["end_mm"] == b["start_mm"] and b["end_mm"] == c["start_mm"] and not _at(faces, b)
            for a, b, c in zip(in_shear, in_shear[1:], in_shear[2:], strict=False)
        ),
        "whole strips": all(
            _taken(part) <= part["end_mm"] - part["start_mm"] + 1e-6
            for part in parts
            if part["role"] != "flexure"
        ),
    }
    return [name for name, holds in rows.items() if not holds]


def _mm(text):
    figure, unit = text.split()
    return float(figure) * {"mm": 1.0, "m": 1000.0, "in": 25.4, "ft": 304.8}[unit]


def _at(faces, part):
    """On a knife edge, the stretches of two spans adjoin."""
    return any(abs(part[end] - face) < 1e-6 for face in faces for end in ("start_mm", "end_mm"))


def _centres(part):
    if part["count"] < 2 or not part["gap_mm"]:
        return 0.0
    if part["role"] != "flexure":
        return part["spacing_mm"]
    # An NSM strip stands on edge, and its thickness is no key. Those of these tests are 1.4 and 2.5 mm.
    thicknesses = (1.4, 2.5) if part["technique"] == "nsm" else (part["width_mm"],)
    return min(
        (part["gap_mm"] + t for t in thicknesses), key=lambda centres: abs(centres - round(centres, -1))
    )


def _taken(part):
    width = 0.0 if part["technique"] == "nsm" else part["width_mm"]
    return (part["count"] - 1) * part["spacing_mm"] + width


def _may_lie_on_sides(part, in_shear, closed):
    """One scheme serves the whole member, so a closed soffit under any shear part allows it."""
    return any(
        start < other["end_mm"] + 1000 and other["start_mm"] - 1000 < end
        for other in in_shear
        for start, end in closed
    )


def _drawn(parts, mirrored_in=None):
    def drawn(part):
        ends = [(part["start_mm"], part["anchorage_start"]), (part["end_mm"], part["anchorage_end"])]
        ends = [(mirrored_in - x, held) for x, held in reversed(ends)] if mirrored_in else ends
        sizes = (part[key] for key in ("role", "product", "face", "count", "layers", "width_mm", "gap_mm"))
        return (*sizes, *((round(x, 3) + 0.0, held) for x, held in ends))

    return Counter(map(drawn, parts))


PLATES = {"Plate 80": ("North", 80), "Plate 100": ("South", 100)}
FABRICS = {"Fabric": "North", "Heavy fabric": "South"}


def simple_span(seed):
    """Short in flexure, with two makers' plates and fabrics. An even seed is symmetric."""
    draw, code = random.Random(seed), (ACI, ANNEX_J, LULEA, FIB)[seed // 2 % 4]
    load = point("variable", draw.randrange(54, 66) + 8 * (seed % 2), 2250 if seed % 2 else 3000)
    search = {"length_step": "750 mm", "cut_sheets": False, "max_layers": 2, "max_count": 2, "zones": 1}
    return beam(
        code,
        stirrups=[stirrups(226, 150)],
        loads=[uniform("permanent", 10), uniform("variable", 5), load],
        catalog=only(*PLATES, *FABRICS),
        costs={"anchor": f"{draw.choice([10, 30, 300])} EUR"},
        search=search | {"practice": "standard", "techniques": "laminate", "faces": ["soffit", "u-wrap"]},
    )


def by_brute_force(keys, *, symmetric):
    """The cost of the winner, its conditions, and the cost of the cheapest design that adds mechanical anchors."""
    plain = BruteForce(keys)
    plain.anchorages = ("bond", "u-wrap", "mechanical")
    listed = {False: [], True: []}
    for name, (maker, width) in PLATES.items():
        clamps = [(fabric, count, 300) for fabric in FABRICS if FABRICS[fabric] == maker for count in (1, 2)]
        for cost, parts in plain.strips(name, [(1, width), (2, width)], clamps, covering=2600):
            start, end = (_mm(parts[0][key]) for key in ("start", "end"))
            held = [(part["layers"], _mm(part["end"]) - _mm(part["start"])) for part in parts[1:]]
            alike = start + end == 6000 and len(set(parts[0]["anchorage"])) == 1 and len(set(held)) <= 1
            if alike or not symmetric:
                listed["mechanical" in parts[0]["anchorage"]].append((cost, parts))
    clean, anchored = (plain.cheapest(listed[is_anchored])[0] for is_anchored in (False, True))
    if clean is None:
        return anchored, ["specialist-anchor"], None
    return clean, [], anchored if anchored and anchored < clean - 0.005 else None


def as_searched(keys):
    """The same three from results.json. A design outside standard practice counts as none."""
    content = optimizer.run(keys, top=1, jobs=1).to_dict()

    def ids(design):
        return [condition["id"] for condition in design["conditions"]]

    if not content["designs"] or {"non-standard", "mixed-makers"} & set(ids(best := content["designs"][0])):
        return None, ["specialist-anchor"], None
    anchored = [d["cost"]["total"] for d in content["alternatives"] if ids(d) == ["specialist-anchor"]]
    return best["cost"]["total"], ids(best), min(anchored, default=None)
