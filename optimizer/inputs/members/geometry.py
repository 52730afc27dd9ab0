"""The member of a scenario, checked for what no single key can show."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from typing import get_args

from optimizer.inputs.faults import Faults, stretch
from optimizer.inputs.members import frp_bar_beam as new_member
from optimizer.inputs.members import reinforcement as steel
from optimizer.inputs.members.concrete import read_concrete
from optimizer.inputs.members.prestress import read_tendons
from optimizer.inputs.schema.scenario import ScenarioKeys
from optimizer.mechanics.beam import Beam
from optimizer.model.member import Haunch, KeepOut, Member, Section, Surface


def read_member(keys: ScenarioKeys, faults: Faults) -> Member:
    spans = tuple(keys.member.spans)
    length, section = sum(spans), _section(keys, faults)
    left, right = keys.member.ends
    with faults.at("member.ends"):
        Beam(spans, (left, right))
    haunches = _haunches(keys, length, faults)
    bars = [
        steel.read_bars(given, f"bars.{k}", section, haunches, length, faults)
        for k, given in enumerate(keys.bars, 1)
    ]
    new_member.refuse_misplaced(keys, faults)
    if keys.exposure is None:
        faults.warnings.append("No exposure is given, so the member is taken as exterior.")
    member = Member(
        spans=spans,
        section=section,
        concrete=replace(read_concrete(keys.concrete, faults), shrinkage=keys.concrete.shrinkage or 0.0),
        bars=(*bars, *read_tendons(keys, faults)),
        stirrups=tuple(
            steel.read_stirrups(zone, f"stirrups.{k}", length, faults)
            for k, zone in enumerate(keys.stirrups, 1)
        ),
        haunches=haunches,
        ends=(left, right),
        support_widths=_support_widths(keys, faults),
        exposure=keys.exposure or "exterior",
        keep_outs=tuple(_keep_outs(keys, length, faults)),
        monolithic=keys.member.monolithic,
    )
    steel.check_layout(member, faults)
    section = replace(section, cover=_cover(keys, member, faults))
    return replace(member, section=section, damage=steel.read_damage(keys, member, faults))


def _cover(keys: ScenarioKeys, member: Member, faults: Faults) -> float | None:
    """To the stirrups."""
    given, stirrups = keys.section, [zone.diameter for zone in member.stirrups]
    if given.cover_to_bars is None:
        return given.cover
    cover = given.cover_to_bars - max(filter(None, stirrups), default=0.0)
    if given.cover is not None:
        faults.add("section.cover_to_bars", "stands in place of cover, which is to the stirrups; give one")
    elif not all(stirrups) or cover <= 0:
        faults.add("section.cover_to_bars", "needs the diameter of the stirrups, and must be greater than it")
    return cover


def _keep_outs(keys: ScenarioKeys, length: float, faults: Faults) -> Iterator[KeepOut]:
    for k, given in enumerate(keys.keep_out, 1):
        start, end = stretch(faults, f"keep_out.{k}", given.start, given.end, length)
        surfaces = [surface for surface in get_args(Surface) if {surface, "all"} & set(given.face)]
        if given.width is not None and "sides" in surfaces:
            faults.add(
                f"keep_out.{k}.width",
                "belongs to the soffit or the top; give the sides a keep-out of their own",
            )
        yield from (KeepOut(surface, start, end, given.width, given.name or "") for surface in surfaces)


def _section(keys: ScenarioKeys, faults: Faults) -> Section:
    given = keys.section
    shape = "tee" if given.shape == "ell" else given.shape
    wanted, unwanted = ("profile", "width") if given.shape == "profile" else ("width", "profile")
    if getattr(given, unwanted):
        faults.add(f"section.{unwanted}", f'does not belong to shape = "{given.shape}"; give {wanted}')
    if not getattr(given, wanted):
        faults.add(f"section.{wanted}", "is missing; add it")
        faults.raise_any()
    profile = tuple((corner.depth, corner.width) for corner in given.profile or ())
    depths, width = [depth for depth, _ in profile], given.width or min(width for _, width in profile)
    if profile and (depths != sorted(depths) or depths[0] != 0 or abs(depths[-1] - given.height) > 0.5):
        faults.add("section.profile", "its depths must run down from 0 mm to the section's height")
    if profile and keys.haunches:
        faults.add("haunches", "cannot change the height of a profile")
    if given.web_top_width and not (
        shape == "tee" and width <= given.web_top_width <= (given.flange_width or 0)
    ):
        faults.add("section.web_top_width", "belongs to a tee, and lies between its width and its flange's")
    for name in ("flange_width", "flange_thickness"):
        if (getattr(given, name) is None) == (shape == "tee"):
            remedy = "is missing; a tee needs it" if shape == "tee" else 'belongs to shape = "tee" only'
            faults.add(f"section.{name}", remedy)
    if given.flange_width is not None and given.flange_width < width:
        faults.add("section.flange_width", "is less than the web's width; swap them")
    if given.flange_thickness is not None and given.flange_thickness >= given.height:
        faults.add(
            "section.flange_thickness", f"must be less than the section's height of {given.height:g} mm"
        )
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
            "member.support_widths",
            f"has {len(widths)} entries; give one, or one for each of the {supports} supports",
        )
        return ()
    widths = [0.0] * free_left + widths + [0.0] * free_right
    if any(left + right > span for (left, right), span in zip(pairwise(widths), spans, strict=True)):
        faults.add("member.support_widths", "the supports take up more than half of a span; check their unit")
    return tuple(widths)


def _haunches(keys: ScenarioKeys, length: float, faults: Faults) -> tuple[Haunch, ...]:
    found: list[Haunch] = []
    height = keys.section.height
    for k, given in enumerate(keys.haunches, 1):
        start, end = stretch(faults, f"haunches.{k}", given.start, given.end, length)
        haunch = Haunch(start, end, given.start_height or height, given.end_height or height)
        if given.start_height is None and given.end_height is None:
            faults.add(f"haunches.{k}", "needs start_height, end_height or both")
        if min(haunch.start_height, haunch.end_height) <= (keys.section.flange_thickness or 0.0):
            faults.add(f"haunches.{k}", "is no deeper than the flange; give the whole height of the section")
        if any(start < other.end - 1e-6 and other.start < end - 1e-6 for other in found):
            faults.add(f"haunches.{k}", "overlaps another haunch; let one start where the other ends")
        found.append(haunch)
    return tuple(sorted(found, key=lambda haunch: haunch.start))
