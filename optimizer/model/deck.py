"""A bridge's deck: the girders that share its traffic, and the loads that it is rated for."""

from dataclasses import dataclass, replace
from math import ceil
from typing import TYPE_CHECKING, Literal

from optimizer.messages import Text
from optimizer.model.loads import GirderName, Load
from optimizer.model.member import Member
from optimizer.model.traffic import Vehicle

if TYPE_CHECKING:
    from optimizer.model.results.findings import Rating
    from optimizer.model.scenario import Bonding

Level = Literal["inventory", "operating", "legal"]
Group = Literal["inventory", "operating", "legal", "emergency"]
"""Loads that have one load factor. As a target, "emergency" includes the legal trucks."""
Condition = Literal["good", "fair", "poor"]


@dataclass(frozen=True)
class Shares:
    """What one girder carries, in lanes. A lane's uniform load may be shared out otherwise than its axles."""

    moment: float
    shear: float
    lane_moment: float | None = None
    lane_shear: float | None = None

    def of(self, vehicle: Vehicle) -> Vehicle:
        """A vehicle for one whole lane, as this girder feels it."""
        lane_moment, lane_shear = self.lane_moment or self.moment, self.lane_shear or self.shear
        return replace(
            vehicle,
            share=self.moment,
            lane_load=vehicle.lane_load * lane_moment / self.moment,
            shear_ratios=(self.shear / self.moment, lane_shear / lane_moment),
        )


@dataclass(frozen=True)
class RatedLoad:
    """One row of a rating table, for which the worst of `vehicles` counts. The user's own vehicle has no `group`.

    `weight` is the truck's, in N. A design load has none.
    """

    name: str
    group: Group | None
    vehicles: tuple[Vehicle, ...]
    weight: float | None = None

    @property
    def level(self) -> Level | None:
        return "legal" if self.group == "emergency" else self.group


@dataclass(frozen=True)
class RatingBasis:
    """What a bridge is rated for. `adtt` is its daily number of trucks in one direction."""

    target: Group
    loads: tuple[RatedLoad, ...]
    condition: Condition = "good"
    adtt: float | None = None
    overlay_measured: bool = False
    lifts_posting: bool = False
    """Whether the legal trucks join a target of any level, as they do in an option study."""
    as_before: bool = False
    """Whether each girder's target is still to be multiplied by the rating that it has undamaged."""
    before_damage: "Rating | None" = None
    """That rating, once it is part of one girder's target."""

    @property
    def target_loads(self) -> tuple[RatedLoad, ...]:
        """Those that a design must carry."""
        return tuple(load for load in self.loads if self.is_target(load.group))

    @property
    def target_vehicles(self) -> tuple[Vehicle, ...]:
        return tuple(vehicle for load in self.target_loads for vehicle in load.vehicles)

    def is_target(self, group: Group | None) -> bool:
        with_legal = self.lifts_posting or self.target == "emergency"
        return group in (None, self.target) or (group == "legal" and with_legal)

    def shared(self, shares: Shares) -> "RatingBasis":
        loads = (replace(load, vehicles=tuple(map(shares.of, load.vehicles))) for load in self.loads)
        return replace(self, loads=tuple(loads))


@dataclass(frozen=True)
class Layout:
    """A deck in cross-section. `kerb` runs from the exterior web's centre to the kerb, positive outward.

    A slab has no `girders`, but a `width`. `diaphragms` is None where their stiffness is not known.
    """

    roadway: float
    girders: int = 0
    spacing: float = 0.0
    kerb: float = 0.0
    width: float = 0.0
    skew: float = 0.0
    diaphragms: bool | None = None

    @property
    def kinds(self) -> tuple[GirderName, ...]:
        """A slab's strip counts as an interior girder."""
        return (
            ("exterior",)
            if self.girders == 2
            else ("interior", "exterior")
            if self.girders
            else ("interior",)
        )

    def count(self, name: GirderName, member: Member) -> int:
        if not self.girders:
            return ceil(self.width / member.section.width - 1e-6)
        return 2 if name == "exterior" else self.girders - 2


@dataclass(frozen=True)
class Girder:
    """`count` like girders of one deck, with all in which they may differ from its others."""

    name: GirderName
    count: int
    member: Member
    loads: tuple[Load, ...]
    bonding: "Bonding"


@dataclass(frozen=True)
class Deck:
    """`girders` are those that are rated. `method` says how the `shares` were found."""

    layout: Layout
    girders: tuple[Girder, ...]
    shares: dict[GirderName, Shares]
    method: Text
