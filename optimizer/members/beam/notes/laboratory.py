"""What laboratory tests say about a design: whether any was like it, and what it would be likely to carry."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from optimizer.codes.best_estimate.code import Mean
from optimizer.codes.clause import scalar
from optimizer.members.beam import checker
from optimizer.members.beam.acting_frp import developed_cells, stacked
from optimizer.members.beam.analysis import BeamAnalysis
from optimizer.messages import Message, Quantity, say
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
_TESTED_FIBRES = ("carbon", "glass", "aramid")


def traits(member: Member, frp: Layouts, start: float, end: float) -> dict[str, float]:
    """The figures that `TESTED` bounds, in its units, for FRP that lies from `start` to `end`."""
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


def outside_the_tests(analysis: BeamAnalysis, parts: Sequence[Part]) -> Iterator[Message]:
    """One warning for each role in which the design is unlike every test that the checker was set against."""
    for role, ranges in TESTED.items():
        found: dict[str, Message] = {}
        for part in (part for part in parts if part.role == role and part.product.technique != "rebar"):
            frp = stacked(part, parts)
            features = {
                "NSM": frp.is_nsm,
                "a prestressed member": analysis.member.is_prestressed,
                "prestressed FRP": part.prestrain > 0,
                "flexural FRP on the sides": role == "flexure" and part.face == "sides",
                "anchored shear strips": frp.anchored,
                f"{part.product.fibre} fibre": part.product.fibre not in _TESTED_FIBRES,
            }
            found |= {name: say("untested-feature", feature=name) for name in features if features[name]}
            if frp.is_nsm and role == "flexure":
                found["NSM"] = say("untested-nsm-in-flexure")
            if frp.is_nsm and part.prestrain > 0:
                found["prestressed FRP"] = say("untested-prestressed-nsm")
            figures = traits(analysis.member, frp, part.start, part.end)
            for name, bounds in () if frp.is_nsm else ranges.items():
                if not bounds[0] <= round(figures[name], 6) <= bounds[1]:
                    value, low, high = (Quantity(v, _UNITS.get(name, "mm")) for v in (figures[name], *bounds))
                    found.setdefault(
                        name, say("figure-outside-tests", name=name, value=value, low=low, high=high)
                    )
        if found:
            yield say("design-outside-tests", role=role, differences=found.values())


def best_estimates(analysis: BeamAnalysis, parts: Sequence[Part]) -> Iterator[Message]:
    """What the weakest strengthened section would be likely to reach in a test, for each role and face."""
    scenario = replace(
        analysis.scenario, code=Mean.name, rules={}, limits=Limits(), fire=None, protected=False
    )
    mean = BeamAnalysis(scenario, checker.ends_of(parts))
    found = []
    for profile in checker.check(mean, parts, with_bare_limits=False).profiles() if parts else ():
        serving = [part for part in parts if part.role == profile.id and profile.face in (None, part.face)]
        if not serving:
            continue
        effect = _EFFECTS[profile.face]
        with np.errstate(all="ignore"):
            used = np.where(_counted(mean, serving), profile.demand / profile.capacity, np.nan)
        if (used > 0).any():
            k = np.nanargmax(np.round(used, 9))
            capacity = Quantity(profile.capacity[k], profile.unit)
            found.append(say("likely-strength", capacity=capacity, effect=effect, x=profile.x[k]))
        else:
            found.append(say("likely-strength-unknown", effect=effect))
    if found:
        nsm = any(part.product.technique == "nsm" for part in parts)
        yield say("likely-strengths", figures=found, nsm=nsm, bonded=not nsm)


def _counted(analysis: BeamAnalysis, parts: Sequence[Part]) -> Array:
    """Whether FRP counts on both sides of each station."""
    x = analysis.stations.x
    counted = np.zeros(len(x), dtype=bool)
    for part in parts:
        frp = stacked(part, parts)
        stations = analysis.stations.bounding(developed_cells(analysis, part, frp))
        if len(stations) and not analysis.excluded(part.product, part.role, part.face, frp.anchored):
            counted |= (x[stations].min() < x) & (x < x[stations].max())
    return counted
