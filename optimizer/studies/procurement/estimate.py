"""Price a design that someone else made. Nothing is checked."""

from dataclasses import replace

from optimizer.costing import bill, sensitivity, suppliers
from optimizer.costing.schedule import sourced, substitutes
from optimizer.messages import Units, say
from optimizer.model.results.estimate import Estimate, Schedule


def price(schedule: Schedule, units: Units) -> Estimate:
    entries, rates = sourced(schedule), schedule.rates
    priced = bill.of_works([entry.work for entry in entries], rates)
    warnings = [
        *schedule.warnings,
        *suppliers.warnings(rates, priced, [entry.work.product for entry in entries]),
    ]
    warnings += [
        say("piece-longer-than-coil", mark=entry.mark, product=product.name, length=product.roll_length)
        for entry in entries
        if (product := entry.work.product).technique != "sheet"
        and product.roll_length
        and entry.length > product.roll_length
    ]
    found, swings = tuple(substitutes(entries, schedule.products, rates)), sensitivity.swings([priced])
    return Estimate(replace(schedule, entries=entries), priced, found, swings, tuple(warnings), units)
