"""The buildable layouts of one product, and the space in words."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product as every

import numpy as np

from optimizer.checks.job import Job
from optimizer.codes.fit import room_beside
from optimizer.model.anchors import AnchorSystem
from optimizer.model.arrays import Array
from optimizer.model.design import ENDS_OF, Face, Layouts
from optimizer.model.product import Product
from optimizer.model.scenario import SearchSpace

NSM_PITCHES = (100.0, 125.0, 150.0, 175.0, 200.0, 250.0, 300.0, 350.0, 400.0, 500.0, 600.0)
"""Centres of NSM shear bars, square to them, in mm."""


def flexural(job: Job, product: Product, face: Face) -> Layouts:
    """Always at least one layout, so that a product that cannot fit is rejected with its reason."""
    space, detailing, member = job.scenario.space, job.code.detailing, job.member
    face_width = member.face_width(face)
    room = face_width - 2 * detailing.edge_distance(product, member)
    sizes: list[tuple[float, float]] = []
    if product.technique == "sheet":
        fewest = np.ceil(
            face_width / detailing.widest_centres(member, min(member.spans), member.section.height)
        )
        for width in _widths(space, product, room) if room > 0 else ():
            # One strip more is tried only where fewer cannot give the width, or would lie too far apart.
            counts = range(1, int(room / width + 1e-9) + 1)
            sizes += [(n, width) for n in counts if n <= fewest or n * width > (n - 1) * product.width]
    else:
        footprint = product.thickness if product.technique == "nsm" else product.width
        gap = detailing.least_gap(product)
        sizes = [(n, product.width) for n in range(1, int((room + gap) / (footprint + gap) + 1e-9) + 1)]
    sizes = [size for size in sizes if size[0] <= (space.max_count or np.inf)] or [(1, product.width)]
    frp = _layouts(
        product, face, [(n, layers, w, 0, 0) for (n, w), layers in every(sizes, _layers(job, product))]
    )
    return Layouts(
        product, face, frp.count, frp.layers, frp.width, detailing.even_gap(frp, member), frp.angle
    )


def in_pairs(job: Job, product: Product, face: Face) -> Iterator[Layouts]:
    """For each width of keep-out on this face, strips that pass it on both sides, as close to it as they may."""
    space, detailing, member = job.scenario.space, job.code.detailing, job.member
    gap = detailing.least_gap(product)
    for width in sorted({k.width for k in member.keep_outs if k.surface == face and k.width}):
        middle = width + gap
        room = (member.face_width(face) - middle) / 2 - detailing.edge_distance(product, member)
        widest = max(
            room_beside(member, k) for k in member.keep_outs if (k.surface, k.width) == (face, width)
        )
        room = min(room, (widest - middle) / 2)
        footprint = product.thickness if product.technique == "nsm" else product.width
        sizes = [(n, product.width) for n in range(1, int((room + gap) / (footprint + gap) + 1e-9) + 1)]
        if product.technique == "sheet" and room > 0:
            widths = _widths(space, product, room)
            sizes = [
                (n, w)
                for w in widths
                for n in range(1, int(room / w + 1e-9) + 1)
                if n * w > (n - 1) * product.width
            ]
        sizes = [(n, w) for n, w in sizes if 2 * n <= (space.max_count or np.inf)] or [(1, product.width)]
        rows = [(2 * n, layers, w, 0, 0) for (n, w), layers in every(sizes, _layers(job, product))]
        frp = replace(_layouts(product, face, rows), middle_gap=middle)
        yield replace(frp, gap=detailing.even_gap(frp, member))


def most_plies(job: Job) -> int:
    """Of all parts on one spot."""
    return min(job.scenario.space.max_layers, job.code.detailing.sheet_layers)


def shear(job: Job, product: Product, face: Face, angle: float, anchored: bool) -> Layouts:
    space = job.scenario.space
    widths = _widths(space, product, np.inf) if product.technique == "sheet" else [product.width]
    gaps = [pitch - product.thickness for pitch in NSM_PITCHES] if product.technique == "nsm" else space.gaps
    rows = [
        (1, layers, width, gap, angle)
        for layers, width, gap in every(_layers(job, product), widths[::-1], gaps)
        if gap > 0 or width == widths[-1]
    ]
    return _layouts(product, face, rows, anchored)


def clamps(job: Job, product: Product, longest: float) -> Layouts:
    """U-wraps side by side, up to `longest` along the member."""
    sizes = [
        (n, width)
        for width in _widths(job.scenario.space, product, longest)
        for n in range(1, int(longest / width + 1e-9) + 1)
        if n * width > (n - 1) * product.width
    ]
    return _layouts(
        product, "u-wrap", [(n, layers, w, 0, 90) for layers, (n, w) in every(_layers(job, product), sizes)]
    )


def anchor_systems(job: Job) -> list[AnchorSystem]:
    """Those that the scenario allows and can price; none where prestress is not tried."""
    scenario = job.scenario
    if not (job.code.service and scenario.space.prestress):
        return []
    allowed = set(scenario.space.anchorages)
    return [s for s in scenario.anchor_systems if np.isfinite(s.price) and allowed & set(ENDS_OF[s.hold])]


def describe(job: Job) -> tuple[str, ...]:
    space = job.scenario.space

    def listed(values: tuple[float, ...]) -> str:
        return ", ".join(f"{value:g}" for value in values)

    widths = f"cut in steps of {space.width_step:g} mm" if space.cut_sheets else "at their full width"
    strips = f"at most {space.max_count} side by side" if space.max_count else "as many side by side as fit"
    plies = (
        "Outer plies may stop early, once in each part. "
        if job.code.curtails_plies and space.zones >= 3
        else ""
    )
    return (
        f"Techniques: {', '.join(space.techniques)}. Faces: {', '.join(space.faces)}.",
        "One product for each role and face, and one scheme and angle in shear, anchored or not in each stretch.",
        f"Sheets {widths}; up to {space.max_layers} plies on a spot; strips {strips}.",
        f"Ends in steps of {space.length_step:g} mm from the nearest support. {plies}A part serves whole "
        "deficient stretches, and stops before halfway to one that it does not serve.",
        f"Shear: gaps of {listed(space.gaps)} mm; NSM at centres of {listed(NSM_PITCHES)} mm; fibres at "
        f"{listed(space.angles)}°; up to {space.zones} zones in a stretch; "
        f"anchorage {', '.join(space.shear_anchorages)}.",
        *_prestress(job),
        *([f"Utilisations up to {space.max_utilisation:g}."] if space.max_utilisation < 1 else []),
        f"Anchorage in flexure: {', '.join(space.anchorages)}. All clamps are of one product, each the "
        "U-wrap that holds at the least cost before rounding to rolls, kits and shifts. Where shear needs wraps, "
        "they clamp the end instead.",
        "A flexural part under wraps is the cheapest for its plies and its force. An end that they clamp lies as far "
        "in as it may, or as far out.",
    )


def _prestress(job: Job) -> Iterator[str]:
    scenario, space = job.scenario, job.scenario.space
    if "sides" in space.faces and job.code.service and job.member.section.shape in ("rectangle", "tee"):
        yield "Flexural laminates may lie one on each side of the web; prestressed ones on the soffit as well."
    if systems := anchor_systems(job):
        levels = ", ".join(f"{100 * level:g}" for level in space.prestress)
        yield (
            f"Prestress, where the product allows it: none, or {levels} % of the strength in one layer; against the "
            f"{' or '.join(space.tensioning)}; held by {', '.join(system.name for system in systems)}."
        )
    elif (
        job.code.service
        and space.prestress
        and not all(np.isfinite(s.price) for s in scenario.anchor_systems)
    ):
        yield f"No prestress: its anchorages have no price in {scenario.rates.currency}. Give an exchange rate."
    if scenario.bonding.propped_share is not None:
        yield "Each flexural part is bonded with props or without."


def _layers(job: Job, product: Product) -> range:
    return range(1, max(min(job.scenario.space.max_layers, job.code.detailing.most_layers(product)), 1) + 1)


def _widths(space: SearchSpace, product: Product, room: float) -> list[float]:
    """Steps up to the roll's width, and the widths that fill the room exactly."""
    if not space.cut_sheets:
        return [product.width]
    widest = min(product.width, room)
    filling = room / np.ceil(room / product.width - 1e-9) if np.isfinite(room) else widest
    steps = np.arange(1, int(widest / space.width_step + 1e-9) + 1) * space.width_step
    return sorted({*steps.tolist(), widest, float(np.floor(filling * 10 + 1e-6) / 10)})


def _layouts(product: Product, face: Face, rows: list, anchored: bool = False) -> Layouts:
    columns: Array = np.array(rows, dtype=float).reshape(-1, 5).T[:, :, None]
    return Layouts(product, face, columns[0], columns[1], columns[2], columns[3], columns[4], anchored)
