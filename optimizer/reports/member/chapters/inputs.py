"""The inputs as they were understood."""

import math
from collections.abc import Iterator
from itertools import chain

from optimizer.messages import Text, joined, say
from optimizer.messages.numbers import significant, trimmed
from optimizer.model.loads import Load
from optimizer.model.member import BarGroup, Damage, Member, Section
from optimizer.model.results.findings import Findings
from optimizer.model.scenario import Scenario
from optimizer.model.traffic import AxleTrain, Vehicle
from optimizer.reports.design.parts import RISES
from optimizer.reports.member.kinds import kind_of
from optimizer.reports.member.kinds.protocol import Inputs
from optimizer.reports.render import Block, Column, Facts, Heading, Sheet, Table

_TITLE = "The inputs as understood"
_Rows = Iterator[tuple[Text, Text]]


def printed(findings: Findings) -> Iterator[Block]:
    yield Heading(_TITLE)
    for heading, rows in _groups(findings).items():
        yield from (Heading(heading, 3), Facts(list(rows)))


def sheet(findings: Findings) -> Sheet:
    table, source = (
        Table([Column("Item", 28), Column("As understood", 80)], frozen=True),
        findings.scenario.source,
    )
    for heading, rows in _groups(findings).items():
        table.insert(Heading(heading))
        for row in rows:
            table.add(*row)
    note = f"From {source}. " * bool(source) + "Changes here change nothing."
    return Sheet("Inputs", [table], _TITLE, [note], portrait=True)


def _groups(findings: Findings) -> dict[str, _Rows]:
    scenario, member = findings.scenario, findings.scenario.member
    own = kind_of(scenario).own_inputs(scenario) or _along_spans(scenario)
    return {
        "Member": chain(own.member, _surroundings(member)),
        "Materials and reinforcement": _materials(member, own.bars),
        "Loads, unfactored": _loads(scenario, own.loads),
        "Rules": _rules(findings),
        **({"As typed": iter(scenario.as_typed)} if scenario.as_typed else {}),
    }


def _along_spans(scenario: Scenario) -> Inputs:
    member, loads = scenario.member, enumerate(scenario.loads, 1)
    return Inputs(
        _member(member),
        ((member.name_of(group).capitalize(), joined(_bars(bars))) for group, bars in enumerate(member.bars)),
        (
            (
                f"Load {number}, {load.kind}" + f", {load.girder} girders" * bool(load.girder),
                joined(_load(load)) or "zero",
            )
            for number, load in loads
        ),
    )


def _member(member: Member) -> _Rows:
    yield "Spans", say("understood-spans", spans=member.spans)
    yield "Ends", f"left {member.ends[0]}, right {member.ends[1]}"
    if any(member.support_widths):
        yield "Support widths", say("understood-size", size=member.support_widths)
    if member.monolithic:
        yield "Supports", "monolithic with the member: hogging is taken at their faces"
    yield "Section", _section(member.section)
    for number, haunch in enumerate(member.haunches, 1):
        yield f"Haunch {number}", say("understood-haunch", **vars(haunch))


def _surroundings(member: Member) -> _Rows:
    cover = member.section.cover
    yield "Cover to the stirrups", "not given" if cover is None else say("understood-size", size=cover)
    yield "Exposure", member.exposure
    for number, keep_out in enumerate(member.keep_outs, 1):
        yield f"Keep-out {number}", say("understood-keep-out", **vars(keep_out))


def _section(section: Section) -> Text:
    if girder := section.precast:
        return say(
            "understood-girder",
            type=girder.type,
            levels=[say("understood-level", depth=d, width=w) for d, w in girder.profile],
            width=section.flange_width,
            thickness=section.flange_thickness,
            haunch=girder.top - section.flange_thickness or None,
        )
    if section.shape == "profile":
        return say(
            "understood-profile",
            levels=[say("understood-level", depth=d, width=w) for d, w in section.profile],
        )
    shapes = {"tee": "L-section" if section.one_sided else "T-section", "slab": "slab strip"}
    return say(
        "understood-section",
        shape=shapes.get(section.shape, "rectangle"),
        width=section.width,
        height=section.height,
        web_top=section.web_top_width or None,
        flange=section.shape == "tee" and (section.flange_width, section.flange_thickness),
    )


def _materials(member: Member, bars: _Rows) -> _Rows:
    yield "Concrete", say("understood-concrete", **vars(member.concrete))
    if girder := member.section.precast:
        slab = {"slab_strength": girder.slab_strength, "modular_ratio": girder.modular_ratio}
        yield "Concrete of the deck", say("understood-slab-concrete", **slab)
    if member.concrete.shrinkage:
        yield "Shrinkage", f"{significant(1e3 * member.concrete.shrinkage)} ‰"
    yield from bars
    for number, zone in enumerate(member.stirrups, 1):
        yield f"Stirrups {number}", say("understood-stirrups", **vars(zone), rises=RISES[zone.sign])
    if not member.stirrups:
        yield "Stirrups", "none"
    for number, damage in enumerate(member.damage, 1):
        yield f"Damage {number}" + f", {damage.girder} girder" * bool(damage.girder), _damage(member, damage)


