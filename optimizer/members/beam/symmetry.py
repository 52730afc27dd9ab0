"""Whether a beam is its own mirror image, and the mirror images of its parts."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from optimizer.checks.analysis import Analysis
from optimizer.checks.stations import Stations
from optimizer.mechanics.actions import M, N, V
from optimizer.model.arrays import Array
from optimizer.model.design import Part
from optimizer.model.member import Member

_SAME_PLACE, _SAME_FORCE = 0.01, 1e-6
"""In mm, and as a share of the greatest force. Only round-off is allowed, as one half stands for the other."""


def is_symmetric(analysis: Analysis) -> bool:
    """In shape, steel, obstacles and the envelopes of every load combination."""
    member, stations = analysis.member, analysis.stations
    if Counter(_features(member, mirror=False)) != Counter(_features(member, mirror=True)):
        return False
    here, there = facing(stations)
    left, right = stations.first[here], stations.last[there]
    for forces in analysis.forces.values():
        for effect, image in ((M, forces.upper), (N, forces.upper), (V, -forces.lower)):
            if not _alike(forces.upper[effect, left], image[effect, right]):
                return False
        if not all(_alike(forces.lower[effect, left], forces.lower[effect, right]) for effect in (M, N)):
            return False
    return True


def facing(stations: Stations) -> tuple[Array, Array]:
    """The numbers of the positions whose mirror image is a position too, and those of the images."""
    x = stations.positions
    images = np.searchsorted(x, x[-1] - x - _SAME_PLACE)
    matched = np.flatnonzero(abs(x[images] + x - x[-1]) <= _SAME_PLACE)
    return matched, images[matched]


def mirrored(part: Part, length: float) -> Part:
    start, end = round(length - part.end, 9), round(length - part.start, 9)
    return replace(part, start=start, end=end, anchorage=part.anchorage[::-1], sign=-part.sign)


def _alike(first: Array, second: Array) -> bool:
    """Forces are in N and N·mm, so that less than one is nothing."""
    return bool((abs(first - second) <= _SAME_FORCE * max(abs(first).max(), 1.0 / _SAME_FORCE)).all())


def _features(member: Member, *, mirror: bool) -> Iterator[object]:
    """All that the member is made of, seen from its left end or from its right."""
    turn = -1 if mirror else 1

    def at(x: float | None) -> float | None:
        return None if x is None else round(member.length - x if mirror else x, 2) + 0.0

    def stretch(start: float | None, end: float | None) -> tuple[float | None, ...]:
        return (at(start), at(end))[::turn]

    bars = [
        (
            stretch(bar.start, bar.end),
            (bar.start_bend, bar.end_bend)[::turn],
            replace(bar, start=None, end=None, start_bend=None, end_bend=None),
        )
        for bar in member.bars
    ]
    stirrups = [
        (stretch(zone.start, zone.end), replace(zone, start=0.0, end=0.0, sign=turn * zone.sign))
        for zone in member.stirrups
    ]
    yield from (member.ends[::turn], *bars, *stirrups)
    yield from ((at(line), round(width, 2)) for line, width in member.supports)
    yield from ((stretch(h.start, h.end), (h.start_height, h.end_height)[::turn]) for h in member.haunches)
    yield from ((stretch(k.start, k.end), k.surface, k.width) for k in member.keep_outs)
    for damage in member.damage:
        steel = bars[damage.group] if damage.steel == "bars" else stirrups[damage.group]
        yield stretch(damage.start, damage.end), steel, damage.loss, damage.cut
