"""The content of results.json."""

import math
from collections.abc import Iterable

import numpy as np

from optimizer._version import __version__
from optimizer.model.arrays import Array
from optimizer.model.input_hash import input_hash
from optimizer.model.results.findings import (
    Assessment,
    CheckResult,
    Design,
    Envelope,
    Findings,
    Obstacle,
    PricedPart,
    ProductBest,
    Profile,
    Rejection,
    Step,
    SupplierBest,
    TradeOff,
)
from optimizer.reports.costs import suppliers
from optimizer.reports.costs.records import bill, cost, quote, rates, swing
from optimizer.reports.design.records import change, check, conditions, part, quantities, rating
from optimizer.reports.member import answer
from optimizer.reports.member.chapters import further_figures, interaction, stages
from optimizer.reports.procurement import specification
from optimizer.reports.records import Record, number

FORMAT = 1


def record(findings: Findings) -> Record:
    scenario = findings.scenario
    return {
        "format": FORMAT,
        "version": __version__,
        "command": findings.command,
        "name": scenario.name,
        "project": scenario.project,
        "author": scenario.author,
        "input_hash": input_hash(scenario),
        "status": findings.status,
        "answer": answer.as_text(findings),
        "code": scenario.code,
        "code_title": str(findings.code_title),
        "trust": str(findings.trust),
        "overrides": [_texts(override) for override in scenario.overrides],
        "currency": scenario.rates.currency,
        "rates": rates(scenario.rates, [design.bill for design in findings.designs]),
        "quantity": scenario.quantity,
        "distribution": _distribution(findings),
        "warnings": list(map(str, findings.warnings)),
        "advice": [check(result) for result in findings.advice],
        "assumptions": list(map(str, findings.assumptions)),
        "not_checked": [_texts(item) for item in findings.not_checked],
        "search": _search(findings),
        "obstacle": _obstacle(findings.obstacle) if findings.obstacle else None,
        "designs": [{"rank": rank, **_design(design)} for rank, design in enumerate(findings.designs, 1)],
        "alternatives": [_alternative(design, findings.designs[0]) for design in findings.alternatives],
        "assessment": _assessment(findings.assessment),
        "asides": [further_figures.record(topic) for topic in findings.further_figures],
        "by_product": [{**product_best(best), "parts": _parts(best.parts)} for best in findings.by_product],
        "by_supplier": [_supplier(bid.best, bid.difference) for bid in suppliers.bids(findings) if bid.best],
        "quotes": [quote(item) for item in scenario.rates.quotes],
        "specification": specification.records(findings),
        "front": [_trade_off(point) for point in findings.front],
        "sensitivity": [swing(item) for item in findings.swings],
        "rejected": [rejection(item) for item in findings.rejected],
        "interaction": findings.interaction and interaction.record(findings.interaction),
        "envelopes": {
            "x_mm": _numbers(findings.x),
            **{name: envelope(forces) for name, forces in findings.envelopes.items()},
        },
    }


def _supplier(best: SupplierBest, difference: float) -> Record:
    return {
        "supplier": best.supplier,
        "cost": cost(best.design.cost),
        "difference": difference,
        "discount_to_win": best.discount,
        "missing": list(map(str, best.missing)),
        "conditions": conditions(best.design.conditions),
        "parts": _parts(best.design.parts),
        "bill": bill(best.design.bill),
    }


def product_best(best: ProductBest) -> Record:
    in_shear = best.main.part.role == "shear"
    force = number(best.force, 1e3)
    return {
        **part(best.main),
        "cost": number(best.cost.total),
        "frp_force_kN": None if in_shear else force,
        "frp_shear_kN": force if in_shear else None,
        "cost_per_m": number(best.cost_per_m),
    }


def rejection(item: Rejection) -> Record:
    product = item.product
    return {
        "manufacturer": product.manufacturer,
        "product": product.name,
        "role": item.role,
        "reason": str(item.reason),
    }


def envelope(forces: Envelope) -> Record:
    record = {
        "M_max_kNm": _numbers(forces.M_max / 1e6),
        "M_min_kNm": _numbers(forces.M_min / 1e6),
        "V_max_kN": _numbers(forces.V_max / 1e3),
        "V_min_kN": _numbers(forces.V_min / 1e3),
    }
    axial = np.where(np.abs(forces.N_max) >= np.abs(forces.N_min), forces.N_max, forces.N_min)
    if np.any(axial):
        record["N_kN"] = _numbers(axial / 1e3)
    for name, values in forces.accompanying.items():
        if np.any(axial) or "N" not in name:
            unit, size = ("kNm", 1e6) if name.startswith("M") else ("kN", 1e3)
            record[f"{name}_{unit}"] = _numbers(values / size)
    if forces.concurrent is not None:
        record["concurrent"] = forces.concurrent.tolist()
    return record


