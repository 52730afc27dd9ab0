"""The content of bill.json."""

from optimizer._version import __version__
from optimizer.model.results.estimate import Entry, Estimate
from optimizer.reports.costs import records as costs
from optimizer.reports.procurement.estimate import APPROVAL, answer
from optimizer.reports.records import Record, number

FORMAT = 1


def record(estimate: Estimate) -> Record:
    schedule = estimate.schedule
    return {
        "format": FORMAT,
        "version": __version__,
        "name": schedule.name,
        "answer": list(map(str, answer(estimate))),
        "currency": schedule.rates.currency,
        "cost": costs.cost(estimate.bill.cost),
        "bill": costs.bill(estimate.bill),
        "parts": [_entry(entry) for entry in schedule.entries],
        "substitutes": [
            {
                "replaces": substitute.specified.name,
                "parts": [_entry(entry) for entry in substitute.entries],
                "stiffness_ratio": substitute.stiffness,
                "force_ratio": substitute.force,
                "total": number(substitute.total),
                "status": APPROVAL,
            }
            for substitute in estimate.substitutes
        ],
        "rates": costs.rates(schedule.rates, [estimate.bill]),
        "quotes": [costs.quote(quote) for quote in schedule.rates.quotes],
        "sensitivity": [costs.swing(swing) for swing in estimate.swings],
        "warnings": list(map(str, estimate.warnings)),
    }


def _entry(entry: Entry) -> Record:
    work, product = entry.work, entry.work.product
    return {
        "mark": entry.mark,
        "role": work.role,
        "manufacturer": product.manufacturer,
        "product": product.name,
        "supplier": product.supplier,
        "face": work.face,
        "count": entry.count,
        "layers": entry.layers,
        "width_mm": entry.width,
        "length_mm": entry.length,
        "members": work.times,
        "anchors": number(work.quantities.anchors),
        "anchor_system": work.system.name if work.system else None,
    }
