"""What follows from a measure, year by year: upkeep, renewals, the road users' losses, and the replacement.

Sums fall at the end of their year, at today's prices. What outlasts the period is credited in proportion to the
life that it has left.
"""

from collections.abc import Iterator, Sequence

from optimizer.costing.items import Market
from optimizer.model.life import Outlook, Road, RoadUsers
from optimizer.model.market.costs import Amount
from optimizer.model.results.options import Flow, Measure, Option, ranked

DAYS_A_YEAR = 365


def options(measures: Sequence[Measure], outlook: Outlook, market: Market) -> tuple[Option, ...]:
    """When the old bridge's life ends, it gives way to the best of the replacements."""
    future = _Future(outlook, market)
    new = {k: Option(m, future.flows(m, None)) for k, m in enumerate(measures) if m.kind == "replacement"}
    later = _best_replacement(tuple(new.values()), outlook)
    return tuple(new.get(k) or Option(m, future.flows(m, later)) for k, m in enumerate(measures))


def postponed(
    work: Measure, year: int, meanwhile: Measure, others: tuple[Option, ...], outlook: Outlook, market: Market
) -> Option:
    """Works that start so many years from now, with a load limit or closure until then.

    They are unpriced where the old bridge or the period has ended by then.
    """
    if year >= min(outlook.remaining_life or outlook.period, outlook.period):
        return Option(work, None)
    return Option(
        work, tuple(_Future(outlook, market).after(work, year, meanwhile, _best_replacement(others, outlook)))
    )


def _best_replacement(options: tuple[Option, ...], outlook: Outlook) -> Measure | None:
    best = (option.measure for option in ranked(options, outlook.discount_rate.value))
    return next((measure for measure in best if measure.kind == "replacement"), None)


class _Future:
    def __init__(self, outlook: Outlook, market: Market) -> None:
        self._outlook, self._figure = outlook, market.figure

    def flows(self, measure: Measure, later: Measure | None) -> tuple[Flow, ...] | None:
        if measure.cost is None or (measure.kind in ("posting", "closure") and self._outlook.road is None):
            return None
        if measure.kind == "replacement":
            return tuple(self._works(measure, 0, None))
        return tuple(self._on_the_old_bridge(measure, later))

    def after(self, work: Measure, year: int, meanwhile: Measure, later: Measure | None) -> Iterator[Flow]:
        yield from self._restricted(meanwhile, year)
        if work.kind == "replacement":
            yield from (*self._old_upkeep(year), *self._works(work, year, None))
        else:
            yield from self._on_the_old_bridge(work, later, year)

    def _restricted(self, measure: Measure, last: int) -> Iterator[Flow]:
        if measure.kind != "nothing" and (road := self._outlook.road):
            if self._outlook.signs:
                yield Flow("Signs", "owner", 0, 0, measure.cost or 0.0)
            a_day = self._closed(road) if measure.kind == "closure" else self._posted(road)
            yield Flow("Detours", "users", 1, last, DAYS_A_YEAR * a_day)

    def _old_upkeep(self, last: int) -> Iterator[Flow]:
        if upkeep := self._outlook.bridge_upkeep:
            yield Flow("Upkeep of the old bridge", "owner", 1, last, self._figure(upkeep))

    def _on_the_old_bridge(self, measure: Measure, later: Measure | None, start: int = 0) -> Iterator[Flow]:
        period, end = self._outlook.period, self._outlook.remaining_life
        last = min(end or period, period)
        yield from self._works(measure, start, end) if measure.life else self._restricted(measure, last)
        yield from self._old_upkeep(last)
        if later and later.life and later.cost and end:
            yield from self._works(later, end, None)
            if end > period:
                left = min((end - period) / later.life, 1.0)
                yield Flow("Residual value of the old bridge", "owner", period, period, -left * later.cost)

    def _works(self, measure: Measure, start: int, end: int | None) -> Iterator[Flow]:
        """Built in the year `start` and renewed as its life runs out. In the year `end` it goes with the bridge."""
        period, road, name = self._outlook.period, self._outlook.road, measure.name
        last = min(end or period, period)
        if not (measure.life and measure.cost and (years := range(start, last, measure.life))):
            return
        for year in years:
            yield Flow(
                f"{name}: {'works' if year == start else 'renewal'}", "owner", year, year, measure.cost
            )
            if road:
                a_day = self._closed(road) if measure.full_closure else self._slowed(road)
                yield Flow(f"{name}: closure", "users", year, year, measure.closure_days * a_day)
        yield Flow(f"{name}: upkeep", "owner", start + 1, last, measure.upkeep * measure.cost)
        worn_out = years[-1] + measure.life if end is None else min(years[-1] + measure.life, end)
        if worn_out > period:
            left = (worn_out - period) / (worn_out - years[-1])
            yield Flow(f"{name}: residual value", "owner", period, period, -left * measure.cost)

    def _slowed(self, road: Road) -> Amount:
        """A day of lane closure."""
        figure = self._figure
        an_hour = sum(figure(users.a_day) * figure(users.time_value) for users in (road.cars, road.lorries))
        return an_hour * figure(road.delay) / 60

    def _closed(self, road: Road) -> Amount:
        return self._detour(road, road.cars) + self._detour(road, road.lorries)

    def _posted(self, road: Road) -> Amount:
        return self._figure(road.turned_away) * self._detour(road, road.lorries)

    def _detour(self, road: Road, users: RoadUsers) -> Amount:
        figure = self._figure
        time = figure(road.detour_time) / 60 * figure(users.time_value)
        return figure(users.a_day) * (time + figure(road.detour_length) * figure(users.distance_cost))
