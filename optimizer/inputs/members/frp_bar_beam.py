"""What a scenario may say of a new member, whose only bars are FRP, and the parts of its design."""

from collections.abc import Sequence
from dataclasses import replace

from optimizer.codes import CODES
from optimizer.codes.protocol.new_member import NewMemberCode
from optimizer.inputs.faults import Faults
from optimizer.inputs.members.prestress import prestrain_of
from optimizer.inputs.schema.scenario import PartKeys, ScenarioKeys
from optimizer.model.design import Part
from optimizer.model.scenario import Scenario

_OF_OLD_MEMBERS = ("bars", "tendons", "corrosion", "cuts", "keep_out", "bonding", "best_estimate")
_SEARCH = {"techniques", "max_layers", "max_count", "prestress", "max_utilisation", "include", "exclude"}
_PART = {
    "role",
    "product",
    "manufacturer",
    "start",
    "end",
    "face",
    "count",
    "layers",
    "width",
    "gap",
    "spacing",
}
_PART |= {"depth", "prestrain", "prestress"}


def is_new(code: str) -> bool:
    return issubclass(CODES[code], NewMemberCode)


def refuse_misplaced(keys: ScenarioKeys, faults: Faults) -> None:
    """Keys that belong to the other kind of member, old or new, would be ignored."""
    techniques = set(keys.search.techniques or ())
    if not is_new(keys.code):
        codes = " or ".join(filter(is_new, CODES))
        if "rebar" in techniques:
            faults.add("search.techniques", f"rebar is for a new member; remove it, or take the code {codes}")
        if keys.section.shape == "ell":
            faults.add("section.shape", f'"ell" is covered by {codes} only; take "tee" or "rectangle"')
        if not (keys.bars or keys.tendons):
            faults.add("bars", "is missing; a member needs [[bars]] or [[tendons]]")
        return
    misplaced = [name for name in _OF_OLD_MEMBERS if name in keys.model_fields_set]
    misplaced += [f"search.{name}" for name in sorted(keys.search.model_fields_set - _SEARCH)]
    misplaced += [
        f"limits.{name}" for name in sorted(keys.limits.model_fields_set) if name.endswith("_range")
    ]
    misplaced += ["concrete.shrinkage"] * (keys.concrete.shrinkage is not None)
    for key in misplaced:
        faults.add(
            key, f"has no use under {keys.code}, which designs a new member with FRP bars alone; remove it"
        )
    if keys.fire:
        faults.add("fire", f"is not covered by {keys.code}; remove it, and have the fire case checked apart")
    if techniques - {"rebar"}:
        faults.add("search.techniques", f"{keys.code} designs a new member, so its only technique is rebar")


def refuse_doubled(parts: Sequence[Part], scenario: Scenario, key: str, faults: Faults) -> None:
    if is_new(scenario.code) and len({part.face for part in parts}) < len(parts):
        faults.add(key, "a new member takes one part for each face; give further bars as layers")


def read_part(part: Part, keys: PartKeys, scenario: Scenario) -> Part:
    """By default the bars lie at the least cover, evenly spread."""
    code, product, height = CODES[scenario.code](scenario), part.product, scenario.member.section.height
    assert isinstance(code, NewMemberCode)
    if part.role != "flexure" or part.face not in ("soffit", "top"):
        raise ValueError('the parts of a new member have the role "flexure", and the face "soffit" or "top"')
    given = keys.model_dump(exclude_defaults=True).keys() - {"anchorage"}
    if others := sorted(given - _PART) + ["anchorage"] * (set(part.anchorage) != {"bond"}):
        raise ValueError(f"{others[0]} does not belong to bars that are cast in; remove it")
    least = code.least_inset(product)
    depth = keys.depth or (least if part.face == "top" else height - least)
    if not 0 < (depth if part.face == "top" else height - depth) <= height / 2:
        raise ValueError(
            "depth runs from the top face to the outer layer, which must lie in the half near its face"
        )
    gap = keys.gap if keys.spacing is None else keys.spacing - product.width
    if gap is None:
        gap = code.detailing.even_gap(part.layout, scenario.member).item()
    elif gap < 0:
        raise ValueError("the spacing is less than the bars' diameter; it is measured from centre to centre")
    return replace(part, gap=gap, depth=depth, prestrain=prestrain_of(keys, product, code))