def _texts(item: object) -> Record:
    return {name: str(value) for name, value in vars(item).items()}


def _numbers(values: Array) -> list[float | None]:
    return [value if math.isfinite(value) else None for value in np.asarray(values, dtype=float).tolist()]


def _parts(parts: Iterable[PricedPart]) -> list[Record]:
    return [{**part(priced), "quantities": quantities(priced)} for priced in parts]


def _checks(results: Iterable[CheckResult]) -> list[Record]:
    return [{**check(result), "working": [_step(step) for step in result.working]} for result in results]


def _step(step: Step) -> Record:
    lines = [{**_texts(line), "value": number(line.value)} for line in step.lines]
    return {
        "title": str(step.title),
        "source": str(step.source),
        "recalled": bool(step.recalled),
        "lines": lines,
    }


def _distribution(findings: Findings) -> Record | None:
    if (deck := findings.scenario.deck) is None:
        return None
    return {
        name: {
            "moment": shares.moment,
            "shear": shares.shear,
            "uniform_moment": shares.lane_moment or shares.moment,
            "uniform_shear": shares.lane_shear or shares.shear,
            "girders": deck.layout.count(name, findings.scenario.member),
            "rated": any(girder.name == name for girder in deck.girders),
        }
        for name, shares in deck.shares.items()
    }


def _profile(profile: Profile) -> Record:
    return {
        "id": profile.id,
        "face": profile.face,
        "girder": profile.girder,
        "unit": profile.unit,
        "x_mm": _numbers(profile.x),
        "demand": _numbers(profile.demand),
        "capacity": _numbers(profile.capacity),
    }


def _design(design: Design) -> Record:
    return {
        "passed": design.passed,
        "conditions": conditions(design.conditions),
        "cost": cost(design.cost),
        "bill": bill(design.bill),
        "governing": design.governing.id,
        "parts": _parts(design.parts),
        "checks": _checks(design.checks),
        "ratings": list(map(rating, design.ratings)),
        "profiles": [_profile(profile) for profile in design.profiles],
        "stages": design.stages and stages.record(design.stages),
    }


def _alternative(design: Design, winner: Design) -> Record:
    saving = winner.cost.total - design.cost.total if winner.cost and design.cost else None
    return {"saving": number(saving), **_design(design)}


def _assessment(bare: Assessment) -> Record:
    return {
        "passed": bare.passed,
        "flexural_shortfall_kN": number(bare.flexural_shortfall, 1e3),
        "shear_shortfall_kN": number(bare.shear_shortfall, 1e3),
        "rating_factor": number(bare.rating_factor),
        "ratings": list(map(rating, bare.ratings)),
        "bases": [
            {
                "name": str(basis.name),
                "flexural_shortfall_kN": number(basis.flexural_shortfall, 1e3),
                "shear_shortfall_kN": number(basis.shear_shortfall, 1e3),
                "rating_factor": number(basis.rating_factor),
            }
            for basis in bare.bases
        ],
        "checks": _checks(bare.checks),
        "profiles": [_profile(profile) for profile in bare.profiles],
    }


def _trade_off(point: TradeOff) -> Record:
    design = point.design
    return {
        "cost": cost(design.cost),
        "conditions": conditions(design.conditions),
        "reserve": point.reserve,
        "carbon_kg": number(design.bill.carbon),
        "closure_days": number(design.bill.closure_days),
        "governing": design.governing.id,
        "parts": _parts(design.parts),
    }


def _search(findings: Findings) -> Record | None:
    summary = findings.search
    if summary is None:
        return None
    return {
        "method": summary.method,
        "reason": str(summary.reason),
        "candidates": int(summary.candidates),
        "evaluated": int(summary.evaluated),
        "feasible": int(summary.feasible),
        "unsolved": int(summary.unsolved),
        "proven_cheapest": bool(summary.proven_cheapest),
        "seconds": number(summary.seconds),
        "space": list(map(str, summary.space)),
        "why_prestress": str(findings.why_prestress) or None,
    }


def _obstacle(obstacle: Obstacle) -> Record:
    return {
        "check": check(obstacle.check),
        "load_share": number(obstacle.load_share),
        "nearest": _design(obstacle.nearest),
        "changes": [change(item) for item in obstacle.changes],
    }
