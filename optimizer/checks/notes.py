"""What a result rests on, and what it leaves out. Silence is never a pass."""

from collections.abc import Iterator, Sequence
from functools import lru_cache

import numpy as np

from optimizer.checks import design, evidence, flexure_notes, prestress_notes
from optimizer.checks.job import Job
from optimizer.codes.combinations import Combination
from optimizer.model.design import Part
from optimizer.model.member import PLAIN_BOND
from optimizer.model.product import MEAN_TO_GUARANTEED
from optimizer.model.results import CheckResult, NotChecked

_ALWAYS = (
    NotChecked("torsion", "Torsion is not checked."),
    NotChecked("punching", "Punching and two-way action are not checked."),
    NotChecked("supports", "Bearings, supports, and the anchorage of bars in them are not checked."),
)
_SITUATIONS = {
    "uls": "Factored load",
    "bare": "Load with the FRP lost",
    "service": "Service load",
    "characteristic": "Characteristic load",
    "quasi-permanent": "Quasi-permanent load",
    "fire": "Load in a fire",
}
advice = lru_cache(maxsize=1)(design.advice)


def not_checked(job: Job, parts: Sequence[Part]) -> tuple[NotChecked, ...]:
    """`parts` are those of every design that is shown."""
    found = [
        *job.code.not_checked(parts),
        *_ALWAYS,
        *_fire_and_fatigue(job),
        *prestress_notes.not_checked(job, parts),
    ]
    if any(case.min() < 0 for case in job.forces["uls"].axial_cases):
        found.append(
            NotChecked(
                "buckling",
                "Second-order moments are left out. The compression is held to a level at which they add about 5 %.",
            )
        )
    if any("mechanical" in part.anchorage and not part.system for part in parts):
        reason = "Mechanical anchors are counted, not designed: they need the supplier's tested capacity."
        found.append(NotChecked("mechanical-anchors", reason))
    if any(damage.cut for damage in job.member.damage):
        found.append(
            NotChecked("core-hole", "The cut steel is counted; the concrete that the core took is not.")
        )
    if parts and not job.member.is_new:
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
    return tuple(
        dict.fromkeys([*_combinations(job), *job.code.assumptions(parts), *_assumptions(job, parts)])
    )


def _combinations(job: Job) -> Iterator[str]:
    scenario = job.scenario
    kinds = {load.kind for load in scenario.loads}
    present = {
        "permanent": True,
        "pavement": "pavement" in kinds,
        "variable": "variable" in kinds or scenario.demands,
        "axles": scenario.vehicles,
        "lane": any(vehicle.lane_load for vehicle in scenario.vehicles),
    }

    def terms(case: Combination) -> str:
        return " + ".join(f"{getattr(case, k):.3g} × {k}" for k in present if present[k] and getattr(case, k))

    for name, title in _SITUATIONS.items():
        if name == "uls" and scenario.demands and scenario.demands.uls:
            yield "The factored forces stand as given."
        elif name in job.combinations and (name != "fire" or scenario.fire):
            cases = job.combinations[name]
            least = min(case.relieving[0] for case in cases)
            relief = f" Permanent load that relieves takes {least:g}." * (name == "uls")
            yield f"{title}: {', or '.join(dict.fromkeys(map(terms, cases)))}.{relief}"


def _fire_and_fatigue(job: Job) -> Iterator[NotChecked]:
    scenario = job.scenario
    if scenario.fire is None:
        yield NotChecked("fire", "Fire is not checked. Unprotected FRP is lost in a fire.")
    elif scenario.protected:
        reason = "The insulation is priced, not designed. Its fire test must cover the FRP and the member beneath it."
        yield NotChecked("fire-protection", reason)
    if not scenario.vehicles:
        yield NotChecked("fatigue", "Fatigue is not checked.")
    elif not job.member.is_new:
        reason = "Stress ranges in flexure are worked out. Cycles are not counted, and concrete and shear are left out."
        yield NotChecked("fatigue", reason)


