"""The inputs as they were understood, in words."""

import math
from collections.abc import Iterator

from optimizer.model.loads import Demands, Load
from optimizer.model.member import BarGroup, Member, Section
from optimizer.model.results import Findings
from optimizer.model.scenario import Scenario
from optimizer.model.traffic import AxleTrain, Vehicle
from optimizer.reports.figures import metres, significant, stretch, trimmed

Row = tuple[str, str]


def inputs(findings: Findings) -> dict[str, list[Row]]:
    """Items and their values, under headings."""
    scenario = findings.scenario
    groups = {
        "Member": _member(scenario.member),
        "Materials and reinforcement": _materials(scenario.member),
        "Loads, unfactored": _loads(scenario),
        "Rules": _rules(findings),
    }
    return {heading: list(rows) for heading, rows in groups.items()}


def _mm(size: float) -> str:
    return f"{trimmed(size)} mm"


def _mpa(stress: float) -> str:
    return f"{significant(stress)} MPa"


def _section(section: Section) -> str:
    sizes = f"{_mm(section.width)} wide and {_mm(section.height)} high"
    if section.shape == "profile":
        return "profile, " + ", ".join(
            f"{_mm(width)} wide at {_mm(depth)}" for depth, width in section.profile
        )
    if section.web_top_width:
        sizes += f", web {_mm(section.web_top_width)} wide under the flange"
    if section.shape == "tee":
        letter = "L" if section.one_sided else "T"
        return f"{letter}-section {sizes}, flange {trimmed(section.flange_width)} × {_mm(section.flange_thickness)}"
    return f"{'slab strip' if section.shape == 'slab' else 'rectangle'} {sizes}"


def _member(member: Member) -> Iterator[Row]:
    yield "Spans", f"{' + '.join(map(metres, member.spans))} m"
    yield "Ends", f"left {member.ends[0]}, right {member.ends[1]}"
    if any(member.support_widths):
        yield "Support widths", ", ".join(map(_mm, member.support_widths))
    if member.monolithic:
        yield "Supports", "monolithic with the member: hogging is taken at their faces"
    yield "Section", _section(member.section)
    for number, haunch in enumerate(member.haunches, 1):
        heights = f"{trimmed(haunch.start_height)} to {_mm(haunch.end_height)} high"
        yield f"Haunch {number}", f"{heights}, {stretch(haunch.start, haunch.end)}"
    yield "Cover to the stirrups", "not given" if member.section.cover is None else _mm(member.section.cover)
    yield "Exposure", member.exposure
    for number, keep_out in enumerate(member.keep_outs, 1):
        width = keep_out.width and f"{_mm(keep_out.width)} wide about the middle"
        facts = keep_out.name, keep_out.surface, stretch(keep_out.start, keep_out.end), width
        yield f"Keep-out {number}", ", ".join(map(str, filter(None, facts)))


def _materials(member: Member) -> Iterator[Row]:
    concrete = member.concrete
    given = {
        "cylinder strength": concrete.strength,
        "tensile strength": concrete.tensile_strength,
        "modulus": concrete.modulus,
        "pull-off strength": concrete.pull_off_strength,
    }
    yield "Concrete", ", ".join(f"{name} {_mpa(value)}" for name, value in given.items() if value is not None)
    if concrete.shrinkage:
        yield "Shrinkage", f"{significant(1e3 * concrete.shrinkage)} ‰"
    for group, bars in enumerate(member.bars):
        yield member.name_of(group).capitalize(), ", ".join(_bars(bars))
    for number, zone in enumerate(member.stirrups, 1):
        steel = f"{trimmed(zone.area)} mm² (all legs) at {_mm(zone.spacing)}, {trimmed(zone.angle)}°"
        steel += {0: "", 1: " rising to the left", -1: " rising to the right"}[zone.sign]
        yield (
            f"Stirrups {number}",
            f"{steel}, yield {_mpa(zone.yield_strength)}, {stretch(zone.start, zone.end)}",
        )
    if not member.stirrups:
        yield "Stirrups", "none"
    for number, damage in enumerate(member.damage, 1):
        where = (
            f"cut at {metres(damage.start)} m"
            if damage.cut
            else f"corroded {stretch(damage.start, damage.end)}"
        )
        of = "one stirrup of " if damage.cut and damage.steel == "stirrups" else ""
        what = member.name_of(damage.group) if damage.steel == "bars" else f"stirrups {damage.group + 1}"
        yield f"Damage {number}", f"{significant(100 * damage.loss)} % of {of}{what}, {where}"


