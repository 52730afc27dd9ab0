"""One bridge: its options, their present values, and what the comparison rests on."""

from collections.abc import Iterator
from dataclasses import replace

from optimizer.costing import life_cycle, suppliers
from optimizer.costing.items import Market
from optimizer.members.beam import notes
from optimizer.members.beam.analysis import BeamAnalysis
from optimizer.model.design import Part
from optimizer.model.errors import InputError
from optimizer.model.life import Outlook
from optimizer.model.options import Measure, Option, OptionFindings, ranked
from optimizer.model.scenario import Scenario
from optimizer.reports.options.words import percent
from optimizer.reports.words import exceeded
from optimizer.search import size
from optimizer.studies.options.curve import cost_curve
from optimizer.studies.options.measures import measures


def run(scenario: Scenario, *, jobs: int = -1, with_curve: bool = True) -> OptionFindings:
    if scenario.member.is_new or scenario.outlook is None:
        raise InputError(
            f"{scenario.source}: code: options are for an existing member; for a new one use run"
        )
    size.candidates(scenario)
    job, outlook, market = BeamAnalysis(scenario), scenario.outlook, Market(scenario.rates, formulas=True)
    if not job.code.compared:
        raise InputError(
            f"{scenario.source}: code: '{scenario.code}' is no design code, so it cannot say which options are "
            "safe; choose a design code"
        )
    found = list(measures(job, outlook, market, jobs))
    general = tuple(map(str, notes.warnings(job, ())))
    options = life_cycle.options(
        [_warned(_advised(measure, job), job, outlook, general) for measure in found], outlook, market
    )
    parts = [part for measure in found for part in _frp(measure)]
    best = next((own for o in ranked(options, outlook.discount_rate.value) if (own := _frp(o.measure))), [])
    findings = OptionFindings(
        job.scenario,
        outlook,
        job.code.title,
        job.code.trust,
        options,
        gaps=tuple(_gaps(scenario, outlook, options)),
        assumptions=tuple(map(str, notes.assumptions(job, best))),
        not_checked=notes.not_checked(job, parts),
    )
    has_load = options[0].measure.rating is not None
    return replace(findings, curve=cost_curve(job, jobs)) if with_curve and has_load else findings


def _frp(measure: Measure) -> list[Part]:
    """The parts that strengthen the old member."""
    return (
        [priced.part for priced in measure.design.parts] if measure.design and measure.kind == "frp" else []
    )


def _advised(measure: Measure, job: BeamAnalysis) -> Measure:
    """A safe measure on the old member says which advisory limits it exceeds, under the load that it allows."""
    if not measure.safe or measure.designer != "frp-optimizer":
        return measure
    if measure.posted is not None:
        job = job.scaled(dict.fromkeys(job.rated_loads, measure.posted))
    sentence = exceeded(notes.advice(job, tuple(_frp(measure))))
    return replace(measure, description=f"{measure.description} {sentence}".strip())


def _warned(measure: Measure, job: BeamAnalysis, outlook: Outlook, general: tuple[str, ...]) -> Measure:
    if measure.design and (parts := _frp(measure)):
        prices = suppliers.warnings(job.scenario.rates, measure.design.bill, [part.product for part in parts])
        return replace(measure, warnings=(*map(str, notes.warnings(job, parts)), *prices))
    if measure.posted and outlook.road:
        share = percent(outlook.road.turned_away.value)
        priced = (
            f"The load limit is priced as turning away {share} of the lorries and no cars, however low it is: "
            "check options.traffic.turned_away against the limit."
        )
        return replace(measure, warnings=(*general, priced))
    return replace(measure, warnings=tuple(dict.fromkeys((*general, *measure.warnings))))


def _gaps(scenario: Scenario, outlook: Outlook, options: tuple[Option, ...]) -> Iterator[str]:
    safe = [option.measure for option in options if option.measure.safe]
    kinds = {measure.kind for measure in safe}
    if (target := scenario.target_rating) < 1:
        yield (
            f"The target rating is below 1, so safe means safe under {100 * target:g} % of the load. The load "
            "limit that this needs, and its detours, are left out: set target_rating = 1 to price them."
        )
    if outlook.road is None:
        yield "Road users' costs are left out, and a load limit is unpriced: add [options.traffic]."
    if not outlook.signs and kinds & {"posting", "closure"}:
        yield "The signs for a load limit or a closure are left out of its cost: set options.signs."
    if "replacement" not in kinds:
        yield (
            f"No replacement is priced, and the bridge is taken to last the whole {outlook.period} years: "
            "add [[options.replacement]] and options.remaining_life_years."
        )
    if not outlook.bridge_upkeep:
        yield "The old bridge's own upkeep is left out, which favours keeping it: set options.bridge_upkeep."
    if outlook.road and any(measure.kind == "frp" and not measure.closure_days for measure in safe):
        yield 'FRP is priced with no lane closure. If it needs one, set costs.site = "bridge".'
    if scenario.quantity == 1 and any(measure.design for measure in safe):
        yield "FRP is priced for one member, and all else for the whole bridge. If it has more, set member.quantity."
    if kinds - {"replacement"} and any(not damage.cut for damage in scenario.member.damage):
        yield "The repair of the corroded concrete is left out, which favours keeping the old bridge."
