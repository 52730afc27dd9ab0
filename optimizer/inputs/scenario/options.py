"""A scenario's [options]: the bridge's future, its road users, and the work that the user has priced."""

import re
from dataclasses import dataclass, replace

from optimizer.inputs import units
from optimizer.inputs.faults import Faults, refusal
from optimizer.inputs.market import dollars
from optimizer.inputs.market.rates import no_exchange
from optimizer.inputs.schema.base import Keys
from optimizer.inputs.schema.options import OptionKeys, OtherKeys, ReplacementKeys, TrafficKeys
from optimizer.messages import say
from optimizer.model.life import Outlook, Proposal, Road, RoadUsers
from optimizer.model.market.costs import Rate, Rates
from optimizer.model.results.options import NAMES

_MOST_MONEY = 1e15


@dataclass(frozen=True)
class _RateReader:
    """Makes rates of one table's keys. A key that is left out has its default, which is an assumption."""

    keys: Keys
    path: str
    rates: Rates
    faults: Faults

    def number(self, key: str, title: str, unit: str) -> Rate:
        return replace(self._rate(key, title), value=getattr(self.keys, key), unit=unit)

    def money(self, key: str, title: str, per: str = "", *, may_be_zero: bool = True) -> Rate:
        rate, written = self._rate(key, title), getattr(self.keys, key)
        with self.faults.at(rate.name):
            amount, unit = units.split_rate(written)
            if unit.casefold() != per:
                example = f"300 {self.rates.currency}/{per}".rstrip("/")
                raise ValueError(say("option-key-wrong-unit", written=repr(written), example=example))
            value, currency = units.parse_money(amount)
            if not 0 <= value < _MOST_MONEY or not (value or may_be_zero):
                raise ValueError(say("option-key-not-a-cost", written=repr(written)))
            has_own_rate = currency in self.rates.exchange
            if rate.assumed and not has_own_rate and dollars.converts(currency, self.rates.currency):
                converted = replace(rate, basis=f"{dollars.LABEL}; set {rate.name}", currency="USD")
                return replace(converted, value=value * dollars.DOLLARS_PER_EURO, unit=per)
            if currency not in (self.rates.currency, *self.rates.exchange):
                lack = no_exchange(currency, self.rates.currency)
                raise ValueError(
                    say("option-key-exchange-or-currency", lack=lack, currency=self.rates.currency)
                )
            rate = replace(rate, value=value, unit=per, currency=currency)
        return rate

    def _rate(self, key: str, title: str) -> Rate:
        given, name = key in self.keys.model_fields_set, f"{self.path}.{key}"
        return Rate(
            name, title, assumed=not given, basis=f"Given in {name}" if given else f"Assumed: set {name}"
        )


def read_outlook(keys: OptionKeys, target: float, rates: Rates, faults: Faults) -> Outlook:
    table = _RateReader(keys, "options", rates, faults)
    if keys.replacement and keys.remaining_life_years is None:
        faults.add("options.remaining_life_years", say("option-key-remaining-life-missing"))
    ends_early = (keys.remaining_life_years or keys.period_years) < keys.period_years
    if ends_early and all(work.frp_bars for work in keys.replacement):
        faults.add(
            "options.replacement", say("option-key-replacement-missing", period_years=keys.period_years)
        )
    proposals: list[Proposal] = []
    for group in ("replacement", "other"):
        for number, work in enumerate(getattr(keys, group), 1):
            proposal = _proposal(work, _RateReader(work, f"options.{group}.{number}", rates, faults), target)
            taken = ("", *NAMES.values(), *(other.name for other in proposals))
            if proposal.name.casefold() in map(str.casefold, taken):
                faults.add(f"options.{group}.{number}.name", say("option-key-name-taken"))
            if proposal.replaces and proposal.rating < target:
                faults.add(f"options.{group}.{number}.rating", say("option-key-rating-low", target=target))
            proposals.append(proposal)
    return Outlook(
        discount_rate=table.number("discount_rate", "Discount rate", "%"),
        period=keys.period_years,
        frp_life=keys.frp_life_years,
        upkeep=table.number("frp_upkeep", "Upkeep of FRP a year, of its first cost", "%"),
        remaining_life=keys.remaining_life_years,
        bridge_upkeep=table.money("bridge_upkeep", "Upkeep of the old bridge a year")
        if keys.bridge_upkeep
        else None,
        signs=table.money("signs", "Signs for a load limit or a closure") if keys.signs else None,
        road=_road(keys.traffic, rates, faults) if keys.traffic else None,
        proposals=tuple(proposals),
    )


def _road(keys: TrafficKeys, rates: Rates, faults: Faults) -> Road:
    table = _RateReader(keys, "options.traffic", rates, faults)
    cars, lorries = (
        RoadUsers(
            table.number(f"{many}_a_day", f"Traffic: {many}", "a day"),
            table.money(f"{one}_time", f"Traffic: a {one}'s time", "h"),
            table.money(f"{one}_distance", f"Traffic: running a {one}", "km"),
        )
        for one, many in (("car", "cars"), ("lorry", "lorries"))
    )
    return Road(
        cars,
        lorries,
        delay=table.number("delay_minutes", "Traffic: delay at a lane closure", "min"),
        detour_time=table.number("detour_minutes", "Traffic: extra time of the detour", "min"),
        detour_length=table.number("detour_km", "Traffic: extra length of the detour", "km"),
        turned_away=table.number("turned_away", "Traffic: lorries that a load limit turns away", "%"),
    )


def _proposal(keys: ReplacementKeys | OtherKeys, table: _RateReader, target: float) -> Proposal:
    frp_bars = isinstance(keys, ReplacementKeys) and keys.frp_bars
    name = (keys.name if keys.name is not None else "Replace" + ", with FRP bars" * frp_bars).strip()
    return Proposal(
        name=name,
        cost=table.money("cost", f"{name}: cost" + " without the main bars" * frp_bars, may_be_zero=False),
        life=keys.life_years,
        rating=keys.rating or target,
        upkeep=table.number("upkeep", f"{name}: upkeep a year, of the first cost", "%"),
        closure_days=table.number("closure_days", f"{name}: closure", "days"),
        full_closure=keys.full_closure,
        carbon=keys.carbon_kg,
        replaces=isinstance(keys, ReplacementKeys),
        frp_bars=frp_bars,
    )


def read_budget(given: object) -> tuple[float, str]:
    """The amount and its currency, which is empty where none is named. "120k" and "1,2M" are read too."""
    before, digits, after = units.split_amount(str(given))
    scaled = re.fullmatch(r"(k|m|mn|mio|million)\b\.?(.*)|(k|m)([A-Z]{3})", after, re.I)
    word, after = (scaled[1] or scaled[3], (scaled[2] or scaled[4] or "").strip()) if scaled else ("", after)
    if word and units.currencies_of(word + after):
        word, after = "", word + after
    scale = 1e3 if word.lower() == "k" else 1e6 if word else 1.0
    try:
        if not digits:
            raise ValueError(say("budget-not-an-amount", given=repr(given)))
        amount = float(given) if isinstance(given, int | float) else scale * units.number(digits, "unknown")
        if amount < 0 or "-" in before:
            raise ValueError(say("budget-negative", given=str(given)))
        if amount >= _MOST_MONEY:
            raise ValueError(say("budget-too-large", given=str(given)))
        return amount, units.currency(before, after) if before or after else ""
    except ValueError as error:
        raise refusal("--budget", say("budget-unreadable", error=error)) from error
