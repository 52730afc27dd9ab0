"""Whether the Max and Min rows of a case bound every effect.

Many programs write one effect's extreme in a row, with the forces that go with it. Such rows bound that effect
alone: the moment under the greatest shear is not the greatest moment.
"""

import re
from collections.abc import Collection, Sequence

import numpy as np

from optimizer.inputs.forces.exports.programs import Program
from optimizer.model.arrays import Array

X, MOMENT, SHEAR, AXIAL = range(4)
"""Columns of a line of forces: the position, then EFFECTS."""

EXTREME = re.compile(r"(max|min)\b.*")
"""A step that is a bound, such as 'max' or 'min m3'."""

_MOST_STRETCHES = 200
MISFIT = 0.1
"""The share of the moment's rise and fall that the shear may leave unexplained."""


def lacking(steps: Collection[str], program: Program, effects: Sequence[str]) -> list[str]:
    """The headings of those effects that have no Max or Min rows. Plain bounds serve all effects."""
    found = {re.sub(r" \d+$|[\W_]", "", step) for step in steps}
    if found == {""} or {"max", "min"} <= found:
        return []
    names = [program.columns[effect][0] for effect in effects]
    return [
        name.capitalize().replace(" ", "-")
        for name in names
        if not {bound + name.replace(" ", "") for bound in ("max", "min")} <= found
    ]


def imbalance(lines: Sequence[Array], sign: float) -> tuple[float, float]:
    """How much of the moments' change lies outside what the shears either side allow, and that change.

    The lines share their stations. The slope of an envelope of moments lies within the envelope of shears.
    """
    table = np.array(lines)
    width, moments, shears = np.diff(table[0, :, X]), table[:, :, MOMENT], table[:, :, SHEAR]
    rise = np.diff([moments.max(axis=0), moments.min(axis=0)]) * (width > 0)
    areas = sign * np.concatenate([shears[:, :-1], shears[:, 1:]]) * width
    # Between close stations rounding outweighs the rise, so those of a dense table are taken together.
    starts = np.arange(0, len(width), len(width) // _MOST_STRETCHES + 1)
    rise, least, most = (
        np.add.reduceat(each, starts, axis=-1) for each in (rise, areas.min(0), areas.max(0))
    )
    outside = abs(rise - rise.clip(least, most))
    return outside.sum(axis=1).max(), max(abs(rise).sum(axis=1).max(), abs(areas.mean(axis=0)).sum())


def seem_concurrent(first: Sequence[Array], second: Sequence[Array]) -> bool:
    """Whether a case's Max and Min lines, one of each for each element, cannot be the bounds of both effects."""
    pairs = list(zip(first, second, strict=True))
    if not all(np.array_equal(one[:, X], other[:, X]) for one, other in pairs):
        return False
    if balance([[line] for line in first]) and balance([[line] for line in second]):
        return False  # two whole sets of forces
    peaks = abs(np.concatenate([*first, *second])[:, MOMENT : SHEAR + 1]).max(axis=0)
    bands = [(one - other)[:, MOMENT : SHEAR + 1] / np.maximum(peaks, 1.0) for one, other in pairs]
    cross = any(((band.max(axis=0) > 0.02) & (band.min(axis=0) < -0.02)).any() for band in bands)
    moment_band, shear_band = abs(np.concatenate(bands)).max(axis=0)
    return cross or (moment_band < 0.01 and shear_band > 0.2) or not balance(pairs)


def balance(elements: Sequence[Sequence[Array]]) -> bool:
    """Whether the shear is the slope of the moment, with either sign of the shear."""
    sums = (np.sum([imbalance(lines, sign) for lines in elements], axis=0) for sign in (1, -1))
    return any(outside <= MISFIT * change for outside, change in sums)
