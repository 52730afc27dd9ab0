"""What the result of any straight member rests on, and what it leaves out. Each kind of member adds its own."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from optimizer.checks.analysis import Analysis
from optimizer.codes.combinations import Combination, Combinations
from optimizer.codes.common.compression import beam_compression
from optimizer.mechanics.actions import N
from optimizer.messages import Message, Text, joined, say
from optimizer.model.design import Part
from optimizer.model.market.product import MEAN_TO_GUARANTEED
from optimizer.model.results.findings import NotChecked
from optimizer.model.scenario import Scenario

_SITUATIONS = ("uls", "bare", "service", "characteristic", "quasi-permanent", "fire")


def unchecked(*subjects: str) -> list[NotChecked]:
    """Each subject with its usual reason."""
    return [NotChecked(subject, say(f"unchecked-{subject}")) for subject in subjects]


def not_checked(analysis: Analysis, parts: Sequence[Part]) -> tuple[NotChecked, ...]:
    """`parts` are those of every design that is shown."""
    scenario, subjects = analysis.scenario, ["torsion", "punching", "supports"]
    if scenario.fire is None:
        subjects.append("fire")
    elif scenario.protected:
        subjects.append("fire-protection")
    if not scenario.vehicles:
        subjects.append("fatigue")
    if any(case.min() < 0 for case in analysis.forces["uls"].axial_cases):
        subjects.append("buckling")
    return (*analysis.code.not_checked(parts), *unchecked(*subjects))


def warnings(analysis: Analysis, parts: Sequence[Part], more: Iterable[Text] = ()) -> tuple[Text, ...]:
    """`parts` are those of the best design, and `more` is what the kind of member adds."""
    given = [*analysis.scenario.warnings, *analysis.code.warnings(parts)]
    return tuple(dict.fromkeys([*given, *_warnings(analysis, parts), *more]))


def assumptions(analysis: Analysis, parts: Sequence[Part], more: Iterable[Text] = ()) -> tuple[Text, ...]:
    of_code = [
        *combinations_used(analysis.scenario, analysis.combinations),
        *analysis.code.assumptions(parts),
    ]
    return tuple(dict.fromkeys([*of_code, *common_assumptions(analysis.scenario, parts), *more]))


def combinations_used(scenario: Scenario, combinations: Combinations) -> Iterator[Message]:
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

    for name in _SITUATIONS:
        if name == "uls" and scenario.demands and scenario.demands.uls:
            yield say("factored-forces-as-given")
        elif name in combinations and (name != "fire" or scenario.fire):
            cases = combinations[name]
            least = min(case.relieving[0] for case in cases) if name == "uls" else None
            situation, sums = say(f"load-situation-{name}"), joined(dict.fromkeys(map(terms, cases)), ", or ")
            yield say("combinations-used", situation=situation, cases=sums, relieving=least)


def _warnings(analysis: Analysis, parts: Sequence[Part]) -> Iterator[Text]:
    scenario, section = analysis.scenario, analysis.member.section
    if scenario.demands and scenario.demands.uls:
        given = analysis.scaled({}).forces["uls"]
        by_code = analysis.combined_by_code()
        for name, combined, stated in (
            ("moment", by_code.M, given.M),
            ("moment", -by_code.M_least, -given.M_least),
            ("shear", by_code.V, given.V),
        ):
            if np.max(combined - np.maximum(stated, 0.0)) > 0.02 * np.max(combined) > 0:
                yield say("given-force-below-code", force=name)
    if (section.flange_width - section.width) / 2 > max(analysis.member.effective_spans) / 5 + 1e-6:
        yield say("flange-too-wide", counted=None)
    compression = -analysis.forces["uls"].lower[N]
    most = beam_compression(
        f_c=analysis.member.concrete.strength, A_g=analysis.sections["soffit"].properties.A
    )
    if (compression > most).any():
        yield say("member-is-a-column")
    yield from product_warnings(parts)
    yield from (vehicle.note for vehicle in scenario.vehicles if vehicle.note)


def product_warnings(parts: Sequence[Part]) -> Iterator[Message]:
    for part in parts:
        if not part.product.confirmed:
            yield say("product-figures-recalled", product=part.product.name)


def common_assumptions(scenario: Scenario, parts: Sequence[Part]) -> Iterator[Message]:
    if scenario.unit_weight:
        yield say("self-weight-added", unit_weight=scenario.unit_weight)
    if scenario.target_rating != 1:
        load = "traffic" if scenario.vehicles else "variable load"
        yield say("target-rating-applied", load=load, factor=scenario.target_rating)
    member = scenario.member
    if member.concrete.origin:
        yield say(
            "cylinder-strength-derived", strength=member.concrete.strength, origin=member.concrete.origin
        )
    if member.section.web_top_width:
        yield say("results-for-one-web")
    for part in parts:
        if part.product.guaranteed_share < 1:
            yield say("product-figures-reduced", product=part.product.name, share=MEAN_TO_GUARANTEED)
