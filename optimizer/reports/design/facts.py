"""What sets a part or a design apart, one fact at a time."""

import math
from collections.abc import Iterable, Sequence

from optimizer.messages import say
from optimizer.messages.numbers import rounded_down
from optimizer.model.conditions import Condition
from optimizer.model.design import Part
from optimizer.model.results.findings import Design, PricedPart

_TECHNIQUES = {"nsm": "NSM", "rebar": "FRP bar"}
_ANCHORAGES = {
    "bond": "bond",
    "u-wrap": "U-wraps",
    "mechanical": "mechanical anchors",
    "fibre": "fibre anchors",
}
_CONDITIONS = {
    "specialist-anchor": "specialist's anchors",
    "unconfirmed-product": "unconfirmed product",
    "mixed-makers": "mixed makers",
    "non-standard": "non-standard layout",
}
_FACES = {"u-wrap": "U-wrap", "full-wrap": "full wrap"}


def technique(part: Part) -> str:
    return _TECHNIQUES.get(part.product.technique, part.product.technique)


def face(part: Part) -> str:
    return _FACES.get(part.face, part.face)


def use(part: Part) -> str:
    return f"{part.girder} girder, " * bool(part.girder) + (
        "clamp" if part.role == "anchorage" else part.role
    )


def anchorage(part: Part) -> str:
    """Both ends', the left one first, where they differ."""
    if part.system:
        return part.system.name
    return " / ".join(dict.fromkeys(_ANCHORAGES.get(end, end) for end in part.anchorage))


def conditions(design: Design) -> str:
    return named_conditions(design.conditions)


def named_conditions(listed: Iterable[Condition]) -> str:
    return ", ".join(_CONDITIONS.get(condition.id, condition.id) for condition in listed)


def need(part: Part) -> tuple[str, ...]:
    """Products compete within one role, and in flexure within one face."""
    return (part.role, part.face) if part.role == "flexure" else (part.role,)


def main_parts(parts: Sequence[PricedPart]) -> list[Part]:
    """The one with the most material in each role, in the order of the roles. Clamps only serve another part."""
    roles: dict[str, list[PricedPart]] = {}
    for priced in parts:
        roles.setdefault(priced.part.role, []).append(priced)
    kept = [group for role, group in roles.items() if role != "anchorage"] or list(roles.values())
    return [max(group, key=lambda priced: priced.quantities.purchase).part for group in kept]


def techniques(parts: Sequence[PricedPart]) -> str:
    """Such as "prestressed laminate + sheet in shear"."""
    main = main_parts(parts)
    return " + ".join(
        "prestressed " * bool(part.prestrain) + technique(part) + f" in {use(part)}" * bool(index)
        for index, part in enumerate(main)
    )


def reserve(design: Design) -> float | None:
    """What the most used of the checks that `search.max_utilisation` holds down has left, rounded down."""
    bare = say("checked-bare-member")
    used = [check.utilisation for check in design.checks if check.kind != "detailing" and check.where != bare]
    return rounded_down(1 - max(used), 3) if used and all(map(math.isfinite, used)) else None


def saving(alternative: Design, winner: Design) -> float | None:
    return winner.cost.total - alternative.cost.total if winner.cost and alternative.cost else None


def lettered(alternatives: Sequence[Design]) -> dict[str, Design]:
    """Letters keep them apart from the ranks."""
    return {chr(ord("A") + index): design for index, design in enumerate(alternatives)}
