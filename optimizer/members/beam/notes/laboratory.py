"""What laboratory tests say about a design: whether any was like it, and what it would be likely to carry."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from optimizer.codes.best_estimate.code import Mean
from optimizer.codes.clause import scalar
from optimizer.members.beam import checker
from optimizer.members.beam.analysis import BeamAnalysis
from optimizer.model.arrays import Array
from optimizer.model.design import Face, Layouts, Part, Role
from optimizer.model.geometry import greatest_height
from optimizer.model.member import Member
from optimizer.model.scenario import Limits

TESTED: Mapping[Role, Mapping[str, tuple[float, float]]] = {
    "flexure": {
        "height": (100, 600),
        "span": (800, 6100),
        "concrete strength": (7.8, 80),
        "FRP modulus": (11, 300),
        "FRP stiffness E·t": (1.6, 515),
    },
    "shear": {
        "height": (85, 1220),
        "web width": (70, 600),
        "concrete strength": (17, 59),
        "FRP modulus": (11, 280),
        "FRP stiffness E·t": (3.2, 231),
    },
}
"""The ranges of the tests in docs/validation.md, rounded outward."""

_UNITS = {"concrete strength": "MPa", "FRP modulus": "GPa", "FRP stiffness E·t": "kN/mm"}
_EFFECTS: Mapping[Face | None, str] = {
    "soffit": "sagging",
    "top": "hogging",
    "sides": "flexure",
    None: "shear",
}
_NSM_TESTS = {"flexure": "NSM (no test of its debonding in a beam)", "shear": "NSM (no test)"}
_TESTED_FIBRES = ("carbon", "glass", "aramid")


def traits(member: Member, frp: Layouts, start: float, end: float) -> dict[str, float]:
    """What `TESTED` bounds, in its units, for FRP over a stretch."""
    nodes = member.nodes
    spans = (span for k, span in enumerate(member.spans) if nodes[k] < end and start < nodes[k + 1])
    return {
        "height": scalar(greatest_height(member, start, end)),
        "span": max(spans, default=member.length),
        "web width": member.section.width,
        "concrete strength": member.concrete.strength,
        "FRP modulus": frp.product.modulus / 1e3,
        "FRP stiffness E·t": frp.product.modulus * scalar(frp.thickness) / 1e3,
    }


def outside_the_tests(analysis: BeamAnalysis, parts: Sequence[Part]) -> Iterator[str]:
    """One warning for each role in which the design is unlike every test that the checker was set against."""
    for role, ranges in TESTED.items():
        found: dict[str, str] = {}
        for part in (part for part in parts if part.role == role and part.product.technique != "rebar"):
            frp = checker.stacked(part, parts)
            if frp.is_nsm:
                found["NSM"] = _NSM_TESTS[role]
            for name, present in (
                ("a prestressed member", analysis.member.is_prestressed),
                ("prestressed FRP", part.prestrain > 0),
                ("flexural FRP on the sides", role == "flexure" and part.face == "sides"),
                ("anchored shear strips", frp.anchored),
                (f"{part.product.fibre} fibre", part.product.fibre not in _TESTED_FIBRES),
            ):
                if present:
                    few = name == "prestressed FRP" and frp.is_nsm
                    found[name] = f"{name} ({'one series of small beams' if few else 'no test'})"
            own = traits(analysis.member, frp, part.start, part.end)
            for name, (low, high) in () if frp.is_nsm else ranges.items():
                if not low <= round(own[name], 6) <= high:
                    unit = _UNITS.get(name, "mm")
                    found.setdefault(
                        name, f"{name} {own[name]:.5g} {unit} (tests: {low:g} to {high:g} {unit})"
                    )
        if found:
            yield (
                f"In {role} the design lies outside the laboratory tests that this program was compared with: "
                f"{'; '.join(found.values())}."
            )


def best_estimates(analysis: BeamAnalysis, parts: Sequence[Part]) -> Iterator[str]:
    """What the weakest strengthened section would be likely to reach in a test, for each role and face."""
    scenario = replace(
        analysis.scenario, code=Mean.name, rules={}, limits=Limits(), fire=None, protected=False
    )
    mean = BeamAnalysis(scenario, checker.ends_of(parts))
    found = []
    for profile in checker.check(mean, parts, with_bare_limits=False).profiles() if parts else ():
        own = [part for part in parts if part.role == profile.id and profile.face in (None, part.face)]
        if not own:
            continue
        effect = _EFFECTS[profile.face]
        with np.errstate(all="ignore"):
            used = np.where(_counted(mean, own), profile.demand / profile.capacity, np.nan)
        if (used > 0).any():
            k = np.nanargmax(np.round(used, 9))
            found.append(
                f"{profile.capacity[k]:.0f} {profile.unit} in {effect} at {profile.x[k] / 1e3:.2f} m"
            )
        else:
            found.append(f"no figure in {effect}, where the mean-value models do not cover the FRP")
    trust = "Half of all tests fail below it."
    if any(part.product.technique == "nsm" for part in parts):
        trust = (
            "For NSM it rests on a pull-out model that is not validated in beams, "
            "and may lie below the design value."
        )
    if found:
        yield (
            f"Best estimate, not for design, of the most heavily used sections with FRP: {'; '.join(found)}. It "
            f"takes the given strengths as means, with no factors and sound ends. {trust}"
        )


def _counted(analysis: BeamAnalysis, parts: Sequence[Part]) -> Array:
    """Whether FRP counts on both sides of each station."""
    x = analysis.stations.x
    counted = np.zeros(len(x), dtype=bool)
    for part in parts:
        frp = checker.stacked(part, parts)
        margin = scalar(analysis.code.undeveloped(frp, part.layers)) if part.role == "flexure" else 0.0
        stations = analysis.stations.bounding(
            analysis.stations.cells_within(part.start + margin, part.end - margin)
        )
        if len(stations) and not analysis.excluded(part.product, part.role, part.face, frp.anchored):
            counted |= (x[stations].min() < x) & (x < x[stations].max())
    return counted
