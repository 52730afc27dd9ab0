"""A new beam or slab whose only main bars are FRP: the keys that it takes, and the parts of its design."""

from collections.abc import Sequence
from dataclasses import replace

from optimizer.codes import CODES
from optimizer.codes.protocol.new_member import NewMemberCode
from optimizer.inputs.faults import Faults
from optimizer.inputs.members.geometry import member_table as member_table
from optimizer.inputs.members.geometry import read_beam
from optimizer.inputs.members.loads import read_forces as read_forces
from optimizer.inputs.members.prestress import prestrain_of
from optimizer.inputs.members.scope import check_scope as check_scope
from optimizer.inputs.schema.scenario import PartKeys, ScenarioKeys
from optimizer.messages import say
from optimizer.model.design import Part
from optimizer.model.member import Member
from optimizer.model.scenario import Scenario

_NOT_FOR_NEW_MEMBERS = ("bars", "tendons", "corrosion", "cuts", "keep_out", "bonding", "best_estimate")
_SEARCH_KEYS = {"techniques", "max_layers", "max_count", "prestress", "max_utilisation", "include", "exclude"}
_PART_KEYS = {
    "role", "product", "manufacturer", "start", "end", "face", "count", "layers", "width", "gap", "spacing",
    "depth", "prestrain", "prestress",
}  # fmt: skip


def is_new(code: str) -> bool:
    return issubclass(CODES[code], NewMemberCode)


def describes(keys: ScenarioKeys) -> bool:
    return is_new(keys.code)


def read_member(keys: ScenarioKeys, faults: Faults) -> Member:
    member = read_beam(keys, faults)
    misplaced = [name for name in _NOT_FOR_NEW_MEMBERS if name in keys.model_fields_set]
    misplaced += [f"search.{name}" for name in sorted(keys.search.model_fields_set - _SEARCH_KEYS)]
    misplaced += [
        f"limits.{name}" for name in sorted(keys.limits.model_fields_set) if name.endswith("_range")
    ]
    misplaced += ["concrete.shrinkage"] * (keys.concrete.shrinkage is not None)
    for key in misplaced:
        faults.add(key, say("new-member-key-unused", code=keys.code))
    if keys.fire:
        faults.add("fire", say("new-member-fire", code=keys.code))
    if set(keys.search.techniques or ()) - {"rebar"}:
        faults.add("search.techniques", say("new-member-technique", code=keys.code))
    return member


def place_part(part: Part, keys: PartKeys, earlier: Sequence[Part], scenario: Scenario) -> Part:
    """By default the bars lie at the least cover, evenly spread."""
    code, product, height = CODES[scenario.code](scenario), part.product, scenario.member.section.height
    assert isinstance(code, NewMemberCode)
    if part.role != "flexure" or part.face not in ("soffit", "top"):
        raise ValueError(say("new-member-part-role"))
    if any(other.face == part.face for other in earlier):
        raise ValueError(say("new-member-face-twice"))
    given = keys.model_dump(exclude_defaults=True).keys() - {"anchorage"}
    if others := sorted(given - _PART_KEYS) + ["anchorage"] * (set(part.anchorage) != {"bond"}):
        raise ValueError(say("new-member-part-key-unused", name=others[0]))
    least = code.least_inset(product)
    depth = keys.depth or (least if part.face == "top" else height - least)
    if not 0 < (depth if part.face == "top" else height - depth) <= height / 2:
        raise ValueError(say("new-member-part-depth"))
    gap = keys.gap if keys.spacing is None else keys.spacing - product.width
    if gap is None:
        gap = code.detailing.even_gap(part.layout, scenario.member).item()
    elif gap < 0:
        raise ValueError(say("new-member-bars-overlap"))
    return replace(part, gap=gap, depth=depth, prestrain=prestrain_of(keys, product, code))
