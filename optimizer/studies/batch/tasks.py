"""What a worker does for one member. Each task takes a scenario and plain data, and returns plain data."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache

from optimizer.checks import design as checker
from optimizer.checks import notes
from optimizer.checks.job import Job
from optimizer.model.batch import Checked, NoteKind
from optimizer.model.design import Part, in_order
from optimizer.model.errors import InputError
from optimizer.model.results import CheckResult, governing
from optimizer.model.scenario import Scenario
from optimizer.search import exact, size
from optimizer.search.clamps import Clamps
from optimizer.search.needs import Need
from optimizer.search.offers import Answer, Choice
from optimizer.studies import member
from optimizer.studies.batch import plain, pricing, reporting
from optimizer.studies.batch.plain import Plain, Record


def design(scenario: Scenario, _: None) -> Record:
    """The member's cheapest design at marginal cost, each supplier's, and what each product offers for each need.

    The offers are not checked as whole designs: `confirm` does that for those that come to be shown.
    """
    if scenario.member.is_new:
        raise InputError(
            f"{scenario.source}: code: {scenario.code} designs a new member, and a batch strengthens existing "
            "ones; use `frpopt run` for it"
        )
    size.candidates(scenario)
    job, codec = Job(pricing.at_the_margin(scenario)), Plain(pricing.products(scenario))
    bare = checker.check(job.without_reserve(), ()).results()
    record: Record = {
        "status": "infeasible",
        "bare": plain.of_check(governing(bare)),
        "bare_notes": list(_recalled(bare)),
    }
    if failed := tuple(check for check in checker.bare_limits(job).results() if not check.passed):
        limit = governing(failed)
        message = f"The bare member fails '{limit.title}' ({limit.id}), which no FRP can cure."
        return record | {"message": message, "notes": list(_notes(job, (), ()))}
    found = exact.answers(job, prune=True, jobs=1)
    if not (ranked := exact.rank(found, 1)):
        return record | {"message": _obstacle(found), "notes": list(_notes(job, (), ()))}

    @cache
    def proven(parts: tuple[Part, ...]) -> tuple[CheckResult, ...]:
        checks = checker.check(job, parts).results()
        if not (worst := governing(checks)).passed:
            raise RuntimeError(f"the search offered a design that fails the check {worst.id!r}")
        return checks

    best = in_order(ranked[0].parts)
    checks = proven(best)
    suppliers = {}
    for supplier in sorted({product.supplier for product in codec.products}) if best else ():
        for choice in exact.rank(found, 1, supplier):
            proven(parts := in_order(choice.parts))
            suppliers[supplier] = codec.of_parts(parts)
    return record | {
        "status": "strengthened" if best else "adequate",
        "message": "",
        **_passed(job, best, checks, codec),
        "protected": job.scenario.protected,
        "suppliers": suppliers,
        "needs": [
            {
                "role": need.role,
                "offers": [
                    [codec.place(answer.product), offer.cost, codec.of_parts(offer.parts)]
                    for answer in answers
                    if (offer := _in_its_own_clamps(job, found, need, answer))
                ],
            }
            for need, answers in found.by_need
        ],
    }


def confirm(scenario: Scenario, records: list[Record]) -> Record | None:
    """A whole design with its notes: these parts if the checker passes them, or else the cheapest of their products.

    Parts that were chosen need by need may not go together, as where a clamp would lie on shear wraps.
    """
    codec = Plain(pricing.products(scenario))
    parts = codec.parts(records)
    job = Job(scenario, checker.ends_of(parts))
    checks = checker.check(job, parts).results()
    if not governing(checks).passed:
        names = {part.product.name.casefold() for part in parts}
        space = replace(scenario.space, include=tuple(sorted(names)))
        found = exact.answers(Job(pricing.at_the_margin(replace(scenario, space=space))), prune=True, jobs=1)
        supplied = {part.product.supplier for part in parts}
        for choice in exact.rank(found, 1, supplied.pop() if len(supplied) == 1 else None):
            parts = in_order(choice.parts)
            checks = checker.check(job := Job(scenario, checker.ends_of(parts)), parts).results()
    return _passed(job, parts, checks, codec) if governing(checks).passed else None


def first_passing(scenario: Scenario, designs: list[list[Record]]) -> Record | None:
    """The first of these whole designs that the checker passes, with its `index`."""
    codec = Plain(pricing.products(scenario))
    for index, records in enumerate(designs):
        parts = codec.parts(records)
        job = Job(scenario, checker.ends_of(parts))
        worst = governing(checker.check(job, parts).results())
        if worst.passed:
            return codec.of_checked(Checked(parts, worst, pricing.cost(parts, job.scenario))) | {
                "index": index
            }
    return None


def report(scenario: Scenario, data: Record) -> dict[str, str]:
    """The files of `check` on the batch's design; with no parts, those of `run`, which says why."""
    from optimizer.reports import save

    if parts := Plain(pricing.products(scenario)).parts(data["content"]):
        alone = "This design is from a batch, which shares rolls, kits and shifts. Here it is priced alone."
        findings = member.check(replace(scenario, design=parts, warnings=(*scenario.warnings, alone)))
    else:
        findings = member.run(scenario, jobs=1)
    return reporting.as_text(save.contents(findings))


def _passed(job: Job, parts: tuple[Part, ...], checks: tuple[CheckResult, ...], codec: Plain) -> Record:
    checked = Checked(parts, governing(checks), pricing.cost(parts, job.scenario))
    return {"design": codec.of_checked(checked), "notes": list(_notes(job, parts, checks))}


def _in_its_own_clamps(job: Job, found: exact.Answers, need: Need, answer: Answer) -> Choice | None:
    """A product's cheapest cure, clamped by itself if it can be, else by its own supplier's sheets if they can."""
    product, best = answer.product, answer.best
    if best is None or all(part.product == product for part in best.parts):
        return best
    if product.technique == "sheet":
        own = replace(found, clamps=Clamps(job, [product], found.tariff))
        if choice := exact.together(own, [answer], alone=need):
            return choice
    return exact.together(found, [answer], supplier=product.supplier, alone=need) or best


def _obstacle(found: exact.Answers) -> str:
    reasons = []
    for need, answers in found.by_need:
        if not any(answer.best for answer in answers):
            nearest = min(answers, key=lambda answer: answer.miss.utilisation)
            what = "shear" if need.role == "shear" else f"flexure ({need.face})"
            why = nearest.miss.reason or "no length and anchorage among the search's steps passes"
            reasons.append(
                f"No product cures the {what}. The nearest is {nearest.product.name}: {why.rstrip('.')}."
            )
    return " ".join(reasons) or "No combination of products passes."


def _notes(job: Job, parts: Sequence[Part], checks: Sequence[CheckResult]) -> Iterator[tuple[NoteKind, str]]:
    yield "code", f"{job.code.title}. {job.code.trust}"
    for change in job.scenario.overrides:
        yield (
            "warning",
            f"Override: {change.name} ({change.meaning}) is {change.value} in place of {change.default}.",
        )
    for warning in notes.warnings(job, parts):
        yield "warning", warning
    yield from _recalled(checks)
    for item in notes.not_checked(job, parts):
        yield "not checked", item.reason


def _recalled(checks: Sequence[CheckResult]) -> Iterator[tuple[NoteKind, str]]:
    for title in dict.fromkeys(check.title for check in checks if check.recalled):
        yield "recalled", f"{title}: confirm against the source."
