"""Bills, rates and their sensitivity in words."""

import math
from collections.abc import Sequence

from optimizer.model.costs import Bill, BillLine, Rate
from optimizer.model.results import SupplierBest, Swing
from optimizer.reports.figures import UNPRICED, counted, money
from optimizer.reports.units import Units

SWINGS = (
    "Each rate moves 30 % down and up, one at a time. The designs are kept; a new run may find a better one."
)


def value(rate: Rate, units: Units, figure: float | None = None) -> str:
    figure = rate.value if figure is None else figure
    return units.with_unit(100 * figure if rate.unit == "%" else figure, rate.full_unit)


def figures_of(line: BillLine, currency: str, units: Units) -> list[str]:
    """Net, ordered, rate and amount."""
    net, ordered, rate, amount = map(float, (line.net, line.ordered, line.rate, line.amount))
    scale = units.factor(line.unit)
    net, ordered, rate = net * scale, ordered * scale, rate / scale
    texts = (
        f"{net:,.2f}",
        f"{ordered:,.2f}",
        f"{100 * rate:.1f} %" if line.unit == currency else f"{rate:,.2f}",
        money(amount),
    )
    return [
        UNPRICED if math.isnan(x) else text
        for x, text in zip((net, ordered, rate, amount), texts, strict=True)
    ]


def effort(bill: Bill) -> str:
    closed = f", {bill.closure_days:,.0f} with a closure" if bill.closure_days else ""
    shifts = counted(int(bill.days), "shift")
    return f"{shifts} on site{closed}, before curing, and {bill.carbon:,.0f} kg CO₂e in FRP and resin."


def assumed(bill: Bill) -> str:
    """Empty where nothing is."""
    if bill.cost is None or not bill.assumed_share:
        return ""
    prices = [rate.title for rate in bill.rests_on if rate.assumed and rate.name.startswith("price ")]
    among = (
        f", among them the price{'s' * (len(prices) > 1)} of {' and '.join(sorted(prices))}" if prices else ""
    )
    share = math.ceil(100 * bill.assumed_share - 1e-9)
    return f"Assumed, not quoted: {share} % of the total rests on assumed rates{among}."


def unpriced(bill: Bill) -> str:
    names = sorted(rate.title for rate in bill.rests_on if math.isnan(rate.value))
    return f"No figure was given for: {'; '.join(names)}."


def switches(swing: Swing, units: Units) -> str:
    sides = (("below", swing.below), ("above", swing.above))
    return "; ".join(
        f"rank {at[1]} at {value(swing.rate, units, at[0])} or {side}" for side, at in sides if at
    )


def sureness(swings: Sequence[Swing]) -> str:
    upsets = [swing.rate.title for swing in swings if swing.below or swing.above]
    if not upsets:
        return "It stays the cheapest of the ranked designs when any one rate moves by 30 %."
    more = f" and {len(upsets) - 3} more" if len(upsets) > 3 else ""
    return f"Another ranked design is cheaper if one of these rates moves up to 30 %: {'; '.join(upsets[:3])}{more}."


def discount(best: SupplierBest) -> str:
    if best.discount is None:
        return "none would do"
    return f"{100 * best.discount:.1f} %" if best.discount else "cheapest"
