"""The Rates sheet, and the amounts of a bill printed as formulas over it."""

import math
from collections.abc import Iterable

from optimizer.model import formula
from optimizer.model.costs import Amount, Rate
from optimizer.reports.figures import UNPRICED
from optimizer.reports.sheet import Book, Column, Formula, Sheet, Styled
from optimizer.reports.units import Verbatim

MONEY = "#,##0"
_NOT_NEGATIVE = {"validate": "decimal", "criteria": ">=", "value": 0}
_PRECEDENCE = {"<=": 0, "+": 1, "-": 1, "*": 2, "/": 2}
_FUNCTIONS = {"max": "MAX({})", "min": "MIN({})", "if": "IF({})", "ceil": "ROUNDUP(ROUND({},9),0)"}


Place = tuple[str, float]
"""A cell, and how many times its SI value it shows."""


class Ledger:
    """Knows the cell of every rate, and of every amount that is already on a sheet."""

    def __init__(self, rates: dict[str, Place]) -> None:
        self._rates = rates
        self._cells: dict[formula.Formula, Place] = {}

    def cell(self, amount: Amount, address: str = "", scale: float = 1.0) -> Formula | float | str:
        """Later amounts on the same sheet refer to `address`. An empty rate makes it unpriced, never free."""
        value = UNPRICED if math.isnan(float(amount)) else float(amount) * scale
        if not isinstance(amount, formula.Formula):
            return value
        inputs: dict[str, None] = {}
        text = (
            self._text(amount, 0, inputs) if scale == 1 else f"{self._text(amount, 2, inputs)}*{scale:.15g}"
        )
        if address:
            self._cells.setdefault(amount, (address, scale))
        return Formula(f'=IF(COUNT({",".join(inputs)})={len(inputs)},{text},"{UNPRICED}")', value)

    def _text(self, amount: Amount, binding: int, inputs: dict[str, None]) -> str:
        if not isinstance(amount, formula.Formula):
            return f"{float(amount):.15g}"
        if place := self._cells.get(amount) or (amount.rate and self._rates[amount.rate.name]):
            cell, scale = place
            inputs[cell] = None
            return cell if scale == 1 else f"({cell}/{scale:.15g})"
        if amount.operation in _FUNCTIONS:
            return _FUNCTIONS[amount.operation].format(
                ",".join(self._text(a, 0, inputs) for a in amount.arguments)
            )
        own = _PRECEDENCE[amount.operation]
        text = amount.operation.join(
            self._text(a, own + bool(k), inputs) for k, a in enumerate(amount.arguments)
        )
        return f"({text})" if own < binding else text


def basis(rate: Rate) -> str:
    return UNPRICED if math.isnan(rate.value) else "assumed" if rate.assumed else "given"


def write(book: Book, used: Iterable[Rate], advice: str) -> Ledger:
    columns = [Column("Item", 42), Column("Rate", 12, "#,##0.00"), Column("Unit", 11), Column("Status", 11)]
    sheet = Sheet(
        book,
        "Rates",
        [*columns, Column("Date", 11), Column("Basis", 62), Column("Name in [costs.rates]", 20)],
    )
    sheet.title(
        "Rates",
        f"Change a blue figure, and every cost in this workbook follows. {advice} An empty rate is unpriced.",
    )
    sheet.header(freeze=True)
    cells, first = {}, sheet.row
    rates = sorted(
        {rate.name: rate for rate in used}.values(), key=lambda rate: (_group(rate), rate.title, rate.name)
    )
    for rate in rates:
        scale = book.units.factor(rate.full_unit)
        cells[rate.name] = f"Rates!$B${sheet.row}", scale
        look = "0.0%" if rate.unit == "%" else "#,##0.00##"
        figure = Styled(None if math.isnan(rate.value) else rate.value * scale, "input", look)
        status = Styled(basis(rate), "caution" * rate.assumed)
        key = rate.name if rate.name.isidentifier() else None
        sheet.line(
            [
                rate.title,
                figure,
                book.units.name(rate.full_unit),
                status,
                rate.date,
                Verbatim(rate.basis),
                key,
            ]
        )
    if cells:
        sheet.worksheet.data_validation(first - 1, 1, sheet.row - 2, 1, dict(_NOT_NEGATIVE))
    return Ledger(cells)


def _group(rate: Rate) -> tuple[bool, bool, bool]:
    """The table's money, its other figures, what the suppliers add, and last the many products."""
    return rate.name.startswith("price "), not rate.name.isidentifier(), not rate.currency
