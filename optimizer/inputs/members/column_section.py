"""A column's section, and where each of its bars lies."""

from dataclasses import replace
from math import cos, floor, pi, sin, sqrt

import numpy as np

from optimizer.inputs.faults import Faults
from optimizer.inputs.members.reinforcement import bar_size, read_bars
from optimizer.inputs.schema.scenario import BarKeys, ScenarioKeys
from optimizer.messages import say
from optimizer.model.column import Places
from optimizer.model.member import BarGroup, Section

WALL = 4.0
"""The ratio of the sides beyond which a section is a wall (EN 1992-1-1, 5.3.1)."""
_SIZES = {"circle": ("diameter",), "rectangle": ("width", "height")}


def read_section(keys: ScenarioKeys, faults: Faults) -> Section:
    given = keys.section
    if given.shape not in _SIZES:
        faults.stop("section.shape", say("column-shape"))
    wanted = _SIZES[given.shape]
    taken = {"shape", "cover", "cover_to_bars", *wanted, *["corner_radius"] * (given.shape == "rectangle")}
    for name in sorted(given.model_fields_set - taken):
        faults.add(f"section.{name}", say("column-key-of-other-shape", shape=given.shape, wanted=wanted))
    for name in wanted:
        if not getattr(given, name):
            faults.stop(f"section.{name}", say("key-missing"))
    width, height = (getattr(given, name) for name in (wanted[0], wanted[-1]))
    if max(width, height) > WALL * min(width, height):
        faults.add("section", say("column-is-a-wall", ratio=WALL))
    return Section(given.shape, width, height)


def read_column_bars(
    keys: ScenarioKeys, section: Section, height: float, faults: Faults
) -> tuple[tuple[BarGroup, ...], tuple[Places, ...]]:
    if not keys.bars:
        faults.stop("bars", say("column-needs-bars"))
    groups, places = [], []
    edge = min(min(given.depth, section.height - given.depth) for given in keys.bars)
    for k, given in enumerate(keys.bars, 1):
        group = read_bars(given, f"bars.{k}", section, (), height, faults)
        with faults.at(f"bars.{k}"):
            each = bar_size(given, f"bars.{k}", faults)[1]
            count = max(round(group.area / each), 1) if each else None
            places.append(_around(given, section) if given.perimeter else _layer(given, count, edge, section))
            groups.append(replace(group, depth=section.height / 2) if given.perimeter else group)
    faults.raise_any()
    depths = [depth for group in places for _, depth in group]
    if not min(depths) < section.height / 2 < max(depths):
        faults.add("bars", say("column-needs-bars"))
    return tuple(groups), tuple(places)


def _around(given: BarKeys, section: Section) -> Places:
    """Evenly, with a bar at the front of a round section and in each corner of a rectangle."""
    count, is_round = given.count or 0, section.shape == "circle"
    across, deep, middle = (
        section.width / 2 - given.depth,
        section.height / 2 - given.depth,
        section.height / 2,
    )
    if count < 4 or (count % 2 and not is_round):
        raise ValueError(say("column-perimeter-count"))
    if min(across, deep) <= 0:
        raise ValueError(say("column-perimeter-depth"))
    if is_round:
        angles = (2 * pi * k / count for k in range(count))
        return tuple((across * sin(angle), middle - deep * cos(angle)) for angle in angles)
    gaps = min(max(floor(count / 2 * deep / (across + deep) + 0.5), 1), count // 2 - 1)
    front = [(x, -deep) for x in np.linspace(-across, across, count // 2 - gaps, endpoint=False).tolist()]
    side = [(across, y) for y in np.linspace(-deep, deep, gaps, endpoint=False).tolist()]
    return tuple((sign * x, middle + sign * y) for sign in (1, -1) for x, y in front + side)


def _layer(given: BarKeys, count: int | None, edge: float, section: Section) -> Places:
    """Spread over the width, as far from the sides as the outermost layer is from its face.

    A layer that is given by its area is taken as two bars, or as four along the face of a rectangle.
    """
    reach = max(section.width / 2 - edge, 0.0)
    if section.shape == "circle":
        reach = sqrt(max(reach**2 - (given.depth - section.height / 2) ** 2, 0.0))
    at_face = section.shape != "circle" and min(given.depth, section.height - given.depth) < 1.5 * edge
    count = count or (4 if at_face else 2)
    if count == 1 or not reach:
        return ((0.0, given.depth),)
    return tuple((x, given.depth) for x in np.linspace(-reach, reach, count).tolist())
