"""Net quantities of parts. The array functions serve the search; `of_part` applies them to one part."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import pairwise
from math import hypot, nan, prod

import numpy as np

from optimizer.model.arrays import Array, Num
from optimizer.model.column import perimeter
from optimizer.model.design import Layouts, Part, Role, strips_over
from optimizer.model.geometry import greatest_height
from optimizer.model.market.anchors import AnchorSystem
from optimizer.model.market.costs import Amount, Cut, Rates
from optimizer.model.market.product import Product
from optimizer.model.member import Member
from optimizer.model.results.findings import Quantities, Work
from optimizer.model.scenario import Scenario

MANY = 720_720.0
"""A number of strips that leaves none over, however many are slit from one roll."""


def of_pieces(
    product: Product,
    width: Amount,
    *,
    pieces: Amount,
    longest: Amount,
    length: Amount,
    first_length: Amount,
    uncut: Amount,
    anchors: Amount = 0,
    stressed: Amount = 0,
    propped: Amount = 0,
    fibre_anchors: Amount = 0,
) -> Quantities:
    is_nsm = product.technique == "nsm"
    share = width / product.width if product.technique == "sheet" and product.width > 0 else 1.0
    return Quantities(
        pieces=pieces,
        longest_piece=longest,
        width=width,
        length=length,
        first_length=first_length,
        uncut=uncut,
        purchase=length * share,
        bonded_area=0.0 if is_nsm or product.technique == "rebar" else first_length * width,
        groove_length=first_length if is_nsm else 0.0,
        anchors=anchors + fibre_anchors,
        fibre_anchors=fibre_anchors,
        stressed=stressed,
        propped=propped,
    )


def flexural(
    frp: Layouts,
    length: Num,
    stagger: float,
    anchored_ends: Amount = 0,
    stressed: Amount = False,
    propped: Amount = False,
    fibre_anchors: Amount = 0,
) -> Quantities:
    """Each ply stops `stagger` short of the one beneath at both ends. A `stressed` strip has its own anchorages.

    `anchored_ends` are those with mechanical anchors, and `fibre_anchors` are those of one strip.
    """
    pieces = frp.count * frp.layers
    total = np.maximum(pieces * (length - stagger * (frp.layers - 1)), frp.count * length)
    return of_pieces(
        frp.product,
        frp.width,
        pieces=pieces,
        longest=length,
        length=total,
        first_length=frp.count * length,
        uncut=total,
        anchors=frp.count * anchored_ends * (1 - stressed),
        stressed=pieces * stressed,
        propped=length * propped,
        fibre_anchors=frp.count * fibre_anchors,
    )


def outer_plies(frp: Layouts, length: Num, stagger: float) -> Quantities:
    """Plies that lie on others touch no concrete."""
    plies = flexural(frp, length, stagger)
    return of_pieces(
        frp.product,
        frp.width,
        pieces=plies.pieces,
        longest=length,
        length=plies.length,
        first_length=0.0,
        uncut=plies.uncut,
    )


def transverse(
    frp: Layouts, member: Member, height: Num, length: Num, count: Num | None = None
) -> Quantities:
    """Strips over a stretch of this length, all cut for a section of this height.

    The last strip of a continuous sheet is trimmed to the stretch.
    """
    count = strips_over(length, frp.spacing) if count is None else count
    continuous = (frp.gap == 0) & (frp.product.technique == "sheet")
    strip, halves = wrap_length(frp, member, height), np.where((frp.face == "sides") | in_two(frp), 2, 1)
    first_length = np.where(continuous, np.minimum(length / frp.spacing, count), count) * strip
    free_ends = count * (4 if frp.face == "sides" else 2) * frp.anchored
    corners = len(member.section.precast.re_entrant) if member.section.precast else 0
    return of_pieces(
        frp.product,
        frp.width,
        pieces=count * frp.layers * halves,
        longest=strip / halves,
        length=first_length * frp.layers,
        first_length=first_length,
        uncut=count * strip * frp.layers,
        anchors=free_ends * np.equal(frp.fibre_anchors, 0) + 2 * corners * count,
        fibre_anchors=free_ends * frp.fibre_anchors,
    )


def in_two(frp: Layouts) -> Array:
    """Which wraps are made of two pieces. One that runs on round the soffit would slope the wrong way beyond it."""
    return (frp.angle < 90) & (frp.face != "sides")


def wrap_length(frp: Layouts, member: Member, height: Num) -> Array:
    """Of one layer of one shear strip, on both sides of a section of this height.

    The two pieces of a sloping wrap keep their angle round the corners, and lap at the middle of each face.
    """
    section, sloping = member.section, in_two(frp)
    if section.precast:
        corners = section.precast.wrapped
        leg = sum(hypot(low - high, (below - above) / 2) for (high, above), (low, below) in pairwise(corners))
        return (2 * leg + corners[-1][1]) / np.sin(np.radians(frp.angle)) + np.zeros_like(height)
    across = {
        "u-wrap": section.width + member.lap * sloping,
        "full-wrap": 2 * section.width + member.lap * (1 + sloping),
    }
    return (2 * (height - section.flange_thickness) + across.get(frp.face, 0.0)) / np.sin(
        np.radians(frp.angle)
    )


def jacket(part: Part, member: Member) -> Quantities:
    """One piece is one layer of one hoop, and closes with a lap. The last hoop is trimmed to the height."""
    piece, pieces = perimeter(member.section, part.corner_radius) + member.lap, part.count * part.layers
    first_length = piece * part.length / part.width
    net = of_pieces(
        part.product,
        part.width,
        pieces=pieces,
        longest=piece,
        length=first_length * part.layers,
        first_length=first_length,
        uncut=piece * pieces,
    )
    return replace(net, corners=4 * part.length * (part.corner_radius > 0), corner_radius=part.corner_radius)


def of_part(part: Part, member: Member, on_plies: bool = False) -> Quantities:
    if part.role == "confinement":
        return jacket(part, member)
    if part.role != "flexure":
        height = greatest_height(member, part.start, part.end)
        columns = transverse(part.layout, member, height, part.length, part.count)
    elif on_plies:
        columns = outer_plies(part.layout, part.length, part.stagger)
    else:
        anchored_ends = part.anchorage.count("mechanical")
        fibre = part.anchorage.count("fibre") * part.anchors.count if part.anchors else 0
        columns = flexural(
            part.layout, part.length, part.stagger, anchored_ends, part.prestrain > 0, part.propped, fibre
        )
    return single(columns)


def single(columns: Quantities) -> Quantities:
    """The quantities of one candidate as plain numbers."""
    return Quantities(*(float(np.asarray(value).item()) for value in vars(columns).values()))


def groove_section(product: Product, rates: Rates) -> float:
    if product.technique != "nsm":
        return 0.0
    return prod(rates.groove(product)) if rates.groove else nan


def work(
    frp: Layouts | Part, role: Role, net: Quantities, scenario: Scenario, system: AnchorSystem | None = None
) -> Work:
    """These quantities on all the like members of a scenario."""
    groove = groove_section(frp.product, scenario.rates)
    return Work(frp.product, role, frp.face, net, scenario.quantity, scenario.protected, groove, system)


def works(parts: Iterable[Part], scenario: Scenario) -> tuple[Work, ...]:
    """One design on all the like members of a scenario. In a deck, each part is on all girders of its kind."""
    found, parts = [], list(parts)
    for part in parts:
        net = of_part(part, scenario.member, any(_on_top_of(part, other) for other in parts))
        found.append(
            replace(
                work(part, part.role, net, scenario, part.system),
                times=scenario.members_with(part),
                cuts=_cuts(part, net, scenario.member),
            )
        )
    return tuple(found)


def _on_top_of(part: Part, other: Part) -> bool:
    alike = all(getattr(part, name) == getattr(other, name) for name in ("role", "face", "product", "girder"))
    return alike and part.product.technique != "nsm" and other.start < part.start and part.end < other.end


def _cuts(part: Part, net: Quantities, member: Member) -> tuple[Cut, ...]:
    if part.role != "flexure":
        lap = member.lap * in_two(part.layout).item()
        return (Cut(part.product, net.longest_piece, part.width, int(net.pieces), lap),)
    lengths = (part.length - 2 * part.stagger * layer for layer in range(part.layers))
    return tuple(Cut(part.product, length, part.width, part.count) for length in lengths if length > 0)
