"""Secondary moments couple prestressed parts with all others, so the checker judges such designs whole."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from math import inf

from optimizer.checks.blocks import once
from optimizer.members.beam import checker
from optimizer.members.beam.analysis import BeamAnalysis
from optimizer.members.beam.search.deficiencies import Deficiency
from optimizer.model.design import Face, Part, Role
from optimizer.model.results.findings import CheckResult
from optimizer.search.candidates import Solution


@dataclass
class SecondaryCheck:
    """`cheapest_failed` is the cheapest whole design that the tables passed and its secondary moments failed."""

    analysis: BeamAnalysis
    cheapest_failed: Solution = field(default_factory=lambda: Solution(inf))
    _known: dict[tuple[Role, Face, tuple[Part, ...]], bool | None] = field(default_factory=dict)

    def accepts(self, solution: Solution, alone: Deficiency | None) -> bool:
        """Whether the parts pass with their secondary moments. With `alone`, only that deficiency is checked."""
        analysis, parts = self.analysis, solution.parts
        if not any(part.system for part in parts):
            return True
        if alone:
            return self._passes(alone.role, alone.face, parts)
        flexural = tuple(part for part in parts if part.role != "shear")
        if all(self._passes("flexure", face, flexural) for face in analysis.faces) and _passed(
            checker.check(analysis, parts, with_bare_limits=False).results()
        ):
            return True
        self.cheapest_failed = min(self.cheapest_failed, solution, key=lambda failed: failed.cost)
        return False

    def _passes(self, role: Role, face: Face, parts: tuple[Part, ...]) -> bool:
        key = role, face, parts
        return once(self._known, key, lambda: _passed(checker.of_role(self.analysis, *key)))


def _passed(checks: Sequence[CheckResult]) -> bool:
    return all(check.passed for check in checks)
