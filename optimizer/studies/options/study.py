"""One bridge: its options, their present values, and what the comparison rests on."""

from collections.abc import Iterator
from dataclasses import replace

from optimizer import members
from optimizer.costing import life_cycle, suppliers
from optimizer.costing.items import Market
from optimizer.members.beam import notes
from optimizer.members.beam.analysis import BeamAnalysis
from optimizer.messages import Message, Text, say
from optimizer.model.design import Part
from optimizer.model.errors import InputError
from optimizer.model.life import Outlook
from optimizer.model.results.options import Measure, Option, OptionFindings, ranked
from optimizer.model.scenario import Scenario
from optimizer.search import size
from optimizer.studies.options.curve import cost_curve
from optimizer.studies.options.measures import measures


def run(scenario: Scenario, *, jobs: int = -1, with_curve: bool = True) -> OptionFindings:
    if not members.kind_of(scenario).stands_bare or scenario.outlook is None:
        raise InputError(say("options-need-existing-member", source=scenario.source))
    if scenario.kind != "beam":
        raise InputError(say("options-need-beam", source=scenario.source))
    size.candidates(scenario)
    analysis, outlook = BeamAnalysis(scenario), scenario.outlook
    market = Market(scenario.rates, formulas=True)
    if not analysis.code.compared:
        raise InputError(say("options-need-design-code", source=scenario.source, code=scenario.code))
    found = list(measures(analysis, outlook, market, jobs))
    general = notes.warnings(analysis, ())
    options = life_cycle.options(
        [_warned(_advised(measure, analysis), analysis, outlook, general) for measure in found],
        outlook,
        market,
    )
    parts = [part for measure in found for part in _frp(measure)]
    best = next((frp for o in ranked(options, outlook.discount_rate.value) if (frp := _frp(o.measure))), [])
    findings = OptionFindings(
        analysis.scenario,
        outlook,
        analysis.code.title,
        analysis.code.trust,
        options,
        omissions=tuple(_omissions(scenario, outlook, options)),
        assumptions=notes.assumptions(analysis, best),
        not_checked=notes.not_checked(analysis, parts),
    )
    has_load = options[0].measure.rating is not None
    return replace(findings, curve=cost_curve(analysis, jobs)) if with_curve and has_load else findings


def _frp(measure: Measure) -> list[Part]:
    """The parts that strengthen the old member."""
    return (
        [priced.part for priced in measure.design.parts] if measure.design and measure.kind == "frp" else []
    )


def _advised(measure: Measure, analysis: BeamAnalysis) -> Measure:
    """A safe measure on the old member says which advisory limits it exceeds, under the load that it allows."""
    if not measure.safe or measure.designer != "frp-optimizer":
        return measure
    if measure.posted is not None:
        analysis = analysis.scaled(dict.fromkeys(analysis.rated_loads, measure.posted))
    advice = notes.advice(analysis, tuple(_frp(measure)))
    return replace(measure, exceeded=tuple(check for check in advice if not check.passed))


def _warned(measure: Measure, analysis: BeamAnalysis, outlook: Outlook, general: tuple[Text, ...]) -> Measure:
    if measure.design and (parts := _frp(measure)):
        prices = suppliers.warnings(
            analysis.scenario.rates, measure.design.bill, [part.product for part in parts]
        )
        return replace(measure, warnings=(*notes.warnings(analysis, parts), *prices))
    if measure.posted and outlook.road:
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
    if scenario.quantity == 1 and any(measure.design for measure in safe):
        yield say("omitted-other-members")
    if kinds - {"replacement"} and any(not damage.cut for damage in scenario.member.damage):
        yield say("omitted-repair")
