"""study.json: the trials that are solved, so that an interrupted or a longer study need not solve them again.

Its figures only steer the search. Whatever is reported is solved and checked afresh.
"""

import json
from collections.abc import Callable
from dataclasses import replace
from math import isfinite
from pathlib import Path
from time import monotonic
from typing import Any

from optimizer import files
from optimizer._version import __version__
from optimizer.inputs.faults import refuse_newer
from optimizer.members.beam.search.trials import Proposal, Score
from optimizer.messages import say
from optimizer.model.errors import InputError
from optimizer.model.input_hash import digest, input_hash
from optimizer.model.scenario import Scenario

FORMAT = 1
NAME = "study.json"
_PAUSE = 2.0
"""Seconds between writes, and so the most that a kill can lose."""


class Store:
    """With no `folder` nothing is kept. The trials of other inputs or of another version are not used."""

    def __init__(self, folder: Path | None, scenario: Scenario, solve: Callable[[Proposal], Score]) -> None:
        self._folder, self._solve = folder, solve
        self._inputs = digest(__version__, input_hash(replace(scenario, design=())))
        self._scores = _read(folder / NAME, self._inputs) if folder else {}
        self._written = -_PAUSE + monotonic()
        self.reused = 0

    def score(self, proposal: Proposal) -> Score:
        if proposal in self._scores:
            self.reused += 1
        else:
            self._scores[proposal] = self._solve(proposal)
            if monotonic() >= self._written + _PAUSE:
                self.write()
        return self._scores[proposal]

    def write(self) -> None:
        if self._folder and self._scores:
            trials = [proposal._asdict() | score._asdict() for proposal, score in self._scores.items()]
            content = json.dumps({"format": FORMAT, "inputs": self._inputs, "trials": trials})
            files.write({NAME: content.encode()}, self._folder)
        self._written = monotonic()


def _read(path: Path, inputs: str) -> dict[Proposal, Score]:
    if not path.is_file():
        return {}
    try:
        stored = json.loads(path.read_text("utf-8-sig"))
        refuse_newer(path, int(stored["format"]), FORMAT)
        return dict(map(_trial, stored["trials"])) if stored["inputs"] == inputs else {}
    except InputError:
        raise
    except (OSError, ValueError, KeyError, TypeError, OverflowError) as error:
        raise InputError(say("optuna-study-damaged", file=path, error=repr(error))) from error


def _trial(record: dict[str, Any]) -> tuple[Proposal, Score]:
    picks = tuple((int(number), int(level)) for number, level in record["picks"])
    figures = {name: float(record[name]) for name in Score._fields if name != "products"}
    if not all(map(isfinite, figures.values())):
        raise ValueError("a figure is not a number")
    return Proposal(int(record["margin"]), picks), Score(
        products=tuple(map(int, record["products"])), **figures
    )
