"""The content of options.json."""

from optimizer._version import __version__
from optimizer.model.input_hash import input_hash
from optimizer.model.market.costs import Bill
from optimizer.model.results.findings import Design
from optimizer.model.results.options import DISCOUNT_RATES, Curve, Option, OptionFindings, ranked
from optimizer.reports.costs import records as costs
from optimizer.reports.design import conditions
from optimizer.reports.design import records as designs
from optimizer.reports.options import answer
from optimizer.reports.records import Record, number

FORMAT = 1


def record(findings: OptionFindings) -> Record:
    scenario = findings.scenario
    return {
        "format": FORMAT,
        "version": __version__,
        "name": scenario.name,
        "input_hash": input_hash(scenario),
        "code": scenario.code,
        "currency": scenario.rates.currency,
        "target_rating": scenario.target_rating,
        "discount_rate": findings.rate,
        "period_years": findings.outlook.period,
        "answer": list(map(str, answer.lines(findings))),
        "options": [frame_row(findings, option) | _details(option) for option in findings.options],
        "by_discount_rate": [_at(findings, rate) for rate in DISCOUNT_RATES],
        "ratings": [designs.rating(rated) for rated in findings.ratings],
        "capacity": findings.curve and _curve(findings.curve),
        "rates": costs.rates(scenario.rates, [Bill(rests_on=tuple(answer.rates_used(findings)))]),
        "warnings": list(map(str, findings.warnings)),
        "assumptions": list(map(str, findings.assumptions)),
        "not_checked": [{"id": item.id, "reason": str(item.reason)} for item in findings.not_checked],
    }


def frame_row(findings: OptionFindings, option: Option) -> Record:
    measure = option.measure
    return {
        "name": measure.name,
        "kind": measure.kind,
        "safe": bool(measure.safe),
        "recommended": option is findings.recommended,
        "designed_by": measure.designer,
        "rating_factor": number(measure.rating),
        "posted_factor": measure.posted,
        "first_cost": None if measure.cost is None else float(measure.cost),
        "closure_days": None if measure.cost is None else float(measure.closure_days),
        "life_years": answer.life(findings, measure),
        "carbon_kg": number(measure.carbon),
        "present_value": option.present_value(findings.rate),
        "owner_present_value": option.present_value(findings.rate, "owner"),
        "users_present_value": option.present_value(findings.rate, "users"),
        "conditions": conditions.ids(measure.conditions),
        "description": str(answer.description(measure)),
    }


def _details(option: Option) -> Record:
    flows = [
        {"title": flow.title, "payer": flow.payer, "first_year": flow.first, "last_year": flow.last}
        | {"amount": float(flow.amount)}
        for flow in option.flows or ()
    ]
    design = option.measure.design
    checks = [designs.check(check) for check in design.checks] if design else []
    return {
        "risk": option.measure.risk,
        "level": option.measure.level,
        "postings": [{"load": r.load, "posting_kN": number(r.posting, 1e3)} for r in option.measure.postings],
        "conditions": designs.conditions(option.measure.conditions),
        "flows": flows,
        "parts": _parts(design),
        "checks": checks,
        "warnings": list(map(str, option.measure.warnings)),
    }


def _parts(design: Design | None) -> list[Record]:
    return [designs.part(priced) for priced in design.parts] if design else []


def _at(findings: OptionFindings, rate: float) -> Record:
    return {
        "discount_rate": rate,
        "recommended": next((option.measure.name for option in ranked(findings.options, rate)), None),
        "present_values": [option.present_value(rate) for option in findings.options],
    }


def _curve(curve: Curve) -> Record:
    steps = [
        {
            "target_rating": step.target,
            "first_cost": costs.cost(step.design.cost)["total"],
            "governing": step.design.governing.id,
            "conditions": designs.conditions(step.design.conditions),
            "parts": _parts(step.design),
        }
        for step in curve.steps
    ]
    limit = curve.limit and designs.check(curve.limit)
    return {"without_frp": curve.bare, "steps": steps, "ceiling": curve.ceiling, "ceiling_check": limit}
