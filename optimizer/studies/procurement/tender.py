"""The bill of pay items for a job."""

from collections.abc import Sequence

from optimizer.costing import pay_items
from optimizer.messages import Text, Units, say
from optimizer.model.input_hash import digest
from optimizer.model.market.costs import Bill, Rates
from optimizer.model.results.tender import Tender


def of_bill(
    name: str,
    bill: Bill,
    rates: Rates,
    units: Units,
    members: Sequence[tuple[str, int, tuple[Text, ...]]],
    warnings: Sequence[Text] = (),
) -> Tender:
    """Its reference changes with the items and their quantities, and not with our prices."""
    items = pay_items.pay_items(bill, rates, units)
    reference = digest(name, rates.currency, [(i.number, i.description, i.unit, i.quantity) for i in items])
    return Tender(
        name,
        f"FRP-{reference[:8].upper()}",
        rates.currency,
        items,
        {code: rate.value for code, rate in rates.exchange.items()},
        pay_items.overhead(rates),
        rates.rate("mobilisation").value,
        tuple(members),
        (*warnings, *([say("tender-by-share")] if rates.model == "share" else [])),
    )
