"""What the result of any straight member rests on, and what it leaves out. Each kind of member adds its own."""

from collections.abc import Iterator, Sequence

import numpy as np

from optimizer.checks.analysis import Analysis
from optimizer.codes.combinations import Combination
from optimizer.model.design import Part
from optimizer.model.product import MEAN_TO_GUARANTEED
from optimizer.model.results import NotChecked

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


def not_checked(analysis: Analysis, parts: Sequence[Part]) -> tuple[NotChecked, ...]:
    """`parts` are those of every design that is shown."""
    found = [
        *analysis.code.not_checked(parts),
        *_ALWAYS,
        *_fire_and_fatigue(analysis),
    ]
    if any(case.min() < 0 for case in analysis.forces["uls"].axial_cases):
        found.append(
            NotChecked(
                "buckling",
                "Compression is held to a level with little second-order effect. Buckling sideways is not checked.",
            )
        )
    return tuple(found)


def warnings(analysis: Analysis, parts: Sequence[Part]) -> tuple[str, ...]:
    """`parts` are those of the best design."""
    return tuple(
        dict.fromkeys(
            [
                *map(str, analysis.scenario.warnings),
                *analysis.code.warnings(parts),
                *_warnings(analysis, parts),
            ]
        )
    )


def assumptions(analysis: Analysis, parts: Sequence[Part]) -> tuple[str, ...]:
    return tuple(
        dict.fromkeys(
            [*_combinations(analysis), *analysis.code.assumptions(parts), *_assumptions(analysis, parts)]
        )
    )


def _combinations(analysis: Analysis) -> Iterator[str]:
    scenario = analysis.scenario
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
        elif name in analysis.combinations and (name != "fire" or scenario.fire):
            cases = analysis.combinations[name]
            least = min(case.relieving[0] for case in cases)
            relief = f" Permanent load that relieves takes {least:g}." * (name == "uls")
            yield f"{title}: {', or '.join(dict.fromkeys(map(terms, cases)))}.{relief}"


def _fire_and_fatigue(analysis: Analysis) -> Iterator[NotChecked]:
    scenario = analysis.scenario
    if scenario.fire is None:
        yield NotChecked("fire", "Fire is not checked. Unprotected FRP is lost in a fire.")
    elif scenario.protected:
        reason = "The insulation is priced, not designed. Its fire test must cover the FRP and the member beneath it."
        yield NotChecked("fire-protection", reason)
    if not scenario.vehicles:
        yield NotChecked("fatigue", "Fatigue is not checked.")


def _warnings(analysis: Analysis, parts: Sequence[Part]) -> Iterator[str]:
    scenario, section = analysis.scenario, analysis.member.section
    if scenario.demands and scenario.demands.uls:
        given = analysis.scaled({}).forces["uls"]
        own = analysis.combined_by_code()
        for name, ours, theirs in (
            ("moment", own.M, given.M),
            ("moment", -own.M_least, -given.M_least),
            ("shear", own.V, given.V),
        ):
            if np.max(ours - np.maximum(theirs, 0.0)) > 0.02 * np.max(ours) > 0:
                yield f"The factored {name} that is given lies below the code's own combination. It is used as given."
    if (section.flange_width - section.width) / 2 > max(analysis.member.effective_spans) / 5 + 1e-6:
        yield "The flange reaches more than a fifth of the span from the web. Give its effective width."
    for part in parts:
        if not part.product.confirmed:
            yield f"The figures of {part.product.name} are recalled: confirm against the source, its data sheet."
    yield from (vehicle.note for vehicle in scenario.vehicles if vehicle.note)


def _assumptions(analysis: Analysis, parts: Sequence[Part]) -> Iterator[str]:
    scenario = analysis.scenario
    if scenario.unit_weight:
        yield f"Self-weight is added at {scenario.unit_weight * 1e6:g} kN/m³."
    if scenario.target_rating != 1:
        load = "traffic" if scenario.vehicles else "variable load"
        yield f"The target rating multiplies the {load} by {scenario.target_rating:g}."
    member = analysis.member
    if member.concrete.origin:
        yield f"The cylinder strength of {member.concrete.strength:.1f} MPa comes from {member.concrete.origin}."
    if member.section.web_top_width:
        yield "Loads and results are for one web with its share of the flange, and shear rests on its least width."
    for part in parts:
        if part.product.guaranteed_share < 1:
            yield (
                f"The data sheet of {part.product.name} does not give guaranteed values, so a design code takes "
                f"{MEAN_TO_GUARANTEED} of its strength and rupture strain."
            )
