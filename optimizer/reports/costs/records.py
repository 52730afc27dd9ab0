"""Costs, bills, rates and quotes as JSON."""

from collections.abc import Iterable

from optimizer.model.market.costs import Bill, Cost, Quote, Rate, Rates
from optimizer.model.results.findings import Swing
from optimizer.reports.records import Record, number


def cost(amounts: Cost | None) -> Record:
    """An unpriced design keeps the keys, each with null."""
    keys = ("total", "material", "labour", "other")
    return {key: None if amounts is None else number(getattr(amounts, key)) for key in keys}


def rates(given: Rates, bills: Iterable[Bill]) -> Record:
    """The cost model, with every figure that these bills use."""
    used = {rate.name: rate for bill in bills for rate in bill.rests_on}
    return {"model": given.model, "site": given.site, "used": [_rate(used[name]) for name in sorted(used)]}


def bill(item: Bill) -> Record:
    lines = [
        {
            "description": str(line.description),
            "stage": line.stage,
            "kind": line.kind,
            "unit": line.unit,
            "net": number(line.net),
            "with_waste": number(line.gross),
            "ordered": number(line.ordered),
            "rate": number(line.rate),
            "amount": number(line.amount),
            "assumed": line.assumed,
            "supplier": line.supplier or None,
        }
        for line in item.lines
    ]
    cuts = [
        {"manufacturer": cut.product.manufacturer, "product": cut.product.name}
        | {"length_mm": cut.length, "width_mm": number(cut.width), "pieces": int(cut.pieces)}
        | {"lap_mm": cut.lap or None}
        for cut in item.cuts
    ]
    return {
        "net_cost": number(item.net_cost),
        "assumed_share": number(item.assumed_share),
        "days": number(item.days),
        "closure_days": number(item.closure_days),
        "carbon_kg": number(item.carbon),
        "left_out": list(item.left_out),
        "lines": lines,
        "cuts": cuts,
    }


def swing(item: Swing) -> Record:
    changes = {"below": item.below, "above": item.above}
    return {"rate": item.rate.name, "low": item.low, "high": item.high} | {
        side: change and {"value": _stored(item.rate, change[0]), "rank": change[1]}
        for side, change in changes.items()
    }


def quote(item: Quote) -> Record:
    rows = [
        vars(line) | {"meaning": str(line.meaning) or None, "remark": str(line.remark)} for line in item.lines
    ]
    return {
        "supplier": item.supplier,
        "lead_time": item.lead_time or None,
        "exclusions": list(map(str, item.exclusions)),
        "rows": rows,
    }


def _stored(rate: Rate, value: float) -> float | None:
    """In the rate's own unit, which may be %."""
    return number(100 * value if rate.unit == "%" else value)


def _rate(rate: Rate) -> Record:
    known = {
        "name": rate.name,
        "title": str(rate.title),
        "value": _stored(rate, rate.value),
        "unit": rate.full_unit,
    }
    return known | {"assumed": rate.assumed, "date": rate.date, "basis": str(rate.basis)}
