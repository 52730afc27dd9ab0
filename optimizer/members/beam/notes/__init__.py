"""What the result of a strengthened beam rests on, and what it leaves out."""

from collections.abc import Iterator, Sequence
from functools import lru_cache

import numpy as np

from optimizer.checks import notes as general
from optimizer.members.beam import checker
from optimizer.members.beam.analysis import BeamAnalysis
from optimizer.members.beam.notes import flexure, laboratory, prestress
from optimizer.model.design import Part
from optimizer.model.member import PLAIN_BOND
from optimizer.model.results import CheckResult, NotChecked

advice = lru_cache(maxsize=1)(checker.advice)


def not_checked(analysis: BeamAnalysis, parts: Sequence[Part]) -> tuple[NotChecked, ...]:
    """`parts` are those of every design that is shown."""
    found = list(general.not_checked(analysis, parts))
    if analysis.scenario.vehicles:
        reason = "Stress ranges in flexure are worked out. Cycles are not counted, and concrete and shear are left out."
        found.append(NotChecked("fatigue", reason))
    found += prestress.not_checked(analysis, parts)
    if any("mechanical" in part.anchorage and not part.system for part in parts):
        reason = "Mechanical anchors are counted, not designed: they need the supplier's tested capacity."
        found.append(NotChecked("mechanical-anchors", reason))
    if any(damage.cut for damage in analysis.member.damage):
        found.append(
            NotChecked("core-hole", "The cut steel is counted; the concrete that the core took is not.")
        )
    if parts:
        reason = (
            "Flatness, moisture, cracks, corner radii and the adhesive's temperature limit are for the site."
        )
        found.append(NotChecked("substrate", reason))
        if analysis.member.concrete.pull_off_strength is None:
            least = analysis.code.detailing.least_pull_off
            found.append(
                NotChecked("pull-off", f"No pull-off strength is given. Tests must show {least:g} MPa.")
            )
    return tuple(found)


def warnings(analysis: BeamAnalysis, parts: Sequence[Part]) -> tuple[str, ...]:
    """`parts` are those of the best design."""
    return tuple(dict.fromkeys([*general.warnings(analysis, parts), *_warnings(analysis, parts)]))


def assumptions(analysis: BeamAnalysis, parts: Sequence[Part]) -> tuple[str, ...]:
    return tuple(dict.fromkeys([*general.assumptions(analysis, parts), *_assumptions(analysis, parts)]))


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


def _warnings(analysis: BeamAnalysis, parts: Sequence[Part]) -> Iterator[str]:
    scenario, section = analysis.scenario, analysis.member.section
    if section.flange_width < scenario.member.section.flange_width:
        yield (
            f"The flange reaches more than a fifth of the span from the web, so only {section.flange_width:.0f} mm "
            "of it counts. Give its effective width."
        )
    yield from flexure.warnings(analysis, parts)
    if scenario.rates.anchors_excluded and any("mechanical" in part.anchorage for part in parts):
        yield "Mechanical anchors are unpriced: the costs leave them out."
    yield from (_advised(check) for check in advice(analysis, tuple(parts)) if not check.passed)
    if any(not damage.cut for damage in analysis.member.damage):
        yield (
            "Corrosion is counted as lost area alone, although it also takes ductility and bond. FRP does not stop "
            "it: repair the concrete and remove the cause first."
        )
    yield from prestress.warnings(analysis, parts)
    if scenario.protected:
        yield "The bare member fails in a fire, so it needs insulation wherever FRP lies."
    yield from laboratory.outside_the_tests(analysis, parts)
    if scenario.best_estimate:
        yield from laboratory.best_estimates(analysis, parts)


def _assumptions(analysis: BeamAnalysis, parts: Sequence[Part]) -> Iterator[str]:
    member = analysis.member
    if any((bar.start is None or bar.end is None) and not bar.tendon for bar in analysis.member.bars):
        yield "Bars with no stated end are fully anchored at the supports."
    if any(
        bar.development_length is None and (bar.start, bar.end) != (None, None)
        for bar in analysis.member.bars
    ):
        yield "Curtailed bars build up their force over a recalled development length: confirm against the source."
    if any(bar.plain for bar in member.bars):
        yield f"Plain bars take {PLAIN_BOND} times as long to develop (recalled). For hooks, state development_length."
    if member.bends:
        yield "Bent-up bars are anchored at the top. They count where a 45° crack crosses their central three quarters."
    if any(zone.angle < 90 and not zone.sign for zone in member.stirrups):
        yield "Sloping stirrups lean the way that the permanent shear needs, and earn nothing against the other sign."
    yield from (_advised(check) for check in advice(analysis, tuple(parts)) if check.passed)
    if any(part.role == "shear" and part.angle < 90 for part in parts):
        yield "The start and end of sloping strips are at mid-height of the web."
    yield from prestress.assumptions(analysis, parts)
