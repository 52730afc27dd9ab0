"""Demand and capacity along the member, before and after, and the forces that were read from a file."""

from collections.abc import Iterator, Sequence

import numpy as np

from optimizer.messages import say
from optimizer.model.arrays import Array
from optimizer.model.loads import Demands
from optimizer.model.results.findings import Findings, Profile
from optimizer.reports.member import answer
from optimizer.reports.render import Axis, Block, Chart, Heading, Series, Statement

_FACES = {"soffit": ", sagging", "top": ", hogging"}
_EFFECTS = (
    ("moment", "Moment, sagging positive", "kNm", 1e6),
    ("shear", "Shear, positive where the moment rises", "kN", 1e3),
    ("axial", "Axial force, tension positive", "kN", 1e3),
)


def printed(findings: Findings) -> Iterator[Block]:
    length, demands, before = (
        findings.scenario.member.length,
        findings.scenario.demands,
        findings.assessment.profiles,
    )
    if demands and (charts := list(forces_read(length, demands))):
        yield from (
            Heading("Forces as they were read"),
            Statement(say("forces-read-from", origin=demands.origin)),
        )
        yield from charts
    examined = answer.examined(findings)
    name = "capacity with the FRP" if answer.design_to_build(findings) else "capacity of the nearest attempt"
    if charts := capacities(length, before, examined[1].profiles if examined else (), name):
        shaded = "Shaded: what the member lacks as it stands. " * bool(before)
        breaks = "A line breaks where the check does not apply, has no solution, or lies far above the greatest demand."
        yield Heading("Demand and capacity along the member")
        yield from charts
        yield Statement(shaded + breaks, "note")


def forces_read(length: float, demands: Demands) -> Iterator[Chart]:
    tables = (
        ("before", "permanent", demands.permanent),
        ("after", "variable", demands.variable),
        ("demand", "factored", demands.uls),
    )
    for effect, title, unit, size in _EFFECTS:
        series = [
            Series(name, np.array(curve.x) / 1e3, bound / size, look)
            for look, name, table in tables
            if (curve := getattr(table, effect, None))
            for bound in np.unique([curve.upper, curve.lower], axis=0)
        ]
        if any(np.any(np.asarray(line.y)) for line in series):
            yield Chart(title, _along(length), Axis(unit=unit), series)


def capacities(length: float, before: Sequence[Profile], after: Sequence[Profile], name: str) -> list[Chart]:
    """One for each check and face that has a demand. `name` is that of the capacity after."""
    bare, strengthened = ({(p.girder, p.id, p.face): p for p in group} for group in (before, after))
    pairs = [(bare.get(key), strengthened.get(key)) for key in bare | strengthened]
    return [
        _capacity(length, *pair, name) for pair in pairs if any(p and _finite(p.demand).any() for p in pair)
    ]


def _capacity(length: float, bare: Profile | None, after: Profile | None, name: str) -> Chart:
    profiles = [profile for profile in (bare, after) if profile]
    last = profiles[-1]
    series = [Series("demand", last.x / 1e3, last.demand, "demand")]
    if bare and after and not _same_demand(bare, after):
        series.append(Series("demand before", bare.x / 1e3, bare.demand, "demand earlier"))
    if bare:
        series.append(Series("capacity as it stands", bare.x / 1e3, bare.capacity, "before"))
    if after:
        series.append(Series(name, after.x / 1e3, after.capacity))
    values = np.concatenate([[0.0], *(_finite(np.asarray(line.y)) for line in series)])
    demand = max(np.abs(_finite(profile.demand)).max(initial=0.0) for profile in profiles)
    # A capacity far above the demand would flatten the part that matters; it runs off the top, but not at the peak.
    ceiling = max([3 * demand, *_finite(last.capacity[last.demand >= 0.99 * demand])[:1]])
    up = Axis(unit=last.unit, limits=(max(values.min(), -3 * demand), 1.08 * min(values.max(), ceiling)))
    title = last.id.replace("-", " ").capitalize() + _FACES.get(last.face or "", "")
    title += f", {last.girder} girder" * bool(last.girder)
    return Chart(title, _along(length), up, [_shortfall(bare), *series] if bare else series)


def _shortfall(bare: Profile) -> Series:
    known = np.isfinite(bare.demand) & np.isfinite(bare.capacity)
    x, demand, carried = (
        bare.x[known] / 1e3,
        bare.demand[known],
        np.minimum(bare.demand, bare.capacity)[known],
    )
    return Series("", np.r_[x, x[::-1]], np.r_[demand, carried[::-1]], "lacking", "area")


def _along(length: float) -> Axis:
    return Axis(unit="m", limits=(0.0, length / 1e3))


def _finite(values: Array) -> Array:
    return values[np.isfinite(values)]


def _same_demand(bare: Profile, after: Profile) -> bool:
    """At the stations that both have; a design adds stations at the ends of its parts."""
    _, in_bare, in_after = np.intersect1d(bare.x, after.x, return_indices=True)
    first, second = bare.demand[in_bare], after.demand[in_after]
    both = np.isfinite(first) & np.isfinite(second)
    return bool(np.allclose(first[both], second[both], rtol=1e-3))
