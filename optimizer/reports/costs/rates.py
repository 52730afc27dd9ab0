"""The Rates sheet, and amounts as formulas over it."""

import math
from collections.abc import Iterable

from optimizer.messages import Units
from optimizer.model.market import formula
from optimizer.model.market.costs import Amount, Rate
from optimizer.reports.figures import UNPRICED
from optimizer.reports.render import Cell, Cells, Column, Formula, Sheet, Table

_PRECEDENCE = {"<=": 0, "+": 1, "-": 1, "*": 2, "/": 2}
_FUNCTIONS = {"max": "MAX({})", "min": "MIN({})", "if": "IF({})", "ceil": "ROUNDUP(ROUND({},9),0)"}


class Ledger:
    """Knows the cell of every rate, and of every amount that is already in a table."""

    def __init__(self, used: Iterable[Rate], units: Units) -> None:
        self.units = units
        self._places: dict[str | formula.RateFormula, tuple[Cells, float]] = {}
        """By a rate's name, or by the amount: its cell, and the factor on its SI value there."""
        columns = [
            Column("Item", 42),
            Column("Rate", 12, "#,##0.00##", not_negative=True),
            Column("Unit", 11),
        ]
        columns += [
            Column("Status", 11),
            Column("Date", 11),
            Column("Basis", 62),
            Column("Name in [costs.rates]", 20),
        ]
        self._table = table = Table(columns, frozen=True)
        for rate in sorted({rate.name: rate for rate in used}.values(), key=_order):
            scale, known = units.factor(rate.full_unit), not math.isnan(rate.value)
            self._places[rate.name] = table.cell("Rate"), scale
            figure = Cell(rate.value * scale if known else None, "input", "0.0%" * (rate.unit == "%"))
            status = Cell(
                UNPRICED if not known else "assumed" if rate.assumed else "given", "caution" * rate.assumed
            )
            key = rate.name if rate.name.isidentifier() else None
            table.add(rate.title, figure, units.name(rate.full_unit), status, rate.date, rate.basis, key)

    def sheet(self, advice: str) -> Sheet:
        """`advice` says what in the workbook does not follow the rates."""
        note = f"Change a blue figure, and every cost in this workbook follows. {advice} An empty rate is unpriced."
        return Sheet("Rates", [self._table], "Rates", [note])

    def live(self, amount: Amount, place: Cells | None = None, scale: float = 1.0) -> Formula | float | str:
        """The amount times `scale`, for the cell at `place`, which later formulas then refer to.

        An empty rate makes it unpriced, never free.
        """
        value = UNPRICED if math.isnan(float(amount)) else float(amount) * scale
        if not isinstance(amount, formula.RateFormula):
            return value
        inputs: dict[str, None] = {}
        text = (
            self._text(amount, 0, inputs) if scale == 1 else f"{self._text(amount, 2, inputs)}*{scale:.15g}"
        )
        if place:
            self._places.setdefault(amount, (place, scale))
        return Formula(if_priced(",".join(inputs), len(inputs), text), value)

    def _text(self, amount: Amount, binding: int, inputs: dict[str, None]) -> str:
        """In brackets if it binds less tightly than `binding`. The cells that it reads are added to `inputs`."""
        if not isinstance(amount, formula.RateFormula):
            return f"{float(amount):.15g}"
        if place := self._places.get(amount) or (amount.rate and self._places[amount.rate.name]):
            cell, scale = str(place[0]), place[1]
            inputs[cell] = None
            return cell if scale == 1 else f"({cell}/{scale:.15g})"
        if amount.operation in _FUNCTIONS:
            return _FUNCTIONS[amount.operation].format(
                ",".join(self._text(a, 0, inputs) for a in amount.arguments)
            )
        precedence = _PRECEDENCE[amount.operation]
        text = amount.operation.join(
            self._text(a, precedence + bool(k), inputs) for k, a in enumerate(amount.arguments)
        )
        return f"({text})" if precedence < binding else text


def if_priced(cells: Cells | str, count: int, expression: str) -> str:
    """A formula that gives the expression where all `count` cells hold a number, and else "unpriced"."""
    return f'=IF(COUNT({cells})={count},{expression},"{UNPRICED}")'


def _order(rate: Rate) -> tuple[object, ...]:
    """The rate table's money, its other figures, what the suppliers add, and last the many products."""
    return (
        rate.name.startswith("price "),
        not rate.name.isidentifier(),
        not rate.currency,
        str(rate.title),
        rate.name,
    )
