"""One member by Optuna: the exact ranking of its best trials' products, and the Pareto front."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from time import perf_counter

import numpy as np

from optimizer.members.beam.checker import BARE_MEMBER
from optimizer.members.beam.kind import StrengthenedBeam
from optimizer.members.beam.search.trials import Proposal, Score, Solver
from optimizer.messages import Message, Text, say
from optimizer.model.results.findings import Design, Findings, TradeOff
from optimizer.model.scenario import Scenario
from optimizer.search.terms import in_turn
from optimizer.studies import member
from optimizer.studies.trial_store import Store

_LEAST_SHORTLIST = 20
"""So many choices of products are ranked exactly, however few designs are wanted."""


def run(
    scenario: Scenario, *, top: int, jobs: int, trials: int, seed: int, folder: Path | None
) -> Findings | None:
    """None where there is nothing to choose between."""
    started, beam = perf_counter(), StrengthenedBeam(scenario)
    solver = Solver(beam.analysis)
    deficiencies = () if beam.incurable() else solver.deficiencies(0)
    if not (deficiencies and all(solver.pool(deficiency.face) for deficiency in deficiencies)):
        return None
    from optimizer.members.beam.search.proposals import explore

    store = Store(folder, scenario, solver.score)
    try:
        scores = explore(solver, store.score, trials, seed)
    finally:
        store.write()
    seconds = perf_counter() - started

    others = _not_shortlisted(solver, scores, max(top, _LEAST_SHORTLIST))
    space = replace(scenario.space, exclude=(*scenario.space.exclude, *sorted(others)))
    ranked = member.run(replace(scenario, space=space), top=top, jobs=jobs)
    assert ranked.search
    front = tuple(_front(beam, solver, scores, ranked.designs))
    parts = [priced.part for point in front for priced in point.design.parts]
    passing = sum(score.has_design for score in scores.values())
    tried = say(
        "optuna-trials", trials=trials, seed=seed, distinct=len(scores), passing=passing, stored=store.reused
    )
    findings = replace(
        ranked,
        scenario=replace(ranked.scenario, space=scenario.space),
        search=replace(
            ranked.search,
            method="optuna",
            proven_cheapest=False,
            seconds=seconds + ranked.search.seconds,
            space=(tried, *ranked.search.space),
        ),
        front=front,
        not_checked=tuple(dict.fromkeys([*ranked.not_checked, *beam.not_checked(parts)])),
    )
    return _less_claims(findings, others) if others else findings


def _not_shortlisted(solver: Solver, scores: Mapping[Proposal, Score], choices: int) -> set[str]:
    """The names, as `search.exclude` takes them, of the products that none of the best trials uses."""
    best: dict[tuple[int, ...], Score] = {}
    for proposal, score in sorted(scores.items(), key=lambda trial: (trial[1].violation, trial[1].cost)):
        best.setdefault(tuple(number for number, _ in proposal.picks), score)
    used = {number for score in list(best.values())[:choices] for number in score.products}
    kept = [product for number, product in enumerate(solver.products) if number in used]
    # Every quoted product is ranked, so that the luck of the trials cannot decide between suppliers.
    kept += [product for product in solver.products if solver.analysis.scenario.rates.quote_of(product)]
    if not any(score.has_design for score in best.values()):
        # No trial has named a clamp, and the ranking may need one.
        kept += [product for product in solver.products if product.technique == "sheet"][:choices]
    allowed = (
        product for product in solver.products if not solver.analysis.scenario.space.leaves_out(product)
    )
    names = {name.casefold() for p in kept for name in (p.name, p.manufacturer, p.fibre)}
    return {product.name.casefold() for product in allowed} - names


def _less_claims(findings: Findings, others: set[str]) -> Findings:
    """Without what would hold only if the `others` had been ranked too."""
    excluded = {say("rejected-by-exclude", name=name) for name in others}
    rejected = (
        replace(item, reason=say("optuna-left-out")) if _on_any_face(item.reason) in excluded else item
        for item in findings.rejected
    )
    return replace(
        findings,
        rejected=tuple(rejected),
        by_supplier=tuple(best for best in findings.by_supplier if best.quote),
        why_prestress="",
        warnings=findings.warnings + (() if findings.designs else (say("optuna-may-have-missed"),)),
    )


def _on_any_face(reason: Text) -> Text:
    """The reason for a rejection, without the face that it may name."""
    return (
        reason.value("reason") if isinstance(reason, Message) and reason.id == "rejected-on-face" else reason
    )


def _front(
    beam: StrengthenedBeam, solver: Solver, scores: Mapping[Proposal, Score], ranked: Sequence[Design]
) -> Iterator[TradeOff]:
    """Cheapest first. Stored scores only say which trials to solve again; the front rests on fresh ones."""
    least = min(score.violation for score in scores.values())
    passing = [(p, score) for p, score in scores.items() if score.has_design and score.violation == least]
    choices = (solver.solve(passing[k][0]) for k in _unbeaten([score for _, score in passing]))
    winner = [priced.part for design in ranked[:1] for priced in design.parts]
    terms = next(terms for terms in in_turn(beam.scenario.space) if terms.admits(winner))
    designs = [*ranked, *(member.proven(beam, s) for s in choices if s and terms.admits(s.parts))]
    fresh = [_scored(solver, design) for design in designs]
    return (TradeOff(designs[k], fresh[k].reserve) for k in _unbeaten(fresh))


def _scored(solver: Solver, design: Design) -> Score:
    """The reserve is that of the checks that `search.max_utilisation` holds down."""
    held = (check for check in design.checks if check.kind != "detailing" and check.where != BARE_MEMBER)
    return solver.score_of([priced.part for priced in design.parts], max(check.utilisation for check in held))


def _unbeaten(scores: Sequence[Score]) -> list[int]:
    """Those that no other matches in every aim, cheapest first. Of equals, the first stays."""
    aims, kept = np.array([score.aims for score in scores]), list[int]()
    for k in sorted(range(len(scores)), key=lambda k: scores[k].aims):
        if not (aims[kept] <= aims[k]).all(axis=1).any():
            kept.append(k)
    return kept
