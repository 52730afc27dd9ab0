"""Bills and rates in words."""

import math

from optimizer.messages import Quantity, Text, say
from optimizer.model.market.costs import Bill, Rate
from optimizer.reports.figures import counted


def rate_value(rate: Rate, value: float | None = None) -> Text:
    """The rate, or another value of it, with its unit."""
    value = rate.value if value is None else value
    return say("quantity", of=Quantity(100 * value if rate.unit == "%" else value, rate.full_unit))


def effort(bill: Bill) -> str:
    closed = f", {bill.closure_days:,.0f} with a closure" if bill.closure_days else ""
    shifts = counted(int(bill.days), "shift")
    return f"{shifts} on site{closed}, before curing, and {bill.carbon:,.0f} kg CO₂e in FRP and resin."


def assumed_share(bill: Bill) -> Text:
    """How much of the total is not quoted; empty where all is."""
    if bill.cost is None or not bill.assumed_share:
        return ""
    prices = sorted(
        (rate.title for rate in bill.rests_on if rate.assumed and rate.name.startswith("price ")), key=str
    )
    return say("bill-assumed-share", percent=math.ceil(100 * bill.assumed_share - 1e-9), prices=prices)


def missing_rates(bill: Bill) -> Text:
    titles = sorted((rate.title for rate in bill.rests_on if math.isnan(rate.value)), key=str)
    return say("bill-missing-rates", titles=titles)


def left_out(bill: Bill) -> Text:
    return say("estimate-leaves-out", items=bill.left_out) if bill.left_out else ""
