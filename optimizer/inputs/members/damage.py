"""Corrosion and cuts of a member's bars, stirrups and tendons."""

from collections import Counter
from typing import get_args

from optimizer.inputs.faults import Faults
from optimizer.inputs.members.reinforcement import bar_size
from optimizer.inputs.ranges import position, stretch
from optimizer.inputs.schema.scenario import CorrosionKeys, CutKeys, ScenarioKeys
from optimizer.messages import say
from optimizer.model.loads import GirderName
from optimizer.model.member import Damage, Member, Steel


def read_damage(keys: ScenarioKeys, member: Member, faults: Faults) -> tuple[Damage, ...]:
    found = []
    for k, rust in enumerate(keys.corrosion, 1):
        start, end = stretch(faults, f"corrosion.{k}", rust.start, rust.end, member.length)
        with faults.at(f"corrosion.{k}"):
            found.append(Damage(*_target(rust, member, start, end), start, end, rust.loss))
    lost: Counter[tuple[Steel, int, float, GirderName]] = Counter()
    for k, cut in enumerate(keys.cuts, 1):
        at = position(faults, f"cuts.{k}.at", cut.at, member.length)
        with faults.at(f"cuts.{k}"):
            steel, group = _target(cut, member, at, at)
            if cut.length and cut.stirrups:
                raise ValueError(say("damage-length-of-stirrups"))
            present = (
                keys.tendons[cut.tendons - 1].count
                if cut.tendons
                else _count(keys, member, steel, group, faults)
            )
            if present is None:
                raise ValueError(say("damage-strand-count-missing", group=cut.tendons))
            places = [(steel, group, at, name) for name in get_args(GirderName) if cut.girder in (None, name)]
            lost.update(dict.fromkeys(places, cut.count))
            if (count := max(lost[place] for place in places)) > present + 1e-6:
                facts = {"count": count, "group": cut.tendons or group + 1, "present": present}
                raise ValueError(say(f"damage-cuts-more-{'tendons' if cut.tendons else steel}", **facts))
            half = (cut.length or 0.0) / 2
            start, end = max(at - half, 0.0), min(at + half, member.length)
            found.append(Damage(steel, group, start, end, cut.count / present, cut=True, girder=cut.girder))
    return tuple(found)


def _target(given: CorrosionKeys | CutKeys, member: Member, start: float, end: float) -> tuple[Steel, int]:
    tendons = [group for group, bar in enumerate(member.bars) if bar.tendon]
    if given.tendons:
        if given.bars or given.stirrups or given.tendons > len(tendons):
            raise ValueError(say("damage-tendon-group", count=len(tendons)))
        if member.bars[tendons[given.tendons - 1]].development_length is None:
            raise ValueError(say("damage-tendon-length-missing", tendons=given.tendons))
        return "bars", tendons[given.tendons - 1]
    if (given.bars is None) == (given.stirrups is None):
        raise ValueError(say("damage-target-missing"))
    steel: Steel = "bars" if given.bars else "stirrups"
    groups, group = getattr(member, steel), (given.bars or given.stirrups or 0) - 1
    groups = groups[: len(groups) - len(tendons) * (steel == "bars")]
    if group >= len(groups):
        raise ValueError(say("damage-group-unknown", steel=steel, group=group + 1, count=len(groups)))
    extent = [groups[group].start or 0.0, groups[group].end or member.length]
    extent += [bend.top for bend in member.bends if steel == "bars" and bend.group == group]
    if end < min(extent) or start > max(extent):
        raise ValueError(
            say("damage-misses-steel", steel=steel, group=group + 1, start=min(extent), end=max(extent))
        )
    if steel == "bars" and groups[group].diameter is None:
        raise ValueError(say("damage-bar-diameter-missing", group=group + 1))
    return steel, group


def _count(keys: ScenarioKeys, member: Member, steel: Steel, group: int, faults: Faults) -> float:
    """The bars of a group, or the legs of a stirrup."""
    given = keys.bars[group] if steel == "bars" else keys.stirrups[group]
    if not (each := bar_size(given, f"{steel}.{group + 1}", faults)[1]):
        raise ValueError(say("damage-leg-diameter-missing", steel=steel, group=group + 1))
    return float(getattr(member, steel)[group].area / each)
