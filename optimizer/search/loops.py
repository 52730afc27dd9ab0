"""The loops of the search that no array operation can replace. They are compiled, and release Python's lock.

Importing this compiles or loads them. All of them stay in this file: numba's cache does not notice a change in another.
"""

from collections.abc import Callable
from typing import Any

import numba
import numpy as np

from optimizer.model.arrays import Array


def _compiled(arguments: str) -> Callable[[Callable[..., Any]], Callable[..., Any]]:
    def compile_for(function: Callable[..., Any]) -> Callable[..., Any]:
        options: dict[str, Any] = {"nogil": True, "no_cfunc_wrapper": True}
        try:
            return numba.njit(f"({arguments})", cache=True, **options)(function)
        except Exception:
            # No writable folder, a full disk or a damaged cache file. A fault in the code is raised again below.
            return numba.njit(f"({arguments})", **options)(function)

    return compile_for


@_compiled("f8[:, :], i8[:]")
def sift(scores: Array, order: Array) -> int:
    """Move to the front of `order` the rows that beat each earlier kept row in some column. Returns their number."""
    count = 0
    for place in range(len(order)):
        row, better = order[place], True
        for k in range(count):
            better = False
            for column in range(scores.shape[1]):
                if scores[row, column] < scores[order[k], column] - 1e-9:
                    better = True
                    break
            if not better:
                break
        if better:
            order[count] = row
            count += 1
    return count


@_compiled("f8[:, :], i8[:], b1[:]")
def mark_outdone(scores: Array, kinds: Array, outdone: Array) -> None:
    """Mark each row for which an earlier one of its kind is no higher in any column."""
    for second in range(len(scores)):
        for first in range(second - 1, -1, -1):
            no_higher, column = kinds[first] == kinds[second], 0
            while no_higher and column < scores.shape[1]:
                no_higher = scores[first, column] <= scores[second, column] + 1e-10
                column += 1
            if no_higher:
                outdone[second] = True
                break


@_compiled("b1[:, :], f8[:, :, :], i8[:], f8[:, :]")
def least_in_cells(passing: Array, per_mm: Array, height: Array, least: Array) -> None:
    """Lower `least`, which is cells × quantities, to what each layout that passes there takes at the cell's height."""
    for row in range(len(passing)):
        for cell in range(len(least)):
            for column in range(least.shape[1] if passing[row, cell] else 0):
                if per_mm[row, height[cell], column] < least[cell, column]:
                    least[cell, column] = per_mm[row, height[cell], column]


@_compiled("i8[:], i8[:], i8[:, :], f8[:, :], i8[:, :], b1[:, :], f8[:, :, :], i8, f8[:, :, :], i8[:, :]")
def least_of_zones(
    first: Array,
    last: Array,
    size: Array,
    times: Array,
    failed: Array,
    filled: Array,
    takeoffs: Array,
    cost: int,
    least: Array,
    cheapest: Array,
) -> None:
    """For each zone from a `first` end to a `last`, fill in the `least` of each quantity and the `cheapest` layout.

    `size` and `times` are ends × ends. `failed` is ends × layouts, and counts the failing cells up to each end.
    `filled` and `takeoffs` are layouts × sizes, and `cost` is the column of the takeoffs that says which is cheapest.
    """
    for zone in range(len(first)):
        i, j = first[zone], last[zone]
        s, copies = size[i, j], times[i, j]
        for row in range(len(filled)):
            if failed[i, row] == failed[j, row] and filled[row, s]:
                for column in range(takeoffs.shape[2]):
                    if takeoffs[row, s, column] * copies < least[i, j, column]:
                        least[i, j, column] = takeoffs[row, s, column] * copies
        for row in range(len(filled)):
            passing = failed[i, row] == failed[j, row] and filled[row, s]
            if passing and takeoffs[row, s, cost] * copies <= least[i, j, cost] + 1e-8:
                cheapest[i, j] = row
                break


@_compiled("f8[:, :, :], f8[:, :], f8[:, :]")
def one_zone_more(least: Array, to_finish: Array, found: Array) -> None:
    """Lower `found`, which is ends × quantities, to what one zone and then the way `to_finish` take from each end."""
    for i in range(len(least)):
        for j in range(i + 1, len(least)):
            for column in range(least.shape[2]):
                if least[i, j, column] + to_finish[j, column] < found[i, column]:
                    found[i, column] = least[i, j, column] + to_finish[j, column]


@_compiled("f8[:, :], f8[:, :], i8[:, :]")
def shortest_paths(weight: Array, totals: Array, previous: Array) -> None:
    """From the first row of `totals`, fill in each further one: the least total to each end with one more zone.

    `previous` gets the end before it on that path. Totals are rounded, so that a tie goes to the first end.
    """
    for step in range(1, len(totals)):
        for j in range(len(weight)):
            for i in range(j):
                total = np.rint((totals[step - 1, i] + weight[i, j]) * 1e8) / 1e8
                if total < totals[step, j]:
                    totals[step, j], previous[step, j] = total, i
