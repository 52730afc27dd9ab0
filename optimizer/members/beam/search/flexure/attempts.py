"""What the nearest attempt in flexure is made of, where no part passes."""

import numpy as np

from optimizer.codes.protocol.checks import End
from optimizer.members.beam import end_tables
from optimizer.members.beam.analysis import BeamAnalysis
from optimizer.members.beam.search.deficiencies import Deficiency
from optimizer.members.beam.search.flexure.window import Window
from optimizer.messages import Message, say
from optimizer.model.arrays import Array
from optimizer.model.design import Anchorage, Layouts, Part, closes
from optimizer.model.geometry import overlap


def can_end(window: Window) -> Array:
    """Which passive layouts pass the checks of their ends when they are as long as they can be."""
    frp, kinds = window.frp, _without_clamps(window)
    if frp.system:
        return np.ones(len(frp), dtype=bool)
    if kinds == ["bond"] and "u-wrap" in window.anchorages:
        kinds = ["u-wrap"]
    left = _ends_pass(window, frp, End(1, kinds[-1]), np.array([0]))
    return (left & _ends_pass(window, frp, End(-1, kinds[-1]), np.array([len(window.x) - 1])))[:, 0]


def longest(window: Window, row: int) -> tuple[Part, ...]:
    """One layout, as long as the checks of its ends allow, and anchored where that helps."""
    frp, kinds = window.frp.take([row]), _without_clamps(window)
    x, anchorage = [], []
    for inward, limit in zip((1, -1), window.deficient, strict=True):
        places = np.arange(len(window.x))[::inward]
        places = places[inward * (limit - places) >= 0] if frp.system else places[:1]
        tries = ((p, a) for a in kinds for p in places[_ends_pass(window, frp, End(inward, a), places)[0]])
        place, kind = next(tries, (places[0], kinds[-1]))
        x.append(float(window.x[place]))
        anchorage.append(kind)
    return window.parts(frp, x[0], x[1], (anchorage[0], anchorage[1]))


def why_blocked(analysis: BeamAnalysis, deficiency: Deficiency, frp: Layouts) -> Message:
    """Why a deficient stretch has no window for these layouts."""
    x = analysis.stations.positions
    stretches = [(x[stretch.start], x[stretch.end]) for stretch in deficiency.stretches]
    for k in analysis.member.keep_outs:
        if closes(k, frp.face, frp.middle_gap) and any(overlap((k.start, k.end), s) for s in stretches):
            return say(
                "rejected-at-keep-out", start=k.start, end=k.end, surface=k.surface, no_width=k.width is None
            )
    return say("rejected-at-support")


def _without_clamps(window: Window) -> list[Anchorage]:
    return [anchorage for anchorage in window.anchorages if anchorage not in ("u-wrap", "fibre")] or ["bond"]


def _ends_pass(window: Window, frp: Layouts, end: End, places: Array) -> Array:
    """Layouts × places, which are given from the outside in."""
    rising = slice(None, None, end.inward)
    return end_tables.ends_pass(window.analysis, frp, end, window.low + places[rising])[:, rising]
