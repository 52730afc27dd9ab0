"""A precast I-girder with its deck slab, and what such a girder, or a draped tendon, cannot be combined with."""

from collections.abc import Iterator
from dataclasses import replace

from optimizer.codes import CODES
from optimizer.inputs.faults import Faults
from optimizer.inputs.schema.scenario import ScenarioKeys
from optimizer.messages import Text, say
from optimizer.model.design import Part
from optimizer.model.member import Member, Section
from optimizer.model.precast import Precast, standard_profile
from optimizer.model.scenario import Scenario, SearchSpace


def refuse_other_codes(keys: ScenarioKeys, faults: Faults) -> None:
    """Before all else, as the other keys of such a scenario then make no sense."""
    if CODES[keys.code].takes_precast:
        return
    codes = [code.name for code in CODES.values() if code.takes_precast]
    if keys.section.shape == "i-girder":
        faults.stop("section.shape", say("girder-not-in-code", code=keys.code, codes=codes))
    for k, tendon in enumerate(keys.tendons, 1):
        if tendon.drape:
            faults.stop(f"tendons.{k}.drape", say("drape-not-in-code", code=keys.code, codes=codes))


def read_section(keys: ScenarioKeys, faults: Faults) -> Section:
    given = keys.section
    if (given.type is None) == (given.profile is None):
        faults.stop("section.type", say("girder-type-or-profile"))
    for key, value in (
        ("section.flange_width", given.flange_width),
        ("section.flange_thickness", given.flange_thickness),
        ("concrete.deck_strength", keys.concrete.deck_strength),
    ):
        if value is None:
            faults.stop(key, say("girder-needs-its-deck"))
    for name in sorted(given.model_fields_set & {"width", "web_top_width"}):
        faults.add(f"section.{name}", say("girder-width-from-outline"))
    own = standard_profile(given.type) if given.type else [(c.depth, c.width) for c in given.profile or ()]
    depths = [depth for depth, _ in own]
    if depths != sorted(depths) or depths[0] != 0 or depths[-1] == 0:
        faults.stop("section.profile", say("girder-profile-depths"))
    slab, thickness = given.flange_width or 0.0, given.flange_thickness or 0.0
    profile = tuple((thickness + (given.haunch or 0.0) + depth, width) for depth, width in own)
    height = profile[-1][0]
    if given.height and abs(given.height - height) > 0.5:
        faults.add("section.height", say("girder-height-differs", height=height))
    if slab < own[0][1]:
        faults.add("section.flange_width", say("girder-slab-narrow", top=own[0][1]))
    precast = Precast(profile, *_slab_concrete(keys, faults), given.type)
    return Section("i-girder", min(w for _, w in own), height, slab, thickness, given.cover, precast=precast)


def _slab_concrete(keys: ScenarioKeys, faults: Faults) -> tuple[float, float]:
    """Its strength and modular ratio. It counts as no stronger and no stiffer than the girder's."""
    given = keys.concrete
    if given.strength is None:
        faults.stop("concrete.strength", say("girder-needs-strength"))
    if (given.modulus is None) != (given.deck_modulus is None):
        faults.add("concrete.deck_modulus", say("girder-both-moduli"))
    strength = min(given.deck_strength or 0.0, given.strength)
    if given.modulus and given.deck_modulus:
        return strength, min(given.deck_modulus / given.modulus, 1.0)
    return strength, (strength / given.strength) ** 0.5


def check_scope(keys: ScenarioKeys, member: Member, faults: Faults) -> None:
    for key, reason in _beyond_scope(keys, member) if member.section.precast else _misplaced(keys):
        faults.add(key, reason)
    if member.section.precast or any(tendon.drape for tendon in keys.tendons):
        if len(member.spans) > 1 or set(member.ends) != {"pinned"}:
            faults.add("member", say("girder-one-simple-span"))
        if keys.haunches:
            faults.add("haunches", say("girder-one-height"))
        if keys.best_estimate:
            faults.add("best_estimate", say("girder-no-best-estimate"))
        if any(work.frp_bars for work in keys.options.replacement):
            faults.add("options.replacement", say("girder-no-frp-bars"))


def _misplaced(keys: ScenarioKeys) -> Iterator[tuple[str, Text]]:
    names = [f"section.{name}" for name in keys.section.model_fields_set & {"type", "haunch"}]
    names += [f"concrete.{name}" for name in keys.concrete.model_fields_set if name.startswith("deck_")]
    names += [f"loads.{k}.before_deck" for k, load in enumerate(keys.loads, 1) if load.before_deck]
    return ((name, say("girder-key-only")) for name in sorted(names))


def _beyond_scope(keys: ScenarioKeys, member: Member) -> Iterator[tuple[str, Text]]:
    if not keys.tendons:
        yield "tendons", say("girder-needs-strands")
    if not all(width for _, width in member.supports):
        yield "member.support_widths", say("girder-needs-bearings")
    if keys.demands:
        yield "demands", say("girder-no-demands")
    if not (keys.member.add_self_weight or any(load.before_deck for load in keys.loads)):
        yield "member.add_self_weight", say("girder-no-first-stage")
    for k, load in enumerate(keys.loads, 1):
        if load.before_deck and load.kind != "permanent":
            yield f"loads.{k}.before_deck", say("girder-first-stage-permanent")
        if load.axial or min(load.uniform or 0.0, load.pressure or 0.0, load.point or 0.0) < 0:
            yield f"loads.{k}", say("girder-loads-downward")
    if any(keys.search.prestress or ()):
        yield "search.prestress", say("girder-passive-frp")
    if set(keys.search.angles or ()) - {90.0}:
        yield "search.angles", say("girder-upright-wraps")
    for name in ("anchorages", "shear_anchorages"):
        if "fibre" in (getattr(keys.search, name) or ()):
            yield f"search.{name}", say("girder-no-fibre-anchors")


def need_anchor_price(scenario: Scenario, faults: Faults) -> None:
    rates = scenario.rates
    if scenario.member.section.precast and not (rates.anchors_excluded or rates.knows("anchor")):
        faults.add("costs.anchor", say("girder-anchors-unpriced", currency=rates.currency))


def check_part(part: Part, member: Member) -> None:
    if not member.section.precast:
        return
    if part.prestrain:
        raise ValueError(say("girder-passive-frp"))
    if part.role == "shear" and part.angle < 90:
        raise ValueError(say("girder-upright-wraps"))
    if "fibre" in part.anchorage:
        raise ValueError(say("girder-no-fibre-anchors"))


def narrowed(space: SearchSpace, member: Member) -> SearchSpace:
    """On an I-girder the search tries passive FRP and upright wraps, and drills among the strands only if asked."""
    if not member.section.precast:
        return space
    ends = space.anchorages if "anchorages" in space.stated else ("bond", "u-wrap")
    return replace(space, prestress=(), angles=(90.0,), anchorages=ends, shear_anchorages=("bond",))
