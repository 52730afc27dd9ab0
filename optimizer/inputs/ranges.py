"""The bounds that real members and products keep to, and positions along a member."""

from collections.abc import Iterator
from dataclasses import dataclass

from optimizer.inputs import units
from optimizer.inputs.faults import Faults
from optimizer.messages import Quantity, Text, say

_US_NEIGHBOURS = {"psi": "ksi", "ksi": "psi", "in": "ft", "ft": "in", "lb": "kip", "lbf": "kip", "plf": "klf"}


@dataclass(frozen=True)
class Range:
    """The bounds of a quantity, in `unit`. A value nearer to zero than `least`, but not zero, is a typing error."""

    quantity: str
    low: float
    high: float
    unit: str = ""
    least: float = 0.0

    @property
    def size(self) -> float:
        """Of one `unit`, in N, mm, MPa or degrees."""
        return units.factor(self.unit, self.quantity)

    @property
    def bounds(self) -> dict[str, Quantity]:
        """As the values `low` and `high` of a message."""
        return {"low": self.shown(self.low), "high": self.shown(self.high)}

    def shown(self, number: float) -> Quantity:
        """A number in `unit`, as a value of a message."""
        return Quantity(number, self.unit.replace("2", "²").replace("3", "³"))

    def holds(self, number: float) -> bool:
        inside = self.low - 1e-9 * abs(self.low) <= number <= self.high + 1e-9 * abs(self.high)
        return inside and not 0 < abs(number) < self.least * (1 - 1e-9)

    def read(self, value: object) -> float:
        """A value with its unit, such as "400 mm", in N, mm, MPa or degrees."""
        found = units.parse(value, self.quantity) / self.size
        if self.holds(found):
            return found * self.size
        meant = next(self._likely(str(value), found), None)
        if self.low <= found <= self.high:
            raise ValueError(
                say("value-too-small", value=repr(value), least=self.shown(self.least), meant=meant)
            )
        raise ValueError(say("value-out-of-range", value=repr(value), meant=meant, **self.bounds))

    def _likely(self, written: str, found: float) -> Iterator[Text | Quantity]:
        """What would fit: for a US unit its neighbour, else the value after a slip of the decimal point."""
        _, digits, unit = units.split_amount(written)
        other = _US_NEIGHBOURS.get(unit.lower(), "")
        if other and self.holds(
            found * units.factor(other, self.quantity) / units.factor(unit, self.quantity)
        ):
            yield f"{digits} {other}"
        slips = {"ratio": (100, 1000), "area": (100, 1e6)}.get(self.quantity, (1000,))
        for number in (number for slip in slips for number in (found * slip, found / slip)):
            if number and self.holds(number):
                yield self.shown(number)


def position(faults: Faults, key: str, x: float, length: float) -> float:
    """Rounding may take a position 1 mm past the member's end."""
    if x > length + 1.0:
        faults.add(key, say("value-beyond-member", x=x, length=length))
    return min(x, length)


def stretch(
    faults: Faults, key: str, start: float | None, end: float | None, length: float
) -> tuple[float, float]:
    """A stretch of the member; by default all of it."""
    start, end = start or 0.0, position(faults, f"{key}.end", length if end is None else end, length)
    if end < start + 1.0:
        faults.add(f"{key}.start", say("value-start-after-end", start=start, end=end))
    return start, end
