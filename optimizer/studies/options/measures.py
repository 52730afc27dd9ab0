"""All that could be done with a bridge now, and whether it is safe."""

from collections.abc import Iterator
from dataclasses import replace

from optimizer.checks import rating
from optimizer.costing import bill
from optimizer.costing.items import Market
from optimizer.members.beam import checker
from optimizer.members.beam.analysis import BeamAnalysis
from optimizer.model.life import Outlook, Proposal
from optimizer.model.options import NAMES, Measure
from optimizer.model.results import CheckResult, Design, Rating, governing
from optimizer.model.scenario import Scenario
from optimizer.reports import figures, words
from optimizer.studies.options import replacement, restrictions, techniques

_BONDED = "Debonding, impact and fire; adds little stiffness."
_RISKS = {
    "nsm": "Needs sound cover; the saw may meet steel.",
    "prestressed": "Anchorages to inspect; needs specialists.",
}


def measures(job: BeamAnalysis, outlook: Outlook, market: Market, jobs: int) -> Iterator[Measure]:
    """A bridge that passes as it stands is offered no limit and no FRP."""
    bare, target = job.without_reserve(), job.scenario.target_rating
    checks = checker.check(bare, ()).results()
    worst, factor = governing(checks), _least(rating.ratings(job, (), checker.check))
    said = "Passes every check." if worst.passed else f"Fails '{worst.title}': {words.outcome(worst)}."
    risk = "Inspect, and reassess if the loads grow." if worst.passed else "A closer analysis may find more."
    yield Measure(NAMES["nothing"], "nothing", worst.passed, said, factor, cost=0.0, carbon=0.0, risk=risk)
    if not worst.passed:
        signs = market.figure(outlook.signs) if outlook.signs else 0.0
        yield from (replace(own, rating=factor, cost=signs, carbon=0.0) for own in restrictions.offered(bare))
        for technique, design in techniques.cheapest(job, jobs):
            yield _of_frp(technique, design, outlook, market)
    for proposal in sorted(outlook.proposals, key=lambda proposal: proposal.replaces):
        measure = _of_user(proposal, target, market)
        if proposal.frp_bars:
            yield _with_frp_bars(measure, job)
        else:
            yield measure if proposal.replaces else _to_cure(measure, bare, checks)


def _least(ratings: tuple[Rating, ...]) -> float | None:
    return min((own.factor for own in ratings), default=None)


def _of_frp(technique: str, design: Design | str, outlook: Outlook, market: Market) -> Measure:
    name, risk = NAMES[technique], _RISKS.get(technique, _BONDED)
    if isinstance(design, str):
        return Measure(name, "frp", False, design)
    return Measure(
        name,
        "frp",
        design.passed,
        "Passes every check.",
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
    short = f" Its rating of {figures.rating(proposal.rating)} is below the target of {target:g}."
    return Measure(
        proposal.name,
        "replacement" if proposal.replaces else "other",
        safe,
        "The user's figures: not designed or checked here." + short * (not safe),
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
    failed = dict.fromkeys(f"'{c.title}'" for c in checks if not c.passed and c.id not in for_frp)
    if not failed:
        return measure
    said = f"Whatever its rating, it is safe only if it cures all that the bridge fails: {'; '.join(failed)}."
    return replace(measure, description=f"{measure.description} {said}")


def _with_frp_bars(measure: Measure, job: BeamAnalysis) -> Measure:
    """The user's new bridge, with the cheapest main bars for members of the old shape."""
    # What search.include names is meant for strengthening; what search.exclude names is unwanted anywhere.
    space = replace(job.scenario.space, include=())
    products = tuple(product for product in job.scenario.products if not space.leaves_out(product))
    found = replacement.cheapest_new_member(replace(job.scenario, products=products))
    if not (found.works and measure.cost):
        check = found.obstacle.check if found.obstacle and found.obstacle.nearest.parts else None
        why = f"they fail '{check.title}'" if check else "the catalogs have no priced bar that may be tried"
        said = f"No FRP bars pass in a member of the old shape: {why}."
        return Measure(measure.name, measure.kind, False, said, designer="both")
    design = found.designs[0]
    return replace(
        measure,
        description=f"The main bars are designed here, to {found.code_title}, in members of the old shape. "
        f"The stirrups and all else are the user's figures. NOT checked: {', '.join(_unchecked(job.scenario))}.",
        rating=min(filter(None, (measure.rating, _least(design.ratings)))),
        cost=measure.cost + bill.total(design.bill),
        carbon=None if measure.carbon is None else measure.carbon + design.bill.carbon,
        designer="both",
        design=design,
        warnings=tuple(map(str, found.warnings)),
    )


def _unchecked(scenario: Scenario) -> list[str]:
    """What the old member must pass, and the new one with FRP bars is not held to."""
    limits = scenario.limits
    asked = {
        "the scenario's fire": scenario.fire,
        "the scenario's limit on cracks": limits.crack_width or limits.cracking,
        "the scenario's stress ranges": limits.steel_range or limits.frp_range,
        "the scenario's ductility": limits.ductility,
    }
    return ["shear", "the bars' anchorage", *(name for name, given in asked.items() if given)]
