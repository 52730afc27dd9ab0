"""One member: assess it, check a design on it, or find its cheapest strengthening."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from math import prod
from time import perf_counter
from typing import Any

from optimizer.checks import assessment, bars, flexure_notes, notes, rating
from optimizer.checks import design as checker
from optimizer.checks.job import Job
from optimizer.checks.placing import shared_length
from optimizer.checks.stages import stages
from optimizer.costing import bill, sensitivity, suppliers
from optimizer.model.costs import Bill
from optimizer.model.design import ROLES, Part, in_order
from optimizer.model.errors import InputError
from optimizer.model.results import (
    Assessment,
    Command,
    Design,
    Findings,
    Obstacle,
    ProductBest,
    Rejection,
    SearchSummary,
    Status,
    governing,
)
from optimizer.model.scenario import Scenario
from optimizer.search import exact, space
from optimizer.search.needs import Need
from optimizer.search.offers import Answer, Choice, shortfall
from optimizer.studies import new_member

_TRIES = 8
"""How many near misses are checked in full to find the nearest design."""


def assess(scenario: Scenario) -> Findings:
    if scenario.member.is_new:
        raise InputError(f"{scenario.source}: code: a new member has no bars to assess; use run or check")
    job = Job(scenario)
    bare = assessment.assess(job)
    return _findings("assess", "adequate" if bare.passed else "deficient", job, bare)


def check(scenario: Scenario) -> Findings:
    job = Job(scenario, checker.ends_of(scenario.design))
    design = _design(job, suppliers.sourced(scenario.design, job.scenario), in_full=True)
    status: Status = "infeasible" if not design.passed else "strengthened" if design.parts else "adequate"
    bare = new_member.without_bars(job) if job.member.is_new else assessment.assess(job)
    return _findings("check", status, job, bare, designs=(design,))


def run(scenario: Scenario, *, top: int = 20, jobs: int = -1, exhaustive: bool = False) -> Findings:
    job = Job(scenario)
    if job.member.is_new:
        ranking = new_member.ranking(job, partial(_design, job), top=top, exhaustive=exhaustive)
        status: Status = "strengthened" if ranking["designs"] else "infeasible"
        return _findings("run", status, job, new_member.without_bars(job), **ranking)
    bare = assessment.assess(job)
    started = perf_counter()
    found = exact.answers(job, prune=not exhaustive, jobs=jobs)
    incurable = _incurable(job)
    ranked = [] if incurable else exact.rank(found, top)
    tallies = [answer.tally for _, answers in found.by_need for answer in answers]
    summary = SearchSummary(
        method="exhaustive" if exhaustive else "exact",
        candidates=sum(tally.candidates for tally in tallies),
        evaluated=sum(tally.evaluated for tally in tallies),
        feasible=prod(sum(a.best is not None for a in answers) for _, answers in found.by_need)
        if ranked
        else 0,
        unsolved=sum(tally.unsolved for tally in tallies),
        proven_cheapest=bool(ranked) and found.proves(ranked[0]),
        seconds=perf_counter() - started,
        space=space.describe(job),
    )
    by_product = (
        []
        if incurable
        else [_best_of(job, n, a.best) for n, answers in found.by_need for a in answers if a.best]
    )
    return _findings(
        "run",
        "infeasible" if not ranked else "strengthened" if found.by_need else "adequate",
        job,
        bare,
        search=summary,
        designs=tuple(proven(job, choice, in_full=k == 0) for k, choice in enumerate(ranked)),
        by_product=tuple(sorted(by_product, key=_product_order)),
        by_supplier=suppliers.compare(_by_supplier(job, found), scenario.rates)
        if ranked and found.by_need
        else (),
        rejected=tuple(_rejected(job, found, incurable)),
        why_prestress=_why_prestress(job, ranked[0], jobs) if ranked else "",
        obstacle=None if ranked else _obstacle(job, found),
    )


def _findings(command: Command, status: Status, job: Job, bare: Assessment, **more: Any) -> Findings:
    designs: Sequence[Design] = more.get("designs", ())
    best = [priced.part for design in designs[:1] for priced in design.parts]
    shown = [*designs, *(entry.design for entry in more.get("by_supplier", ()))]
    bills = [design.bill for design in designs] or [Bill()]
    asides = bars.asides(job, best) if job.member.is_new else ()
    nominal = job.scaled({}).forces
    attempt = [priced.part for priced in more["obstacle"].nearest.parts] if more.get("obstacle") else []
    return Findings(
        command=command,
        status=status,
        scenario=job.scenario,
        code_title=job.code.title,
        trust=job.code.trust,
        x=job.stations.x,
        envelopes={"uls": job.forces["uls"].envelope()}
        | {name: nominal[name].envelope() for name in ("permanent", "variable", "traffic")},
        assessment=bare,
        not_checked=notes.not_checked(job, [priced.part for design in shown for priced in design.parts]),
        warnings=(
            *notes.warnings(job, best),
            *flexure_notes.brittle(job, attempt),
            *(aside.warning for aside in asides if aside.warning),
            *suppliers.warnings(job.scenario.rates, bills[0], [part.product for part in best]),
        ),
        swings=sensitivity.swings(bills),
        assumptions=notes.assumptions(job, best),
        asides=asides,
        advice=notes.advice(job, tuple(best)),
        **more,
    )


def _design(job: Job, parts: Sequence[Part], *, in_full: bool = False) -> Design:
    """Checked and priced; `in_full` adds the working, the ratings and the curves."""
    verdicts = checker.check(job, parts)
    design = Design(*bill.of_design(parts, job.scenario), verdicts.results(working=in_full))
    return (
        replace(
            design,
            ratings=rating.ratings(job, parts),
            profiles=verdicts.profiles(),
            stages=stages(job, parts),
        )
        if in_full
        else design
    )


def proven(job: Job, choice: Choice, *, in_full: bool = False) -> Design:
    """The checker, not the search, has the last word on every design that is shown."""
    design = _design(job, in_order(choice.parts), in_full=in_full)
    if not design.passed:
        raise RuntimeError(f"the search offered a design that fails the check {design.governing.id!r}")
    return design


def _incurable(job: Job) -> str:
    """Why no FRP can help: the bare member fails a check that must hold without it."""
    failed = [check for check in checker.bare_limits(job).results() if not check.passed]
    if not failed:
        return ""
    worst = governing(tuple(failed))
    return f"the bare member fails '{worst.title}' ({worst.id}), which no FRP can cure"


def _best_of(job: Job, need: Need, choice: Choice) -> ProductBest:
    priced, own_bill = bill.of_design(choice.parts, job.scenario)
    station = max(need.stretches, key=lambda stretch: round(stretch.excess, 9)).worst
    beside = job.stations.x[station] + 1e-4 * job.stations.side[station]
    own = [p for p in priced if p.part.role == need.role]
    main = min(own, key=lambda p: (max(p.part.start - beside, beside - p.part.end, 0.0), p.part.length))
    part, frp = main.part, checker.stacked(main.part, choice.parts)
    force, stiffness = (
        checker.frp_force(job, part, choice.parts, station),
        part.product.modulus * frp.area.item(),
    )
    if need.role == "flexure":
        return ProductBest(main, priced, own_bill, force, stiffness)
    per_mm = 2 * stiffness / part.count / part.spacing
    return ProductBest(main, priced, own_bill, force, per_mm, bill.per_metre(part, job.scenario))


def _product_order(best: ProductBest) -> tuple[object, ...]:
    part = best.main.part
    return ROLES.index(part.role), part.face == "top", round(best.cost.total, 4), part.product.name


def _by_supplier(job: Job, found: exact.Answers) -> list[tuple[str, Design]]:
    names = sorted({answer.product.supplier for _, answers in found.by_need for answer in answers})
    return [(name, proven(job, choice)) for name in names for choice in exact.rank(found, 1, name)]


def _rejected(job: Job, found: exact.Answers, incurable: str) -> Iterator[Rejection]:
    two_faces = sum(need.role == "flexure" for need, _ in found.by_need) > 1
    for need, answers in found.by_need:
        for answer in answers:
            if answer.best is None or incurable:
                reason = (
                    incurable if answer.best else answer.miss.reason or _beyond_sections(job, need, answer)
                )
                face = f"{need.face}: " if two_faces and need.role == "flexure" else ""
                yield Rejection(answer.product, need.role, face + reason)


def _beyond_sections(job: Job, need: Need, answer: Answer) -> str:
    """Why a product fails although it passes where the member is weakest."""
    failed = [
        check for check in checker.of_role(job, need.role, need.face, answer.miss.parts) if not check.passed
    ]
    if not failed:
        return "no length and anchorage among the search's steps passes"
    worst = governing(tuple(failed))
    return shortfall(worst.title, worst.id, worst.utilisation, worst.note)


def _why_prestress(job: Job, winner: Choice, jobs: int) -> str:
    """Why no passive design wins; empty where one does."""
    if not any(part.system for part in winner.parts):
        return ""
    job = job.without_prestress()
    found = exact.answers(job, prune=True, jobs=jobs)
    for best in exact.rank(found, 1):
        if cost := bill.of_design(best.parts, job.scenario)[1].cost:
            return f"The cheapest design without prestress costs {cost.total:,.0f} {job.scenario.rates.currency}."
    check = _design(job, _nearest(job, found)).governing
    return f"No design without prestress passes: {shortfall(check.title, check.id, check.utilisation, check.note)}."


def _nearest(job: Job, found: exact.Answers) -> list[Part]:
    """The cheapest cure of each need that has one, and the nearest miss of each that has none."""
    curable = [(need, answers) for need, answers in found.by_need if any(a.best for a in answers)]
    together = exact.rank(replace(found, by_need=curable, judge=None, later=()), 1)
    parts = list(together[0].parts) if together else []
    for need, answers in found.by_need:
        if cures := [answer.best for answer in answers if answer.best]:
            parts += () if together else min(cures, key=lambda cure: round(cure.cost, 4)).parts
            continue
        misses = sorted((a.miss for a in answers if a.miss.parts), key=lambda miss: miss.utilisation)

        def worst(tried: Sequence[Part], need: Need = need) -> float:
            return max(check.utilisation for check in checker.of_role(job, need.role, need.face, tried))

        parts += min([(), *(miss.parts for miss in misses[:_TRIES])], key=worst)
    wraps = [part for part in parts if part.role == "shear"]
    covered = [
        p for p in parts if p.role == "anchorage" and any(shared_length(job.member, p, w) for w in wraps)
    ]
    return [
        _anchored_instead(part) if covered else part
        for part in parts
        if not covered or part.role != "anchorage"
    ]


def _anchored_instead(part: Part) -> Part:
    """Where an attempt's shear FRP leaves no room for clamps, so that their absence is not named as what blocks."""
    start, end = ("mechanical" if kind == "u-wrap" else kind for kind in part.anchorage)
    return replace(part, anchorage=(start, end))


def _obstacle(job: Job, found: exact.Answers) -> Obstacle:
    parts = _nearest(job, found)
    nearest = _design(job, parts, in_full=True)
    bare_failures = tuple(
        check for check in checker.bare_limits(job).results(working=True) if not check.passed
    )
    blocking = governing(bare_failures or nearest.checks)
    for k in () if bare_failures else job.member.keep_outs:
        if (
            k.width != 0
            and k.start - job.member.section.height <= blocking.x <= k.end + job.member.section.height
        ):
            where = f"the keep-out on the {k.surface} from {k.start / 1e3:g} to {k.end / 1e3:g} m limits the FRP here"
            blocking = replace(blocking, note="; ".join(filter(None, (blocking.note, where))))
            break
    return Obstacle(blocking, nearest, rating.load_share(job, parts))