def _bars(bars: BarGroup) -> Iterator[str]:
    yield f"{trimmed(bars.area)} mm² at {_mm(bars.depth)} below the top"
    if bars.follows_soffit:
        yield "following the soffit"
    if bars.diameter is not None:
        yield f"diameter {_mm(bars.diameter)}"
    yield f"yield {_mpa(bars.yield_strength)}, modulus {_mpa(bars.modulus)}"
    if tendon := bars.tendon:
        yield f"strength {_mpa(tendon.strength)} at {significant(100 * tendon.rupture_strain)} %"
        yield f"prestress {_mpa(tendon.stress)} after {'all losses' if tendon.effective else 'relaxation'}"
    if tendon and tendon.transfer_length:
        yield f"transferred over {_mm(tendon.transfer_length)}"
    elif bars.start is None and bars.end is None:
        yield "anchored at the supports"
    for word, end, bend in (("starting", bars.start, bars.start_bend), ("ending", bars.end, bars.end_bend)):
        if end is not None:
            yield f"{f'bent up by {trimmed(bend)}°' if bend else word} at {metres(end)} m"
    if bars.plain:
        yield "plain"
    if bars.development_length is not None:
        yield f"developed over {_mm(bars.development_length)}"


def _loads(scenario: Scenario) -> Iterator[Row]:
    weight = scenario.unit_weight
    yield "Self-weight", f"added, at {significant(weight * 1e6)} kN/m³" if weight else "not added"
    for number, load in enumerate(scenario.loads, 1):
        yield f"Load {number}, {load.kind}", ", ".join(_load(load)) or "zero"
    for vehicle in scenario.vehicles:
        yield f"Vehicle {vehicle.name}", "; ".join(_vehicle(vehicle))
    if scenario.demands is not None:
        yield "Forces", _demands(scenario.demands)
    for title, share in (
        ("At bonding", scenario.bonding.share),
        ("On props", scenario.bonding.propped_share),
    ):
        if share is not None and not scenario.member.is_new:
            yield title, f"{significant(100 * share)} % of the permanent load"
    if scenario.target_rating != 1:
        yield "Target rating", significant(scenario.target_rating)


def _load(load: Load) -> Iterator[str]:
    if load.uniform:
        yield f"{significant(load.uniform)} kN/m {stretch(load.start, load.end)}"
    if load.point:
        yield f"{significant(load.point / 1e3)} kN at {metres(load.at)} m"
    if load.axial:
        sense = "tension" if load.axial > 0 else "compression"
        yield f"{significant(abs(load.axial) / 1e3)} kN of axial {sense}"


def _train(train: AxleTrain) -> str:
    gaps = [f"{metres(spacing)} m" for spacing in train.spacings]
    if train.variable_gap is not None:
        bounded = math.isfinite(train.longest_gap)
        gaps[train.variable_gap] += f" to {metres(train.longest_gap)} m" if bounded else " or more"
    axles = f"axles of {', '.join(significant(axle / 1e3) for axle in train.axles)} kN"
    return f"{axles} at {', '.join(gaps)}" if gaps else axles


def _vehicle(vehicle: Vehicle) -> Iterator[str]:
    yield ", or ".join(map(_train, vehicle.trains))
    if vehicle.lane_load:
        yield f"lane load {significant(vehicle.lane_load)} kN/m"
    if vehicle.hogging_trains:
        trains = ", or ".join(map(_train, vehicle.hogging_trains))
        yield f"for hogging also {significant(vehicle.hogging_factor)} times {trains}"
    yield f"share {significant(vehicle.share)}, dynamic addition {significant(100 * vehicle.dynamic)} %"
    if vehicle.drop_relieving_axles:
        yield "relieving axles left out"
    if vehicle.note:
        yield vehicle.note


def _demands(demands: Demands) -> str:
    ultimate = "the code factors them" if demands.uls is None else "the ultimate forces are given too"
    return f"from {demands.origin}; {ultimate}"


def _rules(findings: Findings) -> Iterator[Row]:
    scenario = findings.scenario
    yield "Code", f"{findings.code_title} ({scenario.code})"
    for change in scenario.overrides:
        yield f"Override: {change.name}", f"{change.value} in place of {change.default} ({change.meaning})"
    if scenario.limits.deflection is not None:
        yield "Deflection limit", f"span/{trimmed(scenario.limits.deflection)}"
    if scenario.limits.cracking:
        yield "Cracking limit", scenario.limits.cracking
    if scenario.limits.ductility:
        yield "Ductility", f"at least {significant(scenario.limits.ductility)}"
    if scenario.limits.crack_width is not None:
        yield "Crack width limit", f"{trimmed(scenario.limits.crack_width, 3)} mm"
    for name, most in (("steel", scenario.limits.steel_range), ("FRP", scenario.limits.frp_range)):
        if most:
            yield f"Range of {name} stress", f"at most {_mpa(most)}"
    if fire := scenario.fire:
        allowed = "allowed" if fire.protection else "not allowed"
        yield (
            "Fire",
            f"hot strength {significant(100 * fire.hot_strength)} % of the cold one; protection {allowed}",
        )
    space = scenario.space
    if space.max_utilisation < 1:
        yield "Reserve", f"utilisations up to {significant(space.max_utilisation)}"
    for title, names in (("Included", space.include), ("Excluded", space.exclude)):
        if names:
            yield title, ", ".join(names)
