"""How the total moves with each rate, and where another design becomes cheaper."""

from collections.abc import Sequence

from optimizer.messages import Text, Units, joined, say
from optimizer.model.market.costs import Bill
from optimizer.model.results.findings import Swing
from optimizer.reports.costs.sentences import rate_value
from optimizer.reports.render import (
    Axis,
    Block,
    Bullets,
    Cell,
    Chart,
    Column,
    Series,
    Sheet,
    Statement,
    Table,
)

_METHOD = (
    "Each rate moves 30 % down and up, one at a time. The designs are kept; a new run may find a better one."
)
_CHARTED, _NAMED = 12, 3
_CHANGE = "+#,##0;-#,##0;0"


def summary(swings: Sequence[Swing]) -> Text:
    deciding = [swing.rate.title for swing in swings if swing.below or swing.above]
    if not deciding:
        return "It stays the cheapest of the ranked designs when any one rate moves by 30 %."
    return say("rates-that-decide", titles=deciding[:_NAMED], more=len(deciding[_NAMED:]) or None)


def sheet(swings: Sequence[Swing], bill: Bill, currency: str, units: Units) -> Sheet:
    table = _table(swings, bill, currency, units)
    note = f"{_METHOD} This sheet does not follow the Rates sheet."
    return Sheet("Sensitivity", [table, _tornado(table, currency)], "How sure is the cost?", [note])


def printed(swings: Sequence[Swing], bill: Bill, currency: str, units: Units) -> list[Block]:
    """For a page: the chart, and the rates that could change the winner."""
    deciding = [
        say("rate-that-decides", title=swing.rate.title, now=rate_value(swing.rate), winners=winners)
        for swing in swings
        if (winners := _other_winners(swing))
    ]
    return [
        _tornado(_table(swings, bill, currency, units), currency),
        Statement(_METHOD, "note"),
        Bullets(deciding),
    ]


def _table(swings: Sequence[Swing], bill: Bill, currency: str, units: Units) -> Table:
    columns = [Column("Rate", 44), Column("Value", 11, "#,##0.00"), Column("Unit", 11)]
    columns += [Column(f"At {step} %", 12, _CHANGE, currency) for step in ("-30", "+30")]
    table = Table([*columns, Column("Another design is cheaper", 48)], frozen=True)
    total = bill.cost.total if bill.cost else 0.0
    for swing in swings:
        rate = swing.rate
        value = Cell(rate.value * units.factor(rate.full_unit), number="0.0%" * (rate.unit == "%"))
        changes = round(swing.low - total, 2), round(swing.high - total, 2)
        table.add(rate.title, value, units.name(rate.full_unit), *changes, _other_winners(swing))
    return table


def _tornado(table: Table, currency: str) -> Chart:
    names, lower, higher = (table.cells(c).up_to(_CHARTED) for c in ("Rate", "At -30 %", "At +30 %"))
    series = [
        Series("Rate 30 % lower", names, lower, "light"),
        Series("Rate 30 % higher", names, higher, "dark"),
    ]
    return Chart("Change of the total with each rate", Axis(), Axis("", currency, _CHANGE), series, "bars")


def _other_winners(swing: Swing) -> Text:
    sides = (("below", swing.below), ("above", swing.above))
    found = (
        say("other-winner", rank=at[1], rate=rate_value(swing.rate, at[0]), side=side)
        for side, at in sides
        if at
    )
    return joined(found, "; ")
