"""Optuna proposes the trials: first for the least cost, then for the trade-offs."""

import random
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import optuna
from optuna.samplers import NSGAIISampler, TPESampler

from optimizer.members.beam.search.trials import Proposal, Score, Solver
from optimizer.model.design import Face

MARGINS = (0, 5, 10, 15, 20, 25, 30)
"""The percentages by which a trial for the trade-offs may lower the allowed utilisation."""
FOR_COST = 0.6
"""The share of the trials that seek the least cost."""
_WARM_UP, _EVERY = 50, 5
"""After so many trials, only one in so many is TPE's. The others change one choice of the best so far."""
_POPULATION = 25

_Numbers = dict[str, int]


def explore(
    solver: Solver, score: Callable[[Proposal], Score], trials: int, seed: int
) -> dict[Proposal, Score]:
    """The distinct trials. The same seed and scores give the same proposals, which is how a study resumes."""
    explorer, for_cost = Explorer(solver, score), max(round(FOR_COST * trials), 1)
    with quietly():
        best = explorer.for_cost(for_cost, seed)
        explorer.for_front(trials - for_cost, seed, best)
    return explorer.scores


class Explorer:
    def __init__(self, solver: Solver, score: Callable[[Proposal], Score]) -> None:
        self._solver, self._score = solver, score
        self._pools = {face: solver.pool(face) for _, face in solver.analysis.roles}
        self._margins = [m for m in MARGINS if all(self._pools[d.face] for d in solver.deficiencies(m))]
        self._levels = {
            face: [solver.levels(face, number) for number in pool] for face, pool in self._pools.items()
        }
        self.scores: dict[Proposal, Score] = {}

    def for_cost(self, trials: int, seed: int) -> _Numbers:
        """Run the trials that seek the least cost, and return the choices of the best."""
        study, shuffler = optuna.create_study(sampler=TPESampler(seed=seed)), random.Random(seed)
        sizes, best, least = self._sizes([0]), {}, None
        neighbours: Iterator[_Numbers] = iter(())
        for count in range(trials):
            if count >= _WARM_UP and count % _EVERY and (near := next(neighbours, None)):
                study.enqueue_trial(near)
            numbers, score = self._trial(study, sizes)
            if least is None or (score.violation, score.cost) < least:
                best, least = numbers, (score.violation, score.cost)
                neighbours = self._neighbours(best, sizes, shuffler)
        return best

    def for_front(self, trials: int, seed: int, cheapest: _Numbers) -> None:
        sampler = NSGAIISampler(population_size=_POPULATION, seed=seed)
        study = optuna.create_study(directions=["minimize"] * 4, sampler=sampler)
        for step in range(1, len(self._margins)):
            study.enqueue_trial(cheapest | {"margin": step})
        sizes = self._sizes(self._margins)
        for _ in range(trials):
            self._trial(study, sizes)

    def _sizes(self, margins: list[int]) -> _Numbers:
        """How many values each choice has."""
        sizes = {"margin": len(margins)}
        faces: list[Face] = [d.face for margin in margins for d in self._solver.deficiencies(margin)]
        for face in faces:
            sizes |= {face: len(self._pools[face]), f"{face} level": max(self._levels[face])}
        return sizes

    def _trial(self, study: optuna.Study, sizes: _Numbers) -> tuple[_Numbers, Score]:
        trial = study.ask()
        numbers = {name: trial.suggest_int(name, 0, size - 1) for name, size in sizes.items()}
        if (proposal := self._proposal(numbers)) not in self.scores:
            self.scores[proposal] = self._score(proposal)
        score = self.scores[proposal]
        trial.set_constraint("checks", score.violation)
        study.tell(trial, score.aims[: len(study.directions)])
        return numbers, score

    def _proposal(self, numbers: _Numbers) -> Proposal:
        margin, picks = self._margins[numbers["margin"]], list[tuple[int, int]]()
        for face in (deficiency.face for deficiency in self._solver.deficiencies(margin)):
            place = self._of_same_maker(face, numbers[face], picks[0][0]) if picks else numbers[face]
            picks.append((self._pools[face][place], numbers[f"{face} level"] % self._levels[face][place]))
        return Proposal(margin, tuple(picks))

    def _of_same_maker(self, face: Face, place: int, first: int) -> int:
        """Under standard practice, the nearest place in the face's pool with a product of the first one's maker."""
        products, standard = self._solver.products, self._solver.analysis.scenario.space.is_standard
        makers = (products[number].manufacturer for number in self._pools[face])
        places = [k for k, maker in enumerate(makers) if standard and maker == products[first].manufacturer]
        return min(places, key=lambda k: abs(k - place), default=place)

    def _neighbours(self, numbers: _Numbers, sizes: _Numbers, shuffler: random.Random) -> Iterator[_Numbers]:
        """The untried trials that differ in one choice. A small change is likely to come sooner."""
        changes = [(name, value) for name, size in sizes.items() for value in range(size)]
        changes.sort(key=lambda change: shuffler.random() * abs(change[1] - numbers[change[0]]))
        near = (numbers | {name: value} for name, value in changes)
        yield from (trial for trial in near if self._proposal(trial) not in self.scores)


@contextmanager
def quietly() -> Iterator[None]:
    before = optuna.logging.get_verbosity()
    optuna.logging.set_verbosity(optuna.logging.WARNING)
    try:
        yield
    finally:
        optuna.logging.set_verbosity(before)
