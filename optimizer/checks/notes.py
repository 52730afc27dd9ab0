"""What a result rests on, and what it leaves out. Silence is never a pass."""

from collections.abc import Iterator, Sequence

import numpy as np

from optimizer.checks import design
from optimizer.checks.job import Job
from optimizer.model.design import Part
from optimizer.model.product import MEAN_TO_GUARANTEED
from optimizer.model.results import NotChecked

_ALWAYS = (
    NotChecked("torsion", "Torsion is not checked."),
    NotChecked("punching", "Punching and two-way action are not checked."),
    NotChecked("supports", "Bearings, supports, and the anchorage of bars in them are not checked."),
    NotChecked("fire", "Fire is not checked. Unprotected FRP is lost in a fire."),
    NotChecked("fatigue", "Fatigue of the steel and the concrete is not checked."),
)


def not_checked(job: Job, parts: Sequence[Part]) -> tuple[NotChecked, ...]:
    """`parts` are those of every design that is shown."""
    found = [*job.code.not_checked(parts), *_ALWAYS]
    if any(case.min() < 0 for case in job.forces["uls"].axial_cases):
        found.append(NotChecked("buckling", "Second-order effects of the axial compression are not checked."))
    if any("mechanical" in part.anchorage for part in parts):
        reason = "Mechanical anchors are counted, not designed: they need the supplier's tested capacity."
        found.append(NotChecked("mechanical-anchors", reason))
    if parts:
        reason = (
            "Flatness, moisture, cracks, corner radii and the adhesive's temperature limit are for the site."
        )
        found.append(NotChecked("substrate", reason))
        if job.member.concrete.pull_off_strength is None:
            least = job.code.detailing.least_pull_off
            found.append(
                NotChecked("pull-off", f"No pull-off strength is given. Tests must show {least:g} MPa.")
            )
    return tuple(found)


def warnings(job: Job, parts: Sequence[Part]) -> tuple[str, ...]:
    """`parts` are those of the best design."""
    return tuple(dict.fromkeys([*job.scenario.warnings, *job.code.warnings(parts), *_warnings(job, parts)]))


def assumptions(job: Job, parts: Sequence[Part]) -> tuple[str, ...]:
    return tuple(dict.fromkeys([*job.code.assumptions(parts), *_assumptions(job, parts)]))


def _warnings(job: Job, parts: Sequence[Part]) -> Iterator[str]:
    scenario, section = job.scenario, job.member.section
    if scenario.demands and scenario.demands.uls:
        given = job.scaled({}).forces["uls"]
        own = job.combined_by_code()
        for name, ours, theirs in (
            ("moment", own.M, given.M),
            ("moment", -own.M_least, -given.M_least),
            ("shear", own.V, given.V),
        ):
            if np.max(ours - np.maximum(theirs, 0.0)) > 0.02 * np.max(ours) > 0:
                yield f"The factored {name} that is given lies below the code's own combination. It is used as given."
    if (section.flange_width - section.width) / 2 > max(job.member.spans) / 5:
        yield "The flange reaches more than a fifth of the span from the web. Give its effective width."
    for part in parts:
        if not part.product.confirmed:
            yield f"The figures of {part.product.name} are recalled: confirm against the source, its data sheet."
        if "mechanical" in part.anchorage and scenario.rates.anchors_excluded:
            yield "Mechanical anchors are unpriced: the costs leave them out."
    for check in design.advice(job, parts) if parts else ():
        if not check.passed:
            yield (
                f"{check.title} is not met: {check.demand:.4g} against {check.capacity:.4g} {check.unit} at "
                f"{check.x / 1e3:.2f} m ({check.clause}). The rule is recalled and does not reject the design: "
                "confirm against the source."
            )
    yield from (vehicle.note for vehicle in scenario.vehicles if vehicle.note)


def _assumptions(job: Job, parts: Sequence[Part]) -> Iterator[str]:
    scenario = job.scenario
    if scenario.unit_weight:
        yield f"Self-weight is added at {scenario.unit_weight * 1e6:g} kN/m³."
    if scenario.target_rating != 1:
        load = "traffic" if scenario.vehicles else "variable load"
        yield f"The target rating multiplies the {load} by {scenario.target_rating:g}."
    if any(bar.start is None or bar.end is None for bar in job.member.bars):
        yield "Bars with no stated end are fully anchored at the supports."
    if any(
        bar.development_length is None and (bar.start, bar.end) != (None, None) for bar in job.member.bars
    ):
        yield "Curtailed bars build up their force over a recalled development length: confirm against the source."
    if parts:
        yield "The whole permanent load acts while the FRP is bonded."
    for part in parts:
        if part.product.guaranteed_share < 1:
            yield (
                f"The data sheet of {part.product.name} does not give guaranteed values, so a design code takes "
                f"{MEAN_TO_GUARANTEED} of its strength and rupture strain."
            )
