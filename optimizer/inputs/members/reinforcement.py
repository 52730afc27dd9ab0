"""A member's bars and stirrups."""

from math import pi

from optimizer.inputs.faults import Faults
from optimizer.inputs.ranges import stretch
from optimizer.inputs.schema.scenario import SIGNS, BarKeys, StirrupKeys
from optimizer.mechanics.section import gross
from optimizer.mechanics.shape import outline
from optimizer.messages import say
from optimizer.model.member import BarGroup, Haunch, Member, Section, Stirrups

US_SIZES = {
    "#2": (0.250, 0.05), "#3": (0.375, 0.11), "#4": (0.500, 0.20), "#5": (0.625, 0.31), "#6": (0.750, 0.44),
    "#7": (0.875, 0.60), "#8": (1.000, 0.79), "#9": (1.128, 1.00), "#10": (1.270, 1.27), "#11": (1.410, 1.56),
    "#14": (1.693, 2.25), "#18": (2.257, 4.00),
}  # fmt: skip
"""Diameter and area of the inch-pound bars of ASTM A615, in inches. Soft-metric numbers are not read."""


def bar_size(given: BarKeys | StirrupKeys, key: str, faults: Faults) -> tuple[float | None, float]:
    """The diameter and the area of one bar."""
    if given.size is None:
        return given.diameter, pi * (given.diameter or 0.0) ** 2 / 4
    name = "#" + given.size.lower().removeprefix("no.").strip("# ")
    if given.diameter or name not in US_SIZES:
        faults.add(f"{key}.size", say("steel-size-unknown", sizes=US_SIZES))
    diameter, area = US_SIZES.get(name, US_SIZES["#2"])
    return 25.4 * diameter, 25.4**2 * area


def read_bars(
    given: BarKeys, key: str, section: Section, haunches: tuple[Haunch, ...], length: float, faults: Faults
) -> BarGroup:
    diameter, each = bar_size(given, key, faults)
    count = given.count or (section.width / given.spacing if given.spacing else None)
    if sum(value is not None for value in (given.count, given.spacing, given.area)) != 1:
        faults.add(key, say("steel-amount-missing"))
    elif count and not diameter:
        faults.add(f"{key}.diameter", say("steel-diameter-missing"))
    area = given.area or (count or 0) * each
    if area > 0.08 * gross(outline(section, section.height)).area:
        faults.add(key, say("steel-area-too-large", area=area))

    start, end = stretch(faults, key, given.start, given.end, length)
    if (given.start is not None or given.end is not None) and not (diameter or given.development_length):
        faults.add(key, say("steel-curtailed-no-diameter"))
    for name, bend, foot in (("start", given.start_bend, given.start), ("end", given.end_bend, given.end)):
        if bend and (foot is None or given.depth <= section.height / 2):
            faults.add(f"{key}.{name}_bend", say("steel-bend-misplaced", name=name))
    heights = [h for z in haunches if z.start < end and start < z.end for h in (z.start_height, z.end_height)]
    least = min([section.height, *heights])
    radius = (diameter or 0.0) / 2
    if given.depth + radius >= (section.height if given.follows_soffit else least):
        faults.add(f"{key}.depth", say("steel-below-soffit", depth=given.depth, least=least))
    elif given.depth + (least - section.height) * given.follows_soffit <= radius:
        faults.add(f"{key}.depth", say("steel-above-top", depth=given.depth))
    return BarGroup(
        area=area,
        depth=given.depth,
        yield_strength=given.yield_strength,
        modulus=given.modulus,
        diameter=diameter,
        start=given.start,
        end=None if given.end is None else end,
        development_length=given.development_length,
        follows_soffit=given.follows_soffit,
        plain=given.plain,
        start_bend=given.start_bend,
        end_bend=given.end_bend,
    )


def read_stirrups(given: StirrupKeys, key: str, length: float, faults: Faults) -> Stirrups:
    diameter, each = bar_size(given, key, faults)
    if (given.area is None) == (given.legs is None) or (given.legs and not diameter):
        faults.add(key, say("steel-stirrup-amount-missing"))
    if given.angle < 45:
        faults.add(f"{key}.angle", say("steel-stirrups-flat"))
    start, end = stretch(faults, key, given.start, given.end, length)
    area, sign = given.area or (given.legs or 0) * each, SIGNS[given.rises]
    return Stirrups(area, given.spacing, given.yield_strength, start, end, given.angle, diameter, sign)


def check_layout(member: Member, faults: Faults) -> None:
    zones = member.stirrups
    for k, zone in enumerate(zones):
        for j, other in enumerate(zones[:k]):
            alike = zone.angle == other.angle and (zone.angle == 90 or zone.sign * other.sign >= 0)
            if alike and zone.start < other.end - 1.0 and other.start < zone.end - 1.0:
                faults.add(f"stirrups.{k + 1}", say("steel-stirrups-overlap", other=j + 1))
    for bend in member.bends:
        if not -1.0 <= bend.top <= member.length + 1.0:
            faults.add(f"bars.{bend.group + 1}", say("steel-bend-near-end"))
