"""The spans, section and materials of a beam or slab, checked for what no single key can show."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from typing import get_args

from optimizer.inputs.faults import Faults
from optimizer.inputs.members import precast, reinforcement
from optimizer.inputs.members.concrete import read_concrete
from optimizer.inputs.members.damage import read_damage
from optimizer.inputs.members.prestress import read_tendons
from optimizer.inputs.ranges import stretch
from optimizer.inputs.schema.scenario import MemberKeys, ScenarioKeys
from optimizer.mechanics.beam import Beam
from optimizer.messages import Units, say
from optimizer.model.member import Haunch, KeepOut, Member, Section, Surface


def member_table(keys: ScenarioKeys) -> MemberKeys:
    return keys.member


def _refuse_column_keys(keys: ScenarioKeys, faults: Faults) -> None:
    misplaced = [
        f"section.{name}" for name in ("diameter", "corner_radius") if name in keys.section.model_fields_set
    ]
    misplaced += [f"bars.{k}.perimeter" for k, bars in enumerate(keys.bars, 1) if bars.perimeter]
    misplaced += ["rules.second_order"] * ("second_order" in keys.rules)
    for key in misplaced:
        faults.add(key, say("key-for-columns"))
    if keys.section.shape == "circle":
        faults.stop("section.shape", say("key-for-columns"))
    height = keys.section.height or keys.section.shape == "i-girder"
    for key, given in (("member", keys.member.spans), ("section.height", height)):
        if not given:
            faults.stop(key, say("key-missing"))


def read_beam(keys: ScenarioKeys, faults: Faults) -> Member:
    _refuse_column_keys(keys, faults)
    spans = tuple(keys.member.spans)
    length, section = sum(spans), _section(keys, faults)
    left, right = keys.member.ends
    with faults.at("member.ends"):
        Beam(spans, (left, right))
    haunches = _haunches(keys, length, faults)
    bars = [
        reinforcement.read_bars(given, f"bars.{k}", section, haunches, length, faults)
        for k, given in enumerate(keys.bars, 1)
    ]
    if keys.exposure is None:
        faults.warn(say("geometry-exposure-assumed"))
    member = Member(
        spans=spans,
        section=section,
        concrete=read_concrete(keys.concrete, Units.named(keys.units), faults),
        bars=(*bars, *read_tendons(keys, section, faults)),
        stirrups=tuple(
            reinforcement.read_stirrups(zone, f"stirrups.{k}", length, faults)
            for k, zone in enumerate(keys.stirrups, 1)
        ),
        haunches=haunches,
        ends=(left, right),
        support_widths=_support_widths(keys, faults),
        exposure=keys.exposure or "exterior",
        keep_outs=tuple(_keep_outs(keys, length, faults)),
        monolithic=keys.member.monolithic,
    )
    reinforcement.check_layout(member, faults)
    precast.check_scope(keys, member, faults)
    section = replace(section, cover=read_cover(keys, member, faults))
    return replace(member, section=section, damage=read_damage(keys, member, faults))


def read_cover(keys: ScenarioKeys, member: Member, faults: Faults) -> float | None:
    """The cover to the stirrups."""
    given, stirrups = keys.section, [zone.diameter for zone in member.stirrups]
    if given.cover_to_bars is None:
        return given.cover
    cover = given.cover_to_bars - max(filter(None, stirrups), default=0.0)
    if given.cover is not None:
        faults.add("section.cover_to_bars", say("geometry-two-covers"))
    elif not all(stirrups) or cover <= 0:
        faults.add("section.cover_to_bars", say("geometry-cover-to-bars"))
    return cover


def _keep_outs(keys: ScenarioKeys, length: float, faults: Faults) -> Iterator[KeepOut]:
    for k, given in enumerate(keys.keep_out, 1):
        start, end = stretch(faults, f"keep_out.{k}", given.start, given.end, length)
        surfaces = [surface for surface in get_args(Surface) if {surface, "all"} & set(given.face)]
        if given.width is not None and "sides" in surfaces:
            faults.add(f"keep_out.{k}.width", say("geometry-keep-out-width"))
        yield from (KeepOut(surface, start, end, given.width, given.name or "") for surface in surfaces)


def _section(keys: ScenarioKeys, faults: Faults) -> Section:
    given = keys.section
    if given.shape == "i-girder":
        return precast.read_section(keys, faults)
    shape = "tee" if given.shape == "ell" else given.shape
    wanted, unwanted = ("profile", "width") if given.shape == "profile" else ("width", "profile")
    if getattr(given, unwanted):
        faults.add(
            f"section.{unwanted}", say("geometry-key-of-other-shape", shape=given.shape, wanted=wanted)
        )
    if not getattr(given, wanted):
        faults.stop(f"section.{wanted}", say("key-missing"))
    profile = tuple((corner.depth, corner.width) for corner in given.profile or ())
    depths, width = [depth for depth, _ in profile], given.width or min(width for _, width in profile)
    if profile and (depths != sorted(depths) or depths[0] != 0 or abs(depths[-1] - given.height) > 0.5):
        faults.add("section.profile", say("geometry-profile-depths"))
    if profile and keys.haunches:
        faults.add("haunches", say("geometry-profile-haunched"))
    if given.web_top_width and not (
        shape == "tee" and width <= given.web_top_width <= (given.flange_width or 0)
    ):
        faults.add("section.web_top_width", say("geometry-web-top-width"))
    for name in ("flange_width", "flange_thickness"):
        if (getattr(given, name) is None) == (shape == "tee"):
            faults.add(f"section.{name}", say("flange-missing" if shape == "tee" else "flange-without-tee"))
    if given.flange_width is not None and given.flange_width < width:
        faults.add("section.flange_width", say("geometry-flange-narrow"))
    if given.flange_thickness is not None and given.flange_thickness >= given.height:
        faults.add("section.flange_thickness", say("geometry-flange-thick", height=given.height))
    return Section(
        shape,
        width,
        given.height,
        given.flange_width or 0.0,
        given.flange_thickness or 0.0,
        given.cover,
        given.web_top_width,
        profile,
        one_sided=given.shape == "ell",
    )


def _support_widths(keys: ScenarioKeys, faults: Faults) -> tuple[float, ...]:
    """One width for each end of a span; the scenario lists the supports only."""
    widths, spans = list(keys.member.support_widths), keys.member.spans
    free_left, free_right = (end == "free" for end in keys.member.ends)
    supports = len(spans) + 1 - free_left - free_right
    if len(widths) <= 1:
        widths *= supports
    if not widths:
        return ()
    if len(widths) != supports:
        faults.add(
            "member.support_widths", say("geometry-support-count", count=len(widths), supports=supports)
        )
        return ()
    widths = [0.0] * free_left + widths + [0.0] * free_right
    if any(left + right > span for (left, right), span in zip(pairwise(widths), spans, strict=True)):
        faults.add("member.support_widths", say("geometry-supports-wide"))
    return tuple(widths)


def _haunches(keys: ScenarioKeys, length: float, faults: Faults) -> tuple[Haunch, ...]:
    found: list[Haunch] = []
    height = keys.section.height
    for k, given in enumerate(keys.haunches, 1):
        start, end = stretch(faults, f"haunches.{k}", given.start, given.end, length)
        haunch = Haunch(start, end, given.start_height or height, given.end_height or height)
        if given.start_height is None and given.end_height is None:
            faults.add(f"haunches.{k}", say("geometry-haunch-height-missing"))
        if min(haunch.start_height, haunch.end_height) <= (keys.section.flange_thickness or 0.0):
            faults.add(f"haunches.{k}", say("geometry-haunch-shallow"))
        if any(start < other.end - 1e-6 and other.start < end - 1e-6 for other in found):
            faults.add(f"haunches.{k}", say("geometry-haunches-overlap"))
        found.append(haunch)
    return tuple(sorted(found, key=lambda haunch: haunch.start))
