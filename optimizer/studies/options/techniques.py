"""The cheapest design of each FRP technique."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from optimizer.members.beam import checker
from optimizer.members.beam.analysis import BeamAnalysis
from optimizer.members.beam.kind import StrengthenedBeam
from optimizer.members.beam.search import exact
from optimizer.members.beam.search.remedies import TIE
from optimizer.messages import Message, say
from optimizer.model.results.findings import Design, governing
from optimizer.search.candidates import Solution
from optimizer.search.terms import in_turn
from optimizer.studies import member


def cheapest(analysis: BeamAnalysis, jobs: int) -> dict[str, Design | Message]:
    """Each technique that is on sale, with its design or why it has none.

    A technique is that of the flexural FRP, beside which any shear FRP may serve; where only shear falls short,
    it is that of the shear FRP. A mix of techniques is listed where it is the best design. Where standard practice
    gives no design at all, the search is set free.
    """
    found, scenario = dict(_each(analysis, jobs)), analysis.scenario
    if scenario.space.is_standard and not any(isinstance(design, Design) for design in found.values()):
        free = replace(scenario, space=replace(scenario.space, practice="free"))
        return dict(_each(BeamAnalysis(free), jobs))
    return found


def set_aside(analysis: BeamAnalysis, found: Mapping[str, Design | Message]) -> set[str]:
    """The techniques whose designs need easier terms than another's does."""
    designs = {
        name: [p.part for p in design.parts] for name, design in found.items() if isinstance(design, Design)
    }
    for terms in in_turn(analysis.scenario.space):
        if admitted := {name for name, parts in designs.items() if terms.admits(parts)}:
            return designs.keys() - admitted
    return set()


def _each(analysis: BeamAnalysis, jobs: int) -> Iterator[tuple[str, Design | Message]]:
    space = analysis.scenario.space
    on_offer = {
        p.technique for p in analysis.scenario.products if p.technique != "rebar" and not space.leaves_out(p)
    }
    techniques = [technique for technique in space.techniques if technique in on_offer]
    if failed := checker.incurable(analysis):
        reason = say("technique-incurable", title=governing(failed).title)
        yield from ((technique, reason) for technique in techniques)
        return
    found = exact.search(analysis.without_prestress(), prune=True, jobs=jobs)
    in_flexure = any(deficiency.role == "flexure" for deficiency, _ in found.by_deficiency)
    costs = []
    for technique in techniques:
        narrowed = _narrowed(found, technique, "flexure" if in_flexure else "shear")
        ranked = exact.rank(narrowed, 1)
        costs += [solution.cost for solution in ranked]
        yield technique, _rated(analysis, ranked[0]) if ranked else _why_none(narrowed)
    for best in exact.rank(found, 1):
        if all(abs(best.cost - cost) > TIE for cost in costs):
            yield "mixed", _rated(analysis, best)
    stressable = any(p.prestressable and not exact.unusable(analysis, p) for p in analysis.scenario.products)
    if in_flexure and stressable and space.prestress and analysis.code.service:
        found = exact.search(analysis.within(replace(space, passive=False)), prune=True, jobs=jobs)
        ranked = exact.rank(found, 1)
        yield (
            "prestressed",
            _rated(analysis, ranked[0]) if ranked else say("technique-no-prestress"),
        )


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


def _rated(analysis: BeamAnalysis, solution: Solution) -> Design:
    beam = StrengthenedBeam(analysis.scenario)
    design = member.proven(beam, solution)
    return replace(design, ratings=beam.ratings([priced.part for priced in design.parts]))


def _why_none(found: exact.SearchResults) -> Message:
    for deficiency, results in found.by_deficiency:
        if results and not any(result.best for result in results):
            nearest = min(results, key=lambda result: result.attempt.utilisation)
            return say(
                "technique-no-product",
                role=deficiency.role,
                face=None if deficiency.role == "shear" else deficiency.face,
                product=nearest.product.name,
                reason=nearest.attempt.reason or say("technique-no-length"),
            )
    return say("technique-no-combination")
