"""Checks a new member, whose only bars are FRP."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from optimizer.checks.analysis import Analysis
from optimizer.checks.bound_check import BoundCheck
from optimizer.checks.deflection import Span
from optimizer.checks.products import COIL, COVERED, longest_piece, named
from optimizer.checks.verdicts import Verdicts
from optimizer.codes.control_sections import ControlSections
from optimizer.codes.protocol.checks import Limit, Outcome
from optimizer.codes.protocol.new_member import BarsByFace, DeflectedSpan, NewMemberCode
from optimizer.messages import Text, say
from optimizer.model.arrays import Array
from optimizer.model.design import Face, Part
from optimizer.model.frp_bars import Bars
from optimizer.model.market.product import Product
from optimizer.model.results.further_figures import FurtherFigures

MISSING = Limit("flexure", "Flexural strength", "Concrete alone carries no tension", "kNm")
PULLED = Limit("tension-force", "Strength in tension", MISSING.clause, "kN")
NEEDED = Limit(
    "bars-present", "Each face that can be in tension has bars", "Scope of the code", "", "detailing"
)
WHOLE = Limit("part-length", "The bars run from end to end", "Scope of the code", "mm", "detailing")


def code_of(analysis: Analysis) -> NewMemberCode:
    assert isinstance(analysis.code, NewMemberCode)
    return analysis.code


def faces(analysis: Analysis) -> tuple[Face, ...]:
    """The faces that need bars: each that can be in tension. A cantilever alone has no use for bottom bars."""
    bent = any(span.face == "soffit" for span in analysis.spans) or (analysis.forces["uls"].M > 0).any()
    pulled = any(case.any() for case in analysis.forces["uls"].axial_cases)
    needed = {*analysis.faces, *(span.face for span in analysis.spans)}
    return tuple(face for face in analysis.sections if face in needed and (face == "top" or bent or pulled))


def excluded(analysis: Analysis, product: Product, face: Face, stressed: bool) -> Text | None:
    """Why these bars earn nothing, however many they are; None where they may."""
    code = code_of(analysis)
    if reason := code.uncovered(product, "flexure", face, False):
        return reason
    if stressed and not code.is_tie and (face == "top" or "top" in analysis.faces):
        return say("tendons-not-covered")
    return code.cannot_stress(product) if stressed else None


def check(analysis: Analysis, parts: Sequence[Part], *, with_bare_limits: bool = True) -> Verdicts:
    """The member has no limits to meet without its bars, so `with_bare_limits` changes nothing."""
    verdicts, length = Verdicts(analysis.stations.x), analysis.member.length
    assert len({part.face for part in parts}) == len(parts)
    for part in parts:
        name = named(part.product, part.face)
        if reason := excluded(analysis, part.product, part.face, part.prestrain > 0):
            verdicts.add_single(Outcome(COVERED, 1.0, 0.0, note=reason), part.start, name)
        # A position in a file may be rounded to the millimetre.
        verdicts.add_single(Outcome(WHOLE, length, min(part.length + 1.0, length)), part.start, name)
        if np.isfinite(coil := longest_piece(part.product)):
            verdicts.add_single(Outcome(COIL, part.length, coil), part.start, name)
    bars_at = bars_by_face(analysis, parts)
    for face, bars in bars_at.items():
        for bound in checks(analysis, bars, np.arange(len(analysis.stations.x))):
            verdicts.add(bound, named(bars.product, face))
    missing = [face for face in faces(analysis) if face not in bars_at]
    for face in missing:
        verdicts.add(
            BoundCheck(_without_bars, analysis.sections[face]), say("checked-without-bars", face=face)
        )
    for span in () if missing else deflected_spans(analysis):
        middle, bars = sum(analysis.member.nodes[span.index : span.index + 2]) / 2, bars_at[span.face]
        for outcome in span_outcomes(analysis, bars_at, span):
            work = partial(_up_to, analysis, bars_at, span, outcome.limit)
            verdicts.add_single(outcome, middle, named(bars.product, span.face), work)
    return verdicts


def bars_by_face(analysis: Analysis, parts: Sequence[Part]) -> BarsByFace:
    counted = (part for part in parts if not excluded(analysis, part.product, part.face, part.prestrain > 0))
    return {part.face: Bars.of(part, analysis.member) for part in counted}


def checks(analysis: Analysis, bars: Bars, stations: Array) -> Iterator[BoundCheck]:
    """Shear is checked with the bars of each face that is in tension there."""
    yield from analysis.section_checks("flexure", bars.face, bars, stations)
    clear = np.intersect1d(stations, analysis.stations_of("shear"))
    yield from (
        p for p in analysis.section_checks("shear", "sides", bars, clear) if p.sections.face == bars.face
    )


def deflected_spans(analysis: Analysis) -> list[DeflectedSpan]:
    return [
        DeflectedSpan(index, span.face, span.length, partial(_greatest_deflection, analysis, span))
        for index, span in enumerate(analysis.spans)
    ]


def span_outcomes(analysis: Analysis, bars_at: BarsByFace, span: DeflectedSpan) -> list[Outcome]:
    with np.errstate(all="ignore"):
        found = code_of(analysis).span_checks(analysis.sections, bars_at, span)
        return [o if o.limit.kind == "detailing" else replace(o, ceiling=analysis.ceiling) for o in found]


def further_figures(analysis: Analysis, parts: Sequence[Part]) -> tuple[FurtherFigures, ...]:
    """Figures that inform the reader, for the span with the greatest moment; none for a design that lacks bars."""
    bars_at = bars_by_face(analysis, parts)
    if any(face not in bars_at for face in faces(analysis)):
        return ()

    def peak(span: DeflectedSpan) -> float:
        sections = analysis.sections[span.face]
        return round(float(sections.forces("uls").M[sections.span == span.index].max()))

    with np.errstate(all="ignore"):
        span = max(deflected_spans(analysis), key=peak)
        return tuple(code_of(analysis).further_figures(analysis.sections, bars_at, span))


def _without_bars(sections: ControlSections) -> Iterator[Outcome]:
    forces = sections.forces("uls")
    yield Outcome(MISSING, np.maximum(forces.M, 0.0), 0.0, forces.M > 0)
    yield Outcome(PULLED, np.maximum(forces.N, 0.0), 0.0, forces.N > 0)
    yield Outcome(NEEDED, 1.0, 0.0)


def _greatest_deflection(analysis: Analysis, span: Span, curvature: Array) -> Array:
    everywhere = np.arange(len(analysis.stations.x))
    in_cells = analysis.stations.at_ends(np.atleast_2d(curvature), everywhere, span.cells).mean(axis=0)
    return (in_cells @ span.weights.T).max(axis=1, keepdims=True)


def _up_to(analysis: Analysis, bars_at: BarsByFace, span: DeflectedSpan, limit: Limit) -> None:
    """Runs the clauses as far as this check."""
    next(o for o in code_of(analysis).span_checks(analysis.sections, bars_at, span) if o.limit == limit)
