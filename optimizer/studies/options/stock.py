"""A stock of bridges: each one's options, and the best use of a budget."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial

from optimizer.costing import life_cycle
from optimizer.costing.items import Market
from optimizer.messages import Message, Text, from_json, joined, say, to_json
from optimizer.model.errors import InputError
from optimizer.model.results.batch import Case
from optimizer.model.results.budget import Bridge, OptionSummary, Programme, Upgrade
from optimizer.model.results.options import NO_WORKS, Measure, Option, OptionFindings
from optimizer.model.scenario import Scenario
from optimizer.studies.batch import member_reports, tasks
from optimizer.studies.batch.codec import Record, decode, encode
from optimizer.studies.batch.members import Readers, read_all, units_of
from optimizer.studies.batch.workers import Failure, Settings, started
from optimizer.studies.options import knapsack, study

MOST_UPGRADES = MOST_YEARS = 20

Describe = Callable[[Measure], Text]
"""Says what an option is. A worker does it, so that no whole design is sent back or stored."""


def run(
    name: str,
    readers: Readers,
    settings: Settings,
    render: member_reports.Render | None,
    describe: Describe,
    budget: float,
    currency: str,
    years: int = 1,
) -> Programme:
    """With no `currency`, the budget is in that of the bridges. With `render`, each gets the files that it makes."""
    cases, members = read_all(readers, settings.progress)
    currency = _currency(cases, currency)
    bridges = [
        Bridge(case.name, case.place, joined(case.faults, "\n"), carried=case.carried) for case in cases
    ]
    with started(settings, len(members)) as workers:
        keys = workers.finish(
            "Designing", partial(_summaries, describe), [m.task_input(years) for m in members]
        )
        for member, key in zip(members, keys, strict=True):
            bridges[member.row] = _studied(bridges[member.row], workers.result(key))
        done = {member: None for member in members if bridges[member.row].fallback}
        if render:
            for member, path in member_reports.write(
                _whole_study, render, done, settings.out, workers
            ).items():
                bridges[member.row] = replace(bridges[member.row], report=path)
        if len(done) == len(bridges):
            workers.forget_unused()
    funded, gap = fund(bridges, budget, years)
    return Programme(
        budget,
        currency,
        funded,
        upgrades(funded, years),
        gap,
        years,
        name=name,
        units=units_of(members),
        warnings=tuple(_warnings([member.scenario for member in members], funded)),
        reused=workers.reused(keys),
        tracebacks=workers.tracebacks,
    )


def _summaries(describe: Describe, scenario: Scenario, years: int) -> Record:
    """A worker's task: the fall-back, which is the mildest restriction that is safe, and all safe works by year."""
    findings = study.run(scenario, jobs=1, with_curve=False)
    fallback = [option for option in findings.options if option.measure.kind in NO_WORKS][-1]
    if (base := fallback.present_value(findings.rate)) is None:
        raise InputError(say("budget-needs-traffic"))

    def summary(option: Option, year: int | None = None) -> OptionSummary:
        measure = option.measure
        owner, users = (option.present_value(findings.rate, payer) or 0.0 for payer in ("owner", "users"))
        assumed = (
            [say("option-not-quoted", percent=measure.assumed_percent)] if measure.assumed_percent else []
        )
        return OptionSummary(
            name=measure.name,
            kind=measure.kind,
            designer=measure.designer,
            safe=bool(measure.safe),
            exceeds_advice=bool(measure.exceeded),
            is_conditional=bool(measure.conditions),
            description=describe(measure),
            rating=measure.rating,
            cost=float(measure.cost or 0.0),
            owner=owner,
            users=users,
            benefit=0.0 if option is fallback else base - owner - users,
            warnings=(*measure.warnings, *assumed),
            year=year,
        )

    works = [
        option for option in findings.options if option.is_eligible and option.measure.kind not in NO_WORKS
    ]
    market, summaries = Market(scenario.rates), [summary(fallback)]
    for work in works:
        summaries.append(summary(work, 1 if years > 1 else None))
        for wait in range(1, years):
            later = life_cycle.postponed(
                work.measure, wait, fallback.measure, findings.options, findings.outlook, market
            )
            summaries += [summary(later, 1 + wait)] if later.flows is not None else []
    code = say("note-code", title=findings.code_title, trust=findings.trust)
    return {
        "options": list(map(encode, summaries)),
        "omissions": to_json(findings.omissions),
        "notes": to_json([code, *tasks.overrides(scenario), *(item.reason for item in findings.not_checked)]),
    }


