"""What a worker does for one member. Each task takes a scenario and plain data, and returns plain data."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache, partial
from typing import Any

from optimizer import members
from optimizer.checks.blocks import in_step
from optimizer.members.protocol import PreparedMember
from optimizer.messages import Text, say, to_json
from optimizer.model.design import Part, in_order
from optimizer.model.results.batch import CheckedDesign, Note
from optimizer.model.results.findings import CheckResult, Findings, governing
from optimizer.model.scenario import Scenario
from optimizer.search import size
from optimizer.search.candidates import Need
from optimizer.search.ranking import needs
from optimizer.search.terms import Terms
from optimizer.studies import member as single
from optimizer.studies.batch import pricing
from optimizer.studies.batch.codec import Codec, Record, encode

FEW_PRODUCTS = 20
"""Up to so many are all searched at once, as bounds would take longer than they save."""


def design(scenario: Scenario, _: None) -> Record:
    """The member's cheapest design at marginal cost, each supplier's, and what each product offers for each need.

    A product whose bound rules it out of those designs has only that bound, until `offers` is asked for it.
    The offers are not checked as whole designs: `confirm` does that for those that come to be shown.
    """
    size.candidates(scenario)
    member, codec = members.prepare(pricing.at_the_margin(scenario)), Codec(pricing.products(scenario))
    bare = member.bare_checks() if member.stands_bare else ()
    record: Record = {
        "bare": encode(governing(bare)) if bare else None,
        "bare_notes": to_json(_recalled(bare)),
    }
    if member.incurable():
        return record | _blocked(member, governing(member.incurable(working=True)))
    ranking = member.ranking(every_product=len(codec.products) <= FEW_PRODUCTS)
    if not (ranked := ranking.designs):
        return record | _blocked(member, single.obstacle(member, ranking.found).check)

    @cache
    def proven(parts: tuple[Part, ...]) -> tuple[CheckResult, ...]:
        checks = member.check(parts).results()
        if not (worst := governing(checks)).passed:
            raise RuntimeError(f"the search offered a design that fails the check {worst.id!r}")
        return checks

    best = in_order(ranked[0].parts)
    names = sorted({product.supplier for product in codec.products}) if best else []
    of_supplier = {name: in_order(solution.parts) for name, solution in ranking.of_suppliers(names).items()}
    alternatives = [in_order(solution.parts) for solution in ranking.alternatives()]
    proven(best)
    in_step(partial(proven, parts) for parts in dict.fromkeys([*of_supplier.values(), *alternatives]))
    return record | {
        "status": "strengthened" if best else "adequate",
        **_passed(member, best, proven(best), codec),
        "protected": member.scenario.protected,
        "suppliers": {name: codec.encode_parts(parts) for name, parts in of_supplier.items()},
        "alternatives": [
            codec.encode_design(_checked(member, parts, proven(parts))) for parts in alternatives
        ],
        "one_maker": ranking.terms.one_maker,
        "terms": {"admitted": sorted(ranking.terms.admitted), "practice": ranking.space.practice},
        "needs": [_need(need, codec) for need in needs(ranking.found, ranking.terms)],
    }


def offers(scenario: Scenario, asked: Record) -> list[Record]:
    """The member's needs, with the offers of `products` that its design left at a bound, on that design's `terms`."""
    codec, space = (
        Codec(pricing.products(scenario)),
        replace(scenario.space, practice=asked["terms"]["practice"]),
    )
    member = members.prepare(pricing.at_the_margin(replace(scenario, space=space)))
    terms = Terms(space, frozenset(asked["terms"]["admitted"]))
    return [
        _need(need, codec) for need in member.offers({codec.products[k] for k in asked["products"]}, terms)
    ]


def confirm(scenario: Scenario, records: list[Record]) -> Record | None:
    """A whole design with its notes: these parts if the checker passes them, or else the cheapest of their products.

    Parts that were chosen deficiency by deficiency may not go together, as where a clamp would lie on shear wraps.
    """
    codec = Codec(pricing.products(scenario))
    member = members.prepare(scenario, parts := codec.parts(records))
    checks = member.check(parts).results()
    admitted = member.unaccepted(parts)
    if not governing(checks).passed:
        names = {part.product.name.casefold() for part in parts}
        narrowed = replace(scenario, space=replace(scenario.space, include=tuple(sorted(names))))
        found = members.prepare(pricing.at_the_margin(narrowed)).search(every_product=True)
        supplied = {part.product.supplier for part in parts}
        for solution in found.rank(1, supplied.pop() if len(supplied) == 1 else None):
            member = members.prepare(scenario, parts := in_order(solution.parts))
            checks = member.check(parts).results()
    usable = governing(checks).passed and member.unaccepted(parts) <= admitted
    return _passed(member, parts, checks, codec) if usable else None


def first_passing(scenario: Scenario, designs: list[list[Record]]) -> Record | None:
    """The first of these whole designs that passes and adds no condition to the member's own, which comes last.

    Its record has its `index`.
    """
    codec = Codec(pricing.products(scenario))
    *others, present = map(codec.parts, designs)
    for index, parts in enumerate(others):
        member = members.prepare(scenario, parts)
        if member.unaccepted(parts) <= member.unaccepted(present):
            checks = member.check(parts).results()
            if governing(checks).passed:
                return codec.encode_design(_checked(member, parts, checks)) | {"index": index}
    return None


def findings(scenario: Scenario, records: list[Record]) -> Findings:
    """For a member's report: those of `check` on the batch's design, or with no parts those of `run`."""
    if parts := Codec(pricing.products(scenario)).parts(records):
        warnings = (*scenario.warnings, say("batch-priced-alone"))
        return single.check(replace(scenario, design=parts, warnings=warnings))
    return single.run(scenario, jobs=1)


def overrides(scenario: Scenario) -> list[Text]:
    return [
        say("note-override", name=rule.name, meaning=rule.meaning, value=rule.value, default=rule.default)
        for rule in scenario.overrides
    ]


def _need(need: Need, codec: Codec) -> Record:
    return {
        "role": need.role,
        "offers": [
            [codec.index(part.product), offer.cost, codec.encode_parts(offer.parts)]
            for offer in need.offers
            if (part := next((part for part in offer.parts if part.role == need.role), None))
        ],
        "least": [[codec.index(product), cost] for product, cost in need.least.items()],
    }


def _checked(
    member: PreparedMember, parts: tuple[Part, ...], checks: tuple[CheckResult, ...]
) -> CheckedDesign:
    cost = pricing.cost(parts, member.scenario)
    return CheckedDesign(parts, governing(checks), cost, member.conditions(parts))


def _passed(
    member: PreparedMember, parts: tuple[Part, ...], checks: tuple[CheckResult, ...], codec: Codec
) -> Record:
    passed, notes = _checked(member, parts, checks), member.notes(parts)
    return {
        "design": codec.encode_design(passed),
        "notes": _notes(member, parts, notes.warnings, checks),
        "exceeded": [_without_working(check) for check in notes.advice if not check.passed],
    }


def _blocked(member: PreparedMember, obstacle: CheckResult) -> Record:
    notes = _notes(member, (), member.notes(()).warnings, ())
    return {"status": "infeasible", "obstacle": _without_working(obstacle), "notes": notes}


def _without_working(check: CheckResult) -> Record:
    recalled = check.recalled or any(step.recalled for step in check.working)
    return encode(replace(check, recalled=recalled, working=()))


def _notes(
    member: PreparedMember, parts: Sequence[Part], warnings: Sequence[Text], checks: Sequence[CheckResult]
) -> Any:
    return to_json(
        [
            ("code", say("note-code", title=member.code.title, trust=member.trust)),
            *(("warning", text) for text in (*overrides(member.scenario), *warnings)),
            *_recalled(checks),
            *(("not checked", item.reason) for item in member.not_checked(parts)),
        ]
    )


def _recalled(checks: Sequence[CheckResult]) -> list[Note]:
    return [("recalled", say("note-recalled", title=check.title)) for check in checks if check.recalled]
