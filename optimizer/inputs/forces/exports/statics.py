"""Checks an export by equilibrium: wrong signs, units, lengths and directions all break it.

Each case is a list of lines, one for each element, placed along the member. Envelopes are judged apart.
"""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from math import ceil

import numpy as np

from optimizer.inputs.faults import Faults, listed
from optimizer.inputs.forces.coverage import sign_warning
from optimizer.inputs.forces.curves import SLACK, curve_of
from optimizer.inputs.forces.exports.envelopes import MISFIT, MOMENT, SHEAR, X, balance, imbalance
from optimizer.messages import Message, say
from optimizer.model.arrays import Array
from optimizer.model.member import Member

Cases = Mapping[str, Sequence[Array]]

ROUNDING = 0.002
"""Of the greatest moment of all: an imbalance below this proves nothing."""


def mirrored(line: Array) -> Array:
    """The rows from the other end, where the moment's slope, and so the shear, has the other sign."""
    line = line[::-1].copy()
    line[:, SHEAR] *= -1
    return line


def _peak(lines: Sequence[Array]) -> float:
    return max(float(abs(line[:, MOMENT]).max()) for line in lines)


def check_slopes(cases: Cases, names: Sequence[str], member: Member, faults: Faults) -> Message:
    """Refuse a shear that is not the slope of its moment, and return what the check showed."""
    noise = ROUNDING * max(map(_peak, cases.values()), default=0.0)

    def misfits(sign: float) -> tuple[list[str], list[str]]:
        table = np.array([[imbalance([line], sign) for line in lines] for lines in cases.values()])
        by_case, by_element = (
            both[:, 0] > MISFIT * both[:, 1] + noise for both in (table.sum(1), table.sum(0))
        )
        return np.array(list(cases))[by_case].tolist(), np.array(names)[by_element].tolist()

    as_read, turned = (misfits(1), misfits(-1)) if noise else (([], []), ([], []))
    if not any(as_read + turned):
        return say("export-slope-unchecked")
    if not any(as_read):
        return say("export-slope-agrees")
    if not any(turned):
        first, lines = next(iter(cases.items()))
        x, moment = np.concatenate(lines)[:, :SHEAR].T
        likely = "moment" if sign_warning(curve_of(x, moment, moment), member) else "shear"
        faults.stop(
            "demands", say("export-shear-against-slope", names=listed(cases), first=first, likely=likely)
        )
    faults.stop(
        "demands",
        say("export-shear-not-slope", cases=listed(as_read[0] or cases), names=listed(as_read[1] or names)),
    )


def check_joints(
    cases: Cases, names: Sequence[str], at_support: Sequence[bool], settled: Sequence[bool], faults: Faults
) -> None:
    """The moment carries on from one element to the next, unless a column or a cross beam takes some."""
    if len(names) < 2 or not cases or not (peak := max(map(_peak, cases.values()))):
        return
    ends = np.array([[line[[0, -1], MOMENT] for line in lines] for lines in cases.values()]) / peak

    def jumps(ends: Array) -> Array:
        return abs(ends[:, 1:, 0] - ends[:, :-1, 1]).max(axis=0)

    for index in [index for index, known in enumerate(settled) if not known]:
        other, beside = ends.copy(), slice(max(index - 1, 0), index + 1)
        other[:, index] = ends[:, index, ::-1]
        if jumps(ends)[beside].sum() > 4 * jumps(other)[beside].sum() + 0.01:
            faults.add(f"demands.elements.{index + 1}", say("export-element-reversed", element=names[index]))
    faults.raise_any()
    for index, jump in enumerate(jumps(ends)):
        left, right = ends[:, index, 1], ends[:, index + 1, 0]
        turns_over = ((abs(left + right) < 0.1 * abs(left - right)) & (abs(left - right) > 0.1)).any()
        found = say("export-moment-jump", jump=jump * peak, names=listed(names[index : index + 2]))
        if turns_over or (jump > 0.25 and not at_support[index]):
            faults.add("demands.elements", say("export-jump-refused", found=found))
        elif jump > 0.02 and not at_support[index]:
            faults.warn(say("export-jump-warning", found=found))


def with_peaks(case: str, lines: Sequence[Array], faults: Faults) -> list[Array]:
    """Where the shear passes zero between two stations, the moment peaks there. A spread load is assumed."""
    whole, found = _peak(lines) or np.inf, []
    for line in lines:
        x, moment, shear = line[:, : SHEAR + 1].T
        for at in np.flatnonzero((shear[:-1] > 0) & (shear[1:] < 0) & (np.diff(x) > 0))[::-1]:
            share = shear[at] / (shear[at] - shear[at + 1])
            row = line[at] + share * (line[at + 1] - line[at])
            row[MOMENT] = max(moment[k] + shear[k] * (row[X] - x[k]) / 2 for k in (at, at + 1))
            if (missed := (row[MOMENT] - moment[at : at + 2].max()) / whole) > 0.01:
                line = np.insert(line, at + 1, row, axis=0)
                faults.warn(say("export-peak-between-stations", case=case, x=row[X], missed=missed))
        found.append(line)
    return found


def with_bounds(lines: Sequence[Array], member: Member, faults: Faults) -> dict[str, list[Array]]:
    """For elements whose extremes are known: two lines that enclose the forces between distant stations.

    Under loads of one direction, the moment lies between its chord and its tangents, and the shear moves one way
    only while its area adds up to the moment's rise. Where the rows show other loads, the extremes alone are bounds.
    """
    step = min(member.spans) / 20
    bounds: tuple[list[Array], list[Array]] = ([], [])
    for line in lines:
        rows, is_one_way = [np.array([line[:1]] * 2)], balance([[line]])
        for start, end in pairwise(line):
            if (width := end[X] - start[X]) > 2 * (step + SLACK):
                rows.append(between := _between(start, end, ceil(width / step), line[:, MOMENT]))
                if not is_one_way:
                    between[:, :, MOMENT:] = np.array([line.max(axis=0), line.min(axis=0)])[:, None, MOMENT:]
            rows.append(np.array([[end]] * 2))
        for found, bound in zip(bounds, np.concatenate(rows, axis=1), strict=True):
            found.append(bound)
    if sum(map(len, bounds[0])) > sum(map(len, lines)):
        faults.warn(say("export-stations-enclosed"))
    return {"max": bounds[0], "min": bounds[1]}


def _between(start: Array, end: Array, steps: int, moments: Array) -> Array:
    chord = np.linspace(start, end, steps + 1)[1:-1]
    before, after = chord[:, X] - start[X], end[X] - chord[:, X]
    tangents = start[MOMENT] + start[SHEAR] * before, end[MOMENT] - end[SHEAR] * after
    nearer = np.min(tangents, axis=0) if start[SHEAR] >= end[SHEAR] else np.max(tangents, axis=0)
    shears = (tangents[1] - start[MOMENT]) / before, (end[MOMENT] - tangents[0]) / after
    bounds = np.array([chord, chord])
    bounds[0, :, MOMENT] = nearer.clip(moments.min(), moments.max())
    bounds[:, :, SHEAR] = np.clip(shears, *sorted((start[SHEAR], end[SHEAR])))
    return bounds