def _advised(check: CheckResult) -> str:
    found = f"{check.title}: {check.demand:.4g} {check.unit} at {check.x / 1e3:.2f} m"
    if not np.isfinite(check.capacity):
        return f"{found}. {check.clause}."
    verdict = "within" if check.passed else "above"
    basis = (
        "is recalled and rejects no design: confirm against the source"
        if check.recalled
        else "rejects no design"
    )
    return f"{found}, {verdict} the {check.capacity:.4g} {check.unit} of {check.clause}. The rule {basis}."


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
    if section.flange_width < scenario.member.section.flange_width:
        yield (
            f"The flange reaches more than a fifth of the span from the web, so only {section.flange_width:.0f} mm "
            "of it counts. Give its effective width."
        )
    elif (section.flange_width - section.width) / 2 > max(job.member.effective_spans) / 5:
        yield "The flange reaches more than a fifth of the span from the web. Give its effective width."
    yield from flexure_notes.warnings(job, parts)
    for part in parts:
        if not part.product.confirmed:
            yield f"The figures of {part.product.name} are recalled: confirm against the source, its data sheet."
        if part.role == "shear" and part.layout.anchored:
            force = part.width * part.layers * part.product.thickness * part.product.strength
            yield (
                f"No code sizes the anchors of the {part.product.name} wraps. The design passes on condition that each "
                f"holds a leg's rupture force of {force / 1e3:.0f} kN. "
                'To do without, set search.shear_anchorages = "bond".'
            )
        if "mechanical" in part.anchorage and scenario.rates.anchors_excluded:
            yield "Mechanical anchors are unpriced: the costs leave them out."
    yield from (_advised(check) for check in advice(job, tuple(parts)) if not check.passed)
    if any(not damage.cut for damage in job.member.damage):
        yield (
            "Corrosion is counted as lost area alone, although it also takes ductility and bond. FRP does not stop "
            "it: repair the concrete and remove the cause first."
        )
    yield from prestress_notes.warnings(job, parts)
    if scenario.protected:
        yield "The bare member fails in a fire, so it needs insulation wherever FRP lies."
    yield from (vehicle.note for vehicle in scenario.vehicles if vehicle.note)
    yield from evidence.outside_the_tests(job, parts)
    if scenario.best_estimate:
        yield from evidence.best_estimates(job, parts)


def _assumptions(job: Job, parts: Sequence[Part]) -> Iterator[str]:
    scenario = job.scenario
    if scenario.unit_weight:
        yield f"Self-weight is added at {scenario.unit_weight * 1e6:g} kN/m³."
    if scenario.target_rating != 1:
        load = "traffic" if scenario.vehicles else "variable load"
        yield f"The target rating multiplies the {load} by {scenario.target_rating:g}."
    if any((bar.start is None or bar.end is None) and not bar.tendon for bar in job.member.bars):
        yield "Bars with no stated end are fully anchored at the supports."
    if any(
        bar.development_length is None and (bar.start, bar.end) != (None, None) for bar in job.member.bars
    ):
        yield "Curtailed bars build up their force over a recalled development length: confirm against the source."
    member = job.member
    if member.concrete.origin:
        yield f"The cylinder strength of {member.concrete.strength:.1f} MPa comes from {member.concrete.origin}."
    if any(bar.plain for bar in member.bars):
        yield f"Plain bars take {PLAIN_BOND} times as long to develop (recalled). For hooks, state development_length."
    if member.bends:
        yield "Bent-up bars are anchored at the top. They count where a 45° crack crosses their central three quarters."
    if any(zone.angle < 90 and not zone.sign for zone in member.stirrups):
        yield "Sloping stirrups lean the way that the permanent shear needs, and earn nothing against the other sign."
    yield from (_advised(check) for check in advice(job, tuple(parts)) if check.passed)
    if any(part.role == "shear" and part.angle < 90 for part in parts):
        yield "The start and end of sloping strips are at mid-height of the web."
    yield from prestress_notes.assumptions(job, () if member.is_new else parts)
    for part in parts:
        if part.product.guaranteed_share < 1:
            yield (
                f"The data sheet of {part.product.name} does not give guaranteed values, so a design code takes "
                f"{MEAN_TO_GUARANTEED} of its strength and rupture strain."
            )
