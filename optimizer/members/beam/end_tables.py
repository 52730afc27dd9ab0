"""The checks that depend on where flexural FRP ends, as tables of layouts × positions."""

from collections.abc import Iterable
from dataclasses import replace
from functools import reduce

import numpy as np

from optimizer.checks.blocks import in_block
from optimizer.checks.tables import SearchCounts, utilisation
from optimizer.codes.protocol.checks import End, passes
from optimizer.members.beam.analysis import BeamAnalysis
from optimizer.model.arrays import Array, Num
from optimizer.model.design import Layouts


def ends_pass(
    analysis: BeamAnalysis, frp: Layouts, end: End, positions: Array, counts: SearchCounts | None = None
) -> Array:
    """Layouts × positions: whether the checks of an end pass if the FRP ends there."""

    def table(block: Layouts) -> Array:
        stations = analysis.stations.inside(positions, end.inward)
        return passes(utilisation(analysis.end_checks(block, end, positions), len(block), stations, counts))

    return in_block((ends_pass, analysis, end, positions.tobytes()), frp, len(positions), table)


def within_bond(analysis: BeamAnalysis, frp: Layouts, ends: Iterable[tuple[Num, End]]) -> Layouts:
    """The same layouts, with the force of NSM limited to what bond anchors between a section and these ends."""
    if not frp.is_nsm or np.all(analysis.code.is_held(frp)):
        return frp

    def anchored(length: Num, end: End) -> Num:
        """Beyond the prestress, which takes a length of its own and its part of what the whole length anchors."""
        beyond, whole = (
            analysis.code.nsm_anchored_force(frp, np.maximum(l_b, 0.0), end.anchorage)
            for l_b in (length - frp.anchor_length, length)
        )
        return np.minimum(beyond, np.maximum(whole - frp.lasting_force, 0.0))

    def force(x: Array) -> Num:
        bond = reduce(np.minimum, (anchored(end.inward * (x - at), end) for at, end in ends))
        return np.where(analysis.code.is_held(frp), np.inf, bond)

    return replace(frp, bond_force=force)


def bond_suffices(
    analysis: BeamAnalysis, frp: Layouts, end: End, positions: Array, stations: Array
) -> Array | bool:
    """Layouts × positions: whether NSM that ends there gives its strength at all these stations."""
    if not frp.is_nsm or np.isinf(analysis.code.nsm_anchored_force(frp, 1.0, end.anchorage)).all():
        return True
    each = frp.take(np.repeat(np.arange(len(frp)), len(positions)))
    ends = [(np.tile(analysis.stations.positions[positions], len(frp))[:, None], end)]
    checks = analysis.section_checks(
        "flexure", frp.face, within_bond(analysis, each, ends), stations, strength_only=True
    )
    return passes(utilisation(checks, len(each), stations)).all(axis=1).reshape(len(frp), -1)
