"""The member as it stands."""

from dataclasses import replace

import numpy as np

from optimizer.checks import rating
from optimizer.members.beam import checker
from optimizer.members.beam.analysis import BeamAnalysis
from optimizer.model.results.findings import Assessment, Basis, Profile, Rating


def assess(analysis: BeamAnalysis, ratings: tuple[Rating, ...] | None = None) -> Assessment:
    """Check and rate the bare member, and compare it on each other basis of assessment that its code has.

    A bridge's girder brings the `ratings` of its table.
    """
    bases = []
    for name, rules in analysis.code.bases.items():
        other = _assess(BeamAnalysis(replace(analysis.scenario, rules={**analysis.scenario.rules, **rules})))
        bases.append(Basis(name, other.flexural_shortfall, other.shear_shortfall, other.rating_factor))
    return replace(_assess(analysis, ratings), bases=tuple(bases))


def _assess(analysis: BeamAnalysis, ratings: tuple[Rating, ...] | None = None) -> Assessment:
    verdicts = checker.check(analysis.without_reserve(), ())
    profiles = verdicts.profiles()
    return Assessment(
        checks=verdicts.results(working=True),
        ratings=ratings or rating.ratings(analysis, (), checker.check),
        profiles=profiles,
        flexural_shortfall=_shortfall(profiles, "tension-force"),
        shear_shortfall=_shortfall(profiles, "shear") or 0.0,
    )


def _shortfall(profiles: tuple[Profile, ...], check: str) -> float | None:
    """In N, from a profile in kN."""
    gaps = [np.fmax(p.demand - p.capacity, 0.0).max() for p in profiles if p.id == check]
    return 1e3 * float(max(gaps)) if gaps else None