def _whole_study(scenario: Scenario, _: None) -> OptionFindings:
    return study.run(scenario, jobs=1)


def fund(bridges: Sequence[Bridge], budget: float, years: int = 1) -> tuple[tuple[Bridge, ...], float]:
    """The bridges with their funded works, and the benefit that a better choice could add."""
    chosen, gap = knapsack.choose(
        [[(work.cost, work.benefit, work.year or 1) for work in bridge.works] for bridge in bridges],
        budget,
        years,
    )
    funded = tuple(
        replace(bridge, funded=None if k is None else bridge.works[k])
        for bridge, k in zip(bridges, chosen, strict=True)
    )
    return funded, gap


def upgrades(bridges: Sequence[Bridge], years: int = 1) -> tuple[Upgrade, ...]:
    """With the programme kept: each bridge's best further step, by the benefit for the money.

    It falls in the last year, when all of a greater budget has come.
    """

    def worth(step: Upgrade) -> float:
        return step.benefit / step.cost

    steps = []
    for bridge in bridges:
        cost, benefit = (bridge.funded.cost, bridge.funded.benefit) if bridge.funded else (0.0, 0.0)
        works = (work for work in bridge.works if (work.year or 1) == years)
        further = (Upgrade(bridge, work, work.cost - cost, work.benefit - benefit, 0.0) for work in works)
        steps += sorted((step for step in further if step.cost > 0 and step.benefit > 0), key=worth)[-1:]
    budget, found = sum(bridge.funded.cost for bridge in bridges if bridge.funded), []
    for step in sorted(steps, key=worth, reverse=True)[:MOST_UPGRADES]:
        budget += step.cost
        found.append(replace(step, budget=budget))
    return tuple(found)


def _currency(cases: Sequence[Case], asked: str) -> str:
    """The one currency of the budget and all bridges. A sweep is refused, as its variants are one bridge."""
    if swept := next((case for case in cases if case.swept), None):
        raise InputError(say("budget-with-sweep", place=swept.place))
    given = [(case.place, case.scenario.rates.currency) for case in cases if case.scenario]
    currency = asked or next((currency for _, currency in given), "")
    for place, other in given:
        if other != currency:
            raise InputError(say("budget-other-currency", currency=currency, place=place, other=other))
    return currency


def _studied(bridge: Bridge, record: Record | Failure) -> Bridge:
    if isinstance(record, Failure):
        return replace(bridge, fault=joined([bridge.place, record.fault], ": "))
    fallback, *works = (OptionSummary(**decode(option)) for option in record["options"])
    notes, omissions = from_json(record["notes"]), from_json(record["omissions"])
    return replace(bridge, fallback=fallback, works=tuple(works), notes=notes, omissions=omissions)


def _warnings(scenarios: Sequence[Scenario], bridges: Sequence[Bridge]) -> Iterator[Message]:
    if any(bridge.fault for bridge in bridges):
        yield say("budget-rows-in-error")
    shared = Counter(omission for bridge in bridges for omission in bridge.omissions)
    shared.update(say("budget-overrides") for scenario in scenarios if scenario.overrides)
    for warning, count in shared.items():
        yield say("budget-for-bridges", count=count, warning=warning)
    if len({(s.outlook.discount_rate.value, s.outlook.period) for s in scenarios if s.outlook}) > 1:
        yield say("budget-unlike-periods")
