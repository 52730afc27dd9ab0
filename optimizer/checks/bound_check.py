"""A check with all that it needs in order to run, alone or in one block with the same check of other designs."""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from functools import lru_cache, partial
from typing import Any

import numpy as np

from optimizer.checks import blocks
from optimizer.codes.clause import is_recording
from optimizer.codes.control_sections import ControlSections
from optimizer.codes.protocol.checks import Outcome
from optimizer.model.arrays import Array
from optimizer.model.design import Layouts
from optimizer.model.stacking import family_of, stack


@dataclass(frozen=True, eq=False)
class BoundCheck:
    """One check function, bound to its layouts, and the stations to run it on."""

    run: Callable[[ControlSections], Iterable[Outcome]]
    sections: ControlSections

    def outcomes(self) -> list[Outcome]:
        with np.errstate(all="ignore"):
            return list(self.run(self.sections))


@dataclass(frozen=True, eq=False)
class CheckOfLayouts(BoundCheck):
    """`check` takes any layouts of the family of `frp`. Checks with an equal `key` differ in nothing else."""

    check: Callable[[ControlSections, Layouts], Iterable[Outcome]]
    frp: Layouts
    key: Hashable

    @classmethod
    def of(
        cls,
        check: Callable[[ControlSections, Layouts], Iterable[Outcome]],
        sections: ControlSections,
        frp: Layouts,
        key: Hashable,
    ) -> "CheckOfLayouts":
        return cls(lambda some: check(some, frp), sections, check, frp, key)

    def outcomes(self) -> list[Outcome]:
        if not blocks.is_in_step() or self.frp.bond_force or is_recording():
            return super().outcomes()
        key = self.key, self.sections.whole, family_of(self.frp)
        return blocks.with_others(key, len(self.frp) * len(self.sections.x), self, _as_one_block)


def _as_one_block(several: list[CheckOfLayouts]) -> list[list[Outcome]]:
    """The check runs on all the layouts at all the stations, and each design gets its own part of the outcomes."""
    if len(several) == 1:
        return [BoundCheck.outcomes(several[0])]
    frp, rows = _stacked(tuple(bound.frp for bound in several))
    stations = np.unique(np.concatenate([bound.sections.index for bound in several]))
    with np.errstate(all="ignore"):
        outcomes = list(several[0].check(several[0].sections.take(stations), frp))
    cuts = (
        partial(_cut, own, stations.searchsorted(bound.sections.index))
        for bound, own in zip(several, rows, strict=True)
    )
    return [[outcome.within(cut) for outcome in outcomes] for cut in cuts]


@lru_cache(maxsize=4)
def _stacked(several: tuple[Layouts, ...]) -> tuple[Layouts, list[Array]]:
    """One check after another asks for the same layouts."""
    frp, rows = stack(several)
    return frp, np.split(rows, np.cumsum([len(frp) for frp in several[:-1]]))


def _cut(rows: Array, columns: Array, value: Any) -> Any:
    """A value that is the same for all layouts, or at all stations, stays so."""
    if not isinstance(value, np.ndarray) or value.size == 1:
        return value
    if value.ndim == 2 and len(value) > 1:
        value = value.take(rows, axis=0)
    return value.take(columns, axis=-1) if value.shape[-1] > 1 else value
