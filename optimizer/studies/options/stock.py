"""A stock of bridges: each one's options, and the best use of a budget."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

from optimizer.model.batch import Case
from optimizer.model.budget import Bridge, Course, Programme, Upgrade
from optimizer.model.errors import InputError
from optimizer.model.options import NO_WORKS, Option
from optimizer.model.scenario import Scenario
from optimizer.reports import words
from optimizer.reports.figures import counted
from optimizer.reports.options.words import assumed
from optimizer.studies.batch import reporting
from optimizer.studies.batch.plain import Record
from optimizer.studies.batch.state import State
from optimizer.studies.batch.study import read_all
from optimizer.studies.batch.workers import Failure, Progress, Workers, started
from optimizer.studies.options import knapsack, study

MOST_UPGRADES = 20


def run(
    name: str,
    pending: Sequence[Callable[[], Case]],
    out: Path,
    progress: Progress,
    budget: float,
    currency: str,
    *,
    jobs: int | None,
    scheduler: str | None,
    resume: bool,
    reports: bool,
) -> Programme:
    """With no `currency`, the budget is in that of the bridges."""
    read = read_all(pending, progress)
    members = [member for _, member in read if member]
    currency = _currency([case for case, _ in read], currency)
    bridges = [Bridge(case.name, case.place, "\n".join(case.faults)) for case, _ in read]
    with started(jobs, scheduler, len(members)) as count, closing(State(out)) as state:
        workers = Workers(state, count, progress, resume=resume)
        earlier = set(workers.known)
        keys = workers.finish("Designing", courses, [member.ask() for member in members])
        for member, key in zip(members, keys, strict=True):
            bridges[member.row] = _studied(bridges[member.row], workers.result(key))
        done = {member: None for member in members if bridges[member.row].fallback}
        for member, path in reporting.write(report, done, out, workers).items() if reports else ():
            bridges[member.row] = replace(bridges[member.row], report=path)
        if len(done) == len(bridges):
            state.keep_only(workers.used)
    funded, doubt = fund(bridges, budget)
    return Programme(
        name,
        budget,
        currency,
        funded,
        upgrades(funded),
        doubt,
        tuple(_warnings([member.scenario for member in members], funded)),
        reused=sum(key in earlier for key in keys),
        traces=tuple(dict.fromkeys(failure.trace for failure in workers.failures.values() if failure.trace)),
    )


def courses(scenario: Scenario, _: None) -> Record:
    """A worker's task: the fall-back, which is the mildest restriction that is safe, and all safe works."""
    findings = study.run(scenario, jobs=1, with_curve=False)
    fallback = [option for option in findings.options if option.measure.kind in NO_WORKS][-1]
    if (base := fallback.present_value(findings.rate)) is None:
        raise InputError(
            "options.traffic: is missing; the benefit of works is the detours that they save, so give the traffic"
        )

    def brief(option: Option) -> Record:
        own = option.measure
        owner, users = (option.present_value(findings.rate, payer) or 0.0 for payer in ("owner", "users"))
        parts = (f"{text}." for text in words.described(own.design.parts if own.design else ()))
        course = Course(
            name=own.name,
            kind=own.kind,
            designer=own.designer,
            safe=bool(own.safe),
            description=" ".join((own.description, *parts)),
            rating=None if own.rating is None else float(own.rating),
            cost=float(own.cost or 0.0),
            owner=owner,
            users=users,
            benefit=0.0 if option is fallback else base - owner - users,
            warnings=(*own.warnings, *assumed(own)),
        )
        return asdict(course)

    return {
        "fallback": brief(fallback),
        "works": [brief(o) for o in findings.options if o.is_open and o.measure.kind not in NO_WORKS],
        "gaps": findings.gaps,
        "notes": [
            f"{findings.code_title}. {findings.trust}",
            *(f"Override: {words.override(change)}." for change in scenario.overrides),
            *(str(item.reason) for item in findings.not_checked),
        ],
    }


def report(scenario: Scenario, _: Any) -> dict[str, str]:
    """A worker's task: the files of `options`."""
    from optimizer.reports.options import files

    return reporting.as_text(files.contents(study.run(scenario, jobs=1)))


def fund(bridges: Sequence[Bridge], budget: float) -> tuple[tuple[Bridge, ...], float]:
    """The bridges with their funded works, and the benefit that a better choice could add."""
    chosen, doubt = knapsack.choose(
        [[(own.cost, own.benefit) for own in bridge.works] for bridge in bridges], budget
    )
    funded = tuple(
        replace(bridge, funded=None if k is None else bridge.works[k])
        for bridge, k in zip(bridges, chosen, strict=True)
    )
    return funded, doubt


def upgrades(bridges: Sequence[Bridge]) -> tuple[Upgrade, ...]:
    """With the programme kept: each bridge's best further step, by the benefit for the money."""

    def worth(step: Upgrade) -> float:
        return step.benefit / step.cost

    steps = []
    for bridge in bridges:
        cost, benefit = (bridge.funded.cost, bridge.funded.benefit) if bridge.funded else (0.0, 0.0)
        own = (Upgrade(bridge, c, c.cost - cost, c.benefit - benefit, 0.0) for c in bridge.works)
        steps += sorted((step for step in own if step.cost > 0 and step.benefit > 0), key=worth)[-1:]
    budget, found = sum(bridge.funded.cost for bridge in bridges if bridge.funded), []
    for step in sorted(steps, key=worth, reverse=True)[:MOST_UPGRADES]:
        budget += step.cost
        found.append(replace(step, budget=budget))
    return tuple(found)


def _currency(cases: Sequence[Case], asked: str) -> str:
    """Raises the faults that make the rows no stock."""
    if swept := next((case for case in cases if case.swept), None):
        raise InputError(
            f"--budget: {swept.place} is a sweep, whose variants are one bridge; give it one value"
        )
    own = [(case.place, case.scenario.rates.currency) for case in cases if case.scenario]
    currency = asked or next((currency for _, currency in own), "")
    for place, other in own:
        if other != currency:
            raise InputError(
                f"--budget: is in {currency}, but {place} is priced in {other}; give every bridge the budget's "
                "costs.currency"
            )
    return currency


def _studied(bridge: Bridge, record: Record | Failure) -> Bridge:
    if isinstance(record, Failure):
        return replace(bridge, message=f"{bridge.place}: {record.message}")
    fallback, *works = (
        Course(**own | {"warnings": tuple(own["warnings"])}) for own in (record["fallback"], *record["works"])
    )
    return replace(
        bridge,
        fallback=fallback,
        works=tuple(works),
        notes=tuple(record["notes"]),
        gaps=tuple(record["gaps"]),
    )


def _warnings(scenarios: Sequence[Scenario], bridges: Sequence[Bridge]) -> Iterator[str]:
    if any(bridge.message for bridge in bridges):
        yield "The rows in error got no money. Mend them and run again: the choice for the others may change."
    for gap, count in Counter(gap for bridge in bridges for gap in bridge.gaps).items():
        yield f"{counted(count, 'bridge')}: {gap}"
    if count := sum(bool(scenario.overrides) for scenario in scenarios):
        yield f"{counted(count, 'bridge')}: Rules of the code are overridden."
    if len({(s.outlook.discount_rate.value, s.outlook.period) for s in scenarios if s.outlook}) > 1:
        yield "The bridges differ in discount rate or period, so their benefits are not alike in kind."
