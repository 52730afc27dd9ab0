"""Price a design that someone else made. Nothing is checked."""

from dataclasses import replace

from optimizer.costing import bill, sensitivity, suppliers
from optimizer.costing.schedule import sourced, substitutes
from optimizer.model.estimate import Estimate, Schedule


def price(schedule: Schedule) -> Estimate:
    entries, rates = sourced(schedule), schedule.rates
    own = bill.of_job([entry.work for entry in entries], rates)
    warnings = [
        *schedule.warnings,
        *suppliers.warnings(rates, own, [entry.work.product for entry in entries]),
    ]
    warnings += [
        f"{entry.mark}: {product.name} comes in lengths of {product.roll_length / 1e3:g} m, and must not be spliced."
        for entry in entries
        if (product := entry.work.product).technique != "sheet"
        and product.roll_length
        and entry.length > product.roll_length
    ]
    found = tuple(substitutes(entries, schedule.products, rates))
    return Estimate(
        replace(schedule, entries=entries), own, found, sensitivity.swings([own]), tuple(warnings)
    )
