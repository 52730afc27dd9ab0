"""The [[loads]] of a scenario: static loads and vehicles."""

from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from optimizer.inputs.faults import Faults
from optimizer.inputs.forces.demands import read_demands
from optimizer.inputs.ranges import position, stretch
from optimizer.inputs.schema.scenario import LoadKeys, ScenarioKeys
from optimizer.mechanics import vehicles
from optimizer.messages import say
from optimizer.model.loads import Demands, Load, LoadKind
from optimizer.model.member import Member
from optimizer.model.traffic import AxleTrain, Vehicle

_STATIC = {"uniform", "pressure", "breadth", "start", "end", "point", "at", "axial"}
_TRAFFIC = {"vehicle", "axles", "spacings", "lane", "axle_load", "bogie_load", "share", "dynamic"}


class Forces(NamedTuple):
    loads: tuple[Load, ...]
    vehicles: tuple[Vehicle, ...]
    demands: Demands | None


def read_forces(keys: ScenarioKeys, member: Member, folder: Path, faults: Faults) -> Forces:
    """On a beam or slab."""
    loads, vehicles = read_loads(keys.loads, member, faults)
    demands = read_demands(keys.demands, member, folder, faults) if keys.demands else None
    return Forces(loads, vehicles, demands)


def read_loads(
    given: list[LoadKeys], member: Member, faults: Faults
) -> tuple[tuple[Load, ...], tuple[Vehicle, ...]]:
    loads, traffic = [], {}
    for k, keys in enumerate(given, 1):
        key = f"loads.{k}"
        for name in sorted(keys.model_fields_set & {"moment", "shear"}):
            faults.add(f"{key}.{name}", say("key-for-columns"))
        for name in sorted(keys.model_fields_set & (_STATIC if keys.kind == "traffic" else _TRAFFIC)):
            faults.add(f"{key}.{name}", say("load-key-of-other-kind", kind=keys.kind))
        if keys.kind != "traffic":
            loads.append(_static(keys, keys.kind, key, member, faults))
            continue
        with faults.at(key):
            vehicle = _vehicle(keys, member)
            name = keys.name or vehicle.name
            name = f"{name} (load {k})" if name in traffic else name
            traffic[name] = replace(vehicle, name=name)
    return tuple(loads), tuple(traffic.values())


def _static(keys: LoadKeys, kind: LoadKind, key: str, member: Member, faults: Faults) -> Load:
    given = keys.model_fields_set
    spread = bool(given & {"uniform", "pressure"})
    if not given & {"uniform", "pressure", "point", "axial"}:
        faults.add(key, say("load-empty"))
    if ("point" in given) != ("at" in given):
        faults.add(key, say("load-point-without-place"))
    if given & {"start", "end"} and not spread:
        faults.add(key, say("load-extent-without-spread"))
    at = position(faults, f"{key}.at", keys.at or 0.0, member.length)
    breadth = keys.breadth or (member.section.width if member.section.shape == "slab" else None)
    if ("pressure" in given and breadth is None) or ("breadth" in given and "pressure" not in given):
        faults.add(key, say("load-pressure-without-breadth"))
    start, end = stretch(faults, key, keys.start, keys.end, member.length)
    uniform = (keys.uniform or 0.0) + (keys.pressure or 0.0) * (breadth or 0.0)
    if uniform < 0 or (keys.point or 0.0) < 0:
        faults.warn(say("load-acts-upward", number=key.removeprefix("loads.")))
    return Load(
        kind, uniform, start, end, keys.point or 0.0, at, keys.axial or 0.0, keys.girder, keys.before_deck
    )


def _vehicle(keys: LoadKeys, member: Member) -> Vehicle:
    if keys.vehicle is None:
        vehicle = Vehicle("vehicle", (AxleTrain(tuple(keys.axles or ()), tuple(keys.spacings or ())),))
    elif keys.axles is not None or keys.spacings is not None:
        raise ValueError(say("load-vehicle-and-axles"))
    else:
        vehicle = vehicles.named(
            keys.vehicle, axle=keys.axle_load, bogie=keys.bogie_load, length=min(member.spans)
        )
    if (keys.axle_load or keys.bogie_load) and not (keys.vehicle or "").startswith("swedish"):
        raise ValueError(say("load-not-swedish"))
    return replace(
        vehicle,
        share=keys.share or 1.0,
        dynamic=vehicle.dynamic if keys.dynamic is None else keys.dynamic,
        lane_load=vehicle.lane_load if keys.lane is None else keys.lane,
    )
