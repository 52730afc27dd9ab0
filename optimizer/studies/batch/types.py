"""Groups the designs into a few types for each role. A member takes a type only once the checker has passed it."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import combinations

from optimizer import members
from optimizer.model.design import Part, Role, in_order
from optimizer.model.results.batch import CheckedDesign, DesignType
from optimizer.model.scenario import Scenario
from optimizer.model.strips import strip_count
from optimizer.studies.batch import pricing, tasks
from optimizer.studies.batch.members import BatchMember
from optimizer.studies.batch.workers import Workers

MOST_COST_RATIO = 1.4
"""A type may cost a member this many times as much as its cheapest design in that role."""
ROUNDS = 4
"""How many types are tried on a member before its design becomes a type itself."""
_LETTERS: dict[Role, str] = {"flexure": "F", "shear": "S", "confinement": "J"}

MemberRole = tuple[BatchMember, Role]


def group(
    designs: Mapping[BatchMember, CheckedDesign], workers: Workers
) -> tuple[list[DesignType], dict[BatchMember, CheckedDesign]]:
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
    followers: dict[MemberRole, list[BatchMember]] = {pair: [] for pair in costs}
    waiting = list(costs)
    for _ in range(ROUNDS):
        offered: dict[BatchMember, dict[Role, tuple[BatchMember, tuple[Part, ...]]]] = defaultdict(dict)
        joined = []
        for (leader, role), member in _pairs(waiting, costs, designs):
            parts = _moved(_of_role(designs[leader].parts, role), leader, member)
            if parts == _of_role(designs[member].parts, role):
                joined.append((leader, role, member))
            elif parts and pricing.cost(parts, member.scenario) <= MOST_COST_RATIO * costs[member, role]:
                offered[member][role] = leader, parts
        joined += _tried(offered, typed, workers)
        for leader, role, member in joined:
            followers[leader, role].append(member)
            del followers[member, role]
        leaders = {pair for pair, _ in _pairs(waiting, costs, designs)}
        waiting = [pair for pair in waiting if pair in followers and pair not in leaders]
    return list(_marked(followers, designs)), typed


def _of_role(parts: Iterable[Part], role: Role) -> tuple[Part, ...]:
    """Clamps belong to the flexural FRP that they hold."""
    return tuple(part for part in parts if role == ("flexure" if part.role == "anchorage" else part.role))


def _pairs(
    waiting: Iterable[MemberRole],
    costs: Mapping[MemberRole, float],
    designs: Mapping[BatchMember, CheckedDesign],
) -> Iterator[tuple[MemberRole, BatchMember]]:
    """Each leader with each member that is to try its design."""

    def per_length(pair: MemberRole) -> float:
        scenario = pair[0].scenario
        return round(costs[pair] / scenario.quantity / scenario.member.length, 9)

    leaders: dict[object, MemberRole] = {}
    for pair in sorted(waiting, key=lambda pair: (-per_length(pair), pair[0].row)):
        member, role = pair
        kind = _kind(member.scenario, role, _of_role(designs[member].parts, role))
        if kind in leaders and per_length(leaders[kind]) <= MOST_COST_RATIO * per_length(pair):
            yield leaders[kind], member
        else:
            leaders[kind] = pair


def _kind(scenario: Scenario, role: Role, parts: Sequence[Part]) -> object:
    """Members of one kind allow the same FRP, have like supports, and need it on the same faces.

    Cast-in bars and jackets are set out for one section, so their members must also share that.
    """
    work = {(p.face, p.propped, p.system) for p in parts if p.role == "flexure"}
    return (
        role,
        frozenset(part.girder for part in parts),
        scenario.code,
        scenario.member.section
        if role == "confinement" or not members.kind_of(scenario).stands_bare
        else None,
        scenario.space,
        len(scenario.member.spans),
        scenario.member.ends,
        frozenset(work),
    )


def _moved(parts: Iterable[Part], source: BatchMember, target: BatchMember) -> tuple[Part, ...]:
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
            or target.codec.index(part.product) is None
        ):
            return ()
        is_stretched = part.role in ("shear", "confinement") and shift(held[0]) != shift(held[1])
        placed = replace(part, start=start, end=end)
        moved.append(
            replace(placed, count=strip_count(placed, target.scenario.member)) if is_stretched else placed
        )
    return tuple(moved)


def _tried(
    offered: Mapping[BatchMember, Mapping[Role, tuple[BatchMember, tuple[Part, ...]]]],
    typed: dict[BatchMember, CheckedDesign],
    workers: Workers,
) -> list[tuple[BatchMember, Role, BatchMember]]:
    """Checks whole designs with both new types, then with either, and puts those that pass into `typed`."""
    choices = {
        member: [roles for count in (2, 1) for roles in combinations(sorted(offers), count)]
        for member, offers in offered.items()
    }

    def whole(member: BatchMember, roles: Sequence[Role]) -> tuple[Part, ...]:
        parts: list[Part] = []
        for role in _LETTERS:
            parts += offered[member][role][1] if role in roles else _of_role(typed[member].parts, role)
        return in_order(parts)

    inputs = [
        member.task_input([member.codec.encode_parts(whole(member, roles)) for roles in (*options, ())])
        for member, options in choices.items()
    ]
    joined = []
    for member, key in zip(
        choices, workers.finish("Checking types", tasks.first_passing, inputs), strict=True
    ):
        if isinstance(record := workers.result(key), dict):
            typed[member] = member.codec.design(record)
            joined += [(offered[member][role][0], role, member) for role in choices[member][record["index"]]]
    return joined


def _marked(
    followers: Mapping[MemberRole, Sequence[BatchMember]], designs: Mapping[BatchMember, CheckedDesign]
) -> Iterator[DesignType]:
    """The most used type of a role is its first."""
    for role, letter in _LETTERS.items():
        leaders = [member for member, led_role in followers if led_role == role]
        leaders.sort(key=lambda member: (-len(followers[member, role]), member.row))
        for number, leader in enumerate(leaders, 1):
            rows = (leader.row, *sorted(member.row for member in followers[leader, role]))
            yield DesignType(f"{letter}{number}", role, _of_role(designs[leader].parts, role), rows)
