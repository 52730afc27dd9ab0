"""What laboratory tests say about a design: whether any was like it, and what it would be likely to carry."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from optimizer.checks import design
from optimizer.checks.job import Job
from optimizer.codes.clause import scalar
from optimizer.codes.mean import Mean
from optimizer.model.design import Layouts, Part, Role
from optimizer.model.geometry import greatest_height
from optimizer.model.member import Member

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


def outside_the_tests(job: Job, parts: Sequence[Part]) -> Iterator[str]:
    """One warning for each role in which the design is unlike every test that the checker was set against."""
    for role, ranges in TESTED.items():
        found: dict[str, str] = {}
        for part in (part for part in parts if part.role == role and part.product.technique != "rebar"):
            frp = design.stacked(part, parts)
            for name, present in (
                ("NSM", frp.is_nsm),
                ("prestressed FRP", part.prestrain > 0),
                ("flexural FRP on the sides", role == "flexure" and part.face == "sides"),
                ("anchored shear strips", frp.anchored),
                (f"{part.product.fibre} fibre", part.product.fibre not in _TESTED_FIBRES),
            ):
                if present:
                    found[name] = f"{name} (no test)"
            own = traits(job.member, frp, part.start, part.end)
            for name, (low, high) in () if frp.is_nsm else ranges.items():
                if not low <= round(own[name], 6) <= high:
                    unit = _UNITS.get(name, "mm")
                    found.setdefault(name, f"{name} {own[name]:.5g} {unit} (tests: {low:g} to {high:g})")
        if found:
            yield (
                f"In {role} the design lies outside the laboratory tests that this program was compared with: "
                f"{'; '.join(found.values())}."
            )


def best_estimates(job: Job, parts: Sequence[Part]) -> Iterator[str]:
    """What each part's most loaded section would be likely to reach in a test."""
    mean = Job(replace(job.scenario, code=Mean.name, rules={}), design.ends_of(parts))
    for part in parts:
        if part.role not in TESTED:
            continue
        where = f"Best estimate, not for design: with {part.product.name} ({part.face})"
        if found := _most_loaded(mean, part, design.stacked(part, parts)):
            x, capacity = found
            value = (
                f"{capacity / 1e6:.0f} kNm" if part.role == "flexure" else f"{capacity / 1e3:.0f} kN in shear"
            )
            yield (
                f"{where} the section at {x / 1e3:.2f} m would fail at about {value}. This takes the given "
                "strengths as mean values, with no factors and sound ends; about half of all tests fall below it."
            )
        else:
            yield f"{where} there is none, as the mean-value models do not cover the part."


def _most_loaded(job: Job, part: Part, frp: Layouts) -> tuple[float, float] | None:
    """Position and capacity."""
    cells = np.intersect1d(job.stations.cells_within(part.start, part.end), job.cells(part.role))
    if not len(cells) or job.excluded(part.product, part.role, part.face, frp.anchored):
        return None
    sections = [
        (used, x, capacity)
        for probe in job.section_probes(part.role, part.face, frp, job.stations.bounding(cells))
        for outcome in probe.outcomes()
        if outcome.limit.id == part.role
        for used, x, capacity in np.broadcast(outcome.utilisation, probe.sites.x, outcome.capacity)
        if 0 < used < np.inf
    ]
    return max(sections, key=lambda found: round(found[0], 9))[1:] if sections else None
