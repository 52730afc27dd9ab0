"""A check is a function that yields outcomes: each is a demand and a capacity, under a named limit."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from math import inf
from typing import Any

import numpy as np

from optimizer.codes.control_sections import ControlSections
from optimizer.messages import Text
from optimizer.model.arrays import Array, Num
from optimizer.model.design import Anchorage, Layouts, Role
from optimizer.model.results.findings import CheckKind

ROUND_OFF = 1e-9
"""A utilisation may pass 1 by this much, so that a 12 in sheet fits a 304.8 mm soffit."""


@dataclass(frozen=True)
class Limit:
    """What a check is called and where it comes from. `unit` is the one that results are shown in."""

    id: str
    title: str
    clause: str
    unit: str
    kind: CheckKind = "strength"
    recalled: bool = False


@dataclass(frozen=True, eq=False)
class NoteIf:
    """A note that stands only if something `holds` throughout. It is left open, as a block holds several designs."""

    holds: Array | bool
    then: "Note"
    otherwise: "Note" = ""


Note = Text | NoteIf


@dataclass(frozen=True, eq=False)
class Outcome:
    """A check's result as arrays, in N and mm. `frp_force` is the FRP's part of a strength, for the reports.

    `ceiling` is the utilisation allowed, which lies below 1 where the scenario asks for a reserve.
    """

    limit: Limit
    demand: Num
    capacity: Num
    applies: Array | bool = True
    frp_force: Num | None = None
    note: Note = ""
    ceiling: float = 1.0

    @property
    def remark(self) -> Text:
        """The note that stands for these layouts and stations."""
        note = self.note
        while isinstance(note, NoteIf):
            note = note.then if np.all(note.holds) else note.otherwise
        return note

    def within(self, cut: Callable[[Any], Any]) -> "Outcome":
        """That of some layouts and stations, which `cut` takes out of each array."""

        def of_note(note: Note) -> Note:
            if not isinstance(note, NoteIf):
                return note
            return NoteIf(cut(note.holds), of_note(note.then), of_note(note.otherwise))

        arrays = map(cut, (self.demand, self.capacity, self.applies, self.frp_force))
        return Outcome(self.limit, *arrays, note=of_note(self.note), ceiling=self.ceiling)  # type: ignore[misc]

    @property
    def utilisation(self) -> Array:
        """Infinite where there is no capacity or no solution, so that no comparison can pass it."""
        demand, capacity = self.demand, self.capacity
        if isinstance(capacity, (float, int)) and 1e-9 < capacity < inf:
            plain = isinstance(demand, float) and demand >= 0
            ratio = np.asarray(
                demand / capacity if plain else np.fmin(np.maximum(demand, 0.0) / capacity, inf)
            )
        else:
            with np.errstate(all="ignore"):
                ratio = np.asarray(np.maximum(demand, 0.0) / capacity)
            # NaN fails both comparisons.
            if not (ratio.size and ratio.min() >= 0 and np.asarray(capacity).min() > 0):
                ratio = np.where(np.greater(capacity, 0) & ~np.isnan(ratio), ratio, np.inf)
                ratio = np.where(np.less_equal(capacity, 0) & np.less_equal(demand, capacity), 0.0, ratio)
        return ratio if self.applies is True else np.where(self.applies, ratio, 0.0)


def passes(utilisation: Num) -> Array:
    return np.asarray(utilisation) <= 1.0 + ROUND_OFF


@dataclass(frozen=True)
class End:
    """An end of flexural FRP. `inward` is +1 at its start and -1 at its end.

    `outer_plies` marks the end of plies that lie on others which run on; the layout then holds them all.
    `held` says of each layout whether its anchorage is known to hold its whole force, in place of the rules for ends.
    """

    inward: int
    anchorage: Anchorage
    outer_plies: bool = False
    held: Array | bool = False

    def may_peel(self, frp: Layouts) -> Array | bool:
        """Whether nothing holds the end down. Bolts that are too weak for the whole force do not."""
        return np.logical_not(self.held) if frp.is_bolted else self.anchorage == "bond"


SectionCheck = Callable[[ControlSections, Layouts | None], Iterable[Outcome]]
MemberCheck = Callable[[ControlSections], Iterable[Outcome]]
EndCheck = Callable[[ControlSections, Layouts, End], Iterable[Outcome]]


@dataclass(frozen=True)
class Deflection:
    """A limit of span/`ratio` on the deflection that follows from a curvature at each station."""

    limit: Limit
    ratio: float
    curvature: Callable[[ControlSections, Layouts | None], Array]
    doubles_cantilevers: bool = False
    """Whether a cantilever's span is twice its clear projection."""


@dataclass(frozen=True)
class Checks:
    """A code's checks by scope, which is all that the search knows of them.

    `section` checks take layouts × stations, or None for the bare section. The first of a role is its strength.
    `bare` checks must hold with the FRP lost, so that no FRP can cure them. `end` checks take layouts × positions,
    each end alone. `deflections` need whole designs. `advice` holds checks that only warn. `in_service` repeats
    the section checks that have no limit of strength, and which a rating therefore skips.
    """

    section: Mapping[Role, Sequence[SectionCheck]]
    bare: Mapping[Role, Sequence[MemberCheck]]
    end: Sequence[EndCheck]
    deflections: Sequence[Deflection] = ()
    advice: "Checks | None" = None
    in_service: Sequence[SectionCheck] = ()

    def for_rating(self) -> "Checks":
        section = {role: [c for c in some if c not in self.in_service] for role, some in self.section.items()}
        return replace(self, section=section, deflections=())

    def with_section(self, role: Role, *more: SectionCheck) -> "Checks":
        return replace(self, section={**self.section, role: [*self.section.get(role, ()), *more]})
