"""The member as it stands."""

from dataclasses import replace

import numpy as np

from optimizer.checks import design, rating
from optimizer.checks.job import Job
from optimizer.model.results import Assessment, Basis, Profile


def assess(job: Job) -> Assessment:
    """With the same member on each basis that its code offers, side by side."""
    bases = []
    for name, rules in job.code.bases.items():
        other = _assess(Job(replace(job.scenario, rules={**job.scenario.rules, **rules})))
        bases.append(Basis(name, other.flexural_shortfall, other.shear_shortfall, other.rating_factor))
    return replace(_assess(job), bases=tuple(bases))


def _assess(job: Job) -> Assessment:
    verdicts = design.check(job.without_reserve(), ())
    profiles = verdicts.profiles()
    return Assessment(
        checks=verdicts.results(working=True),
        ratings=rating.ratings(job, ()),
        profiles=profiles,
        flexural_shortfall=_shortfall(profiles, "tension-force"),
        shear_shortfall=_shortfall(profiles, "shear") or 0.0,
    )


def _shortfall(profiles: tuple[Profile, ...], check: str) -> float | None:
    """In N, from a profile in kN."""
    gaps = [np.fmax(p.demand - p.capacity, 0.0).max() for p in profiles if p.id == check]
    return 1e3 * float(max(gaps)) if gaps else None
