"""At most one item of each group, for the greatest benefit within a budget."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from optimizer.model.arrays import Array

Item = tuple[float, ...]
"""A cost and a benefit and, under a budget that is spread, the year in which it falls, counted from 1."""

GAP = 1e-9
"""The share of the benefit that the solver may miss and still count as exact."""
MOST_NODES = 2000
"""Where very many choices are nearly as good, the proof is given up here. A limit of time would not repeat."""
_ROUND_OFF = 1e-12


def choose(groups: Sequence[Sequence[Item]], budget: float, years: int = 1) -> tuple[list[int | None], float]:
    """The index of each group's chosen item, and the benefit that a better choice could add: 0 once it is proven.

    A budget over `years` comes in equal parts, and what one year does not spend is kept for the next.
    Like groups are counted, not told apart, or the solver would try them in every order. The first are served best.
    """
    groups = [[(*item, 1)[:3] for item in items] for items in groups]
    available = budget * np.arange(1, years + 1) / years
    fronts = [list(_undominated(items, available)) for items in groups]
    alike: dict[tuple[Item, ...], list[int]] = defaultdict(list)
    for group, front in enumerate(fronts):
        if front:
            alike[tuple(groups[group][k] for k in front)].append(group)
    chosen: list[int | None] = [None] * len(groups)
    if not alike:
        return chosen, 0.0
    costs, benefits, due = np.array([item for items in alike for item in items]).T
    owners = np.repeat(np.arange(len(alike)), [len(items) for items in alike])
    sizes, spending = (
        np.array([len(like) for like in alike.values()]),
        costs * (due <= np.arange(1, years + 1)[:, None]),
    )
    counts, gap = _solve(spending, benefits, owners, sizes, available)
    for taken, members in zip(
        np.split(counts, np.flatnonzero(np.diff(owners)) + 1), alike.values(), strict=True
    ):
        for group, place in zip(members, np.repeat(np.arange(len(taken)), taken)[::-1], strict=False):
            chosen[group] = fronts[group][place]
    return chosen, gap


def _undominated(items: Sequence[Item], available: Array) -> Iterator[int]:
    """Those within reach that give more than every cheaper one of their year, cheapest first."""
    best: dict[float, float] = defaultdict(float)
    for k in sorted(range(len(items)), key=lambda k: (items[k][0], -items[k][1])):
        cost, benefit, year = items[k]
        if cost <= available[int(year) - 1] and benefit > best[year]:
            best[year] = benefit
            yield k


def _solve(
    spending: Array, benefits: Array, owners: Array, sizes: Array, available: Array
) -> tuple[Array, float]:
    """`spending` has a row for each year, with what each item has cost by then."""
    from scipy.optimize import Bounds, LinearConstraint, milp
    from scipy.sparse import csr_array

    costs, budget = spending[-1], available[-1]
    one_each = LinearConstraint(csr_array((np.ones(len(costs)), (owners, np.arange(len(costs))))), 0, sizes)
    # Implied by the budget, but it spares the solver a long proof where the benefits are much alike.
    cheapest = np.repeat(costs[np.unique(owners, return_index=True)[1]], sizes)
    most = np.count_nonzero(np.cumsum(np.sort(cheapest)) <= budget * (1 + _ROUND_OFF))
    no_more = LinearConstraint(np.ones(len(costs)), 0, most)
    margin = 0.0
    while True:
        result = milp(
            -benefits,
            integrality=np.ones(len(costs)),
            bounds=Bounds(0, sizes[owners]),
            constraints=[
                one_each,
                no_more,
                LinearConstraint(spending, 0, np.maximum(available - margin, 0.0)),
            ],
            options={"mip_rel_gap": GAP, "node_limit": MOST_NODES},
        )
        if result.x is None:
            raise RuntimeError(f"the choice within the budget failed: {result.message}")
        counts = np.round(result.x).astype(int)
        # The solver takes 0.9999999 for a whole number, which can hide a few cents of overspending.
        if (excess := (spending @ counts - available).max()) <= _ROUND_OFF * budget:
            return counts, 0.0 if result.success else result.fun - result.mip_dual_bound
        margin = 2 * max(margin, excess)
