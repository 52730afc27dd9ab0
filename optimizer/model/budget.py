"""A stock of bridges under one budget."""

from dataclasses import dataclass
from typing import Literal

from optimizer.model.options import Designer, Kind

BridgeStatus = Literal["adequate", "strengthened", "deficient", "infeasible", "error"]


@dataclass(frozen=True)
class Course:
    """An option in brief. `owner` and `users` are present values, and `benefit` is their saving on the fall-back."""

    name: str
    kind: Kind
    designer: Designer
    safe: bool
    description: str
    rating: float | None
    cost: float
    owner: float
    users: float
    benefit: float
    warnings: tuple[str, ...]


@dataclass(frozen=True)
class Bridge:
    """`fallback` is what happens with no money, and is None only where a `message` tells of a fault.

    `works` are all safe. `report` is a path within the batch's folder.
    """

    name: str
    place: str
    message: str = ""
    fallback: Course | None = None
    works: tuple[Course, ...] = ()
    funded: Course | None = None
    notes: tuple[str, ...] = ()
    gaps: tuple[str, ...] = ()
    """What its present values leave out."""
    report: str = ""

    @property
    def course(self) -> Course | None:
        return self.funded or self.fallback

    @property
    def status(self) -> BridgeStatus:
        if self.fallback is None:
            return "error"
        if self.funded:
            return "strengthened"
        return "adequate" if self.fallback.kind == "nothing" else "deficient" if self.works else "infeasible"


@dataclass(frozen=True)
class Upgrade:
    """A better option for one bridge, what it adds to cost and benefit, and the budget that it takes together
    with the upgrades before it."""

    bridge: Bridge
    course: Course
    cost: float
    benefit: float
    budget: float


@dataclass(frozen=True)
class Programme:
    """`reused` counts the rows that an earlier run had finished. `traces` are of faults of ours."""

    name: str
    budget: float
    currency: str
    rows: tuple[Bridge, ...]
    upgrades: tuple[Upgrade, ...]
    doubt: float = 0.0
    """The benefit that a better choice could add; 0 where this one is proven the best."""
    warnings: tuple[str, ...] = ()
    reused: int = 0
    traces: tuple[str, ...] = ()

    @property
    def funded(self) -> list[Course]:
        return [bridge.funded for bridge in self.rows if bridge.funded]

    @property
    def spent(self) -> float:
        return sum((course.cost for course in self.funded), 0.0)

    @property
    def benefit(self) -> float:
        return sum((course.benefit for course in self.funded), 0.0)
