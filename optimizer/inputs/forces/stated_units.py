"""The units that a scenario states for a table of forces that has none."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from optimizer.inputs import units
from optimizer.inputs.files.tables import Table
from optimizer.messages import say

_QUANTITIES = ("force", "moment", "length")


def by_quantity(stated: Iterable[str]) -> dict[str, str]:
    """Unless it is stated too, a moment is in the unit of force times that of length."""
    found: dict[str, str] = {}
    for unit in stated:
        quantity = next((name for name in units.quantities_of(unit) if name in _QUANTITIES), None)
        if quantity is None or quantity in found:
            raise ValueError(say("forces-stated-unit-wrong", unit=unit, twice=quantity))
        found[quantity] = unit
    if "moment" in units.quantities_of(product := f"{found.get('force')} {found.get('length')}"):
        found.setdefault("moment", product)
    return found


def state_units(table: Table, quantities: Mapping[str, str], stated: Mapping[str, str]) -> list[str]:
    """Give the columns that have no unit the stated one. Returns the headings of those that still have none."""
    missing = []
    for column, quantity in quantities.items():
        if (heading := table.headings.get(column)) and not heading.unit:
            table.headings[column] = replace(heading, unit=stated.get(quantity, ""))
            if quantity not in stated and table.rows and table.rows[0].text(column)[-1:].isdigit():
                missing.append(heading.text)
    return missing
