"""One bridge: its options, their present values, and what the comparison rests on."""

from collections.abc import Iterator
from dataclasses import replace

from optimizer import members
from optimizer.costing import life_cycle, suppliers
from optimizer.costing.items import Market
from optimizer.messages import Message, Text, say
from optimizer.model.design import Part
from optimizer.model.errors import InputError
from optimizer.model.life import Outlook
from optimizer.model.results.options import LEVELS, Measure, Option, OptionFindings, ranked
from optimizer.model.scenario import Scenario
from optimizer.search import size
from optimizer.studies.options.curve import cost_curve
from optimizer.studies.options.girders import Existing, advice, aimed_at, prepare
from optimizer.studies.options.measures import measures


def run(scenario: Scenario, *, jobs: int = -1, with_curve: bool = True) -> OptionFindings:
    if not members.kind_of(scenario).stands_bare or scenario.outlook is None:
        raise InputError(say("options-need-existing-member", source=scenario.source))
    if scenario.kind != "beam":
        raise InputError(say("options-need-beam", source=scenario.source))
    if scenario.rating and scenario.rating.as_before:
        raise InputError(say("before-damage-no-options", source=scenario.source))
    if scenario.rating and scenario.target_rating < 1:
        raise InputError(say("rating-low-target-no-options", source=scenario.source))
    size.candidates(scenario)
    outlook, market = scenario.outlook, Market(scenario.rates, formulas=True)
    bridge = prepare(aimed_at(scenario, scenario.rating.target) if scenario.rating else scenario)
    if not bridge.code.compared:
        raise InputError(say("options-need-design-code", source=scenario.source, code=scenario.code))
    found = list(measures(bridge, outlook, market, jobs))
    general = bridge.notes(()).warnings
    options = life_cycle.options(
        [_noted(measure, bridge, outlook, general) for measure in found], outlook, market
    )
    parts = [part for measure in found for part in _frp(measure)]
    best = next((frp for o in ranked(options, outlook.discount_rate.value) if (frp := _frp(o.measure))), [])
    findings = OptionFindings(
        replace(scenario, protected=bridge.scenario.protected),
        outlook,
        bridge.code.title,
        bridge.code.trust,
        options,
        omissions=tuple(_omissions(scenario, outlook, options)),
        assumptions=bridge.notes(best).assumptions,
        not_checked=bridge.not_checked(parts),
        ratings=bridge.ratings(()) if scenario.rating else (),
    )
    has_load = options[0].measure.rating is not None
    return replace(findings, curve=cost_curve(bridge, jobs)) if with_curve and has_load else findings


def _frp(measure: Measure) -> list[Part]:
    """The parts that strengthen the old member."""
    return (
        [priced.part for priced in measure.design.parts] if measure.design and measure.kind == "frp" else []
    )


def _noted(measure: Measure, bridge: Existing, outlook: Outlook, general: tuple[Text, ...]) -> Measure:
    """With its warnings. A safe measure on the old bridge also says which advisory limits it exceeds."""
    parts = _frp(measure)
    if level := next((level for level in LEVELS if level == measure.level), None):
        bridge = prepare(aimed_at(bridge.scenario, level))
    if measure.safe and measure.designer == "frp-optimizer":
        exceeded = (check for check in advice(bridge, parts, measure.posted) if not check.passed)
        measure = replace(measure, exceeded=tuple(exceeded))
    if measure.design and parts:
        prices = suppliers.warnings(
            bridge.scenario.rates, measure.design.bill, [part.product for part in parts]
        )
        return replace(measure, warnings=(*bridge.notes(parts).warnings, *prices))
    if measure.kind == "posting" and measure.safe and outlook.road:
        priced = say("option-posting-priced", share=outlook.road.turned_away.value)
        return replace(measure, warnings=(*general, priced))
    return replace(measure, warnings=tuple(dict.fromkeys((*general, *measure.warnings))))


def _omissions(scenario: Scenario, outlook: Outlook, options: tuple[Option, ...]) -> Iterator[Message]:
    safe = [option.measure for option in options if option.measure.safe]
    kinds = {measure.kind for measure in safe}
    if scenario.target_rating < 1:
        yield say("omitted-low-target", target=scenario.target_rating)
    if outlook.road is None:
        yield say("omitted-road-users")
    if not outlook.signs and kinds & {"posting", "closure"}:
        yield say("omitted-signs")
    if "replacement" not in kinds:
        yield say("omitted-replacement", years=outlook.period)
    if not outlook.bridge_upkeep:
        yield say("omitted-upkeep")
    if outlook.road and any(measure.kind == "frp" and not measure.closure_days for measure in safe):
        yield say("omitted-lane-closure")
    if scenario.quantity == 1 and scenario.deck is None and any(measure.design for measure in safe):
        yield say("omitted-other-members")
    if kinds - {"replacement"} and any(not damage.cut for damage in scenario.member.damage):
        yield say("omitted-repair")
