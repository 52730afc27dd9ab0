"""The cheapest design of each FRP technique."""

from collections.abc import Iterator
from dataclasses import replace

from optimizer.checks import rating
from optimizer.members.beam import checker
from optimizer.members.beam.analysis import BeamAnalysis
from optimizer.members.beam.kind import StrengthenedBeam
from optimizer.members.beam.search import exact
from optimizer.members.beam.search.remedies import TIE
from optimizer.model.results import Design, governing
from optimizer.search.candidates import Solution
from optimizer.studies import member


def cheapest(job: BeamAnalysis, jobs: int) -> Iterator[tuple[str, Design | str]]:
    """Each technique that is on sale, with its design or why it has none.

    A technique is that of the flexural FRP, beside which any shear FRP may serve; where only shear falls short,
    it is that of the shear FRP. A mix of techniques is listed where it beats them all.
    """
    space = job.scenario.space
    on_offer = {
        p.technique for p in job.scenario.products if p.technique != "rebar" and not space.leaves_out(p)
    }
    techniques = [technique for technique in space.techniques if technique in on_offer]
    if failed := tuple(check for check in checker.bare_limits(job).results() if not check.passed):
        reason = f"The bare member fails '{governing(failed).title}', which no FRP can cure."
        yield from ((technique, reason) for technique in techniques)
        return
    found = exact.search(job.without_prestress(), prune=True, jobs=jobs)
    in_flexure = any(need.role == "flexure" for need, _ in found.by_deficiency)
    costs = []
    for technique in techniques:
        own = _narrowed(found, technique, "flexure" if in_flexure else "shear")
        ranked = exact.rank(own, 1)
        costs += [choice.cost for choice in ranked]
        yield technique, _rated(job, ranked[0]) if ranked else _why_none(own)
    for best in exact.rank(found, 1):
        if all(best.cost < cost - TIE for cost in costs):
            yield "mixed", _rated(job, best)
    stressable = any(p.prestressable and not exact.unusable(job, p) for p in job.scenario.products)
    if in_flexure and stressable and space.prestress and job.code.service:
        found = exact.search(job.within(replace(space, passive=False)), prune=True, jobs=jobs)
        ranked = exact.rank(found, 1)
        yield (
            "prestressed",
            _rated(job, ranked[0]) if ranked else "No prestressed design in the search passes.",
        )


def _narrowed(found: exact.SearchResults, technique: str, role: str) -> exact.SearchResults:
    by_need = [
        (need, [answer for answer in answers if need.role != role or answer.product.technique == technique])
        for need, answers in found.by_deficiency
    ]
    return replace(found, by_deficiency=by_need)


def _rated(job: BeamAnalysis, choice: Solution) -> Design:
    design = member.proven(StrengthenedBeam(job.scenario), choice)
    return replace(
        design, ratings=rating.ratings(job, [priced.part for priced in design.parts], checker.check)
    )


def _why_none(found: exact.SearchResults) -> str:
    for need, answers in found.by_deficiency:
        if answers and not any(answer.best for answer in answers):
            nearest = min(answers, key=lambda answer: answer.attempt.utilisation)
            why = nearest.attempt.reason or "no length and anchorage among the search's steps passes"
            what = "shear" if need.role == "shear" else f"flexure ({need.face})"
            return (
                f"No product cures the {what}. The nearest is {nearest.product.name}: {str(why).rstrip('.')}."
            )
    return "No combination of products passes."
