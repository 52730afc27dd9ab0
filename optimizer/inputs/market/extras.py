"""[costs.items]: repairs, coating, design fees and the user's own items, each by its quantity."""

import re
from collections.abc import Mapping
from dataclasses import replace

from optimizer.inputs import units
from optimizer.inputs.faults import Faults, did_you_mean
from optimizer.inputs.market.offers.words import english_unit
from optimizer.inputs.market.rates import no_exchange, parsed_rate
from optimizer.messages import say
from optimizer.model.market.costs import DESIGN, EXTRAS, Extra, Rate, Rates

_MEASURES = {"area": ("m2", 1e6), "length": ("m", 1e3)}


def read_extras(given: Mapping[str, object], rates: Rates, faults: Faults) -> tuple[Extra, ...]:
    found = []
    for name, value in given.items():
        with faults.at(f"costs.items.{name}"):
            extra = _extra(name.strip(), str(value), rates)
            if extra.rate.currency not in ("", rates.currency, *rates.exchange):
                raise ValueError(no_exchange(extra.rate.currency, rates.currency))
            found += [extra] * bool(extra.quantity)
    return tuple(found)


def _extra(name: str, text: str, rates: Rates) -> Extra:
    """`text` is a sum, or a quantity that may be followed by "at" and its rate. Design fees may be a share."""
    key = name.casefold() if name.casefold() in EXTRAS else ""
    title, (measured, *priced) = EXTRAS.get(key, name), re.split(r"\s(?:at|@)\s", text, maxsplit=1)
    before, digits, after = units.split_amount(measured)
    if not digits or (before and not units.currencies_of(before)):
        raise ValueError(say("extra-unreadable", text=text))
    if (figure := units.number(digits, "unknown")) < 0:
        raise ValueError(say("quote-row-negative-sum", value=figure))

    def given(rate: Rate) -> Rate:
        own = f"item {title} {rate.value:g} {rate.full_unit}"
        return replace(rate, name=own, title=title, assumed=False, date="", basis="Given in [costs.items]")

    if not priced and key == DESIGN and after == "%":
        return Extra(key, 1.0, given(Rate("", "", figure / 100, "%")))
    if not priced and (before or units.currencies_of(after)):
        return Extra(key, 1.0, given(Rate("", "", figure, "", units.currency(before, after))))
    quantity, unit = figure, after or "each"
    for measure in _MEASURES.keys() & units.quantities_of(english := english_unit(after)):
        unit, size = _MEASURES[measure]
        quantity = figure * units.factor(english, measure) / size
    if priced:
        unit = {"piece": "each", "day": "day"}.get(english, unit).casefold()
        return Extra(
            key, quantity, given(parsed_rate(priced[0], Rate(name, title, 100.0, unit, rates.currency)))
        )
    if key not in rates.table:
        raise ValueError(
            say(
                "extra-needs-rate",
                text=text,
                currency=rates.currency,
                guess=did_you_mean(name, EXTRAS.keys() - {key}),
            )
        )
    if unit != rates.table[key].unit:
        raise ValueError(
            say(
                "extra-wrong-unit",
                text=text,
                is_area=rates.table[key].unit == "m2",
                is_length=rates.table[key].unit == "m",
            )
        )
    return Extra(key, quantity, rates.table[key])
