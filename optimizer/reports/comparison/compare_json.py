"""The content of compare.json."""

from optimizer.model.results.comparison import CodeComparison, UnderCode
from optimizer.reports.costs.records import cost
from optimizer.reports.design.conditions import ids
from optimizer.reports.design.parts import products_of
from optimizer.reports.design.records import conditions, part, part_keys
from optimizer.reports.records import Record, number

FORMAT = 1


def record(comparison: CodeComparison) -> Record:
    return {
        "format": FORMAT,
        "name": comparison.name,
        "currency": comparison.currency,
        "sample": list(map(part_keys, comparison.sample)),
        "codes": [frame_row(entry) | _details(entry) for entry in comparison.codes],
    }


def _details(entry: UnderCode) -> Record:
    best, alternatives = entry.best, entry.findings.alternatives if entry.findings else ()
    return {
        "conditions": conditions(best.conditions if best else ()),
        "parts": list(map(part, best.parts if best else ())),
        "alternatives": [
            {"cost": cost(design.cost)["total"], "conditions": conditions(design.conditions)}
            | {"parts": list(map(part, design.parts))}
            for design in alternatives
        ],
    }


def frame_row(entry: UnderCode) -> Record:
    flexure, shear, axial = map(entry.bare_check, ("flexure", "shear", "axial"))
    return {
        "code": entry.code,
        "trust": str(entry.trust),
        "status": entry.status,
        "flexure_utilisation": flexure and number(flexure.utilisation),
        "axial_utilisation": axial and number(axial.utilisation),
        "shear_utilisation": shear and number(shear.utilisation),
        "rating_factor": entry.findings and number(entry.findings.assessment.rating_factor),
        "cost": cost(entry.best.cost if entry.best else None)["total"],
        "products": entry.best and products_of(entry.best.parts),
        "conditions": ids(entry.best.conditions if entry.best else ()),
        "sample_frp_stress_MPa": number(entry.frp_stress),
        "sample_passes": entry.sample_passes,
        "notes": " ".join(map(str, entry.notes)),
    }
