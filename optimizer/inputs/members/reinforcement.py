"""A member's bars and stirrups, and the damage to them."""

from collections import Counter
from math import pi

from optimizer.inputs.faults import Faults, position, stretch
from optimizer.inputs.schema.scenario import SIGNS, BarKeys, CorrosionKeys, CutKeys, ScenarioKeys, StirrupKeys
from optimizer.mechanics.section import gross
from optimizer.mechanics.shape import outline
from optimizer.model.member import BarGroup, Damage, Haunch, Member, Section, Steel, Stirrups

US_SIZES = {
    "#2": (0.250, 0.05), "#3": (0.375, 0.11), "#4": (0.500, 0.20), "#5": (0.625, 0.31), "#6": (0.750, 0.44),
    "#7": (0.875, 0.60), "#8": (1.000, 0.79), "#9": (1.128, 1.00), "#10": (1.270, 1.27), "#11": (1.410, 1.56),
    "#14": (1.693, 2.25), "#18": (2.257, 4.00),
}  # fmt: skip
"""Diameter and area of the inch-pound bars of ASTM A615, in inches. Soft-metric numbers are not read."""


def _size(given: BarKeys | StirrupKeys, key: str, faults: Faults) -> tuple[float | None, float]:
    """The diameter and the area of one bar."""
    if given.size is None:
        return given.diameter, pi * (given.diameter or 0.0) ** 2 / 4
    name = "#" + given.size.lower().removeprefix("no.").strip("# ")
    if given.diameter or name not in US_SIZES:
        faults.add(f"{key}.size", f"stands in place of diameter, and is one of {', '.join(US_SIZES)}")
    diameter, area = US_SIZES.get(name, US_SIZES["#2"])
    return 25.4 * diameter, 25.4**2 * area


def read_bars(
    given: BarKeys, key: str, section: Section, haunches: tuple[Haunch, ...], length: float, faults: Faults
) -> BarGroup:
    diameter, each = _size(given, key, faults)
    count = given.count or (section.width / given.spacing if given.spacing else None)
    if sum(value is not None for value in (given.count, given.spacing, given.area)) != 1:
        faults.add(key, "needs one of count, spacing and area (of all the bars together)")
    elif count and not diameter:
        faults.add(f"{key}.diameter", "is missing; a count or a spacing needs it, or a US size")
    area = given.area or (count or 0) * each
    if area > 0.08 * gross(outline(section, section.height)).area:
        faults.add(
            key, f"{area:.0f} mm² is over 8 % of the concrete; check the count, the diameter and the section"
        )

    start, end = stretch(faults, key, given.start, given.end, length)
    if (given.start is not None or given.end is not None) and not (diameter or given.development_length):
        faults.add(key, "has a start or an end, so it needs a diameter or a development_length")
    for name, bend, foot in (("start", given.start_bend, given.start), ("end", given.end_bend, given.end)):
        if bend and (foot is None or given.depth <= section.height / 2):
            faults.add(f"{key}.{name}_bend", f"belongs to bottom bars, whose {name} says where they turn up")
    heights = [h for z in haunches if z.start < end and start < z.end for h in (z.start_height, z.end_height)]
    least = min([section.height, *heights])
    radius = (diameter or 0.0) / 2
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
    diameter, each = _size(given, key, faults)
    if (given.area is None) == (given.legs is None) or (given.legs and not diameter):
        faults.add(key, "needs either legs and diameter (or size), or the area of all legs together")
    if given.angle < 45:
        faults.add(f"{key}.angle", "the codes credit stirrups from 45 deg; leave flatter ones out")
    start, end = stretch(faults, key, given.start, given.end, length)
    area, sign = given.area or (given.legs or 0) * each, SIGNS[given.rises]
    return Stirrups(area, given.spacing, given.yield_strength, start, end, given.angle, diameter, sign)


