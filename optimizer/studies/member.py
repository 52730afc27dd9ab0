"""One member of any kind: assess it, check a design on it, or find its cheapest design."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from time import perf_counter
from typing import Any

from optimizer import members
from optimizer.checks.blocks import in_step
from optimizer.costing import bill, sensitivity, suppliers
from optimizer.members.protocol import PreparedMember
from optimizer.messages import joined, say
from optimizer.model.design import Part, in_order
from optimizer.model.errors import InputError
from optimizer.model.market.costs import Bill
from optimizer.model.results.findings import (
    CheckResult,
    Command,
    Design,
    Findings,
    Obstacle,
    SearchSummary,
    Status,
    governing,
)
from optimizer.model.scenario import Scenario
from optimizer.search.candidates import Candidates, Solution, unnamed_limit
from optimizer.search.ranking import Ranking
from optimizer.studies.collector import collecting_seldom


def assess(scenario: Scenario) -> Findings:
    if not members.kind_of(scenario).stands_bare:
        raise InputError(say("new-member-not-assessed", source=scenario.source))
    findings = _findings("assess", "adequate", members.prepare(scenario))
    return findings if findings.assessment.passed else replace(findings, status="deficient")


def check(scenario: Scenario) -> Findings:
    member = members.prepare(scenario, scenario.design)
    design = _design(member, suppliers.sourced(scenario.design, member.scenario), in_full=True)
    return _findings("check", _status(design if design.passed else None), member, designs=(design,))


@collecting_seldom()
def run(scenario: Scenario, *, top: int = 20, jobs: int = -1, exhaustive: bool = False) -> Findings:
    member, started = members.prepare(scenario), perf_counter()
    ranking = member.ranking(top, exhaustive=exhaustive, jobs=jobs, every_product=True)
    found, ranked = ranking.found, ranking.designs
    set_free = (say("searched-set-free"),) if ranking.space != scenario.space else ()
    summary = SearchSummary(
        method="exhaustive" if exhaustive else "exact",
        candidates=sum(count.candidates for count in found.counts),
        evaluated=sum(count.evaluated for count in found.counts),
        feasible=found.feasible if ranked else 0,
        unsolved=sum(count.unsolved for count in found.counts),
        proven_cheapest=ranking.is_proven,
        seconds=perf_counter() - started,
        space=(*set_free, *found.space()),
    )
    of_supplier = ranking.of_suppliers(found.suppliers())
    alternatives = ranking.alternatives()
    # The winner is checked by itself, and so owes nothing to the stacking that the search uses.
    checked = {solution: proven(member, solution, in_full=True) for solution in ranked[:1]}
    others = list(dict.fromkeys([*ranked[1:], *of_supplier.values(), *alternatives]))
    shown = dict(zip(others, in_step(partial(proven, member, solution) for solution in others), strict=True))
    designs = (*checked.values(), *(shown[solution] for solution in ranked[1:]))
    return _findings(
        "run",
        _status(designs[0] if designs else None),
        member,
        search=summary,
        designs=designs,
        alternatives=tuple(shown[solution] for solution in alternatives),
        by_product=tuple(found.by_product()),
        by_supplier=suppliers.compare([(name, shown[s]) for name, s in of_supplier.items()], scenario.rates),
        rejected=tuple(found.rejected()),
        why_prestress=found.why_prestress(ranked[0]) if ranked else "",
        obstacle=None if ranked else obstacle(member, found),
    )


@collecting_seldom()
def winner(member: PreparedMember, jobs: int) -> Solution | None:
    """The first design of `member.ranking`, with no time spent on why there is none."""
    if member.incurable():
        return None
    scenario = member.scenario
    if designs := Ranking(member.search(jobs=jobs), scenario.space, 1).designs:
        return designs[0]
    free = replace(scenario, space=replace(scenario.space, practice="free"))
    return winner(type(member)(free), jobs) if scenario.space.is_standard else None


def proven(member: PreparedMember, solution: Solution, *, in_full: bool = False) -> Design:
    """The checker, not the search, has the last word on every design that is shown."""
    design = _design(member, in_order(solution.parts), in_full=in_full)
    if not design.passed:
        raise RuntimeError(f"the search offered a design that fails the check {design.governing.id!r}")
    return design


def obstacle(member: PreparedMember, found: Candidates) -> Obstacle:
    """Why no design passes: the check that governs the nearest attempt, and the load that this could carry."""
    parts = found.nearest()
    nearest = _design(member, parts, in_full=True)
    if nearest.passed:
        exceeded = member.beyond_space(parts) or (unnamed_limit(),)
        nearest = replace(nearest, checks=(*nearest.checks, *exceeded))
    incurable = member.incurable(working=True)
    blocking = governing(incurable) if incurable else _with_keep_out(member, nearest.governing)
    return Obstacle(blocking, nearest, member.load_share(parts))


def _with_keep_out(member: PreparedMember, check: CheckResult) -> CheckResult:
    """The check, with a note of a keep-out that lies within the member's height of it."""
    given = member.scenario.member
    for k in given.keep_outs:
        if k.width != 0 and k.start - given.section.height <= check.x <= k.end + given.section.height:
            where = say("keep-out-limits-frp", surface=k.surface, start=k.start, end=k.end)
            return replace(check, note=joined((check.note, where), "; "))
    return check


def _status(passing: Design | None) -> Status:
    return "infeasible" if passing is None else "strengthened" if passing.parts else "adequate"


def _design(member: PreparedMember, parts: Sequence[Part], *, in_full: bool = False) -> Design:
    """Checked and priced; `in_full` adds the working, the ratings and the curves."""
    verdicts = member.check(parts)
    checks, conditions = verdicts.results(working=in_full), member.conditions(parts)
    priced, whole = bill.of_design(parts, member.scenario)
    priced = tuple(replace(one, specialist=member.specialist_anchors(one.part, parts)) for one in priced)
    design = Design(priced, whole, checks, conditions=conditions)
    if not in_full:
        return design
    return replace(
        design, ratings=member.ratings(parts), profiles=verdicts.profiles(), stages=member.load_history(parts)
    )


def _findings(command: Command, status: Status, member: PreparedMember, **more: Any) -> Findings:
    designs: Sequence[Design] = more.get("designs", ())
    best = [priced.part for design in designs[:1] for priced in design.parts]
    shown = [*designs, *(entry.design for entry in more.get("by_supplier", ()))]
    bills, notes = [design.bill for design in designs] or [Bill()], member.notes(best)
    attempt = [priced.part for priced in more["obstacle"].nearest.parts] if more.get("obstacle") else []
    on_prices = suppliers.warnings(member.scenario.rates, bills[0], [part.product for part in best])
    return Findings(
        command=command,
        status=status,
        scenario=member.scenario,
        code_title=member.code.title,
        trust=member.trust,
        x=member.x,
        envelopes=member.envelopes(),
        assessment=member.assess(),
        not_checked=member.not_checked([priced.part for design in shown for priced in design.parts]),
        warnings=(*notes.warnings, *member.attempt_warnings(attempt), *on_prices),
        swings=sensitivity.swings(bills),
        assumptions=notes.assumptions,
        further_figures=notes.further_figures,
        advice=notes.advice,
        interaction=member.interaction(best or attempt),
        **more,
    )
