"""All that could be done with a bridge now, and whether it is safe."""

from collections.abc import Iterator
from dataclasses import replace

from optimizer.checks import rating
from optimizer.costing import bill
from optimizer.costing.items import Market
from optimizer.members.beam import checker
from optimizer.members.beam.analysis import BeamAnalysis
from optimizer.messages import Message, say
from optimizer.messages.numbers import rounded_down
from optimizer.model.life import Outlook, Proposal
from optimizer.model.results.findings import CheckResult, Design, Rating, governing
from optimizer.model.results.options import NAMES, Measure
from optimizer.model.scenario import Scenario
from optimizer.studies.options import replacement, restrictions, techniques

_BONDED = "Debonding, impact and fire; adds little stiffness."
_RISKS = {
    "nsm": "Needs sound cover; the saw may meet steel.",
    "prestressed": "Anchorages to inspect; needs specialists.",
}


def measures(analysis: BeamAnalysis, outlook: Outlook, market: Market, jobs: int) -> Iterator[Measure]:
    """A bridge that passes as it stands is offered no limit and no FRP."""
    bare, target = analysis.without_reserve(), analysis.scenario.target_rating
    checks = checker.check(bare, ()).results()
    worst, factor = governing(checks), _least(rating.ratings(analysis, (), checker.check))
    nothing = Measure(NAMES["nothing"], "nothing", worst.passed, rating=factor, cost=0.0, carbon=0.0)
    if worst.passed:
        yield replace(
            nothing, description=say("option-passes"), risk="Inspect, and reassess if the loads grow."
        )
    else:
        yield replace(nothing, failed=worst, risk="A closer analysis may find more.")
        signs = market.figure(outlook.signs) if outlook.signs else 0.0
        yield from (
            replace(limit, rating=factor, cost=signs, carbon=0.0) for limit in restrictions.offered(bare)
        )
        found = techniques.cheapest(analysis, jobs)
        set_aside = techniques.set_aside(analysis, found)
        for technique, design in found.items():
            yield replace(_of_frp(technique, design, outlook, market), set_aside=technique in set_aside)
    for proposal in sorted(outlook.proposals, key=lambda proposal: proposal.replaces):
        measure = _of_user(proposal, target, market)
        if proposal.frp_bars:
            yield _with_frp_bars(measure, analysis)
        else:
            yield measure if proposal.replaces else _to_cure(measure, bare, checks)


def _least(ratings: tuple[Rating, ...]) -> float | None:
    return min((rated.factor for rated in ratings), default=None)


def _of_frp(technique: str, design: Design | Message, outlook: Outlook, market: Market) -> Measure:
    name, risk = NAMES[technique], _RISKS.get(technique, _BONDED)
    if isinstance(design, Message):
        return Measure(name, "frp", False, design)
    return Measure(
        name,
        "frp",
        design.passed,
        say("option-passes"),
        _least(design.ratings),
        cost=bill.total(design.bill) if design.cost else None,
        life=outlook.frp_life,
        upkeep=market.figure(outlook.upkeep),
        closure_days=design.bill.closure_days,
        carbon=design.bill.carbon,
        risk=risk,
        design=design,
    )


def _of_user(proposal: Proposal, target: float, market: Market) -> Measure:
    safe = proposal.rating >= target
    return Measure(
        proposal.name,
        "replacement" if proposal.replaces else "other",
        safe,
        say("option-by-user", rating=None if safe else rounded_down(proposal.rating, 2), target=target),
        proposal.rating,
        cost=market.figure(proposal.cost),
        life=proposal.life,
        upkeep=market.figure(proposal.upkeep),
        closure_days=market.figure(proposal.closure_days),
        full_closure=proposal.full_closure,
        carbon=proposal.carbon,
        designer="user",
        risk="Its designer answers for its safety.",
    )


def _to_cure(measure: Measure, bare: BeamAnalysis, checks: tuple[CheckResult, ...]) -> Measure:
    """A rating speaks of strength alone, so the user's strengthening is told of every check that fails."""
    for_frp = {check.id for check in checker.bare_limits(bare.for_rating()).results()}
    failed = dict.fromkeys(c.title for c in checks if not c.passed and c.id not in for_frp)
    if not failed:
        return measure
    return replace(
        measure, description=say("option-must-cure", description=measure.description, titles=failed)
    )


def _with_frp_bars(measure: Measure, analysis: BeamAnalysis) -> Measure:
    """The user's new bridge, with the cheapest main bars for members of the old shape."""
    # What search.include names is meant for strengthening; what search.exclude names is unwanted anywhere.
    space = replace(analysis.scenario.space, include=())
    products = tuple(product for product in analysis.scenario.products if not space.leaves_out(product))
    found = replacement.cheapest_new_member(replace(analysis.scenario, products=products))
    if not (found.works and measure.cost):
        check = found.obstacle.check if found.obstacle and found.obstacle.nearest.parts else None
        why = say("option-frp-bars-fail", title=check.title) if check else say("option-frp-bars-unpriced")
        return Measure(measure.name, measure.kind, False, why, designer="both")
    design = found.designs[0]
    return replace(
        measure,
        description=say(
            "option-with-frp-bars", code=found.code_title, unchecked=_unchecked(analysis.scenario)
        ),
        rating=min(filter(None, (measure.rating, _least(design.ratings)))),
        cost=measure.cost + bill.total(design.bill),
        carbon=None if measure.carbon is None else measure.carbon + design.bill.carbon,
        designer="both",
        design=design,
        warnings=found.warnings,
    )


def _unchecked(scenario: Scenario) -> list[str]:
    """What the scenario asks of the old member, and the new one with FRP bars is not held to."""
    limits = scenario.limits
    asked = {
        "the scenario's fire": scenario.fire,
        "the scenario's limit on cracks": limits.crack_width or limits.cracking,
        "the scenario's stress ranges": limits.steel_range or limits.frp_range,
        "the scenario's ductility": limits.ductility,
    }
    return [name for name, given in asked.items() if given]
