"""Moving loads. Axle loads are in N, spacings in mm and lane loads in N/mm."""

import math
from dataclasses import dataclass

from optimizer.messages import Text, say


@dataclass(frozen=True)
class AxleTrain:
    """Axles from front to back, and the spacings between them.

    One spacing may vary: `spacings[variable_gap]` is then its least length and `longest_gap` its greatest.
    """

    axles: tuple[float, ...]
    spacings: tuple[float, ...]
    variable_gap: int | None = None
    longest_gap: float = math.inf

    def __post_init__(self) -> None:
        if not self.axles:
            raise ValueError(say("vehicle-without-axles"))
        if len(self.spacings) != len(self.axles) - 1:
            raise ValueError(
                say("vehicle-spacings-mismatch", axles=len(self.axles), spacings=len(self.spacings))
            )
        if not all(0 < value < math.inf for value in (*self.axles, *self.spacings)):
            raise ValueError(say("vehicle-axles-not-positive"))
        if self.variable_gap is None:
            if self.longest_gap != math.inf:
                raise ValueError("a longest gap is given, but no spacing is named as the variable one")
        elif not 0 <= self.variable_gap < len(self.spacings):
            raise ValueError(f"the variable gap must be one of the vehicle's {len(self.spacings)} spacings")
        elif not self.longest_gap >= self.spacings[self.variable_gap]:
            raise ValueError("the variable gap's greatest length is below its least: swap them")


@dataclass(frozen=True)
class Vehicle:
    """The worst of `trains`, plus `lane_load` wherever it is adverse.

    `dynamic` is a fraction added to the axles only; `share` scales everything. A train keeps all its axles
    unless `drop_relieving_axles` is set. `note` is what a report must tell its reader.

    `hogging_trains` are a second case, for the hogging moment where a uniform load on all spans hogs.
    `hogging_factor` scales both them and the lane load beside them.

    Where a deck shares out shear otherwise than moment, `shear_ratios` multiply that of the axles and of the lane load.
    """

    name: str
    trains: tuple[AxleTrain, ...]
    lane_load: float = 0.0
    share: float = 1.0
    dynamic: float = 0.0
    drop_relieving_axles: bool = False
    note: Text = ""
    hogging_trains: tuple[AxleTrain, ...] = ()
    hogging_factor: float = 1.0
    shear_ratios: tuple[float, float] = (1.0, 1.0)

    def __post_init__(self) -> None:
        if not self.trains:
            raise ValueError(say("vehicle-without-axles"))
        if not all(0 < value < math.inf for value in (self.share, self.hogging_factor)):
            raise ValueError(say("vehicle-share-not-positive"))
        if not all(0 <= value < math.inf for value in (self.lane_load, self.dynamic)):
            raise ValueError(say("vehicle-addition-negative"))
