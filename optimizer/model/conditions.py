"""What keeps a passing design from being used as it stands, and which of those things a scenario accepts."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

from optimizer.messages import Text, say
from optimizer.model.design import Part
from optimizer.model.market.product import Product
from optimizer.model.member import Member
from optimizer.model.scenario import SearchSpace

ConditionId = Literal["specialist-anchor", "unconfirmed-product", "mixed-makers", "non-standard"]


@dataclass(frozen=True)
class Condition:
    """`text` is a whole sentence. A condition changes no status and no exit code."""

    id: ConditionId
    text: Text


def conditions_of(parts: Sequence[Part], departures: Sequence[Text] = ()) -> tuple[Condition, ...]:
    """Of a design for any kind of member. `departures` are the ways in which its layout is not standard."""
    found = []
    if anchored := [part for part in parts if needs_specialist(part)]:
        stressed = any(part.system for part in anchored)
        text = say("condition-specialist-anchor", products=_names(anchored), stressed=stressed)
        found.append(Condition("specialist-anchor", text))
    if names := _names([part for part in parts if not part.product.confirmed]):
        found.append(Condition("unconfirmed-product", say("condition-unconfirmed-product", products=names)))
    if len(makers := sorted({part.product.manufacturer for part in parts})) > 1:
        found.append(Condition("mixed-makers", say("condition-mixed-makers", makers=makers)))
    if departures:
        found.append(Condition("non-standard", say("condition-non-standard", departures=departures)))
    return tuple(found)


def of_corners(member: Member, parts: Sequence[Part]) -> tuple[Condition, ...]:
    """No check sizes the anchors that hold a wrap into the re-entrant corners of an I-girder."""
    wraps, precast = [part for part in parts if part.face == "u-wrap"], member.section.precast
    if not (wraps and precast and precast.re_entrant):
        return ()
    return (Condition("specialist-anchor", say("condition-corner-anchors", products=_names(wraps))),)


def needs_specialist(part: Part) -> bool:
    """Whether it relies on an anchor that no check sizes: a bolted plate, or what holds a prestress and its jack."""
    return (part.system is not None or "mechanical" in part.anchorage) and not part.anchor_resistance


def accepts_anchors(space: SearchSpace, part: Part) -> bool:
    """Whether the part needs no specialist, or the scenario has itself asked for such a part."""
    if not (space.is_standard and needs_specialist(part)):
        return True
    if part.system and "prestress" in space.stated:
        return True
    key = "shear_anchorages" if part.role == "shear" else "anchorages"
    return key in space.stated and "mechanical" in part.anchorage


def accepts_product(space: SearchSpace, product: Product) -> bool:
    """Whether its figures are confirmed, or the scenario names it or holds a quote for it."""
    quoted = product.price is not None and bool(product.price.supplier)
    named = "include" in space.stated and product.name.casefold() in space.include
    return product.confirmed or quoted or named or not space.is_standard


def unaccepted(space: SearchSpace, parts: Sequence[Part]) -> Iterator[ConditionId]:
    """The conditions of these parts that the scenario has not accepted, their layout aside."""
    if not all(accepts_anchors(space, part) for part in parts):
        yield "specialist-anchor"
    if not all(accepts_product(space, part.product) for part in parts):
        yield "unconfirmed-product"
    if space.is_standard and len({part.product.manufacturer for part in parts}) > 1:
        yield "mixed-makers"


def _names(parts: Sequence[Part]) -> list[str]:
    return list(dict.fromkeys(part.product.name for part in parts))
