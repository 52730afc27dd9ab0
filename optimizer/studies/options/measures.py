"""All that could be done with a bridge now, and whether it is safe."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from optimizer.costing import bill
from optimizer.costing.items import Market
from optimizer.members.beam import checker
from optimizer.messages import Message, say
from optimizer.messages.numbers import rounded_down
from optimizer.model.life import Outlook, Proposal
from optimizer.model.results.findings import CheckResult, Design, Rating, governing, least_factor
from optimizer.model.results.options import LEVELS, NAMES, Measure
from optimizer.model.scenario import Scenario
from optimizer.studies.options import replacement, restrictions, techniques
from optimizer.studies.options.girders import Existing, aimed_at, analyses, prepare

_UNCHANGED = "Inspect, and reassess if the loads grow."
_BONDED = "Debonding, impact and fire; adds little stiffness."
_RISKS = {
    "nsm": "Needs sound cover; the saw may meet steel.",
    "prestressed": "Anchorages to inspect; needs specialists.",
}


def measures(bridge: Existing, outlook: Outlook, market: Market, jobs: int) -> Iterator[Measure]:
    """A bridge that passes as it stands is offered no limit and no FRP.

    A rated bridge is safe once it carries the legal loads, so each level below its target is an option too.
    """
    scenario, target = bridge.scenario, bridge.scenario.target_rating
    checks, ratings, lower = bridge.bare_checks(), bridge.ratings(()), _lower_levels(scenario)
    passed = {level: governing(each.bare_checks()).passed for level, each in lower.items()}
    legal, factor = lower.get("legal", bridge), least_factor(ratings)
    worst = governing(checks if legal is bridge else legal.bare_checks())
    nothing = Measure(NAMES["nothing"], "nothing", worst.passed, rating=factor, cost=0.0, carbon=0.0)
    if worst.passed:
        reached = None if governing(checks).passed else [level for level in lower if passed[level]][-1]
        unchanged = replace(nothing, description=say("option-passes"), risk=_UNCHANGED)
        yield _for_emergencies(_at(reached, unchanged), ratings)
    else:
        yield replace(nothing, failed=worst, risk="A closer analysis may find more.")
        signs = market.figure(outlook.signs) if outlook.signs else 0.0
        limits = restrictions.offered(legal, ratings if legal is bridge else legal.ratings(()))
        for limit in (replace(limit, rating=factor, cost=signs, carbon=0.0) for limit in limits):
            yield _for_emergencies(limit, ratings if limit.kind == "posting" else ())
    if not governing(checks).passed:
        partial = {k: techniques.of_any_technique(each, jobs) for k, each in lower.items() if not passed[k]}
        found = {**partial, **techniques.cheapest(bridge, jobs)}
        set_aside = techniques.set_aside(scenario.space, found)
        for name, design in found.items():
            measure = replace(_of_frp(name, design, outlook, market), set_aside=name in set_aside)
            if name in partial and measure.design:
                rated = bridge.scenario.rating
                in_target = {(load.name, load.level) for load in rated.target_loads} if rated else set()
                least = min(r.factor for r in measure.design.ratings if (r.load, r.level) in in_target)
                measure = _at(name, replace(measure, rating=least))
            yield _for_emergencies(measure, measure.design.ratings if measure.design else ())
    for proposal in sorted(outlook.proposals, key=lambda proposal: proposal.replaces):
        measure = _of_user(proposal, target, market)
        if proposal.frp_bars:
            yield _with_frp_bars(measure, scenario)
        else:
            yield measure if proposal.replaces else _to_cure(measure, bridge, checks)


def _lower_levels(scenario: Scenario) -> dict[str, Existing]:
    """The bridge aimed at each level that asks less than its target, lowest first."""
    if scenario.rating is None:
        return {}
    below = LEVELS[: LEVELS.index(scenario.rating.target) + (scenario.target_rating > 1)]
    whole = replace(scenario, target_rating=min(scenario.target_rating, 1.0))
    return {level: prepare(aimed_at(whole, level)) for level in below}


def _at(level: str | None, measure: Measure) -> Measure:
    """A measure that reaches this level and not the target."""
    return replace(measure, level=level, description=say(f"option-reaches-{level}")) if level else measure


def _for_emergencies(measure: Measure, ratings: Sequence[Rating]) -> Measure:
    """Neither a posting nor HL-93 at the operating level covers the emergency vehicles, so a shortfall is stated."""
    short = [r for r in ratings if r.level == "legal" and not r.is_postable and r.factor < 1]
    if not (measure.safe and short):
        return measure
    worst = min(short, key=lambda rated: rated.factor)
    words = say(
        "rating-emergency-short",
        description=measure.description,
        truck=worst.load.upper(),
        factor=rounded_down(worst.factor, 2),
    )
    return replace(measure, description=words)


def _of_frp(technique: str, design: Design | Message, outlook: Outlook, market: Market) -> Measure:
    name, risk = NAMES[technique], _RISKS.get(technique, _BONDED)
    if isinstance(design, Message):
        return Measure(name, "frp", False, design)
    return Measure(
        name,
        "frp",
        design.passed,
        say("option-passes"),
        least_factor(design.ratings),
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


def _to_cure(measure: Measure, bridge: Existing, checks: tuple[CheckResult, ...]) -> Measure:
    """A rating speaks of strength alone, so the user's strengthening is told of every check that fails."""
    limits = (checker.bare_limits(each.for_rating()) for each in analyses(bridge).values())
    for_frp = {check.id for verdicts in limits for check in verdicts.results()}
    failed = dict.fromkeys(c.title for c in checks if not c.passed and c.id not in for_frp)
    if not failed:
        return measure
    return replace(
        measure, description=say("option-must-cure", description=measure.description, titles=failed)
    )


def _with_frp_bars(measure: Measure, scenario: Scenario) -> Measure:
    """The user's new bridge, with the cheapest main bars for members of the old shape."""
    # What search.include names is meant for strengthening; what search.exclude names is unwanted anywhere.
    space = replace(scenario.space, include=())
    products = tuple(product for product in scenario.products if not space.leaves_out(product))
    found = replacement.cheapest_new_member(replace(scenario, products=products))
    if not (found.works and measure.cost):
        check = found.obstacle.check if found.obstacle and found.obstacle.nearest.parts else None
        why = say("option-frp-bars-fail", title=check.title) if check else say("option-frp-bars-unpriced")
        return Measure(measure.name, measure.kind, False, why, designer="both")
    design = found.designs[0]
    return replace(
        measure,
        description=say("option-with-frp-bars", code=found.code_title, unchecked=_unchecked(scenario)),
        rating=min(filter(None, (measure.rating, least_factor(design.ratings)))),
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
