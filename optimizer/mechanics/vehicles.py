"""The standard vehicles, each for one lane. The girder's part of a lane goes in `Vehicle.share`."""

import math
from collections.abc import Sequence
from dataclasses import replace

from optimizer.messages import joined, say
from optimizer.model.deck import RatedLoad
from optimizer.model.member import Member
from optimizer.model.traffic import AxleTrain, Vehicle

_KIP = 4448.2216152605
_FOOT = 304.8

# The number of axles, each as a fraction of the bogie load B, and their spacing.
_SWEDISH_BOGIES = {
    "b": (2, 0.44, 1000.0),
    "c": (2, 0.50, 1300.0),
    "d": (2, 0.55, 1800.0),
    "e": (3, 0.39, 1000.0),
    "f": (3, 0.44, 1300.0),
}
_SWEDISH_TYPES = ("a", *_SWEDISH_BOGIES)
_SWEDISH_GREATEST_DYNAMIC = 0.35

# Axles in kip and their spacings in feet, from AASHTO's Manual for Bridge Evaluation.
_LEGAL: dict[str, tuple[tuple[float, ...], tuple[float, ...]]] = {
    "type-3": ((16, 17, 17), (15, 4)),
    "type-3s2": ((10, 15.5, 15.5, 15.5, 15.5), (11, 4, 22, 4)),
    "type-3-3": ((12, 12, 12, 16, 14, 14), (15, 4, 15, 16, 4)),
    "su4": ((12, 8, 17, 17), (10, 4, 4)),
    "su5": ((12, 8, 8, 17, 17), (10, 4, 4, 4)),
    "su6": ((11.5, 8, 8, 17, 17, 8), (10, 4, 4, 4, 4)),
    "su7": ((11.5, 8, 8, 17, 17, 8, 8), (10, 4, 4, 4, 4, 4)),
}
_EMERGENCY = {"ev2": ((24, 33.5), (15,)), "ev3": ((24, 31, 31), (15, 4))}
_LONG_SPAN = 200 * _FOOT

AMERICAN = ("hl-93", *_LEGAL, *_EMERGENCY)
NAMES = ("lm1", *AMERICAN, *(f"swedish-{letter}" for letter in _SWEDISH_TYPES), "swedish")


def named(
    name: str, *, axle: float | None = None, bogie: float | None = None, length: float | None = None
) -> Vehicle:
    """One of `NAMES`.

    Only the Swedish vehicles use the rest: the axle load A and the bogie load B in N, and the determining
    length in mm. With no length they take the greatest dynamic addition.
    """
    if name not in NAMES:
        raise ValueError(say("vehicle-unknown", name=name, known=NAMES))
    if name == "lm1":
        return _load_model_1()
    if name == "hl-93":
        return _hl_93()
    return _truck(name) if name in AMERICAN else _swedish(name, axle, bogie, length)


def is_one_of(vehicle: Vehicle, names: Sequence[str]) -> bool:
    """Whether it has the axles of one of these standard vehicles, whatever the scenario calls it."""
    return any(vehicle.trains == named(name).trains for name in names)


def rated_loads(member: Member) -> tuple[RatedLoad, ...]:
    """The eleven rows of a US rating table. Hogging and long spans add the lane-type load to that of Type 3-3."""
    design = (replace(_hl_93(), note=""),)
    found = [RatedLoad("hl-93", "inventory", design), RatedLoad("hl-93", "operating", design)]
    in_convoy = len(member.spans) > 1 or "fixed" in member.ends or member.length > _LONG_SPAN
    for name in (*_LEGAL, *_EMERGENCY):
        truck = replace(_truck(name), note="")
        trucks = (truck, _lane_type(truck)) if name == "type-3-3" and in_convoy else (truck,)
        found.append(
            RatedLoad(name, "legal" if name in _LEGAL else "emergency", trucks, sum(truck.trains[0].axles))
        )
    return tuple(found)


def _truck(name: str) -> Vehicle:
    axles, spacings = (_LEGAL | _EMERGENCY)[name]
    train = AxleTrain(tuple(_KIP * axle for axle in axles), tuple(_FOOT * gap for gap in spacings))
    return Vehicle(name, (train,), dynamic=0.33, drop_relieving_axles=True, note=say("vehicle-note-legal"))


def _lane_type(truck: Vehicle) -> Vehicle:
    """Three quarters of one truck, or in hogging of two, with a light lane load."""
    axles, spacings = tuple(0.75 * axle for axle in truck.trains[0].axles), truck.trains[0].spacings
    return replace(
        truck,
        name=f"{truck.name} lane-type",
        trains=(AxleTrain(axles, spacings),),
        lane_load=0.2 * _KIP / _FOOT,
        hogging_trains=(AxleTrain(axles * 2, (*spacings, 30 * _FOOT, *spacings)),),
    )


def _load_model_1() -> Vehicle:
    """EN 1991-2, 4.3.2 and Table 4.2: 9 kN/m² over a 3 m lane."""
    axle, lane_load = 300e3, 27.0
    return Vehicle(
        "lm1",
        (AxleTrain((axle, axle), (1200.0,)),),
        lane_load=lane_load,
        note=say("vehicle-note-lm1", axle=axle, lane_load=lane_load),
    )


def _hl_93() -> Vehicle:
    """AASHTO LRFD 3.6.1.2, 3.6.1.3.1 and 3.6.2, in the US figures: the SI ones are rounded."""
    axles, spacings = (8 * _KIP, 32 * _KIP, 32 * _KIP), (14 * _FOOT, 14 * _FOOT)
    truck = AxleTrain(axles, spacings, variable_gap=1, longest_gap=30 * _FOOT)
    tandem = AxleTrain((25 * _KIP, 25 * _KIP), (4 * _FOOT,))
    two_trucks = AxleTrain(axles * 2, (*spacings, 50 * _FOOT, *spacings), variable_gap=2)
    return Vehicle(
        "hl-93",
        (truck, tandem),
        lane_load=0.64 * _KIP / _FOOT,
        dynamic=0.33,
        drop_relieving_axles=True,
        hogging_trains=(two_trucks,),
        hogging_factor=0.9,
        note=say("vehicle-note-hl-93"),
    )


def _swedish(name: str, axle: float | None, bogie: float | None, length: float | None) -> Vehicle:
    """The type vehicles in Persson & Stigsson (2011), with the dynamic addition of their Eq. 2."""
    letters = _SWEDISH_TYPES if name == "swedish" else (name[-1],)
    missing = []
    if axle is None and "a" in letters:
        missing.append(say("vehicle-class-axle"))
    if bogie is None and letters != ("a",):
        missing.append(say("vehicle-class-bogie"))
    if missing:
        raise ValueError(say("vehicle-without-class", name=name, missing=joined(missing, ", and ")))
    if length is not None and not 0 < length < math.inf:
        raise ValueError("the determining length of the dynamic addition must be greater than zero")

    trains = [AxleTrain((axle,), ())] if axle is not None and "a" in letters else []
    for letter, (count, fraction, spacing) in _SWEDISH_BOGIES.items():
        if bogie is not None and letter in letters:
            trains.append(AxleTrain((fraction * bogie,) * count, (spacing,) * (count - 1)))
    dynamic = _SWEDISH_GREATEST_DYNAMIC
    if length is not None:
        dynamic = min(7.4 / (20 + length / 1000), dynamic)
    return Vehicle(
        name,
        tuple(trains),
        dynamic=dynamic,
        note=say(
            "vehicle-note-swedish", count=len(letters), letters="a–f" if name == "swedish" else name[-1]
        ),
    )
