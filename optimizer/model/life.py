"""What an owner says of a bridge's future. Each figure is a rate, so that a workbook can keep it live."""

from dataclasses import dataclass

from optimizer.model.market.costs import Rate


@dataclass(frozen=True)
class RoadUsers:
    """One class of vehicle."""

    a_day: Rate
    time_value: Rate
    distance_cost: Rate


@dataclass(frozen=True)
class Road:
    """`delay` is at a lane closure. `turned_away` is the share of the lorries that a posting sends round."""

    cars: RoadUsers
    lorries: RoadUsers
    delay: Rate
    detour_time: Rate
    detour_length: Rate
    turned_away: Rate


@dataclass(frozen=True)
class Proposal:
    """Work that the user has priced. With `frp_bars`, we design the main bars and add their cost."""

    name: str
    cost: Rate
    life: int
    rating: float
    upkeep: Rate
    closure_days: Rate
    full_closure: bool
    carbon: float | None = None
    replaces: bool = False
    frp_bars: bool = False


@dataclass(frozen=True)
class Outlook:
    """Lives and the period are in years. `upkeep` is a yearly share of the first cost of FRP and of signs."""

    discount_rate: Rate
    period: int
    frp_life: int
    upkeep: Rate
    remaining_life: int | None = None
    bridge_upkeep: Rate | None = None
    signs: Rate | None = None
    road: Road | None = None
    proposals: tuple[Proposal, ...] = ()
