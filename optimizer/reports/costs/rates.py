"""The Rates sheet, and amounts as formulas over it."""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from optimizer.messages import Units
from optimizer.model.market import formula
from optimizer.model.market.costs import Amount, Rate
from optimizer.reports.figures import UNPRICED
from optimizer.reports.render import Cell, Cells, Column, Formula, Sheet, Table

_PRECEDENCE = {"<=": 0, "+": 1, "-": 1, "*": 2, "/": 2}
_FUNCTIONS = {"max": "MAX({})", "min": "MIN({})", "if": "IF({})", "ceil": "ROUNDUP(ROUND({},9),0)"}
_LONGEST_PIECE = 1800
"""In characters. A longer piece of a formula gets a cell of its own, which keeps all well within Excel's limits."""


class _Piece(NamedTuple):
    """Part of a formula, with the cells and ranges that it reads and how many cells each has."""

    text: str
    inputs: Mapping[str, int]

    def guarded(self) -> str:
        return if_priced(",".join(self.inputs), sum(self.inputs.values()), self.text)


def _joined(operator: str, pieces: Sequence[_Piece], form: str = "{}") -> _Piece:
    inputs = {cells: count for piece in pieces for cells, count in piece.inputs.items()}
    return _Piece(form.format(operator.join(piece.text for piece in pieces)), inputs)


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
        self._subtotals = Table([Column("Subtotal", 90, "#,##0.00##")])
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
        about = "Parts of the sums in a large bill, which are too long for one formula."
        subtotals = Sheet("Subtotals", [self._subtotals], "Subtotals", [about], standing="hidden")
        return Sheet("Rates", [self._table, subtotals], "Rates", [note])

    def live(self, amount: Amount, place: Cells | None = None, scale: float = 1.0) -> Formula | float | str:
        """The amount times `scale`, for the cell at `place`, which later formulas then refer to.

        An empty rate makes it unpriced, never free.
        """
        value = UNPRICED if math.isnan(float(amount)) else float(amount) * scale
        if not isinstance(amount, formula.RateFormula):
            return value
        piece = self._piece(amount, 0 if scale == 1 else 2)
        if scale != 1:
            piece = piece._replace(text=f"{piece.text}*{scale:.15g}")
        if place:
            self._places.setdefault(amount, (place, scale))
        return Formula(piece.guarded(), value)

    def _piece(self, amount: Amount, binding: int) -> _Piece:
        """In brackets if it binds less tightly than `binding`."""
        if not isinstance(amount, formula.RateFormula):
            return _Piece(f"{float(amount):.15g}", {})
        if place := self._places.get(amount) or (amount.rate and self._places[amount.rate.name]):
            cell, scale = str(place[0]), place[1]
            return _Piece(cell if scale == 1 else f"({cell}/{scale:.15g})", {cell: 1})
        if amount.operation in _FUNCTIONS:
            piece = _joined(",", [self._piece(a, 0) for a in amount.arguments], _FUNCTIONS[amount.operation])
        else:
            precedence = _PRECEDENCE[amount.operation]
            terms = [self._piece(a, precedence + bool(k)) for k, a in enumerate(amount.arguments)]
            piece = _joined(amount.operation, terms, "({})" if precedence < binding else "{}")
            if amount.operation == "+" and len(piece.text) > _LONGEST_PIECE:
                return self._summed(terms, amount.arguments)
        if len(piece.text) > _LONGEST_PIECE and amount.operation != "<=":
            self._places[amount] = self._subtotals.cell(0), 1.0
            return self._summed([piece], [amount])
        return piece

    def _summed(self, terms: Sequence[_Piece], amounts: Sequence[Amount]) -> _Piece:
        """The sum of subtotals, each of as many terms as fit."""
        table, first, start, length = self._subtotals, len(self._subtotals.rows), 0, 0
        for end, term in enumerate(terms, start=1):
            length += len(term.text) + 1
            if end == len(terms) or length + len(terms[end].text) > _LONGEST_PIECE:
                piece, value = _joined("+", terms[start:end]), sum(map(float, amounts[start:end]))
                table.add(
                    Formula(piece.guarded(), UNPRICED if math.isnan(value) else value)
                    if piece.inputs
                    else value
                )
                start, length = end, 0
        cells = str(table.cells(0, first, len(table.rows) - 1))
        return _Piece(f"SUM({cells})", {cells: len(table.rows) - first})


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
