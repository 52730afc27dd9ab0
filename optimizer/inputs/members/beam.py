"""An existing beam or slab that is strengthened: the keys that it takes, and the parts of its design."""

from collections.abc import Sequence
from dataclasses import replace
from math import radians, sin

from optimizer.codes import CODES
from optimizer.codes.common.anchors.sizing import with_anchors
from optimizer.codes.protocol.code import Code
from optimizer.codes.protocol.strengthening import StrengtheningCode
from optimizer.inputs.faults import Faults, nearest
from optimizer.inputs.members.frp_bar_beam import is_new
from optimizer.inputs.members.geometry import member_table as member_table
from optimizer.inputs.members.geometry import read_beam
from optimizer.inputs.members.loads import read_forces as read_forces
from optimizer.inputs.members.precast import check_part
from optimizer.inputs.members.prestress import prestrain_of
from optimizer.inputs.members.scope import check_scope as check_scope
from optimizer.inputs.schema.scenario import SIGNS, PartKeys, ScenarioKeys
from optimizer.messages import say
from optimizer.model.conditions import needs_specialist
from optimizer.model.design import ENDS_OF, Part, strips_over
from optimizer.model.geometry import greatest_height
from optimizer.model.member import Member
from optimizer.model.scenario import Scenario
from optimizer.model.strips import strip_count


def describes(keys: ScenarioKeys) -> bool:
    return not is_new(keys.code)


def read_member(keys: ScenarioKeys, faults: Faults) -> Member:
    member, codes = read_beam(keys, faults), list(filter(is_new, CODES))
    if "rebar" in (keys.search.techniques or ()):
        faults.add("search.techniques", say("beam-takes-no-rebar", codes=codes))
    if keys.section.shape == "ell":
        faults.add("section.shape", say("beam-takes-no-ell", codes=codes))
    if not (keys.bars or keys.tendons):
        faults.add("bars", say("beam-needs-steel"))
    return member


def place_part(part: Part, keys: PartKeys, earlier: Sequence[Part], scenario: Scenario) -> Part:
    if keys.role == "confinement" or keys.corner_radius is not None:
        raise ValueError(say("key-for-columns"))
    code = CODES[scenario.code](scenario)
    assert isinstance(code, StrengtheningCode)
    in_flexure = keys.role == "flexure"
    part = _flexural(part, keys, scenario, code) if in_flexure else _transverse(part, keys, scenario.member)
    check_part(part, scenario.member)
    if keys.anchor_resistance and not needs_specialist(part):
        raise ValueError(say("design-resistance-unused"))
    return with_anchors(code, replace(part, anchor_resistance=keys.anchor_resistance))


def _gap(part: Part, keys: PartKeys, sine: float) -> float | None:
    if keys.spacing is None:
        return keys.gap
    gap = keys.spacing * sine - part.layout.footprint.item()
    if gap < -0.5:
        raise ValueError(say("design-strips-overlap"))
    return max(gap, 0.0)


def _flexural(part: Part, keys: PartKeys, scenario: Scenario, code: StrengtheningCode) -> Part:
    if keys.angle is not None:
        raise ValueError(say("design-angle-in-flexure"))
    if part.face == "sides":
        height = scenario.member.section.height
        if part.count != 2 or not height / 2 < (keys.depth or 0.75 * height) <= height - part.width / 2:
            raise ValueError(say("design-side-strips"))
    elif keys.depth is not None:
        height = float(greatest_height(scenario.member, part.start, part.end))
        inside = keys.depth if part.face == "top" else height - keys.depth
        if part.product.technique != "nsm" or not 0 < inside < height / 4:
            raise ValueError(say("design-depth-misplaced"))
    if keys.middle_gap and (part.count % 2 or part.face == "sides"):
        raise ValueError(say("design-middle-gap-uneven"))
    part = replace(part, middle_gap=keys.middle_gap or 0.0)
    gap = _gap(part, keys, 1.0)
    gap = code.detailing.even_gap(part.layout, scenario.member).item() if gap is None else gap
    return _prestressed(replace(part, gap=gap, stagger=code.stagger, depth=keys.depth), keys, scenario, code)


def _transverse(part: Part, keys: PartKeys, member: Member) -> Part:
    allowed = ("bond", "fibre", "mechanical") if part.role == "shear" else ("bond",)
    if len(set(part.anchorage)) > 1 or part.anchorage[0] not in allowed:
        raise ValueError(say("design-anchorage-allowed", allowed=allowed))
    if keys.prestrain or keys.prestress or keys.anchor_system or keys.propped:
        raise ValueError(say("design-prestress-in-shear"))
    if keys.middle_gap:
        raise ValueError(say("design-middle-gap-in-shear"))
    angle = keys.angle or 90.0
    if keys.depth is not None or (part.role == "anchorage" and angle != 90):
        raise ValueError(say("design-depth-in-shear") if keys.depth else say("design-clamp-inclined"))
    gap = _gap(part, keys, sin(radians(angle)))
    if gap is None and part.role == "shear":
        raise ValueError(say("design-spacing-missing"))
    part = replace(part, gap=gap or 0.0, angle=angle, sign=SIGNS[keys.rises] if angle < 90 else 0)
    count = strip_count(part, member)
    if keys.count not in (None, count, int(strips_over(part.length, part.spacing).item())):
        raise ValueError(say("design-count-differs", count=count, given=keys.count))
    return replace(part, count=keys.count or count)


def _prestressed(part: Part, keys: PartKeys, scenario: Scenario, code: Code) -> Part:
    """A flexural part with the prestress and propping that its keys give."""
    if keys.propped and scenario.bonding.propped_share is None:
        raise ValueError(say("design-propped-load-missing"))
    part, product = replace(part, propped=keys.propped), part.product
    if not (prestrain := prestrain_of(keys, product, code)):
        return part
    if code.service is None:
        raise ValueError(say("design-prestress-not-covered", code=code.name))
    systems = {system.name.casefold(): system for system in scenario.anchor_systems}
    name = (keys.anchor_system or "").strip().casefold()
    if not name:
        # As for a passive part, bond alone holds unless the part says otherwise.
        fitting = (
            n
            for n, s in systems.items()
            if product.technique in s.techniques and ENDS_OF[s.hold][0] == keys.anchorage[0]
        )
        name = next(fitting, "bond")
    if name not in systems:
        raise ValueError(say("design-anchor-system-unknown", name=name, remedy=nearest(name, systems)))
    system, ends = systems[name], part.anchorage
    if "anchorage" not in keys.model_fields_set:
        ends = ENDS_OF[system.hold][0], ENDS_OF[system.hold][0]
    if not set(ends) <= set(ENDS_OF[system.hold]):
        raise ValueError(say("design-anchor-system-ends", name=name, allowed=ENDS_OF[system.hold]))
    loss = code.number("prestress_loss")
    return replace(
        part, prestrain=prestrain, tensioning=keys.tensioning, system=system, loss=loss, anchorage=ends
    )
