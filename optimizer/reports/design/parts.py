"""Parts and products in words, as the notes on a drawing would give them."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from optimizer.messages import Text, joined, say
from optimizer.model.anchoring import FibreAnchors
from optimizer.model.clamping import ends_held_by
from optimizer.model.design import Part, on_girder
from optimizer.model.frp_bars import layer_pitch
from optimizer.model.market.product import Product
from optimizer.model.results.findings import Design, PricedPart
from optimizer.reports.figures import CONFIRM, counted

RISES = {1: "left", -1: "right", 0: None}
"""The side towards which sloping fibres rise, by their sign."""

_ENDS = {
    "bond": "held by bond alone",
    "u-wrap": "clamped by U-wraps",
    "fibre": "held by fibre anchors",
    "mechanical": "mechanically anchored",
}
_FACES = {"soffit": "the soffit", "top": "the top face", "sides": "the sides of the web, half on each,"}
_WRAPS = {"u-wrap": "U-wrap", "full-wrap": "full wrap"}


def product_name(product: Product) -> str:
    if product.name.casefold().startswith(product.manufacturer.casefold()):
        return product.name
    return f"{product.name} ({product.manufacturer})"


def offer_name(product: Product) -> str:
    """With the supplier, where that is not the maker."""
    return product_name(product) + f" from {product.supplier}" * (product.supplier != product.manufacturer)


def products_of(parts: Iterable[PricedPart], mark: str = f" [{CONFIRM}]") -> str:
    """The products of a design with their roles, on one line. `mark` follows an unconfirmed one."""
    roles: dict[str, dict[str, None]] = {}
    for part in (priced.part for priced in parts):
        name = offer_name(part.product) + ("" if part.product.confirmed else mark)
        roles.setdefault(name, {})["clamps" if part.role == "anchorage" else part.role] = None
    return "; ".join(f"{', '.join(uses)}: {name}" for name, uses in roles.items()) or "no FRP"


def footnote(designs: Iterable[Design]) -> str:
    """For a table whose unconfirmed products are marked with a star."""
    confirmed = all(priced.part.product.confirmed for design in designs for priced in design.parts)
    return "" if confirmed else f"* Product figures: {CONFIRM}."


def described(parts: Sequence[PricedPart]) -> list[Text]:
    """Each part of one design."""
    return [describe(priced.part, [other.part for other in parts]) for priced in parts]


def describe(part: Part, design: Sequence[Part] = ()) -> Text:
    """The other parts of its `design` tell whether a shear wrap also clamps an end."""
    if part.girder:
        alone = describe(replace(part, girder=None), on_girder(design, part.girder))
        return say("deck-part-on-girder", girder=part.girder, part=alone)
    if part.product.technique == "rebar":
        text = _cast_in(part)
    elif part.role == "confinement":
        text = _jacket(part)
    else:
        text = _flexural(part) if part.role == "flexure" else _transverse(part, design)
    if part.anchors:
        text = joined([text, fibre_anchors(part, part.anchors)], "; ")
    return text if part.product.confirmed else joined([text, f"(product figures: {CONFIRM})"], " ")


def fibre_anchors(part: Part, anchors: FibreAnchors) -> Text:
    return say(
        "part-fibre-anchors",
        count=anchors.count,
        leg=part.role == "shear",
        one=len(set(part.anchorage)) > 1,
        rows=anchors.rows if anchors.rows > 1 else None,
        pitch=anchors.pitch,
        diameter=anchors.diameter,
        fabric=anchors.fabric_width,
        embedment=anchors.embedment,
        hole=anchors.hole,
        fan_length=anchors.fan_length,
        fan_width=anchors.fan_width,
    )


def layer_depths(part: Part) -> list[float]:
    """Of cast-in bars, from the top face, where the member has its usual height. The outer layer is first."""
    assert part.depth is not None
    inward = 1 if part.face == "top" else -1
    return [part.depth + inward * layer * layer_pitch(part.product) for layer in range(part.layers)]


def _pieces(part: Part, noun: str) -> Text:
    product = part.product
    if product.technique == "nsm":
        noun = "NSM bar" if product.is_round else "NSM strip"
    if product.is_round:
        size = say("part-size-round", diameter=product.width)
    elif product.technique == "sheet":
        size = say("part-size-sheet", width=part.width)
    else:
        size = say("part-size-strip", width=part.width, thickness=product.thickness)
    return joined([f"{counted(part.count, noun)} of {product_name(product)}", size])


def _flexural(part: Part) -> Text:
    technique = part.product.technique
    has_neighbours = part.count > (2 if part.face == "sides" or part.middle_gap else 1)
    left, right = (_ENDS[end] for end in part.anchorage)
    ends = f"both ends {left}" if left == right else f"left end {left}, right end {right}"
    return say(
        "part-in-flexure",
        pieces=_pieces(part, technique),
        layers=part.layers if part.layers > 1 or technique == "sheet" else None,
        middle_gap=part.middle_gap or None,
        gap=part.gap if has_neighbours and part.gap else None,
        touching=has_neighbours and not part.gap,
        place=f"{'in grooves in' if technique == 'nsm' else 'on'} {_FACES[part.face]}",
        start=part.start,
        end=part.end,
        depth=part.depth,
        stagger=part.stagger if part.stagger and part.layers > 1 else None,
        propped=part.propped,
        ends=_prestress(part) if part.prestrain > 0 else ends,
    )


def _prestress(part: Part) -> Text:
    return say(
        "part-prestressed",
        prestrain=part.prestrain,
        against="the member" if part.tensioning == "member" else "a separate frame",
        force=part.product.modulus * part.layout.area.item() / (part.count * part.layers) * part.prestrain,
        elongation=part.prestrain * part.length,
        slip=(part.system and part.system.slip) or None,
        system=part.system and part.system.name,
        clamped=set(part.anchorage) == {"u-wrap"},
    )


def _transverse(part: Part, design: Sequence[Part]) -> Text:
    return say(
        "part-across-the-member",
        role="Shear" if part.role == "shear" else "End clamp",
        pieces=_pieces(part, _WRAPS.get(part.face, "strip")),
        on_sides=part.face == "sides",
        layers=None if part.product.technique == "nsm" else part.layers,
        spacing=part.spacing if part.count > 1 and part.gap else None,
        touching=part.count > 1 and not part.gap,
        angle=part.angle,
        rises=RISES[part.sign],
        start=part.start,
        end=part.end,
        anchored="mechanical" in part.anchorage,
        clamped=ends_held_by(part, design),
    )


def _cast_in(part: Part) -> Text:
    layered = part.layers > 1
    return say(
        "part-cast-in",
        face="Top" if part.face == "top" else "Bottom",
        pieces=counted(part.count * part.layers, "tendon" if part.prestrain else "bar"),
        product=product_name(part.product),
        diameter=part.width,
        layers=part.layers if layered else None,
        count=part.count,
        gap=part.gap if part.count > 1 else None,
        layered=layered,
        depth=part.depth,
        pitch=layer_pitch(part.product) if layered else None,
        start=part.start,
        end=part.end,
        force=part.jack_force or None,
    )


def _jacket(part: Part) -> Text:
    return say(
        "part-jacket",
        layers=part.layers,
        product=product_name(part.product),
        height=part.length,
        count=part.count,
        width=part.width,
        radius=part.corner_radius or None,
    )
