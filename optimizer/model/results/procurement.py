"""What suppliers are asked for: the performance that the FRP must give, and the products to quote."""

from dataclasses import dataclass

import numpy as np

from optimizer.messages import Quantity
from optimizer.model.design import Role
from optimizer.model.market.product import Product
from optimizer.model.results.findings import Findings, ProductBest


@dataclass(frozen=True)
class Requirement:
    """What any product must give on one stretch. `force` and `stiffness` are those of `ProductBest`."""

    role: Role
    face: str
    start: float
    end: float
    shortfalls: tuple[tuple[str, Quantity], ...]
    """What the bare member lacks there, by the id of the check."""
    force: float
    stiffness: float


@dataclass(frozen=True)
class Request:
    """`lengths` are in whole metres, and None for a product that was not tried for want of a price."""

    findings: Findings
    lengths: tuple[tuple[Product, float | None], ...]


def requirements(findings: Findings) -> list[Requirement]:
    """Read from the cheapest product's design in each role and face."""
    cheapest: dict[tuple[Role, str], ProductBest] = {}
    for best in findings.by_product:
        part = best.main.part
        face = {"shear": "sides", "confinement": "all round"}.get(part.role, part.tension_face)
        cheapest.setdefault((part.role, face), best)
    return [
        Requirement(
            role, face, start, end, _shortfalls(findings, role, face, start, end), best.force, best.stiffness
        )
        for (role, face), best in cheapest.items()
        for start, end in _stretches(best)
    ]


def _stretches(best: ProductBest) -> list[tuple[float, float]]:
    merged: list[tuple[float, float]] = []
    for start, end in sorted(
        (p.part.start, p.part.end) for p in best.parts if p.part.role == best.main.part.role
    ):
        if merged and start <= merged[-1][1] + 1e-6:
            start, end = merged[-1][0], max(end, merged.pop()[1])
        merged.append((start, end))
    return merged


def _shortfalls(
    findings: Findings, role: Role, face: str, start: float, end: float
) -> tuple[tuple[str, Quantity], ...]:
    if role == "confinement":
        failed = (
            check for check in findings.assessment.checks if check.kind == "strength" and not check.passed
        )
        return tuple((check.id, Quantity(check.demand - check.capacity, check.unit)) for check in failed)
    found = []
    for profile in findings.assessment.profiles:
        if profile.face == face if role == "flexure" else profile.id == "shear":
            within = (profile.x >= start) & (profile.x <= end)
            if (most := np.nan_to_num(profile.demand - profile.capacity)[within].max(initial=0.0)) > 0:
                found.append((profile.id, Quantity(most, profile.unit)))
    return tuple(found)
