"""Where no design passes: the single changes to the scenario that give one. Each is proved by a search."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, islice
from math import floor
from typing import NamedTuple

from optimizer import members
from optimizer.codes import CODES
from optimizer.messages import Message, Units, say
from optimizer.model.results.findings import Change, Design, Obstacle
from optimizer.model.scenario import RuleValue, Scenario, SearchSpace
from optimizer.studies import member

_MOST = 2
"""Of the changes other than a lower target. Each takes a whole search."""
_LOWEST_TARGET = 0.05
_PROPPED = 0.0
"""The share of the permanent load that props are taken to leave on the member."""
_SWITCHES = {
    "deflection": ("off", "deflection"),
    "crack_width": ("off", "crack-width"),
    "sustained_live_load": ("off", "bare-"),
    "shear_at_d": ("on", "shear"),
    "combination": ("6.10ab", ""),
}
"""Rules that codes leave to the engineer: the easier value, and how the id of a check that it eases begins.

Partial factors and material models are never offered.
"""
_LIMITS = {
    "deflection": ("deflection",),
    "crack_width": ("crack-width",),
    "cracking": ("cracking", "decompression"),
    "ductility": ("ductility",),
    "steel_range": ("steel-range",),
    "frp_range": ("frp-range",),
}
"""The scenario's own limits, and the checks that they set."""
_NARROWING = (
    *("max_utilisation", "max_layers", "max_count", "techniques", "faces"),
    *("anchorages", "shear_anchorages", "prestress", "include", "exclude"),
)
"""The keys of `[search]` that can shut out every design."""


class _Trial(NamedTuple):
    """Where the `same_products` as in the nearest attempt should now pass, they are tried first, which is quick."""

    key: str
    value: str
    text: Message
    scenario: Scenario
    same_products: bool = False


def verified(scenario: Scenario, obstacle: Obstacle, jobs: int) -> tuple[Change, ...]:
    failed = {check.id for check in (obstacle.check, *obstacle.nearest.checks) if not check.passed}
    trials = [*_keep_outs(scenario, obstacle), *_limits(scenario, failed), *_rules(scenario, failed)]
    if not members.prepare(scenario).incurable():
        trials += [*_props(scenario), *_wider_searches(scenario)]

    def working(some: Iterator[_Trial] | list[_Trial]) -> Iterator[Change]:
        for trial in some:
            if design := _design(trial, obstacle.nearest, jobs):
                cost = design.cost.total if design.cost else None
                yield Change(trial.key, trial.value, trial.text, cost, design.conditions)

    return tuple(chain(islice(working(trials), _MOST), islice(working(_targets(scenario, obstacle)), 1)))


def _design(trial: _Trial, nearest: Design, jobs: int) -> Design | None:
    """The winner of the changed scenario."""
    scenario, names = trial.scenario, {priced.part.product.name for priced in nearest.parts}
    if trial.same_products and names:
        products = tuple(product for product in scenario.products if product.name in names)
        few = replace(scenario, products=products, space=replace(scenario.space, practice="free"))
        if not member.winner(members.prepare(few), jobs):
            return None
    changed = members.prepare(scenario)
    return member.proven(changed, best) if (best := member.winner(changed, jobs)) else None


def _keep_outs(scenario: Scenario, obstacle: Obstacle) -> Iterator[_Trial]:
    given = scenario.member
    places = [check.x for check in obstacle.nearest.checks if not check.passed]
    listed = sorted(
        enumerate(given.keep_outs), key=lambda k: min((abs(k[1].start - x) for x in places), default=0)
    )
    for number, keep_out in [(number, k) for number, k in listed if k.width != 0][:_MOST]:
        text = say("change-keep-out", surface=keep_out.surface, start=keep_out.start, end=keep_out.end)
        cleared = replace(given, keep_outs=given.keep_outs[:number] + given.keep_outs[number + 1 :])
        yield _Trial(f"keep_out.{number + 1}", "", text, replace(scenario, member=cleared))


def _limits(scenario: Scenario, failed: set[str]) -> Iterator[_Trial]:
    for name, checks in _LIMITS.items():
        if getattr(scenario.limits, name) and failed.intersection(checks):
            key = "limits.cracking" if name == "crack_width" else f"limits.{name}"
            eased = replace(scenario, limits=replace(scenario.limits, **{name: None}))
            yield _Trial(key, "", say("change-limit", key=key), eased)


def _rules(scenario: Scenario, failed: set[str]) -> Iterator[_Trial]:
    rules = CODES[scenario.code].rules

    def trial(name: str, value: RuleValue, written: str, *, same_products: bool) -> _Trial:
        text = say("change-rule", key=f"rules.{name}", value=written, meaning=rules[name].meaning)
        eased = replace(scenario, rules={**scenario.rules, name: value})
        return _Trial(f"rules.{name}", written, text, eased, same_products)

    for name, (value, eases) in _SWITCHES.items():
        unused = name in rules and scenario.rules.get(name, rules[name].default) != value
        if unused and value in rules[name].choices and any(check.startswith(eases) for check in failed):
            yield trial(name, value, value, same_products=not eases)
    if rule := rules.get("least_strength"):
        units = Units.named(scenario.units)
        unit, size = units.name("MPa"), units.factor("MPa")
        strength = floor(scenario.member.concrete.strength * size * 100 + 1e-6) / 100
        if rule.low <= strength / size < float(scenario.rules.get("least_strength", rule.default)) - 0.1:
            yield trial("least_strength", strength / size, f"{strength:g} {unit}", same_products=False)


def _props(scenario: Scenario) -> Iterator[_Trial]:
    bonding = scenario.bonding
    offered = scenario.kind == "beam" and scenario.rates.knows("propping")
    if offered and bonding.propped_share is None and bonding.share > _PROPPED:
        propped = replace(scenario, bonding=replace(bonding, propped_share=_PROPPED))
        yield _Trial("bonding.propped_load", "0 %", say("change-props"), propped, same_products=True)


def _wider_searches(scenario: Scenario) -> Iterator[_Trial]:
    space, usual = scenario.space, SearchSpace()
    for name in (name for name in _NARROWING if name in space.stated):
        given, default = getattr(space, name), getattr(usual, name)
        if name in ("include", "exclude", "max_count"):
            narrows = bool(given)
        else:
            narrows = not set(default) <= set(given) if isinstance(given, tuple) else given < default
        if narrows:
            stated = tuple(key for key in space.stated if key != name)
            wider = replace(scenario, space=replace(space, stated=stated, **{name: default}))
            text = say("change-search", key=f"search.{name}")
            yield _Trial(
                f"search.{name}", "", text, wider, name in ("max_utilisation", "max_layers", "max_count")
            )


def _targets(scenario: Scenario, obstacle: Obstacle) -> Iterator[_Trial]:
    """What the nearest attempt carries, to a hundredth; failing that, a little less, or what the bare member does."""
    carried = min(obstacle.load_share, 0.999)
    for share in (carried, 0.95 * carried, members.prepare(scenario).load_share(())):
        target = floor(100 * share * scenario.target_rating) / 100 if share < 1 else 0.0
        if target >= _LOWEST_TARGET:
            text = say("change-target", target=target, given=scenario.target_rating)
            yield _Trial("target_rating", f"{target:g}", text, replace(scenario, target_rating=target))
