"""The keys of a scenario's [options]."""

from typing import Annotated

from pydantic import BeforeValidator, Field, StrictBool

from optimizer.inputs.schema import value_types as v
from optimizer.inputs.schema.base import Keys
from optimizer.inputs.schema.value_types import OneOrMore

Years = Annotated[int, Field(strict=True, ge=1, le=200)]
Yearly = Annotated[float, v.between("ratio", 0, 20, "%", least=0.1)]
Vehicles = Annotated[float, v.between("ratio", 0, 500_000)]
Money = Annotated[str, BeforeValidator(str)]
"""With its currency. A bare number is let through, to be refused with that advice."""
Minutes = Annotated[float, v.between("ratio", 0, 1440)]


class TrafficKeys(Keys):
    cars_a_day: Vehicles
    lorries_a_day: Vehicles
    delay_minutes: Minutes
    detour_minutes: Minutes
    detour_km: Annotated[float, v.between("ratio", 0, 1000)]
    turned_away: Annotated[float, v.between("ratio", 0, 100, "%")] = 1.0
    car_time: Money = "15 EUR/h"
    car_distance: Money = "0.25 EUR/km"
    lorry_time: Money = "45 EUR/h"
    lorry_distance: Money = "1 EUR/km"


class WorkKeys(Keys):
    cost: Money
    life_years: Years
    closure_days: Annotated[float, v.between("ratio", 0, 3650)]
    carbon_kg: Annotated[float, v.between("ratio", 0, 1e9)] | None = None


class ReplacementKeys(WorkKeys):
    name: str | None = None
    rating: v.Factor | None = None
    upkeep: Yearly = 0.01
    full_closure: StrictBool = True
    frp_bars: StrictBool = False


class OtherKeys(WorkKeys):
    name: str
    rating: v.Factor
    upkeep: Yearly = 0.02
    full_closure: StrictBool = False


class OptionKeys(Keys):
    discount_rate: Yearly = 0.035
    period_years: Years = 50
    remaining_life_years: Years | None = None
    bridge_upkeep: Money | None = None
    frp_life_years: Years = 40
    frp_upkeep: Yearly = 0.01
    signs: Money | None = None
    traffic: TrafficKeys | None = None
    replacement: Annotated[list[ReplacementKeys], OneOrMore, Field(max_length=20)] = []
    other: Annotated[list[OtherKeys], OneOrMore, Field(max_length=20)] = []
