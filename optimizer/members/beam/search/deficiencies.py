"""Where the bare member falls short."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from optimizer.checks import tables
from optimizer.checks.deflection import Span
from optimizer.codes.protocol.checks import Deflection, passes
from optimizer.members.beam import placing
from optimizer.members.beam.analysis import BeamAnalysis
from optimizer.model.arrays import Array
from optimizer.model.design import Face, Role


@dataclass(frozen=True, eq=False)
class ExcessDeflection:
    """A span that deflects too much. `curvature` is the bare one in each of its cells."""

    deflection: Deflection
    span: Span
    curvature: Array
    allowed: float


@dataclass(frozen=True, eq=False)
class Stretch:
    """A deficient length, from position `start` to position `end` by index.

    `worst` is its most overloaded station, where the bare member has this `utilisation`.
    """

    start: int
    end: int
    worst: int
    utilisation: float
    deflections: tuple[ExcessDeflection, ...] = ()


@dataclass(frozen=True, eq=False)
class Deficiency:
    """All the stretches that one product must cure: in flexure on one face, or in shear."""

    role: Role
    face: Face
    stretches: tuple[Stretch, ...]

    @cached_property
    def worst_stations(self) -> Array:
        return np.unique([stretch.worst for stretch in self.stretches])

    def window(self, analysis: BeamAnalysis, runs: Array, first: int, last: int) -> tuple[int, int] | None:
        """The positions between which one part may lie to serve the stretches `first` to `last`.

        It stops halfway to the next stretch. None where a support or an obstacle lies between them.
        """
        stretches, x = self.stretches, analysis.stations.positions
        start, end = stretches[first].start, stretches[last].end
        if runs[start] < 0 or runs[start] != runs[end - 1]:
            return None
        run = np.flatnonzero(runs == runs[start])
        low, high = int(run[0]), int(run[-1]) + 1
        if first > 0:
            low = max(low, int(np.searchsorted(x, (x[stretches[first - 1].end] + x[start]) / 2 - 1e-6)))
        if last + 1 < len(stretches):
            high = min(high, int(np.searchsorted(x, (x[end] + x[stretches[last + 1].start]) / 2 + 1e-6)) - 1)
        return low, high


def find(analysis: BeamAnalysis) -> list[Deficiency]:
    found = (Deficiency(role, face, _stretches(analysis, role, face)) for role, face in analysis.roles)
    return [deficiency for deficiency in found if deficiency.stretches]


def _stretches(analysis: BeamAnalysis, role: Role, face: Face) -> tuple[Stretch, ...]:
    stations, cells = analysis.stations, analysis.cells(role)
    bounding = analysis.stations_of(role)
    used = np.zeros(len(stations.x))
    used[bounding] = tables.at_stations(analysis, role, face, None, bounding)[0]
    short = np.zeros(len(stations.middles), dtype=bool)
    short[cells] = ~passes(stations.at_ends(used, np.arange(len(used)), cells)).all(axis=0)

    deflections = _excess_deflections(analysis, face) if role == "flexure" else []
    for excess in deflections:
        # One part must stiffen the span, so it covers the span's deficient cells and its most bent one.
        spanned = excess.span.cells
        most_bent = spanned[np.argmax(excess.span.weights.sum(axis=0) * excess.curvature)]
        wanted = [*spanned[short[spanned]], most_bent]
        short[min(wanted) : max(wanted) + 1] = True

    if analysis.mirrors:
        short = short | short[::-1]

    x, runs = stations.positions, stations.runs(face, clear=np.inf if role == "flexure" else 0.0)
    bounds: list[list[int]] = []
    for cell in np.flatnonzero(short):
        if bounds and runs[bounds[-1][1] - 1] == runs[cell]:
            end = bounds[-1][1]
            # Between shear stretches there must be room for each to grow to its least length.
            least = (
                2 * placing.least_wrap_length(analysis.member, x[end], x[cell]) if role == "shear" else 0.0
            )
            if x[cell] - x[end] <= least and (runs[cell] >= 0 or cell == end):
                bounds[-1][1] = int(cell) + 1
                continue
        bounds.append([int(cell), int(cell) + 1])

    found = []
    for start, end in bounds:
        inside = stations.bounding(np.arange(start, end))
        worst = int(inside[np.round(used[inside], 11).argmax()])
        within = tuple(
            excess for excess in deflections if np.isin(np.arange(start, end), excess.span.cells).any()
        )
        found.append(Stretch(start, end, worst, float(used[worst]), within))
    return tuple(found)


def _excess_deflections(analysis: BeamAnalysis, face: Face) -> list[ExcessDeflection]:
    found = []
    for deflection in analysis.checks.deflections:
        for span in (span for span in analysis.spans if span.face == face):
            curvature = tables.curvature(analysis, deflection, face, None, span.cells)[0]
            allowed = analysis.ceiling * span.allowed(deflection)
            if not passes((span.weights @ curvature).max() / allowed):
                found.append(ExcessDeflection(deflection, span, curvature, allowed))
    return found