def _bars(bars: BarGroup) -> Iterator[Text]:
    yield say("understood-bars", **vars(bars))
    if tendon := bars.tendon:
        yield say(
            "understood-tendon", **vars(tendon), after="all losses" if tendon.effective else "relaxation"
        )
    if tendon and tendon.drape:
        yield say("understood-drape", **vars(tendon.drape))
    if tendon and tendon.end_distance:
        yield say("understood-end-distance", length=tendon.end_distance)
    if tendon and tendon.transfer_length:
        yield say("understood-length", what="transferred", length=tendon.transfer_length)
    elif bars.start is None and bars.end is None:
        yield "anchored at the supports"
    for word, x, bend in (("starting", bars.start, bars.start_bend), ("ending", bars.end, bars.end_bend)):
        if x is not None:
            yield say("understood-bar-end", what=f"bent up by {trimmed(bend)}°" if bend else word, x=x)
    if bars.plain:
        yield "plain"
    if bars.development_length is not None:
        yield say("understood-length", what="developed", length=bars.development_length)


def _damage(member: Member, damage: Damage) -> Text:
    stirrups = "one stirrup of " * damage.cut + f"stirrups {damage.group + 1}"
    steel = member.name_of(damage.group) if damage.steel == "bars" else stirrups
    name = {"loss": damage.loss, "steel": steel, "start": damage.start}
    if damage.cut and damage.end > damage.start:
        return say("understood-cut-over", **name, end=damage.end)
    return (
        say("understood-cut", **name) if damage.cut else say("understood-corrosion", **name, end=damage.end)
    )


def _loads(scenario: Scenario, loads: _Rows) -> _Rows:
    weight = scenario.unit_weight
    yield "Self-weight", say("understood-self-weight", weight=weight) if weight else "not added"
    yield from loads
    yield from _deck(scenario)
    for vehicle in scenario.vehicles:
        yield f"Vehicle {vehicle.name}", _vehicle(vehicle)
    if (demands := scenario.demands) is not None:
        ultimate = "the code factors them" if demands.uls is None else "the ultimate forces are given too"
        yield "Forces", joined(["from ", demands.origin, f"; {ultimate}"], "")
    yield from kind_of(scenario).inputs(scenario)
    if scenario.target_rating != 1:
        yield "Target rating", significant(scenario.target_rating)


def _deck(scenario: Scenario) -> _Rows:
    if deck := scenario.deck:
        layout = deck.layout
        on_girders = say(
            "understood-deck",
            girders=layout.girders,
            spacing=layout.spacing,
            kerb=layout.kerb,
            diaphragms={True: "with", False: "with no", None: "with or without"}[layout.diaphragms],
            roadway=layout.roadway,
            skew=layout.skew or None,
        )
        as_slab = say(
            "understood-slab-deck", width=layout.width, roadway=layout.roadway, skew=layout.skew or None
        )
        yield "Deck", on_girders if layout.girders else as_slab
    if rating := scenario.rating:
        yield (
            "Rating",
            say(
                "understood-rating",
                target=rating.target + ", as before the damage" * rating.as_before,
                condition=rating.condition,
                adtt="unknown" if rating.adtt is None else f"{rating.adtt:,.0f}",
                measured=rating.overlay_measured,
            ),
        )


def _load(load: Load) -> Iterator[Text]:
    if load.uniform:
        yield say("understood-uniform-load", load=load.uniform, start=load.start, end=load.end)
    if load.point:
        yield say("understood-point-load", load=load.point, x=load.at)
    if load.before_deck:
        yield "on the girder alone"
    if load.axial:
        yield say(
            "understood-axial-load",
            load=abs(load.axial),
            sense="tension" if load.axial > 0 else "compression",
        )


def _vehicle(vehicle: Vehicle) -> Text:
    return say(
        "understood-vehicle",
        trains=joined(map(_train, vehicle.trains), ", or "),
        lane_load=vehicle.lane_load or None,
        hogging_factor=vehicle.hogging_factor,
        hogging_trains=joined(map(_train, vehicle.hogging_trains), ", or "),
        share=vehicle.share,
        dynamic=vehicle.dynamic,
        drops_axles=vehicle.drop_relieving_axles,
        note=vehicle.note,
    )


def _train(train: AxleTrain) -> Text:
    def gap(index: int, least: float) -> Text:
        varies, bounded = index == train.variable_gap, math.isfinite(train.longest_gap)
        most = varies and bounded and train.longest_gap
        return say("understood-axle-gap", least=least, most=most, unbounded=varies and not bounded)

    return say("understood-axles", axles=train.axles, gaps=[gap(*item) for item in enumerate(train.spacings)])


def _rules(findings: Findings) -> _Rows:
    scenario = findings.scenario
    limits, space = scenario.limits, scenario.space
    yield "Code", joined([findings.code_title, f"({scenario.code})"], " ")
    for change in scenario.overrides:
        yield f"Override: {change.name}", say("understood-override", **vars(change))
    if limits.deflection is not None:
        yield "Deflection limit", f"span/{trimmed(limits.deflection)}"
    if limits.cracking:
        yield "Cracking limit", limits.cracking
    if limits.ductility:
        yield "Ductility", f"at least {significant(limits.ductility)}"
    if limits.crack_width is not None:
        yield "Crack width limit", say("understood-crack-width", width=limits.crack_width)
    for name, most in (("steel", limits.steel_range), ("FRP", limits.frp_range)):
        if most:
            yield f"Range of {name} stress", say("understood-stress-range", most=most)
    if fire := scenario.fire:
        protection = "allowed" if fire.protection else "not allowed"
        yield (
            "Fire",
            f"hot strength {significant(100 * fire.hot_strength)} % of the cold one; protection {protection}",
        )
    if space.max_utilisation < 1:
        yield "Reserve", f"utilisations up to {significant(space.max_utilisation)}"
    for title, names in (("Included", space.include), ("Excluded", space.exclude)):
        if names:
            yield title, ", ".join(names)
