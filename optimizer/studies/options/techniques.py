"""The cheapest design of each FRP technique."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cache, partial

from optimizer.members.beam.search import combining, exact
from optimizer.members.beam.search.remedies import TIE
from optimizer.members.bridge.search import together
from optimizer.messages import Message, say
from optimizer.model.loads import GirderName
from optimizer.model.results.findings import Design, governing
from optimizer.model.scenario import Scenario, SearchSpace
from optimizer.search.candidates import Solution, worst_failure
from optimizer.search.terms import Rank, in_turn, strictest
from optimizer.studies import member
from optimizer.studies.options.girders import Existing, analyses, prepare

Searches = Mapping[GirderName | None, exact.SearchResults]


def cheapest(bridge: Existing, jobs: int) -> dict[str, Design | Message]:
    """Each technique that is on sale, with its design or why it has none.

    A technique is that of the flexural FRP, beside which any shear FRP may serve; where only shear falls short,
    it is that of the shear FRP. A mix of techniques is listed where it is the best design. Where standard practice
    gives no design at all, the search is set free.
    """
    found, scenario = dict(_each(bridge, jobs)), bridge.scenario
    if scenario.space.is_standard and not any(isinstance(design, Design) for design in found.values()):
        free = replace(scenario, space=replace(scenario.space, practice="free"))
        return dict(_each(prepare(free), jobs))
    return found


def of_any_technique(bridge: Existing, jobs: int) -> Design | Message:
    """The winner of a run, or why there is none."""
    if failed := bridge.incurable():
        return say("technique-incurable", title=governing(failed).title)
    ranking = bridge.ranking(jobs=jobs)
    if ranking.designs:
        return _rated(bridge, ranking.designs[0])
    return say("technique-nearest", reason=worst_failure(bridge.check(ranking.found.nearest()).results()))


def set_aside(space: SearchSpace, found: Mapping[str, Design | Message]) -> set[str]:
    """The techniques whose designs need easier terms than another's does."""
    designs = {
        name: [p.part for p in design.parts] for name, design in found.items() if isinstance(design, Design)
    }
    for terms in in_turn(space):
        if admitted := {name for name, parts in designs.items() if terms.admits(parts)}:
            return designs.keys() - admitted
    return set()


def _each(bridge: Existing, jobs: int) -> Iterator[tuple[str, Design | Message]]:
    scenario, space, girders = bridge.scenario, bridge.scenario.space, analyses(bridge)
    on_offer = {p.technique for p in scenario.products if p.technique != "rebar" and not space.leaves_out(p)}
    techniques = [technique for technique in space.techniques if technique in on_offer]
    if failed := bridge.incurable():
        reason = say("technique-incurable", title=governing(failed).title)
        yield from ((technique, reason) for technique in techniques)
        return
    search = partial(exact.search, prune=True, jobs=jobs, every_product=False)
    found = {name: search(each.without_prestress()) for name, each in girders.items()}
    in_flexure = any(lack.role == "flexure" for each in found.values() for lack, _ in each.by_deficiency)
    costs = []
    for technique in techniques:
        role = "flexure" if in_flexure else "shear"
        narrowed = {name: _narrowed(each, technique, role) for name, each in found.items()}
        ranked = _best(scenario, narrowed)
        costs += [solution.cost for solution in ranked]
        yield technique, _rated(bridge, ranked[0]) if ranked else _why_none(narrowed)
    for best in _best(scenario, found):
        if all(abs(best.cost - cost) > TIE for cost in costs):
            yield "mixed", _rated(bridge, best)
    analysis = next(iter(girders.values()))
    stressable = any(p.prestressable and not exact.unusable(analysis, p) for p in scenario.products)
    if in_flexure and stressable and space.prestress and bridge.code.service:
        stressed = replace(space, passive=False)
        found = {name: search(each.within(stressed)) for name, each in girders.items()}
        ranked = _best(scenario, found)
        yield "prestressed", _rated(bridge, ranked[0]) if ranked else say("technique-no-prestress")


def _best(scenario: Scenario, found: Searches) -> list[Solution]:
    ranks: dict[GirderName | None, Rank] = {
        name: cache(partial(combining.rank_on, each)) for name, each in found.items()
    }
    results = (result for each in found.values() for _, results in each.by_deficiency for result in results)
    suppliers = sorted({result.product.supplier for result in results})
    return strictest(partial(together, scenario, ranks, suppliers), scenario.space, 1)[1]


def _narrowed(found: exact.SearchResults, technique: str, role: str) -> exact.SearchResults:
    narrowed = [
        (
            deficiency,
            [
                result
                for result in results
                if deficiency.role != role or result.product.technique == technique
            ],
        )
        for deficiency, results in found.by_deficiency
    ]
    return replace(found, by_deficiency=narrowed)


def _rated(bridge: Existing, solution: Solution) -> Design:
    design = member.proven(bridge, solution)
    return replace(design, ratings=bridge.ratings([priced.part for priced in design.parts]))


def _why_none(found: Searches) -> Message:
    for each in found.values():
        exact.complete(each)
    lacking = ((name, *group) for name, each in found.items() for group in each.by_deficiency)
    for girder, deficiency, results in lacking:
        if results and not any(result.best for result in results):
            exact.find_attempts(results)
            nearest = min(results, key=lambda result: result.attempt.utilisation)
            return say(
                "technique-no-product",
                role=deficiency.role,
                girder=girder,
                face=None if deficiency.role == "shear" else deficiency.face,
                product=nearest.product.name,
                reason=nearest.attempt.reason or say("technique-no-length"),
            )
    return say("technique-no-combination")
