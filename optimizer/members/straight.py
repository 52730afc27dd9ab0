"""What the kinds of straight member share: their forces, their checker and their ratings."""

from collections.abc import Mapping, Sequence

from optimizer.checks import rating
from optimizer.checks.analysis import Analysis
from optimizer.checks.verdicts import Verdicts
from optimizer.members.protocol import PreparedMember
from optimizer.model.design import Part
from optimizer.model.results.findings import Envelope, Rating


class StraightMember(PreparedMember):
    def __init__(self, analysis: Analysis, checker: rating.Checker) -> None:
        self._analysis, self._checker = analysis, checker
        self.scenario, self.code, self.x = analysis.scenario, analysis.code, analysis.stations.x

    def envelopes(self) -> Mapping[str, Envelope]:
        nominal = self._analysis.scaled({}).forces
        unfactored = {name: nominal[name].envelope() for name in ("permanent", "variable", "traffic")}
        return {"uls": self._analysis.forces["uls"].envelope(accompanied=True), **unfactored}

    def check(self, parts: Sequence[Part]) -> Verdicts:
        return self._checker(self._analysis, parts)

    def ratings(self, parts: Sequence[Part]) -> tuple[Rating, ...]:
        return rating.ratings(self._analysis, parts, self._checker)

    def load_share(self, parts: Sequence[Part]) -> float:
        return rating.load_share(self._analysis, parts, self._checker)
