"""All lanes of EN 1991-2's Load Model 1 on equal girders, by Courbon's method and by the lever rule.

A girder's influence line is its share of a unit load at each place across the deck, measured from the deck's
middle. Shares are of lane 1, and every national factor α is 1.
"""

from collections.abc import Callable, Iterator
from itertools import permutations
from typing import Literal

import numpy as np

from optimizer.messages import say
from optimizer.model.arrays import Array
from optimizer.model.deck import Layout, Shares
from optimizer.model.loads import GirderName

Influence = Callable[[Array], Array]

GREATEST_SKEW = 20.0
_AXLES = (300e3, 200e3, 100e3)
_FIRST_LANE, _ELSEWHERE = 9e-3, 2.5e-3
_LANE, _TRACK, _WHEELBASE = 3000.0, 2000.0, 1200.0
_UNIFORM = _FIRST_LANE * _LANE
_STEPS = 2000


def shares(layout: Layout, span: float) -> dict[GirderName, Shares]:
    """Shear takes the lever rule. Moment takes Courbon's method with stiff cross-beams, and the lever rule without.

    Where their stiffness is not known, or the deck is too wide for Courbon, the worse method counts. So it does
    for shear with cross-beams, as it is near the supports alone that a load goes to the nearest girders.
    """
    if layout.skew > GREATEST_SKEW + 1e-6:
        raise ValueError(say("deck-too-skew", most=GREATEST_SKEW))
    in_shear = [lever] if layout.diaphragms is False else [lever, courbon]
    in_moment = [courbon] if method(layout, span) == "courbon" else in_shear
    kinds: dict[GirderName, range] = {"interior": range(1, (layout.girders + 1) // 2), "exterior": range(1)}
    found = {}
    for name, girders in kinds.items():
        if girders:
            axles, uniform = worst(layout, [f(layout, k) for f in in_moment for k in girders], span, "moment")
            in_web = worst(layout, [f(layout, k) for f in in_shear for k in girders], span, "shear")
            found[name] = Shares(axles, in_web[0], uniform, in_web[1])
    return found


def method(layout: Layout, span: float) -> Literal["courbon", "lever", "both"]:
    """The one for moment."""
    slender = span >= 2 * max(layout.roadway, (layout.girders - 1) * layout.spacing)
    return "lever" if layout.diaphragms is False else "courbon" if layout.diaphragms and slender else "both"


def lanes(layout: Layout) -> int:
    """EN 1991-2, Table 4.1."""
    return 2 if 5400 <= layout.roadway < 6000 else max(int(layout.roadway / _LANE + 1e-9), 1)


def courbon(layout: Layout, girder: int) -> Influence:
    x = _places(layout)
    return lambda y: 1 / len(x) + x[girder] * y / (x @ x)


def lever(layout: Layout, girder: int) -> Influence:
    """Linear between girders, and continued over the overhangs."""
    x = _places(layout)
    unit = (np.arange(len(x)) == girder).astype(float)

    def influence(y: Array) -> Array:
        bay = np.clip(np.searchsorted(x, y) - 1, 0, len(x) - 2)
        return np.asarray(unit[bay] + (unit[bay + 1] - unit[bay]) * (y - x[bay]) / layout.spacing)

    return influence


def worst(layout: Layout, lines: list[Influence], span: float, effect: str) -> tuple[float, float]:
    """The shares of the axles and of the uniform load that give a simple span its greatest moment or shear."""
    axles, uniform = np.concatenate([found for line in lines for found in _loadings(layout, line)], axis=1)
    if effect == "moment":
        total = axles * max(span - _WHEELBASE, span / 2) / 2 + uniform * span**2 / 8
    else:
        total = axles * max(2 - _WHEELBASE / span, 1.0) + uniform * span / 2
    best = int(total.argmax())
    return float(axles[best] / _AXLES[0]), float(uniform[best] / _UNIFORM)


def _places(layout: Layout) -> Array:
    return (np.arange(layout.girders) - (layout.girders - 1) / 2) * layout.spacing


def _loadings(layout: Layout, influence: Influence) -> Iterator[Array]:
    """An axle's load and the uniform load on the girder, as up to three adjoining lanes slide across, in each order.

    A tandem acts whole or not at all. The uniform load acts wherever it is adverse.
    """
    half, count = layout.roadway / 2, lanes(layout)
    lane = min(_LANE, layout.roadway / count)
    y = np.linspace(-half, half, _STEPS + 1)
    adverse = np.maximum(influence((y[:-1] + y[1:]) / 2), 0.0)
    area = np.concatenate([[0.0], np.cumsum(adverse * np.diff(y))])
    for loaded in range(1, min(count, len(_AXLES)) + 1):
        edges = np.linspace(-half, half - loaded * lane, _STEPS + 1) + lane * np.arange(loaded)[:, None]
        wheels = (influence(edges + (lane + side * _TRACK) / 2) for side in (-1, 1))
        tandems = np.maximum(sum(wheels) / 2, 0.0)
        within = np.interp(edges + lane, y, area) - np.interp(edges, y, area)
        for order in permutations(range(loaded)):
            axles = np.array(_AXLES[:loaded]) @ tandems[list(order)]
            yield np.array([axles, _ELSEWHERE * area[-1] + (_FIRST_LANE - _ELSEWHERE) * within[order[0]]])
