"""Groups the designs into a few types for each role. A member takes a type only once the checker has passed it."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import combinations

from optimizer.model.batch import Checked, Type
from optimizer.model.design import Part, Role, in_order, strips_over
from optimizer.model.scenario import Scenario
from optimizer.studies.batch import pricing, tasks
from optimizer.studies.batch.members import Member
from optimizer.studies.batch.workers import Workers

STEP = 1.4
"""A type may cost a member this many times its own design in that role."""
ROUNDS = 4
"""How many types are tried on a member before its own design stands as one."""
_LETTERS: dict[Role, str] = {"flexure": "F", "shear": "S"}

Slot = tuple[Member, Role]


def group(designs: Mapping[Member, Checked], workers: Workers) -> tuple[list[Type], dict[Member, Checked]]:
    """The types, and each member's whole design with them.

    In each round the dearest of like members leads a type, and those that are nearly as dear try it.
    """
    typed = dict(designs)
    costs = {
        (member, role): pricing.cost(parts, member.scenario)
        for member, design in designs.items()
        for role in _LETTERS
        if (parts := _of_role(design.parts, role))
    }
    followers: dict[Slot, list[Member]] = {slot: [] for slot in costs}
    waiting = list(costs)
    for _ in range(ROUNDS):
        offered: dict[Member, dict[Role, tuple[Member, tuple[Part, ...]]]] = defaultdict(dict)
        joined = []
        for (leader, role), member in _pairs(waiting, costs, designs):
            parts = _moved(_of_role(designs[leader].parts, role), leader, member)
            if parts == _of_role(designs[member].parts, role):
                joined.append((leader, role, member))
            elif parts and pricing.cost(parts, member.scenario) <= STEP * costs[member, role]:
                offered[member][role] = leader, parts
        joined += _tried(offered, typed, workers)
        for leader, role, member in joined:
            followers[leader, role].append(member)
            del followers[member, role]
        leaders = {slot for slot, _ in _pairs(waiting, costs, designs)}
        waiting = [slot for slot in waiting if slot in followers and slot not in leaders]
    return list(_marked(followers, designs)), typed


def _of_role(parts: Iterable[Part], role: Role) -> tuple[Part, ...]:
    """Clamps belong to the flexural FRP that they hold."""
    return tuple(part for part in parts if (part.role == "shear") == (role == "shear"))


def _pairs(
    waiting: Iterable[Slot], costs: Mapping[Slot, float], designs: Mapping[Member, Checked]
) -> Iterator[tuple[Slot, Member]]:
    """Each leader with each member that is to try its design."""

    def per_length(slot: Slot) -> float:
        scenario = slot[0].scenario
        return round(costs[slot] / scenario.quantity / scenario.member.length, 9)

    leaders: dict[object, Slot] = {}
    for slot in sorted(waiting, key=lambda slot: (-per_length(slot), slot[0].row)):
        member, role = slot
        kind = _kind(member.scenario, role, _of_role(designs[member].parts, role))
        if kind in leaders and per_length(leaders[kind]) <= STEP * per_length(slot):
            yield leaders[kind], member
        else:
            leaders[kind] = slot


def _kind(scenario: Scenario, role: Role, parts: Sequence[Part]) -> object:
    """Members of one kind allow the same FRP, have like supports, and need it on the same faces."""
    work = {(p.face, p.propped, p.system) for p in parts if p.role == "flexure"}
    return (
        role,
        scenario.code,
        scenario.space,
        len(scenario.member.spans),
        scenario.member.ends,
        frozenset(work),
    )


def _moved(parts: Iterable[Part], source: Member, target: Member) -> tuple[Part, ...]:
    """Each end at the same distance from its nearest support; nothing where they do not fit, or are not on sale."""
    nodes = list(zip(source.scenario.member.nodes, target.scenario.member.nodes, strict=True))

    def shift(x: float) -> float:
        old, new = min(nodes, key=lambda pair: abs(pair[0] - x))
        return new - old

    moved = []
    for part in parts:
        held = [(part.start + part.end) / 2] * 2 if part.role == "anchorage" else [part.start, part.end]
        start, end = part.start + shift(held[0]), part.end + shift(held[1])
        if (
            not 0 <= start <= end - 1 <= target.scenario.member.length - 1
            or target.codec.place(part.product) is None
        ):
            return ()
        is_stretched = part.role == "shear" and shift(held[0]) != shift(held[1])
        count = int(strips_over(end - start, part.spacing)) if is_stretched else part.count
        moved.append(replace(part, start=start, end=end, count=count))
    return tuple(moved)


def _tried(
    offered: Mapping[Member, Mapping[Role, tuple[Member, tuple[Part, ...]]]],
    typed: dict[Member, Checked],
    workers: Workers,
) -> list[tuple[Member, Role, Member]]:
    """Checks whole designs with both new types, then with either, and puts those that pass into `typed`."""
    choices = {
        member: [roles for count in (2, 1) for roles in combinations(sorted(offers), count)]
        for member, offers in offered.items()
    }

    def whole(member: Member, roles: Sequence[Role]) -> tuple[Part, ...]:
        parts: list[Part] = []
        for role in _LETTERS:
            parts += offered[member][role][1] if role in roles else _of_role(typed[member].parts, role)
        return in_order(parts)

    asks = [
        member.ask([member.codec.of_parts(whole(member, roles)) for roles in options])
        for member, options in choices.items()
    ]
    joined = []
    for member, key in zip(choices, workers.finish("Checking types", tasks.first_passing, asks), strict=True):
        if isinstance(record := workers.result(key), dict):
            typed[member] = member.codec.checked(record)
            joined += [(offered[member][role][0], role, member) for role in choices[member][record["index"]]]
    return joined


def _marked(followers: Mapping[Slot, Sequence[Member]], designs: Mapping[Member, Checked]) -> Iterator[Type]:
    """The most used type of a role is its first."""
    for role, letter in _LETTERS.items():
        leaders = [member for member, own in followers if own == role]
        leaders.sort(key=lambda member: (-len(followers[member, role]), member.row))
        for number, leader in enumerate(leaders, 1):
            rows = (leader.row, *sorted(member.row for member in followers[leader, role]))
            yield Type(f"{letter}{number}", role, _of_role(designs[leader].parts, role), rows)
