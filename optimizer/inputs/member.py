"""The member of a scenario, checked for what no single key can show."""

from itertools import pairwise
from math import pi

from optimizer.inputs.faults import Faults, stretch
from optimizer.inputs.schema import BarKeys, ScenarioKeys, StirrupKeys
from optimizer.mechanics.beam import Beam
from optimizer.model.member import BarGroup, Concrete, Haunch, Member, Section, Stirrups


def read_member(keys: ScenarioKeys, faults: Faults) -> Member:
    spans, given = tuple(keys.member.spans), keys.concrete
    length, section = sum(spans), _section(keys, faults)
    left, right = keys.member.ends
    with faults.at("member.ends"):
        Beam(spans, (left, right))
    haunches = _haunches(keys, length, faults)
    if keys.exposure is None:
        faults.warnings.append("No exposure is given, so the member is taken as exterior.")
    member = Member(
        spans=spans,
        section=section,
        concrete=Concrete(given.strength, given.tensile_strength, given.modulus, given.pull_off_strength),
        bars=tuple(
            _bars(bars, f"bars.{k}", section, haunches, length, faults) for k, bars in enumerate(keys.bars, 1)
        ),
        stirrups=tuple(
            _stirrups(zone, f"stirrups.{k}", length, faults) for k, zone in enumerate(keys.stirrups, 1)
        ),
        haunches=haunches,
        ends=(left, right),
        support_widths=_support_widths(keys, faults),
        exposure=keys.exposure or "exterior",
    )
    _overlapping_stirrups(member, faults)
    return member


def _section(keys: ScenarioKeys, faults: Faults) -> Section:
    given = keys.section
    for name in ("flange_width", "flange_thickness"):
        if (getattr(given, name) is None) == (given.shape == "tee"):
            remedy = "is missing; a tee needs it" if given.shape == "tee" else 'belongs to shape = "tee" only'
            faults.add(f"section.{name}", remedy)
    if given.flange_width is not None and given.flange_width < given.width:
        faults.add("section.flange_width", "is less than the web's width; swap them")
    if given.flange_thickness is not None and given.flange_thickness >= given.height:
        faults.add(
            "section.flange_thickness", f"must be less than the section's height of {given.height:g} mm"
        )
    return Section(
        given.shape,
        given.width,
        given.height,
        given.flange_width or 0.0,
        given.flange_thickness or 0.0,
        given.cover,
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


def _bars(
    given: BarKeys, key: str, section: Section, haunches: tuple[Haunch, ...], length: float, faults: Faults
) -> BarGroup:
    count = given.count or (section.width / given.spacing if given.spacing else None)
    if sum(value is not None for value in (given.count, given.spacing, given.area)) != 1:
        faults.add(key, "needs one of count, spacing and area (of all the bars together)")
    elif count and not given.diameter:
        faults.add(f"{key}.diameter", "is missing; a count or a spacing needs it")
    area = given.area or (count or 0) * pi * (given.diameter or 0.0) ** 2 / 4
    if area > 0.08 * section.width * section.height + 0.08 * section.flange_width * section.flange_thickness:
        faults.add(
            key, f"{area:.0f} mm² is over 8 % of the concrete; check the count, the diameter and the section"
        )

    start, end = stretch(faults, key, given.start, given.end, length)
    curtailed = given.start is not None or given.end is not None
    if curtailed and not (given.diameter or given.development_length):
        faults.add(key, "has a start or an end, so it needs a diameter or a development_length")
    heights = [h for z in haunches if z.start < end and start < z.end for h in (z.start_height, z.end_height)]
    least = min([section.height, *heights])
    radius = (given.diameter or 0.0) / 2
    if given.depth + radius >= (section.height if given.follows_soffit else least):
        faults.add(
            f"{key}.depth",
            f"{given.depth:g} mm puts the bars below the soffit of a section {least:g} mm high; "
            "measure from the top face, and check section.height",
        )
    elif given.depth + (least - section.height) * given.follows_soffit <= radius:
        faults.add(f"{key}.depth", f"{given.depth:g} mm puts the bars above the top face")
    return BarGroup(
        area=area,
        depth=given.depth,
        yield_strength=given.yield_strength,
        modulus=given.modulus,
        diameter=given.diameter,
        start=given.start,
        end=None if given.end is None else end,
        development_length=given.development_length,
        follows_soffit=given.follows_soffit,
    )


def _stirrups(given: StirrupKeys, key: str, length: float, faults: Faults) -> Stirrups:
    if (given.area is None) == (given.legs is None) or (given.legs and not given.diameter):
        faults.add(key, "needs either legs and diameter, or the area of all legs together")
    area = given.area or (given.legs or 0) * pi * (given.diameter or 0.0) ** 2 / 4
    start, end = stretch(faults, key, given.start, given.end, length)
    return Stirrups(area, given.spacing, given.yield_strength, start, end, given.angle, given.diameter)


def _overlapping_stirrups(member: Member, faults: Faults) -> None:
    zones = member.stirrups
    for k, zone in enumerate(zones):
        for j, other in enumerate(zones[:k]):
            if zone.angle == other.angle and zone.start < other.end - 1.0 and other.start < zone.end - 1.0:
                faults.add(
                    f"stirrups.{k + 1}",
                    f"overlaps stirrups.{j + 1}, and both would be counted; give each zone its start and end",
                )
