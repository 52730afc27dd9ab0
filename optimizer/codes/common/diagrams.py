"""What several codes read off the diagrams of moment and shear: shifted curves, distances to cracks, design shear.

Each function needs all stations of the member, so a check calls it through `ControlSections.over_member`.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from optimizer.codes.clause import figure_line, is_recording, record
from optimizer.codes.control_sections import ControlSections
from optimizer.mechanics.actions import V
from optimizer.model.arrays import Array, Num
from optimizer.model.geometry import TOLERANCE
from optimizer.model.results.findings import Step


def read_at(sections: ControlSections, values: Array, x: Num) -> Array:
    """A curve between its stations. At a step it gives the value on the right."""
    return np.interp(x, sections.x, values)


def shifted(sections: ControlSections, values: Array, distance: Num) -> Array:
    """The shift rule, as three rows: the greatest value within `distance`, where it stands, and that distance."""
    x = sections.x
    before, after = read_at(sections, values, x - distance), read_at(sections, values, x + distance)
    worst = np.maximum(before, after)
    source = np.clip(np.where(after > before, x + distance, x - distance), x[0], x[-1])
    first = np.searchsorted(x, x - distance - TOLERANCE)
    last = np.searchsorted(x, x + distance + TOLERANCE) - 1
    for step in range(int((last - first).max()) + 1):
        station = np.minimum(first + step, last)
        source = np.where(values[station] > worst, x[station], source)
        worst = np.maximum(worst, values[station])
    return np.array([worst, source, np.broadcast_to(distance, x.shape)])


def recorded_shift(shift: Array, symbol: str, unit: str) -> Array:
    """The values of a `shifted` curve. The working says where they were read."""
    if is_recording():
        names = (("a_l", 2, "mm"), ("read at x", 1, "mm"), (symbol, 0, unit))
        lines = tuple(figure_line(name, shift[row], unit) for name, row, unit in names)
        record(Step("The greatest value within a_l of the section", "Shift rule", lines))
    return shift[0]


def distance_to(sections: ControlSections, excess: Array, direction: int) -> Array:
    """How far one goes from each station, rightward (+1) or leftward (-1), until `excess` turns positive.

    It is 0 where that is so already, and the distance to the member's end where it never is.
    """
    x, excess = (direction * sections.x)[::direction], excess[::direction]
    reached = ~(excess <= 0)
    before = np.maximum(np.arange(len(x)) - 1, 0)
    share = np.nan_to_num(np.clip(excess[before] / (excess[before] - excess), 0.0, 1.0))
    crossing = np.where(reached, x[before] + share * (x - x[before]), x[-1])
    return np.where(reached, 0.0, np.minimum.accumulate(crossing[::-1])[::-1] - x)[::direction]


def distance_to_crack(sections: ControlSections, f_t: float, inward: int) -> Array:
    """The distance to the first section whose face the factored loads stress to `f_t`."""
    return distance_to(sections, sections.face_stress("uls") - f_t, inward)


def distance_to_support(sections: ControlSections) -> Array:
    """The distance to the nearest support line."""
    lines = np.array([line for line, _ in sections.member.supports])
    return abs(sections.x[:, None] - lines).min(axis=1)


def greatest_in_span(sections: ControlSections, values: Array) -> Array:
    """The greatest value in the span that each station lies in, and at least zero."""
    peaks = np.zeros(len(sections.member.spans))
    np.maximum.at(peaks, sections.span, values)
    return peaks[sections.span]


def peak_in_span(sections: ControlSections, situation: str) -> Array:
    return greatest_in_span(sections, sections.forces(situation).M)


def chord_shear(sections: ControlSections, situation: str) -> Array:
    """The shear that a sloping soffit adds where the member gets shallower as the moment grows.

    Where the slope helps instead, it is not counted.
    """
    forces, section = sections.forces(situation), sections.properties
    pull = (
        np.maximum(forces.M, 0.0) * section.slope / (0.9 * section.d) * (-1 if sections.face == "top" else 1)
    )
    positive, negative = forces.upper[V] + np.maximum(-pull, 0.0), -forces.lower[V] + np.maximum(pull, 0.0)
    return np.maximum(positive, negative) - forces.V


def near_supports(
    sections: ControlSections, situation: str, distance: Array, standing: Sequence[str]
) -> Iterator[tuple[Array, float]]:
    """The stations within `distance` of a support's face, and the position just that far from it.

    The support must compress the member's end, and only spread load may lie between. A point load shows as a fall
    of the shear, in one of the `standing` situations, that is steeper than elsewhere in the nearest third of the
    span. So the rule also holds for force tables, which do not list their loads.
    """
    forces = sections.forces(situation)
    x, sign = sections.x, np.sign(forces.upper[V] + forces.lower[V])
    for line, width in sections.member.supports:
        for inward in (1, -1):
            away = inward * (x - line) - width / 2
            beside = np.flatnonzero(away + inward * sections.side * 10 * TOLERANCE > 0)[::inward]
            # A support that holds the member down does not compress its end.
            if len(beside) < 2 or sign[beside[0]] != inward:
                continue
            reach, third = distance[beside[0]], sections.span_length[beside[0]] / 3
            beside = beside[away[beside] <= third]
            if away[beside[-1]] >= reach and all(
                _falls_evenly(sections.forces(name).V, away, beside, reach) for name in standing
            ):
                # Just short of it, so that a step there is read on the support's side.
                yield beside[away[beside] < reach], line + inward * (width / 2 + reach - TOLERANCE / 1e3)


def _falls_evenly(shear: Array, away: Array, beside: Array, reach: float) -> bool:
    run, fall = np.diff(away[beside]), -np.diff(shear[beside])
    counted = (run > TOLERANCE) | (abs(fall) > 1e-6 * shear.max())
    slope = (fall / np.maximum(run, TOLERANCE))[counted]
    near = away[beside[:-1]][counted] < reach
    return bool(near.any() and slope[near].max() <= 1.05 * slope.min())


def design_shear(sections: ControlSections, situation: str, from_d: bool) -> Array:
    """The shear to resist. With `from_d`, it is read at d from a support where only spread load lies between."""
    shear = sections.forces(situation).V
    design = shear.copy()
    for inside, at in near_supports(sections, situation, sections.d, (situation,)) if from_d else ():
        design[inside] = read_at(sections, shear, at)
    return design + chord_shear(sections, situation)
