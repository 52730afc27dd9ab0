"""The units that a result is shown in. Results hold SI, and are converted as they are written."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from optimizer import messages
from optimizer.messages.units import _US
from optimizer.model.scenario import Scenario
from optimizer.reports.figures import decimals_for, significant, trimmed, with_unit

_NUMBER = r"(?:\d{1,3}(?:,\d{3})+|\d+)(?:\.\d+)?(?:e[+-]?\d+)?"
_JOINED = rf"{_NUMBER}(?:(?: (?:to|and|or|against|×|\+) -?|–){_NUMBER})*"
_LISTED = rf"(?<=s of )(?:{_NUMBER}, )+{_JOINED}"
_ONE = "|".join(sorted(map(re.escape, _US), key=len, reverse=True))
_QUANTITY = (
    rf"(?<![\w./])(?P<numbers>{_LISTED}|{_JOINED}) "
    rf"(?P<unit>(?:{_ONE})(?:/(?:{_ONE}))?|(?:[A-Z]{{3}}|h)/(?:{_ONE}))(?![\w/·]| CO₂)"
)


class Verbatim(str):
    """Text whose figures are not to be converted."""

    __slots__ = ()


@dataclass(frozen=True)
class Units(messages.Units):
    """`names` are the user's own words, which stay as they are even where they hold a size."""

    names: tuple[str, ...] = ()

    @classmethod
    def of(cls, scenario: Scenario) -> "Units":
        return cls(True, tuple(_names(scenario))) if scenario.units == "us" else SI

    def with_unit(self, value: float, unit: str) -> str:
        return with_unit(value * self.factor(unit), self.name(unit))

    def text(self, text: messages.Text) -> str:
        """With every figure that is followed by its unit converted: "1.2 mm", "1 to 8 m", "gaps of 0, 50 mm"."""
        if isinstance(text, messages.Message):
            return text.text(self)
        if not self.us or isinstance(text, Verbatim):
            return text
        return self._pattern.sub(self._converted, text)

    @cached_property
    def _pattern(self) -> re.Pattern[str]:
        sized = {name for name in self.names if re.search(r"\d", name) and re.search(r"[^\W\d]", name)}
        kept = (rf"(?<!\w){re.escape(name)}(?!\w)" for name in sorted(sized, key=len, reverse=True))
        return re.compile("|".join([*kept, _QUANTITY]))

    def _converted(self, found: re.Match[str]) -> str:
        if not (unit := found["unit"]):
            return found[0]
        numbers = re.sub(_NUMBER, lambda number: self._figure(number[0], unit), found["numbers"])
        return f"{numbers} {self.name(unit)}"

    def _figure(self, written: str, unit: str) -> str:
        factor = self.factor(unit)
        value = float(written.replace(",", "")) * factor
        if unit == "m":
            return trimmed(value, 2)
        if "e" not in written and sum(map(str.isdigit, written)) >= 4:
            # The figure was rounded once, so 34.47 MPa is the 5 ksi that the user wrote, and not 4.999.
            doubt = factor * 10.0 ** -len(written.partition(".")[2]) / 2
            shorter = (round(value, decimals) for decimals in range(decimals_for(value)))
            value = next((short for short in shorter if abs(short - value) <= doubt), value)
        return significant(value)


SI = Units()


def _names(scenario: Scenario) -> Iterator[str]:
    yield from (scenario.name, scenario.project, scenario.author, scenario.source)
    quotes = scenario.rates.quotes
    for product in (*scenario.products, *(product for quote in quotes for product in quote.products)):
        yield from (product.name, product.manufacturer, product.supplier)
    yield from (vehicle.name for vehicle in scenario.vehicles)
    yield from (keep_out.name for keep_out in scenario.member.keep_outs)
    yield from (system.name for system in scenario.anchor_systems)
