"""What each step of capacity costs, up to the ceiling that FRP cannot pass."""

from dataclasses import replace
from functools import cache

from optimizer.model.results.findings import Design, governing
from optimizer.model.results.options import CapacityStep, Curve
from optimizer.model.scenario import Scenario
from optimizer.studies import member
from optimizer.studies.options.girders import Existing, prepare
from optimizer.studies.options.restrictions import allowed

# Targets are whole hundredths.
_LOWEST, _HIGHEST = 5, 1000
_STRIDES = (1, 2, 5, 10, 20, 50, 100, 200)
_MOST_STEPS = 7


def cost_curve(bridge: Existing, jobs: int) -> Curve:
    """Each step is a whole search. The ceiling is bisected on the load, never on a size."""

    def aiming_at(target: int) -> Scenario:
        return replace(bridge.scenario, target_rating=target / 100)

    @cache
    def cheapest(target: int) -> Design | None:
        aimed = prepare(aiming_at(target))
        return member.proven(aimed, best) if (best := member.winner(aimed, jobs)) else None

    bare, aim = min(allowed(bridge), _HIGHEST), round(100 * bridge.scenario.target_rating)
    low = aim if aim > bare and cheapest(aim) else bare
    high = low // 10 * 10 + 40
    while high <= _HIGHEST and cheapest(high):
        low, high = high, high + 2 * (high - low) // 10 * 10
    high = min(high, _HIGHEST + 1)
    while high > max(low + 1, _LOWEST):
        # Round targets first, as the steps will want them too.
        middle = max(round(low + high, -1) // 2 if high - low > 10 else (low + high) // 2, _LOWEST)
        low, high = (middle, high) if cheapest(middle) else (low, middle)

    stride = next(stride for stride in _STRIDES if low - bare <= stride * _MOST_STEPS)
    targets = {*range(0, low, stride), low, aim}
    wanted = (target for target in sorted(targets) if max(bare + 1, _LOWEST) <= target <= low)
    steps = tuple(CapacityStep(target / 100, design) for target in wanted if (design := cheapest(target)))
    curve = Curve(bare / 100 or None, steps, low / 100, None)
    if high > _HIGHEST:
        return curve
    aimed = prepare(aiming_at(high))
    if failed := aimed.incurable():
        return replace(curve, limit=governing(failed), bare_limit=True)
    return replace(curve, limit=member.obstacle(aimed, aimed.search(jobs=jobs)).check)