def check_layout(member: Member, faults: Faults) -> None:
    zones = member.stirrups
    for k, zone in enumerate(zones):
        for j, other in enumerate(zones[:k]):
            alike = zone.angle == other.angle and (zone.angle == 90 or zone.sign * other.sign >= 0)
            if alike and zone.start < other.end - 1.0 and other.start < zone.end - 1.0:
                faults.add(
                    f"stirrups.{k + 1}",
                    f"overlaps stirrups.{j + 1}, and both would be counted; give each zone its start and end",
                )
    for bend in member.bends:
        if not -1.0 <= bend.top <= member.length + 1.0:
            faults.add(
                f"bars.{bend.group + 1}", "is bent up so near the member's end that it never reaches the top"
            )


def read_damage(keys: ScenarioKeys, member: Member, faults: Faults) -> tuple[Damage, ...]:
    found = []
    for k, rust in enumerate(keys.corrosion, 1):
        start, end = stretch(faults, f"corrosion.{k}", rust.start, rust.end, member.length)
        with faults.at(f"corrosion.{k}"):
            found.append(Damage(*_target(rust, member, start, end), start, end, rust.loss))
    lost: Counter[tuple[Steel, int, float]] = Counter()
    for k, cut in enumerate(keys.cuts, 1):
        at = position(faults, f"cuts.{k}.at", cut.at, member.length)
        with faults.at(f"cuts.{k}"):
            steel, group = _target(cut, member, at, at)
            present = _count(keys, member, steel, group, faults)
            lost[steel, group, at] += cut.count
            if lost[steel, group, at] > present + 1e-6:
                what = "bars" if steel == "bars" else "legs"
                raise ValueError(
                    f"cuts {lost[steel, group, at]} {what}, but {steel}.{group + 1} has {present:.3g}"
                )
            found.append(Damage(steel, group, at, at, cut.count / present, cut=True))
    return tuple(found)


def _target(given: CorrosionKeys | CutKeys, member: Member, start: float, end: float) -> tuple[Steel, int]:
    tendons = [group for group, bar in enumerate(member.bars) if bar.tendon]
    if isinstance(given, CorrosionKeys) and given.tendons:
        if given.bars or given.stirrups or given.tendons > len(tendons):
            raise ValueError(
                f"names one group of bars, stirrups or tendons; the member has {len(tendons)} of tendons"
            )
        if member.bars[tendons[given.tendons - 1]].development_length is None:
            raise ValueError(f"needs the development_length or transfer_length of tendons.{given.tendons}")
        return "bars", tendons[given.tendons - 1]
    if (given.bars is None) == (given.stirrups is None):
        raise ValueError("needs either bars or stirrups: the number of the group or zone, counted from 1")
    steel: Steel = "bars" if given.bars else "stirrups"
    groups, group = getattr(member, steel), (given.bars or given.stirrups or 0) - 1
    groups = groups[: len(groups) - len(tendons) * (steel == "bars")]
    if group >= len(groups):
        raise ValueError(f"names {steel} = {group + 1}, but the member has {len(groups)}")
    extent = [groups[group].start or 0.0, groups[group].end or member.length]
    extent += [bend.top for bend in member.bends if steel == "bars" and bend.group == group]
    if end < min(extent) or start > max(extent):
        raise ValueError(
            f"misses {steel}.{group + 1}, which lies from {min(extent) / 1e3:g} to {max(extent) / 1e3:g} m"
        )
    if steel == "bars" and groups[group].diameter is None:
        raise ValueError(f"needs the diameter of bars.{group + 1}, for their development length")
    return steel, group


def _count(keys: ScenarioKeys, member: Member, steel: Steel, group: int, faults: Faults) -> float:
    """The bars of a group, or the legs of a stirrup."""
    given = keys.bars[group] if steel == "bars" else keys.stirrups[group]
    if not (each := _size(given, f"{steel}.{group + 1}", faults)[1]):
        raise ValueError(f"needs the diameter of {steel}.{group + 1}, to know what one leg is worth")
    return float(getattr(member, steel)[group].area / each)
